//! The absolute spectral gap: 1 minus the second largest modulus of an eigenvalue.
//!
//! A step keeps the total mass, so the measures of total mass 0 hold every eigenvalue but one 1.
//! Arnoldi's method projects the matrix onto a few of them, and the spectral radius of that small
//! matrix comes from Gelfand's formula. Neither needs the chain to be reversible.

use super::sparse_matrix::Matrix;
use crate::Rng;
use crate::work_budget::Meter;

/// The sizes of the projection at which its radius is compared with the last.
const SIZES: [usize; 9] = [12, 18, 27, 40, 60, 90, 135, 200, 300];
/// A new direction shorter than this is rounding error: the projection is already exact.
const BREAKDOWN: f64 = 1e-13;
/// The radius has settled when it moves by less than this share of the gap.
pub(super) const SETTLED: f64 = 1e-10;
/// The radius is taken as the 2^SQUARINGS-th root of the size of that power.
const SQUARINGS: i32 = 56;

/// The gap of a chain with one closed class and no period; `None` if it does not settle.
pub(super) fn absolute_gap(matrix: &Matrix, meter: &mut Meter) -> Option<f64> {
    let states = matrix.states();
    // Being orthogonal to the constant vector is having mass 0.
    let mut basis = vec![vec![(states as f64).sqrt().recip(); states]];
    let mut rng = Rng::new(0);
    let mut next: Vec<f64> = (0..states).map(|_| rng.unit() - 0.5).collect();
    let mut length = orthogonalise(&mut next, &basis).1;
    let (mut columns, mut last_radius) = (Vec::<Vec<f64>>::new(), f64::NAN);
    for size in SIZES {
        let passes = (size - columns.len()) * (matrix.pass_work() + size * states / 4);
        let (work, bytes) = (passes + size.pow(3), matrix.bytes() + 8 * size * states);
        meter.foresee(work, bytes).and_then(|()| meter.charge(work, bytes)).ok()?;
        let exact = |length: f64, basis: &[Vec<f64>]| length < BREAKDOWN || basis.len() == states;
        while columns.len() < size && !exact(length, &basis) {
            basis.push(next.iter().map(|x| x / length).collect());
            next = matrix.advance(&basis[basis.len() - 1]);
            let mut column;
            (column, length) = orthogonalise(&mut next, &basis);
            column.push(length);
            columns.push(column.split_off(1));
        }
        let radius = spectral_radius(&columns);
        if exact(length, &basis) || (radius - last_radius).abs() < SETTLED * (1.0 - radius) + 1e-15 {
            return Some((1.0 - radius).max(0.0));
        }
        last_radius = radius;
    }
    None
}

/// Takes out of `vector` its parts along the basis, and returns them with the length that is left.
/// Doing it twice keeps the basis orthogonal to rounding error.
fn orthogonalise(vector: &mut [f64], basis: &[Vec<f64>]) -> (Vec<f64>, f64) {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut parts = vec![0.0; basis.len()];
    for _ in 0..2 {
        for (part, direction) in parts.iter_mut().zip(basis) {
            let along = dot(vector, direction);
            vector.iter_mut().zip(direction).for_each(|(x, d)| *x -= along * d);
            *part += along;
        }
    }
    (parts, dot(vector, vector).sqrt())
}

/// The limit of ‖Aᵏ‖^(1/k), for the square matrix whose columns begin as given.
fn spectral_radius(columns: &[Vec<f64>]) -> f64 {
    let n = columns.len();
    let padded = |column: &Vec<f64>| column.iter().copied().chain(std::iter::repeat(0.0)).take(n).collect();
    let mut power: Vec<Vec<f64>> = columns.iter().map(padded).collect();
    let mut log_radius = 0.0;
    for squarings in 0..=SQUARINGS {
        let size = power.iter().flatten().fold(0.0, |size: f64, x| size.max(x.abs()));
        if size == 0.0 {
            return 0.0;
        }
        log_radius += size.ln() * 0.5f64.powi(squarings);
        // Dropping what is far below rounding error avoids slow subnormal arithmetic.
        power.iter_mut().flatten().for_each(|x| *x = if x.abs() < 1e-100 * size { 0.0 } else { *x / size });
        let times_power = |column: &Vec<f64>| {
            let mut product = vec![0.0; n];
            for (weight, other) in column.iter().zip(&power) {
                product.iter_mut().zip(other).for_each(|(sum, x)| *sum += weight * x);
            }
            product
        };
        power = power.iter().map(times_power).collect();
    }
    log_radius.exp()
}
