//! The steps that keep the number of edges. Link l has the ends 2l and 2l + 1, each of which keeps its class
//! for ever.
//!
//! Every proposal is as likely as its reverse, and each simple graph is the same number of states. So only
//! loops, repeats and strengths need Metropolis's rule.

use std::sync::Arc;

use super::occupants::Occupants;
use super::spanning_tree::SpanningTree;
use super::strength_errors::StrengthErrors;
use crate::ensemble::cell_counts::CellCounts;
use crate::ensemble::{ABSENT, EndClass, Link, Mobility, Pairs, cell_of, links};
use crate::graph::ValuedGraph;
use crate::random::PairedChoices;
use crate::space::ValueLaw;
use crate::{Choices, Edge, EdgeValues, Kind, Space};

/// About so many steps of a sweep make two moves at once, within these shares. They matter most in small
/// spaces.
const DOUBLE_MOVES: (f64, [f64; 2]) = (8.0, [1.0 / 64.0, 0.5]);
/// A sweep is long enough to pay for clearing a matrix of so many cells for each link.
const CELLS_PER_LINK: usize = 2_048;

/// What never changes.
struct Classes {
    /// The ends class by class, and for each end where its class begins there, and its size.
    members: Vec<u32>,
    ranges: Vec<[u32; 2]>,
    is_free: [bool; 2],
    /// The nodes that a free source, and a free target, of each stratum can go to.
    pools: [Vec<Vec<u32>>; 2],
    mobility: Mobility,
}

#[derive(Clone, Copy)]
struct Move {
    end: u32,
    from: u32,
    to: u32,
    /// The node at the link's other end.
    other: u32,
}

#[derive(Clone)]
pub(super) struct EndMoves<'a> {
    pairs: &'a Pairs,
    classes: Arc<Classes>,
    double_share: f64,
    /// For each end its node, and the place in the network of the edge that leaves it, or `ABSENT`.
    nodes: Vec<u32>,
    origins: Vec<u32>,
    counts: CellCounts,
    /// Whether a graph's number of pairings must be undone.
    corrects: bool,
    values: Option<&'a ValueLaw>,
    tree: Option<SpanningTree>,
    occupants: Option<Occupants>,
    strengths: Option<StrengthErrors<'a>>,
    /// What the step has done so far, and the odds with which the pairings let it stand.
    moves: Vec<Move>,
    odds: f64,
}

impl<'a> EndMoves<'a> {
    /// The graph is valid and sorted.
    pub(super) fn new(space: &'a Space, mobility: &Mobility, graph: &ValuedGraph) -> Self {
        let (pairs, values) = (space.pairs(), space.bound_values());
        let links: Vec<Link> = links(pairs.kind, &graph.edges).collect();
        let types = if values.is_some() { &graph.values.types[..] } else { &[] };
        let ends = || links.iter().flat_map(|link| [*link, link.turned()]);
        let of_ends: Vec<EndClass> = ends().map(|end| mobility.class(end, types)).collect();
        let nodes: Vec<u32> = ends().map(|end| end.nodes[0]).collect();
        let origin = |place: u32| graph.values.origins.get(place as usize).map_or(place, |&origin| origin);
        let origins: Vec<u32> = ends().map(|end| origin(end.places[0])).collect();
        let pairs_of: Vec<Edge> = links.iter().map(|link| link.nodes.into()).collect();
        let mut counts = CellCounts::new(pairs, &pairs_of, CELLS_PER_LINK);
        pairs_of.iter().for_each(|&link| _ = counts.change(cell_of(pairs.kind, link), 1));
        Self {
            pairs,
            classes: Classes::new(pairs, mobility, &of_ends).into(),
            double_share: (DOUBLE_MOVES.0 / links.len() as f64).clamp(DOUBLE_MOVES.1[0], DOUBLE_MOVES.1[1]),
            counts,
            corrects: pairs.pairings_vary() && !pairs.options.stubs,
            values,
            tree: space.connected_only().then(|| SpanningTree::new(space.nodes(), &nodes)),
            occupants: values
                .filter(|law| law.types.len() > 1 || law.targets.is_some())
                .map(|_| Occupants::new(pairs, &pairs_of)),
            strengths: values.and_then(|law| StrengthErrors::new(law, graph, &of_ends, &origins)),
            nodes,
            origins,
            moves: Vec::new(),
            odds: 1.0,
        }
    }

