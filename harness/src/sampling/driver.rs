//! Runs a sampler on all cores, with results that depend on the seed alone.
//!
//! The draws are cut into batches whose sizes and seeds do not depend on the number of threads.
//! Each draw is validated and measured where it was made; the measurements are then taken in order.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::deadline::{Allowance, Deadline, Overdue, Watch};
use crate::error::panic_message;
use crate::graph::Drawn;
use crate::progress::{Quiet, Silent};
use crate::random::{mix, small_seed};
use crate::space::{NOT_CONNECTED, Validator};
use crate::{Batch, Edge, Error, Progress, Rng, Sampler, SamplerError, Space};

/// The default seed, so that a gate gives the same answer every time.
pub const DEFAULT_SEED: u64 = 1;
/// No batch of independent draws is larger.
const MOST_IN_BATCH: u64 = 1000;
/// Telling the progress display takes a lock, which would slow a sampler of tiny graphs.
const DRAWS_PER_TELLING: u64 = 64;

/// What ended a run of draws early.
#[derive(Debug)]
pub enum Fault {
    /// The sampler delivered no graph.
    Sampler(SamplerError),
    /// A draw is outside the space.
    Invalid {
        /// Which draw, counted from 1.
        number: u64,
        /// The draw.
        edges: Vec<Edge>,
        /// Why it is outside.
        reason: String,
    },
    /// The draws could not be measured or taken, which is no fault of the sampler.
    Taker(Error),
    /// The time was up, or the job was cancelled.
    Stopped,
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Sampler(error) => error.into(),
            Fault::Invalid { number, reason, .. } => {
                let advice =
                    if reason == NOT_CONNECTED { "; the sampler `rewiring` keeps them so" } else { "" };
                Self::OutsideSpace(format!("sample {number}: {reason}{advice}"))
            }
            Fault::Taker(error) => error,
            Fault::Stopped => Self::Cancelled,
        }
    }
}

/// The seeds and the progress display of one run.
#[derive(Clone)]
pub struct Driver {
    seed: u64,
    streams_used: u64,
    progress: Arc<dyn Progress>,
    deadline: Option<Arc<Deadline>>,
}

// A progress display holds nothing that a result depends on.
impl UnwindSafe for Driver {}
impl RefUnwindSafe for Driver {}

impl std::fmt::Debug for Driver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Driver").field("seed", &self.seed).finish_non_exhaustive()
    }
}

impl Default for Driver {
    fn default() -> Self {
        Self::new(DEFAULT_SEED)
    }
}

/// The draws of a batch as measured, and what ended it early.
pub(crate) type Finished<T> = (Vec<Measured<T>>, Option<Fault>);

/// A draw as measured, with its log weight; `None` is a draw of weight 0.
pub type Measured<T> = Option<(T, f64)>;

impl Driver {
    /// A run that shows no progress.
    pub fn new(seed: u64) -> Self {
        Self { seed, streams_used: 0, progress: Arc::new(Silent), deadline: None }
    }

    /// The same run, telling `progress` how far it is.
    #[must_use]
    pub fn with_progress(self, progress: Arc<dyn Progress>) -> Self {
        Self { progress, ..self }
    }

    /// A new run with the same progress display.
    #[must_use]
    pub fn with_seed(&self, seed: u64) -> Self {
        Self::new(seed).with_progress(Arc::clone(&self.progress))
    }

    /// A run for work on the side, whose draws are unrelated to this one's and leave them as they are.
    pub(crate) fn aside(&self, purpose: u64) -> Self {
        self.with_seed(mix(self.seed) ^ mix(!purpose))
    }

    /// How long the draws may still take, if there is a deadline.
    pub(crate) fn time_left(&self) -> Option<Allowance> {
        self.deadline.as_ref().map(|deadline| deadline.left())
    }

