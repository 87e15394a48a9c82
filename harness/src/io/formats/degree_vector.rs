//! Degrees with no heading that says so: a row of numbers, or a column beside the names of the nodes.

use super::column_profile::Class;
use super::header_rows::Layout;
use super::table_interpretation::{Fit, Reading};
use super::{Content, Format, Source};
use crate::degrees::graphical;
use crate::io::Separator;
use crate::io::read_error::{Fault, refuse};
use crate::io::rows::{Row, whole_number};
use crate::io::table_layout::Table;
use crate::{Degrees, Kind};

/// Where the degrees are.
pub(super) struct Vector {
    /// The rows above the first node.
    pub skip: usize,
    pub node: Option<usize>,
    /// The degree, or the out- and in-degree, or these and the two-way degree.
    pub degrees: Vec<usize>,
}

fn degree(cell: &str) -> Option<u32> {
    whole_number(cell)?.try_into().ok()
}

fn column(body: &[Row], at: usize) -> Option<Vec<u32>> {
    body.iter().map(|row| degree(row.get(at))).collect()
}

fn is_graphical(degrees: &Degrees) -> bool {
    degrees.edges() > 0 && graphical::check(degrees).is_ok()
}

/// The degrees of a table that is one row of numbers.
fn single_row(table: &Table) -> Option<Degrees> {
    let [row] = &table.head[..] else { return None };
    let degree = row.iter().map(degree).collect::<Option<Vec<_>>>().filter(|list| list.len() > 1)?;
    Some(Degrees::Undirected { degree })
}

pub(super) fn read_single_row(source: &Source, notes: &mut Vec<String>) -> Option<Content> {
    let degrees = single_row(source.table()).filter(|_| source.options.columns.is_empty())?;
    notes.push("one row of numbers is read as undirected degrees".into());
    Some(Content::Degrees(degrees, None))
}

impl Vector {
    /// The columns that the user has named, or else the last, with the names in the one before it.
    pub(super) fn of(source: &Source) -> Result<Option<Self>, Fault> {
        let table = source.table();
        let Some((first, rest)) = table.head.split_first() else { return Ok(None) };
        let width = rest.first().unwrap_or(first).width();
        // One heading above a column of numbers, or above labelled numbers as R writes them.
        let is_title = rest.first().is_some_and(|next| {
            width == 2 && (next.after_blank || first.cells > 1 || next.get(0).is_empty())
        });
        if first.width() == 1 && width <= 2 && !is_title && source.options.columns.is_empty() {
            let has_header = source.options.header.unwrap_or(width == 2 || degree(first.get(0)).is_none());
            let node = (width == 2).then_some(0);
            return Ok(Some(Self { skip: has_header.into(), node, degrees: vec![width - 1] }));
        }
        let (layout, columns) = source.list()?;
        let (chosen, width) = (source.chosen_columns(layout)?, table.width());
        if chosen.len() > 3 {
            refuse!("for degrees, --columns takes the degree, or out and in, or out, in and mutual");
        }
        if chosen.is_empty() && !(2..=layout.first_column() + 2).contains(&width) {
            return Ok(None);
        }
        let degrees = if chosen.is_empty() { vec![width - 1] } else { chosen };
        let before = degrees.iter().min().and_then(|first| first.checked_sub(1));
        let node = before.filter(|&at| columns.profiles.get(at).is_some_and(|profile| profile.is_key));
        Ok(Some(Self { skip: layout.skip, node, degrees }))
    }

    pub(super) fn note(&self, table: &Table, notes: &mut Vec<String>) {
        let columns: Vec<String> = self.degrees.iter().map(|&at| table.number_of(at).to_string()).collect();
        notes.push(match &columns[..] {
            [_] if self.skip == 0 && table.width() == 1 => {
                "one column of numbers with no header is read as undirected degrees".into()
            }
            [column] => format!("column {column} is read as undirected degrees"),
            columns => {
                format!("columns {} are read as out-, in- and any two-way degrees", columns.join(", "))
            }
        });
        if self.skip == 0 && table.head[0].text.trim() == "0" {
            notes.push(
                "the first 0 is read as a node; if pandas wrote it as a heading, give --header yes".into(),
            );
        }
    }
}

