//! Figures of how often each graph came.

use super::{Axis, Document, Plot};
use crate::audit::Curves;

/// The paper's uniformity figure, for one sampler or several.
pub(super) fn frequency_plot(series: &[(&str, &Curves)]) -> Plot {
    let single = series.iter().all(|(_, curves)| curves.single_graphs);
    let (low, high) = series
        .iter()
        .fold((1f64, 0f64), |(low, high), (_, curves)| (low.min(curves.band[0]), high.max(curves.band[1])));
    let even = 1.0 / series.first().map_or(1, |(_, curves)| curves.shares.len()) as f64;
    let slices = series.iter().any(|(_, curves)| curves.slices);
    let groups = if slices {
        "equal slices of the law, likeliest graphs first"
    } else {
        "bin of graphs, in listed order"
    };
    let x = Axis::linear(if single { "graph, in listed order" } else { groups }).including(-0.5).whole();
    let plot = Plot::new(x, Axis::linear("share of the draws").including(0.0))
        .band("95% band", low, high)
        .level(if slices { "correct" } else { "uniform" }, even);
    series.iter().fold(plot, |plot, (name, curves)| {
        plot.points(name, (0..).map(f64::from).zip(curves.shares.iter().copied()))
    })
}

pub(super) fn frequencies(page: &mut Document, curves: &Curves, name: String) {
    let part = if curves.single_graphs { "graph" } else { "part of the space" };
    let caption = format!(
        "How often each {part} was drawn. With a correct sampler, all points lie in the band in 19 runs of 20."
    );
    page.figure(name, caption, frequency_plot(&[("", curves)]).svg());
}

pub(super) fn ecdf(page: &mut Document, curves: &Curves, name: String) {
    let groups = curves.shares.len() as f64;
    let line = (0..)
        .map(|group| f64::from(group) / groups)
        .zip([0.0].iter().chain(&curves.ecdf_difference).copied());
    let plot = Plot::new(
        Axis::linear("share of the graphs, in listed order"),
        Axis::linear("excess share of draws"),
    );
    let plot =
        plot.band("95% band", -curves.ecdf_band, curves.ecdf_band).level("correct", 0.0).line("", line);
    let caption = "The draws that fell on the first graphs of the list, less the share that those should have. \
        The Kolmogorov–Smirnov test looks at the furthest point from 0.";
    page.figure(name, caption, plot.svg());
}
