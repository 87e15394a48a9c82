//! Draws pairs of graphs on all cores, with results that depend on the seed alone.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::Symmetry;
use crate::degrees::{MAX_NODES, shorten, too_many};
use crate::error::panic_message;
use crate::generator::StoredGraphs;
use crate::sampling::driver::Driver;
use crate::{Error, Generated, Generator, GraphBatch, Rng, SamplerError};

/// A batch has at most about so many edges and nodes, and the batches that are held together this many for each thread.
const IN_BATCH: f64 = 50_000.0;
const IN_WAVE: f64 = 1e6;
/// The draws that are asked for at one time are cut into so many batches, to be shared among the threads.
const BATCHES: u64 = 16;
/// The seeds of the second generator begin here, so that none is shared.
const SECOND_SEEDS: u64 = 1 << 30;

/// What each draw is paired with.
#[derive(Clone, Copy)]
pub(super) enum Second<'a> {
    Generator(&'a dyn Generator),
    Renumbered(&'a Symmetry),
    Nothing,
}

pub(super) struct Pair {
    /// The second is empty unless it has a generator.
    pub graphs: [Generated; 2],
    /// For whatever is random in measuring them.
    pub rng: Rng,
}

pub(super) struct Pairs<'a> {
    pub first: &'a dyn Generator,
    pub second: Second<'a>,
    stored: [Option<StoredGraphs<'a>>; 2],
    driver: &'a Driver,
    /// The number of the first pair, which no earlier setting has used.
    offset: u64,
    pub drawn: u64,
    /// The edges and nodes of all the first graphs, or of the second where those have more.
    size: f64,
}

/// The number of nodes up to the last that has an edge.
pub(super) fn nodes_used(graph: &Generated) -> usize {
    graph.edges.iter().map(|&(u, v)| u.max(v) as usize + 1).max().unwrap_or(0)
}

impl<'a> Pairs<'a> {
    pub(super) fn new(first: &'a dyn Generator, second: Second<'a>, driver: &'a Driver, offset: u64) -> Self {
        let stored =
            [first.stored(), if let Second::Generator(second) = second { second.stored() } else { None }];
        Self { first, second, stored, driver, offset, drawn: 0, size: 0.0 }
    }

    fn generators(&self) -> [Option<&'a dyn Generator>; 2] {
        [Some(self.first), if let Second::Generator(second) = self.second { Some(second) } else { None }]
    }

    pub(super) fn has_stored(&self) -> bool {
        self.stored.iter().any(Option::is_some)
    }

    pub(super) fn next_number(&self) -> u64 {
        self.offset + self.drawn
    }

    /// The edges and nodes of a graph so far.
    pub(super) fn mean_size(&self) -> f64 {
        (self.size / self.drawn.max(1) as f64).max(1.0)
    }

    /// Draws until there are `wanted` pairs in all, a file ends, or it `is_late`. `take` gets them in order.
    pub(super) fn draw(
        &mut self,
        wanted: u64,
        is_late: &(dyn Fn() -> bool + Sync),
        take: &mut dyn FnMut(Vec<Pair>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (more, size) = (wanted.saturating_sub(self.drawn), self.mean_size());
        let batch = more.div_ceil(BATCHES).clamp(1, (IN_BATCH / size).clamp(1.0, 1000.0) as u64);
        let wave = batch
            * (IN_WAVE / size / batch as f64).clamp(1.0, 8.0) as u64
            * rayon::current_num_threads() as u64;
        while self.drawn < wanted && !is_late() {
            let asked = wave.min(wanted - self.drawn) as usize;
            let read =
                self.stored.each_mut().map(|file| file.as_mut().map(|file| file.take(asked).collect()));
            let [first, second] = read.map(Option::<Result<Vec<Generated>, Error>>::transpose);
            let read = [first?, second?];
            let count = read.iter().flatten().map(Vec::len).fold(asked, usize::min);
            let mut sides = [Vec::new(), Vec::new()];
            for (side, (read, generator)) in read.into_iter().zip(self.generators()).enumerate() {
                sides[side] = match (read, generator) {
                    (Some(graphs), _) => graphs,
                    (None, Some(generator)) => {
                        self.generate(generator, side, count, batch as usize, is_late)?
                    }
                    (None, None) => vec![Generated::default(); count],
                };
            }
            let [first, second] = sides;
            let mut pairs = Vec::new();
            for graphs in first.into_iter().zip(second).map(<[Generated; 2]>::from) {
                let nodes = graphs
                    .iter()
                    .map(|graph| nodes_used(graph).max(graph.nodes.unwrap_or(0)))
                    .fold(0, usize::max);
                if nodes > MAX_NODES {
                    return Err(too_many("nodes", MAX_NODES));
                }
                self.size += (nodes + graphs[0].edges.len().max(graphs[1].edges.len())) as f64;
                pairs.push(Pair {
                    graphs,
                    rng: Rng::stream(self.driver.seed(), self.next_number() | 1 << 63),
                });
                self.drawn += 1;
            }
            let is_short = pairs.len() < asked;
            self.driver.progress().advance(pairs.len() as u64);
            take(pairs)?;
            if is_short {
                break;
            }
        }
        if self.driver.progress().is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The next graphs of one side; none if the run was stopped.
    fn generate(
        &self,
        generator: &dyn Generator,
        side: usize,
        count: usize,
        batch: usize,
        is_late: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<Generated>, Error> {
        let (seed, progress, has_failed) =
            (self.driver.seed(), self.driver.progress(), AtomicBool::new(false));
        let (first, abandoned) =
            (self.next_number(), || has_failed.load(Relaxed) || is_late() || progress.is_cancelled());
        let run = |index: usize| {
            let (number, size) = (first + (index * batch) as u64, batch.min(count - index * batch));
            let seeds = (seed, number + side as u64 * SECOND_SEEDS);
            let mut batch = GraphBatch { graphs: Vec::new(), size, seeds, abandoned: &abandoned };
            let mut rng = Rng::stream(seed, 2 * number + side as u64);
            let ended = match catch_unwind(AssertUnwindSafe(|| generator.generate(&mut rng, &mut batch))) {
                Ok(Ok(())) if batch.remaining() > 0 => Err(SamplerError::Crashed(format!(
                    "it returned with {} of its {size} graphs still to draw",
                    batch.remaining()
                ))),
                Ok(result) => result,
                Err(panic) => Err(SamplerError::Crashed(format!(
                    "it panicked with seed {seed}: {}",
                    panic_message(&*panic)
                ))),
            };
            has_failed.fetch_or(ended.is_err(), Relaxed);
            ended.map(|()| batch.graphs)
        };
        let batches: Vec<_> = (0..count.div_ceil(batch)).into_par_iter().with_max_len(1).map(run).collect();
        let batches =
            batches.into_iter().collect::<Result<Vec<_>, _>>().map_err(|error| blame(generator, error))?;
        let graphs: Vec<Generated> = batches.into_iter().flatten().collect();
        Ok(if graphs.len() == count { graphs } else { Vec::new() })
    }

    pub(super) fn close(self) -> Result<(), Error> {
        let closed = self
            .generators()
            .map(|generator| generator.map_or(Ok(()), |it| it.close().map_err(|error| blame(it, error))));
        closed.into_iter().collect()
    }
}

/// The same error, with the name of its generator.
fn blame(generator: &dyn Generator, error: SamplerError) -> Error {
    let named = |reason: String| format!("`{}`: {reason}", shorten(&generator.label()));
    match error {
        SamplerError::Unsupported(reason) => Error::Setting(named(reason)),
        SamplerError::GaveUp(reason) => SamplerError::GaveUp(named(reason)).into(),
        SamplerError::Crashed(reason) => SamplerError::Crashed(named(reason)).into(),
        SamplerError::Timeout(reason) => SamplerError::Timeout(named(reason)).into(),
    }
}
