//! The audit: draws from a sampler, tests the draws, and gives a verdict.

mod battery;
mod checks;
mod curves;
mod evidence;
mod findings;
mod frame;
mod judge;
mod power;
mod reference;
mod results;
mod tally;
mod trial;
mod verdict;

pub use battery::Battery;
pub use frame::Frame;
pub(crate) use reference::{Independent, LEAST_EFFECTIVE};
pub(crate) use results::Curves;
pub use results::{AuditReport, Finding, Method, Reference, Scope, Shift, SpaceReport, TestResult};
pub use trial::{Source, Trial};
pub use verdict::Verdict;

use crate::report::Report;
use crate::samplers::driver::Driver;
use crate::{Error, Promise, Sampler, Space, Stored};

/// The default bound on the chance that a correct sampler fails a whole run.
pub const DEFAULT_ALPHA: f64 = 0.001;
/// The default seed, so that a gate gives the same answer every time.
pub const DEFAULT_SEED: u64 = 1;

/// Panics unless `sampler` passes the [`Battery::Quick`]; the message is the whole diagnosis.
///
/// A correct sampler fails with a chance below 1 in 1,000, and the seed is fixed, so the test does
/// not flicker. [`Audit`] has the settings.
///
/// ```should_panic
/// // Plain switching cannot reverse a directed triangle.
/// fairdraw::assert_uniform(fairdraw::samplers::Switching::new());
/// ```
#[track_caller]
pub fn assert_uniform(sampler: impl Sampler) {
    Audit::new().assert_uniform(sampler);
}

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
    spaces: Vec<Space>,
    kinds: Option<Vec<crate::Kind>>,
    connected: bool,
    samples: Option<u64>,
    alpha: f64,
    seed: u64,
    threads: Option<usize>,
}

impl Default for Audit {
    fn default() -> Self {
        Self::new()
    }
}

impl Audit {
    /// The quick battery, at alpha 0.001 and seed 1.
    pub fn new() -> Self {
        Self {
            battery: None,
            spaces: Vec::new(),
            kinds: None,
            connected: false,
            samples: None,
            alpha: DEFAULT_ALPHA,
            seed: DEFAULT_SEED,
            threads: None,
        }
    }

    /// Runs this battery, before any spaces that were added.
    pub fn battery(self, battery: Battery) -> Self {
        Self { battery: Some(battery), ..self }
    }

    /// Adds a space. Unless a battery is set too, only the added spaces are audited.
    pub fn space(mut self, space: Space) -> Self {
        self.spaces.push(space);
        self
    }

    /// Keeps only the spaces of these kinds from the battery: how a closure says what it supports.
    pub fn kinds(self, kinds: &[crate::Kind]) -> Self {
        Self { kinds: Some(kinds.to_vec()), ..self }
    }

    /// Whether to keep only the connected graphs of each space, as [`Space::connected`] does.
    pub fn connected(self, connected: bool) -> Self {
        Self { connected, ..self }
    }

    /// Sets the number of samples for each space. The default depends on the battery and the space.
    pub fn samples(self, samples: u64) -> Self {
        Self { samples: Some(samples), ..self }
    }

    /// Bounds the chance that a correct sampler fails the whole run, over all its tests and spaces.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Sets the seed. It gives the same report on any number of threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads; the default is one a core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Audits a sampler. Fails only if a setting is wrong: a fault of the sampler is a verdict.
    pub fn run(&self, sampler: &dyn Sampler) -> Result<AuditReport, Error> {
        self.run_with(Source::Sampler(sampler), &mut Driver::new(self.seed), true)
    }

    /// Audits samples that were drawn before, all from the one space that was added.
    pub fn run_stored(&self, samples: &Stored) -> Result<AuditReport, Error> {
        self.run_with(Source::Stored(samples), &mut Driver::new(self.seed), true)
    }

    /// Panics unless the verdict is [`Verdict::Pass`]; the message is the whole diagnosis.
    #[track_caller]
    pub fn assert_uniform(&self, sampler: impl Sampler) {
        match self.run_with(Source::Sampler(&sampler), &mut Driver::new(self.seed), false) {
            Ok(report) => assert!(report.verdict == Verdict::Pass, "\n{report}"),
            Err(error) => panic!("the audit cannot run: {error}"),
        }
    }

