//! The view of a null test: a section for each statistic.

use super::motif_drawing::{gallery, icon, profile};
use super::null_result_row::{FIGURES, figures};
use super::table::Trim;
use super::{Axis, Document, Plot, Table, Tone, View, rich_club};
use crate::network_statistics::named_motif::shapes;
use crate::null::{NullReport, NullResult};
use crate::number_format::{Joined, counted, grouped, significant, statistic, unrounded};

/// The most distributions that are drawn for one statistic.
const MAX_HISTOGRAMS: usize = 13;
/// A value stands out if its adjusted p is below this.
const LEVEL: f64 = 0.05;

impl View for NullReport {
    fn document(&self) -> Document {
        let is_motif = |result| ["triads", "four-node", "c-score"].contains(&self.statistic_of(result));
        let title = if self.results.iter().all(is_motif) { "Motifs" } else { "Null test" };
        let mut page = Document::new(format!("{title} of {} (seed {})", self.space, self.seed));
        self.conclusion(&mut page);
        if let Some(warning) = self.memory.and(self.warnings.first()) {
            page.outcome(Tone::Bad, "not mixed", format!("{warning}."));
        }
        let (samples, worth) = (grouped(self.samples), grouped(self.effective_samples.round() as u64));
        let weighted = if worth == samples { String::new() } else { format!(", worth {worth} plain ones") };
        let (by, choice) = match &self.choice {
            Some(choice) => (String::new(), format!(" {choice}.")),
            None => (format!(" by {}", self.sampler), String::new()),
        };
        let model =
            self.law.as_ref().map_or_else(|| format!("{},", self.null_model()), |law| format!("{law}."));
        page.text(format!("Null model: {model} {samples} draws{by}{weighted}.{choice} Standard errors are in brackets, in the last digit."));
        let sections: Vec<_> = self.results.chunk_by(|a, b| a.statistic == b.statistic).collect();
        // What holds for several sections comes before them, and otherwise after the table.
        if sections.len() > 1 {
            page.list(self.remarks());
        }
        for (number, &results) in sections.iter().enumerate() {
            let name = self.statistic_of(&results[0]);
            if sections.len() > 1 {
                page.heading(if name.is_empty() { "your statistic" } else { name });
            }
            let suffix = if number == 0 { String::new() } else { format!("-{}", number + 1) };
            let general = if sections.len() > 1 { Vec::new() } else { self.remarks() };
            if results[0].at.is_some() {
                rich_club::describe(&mut page, results, &suffix, general);
            } else {
                self.describe(&mut page, results, &suffix, general);
            }
        }
        page
    }

    fn rows(&self) -> Table {
        let header = "motif,observed,mean,mean_se,sd,sd_se,z,z_se,p_above,p_below,p,p_se,p_adjusted,profile,\
                      band_low,band_high,statistic";
        let mut table = Table::new(header.split(','));
        for m in &self.results {
            let moments = [m.mean, m.mean_se, m.sd, m.sd_se].map(Some);
            let scores = [m.z, m.z_se, m.p_above, m.p_below, m.p, m.p_se, m.p_adjusted, m.profile];
            let band = [0, 1].map(|end| m.band.map(|band| band[end]));
            let values = [&[m.observed][..], &moments, &scores, &band].concat().into_iter().map(unrounded);
            table.row([m.name.clone()].into_iter().chain(values).chain([self.statistic_of(m).into()]));
        }
        table
    }
}

impl NullReport {
    fn null_model(&self) -> String {
        self.family.info().null_model.replace("KIND", &self.kind.to_string())
    }

    fn keeps_just_degrees(&self) -> bool {
        self.family.fixes_degrees() && self.law.is_none()
    }

