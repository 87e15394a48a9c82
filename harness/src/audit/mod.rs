//! The audit: draws from a sampler, tests the draws, and gives a verdict.
//!
//! `spaces_to_run` says which spaces are run, and `schedule` in what order. Each has a `plan`, and each look at it is one
//! pass through the `pipeline`.

#[cfg(all(test, feature = "html"))]
mod calibration;
mod collect;
mod decide;
mod diagnose;
mod pipeline;
mod plan;
mod results;
mod schedule;
mod score;
mod spaces_to_run;
mod verdict;
pub mod workers;

pub(crate) use collect::reference::{LEAST_EFFECTIVE, ReferenceSampler};
pub(crate) use collect::source::{Archive, Position, Source, Visitor};
pub use diagnose::Cause;
pub(crate) use pipeline::SingleAudit;
pub use plan::Plan;
pub(crate) use results::Curves;
pub use results::{AuditReport, Finding, Method, Reference, Scope, Shift, Size, SpaceReport, TestResult};
pub use verdict::Verdict;

use std::time::Duration;

use schedule::{Goal, Scheduler};
use workers::Workers;

use crate::number_format::Joined;
use crate::sampling::driver::Driver;
use crate::setter_macros::{default_is_new, seed_and_progress, setters};
use crate::{Battery, Error, Family, NullModel, Sampler, Space};

/// The default bound on the chance that a correct sampler fails a whole run.
pub const DEFAULT_ALPHA: f64 = 0.001;

/// The settings of an audit.
///
/// ```
/// use fairdraw::samplers::Matching;
/// use fairdraw::{Audit, Verdict};
///
/// let audit = Audit::new().space("hub-toy".parse()?).samples(10_000).alpha(1e-4).seed(7);
/// assert_eq!(audit.run(&Matching::new())?.verdict, Verdict::Biased);
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Audit {
    battery: Option<Battery>,
    families: Vec<Family>,
    spaces: Vec<Space>,
    kinds: Option<Vec<crate::Kind>>,
    connected: bool,
    null_model: Option<NullModel>,
    samples: Option<u64>,
    alpha: f64,
    driver: Driver,
    threads: Option<usize>,
    max_nodes: Option<usize>,
    chain: bool,
    interrupts: bool,
    goal: Goal,
}

default_is_new!(Audit);

impl Audit {
    /// The quick battery, at alpha 0.001 and seed 1.
    pub fn new() -> Self {
        Self {
            battery: None,
            families: Vec::new(),
            spaces: Vec::new(),
            kinds: None,
            connected: false,
            null_model: None,
            samples: None,
            alpha: DEFAULT_ALPHA,
            driver: Driver::default(),
            threads: None,
            max_nodes: None,
            chain: false,
            interrupts: true,
            goal: Goal::default(),
        }
    }

    /// Runs the battery of this family, and of any others that are added, instead of that of simple graphs
    /// with given degrees. A sampler that is not a closure must also [accept](Sampler::accepts) its spaces.
    ///
    /// ```should_panic
    /// use fairdraw::{Audit, Edge, Family, Rng, Space};
    ///
    /// // Hanging each node from an earlier one does not give every tree.
    /// let grow = |space: &Space, rng: &mut Rng| -> Vec<Edge> {
    ///     (1..space.nodes()).map(|v| (rng.below(v) as u32, v as u32)).collect()
    /// };
    /// Audit::new().family(Family::Tree).assert_uniform(grow);
    /// ```
    pub fn family(mut self, family: Family) -> Self {
        self.families.extend((!self.families.contains(&family)).then_some(family));
        self
    }

    /// Adds a space. Unless a battery or a family is set too, only the added spaces are audited.
    pub fn space(mut self, space: Space) -> Self {
        self.spaces.push(space);
        self
    }

