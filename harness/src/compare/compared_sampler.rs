//! A sampler in a comparison, whose length can be varied if it is a chain.

use crate::samplers::registry::{BuiltIn, Settings};
use crate::samplers::{Adjustable, DEFAULT_SWAPS_PER_EDGE, FromChain, forward_claims, steps};
use crate::{Chain, Choices, Error, Graph, Sampler, Space};

pub(super) enum ComparedSampler<'a> {
    Sampler(Box<dyn Sampler + 'a>),
    Chain(Box<dyn Chain + 'a>),
    BuiltIn(&'static BuiltIn, Settings),
    /// With the length at which it is audited.
    Adjustable(Adjustable<'a>, f64),
}

impl ComparedSampler<'_> {
    pub(super) fn chain(&self) -> Option<&dyn Chain> {
        match self {
            Self::Sampler(_) => None,
            Self::Chain(chain) => Some(&**chain),
            Self::BuiltIn(entry, _) => entry.chain(),
            Self::Adjustable(adjustable, _) => adjustable.chain,
        }
    }

    /// The steps of a length, if its length can be varied.
    pub(super) fn steps(&self, space: &Space, swaps_per_edge: f64) -> Option<u64> {
        match self {
            // A program may well take only a whole number, such as a number of rounds.
            Self::Adjustable(adjustable, _) => {
                (swaps_per_edge >= 1.0).then(|| adjustable.steps(space, swaps_per_edge))
            }
            _ => self.chain().map(|chain| steps(chain, space, swaps_per_edge)),
        }
    }

    /// Calls `run` with the sampler; a chain runs for `swaps_per_edge`, if that is given.
    pub(super) fn with_sampler<T>(
        &self,
        swaps_per_edge: Option<f64>,
        run: impl FnOnce(&dyn Sampler) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self {
            Self::Sampler(sampler) => run(&**sampler),
            Self::Chain(chain) => run(&FromChain::new(Borrowed(&**chain))
                .swaps_per_edge(swaps_per_edge.unwrap_or(DEFAULT_SWAPS_PER_EDGE))?),
            Self::Adjustable(adjustable, usual) => run(&*adjustable.at(swaps_per_edge.unwrap_or(*usual))?),
            Self::BuiltIn(entry, settings) => {
                let swaps_per_edge = swaps_per_edge.unwrap_or(settings.swaps_per_edge);
                run(&*(entry.sampler)(&Settings { swaps_per_edge, ..*settings })?)
            }
        }
    }
}

struct Borrowed<'a>(&'a dyn Chain);

impl Chain for Borrowed<'_> {
    forward_claims!(0);

    fn steps_per_sweep(&self, space: &Space) -> u64 {
        self.0.steps_per_sweep(space)
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        self.0.step(graph, choices);
    }
}
