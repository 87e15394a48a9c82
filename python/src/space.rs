//! A space, from a spec, a file or edges.

use std::path::PathBuf;

use fairdraw::io::{Caveat, ReadOptions, read};
use fairdraw::{Chances, Degrees, Edge, Error, NullModel, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{edge_bytes, edges_of, exception, pack, unpack};
use crate::job::Job;
use crate::keywords::with_keywords;
use crate::null_model::{ModelSettings, Values, values_of};

#[pyclass(frozen, module = "fairdraw._native")]
pub struct Space(pub fairdraw::Space, Vec<Factor>);

/// The name of a function of a stated law, the function, and whether it is a condition.
type Factor = (String, Py<PyAny>, bool);

impl From<fairdraw::Space> for Space {
    fn from(space: fairdraw::Space) -> Self {
        Self(space, Vec::new())
    }
}

/// A matrix of chances is made for at most so many cells, which take 512 MiB.
const MOST_CELLS: usize = 1 << 26;

/// The function gives a log weight, also if it is a condition.
fn with_factor(
    space: &fairdraw::Space,
    (name, function, is_condition): Factor,
) -> Result<fairdraw::Space, Error> {
    let log_weight = move |edges: &[Edge]| {
        let value = Python::attach(|py| {
            function
                .call1(py, (edges.to_vec(),))
                .and_then(|value| value.extract::<f64>(py))
                .map_err(|error| error.to_string())
        });
        // The library keeps the text as the fault of the law.
        value.unwrap_or_else(|text| std::panic::resume_unwind(Box::new(text)))
    };
    if is_condition {
        space.conditioned(&name, move |edges| log_weight(edges) == 0.0)
    } else {
        space.tilted(&name, log_weight)
    }
}

fn wrong_network(error: Error) -> PyErr {
    match error {
        Error::OutsideSpace(reason) => {
            PyValueError::new_err(format!("the law cannot give the network: {reason}"))
        }
        error => exception(error),
    }
}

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
    input_format: Option<String>,
    encoding: Option<String>,
    separator: Option<String>,
    header: Option<bool>,
    skip_lines: Option<usize>,
    reverse_edges: bool,
    transpose: bool,
    skip_columns: Vec<String>,
    skip_rows: Vec<String>,
    keep_all: bool,
    zeros: Option<String>,
    comments: Option<bool>,
    sheet: Option<String>,
    missing: Option<String>,
    largest_part: bool,
    weights: bool,
    types: Option<String>,
}

/// A space, the names of its nodes if it came from a file, each note with whether it is a caveat, whether
/// weights were dropped, and the values that were read.
#[derive(IntoPyObject)]
struct Read(Space, Option<Vec<String>>, Vec<(String, bool)>, bool, Values);

impl Space {
    fn factors(&self, py: Python<'_>) -> Vec<Factor> {
        self.1
            .iter()
            .map(|(name, function, is_condition)| (name.clone(), function.clone_ref(py), *is_condition))
            .collect()
    }
}

