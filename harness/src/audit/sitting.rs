//! The draws from one space so far, which can be judged, added to, and judged again.

use std::time::{Duration, Instant};

use super::battery::Backstop;
use super::cause::{self, Suspect};
use super::evidence::Evidence;
use super::frame::Frame;
use super::pilot::{self, Pace};
use super::reference::{Control, Structure};
use super::stop::{MAX_SHOWN_EDGES, Stop};
use super::tally::{Tally, observer};
use super::workers::{self, Workers};
use super::{Source, SpaceReport, Verdict, dependence, judge, reading};
use crate::exchange::{LEAST_THINNED, Topic};
use crate::number::{counted, grouped};
use crate::samplers::deadline::Allowance;
use crate::samplers::driver::{Driver, Job, Order};
use crate::samplers::{Thinned, Thinning, declining};
use crate::{Error, Sampler};

/// A failure of a running chain counts only if it comes again with this many times the gap.
const WIDER: u64 = 3;
/// While thinned states still look dependent, the gap is widened at most this often.
const MOST_WIDENINGS: u32 = 3;
/// On a large space of a battery, weighted draws go on to at most this many times the usual number.
const MOST_FOR_WEIGHTS: u64 = 16;

/// When the sampler must stop, and whether it may do so without blame.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    /// The end of a timed run.
    pub deadline: Option<Instant>,
    pub backstop: Option<Backstop>,
    /// Whether the draws that came are judged, however the sampler then stopped.
    pub is_lenient: bool,
}

impl Limit {
    pub(super) const NONE: Self = Self { deadline: None, backstop: None, is_lenient: false };

    /// The time for so many draws, from now on.
    fn allowance(self, draws: u64) -> Option<Allowance> {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let Some(Backstop { to_start, for_all }) = self.backstop else { return left.map(Allowance::fixed) };
        let at_most = (to_start + for_all).min(left.unwrap_or(Duration::MAX));
        Some(Allowance { at_first: to_start, per_draw: for_all.div_f64(draws.max(1) as f64), at_most })
    }
}

/// The judgement of the draws so far.
pub(super) struct Look {
    pub report: SpaceReport,
    pub suspects: Vec<Suspect>,
    /// Whether the draws ended early, so that no more should be asked for.
    pub is_last: bool,
    /// Whether it was the clock that ended them.
    pub is_late: bool,
}

pub(super) struct Sitting<'a> {
    frame: &'a Frame,
    source: Source<'a>,
    workers: Option<&'a dyn Workers>,
    is_chain: bool,
    gaussian: bool,
    seeks_causes: bool,
    /// Both are made at the first look.
    tally: Option<Tally>,
    control: Option<Control<'a>>,
    /// Why the reference was given up.
    reference_failure: Option<Error>,
    pace: Option<Pace>,
    /// The size of the first batches.
    batch: usize,
}

impl<'a> Sitting<'a> {
    pub(super) fn new(
        frame: &'a Frame,
        source: Source<'a>,
        workers: Option<&'a dyn Workers>,
        is_chain: bool,
        gaussian: bool,
    ) -> Self {
        Self {
            frame,
            source,
            workers,
            is_chain,
            gaussian,
            seeks_causes: true,
            tally: None,
            control: None,
            reference_failure: None,
            pace: None,
            batch: usize::MAX,
        }
    }

    pub(super) fn without_causes(self) -> Self {
        Self { seeks_causes: false, ..self }
    }

    /// The draws to judge, where `usual` would be drawn from a plain sampler.
    pub(super) fn usual(&self, usual: u64) -> u64 {
        match self.source {
            Source::Stored(_) => u64::MAX,
            // Each one that is kept costs many states.
            Source::Sampler(_) if self.is_chain => (usual / 4).max(usual.min(2_000)),
            Source::Sampler(_) => usual,
        }
    }

    /// Draws until there are `samples` in all, and judges them at `alpha`.
    ///
    /// Fails with [`Error::Cancelled`] if the clock ends the draws and `limit` is not lenient.
    pub(super) fn look(
        &mut self,
        mut samples: u64,
        alpha: f64,
        limit: Limit,
        driver: &mut Driver,
    ) -> Result<Look, Error> {
        let mut widenings = 0;
        loop {
            let look = self.draw_and_judge(samples, alpha, limit, driver)?;
            let is_doubtful = match look.report.verdict {
                Verdict::Biased | Verdict::Unreachable => widenings == 0,
                Verdict::Dependent => widenings < MOST_WIDENINGS && !cause::is_reused_seed(&look.suspects),
                _ => false,
            };
            let (Some(pace), Source::Sampler(_), true) = (&mut self.pace, self.source, is_doubtful) else {
                return Ok(look);
            };
            (pace.gap, widenings) = (pace.gap * WIDER, widenings + 1);
            // Twice the draws are all but sure to find again a bias that was only just found.
            let least = look.report.tests.iter().map(|test| test.log10_p).fold(0.0, f64::min);
            samples *= if least > 3.0 * alpha.log10() - 6.0 && widenings == 1 { 2 } else { 1 };
            self.tally = Some(self.new_tally());
        }
    }

