//! The candidate cause where graphs differ in their number of stub pairings: the other of their two laws.

use super::goodness_of_fit::{Counts, normalised};
use super::{CandidateCause, Cause};
use crate::space::{Classes, Listing};

/// On fewer graphs, too many mistakes give the same law.
const FEWEST_GRAPHS: usize = 3;

pub(crate) fn candidate(listing: &Listing, classes: &Classes, counts: &[f64]) -> Option<CandidateCause> {
    let space = listing.space();
    let (pairs, mut ln_weights) = (space.pairs(), vec![0.0; listing.len()]);
    if !pairs.pairings_vary() || space.edges_vary() {
        return None;
    }
    let (cause, evidence) = if pairs.options.stubs {
        (Cause::VertexLabelled, "all graphs come about equally often")
    } else {
        listing.for_each(|index, edges| ln_weights[index] = pairs.ln_pairings(edges));
        (Cause::StubLabelled, "each graph comes in proportion to its number of stub pairings")
    };
    let largest = ln_weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let law = normalised(ln_weights.iter().map(|weight| (weight - largest).exp()))?;
    let is_distinctive = listing.len() >= FEWEST_GRAPHS;
    let candidate = CandidateCause { cause, evidence: evidence.into(), is_distinctive };
    Counts::new(counts, &classes.of_graph).agree(&law).then_some(candidate)
}
