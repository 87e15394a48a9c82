//! The view of an audit: a pass is a few lines, and a failure is the whole diagnosis.

use super::diagnosis::{advice, details, evidence, outcome};
use super::document::Fold;
use super::labels::{label, tone};
use super::node_names::shortened;
use super::overview::overview;
use super::{Document, Table, Terminal, View, picture};
use crate::number_format::{Joined, counted, grouped, significant, unrounded};
use crate::{AuditReport, Method, Scope, SpaceReport, Verdict};

/// The lines of a terminal, less those that a test runner prints round a panic.
const SCREEN: usize = 21;
/// With fewer draws than this a space shows only gross faults, so the summary states its power apart.
const FEW_DRAWS: u64 = 32;

impl View for AuditReport {
    fn document(&self) -> Document {
        let mut page = self.opening(false);
        let lead = self.lead();
        let reproduce = |page: &mut Document| _ = page.text("To reproduce:").verbatim(&self.reproduce);
        if let [only] = &self.spaces[..] {
            picture(&mut page, only, "1");
            evidence(&mut page, only);
            page.folded("Method and tests", |page| details(page, only, "1"));
        } else {
            if let Some(lead) = lead {
                picture(&mut page, lead, "0");
            }
            overview(&mut page, "space", self.spaces.iter().map(|space| (label(space), space)), true);
            page.list(self.remarks());
            page.detail(|page| _ = page.heading("Each space"));
            for (number, space) in
                (1..).zip(&self.spaces).filter(|(_, space)| space.verdict != Verdict::Skipped)
            {
                let is_lead = lead.is_some_and(|lead| std::ptr::eq(lead, space));
                section(&mut page, label(space), space, number, is_lead);
            }
        }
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

/// One result behind a lid. That of the `lead` is open, since the top of the page has shown its picture.
pub(super) fn section(page: &mut Document, title: String, space: &SpaceReport, number: usize, is_lead: bool) {
    let badge = Some((tone(space.verdict), space.verdict.to_string()));
    page.fold(Fold { title, anchor: Some(format!("s{number}")), badge, is_open: is_lead }, |page| {
        let key = number.to_string();
        if !is_lead {
            outcome(page, space);
            page.facts(space.cause.and(Some(advice(space))).unwrap_or_default());
        } else if space.message.lines().count() > 7 {
            page.detail(|page| _ = page.quote(&space.message));
        }
        if space.verdict.is_failure() && !is_lead {
            picture(page, space, &key);
        }
        evidence(page, space);
        page.folded("Method and tests", |page| details(page, space, &key));
    });
}

impl AuditReport {
    /// The verdict, its cause and the way to repeat it, in one screen.
    pub fn brief(&self) -> String {
        let render = |spare: usize| {
            let mut page = self.opening(true);
            let others = self.spaces.iter().filter(|space| space.verdict.is_failure());
            let others = others.filter(|&space| self.lead().is_some_and(|lead| !std::ptr::eq(lead, space)));
            let others: Vec<String> = others.map(label).collect();
            if !others.is_empty() && spare > 0 {
                page.text(format!("It also fails on {}", shortened(&others.join("; "), 60 * spare)));
            }
            let whole = if self.reproduce.starts_with("fairdraw.") { "audit" } else { "run" };
            page.text(format!(
                "To reproduce (`{whole}` in place of `assert_uniform` gives the whole report):"
            ))
            .verbatim(&self.reproduce);
            Terminal::default().render(&page)
        };
        let fitting = [2, 1].into_iter().map(render).find(|text| text.lines().count() <= SCREEN);
        fitting.unwrap_or_else(|| render(0).replace("\n\n", "\n"))
    }

    /// The space that shows the verdict best.
    fn lead(&self) -> Option<&SpaceReport> {
        let is_tiny = |space: &SpaceReport| space.graphs.as_deref().is_some_and(|graphs| graphs.len() < 2);
        let least_p = |space: &SpaceReport| space.tests.iter().map(|test| test.log10_p).fold(0.0, f64::min);
        let is_shown = |space: &&SpaceReport| {
            space.verdict.is_failure() || space.verdict == self.verdict && self.verdict != Verdict::Pass
        };
        self.spaces.iter().filter(is_shown).min_by_key(|space| match self.cause {
            Some(_) => (space.cause != self.cause, space.large || is_tiny(space), least_p(space) as i64),
            None => (space.verdict != self.verdict, space.large, least_p(space) as i64),
        })
    }

    /// The verdict, the likely causes, and what to do.
    fn opening(&self, is_brief: bool) -> Document {
        let families = self.families.iter().joined("/");
        let of = if families.is_empty() { families } else { format!(" of {families}") };
        let battery = self.battery.map_or(String::new(), |battery| format!("{battery} battery{of}, "));
        let on = if let [only] = &self.spaces[..] { format!(" on {}", label(only)) } else { String::new() };
        let mut page = Document::new(format!(
            "Audit of {}{on} ({battery}seed {}, alpha {})",
            self.sampler, self.seed, self.alpha
        ));
        if let [only] = &self.spaces[..]
            && only.verdict != Verdict::Skipped
        {
            let (first, rest) = only.message.split_once('\n').unwrap_or((&only.message, ""));
            let cut = is_brief
                .then(|| SpaceReport { message: format!("{first}\n{}", last_lines(rest)), ..only.clone() });
            outcome(&mut page, cut.as_ref().unwrap_or(only));
            page.facts(advice(only));
            return page;
        }
        let Some(lead) = self.lead() else {
            page.verdict(self.verdict, self.summary()).facts(self.untested_count());
            return page;
        };
        let (first, rest) = lead.message.split_once('\n').unwrap_or((&lead.message, ""));
        let text = format!("{}. On {}, {}", self.summary(), label(lead), lead.names().within(first));
        page.verdict(self.verdict, text).quote(&last_lines(rest));
        match &self.supported_kinds {
            Some(kinds) => {
                let names: Vec<String> = kinds.iter().map(ToString::to_string).collect();
                let paths = kinds.iter().map(|kind| format!("fairdraw::Kind::{kind:?}")).joined(", ");
                let cause = format!(
                    "The sampler seems to support only {} graphs: it passes those, and cannot draw the others at all.",
                    names.join(" and ")
                );
                let fix = format!(
                    "If that is meant, say so: with --kind {}, kinds={names:?} in Python, or the line below in Rust. \
                     A program can answer {{\"unsupported\":\"why\"}}. If not, the fault above is real.",
                    names[0]
                );
                page.facts([("Likely cause", cause), ("Fix", fix)]);
                page.verbatim(format!("fairdraw::Audit::new().kinds(&[{paths}]).assert_uniform(sampler);"));
            }
            None => {
                let mut others: Vec<&SpaceReport> =
                    self.spaces.iter().filter(|it| it.cause.is_some() && it.cause != lead.cause).collect();
                others.sort_by_key(|space| space.cause);
                others.dedup_by_key(|space| space.cause);
                let also = others.into_iter().filter_map(|space| {
                    let cause = space.cause?;
                    Some((
                        "Also",
                        format!("{} ({cause}), on {}. {}.", cause.mistake(), label(space), cause.fix()),
                    ))
                });
                page.facts(advice(lead).into_iter().chain(also));
            }
        }
        page
    }

    /// What went untested and why, if anything did. A gate that passes shows this.
    pub fn untested(&self) -> Option<String> {
        let lines = self.remarks().iter().map(|remark| format!("\n  - {remark}")).joined("");
        (!lines.is_empty()).then(|| format!("`{}` was not tested on everything:{lines}", self.sampler))
    }

    fn untested_count(&self) -> Option<(&'static str, String)> {
        let is_supported =
            |kind| self.spaces.iter().any(|space| space.kind == kind && space.verdict == Verdict::Pass);
        let large = || self.spaces.iter().filter(|space| space.large && is_supported(space.kind));
        let whole = large().filter(|space| space.verdict == Verdict::Skipped).count() as u64;
        let part = self.spaces.iter().filter(|space| !space.omitted.is_empty()).count() as u64;
        let whole = (whole > 0).then(|| counted(whole, "large space"));
        let part = (part > 0).then(|| format!("{} in part", counted(part, "space")));
        let what = whole.into_iter().chain(part).joined(", and ");
        let text = format!("{what}, so a fault could hide there. The reasons follow the table.");
        (!what.is_empty()).then_some(("Not tested", text))
    }

    /// Why spaces were skipped, could not be judged or were judged only in part, each reason once.
    fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<(String, Vec<&SpaceReport>)> = Vec::new();
        for space in
            self.spaces.iter().filter(|&space| self.lead().is_none_or(|lead| !std::ptr::eq(lead, space)))
        {
            let is_unjudged = space.tests.is_empty() || space.verdict == Verdict::Skipped;
            let unjudged = is_unjudged
                .then(|| format!("{}: {}", space.verdict, space.message.lines().next().unwrap_or_default()));
            for remark in
                unjudged.into_iter().chain(space.omitted.iter().map(|what| format!("not tested: {what}")))
            {
                match remarks.iter_mut().find(|(other, _)| *other == remark) {
                    Some((_, spaces)) => spaces.push(space),
                    None => remarks.push((remark, vec![space])),
                }
            }
        }
        let line = |(remark, spaces): (String, Vec<&SpaceReport>)| match spaces.len() {
            ..=2 => format!("{}: {remark}", spaces.into_iter().map(label).joined("; ")),
            many => {
                let fewest = spaces.iter().map(|space| space.nodes as u64).min().unwrap_or(0);
                format!("{many} spaces, from {} on: {remark}", counted(fewest, "node"))
            }
        };
        remarks.into_iter().map(line).collect()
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
                let degrees = self
                    .largest_degree_tested
                    .map(|most| format!(", and degrees up to {}", grouped(most.into())));
                let largest = largest + &degrees.unwrap_or_default();
                let passed = || self.spaces.iter().filter(|space| space.verdict == Verdict::Pass);
                let is_small = |space: &&SpaceReport| space.method == Some(Method::Listed) && !space.large;
                let all_by_graph =
                    passed().filter(is_small).all(|space| space.detectable_in == Some(Scope::Graphs));
                let listed = passed().filter(|space| is_small(space) && all_by_graph);
                let bias = listed
                    .filter_map(|space| space.detectable_bias)
                    .reduce(f64::max)
                    .map(|bias| format!("a bias of {} on any small space", significant(bias, 2)));
                let worst = |few_draws: bool| {
                    let spaces = passed().filter(|space| (space.samples < FEW_DRAWS) == few_draws);
                    spaces
                        .filter_map(|space| space.detectable_shift)
                        .reduce(f64::max)
                        .map(|it| significant(it, 2))
                };
                let (usual, with_few) = (worst(false), worst(true));
                let aside = usual
                    .as_ref()
                    .and(with_few.as_ref())
                    .map(|shift| format!(" ({shift} on those with under {FEW_DRAWS} draws)"));
                let shift = usual.or(with_few).map(|shift| {
                    format!(
                        "a shift of {shift} standard deviations in a statistic on a larger one{}",
                        aside.unwrap_or_default()
                    )
                });
                let found = bias.into_iter().chain(shift).joined(", or ");
                let power =
                    (!found.is_empty()).then(|| format!(". In 9 runs of 10 it would have caught {found}"));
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

/// The end of what a sampler wrote, which has the error if anything does.
fn last_lines(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(|line| shortened(line, 150)).collect();
    lines[lines.len().saturating_sub(6)..].join("\n")
}

/// One CSV row for each test of each result.
pub(super) fn test_rows<'a>(results: impl Iterator<Item = (&'a str, &'a SpaceReport)>) -> Table {
    let mut table = Table::new(
        "sampler,space,verdict,samples,effective_samples,total_variation,noise_floor,detectable_bias,test,statistic,log10_p,failed,detectable_in,detectable_shift,cause".split(','),
    );
    for (sampler, space) in results {
        let head =
            [sampler.into(), space.space.clone(), space.verdict.to_string(), space.samples.to_string()];
        let sizes =
            [Some(space.effective_samples), space.total_variation, space.noise_floor, space.detectable_bias];
        let scope = space.detectable_in.map(|scope| match scope {
            Scope::Graphs => "graphs",
            Scope::RankBins => "rank_bins",
            Scope::Statistics => "statistics",
        });
        let cause = space.cause.map(|cause| cause.to_string());
        let tail =
            [scope.unwrap_or_default().into(), unrounded(space.detectable_shift), cause.unwrap_or_default()];
        let tests = space.tests.iter().map(|test| {
            [test.name.clone(), unrounded(test.statistic), unrounded(test.log10_p), test.failed.to_string()]
        });
        for test in tests.chain(space.tests.is_empty().then(Default::default)) {
            table.row([head.clone(), sizes.map(unrounded), test].into_iter().flatten().chain(tail.clone()));
        }
    }
    table
}
