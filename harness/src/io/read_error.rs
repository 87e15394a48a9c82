//! What is wrong with a file, and the wording that messages about files share.

use crate::Error;

/// An error that does not yet know its file.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    line: Option<u64>,
    cause: String,
}

impl Fault {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    pub(super) fn at(line: u64, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    pub(super) fn expected(line: u64, wanted: &str, found: &str) -> Self {
        Self::at(line, format!("expected {wanted}, found {}", shown(found)))
    }

    /// For a format whose parser keeps no lines.
    pub(super) fn without_line(self) -> Self {
        Self { line: None, ..self }
    }

    pub(super) fn in_file(self, file: &str) -> Error {
        Error::Input { file: file.into(), line: self.line, cause: self.cause }
    }
}

/// Returns a [`Fault`]: from its line if it has one, and then its cause as for `format!`.
macro_rules! refuse {
    ($cause:literal $($values:tt)*) => {
        return Err($crate::io::read_error::Fault::new(format!($cause $($values)*)))
    };
    ($line:expr, $($cause:tt)+) => {
        return Err($crate::io::read_error::Fault::at($line, format!($($cause)+)))
    };
}
pub(super) use refuse;

/// Text from a file, made short and safe for a terminal.
pub(super) fn shown(text: &str) -> String {
    if text.is_empty() { "nothing".into() } else { format!("`{}`", clipped(text, 50)) }
}

/// The start of a text, with no control characters.
pub(super) fn clipped(text: &str, longest: usize) -> String {
    let start: String = text.chars().take(longest).map(|c| if c.is_control() { ' ' } else { c }).collect();
    start + if text.chars().nth(longest).is_some() { "..." } else { "" }
}

/// "1 loop", "2 loops".
pub(super) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn line_ends(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}
