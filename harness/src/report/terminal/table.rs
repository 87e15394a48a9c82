//! A table as text of a given width. Words wrap within their cells; a number is never split.
//!
//! Columns that still do not fit go into a second table below, beside the first column again.

use unicode_width::UnicodeWidthStr;

use crate::report::document::printable;
use crate::report::{Table, Terminal, wrapped};

const GAP: usize = 2;
/// A column of words is not made narrower than this, unless it alone is too wide.
const NARROWEST_WORDS: usize = 22;

/// The width that a column would like, and the least that it can do with.
#[derive(Clone, Copy)]
struct Column {
    index: usize,
    is_numeric: bool,
    width: usize,
    least: usize,
}

pub(super) fn render(table: &Table, terminal: Terminal) -> String {
    let column = |(index, is_numeric): (usize, bool)| {
        let cells = table.rows.iter().map(|row| printable(&row[index], false).width()).max().unwrap_or(0);
        let heading = printable(&table.header[index], false);
        let longest_word = heading.split(' ').map(UnicodeWidthStr::width).max().unwrap_or(0);
        let least = if is_numeric { cells } else { cells.min(NARROWEST_WORDS).min(terminal.width / 3) };
        Column {
            index,
            is_numeric,
            width: cells.max(heading.width()),
            least: least.max(longest_word.min(12)),
        }
    };
    let mut waiting: Vec<Column> = table.numeric().into_iter().enumerate().map(column).collect();
    let first = waiting.remove(0);
    waiting.sort_by_key(|column| !table.is_leading(column.index));
    let mut parts = Vec::new();
    while parts.is_empty() || !waiting.is_empty() {
        let mut used = first.least + GAP;
        let fitting = waiting.iter().take_while(|column| {
            used += column.least + GAP;
            used <= terminal.width
        });
        let count = fitting.count().max(1).min(waiting.len());
        let mut columns: Vec<Column> = [first].into_iter().chain(waiting.drain(..count)).collect();
        columns.sort_by_key(|column| column.index);
        squeeze(&mut columns, terminal.width);
        parts.push(lines(table, &columns, terminal).join("\n"));
    }
    parts.join("\n\n")
}

/// Narrows the column with most to spare, until they all fit.
fn squeeze(columns: &mut [Column], width: usize) {
    columns.iter_mut().for_each(|column| column.width = column.width.min(width));
    while columns.iter().map(|column| column.width + GAP).sum::<usize>() > width {
        let roomiest = columns.iter_mut().filter(|column| column.width > column.least);
        let Some(column) = roomiest.max_by_key(|column| (column.is_numeric, column.width - column.least))
        else {
            return;
        };
        column.width -= 1;
    }
}

fn lines(table: &Table, columns: &[Column], terminal: Terminal) -> Vec<String> {
    let rows = std::iter::once((None, &table.header))
        .chain(table.rows.iter().enumerate().map(|(at, row)| (Some(at), row)));
    let mut lines = Vec::new();
    for (number, row) in rows {
        let cells: Vec<Vec<String>> =
            columns.iter().map(|column| wrapped(&row[column.index], column.width)).collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        for line in 0..height {
            let cell = |(cell, column): (&Vec<String>, &Column)| {
                // Headings stand on their columns, and cells hang from their row.
                let place =
                    if number.is_some() { Some(line) } else { (line + cell.len()).checked_sub(height) };
                let text = place.and_then(|place| cell.get(place)).map_or("", String::as_str);
                let padding = " ".repeat(column.width.saturating_sub(text.width()));
                let tone = number.and_then(|row| table.tone(row, column.index)).filter(|_| !text.is_empty());
                let text = tone.map_or(text.into(), |tone| terminal.painted(text, tone));
                if column.is_numeric { format!("  {padding}{text}") } else { format!("  {text}{padding}") }
            };
            lines.push(cells.iter().zip(columns).map(cell).collect::<String>().trim_end().to_string());
        }
    }
    lines
}
