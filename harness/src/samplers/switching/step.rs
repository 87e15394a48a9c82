//! A switching step, for every edge set and every source of choices.

use super::proposal::{MUTUAL, ONE_WAY, Proposal, UNDIRECTED, draw, propose};
use crate::graph::{for_each_link, occurrences, offsets, write_edges};
use crate::random::PairedChoices;
use crate::samplers::prefetch::{CACHED_BYTES, prefetch_far, room_for};
use crate::samplers::simd_search::Tag;
use crate::{Edge, Kind, Rng};

/// The pairs of nodes that are joined.
pub(super) trait EdgeSet {
    /// Holds the label of a node.
    type End: Tag;
    /// What the set needs to find an edge again without a search. It is kept with the edge.
    type Place: Copy + Default;

    /// Whether it takes an edge as it runs, even where either way counts as the same. If not, the ends are then sorted.
    const KEEPS_DIRECTION: bool = false;

    /// What the set calls a node, in all the edges below.
    fn label(&self, node: u32) -> u32 {
        node
    }

    fn node(&self, label: u32) -> u32 {
        label
    }

    /// The memory that look-ups are spread over.
    fn bytes(&self) -> usize;

    fn contains(&self, edge: Edge) -> bool;

    /// Adds an edge that is absent.
    fn insert(&mut self, edge: Edge) -> Self::Place;

    /// Takes out an edge that is present.
    fn remove(&mut self, edge: Edge, place: Self::Place);

    /// Replaces `old`, the edges of these `links`, by `new`, unless one of `new` is a loop or is present.
    fn switch(
        &mut self,
        links: [usize; 2],
        old: [Edge; 2],
        new: [Edge; 2],
        places: [Self::Place; 2],
    ) -> Switch<Self::Place>;

    /// Hints that `old`, which is present, may soon be replaced by `new`.
    fn prefetch(&self, _old: Edge, _place: Self::Place, _new: Edge) {}
}

/// What came of [`EdgeSet::switch`].
pub(super) enum Switch<P> {
    /// Whether the edges changed, as a value so that nothing branches on it, and their places now.
    Made(bool, [P; 2]),
    Refused,
    /// Nothing was done: the edges must be looked up, taken out and put in one by one.
    Unusual,
}

/// The proposals of this many steps are drawn together.
const BLOCK: usize = 2048;
/// How many steps ahead the set entries of a proposal are fetched; its links, twice as many.
const AHEAD: usize = 16;

struct Link<S: EdgeSet> {
    ends: [S::End; 2],
    place: S::Place,
}

impl<S: EdgeSet> Link<S> {
    fn new((u, v): Edge, place: S::Place) -> Self {
        Self { ends: [Tag::new(u), Tag::new(v)], place }
    }

    fn edge(&self) -> Edge {
        (self.ends[0].into(), self.ends[1].into())
    }
}

/// A graph on its way along the chain.
pub(super) struct Walk<S: EdgeSet> {
    kind: Kind,
    triangles: bool,
    /// In the order of [`for_each_link`].
    links: Vec<Link<S>>,
    one_way: u32,
    /// Where each node's one-way edges begin, if triangles are reversed.
    first_out: Vec<u32>,
    /// In a `mutual` space a one-way edge counts both ways, so that no adjacent pair is joined again.
    set: S,
    block: Vec<Proposal>,
}

impl<S: EdgeSet> Walk<S> {
    pub(super) fn new(kind: Kind, triangles: bool, set: S) -> Self {
        let triangles = triangles && matches!(kind, Kind::Directed | Kind::Mutual);
        Self { kind, triangles, links: Vec::new(), one_way: 0, first_out: Vec::new(), set, block: Vec::new() }
    }

