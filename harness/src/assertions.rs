//! Assertions for tests: that a sampler is uniform, that two laws agree, that a law has a symmetry.

use std::io::Write;

#[cfg(doc)]
use crate::Battery;
use crate::audit::Source;
use crate::{Audit, Diff, DiffReport, Error, Generator, Sampler, Symmetry, Verdict};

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

/// Panics unless two generators have the same law; the message says what differs. [`Diff`] has the settings.
///
/// ```
/// use fairdraw::{Edge, Rng};
///
/// let old = |rng: &mut Rng| -> Vec<Edge> { (1..20).map(|v| (rng.below(v) as u32, v as u32)).collect() };
/// let new = |rng: &mut Rng| -> Vec<Edge> { (1..20).rev().map(|v| (v, (rng.unit() * f64::from(v)) as u32)).collect() };
/// fairdraw::assert_same_law(old, new);
/// ```
#[track_caller]
pub fn assert_same_law(a: impl Generator, b: impl Generator) {
    Diff::new().assert_same_law(a, b);
}

/// Panics unless a generator's law has a symmetry; the message says what differs.
#[track_caller]
pub fn assert_symmetric(generator: impl Generator, symmetry: &Symmetry) {
    Diff::new().assert_symmetric(generator, symmetry);
}

/// Panics unless a generator has the law of its snapshot, which is [written](Diff::write_snapshot) if it is missing.
/// Other random numbers pass, and another law fails.
#[cfg(feature = "external")]
#[track_caller]
pub fn assert_law_snapshot(generator: impl Generator, path: impl AsRef<std::path::Path>) {
    Diff::new().assert_law_snapshot(generator, path);
}

impl Diff<'_> {
    /// [`assert_same_law`] with these settings.
    #[track_caller]
    pub fn assert_same_law(&self, a: impl Generator, b: impl Generator) {
        assert_passes(self.run(&a, &b), "");
    }

    /// [`assert_symmetric`] with these settings.
    #[track_caller]
    pub fn assert_symmetric(&self, generator: impl Generator, symmetry: &Symmetry) {
        assert_passes(self.run_symmetry(&generator, symmetry), "");
    }

    /// [`assert_law_snapshot`] with these settings.
    #[cfg(feature = "external")]
    #[track_caller]
    pub fn assert_law_snapshot(&self, generator: impl Generator, path: impl AsRef<std::path::Path>) {
        let advice = "If the law was meant to change, run the test once with FAIRDRAW_UPDATE_SNAPSHOTS=1.";
        assert_passes(self.run_snapshot(&generator, path), advice);
    }
}

#[track_caller]
fn assert_passes(result: Result<DiffReport, Error>, advice: &str) {
    match result {
        Ok(report) => assert!(report.verdict == Verdict::Pass, "\n{report}{advice}"),
        Err(error) => panic!("the comparison cannot run: {error}"),
    }
}
