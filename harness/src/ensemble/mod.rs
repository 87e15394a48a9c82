//! Ensembles: sets of graphs, each with a law. A [`Space`](crate::Space) holds one, and the analyses know of it
//! only what [`Ensemble`] says.

pub(crate) mod battery;
mod dag;
mod edge_replacements;
mod end_classes;
mod explicit_listing;
mod family;
mod fixed_degrees;
mod gnm;
mod gnp;
mod graph_list;
mod independent;
mod known_events;
mod like_network;
mod node_pairs;
mod options;
mod pair_groups;
mod product;
pub(crate) mod rejection;
mod simple;
mod spanning_trees;
mod spec;
mod statistics;
#[cfg(test)]
mod tests;
mod tree;
mod user_log_weight;

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;
use serde::Serialize;

pub(crate) use edge_replacements::Replacements;
pub use end_classes::Mobility;
pub(crate) use end_classes::{ABSENT, EndClass, Link, links};
pub(crate) use explicit_listing::{ExplicitListing, likeliest_first, place_sampler};
pub use family::Family;
use family::FamilyInfo;
pub(crate) use fixed_degrees::{Components, Links, cell_counts, cell_of, may_move, with_degrees};
pub(crate) use gnm::with_edges;
pub(crate) use graph_list::{GraphList, MAX_LISTED};
pub use independent::Chances;
pub(crate) use independent::{fitted, independent};
pub(crate) use known_events::Event;
pub(crate) use like_network::LikeNetwork;
pub use node_pairs::Pairs;
pub use options::Options;
pub(crate) use pair_groups::{GroupSums, PairGroups};
pub(crate) use product::Product;
pub(crate) use simple::SimpleGraphs;
pub(crate) use spanning_trees::spanning_trees;
pub(crate) use spec::{ParsedSpec, is_spec, read};
pub(crate) use user_log_weight::{Factor, Tilted};

/// The name of the statistic that counts the edges.
pub(crate) const EDGES: &str = statistics::EDGES.name;

use crate::counting::Ranks;
use crate::graph::fingerprint;
use crate::work_budget::Meter;
use crate::{Budget, Choices, Degrees, Edge, Error, Rng};

/// Draws one graph from exactly the law of an ensemble, with its edges in any order.
pub type ExactSampler = Box<dyn Fn(&mut dyn Choices) -> Vec<Edge> + Send + Sync>;
/// One step of a Markov chain, on edges in any order.
pub type ReversibleMove = Box<dyn Fn(&mut Vec<Edge>, &mut dyn Choices) + Send + Sync>;

/// A set of labelled graphs with a law. Implement it, and
/// [`Space::from_ensemble`](crate::Space::from_ensemble) gives a space that every analysis takes.
///
/// Five methods are required. Without the others the analyses do less, but are never wrong. The graphs that a
/// method is shown are sorted, and use only the [`Ensemble::pairs`]. `examples/gate/src/tournaments.rs` in the
/// repository is a whole example.
pub trait Ensemble: Send + Sync + RefUnwindSafe {
    /// Its name and all its parameters, such as `tournament:5`. Ensembles on the same pairs that have the same
    /// description are taken to have the same law.
    fn describe(&self) -> String;

    /// The nodes, and the edges that a graph may have.
    fn pairs(&self) -> &Pairs;

    /// One of its graphs, always the same. Fails with [`Error::NotGraphical`] if it has none.
    fn start(&self) -> Result<Vec<Edge>, Error>;

    /// Says why a graph does not belong. One of probability 0 does not.
    fn check(&self, edges: &[Edge]) -> Result<(), String>;

    /// The natural logarithm of a graph's probability, up to a constant.
    fn log_weight(&self, edges: &[Edge]) -> f64;

    /// Whether every graph has the same weight, which allows a few more tests.
    fn is_uniform(&self) -> bool {
        false
    }

