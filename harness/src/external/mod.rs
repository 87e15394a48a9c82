//! Samples that come from outside: from a running command, or from files.

mod command;
mod graph6;
mod group;
mod lines;
mod parse;
mod patience;
mod process;
mod request;
mod stderr;
mod stored;
#[cfg(all(test, unix))]
mod tests;
mod write;

pub use command::External;
pub use group::kill_samplers;
pub use stored::Stored;
pub use write::write_sample_line;
