//! The graph of `curveball`, and the trades and triangle reversals that change it.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::schedule::{DrawnOperation, Operation, RoundSchedule};
use crate::graph::{edge_finder, offsets};
use crate::samplers::prefetch::{CACHED_BYTES, prefetch, prefetch_far, scattered};
use crate::samplers::simd_search::{LANES, Tag, find_in_double, lanes_below};
use crate::{Choices, Edge, Graph, Kind};

/// Items of a round are drawn this many ahead, so that their memory can be fetched in stages.
/// The graphs that a seed gives depend on it.
const LOOKAHEAD: usize = 8;
/// Up to this length, a list is compared with another directly, and not by marking nodes.
const SHORT: usize = 16;

/// The lists of a node in a `mutual` space. The other kinds have only the first.
const OUT: usize = 0;
const IN: usize = 1;
const TWO_WAY: usize = 2;

/// Neighbour lists, laid end to end in slots.
pub(super) struct NeighbourLists {
    kind: Kind,
    lists_per_node: usize,
    starts: Vec<u32>,
    /// The words in a slot: its neighbour and, where an edge is listed at both ends, its *twin*, which is
    /// the slot at the other end. Functions that must be fast have this as the constant `W`.
    width: usize,
    /// There are spare slots at the end, so that a vector can be read from any list.
    words: Vec<u32>,
    marks: Vec<u32>,
    mark: u32,
    /// The slots on offer in a trade.
    pool: Vec<u32>,
    /// Whether most of the lists that are traded have a single entry.
    has_leaves: bool,
}

impl NeighbourLists {
    pub(super) fn new(kind: Kind, nodes: usize, edges: &[Edge]) -> Self {
        let lists_per_node = if kind == Kind::Mutual { 3 } else { 1 };
        let mut lengths = vec![0; nodes * lists_per_node];
        for_each_link(kind, nodes, edges, |_, here, there| {
            lengths[here] += 1;
            there.into_iter().for_each(|there| lengths[there] += 1);
        });
        let pool = vec![0; 2 * lengths.iter().copied().max().unwrap_or(0) as usize + 1];
        let with = |wanted: fn(u32) -> bool| lengths.iter().filter(|&&length| wanted(length)).count();
        let has_leaves = with(|length| length == 1) > 3 * with(|length| length > 1);
        let starts = offsets(lengths);
        let slots = starts[starts.len() - 1] as usize;
        let width = if matches!(kind, Kind::Undirected | Kind::Mutual) { 2 } else { 1 };
        let (words, marks) = (scattered(0, width * (slots + LANES)), scattered(0, nodes));
        let mut lists = Self { kind, lists_per_node, starts, width, words, marks, mark: 0, pool, has_leaves };
        lists.load(edges);
        lists
    }

    /// Starts again from a graph of the same space, given as sorted edges.
    pub(super) fn load(&mut self, edges: &[Edge]) {
        // Each list fills from its end, which moves its entry in `starts` back to its start.
        self.starts.copy_within(1.., 0);
        for_each_link(self.kind, self.marks.len(), edges, |(u, v), here, there| {
            let mut place = |list: usize, neighbour| {
                self.starts[list] -= 1;
                self.words[self.width * self.starts[list] as usize] = neighbour;
                self.starts[list]
            };
            let slot = place(here, v);
            if let Some(twin) = there.map(|there| place(there, u)) {
                self.words[2 * slot as usize + 1] = twin;
                self.words[2 * twin as usize + 1] = slot;
            }
        });
    }

    pub(super) fn write_edges(&self, edges: &mut Vec<Edge>) {
        edges.clear();
        for u in 0..self.marks.len() as u32 {
            for list in [OUT, TWO_WAY].into_iter().filter(|&list| list < self.lists_per_node) {
                let all = self.slots(u, list..list + 1).map(|slot| (u, self.neighbour(slot)));
                edges.extend(all.filter(|&(u, v)| self.kind != Kind::Undirected || u < v));
            }
        }
    }

    #[inline(always)]
    fn slots(&self, v: u32, lists: Range<usize>) -> Range<usize> {
        let first = v as usize * self.lists_per_node;
        self.starts[first + lists.start] as usize..self.starts[first + lists.end] as usize
    }

    fn neighbour(&self, slot: usize) -> u32 {
        self.words[self.width * slot]
    }

    pub(super) fn change(graph: &mut Graph, change: impl FnOnce(&mut Self)) {
        let mut lists = Self::new(graph.kind(), graph.nodes(), graph.edges());
        change(&mut lists);
        let mut edges = Vec::with_capacity(graph.edges().len());
        lists.write_edges(&mut edges);
        graph.set_edges(&edges);
    }

