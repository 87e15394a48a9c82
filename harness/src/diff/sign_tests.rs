//! The differences of a set of values over all the pairs so far, and two tests of them.
//!
//! The first takes the value whose differences are the furthest from 0, with Bonferroni's correction. The second finds
//! a small difference in many values. It scores each pair by what the earlier ones showed, and bets on the sign of the
//! score. A fair sign makes the wealth a martingale, so it reaches 1/p with a chance of at most p.

use std::f64::consts::LN_2;

use rustc_hash::FxHashMap;

use super::features::Values;
use crate::random::discrete::ln_sum;
use crate::stats::Score;
use crate::stats::symmetric_sums::Terms;

/// Later keys are not followed, so that memory has a bound.
pub(super) const MOST_KEYS: usize = 1 << 20;
/// A value that differed in fewer pairs could not fail a test, so it is not counted as one (Tarone, 1990).
const FEWEST_TERMS: u64 = 16;
/// The wealth is shared among so many stakes, each half the one before.
const STAKES: usize = 26;

/// One value on the two sides.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub terms: Terms,
    /// They are taken from the mean of its first pair, which keeps the digits of a small spread.
    origin: f64,
    sums: [f64; 2],
    squares: [f64; 2],
    /// The pairs in which it was listed. In the others it was 0.
    listed: u64,
}

impl Cell {
    /// The mean and the standard deviation on one side.
    pub(super) fn moments(&self, side: usize, pairs: u64) -> [f64; 2] {
        let (pairs, zeros) = (pairs as f64, (pairs - self.listed) as f64);
        let mean = (self.sums[side] - zeros * self.origin) / pairs;
        let square = (self.squares[side] + zeros * self.origin * self.origin) / pairs;
        let variance = if square - mean * mean > 1e-12 * square { square - mean * mean } else { 0.0 };
        [self.origin + mean, (variance * pairs / (pairs - 1.0).max(1.0)).sqrt()]
    }

    /// The root of the mean of the two variances.
    pub(super) fn pooled_sd(&self, pairs: u64) -> f64 {
        self.moments(0, pairs)[1].hypot(self.moments(1, pairs)[1]) / 2f64.sqrt()
    }
}

#[derive(Default)]
pub(super) struct Sums {
    pub cells: FxHashMap<u64, Cell>,
    pairs: u64,
    ln_wealth: [f64; STAKES],
}

/// Each key of either side, with its two values.
fn merged([a, b]: [&Values; 2]) -> impl Iterator<Item = (u64, [f64; 2])> {
    let mut sides = [a, b].map(|values| values.iter().peekable());
    std::iter::from_fn(move || {
        let key = sides.iter_mut().filter_map(|side| Some(side.peek()?.0)).min()?;
        Some((
            key,
            sides.each_mut().map(|side| side.next_if(|value| value.0 == key).map_or(0.0, |value| value.1)),
        ))
    })
}

impl Sums {
    pub(super) fn add(&mut self, pair: [&Values; 2]) {
        let mut score = 0.0;
        for (key, values) in merged(pair) {
            let cell = match self.cells.len() < MOST_KEYS {
                true => Some(
                    self.cells
                        .entry(key)
                        .or_insert(Cell { origin: (values[0] + values[1]) / 2.0, ..Cell::default() }),
                ),
                false => self.cells.get_mut(&key),
            };
            let (Some(cell), difference) = (cell, values[0] - values[1]) else { continue };
            let earlier = cell.terms.sum;
            cell.terms.add(difference);
            if difference != 0.0 {
                score += difference * earlier / cell.terms.squares.max(f64::MIN_POSITIVE);
            }
            for (side, value) in values.into_iter().enumerate() {
                cell.sums[side] += value - cell.origin;
                cell.squares[side] += (value - cell.origin).powi(2);
            }
            cell.listed += 1;
        }
        let mut bet = score * self.pairs as f64 / 4.0;
        for ln_wealth in self.ln_wealth.iter_mut().filter(|_| score != 0.0) {
            // The wealth is multiplied by 1 + tanh(bet).
            *ln_wealth += LN_2 + 2.0 * bet.min(0.0) - (-2.0 * bet.abs()).exp().ln_1p();
            bet /= 2.0;
        }
        self.pairs += 1;
    }

    pub(super) fn tested(&self) -> impl Iterator<Item = (u64, &Cell)> {
        self.cells.iter().filter(|(_, cell)| cell.terms.count >= FEWEST_TERMS).map(|(&key, cell)| (key, cell))
    }

    /// The keys that differ the most surely, with their tests.
    pub(super) fn oddest(&self, most: usize) -> Vec<(u64, Score)> {
        let mut all: Vec<(u64, Terms)> = self.tested().map(|(key, cell)| (key, cell.terms)).collect();
        let (tries, order) = (all.len(), |a: &(u64, Terms), b: &(u64, Terms)| {
            b.1.z().abs().total_cmp(&a.1.z().abs()).then(a.0.cmp(&b.0))
        });
        if tries > most {
            all.select_nth_unstable_by(most, order);
            all.truncate(most);
        }
        all.sort_unstable_by(order);
        all.into_iter().map(|(key, terms)| (key, terms.score().best_of(tries))).collect()
    }

    /// The logarithm of the p-value of the learnt score.
    pub(super) fn ln_p_of_score(&self) -> f64 {
        ((STAKES as f64).ln() - ln_sum(self.ln_wealth.iter().copied())).min(0.0)
    }
}
