//! What is wrong with a file, and the wording that messages about files share.

use crate::Error;

/// An error that does not yet know its file.
#[derive(Debug)]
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

    pub(super) fn in_file(self, file: &str) -> Error {
        Error::Input { file: file.into(), line: self.line, cause: self.cause }
    }
}

/// Text from a file, made short and safe for a terminal.
pub(super) fn shown(text: &str) -> String {
    const LONGEST: usize = 50;
    if text.is_empty() {
        return "nothing".into();
    }
    let start: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{start}{}`", if text.chars().nth(LONGEST).is_some() { "..." } else { "" })
}

/// "1 loop", "2 loops".
pub(super) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn line_ends(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}
