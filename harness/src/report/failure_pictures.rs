//! The one picture that shows a failure: what came, beside what should have.

use maud::{Markup, html};

use super::frequencies::{ecdf, frequencies};
use super::graph_drawing::tenth;
use super::node_names::shortened;
use super::older_reports::is_class;
use super::overview::{excess, failed_probes, main_finding};
use super::plot::image;
use super::{Axis, Document, Drawing, Plot};
use crate::number_format::{Joined, counted, share, significant, statistic};
use crate::{Finding, Probe, SpaceReport, Verdict};

const WIDTH: f64 = 480.0;
const INSET: (f64, f64) = (200.0, 108.0);
const DRAWN: &str = "#d55e00";
const DUE: &str = "#5b6675";
const MOST_ROWS: usize = 4;

/// Adds the picture of the test that failed, if that has one.
pub(super) fn picture(page: &mut Document, space: &SpaceReport, key: &str) {
    let name = format!("{key}-finding");
    let failed = |test: &str| space.tests.iter().any(|result| result.failed && result.name == test);
    let probes = failed_probes(space);
    if space.verdict == Verdict::Dependent {
        if space.correlations.len() > 2 {
            let plot = Plot::new(Axis::linear("draws apart").whole(), Axis::linear("correlation"));
            let plot = plot.line("the draws", space.correlations.iter().map(|&[lag, level]| (lag, level)));
            let caption = "How alike two draws are, by how far apart they came. Independent draws lie on the dashed line.";
            page.figure(name, caption, plot.level("independent", 0.0).svg());
        }
    } else if !probes.is_empty() {
        let caption = "Each statistic in the draws (orange), beside copies of them that were shuffled further (grey). \
            If the draws were right, the two would agree.";
        page.figure(name, caption, shifts(space, &probes[..probes.len().min(MOST_ROWS - 1)]));
    } else if let Some(main) = main_finding(space) {
        // Classes stand alone, and so do the two graphs furthest out. An edge is shown with whatever else is clear.
        let sort = |finding: &Finding| (finding.edges.is_some(), is_class(finding));
        let is_shown = |finding: &&Finding| match main.edges {
            Some(_) => sort(finding) == sort(main),
            None => finding.log10_p < -2.0 && !sort(finding).1,
        };
        let mut shown: Vec<&Finding> = space.findings.iter().filter(is_shown).collect();
        shown.sort_by_key(|finding| finding.subject != main.subject);
        shown.truncate(MOST_ROWS);
        let types = if sort(main).1 {
            " A type is all the graphs of one shape, however their nodes are numbered."
        } else {
            ""
        };
        let caption = format!(
            "The share of the draws (orange, with its 95% interval) beside the right share (grey).{types}"
        );
        page.figure(name, caption, shares(space, &shown));
    } else if let Some(svg) =
        space.example.as_ref().and_then(|edges| Drawing::new(space.kind, edges).named(space.names()).svg())
    {
        let what = if space.verdict == Verdict::Invalid {
            "The sample that is outside the space."
        } else {
            "A graph that never came."
        };
        page.figure(name, what, svg);
    } else if let Some(curves) = space.curves.as_ref().filter(|_| space.verdict != Verdict::Inconclusive) {
        if failed("kolmogorov_smirnov") && !failed("chi_square") {
            ecdf(page, curves, name)
        } else {
            frequencies(page, curves, name)
        }
    }
}

/// A bar from `left`, with its figure before it.
fn bar(left: f64, y: f64, part: f64, colour: &str, label: &str) -> Markup {
    html! {
        text x=(left) y=(y - 10.0) { (label) }
        path d={ "M" (left) " " (y) "h" (tenth(part * (WIDTH - 8.0 - left)).max(1.0)) } stroke=(colour) stroke-width="11" {}
    }
}