    /// Starts again from a graph of the same space, given as sorted edges.
    pub(super) fn load(&mut self, nodes: usize, edges: &[Edge]) {
        let Self { kind, links, set, .. } = self;
        let key = |(u, v): Edge| match kind {
            Kind::Undirected | Kind::Mutual => key::<UNDIRECTED, S>(u, v),
            _ => key::<ONE_WAY, S>(u, v),
        };
        if links.is_empty() {
            *links = room_for(edges.len());
        }
        links.drain(..).for_each(|link| set.remove(key(link.edge()), link.place));
        let add = |(u, v)| links.push(Link::new((set.label(u), set.label(v)), Default::default()));
        self.one_way = for_each_link(*kind, nodes, edges, add);
        for block in links.chunks_mut(4 * AHEAD) {
            block.iter().for_each(|link| set.prefetch(key(link.edge()), link.place, key(link.edge())));
            block.iter_mut().for_each(|link| link.place = set.insert(key(link.edge())));
        }
        if self.triangles && self.first_out.is_empty() {
            let one_way = &links[..self.one_way as usize];
            self.first_out = offsets(occurrences(nodes, one_way.iter().map(|link| set.node(link.edge().0))));
        }
    }

    pub(super) fn write_edges(&self, edges: &mut Vec<Edge>) {
        let links = self.links.iter().map(Link::edge).map(|(u, v)| (self.set.node(u), self.set.node(v)));
        write_edges(self.kind, self.one_way, links, edges);
    }

    /// One step, for the exact analysis; says whether the graph changed.
    pub(super) fn step(&mut self, choices: &mut (impl PairedChoices + ?Sized)) -> bool {
        let (links, one_way) = (self.links.len() as u32, self.one_way);
        match self.kind {
            _ if links == 0 => false,
            Kind::Undirected => self.apply::<UNDIRECTED>(propose::<UNDIRECTED>(links, one_way, choices)),
            Kind::Mutual => self.apply::<MUTUAL>(propose::<MUTUAL>(links, one_way, choices)),
            _ => self.apply::<ONE_WAY>(propose::<ONE_WAY>(links, one_way, choices)),
        }
    }

    /// The definition of a step: a–b and c–d become a–d and c–b.
    #[inline(never)]
    fn apply<const SHAPE: u8>(&mut self, proposal @ Proposal { i, j, end }: Proposal) -> bool {
        let [a, b, c, d] = ends(&self.links, proposal);
        if SHAPE != UNDIRECTED && b == c {
            return self.triangles && i < self.one_way && self.reverse_triangle::<SHAPE>(i, j);
        }
        if [(a, d), (c, b)].into_iter().any(|(u, v)| u == v || self.set.contains(key::<SHAPE, S>(u, v))) {
            return false;
        }
        self.replace::<SHAPE, 2>([(i, (a, d)), (j, if end == 1 { (c, b) } else { (b, c) })]);
        true
    }

    /// Reverses a→b→c→a, given its first two links, if c→a exists and none of the three is two-way.
    fn reverse_triangle<const SHAPE: u8>(&mut self, i: u32, j: u32) -> bool {
        let ((a, b), (_, c)) = (self.links[i as usize].edge(), self.links[j as usize].edge());
        if a == c || !self.set.contains(key::<SHAPE, S>(c, a)) {
            return false;
        }
        let node = self.set.node(c) as usize;
        let mut from_c = self.first_out[node]..self.first_out[node + 1];
        let Some(third) = from_c.find(|&link| self.links[link as usize].edge().1 == a) else { return false };
        if SHAPE == ONE_WAY && [(b, a), (c, b), (a, c)].into_iter().any(|edge| self.set.contains(edge)) {
            return false;
        }
        self.replace::<SHAPE, 3>([(i, (a, c)), (j, (b, a)), (third, (c, b))]);
        true
    }

    fn replace<const SHAPE: u8, const N: usize>(&mut self, changes: [(u32, Edge); N]) {
        for link in changes.map(|(link, _)| &self.links[link as usize]) {
            self.set.remove(key::<SHAPE, S>(link.edge().0, link.edge().1), link.place);
        }
        for (link, (u, v)) in changes {
            self.links[link as usize] = Link::new((u, v), self.set.insert(key::<SHAPE, S>(u, v)));
        }
    }

