use clap::Args;
use fairdraw::Comparison;
use fairdraw::samplers::BuiltIn;

use crate::failure::Outcome;
use crate::input::SPACE_HELP;
use crate::options::{AuditOptions, JobOptions, Tuning, sampler_names};
use crate::sampler_options::Patience;

/// The bias within which samplers are ranked, unless another is given.
const DEFAULT_EPSILON: f64 = 0.01;

/// Audit samplers side by side, and rank them by speed at equal bias
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw compare hub-toy --out report
  fairdraw compare hub-toy --sampler switching,curveball,winners --rank
  fairdraw compare undirected:2x6 --sampler switching --command 'python3 my_sampler.py' --epsilon 0.05

The exit code is 0 whatever the samplers score.")]
pub struct Compare {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// Built-in samplers; repeat the flag or use commas [default: winners, switching and matching, or those of the space's family, unless --command is given]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = sampler_names())]
    sampler: Vec<String>,
    /// An external sampler; repeat the flag for several. --rank tries one with {swaps_per_edge} at each length
    #[arg(long, value_name = "CMD")]
    command: Vec<String>,
    #[command(flatten)]
    patience: Patience,
    /// Samples for each sampler [default: 100,000 on a space that can be listed]
    #[arg(long, value_name = "N")]
    samples: Option<u64>,
    /// Rank by the time for one independent sample within --epsilon of uniform; timings vary from run to run
    #[arg(long)]
    rank: bool,
    /// The bias that the ranking allows, as the share of the draws that fall on the wrong graphs; implies --rank [default: 0.01]
    #[arg(long, value_name = "E")]
    epsilon: Option<f64>,
    #[command(flatten)]
    audit: AuditOptions,
    #[command(flatten)]
    tuning: Tuning,
    #[command(flatten)]
    job: JobOptions,
}

impl Compare {
    pub fn run(mut self) -> Outcome {
        let output = self.job.output.prepare([&self.space])?;
        let (seed, progress) = self.job.run.start()?;
        let input = self.job.input.read(&self.space)?;
        let space = self.audit.connected.restrict(input.space()?)?;
        let usual = Comparison::usual_samplers(&space);
        let mut comparison = Comparison::new(space).alpha(self.audit.alpha).seed(seed).progress(progress);
        if self.sampler.is_empty() && self.command.is_empty() {
            self.sampler = usual.iter().map(ToString::to_string).collect();
        }
        for name in &self.sampler {
            comparison = comparison.built_in_with(BuiltIn::named(name)?, self.tuning.settings());
        }
        for command in &self.command {
            comparison = match self.patience.adjustable(command) {
                Some(chain) => comparison.adjustable(chain, self.tuning.swaps_per_edge()),
                None => comparison.sampler(self.patience.external(command)),
            };
        }
        comparison = self.samples.into_iter().fold(comparison, Comparison::samples);
        let epsilon = self.epsilon.or(self.rank.then_some(DEFAULT_EPSILON));
        comparison = epsilon.into_iter().fold(comparison, Comparison::rank_within);
        let mut report = comparison.run()?;
        for sampler in report.samplers.iter_mut().filter(|_| input.is_file()) {
            sampler.audit.name_nodes(|node| input.name(node).into());
        }
        output.emit(report, self.job.input.notes())
    }
}
