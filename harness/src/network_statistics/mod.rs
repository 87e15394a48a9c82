//! Motifs and other statistics of a graph, one to a file. `null::built_in` lists them by name.

mod adjacency;
pub(crate) mod assortativity;
pub(crate) mod c_score;
pub(crate) mod for_audits;
pub(crate) mod for_null_tests;
pub(crate) mod four_node_census;
pub(crate) mod four_node_graphs;
pub(crate) mod named_motif;
pub(crate) mod nodf;
pub(crate) mod occurrences;
pub(crate) mod of_values;
pub(crate) mod rich_club;
pub(crate) mod small_world;
pub(crate) mod transitivity;
mod triad_census;
pub(crate) mod triads;
