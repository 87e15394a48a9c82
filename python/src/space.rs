//! A space, from a spec, a file or edges.

use std::path::PathBuf;

use fairdraw::io::{Caveat, ReadOptions, read};
use fairdraw::{Degrees, Edge, Error, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{edge_bytes, edges_of, exception, pack, unpack};
use crate::job::Job;

#[pyclass(frozen, module = "fairdraw._native")]
pub struct Space(pub fairdraw::Space);

/// How to read a file.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    kind: Option<String>,
    loops: bool,
    multi: bool,
    counts: bool,
    stubs: bool,
    forbid: Option<PathBuf>,
    columns: Vec<String>,
}

/// A space, the names of its nodes if it came from a file, each note with whether it is a caveat, and whether
/// weights were dropped.
#[derive(IntoPyObject)]
struct Read(Space, Option<Vec<String>>, Vec<(String, bool)>, bool);

#[pymethods]
impl Space {
    /// Unpickles one.
    #[new]
    fn new(packed: &[u8]) -> PyResult<Self> {
        unpack(packed).map(Self).map_err(exception)
    }

    fn __getnewargs__(&self) -> (Vec<u8>,) {
        (pack(&self.0),)
    }

    #[staticmethod]
    fn read(py: Python<'_>, job: &Job, argument: &str, reading: Reading) -> PyResult<Read> {
        job.run(py, |_| {
            let mut options = ReadOptions::default();
            options.kind = reading.kind.map(|kind| kind.parse()).transpose()?;
            (options.keep.loops, options.keep.repeats) = (reading.loops, reading.multi);
            (options.keep.counts, options.stubs) = (reading.counts, reading.stubs);
            (options.forbid, options.columns) = (reading.forbid, reading.columns);
            let input = read(argument, &options)?;
            let space = input.space()?;
            let names = || (0..space.nodes() as u32).map(|node| input.name(node).into()).collect();
            let names = input.is_file().then(names);
            let notes =
                input.notes().iter().map(|note| (note.clone(), Caveat::of(note) == Some(Caveat::Warning)));
            Ok(Read(Self(space), names, notes.collect(), !reading.counts && !input.counts().is_empty()))
        })
    }

    #[staticmethod]
    fn from_edges(
        name: &str,
        kind: &str,
        size: (usize, usize),
        edges: &[u8],
        flags: (bool, bool, bool),
        forbid: &[u8],
    ) -> PyResult<Self> {
        let ((nodes, rows), (loops, multi, stubs), mut options) = (size, flags, Options::default());
        (options.loops, options.multi, options.stubs, options.forbid) =
            (loops, multi, stubs, edges_of(forbid));
        let space = fairdraw::Space::from_edges(
            kind.parse().map_err(exception)?,
            nodes,
            rows,
            edges_of(edges),
            options,
        );
        space.map(|space| Self(space.named(name))).map_err(|error| match error {
            Error::OutsideSpace(reason) => {
                PyValueError::new_err(format!("the network is not in its own space: {reason}"))
            }
            error => exception(error),
        })
    }

    #[getter]
    fn kind(&self) -> String {
        self.0.kind().to_string()
    }

    #[getter]
    fn family(&self) -> &'static str {
        self.0.family().name()
    }

    #[getter]
    fn nodes(&self) -> usize {
        self.0.nodes()
    }

    #[getter]
    fn rows(&self) -> usize {
        self.0.rows()
    }

    #[getter]
    fn start(&self) -> Vec<u8> {
        edge_bytes(self.0.start()).collect()
    }

    #[getter]
    fn is_observed(&self) -> bool {
        self.0.start_is_observed()
    }

    /// The lists in the order of the spec; none where the degrees are free.
    #[getter]
    fn degrees(&self) -> Vec<Vec<u32>> {
        match self.0.degrees().clone() {
            _ if !self.0.family().fixes_degrees() => Vec::new(),
            Degrees::Undirected { degree } => vec![degree],
            Degrees::Directed { out, into } => vec![out, into],
            Degrees::Mutual { out, into, mutual } => vec![out, into, mutual],
            Degrees::Bipartite { rows, columns } => vec![rows, columns],
            _ => Vec::new(),
        }
    }

    #[getter]
    fn options(&self) -> (bool, bool, bool, Vec<Edge>) {
        let options = self.0.options();
        (options.loops, options.multi, options.stubs, options.forbid.clone())
    }

    #[getter]
    fn p(&self) -> Option<f64> {
        self.0.edge_probability()
    }

    #[getter]
    fn spec(&self) -> String {
        self.0.spec()
    }
}