    fn given(&self) -> &'static str {
        if self.family.fixes_degrees() { "degrees were" } else { "a model was" }
    }

    /// What stands out: the values whose p, allowing for their number, is below the usual level.
    fn conclusion(&self, page: &mut Document) {
        if self.results.iter().all(|result| result.observed.is_none()) {
            page.outcome(
                Tone::Unsure,
                "null model only",
                format!(
                    "only {} given, so there is no network to compare with the random graphs",
                    self.given()
                ),
            );
            return;
        }
        if !self.results.iter().any(NullResult::varies) {
            let text = "every random graph has just the values of the network, so nothing could stand out";
            page.outcome(Tone::Unsure, "no test", text);
            return;
        }
        let p = |result: &NullResult| result.p_adjusted.or(result.p).unwrap_or(1.0);
        let size = |result: &NullResult| result.z.map_or(0.0, f64::abs);
        let mut clear: Vec<&NullResult> = self.results.iter().filter(|result| p(result) < LEVEL).collect();
        clear.sort_by(|a, b| size(b).total_cmp(&size(a)));
        // A motif in excess takes its nodes from simpler ones, and so explains their lack.
        clear.sort_by_key(|result| result.profile.is_some_and(|profile| profile < 0.0));
        let Some(first) = clear.first() else {
            let is_blind = (self.samples as f64) < 2.0 / LEVEL;
            let blind = is_blind.then(|| {
                format!("no p can be below {LEVEL} in fewer than {} draws (--samples)", 2.0 / LEVEL)
            });
            match blind.or_else(|| self.too_few_draws(&self.results)) {
                Some(reason) => page.outcome(Tone::Unsure, "too few draws", reason),
                None => page.outcome(
                    Tone::Notable,
                    "nothing stands out",
                    format!(
                        "what was measured is usual for {}: allowing for their number, no p is below {LEVEL}",
                        if self.keeps_just_degrees() { "these degrees" } else { "this null model" }
                    ),
                ),
            };
            return;
        };
        let is_motif = ["triads", "four-node"].contains(&self.statistic_of(first));
        let shape = if is_motif { format!(" ({})", first.description) } else { String::new() };
        let way = if first.observed > Some(first.mean) { "higher" } else { "lower" };
        let z = first.z.map_or(String::new(), |z| format!("Z = {}, ", significant(z, 3)));
        let adjusted = if first.p_adjusted.is_some() { "adjusted " } else { "" };
        let others = match clear.len() - 1 {
            0 => String::new(),
            more => format!(
                " {} of the other values stand{} out too.",
                grouped(more as u64),
                if more == 1 { "s" } else { "" }
            ),
        };
        let [observed, mean] = [statistic(first.observed.unwrap_or_default()), significant(first.mean, 3)];
        let model = if self.keeps_just_degrees() { "degrees explain" } else { "null model explains" };
        let text = format!(
            "{}{shape} is {way} than the {model}: {observed} against {mean} in the random graphs ({z}{adjusted}p = {}).{others}",
            first.name,
            significant(p(first), 2)
        );
        page.outcome(Tone::Notable, "stands out", text);
    }

    /// Reports of release 0.1.0 do not name it.
    fn statistic_of<'a>(&self, result: &'a NullResult) -> &'a str {
        match &result.statistic[..] {
            "" if result.description.is_empty() => "",
            "" if self.kind == crate::Kind::Bipartite => "c-score",
            "" => "triads",
            name => name,
        }
    }

    fn describe(&self, page: &mut Document, all: &[NullResult], suffix: &str, mut remarks: Vec<String>) {
        let name = self.statistic_of(&all[0]);
        let is_motif = ["triads", "four-node"].contains(&name);
        let occurs = |result: &&NullResult| result.varies() || result.mean != 0.0;
        let shown: Vec<_> = all.iter().filter(|r| !is_motif || occurs(r)).collect();
        let mut drawn = if is_motif { shapes(self.kind) } else { Vec::new() };
        drawn.retain(|shape| shown.iter().any(|result| result.name == shape.name));
        let heads = if is_motif { ["motif", "shape"] } else { ["statistic", "meaning"] };
        let mut table = Table::new(heads.into_iter().chain(FIGURES).chain(["profile"])).leading(&["Z", "p"]);
        for &result in &shown {
            let profile = result
                .profile
                .map(|value| format!("{value:.2}").replace("-0.00", "0.00"))
                .unwrap_or_default();
            let words = [result.name.clone(), result.description.clone()];
            let icon =
                drawn.iter().find(|shape| shape.name == result.name).map(|shape| icon(self.kind, shape));
            table.trimmed_row(
                words.into_iter().chain(figures(result)).chain([profile]),
                Trim { icon, ..Trim::default() },
            );
        }
        if shown.len() < all.len() {
            let absent = all.len() - shown.len();
            remarks.push(format!(
                "Left out: {}, found in none of the graphs. JSON and CSV list them.",
                counted(absent as u64, "motif")
            ));
        }
        remarks.extend(self.too_few_draws(all));
        remarks.extend(without_z(&shown));
        page.table(table).list(remarks);
        if is_motif && !shown.is_empty() {
            let caption = "The motifs, with the letters of their nodes. Each is induced: its nodes have no other edge among them.";
            page.folded("The motifs, drawn larger", |page| {
                _ = page.figure(format!("shapes{suffix}"), caption, gallery(self.kind, &drawn))
            });
        }
        let bars: Vec<_> = shown.iter().filter_map(|r| Some((&r.name[..], r.profile?))).collect();
        if !bars.is_empty() {
            let caption = "The significance profile: each Z, scaled so that their squares add up to 1. That lets networks of different sizes be compared.";
            page.figure(format!("null-profile{suffix}"), caption, profile(&bars));
        }
        match shown.len() {
            ..=2 => histograms(page, &shown, suffix),
            _ => {
                _ = page.folded("The distribution of each in the null model", |page| {
                    histograms(page, &shown, suffix)
                })
            }
        }
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<_> = self
            .warnings
            .iter()
            .skip(usize::from(self.memory.is_some()))
            .map(|warning| format!("Warning: {warning}."))
            .collect();
        if self.results.iter().all(|motif| motif.observed.is_none()) {
            remarks.push(format!(
                "Only {} given, so nothing is observed and there is no Z; give a network for those.",
                self.given()
            ));
        } else {
            remarks.push(
                "Z is how many standard deviations (s.d.) the observed value lies above the mean of the random graphs. \
                 p high and p low are the shares of graphs with at least, and at most, the observed value, so the \
                 number of draws sets how small they can be. p is two-sided."
                    .into(),
            );
        }
        if self.results.iter().any(|result| result.p_adjusted.is_some()) {
            remarks.push("adjusted is p allowing for the other values that were tested with it.".into());
        }
        remarks.extend(self.conventions.iter().map(|convention| format!("{convention}.")));
        remarks
    }

    /// Says so if one of `results` lies beyond every draw and does not stand out, though with more draws it might.
    fn too_few_draws(&self, results: &[NullResult]) -> Option<String> {
        let tested = self.results.iter().filter(|result| result.varies()).count();
        // A value beyond this many draws stands out even by Bonferroni's bound.
        let enough = (2.0 * tested as f64 / LEVEL).round() as u64;
        let is_beyond = |result: &&NullResult| match (result.observed, &result.histogram[..]) {
            (Some(observed), bars @ [first, ..]) => {
                observed < first[0] || bars.iter().all(|bar| observed >= bar[1])
            }
            _ => false,
        };
        let size = |result: &NullResult| result.z.map_or(f64::INFINITY, f64::abs);
        let undecided = results.iter().filter(|result| result.p_adjusted >= Some(LEVEL)).filter(is_beyond);
        let furthest = undecided.max_by(|a, b| size(a).total_cmp(&size(b)))?;
        let z = furthest.z.map_or(String::new(), |z| format!(", at Z = {}", significant(z, 3)));
        (self.samples < enough && tested > 1).then(|| {
            format!(
                "{} lies beyond every draw{z}. Among {tested} values that vary, that can be chance; {} draws (--samples) would settle it.",
                furthest.name,
                grouped(enough)
            )
        })
    }
}

