//! The time that one draw takes on one thread.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use crate::graph::Drawn;
use crate::samplers::wrapped;
use crate::sampling::driver::Driver;
use crate::{Error, Sampler, Space};

/// The batches that count must take at least this many seconds together.
const LEAST_SECONDS: f64 = 0.15;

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
        // The seconds for a draw, in each batch.
        let times = Mutex::new(Vec::new());
        let timed = wrapped(sampler, |space, rng, batch| {
            let (size, started) = (batch.remaining() as f64, Instant::now());
            sampler.sample(space, rng, batch)?;
            times.lock().unwrap_or_else(PoisonError::into_inner).push(started.elapsed().as_secs_f64() / size);
            Ok(())
        });
        let draw =
            |driver: &mut Driver| driver.draw(&timed, space, samples, || |_: Drawn<'_>| (), |_| Ok(()));
        one_thread.install(|| driver.quietly(draw))?;
        let mut times = times.lock().unwrap_or_else(PoisonError::into_inner);
        times.sort_by(f64::total_cmp);
        let median = times[times.len() / 2].max(1e-9);
        if median * samples as f64 >= LEAST_SECONDS {
            return Ok(median);
        }
        samples = (2.0 * LEAST_SECONDS / median) as u64;
    }
}
