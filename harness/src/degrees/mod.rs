//! Degree sequences of the four kinds.

pub(crate) mod backtracking;
pub(crate) mod graphical;
mod mutual_repair;
pub(crate) mod spec;
mod start_graph;

pub(crate) use spec::shorten;

use std::f64::consts::LN_2;

use serde::Serialize;
use statrs::function::factorial::ln_factorial;

use crate::graph::{edge_finder, out_and_in_degrees, sort_edges, sorted_edges, total_degrees};
use crate::{Edge, Error, Kind};

/// The most nodes that a space may have.
pub(crate) const MAX_NODES: usize = 20_000_000;
/// The most edges that a space may have.
pub(crate) const MAX_EDGES: usize = 100_000_000;

/// A degree sequence, which may or may not have a graph. It parses from, and prints as, a spec.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Degrees {
    /// `undirected:DEGREE`
    Undirected {
        /// Each node's number of neighbours.
        degree: Vec<u32>,
    },
    /// `directed:OUT/IN`
    Directed {
        /// Each node's out-degree.
        out: Vec<u32>,
        /// Each node's in-degree.
        #[serde(rename = "in")]
        into: Vec<u32>,
    },
    /// `mutual:OUT/IN/MUTUAL`
    Mutual {
        /// Each node's one-way edges out.
        out: Vec<u32>,
        /// Each node's one-way edges in.
        #[serde(rename = "in")]
        into: Vec<u32>,
        /// Each node's two-way pairs.
        mutual: Vec<u32>,
    },
    /// `bipartite:ROWS/COLUMNS`; column `j` is node `rows.len() + j`.
    Bipartite {
        /// The sum of each row.
        rows: Vec<u32>,
        /// The sum of each column.
        columns: Vec<u32>,
    },
}

/// The stubs of one node, in one form for all kinds: an undirected degree is `both`, a row's sum
/// is `out` and a column's is `into`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Stubs {
    pub out: u32,
    pub into: u32,
    pub both: u32,
}

impl Stubs {
    pub(crate) fn total(self) -> u32 {
        self.out + self.into + self.both
    }

    /// The node of each stub, in order: of the two-sided stubs, of those out, and of those in.
    pub(crate) fn owners(nodes: &[Self]) -> [Vec<u32>; 3] {
        let sides: [fn(&Self) -> u32; 3] = [|s| s.both, |s| s.out, |s| s.into];
        sides.map(|side| {
            (0..).zip(nodes).flat_map(|(v, s)| std::iter::repeat_n(v, side(s) as usize)).collect()
        })
    }
}

impl Degrees {
    /// The degrees of a graph whose nodes are all below `nodes`. `rows` matters only to
    /// the bipartite kind.
    pub(crate) fn of_graph(kind: Kind, nodes: usize, rows: usize, edges: &[Edge]) -> Self {
        if kind == Kind::Undirected {
            return Self::Undirected { degree: total_degrees(nodes, edges) };
        }
        let [mut out, mut into] = out_and_in_degrees(nodes, edges);
        if kind == Kind::Bipartite {
            return Self::Bipartite { rows: out[..rows].to_vec(), columns: into[rows..].to_vec() };
        } else if kind == Kind::Directed {
            return Self::Directed { out, into };
        }
        let sorted = if edges.is_sorted() { edges } else { &sorted_edges(kind, edges) };
        let (has, mut mutual) = (edge_finder(nodes, sorted), vec![0; nodes]);
        for (u, v) in edges.iter().filter(|&&(u, v)| has((v, u))).map(|&(u, v)| (u as usize, v as usize)) {
            (out[u], into[v], mutual[u]) = (out[u] - 1, into[v] - 1, mutual[u] + 1);
        }
        Self::Mutual { out, into, mutual }
    }

    /// The inverse of [`Self::lists`].
    pub(crate) fn of_lists(kind: Kind, lists: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let mut lists = lists.into_iter();
        let mut list = || lists.next().unwrap_or_default();
        match kind {
            Kind::Undirected => Self::Undirected { degree: list() },
            Kind::Directed => Self::Directed { out: list(), into: list() },
            Kind::Mutual => Self::Mutual { out: list(), into: list(), mutual: list() },
            Kind::Bipartite => Self::Bipartite { rows: list(), columns: list() },
        }
    }

    /// The degrees of nodes with these stubs. If bipartite, a node with none is on neither side, and is left out.
    pub(crate) fn of_stubs(kind: Kind, stubs: &[Stubs]) -> Self {
        let sides: [fn(&Stubs) -> u32; 3] = [|s| s.out, |s| s.into, |s| s.both];
        let list =
            |side| stubs.iter().map(side).filter(|&degree| degree > 0 || kind != Kind::Bipartite).collect();
        Self::of_lists(kind, sides.into_iter().skip(if kind == Kind::Undirected { 2 } else { 0 }).map(list))
    }

