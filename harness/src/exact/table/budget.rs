//! Limits on an exact computation. They count work and bytes, never seconds, so that a space is
//! taken or refused alike on every machine.

use crate::Error;

/// How much an exact count may use before it is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// Units of work; each takes a few nanoseconds.
    pub work: u64,
    /// Bytes held at one time.
    pub bytes: u64,
}

impl Budget {
    /// Enough for the montane mammals of Miller and Harrison (2013).
    pub const DEFAULT: Self = Self { work: 1_000_000_000, bytes: 2 << 30 };
    /// For choosing a method: an answer or a refusal within about a second.
    pub const QUICK: Self = Self { work: 100_000_000, bytes: 256 << 20 };
    pub(super) const UNLIMITED: Self = Self { work: u64::MAX, bytes: u64::MAX };
}

impl Default for Budget {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The work done so far, against a budget.
pub(super) struct Meter {
    budget: Budget,
    pub work: u64,
}

impl Meter {
    pub(super) fn new(budget: Budget) -> Self {
        Self { budget, work: 0 }
    }

    /// Adds `work`, at a moment when `bytes` are held.
    #[inline]
    pub(super) fn charge(&mut self, work: usize, bytes: usize) -> Result<(), Error> {
        self.work = self.work.saturating_add(work as u64);
        if self.work <= self.budget.work && bytes as u64 <= self.budget.bytes {
            return Ok(());
        }
        Err(self.refusal())
    }

    #[cold]
    fn refusal(&self) -> Error {
        let (limit, flag) = if self.work > self.budget.work {
            (format!("{} million units of work", self.budget.work as f64 / 1e6), "--max-work")
        } else {
            (format!("{} MiB of memory", self.budget.bytes >> 20), "--max-memory")
        };
        Error::limit(
            format!("counting this space exactly takes more than {limit}"),
            format!("raise {flag}, or estimate its size with `fairdraw count --estimate`"),
        )
    }
}

/// An index into one of the table's arrays.
pub(super) fn index(length: usize) -> Result<u32, Error> {
    u32::try_from(length).map_err(|_| {
        Error::limit(
            "counting this space exactly takes a table of more than 2^32 entries",
            "estimate its size with `fairdraw count --estimate`",
        )
    })
}
