//! Which graphs a null test draws, so that any process can draw any of them.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::summary::summarise;
use super::{NullDraw, NullReport, NullTest, Statistic};
use crate::network_statistics::for_null_tests::{PreparedStatistic, Quantity};
use crate::samplers::wrapped;
use crate::{Edge, Error, Sampling};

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
///     // In a worker, which was sent the network, the settings, the midpoint and its share:
///     let worker = test.plan_from(plan.midpoint().to_vec())?;
///     draws.extend(worker.measure(share, &statistic)?);
/// }
/// assert_eq!(plan.summarise(&statistic, &draws)?, test.run(&statistic)?);
/// # Ok::<(), fairdraw::Error>(())
/// ```
///
/// To measure the graphs by other means, use [`NullPlan::for_each_graph`] and [`NullPlan::summarise_values`].
#[derive(Clone, Debug)]
pub struct NullPlan<'a> {
    test: NullTest<'a>,
    from_midpoint: Sampling<'a>,
}

impl<'a> NullPlan<'a> {
    pub(super) fn new(test: &NullTest<'a>, midpoint: Option<Vec<Edge>>) -> Result<Self, Error> {
        test.check_samples()?;
        let mut test = test.clone();
        let midpoint = match midpoint {
            Some(midpoint) => midpoint,
            None if test.space.start_is_observed() => run_back(&test)?,
            None => test.space.start().to_vec(),
        };
        test.driver.rng();
        let from_midpoint = Sampling::driven_by(
            &test.driver,
            test.sampler,
            &test.space.starting_from(midpoint)?,
            test.samples,
        );
        Ok(Self { from_midpoint, test })
    }

    /// The graph from which every null graph is drawn, sorted.
    pub fn midpoint(&self) -> &[Edge] {
        self.from_midpoint.space.start()
    }

    /// The null graphs in runs that are drawn together. Any other range gives the same graphs, but
    /// draws the whole of each run that it touches.
    pub fn shares(&self) -> impl Iterator<Item = Range<u64>> + use<> {
        self.from_midpoint.shares()
    }

    /// Hands over these null graphs in order, each as sorted edges and a log weight. A failed
    /// attempt of a weighted sampler has no edges, and −∞. An error from `visit` ends the run.
    pub fn for_each_graph(
        &self,
        graphs: Range<u64>,
        mut visit: impl FnMut(Vec<Edge>, f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.from_midpoint.for_each(graphs, |draw| visit(draw.edges, draw.log_weight))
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
    pub fn summarise(&self, statistic: &Statistic<'_>, draws: &[NullDraw]) -> Result<NullReport, Error> {
        let prepared = statistic.prepare(&self.test.space)?;
        summarise(&self.test, &prepared.quantities, prepared.observe(&self.test.space)?.as_deref(), draws)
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
        summarise(&self.test, &quantities, observed, draws)
    }

    pub(super) fn measure_with(
        &self,
        graphs: Range<u64>,
        prepared: &PreparedStatistic<'_>,
    ) -> Result<Vec<NullDraw>, Error> {
        // A panic of the statistic is carried past the driver, which would blame the sampler.
        let measurer = || {
            let mut measure = prepared.measurer();
            move |edges: &[Edge]| catch_unwind(AssertUnwindSafe(|| measure(edges)))
        };
        let mut draws = Vec::new();
        self.from_midpoint.draw(graphs.clone(), measurer, |draw| {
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

/// A failed attempt leaves the network as the midpoint: only a weighted sampler makes one.
fn run_back(test: &NullTest<'_>) -> Result<Vec<Edge>, Error> {
    let backward = wrapped(test.sampler, |space, rng, batch| test.sampler.run_back(space, rng, batch));
    let draws = test
        .driver
        .clone()
        .quietly(|driver| Sampling::driven_by(driver, &backward, &test.space, 1).map(<[Edge]>::to_vec))?;
    Ok(draws.into_iter().next().map_or_else(|| test.space.start().to_vec(), |draw| draw.0))
}
