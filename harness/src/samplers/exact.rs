//! Exact draws: by whatever method the ensemble has.

use std::sync::{Arc, Mutex, PoisonError};

use crate::graph::sort_edges;
use crate::space::ExactDraws;
use crate::{Batch, Budget, Rng, Sampler, SamplerError, Space};

/// The way to draw from a space, or the reason why there is none.
type Prepared = Result<Arc<ExactDraws>, SamplerError>;

/// Draws from exactly the law of a space. It takes any of the families G(n,m), G(n,p), trees and DAGs,
/// the configuration model, and whatever [`count`](crate::count) can count; it gives up on others.
/// It prepares a space once, and keeps the result until it is given another.
#[derive(Default)]
pub struct Exact {
    budget: Budget,
    latest: Mutex<Option<(Space, Prepared)>>,
}

impl Exact {
    /// The sampler.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn within(budget: Budget) -> Self {
        Self { budget, ..Self::default() }
    }

    fn prepared(&self, space: &Space) -> Prepared {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|(known, _)| known != space);
        let advice =
            super::registry::default_chain(space).map(|chain| format!("; to draw, try `{}`", chain.name));
        let gave_up =
            |error| SamplerError::GaveUp(format!("`exact` gave up: {error}{}", advice.unwrap_or_default()));
        let prepare = || space.exact_draws(self.budget).map(Arc::new).map_err(gave_up);
        latest.get_or_insert_with(|| (space.clone(), prepare())).1.clone()
    }
}

impl Sampler for Exact {
    fn name(&self) -> String {
        "exact".into()
    }

    fn ignores_start(&self) -> bool {
        true
    }

    fn accepts(&self, _: &Space) -> bool {
        true
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let draw = self.prepared(space)?;
        while batch.remaining() > 0 {
            // Sorted once here, it need not be sorted to be checked, and again to be handed over. A graph
            // with values is sorted already.
            let mut graph = draw(rng);
            sort_edges(space.kind(), &mut graph.edges);
            batch.push_drawn(graph.drawn(), 0.0);
        }
        Ok(())
    }

    /// Any midpoint will do, and this one spares a second count.
    fn run_back(&self, space: &Space, _: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        (0..batch.remaining()).for_each(|_| batch.push_drawn(space.start_graph(), 0.0));
        Ok(())
    }
}
