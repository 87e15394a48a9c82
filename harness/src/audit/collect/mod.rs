//! The second stage: draws from one space, and from its reference. Each look adds to those before it.

pub(crate) mod reference;
pub(crate) mod source;
pub(crate) mod stop;
mod stored;
pub(crate) mod tally;
mod thinning;

use std::time::{Duration, Instant};

use super::workers::{self, Workers};
use super::{Plan, Source};
use crate::deadline::Allowance;
use crate::exchangeability::{LEAST_THINNED, Outcome, Topic};
use crate::samplers::Thinning;
use crate::sampling::driver::{Driver, Job, Order};
use crate::{Error, Sampler};
use reference::{ReferenceDraws, ThresholdCounts};
use stop::Stop;
use tally::{Tally, observer};
use thinning::MeasuredThinning;

/// On a large space of a battery, weighted draws go on to at most this many times the usual number.
const MOST_FOR_WEIGHTS: u64 = 16;

/// When the sampler must stop, and whether it may do so without blame.
#[derive(Clone, Copy, Default)]
pub(crate) struct Limit {
    /// The end of a timed run.
    pub deadline: Option<Instant>,
    /// For a sampler that would never finish: the time that it gets to start, and what all its draws earn.
    pub backstop: Option<[Duration; 2]>,
    /// Whether a draw that runs past its time is unwound.
    pub interrupts: bool,
    /// Whether the sampler may leave the space untested. The draws that came are then judged, however it stopped.
    pub is_optional: bool,
}

impl Limit {
    /// The time for so many draws, from now on.
    pub(crate) fn allowance(self, draws: u64) -> Option<Allowance> {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let [at_first, for_all] = self.backstop.or(left.map(|left| [left, Duration::ZERO]))?;
        let at_most = (at_first + for_all).min(left.unwrap_or(Duration::MAX));
        Some(Allowance {
            at_first,
            per_draw: for_all.div_f64(draws.max(1) as f64),
            at_most,
            interrupts: self.interrupts,
        })
    }
}

/// How one round of draws ended.
pub(crate) struct Collection {
    pub stop: Option<Stop>,
    pub wanted: u64,
    pub seconds: u64,
    /// Whether the draws that came are to be tested.
    pub is_usable: bool,
}

/// The draws so far, and the way to get more.
pub(crate) struct Collector<'a> {
    pub plan: &'a Plan,
    pub source: Source<'a>,
    workers: Option<&'a dyn Workers>,
    pub is_chain: bool,
    pub tally: Tally,
    pub reference: Option<ReferenceDraws<'a>>,
    /// Why the reference was given up.
    pub reference_failure: Option<Error>,
    pub thinning: Option<MeasuredThinning>,
    /// The size of the first batches, once there are any.
    pub batch: Option<usize>,
    has_begun: bool,
}

impl<'a> Collector<'a> {
    pub(crate) fn new(
        plan: &'a Plan,
        source: Source<'a>,
        workers: Option<&'a dyn Workers>,
        is_chain: bool,
    ) -> Self {
        let tally = Tally::new(plan, ThresholdCounts::default());
        let (reference, reference_failure, thinning, batch) = (None, None, None, None);
        Self {
            plan,
            source,
            workers,
            is_chain,
            tally,
            reference,
            reference_failure,
            thinning,
            batch,
            has_begun: false,
        }
    }

    /// The draws to judge, where `usual` would be drawn from a plain sampler.
    pub(crate) fn usual(&self, usual: u64) -> u64 {
        match self.source {
            Source::Stored(_) => u64::MAX,
            // Each one that is kept costs many states.
            Source::Sampler(_) if self.is_chain => (usual / 4).max(usual.min(2_000)),
            Source::Sampler(_) => usual,
        }
    }

    /// Forgets the sampler's draws, and keeps those of the reference.
    pub(crate) fn restart(&mut self) {
        let counts = self.reference.as_ref().map(|reference| reference.structure.emptied());
        self.tally = Tally::new(self.plan, counts.unwrap_or_default());
    }

