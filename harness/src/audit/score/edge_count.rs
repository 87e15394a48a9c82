//! The number of edges of G(n,p). Over all the draws it is binomial, and if it is wrong so is every other statistic.

use super::Scores;
use super::arranged_tally::Evidence;
use crate::ensemble::EDGES;
use crate::number_format::significant;
use crate::stats::Score;
use crate::stats::binomial::Count;

/// The number of edges explains a fault if it is shifted this nearly as far as any statistic.
const NEARLY_AS_FAR: f64 = 0.8;

/// The edges of an average draw among its pairs, and the chance that each should have.
fn average(evidence: &Evidence<'_>) -> Option<(Count, f64)> {
    let (space, weights) = (&evidence.plan.space, evidence.weights());
    let p = space
        .edge_probability()
        .filter(|&p| p > 0.0 && p < 1.0 && !space.connected_only() && !weights.weighted)?;
    let hits = evidence.tally.edges_drawn as f64 / weights.graphs as f64;
    Some((Count { hits, trials: space.pairs().len() as f64 }, p)).filter(|(count, _)| count.trials > 0.0)
}

pub(crate) fn test(evidence: &Evidence<'_>) -> Option<Score> {
    let ((Count { hits, trials }, p), draws) = (average(evidence)?, evidence.weights().graphs as f64);
    Some(Count { hits: hits * draws, trials: trials * draws }.chernoff_test(p))
}

/// Says so if the draws have too many edges or too few, and nothing else is plainer. Draws that may be `dependent`
/// count as one.
pub(crate) fn fault(
    evidence: &Evidence<'_>,
    dependent: bool,
    Scores { level, probes, .. }: &Scores,
) -> Option<String> {
    let ((count, p), all) = (average(evidence)?, test(evidence)?);
    let is_extreme = count.hits == 0.0 || count.hits == count.trials;
    let is_sure = if dependent && !is_extreme { count.chernoff_test(p) } else { all }.ln_p < level.ln();
    // One wrong pair changes the number of edges too, but is seen more surely by itself.
    let pairs = evidence.edges.iter().map(|cell| evidence.score(cell).statistic.abs());
    let is_spread = all.statistic.abs() >= NEARLY_AS_FAR * pairs.fold(0.0, f64::max);
    let shifts = || probes.iter().filter_map(|probe| Some((&probe.name, probe.shift?.abs())));
    let furthest = shifts().map(|(_, shift)| shift).fold(0.0, f64::max);
    // A count that hardly varies is shifted by many of its own deviations, so one draw that fails settles it too.
    let leads = count.chernoff_test(p).ln_p < level.ln()
        || shifts().all(|(name, shift)| name != EDGES || shift >= NEARLY_AS_FAR * furthest);
    let due = p * count.trials;
    (is_sure && (is_extreme || is_spread && leads)).then(|| match count.hits {
        0.0 => format!("the graphs have no edges, where {} are due", significant(due, 3)),
        drawn => format!(
            "the graphs have too {} edges: {} on average, instead of {}",
            if drawn > due { "many" } else { "few" },
            significant(drawn, 4),
            significant(due, 4)
        ),
    })
}
