//! Limits on an exact computation. They count work and bytes, never seconds, so that a space is
//! taken or refused alike on every machine.

use crate::Error;

/// How much an exact computation may use before it is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// Units of work; each takes a few nanoseconds.
    pub work: u64,
    /// Bytes held at one time.
    pub bytes: u64,
}

impl Budget {
    /// Enough to count the montane mammals of Miller and Harrison (2013).
    pub const DEFAULT: Self = Self { work: 1_200_000_000, bytes: 2 << 30 };
    /// The default of an exact analysis of a sampler.
    pub const ANALYSIS: Self = Self { work: 2_000_000_000, bytes: 2 << 30 };
    /// For choosing a method: an answer or a refusal within about a second.
    pub(crate) const QUICK: Self = Self { work: 100_000_000, bytes: 256 << 20 };
    pub(crate) const NOTHING: Self = Self { work: 0, bytes: 0 };
    pub(crate) const UNLIMITED: Self = Self { work: u64::MAX, bytes: u64::MAX };
}

impl Default for Budget {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The words of a refusal.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    /// What is being done, as the subject of a sentence.
    pub name: &'static str,
    /// What a user can do besides raising the limit.
    pub instead: &'static str,
}

/// The work done so far, against a budget.
#[derive(Clone, Debug)]
pub struct Meter {
    pub budget: Budget,
    pub task: Task,
    pub work: u64,
}

impl Meter {
    pub(crate) fn new(budget: Budget, task: Task) -> Self {
        Self { budget, task, work: 0 }
    }

    /// Adds `work`, at a moment when `bytes` are held.
    #[inline]
    pub(crate) fn charge(&mut self, work: usize, bytes: usize) -> Result<(), Error> {
        let before = self.work;
        self.work = before.saturating_add(work as u64);
        // A sampler that counts its space first is bound by the same deadline as its draws.
        if (before ^ self.work) >> 20 != 0 {
            crate::deadline::check();
        }
        if self.work <= self.budget.work && bytes as u64 <= self.budget.bytes {
            return Ok(());
        }
        Err(self.refusal(self.work > self.budget.work))
    }

    /// Refuses now if `work` more, which is known to be coming, would not fit.
    pub(crate) fn foresee(&self, work: usize, bytes: usize) -> Result<(), Error> {
        self.clone().charge(work, bytes)
    }

    /// The work that may still be done.
    pub(crate) fn left(&self) -> usize {
        usize::try_from(self.budget.work.saturating_sub(self.work)).unwrap_or(usize::MAX)
    }

    #[cold]
    pub(crate) fn refusal(&self, of_work: bool) -> Error {
        let (limit, flag) = if of_work {
            (format!("{} million units of work", self.budget.work as f64 / 1e6), "--max-work")
        } else {
            (format!("{} MiB of memory", self.budget.bytes >> 20), "--max-memory")
        };
        let Task { name, instead } = self.task;
        Error::limit(format!("{name} takes more than {limit}"), format!("raise {flag}, or {instead}"))
    }

    /// The length of an array, as an index into it.
    #[inline]
    pub(crate) fn index(&self, length: usize) -> Result<u32, Error> {
        let Task { name, instead } = self.task;
        u32::try_from(length).map_err(|_| Error::limit(format!("{name} takes over 2^32 entries"), instead))
    }

    /// Refuses now if a number of this many bits would take too long to work out and print.
    pub(crate) fn charge_number(&mut self, bits: f64) -> Result<(), Error> {
        self.charge(((bits / 64.0).powi(2) / 8.0) as usize, bits as usize)
    }
}
