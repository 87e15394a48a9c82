//! The edges, and the other sets of graphs, whose shares of the draws are known exactly.

use rustc_hash::FxHashMap;

use crate::exact::{Counted, Listing};
use crate::family::Event;
use crate::motifs::statistics::edge_name;
use crate::{Edge, Kind, Space};

/// With more nodes, there are too many pairs to work out the share of each from a table.
const MAX_NODES: usize = 1_000;
/// Of a family's pairs, this many are followed from the first on, and as many from the last back.
const PAIRS_AT_EACH_END: u64 = 50_000;

/// Its cells are the edges, and then the events.
pub(super) struct Known {
    kind: Kind,
    has_repeats: bool,
    /// The edges that some graphs have and others lack, with the share that have them.
    pub edges: Vec<(Edge, f64)>,
    index: FxHashMap<Edge, u32>,
    events: Vec<Event>,
}

impl Known {
    pub(super) fn new(space: &Space, counted: Option<&Counted>) -> Self {
        let with_edges = || space.degrees().stubs().iter().filter(|stubs| stubs.total() > 0).count();
        let mut events = Vec::new();
        let mut edges = match (counted, space.rules().filter(|_| !space.connected_only())) {
            (Some(Counted::Listing(listing)), _) => listed(listing),
            (Some(Counted::Table(table)), _) if with_edges() <= MAX_NODES => table.edge_probabilities(),
            (None, Some(rules)) => {
                events = rules.events();
                let pairs = rules.pairs().len();
                let first = pairs.min(PAIRS_AT_EACH_END);
                let places = (0..first).chain(pairs.saturating_sub(PAIRS_AT_EACH_END).max(first)..pairs);
                let edges = places.map(|place| rules.pairs().nth(place));
                edges.map_while(|edge| Some((edge, rules.edge_share(edge)?))).collect()
            }
            _ => Vec::new(),
        };
        edges.retain(|&(_, share)| share > 0.0 && share < 1.0);
        events.retain(|event| event.probability > 0.0 && event.probability < 1.0);
        edges.sort_by_key(|&(edge, _)| edge);
        let index = edges.iter().map(|&(edge, _)| edge).zip(0..).collect();
        Self { kind: space.kind(), has_repeats: space.options().multi, edges, index, events }
    }

    pub(super) fn shares(&self) -> impl Iterator<Item = f64> {
        self.edges.iter().map(|edge| edge.1).chain(self.events.iter().map(|event| event.probability))
    }

    pub(super) fn name(&self, cell: usize) -> String {
        match self.edges.get(cell) {
            Some(&(edge, _)) => edge_name(self.kind, edge),
            None => self.events[cell - self.edges.len()].name.clone(),
        }
    }

    /// The cells that a graph is in, each once.
    pub(super) fn cells(&self, graph: &[Edge]) -> Vec<u32> {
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
