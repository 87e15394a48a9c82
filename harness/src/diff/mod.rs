//! Whether two generators have the same law, or one generator a symmetry. Neither question needs a stated law.
//!
//! Pair a draw of A with an independent draw of B. If their laws agree, the two could as well have come the other way
//! round. So, given all the unordered pairs, the signs of the differences of any statistic are fair coins. That holds
//! for a statistic that was chosen from the unordered pairs, and for a score that was learnt from earlier ones. A
//! symmetry is tested in the same way, with B a renumbered copy of A.
//!
//! `paired_draws` draws, `features` measures each graph, `differences` sums the differences, and `alpha_spending` spends alpha.

mod alpha_spending;
mod differences;
mod direction;
mod features;
mod histogram;
mod paired_draws;
mod results;
mod sign_tests;
mod symmetry;

pub(crate) use direction::settle_matrices;
pub use results::{DiffReport, Difference, Histogram, SettingResult};
pub use symmetry::Symmetry;

use std::sync::Arc;
use std::time::Duration;

use crate::audit::check_alpha;
use crate::sampling::driver::Driver;
use crate::setter_macros::{default_is_new, seed_and_progress};
use crate::{DEFAULT_ALPHA, Error, Generated, Generator, Verdict};
use paired_draws::{Pairs, Second};

/// The draws of a snapshot have the numbers from here on, which no comparison reaches.
const STORED_SEEDS: u64 = 1 << 29;

type OwnStatistic<'a> = (String, Arc<dyn Fn(&Generated) -> f64 + Send + Sync + 'a>);

/// The settings of a test of one [`Generator`] against another, or against a [`Symmetry`].
///
/// ```
/// use fairdraw::{Diff, Edge, Rng, Verdict};
///
/// // Each new node joins an earlier one: a uniform one, or the first of two.
/// let uniform = |rng: &mut Rng| -> Vec<Edge> { (1..30).map(|v| (rng.below(v) as u32, v as u32)).collect() };
/// let first_of_two = |rng: &mut Rng| -> Vec<Edge> {
///     (1..30).map(|v| (rng.below(v).min(rng.below(v)) as u32, v as u32)).collect()
/// };
/// let report = Diff::new().run(&uniform, &first_of_two)?;
/// assert_eq!((report.verdict, report.only_numbering), (Verdict::Differs, Some(false)));
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Diff<'a> {
    samples: Option<u64>,
    alpha: f64,
    time: Option<Duration>,
    labelled: bool,
    directed: Option<bool>,
    statistics: Vec<OwnStatistic<'a>>,
    driver: Driver,
}

