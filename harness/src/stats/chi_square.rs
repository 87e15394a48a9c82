//! Pearson's chi-square test, with tails that hold at a level of one in a million.

use statrs::function::factorial::{ln_binomial, ln_factorial};

use super::binomial::{Count, ln_chance};
use super::tail_probabilities::{ln_lower, ln_upper, ln_upper_by_moments};
use super::{POWER, Score, threshold};

/// From this expected count on, the chi-square distribution is used as it is.
const AMPLE: f64 = 100.0;
/// With fewer cells, the allowance for one high cell also covers their unequal sizes.
const MANY_CELLS: f64 = 20.0;
/// A tail is summed exactly if the counts can fall in at most this many ways.
const MAX_OUTCOMES: f64 = 200_000.0;

/// The least expected count that a cell may have. Among many cells the errors average out.
pub(crate) fn least_expected(cells: usize, weighted: bool) -> f64 {
    match (weighted, cells) {
        (true, _) => 20.0,
        (false, ..50) => 10.0,
        (false, _) => 3.0,
    }
}

/// Observed and expected counts with equal totals, in at least two cells.
pub(crate) struct Cells {
    pub observed: Vec<f64>,
    pub expected: Vec<f64>,
    /// Whether the counts are multinomial, rather than effective counts of weighted draws.
    pub whole: bool,
}

impl Cells {
    fn pairs(&self) -> impl Iterator<Item = (f64, f64)> {
        self.observed.iter().copied().zip(self.expected.iter().copied())
    }

    fn dof(&self) -> f64 {
        self.expected.len() as f64 - 1.0
    }

    fn statistic(&self) -> f64 {
        self.pairs().map(|(o, e)| (o - e).powi(2) / e).sum()
    }

    fn is_ample(&self) -> bool {
        self.expected.iter().all(|&e| e >= AMPLE)
    }

    /// Whether the counts are too far from their expectations.
    pub(crate) fn test(&self) -> Score {
        let statistic = self.statistic();
        let trials: f64 = self.expected.iter().sum();
        let ln_p = if self.expected.len() == 2 {
            Count { hits: self.observed[0], trials }.test(self.expected[0] / trials).ln_p
        } else if self.whole && !self.is_ample() && self.outcomes(trials) <= MAX_OUTCOMES {
            self.ln_exact_tail(statistic, trials.round() as u64)
        } else {
            self.approximate_tail()(statistic)
        };
        Score { statistic, ln_p }
    }

    /// With small counts the far tail is up to 70 times heavier than chi-square's, because one cell
    /// can run high more easily than a Gaussian does. So this adds the exact chance that a small cell
    /// lies more than 3.5 deviations high and the others make up the rest. Against exact tails from
    /// 10⁻³ to 10⁻⁸ the sum errs on the safe side, by a factor of at most 4.
    pub(super) fn approximate_tail(&self) -> impl Fn(f64) -> f64 {
        let (trials, dof) = (self.expected.iter().sum::<f64>().round(), self.dof());
        let small_cells = self.expected.iter().filter(|&&e| e < AMPLE).count() as f64;
        let least = self.expected.iter().copied().fold(f64::INFINITY, f64::min);
        // Many small cells beside large ones widen the statistic (Haldane, 1937).
        let cells = dof + 1.0;
        let surplus =
            self.expected.iter().map(|e| 1.0 / e).sum::<f64>() - (cells * cells + 2.0 * dof) / trials;
        let is_wide = self.whole && surplus > 0.0 && cells >= MANY_CELLS;
        move |statistic| {
            let statistic = if is_wide {
                dof + (statistic - dof) / (1.0 + surplus / (2.0 * dof)).sqrt()
            } else {
                statistic
            };
            let mut ln_p = ln_upper(statistic, dof);
            if small_cells == 0.0 || dof < 2.0 {
                return ln_p;
            }
            for high in (least + 3.5 * least.sqrt()).ceil() as u64..=trials as u64 {
                let rest = statistic - (high as f64 - least).powi(2) / (least * (1.0 - least / trials));
                let term = small_cells.ln()
                    + ln_chance(high, trials as u64, least / trials)
                    + ln_upper(rest, dof - 1.0);
                ln_p = ln_p.max(term) + (-(ln_p - term).abs()).exp().ln_1p();
                if rest < 0.0 && term < ln_p - 12.0 {
                    break;
                }
            }
            ln_p.min(0.0)
        }
    }

    fn outcomes(&self, trials: f64) -> f64 {
        ln_binomial(trials.round() as u64 + self.dof() as u64, self.dof() as u64).exp()
    }

    fn ln_exact_tail(&self, statistic: f64, trials: u64) -> f64 {
        /// The chance, over `expected`, of the outcomes whose statistic is at least `needed`.
        fn tail(terms: &[Vec<(f64, f64)>], left: usize, needed: f64, ln_chance: f64) -> f64 {
            match terms {
                [last] if last[left].0 >= needed => (ln_chance + last[left].1).exp(),
                [] | [_] => 0.0,
                [first, rest @ ..] => (0..=left)
                    .map(|k| tail(rest, left - k, needed - first[k].0, ln_chance + first[k].1))
                    .sum(),
            }
        }
        let term = |e: f64, k: u64| {
            ((k as f64 - e).powi(2) / e, k as f64 * (e / trials as f64).ln() - ln_factorial(k))
        };
        let terms: Vec<Vec<_>> =
            self.expected.iter().map(|&e| (0..=trials).map(|k| term(e, k)).collect()).collect();
        let chance = tail(&terms, trials as usize, statistic - 1e-9, ln_factorial(trials));
        chance.clamp(f64::MIN_POSITIVE, 1.0).ln()
    }

    /// Whether the counts are too close to their expectations, as when graphs are dealt in turn.
    ///
    /// Counts are whole, so a perfect fit has a chance of its own. Widening the radius by half a
    /// count in every cell takes in the whole neighbourhood of each outcome. Effective counts
    /// understate the statistic, by at most `understated`.
    pub(crate) fn test_evenness(&self, understated: f64) -> Score {
        let statistic = self.statistic();
        let margin = self.expected.iter().map(|e| 0.25 / e).sum::<f64>().sqrt();
        Score { statistic, ln_p: ln_lower((statistic.sqrt() + margin).powi(2) * understated, self.dof()) }
    }
}

/// The total variation that the test finds with 90% power, on `cells` about equally likely cells.
///
/// By Cauchy–Schwarz a law at total variation t has noncentrality at least 4·n·t², whatever its
/// shape. The bound is raised by a tenth and by a count for what the approximations leave out.
pub(crate) fn detectable(cells: usize, trials: f64, alpha: f64) -> f64 {
    let even = Cells { observed: Vec::new(), expected: vec![trials / cells as f64; cells], whole: true };
    let (dof, tail) = (even.dof(), even.approximate_tail());
    let far = 10.0 * (dof - alpha.ln());
    let critical = threshold(0.0, far, |x| tail(x) <= alpha.ln());
    (1.1 * noncentrality(critical, dof, far) / (4.0 * trials)).sqrt() + 1.0 / trials
}

/// The noncentrality, below `far`, at which chi-square passes `critical` nine times in ten.
pub(super) fn noncentrality(critical: f64, dof: f64, far: f64) -> f64 {
    threshold(0.0, far, |shift| {
        ln_upper_by_moments(critical, dof + shift, 2.0 * (dof + 2.0 * shift), 8.0 * (dof + 3.0 * shift))
            >= POWER.ln()
    })
}
