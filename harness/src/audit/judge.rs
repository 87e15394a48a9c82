//! From the tests to a verdict that names the kind of fault.

use std::f64::consts::LN_10;

use super::checks::{CHECKS, Check, Shows};
use super::evidence::Evidence;
use super::power::detectable;
use super::tally::summarise;
use super::{
    Finding, Method, Reference, SpaceReport, TestResult, Verdict, cover, curves, density, findings, probes,
};
use crate::exchange::Outcome;
use crate::graph::sorted_edges;
use crate::number::{counted, distinct_shares, grouped, share};
use crate::stats::{Score, gaussian, occupancy};
use crate::{Edge, Rng};

/// Graphs that never came are called unreachable, not just rare, if together they were due this
/// many times, or are this share of the space.
const DUE_TO_BE_UNREACHABLE: (f64, f64) = (40.0, 0.25);
/// The Gaussian checks need a few frequencies, and their simulation grows with the number.
const GAUSSIAN_SIZES: std::ops::RangeInclusive<usize> = 5..=2_000;

/// Fills in the tests, the verdict and its reasons. With `rng`, adds the paper's Gaussian checks.
pub(super) fn conclude(evidence: &Evidence<'_>, alpha: f64, rng: Option<Rng>, report: &mut SpaceReport) {
    report.verdict = Verdict::Inconclusive;
    if evidence.weights().graphs == 0 {
        report.message = match report.samples {
            0 => {
                format!("there are no samples; {} would be usual", grouped(evidence.frame.default_samples()))
            }
            samples => format!("all {} have weight 0", counted(samples, "draw")),
        };
        return;
    }
    let scores: Vec<(&Check, Score)> =
        CHECKS.iter().filter_map(|check| Some((check, (check.run)(evidence)?))).collect();
    let level = alpha / scores.len() as f64;
    let result = |name: &str, score: Score, decides: bool| TestResult {
        name: name.into(),
        statistic: score.statistic,
        log10_p: score.ln_p / LN_10,
        decides,
        failed: decides && score.ln_p < level.ln(),
    };
    report.tests = scores.iter().map(|&(check, score)| result(check.name, score, true)).collect();
    let failed: Vec<&Check> =
        scores.iter().zip(&report.tests).filter(|(_, test)| test.failed).map(|(score, _)| score.0).collect();
    if let Some(mut rng) = rng.filter(|_| {
        evidence.frame.space.is_uniform()
            && evidence.is_unpooled()
            && GAUSSIAN_SIZES.contains(&evidence.cells.len())
    }) {
        let counts: Vec<f64> = evidence
            .shares(&evidence.cells)
            .map(|(observed, _)| (observed * report.effective_samples).round())
            .collect();
        let scores = gaussian::test(&counts, &mut rng);
        report.tests.extend(
            ["gaussian_ks", "gaussian_lilliefors"]
                .into_iter()
                .zip(scores)
                .map(|(name, score)| result(name, score, false)),
        );
    }
    report.test_level = Some(level);
    (report.detectable_bias, report.detectable_in) = detectable(evidence, level, 1.0).unzip();
    (report.total_variation, report.noise_floor) = curves::total_variation(evidence).unzip();
    (report.findings, report.statistics, report.curves) =
        (findings::findings(evidence), findings::shifts(evidence), curves::curves(evidence));
    report.reference = evidence.sound_control().map(|control| Reference {
        name: control.source.name.clone(),
        samples: control.weights.draws,
        effective_samples: control.weights.effective(),
    });
    if report.reference.is_some() && evidence.frame.ranks.is_none() {
        report.method = Some(Method::Reference);
    }
    let probes = evidence.exchange.iter().flat_map(|outcome| outcome.probes(level));
    report.probes = probes.map(|(_, probe)| probe).collect();
    report.detectable_shift =
        report.probes.iter().filter_map(|probe| probe.detectable_shift).reduce(f64::max);
    (report.verdict, report.message) = if failed.is_empty() {
        cover::without_fault(evidence, level, report)
    } else {
        fault(evidence, &failed, level, report)
    };
}