    /// Undirected, directed, mutual or bipartite.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Undirected { .. } => Kind::Undirected,
            Self::Directed { .. } => Kind::Directed,
            Self::Mutual { .. } => Kind::Mutual,
            Self::Bipartite { .. } => Kind::Bipartite,
        }
    }

    /// The number of nodes; if bipartite, rows and columns together.
    pub fn nodes(&self) -> usize {
        match self {
            Self::Undirected { degree: list }
            | Self::Directed { out: list, .. }
            | Self::Mutual { out: list, .. } => list.len(),
            Self::Bipartite { rows, columns } => rows.len() + columns.len(),
        }
    }

    /// The number of edges that a graph with these degrees has; a two-way pair is two.
    pub fn edges(&self) -> u64 {
        match self {
            Self::Undirected { degree } => sum(degree) / 2,
            Self::Directed { out, .. } | Self::Bipartite { rows: out, .. } => sum(out),
            Self::Mutual { out, mutual, .. } => sum(out) + sum(mutual),
        }
    }

    /// The number of rows if bipartite, else 0.
    pub(crate) fn rows(&self) -> usize {
        if let Self::Bipartite { rows, .. } = self { rows.len() } else { 0 }
    }

    /// The lists in the order of the spec.
    pub(crate) fn lists(&self) -> Vec<&[u32]> {
        match self {
            Self::Undirected { degree } => vec![degree],
            Self::Directed { out, into } | Self::Bipartite { rows: out, columns: into } => vec![out, into],
            Self::Mutual { out, into, mutual } => vec![out, into, mutual],
        }
    }

    /// The stubs of one node.
    pub(crate) fn stubs_of(&self, v: usize) -> Stubs {
        let (out, into, both) = match self {
            Self::Undirected { degree } => (0, 0, degree[v]),
            Self::Directed { out, into } => (out[v], into[v], 0),
            Self::Mutual { out, into, mutual } => (out[v], into[v], mutual[v]),
            Self::Bipartite { rows, .. } if v < rows.len() => (rows[v], 0, 0),
            Self::Bipartite { rows, columns } => (0, columns[v - rows.len()], 0),
        };
        Stubs { out, into, both }
    }

    /// The stubs of every node.
    pub(crate) fn stubs(&self) -> Vec<Stubs> {
        (0..self.nodes()).map(|v| self.stubs_of(v)).collect()
    }

    /// ln(all pairings of the stubs / the pairings that give one simple graph).
    pub(crate) fn ln_pairings_over_simple(&self) -> f64 {
        let stubs = self.stubs();
        let arcs: u64 = stubs.iter().map(|s| u64::from(s.out)).sum();
        let pairs = stubs.iter().map(|s| u64::from(s.both)).sum::<u64>() / 2;
        let orders = stubs.iter().flat_map(|s| [s.out, s.into, s.both]).map(|d| ln_factorial(d.into()));
        let ln_all = ln_factorial(arcs) + ln_factorial(2 * pairs) - ln_factorial(pairs) - pairs as f64 * LN_2;
        ln_all - orders.sum::<f64>()
    }

    /// A simple graph with these degrees, sorted and always the same; or the reason why there is none.
    pub(crate) fn simple_graph(&self) -> Result<Vec<Edge>, Error> {
        self.check_shape()?;
        graphical::check(self).map_err(Error::NotGraphical)?;
        let mut edges = start_graph::start_graph(self)?;
        sort_edges(self.kind(), &mut edges);
        Ok(edges)
    }

    /// Checks the lengths of the lists, and the limits on nodes and edges.
    pub(crate) fn check_shape(&self) -> Result<(), Error> {
        let lists = self.lists();
        if self.kind() != Kind::Bipartite
            && let Some(other) = lists.iter().find(|list| list.len() != lists[0].len())
        {
            return Err(Error::Setting(format!(
                "each list of a {} space needs one entry a node, but one has {} and another {}",
                self.kind(),
                lists[0].len(),
                other.len()
            )));
        }
        if self.nodes() > MAX_NODES {
            return Err(too_many("nodes", MAX_NODES));
        }
        if self.edges() > MAX_EDGES as u64 {
            return Err(too_many("edges", MAX_EDGES));
        }
        Ok(())
    }
}

pub(crate) fn too_many(things: &str, limit: usize) -> Error {
    Error::limit(
        format!("a space may have at most {limit} {things}"),
        "use a smaller one, such as a part of the network",
    )
}

pub(super) fn sum(list: &[u32]) -> u64 {
    list.iter().map(|&degree| u64::from(degree)).sum()
}