    pub(super) fn schedule(&self) -> RoundSchedule {
        let trading = |list| {
            (0..self.marks.len() as u32).filter(|&v| !self.slots(v, list..list + 1).is_empty()).collect()
        };
        RoundSchedule::new(
            (0..self.lists_per_node).map(trading).collect(),
            matches!(self.kind, Kind::Directed | Kind::Mutual),
        )
    }

    pub(super) fn round(&mut self, schedule: &mut RoundSchedule, choices: &mut (impl Choices + ?Sized)) {
        schedule.restart();
        let is_large = 4 * (self.starts.len() + self.words.len()) > CACHED_BYTES;
        let fetches_twins = self.width == 2 && 4 * self.words.len() > 4 * CACHED_BYTES;
        let (mut queue, mut operations) =
            ([DrawnOperation::Reverse(0); LOOKAHEAD], [Operation::Reverse(0); LOOKAHEAD]);
        let (mut drawn, mut opened, mut done) = (0, 0, 0);
        while let Some(pending) = schedule.draw(choices) {
            if drawn >= LOOKAHEAD {
                self.perform(operations[done % LOOKAHEAD], choices);
                done += 1;
            }
            queue[drawn % LOOKAHEAD] = pending;
            drawn += 1;
            if drawn > 2 {
                operations[opened % LOOKAHEAD] = schedule.open(queue[opened % LOOKAHEAD]);
                opened += 1;
            }
            if is_large {
                self.fetch(operations[(done + 5) % LOOKAHEAD], operations[(done + 3) % LOOKAHEAD]);
            }
            if fetches_twins {
                self.fetch_twins(operations[(done + 1) % LOOKAHEAD]);
            }
        }
        (opened..drawn)
            .for_each(|item| operations[item % LOOKAHEAD] = schedule.open(queue[item % LOOKAHEAD]));
        (done..drawn).for_each(|item| self.perform(operations[item % LOOKAHEAD], choices));
    }

    /// Fetches where the lists of `far` lie, and the lists of `near`.
    #[inline(always)]
    fn fetch(&self, far: Operation, near: Operation) {
        let traders = |operation| match operation {
            Operation::Trade { nodes, .. } => nodes,
            Operation::Reverse(node) => [node; 2],
        };
        for v in traders(far) {
            prefetch(&self.starts[v as usize * self.lists_per_node]);
        }
        for v in traders(near) {
            let slots = self.slots(v, 0..self.lists_per_node);
            for slot in [slots.start, slots.start + LANES, slots.end.min(slots.start + 2 * LANES)] {
                prefetch(self.words.as_ptr().wrapping_add(self.width * slot));
            }
        }
    }

    /// Fetches the twins of the first slots of each list. Their number is fixed, so that no branch depends on it.
    #[inline(always)]
    fn fetch_twins(&self, operation: Operation) {
        let Operation::Trade { nodes, list } = operation else { return };
        for v in nodes {
            let slots = self.slots(v, list..list + 1);
            for slot in (0..LANES).map(|place| (slots.start + place).min(slots.end - 1)) {
                prefetch_far(self.words.as_ptr().wrapping_add(2 * self.words[2 * slot + 1] as usize));
            }
        }
    }

    #[inline(always)]
    pub(super) fn perform(&mut self, operation: Operation, choices: &mut (impl Choices + ?Sized)) {
        match operation {
            Operation::Trade { nodes: [u, v], list } if self.width == 1 => {
                self.trade::<1>(u, v, list, choices)
            }
            Operation::Trade { nodes: [u, v], list } => self.trade::<2>(u, v, list, choices),
            Operation::Reverse(node) => self.try_reversal(node, choices),
        }
    }

    #[inline(always)]
    fn trade<const W: usize>(&mut self, u: u32, v: u32, list: usize, choices: &mut (impl Choices + ?Sized)) {
        if W == 1 && self.has_leaves && self.trade_leaf(u, v, choices) {
            return;
        }
        if self.are_plainly_apart::<W>(u, v) {
            let (of_u, of_v) = (self.slots(u, list..list + 1), self.slots(v, list..list + 1));
            let (from_u, total) = (of_u.len(), of_u.len() + of_v.len());
            let slot = |_: &Self, place: usize| {
                select_unpredictable(
                    place < from_u,
                    of_u.start + place,
                    (of_v.start + place).wrapping_sub(from_u),
                )
            };
            return self.deal::<W>([u, v], from_u, total, slot, choices);
        }
        if self.mark >= u32::MAX - 2 {
            self.marks.fill(0);
            self.mark = 0;
        }
        let from_u = self.offer::<W>(u, v, list, 0);
        if from_u == 0 {
            return;
        }
        let total = self.offer::<W>(v, u, list, from_u);
        self.deal::<W>([u, v], from_u, total, |lists, place| lists.pool[place] as usize, choices);
    }

