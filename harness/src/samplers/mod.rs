//! The built-in samplers.

mod chain;
pub(crate) mod driver;
mod sampler;

pub use chain::{Chain, FromChain};
pub use sampler::{Batch, Draw, Promise, Sampler, SamplerError};
