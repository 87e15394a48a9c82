use std::process::ExitCode;

use clap::Args;
use fairdraw::null::{NullTest, Statistic};

use crate::failure::Outcome;
use crate::input::{InputOptions, SPACE_HELP};
use crate::options::RunOptions;
use crate::output::OutputOptions;
use crate::subject::Subject;

/// Compare a network's three-node motifs with random graphs of the same degrees
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw motifs network.txt --out report
  fairdraw motifs friends.csv --kind undirected --sampler curveball --samples 10000

The sampler is switching-triangle unless another is named.")]
pub struct Motifs {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// How many random graphs to draw
    #[arg(long, value_name = "N", default_value_t = 1000)]
    samples: u64,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Motifs {
    pub fn run(self) -> Outcome {
        let output = self.output.prepare([&self.space])?;
        let (driver, space) = (self.run.driver()?, self.input.space(&self.space)?);
        let sampler = self.subject.sampler()?;
        let test = NullTest::new(&space).sampler(&*sampler).samples(self.samples).driver(driver);
        output.emit(test.run(&Statistic::motifs(&space))?, self.input.notes())?;
        Ok(ExitCode::SUCCESS)
    }
}
