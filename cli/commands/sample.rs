use std::hash::{BuildHasher, RandomState};
use std::io::{BufWriter, Write, stdout};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use fairdraw::io::{GraphWriter, Notation, SampleFolder, write_valued_sample_line};
use fairdraw::samplers::BuiltIn;
use fairdraw::{Draw, Error, Memory, MixingCheck, Promise, SamplerChoice, Sampling};

use crate::failure::{DONE, Failure, Outcome};
use crate::input::{InputOptions, SPACE_HELP};
use crate::null_model::NullOptions;
use crate::options::{Connected, RunOptions, Tuning, sampler_names_and_auto};
use crate::output::tell;

/// With fewer edges in all, the draws may equal the start by chance.
const TELLING_EDGES: u64 = 50;
const NEVER_MOVED: &str = "every graph drawn is the one that the sampler started from; `count` says whether there \
                           are others, and `--sampler re-pairing` reaches those that swaps cannot";

/// Draw random graphs, as JSON lines, or as edge lists or matrices with your own node names
#[derive(Args)]
#[command(after_help = "\
Examples:
  fairdraw sample hub-toy --samples 3 --seed 7
  fairdraw sample undirected:3x8 --sampler winners --samples 1000 > samples.jsonl
  fairdraw sample tree:50 --samples 10
  fairdraw sample network.csv --format edges > shuffled.txt
  fairdraw sample web.xlsx --format matrix > shuffled.csv
  fairdraw sample brain.csv --weights strengths --format matrix > null.csv
  fairdraw sample network.gml --format edges --samples 100 --out nulls")]
pub struct Sample {
    #[arg(help = SPACE_HELP)]
    space: String,
    /// The sampler [default: switching-triangle; in the other families, exact, re-pairing,
    /// re-pairing-cycles or rewiring]
    #[arg(long, value_name = "NAME", value_parser = sampler_names_and_auto())]
    sampler: Option<String>,
    /// How many graphs to draw
    #[arg(long, value_name = "N", default_value_t = 1)]
    samples: u64,
    /// How to write the graphs [default: lines; edges with --out]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write each graph as a file of its own into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    connected: Connected,
    #[command(flatten)]
    null: NullOptions,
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
    /// The same as CSV, under the header source,target
    Csv,
    /// An adjacency or incidence matrix as CSV, with names on its rows and columns
    Matrix,
}

impl Sample {
    /// How a graph is written with its names, unless it is a sample line.
    fn notation(&self) -> Result<Option<Notation>, Failure> {
        let refuse = |why: &str| Err(Failure::Usage(why.into()));
        match (self.format, &self.out) {
            (Some(Format::Lines), Some(_)) => {
                refuse("--out writes edge lists or matrices; sample lines go to standard output")
            }
            (None | Some(Format::Lines), None) => Ok(None),
            (_, None) if self.samples > 1 => refuse(
                "an edge list or a matrix holds one graph; add --out DIR to get one file for each sample",
            ),
            (None | Some(Format::Edges), _) => Ok(Some(Notation::Edges)),
            _ if self.sampler.as_deref().is_some_and(is_weighted) => {
                refuse("CSV has no place for the weight of a draw of `winners`; use --format edges or lines")
            }
            (Some(Format::Csv), _) => Ok(Some(Notation::Csv)),
            (Some(Format::Matrix), _) => Ok(Some(Notation::Matrix)),
        }
    }

