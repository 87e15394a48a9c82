use std::io::{BufWriter, stdout};
use std::process::ExitCode;

use clap::Args;
use fairdraw::internal::write_nodes;

use crate::failure::Outcome;
use crate::input::{InputOptions, SPACE_HELP};
use crate::output::OutputOptions;

/// Show what was read from a space or a file, and what was assumed
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw info network.gml
  fairdraw info friends.csv --kind undirected --json
  fairdraw info network.txt --nodes > degrees.csv")]
pub struct Info {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// Print each node's number, name and degrees instead, as a degree table
    #[arg(long, conflicts_with_all = ["json", "out"])]
    nodes: bool,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Info {
    pub fn run(self) -> Outcome {
        if self.nodes {
            write_nodes(BufWriter::new(stdout().lock()), &self.input.read(&self.space)?)?;
        } else {
            self.output.emit(&self.input.read_quietly(&self.space)?.summary())?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
