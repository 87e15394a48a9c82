//! How failed draws depend on each other: repeated, or correlated, and then for how long.

use rustc_hash::FxHashSet;

use super::Decision;
use crate::Verdict;
use crate::audit::collect::Collector;
use crate::audit::score::Scores;
use crate::audit::score::arranged_tally::Evidence;
use crate::number_format::{grouped, significant};
use crate::stats::autocorrelation::{Autocorrelation, autocorrelation};

/// Draws that failed some test are called dependent if neighbours are this many deviations too alike.
/// The few draws of a large space are often too few for the test of that to fail by itself.
const SUSPICIOUS: f64 = 3.5;

pub(crate) struct Dependence {
    /// What shows that the same random numbers came again.
    pub replay: Option<&'static str>,
    /// Of draws that are correlated, and were not thinned already.
    pub correlation: Option<Autocorrelation>,
}

/// Dependence can set off any test, so it takes the place of another `fault` where the space is not listed.
pub(super) fn decide(
    fault: Decision,
    evidence: &Evidence<'_>,
    scores: &Scores,
    draws: &Collector<'_>,
) -> Decision {
    let ((prints, sketches), is_listed) = (&evidence.tally.trace, evidence.plan.listed().is_some());
    let is_dependent = fault.verdict == Verdict::Dependent;
    if is_listed && !is_dependent {
        return fault;
    }
    let batches: Vec<_> = sketches.chunks(draws.batch.unwrap_or(usize::MAX).max(2)).collect();
    let correlation = autocorrelation(&batches).map(Autocorrelation::capped_at_run_length).filter(|found| {
        let is_plain = found.first > (4.0 / (found.pairs as f64).sqrt()).max(0.2);
        is_plain || evidence.tally.serial.correlation().statistic > SUSPICIOUS && found.first > 0.0
    });
    if !is_dependent && correlation.is_none() {
        return fault;
    }
    let repeats = scores.has_failed("repeated_runs");
    let replay = if evidence.distinct().0 == 1.0 && !repeats {
        Some("every draw is the same graph, which is not the start")
    } else {
        // A tiny space repeats short runs by chance.
        let is_replayed =
            repeats && !scores.has_failed("evenness") && has_repeat(prints, if is_listed { 48 } else { 6 });
        is_replayed.then_some("long runs of draws come a second time, in the same order")
    };
    let is_correlated = !is_dependent || correlation.is_some() && replay.is_none();
    let symptom = if is_correlated { "each draw is correlated with the next" } else { &fault.message };
    let extent = match correlation.as_ref().filter(|_| replay.is_none()) {
        _ if draws.thinning.is_some() => ", even after thinning".into(),
        Some(found) if found.is_sure => {
            format!(
                ": about {} draws are worth one, so keep one in {}",
                significant(found.time, 2),
                grouped(found.gap)
            )
        }
        // Runs that never forget show only that the memory is longer than they are.
        Some(found) => format!(", and stays so for long: keep one in {} or more", grouped(found.gap)),
        None => String::new(),
    };
    let dependence =
        Some(Dependence { replay, correlation: correlation.filter(|_| draws.thinning.is_none()) });
    Decision { verdict: Verdict::Dependent, message: format!("{symptom}{extent}"), dependence, ..fault }
}

/// Whether the same `length` stays follow each other twice. A stay is a graph and how often in a row
/// it came, so that a chain that seldom moves does not seem to repeat itself.
fn has_repeat(prints: &[u64], length: usize) -> bool {
    let stays: Vec<(u64, usize)> = prints.chunk_by(|a, b| a == b).map(|stay| (stay[0], stay.len())).collect();
    let mut seen = FxHashSet::default();
    stays.windows(length).any(|window| !seen.insert(window))
}
