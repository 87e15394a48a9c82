//! A null test in parts, so that Python can measure the graphs and share them out.

use std::sync::Arc;

use fairdraw::null::{NullDraw, NullPlan, NullReport, Statistic};
use fairdraw::report::Report;
use fairdraw::{Edge, Error};
use pyo3::prelude::*;

use crate::convert::{Graphs, edge_bytes, edges_of, unpack};
use crate::job::{Job, Watch};
use crate::sampler::Sampler;
use crate::space::Space;

/// The values of a graph, and its log weight.
type Values = (Vec<f64>, f64);

/// The report as JSON, the null distribution of each value, and the weights of the graphs if they differ.
#[derive(IntoPyObject)]
pub struct Summary(String, Vec<Vec<f64>>, Vec<f64>);

impl From<NullReport> for Summary {
    fn from(report: NullReport) -> Self {
        Self(report.json(), report.results.into_iter().map(|result| result.values).collect(), report.weights)
    }
}

#[pyclass(frozen, module = "fairdraw._native")]
pub struct NullTest {
    space: fairdraw::Space,
    sampler: Py<Sampler>,
    samples: u64,
    seed: u64,
    max_hours: f64,
    /// Packed, if `auto` chose the sampler.
    choice: Option<Vec<u8>>,
}

impl NullTest {
    /// Works with the plan, which runs back to the midpoint unless that is given.
    fn with_plan<T>(
        &self,
        watch: &Arc<Watch>,
        midpoint: Option<Vec<Edge>>,
        work: impl FnOnce(&NullPlan<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.sampler.get().with(watch, |sampler| {
            let test = fairdraw::null::NullTest::new(&self.space).sampler(sampler).samples(self.samples);
            let test = test.seed(self.seed).max_hours(self.max_hours).progress(watch.clone());
            let test = self
                .choice
                .as_deref()
                .map(unpack)
                .transpose()?
                .into_iter()
                .fold(test, fairdraw::null::NullTest::choice);
            work(&midpoint.map_or_else(|| test.plan(), |midpoint| test.plan_from(midpoint))?)
        })
    }
}

fn built_in(names: &[String]) -> Result<Statistic<'static>, Error> {
    let all = names.iter().map(|name| Statistic::built_in(name)).collect::<Result<Vec<_>, _>>()?;
    all.into_iter().reduce(Statistic::and).ok_or_else(|| Error::Setting("name at least one statistic".into()))
}

fn null_draws(draws: Vec<Values>) -> Vec<NullDraw> {
    draws.into_iter().map(|(values, log_weight)| NullDraw::new(values, log_weight)).collect()
}

#[pymethods]
impl NullTest {
    #[new]
    fn new(
        space: &Space,
        sampler: Py<Sampler>,
        samples: u64,
        seed: u64,
        max_hours: f64,
        choice: Option<Vec<u8>>,
    ) -> Self {
        Self { space: space.0.clone(), sampler, samples, seed, max_hours, choice }
    }

    fn midpoint(&self, py: Python<'_>, job: &Job) -> PyResult<Vec<u8>> {
        job.run(py, |watch| self.with_plan(watch, None, |plan| Ok(edge_bytes(plan.midpoint()).collect())))
    }

    fn graphs(&self, py: Python<'_>, job: &Job, midpoint: &[u8], part: (u64, u64)) -> PyResult<Graphs> {
        let mut graphs = Graphs::default();
        let visit = |draw| graphs.push(draw);
        job.run(py, |watch| {
            self.with_plan(watch, Some(edges_of(midpoint)), |plan| plan.for_each_draw(part.0..part.1, visit))
        })?;
        Ok(graphs)
    }

    fn measure(
        &self,
        py: Python<'_>,
        job: &Job,
        midpoint: &[u8],
        part: (u64, u64),
        statistics: Vec<String>,
    ) -> PyResult<Vec<Values>> {
        job.run(py, |watch| {
            let measure = |plan: &NullPlan<'_>| plan.measure(part.0..part.1, &built_in(&statistics)?);
            let draws = self.with_plan(watch, Some(edges_of(midpoint)), measure)?;
            Ok(draws.into_iter().map(|draw| (draw.values, draw.log_weight)).collect())
        })
    }

    /// Measures and summarises in one go, so that no graph is drawn again for the check of mixing.
    fn run(&self, py: Python<'_>, job: &Job, midpoint: &[u8], statistics: Vec<String>) -> PyResult<Summary> {
        job.run(py, |watch| {
            let statistic = built_in(&statistics)?;
            let run =
                |plan: &NullPlan<'_>| plan.summarise(&statistic, &plan.measure(0..self.samples, &statistic)?);
            self.with_plan(watch, Some(edges_of(midpoint)), run).map(Summary::from)
        })
    }

    fn summarise(
        &self,
        py: Python<'_>,
        job: &Job,
        midpoint: &[u8],
        draws: Vec<Values>,
        statistics: Vec<String>,
    ) -> PyResult<Summary> {
        job.run(py, |watch| {
            let summarise = |plan: &NullPlan<'_>| plan.summarise(&built_in(&statistics)?, &null_draws(draws));
            self.with_plan(watch, Some(edges_of(midpoint)), summarise).map(Summary::from)
        })
    }

    fn summarise_values(
        &self,
        py: Python<'_>,
        job: &Job,
        midpoint: &[u8],
        draws: Vec<Values>,
        names: Vec<String>,
        observed: Option<Vec<f64>>,
    ) -> PyResult<Summary> {
        job.run(py, |watch| {
            let summarise =
                |plan: &NullPlan<'_>| plan.summarise_values(&names, observed.as_deref(), &null_draws(draws));
            self.with_plan(watch, Some(edges_of(midpoint)), summarise).map(Summary::from)
        })
    }
}
