//! Every graph of a space as a path through an acyclic diagram.
//!
//! The diagram is the search tree with equal remainders merged and dead ends cut. It is usually far
//! smaller than the space, so the number of graphs is known, or known to be too large, long before
//! they could be listed.

use std::ops::{ControlFlow, Range};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::degrees::backtracking::{Branches, Remainder, Search, refusal};
use crate::{Degrees, Edge, Error, Kind, Rng};

/// The graphs with some degrees, connected or not, in a fixed order.
pub struct Diagram {
    /// Children come before their parents: the first state ends every path, the last begins it.
    states: Vec<State>,
    branches: Vec<Branch>,
    edges: Vec<Edge>,
}

struct State {
    graphs: u128,
    branches: Range<u32>,
}

struct Branch {
    /// The graphs under the earlier branches of the same state.
    graphs_before: u128,
    child: u32,
    edges: Range<u32>,
}

/// A state whose branches are still being tried.
struct Open {
    left: Remainder,
    at: Branches,
    found: Vec<Branch>,
    graphs: u128,
}

impl Diagram {
    /// Builds the diagram, stopping as soon as it is clear that there are more than `most` graphs.
    pub fn new(degrees: &Degrees, most: u128) -> Result<Self, Error> {
        let too_many = || refusal(format!("at most {most} graphs can be listed, and this space has more"));
        let mut search = Search::new(degrees)?;
        if degrees
            .simple_graph()
            .is_ok_and(|edges| independent_switches(degrees.kind(), &edges) > most.max(1).ilog2())
        {
            return Err(too_many());
        }
        let end = State { graphs: 1, branches: 0..0 };
        let mut diagram = Self { states: vec![end], branches: Vec::new(), edges: Vec::new() };
        let mut known: FxHashMap<(usize, Remainder), u32> = FxHashMap::default();
        let mut path: Vec<Open> = Vec::new();
        let mut next = Some(search.whole());
        loop {
            let reached = match next.map(|left| (path.len(), left)) {
                Some((stage, _)) if stage == search.stages() => Some(0),
                Some(state) => known.get(&state).copied().or_else(|| {
                    let (stage, left) = state;
                    path.push(Open { at: search.branches(stage, &left), left, found: Vec::new(), graphs: 0 });
                    None
                }),
                None => path.pop().map(|open| {
                    let state = diagram.close(open.found, open.graphs);
                    known.insert((path.len(), open.left), state);
                    state
                }),
            };
            let Some(open) = path.last_mut() else { return Ok(diagram) };
            match reached {
                None => search.remember(size_of_val(&*open.left) + 128)?,
                Some(child) if diagram.states[child as usize].graphs > 0 => {
                    let first = diagram.edges.len() as u32;
                    search.write_edges(&open.at, &mut diagram.edges);
                    let edges = first..diagram.edges.len() as u32;
                    search.remember(2 * size_of::<Branch>() + edges.len() * size_of::<Edge>())?;
                    open.found.push(Branch { graphs_before: open.graphs, child, edges });
                    let graphs = open.graphs.checked_add(diagram.states[child as usize].graphs);
                    open.graphs = graphs.filter(|&graphs| graphs <= most).ok_or_else(too_many)?;
                }
                Some(_) => {}
            }
            next = search.advance(&mut open.at, &open.left)?;
        }
    }

    fn close(&mut self, found: Vec<Branch>, graphs: u128) -> u32 {
        let first = self.branches.len() as u32;
        self.branches.extend(found);
        self.states.push(State { graphs, branches: first..self.branches.len() as u32 });
        self.states.len() as u32 - 1
    }

    /// The number of graphs.
    pub fn graphs(&self) -> u128 {
        self.states[self.states.len() - 1].graphs
    }

    fn branches_of(&self, state: usize) -> &[Branch] {
        let range = &self.states[state].branches;
        &self.branches[range.start as usize..range.end as usize]
    }

    fn edges_of(&self, branch: &Branch) -> &[Edge] {
        &self.edges[branch.edges.start as usize..branch.edges.end as usize]
    }

    /// The edges of the graph at `rank`, in no set order.
    pub fn graph(&self, mut rank: u128) -> Vec<Edge> {
        let (mut state, mut edges) = (self.states.len() - 1, Vec::new());
        while state > 0 {
            let branches = self.branches_of(state);
            let branch = &branches[branches.partition_point(|branch| branch.graphs_before <= rank) - 1];
            rank -= branch.graphs_before;
            edges.extend_from_slice(self.edges_of(branch));
            state = branch.child as usize;
        }
        edges
    }

    /// Visits the graphs in order of rank, their edges in no set order.
    pub fn for_each<B>(&self, mut visit: impl FnMut(&[Edge]) -> ControlFlow<B>) -> ControlFlow<B> {
        if self.states.len() == 1 {
            return visit(&[]);
        }
        let mut edges = Vec::new();
        let mut path = vec![(self.branches_of(self.states.len() - 1).iter(), 0)];
        while let Some((branches, length)) = path.last_mut() {
            let Some(branch) = branches.next() else {
                path.pop();
                continue;
            };
            edges.truncate(*length);
            edges.extend_from_slice(self.edges_of(branch));
            match branch.child {
                0 => visit(&edges)?,
                child => path.push((self.branches_of(child as usize).iter(), edges.len())),
            }
        }
        ControlFlow::Continue(())
    }
}

/// Finds legal switches of a sorted graph that share no node. With k of them the space has at
/// least 2^k graphs, which refuses a real network at once.
fn independent_switches(kind: Kind, edges: &[Edge]) -> u32 {
    let has = |u, v| edges.binary_search(&(u, v)).is_ok();
    let (mut rng, mut used) = (Rng::new(0), FxHashSet::default());
    for _ in 0..(8 * edges.len()).min(20_000) {
        let [(a, b), (c, d)] = [(); 2].map(|()| edges[rng.below(edges.len())]);
        let apart = a != d && c != b && !(has(a, d) || has(d, a) || has(c, b) || has(b, c));
        let one_way = kind != Kind::Mutual || !(has(b, a) || has(d, c));
        if apart && one_way && [a, b, c, d].iter().all(|v| !used.contains(v)) {
            used.extend([a, b, c, d]);
        }
    }
    used.len() as u32 / 4
}
