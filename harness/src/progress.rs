//! How a long job is set up, how it shows its progress, and how it is stopped.

use std::sync::Arc;

/// Hears how far a long job has come, and can cancel it. Every method does nothing by default.
///
/// ```
/// use fairdraw::{Audit, Error, Progress, samplers::Curveball};
///
/// struct Impatient;
///
/// impl Progress for Impatient {
///     fn is_cancelled(&self) -> bool {
///         true
///     }
/// }
///
/// let audit = Audit::new().progress(std::sync::Arc::new(Impatient));
/// assert!(matches!(audit.run(&Curveball::new()), Err(Error::Cancelled)));
/// ```
pub trait Progress: Send + Sync {
    /// A task of `total` units begins; 0 if their number is not known.
    fn start(&self, _task: &str, _total: u64) {}
    /// Some more units are done.
    fn advance(&self, _units: u64) {}
    /// The task is over.
    fn finish(&self) {}
    /// Something is now known that the user may want to see before the end.
    fn note(&self, _news: &str) {}
    /// Whether the job should stop. It is asked before each draw. The job then fails with
    /// [`Error::Cancelled`](crate::Error::Cancelled), but an audit that draws on reports what it knows.
    fn is_cancelled(&self) -> bool {
        false
    }
}

pub(crate) struct Silent;

impl Progress for Silent {}

/// Shows nothing, but can still be cancelled.
pub(crate) struct Quiet(pub Arc<dyn Progress>);

impl Progress for Quiet {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}
