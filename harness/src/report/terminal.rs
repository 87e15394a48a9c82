//! A document as plain text.

use super::document::{Block, Document, Table, printable};

const WIDTH: usize = 100;

pub(super) fn render(document: &Document) -> String {
    let blocks = document.blocks.iter().filter(|(_, brief)| *brief).filter_map(|(block, _)| match block {
        Block::Heading(text) => Some(format!("== {}", printable(text, false))),
        Block::Text(text) => Some(wrap(text, "", "")),
        Block::Outcome { label, text, .. } => {
            Some(wrap(&format!("{}: {text}", label.to_uppercase()), "", ""))
        }
        Block::List(items) => {
            Some(items.iter().map(|item| wrap(item, "  - ", "    ")).collect::<Vec<_>>().join("\n"))
        }
        Block::Table(rows) => Some(table(rows)),
        Block::Figure { .. } => None,
        Block::Verbatim(text) => {
            Some(format!("  {}", printable(text.trim_end(), true).replace('\n', "\n  ")))
        }
    });
    std::iter::once(printable(&document.title, false)).chain(blocks).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn wrap(text: &str, first_indent: &str, indent: &str) -> String {
    let mut lines = vec![first_indent.to_string()];
    let mut width = 0;
    for word in printable(text, false).split(' ').filter(|word| !word.is_empty()) {
        let length = word.chars().count();
        if width > 0 && indent.len() + width + 1 + length > WIDTH {
            lines.push(indent.into());
            width = 0;
        }
        let last = lines.len() - 1;
        lines[last] += if width > 0 { " " } else { "" };
        lines[last] += word;
        width += length + usize::from(width > 0);
    }
    lines.join("\n")
}

fn table(table: &Table) -> String {
    let rows = || std::iter::once(&table.header).chain(&table.rows);
    let width = |column: usize| rows().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDTH);
    let columns: Vec<(usize, bool)> = (0..table.header.len()).map(width).zip(table.numeric()).collect();
    let lines = rows().map(|row| {
        let cells = row.iter().zip(&columns).map(|(cell, &(width, numeric))| {
            let cell = printable(cell, false);
            if numeric { format!("  {cell:>width$}") } else { format!("  {cell:<width$}") }
        });
        cells.collect::<String>().trim_end().to_string()
    });
    lines.collect::<Vec<_>>().join("\n")
}
