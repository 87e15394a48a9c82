//! Induced three-node subgraphs, in O(E^1.5) time and O(n + E) memory.
//!
//! Only triangles are searched for, each from its node of least degree. The open triads are then the
//! pairs of edges that meet at a node, less those that lie in a triangle.

use std::sync::LazyLock;

use crate::graph::offsets;
use crate::{Edge, Kind, Space};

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

/// How a pair is joined, in two bits: from its first node, to it, or both.
const FORWARD: u32 = 1;
const BACKWARD: u32 = 2;
const BOTH: u32 = 3;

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
    undirected: bool,
    /// Each node's place in order of degree. Nodes are known by that place below.
    place: Vec<u32>,
    /// Node v's later neighbours lie in `later` from `starts[v]` to `ends[v]`, each as 4·node + join.
    starts: Vec<u32>,
    ends: Vec<u32>,
    later: Vec<u32>,
    /// How each node is joined to the one being looked at.
    joins: Vec<u8>,
    /// For each node, its neighbours by join.
    neighbours: Vec<[u32; 4]>,
}

impl Census {
    /// A counter for the graphs of `space`.
    pub fn new(space: &Space) -> Self {
        let nodes = space.nodes();
        let mut degree = vec![0; nodes];
        for &(u, v) in space.start() {
            degree[u as usize] += 1;
            degree[v as usize] += 1;
        }
        let mut order: Vec<usize> = (0..nodes).collect();
        order.sort_by_key(|&v| degree[v]);
        let mut place = vec![0; nodes];
        (0..).zip(&order).for_each(|(at, &v)| place[v] = at);
        Self {
            undirected: space.kind() == Kind::Undirected,
            place,
            starts: offsets(order.iter().map(|&v| degree[v])),
            ends: vec![0; nodes],
            later: vec![0; 2 * space.edges()],
            joins: vec![0; nodes],
            neighbours: vec![[0; 4]; nodes],
        }
    }

    /// The number of each connected triad in a graph of the space.
    pub fn count(&mut self, edges: &[Edge]) -> [u64; 13] {
        self.load(edges);
        let mut closed = [0u64; 64];
        let list = |v: usize| &self.later[self.starts[v] as usize..self.ends[v] as usize];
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
        for counts in self.neighbours.iter().map(|counts| counts.map(u64::from)) {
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
        let nodes = self.ends.len();
        self.ends.copy_from_slice(&self.starts[..nodes]);
        for &(u, v) in edges {
            let (u, v) = (self.place[u as usize], self.place[v as usize]);
            let join = if self.undirected { BOTH } else { FORWARD + u32::from(v < u) };
            let end = &mut self.ends[u.min(v) as usize];
            self.later[*end as usize] = 4 * u.max(v) + join;
            *end += 1;
        }
        // The two edges of a two-way pair become one entry.
        self.neighbours.fill([0; 4]);
        for u in 0..nodes {
            let (start, end) = (self.starts[u] as usize, self.ends[u] as usize);
            self.later[start..end]
                .iter()
                .for_each(|&entry| self.joins[entry as usize / 4] |= (entry % 4) as u8);
            let mut kept = start;
            for at in start..end {
                let v = self.later[at] / 4;
                let join = u32::from(std::mem::take(&mut self.joins[v as usize])) % 4;
                self.later[kept] = 4 * v + join;
                kept += usize::from(join != 0);
                self.neighbours[u][join as usize] += 1;
                self.neighbours[v as usize][[0, BACKWARD, FORWARD, BOTH][join as usize] as usize] += 1;
            }
            self.ends[u] = kept as u32;
        }
    }
}
