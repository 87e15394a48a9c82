//! Why the draws from a space ended early.

use crate::sampling::driver::Fault;
use crate::{Edge, Error, SamplerError};

pub(crate) enum Stop {
    Sampler(SamplerError),
    /// A running chain of so many states was too short to see it forget its start.
    ShortChain(u64),
    /// One draw settles it.
    Refused {
        sample: String,
        reason: String,
        edges: Vec<Edge>,
    },
    /// The time was up, or the user asked.
    Clock,
    /// The audit itself cannot go on.
    Error(Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Taker(error) => Self::Error(error),
            Fault::Stopped => Self::Clock,
            Fault::Invalid { number, edges, reason } => {
                Self::Refused { sample: format!("sample {number}"), reason, edges }
            }
            Fault::Sampler(error) => Self::Sampler(error),
        }
    }
}
