//! A chain that reaches every graph with given degrees, by pairing any number of edges anew.

use super::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
use crate::family::{Links, Pairs};
use crate::graph::is_connected;
use crate::{Batch, Chain, Choices, Edge, Error, Graph, Kind, Rng, Sampler, SamplerError, Space};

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
}

impl RePairing {
    /// The chain at 100 steps an edge.
    pub const fn new() -> Self {
        Self { swaps_per_edge: DEFAULT_SWAPS_PER_EDGE }
    }

    /// Sets the number of steps for each edge, from 0 to a million.
    pub fn swaps_per_edge(self, swaps_per_edge: f64) -> Result<Self, Error> {
        Ok(Self { swaps_per_edge: checked_length(swaps_per_edge)? })
    }

    /// The graph that the chain leads to from `edges`.
    pub(crate) fn run(&self, space: &Space, edges: &[Edge], rng: &mut Rng) -> Vec<Edge> {
        let pairs = space.pairs();
        let mut walk = Walk::new(space, &pairs, edges);
        (0..steps(self, space, self.swaps_per_edge)).for_each(|_| walk.step(rng));
        walk.graph.edges()
    }
}

impl Default for RePairing {
    fn default() -> Self {
        Self::new()
    }
}

impl Sampler for RePairing {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn accepts(&self, space: &Space) -> bool {
        Chain::accepts(self, space)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        while batch.remaining() > 0 {
            batch.push(&self.run(space, space.start(), rng));
        }
        Ok(())
    }
}

impl Chain for RePairing {
    fn name(&self) -> String {
        "re-pairing".into()
    }

    fn accepts(&self, space: &Space) -> bool {
        space.family().fixes_degrees()
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let edges = {
            let pairs = graph.space().pairs();
            let mut walk = Walk::new(graph.space(), &pairs, graph.edges());
            walk.step(choices);
            walk.graph.edges()
        };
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
                    let is_end = |s: crate::space::Stubs| s.both + if out { s.out } else { s.into } > 0;
                    stubs().filter(|&(_, stubs)| is_end(stubs)).map(|(v, _)| v).collect()
                })
            });
        let (graph, connected_only) = (Links::new(pairs, edges), space.connected_only());
        Self { graph, connected_only, corrects, ends, places: Vec::new(), old: Vec::new(), stubs: Vec::new() }
    }

    fn step(&mut self, choices: &mut (impl Choices + ?Sized)) {
        let links = self.graph.links.len();
        if links < 2 {
            return;
        }
        if let Some(ends) = &self.ends
            && choices.below(links) == 0
        {
            return redraw_cells(&mut self.graph, ends, choices);
        }
        self.choose_places(choices);
        self.old.clear();
        self.old.extend(self.places.iter().map(|&place| self.graph.links[place]));
        // The pairings of the old graph, over those of the new one.
        let mut ratio = 1.0;
        for &link in &self.old {
            ratio /= orders(self.graph.pairs, link, self.graph.remove(link));
        }
        let (made, fits) = self.pair(&mut ratio, choices);
        let is_kept = fits
            && (!self.corrects || ratio >= 1.0 || choices.chance(ratio))
            && (!self.connected_only || is_connected(self.graph.pairs.nodes as usize, &self.graph.links));
        if !is_kept {
            self.places[..made].iter().for_each(|&place| _ = self.graph.remove(self.graph.links[place]));
            for (&place, &link) in self.places.iter().zip(&self.old) {
                self.graph.links[place] = link;
                self.graph.add(link);
            }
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
            *ratio *= orders(self.graph.pairs, link, copies);
        }
        (self.places.len(), true)
    }
}

/// By what factor the last of so many copies of a link lowers the number of a graph's pairings.
fn orders(pairs: &Pairs, (u, v): Edge, copies: u32) -> f64 {
    f64::from(copies) * if u == v && pairs.kind == Kind::Undirected { 2.0 } else { 1.0 }
}

/// Again and again, takes the nodes a, b, c, d and moves a uniform number of edges from the cells a–b
/// and c–d to a–d and c–b (Diaconis and Gangolli, 1995). Where some cells are barred, such moves can be
/// stuck, so longer cycles of cells are taken too. The nodes are chosen evenly or by their degrees, and
/// so whatever the graph. Each move is thus reversible for the uniform law.
fn redraw_cells(graph: &mut Links<'_>, ends: &[Vec<u32>; 2], choices: &mut (impl Choices + ?Sized)) {
    let (links, options) = (graph.links.len(), &graph.pairs.options);
    let is_full = options.forbid.is_empty() && (options.loops || graph.pairs.kind == Kind::Bipartite);
    let longest = if is_full { 2 } else { ends[0].len().max(2) };
    let (mut cycle, mut slopes): (Vec<[u32; 2]>, Vec<(Edge, i64)>) = (Vec::new(), Vec::new());
    // In a tiny table with barred cells, few of the cycles are of any use.
    let fewest = if is_full { 0 } else { 200 };
    for _ in 0..links.min(4 * ends[0].len() * ends[1].len()).max(fewest) {
        let length = (2..longest).find(|_| choices.below(4) > 0).unwrap_or(longest);
        let evenly = choices.below(2) == 0;
        let mut end = |side: usize| match evenly {
            true => ends[side][choices.below(ends[side].len())],
            false => <[u32; 2]>::from(graph.links[choices.below(links)])
                [if graph.arcs == 0 { choices.below(2) } else { side }],
        };
        cycle.clear();
        cycle.extend((0..length).map(|_| [end(0), end(1)]));
        // A cell may come twice, and then changes twice as fast, or not at all.
        slopes.clear();
        for (at, &[from, to]) in cycle.iter().enumerate() {
            for (cell, slope) in
                [(graph.cell((from, to)), -1), (graph.cell((from, cycle[(at + 1) % length][1])), 1)]
            {
                match slopes.iter_mut().find(|other| other.0 == cell) {
                    Some(same) => same.1 += slope,
                    None => slopes.push((cell, slope)),
                }
            }
        }
        slopes.retain(|&(_, slope)| slope != 0);
        if !slopes.iter().all(|&(cell, _)| graph.pairs.allows(cell)) {
            continue;
        }
        let count =
            |graph: &Links<'_>, cell: Edge| graph.counts.get(&cell).map_or(0, |&count| i64::from(count));
        let [forward, back] = [-1, 1].map(|sign| {
            let falling = slopes.iter().filter(|(_, slope)| slope.signum() == sign);
            falling.map(|&(cell, slope)| count(graph, cell) / slope.abs()).min().unwrap_or(0)
        });
        let moved = choices.below((forward + back + 1) as usize) as i64 - back;
        for &(cell, slope) in slopes.iter().filter(|_| moved != 0) {
            match count(graph, cell) + slope * moved {
                0 => graph.counts.remove(&cell),
                count => graph.counts.insert(cell, count as u32),
            };
        }
    }
    let mut cells: Vec<(Edge, u32)> = graph.counts.iter().map(|(&cell, &count)| (cell, count)).collect();
    cells.sort_unstable();
    graph.links =
        cells.into_iter().flat_map(|(cell, count)| std::iter::repeat_n(cell, count as usize)).collect();
}
