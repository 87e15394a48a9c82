//! One file a command.

pub mod audit;
pub mod completions;
pub mod count;
pub mod enumerate;
pub mod exact;
pub mod sample;
