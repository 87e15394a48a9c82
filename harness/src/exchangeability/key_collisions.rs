//! Pairs of edges that would share a key, if an edge from u to v were stored as u·B + v.
//!
//! Those are (u, v) and (u + 1, v − B). A sampler with that slip never holds both, so the number of
//! such pairs is followed for every base B at once, and with the two ends exchanged too.

use crate::graph::pack;
use crate::{Edge, Kind, Space};

/// On a larger graph, each base has too few pairs to be worth the work.
const MOST_NODES: usize = 10_000;
const MOST_EDGES: usize = 20_000;
/// Two neighbouring nodes with more pairs of edges than this are passed over.
const MOST_PAIRS: usize = 1_000;

/// Whether pairs are counted on this space.
pub(super) fn are_counted(space: &Space) -> bool {
    space.nodes() <= MOST_NODES && space.edges() <= MOST_EDGES
}

/// Adds `sign` for each pair, at 2·B if its key is u·B + v and at 2·B + 1 if it is v·B + u.
pub(super) fn count(kind: Kind, edges: &[Edge], sign: i32, pairs: &mut [i32]) {
    let mut edges: Vec<Edge> = edges.iter().map(|&edge| kind.normalise(edge)).collect();
    for transposed in 0..2 {
        edges.sort_unstable_by_key(|&edge| pack(edge));
        let rows: Vec<&[Edge]> = edges.chunk_by(|a, b| a.0 == b.0).collect();
        for [row, next] in rows.windows(2).map(|two| [two[0], two[1]]) {
            if next[0].0 != row[0].0 + 1 || row.len() * next.len() > MOST_PAIRS {
                continue;
            }
            for &(_, v) in row {
                for &(_, w) in next.iter().take_while(|edge| edge.1 < v) {
                    pairs[2 * (v - w) as usize + transposed] += sign;
                }
            }
        }
        edges.iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
    }
}

/// The key that goes with a place in the counts.
pub(crate) fn key_name(place: usize) -> String {
    let (first, second) = if place.is_multiple_of(2) { ('u', 'v') } else { ('v', 'u') };
    format!("{first}·{} + {second}", place / 2)
}
