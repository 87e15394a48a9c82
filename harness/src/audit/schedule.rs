//! The order in which the spaces of an audit are judged, and when the audit ends.
//!
//! A plain audit looks at each space once. One that draws on looks again and again, each time at twice
//! the draws. The k-th look at a space gets 1/(k·(k + 1)) of its alpha, which add up to all (alpha spending).
//! Which space comes next depends on the draws alone, so the number of looks repeats a timed run.

use std::cell::OnceCell;
use std::time::{Duration, Instant};

use super::collect::{Collector, Limit};
use super::diagnose::CandidateCause;
use super::pipeline::{Look, Pipeline};
use super::spaces_to_run::Case;
use super::workers::Workers;
use super::{Audit, Method, Plan, Scope, Source, SpaceReport, Verdict, decide};
use crate::Error;
use crate::number_format::{Joined, counted, significant};
use crate::sampling::driver::Driver;

/// The first look of a run that draws on takes this part of the usual draws.
const FIRST_PART: u64 = 8;
const FEWEST_AT_FIRST: u64 = 16;
/// No more draws are made once so many looks in a row have ruled out nothing new.
const MOST_IDLE_LOOKS: u32 = 8;
/// A Gaussian that is shifted by δ standard deviations is at a total variation of about δ/√(2π).
const SHIFT_PER_VARIATION: f64 = 2.5066;

/// What makes a run draw on, and what ends it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Goal {
    pub detect: Option<f64>,
    pub time: Option<Duration>,
    pub looks: Option<u64>,
}

impl Goal {
    pub(super) fn draws_on(self) -> bool {
        self.detect.is_some() || self.time.is_some() || self.looks.is_some()
    }
}

pub(super) struct Scheduler<'a> {
    pub source: Source<'a>,
    pub workers: Option<&'a dyn Workers>,
    pub audit: &'a Audit,
    /// The share of alpha of each space.
    pub alpha: f64,
    pub gaussian: bool,
}

/// How far one space has come.
#[derive(Default)]
struct SpaceState<'a> {
    draws: Option<Collector<'a>>,
    /// The seeds of a large space, whose draws may be cut short by the clock.
    driver: Option<Driver>,
    latest: Option<Look>,
    looks: u32,
    idle_looks: u32,
}

/// The report and the candidate causes of each space, and the number of looks.
pub(super) type Results = (Vec<SpaceReport>, Vec<Vec<CandidateCause>>, u64);

