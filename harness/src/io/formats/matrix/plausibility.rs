//! How well a table fits being a matrix. An edge list with numeric columns has that shape too, so the
//! values must speak for one.

use rustc_hash::FxHashSet;

use super::layout::{MatrixLayout, is_hollow, is_unknown, value};
use crate::io::formats::column_profile::{Profile, counts_up};
use crate::io::formats::heading_words::{Heading, heads_nodes, may_be_margin};
use crate::io::formats::table_interpretation::Fit;
use crate::io::rows::{Row, keyword, number};

/// What the cells are like, margins apart.
struct Survey {
    rows: usize,
    /// The shares of the cells that are 0, and that are no value at all.
    zeros: f64,
    words: f64,
    is_binary: bool,
    /// Whether all columns vary, over ranges of one order of size.
    is_even: bool,
}

impl Survey {
    fn of(shape: &MatrixLayout) -> Self {
        let is_margin =
            |column: usize| shape.header.as_ref().is_some_and(|header| may_be_margin(&header[column]));
        let columns: Vec<usize> = (0..shape.columns).filter(|&column| !is_margin(column)).collect();
        let (mut rows, mut cells, mut zeros, mut words, mut is_binary) = (0, 0, 0, 0, true);
        let mut ranges = vec![(f64::INFINITY, f64::NEG_INFINITY); columns.len()];
        for row in shape.body.iter().filter(|row| shape.first == 0 || !may_be_margin(row.get(0))) {
            rows += 1;
            let present = columns.iter().map(|column| shape.first + column).take_while(|&at| at < row.cells);
            for (at, range) in present.zip(&mut ranges) {
                cells += 1;
                let Some(value) = value(row.get(at)) else {
                    words += usize::from(!is_unknown(row.get(at)));
                    continue;
                };
                zeros += usize::from(value == 0.0);
                is_binary &= value == 0.0 || value == 1.0;
                *range = (range.0.min(value), range.1.max(value));
            }
        }
        let highest = ranges.iter().map(|range| range.1).fold(0.0, f64::max);
        let is_even = ranges.iter().all(|&(low, high)| low < high && 10.0 * high >= highest);
        let share = |count: usize| count as f64 / cells.max(1) as f64;
        Self { rows, zeros: share(zeros), words: share(words), is_binary, is_even }
    }
}

/// `None` if the table cannot be a matrix.
pub(super) fn fit(shape: &MatrixLayout) -> Option<Fit> {
    let survey = Survey::of(shape);
    let starts_with_words = shape.body.iter().all(|row| value(row.get(shape.first)).is_none());
    if survey.rows == 0
        || shape.columns == 0
        || survey.words > 0.2
        || (starts_with_words && shape.columns <= 8 && !shape.open_corner)
    {
        return None;
    }
    if shape.columns == 1 {
        return (shape.first == 1 && shape.header.is_some() && survey.is_binary).then_some(Fit::Poor);
    }
    Some(if shape.first == 1 { with_labels(shape, &survey) } else { without_labels(shape, &survey) })
}

/// Whether the first two columns of cells would be a simple graph, as the ends of edges.
fn starts_with_edges(shape: &MatrixLayout) -> bool {
    let profiles = Profile::of_columns(shape.body, shape.first + 2);
    let is_whole =
        |row: &Row| (0..2).all(|at| number(row.get(shape.first + at)).is_some_and(|n| n.fract() == 0.0));
    profiles[shape.first].is_simple_with(&profiles[shape.first + 1]) && shape.body.iter().all(is_whole)
}

/// Whether the labels may be the identifiers of edges between numbered nodes.
fn may_be_identified_edges(shape: &MatrixLayout) -> bool {
    let profiles = Profile::of_columns(shape.body, 3);
    let is_headed_so =
        |header: &Vec<String>| header.iter().take(2).all(|heading| heads_nodes(&keyword(heading)));
    // Edges are often sorted by their ends, and the rows of a matrix hardly ever by their cells.
    let ends = shape.body.iter().map(|row| [1, 2].map(|at| number(row.get(at))));
    starts_with_edges(shape)
        && match &shape.header {
            _ if shape.body.len() >= 8 && ends.is_sorted() => true,
            Some(header) if is_headed_so(header) => true,
            Some(_) => shape.body.len() >= 15 && profiles[1].likeness(&profiles[2]) >= 0.5,
            None => shape.body.len() >= 6 && profiles[1].likeness(&profiles[2]) >= 0.3,
        }
}