    /// All its graphs, and perhaps others that [`Ensemble::check`] refuses. With a list, an audit
    /// tallies each graph. The default is every set of pairs, which is enough for up to 20 of them.
    fn graphs(&self) -> Option<Box<dyn Iterator<Item = Vec<Edge>> + '_>> {
        self.pairs().subsets()
    }

    /// Exact draws. They are the default sampler, and the reference where there are too many graphs to list.
    fn exact_sampler(&self) -> Option<ExactSampler> {
        None
    }

    /// A step in detailed balance with the law. It need not mix. Without exact draws or a list, an audit compares
    /// each graph with a copy that has made some such steps.
    fn reversible_move(&self) -> Option<ReversibleMove> {
        None
    }

    /// Permutations of the nodes that leave the law unchanged, each as the new number of every node. Graphs that
    /// they turn into each other are also tallied together. One that does change the law is ignored.
    fn symmetries(&self) -> Vec<Vec<u32>> {
        Vec::new()
    }

    /// The probability that a graph has an allowed edge, if that is known for all of them.
    fn edge_probability(&self, _edge: Edge) -> Option<f64> {
        None
    }

    /// Named numbers that tell its graphs apart, always the same names. They are followed where the graphs cannot
    /// be tallied one by one. The default is the log weight, and some counts of edges, degrees and components.
    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        let general = statistics::measure(statistics::GENERAL, self.pairs(), edges);
        [vec![("log weight", self.log_weight(edges))], general].concat()
    }

    // What follows lets the built-in ensembles keep their tuned code, and is no part of the interface.

    #[doc(hidden)]
    fn family(&self) -> Family {
        Family::Custom
    }

    #[doc(hidden)]
    fn spec(&self) -> String {
        format!("{}{}", self.describe(), self.pairs().options)
    }

    /// Itself, if it is another ensemble times functions of the user's own.
    #[doc(hidden)]
    fn tilted(&self) -> Option<&Tilted> {
        None
    }

    /// All that sets its law apart from others of its family on the same pairs.
    #[doc(hidden)]
    fn parameters(&self) -> Parameters<'_> {
        Parameters { description: Some(self.describe()), ..Parameters::default() }
    }

    /// Its degrees, if it holds every graph on its pairs that has them, with the law that its options state.
    #[doc(hidden)]
    fn degrees(&self) -> Option<&Arc<Degrees>> {
        None
    }

    /// A number of edges that its graphs hardly ever exceed by much.
    #[doc(hidden)]
    fn usual_edges(&self) -> u64 {
        self.parameters().fixed_edges().unwrap_or(self.pairs().most_edges())
    }

    /// A faster way to accept a graph, on edges in any order.
    #[doc(hidden)]
    fn quick_check(&self) -> Option<QuickCheck<'_>> {
        None
    }

    #[doc(hidden)]
    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        let mut count = 0u64;
        self.list(meter, &mut |_| count += 1).map(|()| count.into())
    }

    /// Visits each graph once, with its edges in any order. Unless it charges `meter`, it has been counted, and is small.
    #[doc(hidden)]
    fn list(&self, meter: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let unlisted = || Error::limit("the ensemble offers no list of its graphs", meter.task.instead);
        let (mut sorted, mut seen) = (Vec::new(), FxHashSet::default());
        for edges in self.graphs().ok_or_else(unlisted)? {
            meter.charge(40 + 4 * edges.len(), 16 * seen.len())?;
            let belongs = self.pairs().check(&edges, &mut sorted).is_ok() && self.check(&sorted).is_ok();
            if belongs && seen.insert(fingerprint(self.pairs().kind, &sorted, 0)) {
                visit(&sorted);
            }
        }
        Ok(())
    }

    /// A list that takes less room than its graphs, of which there may be at most `most`.
    #[doc(hidden)]
    fn compact_list(&self, _most: usize) -> Option<Result<GraphList, Error>> {
        None
    }

    /// A numbering of its graphs that needs no list. Only a uniform law may have one.
    #[doc(hidden)]
    fn ranker(&self) -> Option<Ranker<'_>> {
        None
    }

    /// Exact draws that take work to prepare.
    #[doc(hidden)]
    fn sampler_by_counting(&self, _meter: &mut Meter) -> Option<Result<ExactSampler, Error>> {
        None
    }

    #[doc(hidden)]
    fn built_in_chain(&self) -> Option<BuiltInChain> {
        None
    }

    /// How `rewiring` may move its edges, if at all.
    #[doc(hidden)]
    fn mobility(&self) -> Option<Mobility> {
        self.degrees().map(|_| Mobility::default())
    }

    /// Other sets of graphs whose probability is known.
    #[doc(hidden)]
    fn events(&self) -> Vec<Event> {
        Vec::new()
    }

    #[doc(hidden)]
    fn pair_groups(&self) -> Option<&dyn PairGroups> {
        None
    }

    /// Where the degrees are free: how parts of one graph could as well have been.
    #[doc(hidden)]
    fn replacements(&self, _edges: &[Edge], _rng: &mut Rng) -> Replacements {
        Replacements::default()
    }

    /// The logarithm of a number such that no graph is likelier than one in that many.
    #[doc(hidden)]
    fn ln_least_size(&self) -> f64 {
        0.0
    }
}

