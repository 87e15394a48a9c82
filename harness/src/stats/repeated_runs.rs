//! Whether a run of draws comes a second time, as it does when a seed is used again.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Score;
use crate::random::mix;

/// The most runs that are remembered. When there are more, only those whose hash begins with
/// enough zeros are kept, which picks the same runs each time that they come.
const CAPACITY: usize = 1 << 16;

/// Watches every run of a fixed length, in constant memory.
#[derive(Default)]
pub(crate) struct Runs {
    length: usize,
    /// The hash of all draws so far, its last few values, and BASE^length.
    hash: u64,
    window: VecDeque<u64>,
    shift: u64,
    seen: FxHashSet<u64>,
    zeros: u32,
    draws: f64,
    repeats: f64,
}

/// The hash is a polynomial modulo the prime 2^61 − 1.
const PRIME: u64 = (1 << 61) - 1;
const BASE: u64 = 0x0123_4567_89AB_CDEF;

fn times(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    ((product as u64 & PRIME) + (product >> 61) as u64) % PRIME
}

impl Runs {
    pub(crate) fn new(length: usize) -> Self {
        let shift = (0..length).fold(1, |power, _| times(power, BASE));
        Self { length, window: [0].into(), shift, ..Self::default() }
    }

    pub(crate) fn push(&mut self, print: u64) {
        self.draws += 1.0;
        self.hash = (times(self.hash, BASE) + print % PRIME) % PRIME;
        self.window.push_back(self.hash);
        if self.window.len() <= self.length {
            return;
        }
        let before = self.window.pop_front().unwrap_or(0);
        let run = mix((self.hash + PRIME - times(before, self.shift)) % PRIME);
        if run.leading_zeros() >= self.zeros && !self.seen.insert(run) {
            self.repeats += 1.0;
        }
        if self.seen.len() > CAPACITY {
            self.zeros += 1;
            self.seen.retain(|run| run.leading_zeros() >= self.zeros);
        }
    }

    /// `likeliest` bounds the chance of any one graph. Two given runs, overlapping or not, then
    /// agree with chance at most `likeliest`^length, or by a collision of hashes.
    pub(crate) fn test(&self, likeliest: f64) -> Score {
        let by_chance = self.draws * self.draws / 2.0 * likeliest.powi(self.length as i32);
        let by_collision = self.draws * self.draws.min(CAPACITY as f64) / PRIME as f64;
        let ln_p = if self.repeats > 0.0 { (by_chance + by_collision).min(1.0).ln() } else { 0.0 };
        Score { statistic: self.repeats, ln_p }
    }
}
