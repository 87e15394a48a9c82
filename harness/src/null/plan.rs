//! Which graphs a null test draws, so that any process can draw any of them.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::gauge::{Gauge, Quantity};
use super::summary::summarise;
use super::{NullDraw, NullReport, NullTest, Statistic};
use crate::graph::sorted_edges;
use crate::samplers::driver::{Driver, batch_size};
use crate::{Batch, Edge, Error, Kind, Promise, Rng, Sampler, SamplerError, Space};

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
    /// Its driver has spent the seed of the run back.
    test: NullTest<'a>,
    from_midpoint: Space,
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
        Ok(Self { from_midpoint: test.space.starting_from(midpoint)?, test })
    }

    /// The graph from which every null graph is drawn, sorted.
    pub fn midpoint(&self) -> &[Edge] {
        self.from_midpoint.start()
    }

    /// The null graphs in runs that are drawn together. Any other range gives the same graphs, but
    /// draws the whole of each run that it touches.
    pub fn shares(&self) -> impl Iterator<Item = Range<u64>> + use<> {
        let (samples, size) = (self.test.samples, batch_size(&self.test.space, self.test.samples));
        (0..samples).step_by(size as usize).map(move |first| first..samples.min(first + size))
    }

    /// Hands over these null graphs in order, each as sorted edges and a log weight. A failed
    /// attempt of a weighted sampler has no edges, and −∞. An error from `visit` ends the run.
    pub fn for_each_graph(
        &self,
        graphs: Range<u64>,
        mut visit: impl FnMut(Vec<Edge>, f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let kind = self.test.space.kind();
        let sorter = || |edges: &[Edge]| sorted_edges(kind, edges);
        self.draw(graphs, sorter, |draw| {
            let (edges, log_weight) = draw.unwrap_or((Vec::new(), f64::NEG_INFINITY));
            visit(edges, log_weight)
        })
    }

    /// Draws and measures these null graphs, on all cores.
    pub fn measure(&self, graphs: Range<u64>, statistic: &Statistic<'_>) -> Result<Vec<NullDraw>, Error> {
        let gauge = statistic.gauge(&self.test.space)?;
        let count = graphs.end.saturating_sub(graphs.start);
        gauge.check_memory(count)?;
        gauge.check_time(self.midpoint(), count, self.test.max_hours)?;
        self.measure_with(graphs, &gauge)
    }

    /// Measures the network, and compares it with the `draws` of all null graphs, in order.
    pub fn summarise(&self, statistic: &Statistic<'_>, draws: &[NullDraw]) -> Result<NullReport, Error> {
        let gauge = statistic.gauge(&self.test.space)?;
        summarise(&self.test, &gauge.quantities, gauge.observe(&self.test.space)?.as_deref(), draws)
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

    pub(super) fn measure_with(&self, graphs: Range<u64>, gauge: &Gauge<'_>) -> Result<Vec<NullDraw>, Error> {
        // A panic of the statistic is carried past the driver, which would blame the sampler.
        let measurer = || {
            let mut measure = gauge.measurer();
            move |edges: &[Edge]| catch_unwind(AssertUnwindSafe(|| measure(edges)))
        };
        let mut draws = Vec::new();
        self.draw(graphs.clone(), measurer, |draw| {
            draws.push(match draw {
                None => NullDraw::failed(),
                Some((values, log_weight)) => {
                    let values = values.unwrap_or_else(|panic| resume_unwind(panic));
                    Quantity::check(&gauge.quantities, &values, Some(graphs.start + draws.len() as u64))?;
                    NullDraw { values, log_weight }
                }
            });
            Ok(())
        })?;
        Ok(draws)
    }

    fn draw<T: Send, M: FnMut(&[Edge]) -> T>(
        &self,
        graphs: Range<u64>,
        measurer: impl Fn() -> M + Sync,
        take: impl FnMut(Option<(T, f64)>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let NullTest { sampler, samples, .. } = self.test;
        if graphs.start > graphs.end || graphs.end > samples {
            return Err(Error::Setting(format!("the null graphs are 0..{samples}, not {graphs:?}")));
        }
        Ok(self.test.driver.clone().draw_part(
            sampler,
            &self.from_midpoint,
            samples,
            graphs,
            measurer,
            take,
        )?)
    }
}

/// A failed attempt leaves the network as the midpoint: only a weighted sampler makes one.
fn run_back(test: &NullTest<'_>) -> Result<Vec<Edge>, Error> {
    let mut midpoint = test.space.start().to_vec();
    let keep = |draw: Option<(Vec<Edge>, f64)>| {
        draw.into_iter().for_each(|(edges, _)| midpoint = edges);
        Ok(())
    };
    let draw =
        |driver: &mut Driver| driver.draw(&Backward(test.sampler), &test.space, 1, || <[Edge]>::to_vec, keep);
    test.driver.clone().quietly(draw)?;
    Ok(midpoint)
}

/// A sampler with time reversed.
struct Backward<'a>(&'a dyn Sampler);

impl Sampler for Backward<'_> {
    fn accepts(&self, space: &Space) -> bool {
        self.0.accepts(space)
    }

    fn promise(&self, kind: Kind) -> Promise {
        self.0.promise(kind)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.0.run_back(space, rng, batch)
    }

    fn finish(&self) -> Result<(), SamplerError> {
        self.0.finish()
    }
}
