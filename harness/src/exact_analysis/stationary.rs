//! Stationary laws, and the law that a chain settles into from a given start.

use rustc_hash::FxHashMap;

use super::communicating_classes::{Structure, reachable};
use super::sparse_matrix::{Matrix, nearly_equal};
use super::symmetry::Orbits;
use crate::Error;
use crate::stats::KahanSum;
use crate::work_budget::Meter;

/// The most states for which the stationary law is found by elimination, in O(n³).
const MAX_DENSE: usize = 1_500;
/// Iteration ends when a step moves less mass than this.
const RESIDUAL: f64 = 1e-15;

/// The stationary laws of all closed classes side by side; each adds up to 1. The `target` is tried first.
pub(super) fn within_classes(
    matrix: &Matrix,
    structure: &Structure,
    orbits: &Orbits,
    target: &[f64],
    meter: &mut Meter,
) -> Result<Vec<f64>, Error> {
    let (mut inflow, mut outflow) =
        (vec![KahanSum::default(); matrix.states()], vec![KahanSum::default(); matrix.states()]);
    let mut law = vec![0.0; matrix.states()];
    for class in &structure.closed {
        // Idle steps are left out, so that they cannot hide an imbalance between rare moves.
        for &from in &class.members {
            for (to, probability) in matrix.row(from).filter(|&(to, _)| to != from) {
                outflow[from].add(probability);
                inflow[to].add(probability * (target[from] / target[to]));
            }
        }
        if class.members.iter().all(|&state| nearly_equal(inflow[state].value, outflow[state].value)) {
            let weight = |state: usize| target[state] / target[class.members[0]];
            let total = KahanSum::of(class.members.iter().map(|&state| weight(state)));
            class.members.iter().for_each(|&state| law[state] = weight(state) / total);
            continue;
        }
        // The members of an orbit are equally likely, so the chain on orbits is enough.
        let (cell_of, cells) = lump(&class.members, |state| orbits.leaders[state]);
        let cell = |state: usize| cell_of[&orbits.leaders[state]];
        let mut lumped = Matrix::new();
        cells.iter().for_each(|&(state, _)| lumped.push(matrix.row(state).map(|(to, p)| (cell(to), p))));
        let masses = solve(&lumped, meter)?;
        class.members.iter().for_each(|&state| law[state] = masses[cell(state)] / cells[cell(state)].1);
    }
    Ok(law)
}

/// The long-run share of each state from `start`, given the laws [`within_classes`].
pub(super) fn from_start(
    matrix: &Matrix,
    structure: &Structure,
    within: &[f64],
    start: usize,
    meter: &mut Meter,
) -> Result<Vec<f64>, Error> {
    // Each closed class becomes one state that leads back to the start. The classes are then
    // visited in proportion to the chances of ending in them.
    let mut class_of = vec![None; matrix.states()];
    for class in &structure.closed {
        class.members.iter().for_each(|&state| class_of[state] = Some(class.members[0]));
    }
    let (reached, leader) = (reachable(matrix, start), |state: usize| class_of[state].unwrap_or(state));
    let (cell_of, cells) = lump(&reached, leader);
    let cell = |state: usize| cell_of[&leader(state)];
    let mut shares = vec![1.0; cells.len()];
    let ends: Vec<usize> = (0..cells.len()).filter(|&at| class_of[cells[at].0].is_some()).collect();
    if ends.len() > 1 {
        let mut renewed = Matrix::new();
        for &(state, _) in &cells {
            match class_of[state] {
                Some(_) => renewed.push([(0, 1.0)]),
                None => renewed.push(matrix.row(state).map(|(to, p)| (cell(to), p))),
            }
        }
        shares = solve(&renewed, meter)?;
    }
    let total = KahanSum::of(ends.iter().map(|&end| shares[end]));
    let mut law = vec![0.0; matrix.states()];
    reached.iter().for_each(|&state| law[state] = within[state] * shares[cell(state)] / total);
    Ok(law)
}

/// Puts the states with one leader into one cell. Gives the cell of each leader, and each cell's first state and size.
fn lump(states: &[usize], leader: impl Fn(usize) -> usize) -> (FxHashMap<usize, usize>, Vec<(usize, f64)>) {
    let (mut cell_of, mut cells) = (FxHashMap::default(), Vec::new());
    for &state in states {
        let cell = *cell_of.entry(leader(state)).or_insert(cells.len());
        cells.extend((cell == cells.len()).then_some((state, 0.0)));
        cells[cell].1 += 1.0;
    }
    (cell_of, cells)
}

/// The stationary law of an irreducible chain.
fn solve(matrix: &Matrix, meter: &mut Meter) -> Result<Vec<f64>, Error> {
    let states = matrix.states();
    let mut weights = if states <= MAX_DENSE {
        meter.charge(states.pow(3) / 64, 8 * states * states)?;
        eliminate(matrix)
    } else {
        iterate(matrix, meter)?
    };
    let total = KahanSum::of(weights.iter().copied());
    weights.iter_mut().for_each(|weight| *weight /= total);
    Ok(weights)
}

/// Grassmann, Taksar and Heyman's elimination. It never subtracts, so it is accurate to rounding
/// however slow the chain.
pub(super) fn eliminate(matrix: &Matrix) -> Vec<f64> {
    let n = matrix.states();
    let mut dense = vec![vec![0.0; n]; n];
    matrix.moves().for_each(|(from, to, probability)| dense[from][to] = probability);
    for last in (1..n).rev() {
        let (rows, rest) = dense.split_at_mut(last);
        let exits = &rest[0][..last];
        let leaving: f64 = exits.iter().sum();
        for row in rows.iter_mut().filter(|row| row[last] > 0.0) {
            row[last] /= leaving;
            let visits = row[last];
            row.iter_mut().zip(exits).for_each(|(entry, exit)| *entry += visits * exit);
        }
    }
    let mut weights = vec![1.0];
    for to in 1..n {
        weights.push(weights.iter().zip(&dense).map(|(weight, row)| weight * row[to]).sum());
    }
    weights
}

/// Power iteration on the chain of moves alone, made to idle a quarter of the time so that it has
/// no period. A state's weight is then its share of the visits times the length of a stay.
pub(super) fn iterate(matrix: &Matrix, meter: &mut Meter) -> Result<Vec<f64>, Error> {
    let moves = |from| matrix.row(from).filter(move |&(to, _)| to != from);
    let leaving: Vec<f64> =
        (0..matrix.states()).map(|from| KahanSum::of(moves(from).map(|(_, p)| p))).collect();
    let mut hurried = Matrix::new();
    for (from, leaving) in leaving.iter().enumerate() {
        hurried.push(moves(from).map(|(to, p)| (to, 0.75 * p / leaving)).chain([(from, 0.25)]));
    }
    let mut visits = vec![1.0 / matrix.states() as f64; matrix.states()];
    // Rounding alone moves this much, since it grows with the root of the number of terms.
    let residual = RESIDUAL * (hurried.entries() as f64 / hurried.states() as f64).sqrt();
    loop {
        meter.charge(hurried.pass_work(), 3 * matrix.bytes())?;
        let next = hurried.advance(&visits);
        let moved: f64 = next.iter().zip(&visits).map(|(a, b)| (a - b).abs()).sum();
        visits = next;
        if moved < residual {
            return Ok(visits.iter().zip(leaving).map(|(visits, leaving)| visits / leaving).collect());
        }
    }
}
