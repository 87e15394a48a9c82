//! The audit of one space with a fixed number of draws.

use super::frame::Frame;
use super::sitting::{Limit, Sitting};
use super::{Source, SpaceReport, cause};
use crate::Error;
use crate::samplers::driver::Driver;

/// One space's part of an audit.
#[derive(Clone, Copy)]
pub(crate) struct Trial<'a> {
    /// The space.
    pub frame: &'a Frame,
    /// The number of draws, if not the default; for stored samples, the most that are read.
    pub samples: Option<u64>,
    /// This space's share of alpha.
    pub alpha: f64,
    /// Whether to add the paper's Gaussian checks, which take a simulation.
    pub gaussian: bool,
}

impl Trial<'_> {
    /// Fails only if stored samples cannot be read, or the job is cancelled.
    pub fn run(&self, source: Source<'_>, driver: &mut Driver) -> Result<SpaceReport, Error> {
        self.run_in(Sitting::new(self.frame, source, None, false, self.gaussian), driver)
    }

    /// The same verdict with no search for its cause, which can take longer than the draws.
    pub fn verdict_only(&self, source: Source<'_>, driver: &mut Driver) -> Result<SpaceReport, Error> {
        self.run_in(Sitting::new(self.frame, source, None, false, self.gaussian).without_causes(), driver)
    }

    fn run_in(&self, mut sitting: Sitting<'_>, driver: &mut Driver) -> Result<SpaceReport, Error> {
        let samples = self.samples.unwrap_or(sitting.usual(self.frame.default_samples()));
        let look = sitting.look(samples, self.alpha, Limit::NONE, driver)?;
        let mut reports = [look.report];
        cause::name(&mut reports, &[look.suspects]);
        let [report] = reports;
        Ok(report)
    }
}
