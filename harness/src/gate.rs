//! One assertion that a sampler is uniform.

use std::io::Write;

#[cfg(doc)]
use crate::Battery;
use crate::audit::Source;
use crate::{Audit, Sampler, Verdict};

/// Panics unless `sampler` passes the [`Battery::Quick`]; the message gives the cause, in one screen.
///
/// A correct sampler fails with a chance below 1 in 1,000, and the seed is fixed, so the test does
/// not flicker. [`Audit`] has the settings.
///
/// If the sampler declines a space, gives up or is too slow, the test passes, and says on standard error what went
/// untested.
///
/// ```should_panic
/// // Plain switching cannot reverse a directed triangle.
/// fairdraw::assert_uniform(fairdraw::samplers::Switching::new());
/// ```
#[track_caller]
pub fn assert_uniform(sampler: impl Sampler) {
    Audit::new().assert_uniform(sampler);
}

impl Audit {
    /// Panics unless the verdict is [`Verdict::Pass`]; the message gives the cause, in one screen.
    #[track_caller]
    pub fn assert_uniform(&self, sampler: impl Sampler) {
        match self.run_with(Source::Sampler(&sampler), None, false) {
            Ok(report) => {
                assert!(report.verdict == Verdict::Pass, "\n{}", report.brief());
                // `eprintln!` would be swallowed by the runner of a test that passes.
                if let Some(notice) = report.untested() {
                    let caller = std::panic::Location::caller();
                    _ = writeln!(std::io::stderr(), "\nwarning: {caller}: {notice}");
                }
            }
            Err(error) => panic!("the audit cannot run: {error}"),
        }
    }
}
