//! The distributions of one value on the two sides, in bins that they share.

use super::Histogram;

const MOST_BINS: f64 = 24.0;

pub(super) fn of(sides: [Vec<f64>; 2]) -> Option<Histogram> {
    let all = || sides.iter().flatten().copied();
    let (least, greatest) = (all().reduce(f64::min)?, all().reduce(f64::max)?);
    // Whole numbers get as many to each bin, and lie within it.
    let (start, width) = match (all().all(|value| value.fract() == 0.0), greatest - least) {
        (true, range) => (least - 0.5, ((range + 1.0) / MOST_BINS).ceil()),
        (false, 0.0) => (least - 0.5, 1.0),
        (false, range) => (least - range / (MOST_BINS - 1.0) / 2.0, range / (MOST_BINS - 1.0)),
    };
    let bin = |value: f64| ((value - start) / width) as usize;
    let shares = sides.each_ref().map(|values| {
        let mut counts = vec![0u32; bin(greatest) + 1];
        values.iter().for_each(|&value| counts[bin(value)] += 1);
        counts.into_iter().map(|count| f64::from(count) / values.len() as f64).collect()
    });
    Some(Histogram { start, width, shares })
}
