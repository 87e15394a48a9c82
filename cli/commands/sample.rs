use std::hash::{BuildHasher, RandomState};
use std::io::{BufWriter, Write, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use fairdraw::internal::{EdgeListWriter, sorted_edges, write_sample_line};
use fairdraw::{Edge, Error, Promise};

use crate::edge_files::EdgeFiles;
use crate::failure::{Failure, Outcome};
use crate::input::{InputOptions, SPACE_HELP};
use crate::options::{RunOptions, Tuning, sampler_names};
use crate::output::tell;

/// Draw random graphs, as JSON lines or as edge lists with your own node names
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw sample hub-toy --samples 3 --seed 7
  fairdraw sample undirected:3x8 --sampler winners --samples 1000 > samples.jsonl
  fairdraw sample network.csv --format edges > shuffled.txt
  fairdraw sample network.gml --format edges --samples 100 --out nulls")]
pub struct Sample {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// The sampler
    #[arg(long, value_name = "NAME", default_value = "switching-triangle", value_parser = sampler_names())]
    sampler: String,
    /// How many graphs to draw
    #[arg(long, value_name = "N", default_value_t = 1)]
    samples: u64,
    /// How to write the graphs [default: lines; edges with --out]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write each graph as an edge list of its own into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    tuning: Tuning,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    input: InputOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// One JSON line for each graph, with nodes numbered from 0
    Lines,
    /// One line for each edge, with the names that were read
    Edges,
}

impl Sample {
    fn format(&self) -> Result<Format, Failure> {
        let refuse = |why: &str| Err(Failure::Usage(why.into()));
        match (self.format, &self.out) {
            (Some(Format::Lines), Some(_)) => {
                refuse("--out writes edge lists; sample lines go to standard output")
            }
            (Some(Format::Edges), None) if self.samples > 1 => {
                refuse("an edge list holds one graph; add --out DIR to get one file for each sample")
            }
            (None | Some(Format::Lines), None) => Ok(Format::Lines),
            _ => Ok(Format::Edges),
        }
    }

    pub fn run(mut self) -> Outcome {
        let format = self.format()?;
        let input = self.input.read(&self.space)?;
        let space = input.space()?;
        let writer = (format == Format::Edges).then(|| EdgeListWriter::new(&input));
        drop(input);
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
        if let Some(isolated @ 1..) = writer.as_ref().map(EdgeListWriter::isolated_nodes) {
            tell("note", &format!("an edge list leaves out isolated nodes, of which there are {isolated}"));
        }
        let mut files = self.out.as_deref().map(|folder| EdgeFiles::new(folder, self.samples));
        let mut out = BufWriter::new(stdout().lock());
        let sorter = || |edges: &[Edge]| sorted_edges(space.kind(), edges);
        let drawn = self.run.driver()?.draw(&*sampler, &space, self.samples, sorter, |draw| {
            let (edges, log_weight) = draw.unwrap_or((Vec::new(), f64::NEG_INFINITY));
            let weight = weighted.then_some(log_weight);
            let written = match (&writer, &mut files) {
                (None, _) => write_sample_line(&mut out, &edges, weight),
                (Some(writer), Some(files)) => return files.write(writer, &edges, weight),
                (Some(_), None) if log_weight == f64::NEG_INFINITY => {
                    return Err(Error::Setting(
                        "the colony died out and left no graph; raise --colony".into(),
                    ));
                }
                (Some(writer), None) => writer.write(&mut out, &edges, weight),
            };
            written.map_err(|error| Error::io("standard output", error))
        });
        drawn.map_err(Error::from)?;
        out.flush()?;
        files.iter().for_each(EdgeFiles::report);
        Ok(ExitCode::SUCCESS)
    }
}
