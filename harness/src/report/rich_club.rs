//! The view of a rich-club curve.

use super::null_result_row::{FIGURES, figures};
use super::{Axis, Document, Plot, Table};
use crate::null::NullResult;
use crate::number_format::significant;

const MAX_ROWS: usize = 20;

pub(super) fn describe(page: &mut Document, curve: &[NullResult], suffix: &str, mut remarks: Vec<String>) {
    let (figure, meaning) = match &curve[0].statistic[..] {
        "weighted-rich-club" => (
            "weighted coefficient",
            "the weight among the nodes of degree above k, over that of as many of the heaviest edges",
        ),
        _ => ("density", "the density among the nodes of degree above k"),
    };
    let points: Vec<_> = curve.iter().filter_map(|point| Some((point.at?, point.band?, point))).collect();
    let mut table = Table::new(["k"].into_iter().chain(FIGURES).chain(["ratio"])).leading(&["Z", "p"]);
    let ratio =
        |point: &NullResult| point.observed.filter(|_| point.mean > 0.0).map(|value| value / point.mean);
    let every = points.len().div_ceil(MAX_ROWS).max(1);
    for &(k, _, point) in points.iter().step_by(every) {
        let ratio = ratio(point).map(|ratio| significant(ratio, 3)).unwrap_or_default();
        table.row([k.to_string()].into_iter().chain(figures(point)).chain([ratio]));
    }
    remarks.push(format!("A row gives {meaning}; ratio is observed over mean."));
    if every > 1 {
        remarks.push(format!(
            "One in {every} of the {} values of k is shown; JSON and CSV have all.",
            points.len()
        ));
    }
    page.table(table).list(remarks);

    let plot = |label: &str, unit: fn(&NullResult) -> f64| {
        let points =
            || points.iter().map(|&(k, band, point)| (k, band, point, unit(point))).filter(|p| p.3 > 0.0);
        let observed: Vec<_> =
            points().filter_map(|(k, _, point, unit)| Some((k, point.observed? / unit))).collect();
        let plot = Plot::new(Axis::linear("degree k").whole(), Axis::linear(label))
            .ribbon(
                "middle 95% of draws",
                points().map(|(k, [low, high], _, unit)| (k, low / unit, high / unit)),
            )
            .line("mean", points().map(|(k, _, point, unit)| (k, point.mean / unit)));
        if observed.is_empty() { plot } else { plot.line("observed", observed) }.svg()
    };
    let caption =
        "The rich-club curve. The band holds for each k on its own, so a long curve may leave it by chance.";
    page.figure(format!("rich-club{suffix}"), caption, plot(&format!("{figure} above degree k"), |_| 1.0));
    let caption = "The same over its null mean: above 1, the hubs are more closely joined than the null model explains.";
    page.figure(
        format!("rich-club-ratio{suffix}"),
        caption,
        plot(&format!("{figure} over null mean"), |point| point.mean),
    );
}