    /// Credits the sampler with draws that it has made.
    pub(crate) fn count(&self, draws: u64) {
        self.deadline.iter().for_each(|deadline| deadline.count(draws));
    }

    /// The seed of the run.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The progress display, for work other than drawing.
    pub fn progress(&self) -> &dyn Progress {
        &*self.progress
    }

    /// Does a part of the run without showing its progress.
    pub fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let progress = Arc::clone(&self.progress);
        self.progress = Arc::new(Quiet(Arc::clone(&progress)));
        let result = work(self);
        self.progress = progress;
        result
    }

    /// Does a part of the run whose draws end with [`Fault::Stopped`] once their time is used.
    pub(crate) fn within<T>(&mut self, time: Option<Allowance>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.deadline, time.map(Deadline::start));
        let result = work(self);
        self.deadline = outer;
        result
    }

    /// Sets aside the seeds of a million batches, for work whose amount depends on a clock.
    pub(crate) fn reserve(&mut self) -> Self {
        let reserved = self.clone();
        self.streams_used += 1 << 20;
        reserved
    }

    /// The stream of the next batch.
    pub(super) fn next_stream(&self) -> u64 {
        self.streams_used + 1
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.progress.is_cancelled() || self.deadline.as_ref().is_some_and(|deadline| deadline.has_passed())
    }

    /// A generator unrelated to all others of this run.
    pub fn rng(&mut self) -> Rng {
        self.streams_used += 1;
        Rng::stream(self.seed, self.streams_used)
    }

    /// Draws `samples` graphs. `measurer` makes one measuring closure for each batch, which sees
    /// only valid graphs; `take` gets the measurements in order, up to the first fault.
    pub(crate) fn draw<T: Send, M: FnMut(Drawn<'_>) -> T>(
        &mut self,
        sampler: &dyn Sampler,
        space: &Space,
        samples: u64,
        measurer: impl Fn() -> M + Sync,
        take: impl FnMut(Measured<T>) -> Result<(), Error>,
    ) -> Result<(), Fault> {
        self.draw_order(sampler, space, Order::new(space, samples), |_| measurer(), take)
    }

    /// The same in batches of a given size. Each measurer gets a generator of its own.
    pub(crate) fn draw_order<T: Send, M: FnMut(Drawn<'_>) -> T>(
        &mut self,
        sampler: &dyn Sampler,
        space: &Space,
        order: Order,
        measurer: impl Fn(Rng) -> M + Sync,
        take: impl FnMut(Measured<T>) -> Result<(), Error>,
    ) -> Result<(), Fault> {
        self.hand_out(
            sampler,
            space,
            order,
            |driver, job, abandoned| driver.run(job, &measurer, abandoned),
            take,
        )
    }

    /// The same, but each batch is left to `finish`, which may have it [run](Self::run) elsewhere.
    pub(crate) fn hand_out<T: Send>(
        &mut self,
        sampler: &dyn Sampler,
        space: &Space,
        Order { samples, size, part }: Order,
        finish: impl Fn(&Self, &Job<'_>, &dyn Fn() -> bool) -> Finished<T> + Sync,
        mut take: impl FnMut(Measured<T>) -> Result<(), Error>,
    ) -> Result<(), Fault> {
        if let Some(what) =
            crate::samplers::declining(sampler.promise(space.kind()), sampler.accepts(space), space)
        {
            let usual = || format!("; `{}` does", crate::samplers::BuiltIn::default_for(space).name);
            let advice = if space.simple_degrees().is_some() { String::new() } else { usual() };
            let reason = format!("it does not support {what}{advice}");
            return Err(Fault::Sampler(SamplerError::Unsupported(reason)));
        }
        let batches = part.end.div_ceil(size);
        let first_stream = self.next_stream();
        self.streams_used += batches;
        // Measurements can be whole graphs, so a wave holds about a million edges for each thread.
        let depth = (1_000_000 / (size * space.edges().max(1) as u64)).clamp(1, 8);
        let wave = depth * rayon::current_num_threads() as u64;
        self.progress.start(&format!("{} on {space}", sampler.name()), part.end - part.start);
        let mut taken = part.start;
        let result = (part.start / size..batches).step_by(wave as usize).try_for_each(|first| {
            let first_fault = AtomicUsize::new(usize::MAX);
            let next = AtomicUsize::new(0);
            let run = |_| {
                // Batches start in order, so that a fault spares all the later ones.
                let place = next.fetch_add(1, Relaxed);
                let index = first + place as u64;
                let job = Job {
                    sampler,
                    space,
                    stream: first_stream + index,
                    first: None,
                    size: size.min(samples - index * size),
                    wanted: part.start.saturating_sub(index * size)..part.end - index * size,
                };
                let abandoned = || first_fault.load(Relaxed) < place || self.is_stopped();
                let (draws, fault) = finish(self, &job, &abandoned);
                if fault.is_some() {
                    first_fault.fetch_min(place, Relaxed);
                }
                (place, draws, fault)
            };
            let mut done: Vec<_> =
                (0..wave.min(batches - first) as usize).into_par_iter().with_max_len(1).map(run).collect();
            done.sort_by_key(|batch| batch.0);
            // A batch that the clock stopped must not hide a wrong graph or a crash in a later one.
            let is_wrong = |fault: &mut Fault| {
                matches!(fault, Fault::Invalid { .. } | Fault::Sampler(SamplerError::Crashed(_)))
            };
            if let Some(stopped) = done.iter().position(|batch| batch.2.is_some())
                && matches!(done[stopped].2, Some(Fault::Stopped))
                && let Some(wrong) = done.iter_mut().find_map(|batch| batch.2.take_if(is_wrong))
            {
                done[stopped].2 = Some(wrong);
            }
            done.into_iter().try_for_each(|(_, draws, fault)| {
                taken += draws.len() as u64;
                draws.into_iter().try_for_each(&mut take).map_err(Fault::Taker)?;
                match fault {
                    Some(Fault::Invalid { edges, reason, .. }) => {
                        Err(Fault::Invalid { number: taken + 1, edges, reason })
                    }
                    fault => fault.map_or(Ok(()), Err),
                }
            })
        });
        let finished = sampler.finish().map_err(Fault::Sampler);
        self.progress.finish();
        space.law_fault().map_err(Fault::Taker)?;
        match result {
            Ok(()) | Err(Fault::Sampler(SamplerError::Unsupported(_))) => finished.and(result),
            fault => fault,
        }
    }

    /// Draws, validates and measures one batch. The result depends on the seed and the job alone.
    pub(crate) fn run<T, M: FnMut(Drawn<'_>) -> T>(
        &self,
        job: &Job<'_>,
        measurer: impl FnOnce(Rng) -> M,
        abandoned: &dyn Fn() -> bool,
    ) -> Finished<T> {
        let mut measure = measurer(Rng::stream(self.seed, job.stream | 1 << 63));
        let (mut draws, mut refusal) = (Vec::with_capacity(job.size as usize), None);
        if abandoned() {
            return (draws, Some(Fault::Stopped));
        }
        let (mut validator, mut untold) = (Validator::new(job.space), 0);
        let mut places = 0..;
        let mut take = |drawn: Drawn<'_>, log_weight: f64| {
            let Some(place) = places.next().filter(|place| job.wanted.contains(place)) else { return true };
            let number = job
                .first
                .map_or([mix(mix(self.seed) ^ job.stream), place], |first| [self.seed, first + place]);
            self.count(1);
            // The sampler's own frames lie below, so a panic here must not be taken for one of theirs.
            let measured = catch_unwind(AssertUnwindSafe(|| {
                Ok(validator.admit(drawn, log_weight, number)?.map(|graph| (measure(graph), log_weight)))
            }));
            match measured {
                Ok(Ok(draw)) => draws.push(draw),
                Ok(Err(reason)) => {
                    refusal = Some(Fault::Invalid { number: 0, edges: drawn.edges().into(), reason })
                }
                Err(panic) if panic.is::<Overdue>() => refusal = Some(Fault::Stopped),
                Err(panic) => refusal = Some(Fault::Taker(Error::Measuring(panic_message(&*panic).into()))),
            }
            untold += 1;
            if untold == DRAWS_PER_TELLING {
                self.progress.advance(std::mem::take(&mut untold));
            }
            refusal.is_none()
        };
        let mut batch =
            Batch::as_drawn(job.size as usize, small_seed(self.seed, job.stream), &mut take, abandoned);
        batch.draw_seeds = (!self.seed, job.stream * MOST_IN_BATCH);
        let mut rng = Rng::stream(self.seed, job.stream);
        let watch = Watch::new(self.deadline.clone());
        let ended = catch_unwind(AssertUnwindSafe(|| job.sampler.sample(job.space, &mut rng, &mut batch)));
        drop(watch);
        let (missing, remark) = (batch.remaining(), batch.remark);
        self.progress.advance(untold);
        if let Some(Fault::Invalid { reason, .. }) = &mut refusal {
            *reason += &remark;
        }
        let error = match ended {
            Ok(Ok(())) if missing > 0 => Some(SamplerError::Crashed(format!(
                "the sampler returned with {missing} of its {} samples still to draw",
                job.size
            ))),
            Ok(result) => result.err(),
            Err(panic) if panic.is::<Overdue>() => None,
            Err(panic) => Some(SamplerError::Crashed(format!(
                "the sampler panicked on {} with seed {}: {}",
                job.space,
                self.seed,
                panic_message(&*panic)
            ))),
        };
        let stopped = (places.start < job.size).then_some(Fault::Stopped);
        (draws, refusal.or(error.map(Fault::Sampler)).or(stopped))
    }
}

