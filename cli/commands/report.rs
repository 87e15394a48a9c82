use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use fairdraw::internal::{
    ExactAnalysis, MixingReport, MotifReport, PaperReport, Report, Saved, ShrinkReport,
};
use fairdraw::{AuditReport, ComparisonReport};

use crate::failure::{Failure, Outcome};
use crate::output::OutputOptions;

/// Show a saved JSON report again, or make its pages
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw report audit.json
  fairdraw report audit.json --out pages")]
pub struct Show {
    /// The JSON of audit, compare, shrink, exact, motifs, mixing or paper, from this or an earlier release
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
            ShrinkReport::NAME => self.show::<ShrinkReport>(&saved),
            ExactAnalysis::NAME => self.show::<ExactAnalysis>(&saved),
            MotifReport::NAME => self.show::<MotifReport>(&saved),
            MixingReport::NAME => self.show::<MixingReport>(&saved),
            PaperReport::NAME => self.show::<PaperReport>(&saved),
            _ => Err(saved.unknown().into()),
        }?;
        Ok(ExitCode::SUCCESS)
    }

    fn show<R: Report>(&self, saved: &Saved) -> Result<(), Failure> {
        self.output.prepare_beside(&self.file)?.emit(saved.open::<R>()?, saved.notes.clone())
    }
}