#[pymethods]
impl Space {
    /// Unpickles one.
    #[new]
    fn new(py: Python<'_>, packed: &[u8], factors: Vec<Factor>) -> PyResult<Self> {
        let base = unpack(packed).map_err(exception)?;
        let mut copies = factors
            .iter()
            .map(|(name, function, is_condition)| (name.clone(), function.clone_ref(py), *is_condition));
        Ok(Self(
            copies.try_fold(base, |space, factor| with_factor(&space, factor)).map_err(exception)?,
            factors,
        ))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> (Vec<u8>, Vec<Factor>) {
        (pack(&self.0.base()), self.factors(py))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    #[staticmethod]
    fn independent(rows: Vec<Vec<f64>>, kind: Option<&str>, loops: bool) -> PyResult<Self> {
        let (cells, mut options) = (rows.iter().map(Vec::len).sum::<usize>(), Options::default());
        options.loops = loops;
        let kind = kind.map(str::parse).transpose().map_err(exception)?;
        let space = fairdraw::Space::independent(Chances::Matrix(rows), kind, options).map_err(exception)?;
        let name = format!("independent edges on {} nodes", space.nodes());
        Ok(if cells > 16 { space.named(&name) } else { space }.into())
    }

    #[staticmethod]
    fn spanning_trees(nodes: usize, edges: &[u8]) -> PyResult<Self> {
        let name = format!("the spanning trees of a graph of {nodes} nodes and {} edges", edges.len() / 8);
        Ok(fairdraw::Space::spanning_trees(nodes, &edges_of(edges)).map_err(exception)?.named(&name).into())
    }

    fn with_factor(
        &self,
        py: Python<'_>,
        job: &Job,
        name: String,
        function: Py<PyAny>,
        is_condition: bool,
    ) -> PyResult<Self> {
        let mut factors = self.factors(py);
        factors.push((name.clone(), function.clone_ref(py), is_condition));
        let space = job.run(py, |_| Ok(with_factor(&self.0, (name, function, is_condition))))?;
        Ok(Self(space.map_err(wrong_network)?, factors))
    }

    fn with_network(&self, py: Python<'_>, edges: &[u8]) -> PyResult<Self> {
        Ok(Self(self.0.with_network(edges_of(edges)).map_err(wrong_network)?, self.factors(py)))
    }

    /// A spec has no values of its own, and gets made-up ones.
    #[pyo3(signature = (model, is_spec = false))]
    fn under(&self, py: Python<'_>, model: ModelSettings, is_spec: bool) -> PyResult<Self> {
        let under = |mut model: NullModel| {
            let space = if is_spec && model.connected { self.0.connected()? } else { self.0.clone() };
            model.values = if is_spec { model.made_up_for(&space).values } else { model.values };
            space.under(&model)
        };
        Ok(Self(model.model().and_then(under).map_err(exception)?, self.factors(py)))
    }

    #[getter]
    fn law(&self) -> Option<String> {
        self.0.law_in_words()
    }

    #[getter]
    fn values(&self) -> Values {
        values_of(self.0.values())
    }

    /// What is kept, the strata, and the targets of the strengths with their spreads.
    #[getter]
    fn null_model(&self) -> (&'static str, Vec<u32>, Option<[Vec<f64>; 2]>) {
        let (keeps, strata) =
            self.0.null_model().map(|model| (model.keeps, model.strata.clone())).unwrap_or_default();
        (keeps.name(), strata, self.0.strength_targets().map(|both| both.map(<[f64]>::to_vec)))
    }

    /// The chance of each pair as a matrix of doubles, row by row, unless it is too large or no formula gives it.
    fn chances(&self) -> Option<Vec<u8>> {
        let (nodes, rows) = (self.0.nodes() as u32, self.0.rows() as u32);
        let sources = if self.0.kind() == fairdraw::Kind::Bipartite { rows } else { nodes };
        (sources as usize * (nodes - rows) as usize <= MOST_CELLS).then_some(())?;
        let cells = (0..sources).flat_map(|u| (rows..nodes).map(move |v| self.0.edge_chance((u, v))));
        Some(cells.collect::<Option<Vec<f64>>>()?.into_iter().flat_map(f64::to_le_bytes).collect())
    }

    /// The sizes and the chances of a block model.
    #[getter]
    fn blocks(&self) -> Option<(Vec<u32>, Vec<Vec<f64>>)> {
        if let Chances::Blocks { sizes, chances } = self.0.chances()? {
            Some((sizes.clone(), chances.clone()))
        } else {
            None
        }
    }

    /// The one or two lists of Chung and Lu's model.
    #[getter]
    fn weights(&self) -> Vec<Vec<f64>> {
        match self.0.chances() {
            Some(Chances::ChungLu { out, into }) => [out].into_iter().chain(into).cloned().collect(),
            _ => Vec::new(),
        }
    }

    #[getter]
    fn spanned_graph(&self) -> Option<Vec<Edge>> {
        self.0.spanned_graph().map(<[Edge]>::to_vec)
    }

    #[getter]
    fn is_stated(&self) -> bool {
        !self.1.is_empty()
    }

    #[staticmethod]
    fn read(py: Python<'_>, job: &Job, argument: &str, reading: Reading) -> PyResult<Read> {
        job.run(py, |_| {
            let mut options = ReadOptions::default();
            options.kind = reading.kind.map(|kind| kind.parse()).transpose()?;
            (options.keep.loops, options.keep.repeats) = (reading.loops, reading.multi);
            (options.keep.counts, options.stubs) = (reading.counts, reading.stubs);
            (options.forbid, options.columns) = (reading.forbid, reading.columns);
            (options.format, options.encoding, options.sheet) =
                (reading.input_format, reading.encoding, reading.sheet);
            options.separator = reading.separator.map(|mark| mark.parse()).transpose()?;
            (options.header, options.comments, options.skip_lines) =
                (reading.header, reading.comments, reading.skip_lines.unwrap_or(0));
            (options.reverse, options.transpose, options.keep_all) =
                (reading.reverse_edges, reading.transpose, reading.keep_all);
            (options.skip_columns, options.skip_rows) = (reading.skip_columns, reading.skip_rows);
            options.drop_zeros = reading.zeros.map(|choice| choice == "drop");
            options.missing_is_zero = reading.missing.is_some_and(|choice| choice == "zero");
            (options.largest_part, options.weights, options.types) =
                (reading.largest_part, reading.weights, reading.types);
            let input = read(argument, &options)?;
            let space = input.space()?;
            let names = || (0..space.nodes() as u32).map(|node| input.name(node).into()).collect();
            let names = input.is_file().then(names);
            let notes = input
                .notes()
                .iter()
                .map(|note| (with_keywords(note), Caveat::of(note) == Some(Caveat::Warning)));
            let is_dropped = |&(_, weight): &(Edge, f64)| weight != -1.0 || options.types.is_none();
            let drops_weights = !reading.counts && input.counts().iter().any(is_dropped);
            Ok(Read(space.into(), names, notes.collect(), drops_weights, values_of(input.values())))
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
        space.map(|space| space.named(name).into()).map_err(|error| match error {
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
