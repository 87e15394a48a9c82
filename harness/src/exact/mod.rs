//! Exact knowledge of a space: its graphs, their number and their isomorphism classes.

mod budget;
mod classes;
mod counted;
mod diagram;
mod listing;
mod table;

pub use budget::Budget;
pub(crate) use budget::{Meter, Task};
pub use classes::Classes;
pub use counted::{Counted, count};
pub use diagram::Diagram;
pub use listing::{Listing, MAX_LISTED};
pub use table::Table;
