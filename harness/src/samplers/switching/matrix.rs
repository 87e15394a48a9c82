//! The edge set of a small or dense graph: one bit for each ordered pair of nodes.

use super::step::EdgeSet;
use crate::Edge;
use crate::samplers::memory::{CACHED_BYTES, prefetch};

/// Up to this size the matrix is used whatever the number of edges.
const ALWAYS_BYTES: usize = 4 << 20;
/// Beyond it, the matrix may take this much for each edge.
const BYTES_PER_EDGE: usize = 28;

/// The diagonal is set, so that a loop is refused like a repeat.
pub(super) struct Matrix {
    nodes: usize,
    words: Vec<u64>,
}

impl Matrix {
    pub(super) fn suits(nodes: usize, edges: usize) -> bool {
        nodes.saturating_mul(nodes) / 8 <= ALWAYS_BYTES.max(BYTES_PER_EDGE * edges)
    }

    pub(super) fn new(nodes: usize) -> Self {
        let mut matrix = Self { nodes, words: vec![0; (nodes * nodes).div_ceil(64)] };
        (0..nodes as u32).for_each(|v| matrix.insert((v, v)));
        matrix
    }

    #[inline(always)]
    fn bit(&self, (u, v): Edge) -> usize {
        u as usize * self.nodes + v as usize
    }

    #[inline(always)]
    fn flip_if(&mut self, edge: Edge, condition: bool) {
        let bit = self.bit(edge);
        self.words[bit / 64] ^= u64::from(condition) << (bit % 64);
    }
}

impl EdgeSet for Matrix {
    #[inline(always)]
    fn is_large(&self) -> bool {
        size_of_val(&self.words[..]) > CACHED_BYTES
    }

    #[inline(always)]
    fn contains(&self, edge: Edge) -> bool {
        let bit = self.bit(edge);
        self.words[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline(always)]
    fn insert(&mut self, edge: Edge) {
        self.flip_if(edge, true);
    }

    #[inline(always)]
    fn remove(&mut self, edge: Edge) {
        self.flip_if(edge, true);
    }

    /// Has no branch on the outcome, which the processor could not predict.
    #[inline(always)]
    fn switch(&mut self, old: [Edge; 2], new: [Edge; 2]) -> bool {
        let free = !(self.contains(new[0]) | self.contains(new[1]));
        for edge in [old[0], old[1], new[0], new[1]] {
            self.flip_if(edge, free);
        }
        free
    }

    #[inline(always)]
    fn prefetch(&self, edge: Edge) {
        prefetch(&self.words[self.bit(edge) / 64]);
    }
}