    /// Makes the trade, and says so, if one node has a single target, which the other could take, and the
    /// other has a few. It is what [`Self::deal`] would do, with no branch on the lengths.
    #[inline(always)]
    fn trade_leaf(&mut self, u: u32, v: u32, choices: &mut (impl Choices + ?Sized)) -> bool {
        let slots = |v: u32| (self.starts[v as usize] as usize, self.starts[v as usize + 1] as usize);
        let (of_u, of_v) = (slots(u), slots(v));
        let is_u = of_u.1 - of_u.0 == 1;
        let ((leaf, one), (other, many)) =
            select_unpredictable(is_u, ((u, of_u), (v, of_v)), ((v, of_v), (u, of_u)));
        let (length, target) = (many.1 - many.0, self.words[one.0]);
        let window = self.words[many.0..many.0 + LANES].try_into().expect("it has this length");
        let found = (target.find_in(window) | leaf.find_in(window)) & lanes_below(length.min(LANES));
        if one.1 - one.0 != 1 || length > LANES || found != 0 || target == other {
            return false;
        }
        let pick = choices.below(length + 1);
        let slot = select_unpredictable(is_u, (many.0 + pick).wrapping_sub(1), many.1 - pick);
        self.words.swap(one.0, select_unpredictable(pick == 0, one.0, slot));
        true
    }

    /// Whether a quick look shows that two nodes are not joined and share no neighbour, as is usual in
    /// a sparse graph. All their neighbours are then on offer.
    #[inline(always)]
    fn are_plainly_apart<const W: usize>(&self, u: u32, v: u32) -> bool {
        let slots = |v| self.slots(v, 0..self.lists_per_node);
        let (few, many) = select_unpredictable(slots(u).len() <= slots(v).len(), (u, v), (v, u));
        let (short, long) = (&self.words.as_chunks::<W>().0[slots(few)], slots(many));
        let mut start = long.start;
        while short.len() <= SHORT {
            let window = &self.words[W * start..W * (start + LANES)];
            let find = |node: u32| match window.try_into() {
                Ok(single) => node.find_in(single),
                // Every other lane holds a twin.
                Err(_) => {
                    find_in_double(node, window.try_into().expect("a slot has one word or two")) & 0x3333_3333
                }
            };
            let (mut found, mut joined) = (find(few), false);
            for slot in short {
                found |= find(slot[0]);
                joined |= slot[0] == many;
            }
            if joined || found & lanes_below(W * (long.end - start).min(LANES)) != 0 {
                break;
            }
            start += LANES;
            if start >= long.end {
                return true;
            }
        }
        false
    }

    /// Deals out again the `total` slots on offer, of which `u` has the first `from_u`.
    #[inline(always)]
    fn deal<const W: usize>(
        &mut self,
        [u, v]: [u32; 2],
        from_u: usize,
        total: usize,
        slot: impl Fn(&Self, usize) -> usize,
        choices: &mut (impl Choices + ?Sized),
    ) {
        // Dealing the smaller hand settles the other.
        let owner = |place: usize| select_unpredictable(place < from_u, u, v);
        for dealt in 0..from_u.min(total - from_u) {
            let pick = dealt + choices.below(total - dealt);
            let [here, there] =
                [dealt, pick].map(|i| select_unpredictable(2 * from_u <= total, i, total - 1 - i));
            self.exchange::<W>(slot(self, here), owner(here), slot(self, there), owner(there));
        }
    }

    /// Adds to the pool, from `filled` on, the slots of `giver` whose neighbours `taker` could take.
    #[inline(always)]
    fn offer<const W: usize>(&mut self, giver: u32, taker: u32, list: usize, mut filled: usize) -> usize {
        self.mark += 1;
        self.marks[taker as usize] = self.mark;
        let all = self.words.as_chunks::<W>().0;
        for held in &all[self.slots(taker, 0..self.lists_per_node)] {
            self.marks[held[0] as usize] = self.mark;
        }
        let slots = self.slots(giver, list..list + 1);
        for (slot, held) in (slots.start as u32..).zip(&all[slots]) {
            self.pool[filled] = slot;
            filled += usize::from(self.marks[held[0] as usize] != self.mark);
        }
        filled
    }

