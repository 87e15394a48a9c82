//! Remarks under a matrix, which look like rows with a label and no cell.

use crate::io::read_error::{Fault, counted, shown};
use crate::io::rows::{Row, is_total};

/// With more, they are rather the empty rows of a sorted table.
const MOST: usize = 10;

/// Holds back the rows that are footnotes if the table ends with them.
pub(super) struct Footnotes<'a> {
    are_possible: bool,
    held: Vec<Row<'a>>,
    after_totals: bool,
}

impl<'a> Footnotes<'a> {
    pub(super) fn new(are_possible: bool) -> Self {
        Self { are_possible, held: Vec::new(), after_totals: false }
    }

    /// Hands on this row and those held before it, unless it may be a footnote.
    pub(super) fn pass(
        &mut self,
        row: &Row<'a>,
        add: &mut impl FnMut(&Row) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let label = row.get(0);
        // A row of empty cells may be a species that was never seen, so it takes a sentence, or a place
        // below the totals.
        let is_set_off = row.after_blank || !self.held.is_empty() || row.cells == 1;
        let is_remark = label.contains(": ") || label.starts_with('*') || label.split(' ').count() > 4;
        let is_footnote = row.width() == 1 && (self.after_totals || (is_set_off && is_remark));
        if self.are_possible && is_footnote && self.held.len() < MOST {
            self.held.push(row.clone());
            return Ok(());
        }
        self.after_totals = is_total(label);
        self.held.drain(..).try_for_each(|held| add(&held))?;
        add(row)
    }

    pub(super) fn note(&self) -> Option<String> {
        let (first, lines) = (shown(self.held.first()?.get(0)), counted(self.held.len(), "line"));
        Some(format!("skipped {lines} of text under the table, starting with {first} (--keep-all)"))
    }
}
