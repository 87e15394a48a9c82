//! One long chain for each batch: how to make one from a sampler, and how to thin one.

use std::cell::RefCell;

use super::{forward_claims, wrapped};
use crate::graph::{Drawn, ValuedGraph};
use crate::space::Validator;
use crate::{Batch, Rng, Sampler, SamplerError, Space};

/// The burn-in is this many gaps, since a start can be much further from the law than a draw is.
const GAPS_OF_BURN_IN: u64 = 3;

/// Starts each draw of a sampler from the draw before it, and so makes one running chain of each batch.
///
/// Audit it with [`Audit::chain`](crate::Audit::chain):
///
/// ```
/// use fairdraw::samplers::{Running, Switching};
///
/// let one_step = Switching::new().swaps_per_edge(0.01)?;
/// let audit = fairdraw::Audit::new().space("undirected:2x6".parse()?).samples(1_000).chain(true);
/// audit.assert_uniform(Running::new(&one_step));
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Running<'a>(&'a dyn Sampler);

impl<'a> Running<'a> {
    /// The running form of a sampler that shuffles [`Space::start`].
    pub fn new(sampler: &'a dyn Sampler) -> Self {
        Self(sampler)
    }
}

impl Sampler for Running<'_> {
    forward_claims!(0);

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let mut here = space.clone();
        while batch.remaining() > 0 {
            let mut state = None;
            let mut keep = |graph: Drawn<'_>, _| state.replace(ValuedGraph::from(graph)).is_none();
            let seed = (rng.word() >> 33) as u32;
            self.0.sample(&here, rng, &mut Batch::as_drawn(1, seed, &mut keep, &|| false))?;
            let Some(state) = state else { break };
            batch.push_drawn(state.drawn(), 0.0);
            here = match space.value_law() {
                // A graph that is not valid has ended the batch.
                Some(_) => space.starting_from(state.drawn()).unwrap_or(here),
                None => space.restarted(state.edges),
            };
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), SamplerError> {
        self.0.finish()
    }
}

/// Which states of a chain are kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thinning {
    pub gap: u64,
}

impl Thinning {
    pub(crate) fn burn_in(self) -> u64 {
        GAPS_OF_BURN_IN * self.gap
    }

    /// How many states on the next one that is kept comes. The coin keeps a chain of period 2 from
    /// always being seen in one phase.
    pub(crate) fn wait(self, is_first: bool, rng: &mut Rng) -> u64 {
        rng.below(2) as u64 + if is_first { self.burn_in() + 1 } else { self.gap }
    }

    /// Passes on some of the states of a running chain, and any that is outside the space.
    pub(crate) fn of(self, chain: &dyn Sampler) -> impl Sampler {
        wrapped(chain, move |space, rng, batch| {
            let mut waits: Vec<u64> =
                (0..batch.remaining()).rev().map(|kept| self.wait(kept == 0, rng)).collect();
            let (states, seed) = (waits.iter().sum::<u64>() as usize, batch.seed());
            let (outer, mut validator) = (RefCell::new(batch), Validator::new(space));
            let mut take = |graph: Drawn<'_>, log_weight: f64| {
                waits.last_mut().into_iter().for_each(|wait| *wait -= 1);
                if waits.pop_if(|wait| *wait == 0).is_some()
                    || validator.admit(graph, log_weight, [0; 2]).is_err()
                {
                    outer.borrow_mut().push_drawn(graph, log_weight);
                }
                !outer.borrow().is_refused()
            };
            let abandoned = || outer.borrow().remaining() == 0;
            let mut inner = Batch::as_drawn(states, seed, &mut take, &abandoned);
            let result = chain.sample(space, rng, &mut inner);
            outer.borrow_mut().remark = inner.remark;
            result
        })
    }
}