    setters! {
        /// Runs this battery, before any spaces that were added.
        pub fn battery(battery: Battery) => battery = Some(battery);
        /// Keeps only the spaces of these kinds from the battery: how a closure says what it supports.
        pub fn kinds(kinds: &[crate::Kind]) => kinds = Some(kinds.to_vec());
        /// Whether to keep only the connected graphs of each space, as [`Space::connected`] does.
        pub fn connected(connected: bool) => connected = connected;
        /// Puts each space of the battery [under](Space::under) a null model, and leaves out those for which
        /// that has no meaning.
        ///
        /// The model says only whether there are strata, types and weights; each space gets some of its own,
        /// with signs as types. A space that is added is audited as it is.
        pub fn null_model(model: NullModel) => null_model = Some(model);
        /// Leaves out the battery's spaces with more nodes than this.
        pub fn max_nodes(nodes: usize) => max_nodes = Some(nodes);
        /// Whether the draws of each batch, or of each file, are successive states of one running chain.
        ///
        /// The audit then measures how long the chain remembers, keeps states that far apart, and judges the
        /// law that the chain settles to. [`Audit::samples`] counts the states that are kept.
        pub fn chain(chain: bool) => chain = chain;
        /// Whether a draw that runs past its time is stopped by force, which is the default.
        ///
        /// A function cannot be stopped from outside. So once a large space of a battery, or [`Audit::time`], has used
        /// up its time, [`Rng`](crate::Rng) and [`Space::check`] unwind the sampler's stack, as a panic would. That
        /// poisons any lock that it holds, and aborts the process inside a callback from C. Turn it off for such a
        /// sampler. The audit then waits for each draw, however long it takes.
        pub fn interrupt(interrupts: bool) => interrupts = interrupts;
        /// Doubles the draws until a total variation of `bias` is ruled out on each space, or one fails.
        ///
        /// A space that cannot be listed is judged in bins of its graphs, or by the law of each statistic.
        /// The large spaces of a battery keep their few draws.
        pub fn detect(bias: f64) => goal.detect = Some(bias);
        /// Doubles the draws, most often where they look most suspect, until the time is used or a space fails.
        ///
        /// Alpha holds over all the looks at the draws. The report says how many there were, and
        /// [`Audit::looks`] repeats the run without a clock.
        pub fn time(time: Duration) => goal.time = Some(time);
        /// Draws on as [`Audit::time`] does, but for this many looks.
        pub fn looks(looks: u64) => goal.looks = Some(looks);
        /// Sets the number of samples for each space. The default depends on the battery and the space. The
        /// large spaces of a battery always take their own few.
        pub fn samples(samples: u64) => samples = Some(samples);
        /// Bounds the chance that a correct sampler fails the whole run, over all its tests and spaces.
        pub fn alpha(alpha: f64) => alpha = alpha;
        /// Sets the number of threads; the default is one a core.
        pub fn threads(threads: usize) => threads = Some(threads);
    }

    seed_and_progress!();

    /// The same audit on the seed and the progress display of another analysis.
    pub(crate) fn driven_by(self, driver: Driver) -> Self {
        Self { driver, ..self }
    }

    /// Audits a sampler. Fails only if a setting is wrong: a fault of the sampler is a verdict.
    pub fn run(&self, sampler: &dyn Sampler) -> Result<AuditReport, Error> {
        self.run_with(Source::Sampler(sampler), None, true)
    }

    /// The same audit, with the same result, but the graphs are drawn and measured by [`workers`](crate::workers).
    ///
    /// Each [thread](Audit::threads) waits for one share at a time, so set as many as there are workers.
    /// `sampler` itself makes the few draws that pace a chain or look for a cause.
    pub fn run_on(&self, sampler: &dyn Sampler, workers: &dyn Workers) -> Result<AuditReport, Error> {
        self.run_with(Source::Sampler(sampler), Some(workers), true)
    }