/// Whether nearly all columns after the first two have headings such as `weight` or `time`, as no node has.
fn has_attribute_heading(shape: &MatrixLayout) -> bool {
    let describes = |heading: &Heading| heading.is_count() || heading.is_quality();
    let headings = shape.header.iter().flatten().filter(|heading| heading.len() > 1);
    let found = headings.skip(1).map(|heading| Heading::new(heading)).filter(describes).count();
    found > 0 && shape.columns <= 3 + found
}

fn with_labels(shape: &MatrixLayout, survey: &Survey) -> Fit {
    let Survey { zeros, is_binary, .. } = *survey;
    let labels: FxHashSet<&str> = shape.body.iter().map(|row| row.get(0)).collect();
    let (rows, columns) = (shape.body.len(), shape.columns);
    let are_named = labels.iter().any(|label| number(label).is_none());
    // pandas starts an edge list with an unnamed index too, and numbers its columns in the same way.
    let may_be_index = counts_up(shape.body.iter().map(|row| row.get(0))) && columns <= 4 && !is_binary;
    let is_square =
        shape.header.as_ref().is_some_and(|header| header.iter().all(|label| labels.contains(&**label)));
    if is_square && (!may_be_index || is_hollow(shape.body, 1)) && (are_named || columns == rows || is_binary)
    {
        return Fit::Certain;
    }
    if shape.open_corner && (are_named || is_binary || (columns > 2 && is_hollow(shape.body, 1))) {
        return Fit::Strong;
    }
    if labels.len() < rows && !shape.open_corner {
        // Reading it names the label that comes twice.
        let is_nearly = are_named && columns > 2 && shape.header.is_some() && 10 * labels.len() >= 7 * rows;
        return if is_nearly && !has_attribute_heading(shape) { Fit::Fair } else { Fit::Poor };
    }
    if (is_binary && (zeros > 0.0 || columns > 2)) || (columns > 8 && shape.header.is_some()) {
        return Fit::Good;
    }
    if has_attribute_heading(shape) {
        return Fit::Poor;
    }
    let is_uniform = survey.is_even || shape.open_corner || columns > 4 || zeros >= 0.5;
    match (are_named, columns) {
        (true, 2) if shape.header.is_none() => {
            if survey.is_even && rows > 1 {
                Fit::Fair
            } else {
                Fit::Poor
            }
        }
        (true, ..=5) if may_be_identified_edges(shape) => Fit::Poor,
        (true, _) => Fit::Good,
        (false, 4) if shape.open_corner && zeros >= 0.25 => Fit::Good,
        (false, 5..) if shape.open_corner || (shape.header.is_some() && survey.is_even) => Fit::Good,
        (false, 3..) if !starts_with_edges(shape) && zeros >= 0.2 && is_uniform => Fit::Good,
        (false, 3..) if !starts_with_edges(shape) || zeros >= 0.2 || (rows < 8 && survey.is_even) => {
            Fit::Fair
        }
        (false, 2) if zeros >= 0.25 && (shape.open_corner || (is_uniform && !starts_with_edges(shape))) => {
            Fit::Fair
        }
        _ => Fit::Poor,
    }
}

fn without_labels(shape: &MatrixLayout, survey: &Survey) -> Fit {
    let Survey { rows, zeros, is_binary, is_even, .. } = *survey;
    let columns = shape.columns;
    if columns == 2 {
        return if is_binary && rows > 2 { Fit::Fair } else { Fit::Poor };
    }
    let is_square = rows == columns;
    let hollow = is_square && is_hollow(shape.body, 0);
    let mirrors = |at: usize| (0..at).all(|other| shape.body[at].get(other) == shape.body[other].get(at));
    let symmetric = is_square && (0..rows).all(mirrors);
    if hollow && columns > 3 && shape.header.is_some() {
        return Fit::Certain;
    }
    let is_sparse = (columns > 5 && zeros >= 0.4) || (columns > 3 && zeros >= 0.6);
    if (is_binary && rows > 1) || is_sparse || (hollow && symmetric) || (columns > 3 && (hollow || symmetric))
    {
        return Fit::Good;
    }
    let is_like_cells = match columns {
        3 => hollow || (is_even && zeros >= 0.15 && !starts_with_edges(shape)),
        4 => {
            (zeros >= 0.25 && (is_even || !starts_with_edges(shape)))
                || (is_even && !starts_with_edges(shape))
        }
        _ => zeros >= 0.25 || is_even || (is_square && !starts_with_edges(shape)),
    };
    if is_like_cells && rows > 1 && !has_attribute_heading(shape) { Fit::Fair } else { Fit::Poor }
}
