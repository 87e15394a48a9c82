//! Counts, lists and draws by filling the adjacency matrix one cell at a time.
//!
//! One node at a time offers its stubs to each of the others. What can still follow depends only on
//! the stubs that are left, and not on who holds them, unless a forbidden pair lies ahead. So equal
//! remainders are merged, and the graphs are the paths through a diagram far smaller than the space.

use std::cmp::Reverse;
use std::f64::consts::LN_2;
use std::ops::{ControlFlow, Range};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use statrs::function::factorial::ln_factorial;

use super::FixedDegrees;
use crate::ensemble::{Ensemble, Pairs};
use crate::random::discrete::{ln_sum, weighted};
use crate::work_budget::Meter;
use crate::{Choices, Edge, Error, Kind};

/// The most nodes with an edge that are taken on.
const MAX_NODES: usize = 1_000;
/// The place of the state in which no stub is left.
const FINISHED: u32 = 0;

/// The stubs that a node has left. An undirected node has only `out`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    /// One more than its number while a forbidden pair sets it apart, and else 0.
    mark: u32,
    out: u32,
    into: u32,
    number: u32,
}

#[derive(Clone)]
struct Remainder {
    /// The node that is placing its stubs; it has none once the graph is complete.
    giver: Node,
    /// Whether its own cell, that of an undirected loop, comes next.
    at_loop: bool,
    /// Those that it has still to offer to, the next one last; and all the others. Both are sorted.
    waiting: Vec<Node>,
    passed: Vec<Node>,
}

/// The ways on from one remainder: each puts one more edge into the next cell than the one before.
struct State {
    fewest: u32,
    children: Range<u32>,
    /// The logarithm of the weight of all ways to finish.
    ln_weight: f64,
}

pub(super) struct Cells {
    pairs: Pairs,
    /// Whether the targets give and the sources take, because that keeps the remainders shorter.
    transposed: bool,
    /// The nodes that are barred from giving to some other, sorted; and the last such giver of each taker.
    barred: Vec<u32>,
    last_barred: FxHashMap<u32, u32>,
    whole: Remainder,
    /// Children come before their parents, so the last is that of the whole.
    states: Vec<State>,
    children: Vec<u32>,
    pub count: BigUint,
}

impl Cells {
    pub(super) fn new(ensemble: &FixedDegrees, meter: &mut Meter) -> Result<Self, Error> {
        let pairs = ensemble.pairs().clone();
        let mut nodes = Vec::new();
        for (number, stubs) in (0..).zip(ensemble.degrees.stubs()).filter(|(_, stubs)| stubs.total() > 0) {
            let (out, into) = (stubs.out + stubs.both, stubs.into);
            // Where a node may give to itself, its two sides have nothing to do with each other.
            let sides = if pairs.options.loops { [(out, 0), (0, into)] } else { [(out, into), (0, 0)] };
            nodes.extend(sides.map(|(out, into)| Node { mark: 0, out, into, number }));
            if nodes.len() > 2 * MAX_NODES {
                let limit = format!("{} takes at most {MAX_NODES} nodes with an edge", meter.task.name);
                return Err(Error::limit(limit, meter.task.instead));
            }
        }
        let having = |side: fn(&Node) -> u32| nodes.iter().filter(|node| side(node) > 0).count();
        let transposed = having(|node| node.into) > having(|node| node.out);
        nodes
            .iter_mut()
            .filter(|_| transposed)
            .for_each(|node| std::mem::swap(&mut node.out, &mut node.into));
        let mut forbid: Vec<Edge> =
            pairs.options.forbid.iter().map(|&(u, v)| if transposed { (v, u) } else { (u, v) }).collect();
        forbid.sort_unstable();
        let mut whole =
            Remainder { giver: Node::default(), at_loop: false, waiting: Vec::new(), passed: nodes };
        let mut cells = Self {
            pairs,
            transposed,
            barred: forbid.iter().map(|pair| pair.0).collect(),
            last_barred: forbid.iter().map(|&(giver, taker)| (taker, giver)).collect(),
            whole: whole.clone(),
            states: vec![State { fewest: 0, children: 0..0, ln_weight: 0.0 }],
            children: Vec::new(),
            count: BigUint::from(1u8),
        };
        cells.next_giver(&mut whole);
        cells.whole = whole;
        if cells.whole.giver.out > 0 {
            cells.explore(meter)?;
        }
        Ok(cells)
    }