default_is_new!(Diff<'_>);

impl<'a> Diff<'a> {
    /// At alpha 0.001 and seed 1.
    pub fn new() -> Self {
        let (statistics, driver) = Default::default();
        Self {
            samples: None,
            alpha: DEFAULT_ALPHA,
            time: None,
            labelled: true,
            directed: None,
            statistics,
            driver,
        }
    }

    /// Sets the most draws of each generator. The default is 4,096, and down to 64 as the graphs grow; of stored
    /// samples, all. A run ends sooner once the shapes of the graphs differ.
    pub fn samples(self, samples: u64) -> Self {
        Self { samples: Some(samples), ..self }
    }

    /// Bounds the chance that equal laws are said to differ, over all statistics, looks and settings.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Draws on until the time is used. A draw that has begun is waited for.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Whether the numbers of the nodes matter, which is the default.
    pub fn labelled(self, labelled: bool) -> Self {
        Self { labelled, ..self }
    }

    /// Whether to read edges as directed where a graph does not say; `false` ignores every direction.
    ///
    /// By default such edges are read like those that do say. If none do, they are directed if one of the first draws
    /// has a pair both ways, or is a matrix that is not symmetric.
    pub fn directed(self, directed: bool) -> Self {
        Self { directed: Some(directed), ..self }
    }

    /// Compares a statistic of your own too. It gets sorted edges, with the number of nodes and the direction filled in.
    pub fn statistic(mut self, name: &str, of: impl Fn(&Generated) -> f64 + Send + Sync + 'a) -> Self {
        self.statistics.push((name.into(), Arc::new(of)));
        self
    }

    seed_and_progress!();

    /// Tests whether two generators have the same law. Fails with [`Error::Sampler`] if one gives no graphs.
    pub fn run(&self, a: &dyn Generator, b: &dyn Generator) -> Result<DiffReport, Error> {
        self.run_settings(&[("", a, b)])
    }

    /// The same for several settings of their parameters, each with a name. They share alpha and the time, and the
    /// report leads with the smallest that differs.
    pub fn run_settings(
        &self,
        settings: &[(&str, &dyn Generator, &dyn Generator)],
    ) -> Result<DiffReport, Error> {
        self.run_all(settings.iter().map(|&(name, a, b)| (name, a, Second::Generator(b))).collect())
    }

    /// Tests whether a generator's law has a symmetry.
    pub fn run_symmetry(&self, generator: &dyn Generator, symmetry: &Symmetry) -> Result<DiffReport, Error> {
        symmetry.check()?;
        if !self.labelled {
            return Err(Error::Setting(
                "a symmetry is about the numbers of the nodes, so they cannot be ignored".into(),
            ));
        }
        self.run_all(vec![("", generator, Second::Renumbered(symmetry))])
    }

    fn run_all(&self, settings: Vec<(&str, &dyn Generator, Second<'_>)>) -> Result<DiffReport, Error> {
        check_alpha(self.alpha)?;
        let (count, mut pairs_used) = (settings.len().max(1) as u32, 0);
        let each = Self {
            alpha: self.alpha / f64::from(count),
            time: self.time.map(|time| time / count),
            ..self.clone()
        };
        let mut reports = Vec::new();
        for (name, first, second) in settings {
            let mut pairs = Pairs::new(first, second, &self.driver, pairs_used);
            let report = alpha_spending::run(&each, &mut pairs);
            pairs_used = pairs.next_number();
            let closed = pairs.close();
            reports.push(DiffReport {
                setting: name.into(),
                ..report.and_then(|report| closed.map(|()| report))?
            });
        }
        let rows: Vec<SettingResult> =
            reports.iter().filter(|report| !report.setting.is_empty()).map(SettingResult::of).collect();
        // Of those that pass, the weakest says what the whole run would have caught.
        let order = |report: &DiffReport| match report.verdict {
            Verdict::Differs => (0, report.nodes, report.edges),
            Verdict::Pass => (2, -report.detectable_shift.unwrap_or(0.0), 0.0),
            _ => (1, 0.0, 0.0),
        };
        let lead =
            reports.into_iter().reduce(|lead, next| if order(&next) < order(&lead) { next } else { lead });
        let lead = lead.ok_or_else(|| Error::Setting("give at least one setting".into()))?;
        Ok(DiffReport { alpha: self.alpha, settings: rows, ..lead })
    }

    /// Draws of a generator that share no seed with those of any comparison.
    pub(crate) fn first_draws(
        &self,
        generator: &dyn Generator,
        most: impl Fn(f64) -> u64,
    ) -> Result<Vec<Generated>, Error> {
        let mut pairs = Pairs::new(generator, Second::Nothing, &self.driver, STORED_SEEDS);
        let mut draw = || {
            let mut graphs: Vec<Generated> = Vec::new();
            loop {
                let wanted =
                    if graphs.is_empty() { 1 } else { self.samples.unwrap_or(most(pairs.mean_size())) };
                let before = graphs.len();
                pairs.draw(wanted.min(8 * before as u64 + 1), &|| false, &mut |wave| {
                    graphs.extend(wave.into_iter().map(|pair| pair.graphs).map(|[graph, _]| graph));
                    Ok(())
                })?;
                if graphs.len() == before {
                    return Ok(graphs);
                }
            }
        };
        let graphs = draw();
        let closed = pairs.close();
        graphs.and_then(|graphs| closed.map(|()| graphs))
    }

    /// The Rust expression of these settings.
    fn as_code(&self, drawn: u64) -> String {
        let mut code = "fairdraw::Diff::new()".to_string();
        code.extend(self.time.map(|_| drawn).or(self.samples).map(|samples| format!(".samples({samples})")));
        code.extend((!self.labelled).then_some(".labelled(false)"));
        code.extend(self.directed.map(|directed| format!(".directed({directed})")));
        code.extend(self.statistics.iter().map(|(name, _)| format!(".statistic({name:?}, statistic)")));
        format!("{code}.alpha({:?}).seed({})", self.alpha, self.driver.seed())
    }
}

impl std::fmt::Debug for Diff<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Diff")
            .field("samples", &self.samples)
            .field("alpha", &self.alpha)
            .finish_non_exhaustive()
    }
}
