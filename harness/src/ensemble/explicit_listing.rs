//! The graphs of an ensemble, written out one after another with their probabilities, the likeliest first.

use super::{Ensemble, ExactSampler};
use crate::graph::{is_connected, offsets, sort_edges};
use crate::random::discrete::weighted;
use crate::work_budget::{Budget, Meter, Task};
use crate::{Edge, Error};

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
            let mut order: Vec<usize> = (0..list.len()).collect();
            // Weights that agree but for rounding stay in the order of the ensemble.
            order.sort_by_key(|&index| (-1e6 * ln_weights[index]).round() as i64);
            let starts = offsets(order.iter().map(|&index| list.graph(index).len() as u32));
            (list.edges, list.starts) =
                (order.iter().flat_map(|&index| list.graph(index)).copied().collect(), starts);
            let mut weights: Vec<f64> = order.iter().map(|&index| ln_weights[index]).collect();
            let largest = weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            weights.iter_mut().for_each(|weight| *weight = (*weight - largest).exp());
            let total = crate::stats::KahanSum::of(weights.iter().copied());
            weights.iter_mut().for_each(|weight| *weight = (*weight / total).max(LEAST_PROBABILITY));
            list.probabilities = Some(weights);
        }
        Ok(list)
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn graph(&self, index: usize) -> &[Edge] {
        &self.edges[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// Draws from the list, by halving it again and again.
    pub(super) fn into_sampler(mut self) -> ExactSampler {
        let Some(probabilities) = self.probabilities.take() else {
            return Box::new(move |choices| self.graph(choices.below(self.len())).to_vec());
        };
        let mut levels = vec![probabilities];
        while let Some(level) = levels.last().filter(|level| level.len() > 2) {
            levels.push(level.chunks(2).map(|two| two.iter().sum()).collect());
        }
        levels.iter_mut().flatten().for_each(|weight| *weight = weight.ln());
        Box::new(move |choices| {
            let index = levels
                .iter()
                .rev()
                .fold(0, |at, level| 2 * at + weighted(&level[2 * at..level.len().min(2 * at + 2)], choices));
            self.graph(index).to_vec()
        })
    }
}
