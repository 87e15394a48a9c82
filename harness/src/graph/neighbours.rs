//! The neighbours of each node of any graph, without direction, loops or repeats.

use super::{Edge, occurrences, offsets};

/// Counting short cycles follows this many paths of two edges, and one more for every four edges.
const PATHS: u64 = 200_000;

pub(crate) struct Neighbours {
    /// Where the list of each node begins, and where it ends.
    bounds: Vec<[u32; 2]>,
    entries: Vec<u32>,
}

impl Neighbours {
    /// Takes O(nodes + edges).
    pub(crate) fn new(nodes: usize, edges: &[Edge]) -> Self {
        let proper = || edges.iter().filter(|(u, v)| u != v);
        let starts = offsets(occurrences(nodes, proper().flat_map(|&(u, v)| [u, v])));
        let mut bounds: Vec<[u32; 2]> = starts[..nodes].iter().map(|&start| [start; 2]).collect();
        let mut entries = vec![0; starts[nodes] as usize];
        for &(u, v) in proper() {
            for (node, other) in [(u, v), (v, u)] {
                entries[bounds[node as usize][1] as usize] = other;
                bounds[node as usize][1] += 1;
            }
        }
        let mut last_seen_by = starts;
        last_seen_by.fill(u32::MAX);
        for (node, [start, end]) in (0..).zip(&mut bounds) {
            for at in *start..std::mem::replace(end, *start) {
                let other = entries[at as usize];
                entries[*end as usize] = other;
                *end += u32::from(std::mem::replace(&mut last_seen_by[other as usize], node) != node);
            }
        }
        Self { bounds, entries }
    }

    /// In no set order.
    #[inline]
    pub(crate) fn of(&self, node: u32) -> &[u32] {
        let [start, end] = self.bounds[node as usize];
        &self.entries[start as usize..end as usize]
    }

    /// At one node in so many, [`Self::short_cycles`] takes O(edges) in all.
    pub(crate) fn stride_for_short_cycles(&self) -> usize {
        let paths: u64 = self.bounds.iter().map(|[start, end]| u64::from(end - start).pow(2)).sum();
        paths.div_ceil(PATHS + self.entries.len() as u64 / 8).max(1) as usize
    }

    /// The triangles and the four-cycles through a node. `paths` has a 0 for each node, and is left so.
    pub(crate) fn short_cycles(&self, node: u32, paths: &mut [u32]) -> [u64; 2] {
        let ends = || self.of(node).iter().flat_map(|&middle| self.of(middle)).filter(|&&end| end != node);
        let mut four_cycles = 0;
        for &end in ends() {
            four_cycles += u64::from(paths[end as usize]);
            paths[end as usize] += 1;
        }
        let closed: u64 = self.of(node).iter().map(|&other| u64::from(paths[other as usize])).sum();
        ends().for_each(|&end| paths[end as usize] = 0);
        [closed / 2, four_cycles]
    }
}
