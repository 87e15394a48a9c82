//! How many distinct graphs n uniform draws from K show.
//!
//! The wait for d distinct graphs is a sum of independent geometric waits, so Chernoff's bound
//! gives both tails, from spaces of two graphs to spaces too large for a repeat.

use statrs::function::factorial::ln_binomial;

use super::tail_probabilities::normal_above;
use super::{POWER, threshold};

/// Sums over the waits take this many steps at most, each at its less favourable end.
const STEPS: f64 = 512.0;

/// An upper bound on ln P(at most `distinct` are seen). `size` may be infinite.
pub(crate) fn ln_so_few(distinct: f64, trials: f64, size: f64) -> f64 {
    let size = size.min(1e300);
    if distinct >= trials.min(size) {
        return 0.0;
    }
    // The draws that repeat while waiting for one more graph number at least `trials - distinct`.
    let chernoff = ln_chernoff(distinct, trials - distinct, size, 0.0, (size / distinct.max(1.0)).ln());
    if size > 1e15 {
        return chernoff;
    }
    // Some set of that many graphs holds all the draws.
    chernoff.min(ln_binomial(size as u64, distinct as u64) + trials * (distinct / size).ln())
}

/// An upper bound on ln P(at least `distinct` are seen).
pub(crate) fn ln_so_many(distinct: f64, trials: f64, size: f64) -> f64 {
    ln_chernoff(distinct - 1.0, trials - distinct, size.min(1e300), -40.0, 0.0)
}

/// The least, over θ from `low` to `high`, of ln E[exp(θ·(R − `repeats`))], where R counts the
/// repeats drawn while 1, 2, … `seen` graphs are known.
fn ln_chernoff(seen: f64, repeats: f64, size: f64, low: f64, high: f64) -> f64 {
    let step = (seen / STEPS).ceil().max(1.0);
    // Each block: its number of waits, and their chance of a repeat.
    let blocks: Vec<(f64, f64)> = (0..(seen / step).ceil() as u32)
        .map(|block| (f64::from(block) * step, (f64::from(block + 1) * step).min(seen)))
        .map(|(from, to)| (to - from, if low < 0.0 { from + 1.0 } else { to } / size))
        .collect();
    let slope = |theta: f64| {
        let tilt = theta.exp();
        blocks.iter().map(|&(waits, q)| waits * q * tilt / (1.0 - q * tilt).max(0.0)).sum::<f64>()
    };
    let theta = threshold(low, high * (1.0 - 1e-9), |theta| slope(theta) >= repeats);
    let ln_mean: f64 =
        blocks.iter().map(|&(waits, q)| waits * ((-q).ln_1p() - (-q * theta.exp()).ln_1p())).sum();
    (ln_mean - theta * repeats).min(0.0)
}

/// The chance that each of a law's graphs is seen, with how many in a row have that chance.
fn chances_seen(law: &[f64], trials: f64) -> Vec<(f64, f64)> {
    let seen = |share: f64| if trials > 0.0 { -(trials * (-share).ln_1p()).exp_m1() } else { 0.0 };
    law.chunk_by(|a, b| a == b).map(|alike| (seen(alike[0].min(1.0)), alike.len() as f64)).collect()
}

/// Upper bounds on ln P(at most `distinct` are seen) and ln P(at least as many are), under any law.
///
/// That one graph is seen makes the others no likelier to be (Dubhashi and Ranjan, 1998), so Chernoff's
/// bound holds as if they were independent.
pub(crate) fn ln_tails_under(law: &[f64], distinct: f64, trials: f64) -> [f64; 2] {
    let chances = chances_seen(law, trials);
    let ln_mean = |chance: f64, theta: f64| (1.0 - chance + chance * theta.exp()).ln();
    let slope = |theta: f64| -> f64 {
        chances.iter().map(|&(chance, graphs)| graphs * chance * (theta - ln_mean(chance, theta)).exp()).sum()
    };
    // Beyond this tilt, the rounding of a chance near 1 would count.
    [(-25.0, 0.0), (0.0, 25.0)].map(|(low, high)| {
        let theta = threshold(low, high, |theta| slope(theta) >= distinct);
        let ln_all: f64 = chances.iter().map(|&(chance, graphs)| graphs * ln_mean(chance, theta)).sum();
        (ln_all - theta * distinct).min(0.0)
    })
}

/// The expected number of distinct graphs under any law.
pub(crate) fn expected_under(law: &[f64], trials: f64) -> f64 {
    chances_seen(law, trials).iter().map(|(chance, graphs)| chance * graphs).sum()
}

/// The expected number of distinct graphs.
pub(crate) fn expected(trials: f64, size: f64) -> f64 {
    if size > 1e300 { trials } else { seen_among(size, 1.0, trials) }
}

/// The expected number seen of `graphs` graphs that share `mass` evenly.
fn seen_among(graphs: f64, mass: f64, trials: f64) -> f64 {
    -graphs * (trials * (-(mass / graphs).min(1.0)).ln_1p()).exp_m1()
}

/// The total variation that [`ln_so_few`] finds with 90% power, whatever its shape; 1 if none.
///
/// The number seen is Schur-concave, so the law that hides best raises one set of graphs evenly and
/// lowers the rest evenly. Its variance is at most the mean number of repeats, and of graphs unseen.
pub(crate) fn detectable(trials: f64, size: f64, alpha: f64) -> f64 {
    let most = trials.min(size);
    let critical =
        threshold(0.0, most, |distinct| ln_so_few(distinct.ceil(), trials, size) > alpha.ln()).floor();
    threshold(0.0, 1.0, |distance| {
        (1..100).map(|percent| f64::from(percent) / 100.0 * (1.0 - distance)).all(|raised| {
            let seen = seen_among(raised * size, raised + distance, trials)
                + seen_among((1.0 - raised) * size, 1.0 - raised - distance, trials);
            seen + normal_above(1.0 - POWER) * (most - seen).max(0.0).sqrt() <= critical
        })
    })
}