    fn explore(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let mut known: FxHashMap<Box<[u32]>, u32> = FxHashMap::default();
        let (mut counts, mut held, mut key) = (vec![BigUint::from(1u8)], 0, Vec::new());
        let mut path = vec![(self.whole.clone(), self.choices(&self.whole), Vec::<u32>::new())];
        while let Some((left, choices, found)) = path.last_mut() {
            let nodes = left.waiting.len() + left.passed.len();
            let edges = choices.start + found.len() as u32;
            if choices.contains(&edges) {
                let mut next = left.clone();
                self.fill(&mut next, edges);
                next.write_key(&mut key);
                match if next.giver.out == 0 { Some(&FINISHED) } else { known.get(&key[..]) } {
                    Some(&child) => found.push(child),
                    None => path.push((next.clone(), self.choices(&next), Vec::new())),
                }
                meter.charge(60 + 6 * nodes, held + path.len() * nodes * size_of::<Node>())?;
                continue;
            }
            let first = meter.index(self.children.len())?;
            self.children.extend(&*found);
            let children = first..meter.index(self.children.len())?;
            let mut state = State { fewest: choices.start, children, ln_weight: 0.0 };
            state.ln_weight = ln_sum(self.ln_weights(&state, left.at_loop));
            let count: BigUint = found.iter().map(|&child| &counts[child as usize]).sum();
            left.write_key(&mut key);
            held += 160 + 4 * (key.len() + 2 * found.len()) + count.bits() as usize / 8;
            let place = meter.index(self.states.len())?;
            known.insert(key[..].into(), place);
            self.states.push(state);
            counts.push(count);
            path.pop();
            path.last_mut().into_iter().for_each(|(_, _, found)| found.push(place));
        }
        self.count = counts.pop().unwrap_or_default();
        Ok(())
    }

