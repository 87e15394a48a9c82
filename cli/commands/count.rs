use std::process::ExitCode;

use clap::Args;
use fairdraw::Error;
use fairdraw::internal::{Diagram, FORMAT_VERSION, Listing};

use crate::failure::{Failure, Outcome};
use crate::input::{InputOptions, SPACE_HELP};
use crate::options::Connected;
use crate::output::print;

/// Print the exact number of graphs in a space
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw count hub-toy
  fairdraw count undirected:3x8 --connected")]
pub struct Count {
    #[arg(help = SPACE_HELP)]
    space: String,
    #[command(flatten)]
    connected: Connected,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputOptions,
}

impl Count {
    pub fn run(self) -> Outcome {
        let count = match self.input.space(&self.space).and_then(|space| self.connected.restrict(space)) {
            Err(Failure::Library(Error::NotGraphical(_))) => 0,
            Ok(space) if space.connected_only() => Listing::new(&space)?.len() as u128,
            space => Diagram::new(&space?, u128::MAX)?.graphs(),
        };
        let json = serde_json::json!({ "format_version": FORMAT_VERSION, "count": count.to_string() });
        print(&if self.json { format!("{json:#}\n") } else { format!("{count}\n") })?;
        Ok(ExitCode::SUCCESS)
    }
}
