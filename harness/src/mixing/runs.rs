//! The statistics of some draws, and how often they have each edge of the start.

use crate::graph::Drawn;
use crate::graph::cells_of;
use crate::network_statistics::for_audits::Statistics;
use crate::sampling::cell_index::{CellIndex, cells_of_start};
use crate::sampling::driver::{Driver, Measured};
use crate::stats::moments::Moments;
use crate::stats::weights::Weights;
use crate::{Error, Sampler};

pub(super) struct Runs {
    /// The statistics, and then the overlap with the start.
    pub moments: Vec<Moments>,
    pub weights: Weights,
    kept: Vec<f64>,
}

/// The statistics of a graph with its overlap, and the places of the start's edges that it has.
pub(super) fn measurer(statistics: &Statistics) -> impl FnMut(Drawn<'_>) -> (Vec<f64>, Vec<u32>) {
    let mut measure = statistics.measurer();
    let (space, start) = (&statistics.space, statistics.space.start());
    let cells: Vec<_> = cells_of(&cells_of_start(space)[..start.len()]).collect();
    let index = CellIndex::new(space, cells.iter().map(|cell| cell.0));
    move |graph| {
        let (mut values, mut kept, mut first) = (measure(graph), Vec::new(), 0);
        // The k-th copy of a repeated edge stands for the k-th in the start.
        for (&(_, copies), count) in cells.iter().zip(index.counts(graph)) {
            kept.extend(first..first + count.min(copies));
            first += copies;
        }
        values.push(if start.is_empty() { 1.0 } else { kept.len() as f64 / start.len() as f64 });
        (values, kept)
    }
}

impl Runs {
    pub(super) fn draw(
        sampler: &dyn Sampler,
        statistics: &Statistics,
        samples: u64,
        driver: &mut Driver,
    ) -> Result<Self, Error> {
        let mut moments = vec![Moments::default(); statistics.names.len() + 1];
        let (mut weights, mut kept) = (Weights::default(), vec![0.0; statistics.space.edges()]);
        let take = |draw: Measured<(Vec<f64>, Vec<u32>)>| {
            let admitted = weights.admit(draw, |factor| {
                moments.iter_mut().for_each(|moments| moments.rescale(factor));
                kept.iter_mut().for_each(|weight| *weight *= factor);
            });
            if let Some(((values, places), weight)) = admitted {
                moments.iter_mut().zip(values).for_each(|(moments, value)| moments.add(value, weight));
                places.into_iter().for_each(|place| kept[place as usize] += weight);
            }
            Ok(())
        };
        driver.draw(sampler, &statistics.space, samples, || measurer(statistics), take)?;
        Ok(Self { moments, weights, kept })
    }

    /// The share of the draws that have one edge of the start.
    pub(super) fn share(&self, place: usize) -> f64 {
        self.kept[place] / self.weights.total.weight
    }

    /// The larger deviation stands for both, so that a rare motif is not judged by a run without one.
    pub(super) fn agrees_with(&self, other: &Self, index: usize, limit: f64) -> bool {
        let (ours, theirs) = (self.moments[index], other.moments[index]);
        let error = ours.sd().value.max(theirs.sd().value)
            * (1.0 / self.weights.effective() + 1.0 / other.weights.effective()).sqrt();
        (ours.mean().value - theirs.mean().value).abs()
            <= limit * error.max(ours.mean().error.hypot(theirs.mean().error))
    }
}
