//! The number of labelled acyclic digraphs, by inclusion and exclusion on the sources (Robinson, 1973).
//!
//! With x marking an edge, A(n) = Σₖ (−1)^(k−1) C(n,k) (1 + x)^(k(n−k)) A(n − k), for k from 1 to n.

use num_bigint::{BigInt, BigUint};

use crate::Error;
use crate::work_budget::Meter;

/// The coefficients, from the constant term up.
type Polynomial = Vec<BigInt>;

pub(super) fn dags(nodes: usize, edges: Option<usize>, meter: &mut Meter) -> Result<BigUint, Error> {
    let (n, steps) = (nodes as f64, (nodes * nodes / 2) as f64);
    // A product of numbers with these many bits, and its sum.
    let mut afford = |products: f64, bits: [f64; 2]| {
        meter.charge((products * (12.0 + (bits[0] / 64.0 + 1.0) * (bits[1] / 64.0 + 1.0) / 2.0)) as usize, 0)
    };
    let count = match edges {
        None => {
            afford(steps, [n * n / 4.0, n / 2.0])?;
            robinson(nodes, 1, |sum, term, factor, power| sum[0] += (&term[0] * factor) << power).remove(0)
        }
        // With few edges, the higher powers of x can be dropped.
        Some(edges) if 4 * edges < nodes => {
            afford(steps * ((edges + 1) * (edges + 4) / 2) as f64, [n, 8.0 * edges as f64])?;
            let add = |sum: &mut Polynomial, term: &Polynomial, factor: &BigInt, power: usize| {
                let mut factor = factor.clone();
                for taken in 0..=edges.min(power) {
                    sum[taken..].iter_mut().zip(term).for_each(|(sum, term)| *sum += term * &factor);
                    factor = factor * (power - taken) / (taken + 1);
                }
            };
            robinson(nodes, edges + 1, add).remove(edges)
        }
        // Otherwise it is cheaper as a polynomial in 1 + x.
        Some(edges) => {
            afford(steps * steps / 6.0, [n * n.log2() / 2.0, n / 2.0])?;
            let add = |sum: &mut Polynomial, term: &Polynomial, factor: &BigInt, power: usize| {
                sum.resize(sum.len().max(power + term.len()), BigInt::ZERO);
                sum[power..].iter_mut().zip(term).for_each(|(sum, term)| *sum += term * factor);
            };
            let (mut count, mut ways) = (BigInt::ZERO, BigInt::from(1));
            for (power, coefficient) in robinson(nodes, 1, add).into_iter().enumerate().skip(edges) {
                count += coefficient * &ways;
                ways = ways * (power + 1) / (power + 1 - edges);
            }
            count
        }
    };
    Ok(count.into_parts().1)
}

/// A(nodes), where `add` adds a term times a factor times a power of 1 + x to a sum.
fn robinson(
    nodes: usize,
    length: usize,
    add: impl Fn(&mut Polynomial, &Polynomial, &BigInt, usize),
) -> Polynomial {
    let mut known = vec![vec![BigInt::ZERO; length]];
    known[0][0] += 1;
    for n in 1..=nodes {
        let (mut sum, mut factor) = (vec![BigInt::ZERO; length], BigInt::from(-1));
        for k in 1..=n {
            factor = -factor * (n - k + 1) / k;
            add(&mut sum, &known[n - k], &factor, k * (n - k));
        }
        known.push(sum);
    }
    known.swap_remove(nodes)
}
