//! How wide the terminal is, and whether it wants colour.

use std::io;

use anstream::{AutoStream, ColorChoice};
use fairdraw::report::{Terminal, wrapped};
use terminal_size::{Height, Width, terminal_size_of};

/// The width of a terminal, unless `COLUMNS` says otherwise.
fn width(size: Option<(Width, Height)>) -> Option<usize> {
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    given.filter(|&columns| columns > 0).or(size.map(|(Width(columns), _)| columns.into()))
}

/// Standard output. A pipe gets 80 columns, and no colour; so does any terminal under `NO_COLOR`.
pub fn for_output() -> Terminal {
    // Making the stream is what turns on colour codes in a Windows console.
    let has_colour = AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi;
    let terminal = Terminal::default().colour(has_colour);
    width(terminal_size_of(io::stdout())).map_or(terminal, |columns| terminal.width(columns))
}

/// A message for standard error. A log keeps each on one line, so that it can be searched.
pub fn fit_message(message: &str) -> String {
    let size = terminal_size_of(io::stderr());
    let Some(columns) = size.and_then(|_| width(size)) else { return message.into() };
    let fit = |line: &str| {
        let indent = &line[..line.len() - line.trim_start().len()];
        match line.chars().count() <= columns && line.is_ascii() || line.trim_start().starts_with("fairdraw ")
        {
            true => line.to_string(),
            false => format!(
                "{indent}{}",
                wrapped(line, columns.saturating_sub(indent.len() + 2).max(20))
                    .join(&format!("\n  {indent}"))
            ),
        }
    };
    message.lines().map(fit).collect::<Vec<_>>().join("\n")
}
