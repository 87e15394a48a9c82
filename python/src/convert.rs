//! Errors, edges and other data on their way between Rust and Python.

use fairdraw::{Draw, Edge, Error};
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyValueError};
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::keywords::with_keywords;

pyo3::import_exception!(fairdraw._errors, LimitError);
pyo3::import_exception!(fairdraw._errors, NotGraphical);
pyo3::import_exception!(fairdraw._errors, SamplerError);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Cancelled => PyKeyboardInterrupt::new_err(message),
        Error::Io { source, .. } => PyOSError::new_err((source.raw_os_error(), message)),
        Error::Limit { .. } => LimitError::new_err(with_keywords(&message)),
        Error::NotGraphical(_) => NotGraphical::new_err(message),
        Error::OutsideSpace(_) | Error::Sampler(_) => SamplerError::new_err(message),
        Error::Setting(_) | Error::Input { .. } => PyValueError::new_err(with_keywords(&message)),
        _ => PyValueError::new_err(message),
    }
}

/// Edges as pairs of little-endian 32-bit words.
pub fn edge_bytes(edges: &[Edge]) -> impl Iterator<Item = u8> {
    edges.iter().flat_map(|&(u, v)| (u64::from(u) | u64::from(v) << 32).to_le_bytes())
}

pub fn edges_of(bytes: &[u8]) -> Vec<Edge> {
    let words = bytes.as_chunks().0.iter().map(|&pair| u64::from_le_bytes(pair));
    words.map(|word| (word as u32, (word >> 32) as u32)).collect()
}

/// Graphs end to end, with the number of edges and the log weight of each, and the origins of any values as
/// words.
#[derive(Default, IntoPyObject)]
pub struct Graphs(Vec<u8>, Vec<usize>, Vec<f64>, Vec<u8>);

impl Graphs {
    pub fn push(&mut self, draw: Draw) -> Result<(), Error> {
        self.0.extend(edge_bytes(&draw.edges));
        self.1.push(draw.edges.len());
        self.2.push(draw.log_weight);
        self.3.extend(draw.values.origins.into_iter().flat_map(u32::to_le_bytes));
        Ok(())
    }
}

pub fn pack(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data can be packed")
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    postcard::from_bytes(bytes)
        .map_err(|error| Error::Setting(format!("cannot read what another process sent: {error}")))
}
