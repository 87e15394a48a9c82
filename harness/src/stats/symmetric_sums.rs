//! Sums of independent terms, each of which is as likely to be negative as positive.
//!
//! Such a sum, over the root of the sum of the squares, has a tail at most 3.18 times the Gaussian's
//! (Bentkus and Dzindzalieva, 2015). That holds for any number of terms and whatever their laws.

use super::tail_probabilities::{ln_normal_two_sided, normal_above};
use super::{POWER, Score};

const TAIL_FACTOR: f64 = 3.18;

/// Some terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Terms {
    pub sum: f64,
    pub squares: f64,
    /// The terms that are not 0. The others say nothing.
    pub count: u64,
}

impl Terms {
    #[inline]
    pub(crate) fn add(&mut self, term: f64) {
        self.sum += term;
        self.squares += term * term;
        self.count += u64::from(term != 0.0);
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.sum += other.sum;
        self.squares += other.squares;
        self.count += other.count;
    }

    /// `up` terms of 1 and `down` terms of −1.
    pub(crate) fn of_signs(up: u32, down: u32) -> Self {
        let count = u64::from(up) + u64::from(down);
        Self { sum: f64::from(up) - f64::from(down), squares: count as f64, count }
    }

    pub(crate) fn z(self) -> f64 {
        if self.squares > 0.0 { self.sum / self.squares.sqrt() } else { 0.0 }
    }

    /// The two-sided test. The statistic is z.
    pub(crate) fn score(self) -> Score {
        let statistic = self.z();
        Score { statistic, ln_p: (TAIL_FACTOR.ln() + ln_normal_two_sided(statistic)).min(0.0) }
    }

    /// The place and the test of the most extreme of many sums, allowing for those that hold a term.
    pub(crate) fn most_extreme(sums: impl IntoIterator<Item = Self>) -> Option<(usize, Score)> {
        let mut tries = 0;
        let filled = sums.into_iter().enumerate().filter(|(_, terms)| terms.count > 0);
        let best = filled.inspect(|_| tries += 1).max_by(|a, b| a.1.z().abs().total_cmp(&b.1.z().abs()));
        best.map(|(place, terms)| (place, terms.score().best_of(tries)))
    }

    /// How many of its own standard deviations the sum must move for a test at `level` to find it 9
    /// times in 10. `None` if the terms are too few: z can never pass the root of their number.
    pub(crate) fn detectable(self, level: f64) -> Option<f64> {
        let (critical, count) = (normal_above(level / TAIL_FACTOR / 2.0), self.count as f64);
        (count >= 1.5 * critical * critical).then(|| {
            // The same bar for Student's t, which is about normal with this variance.
            let t = critical / (1.0 - critical * critical / count).sqrt();
            t + normal_above(1.0 - POWER) * (1.0 + t * t / (2.0 * count)).sqrt()
        })
    }
}

/// The factor f by which a shift must grow, if it raises the sum of the squares by the share `growth`·f:
/// the root of f² = 1 + `growth`·f.
pub(crate) fn widening(growth: f64) -> f64 {
    growth / 2.0 + (growth / 2.0).hypot(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_holds_for_every_pattern_of_signs() {
        for sizes in
            [vec![1.0; 14], (1..=14).map(f64::from).collect(), (0..14).map(|i| 1.3f64.powi(i)).collect()]
        {
            let p_value = |signs: u32| {
                let mut terms = Terms::default();
                (0..)
                    .zip(&sizes)
                    .for_each(|(i, size)| terms.add(if signs >> i & 1 == 1 { *size } else { -size }));
                terms.score().ln_p.exp()
            };
            let mut p_values: Vec<f64> = (0..1 << 14).map(p_value).collect();
            p_values.sort_by(f64::total_cmp);
            assert!(p_values[0] < 0.05);
            assert!((1..).zip(&p_values).all(|(rank, &p)| f64::from(rank) / f64::from(1 << 14) <= p));
        }
    }
}
