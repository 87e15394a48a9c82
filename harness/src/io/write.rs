//! Writes graphs as edge lists with the names that were read.

use std::io::{self, Write};

use super::formats::reads_as_plain_edges;
use super::{Input, names::Names};
use crate::{Edge, Kind};

/// Enough edges to fill the rows from which a reader works out a table's layout.
const EDGES_TO_TRY: usize = 256;

/// Writes graphs of an input's space, one edge a line, with a tab between the two names.
pub struct EdgeListWriter {
    kind: Kind,
    fields: Names,
}

impl EdgeListWriter {
    /// A writer with the names of `input`.
    pub fn new(input: &Input) -> Self {
        let field = |node| {
            let name = input.name(node);
            let special = |c: char| c.is_whitespace() || "\"',;|#%\u{FEFF}\u{1A}".contains(c);
            if name.contains(special) || name.starts_with('`') {
                format!("\"{}\"", name.replace('"', "\"\"")).into()
            } else {
                name
            }
        };
        let degrees = input.degrees();
        Self { kind: degrees.kind(), fields: (0..degrees.nodes() as u32).map(field).collect() }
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
