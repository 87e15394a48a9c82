//! How long to wait for a sampler's next line.

use std::time::Duration;

/// The timeout, until a sampler is caught waiting for a request with its answer unfinished.
///
/// The run has then failed, and a missing flush fails on every space. So the later spaces get a
/// shorter wait, still far longer than any line has taken, and not a full timeout each.
#[derive(Debug)]
pub(super) struct WaitLimit {
    timeout: Duration,
    current: Duration,
    slowest: Duration,
    deadlocked: bool,
}

impl WaitLimit {
    pub(super) fn new(timeout: Duration) -> Self {
        Self { timeout, current: timeout, slowest: Duration::ZERO, deadlocked: false }
    }

    pub(super) fn current(&self) -> Duration {
        self.current
    }

    pub(super) fn note_line(&mut self, took: Duration) {
        self.slowest = self.slowest.max(took);
    }

    pub(super) fn note_deadlock(&mut self) {
        self.deadlocked = true;
    }

    /// The wait changes only between spaces, so that all the processes on a space have the same.
    pub(super) fn next_space(&mut self) {
        if self.deadlocked {
            self.current = self.timeout.min(Duration::from_secs(5 + 4 * self.slowest.as_secs()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_deadlock_on_an_earlier_space_shortens_the_wait() {
        let mut wait_limit = WaitLimit::new(Duration::from_secs(60));
        wait_limit.next_space();
        wait_limit.note_deadlock();
        assert_eq!(wait_limit.current().as_secs(), 60);
        for (took, wait) in [(0, 5), (3, 17), (30, 60)] {
            wait_limit.note_line(Duration::from_secs(took));
            wait_limit.next_space();
            assert_eq!(wait_limit.current().as_secs(), wait);
        }
    }
}
