//! Keeps the end of a sampler's standard error, however much it writes.

use std::io::Read;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::lines::printable;

const KEPT_BYTES: usize = 8192;
const SHOWN_LINES: usize = 10;
const SHOWN_WIDTH: usize = 200;

pub(super) struct Stderr {
    end: Arc<Mutex<Vec<u8>>>,
    /// Disconnects when the stream has ended.
    open: Receiver<()>,
}

impl Stderr {
    /// Drains `stream` on a thread of its own, so that its writer never blocks.
    pub(super) fn follow(stream: impl Read + Send + 'static) -> std::io::Result<Self> {
        let (end, (reading, open)) = (Arc::<Mutex<Vec<u8>>>::default(), channel());
        let kept = Arc::clone(&end);
        std::thread::Builder::new().spawn(move || {
            let _reading = reading;
            super::process::for_each_chunk(stream, |chunk| {
                let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
                kept.extend_from_slice(chunk);
                let surplus = kept.len().saturating_sub(KEPT_BYTES);
                kept.drain(..surplus);
                true
            });
        })?;
        Ok(Self { end, open })
    }

    /// The last lines, to follow a message; empty if there are none. The writer should be dead by now.
    pub(super) fn shown(&self) -> String {
        let _ = self.open.recv_timeout(Duration::from_millis(500));
        let end = without_escapes(&self.end.lock().unwrap_or_else(PoisonError::into_inner));
        let lines = end.rsplit(|byte| b"\r\n".contains(byte)).map(|line| printable(line, SHOWN_WIDTH));
        let mut lines: Vec<_> = lines.filter(|line| !line.trim().is_empty()).take(SHOWN_LINES).collect();
        lines.reverse();
        if lines.is_empty() {
            String::new()
        } else {
            format!("\nIts standard error ends:\n  {}", lines.join("\n  "))
        }
    }
}

/// Removes a terminal's colour and cursor codes: ESC, `[`, parameters and a final letter.
fn without_escapes(bytes: &[u8]) -> Vec<u8> {
    let mut pieces = bytes.split(|&byte| byte == 0x1B);
    let mut plain = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        let code = piece.strip_prefix(b"[").and_then(|code| code.iter().position(|byte| *byte >= b'@'));
        plain.extend_from_slice(&piece[code.map_or(0, |last| last + 2)..]);
    }
    plain
}
