//! What an audit can conclude.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The conclusion on one space, or on a whole run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing was found; the report says what bias the run would have detected.
    Pass,
    /// Some graphs come too often and others too seldom.
    Biased,
    /// Some graphs never come, beyond chance.
    Unreachable,
    /// The draws are correlated, repeated, drifting or too even.
    Dependent,
    /// A sample is outside the space.
    Invalid,
    /// The sampler panicked, died or spoke nonsense.
    Crashed,
    /// An external sampler did not answer in time.
    Timeout,
    /// There are too few samples, or too little effective weight, to judge.
    Inconclusive,
    /// The sampler declined the space. A whole run never has this verdict.
    Skipped,
    /// Two generators do not have the same law, or a generator lacks its symmetry. Neither is known to be right.
    Differs,
}

impl Verdict {
    /// Whether a fault of the sampler was found.
    pub fn is_failure(self) -> bool {
        !matches!(self, Self::Pass | Self::Inconclusive | Self::Skipped)
    }

    /// The gravest verdict; a fault that can cause the others comes before them.
    pub(crate) fn overall(verdicts: impl Iterator<Item = Self> + Clone) -> Self {
        use Verdict::*;
        let order = [Invalid, Crashed, Timeout, Dependent, Unreachable, Biased, Inconclusive, Pass];
        order
            .into_iter()
            .find(|&grave| verdicts.clone().any(|verdict| verdict == grave))
            .unwrap_or(Inconclusive)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
