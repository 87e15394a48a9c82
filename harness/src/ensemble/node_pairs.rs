//! The pairs of nodes that may be edges, and their numbering.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;

use rustc_hash::FxHashSet;
use statrs::function::factorial::ln_factorial;

use super::Options;
use crate::degrees::{MAX_EDGES, MAX_NODES, too_many};
use crate::graph::{pack, sort_edges};
use crate::{Choices, Edge, Error, Kind};

/// With so many pairs there are a million sets of them.
const MOST_FOR_SUBSETS: u64 = 20;

/// The nodes of an [`Ensemble`](super::Ensemble), and the edges that its graphs may have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pairs {
    pub(crate) kind: Kind,
    pub(crate) nodes: u32,
    /// The number of rows if bipartite, else 0.
    pub(crate) rows: u32,
    /// Its forbidden edges are sorted, and would otherwise be allowed.
    pub(crate) options: Options,
    /// For each forbidden edge in the order of their numbers, how many allowed ones come before it.
    gaps: Vec<u64>,
}

impl Pairs {
    /// `rows` matters only to the bipartite kind, where the nodes below it are the rows.
    ///
    /// Fails if there are too many nodes, the options do not suit the kind, or a forbidden pair is no pair of these nodes.
    pub fn new(kind: Kind, nodes: usize, rows: usize, mut options: Options) -> Result<Self, Error> {
        let refuse = |why: String| Err(Error::Setting(why));
        if nodes > MAX_NODES {
            return Err(too_many("nodes", MAX_NODES));
        }
        if kind == Kind::Bipartite && rows > nodes {
            return refuse(format!("{nodes} nodes cannot have {rows} rows among them"));
        }
        if kind == Kind::Bipartite && options.loops {
            return refuse("a bipartite graph has no loops, since each edge joins a row to a column".into());
        }
        if kind == Kind::Mutual && (options.loops || options.multi || options.stubs) {
            return refuse("a mutual space takes no option but `forbid`; use the directed kind".into());
        }
        let mut forbid = std::mem::take(&mut options.forbid);
        let mut pairs = Self { options, ..Self::all(kind, nodes, rows) };
        if let Some((edge, fault)) = forbid.iter().find_map(|&edge| Some((edge, pairs.misfit(edge)?))) {
            return refuse(format!("the forbidden pair {}-{} {fault}", edge.0, edge.1));
        }
        forbid.retain(|&edge| pairs.allows(edge));
        sort_edges(kind, &mut forbid);
        forbid.dedup();
        pairs.gaps = forbid.iter().map(|&edge| pairs.number(edge)).collect();
        pairs.gaps.sort_unstable();
        pairs.gaps.iter_mut().zip(0..).for_each(|(number, earlier)| *number -= earlier);
        pairs.options.forbid = forbid;
        Ok(pairs)
    }

    /// Those of simple graphs.
    pub(super) fn all(kind: Kind, nodes: usize, rows: usize) -> Self {
        let rows = if kind == Kind::Bipartite { rows as u32 } else { 0 };
        Self { kind, nodes: nodes as u32, rows, options: Options::default(), gaps: Vec::new() }
    }

