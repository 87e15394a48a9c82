//! Writes graphs with the names that were read: as edge lists, or as labelled matrices.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::Input;
use super::formats::reads_as_plain_edges;
use super::names::Names;
use super::read_error::{counted, shown};
use super::rows::{HEAD_ROWS, is_missing};
use crate::csv_escape::inert;
use crate::degrees::Stubs;
use crate::{Degrees, Edge, EdgeValues, Error, Kind, Space};

/// At two bytes a cell, a larger matrix could not be read again.
const MAX_CELLS: usize = 1_000_000_000;
pub(super) const SIGNATURE: &str = "fairdraw edge list, kind:";

/// A way to write one graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// An edge a line, with a tab between the two names.
    Edges,
    /// An edge a line, as CSV under the header `source,target`.
    Csv,
    /// An adjacency or incidence matrix, as CSV with a blank corner. A cell holds the number of its edges, or
    /// `NA` if it is forbidden.
    Matrix,
}

impl Notation {
    /// All of them.
    pub(super) const ALL: [Self; 3] = [Self::Edges, Self::Csv, Self::Matrix];

    /// How the name of such a file ends, after its dot.
    pub fn extension(self) -> &'static str {
        if self == Self::Edges { "edges" } else { "csv" }
    }
}

/// Writes graphs of an input's space.
pub struct GraphWriter {
    notation: Notation,
    degrees: Degrees,
    /// Whether all graphs have those degrees, and the pairs that none has.
    are_fixed: bool,
    forbidden: Vec<Edge>,
    fields: Names,
    type_names: BTreeMap<i32, String>,
    /// The first name that pandas and R take for a missing value, and the first that is like a formula.
    awkward: [Option<String>; 2],
}

impl GraphWriter {
    /// A writer with the names of `input`. Fails if a matrix would be too large.
    pub fn new(input: &Input, notation: Notation) -> Result<Self, Error> {
        let degrees = input.degrees().clone();
        let names = || (0..degrees.nodes() as u32).map(|node| input.name(node));
        let first = |test: fn(&str) -> bool| names().find(|name| test(name)).map(|name| shown(&name));
        let awkward = [first(|name| name.len() > 1 && is_missing(name)), first(|name| inert(name) != name)];
        let (are_fixed, forbidden) =
            (input.ensemble.degrees().is_some(), input.ensemble.pairs().options.forbid.clone());
        let (fields, type_names) = (names().map(field).collect(), input.values.type_names.clone());
        let writer = Self { notation, are_fixed, forbidden, fields, type_names, awkward, degrees };
        let [rows, columns] = writer.sides().map(|side| side.len());
        if notation == Notation::Matrix && rows.saturating_mul(columns) > MAX_CELLS {
            let limit = format!("a matrix may have {MAX_CELLS} cells, and this is {rows} by {columns}");
            return Err(Error::limit(limit, "write an edge list with --format csv"));
        }
        Ok(writer)
    }

    /// The same for the input's space [under](Space::under) a null model, which may let the degrees vary.
    #[must_use]
    pub fn under(self, space: &Space) -> Self {
        Self { are_fixed: space.keeps_degrees(), ..self }
    }

    /// How it writes.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// What a reader of the files should know.
    pub fn notes(&self) -> Vec<String> {
        let degrees = &self.degrees;
        let isolated = (0..degrees.nodes()).filter(|&v| degrees.stubs_of(v) == Stubs::default()).count();
        let mut notes = Vec::new();
        if !self.are_fixed && self.notation != Notation::Matrix {
            notes.push("an edge list leaves out any isolated nodes; --format matrix keeps all".into());
        } else if isolated > 0 && self.notation != Notation::Matrix {
            notes.push(format!(
                "an edge list leaves out {}; --format matrix keeps all",
                counted(isolated, "isolated node")
            ));
        }
        if self.notation == Notation::Csv && degrees.kind() != Kind::Mutual {
            notes.push(format!("CSV does not state the kind; read it back with --kind {}", degrees.kind()));
        }
        if let ([missing, formula], Notation::Csv | Notation::Matrix) = (&self.awkward, self.notation) {
            notes.extend(missing.as_ref().map(|name| {
                format!(
                    "pandas and R may take the name {name} for a missing value, unless given \
                     keep_default_na=False or na.strings=character()"
                )
            }));
            notes.extend(formula.as_ref().map(|name| {
                format!("names are written as they are, and a spreadsheet would run {name} as a formula")
            }));
        }
        notes
    }

    /// Writes one graph of the space. Only [`Notation::Edges`] has a place for a weight.
    pub fn write(&self, out: &mut impl Write, edges: &[Edge], log_weight: Option<f64>) -> io::Result<()> {
        self.write_valued(out, edges, &EdgeValues::default(), log_weight)
    }

    /// The same with what the edges carry. A list gets a column of weights and one of types. A matrix holds
    /// the weights, or else the types.
    pub fn write_valued(
        &self,
        out: &mut impl Write,
        edges: &[Edge],
        values: &EdgeValues,
        log_weight: Option<f64>,
    ) -> io::Result<()> {
        match self.notation {
            Notation::Edges => self.write_commented(out, edges, values, log_weight),
            Notation::Csv => {
                let are_signs = self.type_names.is_empty() && values.types.iter().all(|code| code.abs() == 1);
                let weight = if values.weights.is_empty() { "" } else { ",weight" };
                let types = if values.types.is_empty() {
                    ""
                } else if are_signs {
                    ",sign"
                } else {
                    ",type"
                };
                writeln!(out, "source,target{weight}{types}")?;
                self.write_edges(out, edges, values, ',')
            }
            Notation::Matrix => self.write_matrix(out, edges, values),
        }
    }

