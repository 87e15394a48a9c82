//! Whether an outcome is good news.

/// Whether an outcome is good news.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tone {
    /// Nothing is wrong.
    Good,
    /// Something is wrong.
    Bad,
    /// It cannot be said.
    Unsure,
    /// It is a finding, and neither good nor bad.
    Notable,
}
