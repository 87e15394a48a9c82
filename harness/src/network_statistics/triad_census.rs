//! Induced three-node subgraphs, in O(E^1.5) time and O(n + E) memory.
//!
//! Only triangles are searched for, each from its node of least degree. The open triads are then the
//! pairs of edges that meet at a node, less those that lie in a triangle.

use std::sync::{Arc, LazyLock};

use super::adjacency::{BACKWARD, BOTH, FORWARD, Ranks, reversed};
use crate::Edge;

/// The 13 connected triads, in the order and with the names of Davis and Leinhardt: the numbers of
/// two-way, one-way and absent pairs, and Down, Up, Cyclic or Transitive.
pub(crate) const TRIADS: [(&str, &str, &[Edge]); 13] = [
    ("021D", "out-star", &[(0, 1), (0, 2)]),
    ("021U", "in-star", &[(1, 0), (2, 0)]),
    ("021C", "path", &[(2, 0), (0, 1)]),
    ("111D", "edge into a two-way pair", &[(0, 1), (1, 0), (2, 0)]),
    ("111U", "edge out of a two-way pair", &[(0, 1), (1, 0), (0, 2)]),
    ("030T", "feed-forward loop", &[(0, 1), (0, 2), (2, 1)]),
    ("030C", "feedback loop", &[(0, 1), (1, 2), (2, 0)]),
    ("201", "two two-way pairs", &[(0, 1), (1, 0), (0, 2), (2, 0)]),
    ("120D", "regulated two-way pair", &[(1, 2), (2, 1), (0, 1), (0, 2)]),
    ("120U", "regulating two-way pair", &[(1, 2), (2, 1), (1, 0), (2, 0)]),
    ("120C", "two-way pair on a cycle", &[(1, 2), (2, 1), (2, 0), (0, 1)]),
    ("210", "all edges but one", &[(0, 1), (1, 0), (0, 2), (2, 0), (2, 1)]),
    ("300", "all edges", &[(0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1)]),
];

/// In an undirected graph every edge counts as two-way, so these are its open triples and triangles.
pub(crate) const OPEN_TRIPLE: usize = 7;
pub(crate) const TRIANGLE: usize = 12;

/// The triad of nodes 0, 1, 2 by the joins of its pairs 01, 02 and 12, lowest bits first.
static TRIAD_OF: LazyLock<[Option<usize>; 64]> = LazyLock::new(|| {
    let mut table = [None; 64];
    for (triad, (_, _, edges)) in TRIADS.iter().enumerate() {
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            let bits = edges.iter().map(|&(u, v)| {
                let (u, v): (u32, u32) = (order[u as usize], order[v as usize]);
                (if u < v { FORWARD } else { BACKWARD }) << (2 * (u + v - 1))
            });
            table[bits.sum::<u32>() as usize] = Some(triad);
        }
    }
    table
});

/// Counts the triads of graph after graph of one space, without allocating.
pub struct Census {
    /// Nodes are known by their places in order of degree.
    ranks: Arc<Ranks>,
    /// Node v's later neighbours lie in `later` up to `ends[v]`, from where those of v − 1 end, each
    /// as 4·node + join.
    ends: Vec<u32>,
    later: Vec<u32>,
    /// How each node is joined to the one being looked at.
    joins: Vec<u8>,
    /// For each node, its neighbours by join, from [`BOTH`] down: `sorts` counts, since an undirected
    /// graph has no other join.
    neighbours: Vec<u32>,
    sorts: usize,
}

impl Census {
    /// A counter for the graphs of a space.
    pub(super) fn new(ranks: Arc<Ranks>) -> Self {
        let (nodes, sorts) = (ranks.place.len(), if ranks.undirected { 1 } else { 3 });
        Self {
            ranks,
            ends: vec![0; nodes],
            later: Vec::new(),
            joins: vec![0; nodes],
            neighbours: vec![0; sorts * nodes],
            sorts,
        }
    }

    /// The number of each connected triad in a graph of the space.
    pub fn count(&mut self, edges: &[Edge]) -> [u64; 13] {
        self.load(edges);
        let mut closed = [0u64; 64];
        let start = |v: usize| v.checked_sub(1).map_or(0, |before| self.ends[before]);
        let list = |v: usize| &self.later[start(v) as usize..self.ends[v] as usize];
        for u in (0..self.ends.len()).filter(|&u| list(u).len() > 1) {
            list(u).iter().for_each(|&entry| self.joins[entry as usize / 4] = (entry % 4) as u8);
            for &uv in list(u) {
                for &vw in list(uv as usize / 4) {
                    let uw = u32::from(self.joins[vw as usize / 4]);
                    if uw != 0 {
                        closed[((uv % 4) | uw << 2 | (vw % 4) << 4) as usize % 64] += 1;
                    }
                }
            }
            list(u).iter().for_each(|&entry| self.joins[entry as usize / 4] = 0);
        }
        let mut meeting = [[0u64; 4]; 4];
        for of_node in self.neighbours.chunks_exact(self.sorts) {
            let counts = [3, 2, 1, 0].map(|at| of_node.get(at).copied().map_or(0, u64::from));
            for a in 1..4 {
                meeting[a][a] += counts[a] * counts[a].saturating_sub(1) / 2;
                (1..a).for_each(|b| meeting[a][b] += counts[a] * counts[b]);
            }
        }
        let mut triads = [0; 13];
        let open = (0..16).map(|code| (code, meeting[code / 4][code % 4]));
        for (code, count) in open.chain(closed.into_iter().enumerate()) {
            TRIAD_OF[code].into_iter().for_each(|triad| triads[triad] += count);
        }
        for (code, count) in closed.into_iter().enumerate() {
            for without_pair in [code & !3, code & !12, code & !48] {
                TRIAD_OF[without_pair].into_iter().for_each(|triad| triads[triad] -= count);
            }
        }
        triads
    }

    fn load(&mut self, edges: &[Edge]) {
        self.ends.fill(0);
        edges.iter().for_each(|&edge| self.ends[self.ranks.entry(edge).0] += 1);
        let mut total = 0;
        self.ends.iter_mut().for_each(|end| (*end, total) = (total, total + *end));
        self.later.resize(edges.len(), 0);
        for (u, entry) in edges.iter().map(|&edge| self.ranks.entry(edge)) {
            self.later[self.ends[u] as usize] = entry;
            self.ends[u] += 1;
        }
        // The two edges of a two-way pair become one entry.
        self.neighbours.fill(0);
        let (mut start, mut kept) = (0, 0);
        for u in 0..self.ends.len() {
            let listed = std::mem::replace(&mut start, self.ends[u] as usize)..start;
            for &entry in &self.later[listed.clone()] {
                self.joins[entry as usize / 4] |= (entry % 4) as u8;
            }
            for at in listed {
                let v = self.later[at] / 4;
                let join = u32::from(std::mem::take(&mut self.joins[v as usize]));
                if join != 0 {
                    self.later[kept] = 4 * v + join;
                    kept += 1;
                    self.neighbours[self.sorts * u + (BOTH - join) as usize] += 1;
                    self.neighbours[self.sorts * v as usize + (BOTH - reversed(join)) as usize] += 1;
                }
            }
            self.ends[u] = kept as u32;
        }
    }
}