    /// Many steps, for sampling.
    pub(super) fn run(&mut self, steps: u64, rng: &mut Rng) {
        match self.kind {
            Kind::Undirected => self.run_shape::<UNDIRECTED, UNDIRECTED>(steps, rng),
            // With no two-way pair, the simpler proposal makes the same choices.
            Kind::Mutual if self.one_way as usize == self.links.len() => {
                self.run_shape::<MUTUAL, ONE_WAY>(steps, rng)
            }
            Kind::Mutual => self.run_shape::<MUTUAL, MUTUAL>(steps, rng),
            _ => self.run_shape::<ONE_WAY, ONE_WAY>(steps, rng),
        }
    }

    /// A proposal does not depend on the graph, so drawing it early changes nothing but speed.
    fn run_shape<const SHAPE: u8, const PROPOSAL: u8>(&mut self, steps: u64, rng: &mut Rng) {
        let apply_usual = match self.set.bytes() + size_of_val(&self.links[..]) > CACHED_BYTES / 2 {
            true => apply_usual::<SHAPE, PROPOSAL, true, S>,
            false => apply_usual::<SHAPE, PROPOSAL, false, S>,
        };
        let mut block = std::mem::take(&mut self.block);
        for done in (0..steps).step_by(BLOCK) {
            block.resize((steps - done).min(BLOCK as u64) as usize, Proposal::default());
            draw::<PROPOSAL>(self.links.len() as u32, self.one_way, rng, &mut block);
            let mut left = &block[..];
            while let [unusual, rest @ ..] = apply_usual(&mut self.links, &mut self.set, self.triangles, left)
            {
                self.apply::<SHAPE>(*unusual);
                left = rest;
            }
        }
        self.block = block;
    }
}

/// Does what [`Walk::apply`] would, up to the first proposal that needs more than a plain switch.
/// Returns those that are left.
#[inline(never)]
fn apply_usual<'a, const SHAPE: u8, const PROPOSAL: u8, const FETCH: bool, S: EdgeSet>(
    links: &mut [Link<S>],
    set: &mut S,
    triangles: bool,
    mut left: &'a [Proposal],
) -> &'a [Proposal] {
    let key = key::<SHAPE, S>;
    // A one-way proposal always names the second end, and saying so spares the index.
    let known =
        |proposal: Proposal| if PROPOSAL == ONE_WAY { Proposal { end: 1, ..proposal } } else { proposal };
    while let [proposal, ref rest @ ..] = *left {
        if FETCH && let Some(far) = left.get(2 * AHEAD) {
            prefetch_far(links.as_ptr().wrapping_add(far.i as usize));
            prefetch_far(links.as_ptr().wrapping_add(far.j as usize));
            let near = known(left[AHEAD]);
            let [a, b, c, d] = ends(links, near);
            set.prefetch(key(a, b), links[near.i as usize].place, key(a, d));
            set.prefetch(key(c, d), links[near.j as usize].place, key(c, b));
        }
        let Proposal { i, j, end } = known(proposal);
        let [a, b, c, d] = ends(links, known(proposal));
        let (i, j) = (i as usize, j as usize);
        if SHAPE != UNDIRECTED && b == c && triangles {
            break;
        }
        match set.switch(
            [i, j],
            [key(a, b), key(c, d)],
            [key(a, d), key(c, b)],
            [links[i].place, links[j].place],
        ) {
            Switch::Made(switched, places) => {
                let change = (b ^ d) & u32::from(switched).wrapping_neg();
                (links[i].ends[1], links[i].place) = (Tag::new(b ^ change), places[0]);
                (links[j].ends[end as usize % 2], links[j].place) = (Tag::new(d ^ change), places[1]);
            }
            Switch::Refused => {}
            Switch::Unusual => break,
        }
        left = rest;
    }
    left
}

/// The links a–b and c–d of a proposal, whose b and d are to be exchanged.
#[inline(always)]
fn ends<S: EdgeSet>(links: &[Link<S>], Proposal { i, j, end }: Proposal) -> [u32; 4] {
    let (first, second, end) = (&links[i as usize].ends, &links[j as usize].ends, end as usize % 2);
    [first[0].into(), first[1].into(), second[1 - end].into(), second[end].into()]
}

#[inline(always)]
fn key<const SHAPE: u8, S: EdgeSet>(u: u32, v: u32) -> Edge {
    if SHAPE == ONE_WAY || S::KEEPS_DIRECTION { (u, v) } else { (u.min(v), u.max(v)) }
}
