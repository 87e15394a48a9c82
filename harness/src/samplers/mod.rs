//! The built-in samplers.
//!
//! Every sample of a chain is a fresh run from the start graph of the space: varying the start
//! would hide graphs that the chain cannot reach.

mod adjustable_length;
mod chain;
mod configuration;
mod count_tables;
pub(crate) mod curveball;
mod exact;
mod go_with_the_winners;
pub(crate) mod matching;
mod metropolis;
mod prefetch;
mod re_pairing;
pub(crate) mod registry;
mod rewiring;
mod running_chain;
mod sampler;
mod simd_search;
pub(crate) mod stub_pairing;
mod switching;

pub use crate::error::SamplerError;
pub use adjustable_length::Adjustable;
pub use chain::{Chain, FromChain};
pub(crate) use chain::{DEFAULT_SWAPS_PER_EDGE, steps};
pub use configuration::MatchingStrict;
pub(crate) use count_tables::Margins;
pub use count_tables::{HeatBath, Patefield};
pub use curveball::Curveball;
pub use exact::Exact;
pub use go_with_the_winners::Winners;
pub use matching::Matching;
pub use metropolis::Metropolis;
pub(crate) use metropolis::MetropolisOn;
pub(crate) use re_pairing::RePairingOn;
pub use re_pairing::{DoubleEdgeSwap, RePairing};
pub use registry::{BuiltIn, Settings};
pub use rewiring::Rewiring;
pub use running_chain::Running;
pub(crate) use running_chain::Thinning;
pub use sampler::{Batch, Draw, Promise, Sampler};
pub(crate) use sampler::{declining, forward_claims, short_type_name, wrapped};
pub use switching::Switching;
