//! Which kind of fault the failed tests show, and the sentence that says it best.

use super::{Decision, most_shifted_statistic};
use crate::audit::collect::tally::summarise;
use crate::audit::score::arranged_tally::Evidence;
use crate::audit::score::hypothesis_tests::Shows;
use crate::audit::score::{Scores, edge_count, pair_groups};
use crate::ensemble::EDGES;
use crate::exchangeability::{OVERLAP, Outcome};
use crate::graph::{Drawn, sorted_edges};
use crate::number_format::{counted, distinct_shares, grouped, share};
use crate::stats::occupancy;
use crate::{Finding, Verdict};

/// Graphs that never came are called unreachable, not just rare, if together they were due this
/// many times, or are this share of the space.
const DUE_TO_BE_UNREACHABLE: (f64, f64) = (40.0, 0.25);

pub(super) fn decide(evidence: &Evidence<'_>, scores: &Scores) -> Decision {
    let (failed, level) = (&scores.failed, scores.level);
    let first = |shows: Shows| failed.iter().find(|check| check.shows == shows);
    let (plan, (distinct, once)) = (evidence.plan, evidence.distinct());
    let size = plan.ranks.as_ref().map_or(f64::INFINITY, |ranks| ranks.size);
    let was_seen = |graph: Drawn<'_>| evidence.tally.visits.contains_key(&summarise(plan, graph).0);
    let is_constant = distinct == 1.0 && evidence.tally.remembered > 1;
    let repeats = plan.listed().is_none() && first(Shows::TooFewGraphs).is_some();
    let is_doubtful = is_constant || repeats || first(Shows::Dependence).is_some();
    if let Some(message) = edge_count::fault(evidence, is_doubtful, scores) {
        return Decision::new(Verdict::Biased, message).about(&[EDGES]);
    }
    if let Some(check) = first(Shows::Dependence) {
        return Decision::new(Verdict::Dependent, check.fault);
    }
    // A chain that is stuck shows its start. On a tiny space a deterministic method could show any graph.
    if is_constant && size > 4.0 && !was_seen(plan.space.start_graph()) {
        // A seed that is used again repeats a graph that chance could have given.
        let oddest = evidence.exchange.as_ref().and_then(Outcome::oddest_draw);
        let (verdict, which) = match oddest.is_some_and(|score| score.ln_p < level.ln()) {
            true => (Verdict::Unreachable, "one that chance would give"),
            false => (Verdict::Dependent, "the start, as when each draw uses the same seed"),
        };
        return Decision::new(verdict, format!("every draw is the same graph, and not {which}"));
    }
    if let Some(check) = first(Shows::TooFewGraphs) {
        let (draws, missing, law) = (evidence.tally.remembered, size - distinct, plan.uneven_law());
        let unseen = || evidence.cells.iter().filter(|cell| cell.0.weight == 0.0).map(|cell| cell.1).sum();
        let missed: f64 = if law.is_some() { unseen() } else { 1.0 - distinct / size };
        let due = missed * evidence.trials();
        // Graphs seen just once show that more would still turn up (Good and Turing).
        let exhausted = once <= if law.is_some() { due / 100.0 } else { missing.min(distinct) / 20.0 };
        let seen = format!("{} in {}", counted(distinct as u64, "distinct graph"), counted(draws, "draw"));
        if exhausted && (due >= DUE_TO_BE_UNREACHABLE.0 || missed >= DUE_TO_BE_UNREACHABLE.1) {
            let listed = plan.listed().and_then(|(listing, _)| {
                (0..listing.len())
                    .map(|index| listing.valued_graph(index))
                    .find(|graph| !was_seen(graph.drawn()))
            });
            let drawn = evidence
                .reference
                .iter()
                .map(|reference| sorted_edges(plan.space.kind(), &reference.example).into());
            let example = listed.into_iter().chain(drawn).find(|graph| !was_seen(graph.drawn()));
            // The same edges may well have come with other values.
            let example = example.filter(|_| plan.space.value_law().is_none()).map(|graph| graph.edges);
            let message = match plan.listed() {
                Some(_) => format!(
                    "{} of the {} never came in {}{}",
                    grouped(missing as u64),
                    counted(size as u64, "graph"),
                    counted(draws, "draw"),
                    law.map_or(String::new(), |_| format!(
                        ", though they should be {} of them",
                        share(missed, 2)
                    ))
                ),
                None if is_constant => format!("all {} are the start graph", counted(draws, "draw")),
                None => format!("only {seen} came, and no new ones were still turning up"),
            };
            return Decision { example, ..Decision::new(Verdict::Unreachable, message).about(&[OVERLAP]) };
        }
        if first(Shows::WrongShares).is_none() {
            let expected = law.map_or_else(
                || occupancy::expected(draws as f64, size),
                |law| occupancy::expected_under(law, draws as f64),
            );
            let expected = match expected.round() as u64 {
                all if all == draws => "where no graph should come twice".into(),
                expected => format!("instead of about {}", grouped(expected)),
            };
            let verdict = if plan.listed().is_some() { Verdict::Biased } else { Verdict::Dependent };
            return Decision::new(verdict, format!("{}: {seen}, {expected}", check.fault));
        }
    }
    // One wrong pair shows at its nodes too, but more surely by itself.
    let log10_p =
        |name: &str| scores.tests.iter().find(|test| test.name == name).map_or(0.0, |test| test.log10_p);
    if scores.has_failed("edge_groups")
        && log10_p("edge_groups") <= log10_p("edge_frequencies")
        && let Some(message) = pair_groups::fault(evidence, level)
    {
        return Decision::new(Verdict::Biased, message);
    }
    // A test of all the cells together can fail where none does alone; the oddest still says the most.
    let is_clear = scores.findings.iter().any(|finding| finding.log10_p < level.log10());
    let bar = if is_clear { level.log10() } else { -2.0 };
    let clear = scores.findings.iter().filter(|finding| finding.log10_p < bar);
    // What is known exactly says more than a comparison with other draws.
    let is_known =
        plan.ranks.is_none() && (scores.has_failed("edge_frequencies") || scores.has_failed("known_laws"));
    let by_probes = || most_shifted_statistic::headline(evidence, level);
    let by_findings = || headline(clear.clone(), evidence);
    let headline = if is_known { by_findings() } else { by_probes().or_else(by_findings) };
    headline.unwrap_or_else(|| Decision::new(Verdict::Biased, failed[0].fault))
}

