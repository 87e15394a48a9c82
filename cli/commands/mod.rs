//! One file a command.

pub mod audit;
pub mod compare;
pub mod completions;
pub mod count;
pub mod diff;
pub mod enumerate;
pub mod exact;
pub mod info;
pub mod mixing;
pub mod motifs;
pub mod paper;
pub mod report;
pub mod sample;
pub mod shrink;
pub mod symmetry;
