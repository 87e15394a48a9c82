//! Total variation from the law of the space against steps, from the worst start.
//!
//! The law after t + 1 steps from one start is a mixture of laws after t steps from others. So the
//! worst distance never rises, whatever the chain, and its first time within ε is the mixing time.

use rayon::prelude::*;

use super::communicating_classes::Structure;
use super::sparse_matrix::{LANES, Lanes, Matrix, ROUNDING, certain};
use crate::Error;
use crate::stats::KahanSum;
use crate::work_budget::Meter;

/// Every step up to this one is kept; later ones are kept at this many to each e-fold.
const KEPT: u64 = 1_000;
/// The curve of a chain that never mixes is followed until it is this near its floor,
const NEAR_FLOOR: f64 = 1e-3;
/// or until this much work has been spent on it;
const UNMIXED_WORK: usize = 200_000_000;
/// but for at least this many steps, to show that it has levelled off.
const UNMIXED_STEPS: u64 = 10;

pub(super) struct Curve {
    pub points: Vec<(u64, f64)>,
    pub mixing_steps: Option<u64>,
    /// The start that is farthest from uniform at the last point.
    pub worst_start: usize,
}

/// The value that the curve tends to. In the end a start in a closed class goes round the phases
/// of its period, and any other start gives a mixture of those.
pub(super) fn floor(structure: &Structure, within: &[f64], law: &[f64]) -> f64 {
    let mut worst = 0.0f64;
    for class in &structure.closed {
        let mut excess = vec![KahanSum::default(); class.period];
        for &state in &class.members {
            let surplus = class.period as f64 * within[state] - law[state];
            excess[structure.depths[state] % class.period].add(surplus.max(0.0));
        }
        worst = excess.iter().fold(worst, |worst, excess| worst.max(excess.value));
    }
    worst
}

impl Curve {
    /// Follows all `starts` until they are within `epsilon`, or near the `floor` if that is higher.
    pub(super) fn new(
        (matrix, law): (&Matrix, &[f64]),
        starts: &[usize],
        (floor, gap): (f64, Option<f64>),
        epsilon: f64,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (states, blocks) = (matrix.states(), starts.len().div_ceil(LANES));
        let work = matrix.pass_work().saturating_mul(blocks);
        let bytes = (blocks + 2).saturating_mul(states * size_of::<Lanes>()).saturating_add(matrix.bytes());
        let within = epsilon * (1.0 + ROUNDING);
        let mixes = floor <= within;
        let (target, mut spare_work) = match mixes {
            true => (within, usize::MAX),
            false => (floor + NEAR_FLOOR.min(epsilon), UNMIXED_WORK.min(meter.left())),
        };
        let rarest = starts
            .iter()
            .fold(starts[0], |rarest, &start| if law[start] < law[rarest] { start } else { rarest });
        let mut curve =
            Self { points: vec![(0, 1.0 - law[rarest])], mixing_steps: None, worst_start: rarest };
        let ends_here = if mixes { curve.points[0].1 <= target } else { meter.foresee(work, bytes).is_err() };
        if ends_here {
            curve.mixing_steps = mixes.then_some(0);
            return Ok(curve);
        }
        // No eigenvalue's power exceeds twice the distance from the stationary law.
        let gap = gap.filter(|&gap| mixes && gap > 0.0);
        let least_steps = gap.map_or(0.0, |gap| (2.0 * (epsilon + floor)).ln() / (-gap).ln_1p());
        meter.foresee(work.saturating_mul(least_steps as usize), bytes)?;

        let mut laws: Vec<_> = starts.chunks(LANES).map(|starts| certain(states, starts)).collect();
        for steps in 1.. {
            meter.charge(work, bytes)?;
            spare_work = spare_work.saturating_sub(work);
            // Waking other threads costs more than a small step does.
            let distances: Vec<Lanes> = if work > 10_000 {
                laws.par_iter_mut().map(|laws| step(matrix, laws, law)).collect()
            } else {
                laws.iter_mut().map(|laws| step(matrix, laws, law)).collect()
            };
            let mut distance = -1.0;
            for (&start, &own) in starts.iter().zip(distances.as_flattened()) {
                if own > distance * (1.0 + ROUNDING) {
                    curve.worst_start = start;
                }
                distance = own.max(distance);
            }
            let last = distance <= target && (mixes || steps >= UNMIXED_STEPS) || spare_work < work;
            let (kept, _) = curve.points[curve.points.len() - 1];
            if last || steps > kept + kept / KEPT {
                curve.points.push((steps, distance));
            }
            if last {
                curve.mixing_steps = mixes.then_some(steps);
                break;
            }
        }
        Ok(curve)
    }
}

/// Takes the laws one step on, and returns their distances from `target`.
fn step(matrix: &Matrix, laws: &mut Vec<Lanes>, target: &[f64]) -> Lanes {
    let mut after = vec![[0.0; LANES]; laws.len()];
    matrix.carry(laws, 1.0, &mut after);
    // Rescaling keeps the rounding of the row sums from piling up over many steps.
    let mut totals = [KahanSum::default(); LANES];
    after.iter().for_each(|masses| totals.iter_mut().zip(masses).for_each(|(total, &mass)| total.add(mass)));
    let scales = totals.map(|total| total.value.recip());
    let mut distances = [0.0; LANES];
    for (masses, due) in after.iter_mut().zip(target) {
        for lane in 0..LANES {
            masses[lane] *= scales[lane];
            distances[lane] += 0.5 * (masses[lane] - due).abs();
        }
    }
    *laws = after;
    distances
}
