//! The full account of one sampler on one space.

#[cfg(feature = "html")]
use super::frequencies::{ecdf, frequencies};
use super::labels::size;
use super::node_names::described;
use super::older_reports::is_class;
use super::overview::{failed_probes, main_finding};
use super::{Document, Table};
use crate::number_format::{
    Joined, counted, distinct_shares, from_log10, grouped, share, significant, statistic, with_error,
};
use crate::{Edge, Estimate, Finding, Method, Probe, SpaceReport, Verdict};

/// A longer list of edges is cut short.
const EDGES_PRINTED: usize = 60;
/// The most statistics that are listed as evidence.
const PROBES_PRINTED: usize = 5;

pub(super) fn outcome(page: &mut Document, space: &SpaceReport) {
    let (first, rest) = space.message.split_once('\n').unwrap_or((&space.message, ""));
    let size = (space.verdict == Verdict::Pass && space.nodes > 0).then(|| {
        format!(
            "no fault on {} and {}; ",
            counted(space.nodes as u64, "node"),
            counted(space.edges as u64, "edge")
        )
    });
    page.verdict(space.verdict, size.unwrap_or_default() + &space.names().within(first));
    page.quote(rest);
}

/// The cause, its evidence and the fix; or else what to try. A running chain also says how it was thinned.
pub(super) fn advice(space: &SpaceReport) -> Vec<(&'static str, String)> {
    let mut facts = match (space.cause.zip(space.cause_evidence.as_ref()), space.verdict) {
        (Some((cause, evidence)), _) => vec![
            ("Likely cause", format!("{} ({cause}).", cause.mistake())),
            ("Evidence", capitalised(evidence)),
            ("Fix", format!("{}.", cause.fix())),
        ],
        (None, Verdict::Biased | Verdict::Unreachable) => {
            let next = match space.large {
                true => "If the small spaces pass, look for what changes with size or at hubs.",
                false => "`fairdraw shrink` finds the smallest space on which the sampler fails.",
            };
            vec![("What to do", format!("No known mistake fits these draws. {next}"))]
        }
        (None, Verdict::Crashed) if space.large => vec![(
            "What to do",
            format!(
                "If the sampler is not meant for such a space, say so. Leave it out with --max-nodes {}; that is \
                 `max_nodes` in Rust and Python. Or let the sampler decline or give up: `SamplerError::Unsupported` or \
                 `GaveUp` in Rust, `fairdraw.Unsupported` or `GaveUp` in Python, and {{\"unsupported\":\"why\"}} or \
                 {{\"gave_up\":\"why\"}} from a program.",
                space.nodes.saturating_sub(1)
            ),
        )],
        _ => Vec::new(),
    };
    facts.extend(space.omitted.iter().map(|omitted| ("Not tested", capitalised(omitted))));
    if let Some(((burn_in, gap), time)) = space.burn_in.zip(space.thinning).zip(space.autocorrelation_time) {
        let kept = if gap == 1 { "Every state".into() } else { format!("One state in {}", grouped(gap)) };
        let (burn_in, time) = (counted(burn_in, "state"), significant(time, 2));
        facts.push((
            "Thinning",
            format!("{kept} was kept, after a burn-in of {burn_in}. The autocorrelation time is {time}."),
        ));
    } else if space.thinning == Some(1) {
        facts.push(("Thinning", "It would not help: the autocorrelation time is about 1.".into()));
    }
    facts
}

/// A clause as a sentence.
fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).chain(['.']).collect()
}

/// The figures behind a failure, and what the sampler does to z-scores.
pub(super) fn evidence(page: &mut Document, space: &SpaceReport) {
    if let Some(edges) = &space.example {
        let what = if space.verdict == Verdict::Invalid { "The sample" } else { "A graph that never came" };
        page.text(format!("{what}, as a list of edges:")).verbatim(edge_list(space, edges));
    }
    if space.verdict == Verdict::Biased {
        let clear = || space.findings.iter().filter(|finding| finding.log10_p < -2.0);
        // Where classes are wrong, so are the single graphs and edges in them.
        let by_class = main_finding(space).is_some_and(is_class);
        let shown = || clear().filter(|finding| !by_class || is_class(finding));
        page.table(findings(space, shown()));
        let graphs = shown().filter_map(|finding| {
            Some(format!("{}: {}", finding.subject, edge_list(space, finding.edges.as_ref()?)))
        });
        let graphs = graphs.joined("\n");
        if !graphs.is_empty() {
            let what =
                if by_class { "A type is all the graphs of one shape. One of each" } else { "The graphs" };
            page.text(format!("{what}, as a list of edges:")).verbatim(graphs);
        }
        page.table(probes(space, failed_probes(space).into_iter().take(PROBES_PRINTED)));
    }
    let failed = space.tests.iter().filter(|test| test.failed).map(|test| &test.name).joined(", ");
    if !failed.is_empty() {
        page.text(format!("Tests that failed: {failed}."));
    }
    if space.statistics.iter().any(|shift| shift.observed.is_some()) {
        let reference = space.reference.as_ref().map_or("", |reference| &reference.name);
        page.text(format!(
            "The z-scores (Z) of the network under this sampler, and under a reference that is known to be right, `{reference}`. \
             Brackets give the standard error in the last digit."
        ));
        page.table(shifts(space));
    }
}

