//! The graph of `curveball`, and the trades and triangle reversals that change it.

use std::ops::Range;

use super::agenda::{Act, Agenda};
use super::memory::{CACHED_BYTES, prefetch, scattered};
use crate::graph::offsets;
use crate::{Choices, Edge, Graph, Kind};

/// Items of a round are drawn this many ahead, so that their memory can be fetched in three stages.
const LOOKAHEAD: usize = 8;
/// Of a long list, only the start is worth fetching early.
const SLOTS_FETCHED: usize = 32;

/// The lists of a node in a `mutual` space. The other kinds have only the first.
const OUT: usize = 0;
const IN: usize = 1;
const TWO_WAY: usize = 2;

/// Neighbour lists, laid end to end in slots.
pub(super) struct Market {
    kind: Kind,
    lists_per_node: usize,
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    /// Where an edge is listed at both ends: for each slot, the slot at the other end.
    twins: Vec<u32>,
    marks: Vec<u32>,
    mark: u32,
    /// The slots on offer in a trade.
    pool: Vec<u32>,
}

impl Market {
    pub(super) fn new(kind: Kind, nodes: usize, edges: &[Edge]) -> Self {
        let lists_per_node = if kind == Kind::Mutual { 3 } else { 1 };
        let mut lengths = vec![0; nodes * lists_per_node];
        for_each_link(kind, edges, |_, here, there| {
            lengths[here] += 1;
            there.into_iter().for_each(|there| lengths[there] += 1);
        });
        let pool = vec![0; 2 * lengths.iter().copied().max().unwrap_or(0) as usize + 1];
        let starts = offsets(lengths);
        let slots = starts[starts.len() - 1] as usize;
        let twins = scattered(0, if matches!(kind, Kind::Undirected | Kind::Mutual) { slots } else { 0 });
        let (neighbours, marks) = (scattered(0, slots), scattered(0, nodes));
        let mut market = Self { kind, lists_per_node, starts, neighbours, twins, marks, mark: 0, pool };
        market.load(edges);
        market
    }

    /// Starts again from a graph of the same space, given as sorted edges.
    pub(super) fn load(&mut self, edges: &[Edge]) {
        // Each list fills from its end, which moves its entry in `starts` back to its start.
        self.starts.rotate_left(1);
        let last = self.starts.len() - 1;
        self.starts[last] = self.neighbours.len() as u32;
        for_each_link(self.kind, edges, |(u, v), here, there| {
            let mut place = |list: usize, neighbour| {
                self.starts[list] -= 1;
                self.neighbours[self.starts[list] as usize] = neighbour;
                self.starts[list]
            };
            let slot = place(here, v);
            if let Some(twin) = there.map(|there| place(there, u)) {
                self.twins[slot as usize] = twin;
                self.twins[twin as usize] = slot;
            }
        });
    }

    pub(super) fn write_edges(&self, edges: &mut Vec<Edge>) {
        edges.clear();
        for u in 0..self.marks.len() as u32 {
            for list in [OUT, TWO_WAY].into_iter().filter(|&list| list < self.lists_per_node) {
                let all = self.neighbours[self.slots(u, list..list + 1)].iter().map(|&v| (u, v));
                edges.extend(all.filter(|&(u, v)| self.kind != Kind::Undirected || u < v));
            }
        }
    }

    #[inline(always)]
    fn slots(&self, v: u32, lists: Range<usize>) -> Range<usize> {
        let first = v as usize * self.lists_per_node;
        self.starts[first + lists.start] as usize..self.starts[first + lists.end] as usize
    }

    pub(super) fn change(graph: &mut Graph, change: impl FnOnce(&mut Self)) {
        let mut market = Self::new(graph.kind(), graph.nodes(), graph.edges());
        change(&mut market);
        let mut edges = Vec::with_capacity(graph.edges().len());
        market.write_edges(&mut edges);
        graph.set_edges(&edges);
    }

    pub(super) fn agenda(&self) -> Agenda {
        let trading = |list| {
            (0..self.marks.len() as u32).filter(|&v| !self.slots(v, list..list + 1).is_empty()).collect()
        };
        Agenda::new(
            (0..self.lists_per_node).map(trading).collect(),
            matches!(self.kind, Kind::Directed | Kind::Mutual),
        )
    }

    pub(super) fn round(&mut self, agenda: &mut Agenda, choices: &mut (impl Choices + ?Sized)) {
        agenda.restart();
        let is_large = size_of_val(&self.neighbours[..]) > CACHED_BYTES;
        let (mut ring, mut drawn, mut done) = ([Act::Reverse(0); LOOKAHEAD], 0, 0);
        while let Some(act) = agenda.next(choices) {
            if drawn >= LOOKAHEAD {
                self.perform(ring[done % LOOKAHEAD], choices);
                done += 1;
            }
            ring[drawn % LOOKAHEAD] = act;
            drawn += 1;
            if is_large {
                self.fetch(act, ring[(done + LOOKAHEAD / 2) % LOOKAHEAD], ring[(done + 1) % LOOKAHEAD]);
            }
        }
        (done..drawn).for_each(|item| self.perform(ring[item % LOOKAHEAD], choices));
    }

