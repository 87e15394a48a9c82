//! The file formats, and which one a text is in.

mod columns;
mod degree_table;
mod edge_list;
mod gml;
mod graphml;
mod markup;
mod matrix;
mod matrix_market;
mod oddities;
mod pajek;
mod sif;

use std::cell::OnceCell;

use super::fault::{Fault, shown};
use super::names::{Names, check_nodes};
use super::network::Network;
use super::rows::{Row, Rows, is_comment, whole_number};
use super::table::Table;
use super::{ReadOptions, Separator};
use crate::Degrees;

/// The formats, in the order in which they are tried. Any table can be an edge list, so that is last.
const FORMATS: [Format; 8] = [
    graphml::FORMAT,
    gml::FORMAT,
    matrix_market::FORMAT,
    pajek::FORMAT,
    degree_table::FORMAT,
    sif::FORMAT,
    matrix::FORMAT,
    edge_list::FORMAT,
];

/// How files start that are networks, but would only be misread as edge lists.
const UNSUPPORTED: [(&str, &[&str]); 4] = [
    ("JSON", &["{\"", "{\n", "{ ", "[[", "[{", "[\n"]),
    (
        "Graphviz DOT",
        &["digraph ", "digraph{", "graph {", "graph{", "graph g {", "strict graph", "strict digraph"],
    ),
    ("UCINET DL", &["dl n=", "dl n =", "dl\n", "dl nr"]),
    ("an ISCAS circuit", &["input("]),
];

/// A header may declare this many nodes more than its file has bytes.
const FREE_NODES: u64 = 1_000_000;

struct Format {
    name: &'static str,
    recognises: fn(&Source) -> bool,
    read: fn(&Source, &mut Vec<String>) -> Result<Content, Fault>,
}

pub(super) enum Content {
    Degrees(Degrees, Option<Names>),
    Network(Network),
}

/// The text of a file, and what the user said about it.
pub(super) struct Source<'a> {
    name: String,
    text: &'a str,
    first_line: u64,
    options: &'a ReadOptions,
    table: OnceCell<Table<'a>>,
}

impl<'a> Source<'a> {
    pub(super) fn new(name: &str, text: &'a str, options: &'a ReadOptions) -> Self {
        let skipped: usize = text.split_inclusive('\n').take(options.skip_lines).map(str::len).sum();
        let first_line = options.skip_lines.min(skipped) as u64 + 1;
        Self {
            name: name.to_lowercase(),
            text: &text[skipped..],
            first_line,
            options,
            table: OnceCell::new(),
        }
    }

    fn has_extension(&self, extension: &str) -> bool {
        self.name.trim_end_matches(".gz").rsplit_once('.').is_some_and(|(_, last)| last == extension)
    }

    /// The text from its first line that is neither blank nor a comment.
    fn body(&self) -> &'a str {
        let above =
            self.text.split_inclusive('\n').take_while(|line| line.trim().is_empty() || is_comment(line));
        self.text[above.map(str::len).sum()..].trim_start()
    }

    fn table(&self) -> &Table<'a> {
        self.table.get_or_init(|| Table::new(self.text, self.first_line, self.options.separator))
    }

    /// The lines as words, for the formats that always separate by blanks.
    fn words(&self) -> Rows<'a> {
        Rows::new(self.text, self.first_line, Separator::Space)
    }

    /// Checks a number of nodes that a header declares, before anything of that size is allocated.
    fn declared_nodes(&self, line: u64, nodes: u64) -> Result<usize, Fault> {
        check_nodes(nodes)?;
        let limit = FREE_NODES + self.text.len() as u64;
        if nodes > limit {
            return Err(Fault::at(
                line,
                format!("{nodes} nodes are declared; a file of this size may have {limit}"),
            ));
        }
        Ok(nodes as usize)
    }

    fn unsupported(&self) -> Option<&'static str> {
        let starts = |(_, starts): &&(_, &[&str])| starts.iter().any(|start| starts_like(self.body(), start));
        UNSUPPORTED.iter().find(starts).map(|&(name, _)| name)
    }

    fn recognise(&self) -> &'static Format {
        let stated = edge_list::own_kind(self.table()).is_some();
        FORMATS.iter().find(|format| !stated && (format.recognises)(self)).unwrap_or(&edge_list::FORMAT)
    }
}

/// The values of [`ReadOptions::format`].
pub fn format_names() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().map(|format| format.name)
}

/// Reads a text, and names its format.
pub(super) fn read(source: &Source, notes: &mut Vec<String>) -> Result<(&'static str, Content), Fault> {
    let expected = || format_names().collect::<Vec<_>>().join(", ");
    if source.body().is_empty() {
        return Err(Fault::new("it is empty, or has only comments"));
    }
    let format = if let Some(name) = &source.options.format {
        let format = FORMATS.iter().find(|format| format.name.eq_ignore_ascii_case(name));
        format
            .ok_or_else(|| Fault::new(format!("{} is not a format; expected {}", shown(name), expected())))?
    } else if let Some(other) = source.unsupported().filter(|_| edge_list::own_kind(source.table()).is_none())
    {
        return Err(Fault::new(format!(
            "this looks like {other}, which is not read; convert it, or name its --input-format: {}",
            expected()
        )));
    } else {
        source.recognise()
    };
    Ok((format.name, (format.read)(source, notes)?))
}

/// Whether every line of `text` would be read as an edge, with no options given.
pub(super) fn reads_as_plain_edges(text: &str) -> bool {
    let options = ReadOptions::default();
    let found = read(&Source::new("", text, &options), &mut Vec::new());
    matches!(found, Ok(("edges", Content::Network(network))) if network.listed() == text.lines().count())
}

fn starts_like(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|first| first.eq_ignore_ascii_case(start))
}

/// The node that a field numbers from 1.
fn numbered_node(row: &Row, column: usize, nodes: usize) -> Result<u32, Fault> {
    match whole_number(row.get(column)) {
        Some(number) if (1..=nodes as u64).contains(&number) => Ok(number as u32 - 1),
        _ => Err(Fault::expected(row.line, &format!("a node from 1 to {nodes}"), row.get(column))),
    }
}
