//! What the XML formats share. A document's own entities are never expanded or fetched.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Source;
use super::declared_nodes::{Declared, EdgeAttributes, check_depth};
use crate::io::ReadOptions;
use crate::io::read_error::{Fault, line_ends, refuse};

/// The reader of one format.
pub(super) trait Elements {
    /// What an element is to the reader.
    type Open: Copy;

    fn start(
        &mut self,
        element: &BytesStart,
        parent: Option<Self::Open>,
        line: u64,
    ) -> Result<Self::Open, Fault>;

    /// An element ends. `text` is its own, without that of the elements within.
    fn end(&mut self, element: Self::Open, text: &str) -> Result<(), Fault>;
}

pub(super) fn walk<E: Elements>(source: &Source, document: &mut E) -> Result<(), Fault> {
    let mut reader = Reader::from_str(source.text);
    reader.config_mut().expand_empty_elements = true;
    let (mut line, mut counted) = (source.first_line, 0);
    // Each open element, with the place in `text` at which its own begins.
    let (mut open, mut text) = (Vec::<(E::Open, usize)>::new(), String::new());
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, source.text.len());
        line += line_ends(&source.text.as_bytes()[counted..position]);
        counted = position;
        match reader.read_event().map_err(|error| malformed(line, &error))? {
            Event::Start(element) => {
                check_depth(open.len() + 1, line)?;
                let opened = document.start(&element, open.last().map(|&(parent, _)| parent), line)?;
                open.push((opened, text.len()));
            }
            Event::End(_) => {
                if let Some((element, start)) = open.pop() {
                    document.end(element, &text[start..])?;
                    text.truncate(start);
                }
            }
            Event::Text(part) => text.push_str(&part.xml10_content()),
            Event::CData(part) => text.push_str(&part.xml10_content()),
            Event::GeneralRef(name) => {
                let written = format!("&{};", name.xml10_content());
                text.push_str(&quick_xml::escape::unescape(&written).unwrap_or(Cow::from(&written)));
            }
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => refuse!(line, "the file ends inside an element; is it cut short?"),
            _ => {}
        }
    }
}

fn malformed(line: u64, error: &dyn std::fmt::Display) -> Fault {
    let cause: String = error.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    Fault::at(line, format!("this is not well-formed XML: {cause}"))
}

/// The values of some attributes, where they are not blank.
pub(super) fn attributes<const N: usize>(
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

pub(super) fn is_directed(value: Option<String>, default: bool, line: u64) -> Result<bool, Fault> {
    let Some(value) = value else { return Ok(default) };
    match value.to_ascii_lowercase().as_str() {
        "directed" | "true" | "1" => Ok(true),
        "undirected" | "mutual" | "false" | "0" => Ok(false),
        _ => Err(Fault::expected(line, "a direction, such as `directed` or `false`", &value)),
    }
}

/// The edges of a format that declares their attributes, each of which is added once it has ended.
pub(super) struct OpenEdges<'a> {
    options: &'a ReadOptions,
    /// The identifier and the name of each attribute.
    names: Vec<(String, String)>,
    defaults: EdgeAttributes,
    /// The ends, the direction and the line of each edge that is open. One may hold a graph with edges of its
    /// own.
    open: Vec<([Option<String>; 2], bool, u64, EdgeAttributes)>,
}

impl<'a> OpenEdges<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        Self { options, names: Vec::new(), defaults: EdgeAttributes::default(), open: Vec::new() }
    }

    /// Gives the number of the new attribute.
    pub(super) fn declare(&mut self, id: Option<String>, name: &str) -> usize {
        self.names.push((id.unwrap_or_default(), name.into()));
        self.names.len() - 1
    }

    pub(super) fn attribute(&self, id: Option<String>) -> Option<usize> {
        self.names.iter().position(|known| Some(&known.0) == id.as_ref())
    }

    /// The value of an attribute for the edge that is open, or else its default.
    pub(super) fn set(&mut self, attribute: usize, value: &str, line: u64) -> Result<(), Fault> {
        let edge = self.open.last_mut().map_or(&mut self.defaults, |edge| &mut edge.3);
        edge.take(&self.names[attribute].1, value, self.options, line)
    }

    pub(super) fn open(&mut self, ends: [Option<String>; 2], directed: bool, line: u64) {
        self.open.push((ends, directed, line, self.defaults.clone()));
    }

    pub(super) fn close(&mut self, found: &mut Declared<'static>) -> Result<(), Fault> {
        self.open
            .pop()
            .map_or(Ok(()), |(ends, directed, line, attributes)| found.edge(ends, directed, attributes, line))
    }
}
