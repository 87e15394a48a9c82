use std::io::{BufWriter, stdout};

use clap::Args;
use fairdraw::io::NodeTable;

use crate::failure::{DONE, Outcome};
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
    /// Print each node's number, name and degrees instead, as a degree table; with --json, add them as `node_table`
    #[arg(long, conflicts_with = "out")]
    nodes: bool,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Info {
    pub fn run(self) -> Outcome {
        if self.nodes && !self.output.json {
            NodeTable::of(&self.input.read(&self.space)?).write_csv(BufWriter::new(stdout().lock()))?;
            return Ok(DONE);
        }
        let output = self.output.prepare([&self.space])?;
        let input = self.input.read_quietly(&self.space)?;
        let mut summary = input.summary();
        summary.node_table = self.nodes.then(|| NodeTable::of(&input));
        // The summary has the notes among its own fields.
        output.emit(summary, None)
    }
}
