//! Counts the copies of some chosen edges in graph after graph.

use crate::graph::{occurrences, offsets};
use crate::samplers::Drawn;
use crate::{Edge, Kind, Space};

pub(crate) struct CellIndex {
    kind: Kind,
    /// Where the targets of each source begin.
    first: Vec<u32>,
    targets: Vec<u32>,
}

impl CellIndex {
    /// The `cells` are sorted and different.
    pub(crate) fn new(space: &Space, cells: impl Iterator<Item = Edge> + Clone) -> Self {
        let first = offsets(occurrences(space.nodes(), cells.clone().map(|cell| cell.0)));
        Self { kind: space.kind(), first, targets: cells.map(|cell| cell.1).collect() }
    }

    /// The copies that a graph has of each cell.
    pub(crate) fn counts(&self, graph: Drawn<'_>) -> Vec<u32> {
        let mut counts = vec![0; self.targets.len()];
        graph.for_each(|edge, copies| {
            let (u, v) = self.kind.normalise(edge);
            let [first, end] = [u, u + 1].map(|u| self.first[u as usize] as usize);
            if let Ok(place) = self.targets[first..end].binary_search(&v) {
                counts[first + place] += copies;
            }
        });
        counts
    }
}
