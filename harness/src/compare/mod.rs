//! Several samplers side by side on one space.

mod compared_sampler;
mod ranking;
mod timing;

use serde::{Deserialize, Serialize};

use compared_sampler::ComparedSampler;
pub use ranking::{Basis, Ranked, Ranking};

use crate::audit::{DEFAULT_ALPHA, Plan, SingleAudit, Source, check_alpha};
use crate::samplers::Adjustable;
use crate::samplers::registry::{BuiltIn, Settings, built_in};
use crate::sampling::driver::Driver;
use crate::setter_macros::{seed_and_progress, setters};
use crate::{Chain, Error, Sampler, Space, SpaceReport};

/// The paper's number of samples, for a space that is listed.
const PAPER_SAMPLES: u64 = 100_000;

/// Audits several samplers on one space, and can rank them by speed at equal bias.
///
/// ```
/// let report = fairdraw::Comparison::new("hub-toy".parse()?)
///     .built_in("switching")?
///     .built_in("matching")?
///     .samples(5_000)
///     .rank_within(0.01)
///     .run()?;
/// let ranking = report.ranking.expect("it was asked for");
/// assert_eq!((&ranking.samplers[0].name[..], ranking.samplers[0].steps), ("switching", Some(103)));
/// assert_eq!(ranking.samplers[1].seconds, None); // `matching` never comes within 0.01
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[must_use]
pub struct Comparison<'a> {
    space: Space,
    compared: Vec<ComparedSampler<'a>>,
    samples: Option<u64>,
    alpha: f64,
    driver: Driver,
    epsilon: Option<f64>,
}

/// The result of a [`Comparison`]. It prints as the text report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ComparisonReport {
    /// The spec or the name of the space.
    pub space: String,
    /// The seed of the run.
    pub seed: u64,
    /// The bound on the chance that any correct sampler among them fails.
    pub alpha: f64,
    /// The audit of each sampler, in the order given.
    pub samplers: Vec<Compared>,
    /// The ranking, if one was asked for. It holds timings, so it differs from run to run.
    pub ranking: Option<Ranking>,
}

/// The audit of one sampler in a comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Compared {
    /// The name of the sampler.
    pub name: String,
    /// Its result; in JSON these fields stand beside `name`.
    #[serde(flatten)]
    pub audit: SpaceReport,
}

impl<'a> Comparison<'a> {
    /// A comparison with no samplers yet, at alpha 0.001 and seed 1.
    pub fn new(space: Space) -> Self {
        Self {
            space,
            compared: Vec::new(),
            samples: None,
            alpha: DEFAULT_ALPHA,
            driver: Driver::default(),
            epsilon: None,
        }
    }

    /// The names of the built-in samplers that `fairdraw compare` takes unless told otherwise: the paper's
    /// three, or those that know the family of the space.
    pub fn usual_samplers(space: &Space) -> &'static [&'static str] {
        crate::samplers::registry::usual_samplers(space)
    }

    fn with(mut self, candidate: ComparedSampler<'a>) -> Self {
        self.compared.push(candidate);
        self
    }

    /// Adds a sampler, which is ranked as it is.
    pub fn sampler(self, sampler: impl Sampler + 'a) -> Self {
        self.with(ComparedSampler::Sampler(Box::new(sampler)))
    }

    /// Adds a chain. It is audited at 100 steps an edge, and ranked at the steps that it needs.
    pub fn chain(self, chain: impl Chain + 'a) -> Self {
        self.with(ComparedSampler::Chain(Box::new(chain)))
    }

    /// Adds a chain whose step is not known. It is audited at `swaps_per_edge`, and ranked at the first of
    /// 1, 2, 4 and so on at which no bias is found.
    pub fn adjustable(self, chain: Adjustable<'a>, swaps_per_edge: f64) -> Self {
        self.with(ComparedSampler::Adjustable(chain, swaps_per_edge))
    }

    /// Adds a built-in sampler by its name on the command line; a chain is ranked as a chain.
    pub fn built_in(self, name: &str) -> Result<Self, Error> {
        Ok(self.built_in_with(built_in(name)?, Settings::default()))
    }

    /// The same with settings of your own.
    pub fn built_in_with(self, entry: &'static BuiltIn, settings: Settings) -> Self {
        self.with(ComparedSampler::BuiltIn(entry, settings))
    }

    setters! {
        /// Sets the number of samples for each sampler. On a listed space the default is 100,000.
        pub fn samples(samples: u64) => samples = Some(samples);
        /// Bounds the chance that any correct sampler among them fails.
        pub fn alpha(alpha: f64) => alpha = alpha;
        /// Also ranks the samplers by the time for one effectively independent sample whose law is
        /// within a total variation of `epsilon` from uniform. Time a release build.
        pub fn rank_within(epsilon: f64) => epsilon = Some(epsilon);
    }

    seed_and_progress!();

    /// Runs the comparison. Fails only if a setting is wrong.
    pub fn run(&self) -> Result<ComparisonReport, Error> {
        self.run_with(&mut self.driver.clone())
    }

    pub(crate) fn run_with(&self, driver: &mut Driver) -> Result<ComparisonReport, Error> {
        check_alpha(self.alpha)?;
        self.epsilon.map(crate::exact_analysis::checked_epsilon).transpose()?;
        let plan = Plan::new(&self.space);
        let usual = plan.listed().map(|_| plan.default_samples().max(PAPER_SAMPLES));
        let alpha = self.alpha / self.compared.len().max(1) as f64;
        let trial = SingleAudit { plan: &plan, samples: self.samples.or(usual), alpha, gaussian: true };
        let mut samplers = Vec::new();
        for candidate in &self.compared {
            let audit = |sampler: &dyn Sampler| {
                Ok(Compared { name: sampler.name(), audit: trial.run(Source::Sampler(sampler), driver)? })
            };
            samplers.push(candidate.with_sampler(None, audit)?);
        }
        let trial = SingleAudit { gaussian: false, ..trial };
        let rank = |epsilon| ranking::RankingRun { trial, epsilon, driver }.run(&self.compared, &samplers);
        let ranking = self.epsilon.map(rank).transpose()?;
        Ok(ComparisonReport {
            space: self.space.to_string(),
            seed: driver.seed(),
            alpha: self.alpha,
            samplers,
            ranking,
        })
    }
}
