//! Networks in JSON: the node-link and adjacency forms of networkx and D3, and Cytoscape's `elements`.

use std::borrow::Cow;

use serde_json::Value;

use super::declared_nodes::{Declared, EdgeAttributes, note_attributes};
use super::{Content, Format, Source};
use crate::Kind;
use crate::io::edge_values::WEIGHT_NAMES;
use crate::io::network::Network;
use crate::io::read_error::{Fault, refuse};

pub(super) const FORMAT: Format = Format { name: "json", recognises, read };

fn recognises(source: &Source) -> bool {
    let mut marks = source.body().chars().filter(|c| !c.is_whitespace());
    source.has_extension("json")
        || matches!((marks.next(), marks.next()), (Some('{'), Some('"' | '}')) | (Some('['), Some('{')))
}

/// The fields of a node or an edge, which Cytoscape keeps under `data`, and graphology partly under `attributes`.
fn field<'a>(item: &'a Value, names: &[&str]) -> Option<&'a Value> {
    let places = || [item, &item["data"], &item["attributes"]].into_iter();
    names.iter().find_map(|name| places().find_map(|place| place.get(name).filter(|value| !value.is_null())))
}

/// A value as a name. networkx writes a tuple as a list, and D3 puts the node itself at the end of a link.
fn text(value: &Value) -> Cow<'_, str> {
    match (value, value.get("id")) {
        (Value::String(text), _) => text.trim().into(),
        (_, Some(id)) => text(id),
        _ => value.to_string().into(),
    }
}

fn list<'a>(graph: &'a Value, name: &str) -> Option<Vec<&'a Value>> {
    Some(graph.get(name)?.as_array()?.iter().collect())
}

/// The nodes, which may be left out, and the edges.
fn parts(graph: &Value) -> Result<(Vec<&Value>, Vec<&Value>), Fault> {
    if let Some(items) = graph.as_array() {
        return Ok(items.iter().partition(|item| field(item, &["source", "from"]).is_none()));
    }
    let edges = list(graph, "links").or_else(|| list(graph, "edges"));
    let edges = edges.or_else(|| graph.get("adjacency").map(|_| Vec::new())).ok_or_else(|| {
        Fault::new("expected JSON with lists of `nodes` and of `links` or `edges`, as networkx's node_link_data gives")
    })?;
    Ok((list(graph, "nodes").unwrap_or_default(), edges))
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let document: Value = serde_json::from_str(source.text).map_err(|error| {
        let (line, cause) = (source.first_line + (error.line() as u64).saturating_sub(1), error.to_string());
        Fault::at(
            line,
            format!("this is not valid JSON: {}", cause.replace(&format!("line {} ", error.line()), "")),
        )
    })?;
    let inner = document.get("graph").filter(|graph| graph.is_object() && parts(&document).is_err());
    let graph = document.get("elements").or(inner).unwrap_or(&document);
    let (nodes, edges) = parts(graph)?;
    let directed = match document.get("directed").or(graph.get("directed")) {
        None | Some(Value::Null) => None,
        Some(Value::Bool(directed)) => Some(*directed),
        Some(other) => refuse!("expected true or false after `directed`, found {other:.40}"),
    };
    let mut pairs = Vec::with_capacity(edges.len());
    for (edge, number) in edges.iter().zip(1..) {
        let ends = [(["source", "from"], 0), (["target", "to"], 1)]
            .map(|(names, at)| field(edge, &names).or(edge.get(at)));
        let [Some(from), Some(to)] = ends else {
            refuse!("edge {number} needs a source and a target");
        };
        pairs.push(([from, to], *edge));
    }
    let ids: Vec<Option<&Value>> = nodes
        .iter()
        .map(|&node| if node.is_object() { field(node, &["id", "key"]) } else { Some(node) })
        .collect();
    // D3, and networkx before 2.0, name the ends of a link by their places in the list of nodes.
    let by_place = !pairs.is_empty()
        && pairs
            .iter()
            .flat_map(|pair| pair.0)
            .all(|end| end.as_u64().is_some_and(|at| at < nodes.len() as u64))
        && ids.iter().flatten().all(|id| id.as_str().is_some_and(|id| id.parse::<u64>().is_err()));
    let is_numbered = ids.iter().flatten().all(|id| text(id).parse::<u64>().is_ok());

    let mut found = Declared::default();
    for (at, (&node, id)) in nodes.iter().zip(&ids).enumerate() {
        let name = field(node, &["name", "label"]);
        let key = match id.or(name).map(text).filter(|key| !key.is_empty()) {
            _ if by_place => at.to_string().into(),
            key => key.ok_or_else(|| Fault::new(format!("node {} needs an id", at + 1)))?,
        };
        found.node(Some(key), 0).map_err(Fault::without_line)?;
        let label = if by_place { id.or(name) } else { name.filter(|_| is_numbered) };
        found.label(at, label.map(text).unwrap_or_default());
        found.side(at, &field(node, &["bipartite", "type"]).map(text).unwrap_or_default());
    }
    for (id, neighbours) in ids.iter().zip(list(graph, "adjacency").unwrap_or_default()) {
        let ends = neighbours.as_array().into_iter().flatten().filter_map(|to| Some(([(*id)?, to], to)));
        // An undirected edge stands in the lists of both its nodes.
        pairs.extend(ends.filter(|([from, to], _)| directed != Some(false) || text(from) <= text(to)));
    }
    for (ends, edge) in pairs {
        if nodes.is_empty() {
            ends.iter().try_for_each(|end| found.imply(text(end)))?;
        }
        let mut attributes = EdgeAttributes::default();
        for name in WEIGHT_NAMES.into_iter().chain(source.options.types.as_deref()) {
            let take =
                |value| attributes.take(name, &text(value), source.options, 0).map_err(Fault::without_line);
            field(edge, &[name]).into_iter().try_for_each(take)?;
        }
        found.edge(ends.map(|end| Some(text(end))), directed != Some(false), attributes, 0)?;
    }
    note_attributes(edges.iter().any(|edge| field(edge, &WEIGHT_NAMES).is_some()), source.options, notes);
    let kind = directed.map(|directed| if directed { Kind::Mutual } else { Kind::Undirected });
    Ok(Content::Network(Network { kind, ..found.finish(notes).map_err(Fault::without_line)? }))
}
