//! One look at one space, stage by stage: collect → score → decide → diagnose.

use super::collect::stop::Stop;
use super::collect::{Collector, Limit};
use super::decide::{self, Decision, decide};
use super::diagnose::{self, CandidateCause, diagnose};
use super::score::arranged_tally::Evidence;
use super::score::{Scores, score};
use super::{Method, Plan, Source, SpaceReport, Verdict};
use crate::samplers::{Thinning, declining};
use crate::sampling::driver::Driver;
use crate::{Error, Space};

/// A failure of a running chain counts only if it comes again with this many times the gap.
const WIDER: u64 = 3;
/// While thinned states still look dependent, the gap is widened at most this often.
const MOST_WIDENINGS: u32 = 3;

/// The result of a look.
pub(super) struct Look {
    pub report: SpaceReport,
    pub candidates: Vec<CandidateCause>,
    /// Whether the draws ended early, so that no more should be asked for.
    pub is_last: bool,
    /// Whether it was the clock that ended them.
    pub is_late: bool,
    /// Whether a wider gap between the states of a chain might end a dependence.
    may_be_thinned: bool,
}

impl Look {
    pub(super) fn unvisited(space: &Space, is_optional: bool, reason: String) -> Self {
        let report = SpaceReport::new(space, Scores::default(), decide::unvisited(is_optional, reason));
        Self { report, candidates: Vec::new(), is_last: true, is_late: false, may_be_thinned: false }
    }
}

/// What is asked of a look.
#[derive(Clone, Copy)]
pub(super) struct Pipeline {
    /// The draws in all, with those of earlier looks.
    pub samples: u64,
    pub alpha: f64,
    pub limit: Limit,
    /// Whether to add the paper's Gaussian checks, which take a simulation.
    pub gaussian: bool,
    pub diagnoses: bool,
}

impl Pipeline {
    /// A running chain that fails is looked at again, with a wider gap between the states that are kept.
    pub(super) fn run(mut self, draws: &mut Collector<'_>, driver: &mut Driver) -> Result<Look, Error> {
        let (space, mut widenings) = (&draws.plan.space, 0);
        if let Source::Sampler(sampler) = draws.source
            && let Some(what) = declining(sampler.promise(space.kind()), sampler.accepts(space), space)
        {
            return Ok(Look::unvisited(space, true, format!("the sampler does not support {what}")));
        }
        loop {
            let look = self.stages(draws, driver)?;
            let is_doubtful = match look.report.verdict {
                Verdict::Biased | Verdict::Unreachable => widenings == 0,
                _ => look.may_be_thinned && widenings < MOST_WIDENINGS,
            };
            let (Some(thinning), Source::Sampler(_), true) = (&mut draws.thinning, draws.source, is_doubtful)
            else {
                return Ok(look);
            };
            (thinning.gap, widenings) = (thinning.gap * WIDER, widenings + 1);
            // Twice the draws are all but sure to find again a bias that was only just found.
            let least = look.report.tests.iter().map(|test| test.log10_p).fold(0.0, f64::min);
            self.samples *= if least > 3.0 * self.alpha.log10() - 6.0 && widenings == 1 { 2 } else { 1 };
            draws.restart();
        }
    }

    fn stages(self, draws: &mut Collector<'_>, driver: &mut Driver) -> Result<Look, Error> {
        let round = draws.collect(self.samples, self.alpha, self.limit, driver)?;
        let (has_stopped, is_late) = (round.stop.is_some(), matches!(round.stop, Some(Stop::Clock)));

        // The generator is taken either way, so that the later spaces get the same seeds.
        let rng = round.is_usable.then(|| driver.rng()).filter(|_| self.gaussian);
        let evidence = (round.is_usable && draws.tally.weights.graphs > 0).then(|| Evidence::new(draws));
        let scores = evidence.as_ref().map(|evidence| score(evidence, self.alpha, rng)).unwrap_or_default();

        let decision = decide(draws, round, evidence.as_ref(), &scores, self.limit.is_optional);

        let to_diagnose = evidence.as_ref().filter(|_| self.diagnoses);
        let mut candidates =
            to_diagnose.map_or(Vec::new(), |evidence| diagnose(evidence, &scores, &decision, driver));
        let may_be_thinned =
            decision.dependence.as_ref().is_some_and(|dependence| dependence.replay.is_none());
        let report = report(draws, scores, decision);
        if let (Source::Sampler(sampler), true) = (draws.source, self.diagnoses && !draws.is_chain) {
            driver.within(self.limit.allowance(self.samples), |driver| {
                diagnose::try_renumbered(sampler, draws.plan, &report, &mut candidates, driver)
            });
        }
        if driver.progress().is_cancelled() && !report.verdict.is_failure() {
            return Err(Error::Cancelled);
        }
        let is_last = has_stopped || report.verdict == Verdict::Skipped;
        Ok(Look { report, candidates, is_last, is_late, may_be_thinned })
    }
}

