//! Bias and mixing time with no sampling noise, from running a sampler's own code through every
//! random choice that it can make.

mod assert_mixes;
mod built_in;
mod canonical_key;
mod chain_analyser;
pub(crate) mod choice_tree;
mod communicating_classes;
mod curveball_matrix;
mod distance_curve;
mod law;
mod matching_law;
mod results;
mod sparse_matrix;
mod spectral_gap;
mod stationary;
mod symmetry;
#[cfg(test)]
mod tests;
mod transitions;

pub use assert_mixes::assert_mixes;
pub use built_in::{DirectAnalysis, ExactAnalysis};
pub use chain_analyser::ChainAnalyser;
pub(crate) use chain_analyser::checked_epsilon;
pub use law::{Law, Shape};
pub(crate) use matching_law::endings;
pub use results::{ChainAnalysis, Imbalance};
pub(crate) use transitions::sample_line;

use crate::ensemble::MAX_LISTED;
use crate::space::Listing;
use crate::work_budget::{Meter, Task};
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
    if space.value_law().is_some() {
        return Err(Error::limit(
            "the exact analysis does not follow weights or types",
            "test by sampling with `fairdraw audit`",
        ));
    }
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