    /// Exchanges the neighbours in slot `s` of node `u` and slot `t` of node `v`.
    #[inline(always)]
    fn exchange<const W: usize>(&mut self, s: usize, u: u32, t: usize, v: u32) {
        let slots = self.words.as_chunks_mut::<W>().0;
        let (from_s, from_t) = (slots[s], slots[t]);
        (slots[s], slots[t]) = (from_t, from_s);
        for (held, slot, owner) in [(from_t, s, u), (from_s, t, v)] {
            if let Some(&twin) = held.get(1) {
                // A store would ask for its line only when its turn came.
                prefetch_far(&slots[twin as usize]);
                slots[twin as usize].copy_from_slice(&[owner, slot as u32]);
            }
        }
    }

    /// Follows two random edges from the random node `a`, and on the toss of a coin reverses the triangle
    /// that they may lie on. Both directions of a triangle are found equally often, since its nodes
    /// keep their degrees; the coin keeps a lone triangle from alternating.
    fn try_reversal(&mut self, a: u32, choices: &mut (impl Choices + ?Sized)) {
        let out = |v: u32| self.slots(v, OUT..OUT + 1);
        let slot_of = |from: u32, to: u32| out(from).find(|&slot| self.neighbour(slot) == to);
        let ab = out(a).start + choices.below(out(a).len());
        let b = self.neighbour(ab);
        if out(b).is_empty() {
            return;
        }
        let bc = out(b).start + choices.below(out(b).len());
        let c = self.neighbour(bc);
        let Some(ca) = slot_of(c, a) else { return };
        if [(b, a), (c, b), (a, c)].iter().all(|&(u, v)| slot_of(u, v).is_none()) && choices.below(2) == 1 {
            let exchange = if self.width == 1 { Self::exchange::<1> } else { Self::exchange::<2> };
            exchange(self, ab, a, bc, b);
            exchange(self, bc, b, ca, c);
        }
    }
}

/// Visits each link of a sorted graph with the list that holds it at its first end, and at its
/// second where both ends list it.
fn for_each_link(
    kind: Kind,
    nodes: usize,
    edges: &[Edge],
    mut visit: impl FnMut(Edge, usize, Option<usize>),
) {
    let has = (kind == Kind::Mutual).then(|| edge_finder(nodes, edges));
    for &(u, v) in edges {
        let (here, there) = (u as usize, v as usize);
        match kind {
            Kind::Undirected => visit((u, v), here, Some(there)),
            Kind::Mutual if has.as_ref().is_some_and(|has| !has((v, u))) => {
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

    #[test]
    fn the_short_cut_for_single_targets_changes_no_graph() {
        for spec in ["directed:1x4/1x4", "directed:9,8,3,2,1x18/2x18,1x4", "bipartite:1x31,2,8,9/5x10"] {
            let space: Space = spec.parse().unwrap();
            let [with, without] = [true, false].map(|has_leaves| {
                let mut lists = NeighbourLists {
                    has_leaves,
                    ..NeighbourLists::new(space.kind(), space.nodes(), space.start())
                };
                let (mut schedule, mut rng) = (lists.schedule(), Rng::new(1));
                let round = |_| {
                    lists.round(&mut schedule, &mut rng);
                    lists.words.clone()
                };
                (0..200).map(round).collect::<Vec<_>>()
            });
            assert!(with == without && with.iter().any(|words| *words != with[0]), "{spec}");
        }
    }

    /// Unused slots at the end make a small graph take the path of a large one.
    #[test]
    fn fetching_ahead_changes_no_graph() {
        for spec in ["undirected:30,20,9x20,2x200", "directed:2x40/2x40", "mutual:9x10,1x90/2x80,1x20/1x100"]
        {
            let space: Space = spec.parse().unwrap();
            let [small, large] = [0, CACHED_BYTES].map(|padding| {
                let mut lists = NeighbourLists::new(space.kind(), space.nodes(), space.start());
                lists.words.resize(lists.words.len() + padding, 0);
                let (mut schedule, mut rng, mut edges) = (lists.schedule(), Rng::new(1), Vec::new());
                (0..5).for_each(|_| lists.round(&mut schedule, &mut rng));
                lists.write_edges(&mut edges);
                sorted_edges(space.kind(), &edges)
            });
            assert!(small == large && small != space.start() && space.check(&large).is_ok(), "{spec}");
        }
    }
}
