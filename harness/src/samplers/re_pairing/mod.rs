//! A chain that reaches every graph with given degrees, by pairing any number of edges anew.

mod alternating_cycles;
mod double_edge_swap;
mod table_moves;

pub use double_edge_swap::DoubleEdgeSwap;

use alternating_cycles::{Routes, Stubs};
use table_moves::redraw_cells;

use super::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
use crate::ensemble::{Links, Pairs};
use crate::graph::is_connected;
use crate::setter_macros::default_is_new;
use crate::{Batch, Chain, Choices, Edge, Error, Graph, Rng, Sampler, SamplerError, Space};

/// Up to this many links are chosen one by one, which gives the exact analysis each set only once.
const FEW_LINKS: usize = 12;
/// From this degree on, two nodes can share more edges than single swaps move in good time.
const LARGE_DEGREE: u32 = 16;

/// Each step takes k edges at random, where k is 2 with chance 1/2, 3 with chance 1/4, and so on up
/// to all of them. It pairs their stubs afresh, and keeps the result if the space allows it.
///
/// Since all edges may be taken at once, any graph can follow any other. So the chain has the right
/// law in the limit on every space with given degrees, also where swaps are stuck: `mutual` spaces,
/// and those with loops or forbidden pairs. That bounds no mixing time: a move that needs k
/// particular edges of a large graph is rare.
///
/// A step is symmetric on stub pairings. Where graphs are to be equally likely but differ in their
/// number of pairings, Metropolis's rule corrects for that. Tables with large counts also get moves
/// that redraw a whole cycle of cells at once.
///
/// ```
/// use fairdraw::{ChainAnalyser, samplers::RePairing};
///
/// // A triangle, and three loops: no swap leads from one to the other.
/// let analysis = ChainAnalyser::new().run(&RePairing::new(), &"undirected:2x3+loops".parse()?)?;
/// assert!(analysis.is_uniform());
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RePairing {
    swaps_per_edge: f64,
    has_cycles: bool,
}

impl RePairing {
    /// The chain at 100 steps an edge.
    pub const fn new() -> Self {
        Self { swaps_per_edge: DEFAULT_SWAPS_PER_EDGE, has_cycles: false }
    }

    /// The same, but half of the steps follow edges and allowed gaps in turn, and flip the cycle that they close.
    ///
    /// Forbidden pairs can leave only long cycles, whose edges a random choice hardly ever takes together.
    pub const fn with_cycles() -> Self {
        Self { has_cycles: true, ..Self::new() }
    }

    /// Sets the number of steps for each edge, from 0 to a million.
    pub fn swaps_per_edge(self, swaps_per_edge: f64) -> Result<Self, Error> {
        Ok(Self { swaps_per_edge: checked_length(swaps_per_edge)?, ..self })
    }

    pub(crate) fn on(self, space: &Space) -> RePairingOn {
        let routes = self.has_cycles.then(|| Routes::of_links(&Links::new(space.pairs(), space.start())));
        RePairingOn { space: space.clone(), steps: steps(&self, space, self.swaps_per_edge), routes }
    }
}

/// The chain, prepared for one space.
pub(crate) struct RePairingOn {
    space: Space,
    steps: u64,
    routes: Option<[Routes; 2]>,
}

impl RePairingOn {
    /// The graph that the chain leads to from `edges`.
    pub(crate) fn run(&self, edges: &[Edge], rng: &mut Rng) -> Vec<Edge> {
        self.walk(edges, |walk| (0..self.steps).for_each(|_| walk.step(rng)))
    }

    fn walk(&self, edges: &[Edge], steps: impl FnOnce(&mut Walk<'_>)) -> Vec<Edge> {
        let pairs = self.space.pairs();
        let mut walk = Walk::new(&self.space, pairs, edges);
        walk.index = self.routes.as_ref().map(|routes| Stubs::new(routes, &walk.graph));
        if walk.graph.links.len() > 1 {
            steps(&mut walk);
        }
        walk.graph.edges()
    }
}

default_is_new!(RePairing);

impl Sampler for RePairing {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn accepts(&self, space: &Space) -> bool {
        Chain::accepts(self, space)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let chain = self.on(space);
        while batch.remaining() > 0 {
            batch.push(&chain.run(space.start(), rng));
        }
        Ok(())
    }
}

impl Chain for RePairing {
    fn name(&self) -> String {
        if self.has_cycles { "re-pairing-cycles" } else { "re-pairing" }.into()
    }

    fn accepts(&self, space: &Space) -> bool {
        space.fixes_degrees()
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let edges = self.on(graph.space()).walk(graph.edges(), |walk| walk.step(choices));
        graph.set_edges(&edges);
    }
}

struct Walk<'a> {
    graph: Links<'a>,
    connected_only: bool,
    /// Whether a graph's number of pairings must be undone.
    corrects: bool,
    /// The nodes with an edge out, and with an edge in, if whole cells are ever redrawn.
    ends: Option<[Vec<u32>; 2]>,
    /// Only for moves along cycles.
    index: Option<Stubs<'a>>,
    places: Vec<usize>,
    old: Vec<Edge>,
    stubs: Vec<u32>,
}

