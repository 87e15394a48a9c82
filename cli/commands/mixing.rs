use std::process::ExitCode;

use clap::Args;
use clap::builder::PossibleValuesParser;
use fairdraw::internal::{BUILT_IN, built_in};

use crate::failure::Outcome;
use crate::input::{InputOptions, SPACE_HELP};
use crate::options::RunOptions;
use crate::output::OutputOptions;
use crate::subject::DEFAULT_SAMPLER;

/// Measure how many swaps per edge a network needs
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw mixing network.txt --out report
  fairdraw mixing matrix.csv --sampler curveball --runs 400 --max-swaps-per-edge 1000")]
pub struct Mixing {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// The chain
    #[arg(long, value_name = "NAME", default_value = DEFAULT_SAMPLER,
        value_parser = PossibleValuesParser::new(BUILT_IN.iter().filter(|entry| entry.chain.is_some()).map(|entry| entry.name)))]
    sampler: String,
    /// Fresh runs at each length
    #[arg(long, visible_alias = "samples", value_name = "N", default_value_t = 100)]
    runs: u64,
    /// The longest run
    #[arg(long, value_name = "Q", default_value_t = 100.0)]
    max_swaps_per_edge: f64,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Mixing {
    pub fn run(self) -> Outcome {
        let output = self.output.prepare([&self.space])?;
        let (mut driver, space) = (self.run.driver()?, self.input.space(&self.space)?);
        let mixing = fairdraw::internal::Mixing {
            sampler: built_in(&self.sampler)?,
            runs: self.runs,
            longest: self.max_swaps_per_edge,
        };
        output.emit(mixing.run(&space, &mut driver)?, self.input.notes())?;
        Ok(ExitCode::SUCCESS)
    }
}
