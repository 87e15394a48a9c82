//! Cuts a stream of bytes into lines, and quotes them in messages.

use crate::Space;

/// The most bytes that a sample line may have: room for any spacing, and for keys of the user's own.
/// Without a space it is 1 GiB.
pub(super) fn longest_sample_line(space: Option<&Space>) -> usize {
    space.map_or(1 << 30, |space| {
        space
            .usual_edges()
            .saturating_mul(if space.values().is_empty() { 64 } else { 128 })
            .saturating_add(1 << 20)
    })
}

/// The bytes that have arrived and are not yet taken. A line ends with LF, CRLF or CR.
#[derive(Default)]
pub(super) struct Lines {
    bytes: Vec<u8>,
    start: usize,
    /// No line ends between `start` and here.
    searched: usize,
    after_return: bool,
    ended: u64,
}

impl Lines {
    pub(super) fn feed(&mut self, chunk: &[u8]) {
        self.bytes.drain(..self.start);
        self.searched -= std::mem::take(&mut self.start);
        self.bytes.extend_from_slice(chunk);
    }

    /// Ends the last line, which may lack its line end.
    pub(super) fn close(&mut self) {
        self.feed(b"\n");
    }

    /// The next whole line that is not blank, trimmed, after its number from 1.
    pub(super) fn pop(&mut self) -> Option<(u64, &[u8])> {
        while let Some(offset) = memchr::memchr2(b'\n', b'\r', &self.bytes[self.searched..]) {
            let (start, end) = (self.start, self.searched + offset);
            let ends_crlf = self.after_return && start == end && self.bytes[end] == b'\n';
            self.ended += u64::from(!ends_crlf);
            self.after_return = self.bytes[end] == b'\r';
            (self.start, self.searched) = (end + 1, end + 1);
            if !trim(&self.bytes[start..end]).is_empty() {
                return Some((self.ended, trim(&self.bytes[start..end])));
            }
        }
        self.searched = self.bytes.len();
        None
    }

    /// Once `pop` finds nothing: the line that has begun.
    pub(super) fn unfinished(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// The number of the line that has begun.
    pub(super) fn number(&self) -> u64 {
        self.ended + 1
    }
}

/// Joined files have a byte order mark at the start of each, and DOS ends a file with Ctrl-Z.
fn trim(line: &[u8]) -> &[u8] {
    let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
    line.strip_suffix(b"\x1A").unwrap_or(line).trim_ascii()
}

/// The first `most` characters of some bytes, safe to show on a terminal.
pub(super) fn printable(bytes: &[u8], most: usize) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * most + 4)]);
    let mut kept = text.chars().map(|c| if c == '\t' { ' ' } else { c }).filter(|c| !c.is_control());
    let start: String = kept.by_ref().take(most).collect();
    if kept.next().is_some() { start + "..." } else { start }
}

/// The start of a line, in backquotes.
pub(super) fn quoted(bytes: &[u8]) -> String {
    format!("`{}`", printable(bytes, 60))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_their_numbers_do_not_depend_on_the_chunks() {
        let text = "\u{FEFF}a\r\n\r\n b \n\nc\rd".as_bytes();
        for size in 1..=text.len() {
            let (mut lines, mut found) = (Lines::default(), Vec::new());
            for chunk in text.chunks(size).chain([&b"\n"[..]]) {
                lines.feed(chunk);
                while let Some((number, line)) = lines.pop() {
                    found.push(format!("{number}{}", printable(line, 9)));
                }
            }
            assert_eq!(found, ["1a", "3b", "5c", "6d"]);
        }
    }
}
