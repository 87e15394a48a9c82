//! The time that one draw takes on one thread.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use crate::samplers::driver::Driver;
use crate::{Batch, Edge, Error, Rng, Sampler, SamplerError, Space};

/// The batches that count must take at least this many seconds together.
const LEAST_SECONDS: f64 = 0.15;

/// Notes the seconds and the size of each batch.
struct Stopwatch<'a> {
    sampler: &'a dyn Sampler,
    batches: Mutex<Vec<(f64, f64)>>,
}

impl Sampler for Stopwatch<'_> {
    fn accepts(&self, space: &Space) -> bool {
        self.sampler.accepts(space)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let (size, started) = (batch.remaining() as f64, Instant::now());
        let result = self.sampler.sample(space, rng, batch);
        self.batches
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push((started.elapsed().as_secs_f64(), size));
        result
    }

    fn finish(&self) -> Result<(), SamplerError> {
        self.sampler.finish()
    }
}

/// The median over batches, which leaves out the start of a process, the building of a table and
/// a passing load on the machine.
pub(super) fn seconds_per_draw(
    sampler: &dyn Sampler,
    space: &Space,
    driver: &mut Driver,
) -> Result<f64, Error> {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let one_thread = one_thread.map_err(|error| Error::Setting(format!("cannot start a thread: {error}")))?;
    // How much is drawn depends on the clock, and must not move the seeds of later audits.
    let (mut driver, mut samples) = (driver.reserve(), 5);
    loop {
        let watch = Stopwatch { sampler, batches: Mutex::default() };
        let draw = |driver: &mut Driver| driver.draw(&watch, space, samples, || |_: &[Edge]| (), |_| Ok(()));
        one_thread.install(|| driver.quietly(draw))?;
        let batches = watch.batches.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut times: Vec<f64> = batches.iter().map(|(seconds, size)| seconds / size).collect();
        times.sort_by(f64::total_cmp);
        let median = times[times.len() / 2].max(1e-9);
        if median * samples as f64 >= LEAST_SECONDS {
            return Ok(median);
        }
        samples = (2.0 * LEAST_SECONDS / median) as u64;
    }
}
