//! Two statistics of a whole graph that no sum over edges or motif shows.

use super::Topic;
use crate::graph::components;
use crate::{Edge, Kind, Space};

pub(crate) const PARITY: &str = "odd permutations";

/// The statistics that apply to a space.
pub(super) fn names(space: &Space) -> Vec<(&'static str, Topic)> {
    let parity = is_permutation(space).then_some((PARITY, Topic::Parity));
    [("connected parts", Topic::Motifs)].into_iter().chain(parity).collect()
}

/// Whether each graph sends some nodes one to one on to others, so that every swap changes its parity.
pub(super) fn is_permutation(space: &Space) -> bool {
    let is_single = |v| {
        let stubs = space.degrees().stubs_of(v);
        stubs.out <= 1 && stubs.into <= 1 && stubs.both == 0
    };
    space.fixes_degrees() && space.kind() != Kind::Undirected && (0..space.nodes()).all(is_single)
}

pub(super) fn parts(nodes: usize, edges: &[Edge]) -> f64 {
    components(nodes, edges.iter().copied()) as f64
}

/// 1 if an odd number of swaps leads from the start to this permutation, and else 0.
pub(super) fn parity(space: &Space, edges: &[Edge]) -> f64 {
    let mut first_target = vec![0; space.nodes()];
    space.start().iter().for_each(|&(u, v)| first_target[u as usize] = v);
    // Each cycle of k targets takes k − 1 joins, and as many swaps.
    let cycles = components(space.nodes(), edges.iter().map(|&(u, v)| (first_target[u as usize], v)));
    ((space.nodes() - cycles) % 2) as f64
}
