//! Connected undirected graphs with given degrees, where few swaps cut the graph apart.
//!
//! It makes a window of plain swaps, and undoes them all if the graph is then in parts (Gkantsidis, Mihail
//! and Zegura, 2003). A swap that would leave a star on its own is refused at once, so windows can be long.
//! Their length depends on the degrees alone; one that adapted to the run would bias the law.

use rustc_hash::FxHashSet;

use crate::graph::total_degrees;
use crate::random::PairedChoices;
use crate::{Edge, Kind, Space};

/// With a shorter window, or more edges to look at for each of its swaps, a spanning tree is faster.
const SHORTEST: f64 = 16.0;
const EDGES_PER_SWAP: f64 = 64.0;
/// A graph with fewer cells for each edge gets a matrix of bits.
const CELLS_PER_EDGE: usize = 2_048;

#[derive(Clone)]
pub(super) struct Windows {
    longest: u64,
    hub: usize,
    /// The node of each end. Edge e has the ends 2e and 2e + 1.
    nodes: Vec<u32>,
    /// For each node, 1 unless it is a leaf, and how many of its neighbours are no leaves.
    inner: Vec<[i32; 2]>,
    /// Just one of the two is used.
    bits: Vec<u64>,
    hashed: FxHashSet<Edge>,
}

/// The swaps in which a random graph with these degrees loses a part about once in two times, if that many
/// pay.
fn window(degrees: &[u32], edges: f64) -> Option<u64> {
    let mut sorted = degrees.to_vec();
    sorted.sort_unstable();
    let share = |equal: &[u32]| (equal[0] as i32, f64::from(equal[0]) * equal.len() as f64 / (2.0 * edges));
    let shares: Vec<(i32, f64)> = sorted.chunk_by(|a, b| a == b).map(share).filter(|it| it.0 > 0).collect();
    // The chance that an end leads to a node whose other ends each do something with this chance.
    let beyond =
        |chance: f64| shares.iter().map(|&(degree, share)| share * chance.powi(degree - 1)).sum::<f64>();
    let (leaf, tree) = (beyond(0.0), (0..100).fold(0.0, |chance, _| beyond(chance)));
    let in_other_tree = tree * tree - leaf * leaf - 2.0 * leaf * (beyond(leaf) - leaf);
    // Where long paths are common, so are parts with a cycle, which this leaves out.
    let has_long_paths = beyond(tree + 1e-6) - beyond(tree) > 0.5e-6;
    let window = (0.25 / in_other_tree.max(1e-12)).min(edges / 2.0);
    (!has_long_paths && window >= SHORTEST.max(edges / EDGES_PER_SWAP)).then_some(window as u64)
}

impl Windows {
    /// `None` if they do not suit the space, whose graphs must keep nothing but their degrees.
    pub(super) fn new(space: &Space, edges: &[Edge]) -> Option<Self> {
        space.simple_degrees().filter(|_| space.connected_only() && space.kind() == Kind::Undirected)?;
        let (degrees, cells) = (total_degrees(space.nodes(), edges), space.nodes().pow(2));
        let mut made = Self {
            longest: window(&degrees, edges.len() as f64)?,
            hub: (0..degrees.len()).max_by_key(|&node| degrees[node])?,
            nodes: edges.iter().flat_map(|&(u, v)| [u, v]).collect(),
            inner: degrees.iter().map(|&degree| [i32::from(degree > 1), 0]).collect(),
            bits: vec![0; if cells <= CELLS_PER_EDGE * edges.len() { cells.div_ceil(64) } else { 0 }],
            hashed: FxHashSet::default(),
        };
        for &(u, v) in edges {
            made.toggle(u, v);
            made.inner[u as usize][1] += made.inner[v as usize][0];
            made.inner[v as usize][1] += made.inner[u as usize][0];
        }
        Some(made)
    }

    #[inline(always)]
    fn cell(&self, u: u32, v: u32) -> usize {
        u.min(v) as usize * self.inner.len() + u.max(v) as usize
    }

    #[inline(always)]
    fn has(&self, u: u32, v: u32) -> bool {
        let cell = self.cell(u, v);
        self.bits
            .get(cell / 64)
            .map_or_else(|| self.hashed.contains(&(u.min(v), u.max(v))), |word| word >> (cell % 64) & 1 == 1)
    }

    #[inline(always)]
    fn toggle(&mut self, u: u32, v: u32) {
        let (cell, edge) = (self.cell(u, v), (u.min(v), u.max(v)));
        match self.bits.get_mut(cell / 64) {
            Some(word) => *word ^= 1 << (cell % 64),
            None => _ = self.hashed.remove(&edge) || self.hashed.insert(edge),
        }
    }

    /// Exchanges the nodes of two ends, if that is allowed. Doing so again undoes it.
    #[inline(always)]
    fn try_swap(&mut self, (s, t): (u32, u32)) -> bool {
        let nodes @ [a, b, c, d] = [s ^ 1, s, t ^ 1, t].map(|end| self.nodes[end as usize]);
        let [of_a, of_b, of_c, of_d] = nodes.map(|node| self.inner[node as usize]);
        let (to_a, to_d) = (of_d[0] - of_b[0], of_a[0] - of_c[0]);
        let inner = [of_a[1] + to_a, of_b[1] - to_d, of_c[1] - to_a, of_d[1] + to_d];
        if (a == d) | (c == b) | inner.contains(&0) | self.has(a, d) | self.has(c, b) {
            return false;
        }
        nodes.into_iter().zip(inner).for_each(|(node, count)| self.inner[node as usize][1] = count);
        [(a, b), (c, d), (a, d), (c, b)].into_iter().for_each(|(u, v)| self.toggle(u, v));
        self.nodes.swap(s as usize, t as usize);
        true
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> {
        self.nodes.as_chunks().0.iter().map(|&[u, v]| (u, v))
    }

    /// It spreads from one node along the edges that are left, pass by pass. Paths are short here, so the
    /// passes are few, and they have no branch to mispredict.
    fn is_connected(&self) -> bool {
        let (mut is_reached, mut left) = (vec![false; self.inner.len()], Vec::from_iter(self.edges()));
        is_reached[self.hub] = true;
        loop {
            let mut kept = 0;
            for at in 0..left.len() {
                let edge @ (u, v) = left[at];
                let either = is_reached[u as usize] | is_reached[v as usize];
                (is_reached[u as usize], is_reached[v as usize], left[kept]) = (either, either, edge);
                kept += usize::from(!either);
            }
            if kept == 0 || kept == left.len() {
                return kept == 0;
            }
            left.truncate(kept);
        }
    }

    /// All windows of a run are equally long, which keeps the run reversible.
    pub(super) fn run(&mut self, steps: u64, choices: &mut (impl PairedChoices + ?Sized)) {
        let (windows, ends, mut made) = (steps.div_ceil(self.longest), self.nodes.len() as u32, Vec::new());
        for _ in 0..windows {
            let swaps = (0..steps.div_ceil(windows)).map(|_| choices.two_below(ends, |_| ends));
            made.extend(swaps.filter(|&swap| self.try_swap(swap)));
            if !self.is_connected() {
                made.iter().rev().for_each(|&swap| _ = self.try_swap(swap));
            }
            made.clear();
        }
    }
}
