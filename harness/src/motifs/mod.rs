//! Motifs and other statistics of a graph, and how they compare with a null model.

mod census;
mod checkerboard;
pub(crate) mod profile;
pub(crate) mod statistics;

pub use census::Census;
