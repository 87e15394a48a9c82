//! Bias and mixing time with no sampling noise, from running a sampler's own code through every
//! random choice that it can make.

mod analyser;
mod analysis;
mod built_in;
mod canonical;
mod curve;
mod gate;
mod law;
mod matching;
mod matrix;
mod replay;
mod rounds;
mod spectrum;
mod stationary;
mod structure;
mod symmetry;
#[cfg(test)]
mod tests;
mod transitions;

pub use analyser::ChainAnalyser;
pub(crate) use analyser::checked_epsilon;
pub use analysis::{ChainAnalysis, Imbalance};
pub use built_in::{DirectAnalysis, ExactAnalysis};
pub use gate::assert_mixes;
pub use law::{Law, Shape};
pub(crate) use matching::endings;
pub(crate) use matrix::Sum;
pub(crate) use transitions::sample_line;

use crate::exact::{Listing, MAX_LISTED, Meter, Task};
use crate::{Error, Space};

const ANALYSING: Task = Task {
    name: "the exact analysis",
    instead: "use a smaller space, or test by sampling with `fairdraw audit`",
};

/// Hardly any analysis takes less work than this for each graph.
const WORK_PER_GRAPH: usize = 4_000;
/// What the listing and the analysis hold for each graph, besides the matrix.
const BYTES_PER_GRAPH: usize = 200;

/// Lists a space, or refuses at once if the budget cannot cover its graphs.
fn list(space: &Space, meter: &Meter) -> Result<Listing, Error> {
    let most = (meter.left() / WORK_PER_GRAPH).min(MAX_LISTED);
    let listing = Listing::at_most(space, most).map_err(|error| match error {
        Error::Limit { limit, .. } => Error::limit(
            format!("the exact analysis needs a list of the graphs, but {limit}"),
            format!("{}{}", if most < MAX_LISTED { "raise --max-work, or " } else { "" }, ANALYSING.instead),
        ),
        other => other,
    })?;
    meter.foresee(0, listing.len() * BYTES_PER_GRAPH)?;
    Ok(listing)
}
