//! The edge set of a small or dense graph: one bit for each pair of a source and a target.

use std::ops::Range;

use crate::samplers::prefetch::{prefetch, scattered};
use crate::samplers::switching::step::{EdgeSet, Switch};
use crate::{Edge, Kind, Space};

/// Up to this size the matrix is used whatever the number of edges.
const ALWAYS_BYTES: usize = 64 << 10;
/// Beyond it, the matrix may take this much for each edge.
const BYTES_PER_EDGE: usize = 24;

/// Nodes are labelled in the order: only sources, both, only targets. The rows and the columns are then
/// each a range of labels. The diagonal is set, so that a loop is refused like a repeat.
pub(crate) struct BitMatrix {
    labels: Vec<u16>,
    nodes: Vec<u32>,
    rows: u32,
    columns: Range<u32>,
    words: Vec<u64>,
}

impl BitMatrix {
    pub(crate) fn if_small(space: &Space) -> Option<Self> {
        Self::within(space, ALWAYS_BYTES.max(BYTES_PER_EDGE * space.edges()))
    }

    pub(crate) fn within(space: &Space, bytes: usize) -> Option<Self> {
        // Where edges are entered without direction, any end can be either.
        let either = matches!(space.kind(), Kind::Undirected | Kind::Mutual);
        let mut sides = vec![(false, false); space.nodes()];
        for &(u, v) in space.start() {
            sides[u as usize] = (true, either || sides[u as usize].1);
            sides[v as usize] = (either || sides[v as usize].0, true);
        }
        let mut nodes = Vec::new();
        let [sources, rows, all] = [(true, false), (true, true), (false, true)].map(|wanted| {
            nodes.extend((0..).zip(&sides).filter(|node| *node.1 == wanted).map(|node| node.0));
            nodes.len() as u32
        });
        let cells = u64::from(rows) * u64::from(all - sources);
        if all > u32::from(u16::MAX) || cells / 8 > bytes as u64 {
            return None;
        }
        let mut labels = vec![0; space.nodes()];
        nodes.iter().zip(0..).for_each(|(&node, label): (&u32, u16)| labels[node as usize] = label);
        let words = scattered(0, (cells as usize + sources as usize).div_ceil(64));
        let mut matrix = Self { labels, nodes, rows, columns: sources..all, words };
        (sources..rows).for_each(|v| matrix.insert((v, v)));
        Some(matrix)
    }

    #[inline(always)]
    fn bit(&self, (u, v): Edge) -> usize {
        u as usize * (self.columns.end - self.columns.start) as usize + v as usize
    }

    #[inline(always)]
    fn is_set(&self, edge: Edge) -> bool {
        let bit = self.bit(edge);
        self.words[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline(always)]
    fn flip_if(&mut self, edge: Edge, condition: bool) {
        let bit = self.bit(edge);
        self.words[bit / 64] ^= u64::from(condition) << (bit % 64);
    }
}

impl EdgeSet for BitMatrix {
    type End = u16;
    type Place = ();

    fn label(&self, node: u32) -> u32 {
        self.labels[node as usize].into()
    }

    fn node(&self, label: u32) -> u32 {
        self.nodes[label as usize]
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    fn contains(&self, edge: Edge) -> bool {
        edge.0 < self.rows && self.columns.contains(&edge.1) && self.is_set(edge)
    }

    fn insert(&mut self, edge: Edge) {
        self.flip_if(edge, true);
    }

    fn remove(&mut self, edge: Edge, (): ()) {
        self.flip_if(edge, true);
    }

    /// Has no branch on the outcome, which the processor could not predict.
    #[inline(always)]
    fn switch(&mut self, _: [usize; 2], old: [Edge; 2], new: [Edge; 2], _: [(); 2]) -> Switch<()> {
        let free = !(self.is_set(new[0]) | self.is_set(new[1]));
        for edge in [old[0], old[1], new[0], new[1]] {
            self.flip_if(edge, free);
        }
        Switch::Made(free, [(); 2])
    }

    #[inline(always)]
    fn prefetch(&self, old: Edge, (): (), new: Edge) {
        prefetch(self.words.as_ptr().wrapping_add(self.bit(old) / 64));
        prefetch(self.words.as_ptr().wrapping_add(self.bit(new) / 64));
    }
}
