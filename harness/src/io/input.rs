//! What was read, and the space that it gives.

use std::borrow::Cow;
use std::sync::Arc;

use super::edge_values::ReadValues;
use super::multi_edges::{Listing, MultiEdges};
use super::names::Names;
use super::network::{ListedCounts, SimpleGraph};
use crate::ensemble::{SharedEnsemble, SimpleGraphs};
use crate::{Degrees, Edge, EdgeValues, Error, Space};

/// A spec, a degree table or a network, as it was read.
#[derive(Clone, Debug)]
pub struct Input {
    pub(super) label: Option<String>,
    pub(super) format: &'static str,
    /// Those of the start graph, where the ensemble does not fix them.
    pub(super) degrees: Arc<Degrees>,
    pub(super) network: Option<(Vec<Edge>, ListedCounts)>,
    multi_edges: MultiEdges,
    names: Option<Names>,
    pub(super) notes: Vec<String>,
    pub(super) ensemble: SharedEnsemble,
    pub(super) values: ReadValues,
}

impl Input {
    pub(super) fn of_degrees(
        label: Option<&str>,
        format: &'static str,
        degrees: Degrees,
        names: Option<Names>,
        notes: Vec<String>,
    ) -> Self {
        let (label, ensemble) = (label.map(String::from), SimpleGraphs::new(degrees));
        let (degrees, multi_edges) = (ensemble.degrees.clone(), MultiEdges::default());
        Self {
            label,
            format,
            degrees,
            network: None,
            multi_edges,
            names,
            notes,
            ensemble: Arc::new(ensemble),
            values: ReadValues::default(),
        }
    }

    /// A spec as it stands. One whose degrees are free fails here if it has no graph.
    pub(super) fn of_spec(ensemble: SharedEnsemble) -> Result<Self, Error> {
        let degrees = match ensemble.degrees() {
            Some(degrees) => Degrees::clone(degrees),
            None => Space::of(ensemble.clone(), None)?.degrees().clone(),
        };
        let plain = Self::of_degrees(Some(&format!("{ensemble:?}")), "spec", degrees, None, Vec::new());
        Ok(Self { ensemble, ..plain })
    }

    /// The same law, as it was read from a file.
    pub(super) fn read_from(self, label: &str, names: Names, notes: Vec<String>) -> Self {
        Self { label: Some(label.into()), format: "law", names: Some(names), notes, ..self }
    }

    /// The same file in another ensemble, where its network has these sorted edges.
    pub(super) fn within(
        mut self,
        ensemble: SharedEnsemble,
        edges: Option<Vec<Edge>>,
        notes: Vec<String>,
    ) -> Self {
        self.degrees = ensemble.degrees().cloned().unwrap_or(self.degrees);
        self.network = edges.zip(self.network).map(|(edges, (_, listed_counts))| (edges, listed_counts));
        self.notes.extend(notes);
        Self { ensemble, ..self }
    }

    pub(super) fn of_graph(
        label: &str,
        format: &'static str,
        graph: SimpleGraph,
        notes: Vec<String>,
    ) -> Self {
        let SimpleGraph { degrees, edges, names, listed_counts, multi_edges } = graph;
        Self {
            network: Some((edges, listed_counts)),
            multi_edges,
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
        &self.multi_edges.loops
    }

    /// Each further listing of one of the [`edges`](Self::edges).
    pub fn repeats(&self) -> &[Edge] {
        &self.multi_edges.repeats
    }

    /// Each listing of an edge or a loop whose count or weight is not 1, with that value.
    ///
    /// The attribute `weight` or `value` of GML, GraphML, GEXF and JSON is read only if the options put it to
    /// use.
    pub fn counts(&self) -> &[(Edge, f64)] {
        &self.multi_edges.counts
    }

    /// The weight and the type of each of the [`edges`](Self::edges), if the options ask for them.
    pub fn values(&self) -> &EdgeValues {
        &self.values.values
    }

    /// What the file calls a type of edge.
    pub fn type_name(&self, code: i32) -> Cow<'_, str> {
        self.values.type_names.get(&code).map_or_else(|| code.to_string().into(), Into::into)
    }

    pub(super) fn listings(&self) -> &[Listing] {
        &self.multi_edges.listings
    }

    /// The pairs whose cell or count is `NA`, sorted. They may lie on the diagonal.
    pub fn missing(&self) -> &[Edge] {
        &self.multi_edges.missing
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
        self.degrees.check_shape()?;
        let space = Space::of(self.ensemble.clone(), self.edges().map(<[Edge]>::to_vec))?;
        Ok(match &self.label {
            Some(label) => space.named(label),
            None => space,
        })
    }
}