/// The table as degrees, if its numbers could be those of a graph.
pub(super) fn readings(source: &Source, format: &'static Format) -> Option<Reading> {
    let table = source.table();
    let reading = |fit, more: &str, meaning: &str| {
        Some(Reading { format, fit, flags: format!("--input-format degrees{more}"), meaning: meaning.into() })
    };
    if let Some(degrees) = single_row(table) {
        let fit = if degrees.nodes() > 3 && is_graphical(&degrees) { Fit::Good } else { Fit::Poor };
        return reading(fit, "", "the degrees of an undirected graph");
    }
    let vector = Vector::of(source).ok()??;
    let (body, at) = (table.head.get(vector.skip..).filter(|body| body.len() > 1)?, vector.degrees[0]);
    let values = column(body, at).filter(|_| body.iter().all(|row| row.width() == at + 1))?;
    let fits = !table.is_whole || is_graphical(&Degrees::Undirected { degree: values.clone() });
    let meaning = format!("the degree of each node, in column {}", table.number_of(at));
    if at == 0 {
        return reading(Fit::Good, "", &meaning);
    }
    // One word above two columns is R's heading of a vector, or else the title of an edge list.
    let is_by_r = vector.skip == 1 && matches!(table.head[0].text.trim(), "x" | "\"x\"");
    if is_by_r {
        return reading(if fits { Fit::Strong } else { Fit::Fair }, "", &meaning);
    }
    let (layout, columns) = source.list().ok()?;
    if layout.first_column() == at {
        return reading(if fits { Fit::Strong } else { Fit::Fair }, "", &meaning);
    }
    let [before, last] = [at - 1, at].map(|at| columns.profiles.get(at));
    let (before, last) = (before?, last?);
    // Edge lists as `sample` writes them must always open.
    let is_bare = layout.header.is_none() && table.separator == Separator::Byte(b'\t');
    let is_sample = is_bare && before.class == Class::Whole && before.loops(last) == 0.0;
    if is_sample || source.options.kind.is_some_and(|kind| kind != Kind::Undirected) {
        return None;
    }
    // Where the headings are those that a program gives to any columns, only the numbers can tell.
    let level = if is_unnamed(layout, at) { columns.candidates().1.max(Fit::Fair) } else { Fit::Fair };
    if before.is_key && fits && body.len() > 2 {
        let is_plausible = match column(body, at - 1) {
            Some(nodes) => are_unlike_edges(&nodes, &values),
            None => before.class == Class::Text,
        };
        return reading(if is_plausible { level } else { Fit::Poor }, "", &meaning);
    }
    let both = Degrees::Directed { out: column(body, at - 1)?, into: values };
    let is_wasteful = before.loops(last) > 0.0 && before.loops(last) + before.repeats(last) >= 0.3;
    let flags = format!(" --columns {},{}", table.number_of(at - 1), table.number_of(at));
    (body.len() > 4 && is_wasteful && is_graphical(&both))
        .then(|| reading(level, &flags, "out- and in-degrees"))?
}

fn is_unnamed(layout: &Layout, column: usize) -> bool {
    let heading = layout.heading(column);
    heading.len() <= 2 && heading.ends_with(|c: char| c.is_ascii_digit())
}

/// Whether nodes in order, each with one number, are more like degrees than like one edge from each node.
fn are_unlike_edges(nodes: &[u32], values: &[u32]) -> bool {
    let pairs = || nodes.iter().zip(values);
    let is_tree = pairs().all(|(node, value)| node > value) && nodes.iter().any(|&node| node <= 2);
    let sum: u64 = values.iter().map(|&value| u64::from(value)).sum();
    // Targets are spread over all nodes, while most degrees are far below their number.
    let are_small = nodes.len() < 12 || 3 * sum < (nodes.len() as u64).pow(2);
    pairs().any(|(node, value)| node == value) || (are_small && !is_tree)
}