fn fault(
    evidence: &Evidence<'_>,
    failed: &[&Check],
    level: f64,
    report: &mut SpaceReport,
) -> (Verdict, String) {
    let first = |shows: Shows| failed.iter().find(|check| check.shows == shows);
    let (frame, (distinct, once)) = (evidence.frame, evidence.distinct());
    let size = frame.ranks.as_ref().map_or(f64::INFINITY, |ranks| ranks.size);
    let was_seen = |edges: &[Edge]| evidence.tally.visits.contains_key(&summarise(frame, edges).0);
    let is_constant = distinct == 1.0 && evidence.tally.remembered > 1;
    let repeats = frame.listed().is_none() && first(Shows::TooFewGraphs).is_some();
    let is_doubtful = is_constant || repeats || first(Shows::Dependence).is_some();
    if let Some(message) = density::fault(evidence, is_doubtful, level, report) {
        return (Verdict::Biased, message);
    }
    if let Some(check) = first(Shows::Dependence) {
        return (Verdict::Dependent, check.fault.into());
    }
    // A chain that is stuck shows its start. On a tiny space a deterministic method could show any graph.
    if is_constant && size > 4.0 && !was_seen(frame.space.start()) {
        // A seed that is used again repeats a graph that chance could have given.
        let oddest = evidence.exchange.as_ref().and_then(Outcome::oddest_draw);
        return match oddest.is_some_and(|score| score.ln_p < level.ln()) {
            true => (
                Verdict::Unreachable,
                "every draw is the same graph, and not one that chance would give".into(),
            ),
            false => (
                Verdict::Dependent,
                "every draw is the same graph, and not the start, as when each draw uses the same seed"
                    .into(),
            ),
        };
    }
    if let Some(check) = first(Shows::TooFewGraphs) {
        let (draws, missing, law) = (evidence.tally.remembered, size - distinct, frame.uneven_law());
        let unseen = || evidence.cells.iter().filter(|cell| cell.0.weight == 0.0).map(|cell| cell.1).sum();
        let missed: f64 = if law.is_some() { unseen() } else { 1.0 - distinct / size };
        let due = missed * evidence.trials();
        // Graphs seen just once show that more would still turn up (Good and Turing).
        let exhausted = once <= if law.is_some() { due / 100.0 } else { missing.min(distinct) / 20.0 };
        let seen = format!("{} in {}", counted(distinct as u64, "distinct graph"), counted(draws, "draw"));
        if exhausted && (due >= DUE_TO_BE_UNREACHABLE.0 || missed >= DUE_TO_BE_UNREACHABLE.1) {
            let listed = frame.listed().and_then(|(listing, _)| {
                (0..listing.len()).map(|index| listing.graph(index)).find(|edges| !was_seen(edges))
            });
            let drawn =
                evidence.control.iter().map(|control| sorted_edges(frame.space.kind(), &control.specimen));
            report.example = listed.into_iter().chain(drawn).find(|edges| !was_seen(edges));
            let message = match frame.listed() {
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
            return (Verdict::Unreachable, message);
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
            let verdict = if frame.listed().is_some() { Verdict::Biased } else { Verdict::Dependent };
            return (verdict, format!("{}: {seen}, {expected}", check.fault));
        }
    }
    // A test of all the cells together can fail where none does alone; the oddest still says the most.
    let is_clear = report.findings.iter().any(|finding| finding.log10_p < level.log10());
    let bar = if is_clear { level.log10() } else { -2.0 };
    let clear = report.findings.iter().filter(|finding| finding.log10_p < bar);
    // What is known exactly says more than a comparison with other draws.
    let is_known = frame.ranks.is_none()
        && failed.iter().any(|check| ["edge_frequencies", "known_laws"].contains(&check.name));
    let by_probes = || probes::headline(evidence, level);
    let by_findings = || headline(clear.clone(), report);
    let headline = if is_known { by_findings() } else { by_probes().or_else(by_findings) };
    (Verdict::Biased, headline.unwrap_or_else(|| failed[0].fault.into()))
}

/// The finding that says it best: the surest, or a class that is about as sure and out by the largest factor.
fn headline<'a>(clear: impl Iterator<Item = &'a Finding> + Clone, report: &SpaceReport) -> Option<String> {
    let factor = |finding: &Finding| (finding.observed / finding.expected).ln().abs();
    let surest = clear.clone().min_by(|a, b| a.log10_p.total_cmp(&b.log10_p))?;
    let classes = clear
        .filter(|finding| finding.subject.starts_with("type") && finding.log10_p <= surest.log10_p / 2.0);
    let finding = classes.max_by(|a, b| factor(a).total_cmp(&factor(b))).unwrap_or(surest);
    let (subject, [observed, expected]) =
        (&finding.subject, distinct_shares([finding.observed, finding.expected], 2));
    let way = if finding.observed > finding.expected { "often" } else { "seldom" };
    let exactly = finding.graphs.zip(report.graphs.as_ref()).filter(|_| !report.non_uniform);
    let exactly = exactly.map_or(String::new(), |(graphs, size)| format!("{graphs}/{size} = "));
    let subject = if finding.graphs.is_some() { subject.clone() } else { format!("a graph with {subject}") };
    Some(format!("{subject} comes too {way}: in {observed} of the draws, instead of {exactly}{expected}"))
}