    fn type_field(&self, code: i32) -> Cow<'_, str> {
        self.type_names.get(&code).map_or_else(|| code.to_string().into(), |name| field(name.into()))
    }

    /// Whether a text is an edge list that says that fairdraw wrote it, and has nothing added.
    pub(super) fn is_signed(text: &str) -> bool {
        let is_comment = |line: &&str| line.starts_with("# log_weight: ");
        let signed = text.strip_prefix("# ").is_some_and(|rest| rest.starts_with(SIGNATURE));
        (signed || is_comment(&text))
            && text.lines().skip(1).skip_while(is_comment).all(|line| line.contains(['\t', '"']))
    }

    /// Whether a text is, to the byte, the unsigned edge list of some graph with these names and degrees.
    pub(super) fn could_have_listed(&self, text: &str) -> bool {
        let nodes: FxHashMap<&str, u32> = self.fields.iter().zip(0..).collect();
        let edge = |line: &str| {
            let (u, v) = line.strip_suffix('\n')?.split_once('\t')?;
            Some((*nodes.get(u)?, *nodes.get(v)?))
        };
        self.degrees.kind() == Kind::Mutual
            && text.split_inclusive('\n').map(edge).collect::<Option<Vec<Edge>>>().is_some_and(|edges| {
                edges.is_sorted() && Degrees::of_graph(Kind::Mutual, nodes.len(), 0, &edges) == self.degrees
            })
    }

    /// Not every tool takes comments, so there is one only for what the edges alone do not tell a
    /// reader: a kind other than `mutual`, a weight, or that names such as `from` and `to` are no header.
    fn write_commented(
        &self,
        out: &mut impl Write,
        edges: &[Edge],
        values: &EdgeValues,
        log_weight: Option<f64>,
    ) -> io::Result<()> {
        let (kind, mut start) = (self.degrees.kind(), Vec::new());
        self.write_edges(&mut start, &edges[..edges.len().min(HEAD_ROWS)], values, '\t')?;
        if kind != Kind::Mutual
            || !values.is_empty()
            || !reads_as_plain_edges(&String::from_utf8_lossy(&start))
        {
            writeln!(out, "# {SIGNATURE} {kind}")?;
        }
        if let Some(log_weight) = log_weight {
            writeln!(out, "# log_weight: {log_weight}")?;
        }
        self.write_edges(out, edges, values, '\t')
    }

    fn write_edges(
        &self,
        out: &mut impl Write,
        edges: &[Edge],
        values: &EdgeValues,
        separator: char,
    ) -> io::Result<()> {
        for (place, &(u, v)) in edges.iter().enumerate() {
            write!(out, "{}{separator}{}", self.fields.get(u as usize), self.fields.get(v as usize))?;
            values.weights.get(place).map_or(Ok(()), |weight| write!(out, "{separator}{weight}"))?;
            values
                .types
                .get(place)
                .map_or(Ok(()), |&code| write!(out, "{separator}{}", self.type_field(code)))?;
            out.write_all(b"\n")?;
        }
        Ok(())
    }

    /// The nodes of a matrix's rows, and those of its columns.
    fn sides(&self) -> [std::ops::Range<usize>; 2] {
        let (nodes, rows) = (self.degrees.nodes(), self.degrees.rows());
        if self.degrees.kind() == Kind::Bipartite { [0..rows, rows..nodes] } else { [0..nodes, 0..nodes] }
    }

    fn write_matrix(&self, out: &mut impl Write, edges: &[Edge], values: &EdgeValues) -> io::Result<()> {
        // Each cell with the place of an edge in it, unless it is forbidden.
        let listed =
            edges.iter().copied().zip((0..).map(Some)).chain(self.forbidden.iter().map(|&pair| (pair, None)));
        let is_mirrored =
            |((u, v), _): &(Edge, Option<usize>)| u != v && self.degrees.kind() == Kind::Undirected;
        let mut filled: Vec<_> =
            listed.clone().chain(listed.filter(is_mirrored).map(|((u, v), place)| ((v, u), place))).collect();
        filled.sort_unstable();
        let cells = filled.chunk_by(|a, b| a.0 == b.0).map(|copies| (copies[0].0, copies));
        let ([rows, columns], mut cells) = (self.sides(), cells.peekable());
        columns.clone().try_for_each(|column| write!(out, ",{}", self.fields.get(column)))?;
        let zeros = b",0".repeat(columns.len());
        for row in rows {
            write!(out, "\n{}", self.fields.get(row))?;
            let mut next = columns.start;
            while let Some(((_, column), copies)) = cells.next_if(|&((u, _), _)| u as usize == row) {
                out.write_all(&zeros[..2 * (column as usize - next)])?;
                let weights = || copies.iter().filter_map(|copy| values.weights.get(copy.1?));
                match copies[0].1 {
                    None => out.write_all(b",NA")?,
                    Some(_) if !values.weights.is_empty() => write!(out, ",{}", weights().sum::<f64>())?,
                    Some(place) if !values.types.is_empty() => {
                        write!(out, ",{}", self.type_field(values.types[place]))?
                    }
                    Some(_) => write!(out, ",{}", copies.len())?,
                }
                next = column as usize + 1;
            }
            out.write_all(&zeros[..2 * (columns.end - next)])?;
        }
        writeln!(out)
    }
}

/// A name, in quotes if a reader could take part of it for a separator, a quote or a comment.
pub(super) fn field(name: Cow<'_, str>) -> Cow<'_, str> {
    let special = |c: char| c.is_whitespace() || "\"',;|#%`\u{FEFF}\u{1A}".contains(c);
    if name.contains(special) { format!("\"{}\"", name.replace('"', "\"\"")).into() } else { name }
}
