//! Edges, their kinds, and what is done to lists of them.

mod drawn;
mod neighbours;

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;
pub use drawn::EdgeValues;
pub(crate) use drawn::{Drawn, ValuedGraph};
pub(crate) use neighbours::Neighbours;

/// An edge from the first node to the second. Nodes are numbered from 0.
///
/// An undirected edge may be written either way round; a two-way pair is two edges; a bipartite
/// edge is `(row, rows + column)`.
pub type Edge = (u32, u32);

/// An edge, and how many copies of it a graph has.
pub(crate) type Cell = (Edge, u32);

/// What a space keeps fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// Each node's degree.
    Undirected,
    /// Each node's out- and in-degree; two nodes may be joined both ways.
    Directed,
    /// Each node's one-way out, one-way in and two-way degree.
    Mutual,
    /// The row and column sums of a 0/1 matrix.
    Bipartite,
}

impl Kind {
    /// Every kind.
    pub const ALL: &'static [Kind] = &[Self::Undirected, Self::Directed, Self::Mutual, Self::Bipartite];

    /// The edge as a graph of this kind stores it: if undirected, the smaller node first.
    #[inline(always)]
    pub(crate) fn normalise(self, (u, v): Edge) -> Edge {
        if self == Self::Undirected { (u.min(v), u.max(v)) } else { (u, v) }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|kind| kind.to_string().eq_ignore_ascii_case(text.trim()));
        found.copied().ok_or_else(|| {
            Error::Setting(format!(
                "`{text}` is not a kind; expected undirected, directed, mutual or bipartite"
            ))
        })
    }
}

/// Brings a list of edges into the one order in which graphs are compared and printed.
pub(crate) fn sort_edges(kind: Kind, edges: &mut [Edge]) {
    for edge in edges.iter_mut() {
        *edge = kind.normalise(*edge);
    }
    if edges.is_sorted_by_key(|&edge| pack(edge)) {
        return;
    }
    let nodes = edges.iter().map(|&(u, v)| u.max(v) as usize + 1).max().unwrap_or(0);
    // Counting pays unless the edges are few, or far fewer than the nodes.
    if edges.len() < 100 || nodes > 4 * edges.len() {
        return edges.sort_unstable_by_key(|&edge| pack(edge));
    }
    let mut by_target = vec![(0, 0); edges.len()];
    counting_sort(edges, &mut by_target, nodes, |edge| edge.1);
    counting_sort(&by_target, edges, nodes, |edge| edge.0);
}

/// Edges with the same `end` keep their order.
fn counting_sort(edges: &[Edge], sorted: &mut [Edge], nodes: usize, end: impl Fn(&Edge) -> u32) {
    let mut next = offsets(occurrences(nodes, edges.iter().map(&end)));
    for edge in edges {
        let place = &mut next[end(edge) as usize];
        sorted[*place as usize] = *edge;
        *place += 1;
    }
}

/// The cells of a sorted graph, in a time that grows only as the logarithm of their counts.
pub(crate) fn cells_of(mut edges: &[Edge]) -> impl Iterator<Item = Cell> {
    std::iter::from_fn(move || {
        let (edge, mut beyond) = (*edges.first()?, 1);
        while edges.get(beyond) == Some(&edge) {
            beyond *= 2;
        }
        let copies = edges[..beyond.min(edges.len())].partition_point(|&other| other == edge);
        edges = &edges[copies..];
        Some((edge, copies as u32))
    })
}

pub(crate) fn edges_of_cells(cells: &[Cell]) -> Vec<Edge> {
    let mut edges = Vec::with_capacity(cells.iter().map(|cell| cell.1 as usize).sum());
    cells.iter().for_each(|&(edge, copies)| edges.extend(std::iter::repeat_n(edge, copies as usize)));
    edges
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
    Drawn::Edges(edges).fingerprint(kind, salt)
}

/// Whether the edges, taken as undirected, join all `nodes` nodes.
pub(crate) fn is_connected(nodes: usize, edges: &[Edge]) -> bool {
    components(nodes, edges.iter().copied()) <= 1
}

/// The number of connected components, with the edges taken as undirected.
pub(crate) fn components(nodes: usize, edges: impl Iterator<Item = Edge>) -> usize {
    let mut parts = Partition::new(nodes);
    nodes - edges.filter(|&(u, v)| parts.join(u, v)).count()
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

/// How often each of the nodes comes in `members`.
pub(crate) fn occurrences(nodes: usize, members: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut counts = vec![0; nodes];
    members.for_each(|v| counts[v as usize] += 1);
    counts
}

/// Whether each of the nodes comes in `members`.
pub(crate) fn marked(nodes: usize, members: impl Iterator<Item = u32>) -> Vec<bool> {
    let mut marks = vec![false; nodes];
    members.for_each(|v| marks[v as usize] = true);
    marks
}

/// How often each node is the first end of an edge, and how often the second.
pub(crate) fn out_and_in_degrees(nodes: usize, edges: &[Edge]) -> [Vec<u32>; 2] {
    [occurrences(nodes, edges.iter().map(|edge| edge.0)), occurrences(nodes, edges.iter().map(|edge| edge.1))]
}

/// The edges at each node, whichever way they run.
pub(crate) fn total_degrees(nodes: usize, edges: &[Edge]) -> Vec<u32> {
    occurrences(nodes, edges.iter().flat_map(|&(u, v)| [u, v]))
}

/// The different values, in order.
pub(crate) fn distinct<T: Ord>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values.dedup();
    values
}

