//! GraphML. Nested graphs are flattened. A document's own entities are never expanded or fetched.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::markup::{Declared, check_depth};
use super::{Content, Format, Source, starts_like};
use crate::io::fault::{Fault, line_ends, shown};

pub(super) const FORMAT: Format = Format {
    name: "graphml",
    // Not any `<`: RDF triples start with one too.
    recognises: |source| {
        source.has_extension("graphml")
            || ["<?xml", "<!", "<graphml", "<gexf", "<html"]
                .iter()
                .any(|start| starts_like(source.body(), start))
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
    /// The data that names a node.
    Label(usize),
    /// Data of another kind, in which elements mean nothing to us.
    Data,
    Other,
}

#[derive(Default)]
struct Document {
    found: Declared<'static>,
    open: Vec<Open>,
    /// The key of the nodes' names, and whether it is called `name` rather than `label`.
    label_key: Option<(String, bool)>,
    label: String,
    graphs: usize,
    nested: bool,
    unstated: bool,
    attributes: bool,
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let mut reader = Reader::from_str(source.text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::default();
    let (mut line, mut counted) = (source.first_line, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, source.text.len());
        line += line_ends(&source.text.as_bytes()[counted..position]);
        counted = position;
        let event = reader.read_event().map_err(|error| malformed(line, &error))?;
        let in_label = matches!(document.open.last(), Some(Open::Label(_)));
        match event {
            Event::Start(element) => {
                check_depth(document.open.len() + 1, line)?;
                let opened = document.start(&element, line)?;
                document.open.push(opened);
            }
            Event::End(_) => {
                if let Some(Open::Label(node)) = document.open.pop() {
                    document.found.label(node, std::mem::take(&mut document.label).into());
                }
            }
            Event::Text(text) if in_label => document.label.push_str(&text.xml10_content()),
            Event::CData(text) if in_label => document.label.push_str(&text.xml10_content()),
            Event::GeneralRef(name) if in_label => {
                let written = format!("&{};", name.xml10_content());
                document
                    .label
                    .push_str(&quick_xml::escape::unescape(&written).unwrap_or(Cow::from(&written)));
            }
            Event::Eof if !document.open.is_empty() => {
                return Err(Fault::at(line, "the file ends inside an element; is it cut short?"));
            }
            Event::Eof => return document.finish(notes),
            _ => {}
        }
    }
}

fn malformed(line: u64, error: &dyn std::fmt::Display) -> Fault {
    let cause: String = error.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    Fault::at(line, format!("this is not well-formed XML: {cause}"))
}

/// The values of some attributes, where they are not blank.
fn attributes<const N: usize>(
    element: &BytesStart,
    names: [&str; N],
    line: u64,
) -> Result<[Option<String>; N], Fault> {
    let mut values = [const { None }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| malformed(line, &error))?;
        if let Some(at) = names.iter().position(|&name| name == attribute.key.as_ref()) {
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|error| malformed(line, &error))?;
            values[at] = Some(value.trim().to_owned()).filter(|value| !value.is_empty());
        }
    }
    Ok(values)
}

fn is_directed(value: &str, line: u64) -> Result<bool, Fault> {
    match value.to_ascii_lowercase().as_str() {
        "directed" | "true" | "1" => Ok(true),
        "undirected" | "false" | "0" => Ok(false),
        _ => Err(Fault::expected(line, "a direction, such as `directed` or `false`", value)),
    }
}

impl Document {
    fn start(&mut self, element: &BytesStart, line: u64) -> Result<Open, Fault> {
        let name = element.local_name();
        Ok(match (name.as_ref(), self.open.last().copied()) {
            ("graphml", None) => Open::Other,
            (other, None) => {
                let advice = "GraphML is the only XML that is read";
                return Err(Fault::at(
                    line,
                    format!("expected the element `graphml`, found {}; {advice}", shown(other)),
                ));
            }
            (_, Some(Open::Data | Open::Label(_))) => Open::Data,
            ("key", _) => {
                let [id, owner, meaning] = attributes(element, ["id", "for", "attr.name"], line)?;
                let meaning = meaning.unwrap_or_default().to_ascii_lowercase();
                let named = self.label_key.as_ref().is_some_and(|&(_, named)| named);
                if matches!(owner.as_deref(), None | Some("node" | "all"))
                    && !named
                    && ["name", "label"].contains(&&*meaning)
                {
                    self.label_key = id.map(|id| (id, meaning == "name"));
                }
                Open::Data
            }
            ("graph", _) => {
                self.nested |= self.open.len() > 1;
                self.graphs += usize::from(self.open.len() == 1);
                if self.graphs > 1 {
                    return Err(Fault::at(line, "a second graph starts here; put each in a file of its own"));
                }
                let [default] = attributes(element, ["edgedefault"], line)?;
                self.unstated |= default.is_none();
                Open::Graph { directed: default.map_or(Ok(true), |value| is_directed(&value, line))? }
            }
            ("node", Some(Open::Graph { .. })) => {
                let [id] = attributes(element, ["id"], line)?;
                Open::Node(
                    self.found.node(id.ok_or_else(|| Fault::at(line, "a node needs an id"))?.into(), line)?,
                )
            }
            ("edge", Some(Open::Graph { directed })) => {
                let [from, to, own] = attributes(element, ["source", "target", "directed"], line)?;
                let directed = own.map_or(Ok(directed), |value| is_directed(&value, line))?;
                self.found.edge([from, to].map(|end| end.map(Cow::from)), directed, line)?;
                Open::Edge
            }
            ("node" | "edge", _) => {
                return Err(Fault::at(line, "nodes and edges must stand directly in a `graph`"));
            }
            ("hyperedge", _) => return Err(Fault::at(line, "a hyperedge cannot be part of a simple graph")),
            ("data", Some(Open::Node(node))) => {
                match (attributes(element, ["key"], line)?, &self.label_key) {
                    ([Some(key)], Some((wanted, _))) if key == *wanted => Open::Label(node),
                    _ => Open::Data,
                }
            }
            ("data", parent) => {
                self.attributes |= matches!(parent, Some(Open::Edge));
                Open::Data
            }
            _ => Open::Other,
        })
    }

    fn finish(self, notes: &mut Vec<String>) -> Result<Content, Fault> {
        if self.graphs == 0 {
            return Err(Fault::new(
                "expected GraphML, with a `graph` element; or name another --input-format",
            ));
        }
        if self.attributes {
            notes.push("weights and other attributes of edges are ignored".into());
        }
        if self.nested {
            notes.push("nested graphs are read as part of the one that holds them".into());
        }
        let mut network = self.found.finish(notes)?.with_kind_of_edges();
        if self.unstated && network.links.is_empty() {
            network.kind = None;
        }
        Ok(Content::Network(network))
    }
}