pub(crate) type SharedEnsemble = Arc<dyn Ensemble>;
pub(crate) type QuickCheck<'a> = Box<dyn FnMut(&[Edge]) -> bool + 'a>;
type Ranker<'a> = Box<dyn Fn(Budget) -> Result<Ranks, Error> + 'a>;

/// The built-in chain that is reversible for the law of an ensemble, and suits it best.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BuiltInChain {
    Switching,
    RePairing,
    RePairingWithCycles,
    Rewiring,
    Metropolis,
}

/// What all graphs of an ensemble share, besides their nodes. It is a part of the protocol's request.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Parameters<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degrees: Option<&'a Degrees>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edges: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(flatten)]
    pub chances: Option<&'a Chances>,
    /// The graph that a tree spans.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub graph: Option<&'a [Edge]>,
    /// Tells apart laws that have the same description.
    #[serde(skip)]
    pub identity: u64,
}

impl Parameters<'_> {
    pub(crate) fn fixed_edges(&self) -> Option<u64> {
        self.edges.or(self.degrees.map(Degrees::edges))
    }
}

impl dyn Ensemble + '_ {
    /// Whether a list of edges is one of its graphs, and is sorted.
    pub(crate) fn holds_sorted(&self, edges: &[Edge]) -> bool {
        self.parameters().fixed_edges().is_none_or(|due| due == edges.len() as u64)
            && self.pairs().accepts_as_sorted(edges)
            && self.check(edges).is_ok()
    }

    /// Why a list of edges is not one of its graphs. `sorted` is left with them in order.
    pub(crate) fn explain(&self, edges: &[Edge], sorted: &mut Vec<Edge>) -> Result<(), String> {
        let mut explain = |edges: &[Edge]| {
            self.pairs().check(edges, sorted)?;
            match self.parameters().fixed_edges().filter(|&due| due != edges.len() as u64) {
                Some(due) => Err(format!("it has {} edges instead of {due}", edges.len())),
                None => self.check(sorted),
            }
        };
        let Err(reason) = explain(edges) else { return Ok(()) };
        let lowered: Option<Vec<Edge>> =
            edges.iter().map(|&(u, v)| Some((u.checked_sub(1)?, v.checked_sub(1)?))).collect();
        match lowered.is_some_and(|lowered| explain(&lowered).is_ok()) {
            true => {
                Err(format!("{reason}; the nodes seem to be numbered from 1, and must be numbered from 0"))
            }
            false => Err(reason),
        }
    }

    /// Fails, before any graph is listed, if there are more than `most`, connected or not.
    pub(crate) fn graph_list(&self, most: usize, connected_only: bool) -> Result<GraphList, Error> {
        let list = match self.compact_list(most) {
            Some(list) if connected_only => Ok(list?.connected(self.pairs().nodes as usize)),
            Some(list) => list,
            None => ExplicitListing::new(self, most, connected_only).map(GraphList::Explicit),
        };
        self.tilted().map_or(Ok(()), Tilted::fault).and(list)
    }

    /// The same, unless that and so much `work` on each graph are beyond a budget.
    pub(crate) fn list_within(
        &self,
        meter: &mut Meter,
        work: usize,
        connected_only: bool,
    ) -> Result<GraphList, Error> {
        meter.foresee(work.max(1), 0)?;
        // A compact list stops early by itself.
        if self.ranker().is_none() {
            self.count(meter)?;
        }
        self.graph_list((meter.left() / work.max(1)).min(MAX_LISTED), connected_only)
    }
}

impl std::fmt::Debug for dyn Ensemble {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.spec())
    }
}
