//! Statistics: numbers in, numbers out. Every p-value is a natural logarithm, so none underflows.

pub(crate) mod binomial;
pub(crate) mod chi_square;
mod kahan_sum;
pub(crate) mod kolmogorov;
pub(crate) mod normality;
pub(crate) mod tail_probabilities;

pub(crate) mod autocorrelation;
pub(crate) mod moments;
pub(crate) mod occupancy;
pub(crate) mod repeated_runs;
pub(crate) mod serial_correlation;
pub(crate) mod symmetric_sums;
#[cfg(test)]
mod tests;
pub(crate) mod weights;

pub(crate) use kahan_sum::KahanSum;

/// The power for which a detectable bias is stated.
pub(crate) const POWER: f64 = 0.9;

/// A test statistic and the logarithm of its p-value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Score {
    pub statistic: f64,
    pub ln_p: f64,
}

impl Score {
    /// Allows for its being the most extreme of `tries` (Bonferroni).
    pub(crate) fn best_of(self, tries: usize) -> Self {
        Self { ln_p: (self.ln_p + (tries as f64).ln()).min(0.0), ..self }
    }

    /// The most extreme of some scores, allowing for their number.
    pub(crate) fn most_extreme(scores: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut tries = 0;
        let best = scores.into_iter().inspect(|_| tries += 1).min_by(|a, b| a.ln_p.total_cmp(&b.ln_p));
        best.map(|score| score.best_of(tries))
    }
}

/// The least x in `low..=high` at which `holds` does, given that it holds from there on.
pub(crate) fn threshold(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..44 {
        let middle = (low + high) / 2.0;
        *(if holds(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}
