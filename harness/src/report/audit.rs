//! The view of an audit: a pass is a few lines, and a failure is the whole diagnosis.

use super::diagnosis::{cause, details, headline, outcome};
use super::number::{counted, from_log10, grouped, significant, unrounded};
use super::{Document, Report, Table, Tone};
use crate::{AuditReport, Method, Scope, SpaceReport, Verdict};

/// The terminal explains this many failures in full, and gives a line to each of the others.
const EXPLAINED: usize = 3;

impl Report for AuditReport {
    const NAME: &'static str = "audit";

    fn document(&self) -> Document {
        let families: Vec<String> = self.families.iter().map(ToString::to_string).collect();
        let of = if families.is_empty() { String::new() } else { format!(" of {}", families.join("/")) };
        let battery = self.battery.map_or(String::new(), |battery| format!("{battery} battery{of}, "));
        let mut page = Document::new(format!(
            "Audit of {} ({battery}seed {}, alpha {})",
            self.sampler, self.seed, self.alpha
        ));
        if self.spaces.len() > 1 || self.spaces.iter().all(|space| space.verdict == Verdict::Skipped) {
            page.outcome(tone(self.verdict), self.verdict.to_string(), self.summary());
            self.advice(&mut page);
        } else {
            self.spaces.iter().for_each(|space| headline(&mut page, space));
        }
        overview(&mut page, "space", self.spaces.iter().map(|space| (label(space), space)));
        let mut to_explain: Vec<&SpaceReport> =
            self.spaces.iter().filter(|space| space.verdict.is_failure()).collect();
        to_explain.sort_by_key(|space| (space.cause != self.cause, space.verdict != self.verdict));
        to_explain.truncate(EXPLAINED);
        let is_explained = |space: &SpaceReport| {
            self.spaces.len() == 1 || to_explain.iter().any(|&other| std::ptr::eq(other, space))
        };
        let mut remarks: Vec<(String, Vec<String>)> = Vec::new();
        // After a failure, the spaces that a run did not reach are of no interest.
        let is_noted =
            |space: &&SpaceReport| self.looks.is_none() || !self.verdict.is_failure() || space.samples > 0;
        for space in self
            .spaces
            .iter()
            .filter(is_noted)
            .filter(|space| space.verdict != Verdict::Pass && !is_explained(space))
        {
            let remark = format!("{}: {}", space.verdict, space.message.lines().next().unwrap_or_default());
            match remarks.iter_mut().find(|(other, _)| *other == remark) {
                Some((_, spaces)) => spaces.push(label(space)),
                None => remarks.push((remark, vec![label(space)])),
            }
        }
        page.list(remarks.into_iter().map(|(remark, spaces)| format!("{}: {remark}", spaces.join("; "))));
        for (index, space) in
            self.spaces.iter().enumerate().filter(|(_, space)| space.verdict != Verdict::Skipped)
        {
            let add = |page: &mut Document| {
                if self.spaces.len() > 1 {
                    page.heading(label(space));
                    outcome(page, space);
                }
                details(page, space, &(index + 1).to_string());
            };
            if is_explained(space) { add(&mut page) } else { _ = page.detail(add) }
        }
        let reproduce = |page: &mut Document| _ = page.text("To reproduce:").verbatim(&self.reproduce);
        if self.verdict == Verdict::Pass && self.looks.is_none() {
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
    /// The likely causes, and what went untested.
    fn advice(&self, page: &mut Document) {
        let mut explained: Vec<&SpaceReport> =
            self.spaces.iter().filter(|space| space.cause.is_some()).collect();
        let is_vague = |space: &SpaceReport| space.graphs.as_deref().is_some_and(|graphs| graphs.len() < 2);
        explained.sort_by_key(|space| (space.cause != self.cause, space.cause, is_vague(space)));
        explained.dedup_by_key(|space| space.cause);
        explained.into_iter().for_each(|space| cause(page, space, &format!("on {}, ", label(space))));
        if let Some(kinds) = &self.supported_kinds {
            let names: Vec<String> = kinds.iter().map(ToString::to_string).collect();
            let paths: Vec<String> = kinds.iter().map(|kind| format!("fairdraw::Kind::{kind:?}")).collect();
            page.text(format!(
                "The sampler seems to support only {} graphs: it passes those, and gives no valid graphs of the other kinds. \
                 If that is meant, say so. A program can answer {{\"unsupported\":\"...\"}}, the command takes --kind {}, and in Rust:",
                names.join(" and "),
                names[0]
            ));
            page.verbatim(format!(
                "fairdraw::Audit::new().kinds(&[{}]).assert_uniform(sampler);",
                paths.join(", ")
            ));
        }
        let is_supported =
            |kind| self.spaces.iter().any(|space| space.kind == kind && space.verdict == Verdict::Pass);
        let untested = self.spaces.iter().filter(|space| space.large && space.verdict == Verdict::Skipped);
        let untested = untested.filter(|space| is_supported(space.kind)).count();
        if untested > 0 && !self.verdict.is_failure() {
            let spaces = counted(untested as u64, "large space");
            page.text(format!("Not tested: {spaces}, so a fault that needs size could hide there. The reasons follow the table."));
        }
    }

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
                let largest = self.largest_tested.map_or(String::new(), |size| {
                    format!(
                        ", the largest with {} and {}",
                        counted(size.nodes as u64, "node"),
                        counted(size.edges as u64, "edge")
                    )
                });
                let passed = || self.spaces.iter().filter(|space| space.verdict == Verdict::Pass);
                let is_small = |space: &&SpaceReport| space.method == Some(Method::Listed) && !space.large;
                let all_by_graph =
                    passed().filter(is_small).all(|space| space.detectable_in == Some(Scope::Graphs));
                let listed = passed().filter(|space| is_small(space) && all_by_graph);
                let bias = listed
                    .filter_map(|space| space.detectable_bias)
                    .reduce(f64::max)
                    .map(|bias| format!("a total variation of {} on any small space", significant(bias, 2)));
                let shift =
                    passed().filter_map(|space| space.detectable_shift).reduce(f64::max).map(|shift| {
                        format!(
                            "a shift of {} standard deviations in a statistic followed on a larger one",
                            significant(shift, 2)
                        )
                    });
                let found: Vec<String> = bias.into_iter().chain(shift).collect();
                let power = (!found.is_empty())
                    .then(|| format!(". In 9 runs of 10 it would have caught {}", found.join(", or ")));
                format!("no fault on {}{largest}{}", counted(run as u64, "space"), power.unwrap_or_default())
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
    let options =
        space.space.find('+').and_then(|at| space.space[at..].split('=').next()).unwrap_or_default();
    let name = match space.space.char_indices().nth(44) {
        _ if space.large && space.family.fixes_degrees() => format!(
            "{}{}, {} nodes, {} edges",
            space.kind,
            options,
            grouped(space.nodes as u64),
            grouped(space.edges as u64)
        ),
        Some((end, _)) if crate::space::is_spec(&space.space) => {
            format!(
                "{}...{}",
                &space.space[..end],
                if space.space[..end].contains(options) { "" } else { options }
            )
        }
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
    let (mut has_distance, mut has_shift, mut law) = (false, false, "uniform");
    for (name, space) in results {
        // Only a listed space has a total variation over graphs.
        let is_listed = space.method == Some(Method::Listed);
        let figure = |value: Option<f64>| {
            value.filter(|_| is_listed).map_or(String::new(), |value| significant(value, 2))
        };
        let samples = if space.verdict == Verdict::Skipped { String::new() } else { grouped(space.samples) };
        let mut sizes = [space.total_variation, space.noise_floor, space.detectable_bias].map(figure);
        if space.detectable_in == Some(Scope::RankBins) && !sizes[2].is_empty() {
            sizes[2] += " in bins";
        }
        law = if space.non_uniform { "the target law" } else { law };
        has_distance |= !sizes[0].is_empty();
        if let Some(shift) = space.detectable_shift {
            (sizes[2], has_shift) = (format!("{} s.d.", significant(shift, 2)), true);
        }
        table.row(
            [name, space.graphs.as_deref().map_or(String::new(), size), samples, space.verdict.to_string()]
                .into_iter()
                .chain(sizes),
        );
    }
    page.table(table);
    let distance = &*format!(
        "Distance is the total variation from {law}: the share of the draws that fell on the wrong graphs. \
        Noise is what a perfect sampler would show, and a bias of the detectable size is caught in 9 runs of 10."
    );
    let shift = "On a space too large to list, detectable is a shift in the mean of a statistic, in standard deviations (s.d.): \
        the error that could hide in a z-score.";
    let notes: Vec<&str> =
        has_distance.then_some(distance).into_iter().chain(has_shift.then_some(shift)).collect();
    if !notes.is_empty() {
        page.text(notes.join(" "));
    }
}

/// One CSV row for each test of each result.
pub(super) fn test_rows<'a>(results: impl Iterator<Item = (&'a str, &'a SpaceReport)>) -> Table {
    let mut table = Table::new(
        "sampler,space,verdict,samples,effective_samples,total_variation,noise_floor,detectable_bias,test,statistic,log10_p,failed,detectable_in,detectable_shift,cause".split(','),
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
        let scope = space.detectable_in.map(|scope| match scope {
            Scope::Graphs => "graphs",
            Scope::RankBins => "rank_bins",
            Scope::Statistics => "statistics",
        });
        let cause = space.cause.map(|cause| cause.to_string());
        let tail =
            [scope.unwrap_or_default().into(), unrounded(space.detectable_shift), cause.unwrap_or_default()];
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
                    &tail,
                ]
                .concat(),
            );
        }
        if space.tests.is_empty() {
            table.row([&head[..], &[const { String::new() }; 4], &tail].concat());
        }
    }
    table
}
