//! When a sampler's time is up, and how one that runs on inside a draw is stopped.
//!
//! A function cannot be interrupted from outside. But a sampler that loops keeps asking for random
//! numbers, or checking its graph, and those calls can unwind its stack as a panic would.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// A sampler that is still inside one draw so long after its deadline is stopped by force.
const GRACE: Duration = Duration::from_secs(1);

/// A time that grows with each draw, so that only a sampler that falls behind a certain pace runs out of it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Allowance {
    pub at_first: Duration,
    pub per_draw: Duration,
    pub at_most: Duration,
    /// Whether a draw that runs past it is unwound.
    pub interrupts: bool,
}

impl Allowance {
    pub(crate) fn fixed(time: Duration) -> Self {
        Self { at_first: time, per_draw: Duration::ZERO, at_most: time, interrupts: true }
    }
}

/// An allowance whose clock is running.
pub(crate) struct Deadline {
    allowance: Allowance,
    began: Instant,
    draws: AtomicU64,
}

impl Deadline {
    pub(crate) fn start(allowance: Allowance) -> Arc<Self> {
        Arc::new(Self { allowance, began: Instant::now(), draws: AtomicU64::new(0) })
    }

    pub(crate) fn count(&self, draws: u64) {
        self.draws.fetch_add(draws, Relaxed);
    }

    fn earned(&self) -> Duration {
        let Allowance { at_first, per_draw, at_most, .. } = self.allowance;
        at_first.saturating_add(per_draw.saturating_mul(self.draws.load(Relaxed) as u32)).min(at_most)
    }

    pub(crate) fn has_passed(&self) -> bool {
        self.began.elapsed() > self.earned()
    }

    /// What is left of the allowance.
    pub(crate) fn left(&self) -> Allowance {
        let [at_first, at_most] =
            [self.earned(), self.allowance.at_most].map(|time| time.saturating_sub(self.began.elapsed()));
        Allowance { at_first, at_most, ..self.allowance }
    }
}

thread_local! {
    static DEADLINE: RefCell<Option<Arc<Deadline>>> = const { RefCell::new(None) };
}

/// What the stack is unwound with.
pub(crate) struct Overdue;

/// Binds this thread to a deadline, or frees it from one, until it is dropped.
pub(crate) struct Watch(Option<Arc<Deadline>>);

impl Watch {
    pub(crate) fn new(deadline: Option<Arc<Deadline>>) -> Self {
        Self(DEADLINE.replace(deadline))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        DEADLINE.set(self.0.take());
    }
}

/// Unwinds to the driver, silently, if this thread's deadline has passed.
#[cold]
#[inline(never)]
pub(crate) fn check() {
    let is_overdue = |deadline: &Arc<Deadline>| {
        deadline.allowance.interrupts && deadline.began.elapsed() > deadline.earned().saturating_add(GRACE)
    };
    if cfg!(panic = "unwind") && DEADLINE.with_borrow(|deadline| deadline.as_ref().is_some_and(is_overdue)) {
        DEADLINE.set(None);
        std::panic::resume_unwind(Box::new(Overdue));
    }
}
