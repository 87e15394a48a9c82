//! The paper's two checks that the frequencies of the graphs look Gaussian.
//!
//! The frequencies are discrete and sum to 1, so the usual tables do not apply, and the null law of
//! each statistic is simulated.

use rand_distr::{Binomial, Distribution};

use super::Score;
use super::tail_probabilities::normal_cdf;
use crate::Rng;

const SIMULATIONS: usize = 999;

/// Kolmogorov–Smirnov against the Gaussian that theory gives, and Lilliefors against the one that
/// fits best, for `counts` that should be equally likely.
pub(crate) fn test(counts: &[f64], rng: &mut Rng) -> [Score; 2] {
    let observed = statistics(&mut counts.to_vec());
    let mut simulated = vec![0.0; counts.len()];
    let mut as_far = [1.0; 2];
    for _ in 0..SIMULATIONS {
        let mut left = counts.iter().sum::<f64>().round() as u64;
        for (cells_left, count) in (1..=counts.len()).rev().zip(&mut simulated) {
            let drawn =
                Binomial::new(left, 1.0 / cells_left as f64).expect("a chance from 0 to 1").sample(rng);
            (*count, left) = (drawn as f64, left - drawn);
        }
        for (i, statistic) in statistics(&mut simulated).into_iter().enumerate() {
            as_far[i] += f64::from(statistic >= observed[i] - 1e-12);
        }
    }
    [0, 1].map(|i| Score { statistic: observed[i], ln_p: (as_far[i] / (SIMULATIONS + 1) as f64).ln() })
}

pub(super) fn statistics(counts: &mut [f64]) -> [f64; 2] {
    counts.sort_unstable_by(f64::total_cmp);
    let k = counts.len() as f64;
    let mean = counts.iter().sum::<f64>() / k;
    let fitted = counts.iter().map(|count| (count - mean).powi(2)).sum::<f64>() / (k - 1.0);
    [mean * (1.0 - 1.0 / k), fitted].map(|variance| {
        let gaps = (0..).zip(&*counts).map(|(below, count)| {
            let level = if variance > 0.0 { normal_cdf((count - mean) / variance.sqrt()) } else { 0.5 };
            (level - f64::from(below) / k).max(f64::from(below + 1) / k - level)
        });
        gaps.fold(0.0, f64::max)
    })
}
