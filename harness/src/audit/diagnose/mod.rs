//! The last stage: the likely cause of a failure.
//!
//! Each known mistake leaves a law of its own. On each space that failed, the mistakes whose laws fit
//! the draws are candidates. One is named only if some space tells it from all the others.

mod cause;
mod goodness_of_fit;
mod isolated_nodes;
mod listed_space;
mod one_sided_swaps;
mod redrawn_clashes;
mod stub_labelling;
pub(crate) mod supported_kinds;
mod swap_graph;
mod unlisted_space;

use super::decide::{Decision, Dependence};
use super::score::Scores;
use super::score::arranged_tally::Evidence;
use super::{SpaceReport, Verdict};
use crate::number_format::significant;
use crate::sampling::driver::Driver;

pub use cause::Cause;
pub(crate) use isolated_nodes::try_renumbered;

/// A mistake that would give what was seen on one space.
#[derive(Clone, Debug)]
pub(crate) struct CandidateCause {
    cause: Cause,
    evidence: String,
    /// False if the space is too small for the fit to mean much, or a simpler mistake has the same law.
    is_distinctive: bool,
}

impl CandidateCause {
    pub(crate) fn new(cause: Cause, evidence: String) -> Self {
        Self { cause, evidence, is_distinctive: true }
    }
}

/// The mistakes that fit one space.
pub(crate) fn diagnose(
    evidence: &Evidence<'_>,
    scores: &Scores,
    decision: &Decision,
    driver: &mut Driver,
) -> Vec<CandidateCause> {
    if let Some(dependence) = &decision.dependence {
        return Vec::from_iter(of_dependence(dependence, scores));
    }
    // The laws of the mistakes are those of plain draws of plain edges.
    let is_plain = !evidence.weights().weighted && evidence.plan.space.value_law().is_none();
    if !matches!(decision.verdict, Verdict::Biased | Verdict::Unreachable) || !is_plain {
        return Vec::new();
    }
    let counts: Vec<f64> = evidence.cells.iter().map(|cell| cell.0.weight).collect();
    match (evidence.plan.listed(), evidence.plan.space.simple_degrees()) {
        (Some((listing, classes)), Some(_)) => listed_space::candidates(listing, classes, &counts),
        (Some((listing, classes)), None) => {
            Vec::from_iter(stub_labelling::candidate(listing, classes, &counts))
        }
        (None, Some(_)) => Vec::from_iter(unlisted_space::candidate(evidence, scores, driver)),
        (None, None) => Vec::new(),
    }
}

fn of_dependence(dependence: &Dependence, scores: &Scores) -> Option<CandidateCause> {
    if let Some(evidence) = dependence.replay {
        return Some(CandidateCause::new(Cause::SeedReused, evidence.into()));
    }
    let found = dependence.correlation.as_ref()?;
    // A law that drifts makes neighbours alike too, but weakly and at every lag.
    let fades = found.first > 0.3 || found.last < found.first / 2.0 || !scores.has_failed("drift");
    let evidence = format!("a draw has a correlation of {} with the next", significant(found.first, 2));
    fades.then(|| CandidateCause::new(Cause::Unthinned, evidence))
}

/// Gives each space its cause, given the candidate causes of each, and returns the cause of the whole run.
pub(crate) fn name(spaces: &mut [SpaceReport], candidates: &[Vec<CandidateCause>]) -> Option<Cause> {
    let sole = |candidates: &Vec<CandidateCause>| {
        let mut telling = candidates.iter().filter(|candidate| candidate.is_distinctive);
        telling.next().filter(|_| telling.next().is_none()).map(|candidate| candidate.cause)
    };
    let fits =
        |cause: Cause| candidates.iter().flatten().filter(|candidate| candidate.cause == cause).count();
    let mut named: Vec<Cause> = candidates.iter().filter_map(sole).collect();
    // Dependence comes first, since it can make any law look wrong.
    named.sort_by_key(|&cause| (cause > Cause::Unthinned, std::cmp::Reverse(fits(cause)), cause));
    let best = |index: usize| {
        named.iter().find_map(|&cause| candidates[index].iter().find(|candidate| candidate.cause == cause))
    };
    for index in 0..spaces.len() {
        // A fit on a few of many failed spaces is likelier luck than a cause. Large spaces often fit
        // nothing, so they do not count.
        let is_alike = |&other: &usize| {
            spaces[other].kind == spaces[index].kind
                && !spaces[other].large
                && spaces[other].verdict.is_failure()
        };
        let (explained, open): (Vec<_>, Vec<_>) =
            (0..spaces.len()).filter(is_alike).partition(|&other| best(other).is_some());
        if let Some(candidate) = best(index).filter(|_| open.is_empty() || explained.len() > open.len()) {
            (spaces[index].cause, spaces[index].cause_evidence) =
                (Some(candidate.cause), Some(candidate.evidence.clone()));
        }
    }
    named.into_iter().find(|&cause| spaces.iter().any(|space| space.cause == Some(cause)))
}
