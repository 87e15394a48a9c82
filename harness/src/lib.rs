//! Tests whether a sampler draws uniformly from the simple graphs with given degrees.

#![warn(missing_docs)]

mod chain;
mod error;
mod exact;
mod graph;
mod random;
pub mod samplers;
mod space;

pub use chain::{ChainAnalyser, ChainAnalysis, Imbalance, Law, Shape, assert_mixes};
pub use error::Error;
pub use exact::count;
pub use graph::{Edge, Graph};
pub use num_bigint::BigUint;
pub use random::{Choices, Rng};
pub use samplers::{Batch, Chain, Draw, Promise, Sampler, SamplerError};
pub use space::{Degrees, Kind, Space};

/// What the `fairdraw` command needs beyond the public interface. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::chain::{ANALYSIS_BUDGET, DirectAnalysis, ExactAnalysis};
    pub use crate::exact::{Budget, Classes, Counted, Diagram, Listing, MAX_LISTED, Table};
    pub use crate::samplers::driver::{Driver, Fault, Progress};
    pub use crate::samplers::registry::{BUILT_IN, BuiltIn, Settings, built_in};
}
