//! A deterministic graph with given degrees, in O(E log n) for the three plain kinds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::backtracking::Search;
use super::{Stubs, mutual_repair};
use crate::{Degrees, Edge, Error, Kind};

/// The start graph for degrees that passed the graphicality test.
pub(super) fn start_graph(degrees: &Degrees) -> Result<Vec<Edge>, Error> {
    let stubs = degrees.stubs();
    let (arcs, pairs) = (kleitman_wang(&stubs), havel_hakimi(&stubs));
    match degrees.kind() {
        Kind::Undirected => Ok(pairs),
        Kind::Directed | Kind::Bipartite => Ok(arcs),
        Kind::Mutual => mutual_repair::separate(arcs, pairs).map_or_else(|| search(degrees), Ok),
    }
}

fn search(degrees: &Degrees) -> Result<Vec<Edge>, Error> {
    match Search::new(degrees).and_then(|mut search| search.first_graph()) {
        Ok(Some(edges)) => Ok(edges),
        Ok(None) => Err(Error::NotGraphical(
            "a complete search found that the one-way and two-way edges cannot be kept apart".into(),
        )),
        Err(_) => Err(Error::limit(
            "the search for a graph with these mutual degrees used up its budget, so there may be none",
            "give a network that has them, or use the directed kind",
        )),
    }
}

/// Joins the node with the most two-sided stubs left to those with the next most.
fn havel_hakimi(stubs: &[Stubs]) -> Vec<Edge> {
    let waiting = (0..).zip(stubs).filter(|(_, stubs)| stubs.both > 0);
    let mut heap: BinaryHeap<(u32, Reverse<u32>)> =
        waiting.map(|(v, stubs)| (stubs.both, Reverse(v))).collect();
    let (mut edges, mut partners) = (Vec::new(), Vec::new());
    while let Some((degree, Reverse(u))) = heap.pop() {
        partners.extend((0..degree).filter_map(|_| heap.pop()));
        for (left, Reverse(v)) in partners.drain(..) {
            edges.push((u, v));
            if left > 1 {
                heap.push((left - 1, Reverse(v)));
            }
        }
    }
    edges
}

/// Joins each node in turn to those with the most in-stubs left, ties going to more out-stubs.
fn kleitman_wang(stubs: &[Stubs]) -> Vec<Edge> {
    let mut left = stubs.to_vec();
    let key = |left: &[Stubs], v: u32| (left[v as usize].into, left[v as usize].out, Reverse(v));
    let nodes = 0..stubs.len() as u32;
    let mut heap: BinaryHeap<_> = nodes.clone().map(|v| key(&left, v)).filter(|key| key.0 > 0).collect();
    let mut edges = Vec::new();
    for u in nodes.filter(|&u| stubs[u as usize].out > 0) {
        // This also makes the entry of u stale, so that u is passed over below.
        let degree = std::mem::take(&mut left[u as usize].out) as usize;
        let first = edges.len();
        while edges.len() < first + degree
            && let Some(entry @ (_, _, Reverse(v))) = heap.pop()
        {
            if entry == key(&left, v) {
                left[v as usize].into -= 1;
                edges.push((u, v));
            }
        }
        let changed = edges[first..].iter().map(|edge| edge.1).chain([u]);
        heap.extend(changed.map(|v| key(&left, v)).filter(|key| key.0 > 0));
    }
    edges
}
