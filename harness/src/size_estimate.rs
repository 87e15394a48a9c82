//! The size of a space that cannot be counted, from the weights of `winners`.
//!
//! The mean weight is the chance that a random pairing of the stubs is simple, and every simple
//! graph comes from equally many pairings.

use std::f64::consts::LN_10;

use serde::Serialize;

use crate::graph::Drawn;
use crate::number_format::scientific;
use crate::samplers::Winners;
use crate::sampling::driver::Driver;
use crate::setter_macros::{default_is_new, seed_and_progress, setters};
use crate::stats::weights::Weights;
use crate::{Error, Space};

/// With fewer effective draws, the interval cannot be trusted.
const LEAST_EFFECTIVE: f64 = 100.0;

/// An estimate of the number of graphs, as decimal logarithms.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SizeEstimate {
    /// The estimate.
    pub log10_count: f64,
    /// Its 95% interval.
    pub log10_interval: [f64; 2],
    /// The number of colonies grown.
    pub samples: u64,
    /// What they are worth, given their weights.
    pub effective_samples: f64,
    /// Whether that is enough to trust the interval.
    pub reliable: bool,
    /// The chance that a random pairing is simple.
    pub log10_simple: f64,
}

impl SizeEstimate {
    /// The estimate and the two ends of its interval, written like `6.715e16`.
    pub fn figures(&self) -> [String; 3] {
        [self.log10_count, self.log10_interval[0], self.log10_interval[1]].map(|log10| scientific(log10, 4))
    }
}

/// Estimates the number of graphs in a space that is too large to [`count`](crate::count).
///
/// ```
/// let size = fairdraw::SizeEstimator::new().run(&"undirected:3x8".parse()?)?;
/// assert_eq!(size.log10_count.round(), 4.0); // 19,355 graphs
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SizeEstimator {
    winners: Winners,
    samples: u64,
    driver: Driver,
}

default_is_new!(SizeEstimator);

impl SizeEstimator {
    /// 2,000 draws of [`Winners`], at seed 1.
    pub fn new() -> Self {
        Self { winners: Winners::new(), samples: 2000, driver: Driver::default() }
    }

    setters! {
        /// Sets the sampler, for a colony of another size.
        pub fn winners(winners: Winners) => winners = winners;
        /// Sets the number of colonies that are grown, at least 2.
        pub fn samples(samples: u64) => samples = samples;
    }

    seed_and_progress!();

    /// Grows the colonies. Fails if they all die out, or unless the space is one of simple graphs with given degrees.
    pub fn run(&self, space: &Space) -> Result<SizeEstimate, Error> {
        self.run_with(space, &mut self.driver.clone())
    }

    pub(crate) fn run_with(&self, space: &Space, driver: &mut Driver) -> Result<SizeEstimate, Error> {
        let samples = self.samples;
        if space.simple_degrees().is_none() {
            return Err(Error::Setting(format!(
                "an estimate takes only simple graphs with given degrees, not {space}"
            )));
        }
        if samples < 2 {
            return Err(Error::Setting("an estimate with an interval needs at least 2 samples".into()));
        }
        let mut weights = Weights::default();
        let take = |draw| {
            weights.admit(draw, |_| ());
            Ok(())
        };
        driver.draw(&self.winners, space, samples, || |_: Drawn<'_>| (), take)?;
        if weights.graphs == 0 {
            return Err(Error::limit(format!("all {samples} colonies died out"), "raise --colony"));
        }
        let (ln_simple, error) = weights.ln_mean();
        let log10_count = (ln_simple + space.degrees().ln_pairings_over_simple()) / LN_10;
        Ok(SizeEstimate {
            log10_count,
            log10_interval: [-1.96, 1.96].map(|z| log10_count + z * error / LN_10),
            samples,
            effective_samples: weights.effective(),
            reliable: weights.effective() >= LEAST_EFFECTIVE,
            log10_simple: ln_simple / LN_10,
        })
    }
}