/// How many draws are wanted, in what batches, and which of them are measured.
pub(crate) struct Order {
    pub samples: u64,
    pub size: u64,
    pub part: Range<u64>,
}

impl Order {
    pub(crate) fn new(space: &Space, samples: u64) -> Self {
        Self { samples, size: batch_size(space, samples), part: 0..samples }
    }
}

/// One batch.
#[derive(Clone)]
pub(crate) struct Job<'a> {
    pub sampler: &'a dyn Sampler,
    pub space: &'a Space,
    pub stream: u64,
    /// The number of its first draw, by which values are dealt, if the run has no other draws from its seed.
    pub first: Option<u64>,
    pub size: u64,
    /// The places in the batch whose draws are measured.
    pub wanted: Range<u64>,
}

/// Large enough to hide the cost of a request, and small enough to share a run among threads.
fn batch_size(space: &Space, samples: u64) -> u64 {
    let by_edges = (50_000 / space.edges().max(1) as u64).clamp(1, MOST_IN_BATCH);
    samples.div_ceil(16).clamp(1, by_edges)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_the_measuring_is_not_blamed_on_the_sampler() {
        let (space, sampler) = ("hub-toy".parse().unwrap(), crate::samplers::Curveball::new());
        let measurer = || |_: Drawn<'_>| panic!("a slip of ours");
        let fault = Driver::new(1).draw(&sampler, &space, 10, measurer, |_: Measured<()>| Ok(()));
        assert!(
            matches!(&fault, Err(Fault::Taker(Error::Measuring(text))) if text == "a slip of ours"),
            "{fault:?}"
        );
    }

    #[test]
    fn small_seeds_never_repeat() {
        let seeds: rustc_hash::FxHashSet<u32> = (0..500_000).map(|stream| small_seed(7, stream)).collect();
        assert_eq!(seeds.len(), 500_000);
        assert!(seeds.iter().all(|&seed| seed < 1 << 31));
    }
}
