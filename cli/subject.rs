//! The flags that say which sampler a command runs.

use clap::Args;
use fairdraw::Sampler;

use crate::failure::Failure;
use crate::options::{Tuning, sampler_names};

/// The sampler for real work.
pub const DEFAULT_SAMPLER: &str = "switching-triangle";

#[derive(Args, Clone, Debug)]
pub struct Subject {
    /// A built-in sampler
    #[arg(long, value_name = "NAME", value_parser = sampler_names())]
    sampler: Option<String>,
    #[command(flatten)]
    tuning: Tuning,
}

impl Subject {
    /// The flags that choose this sampler again.
    pub fn flags(&self) -> Vec<String> {
        let name = self.sampler.iter().flat_map(|name| ["--sampler".into(), name.clone()]);
        name.chain(self.tuning.flags()).collect()
    }

    pub fn sampler(&self) -> Result<Box<dyn Sampler>, Failure> {
        self.tuning.sampler(self.sampler.as_deref().unwrap_or(DEFAULT_SAMPLER))
    }
}
