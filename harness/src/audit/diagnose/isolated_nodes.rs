//! An experiment: does a sampler that fails among many isolated nodes pass without them?

use super::{CandidateCause, Cause};
use crate::audit::{Plan, SingleAudit, Source, SpaceReport, Verdict};
use crate::sampling::driver::Driver;
use crate::{Degrees, Sampler, Space};

const FEWEST_ISOLATED: usize = 8;
/// A generous level makes the pass mean more.
const ALPHA: f64 = 0.01;
const DRAWS: (u64, u64) = (1_000, 20_000);

/// Blames the node numbers if that is so, unless the chain only wastes its steps on the isolated nodes.
pub(crate) fn try_renumbered(
    sampler: &dyn Sampler,
    plan: &Plan,
    report: &SpaceReport,
    candidates: &mut Vec<CandidateCause>,
    driver: &mut Driver,
) {
    let is_wrong = matches!(report.verdict, Verdict::Biased | Verdict::Unreachable | Verdict::Invalid);
    if !is_wrong || plan.listed().is_none() || plan.space.simple_degrees().is_none() {
        return;
    }
    let Some(space) = without_isolated(&plan.space) else { return };
    let samples = Some(report.samples.clamp(DRAWS.0, DRAWS.1));
    let trial = SingleAudit { plan: &Plan::new(&space), samples, alpha: ALPHA, gaussian: false };
    if !trial.verdict_only(Source::Sampler(sampler), driver).is_ok_and(|twin| twin.verdict == Verdict::Pass) {
        return;
    }
    candidates.retain(|candidate| candidate.cause == Cause::TooFewSteps && candidate.is_distinctive);
    if candidates.is_empty() {
        let (few, many) = (space.nodes(), plan.space.nodes());
        let evidence = format!("the same degrees pass on {few} nodes, and fail when spread among {many}");
        candidates.push(CandidateCause::new(Cause::NodeNumbers, evidence));
    }
}

fn without_isolated(space: &Space) -> Option<Space> {
    let kept: Vec<u32> =
        (0..space.nodes() as u32).filter(|&v| space.degrees().stubs_of(v as usize).total() > 0).collect();
    if kept.len() + FEWEST_ISOLATED > space.nodes() {
        return None;
    }
    let stubs: Vec<_> = kept.iter().map(|&v| space.degrees().stubs_of(v as usize)).collect();
    let degrees = Degrees::of_stubs(space.kind(), &stubs);
    let number = |v: u32| kept.partition_point(|&other| other < v) as u32;
    Space::with_start(degrees, space.start().iter().map(|&(u, v)| (number(u), number(v))).collect()).ok()
}
