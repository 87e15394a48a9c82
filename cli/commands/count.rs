use clap::Args;
use fairdraw::report::FORMAT_VERSION;
use fairdraw::samplers::Winners;
use fairdraw::{BigUint, Budget, Error, SizeEstimator, Space, count_within};

use crate::failure::{DONE, Failure, Outcome};
use crate::input::{InputOptions, SPACE_HELP};
use crate::limits::Limits;
use crate::null_model::NullOptions;
use crate::options::{Connected, RunOptions};
use crate::output::{print, tell};

/// Print the exact number of graphs in a space
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw count hub-toy
  fairdraw count bipartite:7x14/7x14
  fairdraw count bipartite:3x3/3x3+multi
  fairdraw count dag:8
  fairdraw count undirected:3x8 --connected
  fairdraw count network.txt --estimate")]
pub struct Count {
    #[arg(help = SPACE_HELP)]
    space: String,
    #[command(flatten)]
    connected: Connected,
    /// Estimate the number, with an interval, from the weights of `winners`; for spaces too large to count
    #[arg(long, conflicts_with_all = ["connected", "null", "strata", "types", "weights"])]
    estimate: bool,
    /// The draws for the estimate
    #[arg(long, value_name = "N", default_value_t = 2000, requires = "estimate")]
    samples: u64,
    /// The size of the winners colony for the estimate
    #[arg(long, value_name = "M", requires = "estimate")]
    colony: Option<usize>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    null: NullOptions,
    #[command(flatten)]
    input: InputOptions,
}

impl Count {
    pub fn run(mut self) -> Outcome {
        self.null.prepare(&mut self.input)?;
        let graphs = |input| self.null.graphs(&input, self.connected.connected, fairdraw::DEFAULT_SEED);
        let count = match self.input.read(&self.space).and_then(graphs) {
            Err(Failure::Library(Error::NotGraphical(_))) => BigUint::ZERO,
            space if self.estimate => return self.estimate(&space?),
            space => count_within(&space?, self.limits.or(Budget::DEFAULT))?,
        };
        self.show(&count.to_string(), serde_json::json!({ "count": count.to_string() }))
    }

    fn show(&self, text: &str, mut json: serde_json::Value) -> Outcome {
        json["format_version"] = FORMAT_VERSION.into();
        if let Some(notes) = self.input.notes() {
            json["notes"] = notes.into();
        }
        print(&if self.json { format!("{json:#}\n") } else { format!("{text}\n") })?;
        Ok(DONE)
    }

    fn estimate(&self, space: &Space) -> Outcome {
        let winners = self.colony.map_or(Ok(Winners::new()), |size| Winners::new().colony(size))?;
        let (seed, progress) = self.run.start()?;
        let size = SizeEstimator::new()
            .winners(winners)
            .samples(self.samples)
            .seed(seed)
            .progress(progress)
            .run(space)?;
        if !size.reliable {
            let worth = size.effective_samples;
            tell(
                "warning",
                &format!(
                    "the draws are worth only {worth:.0}, too few to trust the interval; raise --samples or --colony"
                ),
            );
        }
        let [estimate, low, high] = size.figures();
        let mut json = serde_json::json!(size);
        (json["estimate"], json["interval"]) = (estimate.clone().into(), [&low[..], &high].into());
        self.show(&format!("{estimate} (95% interval {low} to {high})"), json)
    }
}
