//! Why the draws from a space ended early.

use super::Verdict;
use crate::samplers::driver::Fault;
use crate::{Edge, Error, SamplerError};

/// A larger graph is left out of a report.
pub(super) const MAX_SHOWN_EDGES: usize = 1_000;

pub(super) enum Stop {
    /// It settles the verdict.
    Verdict { verdict: Verdict, message: String },
    /// One draw settles it.
    Refused { sample: String, reason: String, edges: Vec<Edge> },
    /// The time was up, or the user asked.
    Clock,
    /// The audit itself cannot go on.
    Error(Error),
}

impl Stop {
    pub(super) fn with(verdict: Verdict, message: String) -> Self {
        Self::Verdict { verdict, message }
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Taker(error) => Self::Error(error),
            Fault::Stopped => Self::Clock,
            Fault::Invalid { number, edges, reason } => {
                Self::Refused { sample: format!("sample {number}"), reason, edges }
            }
            Fault::Sampler(SamplerError::Unsupported(reason)) => Self::with(Verdict::Skipped, reason),
            Fault::Sampler(SamplerError::GaveUp(reason)) => Self::with(Verdict::Inconclusive, reason),
            Fault::Sampler(SamplerError::Crashed(reason)) => Self::with(Verdict::Crashed, reason),
            Fault::Sampler(SamplerError::Timeout(reason)) => Self::with(Verdict::Timeout, reason),
        }
    }
}
