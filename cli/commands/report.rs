use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use fairdraw::internal::{
    ExactAnalysis, MixingReport, MotifReport, PaperReport, Report, Saved, ShrinkReport,
};
use fairdraw::{AuditReport, ComparisonReport};

use crate::failure::Outcome;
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
            AuditReport::NAME => self.output.emit(&saved.open::<AuditReport>()?),
            ComparisonReport::NAME => self.output.emit(&saved.open::<ComparisonReport>()?),
            ShrinkReport::NAME => self.output.emit(&saved.open::<ShrinkReport>()?),
            ExactAnalysis::NAME => self.output.emit(&saved.open::<ExactAnalysis>()?),
            MotifReport::NAME => self.output.emit(&saved.open::<MotifReport>()?),
            MixingReport::NAME => self.output.emit(&saved.open::<MixingReport>()?),
            PaperReport::NAME => self.output.emit(&saved.open::<PaperReport>()?),
            _ => Err(saved.unknown().into()),
        }?;
        Ok(ExitCode::SUCCESS)
    }
}
