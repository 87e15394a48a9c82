//! The errors of the library.

use serde::{Deserialize, Serialize};

/// Why a request could not be carried out. A sampler that fails an audit is a verdict, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A space is not written correctly.
    #[error("cannot read the space `{spec}`: {cause}")]
    #[non_exhaustive]
    Spec {
        /// The start of what was written.
        spec: String,
        /// What was found and what was expected.
        cause: String,
    },
    /// The space has no graph, for the reason given.
    #[error("the space has no graph: {0}")]
    NotGraphical(String),
    /// A graph is not in its space, for the reason given.
    #[error("a graph is outside its space: {0}")]
    OutsideSpace(String),
    /// A stated limit on size, memory or work was reached.
    #[error("{limit}; {advice}")]
    #[non_exhaustive]
    Limit {
        /// Which limit, and its value.
        limit: String,
        /// What to do instead.
        advice: String,
    },
    /// A file cannot be understood.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file, as the user named it.
        file: String,
        /// The line, counted from 1, where one is to blame.
        line: Option<u64>,
        /// What was found and what was expected.
        cause: String,
    },
    /// A file cannot be read or written.
    #[error("{file}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file, as the user named it.
        file: String,
        /// The error from the operating system.
        source: std::io::Error,
    },
    /// A setting is out of range, or does not fit the space or the sampler.
    #[error("{0}")]
    Setting(String),
    /// A sampler delivered no graphs to an analysis that needs them.
    #[error(transparent)]
    Sampler(#[from] SamplerError),
    /// A valid graph could not be measured, which is no fault of the sampler. The text is that of the panic.
    #[error("a valid graph could not be measured, which is no fault of the sampler: {0}")]
    Measuring(String),
    /// A function of a [stated law](crate::Space::tilted) panicked, or gave no number.
    #[error("{0}")]
    Law(String),
    /// The user asked the job to stop.
    #[error("the job was cancelled")]
    Cancelled,
}

impl Error {
    /// The error for a file that cannot be read or written.
    pub fn io(file: impl std::fmt::Display, source: std::io::Error) -> Self {
        Self::Io { file: file.to_string(), source }
    }

    pub(crate) fn limit(limit: impl Into<String>, advice: impl Into<String>) -> Self {
        Self::Limit { limit: limit.into(), advice: advice.into() }
    }
}

/// Why a sampler delivers no graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum SamplerError {
    /// It declines this space, which an audit lists as skipped.
    #[error("the sampler declines this space: {0}")]
    Unsupported(String),
    /// It used up its budget of work, which makes an audit inconclusive.
    #[error("{0}")]
    GaveUp(String),
    /// It panicked, died or spoke nonsense.
    #[error("{0}")]
    Crashed(String),
    /// It did not answer in time.
    #[error("{0}")]
    Timeout(String),
}

/// The text that a panic was raised with.
pub(crate) fn panic_message(panic: &(dyn std::any::Any + Send)) -> &str {
    let text = panic.downcast_ref::<&str>().copied();
    text.or(panic.downcast_ref::<String>().map(String::as_str)).unwrap_or("no message")
}