fn report(draws: &Collector<'_>, scores: Scores, mut decision: Decision) -> SpaceReport {
    let (plan, dependence) = (draws.plan, decision.dependence.take());
    let found = dependence
        .as_ref()
        .map(|it| it.correlation.as_ref().map_or((1.0, 1), |found| (found.time, found.gap)));
    let (autocorrelation_time, thinning) = draws.thinning.map(|it| (it.time, it.gap)).or(found).unzip();
    let correlation = dependence.filter(|it| it.replay.is_none()).and_then(|it| it.correlation);
    let has_reference = scores.reference.is_some() && plan.ranks.is_none();
    SpaceReport {
        graphs: plan.count.as_ref().map(ToString::to_string),
        method: Some(if has_reference { Method::Reference } else { plan.method() }),
        samples: draws.tally.weights.draws,
        effective_samples: draws.tally.weights.effective(),
        autocorrelation_time,
        thinning,
        burn_in: draws.thinning.map(|it| Thinning { gap: it.gap }.burn_in()),
        correlations: correlation.map_or(Vec::new(), |found| found.curve),
        ..SpaceReport::new(&plan.space, scores, decision)
    }
}

/// The audit of one space with a fixed number of draws, as a part of another analysis.
#[derive(Clone, Copy)]
pub(crate) struct SingleAudit<'a> {
    pub plan: &'a Plan,
    /// The number of draws, if not the default; for stored samples, the most that are read.
    pub samples: Option<u64>,
    pub alpha: f64,
    pub gaussian: bool,
}

impl SingleAudit<'_> {
    /// Fails only if stored samples cannot be read, or the job is cancelled.
    pub fn run(&self, source: Source<'_>, driver: &mut Driver) -> Result<SpaceReport, Error> {
        self.look(source, true, driver)
    }

    /// The same verdict with no search for its cause, which can take longer than the draws.
    pub fn verdict_only(&self, source: Source<'_>, driver: &mut Driver) -> Result<SpaceReport, Error> {
        self.look(source, false, driver)
    }

    fn look(self, source: Source<'_>, diagnoses: bool, driver: &mut Driver) -> Result<SpaceReport, Error> {
        let (Self { plan, samples, alpha, gaussian }, limit) = (self, Limit::default());
        let draws = &mut Collector::new(plan, source, None, false);
        let samples = samples.unwrap_or(draws.usual(plan.default_samples()));
        let mut look = Pipeline { samples, alpha, limit, gaussian, diagnoses }.run(draws, driver)?;
        diagnose::name(std::slice::from_mut(&mut look.report), &[look.candidates]);
        Ok(look.report)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Choices;
    use crate::samplers::Exact;

    #[test]
    fn a_reference_that_fails_is_reported() {
        let space: Space = "tree:50".parse().unwrap();
        let mut plan = Plan::new(&space);
        plan.exact = Some(std::sync::Arc::new(Box::new(|_: &mut dyn Choices| vec![(0, 1)])));
        let sampler = Exact::new();
        let audit = SingleAudit { plan: &plan, samples: Some(200), alpha: 1e-6, gaussian: false };
        let report = audit.run(Source::Sampler(&sampler), &mut Driver::new(1)).unwrap();
        assert_eq!((report.verdict, &report.reference), (Verdict::Pass, &None));
        assert!(report.omitted.concat().contains("1 edges instead of 49"), "{:?}", report.omitted);
    }
}