impl Scheduler<'_> {
    pub(super) fn run(&self, cases: &[Case], driver: &mut Driver) -> Result<Results, Error> {
        let goal = self.audit.goal;
        let deadline = goal.time.and_then(|time| Instant::now().checked_add(time));
        let plans: Vec<OnceCell<Plan>> = cases.iter().map(|_| OnceCell::new()).collect();
        let mut states: Vec<SpaceState<'_>> = cases.iter().map(|_| SpaceState::default()).collect();
        let (mut looks, mut told) = (0, [f64::INFINITY; 2]);
        while let Some(index) = self.next(cases, &states) {
            if goal.looks == Some(looks) || deadline.is_some_and(|deadline| Instant::now() > deadline) {
                break;
            }
            let case = &cases[index];
            let is_new = states[index].latest.is_none();
            if let Some(skip_reason) =
                case.skip_reason.clone().or_else(|| skip_reason(case, cases, &states)).filter(|_| is_new)
            {
                states[index].latest = Some(Look::unvisited(&case.space, true, skip_reason));
                continue;
            }
            let plan = plans[index].get_or_init(|| {
                if case.has_few_draws { Plan::for_few_draws(&case.space) } else { Plan::new(&case.space) }
            });
            match self.look(case, plan, &mut states[index], deadline, driver) {
                Err(Error::Cancelled) if goal.draws_on() => break,
                result => result?,
            }
            looks += 1;
            if goal.draws_on() && states[index].report().is_some_and(|report| report.verdict.is_failure()) {
                break;
            }
            if goal.draws_on() && states.iter().all(|state| state.latest.is_some()) {
                note_progress(&states, &mut told, driver);
            }
        }
        let has_failed =
            states.iter().filter_map(SpaceState::report).any(|report| report.verdict.is_failure());
        let finish = |(case, state): (&Case, SpaceState<'_>)| self.finish(case, state.latest, has_failed);
        let (reports, candidates) = cases.iter().zip(states).map(finish).unzip();
        Ok((reports, candidates, looks))
    }

    /// Stored samples are judged once, whatever the goal.
    pub(super) fn draws_on(&self) -> bool {
        self.audit.goal.draws_on() && matches!(self.source, Source::Sampler(_))
    }

    /// Each space once, the large ones last. Then the cheapest to draw again, where a space counts as four times
    /// cheaper for each decimal place of its least p-value.
    fn next(&self, cases: &[Case], states: &[SpaceState<'_>]) -> Option<usize> {
        let new = (0..cases.len()).filter(|&index| states[index].latest.is_none());
        let need = |index: usize| {
            let (Look { report, is_last, .. }, is_large) =
                (states[index].latest.as_ref()?, cases[index].is_large());
            let is_sure =
                self.audit.goal.detect.is_some_and(|wanted| is_large || has_ruled_out(report, wanted));
            let is_spent = *is_last
                || states[index].idle_looks >= MOST_IDLE_LOOKS
                || report.graphs.as_deref() == Some("1");
            let work = report.samples as f64 * (report.edges + 8) as f64;
            (self.draws_on() && !is_sure && !is_spent)
                .then(|| (index, 4f64.powf(decimal_places_of_p(report)) / work))
        };
        let neediest =
            || (0..cases.len()).filter_map(need).max_by(|a, b| a.1.total_cmp(&b.1)).map(|need| need.0);
        new.min_by_key(|&index| cases[index].is_large()).or_else(neediest)
    }

    fn look<'a>(
        &'a self,
        case: &Case,
        plan: &'a Plan,
        state: &mut SpaceState<'a>,
        deadline: Option<Instant>,
        driver: &mut Driver,
    ) -> Result<(), Error> {
        let (draws_on, goal) = (self.draws_on(), self.audit.goal);
        let mut draws = state
            .draws
            .take()
            .unwrap_or_else(|| Collector::new(plan, self.source, self.workers, self.audit.chain));
        let usual = draws.usual(
            case.usual.map_or_else(|| plan.default_samples(), |usual| usual.max(plan.samples_under_model())),
        );
        let samples = match (state.report(), case.asked) {
            (Some(report), _) => report.samples.max(1).saturating_mul(2),
            (None, Some(asked)) => asked,
            (None, None) if draws_on && !case.is_large() => (usual / FIRST_PART).max(FEWEST_AT_FIRST),
            (None, None) => usual,
        };
        let number = f64::from(state.looks + 1);
        let alpha = if draws_on { self.alpha / (number * (number + 1.0)) } else { self.alpha };
        let backstop = case.backstop.filter(|_| state.looks == 0);
        let limit =
            Limit { deadline, backstop, interrupts: self.audit.interrupts, is_optional: case.is_large() };
        let driver =
            if case.is_large() { state.driver.get_or_insert_with(|| driver.reserve()) } else { driver };
        let look = Pipeline { samples, alpha, limit, gaussian: self.gaussian, diagnoses: true }
            .run(&mut draws, driver)?;
        if look.is_late && deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Cancelled);
        }
        // What an earlier look showed stands, if the sampler cannot go on.
        let has_given_up = case.is_large() && look.is_last && !look.report.verdict.is_failure();
        if let Some(earlier) = state.latest.as_mut().filter(|_| has_given_up) {
            earlier.is_last = true;
            return Ok(());
        }
        let reach = |report: &SpaceReport| reach(report).unwrap_or(f64::INFINITY);
        let is_idle = state.report().is_some_and(|before| reach(&look.report) > 0.95 * reach(before));
        state.idle_looks =
            if is_idle && goal.time.is_none() && goal.looks.is_none() { state.idle_looks + 1 } else { 0 };
        (state.latest, state.looks, state.draws) = (Some(look), state.looks + 1, draws_on.then_some(draws));
        Ok(())
    }

    fn finish(
        &self,
        case: &Case,
        latest: Option<Look>,
        has_failed: bool,
    ) -> (SpaceReport, Vec<CandidateCause>) {
        let Look { report, candidates, .. } = latest.unwrap_or_else(|| {
            let is_optional = has_failed || case.is_large() || case.skip_reason.is_some();
            let reason =
                case.skip_reason.clone().unwrap_or("the run ended before it had judged this space".into());
            Look::unvisited(&case.space, is_optional, reason)
        });
        let report = SpaceReport { purpose: case.purpose.clone(), large: case.is_large(), ..report };
        let is_due = report.verdict == Verdict::Pass && !report.large && !has_failed;
        match self.audit.goal.detect.filter(|&wanted| is_due && !has_ruled_out(&report, wanted)) {
            Some(wanted) => (decide::short_of(wanted, report), candidates),
            None => (report, candidates),
        }
    }
}

