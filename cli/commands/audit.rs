use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args};
use fairdraw::samplers::Running;
use fairdraw::{Battery, Family, Stored};

use crate::failure::{Failure, Outcome, exit_code};
use crate::input::SPACE_HELP;
use crate::interrupt;
use crate::null_model::NullOptions;
use crate::options::{AuditOptions, JobOptions, family_names};
use crate::reproduce::this_command;
use crate::sampler_options::{Subject, positive_seconds};

/// Test whether a sampler draws each graph as often as it should
#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).args(["sampler", "command", "from"]), after_help = "\
Examples:
  fairdraw audit hub-toy --sampler matching --samples 2000
  fairdraw audit --command 'python3 my_sampler.py' --battery quick
  fairdraw audit --command 'python3 my_trees.py' --family tree
  fairdraw audit --command 'Rscript my_r0.R' --null rows
  fairdraw audit undirected:3x8 --from job-*.jsonl
  fairdraw audit network.txt --sampler curveball --out report
  fairdraw audit --command 'python3 my_chain.py' --chain --time 600

Exit codes: 0 pass, 1 the sampler failed, 2 wrong usage or input, 3 inconclusive.")]
pub struct Audit {
    #[arg(value_name = "SPACE", help = SPACE_HELP)]
    spaces: Vec<String>,
    /// A ready set of spaces, each chosen to expose some mistake; --kind keeps one kind [default: standard, if no space is named]
    #[arg(long, conflicts_with = "from",
        value_parser = PossibleValuesParser::new(["quick", "standard", "deep"]).try_map(|name| name.parse::<Battery>()))]
    battery: Option<Battery>,
    /// Run the battery of this family instead; repeat the flag or use commas [default: simple]
    #[arg(long, value_name = "NAME", value_delimiter = ',', conflicts_with = "from", value_parser = family_names())]
    family: Vec<Family>,
    /// Read stored samples: sample lines, graph6 or digraph6; `-` is standard input
    #[arg(long, value_name = "FILE", num_args = 1..)]
    from: Vec<PathBuf>,
    /// Samples for each space, but for a battery's large ones [default: by battery; on a named space
    /// 20,000, and down to 64 as it grows]
    #[arg(long, value_name = "N")]
    samples: Option<u64>,
    /// Leave out the battery's spaces with more nodes than this
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,
    /// The draws of each request or file are states of one running chain: keep states far enough apart, and judge those
    #[arg(long)]
    chain: bool,
    /// Double the draws until a bias of this size is ruled out, or a space fails. TV, the total variation, is the
    /// share of the draws that fall on the wrong graphs, such as 0.01
    #[arg(long, value_name = "TV")]
    detect: Option<f64>,
    /// Double the draws until the time is used, or a space fails; Ctrl-C reports what is known
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds, conflicts_with = "from")]
    time: Option<Duration>,
    /// Repeat a timed run without a clock: stop after this many looks at the draws
    #[arg(long, value_name = "N", conflicts_with = "from")]
    looks: Option<u64>,
    #[command(flatten)]
    audit: AuditOptions,
    #[command(flatten)]
    null: NullOptions,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    job: JobOptions,
}

impl Audit {
    pub fn run(mut self, arguments: &[OsString]) -> Outcome {
        self.null.prepare(&mut self.job.input)?;
        let connected = self.audit.connected.connected;
        let output = self.job.output.prepare(
            self.spaces.iter().map(PathBuf::from).chain(self.from.clone()).chain(self.null.files()),
        )?;
        let (seed, progress) = self.job.run.start()?;
        let mut audit = fairdraw::Audit::new().seed(seed).progress(progress);
        audit = audit.alpha(self.audit.alpha).connected(connected);
        self.subject.check_quoted(&self.spaces)?;
        let inputs =
            self.spaces.iter().map(|space| self.job.input.read(space)).collect::<Result<Vec<_>, _>>()?;
        for input in &inputs {
            audit = audit.space(self.null.graphs(input, connected, seed)?);
        }
        if let Some(battery) =
            self.battery.or((self.spaces.is_empty() || !self.family.is_empty()).then_some(Battery::Standard))
        {
            audit = self.family.iter().copied().fold(audit.battery(battery), fairdraw::Audit::family);
            audit =
                self.null.for_specs(connected, seed)?.into_iter().fold(audit, fairdraw::Audit::null_model);
        }
        audit = self.job.input.kind.into_iter().fold(audit, |audit, kind| audit.kinds(&[kind]));
        audit = self.samples.into_iter().fold(audit, fairdraw::Audit::samples);
        audit = self.max_nodes.into_iter().fold(audit.chain(self.chain), fairdraw::Audit::max_nodes);
        audit = self.detect.into_iter().fold(audit, fairdraw::Audit::detect);
        audit = self.time.into_iter().fold(audit, fairdraw::Audit::time);
        audit = self.looks.into_iter().fold(audit, fairdraw::Audit::looks);
        if self.from.is_empty() && (self.time.is_some() || self.detect.is_some() || self.looks.is_some()) {
            interrupt::finish_first();
        }
        let mut report = match &self.from[..] {
            [] if self.chain && self.subject.is_built_in_chain() => {
                audit.run(&Running::new(&*self.subject.sampler()?))?
            }
            [] => audit.run(&*self.subject.sampler()?)?,
            _ if self.spaces.len() != 1 => {
                return Err(Failure::Usage(
                    "--from needs the one space that the samples are from, named before it".into(),
                ));
            }
            files => audit.run_stored(&Stored::new(files))?,
        };
        for (space, input) in
            report.spaces.iter_mut().rev().zip(inputs.iter().rev()).filter(|(_, input)| input.is_file())
        {
            space.name_nodes(|node| input.name(node).into());
        }
        report.reproduce = this_command(arguments, seed, report.looks);
        let is_cut_short = interrupt::is_asked() && !report.verdict.is_failure();
        let code = if is_cut_short { interrupt::EXIT_CODE } else { exit_code(report.verdict) };
        output.emit(report, self.job.input.notes()).and(Ok(code))
    }
}
