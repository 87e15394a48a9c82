//! One call into the library, which Python follows and can cancel from another thread.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fairdraw::{Error, Progress};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::convert::exception;

#[derive(Default)]
struct State {
    task: String,
    done: u64,
    total: u64,
    news: Vec<String>,
    error: Option<PyErr>,
}

/// What a job shares with the library.
#[derive(Default)]
pub struct Watch {
    state: Mutex<State>,
    is_cancelled: AtomicBool,
}

impl Watch {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends the job with an exception that is no fault of the sampler, such as that of a lost executor.
    pub fn fail(&self, error: PyErr) {
        self.state().error.get_or_insert(error);
        self.is_cancelled.store(true, Relaxed);
    }
}

impl Progress for Watch {
    fn start(&self, task: &str, total: u64) {
        let state = &mut *self.state();
        (state.task, state.done, state.total) = (task.into(), 0, total);
    }

    fn advance(&self, units: u64) {
        self.state().done += units;
    }

    fn note(&self, news: &str) {
        self.state().news.push(news.into());
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

#[pyclass(frozen, module = "fairdraw._native")]
pub struct Job {
    threads: usize,
    watch: Arc<Watch>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(threads: usize) -> Self {
        Self { threads, watch: Arc::default() }
    }

    fn cancel(&self) {
        self.watch.is_cancelled.store(true, Relaxed);
    }

    fn progress(&self) -> (String, u64, u64, Vec<String>) {
        let mut state = self.watch.state();
        (state.task.clone(), state.done, state.total, std::mem::take(&mut state.news))
    }
}

impl Job {
    /// Works without the interpreter's lock, on threads of its own: a pool that is shared would be dead after a fork.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Arc<Watch>) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool = pool.map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
        let result = py.detach(|| pool.install(|| work(&self.watch)));
        let error = self.watch.state().error.take();
        error.map_or_else(|| result.map_err(exception), Err)
    }
}
