//! How long a chain remembers where it was.
//!
//! The correlation of draws k apart is 1 less their mean squared distance, over that of independent
//! draws. Far out it is lost in noise, so it is followed down to 0.1, and taken to fall on
//! geometrically from there.

use super::serial_correlation::Sketch;

/// The correlations at which the rate of decay is read.
const MARKS: [f64; 2] = [0.4, 0.1];
/// Draws whose correlation is this small count as independent.
pub(super) const FORGOTTEN: f64 = 0.001;
/// Shorter runs, in lags down to the last mark, understate the distance of independent draws.
const LEAST_LAGS_A_RUN: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Autocorrelation {
    /// Each lag that was looked at, and the correlation there.
    pub curve: Vec<[f64; 2]>,
    /// The correlation of one draw with the next.
    pub first: f64,
    /// The correlation at the last lag that was looked at.
    pub last: f64,
    /// The pairs of neighbouring draws.
    pub pairs: usize,
    /// The integrated autocorrelation time: so many draws are worth one.
    pub time: f64,
    /// The lag at which draws are as good as independent.
    pub gap: u64,
    /// Whether the runs were long enough to see the correlation fall. If not, `time` and `gap` are too small.
    pub is_sure: bool,
    /// The number of draws in the longest run.
    length: usize,
}

impl Autocorrelation {
    /// Lowers a guess that goes beyond the runs to their length: no run is worth less than one draw.
    pub(crate) fn capped_at_run_length(self) -> Self {
        Self { time: self.time.min(self.length as f64), gap: self.gap.min(self.length as u64), ..self }
    }
}

/// The memory of some runs of one chain. `None` if they hold no two neighbours, or all draws are alike.
pub(crate) fn autocorrelation(runs: &[&[Sketch]]) -> Option<Autocorrelation> {
    let draws = || runs.iter().flat_map(|run| run.iter());
    let count = draws().count() as f64;
    let mean: [f64; 32] =
        std::array::from_fn(|i| draws().map(|draw| f64::from(draw[i])).sum::<f64>() / count);
    let deviations =
        draws().flat_map(|draw| draw.iter().zip(mean).map(|(&x, mean)| (f64::from(x) - mean).powi(2)));
    let apart = 2.0 * deviations.sum::<f64>() / (count - 1.0);
    let correlation = |lag: usize| {
        let pairs = runs.iter().flat_map(|run| run.iter().zip(run.iter().skip(lag)));
        let distance =
            |(a, b): (&Sketch, &Sketch)| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>();
        let (sum, pairs) =
            pairs.fold((0.0, 0.0), |(sum, pairs), pair| (sum + f64::from(distance(pair)), pairs + 1.0));
        (pairs > 0.0 && apart > 0.0).then(|| 1.0 - sum / pairs / apart)
    };
    let (first, length) = (correlation(1)?, runs.iter().map(|run| run.len()).max()?);
    let mut points = vec![(0.0, 1.0)];
    let mut lag = 1;
    while let Some(here) = correlation(lag).filter(|_| lag <= length.div_ceil(2)) {
        // A chain of period 2 is judged by its average over both phases.
        let level = correlation(lag + 1).map_or(here, |next| (here + next) / 2.0);
        let level = if first < 0.0 { level } else { level.max(here) };
        points.push((lag as f64, level.clamp(1e-9, 0.999)));
        if level <= MARKS[1] {
            break;
        }
        lag += lag.div_ceil(5);
    }
    let (end, last) = points[points.len() - 1];
    let (middle, higher) = *points.iter().rev().find(|point| point.1 > MARKS[0].max(last))?;
    let relaxation = (end / -last.ln()).max((end - middle) / (higher / last).ln());
    let area: f64 = points.windows(2).map(|two| (two[1].0 - two[0].0) * (two[0].1 + two[1].1)).sum();
    let pairs = runs.iter().map(|run| run.len().saturating_sub(1)).sum();
    let is_noise = end == 1.0 && last < 3.0 / (pairs as f64).sqrt();
    Some(Autocorrelation {
        curve: points.iter().map(|&(lag, level)| [lag, (level * 1e4).round() / 1e4]).collect(),
        first,
        last,
        pairs,
        length,
        time: area + 2.0 * last * relaxation,
        gap: if is_noise { 1 } else { (end + relaxation * (last / FORGOTTEN).ln().max(0.0)).ceil() as u64 },
        is_sure: last <= MARKS[1] && end as usize * LEAST_LAGS_A_RUN <= length,
    })
}
