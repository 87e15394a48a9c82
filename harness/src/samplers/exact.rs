//! A uniform rank, turned into its graph.

use std::sync::{Arc, Mutex, PoisonError};

use crate::exact::Listing;
use crate::{Batch, Rng, Sampler, SamplerError, Space};

/// Draws exactly uniformly from any space that can be listed, and gives up on others.
#[derive(Default)]
pub struct Exact {
    latest: Mutex<Option<Arc<Listing>>>,
}

impl Exact {
    /// The sampler.
    pub fn new() -> Self {
        Self::default()
    }

    fn listing(&self, space: &Space) -> Result<Arc<Listing>, SamplerError> {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(listing) = latest.as_ref().filter(|listing| listing.space() == space) {
            return Ok(listing.clone());
        }
        let listing = Listing::new(space).map_err(|error| {
            SamplerError::GaveUp(format!("`exact` gave up: {error}; try `switching-triangle`"))
        })?;
        Ok(latest.insert(Arc::new(listing)).clone())
    }
}

impl Sampler for Exact {
    fn name(&self) -> String {
        "exact".into()
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let listing = self.listing(space)?;
        while batch.remaining() > 0 {
            batch.push(&listing.graph(rng.below(listing.len())));
        }
        Ok(())
    }
}
