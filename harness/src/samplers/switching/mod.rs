//! The switching chain of Milo, Kashtan, Itzkovitz, Newman and Alon (2003).

pub(crate) mod edge_set;
mod proposal;
#[cfg(target_arch = "x86_64")]
mod simd_draws;
mod step;
#[cfg(test)]
mod tests;

use edge_set::bit_matrix::BitMatrix;
use edge_set::byte_matrix::{self, ByteMatrix};
use edge_set::hash16::Hash16;
use edge_set::hash32::Hash32;
use edge_set::source_lists::SourceLists;
use edge_set::target_lists::TargetLists;
use step::{EdgeSet, Walk};

use super::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
use crate::setter_macros::default_is_new;
use crate::{Batch, Chain, Choices, Error, Graph, Kind, Promise, Rng, Sampler, SamplerError, Space};

/// Draws two edges independently and exchanges their ends, unless that makes a loop or a repeat.
///
/// A refused step still counts, which makes the chain symmetric, and the two edges may coincide,
/// which makes it aperiodic. Undirected edges take one of their two pairings at random. In a
/// `mutual` space the second edge is drawn among those of the first one's sort, one-way or two-way.
/// A step takes constant time.
///
/// | Kind | [`Switching::new`] | [`Switching::with_triangles`] |
/// |---|---|---|
/// | undirected, bipartite | uniform | uniform |
/// | directed | on the graphs it reaches | uniform (Rao, Jana and Bandyopadhyay, 1996) |
/// | mutual | on the graphs it reaches | on the graphs it reaches |
#[derive(Clone, Copy, Debug)]
pub struct Switching {
    triangles: bool,
    swaps_per_edge: f64,
}

impl Switching {
    /// The paper's chain, `switching`, at 100 steps an edge.
    pub const fn new() -> Self {
        Self { triangles: false, swaps_per_edge: DEFAULT_SWAPS_PER_EDGE }
    }

    /// `switching-triangle`: when the edges drawn are a→b and b→c, and c→a closes a triangle of
    /// one-way edges, the step reverses it.
    pub const fn with_triangles() -> Self {
        Self { triangles: true, ..Self::new() }
    }

    /// Sets the number of attempted steps for each edge, from 0 to a million.
    pub fn swaps_per_edge(self, swaps_per_edge: f64) -> Result<Self, Error> {
        Ok(Self { swaps_per_edge: checked_length(swaps_per_edge)?, ..self })
    }

    /// Every edge set gives the same graphs from the same seed; only the speed differs.
    fn sample_with(&self, set: impl EdgeSet, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) {
        let steps = steps(self, space, self.swaps_per_edge);
        let mut walk = Walk::new(space.kind(), self.triangles, set);
        let mut edges = Vec::with_capacity(space.edges());
        while batch.remaining() > 0 {
            walk.load(space.nodes(), space.start());
            walk.run(steps, rng);
            walk.write_edges(&mut edges);
            batch.push(&edges);
        }
    }
}

default_is_new!(Switching);

impl Sampler for Switching {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn promise(&self, kind: Kind) -> Promise {
        Chain::promise(self, kind)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let (nodes, edges) = (space.nodes(), space.edges());
        #[cfg(target_arch = "x86_64")]
        simd_draws::sample(space, self.triangles, steps(self, space, self.swaps_per_edge), rng, batch);
        if byte_matrix::suits(nodes) && matches!(space.kind(), Kind::Undirected | Kind::Mutual) {
            self.sample_with(ByteMatrix::<true>::new(), space, rng, batch);
        } else if byte_matrix::suits(nodes) {
            self.sample_with(ByteMatrix::<false>::new(), space, rng, batch);
        } else if let Some(matrix) = BitMatrix::if_small(space) {
            self.sample_with(matrix, space, rng, batch);
        } else if let Some(columns) = SourceLists::<false>::if_short(space) {
            self.sample_with(columns, space, rng, batch);
        } else if let Some(columns) = SourceLists::<true>::if_short(space) {
            self.sample_with(columns, space, rng, batch);
        } else if let Some(rows) = TargetLists::<u16>::if_short(space) {
            self.sample_with(rows, space, rng, batch);
        } else if let Some(rows) = TargetLists::<u32>::if_short(space) {
            self.sample_with(rows, space, rng, batch);
        } else if let Some(buckets) = Hash16::if_small(nodes, edges) {
            self.sample_with(buckets, space, rng, batch);
        } else {
            self.sample_with(Hash32::new(nodes, edges), space, rng, batch);
        }
        Ok(())
    }
}

impl Chain for Switching {
    fn name(&self) -> String {
        if self.triangles { "switching-triangle" } else { "switching" }.into()
    }

    fn promise(&self, kind: Kind) -> Promise {
        match kind {
            Kind::Mutual => Promise::Reachable,
            Kind::Directed if !self.triangles => Promise::Reachable,
            _ => Promise::Uniform,
        }
    }

    fn step(&self, graph: &mut Graph, choices: &mut dyn Choices) {
        let set = Hash32::new(graph.nodes(), graph.edges().len());
        let mut walk = Walk::new(graph.kind(), self.triangles, set);
        walk.load(graph.nodes(), graph.edges());
        if walk.step(choices) {
            let mut edges = Vec::new();
            walk.write_edges(&mut edges);
            graph.set_edges(&edges);
        }
    }
}
