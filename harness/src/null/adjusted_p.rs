//! P-values that allow for all the values of a run at once, by the step-down method of Westfall and Young.
//!
//! The network and its null graphs are the rows of one table, with a column for each value. If the network is a draw
//! from the null model, the rows are exchangeable. So the share of rows that hold a cell as extreme as the network's
//! is a p-value for the whole table, however the columns depend on each other.

use super::NullResult;
use crate::stats::moments::Moments;

/// How extreme a cell is in its column; less is more extreme.
///
/// The rank comes first, so that a skewed column does not drown the others, and no p is larger than by Holm's method.
/// But every column has a least and a greatest cell, and only their z-scores tell those apart.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Rank {
    /// The weight of the cells in its smaller tail, itself included.
    tail: f64,
    minus_abs_z: f64,
}

/// Sets each `p_adjusted`. `weights` has one for each null graph, and the network counts for `network_weight`.
///
/// Values that are the same in every row are left out. Which those are does not depend on which row is the network.
pub(super) fn adjust(results: &mut [NullResult], weights: &[f64], network_weight: f64) {
    let weights = [weights, &[network_weight]].concat();
    let (network, total) = (weights.len() - 1, weights.iter().sum::<f64>());
    results.iter_mut().for_each(|result| result.p_adjusted = result.p);
    // The ranks are worked out twice, so that only one column of them is held at a time.
    let mut tested: Vec<(Rank, &mut NullResult)> = results
        .iter_mut()
        .filter(|result| result.varies())
        .filter_map(|result| Some((ranks(result, &weights)?[network], result)))
        .collect();
    tested.sort_by(|(a, _), (b, _)| b.tail.total_cmp(&a.tail).then(b.minus_abs_z.total_cmp(&a.minus_abs_z)));

    // Each value is compared with the columns in which the network is no more extreme.
    let mut extremes = vec![Rank { tail: f64::INFINITY, minus_abs_z: 0.0 }; weights.len()];
    for (own, result) in &mut tested {
        for (extreme, rank) in extremes.iter_mut().zip(ranks(result, &weights).unwrap_or_default()) {
            if rank < *extreme {
                *extreme = rank;
            }
        }
        let beyond: f64 = extremes.iter().zip(&weights).filter(|row| *row.0 <= *own).map(|row| row.1).sum();
        result.p_adjusted = result.p.map(|p| p.max(beyond / total).min(1.0));
    }
    let mut highest = 0.0f64;
    for p in tested.into_iter().rev().filter_map(|(_, result)| result.p_adjusted.as_mut()) {
        highest = highest.max(*p);
        *p = highest;
    }
}

/// The rank of each null graph and, last, of the network; `None` if there is no network.
fn ranks(result: &NullResult, weights: &[f64]) -> Option<Vec<Rank>> {
    let values = [&result.values[..], &[result.observed?]].concat();
    let mut rows: Vec<usize> = (0..values.len()).collect();
    rows.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
    // Summed in order of size, so that not even the rounding depends on which row is the network.
    let mut moments = Moments::default();
    rows.iter().for_each(|&row| moments.add(values[row], weights[row]));
    let (mean, sd) = (moments.mean().value, moments.sd().value);
    let (mut below, total) = (0.0, rows.iter().map(|&row| weights[row]).sum::<f64>());
    let mut ranks = vec![Rank { tail: 0.0, minus_abs_z: 0.0 }; values.len()];
    for tied in rows.chunk_by(|&a, &b| values[a] == values[b]) {
        let up_to = below + tied.iter().map(|&row| weights[row]).sum::<f64>();
        let z = if sd > 0.0 { (values[tied[0]] - mean) / sd } else { 0.0 };
        let rank = Rank { tail: up_to.min(total - below), minus_abs_z: -z.abs() };
        tied.iter().for_each(|&row| ranks[row] = rank);
        below = up_to;
    }
    Some(ranks)
}
