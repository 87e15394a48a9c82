//! GEXF, the format of Gephi. Nested nodes are flattened, and the times of a dynamic graph are ignored.

use quick_xml::events::BytesStart;

use super::declared_nodes::{Declared, note_attributes};
use super::xml::{Elements, OpenEdges, attributes, is_directed, walk};
use super::{Content, Format, Source};
use crate::Kind;
use crate::io::read_error::{Fault, refuse, shown};

pub(super) const FORMAT: Format = Format { name: "gexf", recognises, read };

/// The attributes of an edge's own element that may hold its weight or its type.
const OWN: [&str; 3] = ["weight", "kind", "label"];

fn recognises(source: &Source) -> bool {
    let mut tags = source.body().split('<').skip(1).take(20);
    let root = tags.find(|tag| tag.starts_with(char::is_alphabetic));
    source.has_extension("gexf")
        || (source.body().starts_with('<') && root.is_some_and(|tag| tag.starts_with("gexf")))
}

#[derive(Clone, Copy)]
enum Open {
    /// The declarations of the nodes' attributes.
    NodeAttributes,
    /// A node, or an element within it.
    Node(usize),
    /// The same for edges, then one such attribute, its default with the line, an edge, and the list of its
    /// values.
    EdgeAttributes,
    EdgeAttribute(usize),
    Default(usize, u64),
    Edge,
    EdgeValues,
    Other,
}

struct Document<'a> {
    found: Declared<'static>,
    edges: OpenEdges<'a>,
    /// The numbers of the attributes in `OWN`.
    own: [usize; 3],
    /// Whether edges are directed unless they say otherwise, once the graph has started.
    directed: Option<bool>,
    weighted: bool,
    dynamic: bool,
}

impl Elements for Document<'_> {
    type Open = Open;

    fn start(&mut self, element: &BytesStart, parent: Option<Open>, line: u64) -> Result<Open, Fault> {
        match (element.local_name().as_ref(), parent) {
            ("gexf", None) => {}
            (other, None) => refuse!(line, "expected the element `gexf`, found {}", shown(other)),
            ("graph", _) => {
                let [default, mode] = attributes(element, ["defaultedgetype", "mode"], line)?;
                self.dynamic = mode.as_deref() == Some("dynamic");
                if self.directed.replace(is_directed(default, false, line)?).is_some() {
                    refuse!(line, "a second graph starts here; put each in a file of its own");
                }
            }
            ("attributes", _) if attributes(element, ["class"], line)?[0].as_deref() == Some("node") => {
                return Ok(Open::NodeAttributes);
            }
            ("attribute", Some(Open::NodeAttributes)) => {
                let [id, title] = attributes(element, ["id", "title"], line)?;
                self.found.attribute(id, &title.unwrap_or_default());
            }
            ("attributes", _) => return Ok(Open::EdgeAttributes),
            ("attribute", Some(Open::EdgeAttributes)) => {
                let [id, title] = attributes(element, ["id", "title"], line)?;
                return Ok(Open::EdgeAttribute(self.edges.declare(id, &title.unwrap_or_default())));
            }
            ("default", Some(Open::EdgeAttribute(key))) => return Ok(Open::Default(key, line)),
            ("attvalues", Some(Open::Edge)) => return Ok(Open::EdgeValues),
            ("attvalue", Some(Open::EdgeValues)) => {
                let [key, value] = attributes(element, ["for", "value"], line)?;
                self.edges
                    .attribute(key)
                    .zip(value)
                    .map_or(Ok(()), |(key, value)| self.edges.set(key, &value, line))?;
            }
            ("node", _) => {
                let [id, label] = attributes(element, ["id", "label"], line)?;
                let node = self.found.node(id, line)?;
                self.found.label(node, label.unwrap_or_default().into());
                return Ok(Open::Node(node));
            }
            ("attvalues", Some(node @ Open::Node(_))) => return Ok(node),
            ("attvalue", Some(Open::Node(node))) => {
                if let [key @ Some(_), Some(value)] = attributes(element, ["for", "value"], line)?
                    && key == self.found.side_key
                {
                    self.found.side(node, &value);
                }
            }
            ("edge", _) => {
                let [from, to, own] = attributes(element, ["source", "target", "type"], line)?;
                self.edges.open([from, to], is_directed(own, self.directed == Some(true), line)?, line);
                let values = attributes(element, OWN, line)?;
                self.weighted |= values[0].is_some();
                for (key, value) in self.own.into_iter().zip(values) {
                    value.map_or(Ok(()), |value| self.edges.set(key, &value, line))?;
                }
                return Ok(Open::Edge);
            }
            _ => {}
        }
        Ok(Open::Other)
    }

    fn end(&mut self, element: Open, text: &str) -> Result<(), Fault> {
        match element {
            Open::Edge => self.edges.close(&mut self.found),
            Open::Default(key, line) => self.edges.set(key, text, line),
            _ => Ok(()),
        }
    }
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let mut edges = OpenEdges::new(source.options);
    let (found, own) = (Declared::default(), OWN.map(|name| edges.declare(None, name)));
    let mut document = Document { found, edges, own, directed: None, weighted: false, dynamic: false };
    walk(source, &mut document)?;
    let Some(directed) = document.directed else {
        refuse!("expected GEXF, with a `graph` element; or name another --input-format");
    };
    note_attributes(document.weighted, source.options, notes);
    if document.dynamic {
        notes.push("the graph changes in time, and every edge that it ever has is read".into());
    }
    let mut network = document.found.finish(notes)?.with_kind_of_edges();
    if directed && network.listed() == 0 {
        network.kind = Some(Kind::Mutual);
    }
    Ok(Content::Network(network))
}
