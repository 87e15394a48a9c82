//! What a sampler is.

use crate::graph::Drawn;
use crate::random::small_seed;
use crate::{Edge, EdgeValues, Kind, Rng, SamplerError, Space};

/// Anything that draws the graphs of a space.
///
/// A function or closure `Fn(&Space, &mut Rng) -> Vec<Edge>` is already a sampler, and so is one
/// that returns a [`Draw`]. Implement the trait to keep state between draws, to decline a kind of
/// space, or to report an error:
///
/// ```
/// use fairdraw::{Batch, Kind, Promise, Rng, Sampler, SamplerError, Space};
///
/// /// Shuffles the column ends until no cell is used twice.
/// struct Shuffle;
///
/// impl Sampler for Shuffle {
///     fn promise(&self, kind: Kind) -> Promise {
///         if kind == Kind::Bipartite { Promise::Uniform } else { Promise::Unsupported }
///     }
///
///     fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch) -> Result<(), SamplerError> {
///         let (rows, mut columns): (Vec<u32>, Vec<u32>) = space.start().iter().copied().unzip();
///         while batch.remaining() > 0 {
///             rng.shuffle(&mut columns);
///             let edges: Vec<_> = rows.iter().copied().zip(columns.iter().copied()).collect();
///             if space.check(&edges).is_ok() {
///                 batch.push(&edges);
///             }
///         }
///         Ok(())
///     }
/// }
///
/// fairdraw::assert_uniform(Shuffle);
/// ```
pub trait Sampler: Sync {
    /// The name in reports. The default is that of the type or function.
    fn name(&self) -> String {
        short_type_name::<Self>()
    }

    /// What the sampler claims on a kind of space. The default is [`Promise::Uniform`].
    fn promise(&self, _kind: Kind) -> Promise {
        Promise::Uniform
    }

    /// Whether it may be given this space. The default takes only [simple graphs with given degrees](crate::Family::Simple), so that no
    /// sampler meets loops, repeats or free degrees unless it asks to. A closure takes any space.
    ///
    /// On a space with a law of its own, [`Promise::Uniform`] stands for that law.
    fn accepts(&self, space: &Space) -> bool {
        space.simple_degrees().is_some()
    }

    /// Pushes independent draws until [`Batch::remaining`] is 0.
    ///
    /// Batches are drawn side by side. Take all randomness from `rng` (or from [`Batch::seed`]),
    /// and a run gives the same result on any number of threads.
    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError>;

    /// Like [`Sampler::sample`], with time reversed: how a [null test](crate::null) finds its midpoint.
    ///
    /// The default, `sample` itself, is right for a reversible chain and for a sampler that ignores
    /// the start graph. A chain that makes several sorts of move in a fixed order must make them in
    /// the opposite order here.
    fn run_back(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.sample(space, rng, batch)
    }

    /// Called after the last batch on a space, also after a fault. An error voids the space's draws.
    fn finish(&self) -> Result<(), SamplerError> {
        Ok(())
    }

    /// Whether it is known to build each graph from nothing, so that there is no mixing to check.
    #[doc(hidden)]
    fn ignores_start(&self) -> bool {
        false
    }
}

/// The name of what a sampler does not support, if it declines a space.
pub(crate) fn declining(promise: Promise, accepts: bool, space: &Space) -> Option<String> {
    match (promise, accepts) {
        (Promise::Unsupported, _) => Some(format!("{} spaces", space.kind())),
        (_, false) => Some(format!("this space of the family `{}`", space.family())),
        _ => None,
    }
}

pub(crate) fn short_type_name<T: ?Sized>() -> String {
    let path = std::any::type_name::<T>();
    let name = path.split('<').next().unwrap_or(path).rsplit("::").next().unwrap_or(path);
    name.trim_matches(['{', '}']).into()
}

impl<F, D> Sampler for F
where
    F: Fn(&Space, &mut Rng) -> D + Sync,
    D: Into<Draw>,
{
    fn accepts(&self, _: &Space) -> bool {
        true
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        while batch.remaining() > 0 {
            batch.push_draw(&self(space, rng).into());
        }
        Ok(())
    }
}

/// A sampler that draws by `sample`, and in all else is `inner`.
pub(crate) fn wrapped(
    inner: &dyn Sampler,
    sample: impl Fn(&Space, &mut Rng, &mut Batch<'_>) -> Result<(), SamplerError> + Sync,
) -> impl Sampler {
    Wrapped(inner, sample)
}

struct Wrapped<'a, F>(&'a dyn Sampler, F);

impl<F: Fn(&Space, &mut Rng, &mut Batch<'_>) -> Result<(), SamplerError> + Sync> Sampler for Wrapped<'_, F> {
    forward_claims!(0);

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.1(space, rng, batch)
    }

    fn finish(&self) -> Result<(), SamplerError> {
        self.0.finish()
    }
}

/// The name and the claims of a sampler or a chain that has another in this field.
macro_rules! forward_claims {
    ($field:tt) => {
        fn name(&self) -> String {
            self.$field.name()
        }

        fn promise(&self, kind: $crate::Kind) -> $crate::Promise {
            self.$field.promise(kind)
        }

        fn accepts(&self, space: &Space) -> bool {
            self.$field.accepts(space)
        }
    };
}
pub(crate) use forward_claims;

