//! Whether a list of edges is a graph of a space, and why not.

use rustc_hash::FxHashSet;

use crate::graph::is_connected;
use crate::number::grouped;
use crate::{Degrees, Edge, Kind, Space};

/// Checks graph after graph in O(n + E) each, without allocating.
pub(crate) struct Validator<'a> {
    space: &'a Space,
    /// Each edge is listed at one of its ends, as 2·(the other end) + 1 if it is turned round. Node v's
    /// list ends at `bounds[v]`, and begins where that of v − 1 ends.
    bounds: Vec<u32>,
    entries: Vec<u32>,
    /// First a count for each node, and then a mark: the last list that held it, and in which directions.
    marks: Vec<u32>,
    /// Each node's two-way pairs, in a `mutual` space.
    two_way: Vec<u32>,
    /// The last graph, in a family that has rules of its own.
    sorted: Vec<Edge>,
}

impl<'a> Validator<'a> {
    pub(crate) fn new(space: &'a Space) -> Self {
        let (nodes, edges) = if space.rules().is_some() { (0, 0) } else { (space.nodes(), space.edges()) };
        Self {
            space,
            bounds: vec![0; nodes],
            entries: vec![0; edges],
            marks: vec![0; nodes],
            two_way: vec![0; if space.kind() == Kind::Mutual { nodes } else { 0 }],
            sorted: Vec::new(),
        }
    }

    pub(crate) fn check(&mut self, edges: &[Edge]) -> Result<(), String> {
        if let Some(rules) = self.space.rules() {
            rules.explain(edges, &mut self.sorted)?;
        } else if !(self.has_degrees(edges) && self.is_simple(edges)) {
            return self.space.degrees().explain(edges);
        }
        if self.space.connected_only() && !is_connected(self.space.nodes(), edges) {
            return Err("it is not connected, and the space holds only connected graphs".into());
        }
        Ok(())
    }

    /// Checks a weighted draw, and says whether it holds a graph: one of weight 0 does not.
    /// A graph with far more edges than its law could give is refused too.
    pub(crate) fn check_draw(&mut self, edges: &[Edge], log_weight: f64) -> Result<bool, String> {
        if log_weight == f64::NEG_INFINITY {
            return Ok(false);
        }
        if !log_weight.is_finite() {
            return Err("its weight is negative, infinite or not a number".into());
        }
        self.check(edges)?;
        let (due, drawn) = (self.space.edges(), edges.len());
        match log_weight == 0.0 && drawn > self.space.most_edges() {
            true => Err(format!(
                "it has too many edges: at least {}, where about {} are due",
                grouped(drawn as u64),
                grouped(due as u64)
            )),
            false => Ok(true),
        }
    }

    /// Whether there is no loop and every degree is right. Leaves in `bounds` how often each node is a first end.
    fn has_degrees(&mut self, edges: &[Edge]) -> bool {
        let Self { space, bounds: first, marks: second, .. } = self;
        first.fill(0);
        second.fill(0);
        let mut count = |&(u, v): &Edge| match (first.get_mut(u as usize), second.get_mut(v as usize)) {
            (Some(first), Some(second)) if u != v => {
                (*first, *second) = (*first + 1, *second + 1);
                true
            }
            _ => false,
        };
        if edges.len() != space.edges() || !edges.iter().all(&mut count) {
            return false;
        }
        let are_sums = |sums: &[u32], a: &[u32], b: &[u32]| {
            sums.iter().zip(a.iter().zip(b)).all(|(&sum, (a, b))| sum == a + b)
        };
        match space.degrees() {
            Degrees::Undirected { degree } => are_sums(degree, first, second),
            Degrees::Directed { out, into } => first == out && second == into,
            Degrees::Mutual { out, into, mutual } => {
                are_sums(first, out, mutual) && are_sums(second, into, mutual)
            }
            // These use up all the edges, so no other node has one.
            Degrees::Bipartite { rows, columns } => first.starts_with(rows) && second.ends_with(columns),
        }
    }

    /// Whether no edge is repeated, and each node has its number of two-way pairs.
    fn is_simple(&mut self, edges: &[Edge]) -> bool {
        let Self { space, bounds, entries, marks, two_way, .. } = self;
        // Where the two orders of a pair must meet, it is listed at its lower end.
        let (is_folded, is_mutual) =
            (matches!(space.kind(), Kind::Undirected | Kind::Mutual), space.kind() == Kind::Mutual);
        let listed = |&(u, v): &Edge| match is_folded {
            true => (u.min(v) as usize, 2 * u.max(v) + u32::from(is_mutual & (v < u))),
            false => (u as usize, 2 * v),
        };
        if is_folded {
            bounds.fill(0);
            edges.iter().map(listed).for_each(|(u, _)| bounds[u] += 1);
        }
        let mut total = 0;
        bounds.iter_mut().for_each(|bound| (*bound, total) = (total, total + *bound));
        for (u, entry) in edges.iter().map(listed) {
            entries[bounds[u] as usize] = entry;
            bounds[u] += 1;
        }
        marks.fill(0);
        two_way.fill(0);
        let mut start = 0;
        for (u, &end) in bounds.iter().enumerate() {
            for entry in &entries[std::mem::replace(&mut start, end as usize)..end as usize] {
                let (v, list, direction) = (*entry as usize / 2, u as u32 + 1, 1 << (entry % 2));
                let mut mark = 4 * list + direction;
                if marks[v] / 4 == list {
                    if marks[v] & direction != 0 {
                        return false;
                    }
                    (two_way[u], two_way[v], mark) = (two_way[u] + 1, two_way[v] + 1, mark | 3);
                }
                marks[v] = mark;
            }
        }
        !matches!(space.degrees(), Degrees::Mutual { mutual, .. } if mutual != two_way)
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