    /// Draws until there are `wanted` in all. Fails with [`Error::Cancelled`] if the clock ends the draws of a space
    /// that is not optional.
    pub(crate) fn collect(
        &mut self,
        wanted: u64,
        alpha: f64,
        limit: Limit,
        driver: &mut Driver,
    ) -> Result<Collection, Error> {
        let wants_reference = self.plan.wants_reference && self.plan.statistics.is_some();
        if wants_reference && !std::mem::replace(&mut self.has_begun, true) {
            match ReferenceDraws::new(self.plan, &self.source.name(), driver) {
                Ok(reference) => self.reference = reference,
                Err(error) => self.reference_failure = Some(error),
            }
            self.restart();
        }
        let (time, began) = (limit.allowance(wanted), Instant::now());
        let stop = driver.within(time, |driver| self.draw(wanted, limit, driver)).err();
        let seconds = began.elapsed().as_secs();
        let is_usable = match stop {
            Some(Stop::Error(error)) => return Err(error),
            Some(Stop::Clock) if !limit.is_optional => return Err(Error::Cancelled),
            Some(Stop::Refused { .. }) => false,
            Some(_) => limit.is_optional && self.tally.weights.draws > 0,
            None => true,
        };
        if is_usable {
            self.extend_reference(alpha, driver);
        }
        Ok(Collection { stop, wanted, seconds, is_usable })
    }

    /// The draws against shuffled copies of them, where the space is not listed.
    pub(crate) fn exchangeability(&self) -> Option<Outcome<'_>> {
        self.tally.differences.as_ref()?.outcome(self.plan.exchange.as_ref()?)
    }

    /// The reference gets less time where the draws fail plainly without it.
    fn extend_reference(&mut self, alpha: f64, driver: &mut Driver) {
        let Some(mut reference) = self.reference.take() else { return };
        let topics =
            [Topic::Start, Topic::Degrees, Topic::Hubs, Topic::Numbers, Topic::Motifs, Topic::Family];
        let fails = |outcome: Outcome<'_>| {
            topics
                .iter()
                .flat_map(|&topic| outcome.test(topic))
                .any(|score| score.ln_p < (alpha / 1000.0).ln())
        };
        let is_plain = self.exchangeability().is_some_and(fails);
        match reference.extend_to(self.tally.weights.draws, is_plain, driver) {
            Ok(()) if is_plain => self.reference = Some(reference),
            Ok(()) => (self.reference_failure, self.reference) = (reference.weakness(), Some(reference)),
            Err(error) => self.reference_failure = Some(error),
        }
    }

    fn draw(&mut self, samples: u64, limit: Limit, driver: &mut Driver) -> Result<(), Stop> {
        let (plan, tally) = (self.plan, &mut self.tally);
        let thinned;
        let sampler: &dyn Sampler = match self.source {
            Source::Stored(stored) => {
                self.thinning = stored::read(stored, plan, samples, self.is_chain, tally, driver)?;
                return Ok(());
            }
            Source::Sampler(sampler) if self.is_chain => {
                let measured = self.thinning.map_or_else(|| thinning::measured(sampler, plan, driver), Ok)?;
                (self.thinning, thinned) = (Some(measured), Thinning { gap: measured.gap }.of(sampler));
                &thinned
            }
            Source::Sampler(sampler) => sampler,
        };
        let mut wanted = samples;
        loop {
            let order = Order::new(&plan.space, wanted.saturating_sub(tally.weights.draws));
            self.batch = Some(self.batch.unwrap_or(usize::MAX).min(order.size as usize));
            let take = |draw| {
                tally.add(draw);
                Ok(())
            };
            match self.workers {
                None => driver.draw_order(sampler, &plan.space, order, |rng| observer(plan, rng), take)?,
                Some(workers) => {
                    let gap = self.thinning.map(|measured| measured.gap);
                    let finish = |driver: &Driver, job: &Job<'_>, abandoned: &dyn Fn() -> bool| {
                        workers::send(workers, plan, gap, driver, job, abandoned)
                    };
                    driver.hand_out(sampler, &plan.space, order, finish, take)?;
                }
            }
            let thinned = tally.differences.as_ref().and_then(|differences| differences.thinned());
            wanted = wanted.saturating_mul(2);
            if !limit.is_optional
                || thinned.is_none_or(|left| left >= LEAST_THINNED)
                || wanted > MOST_FOR_WEIGHTS * samples
            {
                return Ok(());
            }
        }
    }
}
