//! The view of a search for the smallest failing space.

#[cfg(feature = "html")]
use super::Drawing;
use super::diagnosis::{advice, details, evidence};
use super::{Document, Table, View, picture};
use crate::Verdict;
use crate::number_format::{Joined, counted, significant, unrounded};
use crate::shrink::ShrinkReport;

impl View for ShrinkReport {
    fn document(&self) -> Document {
        let mut page = Document::new(format!(
            "Smallest failing space for {} (seed {}, alpha {})",
            self.sampler, self.seed, self.alpha
        ));
        let mut searched = format!("{} passed", counted(self.passed, "space"));
        searched.extend(
            (self.skipped > 0).then(|| format!(", {} were declined or refused as too small", self.skipped)),
        );
        searched
            .extend((self.inconclusive > 0).then(|| format!(", {} could not be judged", self.inconclusive)));
        let bias =
            self.detectable_bias.filter(|&bias| bias > 0.0 && bias < 1.0).map(|bias| significant(bias, 2));
        searched.extend(bias.map(|bias| {
            format!(
                "; in any that passed, a total variation of {bias} would have been caught in 9 runs of 10"
            )
        }));
        let Some((audit, space)) =
            self.confirmation.as_ref().and_then(|audit| Some((audit, audit.spaces.first()?)))
        else {
            let next = if self.verdict == Verdict::Pass {
                "--max-nodes searches further"
            } else {
                "try more --samples, or another --kind"
            };
            page.verdict(
                self.verdict,
                format!("no space fails, up to {} nodes: {searched}; {next}", self.nodes),
            );
            return page;
        };
        let (first, rest) = space.message.split_once('\n').unwrap_or((&space.message, ""));
        let text = format!("the smallest space that fails is {}: {first}", space.space);
        page.verdict(self.verdict, text).quote(rest);
        page.facts(space.cause.map(|_| advice(space)).unwrap_or_default());
        picture(&mut page, space, "audit");
        page.text(format!("The failure was confirmed on a fresh seed. Before it, {searched}."));
        if let Some(start) = &self.start {
            let arrow = if space.kind == crate::Kind::Undirected { "--" } else { "->" };
            let rows = start
                .chunk_by(|a, b| a.0 == b.0)
                .map(|row| format!("{} {arrow} {}", row[0].0, row.iter().map(|edge| edge.1).joined(", ")));
            page.text("Its start graph:").verbatim(rows.joined("\n"));
            #[cfg(feature = "html")]
            if let Some(svg) = Drawing::new(space.kind, start).svg() {
                page.figure("start", "The start graph.", svg);
            }
        }
        evidence(&mut page, space);
        page.folded("Method and tests", |page| details(page, space, "audit"));
        page.text("To reproduce:").verbatim(&audit.reproduce);
        page
    }

    fn rows(&self) -> Table {
        let mut table = Table::new([
            "sampler",
            "verdict",
            "space",
            "passed",
            "skipped",
            "inconclusive",
            "detectable_bias",
        ]);
        let head = [self.sampler.clone(), self.verdict.to_string(), self.space.clone().unwrap_or_default()];
        let counts = [self.passed, self.skipped, self.inconclusive].map(|count| count.to_string());
        table.row([&head[..], &counts, &[unrounded(self.detectable_bias)]].concat());
        table
    }
}
