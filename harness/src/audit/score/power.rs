//! What bias a run would have detected, and how many samples a verdict needs.

use super::arranged_tally::{Evidence, pool_rare};
use crate::audit::Scope;
use crate::stats::binomial::Count;
use crate::stats::{binomial, chi_square, occupancy};

/// A run that could miss a larger bias than this is inconclusive. It is the total variation at
/// which a Markov chain is, by convention, not yet mixed at all.
pub(crate) const LARGEST_MISSED: f64 = 0.25;
/// Bins stand in for the graphs of a listed space only if most of its law is on graphs that are due this
/// often. A uniform space needs about as many draws for a verdict.
const LEAST_DUE: f64 = 0.5;

/// The total variation that one test at `level` finds with 90% power, had the run been `scale`
/// times as long. The other tests only add to that power.
pub(crate) fn detectable(evidence: &Evidence<'_>, level: f64, scale: f64) -> Option<(f64, Scope)> {
    let weights = evidence.weights();
    let (graphs, trials) = (evidence.cells.len(), scale * evidence.trials());
    let (bias, scope) = if graphs == 0 {
        // The bound is for a share near one half. A threshold that no draw passes says nothing of that.
        let is_filled =
            |counts: &[Count; 2]| counts.iter().all(|count| count.share() > 0.0 && count.share() < 1.0);
        let any_filled = evidence.cuts().any(|cut| is_filled(&cut.2));
        let cuts = evidence
            .cuts()
            .filter(|cut| !any_filled || is_filled(&cut.2))
            .map(|(_, _, counts)| counts.map(|count| scale * count.trials));
        let tests = cuts.map(|trials| {
            binomial::detectable_difference(trials, level / evidence.tally.structure.cuts.len() as f64)
        });
        (tests.reduce(f64::max)?, Scope::Statistics)
    } else if graphs == 1 {
        (0.0, Scope::Graphs)
    } else if let Some(law) = evidence.plan.uneven_law() {
        uneven(evidence, law, level, scale)
    } else {
        let bins = evidence.bins(trials);
        let hardest = scale * weights.least_effective(evidence.pooled.iter().map(|cell| cell.0));
        let by_bins = || if bins > 1 { chi_square::detectable(bins, hardest, level) } else { 1.0 };
        match evidence.plan.listed() {
            Some(_) if bins == graphs => (by_bins(), Scope::Graphs),
            Some(_) => {
                let plain =
                    evidence.thinned.as_ref().map_or(trials, |counts| scale * counts.iter().sum::<f64>());
                match plain >= chi_square::least_expected(graphs, false) * graphs as f64 {
                    true => (chi_square::detectable(graphs, plain, level), Scope::Graphs),
                    false => (occupancy::detectable(plain, graphs as f64, level), Scope::Graphs),
                }
            }
            None => (by_bins(), Scope::RankBins),
        }
    };
    Some((bias.min(1.0), scope))
}

/// Chi-square sees the graphs that are due often enough one by one. The rarer ones are pooled, and could
/// hide a bias as large as their whole probability. Where that is too much, the claim is one about bins.
fn uneven(evidence: &Evidence<'_>, law: &[f64], level: f64, scale: f64) -> (f64, Scope) {
    let least_share = evidence.least_share(scale * evidence.trials());
    let trials = scale * evidence.weights().least_effective(evidence.pooled.iter().map(|cell| cell.0));
    // With one bin, the test of single graphs still sets the likeliest against the rest.
    let bins = pool_rare(&evidence.cells, least_share).len().max(2);
    let by_bins = chi_square::detectable(bins, trials, level);
    let hidden: f64 = law.iter().filter(|&&share| share < least_share).sum();
    let never_due: f64 = law.iter().filter(|&&share| share * trials < LEAST_DUE).sum();
    match by_bins + hidden > LARGEST_MISSED && never_due <= LARGEST_MISSED {
        true => (by_bins, Scope::RankBins),
        false => (by_bins + hidden, Scope::Graphs),
    }
}

/// About how many samples would make the run conclusive.
pub(crate) fn samples_needed(evidence: &Evidence<'_>, level: f64) -> Option<u64> {
    let (weights, draws) = (evidence.weights(), evidence.weights().draws as f64);
    // Weights seen later may be larger, and more tests may come to apply.
    let (margin, level) =
        (if weights.weighted { 2f64.max((draws / weights.effective()).sqrt()) } else { 1.0 }, level / 2.0);
    let round_numbers =
        (1..13).flat_map(|power| [1.0, 1.5, 2.0, 3.0, 5.0, 7.0].map(|digit| digit * 10f64.powi(power)));
    let suffices = |samples: &f64| {
        detectable(evidence, level, samples / draws / margin).is_some_and(|(bias, _)| bias <= LARGEST_MISSED)
    };
    round_numbers.filter(|&samples| samples > draws).find(suffices).map(|samples| samples as u64)
}
