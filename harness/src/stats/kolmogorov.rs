//! The Kolmogorov–Smirnov test on a discrete law.
//!
//! The Dvoretzky–Kiefer–Wolfowitz inequality, with Massart's constant, bounds the tail for every
//! law and every sample size; in the far tail it equals Kolmogorov's limit.

use std::f64::consts::LN_2;

use super::Score;

/// The observed distribution function less the expected one, after each cell.
pub(crate) fn differences(shares: impl Iterator<Item = (f64, f64)>) -> impl Iterator<Item = f64> {
    shares.scan(0.0, |gap, (observed, expected)| {
        *gap += observed - expected;
        Some(*gap)
    })
}

/// Tests (observed, expected) shares of ordered cells.
pub(crate) fn test(shares: impl Iterator<Item = (f64, f64)>, trials: f64) -> Score {
    let statistic = differences(shares).map(f64::abs).fold(0.0, f64::max);
    Score { statistic, ln_p: (LN_2 - 2.0 * trials * statistic * statistic).min(0.0) }
}

/// The largest difference that the test accepts at level `alpha`.
pub(crate) fn band(trials: f64, alpha: f64) -> f64 {
    ((LN_2 - alpha.ln()) / (2.0 * trials)).sqrt()
}