    /// The stubs with which a node can take edges.
    fn room<'a>(&self, node: &'a mut Node) -> &'a mut u32 {
        if self.pairs.kind == Kind::Undirected { &mut node.out } else { &mut node.into }
    }

    fn edge(&self, giver: &Node, taker: &Node) -> Edge {
        if self.transposed { (taker.number, giver.number) } else { (giver.number, taker.number) }
    }

    /// The numbers of edges in the next cell that leave the giver room for the rest of its stubs.
    fn choices(&self, left: &Remainder) -> Range<u32> {
        let capacity = |taker: &Node, room: u32| match self.pairs.allows(self.edge(&left.giver, taker)) {
            true if self.pairs.options.multi => room,
            allowed => room.min(allowed.into()),
        };
        let mut capacities =
            left.waiting.iter().rev().map(|taker| capacity(taker, *self.room(&mut { *taker })));
        let (stubs, ends) = (left.giver.out, 1 + u32::from(left.at_loop));
        let most =
            if left.at_loop { capacity(&left.giver, stubs / 2) } else { capacities.next().unwrap_or(0) };
        stubs.saturating_sub(capacities.sum()).div_ceil(ends)..most.min(stubs) + 1
    }

    /// Puts so many edges into the next cell, and says which edge that is.
    fn fill(&self, left: &mut Remainder, edges: u32) -> Edge {
        let mut taker = left.giver;
        if std::mem::take(&mut left.at_loop) {
            left.giver.out -= edges;
        } else {
            taker = left.waiting.pop().expect("a giver with a choice has a taker");
            *self.room(&mut taker) -= edges;
            if taker.out + taker.into > 0 {
                left.passed.insert(left.passed.partition_point(|other| *other < taker), taker);
            }
        }
        left.giver.out -= edges;
        let edge = self.edge(&left.giver, &taker);
        if left.giver.out == 0 {
            self.next_giver(left);
        }
        edge
    }

    /// Barred givers go first, in the order of their numbers, so that the marks soon come off.
    fn next_giver(&self, left: &mut Remainder) {
        let nodes = &mut left.passed;
        nodes.append(&mut left.waiting);
        nodes.push(left.giver);
        nodes.retain(|node| node.out + node.into > 0);
        let is_barred = |node: &Node| node.out > 0 && self.barred.binary_search(&node.number).is_ok();
        let first_barred = nodes.iter().filter(|node| is_barred(node)).map(|node| node.number).min();
        for node in nodes.iter_mut() {
            let is_awaited =
                first_barred.is_some_and(|first| self.last_barred.get(&node.number) >= Some(&first));
            let is_marked = is_barred(node) || (is_awaited && *self.room(node) > 0);
            node.mark = if is_marked { node.number + 1 } else { 0 };
        }
        nodes.sort_unstable();
        let mut givers = (0..nodes.len()).filter(|&at| nodes[at].out > 0);
        // A large node has the most ways to repeat edges, and the fewest to do without.
        let giver = match first_barred {
            Some(first) => givers.find(|&at| nodes[at].number == first),
            None if self.pairs.options.multi => givers.next(),
            None => givers.min_by_key(|&at| Reverse(at)),
        };
        left.giver = giver.map_or(Node::default(), |at| nodes.remove(at));
        left.at_loop = self.pairs.options.loops && self.pairs.kind == Kind::Undirected;
        left.waiting.extend(nodes.extract_if(.., |node| *self.room(node) > 0));
    }

    fn children(&self, state: &State) -> &[u32] {
        &self.children[state.children.start as usize..state.children.end as usize]
    }

    /// The logarithm of the weight of the graphs behind each choice.
    fn ln_weights(&self, state: &State, at_loop: bool) -> impl Iterator<Item = f64> + Clone {
        let pairings = move |edges: u32| match self.pairs.options.stubs {
            true => -ln_factorial(edges.into()) - if at_loop { LN_2 * f64::from(edges) } else { 0.0 },
            false => 0.0,
        };
        let choices = self.children(state).iter().zip(state.fewest..);
        choices.map(move |(&child, edges)| self.states[child as usize].ln_weight + pairings(edges))
    }

    /// A graph from the law of the space, which has one.
    pub(super) fn draw(&self, choices: &mut dyn Choices) -> Vec<Edge> {
        let (mut left, mut place) = (self.whole.clone(), self.states.len() as u32 - 1);
        let (mut graph, mut weights) = (Vec::new(), Vec::new());
        while place != FINISHED {
            let state = &self.states[place as usize];
            weights.clear();
            weights.extend(self.ln_weights(state, left.at_loop));
            let choice = weighted(&weights, choices);
            let edges = state.fewest + choice as u32;
            graph.extend(std::iter::repeat_n(self.fill(&mut left, edges), edges as usize));
            place = self.children(state)[choice];
        }
        graph
    }

    /// Visits the graphs until `visit` breaks off.
    pub(super) fn for_each<B>(&self, mut visit: impl FnMut(&[Edge]) -> ControlFlow<B>) -> Option<B> {
        let mut graph = Vec::new();
        // Each with the number of edges before its last cell, and what that holds.
        let mut open = vec![(self.whole.clone(), self.states.len() as u32 - 1, 0, ((0, 0), 0))];
        while let Some((left, place, before, (edge, edges))) = open.pop() {
            graph.truncate(before);
            graph.extend(std::iter::repeat_n(edge, edges as usize));
            if place == FINISHED
                && let ControlFlow::Break(found) = visit(&graph)
            {
                return Some(found);
            }
            let state = &self.states[place as usize];
            for (&child, edges) in self.children(state).iter().zip(state.fewest..) {
                if self.states[child as usize].ln_weight > f64::NEG_INFINITY {
                    let mut next = left.clone();
                    let edge = self.fill(&mut next, edges);
                    open.push((next, child, graph.len(), (edge, edges)));
                }
            }
        }
        None
    }
}

impl Remainder {
    /// All that matters to what can follow.
    fn write_key(&self, key: &mut Vec<u32>) {
        key.clear();
        key.extend([self.at_loop.into(), self.waiting.len() as u32]);
        let nodes = [&self.giver].into_iter().chain(&self.waiting).chain(&self.passed);
        key.extend(nodes.flat_map(|node| [node.mark, node.out, node.into]));
    }
}
