//! Flags that several commands share.

use std::sync::Arc;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use fairdraw::samplers::{BuiltIn, Settings};
use fairdraw::{Budget, DEFAULT_ALPHA, DEFAULT_SEED, Family, Kind, Progress, Sampler, Space};

use crate::failure::Failure;
use crate::input::InputOptions;
use crate::limits::Limits;
use crate::output::OutputOptions;
use crate::progress::Bar;
use crate::reproduce::flag;

const AUTO: &str = "auto";

#[derive(Args, Clone, Debug)]
pub struct AuditOptions {
    /// The greatest chance that a correct sampler fails the whole run: a false alarm
    #[arg(long, default_value_t = DEFAULT_ALPHA)]
    pub alpha: f64,
    #[command(flatten)]
    pub connected: Connected,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Randomness")]
pub struct RunOptions {
    /// The seed; it gives the same result on any number of threads [default: 1; for `sample`, a fresh one]
    #[arg(long)]
    pub seed: Option<u64>,
    #[command(flatten)]
    threads: Threads,
}

// The flags that come last in each command that reads a space, draws from it and reports.
#[derive(Args, Clone, Debug)]
pub struct JobOptions {
    #[command(flatten)]
    pub run: RunOptions,
    #[command(flatten)]
    pub output: OutputOptions,
    #[command(flatten)]
    pub input: InputOptions,
}

#[derive(Args, Clone, Debug)]
pub struct Threads {
    /// The number of threads [default: one a core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// Call it once, before any work.
    pub fn start(&self) -> Result<(), Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into());
        pool.build_global().map_err(|error| Failure::Usage(format!("cannot start the threads: {error}")))
    }
}

impl RunOptions {
    /// Starts the threads, and gives the seed and the progress display. Call it once, before any work.
    pub fn start(&self) -> Result<(u64, Arc<dyn Progress>), Failure> {
        self.threads.start()?;
        Ok((self.seed.unwrap_or(DEFAULT_SEED), Arc::new(Bar::default())))
    }
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Built-in samplers")]
pub struct Tuning {
    /// The length of a chain: attempted swaps for each edge, or rounds of curveball [default: 100; `auto` measures it]
    #[arg(long, value_name = "Q")]
    swaps_per_edge: Option<f64>,
    /// How many partial graphs `winners` grows at once [default: 16, and 8 more for each expected clash]
    #[arg(long, value_name = "M")]
    colony: Option<usize>,
    #[command(flatten)]
    limits: Limits,
}

impl Tuning {
    /// The flags that differ from their defaults.
    pub fn flags(&self) -> Vec<String> {
        let length = self.swaps_per_edge.filter(|&length| length != Settings::default().swaps_per_edge);
        [flag("--swaps-per-edge", length), flag("--colony", self.colony)].concat()
    }

    pub fn swaps_per_edge(&self) -> f64 {
        self.swaps_per_edge.unwrap_or(Settings::default().swaps_per_edge)
    }

    /// Whether `auto` is to choose: if it is named, or is the default and no length is given.
    pub fn is_auto(&self, named: Option<&str>, is_default: bool) -> Result<bool, Failure> {
        match (named, self.swaps_per_edge) {
            (Some(AUTO), Some(_)) => Err(Failure::Usage(
                "`auto` measures the length itself; leave out --swaps-per-edge, or name a chain".into(),
            )),
            (named, length) => Ok(named.map_or(is_default && length.is_none(), |name| name == AUTO)),
        }
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.swaps_per_edge, settings.colony) = (self.swaps_per_edge(), self.colony);
        settings.budget = self.limits.or(Budget::DEFAULT);
        settings
    }

    pub fn sampler(&self, name: &str) -> Result<Box<dyn Sampler>, Failure> {
        Ok(BuiltIn::named(name)?.sampler(&self.settings())?)
    }
}

/// The kinds of space, for `--kind`.
pub fn kind_names() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(["undirected", "directed", "mutual", "bipartite"])
        .try_map(|name| name.parse::<Kind>())
}

/// The families, for `--family`.
pub fn family_names() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name()))
        .try_map(|name| name.parse::<Family>())
}

/// The names of the built-in samplers, for `--help`, completions and errors.
pub fn sampler_names() -> PossibleValuesParser {
    PossibleValuesParser::new(built_in_samplers())
}

/// The same for the commands that can leave the choice to `auto`.
pub fn sampler_names_and_auto() -> PossibleValuesParser {
    let auto =
        PossibleValue::new(AUTO).help("the fastest that is right, at a length that a pilot run measures");
    PossibleValuesParser::new([auto].into_iter().chain(built_in_samplers()))
}

fn built_in_samplers() -> impl Iterator<Item = PossibleValue> {
    BuiltIn::ALL.iter().map(|entry| PossibleValue::new(entry.name).help(entry.summary))
}

#[derive(Args, Clone, Debug)]
pub struct Connected {
    /// Keep only the connected graphs; weakly connected, if directed
    #[arg(long)]
    pub connected: bool,
}

impl Connected {
    pub fn restrict(&self, space: Space) -> Result<Space, Failure> {
        Ok(if self.connected { space.connected()? } else { space })
    }
}
