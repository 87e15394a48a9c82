//! A probability law on the graphs of a space, set against the uniform one.

use serde::{Deserialize, Serialize};

use super::matrix::{ROUNDING, Sum, nearly_equal};
use crate::exact::{Classes, Counted, Listing, Meter};
use crate::{Edge, Error, Kind};

/// At most this many isomorphism classes are described.
const MAX_SHAPES: usize = 12;

/// How far a law is from uniform, and where.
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
    /// What that would be under the uniform law.
    pub uniform_probability: f64,
}

impl Law {
    /// Describes the law that gives each listed graph its probability.
    pub(super) fn new(listing: &Listing, probabilities: &[f64]) -> Self {
        let uniform = 1.0 / listing.len() as f64;
        let extreme = |beats: fn(f64, f64) -> bool| {
            (0..listing.len())
                .fold(0, |best, i| if beats(probabilities[i], probabilities[best]) { i } else { best })
        };
        let least = extreme(|p, best| p < best * (1.0 - ROUNDING));
        let most = extreme(|p, best| p > best * (1.0 + ROUNDING));
        let mut law = Self {
            kind: listing.space().kind(),
            graphs: listing.len(),
            total_variation: 0.0,
            missed_graphs: probabilities.iter().filter(|&&p| p == 0.0).count(),
            least_probability: probabilities[least],
            greatest_probability: probabilities[most],
            least_likely: listing.graph(least),
            most_likely: listing.graph(most),
            shapes: Vec::new(),
        };
        if !nearly_equal(law.least_probability, law.greatest_probability) {
            law.total_variation = Sum::of(probabilities.iter().map(|p| (p - uniform).abs())) / 2.0;
            law.shapes = shapes(listing, probabilities);
        }
        law
    }

    /// The law of the `exact` sampler, from turning every rank into its graph.
    pub(super) fn of_ranks(listing: &Listing, meter: &mut Meter) -> Result<Self, Error> {
        let space = listing.space();
        let counted = Counted::new(space, meter.budget)?;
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

fn shapes(listing: &Listing, probabilities: &[f64]) -> Vec<Shape> {
    let classes = Classes::new(listing);
    let mut masses = vec![Sum::default(); classes.sizes.len()];
    classes.of_graph.iter().zip(probabilities).for_each(|(&class, &p)| masses[class as usize].add(p));
    let share = |class: usize| classes.sizes[class] as f64 / listing.len() as f64;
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
