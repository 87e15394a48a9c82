//! Tests that need no reference, and so apply at any size.
//!
//! Let a trusted random move, reversible for the law of the space, take a draw X to Y. If X has that law,
//! the pair (X, Y) is as likely as (Y, X). So for any statistic T the difference T(X) − T(Y) is as
//! likely to be negative as positive, whether or not the move mixes (Besag and Clifford, 1989).
//!
//! There are two forms. A whole draw gives one such term for each statistic. Its move is a fresh exact draw where
//! there is one, and else some steps of a chain.
//!
//! Many small moves that are independent of each other give a term each, if the statistic is a sum over edges, so one
//! draw is then enough. With given degrees they are trades between pairs of nodes; with free degrees, the family
//! replaces single edges.

mod collisions;
mod context;
mod favourites;
mod features;
mod ledger;
mod outcome;
mod shape;
mod single_draw;
mod tables;
#[cfg(test)]
mod tests;
mod trade;

pub(crate) use collisions::key_name;
pub(crate) use features::OVERLAP;
pub(crate) use ledger::{LEAST_THINNED, Ledger};
pub(crate) use outcome::Outcome;
pub use outcome::Probe;

use std::sync::Arc;

use features::{COUNT, FEATURES, Features, Values};
use serde::{Deserialize, Serialize};
use single_draw::SmallMoves;
use trade::Trader;

use crate::family::{Drawer, may_move};
use crate::graph::{is_connected, sort_edges};
use crate::motifs::statistics::{Aspect, Statistics};
use crate::samplers::{RePairing, RePairingOn, Switching};
use crate::{Batch, Edge, Family, Rng, Sampler, Space};

/// The move of a whole draw is this many attempted swaps for each edge.
const SWAPS_PER_EDGE: f64 = 3.0;
/// Half of these steps are swaps.
const RE_PAIRINGS_PER_EDGE: f64 = 2.0 * SWAPS_PER_EDGE;
/// With more edges the round of trades serves as that move too, which halves the cost.
const MOST_EDGES_SWAPPED: usize = 250_000;

/// What a statistic looks at. Those of one topic make one test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Start,
    Degrees,
    Hubs,
    Numbers,
    Motifs,
    Parity,
    Family,
}

/// What the tests know of a space before any draw.
pub(crate) struct Exchange {
    space: Space,
    features: Features,
    /// The features, then the values of [`Statistics`], then the shapes.
    names: Vec<(String, Topic)>,
    has_parity: bool,
    shuffle: Shuffle,
}

/// The move of a whole draw.
enum Shuffle {
    Exact(Arc<Drawer>),
    RePairing(Box<RePairingOn>),
    Switching,
}

/// How one draw differs from its moved copy.
#[derive(Serialize, Deserialize)]
pub(crate) struct Difference {
    /// Each statistic of the draw, and of the copy.
    values: [Vec<f64>; 2],
    small: SmallMoves,
    by_edge: ByEdge,
}

/// The part of a difference that grows with the graph.
#[derive(Default, Serialize, Deserialize)]
struct ByEdge {
    /// The places in the start graph of the edges that only the draw has, and only the copy.
    start: [Vec<u32>; 2],
    /// Whether the draw has each edge of the start.
    kept: Vec<bool>,
    /// The same for the slots of [`favourites`].
    favourites: [Vec<u32>; 2],
    collisions: Vec<i32>,
}

/// The logarithm of a number such that no graph is likelier than one in that many.
///
/// With given degrees, the graphs that a round of trades can lead to from the start weigh no more than the whole
/// space, and no graph more than 1.
pub(crate) fn ln_least_size(space: &Space) -> f64 {
    let known = space.rules().map_or(0.0, |rules| rules.ln_least_size());
    if space.connected_only() {
        return 0.0;
    } else if known > 0.0 || !space.family().fixes_degrees() {
        return known;
    }
    let (mut trader, mut rng) = (Trader::new(space), Rng::new(0));
    let seating = trader.seat(&mut rng);
    let ln_outcomes = match space.options().multi {
        true => trader.redraw_tables(space.start(), &seating, &mut rng, |_| ()),
        false => trader.trade(space.start(), &seating, &mut rng, |_| ()),
    };
    (ln_outcomes + space.log_weight(space.start())).max(0.0)
}

impl Exchange {
    pub(crate) fn new(space: &Space, statistics: &Statistics, exact: Option<Arc<Drawer>>) -> Self {
        let topic = |aspect| match aspect {
            Aspect::Motif => Topic::Motifs,
            Aspect::DegreeCorrelation => Topic::Degrees,
            Aspect::HubCount | Aspect::HubEdge => Topic::Hubs,
            Aspect::Family => Topic::Family,
        };
        let owned = |(name, topic): (&str, Topic)| (name.to_string(), topic);
        let mut names: Vec<_> = FEATURES.into_iter().map(owned).collect();
        names.extend(statistics.names.iter().map(|(name, aspect)| (name.clone(), topic(*aspect))));
        names.extend(shape::names(space).into_iter().map(owned));
        let re_pairing = |chain: RePairing| {
            Shuffle::RePairing(
                chain.swaps_per_edge(RE_PAIRINGS_PER_EDGE).expect("the length is in range").on(space).into(),
            )
        };
        let shuffle = match (exact, space.family()) {
            (Some(draw), _) => Shuffle::Exact(draw),
            (None, Family::Simple) => Shuffle::Switching,
            (None, Family::Forbid) => re_pairing(RePairing::with_cycles()),
            (None, _) => re_pairing(RePairing::new()),
        };
        Self {
            space: space.clone(),
            features: Features::new(space),
            names,
            has_parity: shape::is_permutation(space),
            shuffle,
        }
    }

