//! Backtracking over the graphs of a space, one node's neighbours at a time.
//!
//! What remains after a stage depends only on the stubs that are left, so equal remainders can be
//! merged. With the candidates sorted by stubs left, a set of neighbours can be completed only if
//! every set to its left can (Kim, Toroczkai, Erdős, Miklós and Székely, 2009). So one graphicality
//! test prunes a whole branch, and in the three plain kinds no dead end is entered. `mutual` spaces
//! have only necessary conditions, so there a branch may still come to nothing.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::graphical::{erdos_gallai, fulkerson};
use crate::{Degrees, Edge, Error, Kind};

/// The most nodes with an edge that a search takes on.
const MAX_NODES: usize = 1_000;
/// Nodes looked at by graphicality tests before a search stops: a few seconds.
const WORK_BUDGET: u64 = 250_000_000;
/// What a test costs besides its nodes.
const WORK_PER_TEST: u64 = 16;
/// Bytes that remembered states and branches may take.
const MEMORY_BUDGET: usize = 400 << 20;

const OUT: usize = 0;
const IN: usize = 1;
const BOTH: usize = 2;
/// 1 if the node is already a neighbour of the node being joined; only in `mutual` spaces.
const TAKEN: usize = 3;

/// For each node that has an edge: its stubs left in each layer, and `TAKEN`.
pub(crate) type Remainder = Box<[[u16; 4]]>;

/// A search in progress.
pub(crate) struct Search {
    kind: Kind,
    /// The numbers, in the space, of the nodes that have an edge.
    nodes: Vec<u32>,
    whole: Remainder,
    /// Each stage joins one layer of one node.
    stages: Vec<(usize, usize)>,
    work: u64,
    memory: usize,
}

/// The sets of neighbours that one stage can choose, in order.
pub(crate) struct Branches {
    stage: usize,
    candidates: Vec<usize>,
    /// Rising positions in `candidates`.
    chosen: Vec<usize>,
    started: bool,
}

impl Search {
    pub(crate) fn new(degrees: &Degrees) -> Result<Self, Error> {
        let stubs = degrees.stubs();
        let mut nodes: Vec<u32> = (0..).zip(&stubs).filter(|(_, s)| s.total() > 0).map(|(v, _)| v).collect();
        if nodes.len() > MAX_NODES {
            return Err(refusal(format!("at most {MAX_NODES} nodes with an edge can be listed")));
        }
        // Small degrees first: they have the fewest branches.
        nodes.sort_by_key(|&v| stubs[v as usize].total());
        let of = |&v: &u32| stubs[v as usize];
        let whole: Remainder =
            nodes.iter().map(of).map(|s| [s.out, s.into, s.both, 0].map(|d| d as u16)).collect();
        let having = |layer: usize| whole.iter().filter(|node| node[layer] > 0).count();
        let layers: &[usize] = match degrees.kind() {
            Kind::Undirected => &[BOTH],
            Kind::Mutual => &[BOTH, OUT, IN],
            // The remainder then varies on the side with fewer nodes.
            _ if having(OUT) >= having(IN) => &[OUT],
            _ => &[IN],
        };
        let stages = (0..nodes.len())
            .flat_map(|v| layers.iter().map(move |&layer| (v, layer)))
            .filter(|&(v, layer)| whole[v][layer] > 0)
            .collect();
        Ok(Self { kind: degrees.kind(), nodes, whole, stages, work: 0, memory: 0 })
    }

    /// The remainder before the first stage.
    pub(crate) fn whole(&self) -> Remainder {
        self.whole.clone()
    }

    /// The number of stages; a path through all of them is a graph.
    pub(crate) fn stages(&self) -> usize {
        self.stages.len()
    }

    /// Counts memory against the budget.
    pub(crate) fn remember(&mut self, bytes: usize) -> Result<(), Error> {
        self.memory += bytes;
        if self.memory > MEMORY_BUDGET {
            return Err(refusal(format!("listing this space needs more than {} MB", MEMORY_BUDGET >> 20)));
        }
        Ok(())
    }

    pub(crate) fn branches(&self, stage: usize, left: &Remainder) -> Branches {
        let (v, layer) = self.stages[stage];
        let other = opposite(layer);
        let mut candidates: Vec<usize> =
            (0..left.len()).filter(|&w| w != v && left[w][other] > 0 && left[w][TAKEN] == 0).collect();
        candidates.sort_by_key(|&w| Reverse((left[w][other], left[w][layer])));
        Branches { stage, candidates, chosen: (0..usize::from(left[v][layer])).collect(), started: false }
    }

