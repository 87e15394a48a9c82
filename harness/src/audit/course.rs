//! The order in which the spaces of an audit are judged, and when the audit ends.
//!
//! A plain audit looks at each space once. One that draws on looks again and again, each time at twice
//! the draws. The k-th look at a space gets 1/(k·(k + 1)) of its alpha, and these add up to all of it.
//! Which space comes next depends on the draws alone, so the number of looks repeats a timed run.

use std::cell::OnceCell;
use std::time::{Duration, Instant};

use super::battery::Large;
use super::cause::Suspect;
use super::sitting::{Limit, Look, Sitting};
use super::workers::Workers;
use super::{Frame, Method, Scope, Source, SpaceReport, Verdict};
use crate::number::{counted, significant};
use crate::samplers::driver::Driver;
use crate::samplers::pairing::expected_clashes;
use crate::{Error, Space};

/// The first look of a run that draws on takes this part of the usual draws.
const FIRST_PART: u64 = 8;
const FEWEST_AT_FIRST: u64 = 16;
/// No more draws are made once so many looks in a row have ruled out nothing new.
const MOST_IDLE_LOOKS: u32 = 8;
/// A random pairing that is expected to have so many loops and repeats is simple about once in e^this.
const HOPELESS_CLASHES: f64 = 20.0;
/// A Gaussian that is shifted by δ standard deviations is at a total variation of about δ/√(2π).
const SHIFT_PER_VARIATION: f64 = 2.5066;

/// A space, and what is asked of it.
pub(super) struct Case {
    pub space: Space,
    pub purpose: Option<String>,
    /// The draws that the user asked for, and those that its battery takes.
    pub asked: Option<u64>,
    pub usual: Option<u64>,
    pub large: Option<Large>,
    /// Why it is not run.
    pub excuse: Option<String>,
}

impl Case {
    /// Whether a sampler that starts again after each clash would hardly ever finish.
    fn is_crowded(&self) -> bool {
        self.space.family().is_simple() && expected_clashes(&self.space) > HOPELESS_CLASHES
    }

    pub(super) fn largest_degree(&self) -> Option<u32> {
        let stubs = self.space.family().fixes_degrees().then(|| self.space.degrees().stubs())?;
        stubs.iter().map(|stubs| stubs.out.max(stubs.into).max(stubs.both)).max()
    }
}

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

pub(super) struct Course<'a> {
    pub source: Source<'a>,
    pub workers: Option<&'a dyn Workers>,
    pub goal: Goal,
    /// The share of alpha of each space.
    pub alpha: f64,
    pub is_chain: bool,
    pub gaussian: bool,
}

/// How far one space has come.
#[derive(Default)]
struct Standing<'a> {
    sitting: Option<Sitting<'a>>,
    /// The seeds of a large space, whose draws may be cut short by the clock.
    driver: Option<Driver>,
    latest: Option<Look>,
    looks: u32,
    idle_looks: u32,
}

/// The report and the suspects of each space, and the number of looks.
pub(super) type Results = (Vec<SpaceReport>, Vec<Vec<Suspect>>, u64);

