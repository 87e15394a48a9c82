//! The flags that say which sampler a command runs.

use std::time::Duration;

use clap::Args;
use fairdraw::samplers::Adjustable;
use fairdraw::{External, Sampler};

use crate::failure::Failure;
use crate::options::{Tuning, sampler_names};
use crate::reproduce::flag;

/// The sampler for real work.
pub const DEFAULT_SAMPLER: &str = "switching-triangle";

/// What stands for the length of a chain in a command.
pub const LENGTH: &str = "{swaps_per_edge}";

fn with_length(command: &str, swaps_per_edge: f64) -> String {
    command.replace(LENGTH, &swaps_per_edge.to_string())
}

#[derive(Args, Clone, Debug)]
pub struct Subject {
    /// A built-in sampler
    #[arg(long, value_name = "NAME", value_parser = sampler_names())]
    sampler: Option<String>,
    /// An external sampler: a shell command that reads requests and writes sample lines;
    /// {swaps_per_edge} in it is replaced by --swaps-per-edge
    #[arg(long, value_name = "CMD", conflicts_with_all = ["sampler", "colony"])]
    command: Option<String>,
    #[command(flatten)]
    patience: Patience,
    #[command(flatten)]
    tuning: Tuning,
}

impl Subject {
    pub fn sampler(&self) -> Result<Box<dyn Sampler>, Failure> {
        self.sampler_or(DEFAULT_SAMPLER)
    }

    /// The sampler that was named, or else this built-in one.
    pub fn sampler_or(&self, default: &str) -> Result<Box<dyn Sampler>, Failure> {
        match &self.command {
            Some(command) if !command.contains(LENGTH) && !self.tuning.flags().is_empty() => Err(
                Failure::Usage(format!("--swaps-per-edge reaches a --command only through {LENGTH} in it")),
            ),
            Some(command) => {
                Ok(Box::new(self.patience.external(&with_length(command, self.tuning.swaps_per_edge()))))
            }
            None => self.tuning.sampler(self.sampler.as_deref().unwrap_or(default)),
        }
    }

    /// Whether the choice is left to `auto`, in a command whose default that is.
    pub fn is_auto(&self) -> Result<bool, Failure> {
        self.tuning.is_auto(self.sampler.as_deref(), self.command.is_none())
    }

    /// Fails if the script of a command has been left among the `spaces`.
    pub fn check_quoted(&self, spaces: &[String]) -> Result<(), Failure> {
        let is_script =
            |name: &&String| [".py", ".R", ".jl", ".js", ".sh"].iter().any(|end| name.ends_with(end));
        match self.command.as_ref().zip(spaces.iter().find(is_script)) {
            Some((command, script)) if !command.contains(' ') => Err(Failure::Usage(format!(
                "`{script}` looks like a part of the command, which needs quotes: --command '{command} {script}'"
            ))),
            _ => Ok(()),
        }
    }

    /// Whether it is a built-in chain, which starts afresh for each draw.
    pub fn is_built_in_chain(&self) -> bool {
        self.sampler.as_deref().is_some_and(|name| Adjustable::built_in(name).is_ok())
    }

    /// The flags that choose this sampler again.
    pub fn flags(&self) -> Vec<String> {
        let timeout = flag("--timeout", self.patience.timeout.map(|timeout| timeout.as_secs_f64()));
        let (sampler, command) = (self.sampler.as_ref(), self.command.as_ref());
        [flag("--sampler", sampler), flag("--command", command), timeout, self.tuning.flags()].concat()
    }
}

#[derive(Args, Clone, Debug)]
pub struct Patience {
    /// The longest wait for the next line of an external sampler [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds)]
    timeout: Option<Duration>,
}

impl Patience {
    pub fn external(&self, command: &str) -> External {
        self.timeout.into_iter().fold(External::new(command), External::timeout)
    }

    /// The chain that a command runs, if its length can be set.
    pub fn adjustable<'a>(&'a self, command: &'a str) -> Option<Adjustable<'a>> {
        let make = move |swaps_per_edge| self.external(&with_length(command, swaps_per_edge));
        command.contains(LENGTH).then(|| Adjustable::new(command, make))
    }
}

pub fn positive_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1e-3..=1e8).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0.001 to 100000000")
}
