//! Exact knowledge of a space: its graphs, their number and their isomorphism classes.

mod budget;
mod classes;
mod counted;
mod diagram;
mod listing;
mod roll;
mod table;
#[cfg(test)]
mod tests;

pub use budget::Budget;
pub(crate) use budget::{Meter, Task};
pub use classes::Classes;
pub(crate) use counted::drawer;
pub use counted::{Counted, count, count_within};
pub use diagram::Diagram;
pub use listing::{Listing, MAX_LISTED};
pub(crate) use roll::Roll;
pub use table::Table;
