//! Motifs and other statistics of a graph, and how they compare with a null model.

mod census;
pub(crate) mod checkerboard;
pub(crate) mod statistics;

pub use census::Census;
