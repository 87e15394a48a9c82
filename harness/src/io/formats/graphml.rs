//! GraphML. Nested graphs are flattened.

use quick_xml::events::BytesStart;

use super::declared_nodes::{Declared, note_attributes};
use super::xml::{Elements, OpenEdges, attributes, is_directed, walk};
use super::{Content, Format, Source, starts_like};
use crate::io::read_error::{Fault, refuse, shown};

pub(super) const FORMAT: Format = Format {
    name: "graphml",
    // Not any `<`: RDF triples start with one too.
    recognises: |source| {
        source.has_extension("graphml")
            || ["<?xml", "<!", "<graphml", "<html"].iter().any(|start| starts_like(source.body(), start))
    },
    read,
};

/// An element that has been opened.
#[derive(Clone, Copy)]
enum Open {
    /// With the direction of edges that do not give their own.
    Graph {
        directed: bool,
    },
    Node(usize),
    Edge,
    /// The declaration of an attribute of edges; and its default or its value in an edge, with the line.
    EdgeKey(usize),
    EdgeData(usize, u64),
    /// The data that names a node.
    Label(usize),
    /// The data that gives a node's side.
    Side(usize),
    /// Other data of a node, or an element within it, where yEd keeps the label that it draws.
    Graphics(usize),
    Caption(usize),
    Root,
    /// Data of another kind, in which elements mean nothing to us.
    Data,
    Other,
}

struct Document<'a> {
    found: Declared<'static>,
    edges: OpenEdges<'a>,
    /// The key of the nodes' names, and whether it is called `name` rather than `label`.
    label_key: Option<(String, bool)>,
    /// The last node that has got a label.
    labelled: Option<usize>,
    graphs: usize,
    nested: bool,
    unstated: bool,
    attributes: bool,
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let (found, label_key, labelled, graphs, nested, unstated, attributes) = Default::default();
    let edges = OpenEdges::new(source.options);
    let mut document = Document { found, edges, label_key, labelled, graphs, nested, unstated, attributes };
    walk(source, &mut document)?;
    if document.graphs == 0 {
        refuse!("expected GraphML, with a `graph` element; or name another --input-format");
    }
    note_attributes(document.attributes, source.options, notes);
    if document.nested {
        notes.push("nested graphs are read as part of the one that holds them".into());
    }
    let mut network = document.found.finish(notes)?.with_kind_of_edges();
    if document.unstated && network.links.is_empty() {
        network.kind = None;
    }
    Ok(Content::Network(network))
}

impl Elements for Document<'_> {
    type Open = Open;

    fn start(&mut self, element: &BytesStart, parent: Option<Open>, line: u64) -> Result<Open, Fault> {
        let name = element.local_name();
        Ok(match (name.as_ref(), parent) {
            ("graphml", None) => Open::Root,
            (other, None) => {
                let advice = "the only XML that is read is GraphML and GEXF";
                refuse!(line, "expected the element `graphml`, found {}; {advice}", shown(other));
            }
            ("NodeLabel" | "Label", Some(Open::Graphics(node))) => Open::Caption(node),
            (_, Some(Open::Graphics(node))) => Open::Graphics(node),
            ("default", Some(Open::EdgeKey(key))) => Open::EdgeData(key, line),
            (
                _,
                Some(
                    Open::Data
                    | Open::Label(_)
                    | Open::Side(_)
                    | Open::Caption(_)
                    | Open::EdgeKey(_)
                    | Open::EdgeData(..),
                ),
            ) => Open::Data,
            ("key", _) => {
                let [id, owner, meaning] = attributes(element, ["id", "for", "attr.name"], line)?;
                let meaning = meaning.unwrap_or_default().to_ascii_lowercase();
                let named = self.label_key.as_ref().is_some_and(|&(_, named)| named);
                let is_of_nodes = matches!(owner.as_deref(), None | Some("node" | "all"));
                let of_edges =
                    (owner.as_deref() != Some("node")).then(|| self.edges.declare(id.clone(), &meaning));
                if is_of_nodes && !named && ["name", "label"].contains(&&*meaning) {
                    self.label_key = id.map(|id| (id, meaning == "name"));
                } else if is_of_nodes {
                    self.found.attribute(id, &meaning);
                }
                of_edges.map_or(Open::Data, Open::EdgeKey)
            }
            ("graph", _) => {
                let is_outermost = matches!(parent, Some(Open::Root));
                self.nested |= !is_outermost;
                self.graphs += usize::from(is_outermost);
                if self.graphs > 1 {
                    refuse!(line, "a second graph starts here; put each in a file of its own");
                }
                let [default] = attributes(element, ["edgedefault"], line)?;
                self.unstated |= default.is_none();
                Open::Graph { directed: is_directed(default, true, line)? }
            }
            ("node", Some(Open::Graph { .. })) => {
                let [id] = attributes(element, ["id"], line)?;
                Open::Node(self.found.node(id, line)?)
            }
            ("edge", Some(Open::Graph { directed })) => {
                let [from, to, own] = attributes(element, ["source", "target", "directed"], line)?;
                self.edges.open([from, to], is_directed(own, directed, line)?, line);
                Open::Edge
            }
            ("node" | "edge", _) => refuse!(line, "nodes and edges must stand directly in a `graph`"),
            ("hyperedge", _) => refuse!(line, "a hyperedge cannot be part of a simple graph"),
            ("data", Some(Open::Node(node))) => {
                match (attributes(element, ["key"], line)?, &self.label_key) {
                    ([Some(key)], Some((wanted, _))) if key == *wanted => Open::Label(node),
                    ([key @ Some(_)], _) if key == self.found.side_key => Open::Side(node),
                    _ => Open::Graphics(node),
                }
            }
            ("data", Some(Open::Edge)) => {
                let [key] = attributes(element, ["key"], line)?;
                self.attributes = true;
                self.edges.attribute(key).map_or(Open::Data, |key| Open::EdgeData(key, line))
            }
            ("data", _) => Open::Data,
            _ => Open::Other,
        })
    }

    fn end(&mut self, element: Open, text: &str) -> Result<(), Fault> {
        match element {
            Open::Edge => self.edges.close(&mut self.found)?,
            Open::EdgeData(key, line) => self.edges.set(key, text, line)?,
            Open::Side(node) => self.found.side(node, text),
            Open::Caption(node) if self.labelled == Some(node) => {}
            Open::Label(node) | Open::Caption(node) if !text.trim().is_empty() => {
                self.labelled = Some(node);
                self.found.label(node, text.to_owned().into());
            }
            _ => {}
        }
        Ok(())
    }
}
