//! The full account of one sampler on one space.

use super::audit::tone;
use super::frequencies::{drawings, plots};
use super::number::{counted, from_log10, grouped, share, significant, statistic, with_error};
use super::{Document, Drawing, Table};
use crate::{Edge, Estimate, Finding, Method, Probe, SpaceReport, Verdict};

/// A longer list of edges is cut short.
const EDGES_PRINTED: usize = 60;

/// Everything about one result. `key` makes the names of its figures unique.
pub(super) fn section(page: &mut Document, space: &SpaceReport, key: &str) {
    headline(page, space);
    details(page, space, key);
}

/// The verdict, and its likely cause.
pub(super) fn headline(page: &mut Document, space: &SpaceReport) {
    outcome(page, space);
    cause(page, space, "");
}

pub(super) fn outcome(page: &mut Document, space: &SpaceReport) {
    let (first, rest) = space.message.split_once('\n').unwrap_or((&space.message, ""));
    let size = (space.verdict == Verdict::Pass && space.nodes > 0).then(|| {
        format!(
            "no fault on {} and {}: ",
            counted(space.nodes as u64, "node"),
            counted(space.edges as u64, "edge")
        )
    });
    page.outcome(tone(space.verdict), space.verdict.to_string(), size.unwrap_or_default() + first);
    if !rest.trim().is_empty() {
        page.verbatim(rest);
    }
}

/// The cause, the evidence and the fix, if a cause is known. `place` says where the evidence is from.
pub(super) fn cause(page: &mut Document, space: &SpaceReport, place: &str) {
    if let Some((cause, evidence)) = space.cause.zip(space.cause_evidence.as_ref()) {
        page.list([
            format!("Likely cause ({cause}): {}.", cause.mistake()),
            format!("Evidence: {place}{evidence}."),
            format!("Fix: {}.", cause.fix()),
        ]);
    }
}

/// What stands behind a verdict.
pub(super) fn details(page: &mut Document, space: &SpaceReport, key: &str) {
    if let Some(edges) = &space.example {
        page.text(if space.verdict == Verdict::Invalid { "The sample:" } else { "One that never came:" })
            .verbatim(edge_list(edges));
        if let Some(svg) = Drawing::new(space.kind, edges).svg() {
            page.figure(format!("{key}-example"), "The same graph, drawn.", svg);
        }
    }
    page.detail(|page| {
        _ = page.list(space.purpose.iter().map(|purpose| format!("Why this space: {purpose}.")))
    });
    if space.tests.is_empty() {
        return;
    }
    page.text(method(space));
    if space.verdict.is_failure() {
        let shown = space
            .findings
            .iter()
            .filter(|finding| space.verdict != Verdict::Dependent && finding.log10_p < -2.0);
        page.table(findings(shown.clone()));
        let mut listed: Vec<&Vec<Edge>> = space.example.iter().collect();
        let graphs = shown.filter_map(|finding| Some((&finding.subject, finding.edges.as_ref()?)));
        let lines: Vec<String> = graphs
            .filter(|(_, edges)| {
                !listed.contains(edges) && {
                    listed.push(edges);
                    true
                }
            })
            .map(|(name, edges)| format!("{name}: {}", edge_list(edges)))
            .collect();
        if !lines.is_empty() {
            page.verbatim(lines.join("\n"));
        }
        let level = space.test_level.map_or(0.0, f64::log10);
        page.table(probes(space.probes.iter().filter(|probe| probe.log10_p < level)));
        page.text(format!("Tests that failed: {}.", failed_tests(space)));
    }
    page.table(shifts(space));
    page.detail(|page| {
        space.curves.iter().for_each(|curves| plots(page, curves, key));
        drawings(page, space, key);
        page.table(probes(space.probes.iter()));
        let mut tests = Table::new(["test", "statistic", "p", "result"]);
        for test in &space.tests {
            let result = if test.failed {
                "failed"
            } else if test.decides {
                "passed"
            } else {
                "for information"
            };
            tests.row([
                test.name.clone(),
                statistic(test.statistic),
                from_log10(test.log10_p),
                result.into(),
            ]);
        }
        page.table(tests)
            .text(format!("A test fails at p below {}.", significant(space.test_level.unwrap_or(0.0), 2)));
    });
}

