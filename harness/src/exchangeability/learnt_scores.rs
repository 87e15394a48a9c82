//! Scores that the rest of a draw gives to a pair of nodes.
//!
//! Where the degrees are free, some edges of a draw are set against pairs that could as well have come in their place.
//! The other edges stay, so a score that is learnt from them is fair to both. A wrong law usually lets them predict
//! the edges better than the pairs, whatever the nodes, ranges or spacings are that it favours.

use crate::graph::{AdjacencyLists, occurrences, pack};
use crate::{Edge, Kind, Space};

/// What a draw has too much of, if a score is too high. The last is for [tables](super::table_trades).
pub(super) const SCORES: [&str; 4] = [
    "edges at nodes that have many others",
    "edges in the ranges of node numbers that hold many others",
    "steps from one neighbour's number to the next that come many times",
    "scatter among the counts of its cells",
];
pub(super) const SCATTER: usize = 3;

/// The node numbers are cut into so many ranges.
const RANGES: u64 = 16;

pub(super) struct Context {
    nodes: u64,
    is_undirected: bool,
    regions: Vec<u32>,
    /// The targets of each source, and the sources of each target.
    sides: [Neighbours; 2],
}

struct Neighbours {
    lists: AdjacencyLists,
    /// How often each step from the number of one neighbour to that of the next comes.
    steps: Vec<u32>,
}

impl Neighbours {
    fn new(nodes: usize, lists: AdjacencyLists) -> Self {
        let successive = (0..nodes as u32).flat_map(|v| lists.of(v).windows(2));
        Self { steps: occurrences(nodes, successive.map(|two| two[1] - two[0])), lists }
    }

    /// How often the step comes that leads to `w` from the neighbour of `v` before it.
    fn step(&self, v: u32, w: u32) -> u32 {
        let before = self.lists.of(v)[..self.lists.of(v).partition_point(|&other| other < w)].last();
        before.map_or(0, |before| self.steps[(w - before) as usize])
    }
}

impl Context {
    pub(super) fn new(space: &Space, mut rest: Vec<Edge>) -> Self {
        let (nodes, mut regions) = (space.nodes() as u64, vec![0; RANGES.pow(2) as usize]);
        rest.iter().for_each(|&edge| regions[region(nodes, edge)] += 1);
        rest.sort_unstable_by_key(|&edge| pack(edge));
        let sides =
            AdjacencyLists::both_ways(space.nodes(), &rest).map(|it| Neighbours::new(space.nodes(), it));
        Self { nodes, is_undirected: space.kind() == Kind::Undirected, regions, sides }
    }

    /// The first three scores of a pair. Roots keep a few large counts from drowning the others.
    pub(super) fn scores(&self, (u, v): Edge) -> [f64; SCATTER] {
        let root = |count: u32| f64::from(count).sqrt();
        let degree = |side: usize, node: u32| {
            let others = if self.is_undirected { self.sides[1 - side].lists.of(node).len() } else { 0 };
            root((self.sides[side].lists.of(node).len() + others) as u32)
        };
        [
            degree(0, u) + degree(1, v),
            root(self.regions[region(self.nodes, (u, v))]),
            root(self.sides[0].step(u, v)) + root(self.sides[1].step(v, u)),
        ]
    }
}

fn region(nodes: u64, (u, v): Edge) -> usize {
    let [row, column] = [u, v].map(|node| u64::from(node) * RANGES / nodes);
    (row * RANGES + column) as usize
}
