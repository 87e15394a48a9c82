//! What GML, GraphML, GEXF and JSON share: nested elements, and nodes that are declared by an identifier.

use std::borrow::Cow;

use crate::io::ReadOptions;
use crate::io::edge_values::WEIGHT_NAMES;
use crate::io::multi_edges::Mark;
use crate::io::names::{Names, Numbering};
use crate::io::network::Network;
use crate::io::read_error::{Fault, refuse, shown};
use crate::io::rows::number;

/// How deeply lists or elements may nest.
const MAX_DEPTH: usize = 100;

pub(super) fn check_depth(depth: usize, line: u64) -> Result<(), Fault> {
    if depth > MAX_DEPTH {
        refuse!(line, "nesting may be at most {MAX_DEPTH} deep");
    }
    Ok(())
}

/// The note for a file whose edges have more than their ends.
pub(super) fn note_attributes(has_any: bool, options: &ReadOptions, notes: &mut Vec<String>) {
    notes.extend(
        (has_any && !options.uses_weights())
            .then(|| "weights and other attributes of edges are ignored".into()),
    );
}

/// What the options need of the attributes of one edge.
#[derive(Clone, Default)]
pub(super) struct EdgeAttributes {
    /// With the place of its name among the names of weights.
    weight: Option<(usize, f64)>,
    label: Option<String>,
}

impl EdgeAttributes {
    pub(super) fn take(
        &mut self,
        name: &str,
        value: &str,
        options: &ReadOptions,
        line: u64,
    ) -> Result<(), Fault> {
        let rank = WEIGHT_NAMES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))
            .filter(|_| options.uses_weights());
        if options.types.as_ref().is_some_and(|types| types.eq_ignore_ascii_case(name)) {
            self.label = Some(value.into());
        }
        if let Some(rank) = rank.filter(|&rank| self.weight.is_none_or(|known| rank <= known.0)) {
            self.weight = Some((
                rank,
                number(value.trim()).ok_or_else(|| Fault::expected(line, "a number as the weight", value))?,
            ));
        }
        Ok(())
    }
}

/// A network whose edges may come before the nodes that they name.
#[derive(Default)]
pub(super) struct Declared<'a> {
    pub network: Network,
    ids: Numbering<'a>,
    /// For each identifier, its place among the declared nodes, or else the line that first uses it.
    places: Vec<Result<u32, u64>>,
    labels: Vec<Cow<'a, str>>,
    /// The nodes that have an attribute such as `bipartite`, and whether it puts them among the columns.
    sides: Vec<(usize, bool)>,
    /// The identifier of that attribute, in a format that declares its attributes.
    pub side_key: Option<String>,
}

impl<'a> Declared<'a> {
    fn mention(&mut self, id: Cow<'a, str>, line: u64) -> Result<u32, Fault> {
        let node = self.ids.node(&id)?;
        self.places.resize(self.ids.names.len(), Err(line));
        Ok(node)
    }

    /// Declares a node, and returns its number.
    pub(super) fn node(&mut self, id: Option<impl Into<Cow<'a, str>>>, line: u64) -> Result<usize, Fault> {
        let id = id.ok_or_else(|| Fault::at(line, "a node needs an id"))?;
        let at = self.mention(id.into(), line)? as usize;
        if self.places[at].is_ok() {
            refuse!(line, "the node {} is declared twice", shown(self.ids.names.get(at)));
        }
        self.places[at] = Ok(self.labels.len() as u32);
        self.labels.push(Cow::default());
        Ok(self.labels.len() - 1)
    }

    /// Declares a node unless it is known, in a file that lists only edges.
    pub(super) fn imply(&mut self, id: Cow<'a, str>) -> Result<(), Fault> {
        let at = self.mention(id.clone(), 0)? as usize;
        if self.places[at].is_err() {
            self.node(Some(id), 0)?;
        }
        Ok(())
    }

    pub(super) fn label(&mut self, node: usize, label: Cow<'a, str>) {
        self.labels[node] = label;
    }

    /// Declares an attribute of nodes, which may be the one in which networkx or igraph keeps their side.
    pub(super) fn attribute(&mut self, id: Option<String>, title: &str) {
        let tells_side = ["bipartite", "type"].iter().any(|name| name.eq_ignore_ascii_case(title));
        if tells_side && (self.side_key.is_none() || title != "type") {
            self.side_key = id;
        }
    }

    /// Takes the value of such an attribute.
    pub(super) fn side(&mut self, node: usize, value: &str) {
        let is_column = match value.trim().to_ascii_lowercase().as_str() {
            "0" | "0.0" | "false" => false,
            "1" | "1.0" | "true" => true,
            _ => return,
        };
        self.sides.push((node, is_column));
    }

    pub(super) fn edge(
        &mut self,
        ends: [Option<impl Into<Cow<'a, str>>>; 2],
        directed: bool,
        attributes: EdgeAttributes,
        line: u64,
    ) -> Result<(), Fault> {
        let [Some(from), Some(to)] = ends else {
            refuse!(line, "an edge needs a source and a target");
        };
        let edge = (self.mention(from.into(), line)?, self.mention(to.into(), line)?);
        self.network.add_marked(Mark::of_edge(
            edge,
            directed,
            attributes.weight.map(|it| it.1),
            attributes.label.as_deref(),
        ))
    }

    /// The network, with its nodes in the order of their declarations.
    pub(super) fn finish(mut self, notes: &mut Vec<String>) -> Result<Network, Fault> {
        let mut ids = vec![""; self.labels.len()];
        let mut places = Vec::with_capacity(ids.len());
        for (id, place) in self.ids.names.iter().zip(self.places) {
            let place = place.map_err(|line| {
                Fault::at(line, format!("an edge names the node {}, which is not declared", shown(id)))
            })?;
            ids[place as usize] = id;
            places.push(place);
        }
        for (u, v) in self.network.pairs_mut() {
            (*u, *v) = (places[*u as usize], places[*v as usize]);
        }
        self.sides.sort_by_key(|&(node, _)| node);
        self.sides.dedup_by_key(|&mut (node, _)| node);
        if self.sides.len() == ids.len() {
            self.network.declare_sides(self.sides.iter().map(|&(_, is_column)| is_column).collect());
        }
        let labels = self.labels.iter().map(|label| label.trim()).collect();
        Ok(Network { names: Names::from_iter(ids).or_labels(labels, notes), ..self.network })
    }
}