    fn claim<'a>(&self, folder: &Path, writer: &'a GraphWriter) -> Result<SampleFolder<'a>, Error> {
        let files = SampleFolder::claim(
            folder,
            writer,
            self.samples,
            &Vec::from_iter(self.null.files().chain([(&self.space).into()])),
        )?;
        if let [first, others @ ..] = &files.strangers()?[..] {
            let count = others.len() + 1;
            tell(
                "warning",
                &format!(
                    "the folder also has {count} file(s) named like samples, such as {first}, that fairdraw \
                     did not write; they are left alone, so `sample-*` would mix them in"
                ),
            );
        }
        Ok(files)
    }

    /// Says what was written.
    fn finish(&self, folder: &Path, mut files: SampleFolder<'_>) -> Result<(), Error> {
        files.finish()?;
        if let removed @ 1.. = files.removed() {
            tell("note", &format!("removed {removed} sample file(s) of an earlier run"));
        }
        tell("wrote", &format!("{} sample file(s) in {}", files.written(), folder.display()));
        if let failed @ 1.. = self.samples - files.written() {
            tell("note", &format!("{failed} draw(s) had weight 0, and have no file"));
        }
        Ok(())
    }

    pub fn run(mut self) -> Outcome {
        let notation = self.notation()?;
        self.null.prepare(&mut self.input)?;
        let input = self.input.read(&self.space)?;
        let seed = self.run.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 11);
        let writer = notation.map(|notation| GraphWriter::new(&input, notation)).transpose()?;
        let space = self.null.space(&input, self.connected.connected, seed)?;
        drop(input);
        let writer = writer.map(|writer| writer.under(&space));
        let claim = |(folder, writer)| self.claim(folder, writer);
        let mut files = self.out.as_deref().zip(writer.as_ref()).map(claim).transpose()?;
        if self.run.seed.replace(seed).is_none() {
            tell("note", &format!("--seed {seed} draws these graphs again"));
        }
        space.law_in_words().into_iter().for_each(|law| tell("note", &law));
        let (seed, progress) = self.run.start()?;
        let check = MixingCheck::new();
        let sampling = Sampling::new(&space, self.samples).seed(seed).progress(progress).checked(&check);
        let choice = self
            .tuning
            .is_auto(self.sampler.as_deref(), false)?
            .then(|| sampling.choose_sampler())
            .transpose()?;
        let sampler = match &choice {
            Some(choice) => {
                tell("note", &choice.to_string());
                choice.build()?
            }
            None => self
                .tuning
                .sampler(self.sampler.as_deref().unwrap_or_else(|| BuiltIn::default_for(&space).name))?,
        };
        let name = sampler.name();
        if sampler.promise(space.kind()) == Promise::Biased {
            tell("warning", &format!("`{name}` is not uniform; `switching-triangle` is the usual choice"));
        }
        let weighted = is_weighted(&name);
        writer.iter().flat_map(GraphWriter::notes).for_each(|note| tell("note", &note));
        let (mut out, sampling) = (BufWriter::new(stdout().lock()), sampling.sampler(&*sampler));
        let mut has_moved = false;
        let drawn = sampling.for_each(0..self.samples, |Draw { edges, log_weight, values, .. }| {
            has_moved = has_moved
                || edges != space.start()
                || (&values.weights, &values.types) != (&space.values().weights, &space.values().types);
            let weight = weighted.then_some(log_weight);
            let written = match (&writer, &mut files) {
                (None, _) => write_valued_sample_line(&mut out, &edges, &values, weight),
                (_, Some(files)) => return files.write_valued(&edges, &values, weight),
                (Some(_), None) if log_weight == f64::NEG_INFINITY => {
                    return Err(Error::Setting(
                        "the colony died out and left no graph; raise --colony".into(),
                    ));
                }
                (Some(writer), None) => writer.write_valued(&mut out, &edges, &values, weight),
            };
            written.map_err(|error| Error::io("standard output", error))
        });
        drawn?;
        out.flush()?;
        if !has_moved && self.samples.saturating_mul(space.edges() as u64) >= TELLING_EDGES {
            tell("warning", NEVER_MOVED);
        } else if let Some(memory) = check.memory().or(choice.as_ref().and_then(SamplerChoice::memory)) {
            tell("warning", &format!("{memory}. {}", Memory::advice(choice.is_some())));
        }
        self.out.as_deref().zip(files).map(|(folder, files)| self.finish(folder, files)).transpose()?;
        Ok(DONE)
    }
}

fn is_weighted(sampler: &str) -> bool {
    BuiltIn::named(sampler).is_ok_and(BuiltIn::is_weighted)
}
