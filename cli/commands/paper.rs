use clap::Args;
use fairdraw::io::{ReadOptions, read_stream};

use crate::failure::Outcome;
use crate::options::JobOptions;

const TABLE_1: &str = include_str!("../../fixtures/table1.json");
/// The degree tables of its networks, in its order.
const DEGREES: [(&str, &str); 4] = [
    ("E. coli", include_str!("../../fixtures/degrees/ecoli.csv")),
    ("yeast", include_str!("../../fixtures/degrees/yeast.csv")),
    ("C. elegans", include_str!("../../fixtures/degrees/celegans.csv")),
    ("circuit s15850", include_str!("../../fixtures/degrees/s15850.csv")),
];

/// Run the experiments of Milo et al. (2003): both figures and Table 1, beside the published values
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw paper --out report
  fairdraw paper --ecoli ecoli.edges --samples 10000 --out report")]
pub struct Paper {
    /// The real E. coli network, to start the mixing figure from [default: a graph built from its degrees]
    #[arg(long, value_name = "FILE")]
    ecoli: Option<String>,
    /// Draws for each sampler on each network of Table 1
    #[arg(long, value_name = "N", default_value_t = 1000)]
    samples: u64,
    #[command(flatten)]
    job: JobOptions,
}

impl Paper {
    pub fn run(self) -> Outcome {
        let output = self.job.output.prepare(&self.ecoli)?;
        let (seed, progress) = self.job.run.start()?;
        let read = |(name, table): &(&str, &str)| {
            read_stream(name, table.as_bytes(), &ReadOptions::default())?.space()
        };
        let spaces = DEGREES.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let ecoli = self.ecoli.as_ref().map_or(Ok(spaces[0].clone()), |file| self.job.input.space(file))?;
        let published = serde_json::from_str::<Vec<_>>(TABLE_1).expect("the fixture is well formed");
        let networks: Vec<_> = spaces.into_iter().zip(published).collect();
        let paper = fairdraw::paper::Paper::new(networks).samples(self.samples).seed(seed).progress(progress);
        output.emit(paper.run(&ecoli)?, self.job.input.notes())
    }
}