    /// The edges in any order, with those values that are not dealt afterwards.
    pub(super) fn graph(&self) -> ValuedGraph {
        let stride = if self.pairs.kind == Kind::Undirected { 2 } else { 1 };
        let leaving = || (0..self.nodes.len()).step_by(stride).filter(|&end| self.origins[end] != ABSENT);
        let values = self.values.map_or(EdgeValues::default(), |law| {
            let all = law.network.values.at(&Vec::from_iter(leaving().map(|end| self.origins[end])));
            EdgeValues::new(if self.strengths.is_some() { all.weights } else { Vec::new() }, all.types)
        });
        ValuedGraph { edges: leaving().map(|end| (self.nodes[end], self.nodes[end ^ 1])).collect(), values }
    }

    #[inline]
    pub(super) fn step(&mut self, choices: &mut (impl Choices + PairedChoices + ?Sized)) {
        if self.nodes.is_empty() {
            return;
        }
        if let Some(strengths) = &mut self.strengths
            && let sort @ 1.. = choices.below(3)
        {
            let Some([s, t]) = strengths.ends_of_like_weight(choices) else { return };
            if sort == 1 {
                return strengths.try_exchange([s, t], &self.nodes, &mut self.origins, choices);
            } else if self.classes.ranges[s as usize] == self.classes.ranges[t as usize] {
                self.exchange_if_open(s, t);
            }
        } else if choices.chance(self.double_share) {
            let first = choices.below(self.nodes.len()) as u32;
            self.propose(first, choices);
            let second = if choices.chance(0.5) {
                self.partner(first, choices)
            } else {
                choices.below(self.nodes.len()) as u32
            };
            self.propose(second, choices);
        } else if self.classes.is_free == [false; 2] {
            let Classes { members, ranges, .. } = &*self.classes;
            let (s, place) = choices.two_below(self.nodes.len() as u32, |s| ranges[s as usize][1]);
            self.exchange_if_open(s, members[(ranges[s as usize][0] + place) as usize]);
        } else {
            let end = choices.below(self.nodes.len()) as u32;
            self.propose(end, choices);
        }
        if !self.moves.is_empty() {
            self.keep_or_undo(choices);
        }
    }

    fn partner(&self, end: u32, choices: &mut (impl Choices + ?Sized)) -> u32 {
        let [first, size] = self.classes.ranges[end as usize];
        self.classes.members[first as usize + choices.below(size as usize)]
    }

    /// Makes one move, whether or not the space allows the result.
    fn propose(&mut self, end: u32, choices: &mut (impl Choices + ?Sized)) {
        let Classes { is_free, pools, mobility, .. } = &*self.classes;
        if is_free[end as usize % 2] {
            let pool = &pools[end as usize % 2][mobility.stratum(self.nodes[end as usize]) as usize];
            self.send(end, pool[choices.below(pool.len())]);
        } else {
            let partner = self.partner(end, choices);
            self.exchange(end, partner);
        }
    }

    /// The link of an end, if that end were at this node.
    #[inline(always)]
    fn link_with(&self, end: u32, node: u32) -> Edge {
        let other = self.nodes[end as usize ^ 1];
        std::hint::select_unpredictable(end.is_multiple_of(2), (node, other), (other, node))
    }

    #[inline(always)]
    fn link(&self, end: u32) -> Edge {
        (self.nodes[end as usize & !1], self.nodes[end as usize | 1])
    }

    /// Exchanges two ends if their new pairs are free, or hold edges that can make the opposite exchange.
    #[inline(always)]
    fn exchange_if_open(&mut self, s: u32, t: u32) {
        let (b, d) = (self.nodes[s as usize], self.nodes[t as usize]);
        let new = [self.link_with(s, d), self.link_with(t, b)];
        let is_free = |link| self.counts.of(cell_of(self.pairs.kind, link)) == 0;
        if self.pairs.options.multi || is_free(new[0]) & is_free(new[1]) {
            return self.exchange(s, t);
        }
        let Some([i, j]) = self.occupants.as_ref().and_then(|it| Some([it.link(new[0])?, it.link(new[1])?]))
        else {
            return;
        };
        let at = |link: u32, like: u32, node: u32| match self.pairs.kind {
            Kind::Undirected | Kind::Mutual => 2 * link + u32::from(self.nodes[2 * link as usize] != node),
            Kind::Directed | Kind::Bipartite => 2 * link + like % 2,
        };
        let (p, q) = (at(i, s, d), at(j, t, b));
        let are_four = i != j && [s / 2, t / 2].iter().all(|link| ![i, j].contains(link)) && s / 2 != t / 2;
        if are_four && self.classes.ranges[p as usize] == self.classes.ranges[q as usize] {
            self.exchange(s, t);
            self.exchange(p, q);
        }
    }