fn without_z(results: &[&NullResult]) -> impl Iterator<Item = String> {
    let names = |differs: bool| {
        let fixed = results.iter().filter(|r| r.sd == 0.0 && r.observed.is_some() && r.varies() == differs);
        Some(fixed.map(|result| &result.name[..]).joined(", ")).filter(|names| !names.is_empty())
    };
    let same = names(false)
        .map(|names| format!("No Z for {names}: every draw has the network's own count, so the s.d. is 0."));
    let other = names(true).map(|names| {
        format!("No Z for {names}: the s.d. is 0, yet no draw has the network's count; go by p.")
    });
    same.into_iter().chain(other)
}

fn histograms(page: &mut Document, results: &[&NullResult], suffix: &str) {
    let mut varying: Vec<_> = results.iter().enumerate().filter(|(_, result)| result.sd > 0.0).collect();
    if varying.len() > MAX_HISTOGRAMS {
        let size = |result: &NullResult| result.z.map_or(result.mean, f64::abs);
        varying.sort_by(|a, b| size(b.1).total_cmp(&size(a.1)));
        varying.truncate(MAX_HISTOGRAMS);
        page.detail(|page| {
            _ = page.text(format!("The distributions of the {MAX_HISTOGRAMS} that stand out most:"))
        });
    }
    for (index, result) in varying {
        let label = [&result.name[..], &result.description].join(if result.description.is_empty() {
            ""
        } else {
            ": "
        });
        let plot = Plot::new(Axis::linear(label), Axis::linear("share of draws"))
            .bars("null", result.histogram.iter().map(|&[from, to, share]| (from, to, share)));
        // A network far from the null would squeeze the histogram into a line.
        let (plot, caption) = match result.observed {
            Some(observed) if result.z.is_some_and(|z| z.abs() < 30.0) => {
                (plot.marker("observed", observed), format!("Observed: {}.", statistic(observed)))
            }
            Some(observed) => (plot, format!("Observed: {}, far outside this range.", statistic(observed))),
            None => (plot, String::new()),
        };
        let caption = format!("The null distribution of {}. {caption}", result.name);
        page.figure(figure_name(index, result) + suffix, caption, plot.svg());
    }
}

/// It becomes part of a file name, so it may not be a user's text.
fn figure_name(index: usize, result: &NullResult) -> String {
    let plain = result.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    if plain && !result.description.is_empty() {
        format!("null-{}", result.name)
    } else {
        format!("null-value{index}")
    }
}
