//! The `fairdraw` command: arguments, progress and exit codes. The statistics are in the library.

mod commands;
mod failure;
mod generator_options;
mod input;
mod interrupt;
mod limits;
mod null_model;
mod options;
mod output;
mod progress;
mod reproduce;
mod sampler_options;
mod terminal;

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue};
use clap::{Parser, Subcommand};

use failure::Failure;

/// Tests whether a sampler of random graphs draws each graph as often as it should.
#[derive(Parser)]
#[command(
    name = "fairdraw",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  fairdraw compare hub-toy
  fairdraw audit --command 'python3 my_sampler.py'
  fairdraw motifs network.txt --out report

Exit codes: 0 pass or done, 1 the sampler failed, 2 wrong usage or input, 3 inconclusive."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Info(commands::info::Info),
    Count(commands::count::Count),
    Enumerate(commands::enumerate::Enumerate),
    Sample(commands::sample::Sample),
    Audit(commands::audit::Audit),
    Diff(commands::diff::Diff),
    Symmetry(commands::symmetry::Symmetry),
    Exact(commands::exact::Exact),
    Compare(commands::compare::Compare),
    Shrink(commands::shrink::Shrink),
    Motifs(commands::motifs::Motifs),
    Mixing(commands::mixing::Mixing),
    Paper(commands::paper::Paper),
    Report(commands::report::Show),
    Completions(commands::completions::Completions),
}

/// Points to `--command`, if a file was given as a built-in sampler.
fn with_tip(mut error: clap::Error) -> clap::Error {
    let part = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    if part(ContextKind::InvalidArg).starts_with("--sampler")
        && part(ContextKind::InvalidValue).contains(['.', '/', ' '])
    {
        let tip = "a sampler of your own is run with --command, as in --command 'python3 my_sampler.py'";
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// Runs the command with these arguments, the first being its name, and gives its exit code.
///
/// It takes over the signals and the threads of the process and may end it, so call it once, from a `main`.
pub fn run(arguments: Vec<OsString>) -> u8 {
    let command = Cli::try_parse_from(&arguments).unwrap_or_else(|error| with_tip(error).exit()).command;
    interrupt::handle();
    let result = match command {
        Command::Info(command) => command.run(),
        Command::Count(command) => command.run(),
        Command::Enumerate(command) => command.run(),
        Command::Sample(command) => command.run(),
        Command::Audit(command) => command.run(&arguments),
        Command::Diff(command) => command.run(&arguments),
        Command::Symmetry(command) => command.run(&arguments),
        Command::Exact(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Shrink(command) => command.run(),
        Command::Motifs(command) => command.run(),
        Command::Mixing(command) => command.run(),
        Command::Paper(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Completions(command) => command.run(),
    };
    result.unwrap_or_else(Failure::report)
}
