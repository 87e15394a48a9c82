//! Sorted neighbour lists that say how each pair is joined.

use std::sync::Arc;

use crate::graph::{offsets, total_degrees};
use crate::{Edge, Kind, Space};

/// How a pair is joined, in two bits: from its first node, to it, or both. An undirected edge is both.
pub(super) const FORWARD: u32 = 1;
pub(super) const BACKWARD: u32 = 2;
pub(super) const BOTH: u32 = 3;

/// The same join, seen from the other node.
#[inline(always)]
pub(super) fn reversed(join: u32) -> u32 {
    (join >> 1 | join << 1) & BOTH
}

/// The nodes in order of degree, which is the same in every graph of a space.
pub(super) struct Ranks {
    pub undirected: bool,
    /// Each node's place in the order.
    pub place: Vec<u32>,
    /// Where the list of each place begins, if each has room for all its edges in and out.
    pub starts: Vec<u32>,
}

impl Ranks {
    pub(super) fn new(space: &Space) -> Arc<Self> {
        let degree = total_degrees(space.nodes(), space.start());
        let mut order: Vec<u32> = (0..space.nodes() as u32).collect();
        order.sort_by_key(|&v| degree[v as usize]);
        let mut place = vec![0; order.len()];
        (0..).zip(&order).for_each(|(at, &v)| place[v as usize] = at);
        let starts = offsets(order.iter().map(|&v| degree[v as usize]));
        Arc::new(Self { undirected: space.kind() == Kind::Undirected, place, starts })
    }

    /// The lower place of an edge's ends, and its entry in that place's list: 4·(the other place) + join.
    #[inline(always)]
    pub(super) fn entry(&self, (u, v): Edge) -> (usize, u32) {
        let (u, v) = (self.place[u as usize], self.place[v as usize]);
        let join = if self.undirected { BOTH } else { FORWARD + u32::from(v < u) };
        (u.min(v) as usize, 4 * u.max(v) + join)
    }
}

/// One graph of a space at a time. Nodes are known by their places in [`Ranks`], and each neighbour
/// is listed once, as 4·neighbour + join.
pub(super) struct Adjacency {
    ranks: Arc<Ranks>,
    entries: Vec<u32>,
    /// Where each node's later neighbours begin, and where they end.
    bounds: Vec<[u32; 2]>,
}

impl Adjacency {
    pub(super) fn new(ranks: Arc<Ranks>) -> Self {
        let nodes = ranks.place.len();
        Self { entries: vec![0; ranks.starts[nodes] as usize], bounds: vec![[0; 2]; nodes], ranks }
    }

    /// Takes O(n + E): lists come out sorted if they are filled by going through the nodes in order.
    pub(super) fn load(&mut self, edges: &[Edge]) {
        let Self { ranks, entries, bounds } = self;
        bounds
            .iter_mut()
            .zip(ranks.starts.windows(2))
            .for_each(|(bounds, room)| *bounds = [room[0], room[1]]);
        // Each edge waits at the back of its earlier node's room.
        for &edge in edges {
            let (u, entry) = ranks.entry(edge);
            bounds[u][1] -= 1;
            entries[bounds[u][1] as usize] = entry;
        }
        for u in 0..bounds.len() {
            for at in bounds[u][1]..ranks.starts[u + 1] {
                let (v, join) = split(entries[at as usize]);
                let end = bounds[v][0] as usize;
                if end > ranks.starts[v] as usize && split(entries[end - 1]).0 == u {
                    entries[end - 1] |= BOTH;
                } else {
                    entries[end] = 4 * u as u32 + reversed(join);
                    bounds[v][0] += 1;
                }
            }
            bounds[u][1] = bounds[u][0];
        }
        for v in 0..bounds.len() {
            for at in ranks.starts[v]..bounds[v][0] {
                let (u, join) = split(entries[at as usize]);
                entries[bounds[u][1] as usize] = 4 * v as u32 + reversed(join);
                bounds[u][1] += 1;
            }
        }
    }

    pub(super) fn nodes(&self) -> usize {
        self.bounds.len()
    }

    #[inline(always)]
    pub(super) fn all(&self, v: usize) -> &[u32] {
        &self.entries[self.ranks.starts[v] as usize..self.bounds[v][1] as usize]
    }

    #[inline(always)]
    pub(super) fn earlier(&self, v: usize) -> &[u32] {
        &self.entries[self.ranks.starts[v] as usize..self.bounds[v][0] as usize]
    }

    #[inline(always)]
    pub(super) fn later(&self, v: usize) -> &[u32] {
        &self.entries[self.bounds[v][0] as usize..self.bounds[v][1] as usize]
    }

    /// How `u` is joined to `v`; 0 if it is not.
    pub(super) fn join(&self, u: usize, v: usize) -> u32 {
        let list = self.later(u.min(v));
        let found = list.binary_search_by_key(&u.max(v), |&entry| split(entry).0);
        found.map_or(0, |at| if u < v { list[at] % 4 } else { reversed(list[at] % 4) })
    }
}

/// The neighbour and the join of an entry.
#[inline(always)]
pub(super) fn split(entry: u32) -> (usize, u32) {
    (entry as usize / 4, entry % 4)
}
