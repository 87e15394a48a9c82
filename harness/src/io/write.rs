//! Writes edge lists and degree tables with the names that were read.

use std::borrow::Cow;
use std::io::{self, Write};

use super::formats::reads_as_plain_edges;
use super::{Input, names::Names};
use crate::space::Stubs;
use crate::{Edge, Kind};

/// Enough edges to fill the rows from which a reader works out a table's layout.
const EDGES_TO_TRY: usize = 256;

/// Writes graphs of an input's space, one edge a line, with a tab between the two names.
pub struct EdgeListWriter {
    kind: Kind,
    fields: Names,
    isolated_nodes: usize,
}

impl EdgeListWriter {
    /// A writer with the names of `input`.
    pub fn new(input: &Input) -> Self {
        let degrees = input.degrees();
        let isolated_nodes =
            (0..degrees.nodes()).filter(|&v| degrees.stubs_of(v) == Stubs::default()).count();
        Self {
            isolated_nodes,
            kind: degrees.kind(),
            fields: (0..degrees.nodes() as u32).map(|node| field(input.name(node))).collect(),
        }
    }

    /// The number of nodes that no edge list of this space shows.
    pub fn isolated_nodes(&self) -> usize {
        self.isolated_nodes
    }

    /// Writes one graph of the space.
    ///
    /// Not every tool takes comments, so there is one only for what the edges alone do not tell a
    /// reader: a kind other than `mutual`, a weight, or that names such as `from` and `to` are no header.
    pub fn write(&self, out: &mut impl Write, edges: &[Edge], log_weight: Option<f64>) -> io::Result<()> {
        let mut start = Vec::new();
        self.write_edges(&mut start, &edges[..edges.len().min(EDGES_TO_TRY)])?;
        if self.kind != Kind::Mutual || !reads_as_plain_edges(&String::from_utf8_lossy(&start)) {
            writeln!(out, "# fairdraw edge list, kind: {}", self.kind)?;
        }
        if let Some(log_weight) = log_weight {
            writeln!(out, "# log_weight: {log_weight}")?;
        }
        self.write_edges(out, edges)
    }

    fn write_edges(&self, out: &mut impl Write, edges: &[Edge]) -> io::Result<()> {
        let field = |node: u32| self.fields.get(node as usize);
        edges.iter().try_for_each(|&(u, v)| writeln!(out, "{}\t{}", field(u), field(v)))
    }
}

/// Writes each node's number, name and degrees as a degree table.
pub fn write_nodes(mut out: impl Write, input: &Input) -> io::Result<()> {
    let (degrees, rows) = (input.degrees(), input.degrees().rows());
    let columns = match degrees.kind() {
        Kind::Undirected => "degree",
        Kind::Directed => "out,in",
        Kind::Mutual => "out,in,mutual",
        Kind::Bipartite => "side,degree",
    };
    writeln!(out, "number,node,{columns}")?;
    for node in 0..degrees.nodes() {
        let Stubs { out: sent, into, both } = degrees.stubs_of(node);
        write!(out, "{node},{},", field(input.name(node as u32)))?;
        match degrees.kind() {
            Kind::Undirected => writeln!(out, "{both}"),
            Kind::Directed => writeln!(out, "{sent},{into}"),
            Kind::Mutual => writeln!(out, "{sent},{into},{both}"),
            Kind::Bipartite if node < rows => writeln!(out, "row,{sent}"),
            Kind::Bipartite => writeln!(out, "column,{into}"),
        }?;
    }
    out.flush()
}

/// A name, in quotes if a reader could take part of it for a separator, a quote or a comment.
fn field(name: Cow<'_, str>) -> Cow<'_, str> {
    let special = |c: char| c.is_whitespace() || "\"',;|#%`\u{FEFF}\u{1A}".contains(c);
    if name.contains(special) { format!("\"{}\"", name.replace('"', "\"\"")).into() } else { name }
}
