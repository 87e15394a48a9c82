//! Edges, their kinds, and what is done to lists of them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::random::mix;

/// An edge from the first node to the second. Nodes are numbered from 0.
///
/// An undirected edge may be written either way round; a two-way pair is two edges; a bipartite
/// edge is `(row, rows + column)`.
pub type Edge = (u32, u32);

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
        if self == Self::Undirected && v < u { (v, u) } else { (u, v) }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Undirected => "undirected",
            Self::Directed => "directed",
            Self::Mutual => "mutual",
            Self::Bipartite => "bipartite",
        })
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
