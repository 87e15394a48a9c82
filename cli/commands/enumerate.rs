use std::io::{BufWriter, Write, stdout};

use clap::Args;
use fairdraw::io::write_sample_line;
use fairdraw::{Error, Listing};

use crate::failure::{DONE, Failure, Outcome};
use crate::input::{InputOptions, SPACE_HELP};
use crate::options::Connected;
use crate::output::tell;

/// Print every graph of a space, one JSON line each
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw enumerate directed:1x3/1x3
  fairdraw enumerate undirected:2x6 --connected
  fairdraw enumerate gnp:3,0.2 --probabilities")]
pub struct Enumerate {
    #[arg(help = SPACE_HELP)]
    space: String,
    #[command(flatten)]
    connected: Connected,
    /// Write each graph as {"edges":[...],"probability":P}
    #[arg(long)]
    probabilities: bool,
    #[command(flatten)]
    input: InputOptions,
}

impl Enumerate {
    pub fn run(self) -> Outcome {
        let listing = match self.input.space(&self.space).and_then(|space| self.connected.restrict(space)) {
            Err(Failure::Library(error @ Error::NotGraphical(_))) => {
                tell("note", &error.to_string());
                return Ok(DONE);
            }
            space => Listing::new(&space?)?,
        };
        let mut out = BufWriter::new(stdout().lock());
        for index in 0..listing.len() {
            let (edges, probability) = (listing.graph(index), listing.probability(index));
            match self.probabilities {
                true => {
                    writeln!(out, "{}", serde_json::json!({ "edges": edges, "probability": probability }))?
                }
                false => write_sample_line(&mut out, &edges, None)?,
            }
        }
        out.flush()?;
        Ok(DONE)
    }
}
