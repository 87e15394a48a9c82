use std::path::PathBuf;

use clap::Args;
use fairdraw::null::NullReport;
use fairdraw::paper::PaperReport;
use fairdraw::report::{Report, Saved};
use fairdraw::{AuditReport, ComparisonReport, DiffReport, ExactAnalysis, MixingReport, ShrinkReport};

use crate::failure::Outcome;
use crate::output::OutputOptions;

/// Show a saved JSON report again, or make its pages
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw report audit.json
  fairdraw report audit.json --out pages")]
pub struct Show {
    /// The JSON of audit, diff, symmetry, compare, shrink, exact, motifs, mixing or paper, from this or an earlier release
    file: PathBuf,
    #[command(flatten)]
    output: OutputOptions,
}

impl Show {
    pub fn run(self) -> Outcome {
        let saved = Saved::read(&self.file)?;
        match saved.report.as_str() {
            AuditReport::NAME => self.show::<AuditReport>(&saved),
            ComparisonReport::NAME => self.show::<ComparisonReport>(&saved),
            DiffReport::NAME => self.show::<DiffReport>(&saved),
            ShrinkReport::NAME => self.show::<ShrinkReport>(&saved),
            ExactAnalysis::NAME => self.show::<ExactAnalysis>(&saved),
            NullReport::NAME => self.show::<NullReport>(&saved),
            MixingReport::NAME => self.show::<MixingReport>(&saved),
            PaperReport::NAME => self.show::<PaperReport>(&saved),
            _ => Err(saved.unknown().into()),
        }
    }

    fn show<R: Report>(&self, saved: &Saved) -> Outcome {
        self.output.prepare_beside(&self.file)?.emit(saved.open::<R>()?, saved.notes.clone())
    }
}