/// The finding that says it best: the surest, or a class that is about as sure and out by the largest factor.
fn headline<'a>(
    clear: impl Iterator<Item = &'a Finding> + Clone,
    evidence: &Evidence<'_>,
) -> Option<Decision> {
    let factor = |finding: &Finding| (finding.observed / finding.expected).ln().abs();
    let surest = clear.clone().min_by(|a, b| a.log10_p.total_cmp(&b.log10_p))?;
    let classes =
        clear.filter(|finding| finding.is_class == Some(true) && finding.log10_p <= surest.log10_p / 2.0);
    let finding = classes.max_by(|a, b| factor(a).total_cmp(&factor(b))).unwrap_or(surest);
    let (subject, [observed, expected]) =
        (&finding.subject, distinct_shares([finding.observed, finding.expected], 2));
    let way = if finding.observed > finding.expected { "often" } else { "seldom" };
    let exactly =
        finding.graphs.zip(evidence.plan.count.as_ref()).filter(|_| evidence.plan.space.is_uniform());
    let exactly = exactly.map_or(String::new(), |(graphs, size)| format!("{graphs}/{size} = "));
    let subject = if finding.graphs.is_some() { subject.clone() } else { format!("a graph with {subject}") };
    let message =
        format!("{subject} comes too {way}: in {observed} of the draws, instead of {exactly}{expected}");
    Some(Decision::new(Verdict::Biased, message).about(&[&finding.subject]))
}
