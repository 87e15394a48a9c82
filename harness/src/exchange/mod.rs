//! Tests that need no reference, and so apply at any size.
//!
//! Let a trusted random move, reversible for the law of the space, take a draw X to Y. If X has that law,
//! the pair (X, Y) is as likely as (Y, X). So for any statistic T the difference T(X) − T(Y) is as
//! likely to be negative as positive, whether or not the move mixes (Besag and Clifford, 1989).
//!
//! There are two forms. A whole draw gives one such term for each statistic. A round of trades gives
//! one for each pair of nodes, if the statistic is a sum over edges, so one draw is then enough.
//!
//! The other families have only the first form. Their move is a fresh exact draw where there is one,
//! and else some steps of `re-pairing`.

mod collisions;
mod favourites;
mod features;
mod ledger;
mod outcome;
mod shape;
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
use trade::{Seating, Trader};

use crate::family::Drawer;
use crate::graph::is_connected;
use crate::motifs::statistics::{Aspect, Statistics};
use crate::samplers::{RePairing, Switching};
use crate::stats::symmetric::Terms;
use crate::{Batch, Edge, Rng, Sampler, Space};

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
    exact: Option<Arc<Drawer>>,
}

/// How one draw differs from its moved copy.
#[derive(Serialize, Deserialize)]
pub(crate) struct Difference {
    /// Each statistic of the draw, and of the copy.
    values: [Vec<f64>; 2],
    /// For each feature, the terms of the trades.
    trades: [Terms; COUNT],
    /// The share of the edges that the trades moved.
    traded: f64,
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

/// The logarithm of a number of graphs that the space is sure to have: the outcomes of one round.
pub(crate) fn ln_least_size(space: &Space) -> f64 {
    if let Some(rules) = space.rules() {
        return if space.connected_only() { 0.0 } else { rules.ln_least_size() };
    }
    let (mut trader, mut rng) = (Trader::new(space), Rng::new(0));
    let seating = trader.seat(&mut rng);
    if space.connected_only() { 0.0 } else { trader.trade(space.start(), &seating, &mut rng, |_| ()) }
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
        Self {
            space: space.clone(),
            features: Features::new(space),
            names,
            has_parity: shape::is_permutation(space),
            exact,
        }
    }

    /// Gives the values of `statistics` in a valid draw, and how the draw differs from a moved copy.
    pub(crate) fn observer<'a>(
        &'a self,
        statistics: &'a Statistics,
        mut rng: Rng,
    ) -> impl FnMut(&[Edge]) -> (Vec<f64>, Difference) + 'a {
        let (mut measure, mut trader) = (statistics.measurer(), Trader::new(&self.space));
        move |edges| {
            let by_trades = self.space.edges() > MOST_EDGES_SWAPPED && self.space.rules().is_none();
            let seating = trader.seat(&mut rng);
            let (trades, moves) = self.trade(&mut trader, &seating, edges, &mut rng);
            let traded = moves as f64 / edges.len().max(1) as f64;
            let copy = if by_trades { trader.traded(edges, &seating) } else { self.swapped(edges, &mut rng) };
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
            (values, Difference { values: [drawn.values, moved.values], trades, traded, by_edge })
        }
    }

    /// The terms of a round of trades, and the number of edges that it moved.
    fn trade(
        &self,
        trader: &mut Trader,
        seating: &Seating,
        edges: &[Edge],
        rng: &mut Rng,
    ) -> ([Terms; COUNT], usize) {
        let (mut trades, mut moves) = ([Terms::default(); COUNT], 0);
        // Whether one trade keeps a graph connected depends on the others.
        if self.space.connected_only() || self.space.rules().is_some() {
            return (trades, moves);
        }
        let value = |edge| self.features.of(edge, self.features.place_in_start(edge));
        trader.trade(edges, seating, rng, |moved| {
            let mut sums = Values::default();
            for &[old, new] in moved {
                let (old, new) = (value(old), value(new));
                (0..COUNT).for_each(|feature| sums[feature] += old[feature] - new[feature]);
            }
            trades.iter_mut().zip(sums).for_each(|(terms, sum)| terms.add(sum as f64));
            moves += moved.len();
        });
        (trades, moves)
    }

    /// A graph after some more steps of the switching chain, each of which is as likely as its reverse.
    fn swapped(&self, edges: &[Edge], rng: &mut Rng) -> Vec<Edge> {
        if let Some(draw) = &self.exact {
            return draw(rng);
        } else if self.space.rules().is_some() {
            let chain =
                RePairing::new().swaps_per_edge(RE_PAIRINGS_PER_EDGE).expect("the length is in range");
            return chain.run(&self.space, edges, rng);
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
