//! Where the draws of an audit come from.

use std::fmt;
use std::ops::ControlFlow;

use crate::graph::Drawn;
use crate::{Error, Sampler, Space};

/// Where the draws come from.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// They are drawn now.
    Sampler(&'a dyn Sampler),
    /// They were drawn before.
    Stored(&'a dyn Archive),
}

impl Source<'_> {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Sampler(sampler) => sampler.name(),
            Self::Stored(_) => "stored samples".into(),
        }
    }
}

/// Takes a stored sample and its log weight, and says whether to read on.
pub(crate) type Visitor<'a> = dyn FnMut(Drawn<'_>, f64, Position<'_>) -> ControlFlow<()> + 'a;

/// Samples that were drawn before.
pub(crate) trait Archive: Sync {
    /// Visits each sample. Whether it lies in `space` is for the visitor to check.
    fn visit(&self, space: &Space, visit: &mut Visitor<'_>) -> Result<(), Error>;
}

/// Where a stored sample is.
#[derive(Clone, Copy)]
pub(crate) struct Position<'a> {
    pub file: &'a str,
    pub line: u64,
}

impl Position<'_> {
    pub(crate) fn error(self, cause: String) -> Error {
        Error::Input { file: self.file.into(), line: Some(self.line), cause }
    }
}

impl fmt::Display for Position<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}", self.file, self.line)
    }
}
