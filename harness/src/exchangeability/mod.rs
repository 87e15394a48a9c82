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
//! draw is then enough. With given degrees they are trades between pairs of nodes; with free degrees, the ensemble
//! replaces single edges.

mod components_and_parity;
mod curveball_trades;
mod difference_sums;
mod edge_sums;
mod key_collisions;
mod learnt_scores;
mod recurring_edges;
mod results;
mod single_draw;
mod size_lower_bound;
mod table_trades;
#[cfg(test)]
mod tests;

pub(crate) use components_and_parity::PARITY;
pub(crate) use difference_sums::{DifferenceSums, LEAST_THINNED};
pub(crate) use edge_sums::OVERLAP;
pub(crate) use key_collisions::key_name;
pub(crate) use results::Outcome;
pub use results::Probe;
pub(crate) use size_lower_bound::ln_least_size;

use std::sync::Arc;

use curveball_trades::CurveballRound;
use edge_sums::{COUNT, FEATURES, Features, Values};
use serde::{Deserialize, Serialize};
use single_draw::SmallMoves;

use crate::ensemble::{BuiltInChain, ExactSampler, ReversibleMove, may_move};
use crate::graph::{Drawn, ValuedGraph, sort_edges};
use crate::network_statistics::for_audits::{Aspect, Statistics};
use crate::random::numpy_stream::NumpyStream;
use crate::samplers::{Metropolis, MetropolisOn, RePairing, RePairingOn, Rewiring, Switching};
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
pub(crate) struct Exchangeability {
    space: Space,
    features: Features,
    /// The features, then the values of [`Statistics`], then the shapes.
    names: Vec<(String, Topic)>,
    has_parity: bool,
    shuffle: Shuffle,
}

/// The move of a whole draw.
enum Shuffle {
    Exact(Arc<ExactSampler>),
    Own(ReversibleMove),
    RePairing(Box<RePairingOn>),
    Metropolis(Box<MetropolisOn>),
    Rewiring(Rewiring),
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
    /// The same for the slots of [`recurring`].
    recurring: [Vec<u32>; 2],
    collisions: Vec<i32>,
}

impl Exchangeability {
    /// `None` if the ensemble offers no move.
    pub(crate) fn new(
        space: &Space,
        statistics: &Statistics,
        exact: Option<Arc<ExactSampler>>,
    ) -> Option<Self> {
        let topic = |aspect| match aspect {
            Aspect::Motif => Topic::Motifs,
            Aspect::DegreeCorrelation => Topic::Degrees,
            Aspect::HubCount | Aspect::HubEdge => Topic::Hubs,
            Aspect::Ensemble => Topic::Family,
        };
        let owned = |(name, topic): (&str, Topic)| (name.to_string(), topic);
        let mut names: Vec<_> = FEATURES.into_iter().map(owned).collect();
        names.extend(statistics.names.iter().map(|(name, aspect)| (name.clone(), topic(*aspect))));
        names.extend(components_and_parity::names(space).into_iter().map(owned));
        let re_pairing = |chain: RePairing| {
            Shuffle::RePairing(
                chain.swaps_per_edge(RE_PAIRINGS_PER_EDGE).expect("the length is in range").on(space).into(),
            )
        };
        let shuffle = match (exact, space.built_in_chain()) {
            (Some(draw), _) => Shuffle::Exact(draw),
            (None, Some(BuiltInChain::Switching)) => Shuffle::Switching,
            (None, Some(BuiltInChain::RePairingWithCycles)) => re_pairing(RePairing::with_cycles()),
            (None, Some(BuiltInChain::RePairing)) => re_pairing(RePairing::new()),
            (None, Some(BuiltInChain::Metropolis)) => {
                let chain = Metropolis::new().swaps_per_edge(SWAPS_PER_EDGE).expect("the length is in range");
                Shuffle::Metropolis(chain.on(space).into())
            }
            (None, Some(BuiltInChain::Rewiring)) => Shuffle::Rewiring(
                Rewiring::new().swaps_per_edge(RE_PAIRINGS_PER_EDGE).expect("the length is in range"),
            ),
            (None, None) => Shuffle::Own(space.ensemble().reversible_move()?),
        };
        let (features, has_parity) = (Features::new(space), components_and_parity::is_permutation(space));
        Some(Self { space: space.clone(), features, names, has_parity, shuffle })
    }

    /// Whether its move is not known to join all graphs, so that a sampler could leave out a whole part unseen.
    pub(crate) fn is_local(&self) -> bool {
        matches!(self.shuffle, Shuffle::Own(_) | Shuffle::Metropolis(_) | Shuffle::Rewiring(_))
    }

    pub(crate) fn is_switching(&self) -> bool {
        matches!(self.shuffle, Shuffle::Switching)
    }

