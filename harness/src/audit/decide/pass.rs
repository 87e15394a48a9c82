//! What a run that found no fault has ruled out, and whether that is enough for a pass.

use super::Decision;
use crate::audit::score::Scores;
use crate::audit::score::arranged_tally::Evidence;
use crate::audit::score::power::{LARGEST_MISSED, samples_needed};
use crate::exchangeability::LEAST_THINNED;
use crate::number_format::{Joined, counted, grouped, significant};
use crate::stats::weights::UNSEEN_WEIGHT;
use crate::{Scope, Verdict};

/// A counted space with fewer edges is cheap to draw from, and must rule out a bias among its ranks.
const FEWEST_EDGES_FOR_FEW_DRAWS: usize = 200;

pub(super) fn decide(evidence: &Evidence<'_>, scores: &Scores) -> Decision {
    let plan = evidence.plan;
    if plan.ranks.is_none() && plan.exchange.is_none() {
        let lack = "this ensemble cannot be listed, and offers no exact sampler and no reversible move";
        return Decision::new(
            Verdict::Inconclusive,
            format!("the draws are valid and seem independent, but {lack}, so their law is untested"),
        );
    }
    let may_be_few = plan.ranks.is_none() || plan.space.edges() >= FEWEST_EDGES_FOR_FEW_DRAWS;
    let by_shares = scores.detectable_bias.filter(|&(bias, _)| bias <= LARGEST_MISSED);
    if by_shares.is_none() && !(may_be_few && scores.detectable_shift.is_some()) {
        return too_few(evidence, scores.level);
    }
    let has_gap = evidence.weights().weighted && evidence.pooled.iter().any(|cell| cell.0.weight == 0.0);
    if by_shares.is_some() && has_gap {
        let needed = evidence.weights().draws * UNSEEN_WEIGHT as u64;
        let doubt = "some graphs never came, and may be unreachable or only rare and heavy";
        let message = format!("{doubt}; a verdict needs about {} samples", grouped(needed));
        return Decision { samples_needed: Some(needed), ..Decision::new(Verdict::Inconclusive, message) };
    }
    const CAUGHT: &str = "would have been caught in 9 runs of 10";
    let shift = scores.detectable_shift.map(|shift| {
        let judged = scores.probes.iter().filter(|probe| probe.detectable_shift.is_some()).count();
        let shift = significant(shift, 2);
        format!("a shift of {shift} standard deviations in any of {}", counted(judged as u64, "statistic"))
    });
    let shares = match by_shares.map(|(bias, scope)| (significant(bias, 2), scope)) {
        Some((_, Scope::Graphs)) if evidence.cells.len() == 1 => {
            return Decision::new(Verdict::Pass, "the space has one graph, and every sample is that graph");
        }
        Some((size, Scope::Graphs)) => {
            let law = if plan.space.is_uniform() { "uniform" } else { "the target law" };
            return Decision::new(
                Verdict::Pass,
                format!("a bias (total variation) of {size} from {law} {CAUGHT}"),
            );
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
    let found = shift.into_iter().chain(shares).joined(", or ");
    let unmoved = evidence.exchange.as_ref().map_or(0, |outcome| outcome.unmoved);
    let omitted = Vec::from_iter((unmoved > 0 && scores.reference.is_none()).then(|| {
        format!(
            "{} of the start that no draw and no shuffled copy lacked, though other graphs may; \
             the stated shifts leave out what a fault there would do to other statistics",
            counted(unmoved as u64, "edge")
        )
    }));
    let scope = match plan.exchange.as_ref().is_some_and(|exchange| exchange.is_local()) {
        true => {
            "each draw was compared with graphs near it, so a far part of the law could be missing unseen"
        }
        false => "the pass covers what was measured, not every graph",
    };
    let message = format!("{found} {CAUGHT}; {scope}");
    Decision { omitted, ..Decision::new(Verdict::Pass, message) }
}

fn too_few(evidence: &Evidence<'_>, level: f64) -> Decision {
    let samples = evidence.weights().draws;
    let thinned = evidence.tally.differences.as_ref().and_then(|differences| differences.thinned());
    // Twice the least number leaves room for larger weights, and for draws that equal their copies.
    let enough = 2 * LEAST_THINNED as u64;
    let for_exchange = match thinned {
        Some(thinned) => Some(samples * enough / thinned.max(1) as u64),
        None => Some(enough),
    };
    let samples_needed = match evidence.plan.ranks {
        Some(_) => samples_needed(evidence, level),
        None => for_exchange.filter(|&needed| needed > samples),
    };
    let worth = match evidence.weights().weighted {
        true => format!(", worth {:.0} plain ones,", evidence.weights().effective()),
        false => String::new(),
    };
    let missed = match evidence.plan.listed() {
        Some(_) => format!("a total variation of {LARGEST_MISSED}"),
        None => "even a gross bias".into(),
    };
    let needed = samples_needed.map_or("far more".into(), |needed| format!("about {}", grouped(needed)));
    let message =
        format!("{}{worth} could miss {missed}; a verdict needs {needed}", counted(samples, "sample"));
    Decision { samples_needed, ..Decision::new(Verdict::Inconclusive, message) }
}
