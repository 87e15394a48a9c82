//! The audit of one space, from the first draw to the verdict.

use std::ops::ControlFlow;

use super::evidence::Evidence;
use super::frame::Frame;
use super::reference::{Control, Structure};
use super::tally::{Tally, observer};
use super::{SpaceReport, Verdict, judge};
use crate::samplers::driver::{Driver, Fault};
use crate::space::Validator;
use crate::{Edge, Error, Promise, Sampler, SamplerError, Stored};

/// The reference makes as many draws as the sampler, within these bounds.
const REFERENCE_DRAWS: (u64, u64) = (1_000, 100_000);
/// With no reference there can be no pass, so by default only this many draws are checked.
const DRAWS_WITHOUT_REFERENCE: u64 = 32;
/// A larger graph is left out of a report.
const MAX_SHOWN_EDGES: usize = 1_000;

/// Where the draws come from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// They are drawn now.
    Sampler(&'a dyn Sampler),
    /// They were drawn before.
    Stored(&'a Stored),
}

impl Source<'_> {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Sampler(sampler) => sampler.name(),
            Self::Stored(_) => "stored samples".into(),
        }
    }
}

/// One space's part of an audit.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    /// The space.
    pub frame: &'a Frame,
    /// The number of draws, if not the default; for stored samples, the most that are read.
    pub samples: Option<u64>,
    /// This space's share of alpha.
    pub alpha: f64,
    /// Whether to add the paper's Gaussian checks, which take a simulation.
    pub gaussian: bool,
}

/// Why the draws ended early.
struct Stop {
    verdict: Verdict,
    message: String,
    example: Option<Vec<Edge>>,
}

impl Trial<'_> {
    /// Fails only if stored samples cannot be read.
    pub fn run(&self, source: Source<'_>, driver: &mut Driver) -> Result<SpaceReport, Error> {
        let Frame { space, ranks, statistics } = self.frame;
        if matches!(source, Source::Sampler(sampler) if sampler.promise(space.kind()) == Promise::Unsupported)
        {
            return Ok(SpaceReport::skipped(
                space,
                format!("the sampler does not support {} spaces", space.kind()),
            ));
        }
        let mut control = statistics
            .as_ref()
            .map(|statistics| Control::new(self.frame, statistics, &source.name(), driver));
        let structure =
            control.iter().flatten().next().map_or(Structure::default(), |control| control.structure.clone());
        let mut tally = Tally::new(self.frame, structure);
        let stop = match source {
            Source::Stored(stored) => self.read(stored, &mut tally, driver)?,
            Source::Sampler(sampler) => {
                let usual = if matches!(control, Some(Err(_))) {
                    DRAWS_WITHOUT_REFERENCE
                } else {
                    self.frame.default_samples()
                };
                let take = |draw| {
                    tally.add(draw);
                    Ok(())
                };
                let drawn =
                    driver.draw(sampler, space, self.samples.unwrap_or(usual), || observer(self.frame), take);
                drawn.err().map(Stop::new).transpose()?
            }
        };
        let mut report = SpaceReport {
            graphs: ranks.as_ref().map(|ranks| ranks.count.to_string()),
            method: Some(self.frame.method()),
            samples: tally.weights.draws,
            effective_samples: tally.weights.effective(),
            ..SpaceReport::skipped(space, String::new())
        };
        if let Some(stop) = stop {
            (report.verdict, report.message, report.example) = (stop.verdict, stop.message, stop.example);
        } else {
            if let (Some(Ok(running)), Some(statistics)) = (&mut control, statistics) {
                let samples = tally.weights.draws.clamp(REFERENCE_DRAWS.0, REFERENCE_DRAWS.1);
                if let Err(error) = running.draw(space, statistics, samples, driver) {
                    control = Some(Err(error));
                }
            }
            // The generator is taken either way, so that the later spaces get the same seeds.
            let rng = Some(driver.rng()).filter(|_| self.gaussian);
            judge::conclude(&Evidence::new(self.frame, tally, control), self.alpha, rng, &mut report);
        }
        report.example.take_if(|edges| edges.len() > MAX_SHOWN_EDGES);
        Ok(report)
    }

    fn read(&self, stored: &Stored, tally: &mut Tally, driver: &Driver) -> Result<Option<Stop>, Error> {
        let space = &self.frame.space;
        let (mut validator, mut observe, mut stop) = (Validator::new(space), observer(self.frame), None);
        driver.progress().start("reading samples", self.samples.unwrap_or(0));
        let read = stored.for_each(space, |edges, log_weight, position| {
            if self.samples.is_some_and(|most| tally.weights.draws >= most) {
                return ControlFlow::Break(());
            }
            match validator.check_draw(edges, log_weight) {
                Ok(has_graph) => tally.add(has_graph.then(|| (observe(edges), log_weight))),
                Err(reason) => {
                    stop = Some(Stop::invalid(&format!("the sample in {position}"), &reason, edges.to_vec()));
                    return ControlFlow::Break(());
                }
            }
            driver.progress().advance(1);
            ControlFlow::Continue(())
        });
        driver.progress().finish();
        read.map(|()| stop)
    }
}

impl Stop {
    fn new(fault: Fault) -> Result<Self, Error> {
        let (verdict, message) = match fault {
            Fault::Taker(error) => return Err(error),
            Fault::Invalid { number, edges, reason } => {
                return Ok(Self::invalid(&format!("sample {number}"), &reason, edges));
            }
            Fault::Sampler(SamplerError::Unsupported(reason)) => (Verdict::Skipped, reason),
            Fault::Sampler(SamplerError::GaveUp(reason)) => (Verdict::Inconclusive, reason),
            Fault::Sampler(SamplerError::Crashed(reason)) => (Verdict::Crashed, reason),
            Fault::Sampler(SamplerError::Timeout(reason)) => (Verdict::Timeout, reason),
        };
        Ok(Self { verdict, message, example: None })
    }

    fn invalid(sample: &str, reason: &str, edges: Vec<Edge>) -> Self {
        Self {
            verdict: Verdict::Invalid,
            message: format!("{sample} is outside the space: {reason}"),
            example: Some(edges),
        }
    }
}
