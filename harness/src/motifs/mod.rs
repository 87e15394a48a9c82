//! Motifs and other statistics of a graph, one to a file. `null::built_in` lists them by name.

mod adjacency;
pub(crate) mod assortativity;
mod census;
pub(crate) mod checkerboard;
pub(crate) mod four_node;
pub(crate) mod nestedness;
pub(crate) mod occurrences;
pub(crate) mod rich_club;
pub(crate) mod shape;
pub(crate) mod statistics;
pub(crate) mod tetrads;
pub(crate) mod transitivity;
pub(crate) mod triads;
