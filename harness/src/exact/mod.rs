//! Exact knowledge of a space: its graphs, their number and their isomorphism classes.

mod classes;
mod diagram;
mod listing;
mod table;

pub use classes::Classes;
pub use diagram::Diagram;
pub use listing::{Listing, MAX_LISTED};
pub use table::{Budget, Table};
