//! The view of a comparison.

use super::audit::{overview, test_rows, tone};
use super::diagnosis::{cause, section};
use super::frequencies::frequency_plot;
use super::number::{from_log10, grouped, seconds, significant};
use super::{Axis, Document, Plot, Report, Table};
use crate::{Basis, ComparisonReport, Ranking};

impl Report for ComparisonReport {
    const NAME: &'static str = "compare";

    fn document(&self) -> Document {
        let mut page = Document::new(format!(
            "Samplers compared on {} (seed {}, alpha {})",
            self.space, self.seed, self.alpha
        ));
        summary(&mut page, self);
        if let Some(ranking) = &self.ranking {
            rank(&mut page, ranking);
        }
        page.detail(|page| {
            for (number, sampler) in (1..).zip(&self.samplers) {
                section(page.heading(&sampler.name), &sampler.audit, &format!("{number}"));
            }
        });
        page
    }

    fn rows(&self) -> Table {
        test_rows(self.samplers.iter().map(|sampler| (sampler.name.as_str(), &sampler.audit)))
    }
}

/// The verdicts, the paper's Gaussian checks and its uniformity figure.
pub(super) fn summary(page: &mut Document, report: &ComparisonReport) {
    overview(page, "sampler", report.samplers.iter().map(|sampler| (sampler.name.clone(), &sampler.audit)));
    let mut gaussian =
        Table::new(["Gaussian checks of the frequencies", "Kolmogorov-Smirnov p", "Lilliefors p"]);
    for sampler in &report.samplers {
        let audit = &sampler.audit;
        page.outcome(
            tone(audit.verdict),
            audit.verdict.to_string(),
            format!("{}: {}", sampler.name, audit.message),
        );
        cause(page, audit, "");
        let checks: Vec<String> =
            audit.tests.iter().filter(|test| !test.decides).map(|test| from_log10(test.log10_p)).collect();
        if !checks.is_empty() {
            gaussian.row([sampler.name.clone()].into_iter().chain(checks));
        }
    }
    let curves: Vec<_> = report
        .samplers
        .iter()
        .filter_map(|sampler| Some((sampler.name.as_str(), sampler.audit.curves.as_ref()?)))
        .collect();
    if !curves.is_empty() {
        let sort = if curves.iter().any(|(_, curves)| curves.slices) { "correct" } else { "uniform" };
        let caption = format!(
            "How often each sampler drew each part of the space. A {sort} sampler keeps all its points in the band 19 times in 20."
        );
        page.figure("uniformity", caption, frequency_plot(&curves).svg());
    }
    page.table(gaussian);
}

fn rank(page: &mut Document, ranking: &Ranking) {
    page.heading(format!("Time for one independent sample within a total variation of {}", ranking.epsilon));
    let mut table = Table::new(["sampler", "time", "steps", "effective share", "bias", "basis"]);
    let mut plot = Plot::new(Axis::log("seconds for one sample"), Axis::log("bias (total variation)"))
        .level("allowed", ranking.epsilon);
    for sampler in &ranking.samplers {
        let never = if sampler.basis == Basis::Unknown { "unknown" } else { "never" };
        let is_bound = sampler.basis == Basis::Measured && sampler.note.starts_with("no bias found");
        table.row([
            sampler.name.clone(),
            sampler.seconds.map_or(never.into(), seconds),
            sampler.steps.map_or(String::new(), grouped),
            significant(sampler.efficiency, 2),
            sampler.bias.map_or(String::new(), |bias| {
                format!("{}{}", if is_bound { "< " } else { "" }, significant(bias, 3))
            }),
            format!("{}: {}", format!("{:?}", sampler.basis).to_lowercase(), sampler.note),
        ]);
        if !sampler.curve.is_empty() {
            plot = plot.line(&sampler.name, sampler.curve.iter().map(|&[time, bias]| (time, bias)));
        }
    }
    page.table(table);
    let unresolved = ranking
        .samplers
        .iter()
        .filter(|s| s.basis == Basis::Measured && s.seconds.is_some() && s.bias > Some(ranking.epsilon));
    page.list(unresolved.map(|sampler| {
        format!("{} is not shown to be within {}: that takes more samples", sampler.name, ranking.epsilon)
    }));
    let caption = "Bias against time, on one thread. Where no bias was found, the point is the least that would have been; a bias of 0 lies on the lower axis.";
    page.figure("bias-against-time", caption, plot.svg());
}