impl Course<'_> {
    pub(super) fn run(&self, cases: &[Case], driver: &mut Driver) -> Result<Results, Error> {
        let deadline = self.goal.time.and_then(|time| Instant::now().checked_add(time));
        let frames: Vec<OnceCell<Frame>> = cases.iter().map(|_| OnceCell::new()).collect();
        let mut standings: Vec<Standing<'_>> = cases.iter().map(|_| Standing::default()).collect();
        let (mut looks, mut told) = (0, [f64::INFINITY; 2]);
        while let Some(index) = self.next(cases, &standings) {
            if self.goal.looks == Some(looks) || deadline.is_some_and(|deadline| Instant::now() > deadline) {
                break;
            }
            let case = &cases[index];
            let is_new = standings[index].latest.is_none();
            if let Some(excuse) =
                case.excuse.clone().or_else(|| excuse(case, cases, &standings)).filter(|_| is_new)
            {
                let report = SpaceReport::skipped(&case.space, excuse);
                standings[index].latest =
                    Some(Look { report, suspects: Vec::new(), is_last: true, is_late: false });
                continue;
            }
            let frame = frames[index].get_or_init(|| match case.large {
                Some(Large { few_draws: true, .. }) => Frame::for_few_draws(&case.space),
                _ => Frame::new(&case.space),
            });
            match self.look(case, frame, &mut standings[index], deadline, driver) {
                Err(Error::Cancelled) if self.goal.draws_on() => break,
                result => result?,
            }
            looks += 1;
            if self.goal.draws_on()
                && standings[index].report().is_some_and(|report| report.verdict.is_failure())
            {
                break;
            }
            if self.goal.draws_on() && standings.iter().all(|standing| standing.latest.is_some()) {
                tell(&standings, &mut told, driver);
            }
        }
        let has_failed =
            standings.iter().filter_map(Standing::report).any(|report| report.verdict.is_failure());
        let finish = |(case, standing): (&Case, Standing<'_>)| self.finish(case, standing.latest, has_failed);
        let (reports, suspects) = cases.iter().zip(standings).map(finish).unzip();
        Ok((reports, suspects, looks))
    }

    /// Each space once, the large ones last. Then the one that has had least work for its suspicion.
    fn next(&self, cases: &[Case], standings: &[Standing<'_>]) -> Option<usize> {
        let new = (0..cases.len()).filter(|&index| standings[index].latest.is_none());
        let need = |index: usize| {
            let (Look { report, is_last, .. }, is_large) =
                (standings[index].latest.as_ref()?, cases[index].large.is_some());
            let is_sure = self.goal.detect.is_some_and(|wanted| is_large || has_ruled_out(report, wanted));
            let is_spent = *is_last
                || standings[index].idle_looks >= MOST_IDLE_LOOKS
                || report.graphs.as_deref() == Some("1");
            let work = report.samples as f64 * (report.edges + 8) as f64;
            let draws_on = self.goal.draws_on() && matches!(self.source, Source::Sampler(_));
            (draws_on && !is_sure && !is_spent).then(|| (index, 4f64.powf(suspicion(report)) / work))
        };
        let neediest =
            || (0..cases.len()).filter_map(need).max_by(|a, b| a.1.total_cmp(&b.1)).map(|need| need.0);
        new.min_by_key(|&index| cases[index].large.is_some()).or_else(neediest)
    }

    fn look<'a>(
        &'a self,
        case: &Case,
        frame: &'a Frame,
        standing: &mut Standing<'a>,
        deadline: Option<Instant>,
        driver: &mut Driver,
    ) -> Result<(), Error> {
        let draws_on = self.goal.draws_on() && matches!(self.source, Source::Sampler(_));
        let mut sitting = standing
            .sitting
            .take()
            .unwrap_or_else(|| Sitting::new(frame, self.source, self.workers, self.is_chain, self.gaussian));
        let usual = sitting.usual(case.usual.unwrap_or_else(|| frame.default_samples()));
        let samples = match (standing.report(), case.asked) {
            (Some(report), _) => report.samples.max(1).saturating_mul(2),
            (None, Some(asked)) => asked,
            (None, None) if draws_on && case.large.is_none() => (usual / FIRST_PART).max(FEWEST_AT_FIRST),
            (None, None) => usual,
        };
        let number = f64::from(standing.looks + 1);
        let alpha = if draws_on { self.alpha / (number * (number + 1.0)) } else { self.alpha };
        let backstop = case.large.filter(|_| standing.looks == 0).map(|large| large.backstop);
        let limit = Limit { deadline, backstop, is_lenient: case.large.is_some() };
        let driver = if case.large.is_some() {
            standing.driver.get_or_insert_with(|| driver.reserve())
        } else {
            driver
        };
        let mut look = sitting.look(samples, alpha, limit, driver)?;
        if look.is_late && deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Cancelled);
        }
        if case.large.is_some() {
            // What an earlier look showed stands, if the sampler cannot go on.
            if let Some(earlier) =
                standing.latest.as_mut().filter(|_| look.is_last && !is_wrong(&look.report))
            {
                earlier.is_last = true;
                return Ok(());
            }
            mark_untested(&mut look);
        }
        let reach = |report: &SpaceReport| reach(report).unwrap_or(f64::INFINITY);
        let is_idle = standing.report().is_some_and(|before| reach(&look.report) > 0.95 * reach(before));
        standing.idle_looks = if is_idle && self.goal.time.is_none() && self.goal.looks.is_none() {
            standing.idle_looks + 1
        } else {
            0
        };
        (standing.latest, standing.looks, standing.sitting) =
            (Some(look), standing.looks + 1, draws_on.then_some(sitting));
        Ok(())
    }

    fn finish(&self, case: &Case, latest: Option<Look>, has_failed: bool) -> (SpaceReport, Vec<Suspect>) {
        let (mut report, suspects) = latest.map(|look| (look.report, look.suspects)).unwrap_or_else(|| {
            let is_optional = has_failed || case.large.is_some() || case.excuse.is_some();
            let verdict = if is_optional { Verdict::Skipped } else { Verdict::Inconclusive };
            let message =
                case.excuse.clone().unwrap_or("the run ended before it had judged this space".into());
            (SpaceReport { verdict, ..SpaceReport::skipped(&case.space, message) }, Vec::new())
        });
        (report.purpose, report.large) = (case.purpose.clone(), case.large.is_some());
        let unmet = self
            .goal
            .detect
            .filter(|&wanted| !report.large && !has_failed && !has_ruled_out(&report, wanted));
        if let Some(wanted) = unmet.filter(|_| report.verdict == Verdict::Pass) {
            report.verdict = Verdict::Inconclusive;
            report.message =
                format!("no fault, but a bias of {wanted} is not yet ruled out: {}", report.message);
        }
        (report, suspects)
    }
}

