//! The view of an audit: a pass is a few lines, and a failure is the whole diagnosis.

use super::number::{from_log10, grouped, share, significant, unrounded, with_error};
use super::{Axis, Document, Drawing, Plot, Report, Table, Tone};
use crate::audit::{AuditReport, Curves, Finding, Method, SpaceReport, Verdict};
use crate::{Edge, Estimate};

/// The terminal explains this many failures in full, and gives a line to each of the others.
const EXPLAINED: usize = 3;
/// A longer list of edges is cut short.
const EDGES_PRINTED: usize = 60;

impl Report for AuditReport {
    const NAME: &'static str = "audit";

    fn document(&self) -> Document {
        let battery = self.battery.map_or(String::new(), |battery| format!("{battery} battery, "));
        let mut page = Document::new(format!(
            "Audit of {} ({battery}seed {}, alpha {})",
            self.sampler, self.seed, self.alpha
        ));
        overview(&mut page, "space", self.spaces.iter().map(|space| (label(space), space)));
        let mut to_explain: Vec<&SpaceReport> =
            self.spaces.iter().filter(|space| space.verdict.is_failure()).collect();
        to_explain.sort_by_key(|space| space.verdict != self.verdict);
        to_explain.truncate(EXPLAINED);
        let is_explained = |space: &SpaceReport| {
            self.spaces.len() == 1 || to_explain.iter().any(|&other| std::ptr::eq(other, space))
        };
        let mut remarks: Vec<(String, Vec<String>)> = Vec::new();
        for space in self.spaces.iter().filter(|space| space.verdict != Verdict::Pass && !is_explained(space))
        {
            let remark = format!("{}: {}", space.verdict, space.message.lines().next().unwrap_or_default());
            match remarks.iter_mut().find(|(other, _)| *other == remark) {
                Some((_, spaces)) => spaces.push(label(space)),
                None => remarks.push((remark, vec![label(space)])),
            }
        }
        page.list(remarks.into_iter().map(|(remark, spaces)| format!("{}: {remark}", spaces.join(", "))));
        let conclusion = |page: &mut Document| {
            _ = page.outcome(tone(self.verdict), self.verdict.to_string(), self.summary())
        };
        if self.spaces.len() > 1 {
            page.detail(conclusion);
        }
        for (index, space) in
            self.spaces.iter().enumerate().filter(|(_, space)| space.verdict != Verdict::Skipped)
        {
            let add =
                |page: &mut Document| section(page.heading(label(space)), space, &(index + 1).to_string());
            if is_explained(space) { add(&mut page) } else { _ = page.detail(add) }
        }
        if self.spaces.len() > 1 || self.spaces.iter().all(|space| space.verdict == Verdict::Skipped) {
            conclusion(page.heading("Verdict"));
        }
        let reproduce = |page: &mut Document| _ = page.text("To reproduce:").verbatim(&self.reproduce);
        if self.verdict == Verdict::Pass {
            _ = page.detail(reproduce)
        } else {
            reproduce(&mut page)
        }
        page
    }

    fn rows(&self) -> Table {
        test_rows(self.spaces.iter().map(|space| (self.sampler.as_str(), space)))
    }
}

impl AuditReport {
    fn summary(&self) -> String {
        let with =
            |wanted: fn(Verdict) -> bool| self.spaces.iter().filter(|space| wanted(space.verdict)).count();
        let run = with(|verdict| verdict != Verdict::Skipped);
        match self.verdict {
            _ if run == 0 => match &self.spaces[..] {
                [only] => format!("the space was skipped: {}", only.message),
                _ => "every space was skipped".into(),
            },
            Verdict::Pass => {
                let bias = self.spaces.iter().filter_map(|space| space.detectable_bias).fold(0.0, f64::max);
                let views = self.spaces.iter().any(|space| {
                    space.detectable_in.is_some_and(|scope| scope != crate::audit::Scope::Graphs)
                });
                format!(
                    "no fault on {run} spaces; on any of them a total variation of {} would have been found 9 times in 10{}",
                    significant(bias, 2),
                    if views {
                        " (on spaces that are not listed, in the views tested, not over every graph)"
                    } else {
                        ""
                    }
                )
            }
            Verdict::Inconclusive => format!(
                "no fault, but {} of {run} spaces could not be judged",
                with(|v| v == Verdict::Inconclusive)
            ),
            _ => format!("the sampler fails on {} of {run} spaces", with(Verdict::is_failure)),
        }
    }
}

