//! Whether the edges of a generated graph have a direction, where it does not say.
//!
//! All that is decided here depends on the unordered pairs alone, and so costs no alpha.

use crate::graph::{sort_edges, sorted_edges};
use crate::{Edge, Generated, Kind};

fn reversed(edges: &[Edge]) -> Vec<Edge> {
    sorted_edges(Kind::Directed, &edges.iter().map(|&(u, v)| (v, u)).collect::<Vec<_>>())
}

fn is_symmetric(edges: &[Edge]) -> bool {
    sorted_edges(Kind::Directed, edges) == reversed(edges)
}

fn has_two_way_pair(edges: &[Edge]) -> bool {
    let back = reversed(edges);
    edges.iter().any(|edge| edge.0 != edge.1 && back.binary_search(edge).is_ok())
}

/// How the graphs of a run are read.
#[derive(Clone, Copy)]
pub(super) struct Direction {
    /// For those that do not say.
    pub is_directed: bool,
    /// Whether that is a guess about bare lists of edges.
    pub is_guess: bool,
    is_ignored: bool,
}

impl Direction {
    pub(super) fn new<'a>(wanted: Option<bool>, first: impl Iterator<Item = &'a Generated> + Clone) -> Self {
        let matrices = first.clone().filter(|graph| graph.is_matrix).map(|graph| !is_symmetric(&graph.edges));
        let known = wanted
            .or_else(|| first.clone().filter_map(|graph| graph.directed).max())
            .or_else(|| matrices.max());
        let is_directed = known.unwrap_or_else(|| first.clone().any(|graph| has_two_way_pair(&graph.edges)));
        Self { is_directed, is_guess: known.is_none(), is_ignored: wanted == Some(false) }
    }

    /// Fills in the direction of a graph, and sorts its edges.
    pub(super) fn apply(self, graph: &mut Generated) {
        let mut is_directed = graph.directed.unwrap_or(self.is_directed);
        if std::mem::take(&mut graph.is_matrix) && !is_directed {
            is_directed = !is_symmetric(&graph.edges);
            graph.edges.retain(|(u, v)| is_directed || u <= v);
        }
        is_directed &= !self.is_ignored;
        graph.directed = Some(is_directed);
        sort_edges(if is_directed { Kind::Directed } else { Kind::Undirected }, &mut graph.edges);
    }
}

/// Gives the matrices among some graphs a direction, so that they can be written as lists of edges.
pub(crate) fn settle_matrices(graphs: &mut [Generated]) {
    let direction = Direction::new(None, graphs.iter());
    graphs.iter_mut().filter(|graph| graph.is_matrix).for_each(|graph| direction.apply(graph));
}
