//! A built-in sampler, or a Python function behind the object that runs it.

use std::sync::Arc;

use fairdraw::samplers::{Adjustable, BuiltIn, Running, Settings};
use fairdraw::{Batch, Comparison, Draw, Edge, EdgeValues, Error, Rng, SamplerError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::convert::{edges_of, exception};
use crate::job::Watch;
use crate::null_model::Values;
use crate::space::Space;

#[pyclass(frozen, module = "fairdraw._native")]
pub struct Sampler(Origin);

enum Origin {
    /// The sampler is kept, since `exact` remembers the space that it has prepared.
    BuiltIn {
        entry: &'static BuiltIn,
        settings: Settings,
        sampler: Arc<dyn fairdraw::Sampler + Send>,
        is_running: bool,
    },
    /// A function has a length if it takes `swaps_per_edge`.
    Function { name: String, drawer: Py<PyAny>, length: Option<f64> },
}

#[pymethods]
impl Sampler {
    #[staticmethod]
    fn built_in(
        name: &str,
        swaps_per_edge: Option<f64>,
        colony: Option<usize>,
        chain: bool,
    ) -> PyResult<Self> {
        let (entry, mut settings) = (BuiltIn::named(name).map_err(exception)?, Settings::default());
        (settings.swaps_per_edge, settings.colony) =
            (swaps_per_edge.unwrap_or(settings.swaps_per_edge), colony);
        let sampler = entry.sampler(&settings).map_err(exception)?.into();
        Ok(Self(Origin::BuiltIn { entry, settings, sampler, is_running: chain && entry.chain().is_some() }))
    }

    #[staticmethod]
    fn function(name: String, drawer: Py<PyAny>, length: Option<f64>) -> Self {
        Self(Origin::Function { name, drawer, length })
    }

    #[staticmethod]
    fn default_name(py: Python<'_>, space: &Space) -> &'static str {
        py.detach(|| BuiltIn::default_for(&space.0).name)
    }

    #[staticmethod]
    fn default_chain_name(space: &Space) -> &'static str {
        BuiltIn::default_chain_for(&space.0).name
    }

    #[staticmethod]
    fn usual_names(space: &Space) -> Vec<&'static str> {
        Comparison::usual_samplers(&space.0).to_vec()
    }
}

impl Sampler {
    /// Does some work with it, as part of a job.
    pub fn with<T>(&self, watch: &Watch, work: impl FnOnce(&dyn fairdraw::Sampler) -> T) -> T {
        match &self.0 {
            Origin::BuiltIn { sampler, is_running: true, .. } => work(&Running::new(&**sampler)),
            Origin::BuiltIn { sampler, .. } => work(&**sampler),
            Origin::Function { name, drawer, length } => {
                work(&Function { name, drawer, length: *length, watch })
            }
        }
    }

    /// It at any length.
    pub fn adjustable<'a>(&'a self, watch: &'a Watch) -> Result<Adjustable<'a>, Error> {
        match &self.0 {
            Origin::BuiltIn { entry, .. } => Adjustable::built_in(entry.name),
            Origin::Function { name, drawer, length: Some(_) } => Ok(Adjustable::new(name, move |length| {
                Function { name, drawer, length: Some(length), watch }
            })),
            Origin::Function { name, .. } => Err(Error::Setting(format!(
                "`{name}` needs a parameter called swaps_per_edge, so that it can be run at each length"
            ))),
        }
    }

    pub fn join<'a>(&'a self, comparison: Comparison<'a>, watch: &'a Watch) -> Result<Comparison<'a>, Error> {
        Ok(match &self.0 {
            Origin::BuiltIn { entry, settings, .. } => comparison.built_in_with(entry, *settings),
            Origin::Function { length: Some(length), .. } => {
                comparison.adjustable(self.adjustable(watch)?, *length)
            }
            Origin::Function { name, drawer, .. } => {
                comparison.sampler(Function { name, drawer, length: None, watch })
            }
        })
    }
}

struct Function<'a> {
    name: &'a str,
    drawer: &'a Py<PyAny>,
    length: Option<f64>,
    watch: &'a Watch,
}

/// Some draws, or none while they are awaited, and then perhaps a fault: `Chunk` in `_sampler_calls.py`.
#[derive(FromPyObject)]
pub struct Chunk {
    edges: PyBackedBytes,
    sizes: Vec<usize>,
    log_weights: Vec<f64>,
    /// For each graph of a generator: its nodes, its unused numbers, whether it is directed, and whether it is a matrix.
    pub stated: Vec<(Option<usize>, usize, Option<bool>, bool)>,
    values: Vec<Values>,
    fault: Option<String>,
    message: String,
}

impl Chunk {
    pub fn graphs(&self) -> impl Iterator<Item = Vec<Edge>> {
        let mut rest = &self.edges[..];
        self.sizes.iter().map(move |size| edges_of(rest.split_off(..8 * size).unwrap_or_default()))
    }
}

/// Asks a drawer for chunks while `take`, which first gets none, wants more. They come often, so that a batch can be
/// given up.
pub fn take_chunks(
    drawer: &Py<PyAny>,
    request: (Option<Space>, u32, Vec<u32>, Option<f64>),
    watch: &Watch,
    mut take: impl FnMut(Option<&Chunk>) -> bool,
) -> Result<(), SamplerError> {
    let mut take_all = |chunks: &Py<PyAny>| {
        while take(None) {
            let chunk: Chunk = Python::attach(|py| chunks.bind(py).call_method0("__next__")?.extract())?;
            take(Some(&chunk));
            match chunk.fault.as_deref() {
                None => {}
                Some("unsupported") => return Ok(Err(SamplerError::Unsupported(chunk.message))),
                Some("gave-up") => return Ok(Err(SamplerError::GaveUp(chunk.message))),
                Some("timeout") => return Ok(Err(SamplerError::Timeout(chunk.message))),
                Some(_) => return Ok(Err(SamplerError::Crashed(chunk.message))),
            }
        }
        Ok(Ok(()))
    };
    let drawn = Python::attach(|py| drawer.call_method1(py, "draw", request)).and_then(|chunks| {
        let taken = take_all(&chunks);
        Python::attach(move |py| chunks.call_method0(py, "close").map(drop)).and(taken)
    });
    drawn.unwrap_or_else(|error| {
        watch.fail(error);
        Err(SamplerError::GaveUp("the sampler cannot be run".into()))
    })
}

impl fairdraw::Sampler for Function<'_> {
    fn name(&self) -> String {
        self.name.into()
    }

    fn accepts(&self, _: &fairdraw::Space) -> bool {
        true
    }

    fn sample(
        &self,
        space: &fairdraw::Space,
        _: &mut Rng,
        batch: &mut Batch<'_>,
    ) -> Result<(), SamplerError> {
        let seeds: Vec<u32> = (0..batch.remaining()).map(|place| batch.draw_seed(place)).collect();
        // The function is told of the base. A log weight of the user's own stays in this process.
        let request = (Some(space.base().into()), batch.seed(), seeds, self.length);
        take_chunks(self.drawer, request, self.watch, |chunk| {
            if let Some(chunk) = chunk {
                for (place, (edges, &log_weight)) in chunk.graphs().zip(&chunk.log_weights).enumerate() {
                    let (weights, types) = chunk.values.get(place).cloned().unwrap_or_default();
                    batch.push_draw(
                        &Draw::log_weighted(edges, log_weight).with_values(EdgeValues::new(weights, types)),
                    );
                }
            }
            batch.remaining() > 0
        })
    }
}
