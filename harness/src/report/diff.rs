//! The view of a comparison of two generators, or of one with its symmetry.

use super::labels::tone;
use super::{Document, Table, View};
use crate::number_format::{counted, from_log10, grouped, significant, statistic, unrounded};
use crate::{DiffReport, Difference, Verdict};

const CAUGHT: &str = "would have been caught in 9 runs of 10";
/// The terminal shows so many differences.
const BRIEF: usize = 5;

/// Two numbers with as many decimals: for three digits of the larger, and for one at least of the gap between them.
fn both(values: [f64; 2]) -> [String; 2] {
    let (larger, gap) = (values[0].abs().max(values[1].abs()), (values[0] - values[1]).abs());
    let decimals =
        (2.0 - larger.log10().floor()).max(if gap > 0.0 { -(gap / 2.0).log10().floor() } else { 0.0 });
    values.map(|value| match decimals {
        _ if value == 0.0 || values.iter().all(|value| value.fract() == 0.0) => statistic(value),
        ..=9.0 if larger < 1e9 => format!("{value:.*}", decimals as usize),
        _ => significant(value, 6),
    })
}

impl DiffReport {
    /// What the two sides are called: alone, and after a value.
    fn sides(&self) -> [[&'static str; 2]; 2] {
        match self.symmetry {
            Some(_) => [["as drawn", "renumbered"], ["as drawn", "after renumbering"]],
            None => [["A", "B"], ["in A", "in B"]],
        }
    }

    fn sentence(&self, difference: &Difference) -> String {
        let (Difference { name, topic, .. }, [first, second]) = (difference, self.sides()[1]);
        let compared = |values: [f64; 2]| {
            let [a, b] = both(values);
            format!("{a} {first} and {b} {second}")
        };
        let told = match (difference.above, difference.shift) {
            (Some([threshold, a, b]), _) => {
                format!(
                    "the chance that {name} is above {} is {}",
                    significant(threshold, 4),
                    compared([a, b])
                )
            }
            _ if difference.in_spread => {
                format!("{name} has a standard deviation of {}", compared(difference.sd))
            }
            (_, Some(shift)) => {
                format!("{name} is {} ({} s.d.)", compared(difference.mean), significant(shift.abs(), 2))
            }
            (_, None) => format!("{name} is always {}", compared(difference.mean)),
        };
        match difference.is_learnt {
            true => format!("a score learnt from {topic} tells the two apart; most of all, {told}"),
            false => told,
        }
    }

    /// The verdict in one sentence: the plainest difference, or what would have been caught.
    pub fn message(&self) -> String {
        let draws = counted(self.samples, "draw") + if self.symmetry.is_some() { "" } else { " of each" };
        let message = match (self.differences.first(), self.verdict, self.detectable_shift) {
            (Some(difference), ..) => self.sentence(difference),
            (_, Verdict::Inconclusive, _) => {
                format!("{draws} could miss even a gross difference; a verdict needs about 64")
            }
            (.., Some(shift)) => {
                let edge = self
                    .detectable_chance
                    .map(|chance| format!(", or of {} in the chance of an edge,", significant(chance, 2)));
                let shift = significant(shift, 2);
                format!(
                    "no difference in {draws}; a shift of {shift} standard deviations in any statistic that was followed{} {CAUGHT}",
                    edge.unwrap_or_default()
                )
            }
            _ => format!(
                "no difference in {draws}; no statistic varied enough to say what shift would have been caught"
            ),
        };
        match self.verdict {
            _ if self.setting.is_empty() => message,
            Verdict::Pass => format!(
                "all {} agree. At {}, {message}",
                counted(self.settings.len() as u64, "setting"),
                self.setting
            ),
            _ => format!("at {}, {message}", self.setting),
        }
    }

    fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = match (&self.b, &self.symmetry) {
            (Some(b), _) => vec![("A", self.a.clone()), ("B", b.clone())],
            (_, claim) => Vec::from_iter(claim.clone().map(|claim| ("Claim", claim))),
        };
        let shapes = self.detectable_shift.map(|shift| {
            format!(
                " A shift of {} standard deviations in a statistic that ignores it {CAUGHT}.",
                significant(shift, 2)
            )
        });
        facts.extend(match self.only_numbering {
            Some(true) => Some((
                "Shapes",
                format!(
                    "Only the numbering differs, as far as these draws show.{}",
                    shapes.unwrap_or_default()
                ),
            )),
            Some(false) if self.labelled => {
                Some(("Shapes", "They differ too, whatever the numbers of the nodes.".into()))
            }
            _ => None,
        });
        facts.extend((!self.labelled).then(|| ("Numbers", "Those of the nodes were ignored.".into())));
        facts.extend(self.assumed_directed.map(|is_directed| {
            let (why, read, other) = if is_directed { ("a", "directed", "undirected") } else { ("no", "undirected", "directed") };
            ("Assumed", format!("The edges are {read}, as {why} first draw lists a pair both ways. If not, give the kind `{other}`."))
        }));
        if let Some(side) = self.distinct.iter().position(|&graphs| graphs == 1).filter(|_| self.drawn > 1) {
            let which = if self.symmetry.is_some() { "The generator" } else { ["A", "B"][side] };
            facts.push(("Note", format!("{which} always gave the same graph. Does it use its seed?")));
        }
        if self.verdict == Verdict::Differs {
            facts.push((
                "Found",
                format!(
                    "After {}. The figures are from {}.",
                    counted(self.samples, "draw"),
                    grouped(self.drawn)
                ),
            ));
        }
        facts
    }