    fn new_tally(&self) -> Tally {
        let structure =
            self.control.as_ref().map_or(Structure::default(), |control| control.structure.emptied());
        Tally::new(self.frame, structure)
    }

    fn draw_and_judge(
        &mut self,
        samples: u64,
        alpha: f64,
        limit: Limit,
        driver: &mut Driver,
    ) -> Result<Look, Error> {
        let Frame { space, count, statistics, wants_reference, .. } = self.frame;
        if let Source::Sampler(sampler) = self.source
            && let Some(what) = declining(sampler.promise(space.kind()), sampler.accepts(space), space)
        {
            let report = SpaceReport::skipped(space, format!("the sampler does not support {what}"));
            return Ok(Look { report, suspects: Vec::new(), is_last: true, is_late: false });
        }
        if self.tally.is_none() {
            let statistics = statistics.as_ref().filter(|_| *wants_reference);
            let control = statistics.map(|it| Control::new(self.frame, it, &self.source.name(), driver));
            match control.transpose() {
                Ok(control) => self.control = control.flatten(),
                Err(error) => self.reference_failure = Some(error),
            }
        }
        let mut tally = self.tally.take().unwrap_or_else(|| self.new_tally());
        let (time, began) = (limit.allowance(samples), Instant::now());
        let stop = driver.within(time, |driver| self.draw(samples, limit, &mut tally, driver)).err();
        let seconds = began.elapsed().as_secs();
        let report = SpaceReport {
            graphs: count.as_ref().map(ToString::to_string),
            method: Some(self.frame.method()),
            samples: tally.weights.draws,
            effective_samples: tally.weights.effective(),
            autocorrelation_time: self.pace.map(|pace| pace.time),
            thinning: self.pace.map(|pace| pace.gap),
            burn_in: self.pace.map(|pace| Thinning { gap: pace.gap }.burn_in()),
            ..SpaceReport::skipped(space, String::new())
        };
        let mut look = Look {
            report,
            suspects: Vec::new(),
            is_last: stop.is_some(),
            is_late: matches!(stop, Some(Stop::Clock)),
        };
        let is_invalid = matches!(stop, Some(Stop::Refused { .. }));
        if stop.is_none() || limit.is_lenient && !is_invalid && tally.weights.draws > 0 {
            self.judge(&tally, alpha, &mut look, driver);
        }
        let Look { report, suspects, .. } = &mut look;
        let failure = self.reference_failure.as_ref();
        report
            .omitted
            .extend(failure.map(|error| format!("the comparison with a reference, which failed: {error}")));
        match stop {
            Some(Stop::Error(error)) => return Err(error),
            Some(Stop::Clock) if !limit.is_lenient => return Err(Error::Cancelled),
            Some(Stop::Clock) if !report.verdict.is_failure() => {
                let (came, wanted) = (grouped(report.samples), counted(samples, "draw"));
                let reason = format!("the sampler is too slow here: {came} of {wanted} came in {seconds} s");
                match report.verdict {
                    Verdict::Pass => report.omitted.push(format!("some of the draws, as {reason}")),
                    _ => report.message = reason,
                }
            }
            Some(Stop::Refused { sample, reason, edges }) => {
                let is_too_dense = edges.len() > space.most_edges() && space.check(&edges).is_ok();
                (report.verdict, report.message, report.example) = match is_too_dense {
                    true => (Verdict::Biased, format!("{sample} cannot have come by chance: {reason}"), None),
                    false => {
                        (Verdict::Invalid, format!("{sample} is outside the space: {reason}"), Some(edges))
                    }
                };
            }
            Some(Stop::Verdict { verdict, message }) if !report.verdict.is_failure() => {
                (report.verdict, report.message) = (verdict, message);
            }
            _ => {}
        }
        if let (Source::Sampler(sampler), true) = (self.source, self.seeks_causes && !self.is_chain) {
            driver.within(limit.allowance(samples), |driver| {
                cause::try_renumbered(sampler, self.frame, report, suspects, driver)
            });
        }
        if driver.progress().is_cancelled() && !report.verdict.is_failure() {
            return Err(Error::Cancelled);
        }
        report.example.take_if(|edges| edges.len() > MAX_SHOWN_EDGES);
        self.tally = Some(tally);
        Ok(look)
    }

