//! The fourth stage, and the only one that makes a verdict.

mod dependence;
mod fault;
mod most_shifted_statistic;
mod pass;

pub(crate) use dependence::Dependence;

use super::collect::stop::Stop;
use super::collect::{Collection, Collector};
use super::score::Scores;
use super::score::arranged_tally::Evidence;
use super::{SpaceReport, Verdict};
use crate::number_format::{counted, grouped};
use crate::{Edge, SamplerError};

/// [`SpaceReport`] explains the fields.
pub(crate) struct Decision {
    pub verdict: Verdict,
    pub message: String,
    pub subjects: Vec<String>,
    pub example: Option<Vec<Edge>>,
    pub samples_needed: Option<u64>,
    pub omitted: Vec<String>,
    pub dependence: Option<Dependence>,
}

impl Decision {
    fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        let (message, subjects, omitted) = (message.into(), Vec::new(), Vec::new());
        Self { verdict, message, subjects, example: None, samples_needed: None, omitted, dependence: None }
    }

    fn about(self, subjects: &[&str]) -> Self {
        Self { subjects: subjects.iter().map(ToString::to_string).collect(), ..self }
    }
}

/// The verdict on one look at a space. There is no `evidence` if its draws cannot be tested.
pub(crate) fn decide(
    draws: &Collector<'_>,
    round: Collection,
    evidence: Option<&Evidence<'_>>,
    scores: &Scores,
    is_optional: bool,
) -> Decision {
    let (space, came) = (&draws.plan.space, draws.tally.weights.draws);
    let mut tested = match (evidence, came) {
        (Some(evidence), _) if scores.failed.is_empty() => pass::decide(evidence, scores),
        (Some(evidence), _) => dependence::decide(fault::decide(evidence, scores), evidence, scores, draws),
        (None, 0) => {
            let usual = grouped(draws.plan.default_samples());
            Decision::new(Verdict::Inconclusive, format!("there are no samples; {usual} would be usual"))
        }
        (None, _) => {
            Decision::new(Verdict::Inconclusive, format!("all {} have weight 0", counted(came, "draw")))
        }
    };
    let failure = draws.reference_failure.as_ref();
    tested
        .omitted
        .extend(failure.map(|error| format!("the comparison with a reference, which failed: {error}")));
    // A fault that the draws show stands, however they then ended.
    let (verdict, message) = match round.stop.filter(|_| !tested.verdict.is_failure()) {
        None | Some(Stop::Error(_)) => (tested.verdict, tested.message),
        Some(Stop::Clock) => {
            let (came, wanted, seconds) = (grouped(came), counted(round.wanted, "draw"), round.seconds);
            let reason = format!("the sampler is too slow here: {came} of {wanted} came in {seconds} s");
            let has_passed = tested.verdict == Verdict::Pass;
            tested.omitted.extend(has_passed.then(|| format!("some of the draws, as {reason}")));
            (tested.verdict, if has_passed { tested.message } else { reason })
        }
        Some(Stop::Refused { sample, reason, edges }) => {
            if edges.len() > space.most_edges() && space.check(&edges).is_ok() {
                (Verdict::Biased, format!("{sample} cannot have come by chance: {reason}"))
            } else {
                tested.example = Some(edges);
                (Verdict::Invalid, format!("{sample} is outside the space: {reason}"))
            }
        }
        Some(Stop::ShortChain(states)) => {
            let fault =
                format!("a chain of {} states is too short to see it forget where it was", grouped(states));
            (Verdict::Inconclusive, format!("{fault}; make more steps between states, or more states"))
        }
        Some(Stop::Sampler(SamplerError::Unsupported(reason))) => (Verdict::Skipped, reason),
        Some(Stop::Sampler(SamplerError::GaveUp(reason))) => (Verdict::Inconclusive, reason),
        Some(Stop::Sampler(SamplerError::Crashed(reason))) => (Verdict::Crashed, reason),
        Some(Stop::Sampler(SamplerError::Timeout(reason))) => (Verdict::Timeout, reason),
    };
    // A sampler that gives no answer on a large space of a battery may only be slow.
    let is_untested = is_optional && matches!(verdict, Verdict::Inconclusive | Verdict::Timeout);
    Decision { verdict: if is_untested { Verdict::Skipped } else { verdict }, message, ..tested }
}

/// The verdict on a space that was not looked at.
pub(crate) fn unvisited(is_optional: bool, reason: String) -> Decision {
    Decision::new(if is_optional { Verdict::Skipped } else { Verdict::Inconclusive }, reason)
}

/// The report of a space that passed, in a run that ended before it had ruled out the bias that was `wanted`.
pub(crate) fn short_of(wanted: f64, passed: SpaceReport) -> SpaceReport {
    let message = format!("no fault, but a bias of {wanted} is not yet ruled out: {}", passed.message);
    SpaceReport { verdict: Verdict::Inconclusive, message, ..passed }
}
