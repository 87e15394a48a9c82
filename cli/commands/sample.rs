use std::hash::{BuildHasher, RandomState};
use std::io::{BufWriter, Write, stdout};
use std::process::ExitCode;

use clap::Args;
use fairdraw::internal::{sorted_edges, write_sample_line};
use fairdraw::{Edge, Error, Promise};

use crate::failure::Outcome;
use crate::input::{InputOptions, SPACE_HELP};
use crate::options::{RunOptions, Tuning, sampler_names};
use crate::output::tell;

/// Draw random graphs, one JSON line each
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw sample hub-toy --samples 3 --seed 7
  fairdraw sample undirected:3x8 --sampler winners --samples 1000 > samples.jsonl")]
pub struct Sample {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// The sampler
    #[arg(long, value_name = "NAME", default_value = "switching-triangle", value_parser = sampler_names())]
    sampler: String,
    /// How many graphs to draw
    #[arg(long, value_name = "N", default_value_t = 1)]
    samples: u64,
    #[command(flatten)]
    tuning: Tuning,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Sample {
    pub fn run(mut self) -> Outcome {
        let space = self.input.space(&self.space)?;
        let sampler = self.tuning.sampler(&self.sampler)?;
        if sampler.promise(space.kind()) == Promise::Biased {
            tell(
                "warning",
                &format!("`{}` is not uniform; `switching-triangle` is the usual choice", self.sampler),
            );
        }
        self.run.seed.get_or_insert_with(|| {
            let fresh = RandomState::new().hash_one(()) >> 11;
            tell("note", &format!("--seed {fresh} draws these graphs again"));
            fresh
        });
        let weighted = self.sampler == "winners";
        let mut out = BufWriter::new(stdout().lock());
        let sorter = || |edges: &[Edge]| sorted_edges(space.kind(), edges);
        let drawn = self.run.driver()?.draw(&*sampler, &space, self.samples, sorter, |draw| {
            let (edges, log_weight) = draw.unwrap_or((Vec::new(), f64::NEG_INFINITY));
            let written = write_sample_line(&mut out, &edges, weighted.then_some(log_weight));
            written.map_err(|error| Error::io("standard output", error))
        });
        drawn.map_err(Error::from)?;
        out.flush()?;
        Ok(ExitCode::SUCCESS)
    }
}