    #[inline(always)]
    fn exchange(&mut self, s: u32, t: u32) {
        let (b, d) = (self.nodes[s as usize], self.nodes[t as usize]);
        self.send(s, d);
        self.send(t, b);
    }

    #[inline(always)]
    fn send(&mut self, end: u32, to: u32) {
        let from = self.nodes[end as usize];
        self.moves.push(Move { end, from, to, other: self.nodes[end as usize ^ 1] });
        self.put(end, from, to);
    }

    #[inline(always)]
    fn put(&mut self, end: u32, from: u32, to: u32) {
        let (old, new) = (self.link(end), self.link_with(end, to));
        self.nodes[end as usize] = to;
        let left = self.counts.change(cell_of(self.pairs.kind, old), -1);
        let copies = self.counts.change(cell_of(self.pairs.kind, new), 1);
        if self.corrects {
            self.odds *= self.pairs.orders(new, copies) / self.pairs.orders(old, left + 1);
        }
        if let Some(strengths) = &mut self.strengths {
            strengths.shift(end, from, to, &self.origins);
        }
    }

    #[inline(always)]
    fn keep_or_undo(&mut self, choices: &mut (impl Choices + ?Sized)) {
        let fits = |&Move { end, .. }: &Move| {
            let link = self.link(end);
            (self.pairs.options.multi || self.counts.of(cell_of(self.pairs.kind, link)) == 1)
                && self.pairs.allows_link(
                    link,
                    self.pairs.kind == Kind::Mutual && self.origins[end as usize | 1] != ABSENT,
                )
        };
        let is_allowed = self.moves.iter().all(fits);
        let odds = self.odds * self.strengths.as_ref().map_or(1.0, StrengthErrors::odds);
        if is_allowed && (odds >= 1.0 || choices.chance(odds)) && self.stays_connected() {
            if let Some(occupants) = &mut self.occupants {
                let old = |it: &Move| {
                    if it.end.is_multiple_of(2) { (it.from, it.other) } else { (it.other, it.from) }
                };
                self.moves.iter().for_each(|it| occupants.leave(old(it), it.end / 2));
                let new = |end: usize| (self.nodes[end & !1], self.nodes[end | 1]);
                self.moves.iter().for_each(|it| occupants.enter(new(it.end as usize), it.end / 2));
            }
        } else {
            while let Some(Move { end, from, to, .. }) = self.moves.pop() {
                self.put(end, to, from);
            }
        }
        self.moves.clear();
        self.odds = 1.0;
        self.strengths.iter_mut().for_each(StrengthErrors::end_step);
    }

    /// If not, the tree is left as it was.
    #[inline(always)]
    fn stays_connected(&mut self) -> bool {
        let Some(tree) = &mut self.tree else { return true };
        for &Move { end, from, to, other } in &self.moves {
            tree.cut(end / 2, [from, other]);
            tree.detach(end, from);
            tree.attach(end, to);
        }
        let is_connected = tree.reconnect(&self.nodes);
        for &Move { end, from, to, .. } in self.moves.iter().rev().filter(|_| !is_connected) {
            tree.detach(end, to);
            tree.attach(end, from);
        }
        is_connected
    }
}

impl Classes {
    fn new(pairs: &Pairs, mobility: &Mobility, of_ends: &[EndClass]) -> Self {
        let (mut members, mut ranges) =
            (Vec::from_iter(0..of_ends.len() as u32), vec![[0; 2]; of_ends.len()]);
        members.sort_by_key(|&end| of_ends[end as usize]);
        let mut first = 0;
        for class in members.chunk_by(|&a, &b| of_ends[a as usize] == of_ends[b as usize]) {
            class.iter().for_each(|&end| ranges[end as usize] = [first, class.len() as u32]);
            first += class.len() as u32;
        }
        let sides = [
            0..if pairs.kind == Kind::Bipartite { pairs.rows } else { pairs.nodes },
            pairs.rows..pairs.nodes,
        ];
        let pools = sides.map(|side| {
            let mut pools =
                vec![Vec::new(); mobility.strata.iter().max().map_or(1, |&last| last as usize + 1)];
            side.for_each(|node| pools[mobility.stratum(node) as usize].push(node));
            pools
        });
        Self { members, ranges, is_free: mobility.is_free, pools, mobility: mobility.clone() }
    }
}