    /// Runs on the seeds and progress display of `driver`; `gaussian` adds the paper's two checks.
    #[doc(hidden)]
    pub fn run_with(
        &self,
        source: Source<'_>,
        driver: &mut Driver,
        gaussian: bool,
    ) -> Result<AuditReport, Error> {
        check_alpha(self.alpha)?;
        let mut run = || {
            let battery = self.battery.or(self.spaces.is_empty().then_some(Battery::Quick));
            if matches!(source, Source::Stored(_)) && (battery.is_some() || self.spaces.len() != 1) {
                return Err(Error::Setting(
                    "stored samples need exactly one space: the one they were drawn from".into(),
                ));
            }
            let mut entries = battery.map_or(Vec::new(), Battery::entries);
            entries
                .retain(|entry| self.kinds.as_ref().is_none_or(|kinds| kinds.contains(&entry.space.kind())));
            let restrict = |space: &Space| if self.connected { space.connected() } else { Ok(space.clone()) };
            let added = self.spaces.iter().map(restrict).collect::<Result<Vec<_>, _>>()?;
            let alpha = self.alpha / (entries.len() + added.len()) as f64;
            let mut spaces = Vec::new();
            for entry in entries {
                let reaches_all = !matches!(source, Source::Sampler(s) if s.promise(entry.space.kind()) == Promise::Reachable);
                let mut report = match restrict(&entry.space) {
                    Err(error) => SpaceReport::skipped(&entry.space, error.to_string()),
                    Ok(space) if entry.frozen && !reaches_all => SpaceReport::skipped(
                        &space,
                        "the sampler promises only the graphs that its moves reach".into(),
                    ),
                    Ok(space) => {
                        let samples = self.samples.or(Some(entry.samples));
                        Trial { frame: &Frame::new(&space), samples, alpha, gaussian }.run(source, driver)?
                    }
                };
                report.purpose = Some(entry.purpose.into());
                spaces.push(report);
            }
            for space in added {
                spaces.push(
                    Trial { frame: &Frame::new(&space), samples: self.samples, alpha, gaussian }
                        .run(source, driver)?,
                );
            }
            let verdict = Verdict::overall(spaces.iter().map(|space| space.verdict));
            let (sampler, seed, reproduce) = (source.name(), driver.seed(), self.as_code(source));
            Ok(AuditReport { sampler, verdict, seed, alpha: self.alpha, battery, spaces, reproduce })
        };
        let Some(threads) = self.threads else { return run() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| Error::Setting(format!("cannot start {threads} threads: {error}")))?.install(run)
    }

    /// The Rust expression that runs this audit again.
    fn as_code(&self, source: Source<'_>) -> String {
        let mut code = "fairdraw::Audit::new()".to_string();
        code.extend(self.battery.map(|battery| format!(".battery(fairdraw::Battery::{battery:?})")));
        for space in &self.spaces {
            let connected = if space.connected_only() { ".connected().unwrap()" } else { "" };
            code += &match space.start_is_observed() {
                true => format!(".space(/* {} */ space.clone())", space.to_string().replace("*/", "")),
                false => {
                    format!(".space(\"{}\".parse::<fairdraw::Space>().unwrap(){connected})", space.degrees())
                }
            };
        }
        let named =
            |kinds: &Vec<_>| kinds.iter().map(|kind| format!("fairdraw::Kind::{kind:?}")).collect::<Vec<_>>();
        code.extend(self.kinds.as_ref().map(|kinds| format!(".kinds(&[{}])", named(kinds).join(", "))));
        code.extend(self.connected.then_some(".connected(true)"));
        code.extend(self.samples.map(|samples| format!(".samples({samples})")));
        let call = match source {
            Source::Sampler(_) => "assert_uniform(sampler)",
            Source::Stored(_) => "run_stored(&samples)",
        };
        format!("{code}.alpha({:?}).seed({}).{call}", self.alpha, self.seed)
    }
}

pub(crate) fn check_alpha(alpha: f64) -> Result<(), Error> {
    match (1e-12..=0.5).contains(&alpha) {
        true => Ok(()),
        false => Err(Error::Setting(format!("alpha must be from 1e-12 to 0.5, not {alpha:?}"))),
    }
}

impl std::fmt::Display for AuditReport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text())
    }
}
