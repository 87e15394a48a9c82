//! A document as text that fits a terminal.

pub(crate) mod table;
pub(crate) mod wrapping;

use super::document::{Block, Document, printable};
use crate::number_format::Joined;
use wrapping::{Terminal, pieces, wrapped};

/// Text is easier to read in lines no longer than this, however wide the terminal.
const LONGEST_LINE: usize = 100;

impl Terminal {
    /// The verdict and its cause come first, and then the title with all the rest.
    pub(super) fn render(self, document: &Document) -> String {
        let (lead, rest) = document.blocks.split_at(document.lead());
        let mut parts = self.parts(lead);
        parts.push(self.paragraph(&document.title, "", ""));
        parts.extend(self.parts(rest));
        parts.join("\n\n") + "\n"
    }

    fn parts(self, blocks: &[(Block, bool)]) -> Vec<String> {
        let part = |block: &Block| match block {
            Block::Heading(text) => Some(self.paragraph(text, "== ", "   ")),
            Block::Text(text) => Some(self.paragraph(text, "", "")),
            Block::Outcome { tone, label, text } => {
                let label = printable(&label.to_uppercase(), false);
                Some(self.paragraph(&format!("{label}: {text}"), "", "").replacen(
                    &label,
                    &self.painted(&label, *tone),
                    1,
                ))
            }
            Block::List(items) => {
                Some(items.iter().map(|item| self.paragraph(item, "  - ", "    ")).joined("\n"))
            }
            Block::Facts(facts) => {
                let widest = facts.iter().map(|fact| fact.0.len() + 2).max().unwrap_or(0).min(self.width / 2);
                let fact = |(label, text): &(String, String)| {
                    self.paragraph(
                        text,
                        &format!("  {:widest$}", format!("{label}: ")),
                        &" ".repeat(widest + 2),
                    )
                };
                Some(facts.iter().map(fact).joined("\n"))
            }
            Block::Table(table) => Some(table::render(table, self)),
            Block::Figure { .. } => None,
            Block::Verbatim(text) => {
                Some(format!("  {}", printable(text.trim_end(), true).replace('\n', "\n  ")))
            }
            Block::Quote(text) => {
                let text = printable(text.trim_end(), true);
                let lines = text.lines().flat_map(|line| pieces(line, self.width - 2));
                Some(lines.map(|line| format!("  {line}")).joined("\n"))
            }
            Block::Fold(fold, blocks) => Some(
                [vec![self.paragraph(&fold.title, "== ", "   ")], self.parts(blocks)].concat().join("\n\n"),
            ),
        };
        blocks.iter().filter(|(_, brief)| *brief).filter_map(|(block, _)| part(block)).collect()
    }

    fn paragraph(self, text: &str, first_indent: &str, indent: &str) -> String {
        let room = self.width.min(LONGEST_LINE).saturating_sub(first_indent.len());
        format!("{first_indent}{}", wrapped(text, room).join(&format!("\n{indent}")))
    }
}
