//! What a process must do before it ends in the middle of a job.

/// For a process that is about to exit on a signal: kills every external sampler, and waits until no file is
/// half-written. From then on any thread that uses such a sampler or writes a report blocks for ever.
pub fn prepare_to_exit() {
    #[cfg(feature = "external")]
    crate::external::kill_samplers();
    #[cfg(any(feature = "files", feature = "html"))]
    std::mem::forget(crate::output_folder::finish_writing());
}
