//! Random graphs, drawn in parts, and the sampler that `auto` picks for them.

use fairdraw::{Error, Memory, MixingCheck, SamplerChoice};
use pyo3::prelude::*;

use crate::convert::{Graphs, pack, unpack};
use crate::job::Job;
use crate::sampler::Sampler;
use crate::space::Space;

/// How many of so many graphs are drawn together.
#[pyfunction]
pub fn share_size(space: &Space, samples: u64) -> u64 {
    fairdraw::Sampling::new(&space.0, samples).shares().next().map_or(1, |share| share.end)
}

/// The name and the length of a sampler, the choice in words, and the choice packed.
#[pyfunction]
pub fn choose_sampler(
    py: Python<'_>,
    job: &Job,
    space: &Space,
    seed: u64,
) -> PyResult<(String, Option<f64>, String, Vec<u8>)> {
    job.run(py, |watch| {
        let choice =
            fairdraw::Sampling::new(&space.0, 0).seed(seed).progress(watch.clone()).choose_sampler()?;
        Ok((choice.sampler.clone(), choice.swaps_per_edge, choice.to_string(), pack(&choice)))
    })
}

#[pyclass(frozen, module = "fairdraw._native")]
pub struct Sampling {
    space: fairdraw::Space,
    sampler: Py<Sampler>,
    samples: u64,
    seed: u64,
    check: MixingCheck,
}

impl Sampling {
    fn run(
        &self,
        py: Python<'_>,
        job: &Job,
        work: impl FnOnce(&fairdraw::Sampling<'_>) -> Result<(), Error> + Send,
    ) -> PyResult<()> {
        job.run(py, |watch| {
            self.sampler.get().with(watch, |sampler| {
                let sampling = fairdraw::Sampling::new(&self.space, self.samples).sampler(sampler);
                work(&sampling.seed(self.seed).progress(watch.clone()).checked(&self.check))
            })
        })
    }
}

#[pymethods]
impl Sampling {
    #[new]
    fn new(space: &Space, sampler: Py<Sampler>, samples: u64, seed: u64) -> Self {
        Self { space: space.0.clone(), sampler, samples, seed, check: MixingCheck::new() }
    }

    fn graphs(&self, py: Python<'_>, job: &Job, part: (u64, u64)) -> PyResult<Graphs> {
        let mut graphs = Graphs::default();
        self.run(py, job, |sampling| sampling.for_each(part.0..part.1, |draw| graphs.push(draw)))?;
        Ok(graphs)
    }

    /// The matrices of tables with a direction, end to end, as words.
    fn tables(&self, py: Python<'_>, job: &Job, part: (u64, u64)) -> PyResult<Vec<u8>> {
        let (nodes, first_column, mut words) = (self.space.nodes(), self.space.rows(), Vec::<[u8; 4]>::new());
        let (rows, columns) = (if first_column == 0 { nodes } else { first_column }, nodes - first_column);
        self.run(py, job, |sampling| {
            sampling.for_each_table(part.0..part.1, |cells, _| {
                let first = words.len();
                words.resize(first + rows * columns, [0; 4]);
                for &((u, v), count) in cells {
                    words[first + u as usize * columns + v as usize - first_column] = count.to_le_bytes();
                }
                Ok(())
            })
        })?;
        Ok(words.into_flattened())
    }

    /// What to tell the user after the last graph, if the draws remember their start.
    fn warning(&self, choice: Option<&[u8]>) -> Option<String> {
        let of_pilot = choice.and_then(|choice| unpack::<SamplerChoice>(choice).ok()?.memory());
        self.check
            .memory()
            .or(of_pilot)
            .map(|memory| format!("{memory}. {}", Memory::advice(choice.is_some())))
    }
}
