//! Which graphs a null test draws, so that any process can draw any of them.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use super::summary::summarise;
use super::{NullDraw, NullReport, NullTest, Statistic};
use crate::graph::Drawn;
use crate::network_statistics::for_null_tests::{PreparedStatistic, Quantity};
use crate::samplers::wrapped;
use crate::sampling::auto;
use crate::{Draw, Edge, Error, MixingCheck, Sampler, SamplerChoice, Sampling, Space};

/// The null graphs of a [`NullTest`], numbered from 0. Graph *i* depends only on the test's
/// settings, so workers can each draw and measure a share, and send back numbers alone.
///
/// ```
/// use fairdraw::null::{NullTest, Statistic};
/// # use fairdraw::{Degrees, Space};
/// # let ring = (0..20).map(|v| (v, (v + 1) % 20)).collect();
/// # let network = Space::with_start(Degrees::Undirected { degree: vec![2; 20] }, ring)?;
///
/// let (test, statistic) = (NullTest::new(&network).samples(200), Statistic::built_in("triads")?);
/// let plan = test.plan()?;
/// let mut draws = Vec::new();
/// for share in plan.shares() {
///     // In a worker, which was sent the network, the settings, the choice, the midpoint and its share:
///     let worker = test.clone().choice(plan.choice().unwrap().clone()).plan_from(plan.midpoint().to_vec())?;
///     draws.extend(worker.measure(share, &statistic)?);
/// }
/// assert_eq!(plan.summarise(&statistic, &draws)?, test.run(&statistic)?);
/// # Ok::<(), fairdraw::Error>(())
/// ```
///
/// To measure the graphs by other means, use [`NullPlan::for_each_graph`] and [`NullPlan::summarise_values`].
#[derive(Clone)]
pub struct NullPlan<'a> {
    test: NullTest<'a>,
    sampler: PlannedSampler<'a>,
    from_midpoint: Space,
    check: Arc<MixingCheck>,
}

#[derive(Clone)]
enum PlannedSampler<'a> {
    Given(&'a dyn Sampler),
    Chosen(Arc<dyn Sampler + Send>),
}

impl PlannedSampler<'_> {
    fn get(&self) -> &dyn Sampler {
        match self {
            Self::Given(sampler) => *sampler,
            Self::Chosen(sampler) => &**sampler,
        }
    }
}

impl<'a> NullPlan<'a> {
    pub(super) fn new(test: &NullTest<'a>, midpoint: Option<Vec<Edge>>) -> Result<Self, Error> {
        test.check_samples()?;
        let mut test = test.clone();
        let sampler = match (test.sampler, test.choice.clone()) {
            (Some(sampler), _) => PlannedSampler::Given(sampler),
            (None, choice) => {
                let choice = choice.map_or_else(|| auto::choose(&test.space, &test.driver), Ok)?;
                PlannedSampler::Chosen(test.choice.insert(choice).build()?.into())
            }
        };
        let from_midpoint = match midpoint.filter(|_| test.space.value_law().is_none()) {
            Some(midpoint) => test.space.starting_from(Drawn::Edges(&midpoint))?,
            None if test.space.start_is_observed() => run_back(&test, sampler.get())?,
            None => test.space.clone(),
        };
        test.driver.rng();
        Ok(Self { from_midpoint, test, sampler, check: Arc::default() })
    }

