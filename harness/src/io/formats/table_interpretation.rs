//! The ways in which a table could be read, and the choice among them.

use super::Format;
use crate::io::read_error::{Fault, clipped};
use crate::io::table_layout::Table;

/// How well a reading fits a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// The shape allows it, but the content speaks against it. It is offered, and never taken.
    Poor,
    /// Nothing speaks against it.
    Fair,
    /// The content speaks for it.
    Good,
    /// Tables of other kinds hardly ever look so.
    Strong,
    /// The table could be nothing else.
    Certain,
}

pub(super) struct Reading {
    pub format: &'static Format,
    pub fit: Fit,
    /// The flags that ask for it.
    pub flags: String,
    /// What the table would be, such as "a matrix of 3 columns".
    pub meaning: String,
}

/// The one reading that fits better than all others.
pub(super) fn choose(table: &Table, mut readings: Vec<Reading>) -> Result<Reading, Fault> {
    readings.sort_by_key(|reading| std::cmp::Reverse(reading.fit));
    match &readings[..] {
        [best, others @ ..] if best.fit > others.first().map_or(Fit::Poor, |next| next.fit) => {
            Ok(readings.swap_remove(0))
        }
        _ => Err(undecided(table, readings.into_iter().map(|reading| (reading.flags, reading.meaning)))),
    }
}

/// The refusal that shows the first rows, and the flags of each candidate with its meaning.
pub(super) fn undecided(table: &Table, candidates: impl IntoIterator<Item = (String, String)>) -> Fault {
    const ROWS: usize = 4;
    const COLUMNS: usize = 12;
    let rows = table.commented_header().into_iter().chain(table.head.iter().take(ROWS).cloned());
    let mut cells: Vec<Vec<String>> =
        rows.map(|row| row.iter().take(COLUMNS).map(|cell| clipped(cell, 28)).collect()).collect();
    let columns = cells.iter().map(Vec::len).max().unwrap_or(0);
    cells.insert(0, (1..=columns).map(|column| format!("({column})")).collect());
    let width = |column: usize| cells.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max();
    let mut text =
        String::from("no one reading of this table clearly fits best. Its columns and first rows are\n");
    for row in &cells {
        let padded = row.iter().enumerate().map(|(at, cell)| format!("  {cell:0$}", width(at).unwrap_or(0)));
        text += &format!("  {}\n", padded.collect::<String>().trim_end());
    }
    text += "Say which is meant:";
    let candidates: Vec<_> = candidates.into_iter().collect();
    let width = candidates.iter().map(|(flags, _)| flags.len()).max().unwrap_or(0);
    for (flags, meaning) in candidates {
        text += &format!("\n    {flags:width$}  {meaning}");
    }
    Fault::new(text)
}
