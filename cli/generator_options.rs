//! The arguments that name a generator, and the flags that `diff` and `symmetry` share.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use clap::Args;
use fairdraw::io::{ReadOptions, read};
use fairdraw::samplers::{BuiltIn, Settings};
use fairdraw::{Diff, DiffReport, FromSampler, Generator, Sampler, Space, Stored};

use crate::failure::{Failure, Outcome, exit_code};
use crate::options::RunOptions;
use crate::output::{Output, OutputOptions};
use crate::reproduce::this_command;
use crate::sampler_options::{Patience, positive_seconds};

/// The help of every GENERATOR argument.
pub const GENERATOR_HELP: &str = "A file of samples (`-` is standard input), a spec such as gnp:30,0.1, or a shell \
     command that reads requests and writes sample lines";

/// How the names of sample files end, perhaps before `.gz`.
const ENDINGS: [&str; 7] = [".jsonl", ".ndjson", ".json", ".txt", ".g6", ".d6", ".s6"];

#[derive(Args)]
pub struct DiffOptions {
    /// Ask each command for the graphs of this space, as `audit` does
    #[arg(long, value_name = "SPACE")]
    space: Option<String>,
    /// How to read edges whose lines do not say; `undirected` ignores every direction [default: directed if one of the
    /// first draws has a pair both ways]
    #[arg(long, value_parser = ["undirected", "directed"])]
    kind: Option<String>,
    /// The most draws of each generator [default: 4,096, and down to 64 as the graphs grow; of a file, all]
    #[arg(long, value_name = "N")]
    samples: Option<u64>,
    /// Draw on until the time is used, or a difference is found
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds)]
    time: Option<Duration>,
    /// The greatest chance that equal laws are said to differ: a false alarm
    #[arg(long, default_value_t = fairdraw::DEFAULT_ALPHA)]
    alpha: f64,
    #[command(flatten)]
    patience: Patience,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    output: OutputOptions,
}

/// A command runs once, so its samplers may last as long as the process.
fn on_space(space: &Space, sampler: Box<dyn Sampler>) -> Box<dyn Generator> {
    Box::new(FromSampler::new(space, Box::leak(sampler)))
}

/// Whether an argument is meant as a file of samples, whether or not it exists.
pub fn is_sample_file(argument: &str) -> bool {
    let path = Path::new(argument);
    let has_ending =
        ENDINGS.iter().any(|ending| argument.to_lowercase().trim_end_matches(".gz").ends_with(ending));
    match path.metadata() {
        Ok(file) => has_ending || !is_executable(&file),
        Err(_) => argument == "-" || (has_ending && !argument.contains([' ', ':'])),
    }
}

#[cfg(unix)]
fn is_executable(file: &std::fs::Metadata) -> bool {
    file.is_file() && std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &std::fs::Metadata) -> bool {
    false
}

fn space(argument: &str) -> Result<Space, Failure> {
    Ok(read(argument, &ReadOptions::default())?.space()?)
}

impl DiffOptions {
    pub fn generator(&self, argument: &str) -> Result<Box<dyn Generator>, Failure> {
        if is_sample_file(argument) {
            return Ok(Box::new(Stored::new([argument])));
        }
        // One word with a colon is meant as a spec, whose reader will say what is wrong with it.
        let is_misspelt = argument
            .split_once(':')
            .is_some_and(|(word, rest)| word.len() > 1 && !word.contains([' ', '/']) && !rest.contains(' '));
        if !fairdraw::io::is_spec(argument) && !is_misspelt {
            return self.command(argument);
        }
        let space = space(argument)?;
        let sampler = BuiltIn::default_for(&space).sampler(&Settings::default())?;
        Ok(on_space(&space, sampler))
    }

    pub fn command(&self, command: &str) -> Result<Box<dyn Generator>, Failure> {
        let command = self.patience.external(command);
        Ok(match &self.space {
            Some(argument) => on_space(&space(argument)?, Box::new(command)),
            None => Box::new(command),
        })
    }

    /// Starts the threads. Call it once, before any work, with every file that the command reads.
    pub fn start<'a>(
        &self,
        inputs: impl Iterator<Item = &'a String>,
    ) -> Result<(Diff<'static>, Output<DiffReport>), Failure> {
        let output = self.output.prepare(inputs.cloned().chain(self.space.clone()))?;
        let (seed, progress) = self.run.start()?;
        let diff = Diff::new().alpha(self.alpha).seed(seed).progress(progress);
        let diff = self.kind.iter().fold(diff, |diff, kind| diff.directed(kind == "directed"));
        Ok((
            self.time.into_iter().fold(self.samples.into_iter().fold(diff, Diff::samples), Diff::time),
            output,
        ))
    }

    pub fn finish(
        &self,
        mut report: DiffReport,
        output: Output<DiffReport>,
        arguments: &[OsString],
    ) -> Outcome {
        let mut arguments: Vec<OsString> =
            arguments.iter().filter(|word| *word != "--update").cloned().collect();
        if self.time.is_some() && self.samples.is_none() {
            arguments.extend(["--samples".into(), report.drawn.to_string().into()]);
        }
        report.reproduce = this_command(&arguments, report.seed, None);
        let code = exit_code(report.verdict);
        output.emit(report, None).map(|_| code)
    }
}
