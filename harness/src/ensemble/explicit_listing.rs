//! The graphs of an ensemble, written out one after another with their probabilities, the likeliest first.

use super::{Ensemble, ExactSampler};
use crate::graph::{is_connected, offsets, sort_edges};
use crate::random::discrete::weighted;
use crate::work_budget::{Budget, Meter, Task};
use crate::{Choices, Edge, Error};

/// The most edges that all the graphs may have together.
const MAX_EDGES: usize = 200_000_000;
/// No graph of a space is impossible, and a count of draws can be divided by this.
const LEAST_PROBABILITY: f64 = 1e-280;
const LISTING: Task =
    Task { name: "listing this space", instead: "use `sample` or `audit`, which need no list" };

pub struct ExplicitListing {
    /// Graph i lies from `starts[i]` to `starts[i + 1]`, sorted.
    edges: Vec<Edge>,
    starts: Vec<u32>,
    /// Absent if the law is uniform.
    pub probabilities: Option<Vec<f64>>,
}

impl ExplicitListing {
    /// Fails, before any graph is listed, if there are more than `most`, connected or not.
    pub(crate) fn new(ensemble: &dyn Ensemble, most: usize, connected_only: bool) -> Result<Self, Error> {
        let refuse = |limit: String| Error::limit(limit, LISTING.instead);
        let too_many = || refuse(format!("at most {most} graphs can be listed, and this space has more"));
        // A space that can be listed takes little work to count, for its size.
        let meter = || {
            Meter::new(Budget { work: Budget::QUICK.work.max(50 * most as u64), ..Budget::DEFAULT }, LISTING)
        };
        let count =
            ensemble.count(&mut meter()).map_err(|_| refuse("this space is too large to list".into()))?;
        let count = usize::try_from(count).ok().filter(|&count| count <= most).ok_or_else(too_many)?;
        if count.saturating_mul(ensemble.start()?.len()) > MAX_EDGES {
            return Err(refuse(format!("a list holds at most {MAX_EDGES} edges, and this space has more")));
        }
        let mut list = Self { edges: Vec::new(), starts: vec![0], probabilities: None };
        ensemble.list(&mut Meter::new(Budget::DEFAULT, LISTING), &mut |edges| {
            if !connected_only || is_connected(ensemble.pairs().nodes as usize, edges) {
                let first = list.edges.len();
                list.edges.extend_from_slice(edges);
                sort_edges(ensemble.pairs().kind, &mut list.edges[first..]);
                list.starts.push(list.edges.len() as u32);
            }
        })?;
        if !ensemble.is_uniform() {
            let ln_weights: Vec<f64> =
                (0..list.len()).map(|at| ensemble.log_weight(list.graph(at))).collect();
            if let Some(index) = ln_weights.iter().position(|weight| !weight.is_finite()) {
                let (graph, weight) = (list.graph(index), ln_weights[index]);
                return Err(Error::Setting(format!(
                    "the graph {graph:?} belongs to the ensemble, but has the log weight {weight}"
                )));
            }
            let (order, probabilities) = likeliest_first(&ln_weights);
            list = Self::of(order.into_iter().map(|index| list.graph(index)), Some(probabilities));
        }
        Ok(list)
    }

    /// These sorted graphs, in this order.
    pub(crate) fn of<'a>(
        graphs: impl Iterator<Item = &'a [Edge]> + Clone,
        probabilities: Option<Vec<f64>>,
    ) -> Self {
        let starts = offsets(graphs.clone().map(|graph| graph.len() as u32));
        Self { edges: graphs.flatten().copied().collect(), starts, probabilities }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn graph(&self, index: usize) -> &[Edge] {
        &self.edges[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub(super) fn into_sampler(mut self) -> ExactSampler {
        let place = place_sampler(self.len(), self.probabilities.take());
        Box::new(move |choices| self.graph(place(choices)).to_vec())
    }
}

/// The places of some log weights from the largest down, and the probability of each in that order.
pub(crate) fn likeliest_first(ln_weights: &[f64]) -> (Vec<usize>, Vec<f64>) {
    let mut order: Vec<usize> = (0..ln_weights.len()).collect();
    // Weights that agree but for rounding keep their order.
    order.sort_by_key(|&index| (-1e6 * ln_weights[index]).round() as i64);
    let largest = ln_weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let mut weights: Vec<f64> = order.iter().map(|&index| (ln_weights[index] - largest).exp()).collect();
    let total = crate::stats::KahanSum::of(weights.iter().copied());
    weights.iter_mut().for_each(|weight| *weight = (*weight / total).max(LEAST_PROBABILITY));
    (order, weights)
}

/// Draws a place in a list. One that is not uniform is halved again and again.
pub(crate) fn place_sampler(
    places: usize,
    probabilities: Option<Vec<f64>>,
) -> impl Fn(&mut dyn Choices) -> usize {
    let mut levels = Vec::from_iter(probabilities);
    while let Some(level) = levels.last().filter(|level| level.len() > 2) {
        levels.push(level.chunks(2).map(|two| two.iter().sum()).collect());
    }
    levels.iter_mut().flatten().for_each(|weight| *weight = weight.ln());
    move |choices| match levels.is_empty() {
        true => choices.below(places),
        false => (levels.iter().rev())
            .fold(0, |at, level| 2 * at + weighted(&level[2 * at..level.len().min(2 * at + 2)], choices)),
    }
}
