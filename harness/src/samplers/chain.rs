//! Markov chains on graphs: one definition of a step serves sampling and the exact analysis.

use super::curveball::schedule::Round;
use super::sampler::{forward_claims, short_type_name};
use crate::{Batch, Choices, Error, Graph, Kind, Promise, Rng, Sampler, SamplerError, Space};

/// The default length of a chain, in steps for each edge: the paper's Q.
pub const DEFAULT_SWAPS_PER_EDGE: f64 = 100.0;
/// The longest chain, in steps for each edge.
const MAX_SWAPS_PER_EDGE: f64 = 1e6;

/// One step of a Markov chain on the graphs of a space.
///
/// A function or closure `Fn(&mut Graph, &mut dyn Choices)` is already a chain. [`FromChain`]
/// makes a sampler of it.
pub trait Chain: Sync {
    /// The name in reports. The default is that of the type or function.
    fn name(&self) -> String {
        short_type_name::<Self>()
    }

    /// What the chain claims, in the limit, on a kind of space.
    fn promise(&self, _kind: Kind) -> Promise {
        Promise::Uniform
    }

    /// Whether it may be given this space. As for [`Sampler::accepts`], the default takes only
    /// simple graphs with given degrees, and a closure takes any.
    fn accepts(&self, space: &Space) -> bool {
        space.simple_degrees().is_some()
    }

    /// How many steps count as one swap per edge: the number of edges (of possible ones, where it
    /// varies), unless a step is a whole sweep over the graph.
    fn steps_per_sweep(&self, space: &Space) -> u64 {
        if space.edges_vary() { space.pairs().len() } else { space.edges() as u64 }
    }

    /// Takes one step, on a graph with at least one edge if the space fixes their number. Every random decision must come from
    /// `choices`, and nothing may be remembered between steps.
    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices);

    /// The parts of a step that is a whole round of trades. Only `curveball` can supply them.
    #[doc(hidden)]
    fn round(&self) -> Option<Round> {
        None
    }
}

impl<F: Fn(&mut Graph, &mut dyn Choices) + Sync> Chain for F {
    fn accepts(&self, _: &Space) -> bool {
        true
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        self(graph, choices);
    }
}

/// The sampler that runs a chain afresh from the start graph for each draw.
#[derive(Clone, Debug)]
pub struct FromChain<C> {
    chain: C,
    swaps_per_edge: f64,
}

impl<C: Chain> FromChain<C> {
    /// Runs `chain` for 100 steps an edge.
    pub fn new(chain: C) -> Self {
        Self { chain, swaps_per_edge: DEFAULT_SWAPS_PER_EDGE }
    }

    /// Sets the number of steps for each edge, from 0 to a million.
    pub fn swaps_per_edge(self, swaps_per_edge: f64) -> Result<Self, Error> {
        Ok(Self { swaps_per_edge: checked_length(swaps_per_edge)?, ..self })
    }
}

impl<C: Chain> Sampler for FromChain<C> {
    forward_claims!(chain);

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let mut graph = Graph::start(space);
        while batch.remaining() > 0 {
            graph.set_edges(space.start());
            for _ in 0..steps(&self.chain, space, self.swaps_per_edge) {
                self.chain.step(&mut graph, rng);
            }
            batch.push(graph.edges());
        }
        Ok(())
    }
}

pub(crate) fn checked_length(swaps_per_edge: f64) -> Result<f64, Error> {
    if (0.0..=MAX_SWAPS_PER_EDGE).contains(&swaps_per_edge) {
        return Ok(swaps_per_edge);
    }
    Err(Error::Setting(format!(
        "swaps per edge must be from 0 to {MAX_SWAPS_PER_EDGE}, not {swaps_per_edge:?}"
    )))
}

/// The number of steps in `swaps_per_edge` sweeps, rounded up.
pub(crate) fn steps(chain: &dyn Chain, space: &Space, swaps_per_edge: f64) -> u64 {
    // The slack keeps 0.07 × 100 at 7 steps.
    let steps = (swaps_per_edge * chain.steps_per_sweep(space) as f64 * (1.0 - 1e-12)).ceil();
    if space.edges() == 0 && !space.edges_vary() { 0 } else { steps as u64 }
}
