//! What a user can say about a file that the file does not say itself.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Kind};

/// Each setting that is left out is worked out from the file, and the choice is noted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The kind of space wanted.
    pub kind: Option<Kind>,
    /// One of [`format_names`](super::format_names).
    pub format: Option<String>,
    /// The label of a text encoding, such as `windows-1251`.
    pub encoding: Option<String>,
    /// What divides the fields of a table.
    pub separator: Option<Separator>,
    /// Whether the first row of a table names its columns.
    pub header: Option<bool>,
    /// How many lines at the top to leave unread.
    pub skip_lines: usize,
    /// Whether to turn every directed edge round.
    pub reverse: bool,
    /// Whether to exchange rows and columns: the sides of a bipartite network, or else the ends of every edge.
    pub transpose: bool,
    /// The columns of an edge list's source, target and count, or those of the degrees; by heading, or by
    /// number from 1.
    pub columns: Vec<String>,
    /// The columns of a table to leave unread, named in the same way.
    pub skip_columns: Vec<String>,
    /// The rows of a matrix to leave unread, by label or by number from 1.
    pub skip_rows: Vec<String>,
    /// Whether the totals and the sampling effort in a matrix are nodes like any other.
    pub keep_all: bool,
    /// Whether a row of an edge list is no edge if its count is 0.
    pub drop_zeros: Option<bool>,
    /// Whether every line of a table that starts with `#` or `%` is a comment.
    pub comments: Option<bool>,
    /// The sheet of a workbook, by name or by number from 1.
    pub sheet: Option<String>,
    /// What a network keeps beyond its simple graph, and random graphs may then have too.
    pub keep: super::Keep,
    /// Whether those are as likely as their stub pairings, rather than all equally likely.
    pub stubs: bool,
    /// A file whose edges are forbidden pairs.
    pub forbid: Option<std::path::PathBuf>,
    /// Whether an `NA` cell is only empty, rather than a forbidden pair.
    pub missing_is_zero: bool,
    /// Whether only the largest connected part of a network is kept.
    pub largest_part: bool,
    /// Whether the weights of the edges are read, for [`Input::values`](super::Input::values).
    pub weights: bool,
    /// The column or attribute that holds the types of the edges. `sign` gives the signs of the weights,
    /// unless a column has that heading.
    pub types: Option<String>,
    /// Whether each cell of a matrix must be from 0 to 1.
    pub(super) are_chances: bool,
}

impl ReadOptions {
    pub(super) fn reads_values(&self) -> bool {
        self.weights || self.types.is_some()
    }

    /// Whether the weights of the edges are put to use.
    pub(super) fn uses_weights(&self) -> bool {
        self.weights
            || self.keep.counts
            || self.types.as_deref().is_some_and(|types| types.eq_ignore_ascii_case(super::edge_values::SIGN))
    }
}

/// What divides the fields of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// Any run of spaces and tabs.
    Space,
    /// One ASCII character; two in a row enclose an empty field.
    Byte(u8),
}

const NAMED: [(&str, Separator); 4] = [
    ("space", Separator::Space),
    ("tab", Separator::Byte(b'\t')),
    ("comma", Separator::Byte(b',')),
    ("semicolon", Separator::Byte(b';')),
];

impl FromStr for Separator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)), text.as_bytes()) {
            (Some(&(_, separator)), _) => Ok(separator),
            (_, b" ") => Ok(Self::Space),
            (_, b"\t" | b"\\t") => Ok(Self::Byte(b'\t')),
            (_, &[byte]) if byte.is_ascii_punctuation() && byte != b'"' => Ok(Self::Byte(byte)),
            _ => Err(Error::Setting(format!(
                "`{text}` is not a separator; expected space, tab, comma, semicolon or one punctuation mark"
            ))),
        }
    }
}

impl fmt::Display for Separator {
    /// The plural, as in "separated by commas".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (NAMED.iter().find(|(_, separator)| separator == self), self) {
            (_, Self::Space) => f.write_str("spaces or tabs"),
            (Some((name, _)), _) => write!(f, "{name}s"),
            (None, &Self::Byte(byte)) => write!(f, "`{}`", char::from(byte)),
        }
    }
}
