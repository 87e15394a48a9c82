use std::io::{BufWriter, stdout};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use fairdraw::NullModel;
use fairdraw::null::{Motif, NullTest, Statistic};
use fairdraw::samplers::BuiltIn;

use crate::failure::{DONE, Failure, Outcome};
use crate::input::SPACE_HELP;
use crate::null_model::NullOptions;
use crate::options::{Connected, JobOptions, sampler_names_and_auto};
use crate::sampler_options::Subject;

/// Compare a network's motifs, or other statistics, with random graphs of the same degrees or another null
/// model
#[derive(Args)]
#[command(mut_arg("sampler", |flag| flag.value_parser(sampler_names_and_auto())), after_help = "\
Examples:
  fairdraw motifs network.txt --out report
  fairdraw motifs friends.csv --kind undirected --sampler curveball --samples 10000
  fairdraw motifs network.txt --statistic four-node,rich-club
  fairdraw motifs brain.csv --weights strengths --connected --statistic small-world,weighted-rich-club
  fairdraw motifs network.txt --list bi-fan > bi-fans.csv

Unless a sampler or a length is given, `auto` chooses both. With a length alone, the sampler is that of `sample`.")]
pub struct Motifs {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// What to measure; several are measured on the same graphs [default: triads; c-score if bipartite]
    #[arg(long, value_name = "NAME", value_delimiter = ',', ignore_case = true, value_parser = statistic_names())]
    statistic: Vec<String>,
    /// Compare the network with this law, such as independent:chances.csv or gnm:34,78, instead of with its degrees
    #[arg(long, value_name = "SPACE", conflicts_with_all = ["list", "null", "strata", "types"])]
    law: Option<String>,
    /// Instead of a test, print as CSV the names of the nodes in each occurrence of this motif
    #[arg(long, value_name = "MOTIF", conflicts_with_all = ["statistic", "samples", "json", "out"])]
    list: Option<String>,
    /// Refuse a four-node census, or path lengths, that would take more processor time than this [default: 2]
    #[arg(long, value_name = "HOURS", value_parser = positive_hours)]
    max_hours: Option<f64>,
    /// How many random graphs to draw
    #[arg(long, value_name = "N", default_value_t = 1000)]
    samples: u64,
    #[command(flatten)]
    connected: Connected,
    #[command(flatten)]
    null: NullOptions,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    job: JobOptions,
}

impl Motifs {
    pub fn run(mut self) -> Outcome {
        self.null.prepare(&mut self.job.input)?;
        if let Some(name) = &self.list {
            let input = self.job.input.read(&self.space)?;
            Motif::new(&input.space()?, name)?
                .write_csv(BufWriter::new(stdout().lock()), |node| input.name(node))?;
            return Ok(DONE);
        }
        let output = self
            .job
            .output
            .prepare([&self.space].into_iter().chain(&self.law).map(Into::into).chain(self.null.files()))?;
        let (seed, progress) = self.job.run.start()?;
        let space = match &self.law {
            Some(_) if !self.null.is_plain() => {
                return Err(Failure::Usage("a --law has no weights to deal out".into()));
            }
            Some(law) => {
                let mut model = NullModel::default();
                model.connected = self.connected.connected;
                self.job.input.under_law(&self.space, law)?.under(&model)?
            }
            None => self.null.space(&self.job.input.read(&self.space)?, self.connected.connected, seed)?,
        };
        let named =
            (!self.subject.is_auto()?).then(|| self.subject.sampler_or(BuiltIn::default_for(&space).name));
        let (sampler, test) =
            (named.transpose()?, NullTest::new(&space).samples(self.samples).seed(seed).progress(progress));
        let test = sampler.as_deref().into_iter().fold(test, NullTest::sampler);
        let test = self.max_hours.into_iter().fold(test, NullTest::max_hours);
        let mut names: Vec<String> = Vec::new();
        for name in self.statistic.iter().map(|name| name.to_lowercase()) {
            names.extend((!names.contains(&name)).then_some(name));
        }
        let chosen = names.iter().map(|name| Statistic::built_in(name)).collect::<Result<Vec<_>, _>>()?;
        let statistic =
            chosen.into_iter().reduce(Statistic::and).unwrap_or_else(|| Statistic::motifs(&space));
        output.emit(test.run(&statistic)?, self.job.input.notes())
    }
}

fn statistic_names() -> PossibleValuesParser {
    Statistic::built_in_names()
        .map(|(name, summary)| PossibleValue::new(name).help(summary))
        .collect::<Vec<_>>()
        .into()
}

fn positive_hours(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&hours| hours > 0.0).ok_or("expected a number of hours above 0")
}
