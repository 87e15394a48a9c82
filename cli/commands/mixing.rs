use clap::Args;
use clap::builder::PossibleValuesParser;
use fairdraw::samplers::{Adjustable, BuiltIn};

use crate::failure::{Failure, Outcome};
use crate::input::SPACE_HELP;
use crate::null_model::NullOptions;
use crate::options::{Connected, JobOptions};
use crate::sampler_options::{LENGTH, Patience};

/// Measure how many swaps per edge a network needs
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw mixing network.txt --out report
  fairdraw mixing matrix.csv --sampler curveball --runs 400 --max-swaps-per-edge 1000
  fairdraw mixing network.txt --command 'python3 my_chain.py {swaps_per_edge}'")]
pub struct Mixing {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// The chain [default: switching-triangle; with loops or repeats, re-pairing; with forbidden
    /// pairs, re-pairing-cycles; under another null model, rewiring]
    #[arg(long, value_name = "NAME",
        value_parser = PossibleValuesParser::new(BuiltIn::ALL.iter().filter(|entry| entry.chain().is_some()).map(|entry| entry.name)))]
    sampler: Option<String>,
    /// An external chain: a shell command in which {swaps_per_edge} is replaced by each length
    #[arg(long, value_name = "CMD", conflicts_with = "sampler")]
    command: Option<String>,
    #[command(flatten)]
    patience: Patience,
    /// Fresh runs at each length [default: 100; beyond 30,000 edges fewer, but at least 30]
    #[arg(long, visible_alias = "samples", value_name = "N")]
    runs: Option<u64>,
    /// The longest run [default: 100, or 50 from 100,000 edges; longer while the chain has not settled]
    #[arg(long, value_name = "Q")]
    max_swaps_per_edge: Option<f64>,
    #[command(flatten)]
    connected: Connected,
    #[command(flatten)]
    null: NullOptions,
    #[command(flatten)]
    job: JobOptions,
}

impl Mixing {
    pub fn run(mut self) -> Outcome {
        self.null.prepare(&mut self.job.input)?;
        let output = self.job.output.prepare(self.null.files().chain([(&self.space).into()]))?;
        let ((seed, progress), input) = (self.job.run.start()?, self.job.input.read(&self.space)?);
        let space = self.null.space(&input, self.connected.connected, seed)?;
        let usual = BuiltIn::default_chain_for(&space).name;
        let sampler = match &self.command {
            Some(command) => self.patience.adjustable(command).ok_or_else(|| {
                Failure::Usage(format!("--command needs {LENGTH} where the length of the chain goes"))
            })?,
            None => Adjustable::built_in(self.sampler.as_deref().unwrap_or(usual))?,
        };
        let mixing = fairdraw::Mixing::new(sampler).seed(seed).progress(progress);
        let mixing = self.runs.into_iter().fold(mixing, fairdraw::Mixing::runs);
        let mixing = self.max_swaps_per_edge.into_iter().fold(mixing, fairdraw::Mixing::max_swaps_per_edge);
        let mut report = mixing.run(&space)?;
        if input.is_file() {
            report.name_nodes(|node| input.name(node).into());
        }
        output.emit(report, self.job.input.notes())
    }
}
