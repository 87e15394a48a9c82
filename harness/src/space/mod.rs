//! Spaces: all labelled simple graphs with one degree sequence, or the graphs of another family.

mod degrees;
pub(crate) mod graphical;
mod packed;
mod realise;
mod repair;
pub(crate) mod search;
mod spec;
mod validate;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

pub use degrees::{Degrees, Kind};
pub(crate) use degrees::{Stubs, too_many};
pub use spec::is_spec;
pub(crate) use spec::shorten;
pub(crate) use validate::{Validator, with_numbering_hint};

use crate::family::{self, FixedDegrees, Pairs, Rules};
use crate::graph::{is_connected, sort_edges, sorted_edges};
use crate::{Edge, Error, Family, Options};

/// The most nodes that a space may have.
pub(crate) const MAX_NODES: usize = 20_000_000;
/// The most edges that a space may have.
pub(crate) const MAX_EDGES: usize = 100_000_000;

/// A set of labelled graphs, the law that a sampler should give them, and the one from which chains start.
///
/// Unless its spec names another [`Family`], it is the simple graphs with one degree sequence, all
/// equally likely.
///
/// A `Space` holds at least one graph. Cloning it is cheap. It can be serialised, to be sent to a worker that
/// runs the same release; to store one, keep its [spec](Space::spec).
///
/// ```
/// let space: fairdraw::Space = "directed:1x3/1x3".parse()?;
/// assert_eq!(space.start(), [(0, 1), (1, 2), (2, 0)]);
/// assert!("undirected:4,2,1,1".parse::<fairdraw::Space>().is_err());
///
/// let trees: fairdraw::Space = "tree:5".parse()?;
/// assert_eq!((trees.family(), trees.kind()), (fairdraw::Family::Tree, fairdraw::Kind::Undirected));
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Space {
    degrees: Arc<Degrees>,
    start: Arc<Vec<Edge>>,
    label: Option<Arc<str>>,
    connected: bool,
    observed: bool,
    /// Absent for simple graphs with given degrees, which have faster code of their own.
    rules: Option<Rules>,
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

    /// The space with these degrees that also has loops or repeated edges, or lacks certain edges.
    ///
    /// It starts from `start` if that is given, and fails as [`Space::with_start`] or [`Space::new`] does.
    pub fn with_options(degrees: Degrees, options: Options, start: Option<Vec<Edge>>) -> Result<Self, Error> {
        Self::with_rules(Rules::new(FixedDegrees::new(degrees, options)?), start)
    }

    /// The space of a network, which is its start graph: all graphs with its degrees, under `options`.
    ///
    /// `rows` matters only to the bipartite kind, where the nodes below it are the rows.
    ///
    /// ```
    /// use fairdraw::{Kind, Options, Space};
    ///
    /// let path = Space::from_edges(Kind::Undirected, 4, 0, vec![(0, 1), (2, 1)], Options::default())?;
    /// assert_eq!(path.spec(), "undirected:1,2,1,0");
    /// # Ok::<(), fairdraw::Error>(())
    /// ```
    pub fn from_edges(
        kind: Kind,
        nodes: usize,
        rows: usize,
        edges: Vec<Edge>,
        options: Options,
    ) -> Result<Self, Error> {
        if nodes > MAX_NODES {
            return Err(too_many("nodes", MAX_NODES));
        }
        if kind == Kind::Bipartite && rows > nodes {
            return Err(Error::Setting(format!("{nodes} nodes cannot have {rows} rows among them")));
        }
        if let Some((u, v)) = edges.iter().find(|&&(u, v)| u.max(v) as usize >= nodes) {
            return Err(Error::OutsideSpace(format!("it has the edge [{u},{v}], but only {nodes} nodes")));
        }
        let degrees = Degrees::of_graph(kind, nodes, rows, &edges);
        match options.is_empty() {
            true => Self::with_start(degrees, edges),
            false => Self::with_options(degrees, options, Some(edges)),
        }
    }

    pub(crate) fn with_rules(rules: Rules, start: Option<Vec<Edge>>) -> Result<Self, Error> {
        let (given, pairs, observed) = (rules.parameters().degrees, rules.pairs(), start.is_some());
        let start = match (given.filter(|_| rules.family() == Family::Simple), start) {
            (Some(degrees), Some(start)) => return Self::with_start(degrees.clone(), start),
            (Some(degrees), None) => return Self::new(degrees.clone()),
            (None, Some(start)) => {
                rules.explain(&start, &mut Vec::new()).map(|()| start).map_err(Error::OutsideSpace)?
            }
            (None, None) => rules.start()?,
        };
        let degrees = Degrees::of_graph(pairs.kind, pairs.nodes as usize, pairs.rows as usize, &start);
        Ok(Self { rules: Some(rules), ..Self::assemble(degrees, start, observed) })
    }

    fn assemble(degrees: Degrees, mut start: Vec<Edge>, observed: bool) -> Self {
        sort_edges(degrees.kind(), &mut start);
        Self {
            degrees: Arc::new(degrees),
            start: Arc::new(start),
            label: None,
            connected: false,
            observed,
            rules: None,
        }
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
        let degrees = Degrees::of_graph(self.kind(), self.nodes(), self.rows(), &start).into();
        Self { degrees, start: Arc::new(start), connected: true, observed, ..self.clone() }
    }

    /// The sort of graphs that it holds.
    pub fn family(&self) -> Family {
        self.rules.as_ref().map_or(Family::Simple, |rules| rules.family())
    }

    /// Whether its graphs may have loops or repeated edges, and which edges they must lack.
    pub fn options(&self) -> &Options {
        self.rules.as_ref().map_or(Options::NONE, |rules| &rules.pairs().options)
    }

    /// The chance P of each edge, in a `gnp` space.
    pub fn edge_probability(&self) -> Option<f64> {
        self.rules.as_ref()?.parameters().p
    }

    /// Whether its law makes all graphs equally likely by definition. If not, see [`Space::log_weight`].
    pub fn is_uniform(&self) -> bool {
        self.rules.as_ref().is_none_or(|rules| rules.is_uniform())
    }

    /// The natural logarithm of the probability of one of its graphs, up to a constant of the space.
    pub fn log_weight(&self, edges: &[Edge]) -> f64 {
        self.rules.as_ref().map_or(0.0, |rules| rules.ln_weight(&sorted_edges(self.kind(), edges)))
    }

    /// The text that parses as this space, apart from a given start and [`Space::connected`].
    pub fn spec(&self) -> String {
        self.rules.as_ref().map_or_else(|| self.degrees.to_string(), Rules::to_string)
    }

    pub(crate) fn rules(&self) -> Option<&Rules> {
        self.rules.as_ref()
    }

    /// Fails unless it holds simple graphs with given degrees, which is all that `task` takes.
    pub(crate) fn require_simple(&self, task: &str) -> Result<(), Error> {
        let refusal =
            |_| Error::Setting(format!("{task} takes only simple graphs with given degrees, not {self}"));
        self.rules().map(refusal).map_or(Ok(()), Err)
    }

    /// One of its graphs without loops and repeats, as the start of a space of simple graphs.
    pub(crate) fn simplified(&self, edges: &[Edge]) -> Self {
        let mut edges = sorted_edges(self.kind(), edges);
        edges.dedup();
        edges.retain(|(u, v)| u != v);
        Self::assemble(Degrees::of_graph(self.kind(), self.nodes(), self.rows(), &edges), edges, true)
    }

    /// Whether its graphs may differ in their number of edges.
    pub(crate) fn edges_vary(&self) -> bool {
        !self.family().fixes_degrees() && self.rules().is_some_and(|rules| rules.parameters().edges.is_none())
    }

    /// A draw with more edges is wrong, and could take hours to measure. Where their number varies, Bernstein's
    /// inequality puts the chance of that below e^-900.
    pub(crate) fn most_edges(&self) -> usize {
        2 * self.edges() + 1_000
    }

    /// The edges that its graphs may have.
    pub(crate) fn pairs(&self) -> Cow<'_, Pairs> {
        let simple = || Pairs::new(self.kind(), self.nodes(), self.rows(), Options::default());
        match &self.rules {
            Some(rules) => Cow::Borrowed(rules.pairs()),
            None => Cow::Owned(simple().expect("every kind can do without options")),
        }
    }

    /// The number of rows if it is bipartite, and else 0. Column `j` is node `rows + j`.
    pub fn rows(&self) -> usize {
        self.degrees.rows()
    }

    /// The degrees that all its graphs have. In a family that does not
    /// [fix them](Family::fixes_degrees), those of the start graph.
    pub fn degrees(&self) -> &Degrees {
        &self.degrees
    }

    /// How its edges are read: as undirected, directed, mutual or bipartite.
    pub fn kind(&self) -> Kind {
        self.degrees.kind()
    }

    /// The number of nodes; in a bipartite space, rows and columns together.
    pub fn nodes(&self) -> usize {
        self.degrees.nodes()
    }

    /// The number of edges; a two-way pair is two. Where it varies, that of the start, which is usual.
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

    /// Reads a spec such as `undirected:3,2,2,2,1` or `gnp:50,0.1+directed`, or the name `hub-toy`.
    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some(rules) = family::read(text, &[])? {
            return Self::with_rules(rules, None);
        }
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
            None => f.write_str(&self.spec()),
        }
    }
}
