//! From a SPACE argument to a space.

use clap::Args;
use fairdraw::Space;

use crate::failure::Failure;

/// The help of every SPACE argument.
pub const SPACE_HELP: &str = "A spec (undirected:3,2,2,2,1, directed:OUT/IN, mutual:OUT/IN/MUTUAL, bipartite:ROWS/COLUMNS; \
     AxN repeats A), hub-toy, or a file with a degree table or a network";

/// How to read a SPACE argument.
#[derive(Args, Clone, Debug, Default)]
pub struct InputOptions {}

impl InputOptions {
    /// Fails with `Error::NotGraphical` if no graph has the degrees.
    pub fn space(&self, argument: &str) -> Result<Space, Failure> {
        Ok(argument.parse()?)
    }
}
