//! A space: an ensemble, and the graph from which its chains start.

mod connected;
mod edge_values;
mod graph;
mod isomorphism_classes;
mod law_in_words;
mod listing;
mod null_model;
mod serialise;
mod stated_laws;
#[cfg(test)]
mod tests;
mod validator;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigUint;

pub(crate) use edge_values::{Targets, ValueLaw};
pub use graph::Graph;
pub(crate) use isomorphism_classes::Classes;
pub use listing::Listing;
pub use null_model::{Constraint, NullModel, WeightRule};
pub(crate) use validator::{NOT_CONNECTED, Validator};

use crate::ensemble::{self, BuiltInChain, ExactSampler, MAX_LISTED, SharedEnsemble, SimpleGraphs};
use crate::graph::{Drawn, ValuedGraph, sort_edges, sorted_edges};
use crate::work_budget::{Meter, Task};
use crate::{Budget, Choices, Degrees, Edge, EdgeValues, Ensemble, Error, Family, Kind, Options, Pairs};

pub(crate) type ExactDraws = Box<dyn Fn(&mut dyn Choices) -> ValuedGraph + Send + Sync>;

const COUNTING: Task =
    Task { name: "counting this space", instead: "use `sample` or `audit`, which need no count" };

/// A set of labelled graphs, the law that a sampler should give them, and the one from which chains start.
///
/// Unless its spec names another [`Family`], it is the simple graphs with one degree sequence, all
/// equally likely. [`Space::from_ensemble`] takes a law of your own.
///
/// A `Space` holds at least one graph. Cloning it is cheap. A built-in one can be serialised, to be sent to a worker that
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
#[derive(Clone, Debug)]
pub struct Space {
    degrees: Arc<Degrees>,
    start: Arc<Vec<Edge>>,
    label: Option<Arc<str>>,
    connected: bool,
    observed: bool,
    ensemble: SharedEnsemble,
    model: Option<Arc<null_model::Applied>>,
    /// Those of the start.
    values: Arc<EdgeValues>,
}

impl Space {
    /// The space with these degrees, with a start graph that depends on nothing else.
    ///
    /// Fails with [`Error::NotGraphical`] if there is no such graph.
    pub fn new(degrees: Degrees) -> Result<Self, Error> {
        Self::with_options(degrees, Options::default(), None)
    }

    /// The space with these degrees, starting from a given network.
    ///
    /// Fails with [`Error::OutsideSpace`] if `start` does not have them.
    pub fn with_start(degrees: Degrees, start: Vec<Edge>) -> Result<Self, Error> {
        Self::with_options(degrees, Options::default(), Some(start))
    }

    /// The space with these degrees that also has loops or repeated edges, or lacks certain edges.
    ///
    /// It starts from `start` if that is given, and fails as [`Space::with_start`] or [`Space::new`] does.
    pub fn with_options(degrees: Degrees, options: Options, start: Option<Vec<Edge>>) -> Result<Self, Error> {
        Self::of(ensemble::with_degrees(degrees, options)?, start)
    }

    /// The space of an ensemble of your own. It starts from `start` if that is given: a network, which a null test
    /// compares with the other graphs.
    ///
    /// Fails with [`Error::OutsideSpace`] if the start graph does not belong.
    pub fn from_ensemble(ensemble: impl Ensemble + 'static, start: Option<Vec<Edge>>) -> Result<Self, Error> {
        Self::of(Arc::new(ensemble), start)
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
        Pairs::new(kind, nodes, rows, Options::default())?;
        if let Some((u, v)) = edges.iter().find(|&&(u, v)| u.max(v) as usize >= nodes) {
            return Err(Error::OutsideSpace(format!("it has the edge [{u},{v}], but only {nodes} nodes")));
        }
        Self::with_options(Degrees::of_graph(kind, nodes, rows, &edges), options, Some(edges))
    }

    pub(crate) fn of(ensemble: SharedEnsemble, start: Option<Vec<Edge>>) -> Result<Self, Error> {
        let (observed, start) = (start.is_some(), start.map_or_else(|| ensemble.start(), Ok)?);
        if !ensemble
            .quick_check()
            .map_or_else(|| ensemble.holds_sorted(&start), |mut accepts| accepts(&start))
        {
            ensemble.explain(&start, &mut Vec::new()).map_err(Error::OutsideSpace)?;
        }
        Ok(Self::unchecked(ensemble, start, observed))
    }

    fn unchecked(ensemble: SharedEnsemble, mut start: Vec<Edge>, observed: bool) -> Self {
        let Pairs { kind, nodes, rows, .. } = *ensemble.pairs();
        sort_edges(kind, &mut start);
        let of_start = || Degrees::of_graph(kind, nodes as usize, rows as usize, &start).into();
        let degrees = ensemble.degrees().cloned().unwrap_or_else(of_start);
        let (label, model, values) = Default::default();
        Self { degrees, start: Arc::new(start), label, connected: false, observed, ensemble, model, values }
    }

