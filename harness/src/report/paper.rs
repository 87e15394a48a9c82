//! The view of the paper's experiments.

use super::{Document, Table, Tone, View, compare};
use crate::number_format::{grouped, unrounded, with_error};
use crate::paper::{PaperReport, TableRow};

/// Means agree if they differ by at most this many combined standard errors.
const AGREEMENT: f64 = 3.0;

impl View for PaperReport {
    fn document(&self) -> Document {
        let mut page = Document::new(format!(
            "Milo, Kashtan, Itzkovitz, Newman and Alon (2003), run again (seed {})",
            self.seed
        ));
        let apart: Vec<f64> = self.table.iter().filter_map(|row| row.discrepancy).collect();
        let agreeing = apart.iter().filter(|apart| apart.abs() <= AGREEMENT).count();
        let (tone, label) =
            if agreeing == apart.len() { (Tone::Good, "agrees") } else { (Tone::Bad, "differs") };
        let means = format!("{agreeing} of the {} comparable means of the paper's Table 1", apart.len());
        page.outcome(tone, label, format!("{means} are met within {AGREEMENT} standard errors"));
        page.heading("Uniformity on the hub toy");
        page.text("The paper finds switching and go with the winners uniform, and that matching draws type (a), the one graph with no edge between the two hubs, too seldom.");
        compare::summary(&mut page, &self.uniformity, false);
        page.heading(format!("Mixing on {}", self.mixing.space));
        page.text("In the paper the feed-forward loops (a→b→c with a→c, coded 030T) of the real network fall from 40 to their null mean by about one swap per edge.");
        if let Some(loops) = self.mixing.statistics.first() {
            let settled =
                loops.settled_at.map_or("do not settle".into(), |at| format!("settle from Q = {at}"));
            let other = if self.mixing.start_is_observed {
                ""
            } else {
                " This start is not the real network, so the curve is not the paper's; --ecoli FILE gives that."
            };
            page.text(format!("Here they start at {} and {settled}.{other}", loops.start));
            page.figure("mixing", self.mixing.caption(loops), self.mixing.plot(loops).svg());
        }
        self.mixing.conclusion(&mut page);
        page.heading("Table 1: feed-forward loops");
        let mut table = Table::new([
            "network",
            "sampler",
            "observed",
            "mean",
            "paper's mean",
            "s.d.",
            "paper's s.d.",
            "Z",
            "paper's Z",
            "apart",
        ])
        .leading(&["sampler", "Z"]);
        for row in &self.table {
            let pairs =
                (0..3).flat_map(|i| [row.ours[i], row.published[i]]).map(|it| with_error(it.value, it.error));
            let apart = row.discrepancy.map_or("-".into(), |apart| format!("{:.1}", apart.abs()));
            table.row(names(row).chain([row.observed.to_string()]).chain(pairs).chain([apart]));
        }
        page.table(table).text(format!(
            "Each row is {} draws. Standard errors are in brackets, in the last digit; \"apart\" is the difference of the means in combined standard errors.",
            grouped(self.table.first().map_or(0, |row| row.samples))
        ));
        let mut caveats: Vec<String> = self
            .table
            .iter()
            .filter_map(|row| Some(format!("{} is not reproduced: {}", row.network, row.differs.as_ref()?)))
            .collect();
        caveats.dedup();
        page.list(caveats);
        page
    }

    fn rows(&self) -> Table {
        let estimates = ["", "published_"].into_iter().flat_map(|whose| {
            ["mean", "mean_se", "sd", "sd_se", "z", "z_se"].map(|name| format!("{whose}{name}"))
        });
        let header = ["network", "sampler", "observed", "effective_samples", "discrepancy"].map(String::from);
        let mut table = Table::new(header.into_iter().chain(estimates));
        for row in &self.table {
            let figures = [Some(row.observed), Some(row.effective_samples), row.discrepancy].map(unrounded);
            let estimates = row.ours.iter().chain(&row.published).flat_map(|it| [it.value, it.error]);
            table.row(names(row).chain(figures).chain(estimates.map(unrounded)));
        }
        table
    }
}

/// The cells with which a row of either table begins.
fn names(row: &TableRow) -> impl Iterator<Item = String> {
    [row.network.clone(), row.sampler.clone()].into_iter()
}