    /// `gaussian` adds the paper's two checks.
    pub(crate) fn run_with(
        &self,
        source: Source<'_>,
        workers: Option<&dyn Workers>,
        gaussian: bool,
    ) -> Result<AuditReport, Error> {
        check_alpha(self.alpha)?;
        let battery =
            self.battery.or((self.spaces.is_empty() || !self.families.is_empty()).then_some(Battery::Quick));
        self.check(source, battery)?;
        let run = || {
            let driver = &mut self.driver.clone();
            let cases = self.cases(source, battery)?;
            let alpha = self.alpha / cases.len() as f64;
            let scheduler = Scheduler { source, workers, audit: self, alpha, gaussian };
            let (mut spaces, candidates, looks) = scheduler.run(&cases, driver)?;
            cases.iter().try_for_each(|case| case.space.law_fault())?;
            let looks = scheduler.draws_on().then_some(looks);
            let passed = spaces.iter().filter(|space| space.verdict == Verdict::Pass);
            let largest = passed.map(|space| (space.edges, space.nodes)).max();
            let degrees = cases.iter().zip(&spaces).filter(|(_, report)| report.verdict == Verdict::Pass);
            let largest_degree_tested = degrees.filter_map(|(case, _)| case.largest_degree()).max();
            Ok(AuditReport {
                largest_degree_tested,
                sampler: source.name(),
                verdict: Verdict::overall(spaces.iter().map(|space| space.verdict)),
                seed: driver.seed(),
                alpha: self.alpha,
                battery,
                families: self.families.clone(),
                largest_tested: largest.map(|(edges, nodes)| Size { nodes, edges }),
                cause: diagnose::name(&mut spaces, &candidates),
                thinning: spaces.iter().filter_map(|space| space.thinning).max(),
                supported_kinds: diagnose::supported_kinds::kinds(&spaces),
                looks,
                spaces,
                reproduce: self.as_code(source, looks),
            })
        };
        let Some(threads) = self.threads else { return run() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| Error::Setting(format!("cannot start {threads} threads: {error}")))?.install(run)
    }

    fn check(&self, source: Source<'_>, battery: Option<Battery>) -> Result<(), Error> {
        let is_stored = matches!(source, Source::Stored(_));
        let problem = if is_stored && (battery.is_some() || self.spaces.len() != 1) {
            "stored samples need exactly one space: the one they were drawn from"
        } else if is_stored && (self.goal.time.is_some() || self.goal.looks.is_some()) {
            "stored samples are judged once, so they take no time limit and no number of looks"
        } else if self.goal.detect.is_some_and(|bias| !(1e-6..1.0).contains(&bias)) {
            "the bias to detect is a total variation, from 0.000001 to below 1"
        } else {
            return Ok(());
        };
        Err(Error::Setting(problem.into()))
    }

    /// The Rust expression that runs this audit again.
    fn as_code(&self, source: Source<'_>, looks: Option<u64>) -> String {
        let mut code = "fairdraw::Audit::new()".to_string();
        code.extend(self.battery.map(|battery| format!(".battery(fairdraw::Battery::{battery:?})")));
        code.extend(self.families.iter().map(|family| format!(".family(fairdraw::Family::{family:?})")));
        for space in &self.spaces {
            let connected = if space.connected_only() { ".connected().unwrap()" } else { "" };
            code += &match space.start_is_observed() || !space.is_written_as_spec() {
                true => format!(".space(/* {} */ space.clone())", space.to_string().replace("*/", "")),
                false => {
                    format!(".space(\"{}\".parse::<fairdraw::Space>().unwrap(){connected})", space.spec())
                }
            };
        }
        let named = |kinds: &[_]| kinds.iter().map(|kind| format!("fairdraw::Kind::{kind:?}")).joined(", ");
        code.extend(self.kinds.as_ref().map(|kinds| format!(".kinds(&[{}])", named(kinds))));
        code.extend(self.connected.then_some(".connected(true)"));
        code.extend(
            self.null_model
                .as_ref()
                .map(|model| format!(".null_model(/* {} */ model.clone())", model.flags())),
        );
        code.extend(self.samples.map(|samples| format!(".samples({samples})")));
        code.extend(self.max_nodes.map(|nodes| format!(".max_nodes({nodes})")));
        code.extend(self.chain.then_some(".chain(true)"));
        code.extend((!self.interrupts).then_some(".interrupt(false)"));
        code.extend(self.goal.detect.map(|bias| format!(".detect({bias:?})")));
        code.extend(looks.map(|looks| format!(".looks({looks})")));
        let call = match source {
            Source::Sampler(_) => "assert_uniform(sampler)",
            Source::Stored(_) => "run_stored(&samples)",
        };
        format!("{code}.alpha({:?}).seed({}).{call}", self.alpha, self.driver.seed())
    }
}

pub(crate) fn check_alpha(alpha: f64) -> Result<(), Error> {
    match (1e-12..=0.5).contains(&alpha) {
        true => Ok(()),
        false => Err(Error::Setting(format!("alpha must be from 1e-12 to 0.5, not {alpha:?}"))),
    }
}
