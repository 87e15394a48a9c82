//! The view of a comparison.

use super::audit::{section, test_rows};
use super::diagnosis::advice;
use super::overview::overview;
use super::picture;
#[cfg(feature = "html")]
use super::{Axis, Plot, frequencies::frequency_plot};
use super::{Document, Table, View};
use crate::number_format::{counted, from_log10, grouped, seconds, significant};
use crate::{Basis, ComparisonReport, Ranking, Verdict};

impl View for ComparisonReport {
    fn document(&self) -> Document {
        let mut page = Document::new(format!(
            "Samplers compared on {} (seed {}, alpha {})",
            self.space, self.seed, self.alpha
        ));
        let verdict = Verdict::overall(self.samplers.iter().map(|sampler| sampler.audit.verdict));
        let star =
            self.samplers.iter().find(|sampler| sampler.audit.verdict == verdict && verdict != Verdict::Pass);
        match star {
            Some(star) => {
                let alike = self
                    .samplers
                    .iter()
                    .filter(|sampler| sampler.audit.verdict.is_failure() == verdict.is_failure());
                let count = alike.filter(|sampler| sampler.audit.verdict != Verdict::Pass).count();
                let what = if verdict.is_failure() { "failed" } else { "could not be judged" };
                let message =
                    star.audit.names().within(star.audit.message.lines().next().unwrap_or_default());
                let text = format!(
                    "{count} of {} {what}. With {}, {message}",
                    counted(self.samplers.len() as u64, "sampler"),
                    star.name
                );
                page.verdict(verdict, text).facts(advice(&star.audit));
                picture(&mut page, &star.audit, "0");
            }
            None if verdict == Verdict::Pass => _ = page.verdict(verdict, "no sampler showed a fault"),
            None => _ = page.verdict(verdict, "every sampler declined the space"),
        }
        summary(&mut page, self, true);
        if let Some(ranking) = &self.ranking {
            rank(&mut page, ranking);
        }
        page.detail(|page| {
            page.heading("Each sampler");
            for (number, sampler) in (1..).zip(&self.samplers) {
                section(page, sampler.name.clone(), &sampler.audit, number, false);
            }
        });
        page
    }

    fn rows(&self) -> Table {
        test_rows(self.samplers.iter().map(|sampler| (sampler.name.as_str(), &sampler.audit)))
    }
}

/// The verdicts, the paper's Gaussian checks and its uniformity figure.
pub(super) fn summary(page: &mut Document, report: &ComparisonReport, is_linked: bool) {
    let audits = || report.samplers.iter().map(|sampler| (sampler.name.as_str(), &sampler.audit));
    #[cfg(feature = "html")]
    uniformity(page, report);
    overview(page, "sampler", audits().map(|(name, audit)| (name.to_string(), audit)), is_linked);
    let unjudged = audits().filter(|(_, audit)| audit.tests.is_empty());
    page.list(
        unjudged.map(|(name, audit)| format!("{name}: {}", audit.message.lines().next().unwrap_or_default())),
    );
    let mut gaussian = Table::new(["sampler", "Kolmogorov-Smirnov p", "Lilliefors p"]);
    for (name, audit) in audits() {
        let checks: Vec<String> =
            audit.tests.iter().filter(|test| !test.decides).map(|test| from_log10(test.log10_p)).collect();
        if !checks.is_empty() {
            gaussian.row([name.to_string()].into_iter().chain(checks));
        }
    }
    if !gaussian.rows.is_empty() {
        page.text("Milo et al. (2003) asked whether the frequencies of the graphs look Gaussian. Those two checks are no part of the verdict:");
        page.table(gaussian);
    }
}

fn rank(page: &mut Document, ranking: &Ranking) {
    page.heading(format!("Time for one independent sample within a total variation of {}", ranking.epsilon));
    let mut table =
        Table::new(["sampler", "time", "steps", "effective share", "bias", "basis"]).leading(&["time"]);
    for sampler in &ranking.samplers {
        let never = if sampler.basis == Basis::Unknown { "unknown" } else { "never" };
        let is_bound = super::older_reports::has_upper_bound(sampler);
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
    }
    page.table(table);
    let unresolved = ranking
        .samplers
        .iter()
        .filter(|s| s.basis == Basis::Measured && s.seconds.is_some() && s.bias > Some(ranking.epsilon));
    page.list(unresolved.map(|sampler| {
        format!("{} is not shown to be within {}: that takes more samples", sampler.name, ranking.epsilon)
    }));
    #[cfg(feature = "html")]
    bias_against_time(page, ranking);
}

#[cfg(feature = "html")]
fn uniformity(page: &mut Document, report: &ComparisonReport) {
    let audits = || report.samplers.iter().map(|sampler| (sampler.name.as_str(), &sampler.audit));
    let curves: Vec<_> = audits().filter_map(|(name, audit)| Some((name, audit.curves.as_ref()?))).collect();
    if !curves.is_empty() {
        let caption = "How often each sampler drew each part of the space. With a correct sampler, all its points lie in the band in 19 runs of 20.";
        page.figure("uniformity", caption, frequency_plot(&curves).svg());
    }
}

#[cfg(feature = "html")]
fn bias_against_time(page: &mut Document, ranking: &Ranking) {
    let mut plot = Plot::new(Axis::log("seconds for one sample"), Axis::log("bias (total variation)"))
        .level("allowed", ranking.epsilon);
    for sampler in &ranking.samplers {
        if !sampler.curve.is_empty() {
            plot = plot.line(&sampler.name, sampler.curve.iter().map(|&[time, bias]| (time, bias)));
        }
    }
    let caption = "Bias against time, on one thread. Where no bias was found, the point shows the smallest bias that the run would have caught. A bias of 0 lies on the lower axis.";
    page.figure("bias-against-time", caption, plot.svg());
}
