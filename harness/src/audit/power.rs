//! What bias a run would have detected, and how many samples a verdict needs.

use super::Scope;
use super::evidence::Evidence;
use crate::stats::{binomial, chi_square, occupancy};

/// A run that could miss a larger bias than this is inconclusive. It is the total variation at
/// which a Markov chain is, by convention, not yet mixed at all.
pub(super) const LARGEST_MISSED: f64 = 0.25;
/// Weighted draws must resolve every graph up to this size; beyond it, bins of ranks will do.
const MAX_RESOLVED_WITH_WEIGHTS: usize = 1_000;

/// The total variation that one test at `level` finds with 90% power, had the run been `scale`
/// times as long. The other tests only add to that power.
pub(super) fn detectable(evidence: &Evidence<'_>, level: f64, scale: f64) -> Option<(f64, Scope)> {
    let weights = evidence.weights();
    let (graphs, trials) = (evidence.cells.len(), scale * evidence.trials());
    let (bias, scope) = if graphs == 0 {
        let cuts = evidence.cuts().map(|(_, _, counts)| counts.map(|count| scale * count.trials));
        let tests = cuts.map(|trials| {
            binomial::detectable_difference(trials, level / evidence.tally.structure.cuts.len() as f64)
        });
        (tests.reduce(f64::max)?, Scope::Statistics)
    } else if graphs == 1 {
        (0.0, Scope::Graphs)
    } else {
        let bins = evidence.bins(trials);
        let hardest = scale * weights.least_effective(evidence.pooled.iter().map(|cell| cell.0));
        let by_bins = || if bins > 1 { chi_square::detectable(bins, hardest, level) } else { 1.0 };
        match evidence.frame.listed() {
            Some(_) if bins == graphs => (by_bins(), Scope::Graphs),
            Some(_) if !weights.vary => (occupancy::detectable(trials, graphs as f64, level), Scope::Graphs),
            Some(_) if graphs <= MAX_RESOLVED_WITH_WEIGHTS => (1.0, Scope::Graphs),
            _ => (by_bins(), Scope::RankBins),
        }
    };
    Some((bias.min(1.0), scope))
}

/// About how many samples would make the run conclusive.
pub(super) fn samples_needed(evidence: &Evidence<'_>, level: f64) -> Option<u64> {
    let draws = evidence.weights().draws as f64;
    // Weights seen later may be larger, and more tests may come to apply.
    let (margin, level) = (if evidence.weights().vary { 2.0 } else { 1.0 }, level / 2.0);
    let round_numbers =
        (1..13).flat_map(|power| [1.0, 1.5, 2.0, 3.0, 5.0, 7.0].map(|digit| digit * 10f64.powi(power)));
    let suffices = |samples: &f64| {
        detectable(evidence, level, samples / draws / margin).is_some_and(|(bias, _)| bias <= LARGEST_MISSED)
    };
    round_numbers.filter(|&samples| samples > draws).find(suffices).map(|samples| samples as u64)
}
