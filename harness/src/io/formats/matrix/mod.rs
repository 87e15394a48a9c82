//! Adjacency and incidence matrices, with or without labels. Each cell that is not 0 is an edge.

mod footnotes;
mod layout;
mod margins;
mod plausibility;
mod sides;

use super::table_interpretation::Reading;
use super::{Content, Format, Source};
use crate::io::caveat::MAY_BE_NO_NODE;
use crate::io::names::{Names, check_nodes};
use crate::io::network::check_edges;
use crate::io::read_error::{Fault, counted, refuse, shown};
use crate::io::rows::{Row, whole_number};
use footnotes::Footnotes;
use layout::{MatrixLayout, is_unknown, value};
use margins::{Skipped, may_be_skipped};

pub(super) const FORMAT: Format = Format { name: "matrix", recognises: |_| false, read };

/// A matrix as it is written. Each pair is for the rows, and then the columns.
struct Cells {
    size: [usize; 2],
    labels: [Option<Names>; 2],
    /// The cells that are not 0. One whose value is unknown has NaN.
    filled: Vec<([u32; 2], f64)>,
}

/// The table as a matrix, if it could be one.
pub(super) fn readings(source: &Source) -> Option<Reading> {
    let shape = MatrixLayout::of(source.table(), source.options.header)?;
    let labels = match (shape.first == 1, shape.header.is_some()) {
        (true, true) => "labels on its rows and columns",
        (true, false) => "labels on its rows only",
        (false, true) => "labels on its columns only",
        (false, false) => "no labels",
    };
    Some(Reading {
        format: &FORMAT,
        fit: plausibility::fit(&shape)?,
        flags: "--input-format matrix".into(),
        meaning: format!("a matrix of {}, with {labels}", counted(shape.columns, "column")),
    })
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let table = source.table();
    let shape = MatrixLayout::of(table, source.options.header)
        .filter(|shape| shape.columns > 0 && !shape.body.is_empty());
    let shape = shape.ok_or_else(|| Fault::new("expected a matrix, with a row of numbers for each node"))?;
    table.note_layout(shape.titles, notes);
    let cells = Cells::read(source, &shape, notes)?;
    let skipped = margins::find(&cells, source.options, notes)?;
    let cells = cells.without(&skipped);
    if cells.size.contains(&0) {
        refuse!("no row or no column of the matrix is left; --keep-all reads every one");
    }
    if !source.options.uses_weights()
        && cells.filled.iter().any(|&(_, value)| value != 1.0 && !value.is_nan())
    {
        notes.push("weights are ignored: each cell that is not 0 is an edge".into());
    }
    if shape.header.is_none() {
        notes.push("no header is assumed (--header)".into());
    }
    cells.check_labels()?;
    sides::arrange(cells, source.options, notes).map(Content::Network)
}

/// The fault of a cell, in this column after the `first` that hold labels.
fn no_number(source: &Source, row: &Row, first: usize, column: usize) -> Fault {
    let number = |column| source.table().number_of(column);
    let fix = match first == 1 && column == 0 && whole_number(row.get(0)).is_some() {
        true => {
            format!("if this column names the rows, --skip-columns {} leaves out their numbers", number(0))
        }
        false => format!("--skip-columns {} leaves this column out", number(first + column)),
    };
    let wanted =
        format!("a number in each cell of a matrix ({fix}, and --input-format edges reads an edge list)");
    row.field_is_not(first + column, &wanted)
}

impl Cells {
    fn read(source: &Source, shape: &MatrixLayout, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let options = source.options;
        let is_loose = |label: &str| may_be_skipped(label, options);
        let mut loose: Vec<bool> = shape.header.iter().flatten().map(|label| is_loose(label)).collect();
        loose.resize(shape.columns, false);
        let needed = shape.first + loose.iter().rposition(|loose| !loose).map_or(0, |last| last + 1);
        let (mut rows, mut row_names, mut filled, mut blanks) = (0, Names::default(), Vec::new(), 0);
        let mut bare = Vec::new();
        let mut add = |row: &Row| {
            let label = if shape.first == 1 { row.get(0) } else { "" };
            let is_loose_row = is_loose(label) || options.skip_rows.iter().any(|wanted| wanted == label);
            if !is_loose_row && (row.cells < needed || row.width() > shape.first + shape.columns) {
                let found = row.width().saturating_sub(shape.first);
                refuse!(
                    row.line,
                    "expected a matrix row of {} cells, after any label, found {found}",
                    shape.columns
                );
            }
            for (column, &is_loose_column) in loose.iter().enumerate() {
                let (cell, is_loose) = (row.get(shape.first + column), is_loose_row || is_loose_column);
                let entry = value(cell).or_else(|| (is_loose || is_unknown(cell)).then_some(f64::NAN));
                let entry = entry.ok_or_else(|| no_number(source, row, shape.first, column))?;
                // The diagonal is often left unknown.
                let is_diagonal =
                    || column == rows || shape.header.as_ref().is_some_and(|names| names[column] == label);
                if options.are_chances && !(0.0..=1.0).contains(&entry) && !(entry.is_nan() && is_diagonal())
                {
                    return Err(Fault::expected(row.line, "a chance from 0 to 1 in each cell", cell));
                }
                blanks += usize::from(cell.is_empty() && !is_loose);
                if entry != 0.0 {
                    check_edges(filled.len())?;
                    filled.push(([rows as u32, column as u32], entry));
                }
            }
            if shape.first == 1 && row.width() == 1 && !is_loose_row {
                bare.push(label.to_string());
            }
            row_names.push(label);
            rows += 1;
            check_nodes((rows + shape.columns) as u64)
        };
        let mut footnotes = Footnotes::new(shape.first == 1 && !options.keep_all);
        source.table().each_row(shape.skip, notes, |row| footnotes.pass(row, &mut add))?;
        notes.extend(footnotes.note());
        // Where absence is written out, a label with no cell at all heads or explains the others.
        let writes_zeros =
            filled.len() + blanks < rows * shape.columns && blanks <= bare.len() * shape.columns;
        if let Some(label) = bare.first().filter(|_| writes_zeros && !options.keep_all) {
            let label = shown(label);
            notes.push(format!(
                "the row {label} {MAY_BE_NO_NODE}: all its cells are empty; --skip-rows leaves it out"
            ));
        }
        if blanks > 0 {
            notes.push(format!("{} read as 0", counted(blanks, "empty cell")));
        }
        let labels = [(shape.first == 1).then_some(row_names), shape.header.as_ref().map(Names::from_iter)];
        Ok(Self { size: [rows, shape.columns], labels, filled })
    }

    fn without(mut self, skipped: &Skipped) -> Self {
        for (side, skipped) in skipped.iter().enumerate().filter(|(_, skipped)| skipped.contains(&true)) {
            let kept: Vec<usize> = (0..skipped.len()).filter(|&at| !skipped[at]).collect();
            self.filled.retain_mut(|(place, _)| {
                kept.binary_search(&(place[side] as usize)).map(|at| place[side] = at as u32).is_ok()
            });
            self.labels[side] =
                self.labels[side].take().map(|names| kept.iter().map(|&at| names.get(at)).collect());
            self.size[side] = kept.len();
        }
        self
    }

    fn check_labels(&self) -> Result<(), Fault> {
        for (names, what) in self.labels.iter().zip(["row", "column"]) {
            if let Some(label) = names.as_ref().and_then(Names::first_clash) {
                let label = shown(label);
                refuse!(
                    "each {what} of a matrix needs a label of its own, but one has {label}; rename it, or leave it out with --skip-{what}s"
                );
            }
        }
        Ok(())
    }
}
