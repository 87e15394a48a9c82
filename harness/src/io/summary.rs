//! The figures of what was read.

use serde::{Deserialize, Serialize};

use super::{Input, NodeTable};
use crate::degrees::graphical;
use crate::{Error, Family, Kind};

/// Only building a graph shows that `mutual` degrees have one. A summary tries that up to this size.
const MAX_EDGES_TO_BUILD: u64 = 1_000_000;

/// The figures of an [`Input`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InputSummary {
    /// The path, name or spec.
    pub space: String,
    /// The format of the file, or `spec`.
    pub format: String,
    /// The kind of space.
    pub kind: Kind,
    /// Its family. Where that does not fix the degrees, the figures below are those of the start graph.
    #[serde(default, skip_serializing_if = "Family::is_default")]
    pub family: Family,
    /// All nodes, with the isolated ones.
    pub nodes: usize,
    /// The rows and the columns, if bipartite.
    pub sides: Option<[usize; 2]>,
    /// The edges of each graph; a two-way pair is two.
    pub edges: u64,
    /// The two-way pairs, in a `mutual` space.
    pub mutual_pairs: Option<u64>,
    /// The most edges at one node, where a two-way pair of a `mutual` space is one.
    pub max_degree: u64,
    /// The nodes of degree 0.
    pub isolated_nodes: usize,
    /// The edges in a network's file, with loops and repeats.
    pub edges_listed: Option<usize>,
    /// The nodes on those edges.
    pub nodes_on_listed_edges: Option<usize>,
    /// The listed edges from a node to itself.
    pub loops_dropped: usize,
    /// The other listed edges that had come before.
    pub repeats_dropped: usize,
    /// Whether a simple graph has these degrees, if that could be decided.
    pub graphical: Option<bool>,
    /// Why, or why not.
    pub reason: String,
    /// What was assumed and what was dropped.
    pub notes: Vec<String>,
    /// Each node's number, name and degrees, if they were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub node_table: Option<NodeTable>,
}

impl Input {
    /// The figures that `fairdraw info` shows.
    pub fn summary(&self) -> InputSummary {
        let degrees = &self.degrees;
        let (kind, nodes, rows) = (degrees.kind(), degrees.nodes(), degrees.rows());
        let stubs = || (0..nodes).map(|v| degrees.stubs_of(v));
        let totals = || stubs().map(|s| u64::from(s.out) + u64::from(s.into) + u64::from(s.both));
        let listed_counts = self.network.as_ref().map(|&(_, listed_counts)| listed_counts);
        let (graphical, reason) = self.graphical();
        InputSummary {
            space: self.label.clone().unwrap_or_else(|| degrees.to_string()),
            format: self.format.into(),
            kind,
            family: self.ensemble.family(),
            nodes,
            sides: (kind == Kind::Bipartite).then_some([rows, nodes - rows]),
            edges: if self.ensemble.degrees().is_some() {
                degrees.edges()
            } else {
                self.ensemble.usual_edges()
            },
            mutual_pairs: (kind == Kind::Mutual).then(|| stubs().map(|s| u64::from(s.both)).sum::<u64>() / 2),
            max_degree: totals().max().unwrap_or(0),
            isolated_nodes: totals().filter(|&total| total == 0).count(),
            edges_listed: listed_counts.map(|listed_counts| listed_counts.edges_listed),
            nodes_on_listed_edges: listed_counts.map(|listed_counts| listed_counts.nodes_on_edges),
            loops_dropped: listed_counts.map_or(0, |listed_counts| listed_counts.loops),
            repeats_dropped: listed_counts.map_or(0, |listed_counts| listed_counts.repeats),
            graphical,
            reason,
            notes: self.notes.clone(),
            node_table: None,
        }
    }

    fn graphical_by_building(&self) -> (Option<bool>, String) {
        match self.space() {
            Ok(_) => (Some(true), "a graph with these degrees was built".into()),
            Err(Error::NotGraphical(reason)) => (Some(false), reason),
            Err(undecided) => (None, undecided.to_string()),
        }
    }

    fn graphical(&self) -> (Option<bool>, String) {
        if self.network.is_some() {
            return (Some(true), "the network itself has these degrees".into());
        }
        if self.ensemble.degrees().is_none() || !self.ensemble.pairs().options.is_empty() {
            return self.graphical_by_building();
        }
        if let Err(reason) = graphical::check(&self.degrees) {
            return (Some(false), reason);
        }
        let theorem = match self.degrees.kind() {
            Kind::Undirected => "Erdős–Gallai",
            Kind::Directed => "Fulkerson–Chen–Anstee",
            Kind::Bipartite => "Gale–Ryser",
            Kind::Mutual if self.degrees.edges() > MAX_EDGES_TO_BUILD => {
                return (None, "the necessary conditions hold, but no graph of this size was built".into());
            }
            Kind::Mutual => return self.graphical_by_building(),
        };
        (Some(true), format!("the {theorem} conditions hold"))
    }
}
