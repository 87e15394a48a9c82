//! Weighted draws, and the plain counts that they are worth.
//!
//! Weighted draws are not multinomial. A cell whose draws have weights w is worth Σw/d plain draws,
//! where d = Σw²/Σw; that count has the mean and variance of a Poisson count. A cell that happened
//! to miss its heavy draws would look both too light and too certain, so d is worked out as if the
//! cell also held one draw of the largest weight of the run. With equal weights d is 1, and all of
//! this is plain counting.

use super::binomial::Count;
use super::chi_square::Cells;

/// A graph that never came may be rare but heavy. It is allowed this many times the largest weight.
pub(crate) const UNSEEN_WEIGHT: f64 = 10.0;

/// The weights of some draws.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sums {
    pub weight: f64,
    pub squares: f64,
}

impl Sums {
    pub(crate) fn add(&mut self, weight: f64) {
        self.weight += weight;
        self.squares += weight * weight;
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.weight += other.weight;
        self.squares += other.squares;
    }

    pub(crate) fn rescale(&mut self, factor: f64) {
        self.weight *= factor;
        self.squares *= factor * factor;
    }
}

/// The weights of a whole run, relative to a base that keeps them within range.
#[derive(Clone, Debug, Default)]
pub(crate) struct Weights {
    /// All draws, those of weight 0 too.
    pub draws: u64,
    /// The draws that hold a graph.
    pub graphs: u64,
    pub total: Sums,
    /// Whether any graph has a weight other than 1.
    pub weighted: bool,
    largest: f64,
    ln_base: f64,
}

impl Weights {
    /// Notes a draw, and returns it with its relative weight in place of its log weight; `None` is a
    /// draw of weight 0. If the base has to move, `rescale` gets the factor for all earlier weights.
    pub(crate) fn admit<T>(&mut self, draw: Option<(T, f64)>, rescale: impl FnOnce(f64)) -> Option<(T, f64)> {
        self.draws += 1;
        let (value, log_weight) = draw?;
        if self.graphs == 0 {
            self.ln_base = log_weight;
        }
        self.weighted |= log_weight != 0.0;
        if log_weight > self.ln_base + 100.0 {
            let factor = (std::mem::replace(&mut self.ln_base, log_weight) - log_weight).exp();
            self.total.rescale(factor);
            self.largest *= factor;
            rescale(factor);
        }
        let weight = (log_weight - self.ln_base).exp();
        (self.graphs, self.largest) = (self.graphs + 1, self.largest.max(weight));
        self.total.add(weight);
        Some((value, weight))
    }

    /// Kish's effective sample size, (Σw)²/Σw².
    pub(crate) fn effective(&self) -> f64 {
        if self.graphs == 0 { 0.0 } else { self.total.weight.powi(2) / self.total.squares }
    }

    /// How many draws would be left if each were kept with chance w / the largest w.
    pub(crate) fn thinned(&self) -> f64 {
        if self.graphs == 0 { 0.0 } else { self.total.weight / self.largest }
    }

    /// The largest weight, relative to the base.
    pub(crate) fn largest(&self) -> f64 {
        self.largest
    }

    /// The logarithm of the largest weight.
    pub(crate) fn ln_largest(&self) -> f64 {
        self.ln_base + self.largest.ln()
    }

    /// The logarithm of the mean weight of all draws, and the standard error of that.
    pub(crate) fn ln_mean(&self) -> (f64, f64) {
        let draws = self.draws as f64;
        let relative_variance = (draws / self.effective() - 1.0).max(0.0) / (draws - 1.0);
        (self.ln_base + (self.total.weight / draws).ln(), relative_variance.sqrt())
    }

    /// The weight that counts as one plain draw in this cell.
    pub(crate) fn unit(&self, cell: Sums) -> f64 {
        if self.weighted && cell.weight <= 1e-12 * self.total.weight {
            return UNSEEN_WEIGHT * self.largest;
        }
        (cell.squares + self.largest * self.largest) / (cell.weight + self.largest)
    }

    /// The plain draws that the run is worth in the cell where they are fewest.
    pub(crate) fn least_effective(&self, cells: impl IntoIterator<Item = Sums>) -> f64 {
        let unit = cells.into_iter().map(|cell| self.unit(cell)).fold(self.unit(self.total), f64::max);
        if self.graphs == 0 { 0.0 } else { self.total.weight / unit }
    }

    /// A cell against the rest as a binomial count, if its true share is about `share`.
    pub(crate) fn count(&self, cell: Sums, share: f64) -> Count {
        let rest = Sums {
            weight: (self.total.weight - cell.weight).max(0.0),
            squares: (self.total.squares - cell.squares).max(0.0),
        };
        let unit =
            if self.weighted { (1.0 - share) * self.unit(cell) + share * self.unit(rest) } else { 1.0 };
        Count { hits: cell.weight / unit, trials: self.total.weight / unit }
    }

    /// The share of a cell if the run had one more draw, in it and of the largest weight, and the
    /// standard error of that: an empirical p-value that is never 0.
    pub(crate) fn share_with_one_more(&self, mut cell: Sums) -> (f64, f64) {
        cell.add(self.largest);
        let share = (cell.weight / (self.total.weight + self.largest)).min(1.0);
        (share, (share * (1.0 - share) * self.unit(cell) / self.total.weight).sqrt())
    }

    /// Cells that divide the run, with their expected shares, as counts for chi-square.
    pub(crate) fn counts(&self, cells: &[(Sums, f64)]) -> Cells {
        let observed: Vec<f64> = cells.iter().map(|&(cell, _)| cell.weight / self.unit(cell)).collect();
        let exposure: Vec<f64> = cells.iter().map(|&(cell, share)| share / self.unit(cell)).collect();
        let rate = observed.iter().sum::<f64>() / exposure.iter().sum::<f64>();
        Cells {
            observed,
            expected: exposure.iter().map(|exposure| rate * exposure).collect(),
            whole: !self.weighted,
        }
    }

    /// By how much, at most, the added heavy draw shrinks the effective count of one of these cells;
    /// doubled if there are weights, since their variance is itself an estimate.
    pub(crate) fn understatement(&self, cells: &[(Sums, f64)]) -> f64 {
        let shrinkage = |&(cell, _): &(Sums, f64)| self.unit(cell) * cell.weight / cell.squares;
        if self.weighted { 2.0 * cells.iter().map(shrinkage).fold(1.0, f64::max) } else { 1.0 }
    }
}
