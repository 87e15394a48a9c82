//! Edges, and the graph that a chain's step changes.

use crate::random::mix;
use crate::{Kind, Space};

/// An edge from the first node to the second. Nodes are numbered from 0.
///
/// An undirected edge may be written either way round; a two-way pair is two edges; a bipartite
/// edge is `(row, rows + column)`.
pub type Edge = (u32, u32);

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

/// Brings a list of edges into the one order in which graphs are compared and printed.
pub(crate) fn sort_edges(kind: Kind, edges: &mut [Edge]) {
    for edge in edges.iter_mut() {
        *edge = kind.normalise(*edge);
    }
    edges.sort_unstable_by_key(|&edge| pack(edge));
}

/// A sorted copy of a list of edges.
pub fn sorted_edges(kind: Kind, edges: &[Edge]) -> Vec<Edge> {
    let mut edges = edges.to_vec();
    sort_edges(kind, &mut edges);
    edges
}

/// An edge as one word.
#[inline(always)]
pub(crate) fn pack((u, v): Edge) -> u64 {
    u64::from(u) << 32 | u64::from(v)
}

/// A hash of a graph that does not depend on the order of its edges.
pub(crate) fn fingerprint(kind: Kind, edges: &[Edge], salt: u64) -> u64 {
    edges.iter().fold(0, |sum, &edge| sum.wrapping_add(mix(pack(kind.normalise(edge)) ^ salt)))
}

/// Whether the edges, taken as undirected, join all `nodes` nodes.
pub(crate) fn is_connected(nodes: usize, edges: &[Edge]) -> bool {
    let mut parts = Partition::new(nodes);
    let joins = edges.iter().filter(|&&(u, v)| parts.join(u, v)).count();
    joins + 1 >= nodes
}

/// Disjoint sets, each named by its least member.
pub(crate) struct Partition(Vec<u32>);

impl Partition {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    pub(crate) fn least(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            let above = self.0[self.0[member as usize] as usize];
            self.0[member as usize] = above;
            member = above;
        }
        member
    }

    /// Joins two sets, and says whether they were apart.
    pub(crate) fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.least(a), self.least(b));
        self.0[a.max(b) as usize] = a.min(b);
        a != b
    }
}

/// Where each run starts when runs of these lengths lie end to end, and then the total.
pub(crate) fn offsets(lengths: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut total = 0;
    let ends = lengths.into_iter().map(|length| {
        total += length;
        total
    });
    std::iter::once(0).chain(ends).collect()
}