/// One row for each class, graph, edge or threshold.
fn shares(space: &SpaceReport, findings: &[&Finding]) -> String {
    let drawing = |finding: &Finding| {
        Drawing::new(space.kind, finding.edges.as_ref()?)
            .with_values(finding.values.as_ref())
            .named(space.names())
            .inset(INSET)
    };
    let drawings: Vec<Option<Markup>> = findings.iter().map(|finding| drawing(finding)).collect();
    let is_drawn = drawings.iter().any(Option::is_some);
    let (left, top, height) =
        if is_drawn { (INSET.0 + 12.0, 66.0, INSET.1 + 32.0) } else { (4.0, 50.0, 98.0) };
    let row = |finding: &Finding| {
        let most = finding.interval[1].max(finding.expected);
        let x = |value: f64| tenth(left + value / most * (WIDTH - 8.0 - left));
        let verdict = if finding.log10_p < -2.0 { excess(finding) } else { "within chance".into() };
        let subject = space.names().within(&finding.subject);
        let graphs = finding
            .graphs
            .filter(|_| is_class(finding))
            .map(|graphs| format!(" ({})", counted(graphs, "graph")));
        html! {
            text x="4" y="17" font-weight="bold" { (shortened(&subject, 38)) ": " (verdict) }
            (bar(left, top, finding.observed / most, DRAWN, &format!("drawn {}", share(finding.observed, 3))))
            path d={ "M" (x(finding.interval[0])) " " (top - 5.0) "v10m0-5H" (x(finding.interval[1])) "m0-5v10" } fill="none" stroke="#000000" {}
            (bar(left, top + 34.0, finding.expected / most, DUE, &format!("should be {}{}", share(finding.expected, 3), graphs.unwrap_or_default())))
        }
    };
    let rows = findings
        .iter()
        .zip(drawings)
        .map(|(finding, drawing)| html! { @if let Some(drawing) = drawing { g transform="translate(0 24)" { (drawing) } } (row(finding)) });
    stacked("shares of the draws beside the right shares", height, rows.collect())
}

/// One row for each statistic: two bell curves, or two bars if its spread is not known.
fn shifts(space: &SpaceReport, probes: &[&Probe]) -> String {
    let row = |probe: &&Probe| {
        let [drawn, due] = probe
            .mean
            .map(|mean| if mean.abs() < 1e4 { significant(mean, 4) } else { statistic(mean.round()) });
        let (drawn, due) = (format!("drawn {drawn}"), format!("shuffled further {due}"));
        let by =
            probe.shift.map_or(String::new(), |shift| format!(" by {} s.d.", significant(shift.abs(), 2)));
        let most = probe.mean[0].abs().max(probe.mean[1].abs());
        html! {
            text x="4" y="18" font-weight="bold" {
                (shortened(&space.names().within(&probe.name), 34)) ": too " (if probe.z > 0.0 { "high" } else { "low" }) (by)
            }
            @if let Some(shift) = probe.shift {
                @let x = |value: f64| tenth(WIDTH / 2.0 + (value - shift / 2.0) / (shift.abs() + 7.0) * (WIDTH - 16.0));
                @for (centre, colour, label) in [(0.0, DUE, &due), (shift, DRAWN, &drawn)] {
                    @let point = |step: i32| format!("{} {}", x(centre + f64::from(step) / 5.0), tenth(82.0 - 52.0 * (-f64::from(step * step) / 50.0).exp()));
                    polygon points=((-17..=17).map(point).joined(" ")) fill=(colour) fill-opacity="0.25" stroke=(colour) {}
                    path d={ "M" (x(centre)) " 30V88" } stroke=(colour) {}
                    @let is_left = (centre == 0.0) == (shift > 0.0);
                    @let (at, anchor) = if is_left { (4.0, "start") } else { (WIDTH - 4.0, "end") };
                    text x=(at) y="101" font-size="12" fill=(colour) text-anchor=(anchor) { (label) }
                }
            } @else {
                (bar(4.0, 52.0, probe.mean[0].abs() / most, DRAWN, &drawn))
                (bar(4.0, 84.0, probe.mean[1].abs() / most, DUE, &due))
            }
        }
    };
    stacked("statistics of the draws beside what they should be", 112.0, probes.iter().map(row).collect())
}

fn stacked(title: &str, height: f64, rows: Vec<Markup>) -> String {
    let content = html! {
        @for (number, row) in (0..).zip(&rows) {
            g transform={ "translate(0 " (f64::from(number) * height) ")" } {
                @if number > 0 { path d={ "M0 -3H" (WIDTH) } stroke="#e9ecf0" {} }
                (row)
            }
            "\n"
        }
    };
    image(WIDTH, height * rows.len() as f64, title, content)
}
