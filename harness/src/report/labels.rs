//! How a verdict, a space and its size are shown.

use super::{Document, Tone};
use crate::number_format::{Joined, from_log10, grouped};
use crate::{SpaceReport, Verdict};

pub(super) fn tone(verdict: Verdict) -> Tone {
    match verdict {
        Verdict::Pass => Tone::Good,
        _ if verdict.is_failure() => Tone::Bad,
        _ => Tone::Unsure,
    }
}

impl Document {
    pub(super) fn verdict(&mut self, verdict: Verdict, text: impl Into<String>) -> &mut Self {
        self.outcome(tone(verdict), verdict.to_string(), text)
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
        Some((end, _)) if crate::ensemble::is_spec(&space.space) => {
            format!(
                "{}...{}",
                &space.space[..end],
                if space.space[..end].contains(options) { "" } else { options }
            )
        }
        _ => space.space.clone(),
    };
    match space.null_model.as_deref().into_iter().chain(space.connected.then_some("connected")).joined(", ") {
        model if model.is_empty() => name,
        model => format!("{name} ({model})"),
    }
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
