//! The file formats, and which one a text is in.

mod adjacency;
mod column_profile;
mod count_column;
mod cytoscape;
mod declared_nodes;
mod degree_table;
mod degree_vector;
mod edge_list;
mod endpoint_columns;
mod gexf;
mod gml;
mod graphml;
mod header_rows;
mod heading_words;
mod lgl;
mod matrix;
mod matrix_market;
mod node_link;
mod pajek;
mod row_warnings;
mod sif;
mod table_interpretation;
mod xml;

use std::cell::OnceCell;

use super::edge_values::SIGN;
use super::names::{Names, check_nodes};
use super::network::Network;
use super::read_error::{Fault, refuse, shown};
use super::rows::{Row, Rows, is_comment, whole_number};
use super::table_layout::Table;
use super::{ReadOptions, Separator};
use crate::Degrees;
use crate::number_format::Joined;
use endpoint_columns::Columns;
use header_rows::Layout;
use table_interpretation::Fit;

/// The formats, in the order in which they are tried. A table that none recognises is weighed instead.
const FORMATS: [&Format; 13] = [
    &gexf::FORMAT,
    &graphml::FORMAT,
    &node_link::FORMAT,
    &gml::FORMAT,
    &matrix_market::FORMAT,
    &pajek::FORMAT,
    &adjacency::FORMAT,
    &lgl::FORMAT,
    &degree_table::FORMAT,
    &cytoscape::FORMAT,
    &sif::FORMAT,
    &matrix::FORMAT,
    &edge_list::FORMAT,
];

/// How files start that are networks, but would only be misread as edge lists.
const UNSUPPORTED: [(&str, &[&str]); 7] = [
    ("a JSON array", &["[[", "[\n"]),
    (
        "Graphviz DOT",
        &[
            "digraph ",
            "digraph{",
            "graph {",
            "graph{",
            "graph g {",
            "strict graph",
            "strict digraph",
            "/* created by igraph",
        ],
    ),
    ("UCINET DL", &["dl n=", "dl n =", "dl\n", "dl nr"]),
    ("LEDA", &["leda.graph"]),
    ("Tulip", &["(tlp "]),
    ("NetDraw's VNA", &["*node data", "*tie data"]),
    ("an ISCAS circuit", &["input("]),
];

/// A header may declare this many nodes more than its file has bytes.
const FREE_NODES: u64 = 1_000_000;

struct Format {
    name: &'static str,
    /// Whether a file says that it is in this format, by its name, its syntax or its headings.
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
    list: OnceCell<Result<(Layout<'a>, Columns), Fault>>,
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
            list: OnceCell::new(),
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
        self.table.get_or_init(|| Table::new(self.text, self.first_line, self.options))
    }

    /// The table as a list of records: its header, and what its columns hold.
    fn list(&self) -> Result<(&Layout<'a>, &Columns), Fault> {
        let list = self.list.get_or_init(|| {
            let table = self.table();
            let is_in_first_row = |name: &String| {
                name.parse::<usize>().is_err()
                    && table.head.first().is_some_and(|row| row.find(name).is_some())
            };
            let names_first_row = self.options.columns.iter().chain(&self.options.types).any(is_in_first_row);
            let stated = edge_list::own_kind(table).map(|_| false).or(names_first_row.then_some(true));
            let layout = Layout::of(table, self.options.header.or(stated))?;
            let columns = Columns::of(table, &layout);
            Ok((layout, columns))
        });
        list.as_ref().map(|(layout, columns)| (layout, columns)).map_err(Fault::clone)
    }

    /// The columns that `--columns` names.
    fn chosen_columns(&self, layout: &Layout<'a>) -> Result<Vec<usize>, Fault> {
        let (table, commented) = (self.table(), self.table().commented_header());
        let header = layout.header.as_ref().or(commented.as_ref());
        let find = |name: &String| table.find_column("--columns", name, header, layout.shift);
        self.options.columns.iter().map(find).collect()
    }