    /// The places of the edges of the start that may be able to move, though no draw and no copy lacked them.
    /// Exact copies leave none in doubt.
    fn unmoved(&self, is_constant: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.space.edges()).filter(|&place| is_constant(place)).collect();
        if matches!(self.shuffle, Shuffle::Exact(_)) || places.is_empty() {
            return Vec::new();
        }
        if self.space.keeps_degrees() {
            let may_move = may_move(self.space.pairs(), self.space.start());
            places.retain(|&place| may_move[place]);
        }
        places
    }

    /// Gives the values of `statistics` in a valid draw, and how the draw differs from a moved copy.
    pub(crate) fn observer<'a>(
        &'a self,
        statistics: &'a Statistics,
        mut rng: Rng,
    ) -> impl FnMut(Drawn<'_>) -> (Vec<f64>, Difference) + 'a {
        let (mut measure, mut round) = (statistics.measurer(), CurveballRound::new(&self.space));
        // Sorted edges are quick to sort again.
        let in_order = |mut graph: ValuedGraph| {
            if statistics.has_own() && graph.values.is_empty() {
                sort_edges(self.space.kind(), &mut graph.edges);
            }
            graph
        };
        move |graph| {
            let graph = in_order(graph.into());
            let edges = &graph.edges[..];
            let by_trades = self.space.edges() > MOST_EDGES_SWAPPED && self.is_switching();
            let pairing = round.pair_nodes(&mut rng);
            let small = self.small_moves(&mut round, &pairing, edges, &mut rng);
            let mut copy = match by_trades {
                true => round.traded(edges, &pairing).into(),
                false => in_order(self.swapped(&graph, &mut rng)),
            };
            if let Some(law) = self.space.value_law() {
                copy = law
                    .complete(copy.drawn(), &mut NumpyStream::new(rng.word(), 0))
                    .expect("the move keeps the values");
            }
            let (drawn, moved) =
                (self.side(graph.drawn(), &mut measure), self.side(copy.drawn(), &mut measure));
            let copy = copy.edges;
            let only = |ours: &Side, theirs: &Side| {
                let places = (0..).zip(ours.has_start.iter().zip(&theirs.has_start));
                places.filter(|(_, (ours, theirs))| **ours && !**theirs).map(|(place, _)| place).collect()
            };
            let mut by_edge = ByEdge {
                start: [only(&drawn, &moved), only(&moved, &drawn)],
                recurring: [edges, &copy]
                    .map(|edges| recurring_edges::followed(&self.space, edges.iter().copied())),
                collisions: Vec::new(),
                kept: drawn.has_start,
            };
            if key_collisions::are_counted(&self.space) {
                by_edge.collisions = vec![0; 2 * self.space.nodes()];
                key_collisions::count(self.space.kind(), edges, 1, &mut by_edge.collisions);
                key_collisions::count(self.space.kind(), &copy, -1, &mut by_edge.collisions);
            }
            let values = drawn.values[COUNT..COUNT + statistics.names.len()].to_vec();
            (values, Difference { values: [drawn.values, moved.values], small, by_edge })
        }
    }

    /// A graph after the move of a whole draw.
    fn swapped(&self, graph: &ValuedGraph, rng: &mut Rng) -> ValuedGraph {
        let (edges, mut copy) = (&graph.edges[..], Vec::new());
        match &self.shuffle {
            Shuffle::Rewiring(chain) => return chain.run(&self.space, graph.drawn(), rng),
            Shuffle::Exact(draw) => copy = draw(rng),
            Shuffle::RePairing(chain) => copy = chain.run(edges, rng),
            Shuffle::Metropolis(chain) => copy = chain.run(edges, rng),
            Shuffle::Own(step) => {
                copy.extend(edges);
                let size = self.space.edges().max(self.space.nodes());
                (0..size * RE_PAIRINGS_PER_EDGE as usize).for_each(|_| step(&mut copy, rng));
                self.space.check(&copy).expect("the move of the ensemble left it");
            }
            Shuffle::Switching => {
                let chain = Switching::with_triangles()
                    .swaps_per_edge(SWAPS_PER_EDGE)
                    .expect("the length is in range");
                let mut keep = |moved: &[Edge], _| {
                    copy.extend(moved);
                    true
                };
                chain
                    .sample(
                        &self.space.restarted(edges.to_vec()),
                        rng,
                        &mut Batch::new(1, 0, &mut keep, &|| false),
                    )
                    .expect("the switching chain takes every space");
            }
        }
        copy.into()
    }

    fn side(&self, graph: Drawn<'_>, measure: &mut impl FnMut(Drawn<'_>) -> Vec<f64>) -> Side {
        let edges = &graph.edges()[..];
        let (mut sums, mut has_start) = (Values::default(), vec![false; self.space.edges()]);
        for &edge in edges {
            let place = self.features.place_in_start(edge);
            place.into_iter().for_each(|place| has_start[place] = true);
            sums.iter_mut().zip(self.features.of(edge, place)).for_each(|(sum, term)| *sum += term);
        }
        let mut values: Vec<f64> = sums.into_iter().map(|sum| sum as f64).chain(measure(graph)).collect();
        values.push(components_and_parity::parts(self.space.nodes(), edges));
        values.extend(self.has_parity.then(|| components_and_parity::parity(&self.space, edges)));
        Side { values, has_start }
    }
}

/// A draw or its copy, as measured.
struct Side {
    values: Vec<f64>,
    has_start: Vec<bool>,
}
