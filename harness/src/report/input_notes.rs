//! Any report, together with what was assumed and dropped in reading its input.

use serde::{Deserialize, Serialize};

use super::{Document, Report, Table, Tone, View};
use crate::io::Caveat;

/// A report and its `notes`.
#[derive(Serialize, Deserialize)]
#[non_exhaustive]
pub struct Noted<R> {
    /// The result of the analysis.
    #[serde(flatten)]
    pub report: R,
    /// What was assumed and dropped; absent if no input was read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub notes: Option<Vec<String>>,
}

impl<R> Noted<R> {
    /// `notes` are those of [`Input::notes`](crate::io::Input::notes).
    pub fn new(report: R, notes: Option<Vec<String>>) -> Self {
        Self { report, notes }
    }
}

impl<R: Report> Report for Noted<R> {
    const NAME: &'static str = R::NAME;
}

impl<R: Report> View for Noted<R> {
    fn document(&self) -> Document {
        let mut document = self.report.document();
        add_notes(&mut document, self.notes.as_deref().unwrap_or_default());
        document
    }

    fn rows(&self) -> Table {
        self.report.rows()
    }
}

/// Puts the notes on which the whole result hangs right after the verdict, and the others at the end.
pub(super) fn add_notes(document: &mut Document, notes: &[String]) {
    let (mut top, mut others) = (Document::new(""), Vec::new());
    for note in notes {
        match Caveat::of(note) {
            Some(Caveat::Assumed) => _ = top.outcome(Tone::Unsure, "assumed", format!("{note}.")),
            Some(Caveat::Warning) => _ = top.outcome(Tone::Bad, "warning", format!("{note}.")),
            None => others.push(note),
        }
    }
    let lead = document.lead();
    document.blocks.splice(lead..lead, top.blocks);
    if !others.is_empty() {
        document.heading("Assumed and dropped").list(others);
    }
}
