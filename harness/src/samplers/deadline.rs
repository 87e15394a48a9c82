//! Stops a sampler that runs on inside one draw, long after its time is up.
//!
//! A function cannot be interrupted from outside. But a sampler that loops keeps asking for random
//! numbers, or checking its graph, and those calls can unwind its stack as a panic would.

use std::cell::Cell;
use std::time::Instant;

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// What the stack is unwound with.
pub(super) struct Overdue;

/// Binds this thread to a deadline, until it is dropped.
pub(super) struct Watch(Option<Instant>);

impl Watch {
    pub(super) fn new(deadline: Option<Instant>) -> Self {
        Self(DEADLINE.replace(deadline))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        DEADLINE.set(self.0);
    }
}

/// Unwinds to the driver, silently, if this thread's deadline has passed.
#[cold]
#[inline(never)]
pub(crate) fn check() {
    if cfg!(panic = "unwind") && DEADLINE.get().is_some_and(|deadline| Instant::now() > deadline) {
        DEADLINE.set(None);
        std::panic::resume_unwind(Box::new(Overdue));
    }
}
