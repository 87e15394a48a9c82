//! Sets of edges for the switching chain. Each is the fastest for some size and density of graph.

pub(crate) mod bit_matrix;
pub(crate) mod byte_matrix;
pub(crate) mod hash16;
pub(crate) mod hash32;
pub(crate) mod source_lists;
pub(crate) mod target_lists;
