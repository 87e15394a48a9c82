//! A document as Markdown, with one SVG file a figure.

use super::Table;
use super::document::{Block, Document, printable};
use crate::number_format::Joined;

pub(super) fn render(document: &Document, stem: &str) -> Vec<(String, String)> {
    let mut files = Vec::new();
    let mut parts = vec![format!("# {}", escape(&document.title))];
    add(&document.blocks, 2, stem, &mut parts, &mut files);
    files.push((format!("{stem}.md"), parts.join("\n\n") + "\n"));
    files
}

fn add(
    blocks: &[(Block, bool)],
    level: usize,
    stem: &str,
    parts: &mut Vec<String>,
    files: &mut Vec<(String, String)>,
) {
    for (block, _) in blocks {
        let part = match block {
            Block::Fold(fold, blocks) => {
                parts.push(format!("{} {}", "#".repeat(level), escape(&fold.title)));
                add(blocks, level + 1, stem, parts, files);
                continue;
            }
            Block::Facts(facts) => {
                let line = |(label, text): &(String, String)| format!("- **{label}:** {}", escape(text));
                facts.iter().map(line).joined("\n")
            }
            Block::Heading(text) => format!("{} {}", "#".repeat(level), escape(text)),
            Block::Text(text) => escape_paragraph(text),
            Block::Outcome { label, text, .. } => format!("**{}**: {}", escape(label), escape(text)),
            Block::List(items) => {
                items.iter().map(|item| format!("- {}", escape_paragraph(item))).joined("\n")
            }
            Block::Table(rows) => table(rows),
            Block::Figure { name, caption, svg } => {
                files.push((format!("{stem}-{name}.svg"), format!("{svg}\n")));
                format!("![{name}]({stem}-{name}.svg)\n\n{}", escape_paragraph(caption))
            }
            Block::Verbatim(text) | Block::Quote(text) => {
                let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(3.max(longest_run + 1));
                format!("{fence}\n{}\n{fence}", printable(text.trim_end(), true))
            }
        };
        parts.push(part);
    }
}

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let escaped = |row: &Vec<String>| line(row.iter().map(|cell| escape(cell)).collect());
    let rule =
        line(table.numeric().iter().map(|&numeric| if numeric { "--:" } else { "---" }.into()).collect());
    [escaped(&table.header), rule].into_iter().chain(table.rows.iter().map(escaped)).joined("\n")
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text, false).trim().chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Also keeps the first word from starting a list or a rule.
fn escape_paragraph(text: &str) -> String {
    let mut escaped = escape(text);
    let digits = escaped.bytes().take_while(u8::is_ascii_digit).count();
    let rest = &escaped[digits..];
    if rest.starts_with(". ") || rest.starts_with(") ") || (digits == 0 && rest.starts_with(['-', '+', '=']))
    {
        escaped.insert(digits, '\\');
    }
    escaped
}
