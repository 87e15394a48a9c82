//! The null distribution of one value, and where the network lies in it.

use super::NullResult;
use super::correlation::{autocorrelation_time, is_correlated};
use crate::network_statistics::for_null_tests::Quantity;
use crate::stats::moments::Moments;
use crate::stats::weights::{Sums, Weights};

const MAX_BARS: f64 = 40.0;
/// Values this close, as a share of their size, differ by rounding alone.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

pub(super) struct Distribution<'a> {
    values: Vec<f64>,
    observed: Option<f64>,
    /// The weight of each value, and the sums of those.
    weights: &'a [f64],
    totals: &'a Weights,
    moments: Moments,
}

impl<'a> Distribution<'a> {
    pub(super) fn new(
        mut values: Vec<f64>,
        observed: Option<f64>,
        weights: &'a [f64],
        totals: &'a Weights,
    ) -> Self {
        // A tie that rounding broke would count against the null model.
        let tie = observed.unwrap_or(values[0]);
        values
            .iter_mut()
            .filter(|value| (**value - tie).abs() <= ROUNDING * tie.abs())
            .for_each(|value| *value = tie);
        let mut moments = Moments::default();
        values.iter().zip(weights).for_each(|(&value, &weight)| moments.add(value, weight));
        Self { values, observed, weights, totals, moments }
    }

    /// What each draw adds to the error of an estimate whose influence function is a·u + b·(u² − 1),
    /// where u is the draw's own z-score.
    fn influence(&self, a: f64, b: f64) -> Vec<f64> {
        let (mean, sd) = (self.moments.mean().value, self.moments.sd().value);
        let scores = self.values.iter().map(|value| if sd > 0.0 { (value - mean) / sd } else { 0.0 });
        scores.zip(self.weights).map(|(u, weight)| weight * (a * u + b * (u * u - 1.0))).collect()
    }

    pub(super) fn is_correlated(&self, tries: usize) -> bool {
        is_correlated(&self.influence(1.0, 0.0), tries)
    }

    pub(super) fn autocorrelation_time(&self) -> f64 {
        autocorrelation_time(&self.influence(1.0, 0.0))
    }

    /// If the draws are `correlated`, each error is widened by the autocorrelation time of its own
    /// estimate, and the network counts for as many draws as are worth one.
    pub(super) fn result(self, quantity: &Quantity, correlated: bool) -> NullResult {
        let time = |a, b| if correlated { autocorrelation_time(&self.influence(a, b)) } else { 1.0 };
        let (observed, totals, draws_for_one) = (self.observed, self.totals, time(1.0, 0.0));
        let levels = self.levels();
        let tail = |within: &dyn Fn(f64) -> bool| {
            let mut sums = Sums::default();
            levels.iter().filter(|level| within(level.0)).for_each(|level| sums.merge(level.1));
            let (share, error) = totals.share_with_one_more(sums);
            let more = (draws_for_one - 1.0) / (totals.thinned() + 1.0);
            ((share + more) / (1.0 + more), error * draws_for_one.sqrt())
        };
        let tails =
            observed.map(|observed| [tail(&|value| value >= observed), tail(&|value| value <= observed)]);
        let smaller = tails.map(|[above, below]| if above.0 < below.0 { above } else { below });
        let (mean, sd) = (self.moments.mean(), self.moments.sd());
        let z = observed.and_then(|observed| self.moments.z(observed));
        NullResult {
            name: quantity.name.clone(),
            description: quantity.description.clone(),
            statistic: quantity.statistic.into(),
            at: quantity.at,
            observed,
            mean: mean.value,
            mean_se: mean.error * draws_for_one.sqrt(),
            sd: sd.value,
            sd_se: sd.error * time(0.0, 1.0).sqrt(),
            z: z.map(|z| z.value),
            z_se: z.map(|z| z.error * time(1.0, z.value / 2.0).sqrt()),
            p_above: tails.map(|tails| tails[0].0),
            p_below: tails.map(|tails| tails[1].0),
            p: smaller.map(|tail| (2.0 * tail.0).min(1.0)),
            p_se: smaller.map(|tail| 2.0 * tail.1),
            p_adjusted: None,
            profile: None,
            band: Some([band_end(levels.iter(), totals), band_end(levels.iter().rev(), totals)]),
            histogram: histogram(&levels, totals.total.weight),
            values: self.values,
        }
    }

    /// The different values, in order, each with its weight.
    fn levels(&self) -> Vec<(f64, Sums)> {
        let mut draws: Vec<_> = self.values.iter().zip(self.weights).collect();
        draws.sort_by(|a, b| a.0.total_cmp(b.0));
        let levels = draws.chunk_by(|a, b| a.0 == b.0).map(|run| {
            let mut sums = Sums::default();
            run.iter().for_each(|draw| sums.add(*draw.1));
            (*run[0].0, sums)
        });
        levels.collect()
    }
}

/// The first value at which more than 2.5% of the weight has been passed.
fn band_end<'a>(mut levels: impl Iterator<Item = &'a (f64, Sums)>, totals: &Weights) -> f64 {
    let mut passed = 0.0;
    let end = levels.find(|level| {
        passed += level.1.weight;
        passed > 0.025 * totals.total.weight
    });
    end.expect("the levels hold all the weight").0
}

/// Bars that each span equally many of the possible values, which lie a smallest gap apart.
fn histogram(values: &[(f64, Sums)], total: f64) -> Vec<[f64; 3]> {
    let (least, most) = (values[0].0, values[values.len() - 1].0);
    let gap = values.windows(2).map(|pair| pair[1].0 - pair[0].0).reduce(f64::min).unwrap_or(1.0);
    let gap = gap.max((most - least) * 1e-9);
    let (first, width) = (least - gap / 2.0, gap * (((most - least) / gap + 1.0) / MAX_BARS).ceil());
    let bar = |value: f64| ((value - first) / width).floor();
    let bars = values.chunk_by(|a, b| bar(a.0) == bar(b.0)).map(|run| {
        let from = first + width * bar(run[0].0);
        [from, from + width, run.iter().map(|value| value.1.weight).sum::<f64>() / total]
    });
    bars.collect()
}
