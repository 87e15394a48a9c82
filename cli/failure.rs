//! Why a command could not do its job.

use std::io;

use fairdraw::{Error, SamplerError, Verdict};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

/// How a command ends: with an exit code, or a failure.
pub type Outcome = Result<u8, Failure>;

/// The exit code of a command that did its job.
pub const DONE: u8 = 0;

/// The exit code of an audit.
pub fn exit_code(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Pass => 0,
        _ if verdict.is_failure() => 1,
        _ => 3,
    }
}

impl Failure {
    /// Tells the user, and gives the exit code.
    pub fn report(self) -> u8 {
        let code = match &self {
            // The reader has all that it wants.
            Self::Output(error) | Self::Library(Error::Io { source: error, .. })
                if error.kind() == io::ErrorKind::BrokenPipe =>
            {
                return DONE;
            }
            Self::Library(
                Error::Sampler(SamplerError::Crashed(_) | SamplerError::Timeout(_)) | Error::OutsideSpace(_),
            ) => 1,
            _ => 2,
        };
        crate::output::tell("error", &self.to_string());
        code
    }
}