    /// The same space, shown under a name instead of its degrees.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { label: Some(name.into()), ..self }
    }

    /// The same space, with chains starting from another of its graphs.
    pub(crate) fn starting_from(&self, start: Drawn<'_>) -> Result<Self, Error> {
        let mut validator = Validator::new(self);
        let admitted = validator.admit(start, 0.0, [0; 2]).map_err(Error::OutsideSpace)?;
        Ok(self.restarted_at(admitted.unwrap_or(start)))
    }

    /// The same space with another start, which is known to be one of its graphs.
    pub(crate) fn restarted(&self, mut start: Vec<Edge>) -> Self {
        sort_edges(self.kind(), &mut start);
        Self { start: Arc::new(start), ..self.clone() }
    }

    /// The same from a graph that has been validated, with its values.
    pub(crate) fn restarted_at(&self, start: Drawn<'_>) -> Self {
        Self { values: start.values().clone().into(), ..self.restarted(start.edges().into()) }
    }

    pub(crate) fn start_graph(&self) -> Drawn<'_> {
        Drawn::new(&self.start, &self.values)
    }

    /// The built-in chain that is reversible for its law, and suits it best.
    pub(crate) fn built_in_chain(&self) -> Option<BuiltInChain> {
        match (self.connected, self.ensemble.mobility()) {
            (false, _) => self.ensemble.built_in_chain(),
            (true, Some(_)) => Some(BuiltInChain::Rewiring),
            (true, None) => Some(BuiltInChain::Metropolis),
        }
    }

    /// The sort of graphs that it holds.
    pub fn family(&self) -> Family {
        self.ensemble.family()
    }

    /// Whether its graphs may have loops or repeated edges, and which edges they must lack.
    pub fn options(&self) -> &Options {
        &self.pairs().options
    }

    /// The chance P of each edge, in a `gnp` space.
    pub fn edge_probability(&self) -> Option<f64> {
        self.ensemble.parameters().p.filter(|_| self.ensemble.tilted().is_none())
    }

    /// Whether its law makes all graphs equally likely by definition. If not, see [`Space::log_weight`].
    pub fn is_uniform(&self) -> bool {
        self.ensemble.is_uniform() && self.strength_targets().is_none()
    }

    /// The natural logarithm of the probability of one of its graphs, up to a constant of the space.
    pub fn log_weight(&self, edges: &[Edge]) -> f64 {
        if self.is_uniform() { 0.0 } else { self.ensemble.log_weight(&sorted_edges(self.kind(), edges)) }
    }

    /// The text that parses as this space, apart from a given start, [`Space::connected`] and
    /// [`Space::under`]. For an ensemble of your own it is the description, which does not parse.
    pub fn spec(&self) -> String {
        self.model.as_ref().map_or(&self.ensemble, |applied| &applied.network.ensemble).spec()
    }

    /// Whether a person would write it as its spec, which is not so for a law of one's own or a named matrix.
    pub(crate) fn is_written_as_spec(&self) -> bool {
        let parameters = self.ensemble.parameters();
        let is_table = parameters.chances.is_some() || parameters.graph.is_some();
        self.model.is_none() && parameters.description.is_none() && !(is_table && self.label.is_some())
    }

    pub(crate) fn ensemble(&self) -> &dyn Ensemble {
        &*self.ensemble
    }

    /// Whether its edges are those of any graph with its degrees, unless it must be connected.
    pub(crate) fn fixes_degrees(&self) -> bool {
        self.ensemble.degrees().is_some()
    }

    /// Whether all its graphs have the same degrees, whatever else they keep.
    pub(crate) fn keeps_degrees(&self) -> bool {
        self.family().fixes_degrees()
    }

    /// The degrees, if it holds the simple graphs with them, all equally likely. Many methods take nothing else.
    pub(crate) fn simple_degrees(&self) -> Option<&Degrees> {
        (self.fixes_degrees() && self.options().is_empty()).then_some(&self.degrees)
    }

    /// Whether each node has the same number of other nodes as neighbours in every graph, one for each edge.
    pub(crate) fn fixes_neighbour_counts(&self) -> bool {
        self.keeps_degrees() && !self.options().loops && !self.options().multi
    }

    /// Exact draws of the edges: the ensemble's own, or else by counting or from a list.
    pub(crate) fn exact_sampler(&self, budget: Budget) -> Result<ExactSampler, Error> {
        if self.bound_values().is_some() {
            return Err(Error::limit("its edges cannot be drawn without their values", COUNTING.instead));
        } else if self.connected {
            return self.exact_connected_sampler(budget);
        }
        let meter = &mut Meter::new(budget, COUNTING);
        let own = self.ensemble.exact_sampler().map(Ok);
        if let Some(sampler) = own.or_else(|| self.ensemble.sampler_by_counting(meter)) {
            return sampler;
        }
        meter.foresee(1, 0)?;
        self.ensemble.count(meter)?;
        Ok(self.ensemble.graph_list(MAX_LISTED, false)?.into_sampler())
    }

    /// The same with any values that cannot be dealt afterwards.
    pub(crate) fn exact_draws(&self, budget: Budget) -> Result<ExactDraws, Error> {
        let Some(law) = self.bound_values() else {
            let draw = self.exact_sampler(budget)?;
            return Ok(Box::new(move |choices| draw(choices).into()));
        };
        let (graphs, probabilities) = law.graphs(self, &mut Meter::new(budget, COUNTING))?;
        let place = ensemble::place_sampler(graphs.len(), probabilities);
        Ok(Box::new(move |choices| graphs[place(choices)].clone()))
    }

    /// One of its graphs without loops and repeats, as the start of a space of simple graphs.
    pub(crate) fn simplified(&self, edges: &[Edge]) -> Self {
        let mut edges = sorted_edges(self.kind(), edges);
        edges.dedup();
        edges.retain(|(u, v)| u != v);
        let degrees = Degrees::of_graph(self.kind(), self.nodes(), self.rows(), &edges);
        Self::unchecked(Arc::new(SimpleGraphs::new(degrees)), edges, true)
    }

    /// Whether its graphs may differ in their number of edges.
    pub(crate) fn edges_vary(&self) -> bool {
        !self.fixes_degrees() && self.ensemble.parameters().fixed_edges().is_none()
    }

    pub(crate) fn usual_edges(&self) -> usize {
        if self.edges_vary() { self.ensemble.usual_edges() as usize } else { self.edges() }
    }

    /// A draw with more edges is wrong, and could take hours to measure. Where their number varies, Bernstein's
    /// inequality puts the chance of that below e^-900.
    pub(crate) fn most_edges(&self) -> usize {
        2 * self.usual_edges() + 1_000
    }

    /// The edges that its graphs may have.
    pub(crate) fn pairs(&self) -> &Pairs {
        self.ensemble.pairs()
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

    /// Whether the space holds only connected graphs.
    pub fn connected_only(&self) -> bool {
        self.connected
    }

    /// Checks that a graph is in the space, whatever its edges carry; the error says why not.
    ///
    /// # Panics
    /// During an audit, it [unwinds](crate::Audit::interrupt) a draw that has run past its time.
    pub fn check(&self, edges: &[Edge]) -> Result<(), Error> {
        crate::deadline::check();
        Validator::new(self).check(edges).map_err(Error::OutsideSpace)
    }
}