/// How the verdict was reached. `key` makes the names of its figures unique.
pub(super) fn details(page: &mut Document, space: &SpaceReport, key: &str) {
    page.list(space.purpose.iter().map(|purpose| format!("Why this space: {purpose}.")));
    if space.tests.is_empty() {
        return;
    }
    page.text(method(space));
    let distances =
        space.total_variation.zip(space.noise_floor).filter(|_| space.method == Some(Method::Listed));
    if let Some((seen, noise)) = distances {
        let [seen, noise] = [seen, noise].map(|value| significant(value, 2));
        page.text(format!(
            "The total variation between the shares that came and the right ones is {seen}. Chance alone gives about {noise}, \
             so this figure is mostly noise and decides nothing: a test that adds up the graphs of one shape, or looks at \
             one graph, can find a far smaller bias."
        ));
    }
    if let Some(curves) = space.curves.as_ref().filter(|_| space.verdict.is_failure()) {
        let failed = |name: &str| space.tests.iter().any(|test| test.failed && test.name == name);
        if failed("chi_square") {
            #[cfg(feature = "html")]
            frequencies(page, curves, format!("{key}-frequencies"));
        } else if failed("kolmogorov_smirnov") {
            #[cfg(feature = "html")]
            ecdf(page, curves, format!("{key}-ecdf"));
        }
    }
    if space.statistics.iter().all(|shift| shift.observed.is_none()) {
        page.table(shifts(space));
    }
    page.table(probes(space, space.probes.iter()));
    let mut tests = Table::new(["test", "verdict", "statistic", "p"]).leading(&["verdict"]);
    for test in &space.tests {
        let (word, tone) = match (test.failed, test.decides) {
            (true, _) => ("failed", Some(super::Tone::Bad)),
            (false, true) => ("passed", None),
            (false, false) => ("shown only", None),
        };
        let cells = [test.name.clone(), word.into(), statistic(test.statistic), from_log10(test.log10_p)];
        tests.trimmed_row(cells, super::table::Trim { tone, ..Default::default() });
    }
    page.table(tests)
        .text(format!("A test fails if its p is below {}.", significant(space.test_level.unwrap_or(0.0), 2)));
}

fn method(space: &SpaceReport) -> String {
    let (graphs, draws) =
        (space.graphs.as_deref().map_or(String::new(), size), counted(space.samples, "draw"));
    let mut text = match space.method {
        Some(Method::Listed) => {
            format!("All {graphs} graphs of the space were listed, and {draws} tallied among them.")
        }
        Some(Method::Counted) => format!(
            "The {graphs} graphs of the space are too many to list, so {draws} were tallied in bins of them."
        ),
        _ => format!("The space is too large to list, so statistics were followed in {draws}."),
    };
    if !space.probes.is_empty() {
        text += match space.family.is_default() {
            true => " Each draw is compared with a copy of it that is shuffled further.",
            false => {
                " Each draw is compared with an exact one, or else with a copy of it that is shuffled further."
            }
        };
    }
    let worth = |effective: f64| grouped(effective.round() as u64);
    if space.effective_samples < space.samples as f64 - 0.5 {
        text +=
            &format!(" Given their weights, they are worth {} plain draws.", worth(space.effective_samples));
    }
    text.extend(space.reference.as_ref().map(|reference| {
        let (name, samples) = (&reference.name, grouped(reference.samples));
        format!(
            " They were also compared with {samples} draws of `{name}`, worth {} plain ones.",
            worth(reference.effective_samples)
        )
    }));
    text
}

fn findings<'a>(space: &SpaceReport, findings: impl Iterator<Item = &'a Finding>) -> Table {
    let mut table =
        Table::new(["most affected", "graphs", "drawn", "95% interval", "should be", "p"]).leading(&["p"]);
    for finding in findings {
        let [low, high] = finding.interval.map(|end| share(end, 3));
        let [observed, expected] = distinct_shares([finding.observed, finding.expected], 3);
        let graphs = finding.graphs.map_or(String::new(), grouped);
        table.row([
            space.names().within(&finding.subject),
            graphs,
            observed,
            format!("{low} to {high}"),
            expected,
            from_log10(finding.log10_p),
        ]);
    }
    table
}

fn probes<'a>(space: &SpaceReport, probes: impl Iterator<Item = &'a Probe>) -> Table {
    let mut table = Table::new([
        "statistic",
        "in the draws",
        "shuffled further",
        "shift (s.d.)",
        "p",
        "detectable (s.d.)",
    ])
    .leading(&["shift (s.d.)", "p"]);
    let figure = |value: Option<f64>| value.map_or(String::new(), |value| significant(value, 2));
    for probe in probes {
        let [drawn, moved] = probe.mean.map(|mean| significant(mean, 4));
        let p = from_log10(probe.log10_p);
        table.row([
            space.names().within(&described(&probe.name)),
            drawn,
            moved,
            figure(probe.shift),
            p,
            figure(probe.detectable_shift),
        ]);
    }
    table
}

fn shifts(space: &SpaceReport) -> Table {
    let has_network = space.statistics.iter().any(|shift| shift.observed.is_some());
    let header =
        ["statistic", "mean", "reference mean", "s.d.", "reference s.d.", "observed", "Z", "reference Z"];
    let mut table =
        Table::new(header.into_iter().take(if has_network { 8 } else { 5 })).leading(&["Z", "reference Z"]);
    for shift in &space.statistics {
        let text = |estimate: Estimate| with_error(estimate.value, estimate.error);
        let observed = shift.observed.map_or(String::new(), statistic);
        let z = shift.z.map(|z| z.map_or("-".into(), text));
        let moments = shift.mean.into_iter().chain(shift.sd).map(text);
        table.row([described(&shift.name)].into_iter().chain(moments).chain([observed]).chain(z));
    }
    table
}

fn edge_list(space: &SpaceReport, edges: &[Edge]) -> String {
    let pair = |&(u, v): &Edge| format!("[{},{}]", space.names().of(u), space.names().of(v));
    let more = if edges.len() > EDGES_PRINTED { ", ..." } else { "" };
    format!("[{}{more}]", edges.iter().take(EDGES_PRINTED).map(pair).joined(","))
}