pub(super) fn tone(verdict: Verdict) -> Tone {
    match verdict {
        Verdict::Pass => Tone::Good,
        _ if verdict.is_failure() => Tone::Bad,
        _ => Tone::Unsure,
    }
}

/// The name of a space, short enough for a table.
pub(super) fn label(space: &SpaceReport) -> String {
    let name = match space.space.char_indices().nth(44) {
        Some((end, _)) if crate::space::is_spec(&space.space) => format!("{}...", &space.space[..end]),
        _ => space.space.clone(),
    };
    if space.connected { format!("{name} (connected)") } else { name }
}

/// A number of graphs, given in decimal.
pub(super) fn size(graphs: &str) -> String {
    match graphs.parse::<u32>() {
        Ok(graphs) => grouped(graphs.into()),
        Err(_) => from_log10(
            graphs[..graphs.len().min(9)].parse::<f64>().unwrap_or(1.0).log10()
                + graphs.len().saturating_sub(9) as f64,
        ),
    }
}

/// One line for each result.
pub(super) fn overview<'a>(
    page: &mut Document,
    first: &str,
    results: impl Iterator<Item = (String, &'a SpaceReport)>,
) {
    let mut table = Table::new([first, "graphs", "samples", "verdict", "distance", "noise", "detectable"]);
    let mut has_distance = false;
    for (name, space) in results {
        has_distance |= space.total_variation.is_some();
        let figure = |value: Option<f64>| value.map_or(String::new(), |value| significant(value, 2));
        let samples = if space.verdict == Verdict::Skipped { String::new() } else { grouped(space.samples) };
        let sizes = [space.total_variation, space.noise_floor, space.detectable_bias].map(figure);
        table.row(
            [name, space.graphs.as_deref().map_or(String::new(), size), samples, space.verdict.to_string()]
                .into_iter()
                .chain(sizes),
        );
    }
    page.table(table);
    if has_distance {
        page.text(
            "Total variations from uniform: as observed, as noise alone gives, and as found 9 times in 10.",
        );
    }
}

/// One CSV row for each test of each result.
pub(super) fn test_rows<'a>(results: impl Iterator<Item = (&'a str, &'a SpaceReport)>) -> Table {
    let mut table = Table::new(
        "sampler,space,verdict,samples,effective_samples,total_variation,noise_floor,detectable_bias,test,statistic,log10_p,failed".split(','),
    );
    for (sampler, space) in results {
        let sizes =
            [Some(space.effective_samples), space.total_variation, space.noise_floor, space.detectable_bias]
                .map(unrounded);
        let head = [
            &[sampler.into(), space.space.clone(), space.verdict.to_string(), space.samples.to_string()],
            &sizes[..],
        ]
        .concat();
        for test in &space.tests {
            table.row(
                [
                    &head[..],
                    &[
                        test.name.clone(),
                        unrounded(test.statistic),
                        unrounded(test.log10_p),
                        test.failed.to_string(),
                    ],
                ]
                .concat(),
            );
        }
        if space.tests.is_empty() {
            table.row(head);
        }
    }
    table
}