impl Standing<'_> {
    fn report(&self) -> Option<&SpaceReport> {
        self.latest.as_ref().map(|look| &look.report)
    }
}

/// Why a large space is not worth its time, after the others of its kind.
fn excuse(case: &Case, cases: &[Case], standings: &[Standing<'_>]) -> Option<String> {
    let large = case.large?;
    let alike = cases.iter().zip(standings).filter(|(other, _)| {
        (other.space.kind(), other.space.family(), other.space.options())
            == (case.space.kind(), case.space.family(), case.space.options())
    });
    alike.filter_map(|(other, standing)| Some((other, standing.latest.as_ref()?))).find_map(
        |(other, look)| {
            let is_broken =
                matches!(look.report.verdict, Verdict::Invalid | Verdict::Crashed | Verdict::Timeout);
            let is_too_slow = look.is_late && look.report.verdict == Verdict::Skipped;
            let is_like = other.large.is_some_and(|other| other.few_draws == large.few_draws);
            let is_smaller = other.space.edges() <= case.space.edges()
                && other.space.nodes() <= case.space.nodes()
                && other.largest_degree() <= case.largest_degree();
            match other.large {
                None if is_broken && other.purpose.is_some() => {
                    Some("the sampler cannot draw from small spaces of this kind".into())
                }
                Some(_) if is_too_slow && is_like && is_smaller => {
                    Some("the sampler was too slow on a smaller space".into())
                }
                Some(_)
                    if is_too_slow && look.report.samples == 0 && other.is_crowded() && case.is_crowded() =>
                {
                    Some("the sampler was too slow on another space where stubs nearly always clash".into())
                }
                _ => None,
            }
        },
    )
}

/// A sampler that gives no answer on a large space may only be slow.
fn is_wrong(report: &SpaceReport) -> bool {
    report.verdict.is_failure() && report.verdict != Verdict::Timeout
}

/// A large space of a battery is left untested if the sampler gives up or is too slow there.
fn mark_untested(look: &mut Look) {
    if !is_wrong(&look.report) && look.report.verdict != Verdict::Pass {
        (look.report.verdict, look.is_last) = (Verdict::Skipped, true);
    }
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
fn suspicion(report: &SpaceReport) -> f64 {
    let deciding = || report.tests.iter().filter(|test| test.decides);
    let least = deciding().map(|test| test.log10_p).fold(0.0, f64::min);
    (-least - (deciding().count().max(1) as f64).log10()).clamp(0.0, 3.0)
}

/// Says what is ruled out on all the spaces, whenever that has shrunk by a quarter.
fn tell(standings: &[Standing<'_>], told: &mut [f64; 2], driver: &Driver) {
    let judged =
        || standings.iter().filter_map(Standing::report).filter(|report| report.verdict != Verdict::Skipped);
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
    let ruled_out = bias.into_iter().chain(shift).collect::<Vec<_>>().join(", and ");
    let draws = counted(judged().map(|report| report.samples).sum(), "draw");
    driver.progress().note(&format!("{draws} rule out {ruled_out}"));
}
