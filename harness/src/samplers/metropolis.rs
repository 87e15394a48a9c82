//! Metropolis's rule over a local move, which is reversible for any law.

use super::chain::checked_length;
use super::registry::default_chain;
use super::{DEFAULT_SWAPS_PER_EDGE, steps};
use crate::graph::{is_connected, sort_edges};
use crate::setter_macros::default_is_new;
use crate::{
    Batch, Chain, Choices, Edge, Error, Graph, Kind, Promise, ReversibleMove, Rng, Sampler, SamplerError,
    Space,
};

/// A chain for a law that is [stated by its log weight](Space::tilted), and for any other.
///
/// A step proposes a small change, and keeps it with the chance that makes the law hold (Metropolis and others, 1953;
/// Hastings, 1970). With given degrees the change is a step of their default chain, and in a tree an edge is exchanged
/// for another. Otherwise it moves one edge or, where their number is free, adds or removes one.
///
/// Such changes may not lead from every graph to every other under a condition, and a strong tilt can make them slow.
/// Each step calls the law's functions once at most, and takes O(edges).
#[derive(Clone, Copy, Debug)]
pub struct Metropolis {
    swaps_per_edge: f64,
}

impl Metropolis {
    /// The chain at 100 steps an edge.
    pub const fn new() -> Self {
        Self { swaps_per_edge: DEFAULT_SWAPS_PER_EDGE }
    }

    /// Sets the number of steps for each edge, from 0 to a million.
    pub fn swaps_per_edge(self, swaps_per_edge: f64) -> Result<Self, Error> {
        Ok(Self { swaps_per_edge: checked_length(swaps_per_edge)? })
    }

    pub(crate) fn on(self, space: &Space) -> MetropolisOn {
        MetropolisOn { steps: steps(&self, space, self.swaps_per_edge), ..MetropolisOn::new(space) }
    }
}

/// The chain, prepared for one space.
pub(crate) struct MetropolisOn {
    space: Space,
    base: Space,
    /// A step that is already reversible for the base.
    own: Option<ReversibleMove>,
    steps: u64,
}

impl MetropolisOn {
    fn new(space: &Space) -> Self {
        let base = space.base().connected_or_not();
        let by_chain = default_chain(&base).and_then(|entry| entry.chain()).map(|chain| {
            let start = Graph::start(&base);
            Box::new(move |edges: &mut Vec<Edge>, choices: &mut dyn Choices| {
                let mut graph = start.clone();
                graph.set_edges(edges);
                chain.step(&mut graph, choices);
                graph.edges().clone_into(edges);
            }) as ReversibleMove
        });
        Self {
            own: by_chain.or_else(|| base.ensemble().reversible_move()),
            space: space.clone(),
            base,
            steps: 1,
        }
    }

    /// Changes sorted edges, and gives the logarithm of the chance of the way back over that of the way there.
    fn propose(&self, edges: &mut Vec<Edge>, choices: &mut dyn Choices) -> f64 {
        let (pairs, before) = (self.space.pairs(), edges.len());
        let copies = |edges: &[Edge], edge: Edge| edges.iter().filter(|&&other| other == edge).count() as f64;
        let (removes, adds) = match self.space.edges_vary() {
            true => [(true, true), (true, false), (false, true)][choices.below(3)],
            false => (true, true),
        };
        if (removes && before == 0) || pairs.len() == 0 {
            return 0.0;
        }
        let mut ln_ratio = 0.0;
        if removes {
            let old = edges.remove(choices.below(before));
            ln_ratio -= ((copies(edges, old) + 1.0) / before as f64 * pairs.len() as f64).ln();
        }
        if adds {
            let new = pairs.pick(choices);
            edges.insert(edges.partition_point(|&other| other < new), new);
            ln_ratio += (copies(edges, new) / edges.len() as f64 * pairs.len() as f64).ln();
        }
        ln_ratio
    }

    /// The part of a sorted graph's log weight that the proposal does not allow for, if it belongs.
    fn ln_weight(&self, edges: &[Edge], sorted: &mut Vec<Edge>) -> Option<f64> {
        let base = self.base.ensemble();
        let belongs =
            || self.own.is_some() || (base.pairs().check(edges, sorted).is_ok() && base.check(edges).is_ok());
        let is_allowed =
            { belongs }() && (!self.space.connected_only() || is_connected(self.space.nodes(), edges));
        let of_base = is_allowed.then(|| if self.own.is_some() { 0.0 } else { base.log_weight(edges) })?;
        Some(of_base + self.space.ensemble().tilted().map_or(Some(0.0), |law| law.ln_tilt(edges).ok())?)
    }

    /// The graph that the chain leads to from `edges`.
    pub(crate) fn run(&self, edges: &[Edge], choices: &mut dyn Choices) -> Vec<Edge> {
        let (mut edges, mut next, mut scratch) = (edges.to_vec(), Vec::new(), Vec::new());
        sort_edges(self.space.kind(), &mut edges);
        let Some(mut current) = self.ln_weight(&edges, &mut scratch) else { return edges };
        for _ in 0..self.steps {
            next.clone_from(&edges);
            let ln_ratio = match &self.own {
                Some(step) => {
                    step(&mut next, choices);
                    sort_edges(self.space.kind(), &mut next);
                    0.0
                }
                None => self.propose(&mut next, choices),
            };
            let Some(proposed) = (next != edges).then(|| self.ln_weight(&next, &mut scratch)).flatten()
            else {
                continue;
            };
            let odds = (proposed - current + ln_ratio).exp();
            if odds >= 1.0 || choices.chance(odds) {
                std::mem::swap(&mut edges, &mut next);
                current = proposed;
            }
        }
        edges
    }
}

default_is_new!(Metropolis);

impl Sampler for Metropolis {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn promise(&self, kind: Kind) -> Promise {
        Chain::promise(self, kind)
    }

    fn accepts(&self, space: &Space) -> bool {
        Chain::accepts(self, space)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let chain = self.on(space);
        while batch.remaining() > 0 {
            batch.push(&chain.run(space.start(), rng));
        }
        Ok(())
    }
}

impl Chain for Metropolis {
    fn name(&self) -> String {
        "metropolis".into()
    }

    /// With given degrees it reaches no more than their chain does.
    fn promise(&self, kind: Kind) -> Promise {
        if kind == Kind::Mutual { Promise::Reachable } else { Promise::Uniform }
    }

    fn accepts(&self, space: &Space) -> bool {
        space.bound_values().is_none()
    }

    /// Most steps on a sparse graph concern its edges, so their number counts and not that of the pairs.
    fn steps_per_sweep(&self, space: &Space) -> u64 {
        space.base().usual_edges().max(space.edges()).max(space.nodes()) as u64
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let edges = MetropolisOn::new(graph.space()).run(graph.edges(), choices);
        graph.set_edges(&edges);
    }
}
