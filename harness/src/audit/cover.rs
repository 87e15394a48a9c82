//! What a run that found no fault has ruled out, and whether that is enough for a pass.

use super::evidence::Evidence;
use super::power::{LARGEST_MISSED, samples_needed};
use super::{Scope, SpaceReport, Verdict};
use crate::exchange::LEAST_THINNED;
use crate::number::{counted, grouped, significant};
use crate::stats::weights::UNSEEN_WEIGHT;

/// A counted space with fewer edges is cheap to draw from, and must rule out a bias among its ranks.
const FEWEST_EDGES_FOR_FEW_DRAWS: usize = 200;

pub(super) fn without_fault(
    evidence: &Evidence<'_>,
    level: f64,
    report: &mut SpaceReport,
) -> (Verdict, String) {
    let frame = evidence.frame;
    let may_be_few = frame.ranks.is_none() || frame.space.edges() >= FEWEST_EDGES_FOR_FEW_DRAWS;
    let by_shares =
        report.detectable_bias.zip(report.detectable_in).filter(|&(bias, _)| bias <= LARGEST_MISSED);
    if by_shares.is_none() && !(may_be_few && report.detectable_shift.is_some()) {
        return (Verdict::Inconclusive, too_few(evidence, level, report));
    }
    let has_gap = evidence.weights().weighted && evidence.pooled.iter().any(|cell| cell.0.weight == 0.0);
    if by_shares.is_some() && has_gap {
        let needed = report.samples * UNSEEN_WEIGHT as u64;
        report.samples_needed = Some(needed);
        let doubt = "some graphs never came, and may be unreachable or only rare and heavy";
        return (
            Verdict::Inconclusive,
            format!("{doubt}; a verdict needs about {} samples", grouped(needed)),
        );
    }
    const CAUGHT: &str = "would have been caught in 9 runs of 10";
    let shift = report.detectable_shift.map(|shift| {
        let judged = report.probes.iter().filter(|probe| probe.detectable_shift.is_some()).count();
        let shift = significant(shift, 2);
        format!("a shift of {shift} standard deviations in any of {}", counted(judged as u64, "statistic"))
    });
    let shares = match by_shares.map(|(bias, scope)| (significant(bias, 2), scope)) {
        Some((_, Scope::Graphs)) if evidence.cells.len() == 1 => {
            return (Verdict::Pass, "the space has one graph, and every sample is that graph".into());
        }
        Some((size, Scope::Graphs)) => {
            let law = if frame.space.is_uniform() { "uniform" } else { "the target law" };
            return (Verdict::Pass, format!("a bias (total variation) of {size} from {law} {CAUGHT}"));
        }
        Some((size, Scope::RankBins)) => Some(format!(
            "a share of {size} of the draws misplaced among {} bins of graphs",
            evidence.pooled.len()
        )),
        Some((size, Scope::Statistics)) if shift.is_none() => {
            Some(format!("a change of {size} in the share of graphs above a threshold of a statistic"))
        }
        _ => None,
    };
    let found = shift.into_iter().chain(shares).collect::<Vec<_>>().join(", or ");
    let unmoved = evidence.exchange.as_ref().map_or(0, |outcome| outcome.unmoved);
    report.omitted.extend((unmoved > 0 && report.reference.is_none()).then(|| {
        format!(
            "{} of the start that no draw and no shuffled copy lacked, though other graphs may; \
             the stated shifts leave out what a fault there would do to other statistics",
            counted(unmoved as u64, "edge")
        )
    }));
    (Verdict::Pass, format!("{found} {CAUGHT}; the pass covers what was measured, not every graph"))
}

fn too_few(evidence: &Evidence<'_>, level: f64, report: &mut SpaceReport) -> String {
    let thinned = evidence.tally.ledger.as_ref().and_then(|ledger| ledger.thinned());
    // Twice the least number leaves room for larger weights, and for draws that equal their copies.
    let enough = 2 * LEAST_THINNED as u64;
    let for_exchange = match thinned {
        Some(thinned) => Some(report.samples * enough / thinned.max(1) as u64),
        None => Some(enough),
    };
    report.samples_needed = match evidence.frame.ranks {
        Some(_) => samples_needed(evidence, level),
        None => for_exchange.filter(|&needed| needed > report.samples),
    };
    let worth = match evidence.weights().weighted {
        true => format!(", worth {:.0} plain ones,", report.effective_samples),
        false => String::new(),
    };
    let missed = match evidence.frame.listed() {
        Some(_) => format!("a total variation of {LARGEST_MISSED}"),
        None => "even a gross bias".into(),
    };
    let needed =
        report.samples_needed.map_or("far more".into(), |needed| format!("about {}", grouped(needed)));
    format!("{}{worth} could miss {missed}; a verdict needs {needed}", counted(report.samples, "sample"))
}
