//! The one definition of a switching step, for every edge set and every source of choices.

use crate::graph::offsets;
use crate::random::{PairedChoices, rare};
use crate::samplers::memory::{prefetch, scattered};
use crate::{Choices, Edge, Kind, Rng};

/// The pairs of nodes that are joined.
pub(super) trait EdgeSet {
    /// Whether the set is too large for the cache, so that steps should fetch their memory early.
    fn is_large(&self) -> bool;

    fn contains(&self, edge: Edge) -> bool;

    /// Adds an edge that is absent.
    fn insert(&mut self, edge: Edge);

    /// Takes out an edge that is present.
    fn remove(&mut self, edge: Edge);

    /// Replaces `old` by `new`, unless one of `new` is a loop or is present; says whether it did.
    fn switch(&mut self, old: [Edge; 2], new: [Edge; 2]) -> bool;

    /// Hints that `edge` will be looked up soon.
    fn prefetch(&self, edge: Edge);
}

/// The shapes of step, as constants so that each gets a loop of its own.
const ONE_WAY: u8 = 0;
const UNDIRECTED: u8 = 1;
const MUTUAL: u8 = 2;

/// How many steps ahead the edges of a proposal are fetched; their set entries, half as many.
const LOOKAHEAD: u64 = 16;

/// The second end of link `i` is to be exchanged with end `end` of link `j`.
#[derive(Clone, Copy, Default)]
struct Proposal {
    i: u32,
    j: u32,
    end: u32,
}

/// A graph on its way along the chain.
pub(super) struct Walk<S> {
    kind: Kind,
    triangles: bool,
    /// The two ends of each link: first the one-way edges, sorted by their sources, which never
    /// move; then each undirected edge or two-way pair once.
    ends: Vec<u32>,
    one_way: u32,
    /// Where each node's one-way edges begin, if triangles are reversed.
    first_out: Vec<u32>,
    /// In a `mutual` space a one-way edge is entered without direction, so that no adjacent pair
    /// is joined again.
    set: S,
}

impl<S: EdgeSet> Walk<S> {
    pub(super) fn new(kind: Kind, triangles: bool, set: S) -> Self {
        let triangles = triangles && matches!(kind, Kind::Directed | Kind::Mutual);
        Self { kind, triangles, ends: Vec::new(), one_way: 0, first_out: Vec::new(), set }
    }

    /// Starts again from a graph of the same space, given as sorted edges.
    #[inline(always)]
    pub(super) fn load(&mut self, nodes: usize, edges: &[Edge]) {
        let kind = self.kind;
        let key = |link: &[u32]| match kind {
            Kind::Undirected | Kind::Mutual => key::<UNDIRECTED>(link[0], link[1]),
            _ => key::<ONE_WAY>(link[0], link[1]),
        };
        for link in self.ends.chunks_exact(2) {
            self.set.remove(key(link));
        }
        if self.ends.is_empty() {
            self.ends = scattered(0, 2 * edges.len());
        }
        self.ends.clear();
        let mut pairs = Vec::new();
        for &(u, v) in edges {
            if kind == Kind::Mutual && edges.binary_search(&(v, u)).is_ok() {
                pairs.extend((u < v).then_some([u, v]));
            } else {
                self.ends.extend([u, v]);
            }
        }
        self.one_way = if kind == Kind::Undirected { 0 } else { self.ends.len() as u32 / 2 };
        if self.triangles && self.first_out.is_empty() {
            let mut out = vec![0; nodes];
            self.ends.iter().step_by(2).for_each(|&u| out[u as usize] += 1);
            self.first_out = offsets(out);
        }
        self.ends.extend(pairs.as_flattened());
        for link in self.ends.chunks_exact(2) {
            self.set.insert(key(link));
        }
    }

    pub(super) fn write_edges(&self, edges: &mut Vec<Edge>) {
        edges.clear();
        edges.extend(self.ends.chunks_exact(2).map(|link| (link[0], link[1])));
        if self.kind == Kind::Mutual {
            edges.extend(
                self.ends[2 * self.one_way as usize..].chunks_exact(2).map(|link| (link[1], link[0])),
            );
        }
    }

    #[inline(always)]
    fn stepper(&mut self) -> Stepper<'_, S> {
        let Self { triangles, ends, one_way, first_out, set, .. } = self;
        Stepper { triangles: *triangles, links: ends.as_chunks_mut().0, one_way: *one_way, first_out, set }
    }

    /// One step, for the exact analysis; says whether the graph changed.
    pub(super) fn step(&mut self, choices: &mut dyn Choices) -> bool {
        let (kind, mut stepper) = (self.kind, self.stepper());
        match kind {
            _ if stepper.links.is_empty() => false,
            Kind::Undirected => stepper.apply::<UNDIRECTED>(stepper.propose::<UNDIRECTED>(choices)),
            Kind::Mutual => stepper.apply::<MUTUAL>(stepper.propose::<MUTUAL>(choices)),
            _ => stepper.apply::<ONE_WAY>(stepper.propose::<ONE_WAY>(choices)),
        }
    }

    /// Many steps, for sampling.
    #[inline(always)]
    pub(super) fn run(&mut self, steps: u64, rng: &mut Rng) {
        let mut local = rng.clone();
        match self.kind {
            Kind::Undirected => self.stepper().run::<UNDIRECTED>(steps, &mut local),
            Kind::Mutual => self.stepper().run::<MUTUAL>(steps, &mut local),
            _ => self.stepper().run::<ONE_WAY>(steps, &mut local),
        }
        *rng = local;
    }
}

