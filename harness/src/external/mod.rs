//! Samples that come from outside: from a running command, or from files.

mod command;
mod graph6;
mod lines;
mod process;
mod process_group;
mod request;
mod sample_parser;
mod sample_writer;
mod snapshot;
mod stderr;
mod stored;
#[cfg(all(test, unix))]
mod tests;
mod timeout;

pub use command::External;
pub use process_group::kill_samplers;
pub use sample_writer::{write_sample_line, write_valued_sample_line};
pub use stored::Stored;
