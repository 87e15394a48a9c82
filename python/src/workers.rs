//! Both ends of an audit that runs on an executor.

use fairdraw::workers::{Measurements, Share, Workers};
use fairdraw::{Error, Space};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::convert::{pack, unpack};
use crate::job::{Job, Watch};
use crate::sampler::Sampler;

/// A Python function that sends a share away. It returns a generator, which yields `None` until the answer is in.
pub struct ExecutorClient<'a> {
    pub send: &'a Py<PyAny>,
    pub watch: &'a Watch,
    /// The spaces that were named. A worker has its own copy of those whose law is a Python function.
    pub named: Vec<&'a Space>,
}

impl ExecutorClient<'_> {
    fn wait(
        &self,
        py: Python<'_>,
        share: Vec<u8>,
        is_wanted: &dyn Fn() -> bool,
    ) -> PyResult<Option<PyBackedBytes>> {
        let (waiting, mut answer) = (self.send.bind(py).call1((share,))?, None);
        while answer.is_none() && is_wanted() {
            answer = waiting.call_method0("__next__")?.extract()?;
        }
        waiting.call_method0("close")?;
        Ok(answer)
    }
}

impl Workers for ExecutorClient<'_> {
    fn measure(
        &self,
        space: &Space,
        share: &Share,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Option<Measurements>, Error> {
        let is_this = |named: &&Space| {
            *named == space || (space.connected_only() && named.connected().is_ok_and(|it| it == *space))
        };
        let place = (space.base() != *space).then(|| self.named.iter().position(is_this)).flatten();
        let share = pack(&(place.ok_or(space).map(|place| (place, space.connected_only())), share));
        let answer = Python::attach(|py| self.wait(py, share, is_wanted)).map_err(|error| {
            self.watch.fail(error);
            Error::Cancelled
        })?;
        answer.map(|bytes| unpack(&bytes)).transpose()
    }
}

#[pyclass(frozen, module = "fairdraw._native")]
pub struct Worker(fairdraw::workers::Worker);

#[pymethods]
impl Worker {
    #[new]
    fn new() -> Self {
        Self(fairdraw::workers::Worker::new())
    }

    fn measure(
        &self,
        py: Python<'_>,
        job: &Job,
        sampler: &Sampler,
        share: &[u8],
        laws: Vec<Option<Py<crate::space::Space>>>,
    ) -> PyResult<Vec<u8>> {
        job.run(py, |watch| {
            let (space, share): (Result<(usize, bool), Space>, Share) = unpack(share)?;
            let space = match space {
                Ok((place, connected)) => {
                    let law = &laws[place].as_ref().expect("each stated law is sent with the task").get().0;
                    if connected { law.connected()? } else { law.clone() }
                }
                Err(space) => space,
            };
            Ok(pack(&sampler.with(watch, |sampler| self.0.measure(sampler, &space, &share))))
        })
    }
}
