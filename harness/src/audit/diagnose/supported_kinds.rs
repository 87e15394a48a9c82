//! Tells a sampler that was written for some kinds of space from one that is wrong on the others.

use crate::Kind;
use crate::audit::{SpaceReport, Verdict};
use crate::graph::sorted_edges;

/// The kinds that pass, if on each of the others the sampler mostly fails to give a graph of the space.
pub(crate) fn kinds(spaces: &[SpaceReport]) -> Option<Vec<Kind>> {
    let judged = |kind: Kind| {
        spaces.iter().filter(move |space| {
            space.kind == kind && space.purpose.is_some() && space.verdict != Verdict::Skipped
        })
    };
    let small = |kind| judged(kind).filter(|space| !space.large);
    let kinds = Kind::ALL.iter().copied().filter(|&kind| small(kind).count() > 0);
    let (passed, others): (Vec<Kind>, Vec<Kind>) =
        kinds.partition(|&kind| judged(kind).all(|space| space.verdict == Verdict::Pass));
    let is_foreign = |&kind: &Kind| {
        let broken = small(kind).filter(|space| matches!(space.verdict, Verdict::Invalid | Verdict::Crashed));
        2 * broken.count() >= small(kind).count()
            && small(kind).all(|space| space.verdict != Verdict::Pass && !has_clash(space))
    };
    (!passed.is_empty() && !others.is_empty() && others.iter().all(is_foreign)).then_some(passed)
}

/// Whether the invalid sample has a loop or a repeated edge. That is a fault in a sampler for this very kind more
/// often than a sign of one for another, so no advice may hide it.
fn has_clash(space: &SpaceReport) -> bool {
    let edges = sorted_edges(space.kind, space.example.as_deref().unwrap_or_default());
    edges.iter().any(|(u, v)| u == v) || edges.windows(2).any(|two| two[0] == two[1])
}
