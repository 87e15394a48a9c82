//! The column of an edge list that counts each pair, in which 0 means that there is no edge.

use super::endpoint_columns::Columns;
use super::header_rows::Layout;
use crate::io::caveat::ZERO_IS_NO_EDGE;
use crate::io::read_error::counted;
use crate::io::rows::{Row, is_missing, number, number_or_truth};
use crate::io::table_layout::Table;

pub(super) struct Counts {
    pub column: usize,
    called: String,
    /// Whether the heading, the content or the user says that these are counts.
    is_sure: bool,
    /// Whether the rows are the cells of a matrix, so that `NA` is no edge of unknown weight but an unknown cell.
    are_cells: bool,
    drops_zeros: bool,
    zeros: usize,
}

impl Counts {
    /// Finds the column. `drop_zeros` is the user's choice.
    pub(super) fn find(
        table: &Table,
        layout: &Layout,
        columns: &Columns,
        ends: [usize; 2],
        chosen: Option<usize>,
        drop_zeros: Option<bool>,
    ) -> Option<Self> {
        let (column, is_named) = chosen.map(|column| (column, true)).or(columns.count_column(ends))?;
        let are_cells = columns.is_full_grid(ends);
        let is_sure = is_named || drop_zeros.is_some() || are_cells;
        let values: Vec<f64> =
            table.head[layout.skip..].iter().filter_map(|row| number(row.get(column))).collect();
        // Times and serial numbers only rise, and a column of nothing but 0 counts nothing.
        let only_rises = values.is_sorted() && (values.len() > 2 || values.iter().all(|&value| value == 0.0));
        // Under a heading of its own, a column of 0 and 1 is rather a property of the edges.
        let is_flag = layout.heading(column).contains(char::is_alphabetic)
            && !layout.heading(column).ends_with('3')
            && values.iter().all(|&value| value <= 1.0);
        let drops_zeros = drop_zeros.unwrap_or(is_sure || !(only_rises || is_flag));
        Some(Self { column, called: layout.called(column, table), is_sure, are_cells, drops_zeros, zeros: 0 })
    }

    /// A row's count, which is `None` where the file marks it as unknown.
    pub(super) fn of(&mut self, row: &Row) -> Option<f64> {
        let cell = row.get(self.column);
        match if self.is_sure { number_or_truth(cell) } else { number(cell) } {
            Some(0.0) => {
                self.zeros += 1;
                Some(if self.drops_zeros { 0.0 } else { 1.0 })
            }
            None if self.are_cells
                && self.drops_zeros
                && is_missing(cell)
                && !cell.eq_ignore_ascii_case("inf") =>
            {
                None
            }
            count => Some(count.unwrap_or(1.0)),
        }
    }

    pub(super) fn note(&self) -> Option<String> {
        let (rows, called) = (counted(self.zeros, "row"), &self.called);
        (self.zeros > 0).then(|| match (self.drops_zeros, self.is_sure) {
            (true, true) => format!("dropped {rows} with a count of 0 in {called} (--zeros)"),
            (true, false) => {
                format!("dropped {rows} with 0 in {called}, {ZERO_IS_NO_EDGE}; --zeros keep makes them edges")
            }
            (false, _) => format!("kept {rows} with 0 in {called} as edges (--zeros)"),
        })
    }
}
