//! The flags that say which sampler a command runs.

use std::time::Duration;

use clap::Args;
use fairdraw::{External, Sampler};

use crate::failure::Failure;
use crate::options::{Tuning, sampler_names};

/// The sampler for real work.
pub const DEFAULT_SAMPLER: &str = "switching-triangle";

#[derive(Args, Clone, Debug)]
pub struct Subject {
    /// A built-in sampler
    #[arg(long, value_name = "NAME", value_parser = sampler_names())]
    sampler: Option<String>,
    /// An external sampler: a shell command that reads requests and writes sample lines
    #[arg(long, value_name = "CMD", conflicts_with_all = ["sampler", "swaps_per_edge", "colony"])]
    command: Option<String>,
    #[command(flatten)]
    patience: Patience,
    #[command(flatten)]
    tuning: Tuning,
}

impl Subject {
    pub fn sampler(&self) -> Result<Box<dyn Sampler>, Failure> {
        match &self.command {
            Some(command) => Ok(Box::new(self.patience.external(command))),
            None => self.tuning.sampler(self.sampler.as_deref().unwrap_or(DEFAULT_SAMPLER)),
        }
    }

    /// The flags that choose this sampler again.
    pub fn flags(&self) -> Vec<String> {
        let timeout = self.patience.timeout.map(|timeout| timeout.as_secs_f64().to_string());
        let given = [("--sampler", &self.sampler), ("--command", &self.command), ("--timeout", &timeout)];
        let given = given.into_iter().filter_map(|(flag, value)| Some([flag.into(), value.clone()?]));
        given.flatten().chain(self.tuning.flags()).collect()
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
}

fn positive_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1e-3..=1e8).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0.001 to 100000000")
}
