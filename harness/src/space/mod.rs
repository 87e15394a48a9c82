//! Spaces: all labelled simple graphs with one degree sequence.

mod degrees;
pub(crate) mod graphical;
mod realise;
mod repair;
pub(crate) mod search;
mod spec;
mod validate;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

pub(crate) use degrees::Stubs;
pub use degrees::{Degrees, Kind};
pub use spec::is_spec;
pub(crate) use validate::Validator;

use crate::graph::{is_connected, sort_edges};
use crate::{Edge, Error};

/// The most nodes that a space may have.
pub(crate) const MAX_NODES: usize = 20_000_000;
/// The most edges that a space may have.
pub(crate) const MAX_EDGES: usize = 100_000_000;

/// All labelled simple graphs with one degree sequence, and the one from which chains start.
///
/// A `Space` holds at least one graph. Cloning it is cheap.
///
/// ```
/// let space: fairdraw::Space = "directed:1x3/1x3".parse()?;
/// assert_eq!(space.start(), [(0, 1), (1, 2), (2, 0)]);
/// assert!("undirected:4,2,1,1".parse::<fairdraw::Space>().is_err());
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Space {
    degrees: Arc<Degrees>,
    start: Arc<Vec<Edge>>,
    label: Option<Arc<str>>,
    connected: bool,
    observed: bool,
}

impl Space {
    /// The space with these degrees, with a start graph that depends on nothing else.
    ///
    /// Fails with [`Error::NotGraphical`] if there is no such graph.
    pub fn new(degrees: Degrees) -> Result<Self, Error> {
        degrees.check_shape()?;
        graphical::check(&degrees).map_err(Error::NotGraphical)?;
        let start = realise::start_graph(&degrees)?;
        Ok(Self::assemble(degrees, start, false))
    }

    /// The space with these degrees, starting from a given network.
    ///
    /// Fails with [`Error::OutsideSpace`] if `start` does not have them.
    pub fn with_start(degrees: Degrees, start: Vec<Edge>) -> Result<Self, Error> {
        degrees.check_shape()?;
        degrees.explain(&start).map_err(Error::OutsideSpace)?;
        Ok(Self::assemble(degrees, start, true))
    }

    fn assemble(degrees: Degrees, mut start: Vec<Edge>, observed: bool) -> Self {
        sort_edges(degrees.kind(), &mut start);
        Self { degrees: Arc::new(degrees), start: Arc::new(start), label: None, connected: false, observed }
    }

    /// The same space, shown under a name instead of its degrees.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { label: Some(name.into()), ..self }
    }

    /// The same space, with chains starting from another of its graphs.
    pub(crate) fn starting_from(&self, start: Vec<Edge>) -> Result<Self, Error> {
        self.check(&start).map(|()| self.restarted(start))
    }

    /// The same space with another start, which is known to be one of its graphs.
    pub(crate) fn restarted(&self, mut start: Vec<Edge>) -> Self {
        sort_edges(self.kind(), &mut start);
        Self { start: Arc::new(start), ..self.clone() }
    }

    /// The connected graphs of the space; `start` must be one of them.
    pub(crate) fn connected_from(&self, start: Vec<Edge>) -> Self {
        debug_assert!(is_connected(self.nodes(), &start));
        let observed = self.observed && start == *self.start;
        Self { start: Arc::new(start), connected: true, observed, ..self.clone() }
    }

    /// The degrees that all its graphs have.
    pub fn degrees(&self) -> &Degrees {
        &self.degrees
    }

    /// Undirected, directed, mutual or bipartite.
    pub fn kind(&self) -> Kind {
        self.degrees.kind()
    }

    /// The number of nodes; in a bipartite space, rows and columns together.
    pub fn nodes(&self) -> usize {
        self.degrees.nodes()
    }

    /// The number of edges; a two-way pair is two.
    pub fn edges(&self) -> usize {
        self.start.len()
    }

    /// The graph from which every sample of a chain starts, sorted.
    pub fn start(&self) -> &[Edge] {
        &self.start
    }

    /// Whether the start graph is a network that was given, not one built from the degrees.
    pub fn start_is_observed(&self) -> bool {
        self.observed
    }

    /// Whether the space holds only the connected graphs with its degrees.
    pub fn connected_only(&self) -> bool {
        self.connected
    }

    /// Checks that a graph is in the space; the error says why not.
    pub fn check(&self, edges: &[Edge]) -> Result<(), Error> {
        crate::samplers::deadline::check();
        Validator::new(self).check(edges).map_err(Error::OutsideSpace)
    }
}

impl FromStr for Space {
    type Err = Error;

    /// Reads a spec such as `undirected:3,2,2,2,1`, or the name `hub-toy`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let space = Self::new(text.parse()?)?;
        Ok(match spec::named(text) {
            Some((name, _)) => space.named(name),
            None => space,
        })
    }
}

impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.label {
            Some(label) => f.write_str(label),
            None => self.degrees.fmt(f),
        }
    }
}
