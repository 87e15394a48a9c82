//! What was read, and the space that it gives.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::NodeTable;
use super::names::Names;
use super::network::{SimpleGraph, Tally};
use super::surplus::Surplus;
use crate::family::Rules;
use crate::space::graphical;
use crate::{Degrees, Edge, Error, Family, Kind, Options, Space};

/// Only building a graph shows that `mutual` degrees have one. A summary tries that up to this size.
const MAX_EDGES_TO_BUILD: u64 = 1_000_000;

/// A spec, a degree table or a network, as it was read.
#[derive(Clone, Debug)]
pub struct Input {
    label: Option<String>,
    format: &'static str,
    degrees: Degrees,
    network: Option<(Vec<Edge>, Tally)>,
    surplus: Surplus,
    names: Option<Names>,
    notes: Vec<String>,
    /// Absent for simple graphs with given degrees.
    rules: Option<Rules>,
}

/// The figures of an [`Input`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InputSummary {
    /// The path, name or spec.
    pub space: String,
    /// The format of the file, or `spec`.
    pub format: String,
    /// The kind of space.
    pub kind: Kind,
    /// Its family. Where that does not fix the degrees, the figures below are those of the start graph.
    #[serde(default, skip_serializing_if = "Family::is_simple")]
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
    pub(super) fn of_degrees(
        label: Option<&str>,
        format: &'static str,
        degrees: Degrees,
        names: Option<Names>,
        notes: Vec<String>,
    ) -> Self {
        Self {
            label: label.map(String::from),
            format,
            degrees,
            network: None,
            surplus: Surplus::default(),
            rules: None,
            names,
            notes,
        }
    }

    /// A spec of another family. One whose degrees are free fails here if it has no graph.
    pub(super) fn of_rules(rules: Rules) -> Result<Self, Error> {
        let degrees = match rules.parameters().degrees {
            Some(degrees) => degrees.clone(),
            None => Space::with_rules(rules.clone(), None)?.degrees().clone(),
        };
        let plain = Self::of_degrees(Some(&rules.to_string()), "spec", degrees, None, Vec::new());
        Ok(Self { rules: Some(rules), ..plain })
    }

    /// The same file with other rules, under which its network has these sorted edges.
    pub(super) fn with_rules(mut self, rules: Rules, edges: Option<Vec<Edge>>, notes: Vec<String>) -> Self {
        self.degrees = rules.parameters().degrees.cloned().unwrap_or(self.degrees);
        self.network = edges.zip(self.network).map(|(edges, (_, tally))| (edges, tally));
        self.notes.extend(notes);
        Self { rules: Some(rules), ..self }
    }

    /// The family of its space, and the options.
    pub(super) fn family(&self) -> (Family, &Options) {
        self.rules
            .as_ref()
            .map_or((Family::Simple, Options::NONE), |rules| (rules.family(), &rules.pairs().options))
    }

    pub(super) fn of_graph(
        label: &str,
        format: &'static str,
        graph: SimpleGraph,
        notes: Vec<String>,
    ) -> Self {
        let SimpleGraph { degrees, edges, names, tally, surplus } = graph;
        Self {
            network: Some((edges, tally)),
            surplus,
            ..Self::of_degrees(Some(label), format, degrees, Some(names), notes)
        }
    }

    /// The degrees, which need not be graphical.
    pub fn degrees(&self) -> &Degrees {
        &self.degrees
    }

    /// Whether it came from a file or a stream, not from a spec.
    pub fn is_file(&self) -> bool {
        self.format != "spec"
    }

    /// The sorted edges, if a network was read.
    pub fn edges(&self) -> Option<&[Edge]> {
        self.network.as_ref().map(|(edges, _)| &edges[..])
    }

    /// The node of each loop that the file lists, which [`edges`](Self::edges) leaves out unless they are kept.
    pub fn loops(&self) -> &[u32] {
        &self.surplus.loops
    }

    /// Each further listing of one of the [`edges`](Self::edges).
    pub fn repeats(&self) -> &[Edge] {
        &self.surplus.repeats
    }

    /// Each listing of an edge or a loop whose count or weight is not 1, with that value.
    ///
    /// Matrices, edge lists, Matrix Market, Pajek and LGL give counts; the attributes of other formats do not.
    pub fn counts(&self) -> &[(Edge, f64)] {
        &self.surplus.counts
    }

    /// The pairs whose cell or count is `NA`, sorted. They may lie on the diagonal.
    pub fn missing(&self) -> &[Edge] {
        &self.surplus.missing
    }

    /// What the user calls a node of the space; its number if it has no name.
    pub fn name(&self, node: u32) -> Cow<'_, str> {
        self.names.as_ref().map_or_else(|| node.to_string().into(), |names| names.get(node as usize).into())
    }

    /// What was assumed and what was dropped, each as a sentence with no full stop.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The space, which starts from the network if there is one. Fails if the degrees have no graph.
    pub fn space(&self) -> Result<Space, Error> {
        let space = match (&self.rules, self.edges()) {
            (Some(rules), edges) => Space::with_rules(rules.clone(), edges.map(<[Edge]>::to_vec))?,
            (None, Some(edges)) => Space::with_start(self.degrees.clone(), edges.to_vec())?,
            (None, None) => Space::new(self.degrees.clone())?,
        };
        Ok(match &self.label {
            Some(label) => space.named(label),
            None => space,
        })
    }

    /// The figures that `fairdraw info` shows.
    pub fn summary(&self) -> InputSummary {
        let degrees = &self.degrees;
        let (kind, nodes, rows) = (degrees.kind(), degrees.nodes(), degrees.rows());
        let stubs = || (0..nodes).map(|v| degrees.stubs_of(v));
        let totals = || stubs().map(|s| u64::from(s.out) + u64::from(s.into) + u64::from(s.both));
        let tally = self.network.as_ref().map(|&(_, tally)| tally);
        let (graphical, reason) = self.graphical();
        InputSummary {
            space: self.label.clone().unwrap_or_else(|| degrees.to_string()),
            format: self.format.into(),
            kind,
            family: self.family().0,
            nodes,
            sides: (kind == Kind::Bipartite).then_some([rows, nodes - rows]),
            edges: degrees.edges(),
            mutual_pairs: (kind == Kind::Mutual).then(|| stubs().map(|s| u64::from(s.both)).sum::<u64>() / 2),
            max_degree: totals().max().unwrap_or(0),
            isolated_nodes: totals().filter(|&total| total == 0).count(),
            edges_listed: tally.map(|tally| tally.edges_listed),
            nodes_on_listed_edges: tally.map(|tally| tally.nodes_on_edges),
            loops_dropped: tally.map_or(0, |tally| tally.loops),
            repeats_dropped: tally.map_or(0, |tally| tally.repeats),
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
        if self.rules.is_some() {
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