/// Everything about one result. `key` makes the names of its figures unique.
pub(super) fn section(page: &mut Document, space: &SpaceReport, key: &str) {
    let (headline, rest) = space.message.split_once('\n').unwrap_or((&space.message, ""));
    page.outcome(tone(space.verdict), space.verdict.to_string(), headline);
    if !rest.trim().is_empty() {
        page.verbatim(rest);
    }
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
        page.text(format!("Tests that failed: {}.", failed_tests(space)));
    }
    page.table(shifts(space));
    page.detail(|page| {
        space.curves.iter().for_each(|curves| plots(page, curves, key));
        drawings(page, space, key);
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
                super::number::statistic(test.statistic),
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
        Some(Method::Counted) => "Method: counted, with tallies for bins of ranks and for edges.",
        _ => "Method: reference, since the space cannot be counted.",
    }
    .to_string();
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

fn shifts(space: &SpaceReport) -> Table {
    let has_network = space.statistics.iter().any(|shift| shift.observed.is_some());
    let header =
        ["statistic", "mean", "reference mean", "s.d.", "reference s.d.", "observed", "Z", "reference Z"];
    let mut table = Table::new(header.into_iter().take(if has_network { 8 } else { 5 }));
    for shift in &space.statistics {
        let text = |estimate: Estimate| with_error(estimate.value, estimate.error);
        let observed = shift.observed.map_or(String::new(), super::number::statistic);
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

/// The paper's uniformity figure, for one sampler or several.
pub(super) fn frequency_plot(series: &[(&str, &Curves)]) -> Plot {
    let single = series.iter().all(|(_, curves)| curves.single_graphs);
    let (low, high) = series
        .iter()
        .fold((1f64, 0f64), |(low, high), (_, curves)| (low.min(curves.band[0]), high.max(curves.band[1])));
    let even = 1.0 / series.first().map_or(1, |(_, curves)| curves.shares.len()) as f64;
    let x = Axis::linear(if single { "graph, by rank" } else { "bin of ranks" }).including(-0.5).whole();
    let plot = Plot::new(x, Axis::linear("frequency").including(0.0))
        .band("95% band", low, high)
        .level("uniform", even);
    series.iter().fold(plot, |plot, (name, curves)| {
        plot.points(name, (0..).map(f64::from).zip(curves.shares.iter().copied()))
    })
}

fn plots(page: &mut Document, curves: &Curves, key: &str) {
    let caption = "How often each part of the space came. A uniform sampler keeps every point in the band 19 times in 20.";
    page.figure(format!("{key}-frequencies"), caption, frequency_plot(&[("", curves)]).half_width().svg());
    let groups = curves.shares.len() as f64;
    let line = (0..)
        .map(|group| f64::from(group) / groups)
        .zip([0.0].iter().chain(&curves.ecdf_difference).copied());
    let plot = Plot::new(Axis::linear("rank, as a share of the space"), Axis::linear("ECDF less uniform"));
    let plot =
        plot.band("95% band", -curves.ecdf_band, curves.ecdf_band).level("uniform", 0.0).line("", line);
    page.figure(
        format!("{key}-ecdf"),
        "The running excess of draws over their share, which Kolmogorov–Smirnov tests.",
        plot.half_width().svg(),
    );
}

fn drawings(page: &mut Document, space: &SpaceReport, key: &str) {
    let graphs: Vec<(&Finding, &Vec<Edge>)> = space
        .findings
        .iter()
        .filter(|finding| finding.subject.starts_with("graph"))
        .filter_map(|finding| Some((finding, finding.edges.as_ref()?)))
        .collect();
    let [over, under] = graphs[..] else { return };
    for (name, (finding, edges), (_, other)) in [("over", over, under), ("under", under, over)] {
        let (observed, expected) = (share(finding.observed, 3), share(finding.expected, 3));
        let chance = if finding.log10_p < -2.0 { "" } else { ", which is within chance" };
        let caption = format!(
            "The most {name}-sampled: {}, at {observed} against {expected}{chance}. Orange edges are not in the other.",
            finding.subject
        );
        if let Some(svg) = Drawing::new(space.kind, edges).against(other).svg() {
            page.figure(format!("{key}-{name}-sampled"), caption, svg);
        }
    }
}
