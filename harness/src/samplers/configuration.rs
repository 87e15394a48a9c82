//! Stub matching that restarts at the first clash: the configuration model.

use super::stub_pairing::Plan;
use crate::{Batch, Rng, Sampler, SamplerError, Space};

/// Joins tried for one graph before giving up, besides 100 for each edge.
const BUDGET: usize = 200_000_000;

/// Pairs the stubs at random, and starts again at the first loop or repeat.
///
/// Uniform on every kind of space, since each simple graph comes from equally many pairings. The
/// number of attempts grows exponentially with the hubs, so it may give up.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct MatchingStrict;

impl MatchingStrict {
    /// The sampler.
    pub const fn new() -> Self {
        Self
    }
}

impl Sampler for MatchingStrict {
    fn name(&self) -> String {
        "matching-strict".into()
    }

    fn ignores_start(&self) -> bool {
        true
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let plan = Plan::new(space);
        let (mut pairing, mut edges) = (plan.empty().to_vec(), Vec::new());
        // Clearing the two-sided stubs costs about one join for every 32 of them.
        let restart_cost = 1 + 2 * (plan.empty().len() - plan.joins()) / 32;
        while batch.remaining() > 0 {
            let (mut work, mut attempts) = (0, 0);
            loop {
                plan.reset(&mut pairing);
                let Some(clash) = (0..plan.joins()).find(|&join| !plan.join(&mut pairing, join, rng)) else {
                    break;
                };
                (work, attempts) = (work + clash + restart_cost, attempts + 1);
                if work > BUDGET + 100 * space.edges() {
                    return Err(SamplerError::GaveUp(format!(
                        "`matching-strict` gave up after {attempts} attempts that all clashed; \
                         try `winners` or `switching-triangle`"
                    )));
                }
            }
            plan.write_edges(&pairing, &mut edges);
            batch.push(&edges);
        }
        Ok(())
    }
}
