//! Scores that the rest of a draw gives to a pair of nodes.
//!
//! Where the degrees are free, some edges of a draw are set against pairs that could as well have come in their place.
//! The other edges stay, so a score that is learnt from them is fair to both. A wrong law usually lets them predict
//! the edges better than the pairs, whatever the nodes, ranges or spacings are that it favours.

use rustc_hash::FxHashMap;

use crate::{Edge, Kind, Space};

/// What a draw has too much of, if a score is too high. The last is for [tables](super::tables).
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
    /// Each node's edges as a source, and as a target.
    degrees: [Vec<u32>; 2],
    regions: Vec<u32>,
    /// The edges in order, and the same turned round, with how often each step between two neighbours comes.
    rows: [(Vec<Edge>, FxHashMap<u32, u32>); 2],
}

impl Context {
    pub(super) fn new(space: &Space, rest: Vec<Edge>) -> Self {
        let turned = rest.iter().map(|&(u, v)| (v, u)).collect();
        let rows = [rest, turned].map(|mut edges: Vec<Edge>| {
            edges.sort_unstable();
            let mut steps = FxHashMap::default();
            let neighbours = edges.windows(2).filter(|two| two[0].0 == two[1].0);
            neighbours.for_each(|two| *steps.entry(two[1].1 - two[0].1).or_default() += 1);
            (edges, steps)
        });
        let mut degrees = [(); 2].map(|()| vec![0; space.nodes()]);
        for (side, (edges, _)) in rows.iter().enumerate() {
            for &(v, _) in edges {
                degrees[side][v as usize] += 1;
                degrees[1 - side][v as usize] += u32::from(space.kind() == Kind::Undirected);
            }
        }
        let regions = vec![0; RANGES.pow(2) as usize];
        let mut context = Self { nodes: space.nodes() as u64, degrees, regions, rows };
        for place in 0..context.rows[0].0.len() {
            let region = context.region(context.rows[0].0[place]);
            context.regions[region] += 1;
        }
        context
    }

    fn region(&self, (u, v): Edge) -> usize {
        let [row, column] = [u, v].map(|node| u64::from(node) * RANGES / self.nodes);
        (row * RANGES + column) as usize
    }

    /// The first three scores of a pair. Logarithms keep a few large counts from drowning the others.
    pub(super) fn scores(&self, (u, v): Edge) -> [f64; SCATTER] {
        let ln = |count: u32| f64::from(count).ln_1p();
        let step = |(edges, steps): &(Vec<Edge>, FxHashMap<u32, u32>), edge: Edge| {
            let before = edges[..edges.partition_point(|&other| other < edge)].last();
            let times =
                before.filter(|before| before.0 == edge.0).and_then(|before| steps.get(&(edge.1 - before.1)));
            ln(times.copied().unwrap_or(0))
        };
        [
            ln(self.degrees[0][u as usize]) + ln(self.degrees[1][v as usize]),
            ln(self.regions[self.region((u, v))]),
            step(&self.rows[0], (u, v)) + step(&self.rows[1], (v, u)),
        ]
    }
}