impl<'a> Walk<'a> {
    fn new(space: &Space, pairs: &'a Pairs, edges: &[Edge]) -> Self {
        let stubs = || (0..pairs.nodes).map(|v| (v, space.degrees().stubs_of(v as usize)));
        let corrects = pairs.pairings_vary() && !pairs.options.stubs;
        let has_large_cells = || stubs().filter(|(_, stubs)| stubs.total() >= LARGE_DEGREE).nth(1).is_some();
        let ends =
            (corrects && pairs.options.multi && !space.connected_only() && has_large_cells()).then(|| {
                [true, false].map(|out| {
                    let is_end = |s: crate::degrees::Stubs| s.both + if out { s.out } else { s.into } > 0;
                    stubs().filter(|&(_, stubs)| is_end(stubs)).map(|(v, _)| v).collect()
                })
            });
        let (graph, connected_only) = (Links::new(pairs, edges), space.connected_only());
        let (places, old, stubs) = Default::default();
        Self { graph, connected_only, corrects, ends, index: None, places, old, stubs }
    }

    fn step(&mut self, choices: &mut dyn Choices) {
        if self.index.is_some() && choices.below(2) == 0 {
            self.flip_cycle(choices)
        } else {
            self.re_pair(choices)
        }
    }

    fn re_pair(&mut self, choices: &mut (impl Choices + ?Sized)) {
        let links = self.graph.links.len();
        if let Some(ends) = &self.ends
            && choices.below(links) == 0
        {
            redraw_cells(&mut self.graph, ends, choices);
            return self.index.iter_mut().for_each(|index| index.refile(&self.graph, 0..links));
        }
        self.choose_places(choices);
        let mut ratio = lift(&mut self.graph, &self.places, &mut self.old);
        let (made, fits) = self.pair(&mut ratio, choices);
        let chance = if self.corrects { ratio } else { 1.0 };
        self.keep_or_undo(made, if fits { chance } else { 0.0 }, choices);
    }

    /// Puts new links at the chosen places. Gives the odds with which the law keeps them, and whether they all fit.
    fn relink(&mut self, new: impl Iterator<Item = Edge>) -> (f64, bool) {
        let graph = &mut self.graph;
        let (mut ratio, mut fits) = (lift(graph, &self.places, &mut self.old), true);
        for (&place, link) in self.places.iter().zip(new) {
            graph.links[place] = link;
            let copies = graph.add(link);
            (ratio, fits) =
                (ratio * graph.pairs.orders(link, copies), fits && graph.fits(place, link, copies));
        }
        (if self.corrects { ratio } else { 1.0 }, fits)
    }

    /// Keeps the new links with some chance, or else puts back the old ones. The first `made` places have a new one.
    fn keep_or_undo(&mut self, made: usize, chance: f64, choices: &mut (impl Choices + ?Sized)) {
        let is_kept = chance > 0.0
            && (chance >= 1.0 || choices.chance(chance))
            && (!self.connected_only || is_connected(self.graph.pairs.nodes as usize, &self.graph.links));
        if is_kept {
            return self
                .index
                .iter_mut()
                .for_each(|index| index.refile(&self.graph, self.places.iter().copied()));
        }
        self.places[..made].iter().for_each(|&place| _ = self.graph.remove(self.graph.links[place]));
        for (&place, &link) in self.places.iter().zip(&self.old) {
            self.graph.links[place] = link;
            self.graph.add(link);
        }
    }

    /// A uniform set of links, of a random size, in rising order.
    fn choose_places(&mut self, choices: &mut (impl Choices + ?Sized)) {
        let links = self.graph.links.len();
        let size = (2..links).find(|_| choices.below(2) == 0).unwrap_or(links);
        self.places.clear();
        if links <= FEW_LINKS {
            for place in 0..links {
                let (wanted, left) = (size - self.places.len(), links - place);
                if wanted == left || (wanted > 0 && choices.chance(wanted as f64 / left as f64)) {
                    self.places.push(place);
                }
            }
        }
        while self.places.len() < size {
            let rank = choices.below(links - self.places.len());
            let before =
                self.places.iter().zip(0..).take_while(|&(&place, earlier)| place - earlier <= rank).count();
            self.places.insert(before, rank + before);
        }
    }

    /// Pairs the stubs of the old links uniformly, up to the first link that does not fit. Says how
    /// many links it made, and whether all fit.
    fn pair(&mut self, ratio: &mut f64, choices: &mut (impl Choices + ?Sized)) -> (usize, bool) {
        let (arcs, both) = self.old.split_at(self.places.partition_point(|&place| place < self.graph.arcs));
        // The heads of the arcs, then both ends of the other links.
        self.stubs.clear();
        self.stubs.extend(arcs.iter().map(|arc| arc.1).chain(both.iter().flat_map(|&(u, v)| [u, v])));
        for (made, &place) in self.places.iter().enumerate() {
            let (from, free) = match arcs.get(made) {
                Some(arc) => (arc.0, made..arcs.len()),
                None => (self.stubs[2 * made - arcs.len()], 2 * made - arcs.len() + 1..self.stubs.len()),
            };
            if free.len() > 1 {
                self.stubs.swap(free.start, free.start + choices.below(free.len()));
            }
            let link = (from, self.stubs[free.start]);
            self.graph.links[place] = link;
            let copies = self.graph.add(link);
            if !self.graph.fits(place, link, copies) {
                return (made + 1, false);
            }
            *ratio *= self.graph.pairs.orders(link, copies);
        }
        (self.places.len(), true)
    }
}

/// Stops counting the links at some places, and leaves them in `old`. Gives the first factor of the ratio of the old
/// graph's pairings to the new one's.
fn lift(graph: &mut Links<'_>, places: &[usize], old: &mut Vec<Edge>) -> f64 {
    old.clear();
    old.extend(places.iter().map(|&place| graph.links[place]));
    old.iter().fold(1.0, |ratio, &link| ratio / graph.pairs.orders(link, graph.remove(link)))
}
