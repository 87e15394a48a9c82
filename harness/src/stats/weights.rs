//! Weighted draws, and the plain counts that they are worth.
//!
//! Weighted draws are not multinomial. A cell whose draws have weights w is worth Σw/d plain draws,
//! where d = Σw²/Σw; that count has the mean and variance of a Poisson count. A cell that happened
//! to miss its heavy draws would look both too light and too certain, so d is worked out as if the
//! cell also held one draw of the largest weight of the run. With equal weights d is 1, and all of
//! this is plain counting.

use super::binomial::Count;
use super::chi_square::Cells;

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
    /// Whether the graphs differ in weight.
    pub vary: bool,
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
        self.vary |= log_weight != self.ln_base;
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

    /// The logarithm of the mean weight of all draws, and the standard error of that.
    pub(crate) fn ln_mean(&self) -> (f64, f64) {
        let draws = self.draws as f64;
        let relative_variance = (draws / self.effective() - 1.0).max(0.0) / (draws - 1.0);
        (self.ln_base + (self.total.weight / draws).ln(), relative_variance.sqrt())
    }

    /// The weight that counts as one plain draw in this cell.
    pub(crate) fn unit(&self, cell: Sums) -> f64 {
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
        let unit = if self.vary { (1.0 - share) * self.unit(cell) + share * self.unit(rest) } else { 1.0 };
        Count { hits: cell.weight / unit, trials: self.total.weight / unit }
    }

    /// Cells that divide the run, with their expected shares, as counts for chi-square.
    pub(crate) fn counts(&self, cells: &[(Sums, f64)]) -> Cells {
        let observed: Vec<f64> = cells.iter().map(|&(cell, _)| cell.weight / self.unit(cell)).collect();
        let exposure: Vec<f64> = cells.iter().map(|&(cell, share)| share / self.unit(cell)).collect();
        let rate = observed.iter().sum::<f64>() / exposure.iter().sum::<f64>();
        Cells {
            observed,
            expected: exposure.iter().map(|exposure| rate * exposure).collect(),
            whole: !self.vary,
        }
    }

    /// By how much, at most, the added heavy draw shrinks the effective count of one of these cells;
    /// doubled if the weights vary, since their variance is itself an estimate.
    pub(crate) fn understatement(&self, cells: &[(Sums, f64)]) -> f64 {
        let shrinkage = |&(cell, _): &(Sums, f64)| self.unit(cell) * cell.weight / cell.squares;
        if self.vary { 2.0 * cells.iter().map(shrinkage).fold(1.0, f64::max) } else { 1.0 }
    }
}