    fn table(&self, differences: &[Difference]) -> Table {
        let [first, second] = self.sides()[0];
        let mut table = Table::new(["statistic", first, second, "shift (s.d.)", "p at most"]);
        for difference in differences {
            let (name, values) = match difference.above {
                Some([threshold, a, b]) => (
                    format!("the chance that {} is above {}", difference.name, significant(threshold, 4)),
                    [a, b],
                ),
                None if difference.in_spread => (format!("the s.d. of {}", difference.name), difference.sd),
                None => (difference.name.clone(), difference.mean),
            };
            let name = if difference.is_learnt { format!("{name}, in a learnt score") } else { name };
            let shift = difference
                .shift
                .filter(|_| !difference.in_spread)
                .map_or(String::new(), |shift| significant(shift, 2));
            table.row([name].into_iter().chain(both(values)).chain([shift, from_log10(difference.log10_p)]));
        }
        table
    }

    #[cfg(feature = "html")]
    fn figure(&self, page: &mut Document, place: usize) {
        use super::{Axis, Plot};
        let difference = &self.differences[place];
        let Some(crate::Histogram { start, width, shares }) = &difference.histogram else { return };
        let name = difference.name.replacen("the chance of the ", "whether a graph has the ", 1);
        let label = crate::degrees::shorten(name.trim_start_matches("the "));
        let axis = if start.fract().abs() == 0.5 && width.fract() == 0.0 {
            Axis::linear(label).whole()
        } else {
            Axis::linear(label)
        };
        let mut plot = Plot::new(axis, Axis::linear("share of the draws"));
        // The two bars of a bin stand side by side.
        for (side, (shares, label)) in (0..).zip(shares.iter().zip(self.sides()[0])) {
            let left = |bin: u32| start + width * (f64::from(bin) + 0.1 + 0.4 * f64::from(side));
            let bars = (0..).zip(shares).map(|(bin, &share)| (left(bin), left(bin) + 0.4 * width, share));
            plot = plot.bars(label, bars);
        }
        page.figure(
            format!("{}-distribution", place + 1),
            format!("The two distributions: {}.", self.sentence(difference)),
            plot.svg(),
        );
    }

    #[cfg(not(feature = "html"))]
    fn figure(&self, _: &mut Document, _: usize) {}
}

impl View for DiffReport {
    fn document(&self) -> Document {
        let mut page = Document::new(format!("{} (seed {}, alpha {})", self.title(), self.seed, self.alpha));
        page.outcome(tone(self.verdict), self.verdict.to_string(), self.message()).facts(self.facts());
        (0..self.differences.len().min(1)).for_each(|place| self.figure(&mut page, place));
        let (brief, others) = self.differences.split_at(self.differences.len().min(BRIEF));
        if brief.len() > 1 {
            page.table(self.table(brief));
        }
        page.folded("The other differences", |page| {
            page.table(self.table(others));
            (1..brief.len()).for_each(|place| self.figure(page, place));
        });
        let mut settings =
            Table::new(["setting", "verdict", "nodes", "edges", "draws", "difference"]).leading(&["verdict"]);
        for setting in &self.settings {
            let [nodes, edges] = [setting.nodes, setting.edges].map(|mean| grouped(mean.round() as u64));
            let cells =
                [setting.name.clone(), setting.verdict.to_string(), nodes, edges, grouped(setting.samples)];
            let trim = super::table::Trim { tone: Some(tone(setting.verdict)), ..Default::default() };
            settings.trimmed_row(cells.into_iter().chain(setting.difference.clone()), trim);
        }
        page.table(settings);
        page.detail(|page| {
            page.text(match self.symmetry {
                Some(_) => "Each draw was compared with a copy whose nodes were renumbered as the claim allows.",
                None => "Each draw of A was compared with an independent draw of B. Neither is known to be right.",
            });
            page.text("A shift is a difference of two means, in standard deviations (s.d.) of the statistic. A pass covers \
                the statistics that were followed and that varied, not every graph.");
        });
        if self.verdict != Verdict::Pass {
            page.text("To reproduce:").verbatim(&self.reproduce);
        }
        page
    }

    fn rows(&self) -> Table {
        let mut table = Table::new("statistic,topic,mean_a,mean_b,sd_a,sd_b,shift,log10_p".split(','));
        for Difference { name, topic, mean, sd, shift, log10_p, .. } in &self.differences {
            let figures = mean.iter().chain(sd).map(|&value| Some(value)).chain([*shift, Some(*log10_p)]);
            table.row([name.clone(), topic.clone()].into_iter().chain(figures.map(unrounded)));
        }
        table
    }
}