    /// Moves to the next branch that passes the tests, and returns what it leaves.
    pub(crate) fn advance(
        &mut self,
        at: &mut Branches,
        left: &Remainder,
    ) -> Result<Option<Remainder>, Error> {
        while let Some(mut next) = self.advance_in_layer(at, left)? {
            let ends_node = self.stages.get(at.stage + 1).is_none_or(|s| s.0 != self.stages[at.stage].0);
            if self.kind != Kind::Mutual || !ends_node {
                return Ok(Some(next));
            }
            next.iter_mut().for_each(|node| node[TAKEN] = 0);
            let mut totals: Vec<u32> = next.iter().map(|n| u32::from(n[OUT] + n[IN] + n[BOTH])).collect();
            if erdos_gallai(&mut totals).is_ok() {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    fn advance_in_layer(&mut self, at: &mut Branches, left: &Remainder) -> Result<Option<Remainder>, Error> {
        let (size, candidates) = (at.chosen.len(), at.candidates.len());
        if !std::mem::replace(&mut at.started, true) {
            return if size <= candidates { self.leaves(at, left) } else { Ok(None) };
        }
        for k in (0..size).rev() {
            let first = at.chosen[k] + 1;
            if first + (size - k) <= candidates {
                at.chosen[k..].iter_mut().zip(first..).for_each(|(position, to)| *position = to);
                if let Some(next) = self.leaves(at, left)? {
                    return Ok(Some(next));
                }
            }
        }
        Ok(None)
    }

    /// What the current branch leaves, if its layer can still be completed.
    fn leaves(&mut self, at: &Branches, left: &Remainder) -> Result<Option<Remainder>, Error> {
        self.work += left.len() as u64 + WORK_PER_TEST;
        if self.work > WORK_BUDGET {
            return Err(refusal(format!("listing this space takes more than {WORK_BUDGET} steps of search")));
        }
        let (v, layer) = self.stages[at.stage];
        let mut next = left.clone();
        next[v][layer] = 0;
        for &position in &at.chosen {
            let partner = &mut next[at.candidates[position]];
            partner[opposite(layer)] -= 1;
            partner[TAKEN] = u16::from(self.kind == Kind::Mutual);
        }
        let test = if layer == BOTH {
            erdos_gallai(&mut next.iter().map(|node| u32::from(node[BOTH])).collect::<Vec<_>>())
        } else {
            fulkerson(&mut next.iter().map(|node| (node[OUT].into(), node[IN].into())).collect::<Vec<_>>())
        };
        Ok(test.is_ok().then_some(next))
    }

    /// Appends the edges of the current branch.
    pub(crate) fn write_edges(&self, at: &Branches, edges: &mut Vec<Edge>) {
        let (v, layer) = self.stages[at.stage];
        for &position in &at.chosen {
            let (u, w) = (self.nodes[v], self.nodes[at.candidates[position]]);
            match (layer, self.kind) {
                (BOTH, Kind::Mutual) => edges.extend([(u, w), (w, u)]),
                (IN, _) => edges.push((w, u)),
                _ => edges.push(self.kind.normalise((u, w))),
            }
        }
    }

    /// The first graph, or `None` if there is none.
    pub(super) fn first_graph(&mut self) -> Result<Option<Vec<Edge>>, Error> {
        let mut dead_ends = FxHashSet::default();
        let mut path: Vec<(Branches, Remainder)> = Vec::new();
        let mut next = Some(self.whole());
        loop {
            match next.map(|left| (path.len(), left)) {
                Some((stage, _)) if stage == self.stages() => break,
                Some(state) if dead_ends.contains(&state) => {}
                Some((stage, left)) => path.push((self.branches(stage, &left), left)),
                None => {
                    self.remember(size_of_val(&*self.whole) + 64)?;
                    dead_ends.extend(path.pop().map(|(at, left)| (at.stage, left)));
                }
            }
            let Some((at, left)) = path.last_mut() else { return Ok(None) };
            next = self.advance(at, left)?;
        }
        let mut edges = Vec::new();
        path.iter().for_each(|(at, _)| self.write_edges(at, &mut edges));
        Ok(Some(edges))
    }
}

fn opposite(layer: usize) -> usize {
    [IN, OUT, BOTH][layer]
}

/// The error for a space that cannot be listed.
pub(crate) fn refusal(limit: String) -> Error {
    Error::limit(limit, "`count --estimate`, `sample` and `audit` work without a list")
}