fn method(space: &SpaceReport) -> String {
    let mut text = match space.method {
        Some(Method::Listed) => "Method: listed, with a tally for every graph.",
        Some(Method::Counted) => "Method: counted, with tallies for bins of ranks.",
        Some(Method::Reference) if !space.family.is_simple() => {
            "Method: reference, since the space is too large to list."
        }
        Some(Method::Reference) => "Method: reference, since the space cannot be counted.",
        _ => "Method: exchange, which needs no reference.",
    }
    .to_string();
    if !space.probes.is_empty() {
        text += match space.family.is_simple() {
            true => " Each draw is compared with a copy of it that is shuffled further.",
            false => {
                " Each draw is compared with an exact one, or else with a copy of it that is shuffled further."
            }
        };
    }
    if let Some(((burn_in, gap), time)) = space.burn_in.zip(space.thinning).zip(space.autocorrelation_time) {
        let (burn_in, gap, time) = (counted(burn_in, "state"), grouped(gap), significant(time, 2));
        text += &format!(
            " The chain's autocorrelation time is {time} states. After a burn-in of {burn_in}, one in {gap} was kept (thinning)."
        );
    } else if space.thinning == Some(1) {
        text += " The autocorrelation time is about 1, so thinning would not help.";
    }
    let worth = |effective: f64| grouped(effective.round() as u64);
    if space.effective_samples < space.samples as f64 - 0.5 {
        text += &format!(
            " The weighted draws have an effective sample size of {}.",
            worth(space.effective_samples)
        );
    }
    text.extend(space.reference.as_ref().map(|reference| {
        let (name, samples) = (&reference.name, grouped(reference.samples));
        format!(
            " The reference is {name}: {samples} draws, with an effective sample size of {}.",
            worth(reference.effective_samples)
        )
    }));
    text
}

fn failed_tests(space: &SpaceReport) -> String {
    let failed = space.tests.iter().filter(|test| test.failed);
    failed
        .map(|test| format!("{} (p = {})", test.name, from_log10(test.log10_p)))
        .collect::<Vec<_>>()
        .join(", ")
}

fn findings<'a>(findings: impl Iterator<Item = &'a Finding>) -> Table {
    let mut table = Table::new(["most affected", "graphs", "observed", "95% interval", "expected", "p"]);
    for finding in findings {
        let [low, high] = finding.interval.map(|end| share(end, 3));
        let (observed, expected) = (share(finding.observed, 3), share(finding.expected, 3));
        let graphs = finding.graphs.map_or(String::new(), grouped);
        table.row([
            finding.subject.clone(),
            graphs,
            observed,
            format!("{low} to {high}"),
            expected,
            from_log10(finding.log10_p),
        ]);
    }
    table
}

fn probes<'a>(probes: impl Iterator<Item = &'a Probe>) -> Table {
    let mut table = Table::new([
        "statistic",
        "in the draws",
        "shuffled further",
        "shift (s.d.)",
        "p",
        "detectable (s.d.)",
    ]);
    let figure = |value: Option<f64>| value.map_or(String::new(), |value| significant(value, 2));
    for probe in probes {
        let [drawn, moved] = probe.mean.map(|mean| significant(mean, 4));
        let p = from_log10(probe.log10_p);
        table.row([probe.name.clone(), drawn, moved, figure(probe.shift), p, figure(probe.detectable_shift)]);
    }
    table
}

fn shifts(space: &SpaceReport) -> Table {
    let has_network = space.statistics.iter().any(|shift| shift.observed.is_some());
    let header =
        ["statistic", "mean", "reference mean", "s.d.", "reference s.d.", "observed", "Z", "reference Z"];
    let mut table = Table::new(header.into_iter().take(if has_network { 8 } else { 5 }));
    for shift in &space.statistics {
        let text = |estimate: Estimate| with_error(estimate.value, estimate.error);
        let observed = shift.observed.map_or(String::new(), statistic);
        let z = shift.z.map(|z| z.map_or("-".into(), text));
        table.row(
            [[shift.name.clone()].as_slice(), &shift.mean.map(text), &shift.sd.map(text), &[observed], &z]
                .concat(),
        );
    }
    table
}

fn edge_list(edges: &[Edge]) -> String {
    let shown: Vec<String> = edges.iter().take(EDGES_PRINTED).map(|(u, v)| format!("[{u},{v}]")).collect();
    format!("[{}{}]", shown.join(","), if edges.len() > EDGES_PRINTED { ", ..." } else { "" })
}
