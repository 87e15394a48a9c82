//! All the graphs of a small space whose edges carry values.

use statrs::function::factorial::ln_factorial;

use super::ValueLaw;
use crate::ensemble::likeliest_first;
use crate::graph::{Drawn, ValuedGraph, occurrences, sorted_edges};
use crate::random::numpy_stream::NumpyStream;
use crate::work_budget::Meter;
use crate::{Error, Space};

/// What it costs to check one edge of a graph with values.
const WORK_PER_EDGE: f64 = 30.0;

impl ValueLaw {
    /// The graphs, and unless the law is uniform their probabilities, the likeliest first. It tries every
    /// order of the values on every graph of the space without them.
    pub(crate) fn graphs(
        &self,
        space: &Space,
        meter: &mut Meter,
    ) -> Result<(Vec<ValuedGraph>, Option<Vec<f64>>), Error> {
        if space.options().multi {
            return Err(Error::limit("repeated edges with weights cannot be listed", meter.task.instead));
        }
        let ties = occurrences(self.levels.len(), self.levels.iter().copied())
            .into_iter()
            .map(|ties| ln_factorial(ties.into()));
        let orders = (ln_factorial(self.levels.len() as u64) - ties.sum::<f64>()).exp();
        let work = (orders * WORK_PER_EDGE * self.levels.len() as f64) as usize;
        meter.foresee(work, 0)?;
        let (mut order, mut graphs, mut ln_weights) =
            (self.network.values.origins.clone(), Vec::new(), Vec::new());
        order.sort_by_key(|&origin| self.levels[origin as usize]);
        let keys = &mut NumpyStream::new(0, 0);
        space.ensemble().list_within(meter, work, space.connected_only())?.for_each(|_, edges| {
            let edges = sorted_edges(self.kind, edges);
            loop {
                if let Ok(graph) = self.complete(Drawn::Valued(&edges, &self.network.values.at(&order)), keys)
                {
                    let tilt = self.targets.as_ref().map_or(0.0, |targets| targets.log_weight(graph.drawn()));
                    ln_weights.push(space.ensemble().log_weight(&edges) + tilt);
                    graphs.push(graph);
                }
                if !next_permutation(&mut order, |&origin| self.levels[origin as usize]) {
                    break;
                }
            }
        });
        let (order, probabilities) = likeliest_first(&ln_weights);
        let graphs = order.into_iter().map(|index| std::mem::take(&mut graphs[index])).collect();
        Ok((graphs, (!space.is_uniform()).then_some(probabilities)))
    }
}

/// Goes on to the next order of the keys, as in a dictionary. After the last it goes back to the first, and
/// says false.
fn next_permutation<T>(items: &mut [T], key: impl Fn(&T) -> u32) -> bool {
    let rise = (1..items.len()).rfind(|&at| key(&items[at - 1]) < key(&items[at]));
    if let Some(rise) = rise {
        let larger = (rise..items.len()).rfind(|&at| key(&items[at]) > key(&items[rise - 1])).unwrap_or(rise);
        items.swap(rise - 1, larger);
    }
    items[rise.unwrap_or(0)..].reverse();
    rise.is_some()
}
