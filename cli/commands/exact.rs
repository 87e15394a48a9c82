use clap::Args;
use fairdraw::samplers::BuiltIn;
use fairdraw::{Budget, ExactAnalysis};

use crate::failure::Outcome;
use crate::input::{InputOptions, SPACE_HELP};
use crate::limits::Limits;
use crate::options::{Connected, Threads, sampler_names};
use crate::output::OutputOptions;

/// Compute a sampler's bias and mixing time with no sampling noise
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw exact hub-toy --sampler switching --epsilon 0.01
  fairdraw exact hub-toy --sampler matching
  fairdraw exact mutual:1x5/1x5/0x5 --sampler re-pairing
  fairdraw exact undirected:3x8 --out report

The space must be small enough to list. It exits with 0 whatever it finds.")]
pub struct Exact {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// A built-in sampler, other than matching-strict and winners [default: switching-triangle; with options,
    /// re-pairing or re-pairing-cycles; where the degrees are free, exact]
    #[arg(long, value_name = "NAME", value_parser = sampler_names())]
    sampler: Option<String>,
    /// A chain counts as mixed once at most this share of its draws fall on the wrong graphs (total variation)
    #[arg(long, value_name = "E", default_value_t = 0.01, allow_negative_numbers = true)]
    epsilon: f64,
    #[command(flatten)]
    connected: Connected,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Exact {
    pub fn run(self) -> Outcome {
        let output = self.output.prepare([&self.space])?;
        self.threads.start()?;
        let input = self.input.read(&self.space)?;
        let space = self.connected.restrict(input.space()?)?;
        let usual =
            if space.family().fixes_degrees() { BuiltIn::default_chain_for(&space).name } else { "exact" };
        let budget = self.limits.or(Budget::ANALYSIS);
        let sampler = BuiltIn::named(self.sampler.as_deref().unwrap_or(usual))?;
        let mut analysis = ExactAnalysis::new(sampler, &space, self.epsilon, budget)?;
        if input.is_file() {
            analysis.name_nodes(|node| input.name(node).into());
        }
        output.emit(analysis, self.input.notes())
    }
}
