//! The width and the colours of a terminal, and text that fits it.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::report::Tone;
use crate::report::document::printable;
use crate::setter_macros::setters;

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
    setters! {
        /// Sets the number of columns. Only a command or a graph makes a longer line.
        pub fn width(columns: usize) => width = columns.max(NARROWEST);
        /// Whether verdicts are coloured, with ANSI codes.
        pub fn colour(has_colour: bool) => has_colour = has_colour;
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
pub(super) fn pieces(mut text: &str, width: usize) -> Vec<&str> {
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
