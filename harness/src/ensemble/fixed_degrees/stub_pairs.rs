//! A graph with given degrees as a list of stub pairs that can be paired again.

use super::cell_counts::CellCounts;
use crate::ensemble::Pairs;
use crate::graph::{for_each_link, sorted_edges};
use crate::{Edge, Kind};

/// A matrix must not take longer to clear than the links to enter.
const CELLS_PER_LINK: usize = 64;

/// Links in one cell repeat each other. In a `mutual` space two opposite arcs do, too.
#[inline(always)]
pub(crate) fn cell_of(kind: Kind, (u, v): Edge) -> Edge {
    if matches!(kind, Kind::Undirected | Kind::Mutual) { (u.min(v), u.max(v)) } else { (u, v) }
}

/// A link is an edge, or a two-way pair of a `mutual` space.
pub(crate) struct Links<'a> {
    pub pairs: &'a Pairs,
    /// The links that have a direction come first; the two ends of the others are alike.
    pub links: Vec<Edge>,
    pub arcs: usize,
    /// How many links each cell holds.
    pub counts: CellCounts,
}

impl<'a> Links<'a> {
    pub(crate) fn new(pairs: &'a Pairs, edges: &[Edge]) -> Self {
        let (edges, mut links) = (sorted_edges(pairs.kind, edges), Vec::with_capacity(edges.len()));
        let arcs = for_each_link(pairs.kind, pairs.nodes as usize, &edges, |link| links.push(link)) as usize;
        let counts = CellCounts::new(pairs, &links, CELLS_PER_LINK);
        let mut made = Self { pairs, links, arcs, counts };
        (0..made.links.len()).for_each(|place| _ = made.add(made.links[place]));
        made
    }

    #[inline]
    pub(crate) fn cell(&self, link: Edge) -> Edge {
        cell_of(self.pairs.kind, link)
    }

    /// Whether a link may stand at a place, if its cell then holds `copies`.
    #[inline]
    pub(crate) fn fits(&self, place: usize, link: Edge, copies: u32) -> bool {
        (copies == 1 || self.pairs.options.multi) && self.pairs.allows_link(link, place >= self.arcs)
    }

    /// Counts a link, and says how many its cell then holds.
    #[inline]
    pub(crate) fn add(&mut self, link: Edge) -> u32 {
        self.counts.change(self.cell(link), 1)
    }

    /// Stops counting a link, and says how many its cell held.
    #[inline]
    pub(crate) fn remove(&mut self, link: Edge) -> u32 {
        self.counts.change(self.cell(link), -1) + 1
    }

    pub(crate) fn edges(&self) -> Vec<Edge> {
        let two_way = if self.pairs.kind == Kind::Mutual { &self.links[self.arcs..] } else { &[] };
        self.links.iter().copied().chain(two_way.iter().map(|&(u, v)| (v, u))).collect()
    }
}
