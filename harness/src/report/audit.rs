//! The view of an audit: a pass is a few lines, and a failure is the whole diagnosis.

use super::diagnosis::section;
use super::number::{from_log10, grouped, significant, unrounded};
use super::{Document, Report, Table, Tone};
use crate::{AuditReport, SpaceReport, Verdict};

/// The terminal explains this many failures in full, and gives a line to each of the others.
const EXPLAINED: usize = 3;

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
