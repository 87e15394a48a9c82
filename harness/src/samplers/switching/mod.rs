//! The switching chain of Milo, Kashtan, Itzkovitz, Newman and Alon (2003).

mod buckets;
mod grid;
mod matrix;
mod step;
#[cfg(test)]
mod tests;

use buckets::{Buckets, Portable};
use grid::Grid;
use matrix::Matrix;
use step::{EdgeSet, Walk};

use super::chain::{DEFAULT_SWAPS_PER_EDGE, checked_length, steps};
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
    #[inline(always)]
    fn sample_with(&self, set: impl EdgeSet, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) {
        let steps = steps(self, space, self.swaps_per_edge);
        let mut walk = Walk::new(space.kind(), self.triangles, set);
        let mut edges = Vec::new();
        while batch.remaining() > 0 {
            walk.load(space.nodes(), space.start());
            walk.run(steps, rng);
            walk.write_edges(&mut edges);
            batch.push(&edges);
        }
    }

    fn sample_large(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) {
        #[cfg(target_arch = "x86_64")]
        if let Some(probe) = buckets::Avx2::detect() {
            #[target_feature(enable = "avx2")]
            fn vectorised(
                chain: &Switching,
                set: impl EdgeSet,
                space: &Space,
                rng: &mut Rng,
                batch: &mut Batch<'_>,
            ) {
                chain.sample_with(set, space, rng, batch);
            }
            // SAFETY: `detect` found AVX2 on this processor.
            return unsafe { vectorised(self, Buckets::new(space.edges(), probe), space, rng, batch) };
        }
        self.sample_with(Buckets::new(space.edges(), Portable), space, rng, batch);
    }
}

impl Default for Switching {
    fn default() -> Self {
        Self::new()
    }
}

impl Sampler for Switching {
    fn name(&self) -> String {
        Chain::name(self)
    }

    fn promise(&self, kind: Kind) -> Promise {
        Chain::promise(self, kind)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        if Grid::suits(space.nodes()) {
            self.sample_with(Grid::new(), space, rng, batch);
        } else if Matrix::suits(space.nodes(), space.edges()) {
            self.sample_with(Matrix::new(space.nodes()), space, rng, batch);
        } else {
            self.sample_large(space, rng, batch);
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
        let set = Buckets::new(graph.edges().len(), Portable);
        let mut walk = Walk::new(graph.kind(), self.triangles, set);
        walk.load(graph.nodes(), graph.edges());
        if walk.step(choices) {
            let mut edges = Vec::new();
            walk.write_edges(&mut edges);
            graph.set_edges(&edges);
        }
    }
}
