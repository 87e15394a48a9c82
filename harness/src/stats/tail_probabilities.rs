//! Tails of the chi-square and normal distributions, as logarithms.

use statrs::function::erf::{erfc, erfc_inv};
use statrs::function::gamma::{gamma_lr, gamma_ur, ln_gamma};

/// Below this a tail is near underflow, and the first term of its expansion takes over. That term
/// is a bound from above, and so far out it is right to within a part in a thousand.
const TINY: f64 = 1e-280;

/// ln P(χ² ≥ x).
pub(crate) fn ln_upper(x: f64, dof: f64) -> f64 {
    let (a, x) = (dof / 2.0, x / 2.0);
    if x <= 1e-12 {
        return 0.0;
    }
    match gamma_ur(a, x) {
        tail if tail > TINY => tail.min(1.0).ln(),
        _ => a * x.ln() - x - ln_gamma(a) - (x - (a - 1.0).max(0.0)).ln(),
    }
}

/// ln P(χ² ≤ x).
pub(crate) fn ln_lower(x: f64, dof: f64) -> f64 {
    let (a, x) = (dof / 2.0, (x / 2.0).max(1e-12));
    match gamma_lr(a, x) {
        tail if tail > TINY => tail.min(1.0).ln(),
        _ => a * x.ln() - x - ln_gamma(a + 1.0) - (-x / (a + 1.0)).ln_1p(),
    }
}

/// ln P(X ≥ x) for the shifted and scaled chi-square with this mean, variance and third central
/// moment (Pearson's type III).
pub(crate) fn ln_upper_by_moments(x: f64, mean: f64, variance: f64, third: f64) -> f64 {
    let scale = third / (4.0 * variance);
    let dof = variance / (2.0 * scale * scale);
    ln_upper(dof + (x - mean) / scale, dof)
}

/// ln P(|Z| ≥ z) for a standard normal Z.
pub(crate) fn ln_normal_two_sided(z: f64) -> f64 {
    ln_upper(z * z, 1.0)
}

pub(crate) fn normal_cdf(z: f64) -> f64 {
    erfc(-z / std::f64::consts::SQRT_2) / 2.0
}

/// The z with P(Z ≥ z) = `tail`.
pub(crate) fn normal_above(tail: f64) -> f64 {
    std::f64::consts::SQRT_2 * erfc_inv(2.0 * tail)
}
