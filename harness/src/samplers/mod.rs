//! The built-in samplers.
//!
//! Every sample of a chain is a fresh run from the start graph of the space: varying the start
//! would hide graphs that the chain cannot reach.

mod adjustable;
pub(crate) mod agenda;
mod chain;
mod curveball;
pub(crate) mod deadline;
pub(crate) mod driver;
mod exact;
mod market;
pub(crate) mod matching;
mod memory;
pub(crate) mod pairing;
mod re_pairing;
pub(crate) mod registry;
mod running;
mod sampler;
mod strict;
mod switching;
mod tags;
mod winners;

pub use adjustable::Adjustable;
pub use chain::{Chain, FromChain};
pub(crate) use chain::{DEFAULT_SWAPS_PER_EDGE, steps};
pub use curveball::Curveball;
pub use exact::Exact;
pub use matching::Matching;
pub use re_pairing::RePairing;
pub(crate) use re_pairing::RePairingOn;
pub use registry::{BuiltIn, Settings};
pub use running::Running;
pub(crate) use running::{Thinned, Thinning};
pub(crate) use sampler::declining;
pub use sampler::{Batch, Draw, Promise, Sampler, SamplerError};
pub use strict::MatchingStrict;
pub use switching::Switching;
pub use winners::Winners;
