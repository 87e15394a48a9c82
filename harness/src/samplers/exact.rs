//! A uniform rank, turned into its graph.

use std::sync::{Arc, Mutex, PoisonError};

use crate::exact::{Budget, Counted};
use crate::{Batch, Rng, Sampler, SamplerError, Space};

/// The numbering of a space, or the reason why there is none.
type Numbering = Result<Arc<Counted>, SamplerError>;

/// Draws exactly uniformly from any space that [`count`](crate::count) can count, and gives up on
/// others. It counts a space once, and keeps the result until it is given another.
#[derive(Default)]
pub struct Exact {
    budget: Budget,
    latest: Mutex<Option<(Space, Numbering)>>,
}

impl Exact {
    /// The sampler.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn within(budget: Budget) -> Self {
        Self { budget, ..Self::default() }
    }

    fn numbering(&self, space: &Space) -> Numbering {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|(known, _)| known != space);
        let count = || {
            Counted::new(space, self.budget).map(Arc::new).map_err(|error| {
                SamplerError::GaveUp(format!("`exact` gave up: {error}; to draw, try `switching-triangle`"))
            })
        };
        latest.get_or_insert_with(|| (space.clone(), count())).1.clone()
    }
}

impl Sampler for Exact {
    fn name(&self) -> String {
        "exact".into()
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let counted = self.numbering(space)?;
        while batch.remaining() > 0 {
            batch.push(&counted.draw(rng));
        }
        Ok(())
    }

    /// Any midpoint will do, and this one spares a second count.
    fn run_back(&self, space: &Space, _: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        (0..batch.remaining()).for_each(|_| batch.push(space.start()));
        Ok(())
    }
}
