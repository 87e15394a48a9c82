use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args};
use fairdraw::internal::Source;
use fairdraw::{Battery, Stored};

use crate::failure::{Failure, Outcome, exit_code};
use crate::input::{InputOptions, SPACE_HELP};
use crate::options::{Alpha, Connected, RunOptions};
use crate::output::OutputOptions;
use crate::reproduce::this_command;
use crate::subject::Subject;

/// Test whether a sampler is uniform
#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).args(["sampler", "command", "from"]), after_help = "\
Examples:
  fairdraw audit hub-toy --sampler matching --samples 2000
  fairdraw audit --command 'python3 my_sampler.py' --battery quick
  fairdraw audit undirected:3x8 --from job-*.jsonl
  fairdraw audit network.txt --sampler curveball --out report

Exit codes: 0 pass, 1 the sampler failed, 2 wrong usage or input, 3 inconclusive.")]
pub struct Audit {
    #[arg(value_name = "SPACE", help = SPACE_HELP)]
    spaces: Vec<String>,
    /// A set of spaces, of which --kind keeps one kind [default: standard, if no space is named]
    #[arg(long, conflicts_with = "from",
        value_parser = PossibleValuesParser::new(["quick", "standard", "deep"]).try_map(|name| name.parse::<Battery>()))]
    battery: Option<Battery>,
    /// Read stored samples: sample lines, graph6 or digraph6; `-` is standard input
    #[arg(long, value_name = "FILE", num_args = 1..)]
    from: Vec<PathBuf>,
    /// Samples for each space [default: by battery; 20,000 on a named space, 2,000 on one too large to count]
    #[arg(long, value_name = "N")]
    samples: Option<u64>,
    #[command(flatten)]
    alpha: Alpha,
    #[command(flatten)]
    connected: Connected,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Audit {
    pub fn run(self) -> Outcome {
        let output = self.output.prepare(self.spaces.iter().map(PathBuf::from).chain(self.from.clone()))?;
        let mut driver = self.run.driver()?;
        let mut audit = fairdraw::Audit::new().alpha(self.alpha.alpha).connected(self.connected.connected);
        for space in &self.spaces {
            audit = audit.space(self.input.space(space)?);
        }
        if let Some(battery) = self.battery.or(self.spaces.is_empty().then_some(Battery::Standard)) {
            audit = audit.battery(battery);
        }
        if let Some(kind) = self.input.kind {
            audit = audit.kinds(&[kind]);
        }
        if let Some(samples) = self.samples {
            audit = audit.samples(samples);
        }
        let mut report = match &self.from[..] {
            [] => audit.run_with(Source::Sampler(&*self.subject.sampler()?), &mut driver, true)?,
            _ if self.spaces.len() != 1 => {
                return Err(Failure::Usage(
                    "--from needs the one space that the samples are from, named before it".into(),
                ));
            }
            files => audit.run_with(Source::Stored(&Stored::new(files)), &mut driver, true)?,
        };
        report.reproduce = this_command(driver.seed());
        let code = exit_code(report.verdict);
        output.emit(report, self.input.notes())?;
        Ok(code)
    }
}
