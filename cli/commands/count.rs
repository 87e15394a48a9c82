use std::process::ExitCode;

use clap::Args;
use fairdraw::internal::{Budget, Counted, FORMAT_VERSION};
use fairdraw::{BigUint, Error};

use crate::failure::{Failure, Outcome};
use crate::input::{InputOptions, SPACE_HELP};
use crate::limits::Limits;
use crate::options::Connected;
use crate::output::print;

/// Print the exact number of graphs in a space
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw count hub-toy
  fairdraw count bipartite:7x14/7x14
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
    limits: Limits,
    #[command(flatten)]
    input: InputOptions,
}

impl Count {
    pub fn run(self) -> Outcome {
        let count = match self.input.space(&self.space).and_then(|space| self.connected.restrict(space)) {
            Err(Failure::Library(Error::NotGraphical(_))) => BigUint::ZERO,
            space => Counted::new(&space?, self.limits.or(Budget::DEFAULT))?.count(),
        };
        let json = serde_json::json!({ "format_version": FORMAT_VERSION, "count": count.to_string() });
        print(&if self.json { format!("{json:#}\n") } else { format!("{count}\n") })?;
        Ok(ExitCode::SUCCESS)
    }
}
