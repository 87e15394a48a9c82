//! What was read, and the space that it gives.

use std::borrow::Cow;

use super::names::Names;
use super::network::{SimpleGraph, Tally};
use super::surplus::Surplus;
use crate::family::Rules;
use crate::{Degrees, Edge, Error, Family, Options, Space};

/// A spec, a degree table or a network, as it was read.
#[derive(Clone, Debug)]
pub struct Input {
    pub(super) label: Option<String>,
    pub(super) format: &'static str,
    pub(super) degrees: Degrees,
    pub(super) network: Option<(Vec<Edge>, Tally)>,
    surplus: Surplus,
    names: Option<Names>,
    pub(super) notes: Vec<String>,
    /// Absent for simple graphs with given degrees.
    pub(super) rules: Option<Rules>,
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
}
