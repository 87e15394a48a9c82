//! What Kirchhoff's theorems read from the Laplacian of a connected graph, less the row and column of node 0.

use num_bigint::{BigInt, BigUint};

use crate::work_budget::Meter;
use crate::{Edge, Error};

fn laplacian(nodes: usize, edges: &[Edge]) -> Vec<Vec<i32>> {
    let mut rows = vec![vec![0; nodes]; nodes];
    for (u, v) in edges.iter().flat_map(|&(u, v)| [(u as usize, v as usize), (v as usize, u as usize)]) {
        rows[u][u] += 1;
        rows[u][v] -= 1;
    }
    rows.into_iter().skip(1).map(|row| row[1..].to_vec()).collect()
}

/// The number of spanning trees: the determinant, by Bareiss's elimination in whole numbers. The matrix is
/// symmetric and positive definite, so its upper half is enough and no pivot is 0.
pub(super) fn spanning_trees(
    nodes: usize,
    edges: impl FnOnce() -> Vec<Edge>,
    meter: &mut Meter,
) -> Result<BigUint, Error> {
    meter.foresee(nodes.saturating_pow(3).saturating_mul(10), 0)?;
    let whole = |row: Vec<i32>| row.into_iter().map(BigInt::from).collect();
    let (mut rows, mut pivot): (Vec<Vec<BigInt>>, _) =
        (laplacian(nodes, &edges()).into_iter().map(whole).collect(), BigInt::from(1));
    for k in 0..rows.len() {
        let (first, size) = (std::mem::take(&mut rows[k]), rows.len());
        let words = first[k].bits() as usize / 64 + 1;
        meter.charge((size - k).pow(2) * (30 + words * words), size * size * 8 * words)?;
        for i in k + 1..size {
            (i..size).for_each(|j| rows[i][j] = (&rows[i][j] * &first[k] - &first[i] * &first[j]) / &pivot);
        }
        pivot = first[k].clone();
    }
    Ok(pivot.magnitude().clone())
}

/// The inverse, in double precision.
pub(super) struct Inverse {
    rows: Vec<Vec<f64>>,
    pub ln_determinant: f64,
}

impl Inverse {
    /// By Gauss and Jordan's elimination, in O(n³).
    pub(super) fn new(nodes: usize, edges: &[Edge]) -> Self {
        let real = |row: Vec<i32>| row.into_iter().map(f64::from).collect();
        let (mut rows, mut ln_determinant): (Vec<Vec<f64>>, _) =
            (laplacian(nodes, edges).into_iter().map(real).collect(), 0.0);
        for k in 0..rows.len() {
            let mut first = std::mem::take(&mut rows[k]);
            let pivot = std::mem::replace(&mut first[k], 1.0);
            first.iter_mut().for_each(|entry| *entry /= pivot);
            for row in rows.iter_mut().filter(|row| row.get(k).is_some_and(|&entry| entry != 0.0)) {
                let factor = std::mem::take(&mut row[k]);
                row.iter_mut().zip(&first).for_each(|(entry, above)| *entry -= factor * above);
            }
            (rows[k], ln_determinant) = (first, ln_determinant + pivot.ln());
        }
        Self { rows, ln_determinant }
    }

    /// The share of the trees that have an edge: its effective resistance. That of a bridge is exactly 1, and that
    /// of any other edge at most 1 − 1/n.
    pub(super) fn resistance(&self, (u, v): Edge) -> f64 {
        let at = |u: u32, v: u32| if u.min(v) == 0 { 0.0 } else { self.rows[u as usize - 1][v as usize - 1] };
        let resistance = at(u, u) + at(v, v) - 2.0 * at(u, v);
        if resistance > 1.0 - 0.5 / (self.rows.len() + 1) as f64 { 1.0 } else { resistance }
    }
}