    /// The column that `--types` names. `sign` need not name one.
    fn type_column(&self, layout: &Layout<'a>) -> Result<Option<usize>, Fault> {
        let Some(name) = &self.options.types else { return Ok(None) };
        let (table, commented) = (self.table(), self.table().commented_header());
        let found =
            table.find_column("--types", name, layout.header.as_ref().or(commented.as_ref()), layout.shift);
        if name.eq_ignore_ascii_case(SIGN) { Ok(found.ok()) } else { found.map(Some) }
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
            refuse!(line, "{nodes} nodes are declared; a file of this size may have {limit}");
        }
        Ok(nodes as usize)
    }

    fn unsupported(&self) -> Option<&'static str> {
        let starts = |(_, starts): &&(_, &[&str])| starts.iter().any(|start| starts_like(self.body(), start));
        let problem =
            self.body().lines().find(|line| *line != "c" && !line.starts_with("c ")).unwrap_or_default();
        let is_dimacs = matches!(
            problem.split(' ').take(5).collect::<Vec<_>>()[..],
            ["p", "edge" | "col" | "sp" | "max" | "min", _, _]
        );
        UNSUPPORTED.iter().find(starts).map(|&(name, _)| name).or(is_dimacs.then_some("DIMACS"))
    }

    fn recognise(&self) -> Result<&'static Format, Fault> {
        let (table, options) = (self.table(), self.options);
        if edge_list::own_kind(table).is_some() {
            return Ok(&edge_list::FORMAT);
        }
        let matrix = || matrix::readings(self);
        match FORMATS.into_iter().find(|format| (format.recognises)(self)) {
            Some(Format { name: "degrees" | "sif" | "cytoscape", .. }) | None
                if options.columns.len() > 1 =>
            {
                Ok(&edge_list::FORMAT)
            }
            Some(Format { name: "degrees", .. }) | None if options.columns.len() == 1 => {
                Ok(&degree_table::FORMAT)
            }
            None if options.types.as_ref().is_some_and(|types| !types.eq_ignore_ascii_case(SIGN)) => {
                Ok(&edge_list::FORMAT)
            }
            None if !options.skip_rows.is_empty() => Ok(&matrix::FORMAT),
            // The nodes of a matrix may be called `in` and `out`.
            Some(format @ Format { name: "degrees", .. }) => Ok(matrix()
                .filter(|matrix| matrix.fit == Fit::Certain)
                .map_or(format, |matrix| matrix.format)),
            Some(format) => Ok(format),
            None if table.head.is_empty() => Ok(&edge_list::FORMAT),
            None => {
                let others = [
                    matrix(),
                    degree_vector::readings(self, &degree_table::FORMAT),
                    adjacency::readings(self),
                ];
                let readings = edge_list::readings(self).into_iter().chain(others.into_iter().flatten());
                Ok(table_interpretation::choose(table, readings.collect())?.format)
            }
        }
    }
}

/// The values of [`ReadOptions::format`].
pub fn format_names() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().map(|format| format.name)
}

/// Reads a text, and names its format.
pub(super) fn read(source: &Source, notes: &mut Vec<String>) -> Result<(&'static str, Content), Fault> {
    let expected = || format_names().joined(", ");
    if source.body().is_empty() {
        refuse!("it is empty, or has only comments");
    }
    source.table().check()?;
    let format = if let Some(name) = &source.options.format {
        let format = FORMATS.into_iter().find(|format| format.name.eq_ignore_ascii_case(name));
        format
            .ok_or_else(|| Fault::new(format!("{} is not a format; expected {}", shown(name), expected())))?
    } else if let Some(other) = source.unsupported().filter(|_| edge_list::own_kind(source.table()).is_none())
    {
        refuse!(
            "this looks like {other}, which is not read; convert it, or name its --input-format: {}",
            expected()
        );
    } else {
        source.recognise()?
    };
    check_flags_apply(format.name, source.options)?;
    Ok((format.name, (format.read)(source, notes)?))
}

/// Fails if a flag would be without effect, so that no one believes it had one.
fn check_flags_apply(format: &str, options: &ReadOptions) -> Result<(), Fault> {
    let flags: [(&str, bool, &[&str]); 3] = [
        ("--columns", options.columns.is_empty(), &["edges", "degrees"]),
        (
            "--skip-columns",
            options.skip_columns.is_empty(),
            &["edges", "degrees", "matrix", "adjlist", "sif"],
        ),
        ("--skip-rows", options.skip_rows.is_empty(), &["matrix"]),
    ];
    match flags.iter().find(|(_, is_unused, formats)| !is_unused && !formats.contains(&format)) {
        Some((flag, _, formats)) => {
            refuse!("{flag} is for the formats {}, and this is read as {format}", formats.join(", "))
        }
        None => Ok(()),
    }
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
        _ => Err(row.field_is_not(column, &format!("a node from 1 to {nodes}"))),
    }
}