/// The distance of a node that no search has found.
pub(crate) const UNSEEN: usize = usize::MAX;

/// Breadth-first search among the nodes that are [`UNSEEN`]. Notes their distances, and gives them nearest first.
pub(crate) fn breadth_first<I>(start: usize, distances: &mut [usize], next: impl Fn(usize) -> I) -> Vec<usize>
where
    I: Iterator<Item = usize>,
{
    let (mut found, mut done) = (vec![start], 0);
    distances[start] = 0;
    while let Some(&from) = found.get(done) {
        for to in next(from) {
            if distances[to] == UNSEEN {
                distances[to] = distances[from] + 1;
                found.push(to);
            }
        }
        done += 1;
    }
    found
}

/// A list for each node, laid end to end. Each has a fixed room, so graph after graph needs no allocation.
#[derive(Clone)]
pub(crate) struct AdjacencyLists {
    places: Vec<Range<u32>>,
    pub entries: Vec<u32>,
}

impl AdjacencyLists {
    /// Empty lists, with room for these numbers of entries.
    pub(crate) fn with_room(lengths: impl IntoIterator<Item = u32>) -> Self {
        let starts = offsets(lengths);
        let places = starts.windows(2).map(|room| room[0]..room[0]).collect();
        Self { places, entries: vec![0; starts[starts.len() - 1] as usize] }
    }

    /// The targets of each source and the sources of each target, in the order of the arcs.
    pub(crate) fn both_ways(nodes: usize, arcs: &[Edge]) -> [Self; 2] {
        let [mut targets, mut sources] = out_and_in_degrees(nodes, arcs).map(Self::with_room);
        targets.fill(arcs.iter().copied());
        sources.fill(arcs.iter().map(|&(u, v)| (v, u)));
        [targets, sources]
    }

    /// Replaces all entries by these, each of which is given after its node.
    #[inline]
    pub(crate) fn fill(&mut self, entries: impl Iterator<Item = (u32, u32)>) {
        self.places.iter_mut().for_each(|places| places.end = places.start);
        entries.for_each(|(v, entry)| {
            let end = &mut self.places[v as usize].end;
            self.entries[*end as usize] = entry;
            *end += 1;
        });
    }

    /// Where the list of a node lies in `entries`.
    #[inline]
    pub(crate) fn places(&self, v: u32) -> Range<usize> {
        self.places[v as usize].start as usize..self.places[v as usize].end as usize
    }

    #[inline]
    pub(crate) fn of(&self, v: u32) -> &[u32] {
        &self.entries[self.places(v)]
    }
}

/// Visits the *links* of a sorted graph: first the one-way edges, whose sources never move; then each
/// undirected edge or two-way pair once. Returns the number of the former.
pub(crate) fn for_each_link(kind: Kind, nodes: usize, edges: &[Edge], mut visit: impl FnMut(Edge)) -> u32 {
    if kind != Kind::Mutual {
        edges.iter().copied().for_each(visit);
        return if kind == Kind::Undirected { 0 } else { edges.len() as u32 };
    }
    let (has, mut pairs) = (edge_finder(nodes, edges), Vec::new());
    for &(u, v) in edges {
        if has((v, u)) { pairs.extend((u < v).then_some((u, v))) } else { visit((u, v)) }
    }
    pairs.iter().copied().for_each(visit);
    (edges.len() - 2 * pairs.len()) as u32
}

/// Says whether an edge is among these sorted ones, by a search of its source's alone.
pub(crate) fn edge_finder(nodes: usize, edges: &[Edge]) -> impl Fn(Edge) -> bool {
    let first = offsets(occurrences(nodes, edges.iter().map(|edge| edge.0)));
    move |(u, v)| {
        edges[first[u as usize] as usize..first[u as usize + 1] as usize].binary_search(&(u, v)).is_ok()
    }
}

/// The edges of a graph with these links.
pub(crate) fn write_edges(
    kind: Kind,
    one_way: u32,
    links: impl Iterator<Item = Edge>,
    edges: &mut Vec<Edge>,
) {
    edges.clear();
    edges.extend(links);
    if kind == Kind::Mutual {
        let links = edges.len();
        edges.extend_from_within(one_way as usize..);
        edges[links..].iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
    }
}
