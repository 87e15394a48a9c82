//! Why a command could not do its job.

use std::io;
use std::process::ExitCode;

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

/// How a command ends.
pub type Outcome = Result<ExitCode, Failure>;

/// The exit code of an audit.
pub fn exit_code(verdict: Verdict) -> ExitCode {
    ExitCode::from(match verdict {
        Verdict::Pass => 0,
        _ if verdict.is_failure() => 1,
        _ => 3,
    })
}

impl Failure {
    /// Tells the user, and gives the exit code.
    pub fn report(self) -> ExitCode {
        let code = match &self {
            // The reader has all that it wants.
            Self::Output(error) | Self::Library(Error::Io { source: error, .. })
                if error.kind() == io::ErrorKind::BrokenPipe =>
            {
                return ExitCode::SUCCESS;
            }
            Self::Library(
                Error::Sampler(SamplerError::Crashed(_) | SamplerError::Timeout(_)) | Error::OutsideSpace(_),
            ) => 1,
            _ => 2,
        };
        crate::output::tell("error", &self.to_string());
        ExitCode::from(code)
    }
}
