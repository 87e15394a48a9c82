//! The edges, and the other sets of graphs, whose shares of the draws are known exactly.

use rustc_hash::FxHashMap;

use super::Numbering;
use crate::ensemble::Event;
use crate::network_statistics::for_audits::edge_name;
use crate::{Edge, Kind, Listing, Space};

/// With more nodes, there are too many pairs to work out the share of each from a table.
const MAX_NODES: usize = 1_000;
/// Of an ensemble's pairs, this many are followed from the first on, and as many from the last back.
const PAIRS_AT_EACH_END: u64 = 50_000;

/// Its cells are the edges, and then the events.
pub(crate) struct Marginals {
    kind: Kind,
    has_repeats: bool,
    /// The edges that some graphs have and others lack, with the share that have them.
    pub edges: Vec<(Edge, f64)>,
    index: FxHashMap<Edge, u32>,
    events: Vec<Event>,
}

impl Marginals {
    pub(crate) fn new(space: &Space, numbering: Option<&Numbering>) -> Self {
        let with_edges = || space.degrees().stubs().iter().filter(|stubs| stubs.total() > 0).count();
        let mut events = Vec::new();
        let mut edges = match numbering {
            Some(Numbering::Listing(listing)) => listed(listing),
            Some(Numbering::Table(table)) if with_edges() <= MAX_NODES => table.edge_probabilities(),
            None if !space.connected_only() => {
                let ensemble = space.ensemble();
                events = ensemble.events();
                let pairs = ensemble.pairs().len();
                let first = pairs.min(PAIRS_AT_EACH_END);
                let places = (0..first).chain(pairs.saturating_sub(PAIRS_AT_EACH_END).max(first)..pairs);
                let edges = places.map(|place| ensemble.pairs().nth(place));
                edges.map_while(|edge| Some((edge, ensemble.edge_probability(edge)?))).collect()
            }
            _ => Vec::new(),
        };
        edges.retain(|&(_, share)| share > 0.0 && share < 1.0);
        events.retain(|event| event.probability > 0.0 && event.probability < 1.0);
        edges.sort_by_key(|&(edge, _)| edge);
        let index = edges.iter().map(|&(edge, _)| edge).zip(0..).collect();
        Self { kind: space.kind(), has_repeats: space.options().multi, edges, index, events }
    }

    pub(crate) fn shares(&self) -> impl Iterator<Item = f64> {
        self.edges.iter().map(|edge| edge.1).chain(self.events.iter().map(|event| event.probability))
    }

    pub(crate) fn name(&self, cell: usize) -> String {
        match self.edges.get(cell) {
            Some(&(edge, _)) => edge_name(self.kind, edge),
            None => self.events[cell - self.edges.len()].name.clone(),
        }
    }

    /// The cells that a graph is in, each once.
    pub(crate) fn cells(&self, graph: &[Edge]) -> Vec<u32> {
        let place = |&edge: &Edge| self.index.get(&self.kind.normalise(edge)).copied();
        let mut cells: Vec<u32> =
            if self.edges.is_empty() { Vec::new() } else { graph.iter().filter_map(place).collect() };
        if self.has_repeats {
            cells.sort_unstable();
            cells.dedup();
        }
        let events = (self.edges.len() as u32..).zip(&self.events);
        cells.extend(events.filter(|(_, event)| (event.holds)(graph)).map(|(cell, _)| cell));
        cells
    }
}

fn listed(listing: &Listing) -> Vec<(Edge, f64)> {
    let mut having: FxHashMap<Edge, (usize, f64)> = FxHashMap::default();
    listing.for_each(|index, graph| {
        // The copies of an edge are listed together.
        for copies in graph.chunk_by(|a, b| a == b) {
            let (graphs, share) = having.entry(copies[0]).or_default();
            (*graphs, *share) = (*graphs + 1, *share + listing.probability(index));
        }
    });
    let share = |graphs: usize, sum: f64| match listing.space().is_uniform() || graphs == listing.len() {
        true => graphs as f64 / listing.len() as f64,
        false => sum,
    };
    having.into_iter().map(|(edge, (graphs, sum))| (edge, share(graphs, sum))).collect()
}
