use clap::{ArgGroup, Args};
use fairdraw::{Family, Kind};

use crate::failure::{Outcome, exit_code};
use crate::options::{AuditOptions, RunOptions, family_names, kind_names};
use crate::output::OutputOptions;
use crate::reproduce::{command_line, flag};
use crate::sampler_options::Subject;

/// Find the smallest space on which a sampler fails
#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).args(["sampler", "command"]), after_help = "\
Examples:
  fairdraw shrink --sampler switching --kind directed
  fairdraw shrink --command 'python3 my_sampler.py' --kind undirected --out report
  fairdraw shrink --command 'python3 my_gnp.py' --family gnp

Exit codes: 0 no space fails, 1 one does, 2 wrong usage, 3 inconclusive.")]
pub struct Shrink {
    /// The family to search
    #[arg(long, value_name = "NAME", default_value_t, value_parser = family_names())]
    family: Family,
    /// Search only this kind of space [default: all]
    #[arg(long, value_parser = kind_names())]
    kind: Option<Kind>,
    /// The fewest nodes
    #[arg(long, value_name = "N", default_value_t = 2)]
    min_nodes: u32,
    /// The most nodes [default: 7 if undirected or bipartite, else 4; in the other families, 4 to 6]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    max_nodes: Option<u32>,
    /// Samples that screen each space; four times as many confirm a failure
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    samples: u64,
    #[command(flatten)]
    audit: AuditOptions,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    output: OutputOptions,
}

impl Shrink {
    pub fn run(self) -> Outcome {
        let output = self.output.prepare(None::<&str>)?;
        let ((seed, progress), connected) = (self.run.start()?, self.audit.connected.connected);
        let search =
            fairdraw::Shrink::new().family(self.family).min_nodes(self.min_nodes).connected(connected);
        let search = self.kind.into_iter().fold(search, fairdraw::Shrink::kind);
        let search = self.max_nodes.into_iter().fold(search, fairdraw::Shrink::max_nodes);
        let search = search.samples(self.samples).alpha(self.audit.alpha).seed(seed).progress(progress);
        let mut report = search.run(&*self.subject.sampler()?)?;
        if let (Some(audit), Some(space)) = (&mut report.confirmation, &report.space) {
            let mut words = vec!["audit".into(), space.clone()];
            words.extend(connected.then(|| "--connected".into()));
            words.extend(self.subject.flags());
            words.extend(flag("--samples", Some(search.confirming_samples())));
            words.extend([flag("--alpha", Some(audit.alpha)), flag("--seed", Some(audit.seed))].concat());
            audit.reproduce = command_line(&words);
        }
        let code = exit_code(report.verdict);
        output.emit(report, None).and(Ok(code))
    }
}
