//! Random graphs, from any sampler.

pub(crate) mod auto;
pub(crate) mod cell_index;
pub(crate) mod driver;
mod mixing_check;
mod pilot;

use std::ops::Range;

pub use auto::{ChoiceReason, SamplerChoice};
pub use mixing_check::{Memory, MixingCheck};

use crate::graph::{Cell, Drawn, ValuedGraph, cells_of, sorted_edges};
use crate::samplers::registry::usual_sampler;
use crate::setter_macros::seed_and_progress;
use crate::{Draw, Edge, Error, Sampler, Space};
use driver::{Driver, Job, Measured, Order};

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
    check: Option<&'a MixingCheck>,
}

impl<'a> Sampling<'a> {
    /// So many graphs from the [default sampler](crate::samplers::BuiltIn::default_for), at seed 1.
    pub fn new(space: &Space, samples: u64) -> Self {
        Self { space: space.clone(), sampler: None, samples, driver: Driver::default(), check: None }
    }

    /// The next draws of another analysis.
    pub(crate) fn driven_by(driver: &Driver, sampler: &'a dyn Sampler, space: &Space, samples: u64) -> Self {
        Self { space: space.clone(), sampler: Some(sampler), samples, driver: driver.clone(), check: None }
    }

    /// Sets the sampler.
    pub fn sampler(self, sampler: &'a dyn Sampler) -> Self {
        Self { sampler: Some(sampler), ..self }
    }

    /// Has a check follow the draws, from the first on.
    pub fn checked(self, check: &'a MixingCheck) -> Self {
        Self { check: Some(check), ..self }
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
        let sorter = || |graph: Drawn<'_>| ValuedGraph::sorted(self.space.kind(), graph);
        self.draw(graphs, sorter, |draw| {
            let (graph, log_weight) = draw.unwrap_or((ValuedGraph::default(), f64::NEG_INFINITY));
            visit(Draw::log_weighted(graph.edges, log_weight).with_values(graph.values))
        })
    }

    /// The same, with each edge once and the number of its copies. For a count table that is far less to hand over.
    pub fn for_each_table(
        &self,
        graphs: Range<u64>,
        mut visit: impl FnMut(&[(Edge, u32)], f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let cells = |graph: Drawn<'_>| match graph {
            Drawn::Edges(edges) | Drawn::Valued(edges, _) => {
                cells_of(&sorted_edges(self.space.kind(), edges)).collect()
            }
            Drawn::Cells(cells) => cells.to_vec(),
        };
        self.draw(
            graphs,
            || cells,
            |draw| {
                let (cells, log_weight) = draw.unwrap_or((Vec::new(), f64::NEG_INFINITY));
                visit(&cells, log_weight)
            },
        )
    }

    fn drawn_by(&self) -> &'a dyn Sampler {
        self.sampler.unwrap_or_else(|| usual_sampler(&self.space))
    }

    /// Only the graphs in the range are measured and taken.
    pub(crate) fn draw<T: Send, M: FnMut(Drawn<'_>) -> T>(
        &self,
        graphs: Range<u64>,
        measurer: impl Fn() -> M + Sync,
        mut take: impl FnMut(Measured<T>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { space, samples, .. } = self;
        if graphs.start > graphs.end || graphs.end > *samples {
            return Err(Error::Setting(format!("the graphs are 0..{samples}, not {graphs:?}")));
        }
        let (sampler, order) =
            (self.drawn_by(), Order { part: graphs.clone(), ..Order::new(space, *samples) });
        let check = self.check.filter(|_| !sampler.ignores_start());
        let copying = |_| {
            let mut measure = measurer();
            move |graph: Drawn<'_>| {
                (measure(graph), check.is_some_and(|check| !check.is_full()).then(|| Copied::of(graph)))
            }
        };
        let size = order.size;
        let finish = |driver: &Driver, job: &Job<'_>, abandoned: &dyn Fn() -> bool| {
            let first = Some((job.stream - self.driver.next_stream()) * size);
            driver.run(&Job { first, ..job.clone() }, copying, abandoned)
        };
        let mut numbers = graphs.clone();
        self.driver.clone().hand_out(sampler, space, order, finish, |draw| {
            if let Some((check, number)) = check.zip(numbers.next()) {
                let plain = draw.as_ref().filter(|draw| draw.1 == 0.0);
                check.add(self, number, plain.and_then(|draw| draw.0.1.as_ref()).map(Copied::drawn));
            }
            take(draw.map(|((measured, _), log_weight)| (measured, log_weight)))
        })?;
        // Further draws come last, or a sampler with a generator of its own would give other graphs after them.
        check.filter(|_| graphs.end == *samples).map_or(Ok(()), |check| check.conclude(self))
    }

    /// What the check finds, after it has been given the draws that it missed because they were made elsewhere.
    pub(crate) fn memory(&self) -> Result<Option<Memory>, Error> {
        let Some(check) = self.check.filter(|_| !self.drawn_by().ignores_start()) else { return Ok(None) };
        let missing = check.missing(self.samples);
        if !missing.is_empty() {
            let again = |driver: &mut Driver| {
                Self { driver: driver.clone(), ..self.clone() }.draw(
                    missing,
                    || |_: Drawn<'_>| (),
                    |_| Ok(()),
                )
            };
            // As with the further draws, a sampler need not have more to give.
            if let Err(Error::Cancelled) = self.driver.clone().quietly(again) {
                return Err(Error::Cancelled);
            }
        }
        check.conclude(self).map(|()| check.memory())
    }

    /// Applies a function to each graph on the core that drew it, and keeps only the results, in order, each
    /// with its log weight. The function gets the edges in any order. Failed attempts are left out.
    pub fn map<T: Send>(&self, measure: impl Fn(&[Edge]) -> T + Sync) -> Result<Vec<(T, f64)>, Error> {
        self.map_as_drawn(|graph| measure(&graph.edges()))
    }

    pub(crate) fn map_as_drawn<T: Send>(
        &self,
        measure: impl Fn(Drawn<'_>) -> T + Sync,
    ) -> Result<Vec<(T, f64)>, Error> {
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

/// A draw on its way from the thread that made it to the check.
enum Copied {
    Edges(ValuedGraph),
    Cells(Vec<Cell>),
}

impl Copied {
    fn of(graph: Drawn<'_>) -> Self {
        match graph {
            Drawn::Cells(cells) => Self::Cells(cells.into()),
            _ => Self::Edges(graph.into()),
        }
    }

    fn drawn(&self) -> Drawn<'_> {
        match self {
            Self::Edges(graph) => graph.drawn(),
            Self::Cells(cells) => Drawn::Cells(cells),
        }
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
