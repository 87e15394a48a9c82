//! The size of the departure from uniform, and the data of its plots.

use super::Curves;
use super::evidence::{Evidence, pool};
use crate::stats::{binomial, kolmogorov};

const MAX_POINTS: usize = 200;
const POOLED_POINTS: usize = 128;
/// The chance that a uniform sampler leaves a band anywhere.
const OUTSIDE_BAND: f64 = 0.05;

pub(super) fn curves(evidence: &Evidence<'_>) -> Option<Curves> {
    let cells = &evidence.cells;
    let groups = pool(cells, if cells.len() <= MAX_POINTS { cells.len() } else { POOLED_POINTS });
    let (even, trials) =
        (1.0 / groups.len() as f64, evidence.weights().least_effective(groups.iter().map(|cell| cell.0)));
    // Seven decimals are far below any noise, and keep the JSON short.
    let rounded = |value: f64| (value * 1e7).round() / 1e7 + 0.0;
    (groups.len() > 1).then(|| Curves {
        single_graphs: evidence.frame.listed().is_some() && groups.len() == cells.len(),
        shares: evidence
            .shares(&groups)
            .map(|(observed, expected)| rounded(observed * even / expected))
            .collect(),
        band: binomial::band(trials, even, OUTSIDE_BAND * even).map(rounded),
        ecdf_difference: kolmogorov::differences(evidence.shares(&groups)).map(rounded).collect(),
        ecdf_band: rounded(kolmogorov::band(trials, OUTSIDE_BAND)),
    })
}

/// The observed total variation, and its mean under a uniform sampler.
pub(super) fn total_variation(evidence: &Evidence<'_>) -> Option<(f64, f64)> {
    let cells = if evidence.frame.listed().is_some() { &evidence.cells } else { &evidence.pooled };
    let observed: f64 = evidence.shares(cells).map(|(observed, expected)| (observed - expected).abs()).sum();
    let noise: f64 =
        cells.iter().map(|cell| binomial::mean_deviation(evidence.weights().effective(), cell.1)).sum();
    (cells.len() > 1).then_some((observed / 2.0, noise / 2.0))
}
