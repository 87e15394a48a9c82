//! The graph that a step of a chain changes.

use super::Space;
use crate::graph::sort_edges;
use crate::{Edge, Kind};

/// The state of a [`Chain`](crate::Chain): a set of edges.
///
/// The edges are always sorted, an undirected one with its smaller node first. A step therefore
/// sees nothing of the past but the graph itself, which is what makes the exact analysis exact.
/// A repeated edge is listed again.
#[derive(Clone)]
pub struct Graph {
    kind: Kind,
    space: Space,
    edges: Vec<Edge>,
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.nodes(), &self.edges) == (other.kind, other.nodes(), &other.edges)
    }
}

impl Eq for Graph {}

impl std::hash::Hash for Graph {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.kind, self.nodes(), &self.edges).hash(state);
    }
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut graph = f.debug_struct("Graph");
        graph.field("kind", &self.kind).field("nodes", &self.nodes()).field("edges", &self.edges).finish()
    }
}

impl Graph {
    /// The start graph of `space`.
    pub fn start(space: &Space) -> Self {
        Self { kind: space.kind(), space: space.clone(), edges: space.start().to_vec() }
    }

    /// The space that the graph is in, which says whether loops and repeats are allowed.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The kind of space that the graph is in.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.space.nodes()
    }

    /// The edges, sorted.
    #[inline]
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Whether there is an edge from `u` to `v` (between them, if undirected).
    #[inline]
    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        self.edges.binary_search(&self.kind.normalise((u, v))).is_ok()
    }

    /// How many times the edge from `u` to `v` is there.
    pub fn multiplicity(&self, u: u32, v: u32) -> usize {
        let edge = self.kind.normalise((u, v));
        self.edges.partition_point(|&other| other <= edge) - self.edges.partition_point(|&other| other < edge)
    }

    /// Removes one copy of each of the edges `old`, where present, and adds the edges `new`.
    ///
    /// Nothing is checked here: a loop or a repeated edge is found by the audit or the analysis.
    pub fn replace(&mut self, old: &[Edge], new: &[Edge]) {
        for &edge in old {
            if let Ok(at) = self.edges.binary_search(&self.kind.normalise(edge)) {
                self.edges.remove(at);
            }
        }
        for &edge in new {
            let edge = self.kind.normalise(edge);
            self.edges.insert(self.edges.partition_point(|&other| other < edge), edge);
        }
    }

    /// Replaces all edges.
    pub(crate) fn set_edges(&mut self, edges: &[Edge]) {
        self.edges.clear();
        self.edges.extend_from_slice(edges);
        sort_edges(self.kind, &mut self.edges);
    }
}
