//! Counts the copies of some chosen edges in graph after graph.
//!
//! Where values move with the edges, the cells are [traces](crate::space::ValueLaw::for_each_trace), which
//! tell their values apart.

use std::borrow::Cow;

use crate::graph::{Drawn, occurrences, offsets};
use crate::{Edge, Space};

pub(crate) struct CellIndex {
    space: Space,
    /// Where the targets of each source begin.
    first: Vec<u32>,
    targets: Vec<u32>,
}

/// The cell of each edge of the start, in order; and perhaps some more after them.
pub(crate) fn cells_of_start(space: &Space) -> Cow<'_, [Edge]> {
    let Some(law) = space.bound_values() else { return space.start().into() };
    let mut traces = Vec::new();
    law.for_each_trace(space.start_graph(), |trace| traces.push(trace));
    traces.into()
}

impl CellIndex {
    /// The `cells` are sorted and different.
    pub(crate) fn new(space: &Space, cells: impl Iterator<Item = Edge> + Clone) -> Self {
        let first = offsets(occurrences(space.nodes(), cells.clone().map(|cell| cell.0)));
        Self { space: space.clone(), first, targets: cells.map(|cell| cell.1).collect() }
    }

    /// The copies that a graph has of each cell.
    pub(crate) fn counts(&self, graph: Drawn<'_>) -> Vec<u32> {
        let (kind, mut counts) = (self.space.kind(), vec![0; self.targets.len()]);
        let mut add = |(u, v): Edge, copies| {
            let [first, end] = [u, u + 1].map(|u| self.first[u as usize] as usize);
            if let Ok(place) = self.targets[first..end].binary_search(&v) {
                counts[first + place] += copies;
            }
        };
        match self.space.bound_values() {
            Some(law) => law.for_each_trace(graph, |trace| add(trace, 1)),
            None => graph.for_each(|edge, copies| add(kind.normalise(edge), copies)),
        }
        counts
    }
}