/// What a step needs of a walk, as a local value that the compiler can keep in registers.
struct Stepper<'a, S> {
    triangles: bool,
    links: &'a mut [[u32; 2]],
    one_way: u32,
    first_out: &'a [u32],
    set: &'a mut S,
}

impl<S: EdgeSet> Stepper<'_, S> {
    #[inline(always)]
    fn run<const SHAPE: u8>(&mut self, steps: u64, rng: &mut Rng) {
        if !self.set.is_large() {
            for _ in 0..steps {
                self.apply::<SHAPE>(self.propose::<SHAPE>(rng));
            }
            return;
        }
        // A proposal does not depend on the graph, so drawing it early changes nothing but speed.
        let mut ring = [Proposal::default(); LOOKAHEAD as usize];
        let place = |step: u64| (step % LOOKAHEAD) as usize;
        for step in 0..steps + LOOKAHEAD {
            if step >= LOOKAHEAD {
                self.apply::<SHAPE>(ring[place(step)]);
            }
            if step < steps {
                let proposal = self.propose::<SHAPE>(rng);
                ring[place(step)] = proposal;
                prefetch(&self.links[proposal.i as usize]);
                prefetch(&self.links[proposal.j as usize]);
                let [a, b, c, d] = self.nodes_of(ring[place(step + LOOKAHEAD / 2)]);
                for (u, v) in [(a, d), (c, b), (a, b), (c, d)] {
                    self.set.prefetch(key::<SHAPE>(u, v));
                }
            }
        }
    }

    #[inline(always)]
    fn propose<const SHAPE: u8>(&self, choices: &mut (impl PairedChoices + ?Sized)) -> Proposal {
        let (links, one_way) = (self.links.len() as u32, self.one_way);
        match SHAPE {
            ONE_WAY => {
                let (i, j) = choices.two_below(links, |_| links);
                Proposal { i, j, end: 1 }
            }
            // Either end of the second edge: the two pairings.
            UNDIRECTED => {
                let (i, end) = choices.two_below(links, |_| 2 * links);
                Proposal { i, j: end / 2, end: end % 2 }
            }
            _ => {
                let two_way = 2 * (links - one_way);
                let (i, j) =
                    choices.two_below(one_way + two_way, |i| if i < one_way { one_way } else { two_way });
                match i.checked_sub(one_way) {
                    None => Proposal { i, j, end: 1 },
                    Some(i) => Proposal { i: one_way + i / 2, j: one_way + j / 2, end: j % 2 },
                }
            }
        }
    }

    /// The links a–b and c–d of a proposal, whose b and d are to be exchanged.
    #[inline(always)]
    fn nodes_of(&self, Proposal { i, j, end }: Proposal) -> [u32; 4] {
        let (first, second, end) = (&self.links[i as usize], &self.links[j as usize], end as usize % 2);
        [first[0], first[1], second[1 - end], second[end]]
    }

    #[inline(always)]
    fn apply<const SHAPE: u8>(&mut self, proposal @ Proposal { i, j, end }: Proposal) -> bool {
        let [a, b, c, d] = self.nodes_of(proposal);
        if SHAPE != UNDIRECTED && self.triangles && b == c {
            rare();
            return i < self.one_way && self.reverse_triangle::<SHAPE>(proposal);
        }
        let key = key::<SHAPE>;
        let switched = self.set.switch([key(a, b), key(c, d)], [key(a, d), key(c, b)]);
        let change = (b ^ d) & u32::from(switched).wrapping_neg();
        self.links[i as usize][1] = b ^ change;
        self.links[j as usize][end as usize % 2] = d ^ change;
        switched
    }

    /// Reverses a→b→c→a, if c→a exists and none of the three is two-way.
    #[inline(always)]
    fn reverse_triangle<const SHAPE: u8>(&mut self, proposal: Proposal) -> bool {
        let [a, b, _, c] = self.nodes_of(proposal);
        if a == c || !self.set.contains(key::<SHAPE>(c, a)) {
            return false;
        }
        let mut from_c = self.first_out[c as usize] as usize..self.first_out[c as usize + 1] as usize;
        let Some(third) = from_c.find(|&link| self.links[link][1] == a) else { return false };
        if SHAPE == ONE_WAY {
            let reversed = [(b, a), (c, b), (a, c)];
            if reversed.iter().any(|&edge| self.set.contains(edge)) {
                return false;
            }
            for (u, v) in reversed {
                self.set.remove((v, u));
                self.set.insert((u, v));
            }
        }
        self.links[proposal.i as usize][1] = c;
        self.links[proposal.j as usize][1] = a;
        self.links[third][1] = b;
        true
    }
}

#[inline(always)]
fn key<const SHAPE: u8>(u: u32, v: u32) -> Edge {
    if SHAPE == ONE_WAY { (u, v) } else { (u.min(v), u.max(v)) }
}