    /// The places of the edges of the start that may be able to move, though no draw and no copy lacked them.
    /// Exact copies leave none in doubt.
    fn unmoved(&self, is_constant: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.space.edges()).filter(|&place| is_constant(place)).collect();
        if matches!(self.shuffle, Shuffle::Exact(_)) || places.is_empty() {
            return Vec::new();
        }
        let may_move = may_move(&self.space);
        places.retain(|&place| may_move[place]);
        places
    }

    /// Gives the values of `statistics` in a valid draw, and how the draw differs from a moved copy.
    pub(crate) fn observer<'a>(
        &'a self,
        statistics: &'a Statistics,
        mut rng: Rng,
    ) -> impl FnMut(&[Edge]) -> (Vec<f64>, Difference) + 'a {
        let (mut measure, mut trader) = (statistics.measurer(), Trader::new(&self.space));
        // The statistics of the other families each need sorted edges, which are quick to sort again.
        let in_order = |mut edges: Vec<Edge>| {
            if self.space.rules().is_some() {
                sort_edges(self.space.kind(), &mut edges);
            }
            edges
        };
        move |edges| {
            let edges = &in_order(edges.to_vec())[..];
            let by_trades = self.space.edges() > MOST_EDGES_SWAPPED && self.space.rules().is_none();
            let seating = trader.seat(&mut rng);
            let small = self.small_moves(&mut trader, &seating, edges, &mut rng);
            let copy = if by_trades {
                trader.traded(edges, &seating)
            } else {
                in_order(self.swapped(edges, &mut rng))
            };
            let (drawn, moved) = (self.side(edges, &mut measure), self.side(&copy, &mut measure));
            let only = |ours: &Side, theirs: &Side| {
                let places = (0..).zip(ours.has_start.iter().zip(&theirs.has_start));
                places.filter(|(_, (ours, theirs))| **ours && !**theirs).map(|(place, _)| place).collect()
            };
            let mut by_edge = ByEdge {
                start: [only(&drawn, &moved), only(&moved, &drawn)],
                favourites: [edges, &copy]
                    .map(|edges| favourites::followed(&self.space, edges.iter().copied())),
                collisions: Vec::new(),
                kept: drawn.has_start,
            };
            if collisions::are_counted(&self.space) {
                by_edge.collisions = vec![0; 2 * self.space.nodes()];
                collisions::count(self.space.kind(), edges, 1, &mut by_edge.collisions);
                collisions::count(self.space.kind(), &copy, -1, &mut by_edge.collisions);
            }
            let values = drawn.values[COUNT..COUNT + statistics.names.len()].to_vec();
            (values, Difference { values: [drawn.values, moved.values], small, by_edge })
        }
    }

    /// A graph after some more steps of the switching chain, each of which is as likely as its reverse.
    fn swapped(&self, edges: &[Edge], rng: &mut Rng) -> Vec<Edge> {
        match &self.shuffle {
            Shuffle::Exact(draw) => return draw(rng),
            Shuffle::RePairing(chain) => return chain.run(edges, rng),
            Shuffle::Switching => {}
        }
        let chain =
            Switching::with_triangles().swaps_per_edge(SWAPS_PER_EDGE).expect("the length is in range");
        let mut copy = Vec::new();
        let mut keep = |moved: &[Edge], _| {
            // Refusing a graph outside the space keeps the move reversible.
            let is_inside = !self.space.connected_only() || is_connected(self.space.nodes(), moved);
            copy.extend_from_slice(if is_inside { moved } else { edges });
            true
        };
        chain
            .sample(&self.space.restarted(edges.to_vec()), rng, &mut Batch::new(1, 0, &mut keep, &|| false))
            .expect("the switching chain takes every space");
        copy
    }

    fn side(&self, edges: &[Edge], measure: &mut impl FnMut(&[Edge]) -> Vec<f64>) -> Side {
        let (mut sums, mut has_start) = (Values::default(), vec![false; self.space.edges()]);
        for &edge in edges {
            let place = self.features.place_in_start(edge);
            place.into_iter().for_each(|place| has_start[place] = true);
            sums.iter_mut().zip(self.features.of(edge, place)).for_each(|(sum, term)| *sum += term);
        }
        let mut values: Vec<f64> = sums.into_iter().map(|sum| sum as f64).chain(measure(edges)).collect();
        values.push(shape::parts(self.space.nodes(), edges));
        values.extend(self.has_parity.then(|| shape::parity(&self.space, edges)));
        Side { values, has_start }
    }
}

/// A draw or its copy, as measured.
struct Side {
    values: Vec<f64>,
    has_start: Vec<bool>,
}
