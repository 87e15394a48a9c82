//! `fairdraw._native`: the library's public interface, in the plainest types that Python can pass.
//!
//! Edges cross as bytes, and reports as JSON. `fairdraw/_native.pyi` describes the module, and the Python
//! files beside it hold the conversions and the documentation.

mod analyses;
mod convert;
mod diff;
mod job;
mod keywords;
mod null;
mod null_model;
mod report;
mod sampler;
mod sampling;
mod space;
mod workers;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        analyses::{audit, compare, count, mixing, shrink},
        diff::{Generator, diff, symmetry, write_snapshot},
        job::Job,
        null::NullTest,
        null_model::read_strata,
        report::{load, render, save},
        sampler::Sampler,
        sampling::{Sampling, choose_sampler, share_size},
        space::Space,
        workers::Worker,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn is_spec(argument: &str) -> bool {
        fairdraw::io::is_spec(argument)
    }

    /// Runs the `fairdraw` command.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| fairdraw_cli::run(arguments))
    }
}