impl SpaceState<'_> {
    fn report(&self) -> Option<&SpaceReport> {
        self.latest.as_ref().map(|look| &look.report)
    }
}

/// Why a large space is not worth its time, after the others of its kind.
fn skip_reason(case: &Case, cases: &[Case], states: &[SpaceState<'_>]) -> Option<String> {
    let is_alike = |other: &Case| {
        let [ours, theirs] = [case, other].map(|it| (it.space.kind(), it.space.family(), it.space.options()));
        case.is_large() && ours == theirs
    };
    let mut looks =
        cases.iter().zip(states).filter_map(|(other, state)| Some((other, state.latest.as_ref()?)));
    let reason = looks.find_map(|(other, Look { report, is_late, .. })| {
        let is_broken = matches!(report.verdict, Verdict::Invalid | Verdict::Crashed | Verdict::Timeout);
        let is_too_slow = *is_late && report.verdict == Verdict::Skipped;
        match other.is_large() {
            _ if !is_alike(other) => None,
            false if is_broken && other.purpose.is_some() => {
                Some("cannot draw from small spaces of this kind")
            }
            true if is_too_slow && other.is_easier_than(case) => Some("was too slow on a smaller space"),
            true if is_too_slow && report.samples == 0 && other.is_crowded() && case.is_crowded() => {
                Some("was too slow on another space where stubs nearly always clash")
            }
            _ => None,
        }
    });
    reason.map(|reason| format!("the sampler {reason}"))
}

/// The bias that is ruled out: over graphs, over bins of them, or else in the law of any one statistic.
fn reach(report: &SpaceReport) -> Option<f64> {
    match report.method? {
        Method::Listed => report.detectable_bias.filter(|_| report.detectable_in == Some(Scope::Graphs)),
        Method::Counted => report.detectable_bias,
        _ => report.detectable_shift.map(|shift| shift / SHIFT_PER_VARIATION),
    }
}

fn has_ruled_out(report: &SpaceReport, wanted: f64) -> bool {
    report.verdict == Verdict::Pass && reach(report).is_some_and(|reach| reach <= wanted)
}

/// From 0 to 3: the decimal places of the least p-value, allowing for the number of tests.
fn decimal_places_of_p(report: &SpaceReport) -> f64 {
    let deciding = || report.tests.iter().filter(|test| test.decides);
    let least = deciding().map(|test| test.log10_p).fold(0.0, f64::min);
    (-least - (deciding().count().max(1) as f64).log10()).clamp(0.0, 3.0)
}

/// Says what is ruled out on all the spaces, whenever that has shrunk by a quarter.
fn note_progress(states: &[SpaceState<'_>], told: &mut [f64; 2], driver: &Driver) {
    let judged =
        || states.iter().filter_map(SpaceState::report).filter(|report| report.verdict != Verdict::Skipped);
    let listed = judged().filter(|report| report.method == Some(Method::Listed) && !report.large);
    let worst = [
        listed.map(|report| reach(report).unwrap_or(1.0)).reduce(f64::max),
        judged().filter_map(|report| report.detectable_shift).reduce(f64::max),
    ];
    let is_news = worst.iter().zip(&*told).any(|(now, before)| now.is_some_and(|now| now < 0.75 * before));
    if !is_news || judged().any(|report| report.verdict != Verdict::Pass) {
        return;
    }
    *told = worst.map(|now| now.unwrap_or(f64::INFINITY));
    let bias = worst[0].map(|bias| format!("a total variation of {}", significant(bias, 2)));
    let shift = worst[1].map(|shift| format!("a shift of {} s.d. at size", significant(shift, 2)));
    let ruled_out = bias.into_iter().chain(shift).joined(", and ");
    let draws = counted(judged().map(|report| report.samples).sum(), "draw");
    driver.progress().note(&format!("{draws} rule out {ruled_out}"));
}
