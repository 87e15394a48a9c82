//! What a generator is: a source of graphs that is given no space, and so promises no law.

use crate::random::small_seed;
use crate::samplers::{declining, short_type_name};
use crate::{Batch, Edge, Error, Kind, Rng, Sampler, SamplerError, Space};

/// Anything that draws graphs of any size, for a [`Diff`](crate::Diff).
///
/// A function or closure `Fn(&mut Rng) -> Vec<Edge>` is already a generator, and so is one that returns a [`Generated`].
pub trait Generator: Sync {
    /// The name in reports. The default is that of the type or function.
    fn label(&self) -> String {
        short_type_name::<Self>()
    }

    /// Pushes independent draws until [`GraphBatch::remaining`] is 0.
    ///
    /// Batches are drawn side by side. Take all randomness from `rng` or from the batch's seeds, and a run gives the
    /// same result on any number of threads.
    fn generate(&self, rng: &mut Rng, batch: &mut GraphBatch<'_>) -> Result<(), SamplerError>;

    /// Called after the last batch, also after a fault. An error voids the draws.
    fn close(&self) -> Result<(), SamplerError> {
        Ok(())
    }

    /// Its graphs in order, if they were drawn before.
    #[doc(hidden)]
    fn stored(&self) -> Option<StoredGraphs<'_>> {
        None
    }
}

pub(crate) type StoredGraphs<'a> = Box<dyn Iterator<Item = Result<Generated, Error>> + 'a>;

impl<F: Fn(&mut Rng) -> G + Sync, G: Into<Generated>> Generator for F {
    fn generate(&self, rng: &mut Rng, batch: &mut GraphBatch<'_>) -> Result<(), SamplerError> {
        while batch.remaining() > 0 {
            batch.push(self(rng));
        }
        Ok(())
    }
}

/// One graph from a generator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The edges, in any order. Nodes are numbered from 0.
    pub edges: Vec<Edge>,
    /// The number of nodes. Without it, isolated nodes are not counted, on either side.
    pub nodes: Option<usize>,
    /// How many of the numbers below `nodes` stand for no node, as when some nodes were removed.
    pub unused: usize,
    /// Whether the edges have a direction. Without it, see [`Diff::directed`](crate::Diff::directed).
    pub directed: Option<bool>,
    /// Whether an undirected edge would be listed both ways.
    pub(crate) is_matrix: bool,
}

impl Generated {
    /// An undirected graph.
    pub fn undirected(nodes: usize, edges: Vec<Edge>) -> Self {
        Self { nodes: Some(nodes), directed: Some(false), ..edges.into() }
    }

    /// A directed graph.
    pub fn directed(nodes: usize, edges: Vec<Edge>) -> Self {
        Self { nodes: Some(nodes), directed: Some(true), ..edges.into() }
    }

    /// The filled cells of an adjacency matrix. It is undirected if the generator's matrices are symmetric.
    pub fn matrix(nodes: usize, cells: Vec<Edge>) -> Self {
        Self { nodes: Some(nodes), is_matrix: true, ..cells.into() }
    }
}

impl From<Vec<Edge>> for Generated {
    fn from(edges: Vec<Edge>) -> Self {
        Self { edges, ..Self::default() }
    }
}

/// Where a generator puts the graphs that were asked of it.
pub struct GraphBatch<'a> {
    pub(crate) graphs: Vec<Generated>,
    pub(crate) size: usize,
    /// The key of the seeds, and the number of the first draw under it.
    pub(crate) seeds: (u64, u64),
    pub(crate) abandoned: &'a dyn Fn() -> bool,
}

impl GraphBatch<'_> {
    /// How many more graphs are wanted. It drops to 0 early if the run is stopped.
    pub fn remaining(&self) -> usize {
        if (self.abandoned)() { 0 } else { self.size - self.graphs.len() }
    }

    /// A seed for a generator with random numbers of its own: below 2^31, and never repeated within a run.
    pub fn seed(&self) -> u32 {
        small_seed(self.seeds.0, self.seeds.1)
    }

    /// The same for a generator that takes a seed for each draw: that of the draw at this place in the batch.
    pub fn draw_seed(&self, place: usize) -> u32 {
        small_seed(!self.seeds.0, self.seeds.1 + place as u64)
    }

    /// Adds a graph. Graphs beyond those wanted are ignored.
    pub fn push(&mut self, graph: impl Into<Generated>) {
        if self.graphs.len() < self.size {
            self.graphs.push(graph.into());
        }
    }

    /// Fills it through the [`Batch`] of a sampler. `graph` says what is known of a draw besides its edges.
    pub(crate) fn fill(
        &mut self,
        graph: impl Fn(Vec<Edge>) -> Generated,
        sample: impl FnOnce(&mut Batch<'_>) -> Result<(), SamplerError>,
    ) -> Result<(), SamplerError> {
        let (size, seed, mut has_weights) = (self.remaining(), self.seed(), false);
        let mut take = |edges: &[Edge], log_weight: f64| {
            self.graphs.push(graph(edges.to_vec()));
            has_weights = log_weight != 0.0;
            !has_weights
        };
        let mut batch = Batch::new(size, seed, &mut take, self.abandoned);
        batch.draw_seeds = (!self.seeds.0, self.seeds.1);
        sample(&mut batch)?;
        if has_weights { Err(SamplerError::Unsupported(NO_WEIGHTS.into())) } else { Ok(()) }
    }
}

pub(crate) const NO_WEIGHTS: &str =
    "draws with weights cannot be compared one to one; audit them against their law";

/// The generator that runs a sampler on one space.
#[derive(Clone)]
pub struct FromSampler<'a> {
    space: Space,
    sampler: &'a dyn Sampler,
}

impl<'a> FromSampler<'a> {
    /// Its draws are not checked against the space, and may have no weights.
    pub fn new(space: &Space, sampler: &'a dyn Sampler) -> Self {
        Self { space: space.clone(), sampler }
    }
}

impl Generator for FromSampler<'_> {
    fn label(&self) -> String {
        format!("{} on {}", self.sampler.name(), self.space)
    }

    fn generate(&self, rng: &mut Rng, batch: &mut GraphBatch<'_>) -> Result<(), SamplerError> {
        let Self { space, sampler } = self;
        if let Some(what) = declining(sampler.promise(space.kind()), sampler.accepts(space), space) {
            return Err(SamplerError::Unsupported(format!("it does not support {what}")));
        }
        let is_directed = matches!(space.kind(), Kind::Directed | Kind::Mutual);
        let graph = if is_directed { Generated::directed } else { Generated::undirected };
        batch.fill(|edges| graph(space.nodes(), edges), |batch| sampler.sample(space, rng, batch))?;
        space.law_fault().map_err(|fault| SamplerError::GaveUp(fault.to_string()))
    }

    fn close(&self) -> Result<(), SamplerError> {
        self.sampler.finish()
    }
}

impl std::fmt::Debug for FromSampler<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("FromSampler").field(&self.label()).finish()
    }
}
