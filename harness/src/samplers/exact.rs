//! Exact draws: a uniform rank turned into its graph, or the method of another family.

use std::sync::{Arc, Mutex, PoisonError};

use crate::exact::{Budget, Counted, drawer};
use crate::{Batch, Edge, Error, Rng, Sampler, SamplerError, Space};

type Method = Arc<dyn Fn(&mut Rng) -> Vec<Edge> + Send + Sync>;
/// The way to draw from a space, or the reason why there is none.
type Prepared = Result<Method, SamplerError>;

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

    fn method(&self, space: &Space) -> Result<Method, Error> {
        Ok(match space.rules() {
            Some(rules) => {
                let draw = drawer(space, rules, self.budget)?;
                Arc::new(move |rng| draw(rng))
            }
            None => {
                let counted = Counted::new(space, self.budget)?;
                Arc::new(move |rng| counted.draw(rng))
            }
        })
    }

    fn prepared(&self, space: &Space) -> Prepared {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|(known, _)| known != space);
        let gave_up = |error| {
            SamplerError::GaveUp(format!(
                "`exact` gave up: {error}; to draw, try `{}`",
                super::registry::default_chain(space)
            ))
        };
        latest.get_or_insert_with(|| (space.clone(), self.method(space).map_err(gave_up))).1.clone()
    }
}

impl Sampler for Exact {
    fn name(&self) -> String {
        "exact".into()
    }

    fn accepts(&self, _: &Space) -> bool {
        true
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let draw = self.prepared(space)?;
        while batch.remaining() > 0 {
            batch.push(&draw(rng));
        }
        Ok(())
    }

    /// Any midpoint will do, and this one spares a second count.
    fn run_back(&self, space: &Space, _: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        (0..batch.remaining()).for_each(|_| batch.push(space.start()));
        Ok(())
    }
}
