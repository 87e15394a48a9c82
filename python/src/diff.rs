//! Generators, and their comparison.

use std::path::PathBuf;
use std::time::Duration;

use fairdraw::report::Report;
use fairdraw::samplers::{BuiltIn, Settings};
use fairdraw::{Diff, Error, FromSampler, Generated, GraphBatch, Rng, SamplerError, Stored, Symmetry};
use pyo3::prelude::*;

use crate::convert::{edge_bytes, exception};
use crate::job::{Job, Watch};
use crate::sampler::take_chunks;
use crate::space::Space;

#[pyclass(frozen, module = "fairdraw._native")]
pub struct Generator(Origin);

enum Origin {
    Function { name: String, drawer: Py<PyAny> },
    File(PathBuf),
    Space(fairdraw::Space, Box<dyn fairdraw::Sampler + Send>),
}

#[pymethods]
impl Generator {
    #[staticmethod]
    fn function(name: String, drawer: Py<PyAny>) -> Self {
        Self(Origin::Function { name, drawer })
    }

    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        Self(Origin::File(path))
    }

    #[staticmethod]
    fn space(py: Python<'_>, space: &Space) -> PyResult<Self> {
        let entry = py.detach(|| BuiltIn::default_for(&space.0));
        if entry.chain().is_some() && space.0.base() != space.0 {
            let why = "can be drawn only by a chain that may not mix, so a difference would prove nothing; `audit` tests against it";
            return Err(exception(Error::Setting(format!("{} {why}", space.0))));
        }
        let sampler = entry.sampler(&Settings::default());
        Ok(Self(Origin::Space(space.0.clone(), sampler.map_err(exception)?)))
    }
}

impl Generator {
    fn open<'a>(&'a self, watch: &'a Watch) -> Box<dyn fairdraw::Generator + 'a> {
        match &self.0 {
            Origin::Function { name, drawer } => Box::new(Function { name, drawer, watch }),
            Origin::File(path) => Box::new(Stored::new([path])),
            Origin::Space(space, sampler) => Box::new(FromSampler::new(space, &**sampler)),
        }
    }
}

struct Function<'a> {
    name: &'a str,
    drawer: &'a Py<PyAny>,
    watch: &'a Watch,
}

impl fairdraw::Generator for Function<'_> {
    fn label(&self) -> String {
        self.name.into()
    }

    fn generate(&self, _: &mut Rng, batch: &mut GraphBatch<'_>) -> Result<(), SamplerError> {
        let seeds: Vec<u32> = (0..batch.remaining()).map(|place| batch.draw_seed(place)).collect();
        let request = (None::<Space>, batch.seed(), seeds, None::<f64>);
        take_chunks(self.drawer, request, self.watch, |chunk| {
            for (edges, (nodes, unused, directed, is_matrix)) in
                chunk.into_iter().flat_map(|chunk| chunk.graphs().zip(&chunk.stated))
            {
                let mut graph = if *is_matrix { Generated::matrix(0, edges) } else { edges.into() };
                (graph.nodes, graph.unused, graph.directed) = (*nodes, *unused, *directed);
                batch.push(graph);
            }
            batch.remaining() > 0
        })
    }

    /// Ends its processes before the next setting starts its own.
    fn close(&self) -> Result<(), SamplerError> {
        Python::attach(|py| self.drawer.call_method0(py, "close").map(drop))
            .unwrap_or_else(|error| self.watch.fail(error));
        Ok(())
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct DiffSettings {
    samples: Option<u64>,
    alpha: f64,
    time: Option<f64>,
    seed: u64,
    labelled: bool,
    directed: Option<bool>,
    /// Each takes the edges, the number of nodes and whether the graph is directed.
    statistics: Vec<(String, Py<PyAny>)>,
}

impl DiffSettings {
    fn diff<'a>(&'a self, watch: &'a std::sync::Arc<Watch>) -> Result<Diff<'a>, Error> {
        let mut diff =
            Diff::new().alpha(self.alpha).seed(self.seed).labelled(self.labelled).progress(watch.clone());
        if let Some(seconds) = self.time {
            let wrong = |_| Error::Setting(format!("time must be a number of seconds, not {seconds}"));
            diff = diff.time(Duration::try_from_secs_f64(seconds).map_err(wrong)?);
        }
        for (name, function) in &self.statistics {
            diff = diff.statistic(name, move |graph| {
                let arguments = (edge_bytes(&graph.edges).collect::<Vec<u8>>(), graph.nodes, graph.directed);
                Python::attach(|py| function.call1(py, arguments)?.extract(py)).unwrap_or_else(|error| {
                    watch.fail(error);
                    f64::NAN
                })
            });
        }
        Ok(self.directed.into_iter().fold(self.samples.into_iter().fold(diff, Diff::samples), Diff::directed))
    }
}

#[pyfunction]
pub fn diff(
    py: Python<'_>,
    job: &Job,
    pairs: Vec<(String, Py<Generator>, Py<Generator>)>,
    settings: DiffSettings,
) -> PyResult<String> {
    job.run(py, |watch| {
        let opened: Vec<_> =
            pairs.iter().map(|(name, a, b)| (name, a.get().open(watch), b.get().open(watch))).collect();
        let pairs: Vec<_> = opened.iter().map(|(name, a, b)| (&name[..], &**a, &**b)).collect();
        Ok(settings.diff(watch)?.run_settings(&pairs)?.json())
    })
}

#[pyfunction]
pub fn symmetry(
    py: Python<'_>,
    job: &Job,
    generator: &Generator,
    alike: Vec<Vec<u32>>,
    permutations: Vec<Vec<u32>>,
    settings: DiffSettings,
) -> PyResult<String> {
    let symmetry = permutations
        .into_iter()
        .fold(alike.into_iter().fold(Symmetry::new(), Symmetry::alike), Symmetry::permutation);
    job.run(py, |watch| Ok(settings.diff(watch)?.run_symmetry(&*generator.open(watch), &symmetry)?.json()))
}

#[pyfunction]
pub fn write_snapshot(
    py: Python<'_>,
    job: &Job,
    generator: &Generator,
    path: PathBuf,
    update: bool,
    settings: DiffSettings,
) -> PyResult<bool> {
    job.run(py, |watch| settings.diff(watch)?.write_snapshot(&*generator.open(watch), &path, update))
}
