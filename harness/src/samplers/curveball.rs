//! Global curveball trades (Carstens, Berger and Strona, 2018).

use super::agenda::{Agenda, Round};
use super::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
use super::market::Market;
use crate::{Batch, Chain, Choices, Error, Graph, Kind, Promise, Rng, Sampler, SamplerError, Space};

/// Each round pairs off the nodes at random, and each pair deals out again, at random, the
/// neighbours that only one of them has. A round takes O(n + E).
///
/// Trades cannot reverse a directed triangle, so a round on a directed graph ends with a few
/// attempts at that. It is uniform on `undirected`, `directed` and `bipartite` spaces. On `mutual`
/// spaces, where one-way out, one-way in and two-way neighbours are traded in turn, it is uniform on
/// the graphs that it reaches.
#[derive(Clone, Copy, Debug)]
pub struct Curveball {
    rounds: f64,
}

impl Curveball {
    /// The chain at 100 rounds. A round offers every edge once, so it counts as one swap per edge.
    pub const fn new() -> Self {
        Self { rounds: DEFAULT_SWAPS_PER_EDGE }
    }

    /// Sets the number of rounds, from 0 to a million; a fraction is rounded up.
    pub fn rounds(self, rounds: f64) -> Result<Self, Error> {
        Ok(Self { rounds: checked_length(rounds)? })
    }

    fn sample_by(
        &self,
        space: &Space,
        batch: &mut Batch<'_>,
        mut round: impl FnMut(&mut Market, &mut Agenda),
    ) {
        let mut market = Market::new(space.kind(), space.nodes(), space.start());
        let (mut agenda, mut edges) = (market.agenda(), Vec::with_capacity(space.edges()));
        loop {
            for _ in 0..steps(self, space, self.rounds) {
                round(&mut market, &mut agenda);
            }
            market.write_edges(&mut edges);
            batch.push(&edges);
            if batch.remaining() == 0 {
                return;
            }
            market.load(space.start());
        }
    }
}

impl Default for Curveball {
    fn default() -> Self {
        Self::new()
    }
}

impl Sampler for Curveball {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn promise(&self, kind: Kind) -> Promise {
        Chain::promise(self, kind)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.sample_by(space, batch, |market, agenda| market.round(agenda, rng));
        Ok(())
    }

    /// Each item of a round is reversible, but their order is not.
    fn run_back(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.sample_by(space, batch, |market, agenda| {
            agenda.restart();
            let acts: Vec<_> = std::iter::from_fn(|| agenda.next(rng)).collect();
            acts.into_iter().rev().for_each(|act| market.perform(act, rng));
        });
        Ok(())
    }
}

impl Chain for Curveball {
    fn name(&self) -> String {
        "curveball".into()
    }

    fn promise(&self, kind: Kind) -> Promise {
        if kind == Kind::Mutual { Promise::Reachable } else { Promise::Uniform }
    }

    fn steps_per_sweep(&self, _: &Space) -> u64 {
        1
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        Market::change(graph, |market| market.round(&mut market.agenda(), choices));
    }

    fn round(&self) -> Option<Round> {
        Some(Round {
            agenda: |graph| Market::new(graph.kind(), graph.nodes(), graph.edges()).agenda(),
            perform: |graph, act, choices| Market::change(graph, |market| market.perform(act, choices)),
        })
    }
}