/// What a sampler claims on one kind of space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Promise {
    /// Every graph is equally likely: after weighting, if it gives weights; given enough steps, if
    /// it is a chain.
    Uniform,
    /// Uniform on the graphs that its moves reach from the start, which may not be all. A battery
    /// skips only those `mutual` spaces that no switch or triangle reversal can cross.
    Reachable,
    /// It gives valid graphs, but not uniformly. It is audited like any other.
    Biased,
    /// It does not work on this kind, so an audit skips such spaces.
    Unsupported,
}

/// One graph and its weight, as a closure returns it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Draw {
    /// The edges, in any order.
    pub edges: Vec<Edge>,
    /// The natural logarithm of the weight: 0 if unweighted, −∞ for a failed attempt.
    pub log_weight: f64,
    /// What the edges carry, under a null model with weights or types.
    pub values: EdgeValues,
}

impl Draw {
    /// A graph that counts in proportion to `weight`.
    pub fn weighted(edges: Vec<Edge>, weight: f64) -> Self {
        Self::log_weighted(edges, weight.ln())
    }

    /// A graph that counts in proportion to e^`log_weight`.
    pub fn log_weighted(edges: Vec<Edge>, log_weight: f64) -> Self {
        Self { edges, log_weight, values: EdgeValues::default() }
    }

    /// The same graph, with a weight or a type for each of its edges.
    #[must_use]
    pub fn with_values(self, values: EdgeValues) -> Self {
        Self { values, ..self }
    }
}

impl From<Vec<Edge>> for Draw {
    fn from(edges: Vec<Edge>) -> Self {
        Self::log_weighted(edges, 0.0)
    }
}

/// Takes a draw, and says whether more are wanted.
enum Taker<'a> {
    Edges(&'a mut dyn FnMut(&[Edge], f64) -> bool),
    AsDrawn(&'a mut dyn FnMut(Drawn<'_>, f64) -> bool),
}

/// Where a sampler puts the draws that were asked of it.
pub struct Batch<'a> {
    remaining: usize,
    seed: u32,
    /// The key of the seeds of single draws, and the number of the first.
    pub(crate) draw_seeds: (u64, u64),
    take: Taker<'a>,
    /// Whether the draws of this batch can no longer matter.
    abandoned: &'a dyn Fn() -> bool,
    refused: bool,
    /// What the sampler adds to the reason why a draw was refused.
    pub(crate) remark: String,
}

impl<'a> Batch<'a> {
    pub(crate) fn new(
        size: usize,
        seed: u32,
        take: &'a mut dyn FnMut(&[Edge], f64) -> bool,
        abandoned: &'a dyn Fn() -> bool,
    ) -> Self {
        Self::with_taker(size, seed, Taker::Edges(take), abandoned)
    }

    /// A batch that leaves a count table as its cells, and edges with their values.
    pub(crate) fn as_drawn(
        size: usize,
        seed: u32,
        take: &'a mut dyn FnMut(Drawn<'_>, f64) -> bool,
        abandoned: &'a dyn Fn() -> bool,
    ) -> Self {
        Self::with_taker(size, seed, Taker::AsDrawn(take), abandoned)
    }

    fn with_taker(size: usize, seed: u32, take: Taker<'a>, abandoned: &'a dyn Fn() -> bool) -> Self {
        Self {
            remaining: size,
            seed,
            draw_seeds: (seed.into(), 0),
            take,
            abandoned,
            refused: false,
            remark: String::new(),
        }
    }

    /// Whether a draw was outside the space.
    pub(crate) fn is_refused(&self) -> bool {
        self.refused
    }

    /// How many more draws are wanted. It drops to 0 early once the run has met a fault.
    pub fn remaining(&self) -> usize {
        if (self.abandoned)() { 0 } else { self.remaining }
    }

    /// A seed for a sampler with its own generator: below 2^31, and never repeated within a run.
    pub fn seed(&self) -> u32 {
        self.seed
    }

    /// For a sampler that takes a seed for each draw: that of the draw at this place in the batch.
    ///
    /// It is below 2^31. Unlike seeds picked at random, no two independent draws from one space share one.
    pub fn draw_seed(&self, place: usize) -> u32 {
        small_seed(self.draw_seeds.0, self.draw_seeds.1 + place as u64)
    }

    /// Adds a graph. Draws beyond those wanted are ignored.
    pub fn push(&mut self, edges: &[Edge]) {
        self.push_weighted(edges, 0.0);
    }

    /// Adds a graph with the natural logarithm of its weight. With −∞ the edges are ignored.
    pub fn push_weighted(&mut self, edges: &[Edge], log_weight: f64) {
        self.push_drawn(Drawn::Edges(edges), log_weight);
    }

    /// Adds a graph with its weight, and with what its edges carry. Where a null model only shuffles the
    /// values, a sampler may leave them out, and they are dealt for it.
    pub fn push_draw(&mut self, draw: &Draw) {
        self.push_drawn(Drawn::new(&draw.edges, &draw.values), draw.log_weight);
    }

    pub(crate) fn push_drawn(&mut self, drawn: Drawn<'_>, log_weight: f64) {
        if self.remaining > 0 {
            self.refused = !match &mut self.take {
                Taker::Edges(take) => take(&drawn.edges(), log_weight),
                Taker::AsDrawn(take) => take(drawn, log_weight),
            };
            self.remaining = if self.refused { 0 } else { self.remaining - 1 };
        }
    }
}
