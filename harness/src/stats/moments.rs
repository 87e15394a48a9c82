//! The weighted mean, standard deviation and z-score of a statistic, with standard errors.
//!
//! Each estimate is a smooth function of ratios Σw·f(x)/Σw, so its variance is Σw²·ψ(x)²/(Σw)², with
//! ψ its influence function (the delta method). That holds for weighted draws too.

use serde::{Deserialize, Serialize};

/// An estimate and its standard error.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The estimate.
    pub value: f64,
    /// Its standard error.
    pub error: f64,
}

/// Sums of powers of the values less the first, which keeps large values from cancelling.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moments {
    origin: Option<f64>,
    by_weight: [f64; 3],
    by_square: [f64; 5],
}

impl Moments {
    pub(crate) fn add(&mut self, value: f64, weight: f64) {
        let x = value - *self.origin.get_or_insert(value);
        (0..).zip(&mut self.by_weight).for_each(|(power, sum)| *sum += weight * x.powi(power));
        (0..).zip(&mut self.by_square).for_each(|(power, sum)| *sum += weight * weight * x.powi(power));
    }

    pub(crate) fn rescale(&mut self, factor: f64) {
        self.by_weight.iter_mut().for_each(|sum| *sum *= factor);
        self.by_square.iter_mut().for_each(|sum| *sum *= factor * factor);
    }

    fn centre(&self) -> f64 {
        self.by_weight[1] / self.by_weight[0]
    }

    /// With Bessel's correction for the effective number of draws.
    fn variance(&self) -> f64 {
        let correction = 1.0 - self.by_square[0] / self.by_weight[0].powi(2);
        let spread = (self.by_weight[2] / self.by_weight[0] - self.centre().powi(2)).max(0.0);
        if correction > 1e-12 { spread / correction } else { 0.0 }
    }

    /// The standard error for the influence function a·(x − mean) + b·((x − mean)² − variance).
    fn error(&self, a: f64, b: f64) -> f64 {
        let m = self.centre();
        let psi = [b * (m * m - self.variance()) - a * m, a - 2.0 * b * m, b];
        let terms = (0..3).flat_map(|i| (0..3).map(move |j| psi[i] * psi[j] * self.by_square[i + j]));
        terms.sum::<f64>().max(0.0).sqrt() / self.by_weight[0]
    }

    pub(crate) fn mean(&self) -> Estimate {
        Estimate { value: self.origin.unwrap_or(0.0) + self.centre(), error: self.error(1.0, 0.0) }
    }

    pub(crate) fn sd(&self) -> Estimate {
        let value = self.variance().sqrt();
        Estimate { value, error: if value > 0.0 { self.error(0.0, 0.5 / value) } else { 0.0 } }
    }

    /// The third central moment over the cube of the standard deviation, for equal weights; 0 if nothing varies.
    pub(crate) fn skewness(&self) -> f64 {
        let [mean, square, cube] = [1, 2, 3].map(|power| self.by_square[power] / self.by_square[0]);
        let variance = self.variance();
        if variance > 0.0 {
            (cube - 3.0 * mean * square + 2.0 * mean.powi(3)) / variance.powf(1.5)
        } else {
            0.0
        }
    }

    /// How many standard deviations `observed` lies above the mean, unless the draws are all equal.
    pub(crate) fn z(&self, observed: f64) -> Option<Estimate> {
        let sd = self.sd().value;
        let value = (observed - self.mean().value) / sd;
        (sd > 0.0).then(|| Estimate { value, error: self.error(1.0 / sd, value / (2.0 * sd * sd)) })
    }
}
