//! The statistics that are sums over edges, which both forms of the test can follow.
//!
//! Their terms are whole numbers. Rounding would depend on the order of the edges, and could give a
//! steady sign to a difference that should be 0.

use std::cmp::Reverse;

use super::Topic;
use crate::graph::{offsets, out_and_in_degrees, pack, total_degrees};
use crate::{Edge, Kind, Space};

/// The name and topic of each feature.
pub(super) const FEATURES: [(&str, Topic); COUNT] = [
    (OVERLAP, Topic::Start),
    ("rare edges of the start", Topic::Start),
    ("joining of like degrees", Topic::Degrees),
    ("edges among the larger nodes", Topic::Hubs),
    ("joining of like node numbers", Topic::Numbers),
    ("distance between node numbers", Topic::Numbers),
    ("nearness of node numbers", Topic::Numbers),
    ("shared low bits of node numbers", Topic::Numbers),
];
pub(crate) const OVERLAP: &str = "edges of the start";
pub(super) const COUNT: usize = 8;

/// Logarithms are kept in units of 1/this.
const LOG_UNIT: f64 = 16.0;
/// Node numbers are scaled to 0..this.
const PLACES: u64 = 4096;

pub(super) type Values = [i64; COUNT];

/// A node as one end of an edge.
#[derive(Clone, Copy)]
struct End {
    log_degree: u16,
    /// Twice its scaled number, and 1 more if it is among the larger nodes.
    place_and_hub: u16,
}

pub(super) struct Features {
    kind: Kind,
    /// Each node as a source, and as a target.
    ends: [Vec<End>; 2],
    /// The number of the first column, if bipartite.
    first_target: u32,
    /// Where each node's edges begin in the start graph, and their targets and rarities.
    first_edge: Vec<u32>,
    start: Vec<(u32, u32)>,
    /// A bit for the hash of each of those edges. It spares the search for most that are not there.
    sieve: Vec<u64>,
}

/// The word and the bit of an edge in a sieve of this many words.
#[inline]
fn slot(edge: Edge, words: usize) -> (usize, u64) {
    let hash = pack(edge).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
    (((hash * words as u64) >> 32) as usize, 1 << (hash % 64))
}

impl Features {
    pub(super) fn new(space: &Space) -> Self {
        let (kind, nodes, edges) = (space.kind(), space.nodes(), space.edges() as f64);
        let [mut out, mut into] = out_and_in_degrees(nodes, space.start());
        let first_edge = offsets(out.iter().copied());
        if kind == Kind::Undirected {
            [out, into] = [(); 2].map(|()| total_degrees(nodes, space.start()));
        }
        // Degrees that are only those of the start say nothing of a draw.
        if !space.keeps_degrees() {
            let is_row = |v: usize| v < space.rows();
            out = (0..nodes).map(|v| u32::from(is_row(v) || kind != Kind::Bipartite)).collect();
            into = (0..nodes).map(|v| u32::from(!is_row(v))).collect();
        }
        // An edge between small nodes is unlikely to come by chance, so its survival says the most.
        let rarity = |u: u32, v: u32| {
            let chance = f64::from(out[u as usize]) * f64::from(into[v as usize]) / edges;
            (LOG_UNIT * chance.recip().ln_1p()).round() as u32
        };
        let mut sieve = vec![0; space.edges() / 8 + 1];
        for (word, bit) in space.start().iter().map(|&edge| slot(edge, space.edges() / 8 + 1)) {
            sieve[word] |= bit;
        }
        Self {
            kind,
            sieve,
            first_target: space.degrees().rows() as u32,
            first_edge,
            start: space.start().iter().map(|&(u, v)| (v, rarity(u, v))).collect(),
            ends: [ends(&out), ends(&into)],
        }
    }

    /// The place of an edge in the start graph, if it is there.
    #[inline]
    pub(super) fn place_in_start(&self, edge: Edge) -> Option<usize> {
        let (u, v) = self.kind.normalise(edge);
        let (word, bit) = slot((u, v), self.sieve.len());
        if self.sieve[word] & bit == 0 {
            return None;
        }
        let row = self.first_edge[u as usize] as usize..self.first_edge[u as usize + 1] as usize;
        let first = row.start;
        self.start[row].binary_search_by_key(&v, |entry| entry.0).ok().map(|at| first + at)
    }

    /// The term of one edge in each feature, given its place in the start graph.
    #[inline]
    pub(super) fn of(&self, (u, v): Edge, place_in_start: Option<usize>) -> Values {
        let (source, target) = (self.ends[0][u as usize], self.ends[1][v as usize]);
        let [a, b] = [source, target].map(|end| i64::from(end.place_and_hub / 2));
        let v = v - self.first_target;
        [
            i64::from(place_in_start.is_some()),
            place_in_start.map_or(0, |place| self.start[place].1.into()),
            i64::from(source.log_degree) * i64::from(target.log_degree),
            i64::from(source.place_and_hub & target.place_and_hub & 1),
            a * b,
            (a - b).abs(),
            -i64::from((u.abs_diff(v) + 1).ilog2()),
            (u ^ v).trailing_zeros().min(10).into(),
        ]
    }
}

fn ends(degrees: &[u32]) -> Vec<End> {
    let mut sorted: Vec<u32> = degrees.iter().copied().filter(|&degree| degree > 0).collect();
    sorted.sort_unstable_by_key(|&degree| Reverse(degree));
    // About the root of the number of nodes are hubs, unless they are no larger than the smallest.
    let least_hub =
        sorted.get(sorted.len().isqrt()).zip(sorted.last()).map_or(0, |(&at, &least)| at.max(least + 1));
    let mut passed = 0;
    let end = |&degree: &u32| {
        let place = passed * PLACES / sorted.len().max(1) as u64;
        passed += u64::from(degree > 0);
        End {
            log_degree: (LOG_UNIT * f64::from(degree.max(1)).ln()).round() as u16,
            place_and_hub: 2 * place as u16 + u16::from(degree >= least_hub),
        }
    };
    degrees.iter().map(end).collect()
}
