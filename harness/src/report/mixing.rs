//! The view of a mixing measurement.

use super::node_names::described;
use super::{Axis, Document, Plot, Table, Tone, View};
use crate::mixing::{Decay, MixingReport, MixingStatus};
use crate::number_format::{grouped, statistic, unrounded, with_error};

impl View for MixingReport {
    fn document(&self) -> Document {
        let mut page =
            Document::new(format!("Mixing of {} on {} (seed {})", self.sampler, self.space, self.seed));
        self.conclusion(&mut page);
        let longest = self.swaps_per_edge.last().copied().unwrap_or(0.0);
        let mut table = Table::new([
            "statistic".into(),
            "start".into(),
            format!("at Q = {longest}"),
            "reference".into(),
            "settled from Q".to_string(),
        ]);
        for decay in &self.statistics {
            let last = decay.means.last().map_or(String::new(), |&[mean, error]| with_error(mean, error));
            let settled = decay
                .settled_at
                .filter(|_| self.status != MixingStatus::Stuck)
                .map_or("-".into(), |at| at.to_string());
            table.row([
                described(&decay.name),
                statistic(decay.start),
                last,
                with_error(decay.level[0], decay.level[1]),
                settled,
            ]);
        }
        let figure = |page: &mut Document, decay: &Decay| {
            page.figure(decay.name.replace(' ', "-"), self.caption(decay), self.plot(decay).svg());
        };
        let (main, others) = self.statistics.split_at(self.statistics.len().min(1));
        let (others, overlap) = others.split_at(others.len().saturating_sub(1));
        main.iter().chain(overlap).for_each(|decay| figure(&mut page, decay));
        page.table(table.leading(&["settled from Q"]));
        page.text("Q is the length of the chain, in attempted swaps for each edge. Edge overlap is the share of the start's \
            edges that a graph still has. Brackets give the standard error in the last digit.");
        page.folded("Plots of the other statistics", |page| {
            others.iter().for_each(|decay| figure(page, decay))
        });
        page
    }

    fn rows(&self) -> Table {
        let mut table =
            Table::new(["statistic", "swaps_per_edge", "mean", "mean_se", "reference", "reference_se"]);
        for decay in &self.statistics {
            for (&length, &[mean, error]) in
                [0.0].iter().chain(&self.swaps_per_edge).zip([[decay.start, 0.0]].iter().chain(&decay.means))
            {
                let figures = [length, mean, error, decay.level[0], decay.level[1]].map(unrounded);
                table.row([decay.name.clone()].into_iter().chain(figures));
            }
        }
        table
    }
}

impl MixingReport {
    pub(super) fn conclusion(&self, page: &mut Document) {
        match (self.status, self.settled_at.zip(self.recommended_swaps_per_edge)) {
            (MixingStatus::Stuck, _) => page.outcome(
                Tone::Bad,
                "stuck",
                "the chain cannot move: every run ended at the start graph. Either the space has one graph (`count` tells), or these moves reach no other (try `winners`).",
            ),
            (_, Some((settled, advised))) => page.outcome(
                Tone::Good,
                "settled",
                format!(
                    "use --swaps-per-edge {advised} or more. Every statistic is at its reference level from Q = {settled} swaps per edge, \
                     and the advice also leaves time for the slowest edges. This is evidence, not proof: something that was not followed may settle later."
                ),
            ),
            _ => page.outcome(Tone::Bad, "not settled", "a statistic or an edge has not settled by the longest run; raise --max-swaps-per-edge, or try another --sampler."),
        };
        if let Some(exact) = self.exact_swaps_per_edge {
            page.text(format!(
                "Exactly, the worst start needs {exact:.1} swaps per edge to come within 0.01 of uniform."
            ));
        }
        let mut slow = Table::new(["slowest edges", "share of all graphs", "swaps per edge that it needs"]);
        for edge in &self.slow_edges {
            let [from, to] =
                edge.names.clone().unwrap_or([edge.edge.0, edge.edge.1].map(|node| node.to_string()));
            let share = edge.share.map_or("not yet seen".into(), |share| format!("{share:.2}"));
            slow.row([
                format!("from {from} to {to}"),
                share,
                edge.swaps_per_edge.map_or("never moved".into(), |need| need.to_string()),
            ]);
        }
        page.table(slow);
        let start = if self.start_is_observed { "the network" } else { "a graph built from the degrees" };
        let reference = match &self.reference {
            Some(reference) => format!(
                "The reference level comes from {1} draws of `{0}`, worth {2} plain ones.",
                reference.name,
                grouped(reference.samples),
                grouped(reference.effective_samples.round() as u64)
            ),
            None => "No independent sampler is practical here, so the longest runs are the reference: that shows a plateau, not that it is the right one.".into(),
        };
        page.text(format!("Each length is {} fresh runs from {start}. {reference}", self.runs));
    }

    pub(super) fn plot(&self, decay: &Decay) -> Plot {
        let [level, error] = decay.level;
        let points = self
            .swaps_per_edge
            .iter()
            .zip(&decay.means)
            .map(|(&length, &[mean, error])| (length, mean, 3.0 * error));
        let plot = Plot::new(Axis::log("swaps per edge"), Axis::linear(&decay.name).including(decay.start));
        let reference = self.reference.as_ref().map_or("longest runs", |reference| &reference.name);
        plot.band("", level - 3.0 * error, level + 3.0 * error)
            .level(reference, level)
            .error_bars(&self.sampler, points)
    }

    pub(super) fn caption(&self, decay: &Decay) -> String {
        format!(
            "The mean of {}, which starts at {}. Bars and band are ±3 standard errors.",
            described(&decay.name),
            statistic(decay.start)
        )
    }
}
