//! Counting, ranking and listing the simple graphs with given degrees.

mod decision_diagram;
mod ranks;
mod table;

pub(crate) use decision_diagram::Diagram;
pub(crate) use ranks::Ranks;
pub(crate) use table::Table;