    fn draw(
        &mut self,
        samples: u64,
        limit: Limit,
        tally: &mut Tally,
        driver: &mut Driver,
    ) -> Result<(), Stop> {
        let frame = self.frame;
        let thinned;
        let sampler: &dyn Sampler = match self.source {
            Source::Stored(stored) if self.is_chain => {
                self.pace = Some(reading::read_chains(stored, frame, samples, tally, driver)?);
                return Ok(());
            }
            Source::Stored(stored) => return reading::read(stored, frame, samples, tally, driver),
            Source::Sampler(sampler) if self.is_chain => {
                let pace = self.pace.map_or_else(|| pilot::pace(sampler, frame, driver), Ok)?;
                (self.pace, thinned) = (Some(pace), Thinned(sampler, Thinning { gap: pace.gap }));
                &thinned
            }
            Source::Sampler(sampler) => sampler,
        };
        let mut wanted = samples;
        loop {
            let order = Order::new(&frame.space, wanted.saturating_sub(tally.weights.draws));
            self.batch = self.batch.min(order.size as usize);
            let take = |draw| {
                tally.add(draw);
                Ok(())
            };
            match self.workers {
                None => driver.draw_order(sampler, &frame.space, order, |rng| observer(frame, rng), take)?,
                Some(workers) => {
                    let gap = self.pace.map(|pace| pace.gap);
                    let finish = |driver: &Driver, job: &Job<'_>, abandoned: &dyn Fn() -> bool| {
                        workers::send(workers, frame, gap, driver, job, abandoned)
                    };
                    driver.hand_out(sampler, &frame.space, order, finish, take)?;
                }
            }
            let thinned = tally.ledger.as_ref().and_then(|ledger| ledger.thinned());
            wanted = wanted.saturating_mul(2);
            if !limit.is_lenient
                || thinned.is_none_or(|left| left >= LEAST_THINNED)
                || wanted > MOST_FOR_WEIGHTS * samples
            {
                return Ok(());
            }
        }
    }

    fn judge(&mut self, tally: &Tally, alpha: f64, look: &mut Look, driver: &mut Driver) {
        let frame = self.frame;
        if let Some((control, statistics)) = self.control.as_mut().zip(frame.statistics.as_ref()) {
            let outcome =
                frame.exchange.as_ref().and_then(|exchange| tally.ledger.as_ref()?.outcome(exchange));
            let topics =
                [Topic::Start, Topic::Degrees, Topic::Hubs, Topic::Numbers, Topic::Motifs, Topic::Family];
            let mut scores = topics.into_iter().filter_map(|topic| outcome.as_ref()?.test(topic));
            // Far below the level of any test.
            let is_plain = scores.any(|score| score.ln_p < (alpha / 1000.0).ln());
            match control.keep_up(&frame.space, statistics, tally.weights.draws, is_plain, driver) {
                Ok(()) if is_plain => {}
                Ok(()) => self.reference_failure = control.weakness(),
                Err(error) => (self.control, self.reference_failure) = (None, Some(error)),
            }
        }
        // The generator is taken either way, so that the later spaces get the same seeds.
        let rng = Some(driver.rng()).filter(|_| self.gaussian);
        let evidence = Evidence::new(frame, tally, self.control.as_ref());
        judge::conclude(&evidence, alpha, rng, &mut look.report);
        if look.report.verdict.is_failure() {
            look.suspects = dependence::explain(&evidence, self.batch, self.pace.is_some(), &mut look.report);
        }
        if self.seeks_causes && matches!(look.report.verdict, Verdict::Biased | Verdict::Unreachable) {
            look.suspects = cause::suspects(&evidence, &look.report, driver);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samplers::Exact;
    use crate::{Choices, Space};

    #[test]
    fn a_reference_that_fails_is_reported() {
        let space: Space = "tree:50".parse().unwrap();
        let mut frame = Frame::new(&space);
        frame.exact = Some(std::sync::Arc::new(Box::new(|_: &mut dyn Choices| vec![(0, 1)])));
        let sampler = Exact::new();
        let mut sitting = Sitting::new(&frame, Source::Sampler(&sampler), None, false, false);
        let report = sitting.look(200, 1e-6, Limit::NONE, &mut Driver::new(1)).unwrap().report;
        assert_eq!((report.verdict, &report.reference), (Verdict::Pass, &None));
        assert!(report.omitted.concat().contains("1 edges instead of 49"), "{:?}", report.omitted);
    }
}
