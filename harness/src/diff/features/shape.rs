//! The shape of a tiny graph: what is left of it without the numbers of its nodes.

use super::Measured;
use crate::random::mix;

/// Larger graphs hardly ever have one shape twice.
const MOST_NODES: usize = 12;

/// A hash that is the same for isomorphic graphs, and nearly always differs for others.
///
/// Each node in turn is marked, and the colours are refined as by Weisfeiler and Leman. Without a mark, all regular
/// graphs of one size would look alike.
pub(super) fn hash(graph: &Measured<'_>) -> Option<u64> {
    let refined = |marked: usize| {
        let mut colours: [u64; MOST_NODES] = std::array::from_fn(|node| u64::from(node == marked));
        for _ in 0..3 {
            let mut next = colours.map(mix);
            for (u, v) in graph.edges.iter().map(|&(u, v)| (u as usize, v as usize)) {
                next[u] = next[u].wrapping_add(mix(!colours[v]));
                next[v] = next[v].wrapping_add(mix(!colours[u] ^ u64::from(graph.is_directed) << 32));
            }
            colours = next;
        }
        mix(colours[..graph.nodes].iter().map(|&colour| mix(colour)).fold(0, u64::wrapping_add))
    };
    let is_tiny = graph.nodes <= MOST_NODES && graph.edges.len() <= MOST_NODES * MOST_NODES;
    is_tiny.then(|| (0..graph.nodes).map(refined).fold(0, u64::wrapping_add))
}
