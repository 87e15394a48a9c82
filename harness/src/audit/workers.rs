//! An audit whose graphs are drawn and measured elsewhere: in other processes, or on other machines.
//!
//! [`Audit::run_on`](crate::Audit::run_on) cuts the draws into shares. Your [`Workers`] carries each [`Share`]
//! and its space to a [`Worker`], and brings back its [`Measurements`]. All three can be serialised, in a form
//! that only the same release reads. The report is the one that [`Audit::run`](crate::Audit::run) gives.
//!
//! ```
//! use fairdraw::samplers::Matching;
//! use fairdraw::workers::{Measurements, Share, Worker, Workers};
//! use fairdraw::{Audit, Error, Space};
//!
//! struct NextDoor(Worker);
//!
//! impl Workers for NextDoor {
//!     fn measure(&self, space: &Space, share: &Share, _: &dyn Fn() -> bool) -> Result<Option<Measurements>, Error> {
//!         Ok(Some(self.0.measure(&Matching::new(), space, share)))
//!     }
//! }
//!
//! let audit = Audit::new().space("hub-toy".parse()?).samples(2_000);
//! assert_eq!(audit.run_on(&Matching::new(), &NextDoor(Worker::new()))?, audit.run(&Matching::new())?);
//! # Ok::<(), Error>(())
//! ```

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::collect::tally::{Observation, observer};
use super::plan::Plan;
use crate::deadline::Allowance;
use crate::samplers::Thinning;
use crate::sampling::driver::{Driver, Fault, Finished, Job, Measured};
use crate::{Edge, Error, Sampler, SamplerError, Space};

/// A worker keeps what it knows of this many spaces. An audit that draws on comes back to them.
const SPACES_KEPT: usize = 64;

/// The way to the workers of an audit.
pub trait Workers: Sync {
    /// Has a [`Worker`] measure a share, and waits for the result. A share may be run more than once.
    ///
    /// It may give `None` once `is_wanted` is false. An error ends the audit, and is no verdict on the sampler.
    fn measure(
        &self,
        space: &Space,
        share: &Share,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Option<Measurements>, Error>;
}

/// Which draws a worker is to make.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Share {
    seed: u64,
    stream: u64,
    size: u64,
    few_draws: bool,
    /// The thinning of a running chain.
    gap: Option<u64>,
    time: Option<Allowance>,
}

/// What the tests need of the graphs of a share.
#[derive(Serialize, Deserialize)]
pub struct Measurements {
    draws: Vec<Measured<Observation>>,
    ending: Option<Ending>,
}

impl std::fmt::Debug for Measurements {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Measurements").field("draws", &self.draws.len()).finish_non_exhaustive()
    }
}

/// Why a share ended early.
#[derive(Serialize, Deserialize)]
enum Ending {
    Sampler(SamplerError),
    Invalid(Vec<Edge>, String),
    Stopped,
    Unmeasured(String),
}

/// Draws and measures shares. It prepares each space once, so keep one for the whole audit.
#[derive(Default)]
pub struct Worker(Mutex<VecDeque<Arc<Plan>>>);

impl std::fmt::Debug for Worker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Worker").finish_non_exhaustive()
    }
}

impl Worker {
    /// A worker that knows no space yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Draws a share from the sampler that is being audited, on this thread.
    pub fn measure(&self, sampler: &dyn Sampler, space: &Space, share: &Share) -> Measurements {
        let plan = self.plan(space, share.few_draws);
        let thinned = share.gap.map(|gap| Thinning { gap }.of(sampler));
        let sampler = thinned.as_ref().map_or(sampler, |thinned| thinned as &dyn Sampler);
        let job = Job {
            sampler,
            space,
            stream: share.stream,
            first: None,
            size: share.size,
            wanted: 0..share.size,
        };
        let (draws, fault) = Driver::new(share.seed).within(share.time, |driver| {
            driver.run(&job, |rng| observer(&plan, rng), &|| driver.is_stopped())
        });
        let ending = match fault {
            None => sampler.finish().err().map(Ending::Sampler),
            Some(Fault::Sampler(error)) => Some(Ending::Sampler(error)),
            Some(Fault::Invalid { edges, reason, .. }) => Some(Ending::Invalid(edges, reason)),
            Some(Fault::Taker(Error::Measuring(cause))) => Some(Ending::Unmeasured(cause)),
            Some(Fault::Stopped | Fault::Taker(_)) => Some(Ending::Stopped),
        };
        Measurements { draws, ending }
    }

    fn plan(&self, space: &Space, few_draws: bool) -> Arc<Plan> {
        let plans = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it = |plan: &&Arc<Plan>| plan.is_for_few_draws() == few_draws && plan.space == *space;
        let known = plans().iter().find(is_it).cloned();
        known.unwrap_or_else(|| {
            let plan = Arc::new(if few_draws { Plan::for_few_draws(space) } else { Plan::new(space) });
            let mut plans = plans();
            plans.truncate(SPACES_KEPT - 1);
            plans.push_front(Arc::clone(&plan));
            plan
        })
    }
}

/// Has the workers finish a batch, as the driver would have.
pub(super) fn send(
    workers: &dyn Workers,
    plan: &Plan,
    gap: Option<u64>,
    driver: &Driver,
    job: &Job<'_>,
    abandoned: &dyn Fn() -> bool,
) -> Finished<Observation> {
    let (few_draws, time) = (plan.is_for_few_draws(), driver.time_left());
    let share = Share { seed: driver.seed(), stream: job.stream, size: job.size, few_draws, gap, time };
    let answer = if abandoned() { Ok(None) } else { workers.measure(job.space, &share, &|| !abandoned()) };
    let Measurements { draws, ending } = match answer {
        Ok(Some(measurements)) => measurements,
        Ok(None) => return (Vec::new(), Some(Fault::Stopped)),
        Err(error) => return (Vec::new(), Some(Fault::Taker(error))),
    };
    driver.progress().advance(draws.len() as u64);
    driver.count(draws.len() as u64);
    let fault = ending.map(|ending| match ending {
        Ending::Sampler(error) => Fault::Sampler(error),
        Ending::Invalid(edges, reason) => Fault::Invalid { number: 0, edges, reason },
        Ending::Stopped => Fault::Stopped,
        Ending::Unmeasured(cause) => Fault::Taker(Error::Measuring(cause)),
    });
    (draws, fault)
}
