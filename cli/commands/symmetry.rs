use std::ffi::OsString;

use clap::{ArgGroup, Args};

use crate::failure::Outcome;
use crate::generator_options::{DiffOptions, GENERATOR_HELP};

/// A range of more nodes is a slip, and would fill the memory.
const MOST_IN_RANGE: u32 = 1 << 25;

/// Test whether a generator treats alike the nodes that it should
#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).args(["generator", "command"]),
    group = ArgGroup::new("claim").required(true).multiple(true).args(["alike", "permutation"]), after_help = "\
Examples:
  fairdraw symmetry 'python3 grow.py' --alike 0-2
  fairdraw symmetry ring.jsonl --permutation 1-19,0 --permutation 19-0

The second tests a rotation and a reflection of 20 nodes.

Exit codes: 0 pass, 1 the law lacks the symmetry or the generator crashed, 2 wrong usage or input, 3 inconclusive.")]
pub struct Symmetry {
    #[arg(help = GENERATOR_HELP)]
    generator: Option<String>,
    /// A command in the place of GENERATOR
    #[arg(long, value_name = "CMD")]
    command: Option<String>,
    /// Nodes that should fare alike, numbered from 0, such as 0-2 or 3,5,8. Repeat the flag for another set
    #[arg(long, value_name = "NODES", value_parser = nodes)]
    alike: Vec<Nodes>,
    /// The new number of each node, under a renumbering that should change nothing. Repeat the flag for another
    #[arg(long, value_name = "NODES", value_parser = nodes)]
    permutation: Vec<Nodes>,
    #[command(flatten)]
    options: DiffOptions,
}

#[derive(Clone)]
struct Nodes(Vec<u32>);

/// Reads numbers and ranges, which may fall.
fn nodes(text: &str) -> Result<Nodes, &'static str> {
    let mut nodes = Vec::new();
    for item in text.split(',') {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let ends = first.trim().parse::<u32>().ok().zip(last.trim().parse::<u32>().ok());
        let ends = ends.filter(|(first, last)| first.abs_diff(*last) < MOST_IN_RANGE);
        let (first, last) = ends.ok_or("expected node numbers and ranges between commas, such as 0-2,5")?;
        nodes.extend((first..=last).chain((last..=first).rev().filter(|_| last < first)));
    }
    Ok(Nodes(nodes))
}

impl Symmetry {
    pub fn run(self, arguments: &[OsString]) -> Outcome {
        let (diff, output) = self.options.start(self.generator.iter())?;
        let generator = match &self.command {
            Some(command) => self.options.command(command)?,
            None => self.options.generator(self.generator.as_deref().unwrap_or_default())?,
        };
        let symmetry =
            self.alike.into_iter().fold(fairdraw::Symmetry::new(), |symmetry, nodes| symmetry.alike(nodes.0));
        let symmetry =
            self.permutation.into_iter().fold(symmetry, |symmetry, nodes| symmetry.permutation(nodes.0));
        self.options.finish(diff.run_symmetry(&*generator, &symmetry)?, output, arguments)
    }
}
