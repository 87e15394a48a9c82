//! The size of the departure from uniform, and the data of its plots.

use super::arranged_tally::{Cell, Evidence, pool};
use crate::audit::Curves;
use crate::stats::weights::Sums;
use crate::stats::{binomial, kolmogorov};

const MAX_POINTS: usize = 200;
const POOLED_POINTS: usize = 128;
/// The chance that a uniform sampler leaves a band anywhere.
const OUTSIDE_BAND: f64 = 0.05;

pub(crate) fn curves(evidence: &Evidence<'_>) -> Option<Curves> {
    let cells = &evidence.cells;
    let groups = match evidence.plan.uneven_law() {
        Some(_) => slices(cells, (4 * cells.len()).min(POOLED_POINTS)),
        None => pool(cells, if cells.len() <= MAX_POINTS { cells.len() } else { POOLED_POINTS }),
    };
    let slices = evidence.plan.uneven_law().is_some();
    let (even, trials) =
        (1.0 / groups.len() as f64, evidence.weights().least_effective(groups.iter().map(|cell| cell.0)));
    // Seven decimals are far below any noise, and keep the JSON short.
    let rounded = |value: f64| (value * 1e7).round() / 1e7 + 0.0;
    (groups.len() > 1 && cells.len() > 1).then(|| Curves {
        single_graphs: evidence.plan.listed().is_some() && groups.len() == cells.len() && !slices,
        slices,
        shares: evidence
            .shares(&groups)
            .map(|(observed, expected)| rounded(observed * even / expected))
            .collect(),
        band: binomial::band(trials, even, OUTSIDE_BAND * even).map(rounded),
        ecdf_difference: kolmogorov::differences(evidence.shares(&groups)).map(rounded).collect(),
        ecdf_band: rounded(kolmogorov::band(trials, OUTSIDE_BAND)),
    })
}

/// Cuts a law into equal slices. A graph that lies in several shares its draws among them, which leaves
/// each slice less noisy than a cell of its own.
fn slices(cells: &[Cell], count: usize) -> Vec<Cell> {
    let (width, mut before) = (1.0 / count as f64, 0.0);
    let mut slices = vec![(Sums::default(), width); count];
    for &(sums, share) in cells {
        let [first, last] = [before, before + share].map(|sum: f64| ((sum / width) as usize).min(count - 1));
        for (at, slice) in slices.iter_mut().enumerate().take(last + 1).skip(first) {
            let overlap = (before + share).min((at + 1) as f64 * width) - before.max(at as f64 * width);
            let part = if first == last { 1.0 } else { (overlap / share).clamp(0.0, 1.0) };
            slice.0.merge(Sums { weight: part * sums.weight, squares: part * sums.squares });
        }
        before += share;
    }
    slices
}

/// The observed total variation, and its mean under a uniform sampler.
pub(crate) fn total_variation(evidence: &Evidence<'_>) -> Option<(f64, f64)> {
    let cells = if evidence.plan.listed().is_some() { &evidence.cells } else { &evidence.pooled };
    let observed: f64 = evidence.shares(cells).map(|(observed, expected)| (observed - expected).abs()).sum();
    let noise: f64 =
        cells.iter().map(|cell| binomial::mean_deviation(evidence.weights().effective(), cell.1)).sum();
    (cells.len() > 1).then_some((observed / 2.0, noise / 2.0))
}
