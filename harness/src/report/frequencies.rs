//! Figures of how often each graph came.

use super::number::share;
use super::{Axis, Document, Drawing, Plot};
use crate::audit::Curves;
use crate::{Edge, Finding, SpaceReport};

/// The paper's uniformity figure, for one sampler or several.
pub(super) fn frequency_plot(series: &[(&str, &Curves)]) -> Plot {
    let single = series.iter().all(|(_, curves)| curves.single_graphs);
    let (low, high) = series
        .iter()
        .fold((1f64, 0f64), |(low, high), (_, curves)| (low.min(curves.band[0]), high.max(curves.band[1])));
    let even = 1.0 / series.first().map_or(1, |(_, curves)| curves.shares.len()) as f64;
    let slices = series.iter().any(|(_, curves)| curves.slices);
    let groups = if slices { "equal slices of the law, likeliest graphs first" } else { "bin of ranks" };
    let x = Axis::linear(if single { "graph, by rank" } else { groups }).including(-0.5).whole();
    let plot = Plot::new(x, Axis::linear("frequency").including(0.0))
        .band("95% band", low, high)
        .level(if slices { "due" } else { "uniform" }, even);
    series.iter().fold(plot, |plot, (name, curves)| {
        plot.points(name, (0..).map(f64::from).zip(curves.shares.iter().copied()))
    })
}

pub(super) fn plots(page: &mut Document, curves: &Curves, key: &str) {
    let [sort, due, whole] =
        if curves.slices { ["correct", "due", "law"] } else { ["uniform", "uniform", "space"] };
    let caption = format!(
        "How often each part of the space came. A {sort} sampler keeps every point in the band 19 times in 20."
    );
    page.figure(format!("{key}-frequencies"), caption, frequency_plot(&[("", curves)]).half_width().svg());
    let groups = curves.shares.len() as f64;
    let line = (0..)
        .map(|group| f64::from(group) / groups)
        .zip([0.0].iter().chain(&curves.ecdf_difference).copied());
    let plot = Plot::new(
        Axis::linear(format!("rank, as a share of the {whole}")),
        Axis::linear(format!("ECDF less {due}")),
    );
    let plot = plot.band("95% band", -curves.ecdf_band, curves.ecdf_band).level(due, 0.0).line("", line);
    page.figure(
        format!("{key}-ecdf"),
        "The running excess of draws over their share, which Kolmogorov–Smirnov tests.",
        plot.half_width().svg(),
    );
}

pub(super) fn drawings(page: &mut Document, space: &SpaceReport, key: &str) {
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
