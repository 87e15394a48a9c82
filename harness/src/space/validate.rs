//! Whether a list of edges is a graph of a space, and why not.

use rustc_hash::FxHashSet;

use crate::graph::{is_connected, offsets};
use crate::{Degrees, Edge, Kind, Space};

/// Checks graph after graph in O(n + E) each, without allocating.
pub(crate) struct Validator<'a> {
    space: &'a Space,
    /// Node v's edges out lie in `ends` from `starts[2v]`, its edges in from `starts[2v + 1]`.
    /// Undirected edges all count as out.
    starts: Vec<u32>,
    next: Vec<u32>,
    ends: Vec<u32>,
    /// The last node found to point at each node, plus 1.
    seen_from: Vec<u32>,
    /// The last graph, in a family that has rules of its own.
    sorted: Vec<Edge>,
}

impl<'a> Validator<'a> {
    pub(crate) fn new(space: &'a Space) -> Self {
        let (nodes, edges) = if space.rules().is_some() { (0, 0) } else { (space.nodes(), space.edges()) };
        let two_way = u32::from(space.kind() == Kind::Mutual);
        let stubs = (0..nodes).map(|v| space.degrees().stubs_of(v));
        let starts = offsets(stubs.flat_map(|s| [s.out + s.both, s.into + s.both * two_way]));
        let (ends, seen_from) = (vec![0; 2 * edges], vec![0; nodes]);
        Self { space, next: starts.clone(), starts, ends, seen_from, sorted: Vec::new() }
    }

    pub(crate) fn check(&mut self, edges: &[Edge]) -> Result<(), String> {
        if let Some(rules) = self.space.rules() {
            rules.explain(edges, &mut self.sorted)?;
        } else if !(self.fill(edges) && self.is_simple()) {
            return self.space.degrees().explain(edges);
        }
        if self.space.connected_only() && !is_connected(self.space.nodes(), edges) {
            return Err("it is not connected, and the space holds only connected graphs".into());
        }
        Ok(())
    }

    /// Checks a weighted draw, and says whether it holds a graph: one of weight 0 does not.
    pub(crate) fn check_draw(&mut self, edges: &[Edge], log_weight: f64) -> Result<bool, String> {
        if log_weight == f64::NEG_INFINITY {
            return Ok(false);
        }
        if !log_weight.is_finite() {
            return Err("its weight is negative, infinite or not a number".into());
        }
        self.check(edges).map(|()| true)
    }

    /// Sorts the edges by node. No node overflows only if every degree is right.
    fn fill(&mut self, edges: &[Edge]) -> bool {
        let nodes = self.space.nodes() as u32;
        let inward = usize::from(self.space.kind() != Kind::Undirected);
        self.next.copy_from_slice(&self.starts);
        let mut place = |run: usize, end: u32| {
            let at = self.next[run];
            let fits = at < self.starts[run + 1];
            if fits {
                self.ends[at as usize] = end;
                self.next[run] = at + 1;
            }
            fits
        };
        edges.len() == self.space.edges()
            && edges.iter().all(|&(u, v)| {
                u != v
                    && u < nodes
                    && v < nodes
                    && place(2 * u as usize, v)
                    && place(2 * v as usize + inward, u)
            })
    }

    /// No edge is repeated, and each node has its number of two-way pairs.
    fn is_simple(&mut self) -> bool {
        self.seen_from.fill(0);
        let run = |run: usize| &self.ends[self.starts[run] as usize..self.starts[run + 1] as usize];
        (0..self.space.nodes()).all(|u| {
            let mark = u as u32 + 1;
            let distinct =
                run(2 * u).iter().all(|&v| std::mem::replace(&mut self.seen_from[v as usize], mark) != mark);
            let Degrees::Mutual { mutual, .. } = self.space.degrees() else { return distinct };
            let two_way = run(2 * u + 1).iter().filter(|&&v| self.seen_from[v as usize] == mark).count();
            distinct && two_way == mutual[u] as usize
        })
    }
}

/// What `explain` says of a graph, with a hint if it would pass with every node number one lower.
pub(crate) fn with_numbering_hint(
    edges: &[Edge],
    mut explain: impl FnMut(&[Edge]) -> Result<(), String>,
) -> Result<(), String> {
    explain(edges).map_err(|reason| {
        let lowered: Option<Vec<Edge>> =
            edges.iter().map(|&(u, v)| Some((u.checked_sub(1)?, v.checked_sub(1)?))).collect();
        if lowered.is_some_and(|lowered| explain(&lowered).is_ok()) {
            format!("{reason}; the nodes seem to be numbered from 1, and must be numbered from 0")
        } else {
            reason
        }
    })
}

impl Degrees {
    /// The first reason why `edges` is not a simple graph with these degrees.
    pub(super) fn explain(&self, edges: &[Edge]) -> Result<(), String> {
        with_numbering_hint(edges, |edges| self.explain_as_numbered(edges))
    }

    fn explain_as_numbered(&self, edges: &[Edge]) -> Result<(), String> {
        let (kind, nodes, rows) = (self.kind(), self.nodes(), self.rows());
        let mut seen = FxHashSet::with_capacity_and_hasher(edges.len(), Default::default());
        for &(u, v) in edges {
            let fault = if u.max(v) as usize >= nodes {
                format!("names node {}, but the last node is {}", u.max(v), nodes as i64 - 1)
            } else if kind == Kind::Bipartite && !(u as usize..v as usize).contains(&rows.wrapping_sub(1)) {
                format!("does not run from a row to a column; write [row, {rows} + column]")
            } else if u == v {
                "is a loop".into()
            } else if !seen.insert(kind.normalise((u, v))) {
                "is repeated".into()
            } else {
                continue;
            };
            return Err(format!("the edge [{u},{v}] {fault}"));
        }
        drop(seen);
        if edges.len() as u64 != self.edges() {
            return Err(format!("it has {} edges instead of {}", edges.len(), self.edges()));
        }
        self.explain_degrees(edges)
    }

    /// The first node that has another degree in a graph on these nodes.
    pub(crate) fn explain_degrees(&self, edges: &[Edge]) -> Result<(), String> {
        let (kind, nodes) = (self.kind(), self.nodes());
        let found = Self::of_graph(kind, nodes, self.rows(), edges);
        let names = match kind {
            Kind::Mutual => ["two-way degree", "one-way out-degree", "one-way in-degree"],
            Kind::Directed => ["", "out-degree", "in-degree"],
            Kind::Undirected | Kind::Bipartite => ["degree"; 3],
        };
        for v in 0..nodes {
            let [has, needs] =
                [&found, self].map(|degrees| degrees.stubs_of(v)).map(|s| [s.both, s.out, s.into]);
            if let Some(i) = (0..3).find(|&i| has[i] != needs[i]) {
                return Err(format!("node {v} has {} {} instead of {}", names[i], has[i], needs[i]));
            }
        }
        Ok(())
    }
}
