//! How much less correlated draws are worth than independent ones.

/// The chance that independent draws are taken for correlated, which only widens errors and p.
const FALSE_ALARM: f64 = 0.001;
/// A longer series is first averaged down to this many blocks.
const MAX_BLOCKS: usize = 4096;
/// The number of long stretches whose means are compared.
const STRETCHES: usize = 8;

/// Whether successive terms of a series of mean 0, one of `tries`, are alike. The sum of their
/// products is scaled by its own terms, so that a rare large value raises no alarm.
pub(super) fn is_correlated(series: &[f64], tries: usize) -> bool {
    let products = || series.windows(2).map(|pair| pair[0] * pair[1]);
    let limit = (2.0 * (tries as f64 / FALSE_ALARM).ln()).sqrt();
    products().sum::<f64>() > limit * products().map(|product| product * product).sum::<f64>().sqrt()
}

/// How many terms of a series are worth one independent term, and at least 1.
///
/// Geyer's (1992) initial positive sequence stops at the first lag without correlation. It would
/// miss a likeness that returns later, as when two threads share one chain, so the scatter of the
/// means of long stretches is used where that is larger.
pub(super) fn autocorrelation_time(series: &[f64]) -> f64 {
    let mean = series.iter().sum::<f64>() / series.len() as f64;
    let squares: f64 = series.iter().map(|term| (term - mean).powi(2)).sum();
    let sums = |blocks: usize| -> Vec<f64> {
        let blocks = series.chunks(series.len().div_ceil(blocks));
        blocks.map(|block| block.iter().map(|term| term - mean).sum()).collect()
    };
    let products = |sums: &[f64], lag: usize| sums.iter().zip(&sums[lag..]).map(|(a, b)| a * b).sum::<f64>();
    let (short, long) = (sums(MAX_BLOCKS), sums(STRETCHES));
    let pairs = (0..short.len() / 2).map(|pair| products(&short, 2 * pair) + products(&short, 2 * pair + 1));
    let by_lags = 2.0 * pairs.take_while(|&pair| pair > 0.0).sum::<f64>() - products(&short, 0);
    let by_stretches = products(&long, 0) * long.len() as f64 / (long.len() as f64 - 1.0);
    if squares > 0.0 { (by_lags.max(by_stretches) / squares).max(1.0) } else { 1.0 }
}
