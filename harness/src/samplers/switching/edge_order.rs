//! The order in which a walk keeps its edges.

use crate::graph::offsets;
use crate::{Edge, Kind};

/// The shapes of step, as constants so that each gets a loop of its own.
pub(super) const ONE_WAY: u8 = 0;
pub(super) const UNDIRECTED: u8 = 1;
pub(super) const MUTUAL: u8 = 2;

/// Visits the *links* of a sorted graph: first the one-way edges, whose sources never move; then each
/// undirected edge or two-way pair once. Returns the number of the former.
pub(super) fn for_each_link(kind: Kind, nodes: usize, edges: &[Edge], mut visit: impl FnMut(Edge)) -> u32 {
    if kind != Kind::Mutual {
        edges.iter().copied().for_each(visit);
        return if kind == Kind::Undirected { 0 } else { edges.len() as u32 };
    }
    let (has, mut pairs) = (edge_finder(nodes, edges), Vec::new());
    for &(u, v) in edges {
        if has((v, u)) { pairs.extend((u < v).then_some((u, v))) } else { visit((u, v)) }
    }
    pairs.iter().copied().for_each(visit);
    (edges.len() - 2 * pairs.len()) as u32
}

/// Says whether an edge is among these sorted ones, by a search of its source's alone.
pub(in crate::samplers) fn edge_finder(nodes: usize, edges: &[Edge]) -> impl Fn(Edge) -> bool {
    let first = first_from(nodes, edges.iter().map(|edge| edge.0));
    move |(u, v)| {
        edges[first[u as usize] as usize..first[u as usize + 1] as usize].binary_search(&(u, v)).is_ok()
    }
}

/// Where each node's run begins among these sorted sources, and then their number.
pub(super) fn first_from(nodes: usize, sources: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut out = vec![0; nodes];
    sources.for_each(|u| out[u as usize] += 1);
    offsets(out)
}

/// The edges of a graph with these links.
pub(super) fn write_edges(
    kind: Kind,
    one_way: u32,
    links: impl Iterator<Item = Edge>,
    edges: &mut Vec<Edge>,
) {
    edges.clear();
    edges.extend(links);
    if kind == Kind::Mutual {
        let links = edges.len();
        edges.extend_from_within(one_way as usize..);
        edges[links..].iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
    }
}
