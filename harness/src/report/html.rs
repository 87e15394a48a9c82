//! A document as one page that needs no other file, no network and no script.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Document, printable};
use super::{Table, Tone};

/// A table of more characters than this across is too wide for a phone, where each row becomes a card.
const NARROW: usize = 34;

pub(super) fn render(document: &Document) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (document.title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { h1 { (document.title) } (blocks(&document.blocks)) }
        }
    };
    printable(&page.into_string(), true) + "\n"
}

fn class(tone: Tone) -> String {
    format!("{tone:?}").to_lowercase()
}

fn blocks(blocks: &[(Block, bool)]) -> Markup {
    html! { @for (part, _) in blocks { (block(part)) "\n" } }
}

fn block(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Heading(text) => h2 { (text) },
            Block::Text(text) => p { (text) },
            Block::Outcome { tone, label, text } => p.outcome.(class(*tone)) { b { (label) } ": " (text) },
            Block::List(items) => ul { @for item in items { li { (item) } } },
            Block::Facts(facts) => dl { @for (label, text) in facts { dt { (label) } dd { (text) } } },
            Block::Table(rows) => (table(rows)),
            // Figures are built by the same escaping templates.
            Block::Figure { caption, svg, .. } => figure { (PreEscaped(svg)) figcaption { (caption) } },
            Block::Verbatim(text) | Block::Quote(text) => pre { (text) },
            Block::Fold(fold, inner) => details id=[&fold.anchor] open[fold.is_open] {
                summary { (fold.title) @if let Some((tone, word)) = &fold.badge { " " span.badge.(class(*tone)) { (word) } } }
                "\n" (blocks(inner))
            },
        }
    }
}

fn table(table: &Table) -> Markup {
    let numeric = table.numeric();
    let across = |column: usize| {
        table.rows.iter().chain([&table.header]).map(|row| row[column].chars().count() + 2).max()
    };
    let is_wide = numeric.len() > 2 && (0..numeric.len()).filter_map(across).sum::<usize>() > NARROW;
    let cell = |row: usize, column: usize| {
        let (text, trim) = (&table.rows[row][column], &table.trims[row]);
        let label = Some(&table.header[column]).filter(|_| is_wide && column > 0 && numeric[column]);
        html! {
            td.number[numeric[column]].lead[is_wide && table.is_leading(column)] data-label=[label] {
                @if let (0, Some(icon)) = (column, &trim.icon) { (PreEscaped(icon)) }
                @match (trim.link.as_ref().filter(|_| column == 0), table.tone(row, column)) {
                    (Some(anchor), _) => a href={ "#" (anchor) } { (text) },
                    (_, Some(tone)) => span.badge.(class(tone)) { (text) },
                    _ => (text),
                }
            }
        }
    };
    html! {
        table.wide[is_wide] {
            thead { tr { @for (heading, &numeric) in table.header.iter().zip(&numeric) { th.number[numeric] { (heading) } } } }
            tbody { @for row in 0..table.rows.len() { "\n" tr { @for column in 0..numeric.len() { (cell(row, column)) } } } }
        }
    }
}