    fn sampling(&self) -> Sampling<'_> {
        Sampling::driven_by(&self.test.driver, self.sampler.get(), &self.from_midpoint, self.test.samples)
            .checked(&self.check)
    }

    /// What `auto` chose, if the choice was left to it.
    pub fn choice(&self) -> Option<&SamplerChoice> {
        self.test.choice.as_ref()
    }

    /// The graph from which every null graph is drawn, sorted.
    pub fn midpoint(&self) -> &[Edge] {
        self.from_midpoint.start()
    }

    /// The null graphs in runs that are drawn together. Any other range gives the same graphs, but
    /// draws the whole of each run that it touches.
    pub fn shares(&self) -> impl Iterator<Item = Range<u64>> + use<> {
        self.sampling().shares()
    }

    /// Hands over these null graphs in order, each as sorted edges and a log weight. A failed
    /// attempt of a weighted sampler has no edges, and −∞. An error from `visit` ends the run.
    pub fn for_each_graph(
        &self,
        graphs: Range<u64>,
        mut visit: impl FnMut(Vec<Edge>, f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.for_each_draw(graphs, |draw| visit(draw.edges, draw.log_weight))
    }

    /// The same with what the edges carry.
    pub fn for_each_draw(
        &self,
        graphs: Range<u64>,
        visit: impl FnMut(Draw) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.sampling().for_each(graphs, visit)
    }

    /// Draws and measures these null graphs, on all cores.
    pub fn measure(&self, graphs: Range<u64>, statistic: &Statistic<'_>) -> Result<Vec<NullDraw>, Error> {
        let prepared = statistic.prepare(&self.test.space)?;
        let count = graphs.end.saturating_sub(graphs.start);
        prepared.check_memory(count)?;
        prepared.check_time(self.midpoint(), count, self.test.max_hours)?;
        self.measure_with(graphs, &prepared)
    }

    /// Measures the network, and compares it with the `draws` of all null graphs, in order.
    ///
    /// The [check of mixing](MixingCheck) needs the first few graphs, so those that this plan has not drawn are drawn again.
    pub fn summarise(&self, statistic: &Statistic<'_>, draws: &[NullDraw]) -> Result<NullReport, Error> {
        let prepared = statistic.prepare(&self.test.space)?;
        self.report(&prepared.quantities, prepared.observe(&self.test.space)?.as_deref(), draws)
    }

    /// The same for a statistic that was measured elsewhere: the name of each of its values, those
    /// of the network if there is one, and the `draws` of all null graphs, in order.
    pub fn summarise_values(
        &self,
        names: &[impl AsRef<str>],
        observed: Option<&[f64]>,
        draws: &[NullDraw],
    ) -> Result<NullReport, Error> {
        let quantities: Vec<_> = names.iter().map(|name| Quantity::own(name.as_ref())).collect();
        self.report(&quantities, observed, draws)
    }

    pub(super) fn report(
        &self,
        quantities: &[Quantity],
        observed: Option<&[f64]>,
        draws: &[NullDraw],
    ) -> Result<NullReport, Error> {
        let memory = self.sampling().memory()?.or(self.choice().and_then(SamplerChoice::memory));
        summarise(&self.test, self.sampler.get(), memory, quantities, observed, draws)
    }

    pub(super) fn measure_with(
        &self,
        graphs: Range<u64>,
        prepared: &PreparedStatistic<'_>,
    ) -> Result<Vec<NullDraw>, Error> {
        // A panic of the statistic is carried past the driver, which would blame the sampler.
        let measurer = || {
            let mut measure = prepared.measurer();
            move |graph: Drawn<'_>| {
                let once: Vec<Edge>;
                let graph = match graph {
                    Drawn::Cells(cells) if prepared.ignores_repeats() => {
                        once = cells.iter().map(|cell| cell.0).collect();
                        Drawn::Edges(&once)
                    }
                    _ => graph,
                };
                catch_unwind(AssertUnwindSafe(|| measure(graph)))
            }
        };
        let mut draws = Vec::new();
        self.sampling().draw(graphs.clone(), measurer, |draw| {
            draws.push(match draw {
                None => NullDraw::failed(),
                Some((values, log_weight)) => {
                    let values = values.unwrap_or_else(|panic| resume_unwind(panic));
                    Quantity::check(&prepared.quantities, &values, Some(graphs.start + draws.len() as u64))?;
                    NullDraw { values, log_weight }
                }
            });
            Ok(())
        })?;
        Ok(draws)
    }
}

impl std::fmt::Debug for NullPlan<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("NullPlan")
            .field("test", &self.test)
            .field("choice", &self.choice())
            .finish_non_exhaustive()
    }
}

/// A failed attempt leaves the network as the midpoint: only a weighted sampler makes one.
fn run_back(test: &NullTest<'_>, sampler: &dyn Sampler) -> Result<Space, Error> {
    let backward = wrapped(sampler, |space, rng, batch| sampler.run_back(space, rng, batch));
    let draws = test.driver.clone().quietly(|driver| {
        Sampling::driven_by(driver, &backward, &test.space, 1)
            .map_as_drawn(|graph| test.space.restarted_at(graph))
    })?;
    Ok(draws.into_iter().next().map_or_else(|| test.space.clone(), |draw| draw.0))
}
