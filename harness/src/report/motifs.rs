//! The view of a motif profile.

use super::number::{grouped, significant, statistic, unrounded, with_error};
use super::{Axis, Document, Drawing, Plot, Report, Table};
use crate::Kind;
use crate::motifs::statistics::motifs_of;
use crate::null::{NullReport, NullResult};

impl Report for NullReport {
    const NAME: &'static str = "motifs";

    fn document(&self) -> Document {
        let mut page = Document::new(format!("Motifs of {} (seed {})", self.space, self.seed));
        let (samples, worth) = (grouped(self.samples), grouped(self.effective_samples.round() as u64));
        let weighted = if worth == samples {
            String::new()
        } else {
            format!(", with an effective sample size of {worth}")
        };
        page.text(format!("Null model: {} degrees, {samples} draws by {}{weighted}. Standard errors are in brackets, in the last digit.", self.kind, self.sampler));
        let drawn: Vec<_> = motifs_of(self.kind).iter().map(|&(name, _, edges)| (name, edges)).collect();
        if self.kind != Kind::Bipartite {
            page.figure(
                "shapes",
                "The motifs. Each is induced: the three nodes have no other edge among them.",
                Drawing::gallery(self.kind, &drawn),
            );
        }
        let mut table = Table::new(["motif", "shape", "observed", "mean", "s.d.", "Z", "p"]);
        for motif in &self.results {
            let or_dash = |text: Option<String>| text.unwrap_or("-".into());
            let moment = |value: f64, error: f64| {
                if motif.sd > 0.0 { with_error(value, error) } else { statistic(value) }
            };
            table.row([
                motif.name.clone(),
                motif.description.clone(),
                or_dash(motif.observed.map(statistic)),
                moment(motif.mean, motif.mean_se),
                moment(motif.sd, motif.sd_se),
                or_dash(motif.z.zip(motif.z_se).map(|(z, error)| with_error(z, error))),
                or_dash(motif.p.map(|p| significant(p, 2))),
            ]);
        }
        page.table(table).list(self.remarks());
        for (index, motif) in self.results.iter().enumerate().filter(|(_, motif)| motif.sd > 0.0) {
            let plot = Plot::new(
                Axis::linear(format!("{}: {}", motif.name, motif.description)),
                Axis::linear("share of draws"),
            );
            let plot = plot
                .bars("null", motif.histogram.iter().map(|&[from, to, share]| (from, to, share)))
                .half_width();
            // A network far from the null would squeeze the histogram into a line.
            let (plot, caption) = match motif.observed {
                Some(observed) if motif.z.is_some_and(|z| z.abs() < 30.0) => {
                    (plot.marker("observed", observed), format!("Observed: {}.", statistic(observed)))
                }
                Some(observed) => {
                    (plot, format!("Observed: {}, far outside this range.", statistic(observed)))
                }
                None => (plot, String::new()),
            };
            page.figure(
                figure_name(index, motif),
                format!("The null distribution of {}. {caption}", motif.name),
                plot.svg(),
            );
        }
        page
    }

    fn rows(&self) -> Table {
        let mut table =
            Table::new("motif,observed,mean,mean_se,sd,sd_se,z,z_se,p_above,p_below,p,p_se".split(','));
        for m in &self.results {
            let values = [
                m.observed,
                Some(m.mean),
                Some(m.mean_se),
                Some(m.sd),
                Some(m.sd_se),
                m.z,
                m.z_se,
                m.p_above,
                m.p_below,
                m.p,
                m.p_se,
            ];
            table.row([m.name.clone()].into_iter().chain(values.map(unrounded)));
        }
        table
    }
}

impl NullReport {
    fn remarks(&self) -> Vec<String> {
        let names = |wanted: fn(&NullResult) -> bool| {
            let names: Vec<&str> = self
                .results
                .iter()
                .filter(|motif| motif.sd == 0.0 && wanted(motif))
                .map(|motif| motif.name.as_str())
                .collect();
            (!names.is_empty()).then(|| names.join(", "))
        };
        let mut remarks =
            self.warnings.iter().map(|warning| format!("Warning: {warning}.")).collect::<Vec<_>>();
        if self.results.iter().all(|motif| motif.observed.is_none()) {
            remarks.push("Only degrees were given, so nothing is observed and there is no Z; give a network for those.".into());
        } else {
            remarks.push(
                "p is two-sided and empirical, so the number of draws sets how small it can be.".into(),
            );
        }
        remarks.extend(self.conventions.iter().map(|convention| format!("{convention}.")));
        let same = names(|motif| motif.observed == Some(motif.mean));
        remarks.extend(same.map(|names| {
            format!("No Z for {names}: every draw has the network's own count, so the s.d. is 0.")
        }));
        let other = names(|motif| motif.observed.is_some_and(|observed| observed != motif.mean));
        remarks.extend(other.map(|names| {
            format!("No Z for {names}: the s.d. is 0, yet no draw has the network's count; go by p.")
        }));
        remarks
    }
}

/// It becomes part of a file name, so it may not be a user's text.
fn figure_name(index: usize, result: &NullResult) -> String {
    let plain = result.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    if plain && !result.description.is_empty() {
        format!("null-{}", result.name)
    } else {
        format!("null-{index}")
    }
}