    /// Fetches where the lists of `far` lie, the lists of `nearer`, and what those of `near` point to.
    #[inline(always)]
    fn fetch(&self, far: Act, nearer: Act, near: Act) {
        let traders = |act| if let Act::Trade { nodes, .. } = act { nodes } else { [0; 2] };
        let slots = |v| self.slots(v, 0..self.lists_per_node).take(SLOTS_FETCHED);
        for v in traders(far) {
            prefetch(&self.starts[v as usize * self.lists_per_node]);
        }
        for slot in traders(nearer).into_iter().flat_map(|v| slots(v).step_by(8)) {
            prefetch(&self.neighbours[slot]);
            self.twins.get(slot).into_iter().for_each(prefetch);
        }
        for v in traders(near) {
            for slot in slots(v) {
                prefetch(&self.marks[self.neighbours[slot] as usize]);
                if let Some(&twin) = self.twins.get(slot) {
                    prefetch(&self.twins[twin as usize]);
                    prefetch(&self.neighbours[twin as usize]);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn perform(&mut self, act: Act, choices: &mut (impl Choices + ?Sized)) {
        match act {
            Act::Trade { nodes: [u, v], list } => self.trade(u, v, list, choices),
            Act::Reverse(node) => self.try_reversal(node, choices),
        }
    }

    #[inline(always)]
    fn trade(&mut self, u: u32, v: u32, list: usize, choices: &mut (impl Choices + ?Sized)) {
        if self.mark >= u32::MAX - 2 {
            self.marks.fill(0);
            self.mark = 0;
        }
        let from_u = self.offer(u, v, list, 0);
        if from_u == 0 {
            return;
        }
        let total = self.offer(v, u, list, from_u);
        // Dealing the smaller hand settles the other.
        let owner = |place: usize| if place < from_u { u } else { v };
        for dealt in 0..from_u.min(total - from_u) {
            let pick = dealt + choices.below(total - dealt);
            let [here, there] = [dealt, pick].map(|i| if 2 * from_u <= total { i } else { total - 1 - i });
            self.exchange(self.pool[here] as usize, owner(here), self.pool[there] as usize, owner(there));
        }
    }

    /// Adds to the pool, from `filled` on, the slots of `giver` whose neighbours `taker` could take.
    #[inline(always)]
    fn offer(&mut self, giver: u32, taker: u32, list: usize, mut filled: usize) -> usize {
        self.mark += 1;
        self.marks[taker as usize] = self.mark;
        for &w in &self.neighbours[self.slots(taker, 0..self.lists_per_node)] {
            self.marks[w as usize] = self.mark;
        }
        let slots = self.slots(giver, list..list + 1);
        for (slot, &w) in (slots.start as u32..).zip(&self.neighbours[slots]) {
            self.pool[filled] = slot;
            filled += usize::from(self.marks[w as usize] != self.mark);
        }
        filled
    }

    /// Exchanges the neighbours in slot `s` of node `u` and slot `t` of node `v`.
    #[inline(always)]
    fn exchange(&mut self, s: usize, u: u32, t: usize, v: u32) {
        self.neighbours.swap(s, t);
        if !self.twins.is_empty() {
            self.twins.swap(s, t);
            for (slot, owner) in [(s, u), (t, v)] {
                let twin = self.twins[slot] as usize;
                self.twins[twin] = slot as u32;
                self.neighbours[twin] = owner;
            }
        }
    }

    /// Follows two random edges from the random node `a`, and on the toss of a coin reverses the triangle
    /// that they may lie on. Both directions of a triangle are found equally often, since its nodes
    /// keep their degrees; the coin keeps a lone triangle from alternating.
    fn try_reversal(&mut self, a: u32, choices: &mut (impl Choices + ?Sized)) {
        let out = |v: u32| self.slots(v, OUT..OUT + 1);
        let slot_of = |from: u32, to: u32| out(from).find(|&slot| self.neighbours[slot] == to);
        let ab = out(a).start + choices.below(out(a).len());
        let b = self.neighbours[ab];
        if out(b).is_empty() {
            return;
        }
        let bc = out(b).start + choices.below(out(b).len());
        let c = self.neighbours[bc];
        let Some(ca) = slot_of(c, a) else { return };
        if [(b, a), (c, b), (a, c)].iter().all(|&(u, v)| slot_of(u, v).is_none()) && choices.below(2) == 1 {
            self.exchange(ab, a, bc, b);
            self.exchange(bc, b, ca, c);
        }
    }
}

/// Visits each link of a sorted graph with the list that holds it at its first end, and at its
/// second where both ends list it.
fn for_each_link(kind: Kind, edges: &[Edge], mut visit: impl FnMut(Edge, usize, Option<usize>)) {
    for &(u, v) in edges {
        let (here, there) = (u as usize, v as usize);
        match kind {
            Kind::Undirected => visit((u, v), here, Some(there)),
            Kind::Mutual if edges.binary_search(&(v, u)).is_err() => {
                visit((u, v), 3 * here + OUT, Some(3 * there + IN))
            }
            Kind::Mutual if u < v => visit((u, v), 3 * here + TWO_WAY, Some(3 * there + TWO_WAY)),
            Kind::Mutual => {}
            _ => visit((u, v), here, None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::sorted_edges;
    use crate::{Rng, Space};

    /// Unused slots at the end make a small graph take the path of a large one.
    #[test]
    fn fetching_ahead_changes_no_graph() {
        for spec in ["undirected:30,20,9x20,2x200", "directed:2x40/2x40", "mutual:9x10,1x90/2x80,1x20/1x100"]
        {
            let space: Space = spec.parse().unwrap();
            let [small, large] = [0, CACHED_BYTES].map(|padding| {
                let mut market = Market::new(space.kind(), space.nodes(), space.start());
                market.neighbours.resize(market.neighbours.len() + padding, 0);
                let (mut agenda, mut rng, mut edges) = (market.agenda(), Rng::new(1), Vec::new());
                (0..5).for_each(|_| market.round(&mut agenda, &mut rng));
                market.write_edges(&mut edges);
                sorted_edges(space.kind(), &edges)
            });
            assert!(small == large && small != space.start() && space.check(&large).is_ok(), "{spec}");
        }
    }
}
