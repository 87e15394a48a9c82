//! A document as text that fits a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::columns;
use super::document::{Block, Document, Tone, printable};

/// Text is easier to read in lines no longer than this, however wide the terminal.
const LONGEST_LINE: usize = 100;
const NARROWEST: usize = 30;

/// Where text is shown. The default is 80 columns, without colour.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Terminal {
    pub(super) width: usize,
    has_colour: bool,
}

impl Default for Terminal {
    fn default() -> Self {
        Self { width: 80, has_colour: false }
    }
}

impl Terminal {
    /// Sets the number of columns. Only a command or a graph makes a longer line.
    pub fn width(self, columns: usize) -> Self {
        Self { width: columns.max(NARROWEST), ..self }
    }

    /// Whether verdicts are coloured, with ANSI codes.
    pub fn colour(self, has_colour: bool) -> Self {
        Self { has_colour, ..self }
    }

    /// The verdict and its cause come first, and then the title with all the rest.
    pub(super) fn render(self, document: &Document) -> String {
        let (lead, rest) = document.blocks.split_at(document.lead());
        let mut parts = self.parts(lead);
        parts.push(self.paragraph(&document.title, "", ""));
        parts.extend(self.parts(rest));
        parts.join("\n\n") + "\n"
    }

    fn parts(self, blocks: &[(Block, bool)]) -> Vec<String> {
        let lines = |lines: Vec<String>| lines.join("\n");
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
                Some(lines(items.iter().map(|item| self.paragraph(item, "  - ", "    ")).collect()))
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
                Some(lines(facts.iter().map(fact).collect()))
            }
            Block::Table(table) => Some(columns::render(table, self)),
            Block::Figure { .. } => None,
            Block::Verbatim(text) => {
                Some(format!("  {}", printable(text.trim_end(), true).replace('\n', "\n  ")))
            }
            Block::Quote(text) => {
                let text = printable(text.trim_end(), true);
                Some(lines(
                    text.lines()
                        .flat_map(|line| pieces(line, self.width - 2))
                        .map(|line| format!("  {line}"))
                        .collect(),
                ))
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

    pub(super) fn painted(self, text: &str, tone: Tone) -> String {
        let code = match tone {
            Tone::Good => "1;32",
            Tone::Bad => "1;31",
            Tone::Unsure => "1;33",
            Tone::Notable => "1;36",
        };
        if self.has_colour { format!("\u{1b}[{code}m{text}\u{1b}[0m") } else { text.into() }
    }
}

/// A paragraph in lines of at most `width` columns. Only a word that is longer than that is split.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let text = printable(text, false);
    for word in text.split(' ').filter(|word| !word.is_empty()).flat_map(|word| pieces(word, width)) {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// Text cut into pieces that fit, after a slash or a comma where there is one.
fn pieces(mut text: &str, width: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    while text.width() > width.max(2) {
        let mut used = 0;
        let overflows = |(_, c): &(usize, char)| {
            used += c.width().unwrap_or(0);
            used > width.max(2)
        };
        let Some((end, _)) = text.char_indices().find(overflows) else { break };
        let joint =
            ['/', ','].into_iter().find_map(|mark| text[..end].rfind(mark).filter(|&at| 2 * at >= end));
        let (piece, rest) = text.split_at(joint.map_or(end, |at| at + 1));
        pieces.push(piece);
        text = rest;
    }
    pieces.push(text);
    pieces
}
