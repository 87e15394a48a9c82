//! Exact tests and intervals for shares.

use std::f64::consts::LN_2;

use statrs::function::factorial::ln_binomial;

use super::tail_probabilities::normal_above;
use super::{POWER, Score, threshold};

/// `hits` among `trials`. For weighted draws both are effective numbers, and need not be whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Count {
    pub hits: f64,
    pub trials: f64,
}

/// Keeps a whole number whole when it has passed through floating-point arithmetic.
const SLACK: f64 = 1e-6;

impl Count {
    pub(crate) fn share(self) -> f64 {
        if self.trials > 0.0 { (self.hits / self.trials).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// Whole numbers of hits and trials, rounded so that the share moves towards `target`.
    fn rounded_towards(self, target: f64) -> (u64, u64) {
        let trials = (self.trials + SLACK).floor();
        let hits = self.share() * trials;
        let hits = if self.share() > target { (hits + SLACK).floor() } else { (hits - SLACK).ceil() };
        (hits.max(0.0) as u64, trials as u64)
    }

    /// The exact binomial test, twice the smaller tail. The statistic is the z-score.
    pub(crate) fn test(self, expected: f64) -> Score {
        let (hits, trials) = self.rounded_towards(expected);
        let ln_tail = match self.share() > expected {
            true => ln_at_least(hits, trials, expected),
            false => ln_at_least(trials - hits, trials, 1.0 - expected),
        };
        let statistic = (self.share() - expected) * (self.trials / (expected * (1.0 - expected))).sqrt();
        Score { statistic, ln_p: (LN_2 + ln_tail).min(0.0) }
    }

    /// The same by Chernoff's bound, which stays accurate where the trials are too many for factorials.
    pub(crate) fn chernoff_test(self, expected: f64) -> Score {
        let excess = self.hits - expected * self.trials;
        let term =
            |seen: f64, excess: f64, due: f64| if seen > 0.0 { seen * (excess / due).ln_1p() } else { 0.0 };
        let divergence = term(self.hits, excess, expected * self.trials)
            + term(self.trials - self.hits, -excess, (1.0 - expected) * self.trials);
        let statistic = excess / (self.trials * expected * (1.0 - expected)).sqrt();
        Score { statistic, ln_p: (LN_2 - divergence).min(0.0) }
    }

    /// Fisher's exact test of two shares, twice the smaller tail. The statistic is the z-score.
    pub(crate) fn test_against(self, other: Self) -> Score {
        let pooled = Self { hits: self.hits + other.hits, trials: self.trials + other.trials }.share();
        let variance = pooled * (1.0 - pooled) * (1.0 / self.trials + 1.0 / other.trials);
        if variance.is_nan() || variance <= 0.0 {
            return Score { statistic: 0.0, ln_p: 0.0 };
        }
        let (high, low) = if self.share() > other.share() { (self, other) } else { (other, self) };
        let ((a, m), (b, n)) = (high.rounded_towards(pooled), low.rounded_towards(pooled));
        let ln_first = ln_binomial(m, a) + ln_binomial(n, b) - ln_binomial(m + n, a + b);
        let ratios = (0..(m - a).min(b))
            .map(|i| (m - a - i) as f64 * (b - i) as f64 / ((a + i + 1) as f64 * (n - b + i + 1) as f64));
        let ln_p = (LN_2 + ln_first + ln_series(ratios)).min(0.0);
        Score { statistic: (self.share() - other.share()) / variance.sqrt(), ln_p }
    }

    /// The 95% Clopper–Pearson interval.
    pub(crate) fn interval(self) -> [f64; 2] {
        let lower = |count: Self| match count.rounded_towards(-1.0) {
            (0, _) => 0.0,
            (hits, trials) => {
                threshold(0.0, count.share(), |p| ln_at_least(hits, trials, p) >= 0.025f64.ln())
            }
        };
        [lower(self), 1.0 - lower(Self { hits: self.trials - self.hits, ..self })]
    }
}

/// ln P(X ≥ hits) for a binomial X, with `hits` not far below its mean.
fn ln_at_least(hits: u64, trials: u64, p: f64) -> f64 {
    if hits == 0 || p >= 1.0 {
        return 0.0;
    }
    let ratios = (hits..trials).map(|k| (trials - k) as f64 / (k + 1) as f64 * p / (1.0 - p));
    (ln_chance(hits, trials, p) + ln_series(ratios)).min(0.0)
}

/// ln P(X = hits) for a binomial X.
pub(super) fn ln_chance(hits: u64, trials: u64, p: f64) -> f64 {
    ln_binomial(trials, hits) + hits as f64 * p.ln() + (trials - hits) as f64 * (-p).ln_1p()
}

/// ln(1 + r₁ + r₁r₂ + …) for falling ratios.
fn ln_series(ratios: impl Iterator<Item = f64>) -> f64 {
    let (mut term, mut sum) = (1.0, 1.0);
    for ratio in ratios {
        term *= ratio;
        sum += term;
        if term < 1e-14 * sum {
            break;
        }
    }
    f64::ln(sum)
}

/// The shares that a test at level `alpha` accepts.
pub(crate) fn band(trials: f64, expected: f64, alpha: f64) -> [f64; 2] {
    let accepted = |share: f64| Count { hits: share * trials, trials }.test(expected).ln_p > alpha.ln();
    [threshold(0.0, expected, accepted), threshold(expected, 1.0, |share| !accepted(share))]
}

/// E|X/n − p| for a binomial X, by de Moivre's formula.
pub(crate) fn mean_deviation(trials: f64, p: f64) -> f64 {
    let n = trials.round().max(1.0);
    let k = (n * p).floor() + 1.0;
    if k > n {
        return 0.0;
    }
    2.0 * k / n * (1.0 - p) * ln_chance(k as u64, n as u64, p).exp()
}

/// The difference of two shares that Fisher's test at level `alpha` finds with 90% power, where
/// that is hardest: near one half. The last term is the correction for continuity.
pub(crate) fn detectable_difference(trials: [f64; 2], alpha: f64) -> f64 {
    let inverse = 1.0 / trials[0] + 1.0 / trials[1];
    (normal_above(alpha / 2.0) + normal_above(1.0 - POWER)) * inverse.sqrt() / 2.0 + inverse
}