impl PartialEq for Space {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.ensemble(), other.ensemble());
        let is_same_law = || {
            (ours.family(), ours.pairs(), ours.parameters())
                == (theirs.family(), theirs.pairs(), theirs.parameters())
        };
        let [our_model, their_model] =
            [self, other].map(|it| it.model.as_ref().map(|it| (&it.model, &it.network)));
        (
            &self.start,
            &self.values.weights,
            &self.values.types,
            &self.label,
            self.connected,
            self.observed,
            our_model,
        ) == (
            &other.start,
            &other.values.weights,
            &other.values.types,
            &other.label,
            other.connected,
            other.observed,
            their_model,
        ) && (Arc::ptr_eq(&self.ensemble, &other.ensemble) || is_same_law())
    }
}

impl Eq for Space {}

impl FromStr for Space {
    type Err = Error;

    /// Reads a spec such as `undirected:3,2,2,2,1` or `gnp:50,0.1+directed`, or the name `hub-toy`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let label = crate::degrees::spec::named(text).map(|(name, _)| name.into());
        Ok(Self { label, ..Self::of(ensemble::read(text, &[])?, None)? })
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

/// The number of graphs in a space.
///
/// The graphs are not listed, so the number may be huge. Fails with [`Error::Limit`] if counting
/// would take more than some seconds or 2 GiB.
///
/// ```
/// let cubic = fairdraw::count(&"undirected:3x18".parse()?)?;
/// assert_eq!(cubic.to_string(), "187747837889699887800");
/// # Ok::<(), fairdraw::Error>(())
/// ```
pub fn count(space: &Space) -> Result<BigUint, Error> {
    count_within(space, Budget::DEFAULT)
}

/// The same within a budget.
pub fn count_within(space: &Space, budget: Budget) -> Result<BigUint, Error> {
    let meter = &mut Meter::new(budget, COUNTING);
    match space.value_law() {
        Some(law) => Ok(law.graphs(space, meter)?.0.len().into()),
        None if space.connected => {
            Ok(space.ensemble.list_within(meter, connected::WORK_TO_SIFT, true)?.len().into())
        }
        None => space.ensemble.count(meter),
    }
}
