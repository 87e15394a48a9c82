use std::io::{BufWriter, Write, stdout};

use clap::Args;
use fairdraw::io::write_valued_sample_line;
use fairdraw::{Error, Listing};

use crate::failure::{DONE, Failure, Outcome};
use crate::input::{InputOptions, SPACE_HELP};
use crate::null_model::NullOptions;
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
    null: NullOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Enumerate {
    pub fn run(mut self) -> Outcome {
        self.null.prepare(&mut self.input)?;
        let graphs = |input| self.null.graphs(&input, self.connected.connected, fairdraw::DEFAULT_SEED);
        let listing = match self.input.read(&self.space).and_then(graphs) {
            Err(Failure::Library(error @ Error::NotGraphical(_))) => {
                tell("note", &error.to_string());
                return Ok(DONE);
            }
            space => Listing::new(&space?)?,
        };
        let mut out = BufWriter::new(stdout().lock());
        for index in 0..listing.len() {
            let (edges, probability) = (listing.graph(index), listing.probability(index));
            let values = listing.values(index).cloned().unwrap_or_default();
            if !self.probabilities {
                write_valued_sample_line(&mut out, &edges, &values, None)?;
                continue;
            }
            let mut line = serde_json::json!({ "edges": edges, "probability": probability });
            if !values.weights.is_empty() {
                line["edge_weights"] = values.weights.into();
            }
            if !values.types.is_empty() {
                line["edge_types"] = values.types.into();
            }
            writeln!(out, "{line}")?;
        }
        out.flush()?;
        Ok(DONE)
    }
}
