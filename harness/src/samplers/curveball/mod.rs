//! Global curveball trades (Carstens, Berger and Strona, 2018).

pub(crate) mod neighbour_lists;
pub(crate) mod schedule;

use super::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
use crate::setter_macros::default_is_new;
use crate::{Batch, Chain, Choices, Error, Graph, Kind, Promise, Rng, Sampler, SamplerError, Space};
use neighbour_lists::NeighbourLists;
use schedule::{Round, RoundSchedule};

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
        mut round: impl FnMut(&mut NeighbourLists, &mut RoundSchedule),
    ) {
        let mut lists = NeighbourLists::new(space.kind(), space.nodes(), space.start());
        let (mut schedule, mut edges) = (lists.schedule(), Vec::with_capacity(space.edges()));
        loop {
            for _ in 0..steps(self, space, self.rounds) {
                round(&mut lists, &mut schedule);
            }
            lists.write_edges(&mut edges);
            batch.push(&edges);
            if batch.remaining() == 0 {
                return;
            }
            lists.load(space.start());
        }
    }
}

default_is_new!(Curveball);

impl Sampler for Curveball {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn promise(&self, kind: Kind) -> Promise {
        Chain::promise(self, kind)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.sample_by(space, batch, |lists, schedule| lists.round(schedule, rng));
        Ok(())
    }

    /// Each item of a round is reversible, but their order is not.
    fn run_back(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.sample_by(space, batch, |lists, schedule| {
            schedule.restart();
            let operations: Vec<_> = std::iter::from_fn(|| schedule.next(rng)).collect();
            operations.into_iter().rev().for_each(|operation| lists.perform(operation, rng));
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
        NeighbourLists::change(graph, |lists| lists.round(&mut lists.schedule(), choices));
    }

    fn round(&self) -> Option<Round> {
        Some(Round {
            schedule: |graph| NeighbourLists::new(graph.kind(), graph.nodes(), graph.edges()).schedule(),
            perform: |graph, operation, choices| {
                NeighbourLists::change(graph, |lists| lists.perform(operation, choices))
            },
        })
    }
}
