//! The link on each pair of nodes, where a pair holds at most one.

use rustc_hash::FxHashMap;

use crate::ensemble::{ABSENT, Pairs, cell_of};
use crate::{Edge, Kind};

/// A graph with fewer cells for each link gets a matrix.
const CELLS_PER_LINK: usize = 64;

#[derive(Clone)]
pub(super) struct Occupants {
    kind: Kind,
    nodes: usize,
    /// Just one of the two is used.
    matrix: Vec<u32>,
    hashed: FxHashMap<Edge, u32>,
}

impl Occupants {
    pub(super) fn new(pairs: &Pairs, links: &[Edge]) -> Self {
        let nodes = pairs.nodes as usize;
        let cells = nodes * if pairs.kind == Kind::Bipartite { pairs.rows as usize } else { nodes };
        let matrix = vec![ABSENT; if cells <= CELLS_PER_LINK * links.len() { cells } else { 0 }];
        let mut made = Self { kind: pairs.kind, nodes, matrix, hashed: FxHashMap::default() };
        links.iter().zip(0..).for_each(|(&pair, link)| made.enter(pair, link));
        made
    }

    #[inline]
    fn place(&self, pair: Edge) -> usize {
        let (u, v) = cell_of(self.kind, pair);
        u as usize * self.nodes + v as usize
    }

    #[inline]
    pub(super) fn link(&self, pair: Edge) -> Option<u32> {
        let found = self.matrix.get(self.place(pair)).or_else(|| self.hashed.get(&cell_of(self.kind, pair)));
        found.copied().filter(|&link| link != ABSENT)
    }

    #[inline]
    pub(super) fn enter(&mut self, pair: Edge, link: u32) {
        let place = self.place(pair);
        match self.matrix.get_mut(place) {
            Some(entry) => *entry = link,
            None if link == ABSENT => _ = self.hashed.remove(&cell_of(self.kind, pair)),
            None => _ = self.hashed.insert(cell_of(self.kind, pair), link),
        }
    }

    /// Does nothing if the pair is not this link's.
    #[inline]
    pub(super) fn leave(&mut self, pair: Edge, link: u32) {
        if self.link(pair) == Some(link) {
            self.enter(pair, ABSENT);
        }
    }
}
