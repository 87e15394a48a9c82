//! Sets of graphs whose probability is known exactly at any size.

use std::ops::RangeInclusive;

use crate::Edge;

/// Thresholds lie this many standard deviations from the mean. One draw beyond the outer ones is enough to fail.
const DEVIATIONS: [i32; 10] = [-6, -3, -2, -1, 0, 1, 2, 3, 6, 12];
/// A count is summed over this many standard deviations, and as many values, on either side of its mean.
const REACH: f64 = 40.0;

type Test = Box<dyn Fn(&[Edge]) -> bool + Send + Sync>;

pub struct Event {
    /// What its graphs have, such as "more than 12 edges".
    pub name: String,
    pub probability: f64,
    /// Whether a graph, with its edges in any order, is one of them.
    pub holds: Test,
}

/// The law of a count whose tails fall at least as fast as a Poisson count's.
pub(super) struct Law<F> {
    pub range: RangeInclusive<u64>,
    pub mean: f64,
    pub variance: f64,
    /// The probability of one more than a value, over that of the value.
    pub ratio: F,
}

pub(super) fn binomial(trials: u64, p: f64) -> Law<impl Fn(f64) -> f64> {
    let (n, odds) = (trials as f64, p / (1.0 - p));
    Law {
        range: 0..=trials,
        mean: n * p,
        variance: n * p * (1.0 - p),
        ratio: move |k| (n - k) / (k + 1.0) * odds,
    }
}

/// The number of the `marked` among `drawn` of `all` things.
pub(super) fn hypergeometric(all: u64, marked: u64, drawn: u64) -> Law<impl Fn(f64) -> f64> {
    let [n, a, b] = [all, marked, drawn].map(|count| count as f64);
    Law {
        range: (marked + drawn).saturating_sub(all)..=marked.min(drawn),
        mean: a * b / n.max(1.0),
        variance: a * b * (n - a) * (n - b) / (n * n * (n - 1.0)).max(1.0),
        ratio: move |k| (a - k) * (b - k) / ((k + 1.0) * (n - a - b + k + 1.0)),
    }
}

impl<F: Fn(f64) -> f64> Law<F> {
    /// That the count is above each of some thresholds. `things` is what it counts.
    pub(super) fn events(
        &self,
        things: &str,
        count: impl Fn(&[Edge]) -> usize + Copy + Send + Sync + 'static,
    ) -> Vec<Event> {
        if self.variance <= 0.0 {
            return Vec::new();
        }
        let at = |offset: f64| ((self.mean + offset) as u64).clamp(*self.range.start(), *self.range.end());
        let reach = REACH * (self.variance.sqrt() + 1.0);
        let (first, last) = (at(-reach), at(reach));
        let mut ln_weights = vec![0.0];
        (first..last)
            .for_each(|k| ln_weights.push(ln_weights[ln_weights.len() - 1] + (self.ratio)(k as f64).ln()));
        let above =
            |place: u64| crate::random::discrete::ln_sum(ln_weights[place as usize..].iter().copied());
        let mut thresholds: Vec<u64> = DEVIATIONS.map(|z| at(f64::from(z) * self.variance.sqrt())).into();
        thresholds.dedup();
        let event = |threshold: u64| Event {
            name: format!("more than {threshold} {things}"),
            probability: (above(threshold + 1 - first) - above(0)).exp(),
            holds: Box::new(move |edges| count(edges) as u64 > threshold),
        };
        thresholds.into_iter().map(event).collect()
    }
}