    /// Every set of the pairs, if those are all the graphs and are not too many.
    pub(super) fn subsets(&self) -> Option<Box<dyn Iterator<Item = Vec<Edge>> + '_>> {
        let graph = |set: u64| {
            (0..self.len()).filter(|place| set >> place & 1 == 1).map(|place| self.nth(place)).collect()
        };
        (!self.options.multi && self.len() <= MOST_FOR_SUBSETS)
            .then(|| Box::new((0..1 << self.len()).map(graph)) as _)
    }

    pub(super) fn most_edges(&self) -> u64 {
        if self.options.multi { MAX_EDGES as u64 } else { self.len().min(MAX_EDGES as u64) }
    }

    /// Permutations that generate all exchanges of nodes that have the same `class`. A node with none stays, as
    /// does one of a forbidden pair, and rows stay rows. For each class, one transposition and one rotation do.
    pub(super) fn exchanges<K: Ord>(&self, class: impl Fn(usize) -> Option<K>) -> Vec<Vec<u32>> {
        let mut alike: BTreeMap<_, Vec<u32>> = BTreeMap::new();
        let apart: FxHashSet<u32> = self.options.forbid.iter().flat_map(|&(u, v)| [u, v]).collect();
        for v in (0..self.nodes).filter(|v| !apart.contains(v)) {
            class(v as usize)
                .into_iter()
                .for_each(|class| alike.entry((class, v < self.rows)).or_default().push(v));
        }
        let rotation = |nodes: &[u32]| {
            let mut relabel: Vec<u32> = (0..self.nodes).collect();
            nodes.iter().zip(nodes.iter().cycle().skip(1)).for_each(|(&v, &next)| relabel[v as usize] = next);
            relabel
        };
        let pairs = alike.values().filter(|nodes| nodes.len() > 2).map(|nodes| rotation(&nodes[..2]));
        pairs.chain(alike.values().filter(|nodes| nodes.len() > 1).map(|nodes| rotation(nodes))).collect()
    }

    /// Why an edge is no pair of these nodes.
    fn misfit(&self, (u, v): Edge) -> Option<String> {
        if u.max(v) >= self.nodes {
            Some(format!("names node {}, but the last node is {}", u.max(v), i64::from(self.nodes) - 1))
        } else if self.kind == Kind::Bipartite && !(u < self.rows && self.rows <= v) {
            Some(format!("does not run from a row to a column; write [row, {} + column]", self.rows))
        } else {
            None
        }
    }

    /// Whether a pair of these nodes may be an edge.
    #[inline]
    pub(crate) fn allows(&self, (u, v): Edge) -> bool {
        (u != v || self.options.loops)
            && self.options.forbid.binary_search(&self.kind.normalise((u, v))).is_err()
    }

    /// Whether any stub may be joined to any other: nothing is forbidden, and no loop is either.
    pub(crate) fn allows_all(&self) -> bool {
        self.options.forbid.is_empty() && (self.options.loops || self.kind == Kind::Bipartite)
    }

    /// Whether an arc is allowed, and its reverse too if it `is_two_way`.
    #[inline]
    pub(crate) fn allows_link(&self, (u, v): Edge, is_two_way: bool) -> bool {
        self.allows((u, v)) && (!is_two_way || self.kind == Kind::Undirected || self.allows((v, u)))
    }

    /// Whether the edges are already sorted, and would pass [`Pairs::check`]. That needs no copy of them.
    pub(crate) fn accepts_as_sorted(&self, edges: &[Edge]) -> bool {
        let (sources, rises) = (
            if self.kind == Kind::Bipartite { self.rows } else { self.nodes },
            u64::from(!self.options.multi),
        );
        let fits = |&edge @ (u, v): &Edge| {
            u < sources
                && (self.rows..self.nodes).contains(&v)
                && self.kind.normalise(edge) == edge
                && self.allows(edge)
        };
        edges.is_sorted_by(|&a, &b| pack(b) >= pack(a).saturating_add(rises)) && edges.iter().all(fits)
    }

    /// Checks that every edge is allowed, and not repeated unless it may be. Leaves them in `sorted`.
    pub(crate) fn check(&self, edges: &[Edge], sorted: &mut Vec<Edge>) -> Result<(), String> {
        let blame = |(u, v): Edge, fault: &str| Err(format!("the edge [{u},{v}] {fault}"));
        for &(u, v) in edges {
            if let Some(fault) = self.misfit((u, v)) {
                return blame((u, v), &fault);
            } else if !self.allows((u, v)) {
                return blame(
                    (u, v),
                    if u == v && !self.options.loops { "is a loop" } else { "is forbidden" },
                );
            }
        }
        sorted.clear();
        sorted.extend_from_slice(edges);
        sort_edges(self.kind, sorted);
        match sorted.windows(2).find(|two| two[0] == two[1]) {
            Some(two) if !self.options.multi => {
                let as_written = edges.iter().rfind(|&&edge| self.kind.normalise(edge) == two[0]);
                blame(*as_written.unwrap_or(&two[0]), "is repeated")
            }
            _ => Ok(()),
        }
    }

    /// The number of allowed pairs.
    pub(crate) fn len(&self) -> u64 {
        let (nodes, rows) = (u64::from(self.nodes), u64::from(self.rows));
        let all = match self.kind {
            Kind::Bipartite => rows * (nodes - rows),
            Kind::Undirected => triangle(nodes + u64::from(self.options.loops)),
            Kind::Directed | Kind::Mutual => nodes * self.targets(),
        };
        all - self.gaps.len() as u64
    }

    /// The number of allowed loops.
    pub(super) fn loops(&self) -> u64 {
        let forbidden = self.options.forbid.iter().filter(|(u, v)| u == v).count() as u64;
        if self.options.loops { u64::from(self.nodes) - forbidden } else { 0 }
    }

    /// How many nodes an arc from one node can lead to.
    fn targets(&self) -> u64 {
        let own = u32::from(self.kind != Kind::Bipartite && !self.options.loops);
        (self.nodes - self.rows).saturating_sub(own).into()
    }

    /// The place of a sorted edge among all pairs, the forbidden ones included.
    fn number(&self, (u, v): Edge) -> u64 {
        let passed = u32::from(self.kind != Kind::Bipartite && !self.options.loops && v > u);
        match self.kind {
            Kind::Undirected => triangle(u64::from(v) + u64::from(self.options.loops)) + u64::from(u),
            _ => u64::from(u) * self.targets() + u64::from(v - self.rows - passed),
        }
    }

    /// The allowed pair at a place below [`Pairs::len`].
    #[inline]
    pub(crate) fn nth(&self, place: u64) -> Edge {
        let number = place + self.gaps.partition_point(|&before| before <= place) as u64;
        if self.kind == Kind::Undirected {
            // Below 2^52 a square root that is rounded to a float has the right whole part, and there are fewer pairs.
            const _: () = assert!(4 * (MAX_NODES as u64 + 1).pow(2) < 1 << 52);
            let side = (((8 * number + 1) as i64 as f64).sqrt() as i64 as u64).div_ceil(2);
            return ((number - triangle(side)) as u32, side as u32 - u32::from(self.options.loops));
        }
        let (u, v) = ((number / self.targets()) as u32, (number % self.targets()) as u32);
        (u, self.rows + v + u32::from(self.kind != Kind::Bipartite && !self.options.loops && v >= u))
    }

    /// A uniform one of the allowed pairs.
    pub(crate) fn pick(&self, choices: &mut dyn Choices) -> Edge {
        self.nth(choices.below(self.len() as usize) as u64)
    }

    /// Whether graphs with the same degrees can differ in their number of stub pairings.
    pub(crate) fn pairings_vary(&self) -> bool {
        self.options.multi || (self.options.loops && self.kind == Kind::Undirected)
    }

    /// Whether the law is that of the pairings, and so not uniform.
    pub(super) fn weighs_pairings(&self) -> bool {
        self.options.stubs && self.pairings_vary()
    }

    /// The log weight that the options give to a sorted graph.
    pub(super) fn log_weight(&self, edges: &[Edge]) -> f64 {
        if self.weighs_pairings() { self.ln_pairings(edges) } else { 0.0 }
    }

    /// The logarithm of the number of stub pairings of a sorted graph, over that of a simple one.
    /// Neither the order of an edge's copies nor that of an undirected loop's ends makes a new pairing.
    pub(crate) fn ln_pairings(&self, edges: &[Edge]) -> f64 {
        let orders: f64 = edges.chunk_by(|a, b| a == b).map(|copies| ln_factorial(copies.len() as u64)).sum();
        let loops = edges.iter().filter(|(u, v)| u == v && self.kind == Kind::Undirected).count();
        -orders - LN_2 * loops as f64
    }

    /// By what factor the last of so many copies of a link lowers the number of a graph's pairings.
    #[inline]
    pub(crate) fn orders(&self, (u, v): Edge, copies: u32) -> f64 {
        f64::from(copies) * if u == v && self.kind == Kind::Undirected { 2.0 } else { 1.0 }
    }

    /// The nodes, as a spec writes them.
    pub(super) fn sides(&self) -> String {
        match self.kind {
            Kind::Bipartite => format!("{}/{}", self.rows, self.nodes - self.rows),
            _ => self.nodes.to_string(),
        }
    }

    /// The option that says the kind, where the start of a spec does not.
    pub(super) fn direction(&self) -> &'static str {
        if self.kind == Kind::Directed { "+directed" } else { "" }
    }
}

/// The number of pairs among `n` things.
pub(super) fn triangle(n: u64) -> u64 {
    n * n.saturating_sub(1) / 2
}
