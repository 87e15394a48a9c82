//! The table with one line for each space or sampler.

use super::labels::tone;
use super::node_names::shortened;
use super::older_reports::speaks_of;
use super::table::Trim;
use super::{Document, Table};
use crate::number_format::{Joined, counted, grouped, significant};
use crate::{Finding, Method, Probe, Scope, SpaceReport, Verdict};

/// Each result links to the section whose anchor is `s` and its number, counted from 1.
pub(super) fn overview<'a>(
    page: &mut Document,
    first: &str,
    results: impl Iterator<Item = (String, &'a SpaceReport)>,
    is_linked: bool,
) {
    let mut table = Table::new([first, "verdict", "draws", "finding"]).leading(&["verdict"]);
    let (mut has_bias, mut has_shift) = (false, false);
    for (number, (name, space)) in (1..).zip(results) {
        let (finding, has_passed) = (finding(space), space.verdict == Verdict::Pass);
        let is_by_graph = space.detectable_in == Some(Scope::Graphs) && space.detectable_bias > Some(0.0);
        has_bias |= has_passed && is_by_graph && space.detectable_shift.is_none();
        has_shift |= has_passed && space.detectable_shift.is_some();
        let is_skipped = space.verdict == Verdict::Skipped;
        let draws = if is_skipped { String::new() } else { grouped(space.samples) };
        let link = (is_linked && !is_skipped).then(|| format!("s{number}"));
        table.trimmed_row(
            [name, space.verdict.to_string(), draws, finding],
            Trim { link, icon: None, tone: Some(tone(space.verdict)) },
        );
    }
    let bias = "Bias is the share of the draws that fall on the wrong graphs (total variation). \"Under\" gives the bias \
        that would have been caught in 9 runs of 10, whatever its form; a smaller one is often caught too.";
    let shift = "A shift is in the mean of a statistic, in standard deviations (s.d.): the error that it puts into a \
        z-score. The size given would have been caught in 9 runs of 10 if the draws lean smoothly towards high or low \
        values of a statistic that was followed. A fault of another form can hide.";
    let notes = has_bias.then_some(bias).into_iter().chain(has_shift.then_some(shift)).joined(" ");
    page.table(table);
    if !notes.is_empty() {
        page.text(notes);
    }
}

/// A result in a few words.
fn finding(space: &SpaceReport) -> String {
    let figure = |value: f64| significant(value, 2);
    match (space.verdict, space.detectable_shift, space.detectable_bias.zip(space.detectable_in)) {
        (Verdict::Pass, Some(shift), _) => format!("shifts under {} s.d.", figure(shift)),
        (Verdict::Pass, _, Some((bias, Scope::Graphs))) if bias > 0.0 => {
            format!("bias under {}", figure(bias))
        }
        (Verdict::Pass, _, Some((bias, Scope::RankBins))) => {
            format!("under {} among bins of graphs", figure(bias))
        }
        (Verdict::Inconclusive, ..) => {
            space.samples_needed.map_or(String::new(), |needed| format!("needs {} draws", grouped(needed)))
        }
        (Verdict::Dependent, ..) => match space.thinning {
            Some(gap) if gap > 1 && space.burn_in.is_none() => format!("keep 1 draw in {}", grouped(gap)),
            _ => "not independent".into(),
        },
        (Verdict::Invalid, ..) => "not in the space".into(),
        (Verdict::Unreachable, ..) => missing(space).unwrap_or("few graphs come".into()),
        (Verdict::Biased, ..) => match (failed_probes(space).first(), main_finding(space)) {
            (Some(probe), _) => format!(
                "{} too {}",
                space.names().within(&probe.name),
                if probe.z > 0.0 { "high" } else { "low" }
            ),
            (_, Some(finding)) => {
                format!("{} {}", shortened(&space.names().within(&finding.subject), 40), excess(finding))
            }
            _ => "uneven frequencies".into(),
        },
        _ => String::new(),
    }
}

/// How many graphs of a listed space never came. The statistic of `coverage` is the number that did.
fn missing(space: &SpaceReport) -> Option<String> {
    let all: u64 = space.graphs.as_ref().filter(|_| space.method == Some(Method::Listed))?.parse().ok()?;
    let seen = space.tests.iter().find(|test| test.name == "coverage")?.statistic as u64;
    Some(format!("{} of {} missing", grouped(all.saturating_sub(seen)), counted(all, "graph")))
}

/// How much too often, or too seldom.
pub(super) fn excess(finding: &Finding) -> String {
    match finding.observed / finding.expected {
        0.0 => "never drawn".into(),
        ratio if !ratio.is_finite() => "too often".into(),
        ratio @ 2.0.. => format!("{}× too often", significant(ratio, 2)),
        ratio @ 1.0.. => format!("{}% too often", significant(100.0 * (ratio - 1.0), 2)),
        ratio @ 0.5.. => format!("{}% too seldom", significant(100.0 * (1.0 - ratio), 2)),
        ratio => format!("{}× too seldom", significant(1.0 / ratio, 2)),
    }
}

/// The finding that the verdict speaks of; for graphs that never came, one of those.
pub(super) fn main_finding(space: &SpaceReport) -> Option<&Finding> {
    let mut findings = space.findings.iter();
    match space.verdict {
        Verdict::Unreachable => findings.find(|finding| finding.observed == 0.0 && finding.edges.is_some()),
        Verdict::Biased => findings
            .filter(|finding| speaks_of(space, &finding.subject))
            .max_by_key(|finding| finding.subject.len()),
        _ => None,
    }
}

/// The statistics that differ from the shuffled copies beyond chance: the one that the verdict speaks of first.
pub(super) fn failed_probes(space: &SpaceReport) -> Vec<&Probe> {
    let level = space.test_level.map_or(f64::NEG_INFINITY, f64::log10);
    let mut probes: Vec<&Probe> = space.probes.iter().filter(|probe| probe.log10_p < level).collect();
    probes.sort_by(|a, b| b.z.abs().total_cmp(&a.z.abs()));
    probes.sort_by_key(|probe| !speaks_of(space, &probe.name));
    probes
}
