//! A probability law on the graphs of a space, set against the one that it should be.

use serde::{Deserialize, Serialize};

use super::choice_tree::{Abort, Replay};
use super::sparse_matrix::{ROUNDING, nearly_equal};
use crate::counting::Ranks;
use crate::ensemble::ExactSampler;
use crate::space::{Classes, Listing, Validator};
use crate::stats::KahanSum;
use crate::work_budget::Meter;
use crate::{Edge, Error, Kind};

/// At most this many isomorphism classes are described.
const MAX_SHAPES: usize = 12;

/// How far a law is from uniform, or from the law that its space has instead, and where.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Law {
    /// The kind of the space.
    pub kind: Kind,
    /// The number of graphs in the space.
    pub graphs: usize,
    /// The distance from the uniform law; exactly 0 if no graph differs beyond rounding error.
    pub total_variation: f64,
    /// The number of graphs that have probability 0.
    pub missed_graphs: usize,
    /// The least probability of a graph.
    pub least_probability: f64,
    /// The greatest probability of a graph.
    pub greatest_probability: f64,
    /// A graph that has the least.
    pub least_likely: Vec<Edge>,
    /// A graph that has the greatest.
    pub most_likely: Vec<Edge>,
    /// Up to 12 isomorphism classes whose probability is not their share of the graphs, the
    /// farthest first.
    pub shapes: Vec<Shape>,
    /// Only where the space's law is not uniform: the graph that is furthest below its due and the one
    /// furthest above, each with its probability as a multiple of that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub against_target: Option<[(f64, Vec<Edge>); 2]>,
    /// The number and the name of each node, if a file named them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub node_names: Vec<(u32, String)>,
}

/// An isomorphism class and its probability.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shape {
    /// One of its graphs.
    pub example: Vec<Edge>,
    /// The number of its graphs.
    pub graphs: u64,
    /// The probability of the whole class.
    pub probability: f64,
    /// What that would be under the law of the space.
    pub uniform_probability: f64,
}

impl Law {
    /// Describes the law that gives each listed graph its probability.
    pub(super) fn new(listing: &Listing, probabilities: &[f64]) -> Self {
        let (target, [least, most]) = (listing.law(), extremes(probabilities));
        let mut law = Self {
            node_names: Vec::new(),
            kind: listing.space().kind(),
            graphs: listing.len(),
            total_variation: 0.0,
            missed_graphs: probabilities.iter().filter(|&&p| p == 0.0).count(),
            least_probability: probabilities[least],
            greatest_probability: probabilities[most],
            least_likely: listing.graph(least),
            most_likely: listing.graph(most),
            shapes: Vec::new(),
            against_target: (!listing.space().is_uniform()).then(|| {
                let ratios: Vec<f64> = probabilities.iter().zip(&target).map(|(p, due)| p / due).collect();
                extremes(&ratios).map(|at| (ratios[at], listing.graph(at)))
            }),
        };
        let [(lowest, _), (highest, _)] = law.most_skewed();
        if !nearly_equal(lowest, highest) {
            law.total_variation =
                KahanSum::of(probabilities.iter().zip(&target).map(|(p, due)| (p - due).abs())) / 2.0;
            law.shapes = shapes(listing, probabilities);
        }
        law
    }

    /// The graphs that come at the least and at the greatest multiple of their share, after that multiple.
    pub(crate) fn most_skewed(&self) -> [(f64, &[Edge]); 2] {
        let graphs = self.graphs as f64;
        match &self.against_target {
            Some(both) => both.each_ref().map(|(times, edges)| (*times, &edges[..])),
            None => [
                (self.least_probability * graphs, &self.least_likely),
                (self.greatest_probability * graphs, &self.most_likely),
            ],
        }
    }

    /// What the right law is called, as in "within 0.01 of uniform"; and what a sampler is that has it.
    pub(crate) fn words(&self) -> (&'static str, &'static str) {
        if self.against_target.is_some() { ("the target law", "unbiased") } else { ("uniform", "uniform") }
    }

    /// The law of the `exact` sampler, from following its draw through every choice.
    pub(super) fn of_draws(listing: &Listing, draw: &ExactSampler, meter: &mut Meter) -> Result<Self, Error> {
        let (space, mut sums) = (listing.space(), vec![KahanSum::default(); listing.len()]);
        let mut validator = Validator::new(space);
        let followed = Replay::explore(64 + 16 * space.edges() + space.nodes(), meter.left(), |replay| {
            let edges = draw(replay);
            validator.check(&edges).map_err(|reason| Abort::Outside { reason, answers: Vec::new() })?;
            sums[listing.index(&edges).expect("a valid graph is listed")].add(replay.probability);
            Ok(())
        });
        match followed {
            Ok(replay) if replay.cut_off == 0.0 => {
                Ok(Self::new(listing, &sums.iter().map(|sum| sum.value).collect::<Vec<_>>()))
            }
            Err(Abort::Outside { reason, .. }) => Err(Error::OutsideSpace(reason)),
            Err(Abort::OutOfWork) => Err(meter.refusal(true)),
            _ => Err(Error::limit(
                "a draw has too many outcomes, or too rare ones, to follow",
                meter.task.instead,
            )),
        }
    }

    /// The law of the `exact` sampler, from turning every rank into its graph.
    pub(super) fn of_ranks(listing: &Listing, counted: &Ranks, meter: &mut Meter) -> Result<Self, Error> {
        let space = listing.space();
        let ranks = usize::try_from(counted.count()).unwrap_or(usize::MAX);
        meter.charge(ranks.saturating_mul(32 * space.edges()), 0)?;
        let mut probabilities = vec![0.0; listing.len()];
        for rank in 0..ranks {
            let edges = counted.unrank(&rank.into());
            space.check(&edges)?;
            probabilities[listing.index(&edges).expect("a valid graph is listed")] += 1.0 / ranks as f64;
        }
        Ok(Self::new(listing, &probabilities))
    }
}

/// The first place of the least value, and of the greatest, apart from rounding.
fn extremes(values: &[f64]) -> [usize; 2] {
    let extreme = |beats: fn(f64, f64) -> bool| {
        (0..values.len()).fold(0, |best, i| if beats(values[i], values[best]) { i } else { best })
    };
    [extreme(|p, best| p < best * (1.0 - ROUNDING)), extreme(|p, best| p > best * (1.0 + ROUNDING))]
}

fn shapes(listing: &Listing, probabilities: &[f64]) -> Vec<Shape> {
    let classes = Classes::new(listing);
    let mut masses = vec![KahanSum::default(); classes.sizes.len()];
    classes.of_graph.iter().zip(probabilities).for_each(|(&class, &p)| masses[class as usize].add(p));
    let share = |class: usize| classes.shares[class];
    let mut order: Vec<usize> =
        (0..masses.len()).filter(|&c| !nearly_equal(masses[c].value, share(c))).collect();
    // Differences that agree but for rounding stay in the order of the listing.
    order.sort_by_key(|&c| std::cmp::Reverse(((masses[c].value - share(c)).abs() / ROUNDING).round() as u64));
    let describe = |class: usize| Shape {
        example: listing.graph(classes.representatives[class]),
        graphs: classes.sizes[class],
        probability: masses[class].value,
        uniform_probability: share(class),
    };
    order.into_iter().take(MAX_SHAPES).map(describe).collect()
}
