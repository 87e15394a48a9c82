//! The paper's biased variant of stub matching.

use rustc_hash::FxHashSet;

use crate::degrees::Stubs;
use crate::graph::distinct;
use crate::{Batch, Choices, Edge, Kind, Promise, Rng, Sampler, SamplerError, Space};

/// Pairs of stubs drawn for one graph before giving up, besides 100 for each edge.
const BUDGET: u64 = 100_000_000;

/// Joins a random out-stub and in-stub, draws a new pair after a clash, and restarts at a dead end.
/// Two-way stubs are joined first.
///
/// **Not uniform** on any kind of space: it is here to be measured. An attempt takes O(E).
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Matching;

impl Matching {
    /// The sampler.
    pub const fn new() -> Self {
        Self
    }
}

impl Sampler for Matching {
    fn name(&self) -> String {
        "matching".into()
    }

    fn ignores_start(&self) -> bool {
        true
    }

    fn promise(&self, _: Kind) -> Promise {
        Promise::Biased
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let empty = Partial::new(space);
        let mut partial = empty.clone();
        while batch.remaining() > 0 {
            partial.restart(&empty);
            let (mut budget, mut clashes) = (BUDGET + 100 * space.edges() as u64, 0usize);
            while !partial.is_complete() {
                budget = budget.checked_sub(1).ok_or_else(|| {
                    SamplerError::GaveUp(format!(
                        "`matching` gave up: every attempt ran into a dead end, for {BUDGET} pairs of stubs; \
                         try `switching-triangle`"
                    ))
                })?;
                clashes = if partial.try_join(rng) { 0 } else { clashes + 1 };
                // When to look for a dead end does not change the law, only the time.
                if clashes >= 8 && clashes.is_power_of_two() && partial.is_dead_end() {
                    partial.restart(&empty);
                    clashes = 0;
                }
            }
            batch.push(&partial.edges);
        }
        Ok(())
    }
}

/// A graph with some stubs still free.
#[derive(Clone)]
pub(crate) struct Partial {
    kind: Kind,
    /// The node of each free stub: two-sided, out and in.
    both: Vec<u32>,
    out: Vec<u32>,
    into: Vec<u32>,
    pub edges: Vec<Edge>,
    joined: FxHashSet<Edge>,
}

impl Partial {
    pub(crate) fn new(space: &Space) -> Self {
        let [both, out, into] = Stubs::owners(&space.degrees().stubs());
        Self { kind: space.kind(), both, out, into, edges: Vec::new(), joined: FxHashSet::default() }
    }

    fn restart(&mut self, empty: &Self) {
        self.both.clone_from(&empty.both);
        self.out.clone_from(&empty.out);
        self.into.clone_from(&empty.into);
        self.edges.clear();
        self.joined.clear();
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.both.is_empty() && self.out.is_empty()
    }

    /// What an edge occupies: in a `mutual` space, both directions.
    fn key(&self, edge: Edge) -> Edge {
        if self.kind == Kind::Mutual { Kind::Undirected } else { self.kind }.normalise(edge)
    }

    /// The free stubs from which the two ends of the next edge are drawn.
    fn pools(&self) -> [&[u32]; 2] {
        if self.both.is_empty() { [&self.out, &self.into] } else { [&self.both, &self.both] }
    }

    /// Draws one pair of stubs, and joins it unless it clashes.
    pub(crate) fn try_join(&mut self, choices: &mut (impl Choices + ?Sized)) -> bool {
        let [sources, targets] = self.pools();
        let (i, j) = (choices.below(sources.len()), choices.below(targets.len()));
        let (u, v) = (sources[i], targets[j]);
        if u == v || !self.joined.insert(self.key((u, v))) {
            return false;
        }
        self.edges.push((u, v));
        if self.both.is_empty() {
            self.out.swap_remove(i);
            self.into.swap_remove(j);
        } else {
            self.both.swap_remove(i.max(j));
            self.both.swap_remove(i.min(j));
            self.edges.extend((self.kind == Kind::Mutual).then_some((v, u)));
        }
        true
    }

    pub(crate) fn is_dead_end(&self) -> bool {
        let [sources, targets] = self.pools().map(|stubs| distinct(stubs.to_vec()));
        sources.iter().all(|&u| targets.iter().all(|&v| u == v || self.joined.contains(&self.key((u, v)))))
    }
}
