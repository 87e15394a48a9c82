//! A graph with given degrees as a list of stub pairs that can be paired again.

use rustc_hash::FxHashMap;

use crate::ensemble::Pairs;
use crate::graph::{for_each_link, sorted_edges};
use crate::{Edge, Kind};

/// A link is an edge, or a two-way pair of a `mutual` space.
pub(crate) struct Links<'a> {
    pub pairs: &'a Pairs,
    /// The links that have a direction come first; the two ends of the others are alike.
    pub links: Vec<Edge>,
    pub arcs: usize,
    /// How many links each cell holds.
    pub counts: FxHashMap<Edge, u32>,
}

impl<'a> Links<'a> {
    pub(crate) fn new(pairs: &'a Pairs, edges: &[Edge]) -> Self {
        let (edges, mut links) = (sorted_edges(pairs.kind, edges), Vec::with_capacity(edges.len()));
        let arcs = for_each_link(pairs.kind, pairs.nodes as usize, &edges, |link| links.push(link)) as usize;
        let counts =
            FxHashMap::with_capacity_and_hasher(links.len().min(pairs.len() as usize), Default::default());
        let mut made = Self { pairs, links, arcs, counts };
        (0..made.links.len()).for_each(|place| _ = made.add(made.links[place]));
        made
    }

    /// Links in one cell repeat each other. In a `mutual` space two opposite arcs do, too.
    #[inline]
    pub(crate) fn cell(&self, link: Edge) -> Edge {
        if self.pairs.kind == Kind::Mutual { Kind::Undirected } else { self.pairs.kind }.normalise(link)
    }

    /// Whether a link may stand at a place, if its cell then holds `copies`.
    #[inline]
    pub(crate) fn fits(&self, place: usize, link: Edge, copies: u32) -> bool {
        (copies == 1 || self.pairs.options.multi) && self.pairs.allows_link(link, place >= self.arcs)
    }

    /// Counts a link, and says how many its cell then holds.
    #[inline]
    pub(crate) fn add(&mut self, link: Edge) -> u32 {
        let copies = self.counts.entry(self.cell(link)).or_default();
        *copies += 1;
        *copies
    }

    /// Stops counting a link, and says how many its cell held.
    #[inline]
    pub(crate) fn remove(&mut self, link: Edge) -> u32 {
        let cell = self.cell(link);
        let copies = self.counts.remove(&cell).unwrap_or(0);
        if copies > 1 {
            self.counts.insert(cell, copies - 1);
        }
        copies
    }

    pub(crate) fn edges(&self) -> Vec<Edge> {
        let two_way = if self.pairs.kind == Kind::Mutual { &self.links[self.arcs..] } else { &[] };
        self.links.iter().copied().chain(two_way.iter().map(|&(u, v)| (v, u))).collect()
    }
}
