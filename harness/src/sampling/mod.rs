//! Random graphs, from any sampler.

pub(crate) mod driver;

use std::ops::Range;

use crate::graph::sorted_edges;
use crate::samplers::registry::usual_sampler;
use crate::setter_macros::seed_and_progress;
use crate::{Draw, Edge, Error, Sampler, Space};
use driver::{Driver, Measured, Order};

/// A number of graphs of a space, drawn on all cores and each checked to lie in it.
///
/// The same settings give the same graphs as `fairdraw sample`, in every later release too.
///
/// ```
/// use fairdraw::{Sampling, Space, samplers::Curveball};
///
/// let space: Space = "undirected:3x8".parse()?;
/// let graphs = Sampling::new(&space, 10).sampler(&Curveball::new()).seed(7).run()?;
/// assert_eq!((graphs.len(), graphs[0].edges.len()), (10, 12));
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Sampling<'a> {
    pub(crate) space: Space,
    sampler: Option<&'a dyn Sampler>,
    samples: u64,
    driver: Driver,
}

impl<'a> Sampling<'a> {
    /// So many graphs from the [default sampler](crate::samplers::BuiltIn::default_for), at seed 1.
    pub fn new(space: &Space, samples: u64) -> Self {
        Self { space: space.clone(), sampler: None, samples, driver: Driver::default() }
    }

    /// The next draws of another analysis.
    pub(crate) fn driven_by(driver: &Driver, sampler: &'a dyn Sampler, space: &Space, samples: u64) -> Self {
        Self { space: space.clone(), sampler: Some(sampler), samples, driver: driver.clone() }
    }

    /// Sets the sampler.
    pub fn sampler(self, sampler: &'a dyn Sampler) -> Self {
        Self { sampler: Some(sampler), ..self }
    }

    seed_and_progress!();

    /// Draws all the graphs, each with its edges sorted. A failed attempt of a weighted sampler has no
    /// edges, and a log weight of −∞.
    pub fn run(&self) -> Result<Vec<Draw>, Error> {
        let mut draws = Vec::new();
        self.for_each(0..self.samples, |draw| {
            draws.push(draw);
            Ok(())
        })?;
        Ok(draws)
    }

    /// Hands over in order those of the graphs whose numbers, from 0, are in a range, without holding
    /// them all. An error from `visit` ends the run.
    pub fn for_each(
        &self,
        graphs: Range<u64>,
        mut visit: impl FnMut(Draw) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let sorter = || |edges: &[Edge]| sorted_edges(self.space.kind(), edges);
        self.draw(graphs, sorter, |draw| {
            let (edges, log_weight) = draw.unwrap_or((Vec::new(), f64::NEG_INFINITY));
            visit(Draw::log_weighted(edges, log_weight))
        })
    }

    /// Only the graphs in the range are measured and taken.
    pub(crate) fn draw<T: Send, M: FnMut(&[Edge]) -> T>(
        &self,
        graphs: Range<u64>,
        measurer: impl Fn() -> M + Sync,
        take: impl FnMut(Measured<T>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { space, samples, .. } = self;
        if graphs.start > graphs.end || graphs.end > *samples {
            return Err(Error::Setting(format!("the graphs are 0..{samples}, not {graphs:?}")));
        }
        let (sampler, order) = (
            self.sampler.unwrap_or_else(|| usual_sampler(space)),
            Order { part: graphs, ..Order::new(space, *samples) },
        );
        Ok(self.driver.clone().draw_order(sampler, space, order, |_| measurer(), take)?)
    }

    /// Applies a function to each graph on the core that drew it, and keeps only the results, in order, each
    /// with its log weight. The function gets the edges in any order. Failed attempts are left out.
    pub fn map<T: Send>(&self, measure: impl Fn(&[Edge]) -> T + Sync) -> Result<Vec<(T, f64)>, Error> {
        let mut results = Vec::new();
        let keep = |draw| {
            results.extend(draw);
            Ok(())
        };
        self.draw(0..self.samples, || &measure, keep)?;
        Ok(results)
    }

    /// The graphs in runs that are drawn together. Any other range gives the same graphs, but draws the
    /// whole of each run that it touches.
    pub fn shares(&self) -> impl Iterator<Item = Range<u64>> + use<> {
        let (samples, size) = (self.samples, Order::new(&self.space, self.samples).size);
        (0..samples).step_by(size as usize).map(move |first| first..samples.min(first + size))
    }
}

impl std::fmt::Debug for Sampling<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sampling")
            .field("space", &self.space.to_string())
            .field("sampler", &self.sampler.map(|sampler| sampler.name()))
            .field("samples", &self.samples)
            .field("seed", &self.driver.seed())
            .finish()
    }
}
