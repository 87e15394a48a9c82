//! The exact analysis of a chain, from its step to its mixing time.

use super::communicating_classes::{Structure, reachable};
use super::distance_curve::{Curve, floor};
use super::sparse_matrix::{Matrix, ROUNDING, nearly_equal};
use super::symmetry::Orbits;
use super::transitions::Transitions;
use super::{ANALYSING, ChainAnalysis, Imbalance, Law, list, spectral_gap, stationary};
use crate::samplers::declining;
use crate::setter_macros::default_is_new;
use crate::space::Listing;
use crate::work_budget::{Budget, Meter};
use crate::{Chain, Error, SamplerError, Space};

/// Below this, rounding error would decide the mixing time.
const LEAST_EPSILON: f64 = 1e-10;
/// Stationary laws found by iteration are less accurate than the matrix.
const BALANCE: f64 = 1e-9;

/// Finds the bias and the mixing time of a [`Chain`] with no sampling noise, by running its step
/// from every graph of a space through every sequence of choices.
///
/// ```
/// use fairdraw::{ChainAnalyser, samplers::Switching};
///
/// let analysis = ChainAnalyser::new().epsilon(0.01).run(&Switching::new(), &"hub-toy".parse()?)?;
/// assert!(analysis.is_uniform());
/// assert_eq!(analysis.mixing_steps, Some(103));
/// # Ok::<(), fairdraw::Error>(())
/// ```
///
/// Where the law of the space is not uniform, read that law for "uniform" in all the results.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ChainAnalyser {
    epsilon: f64,
    budget: Budget,
}

default_is_new!(ChainAnalyser);

impl ChainAnalyser {
    /// An analysis to within 0.01 of uniform, with the default limits.
    pub const fn new() -> Self {
        Self { epsilon: 0.01, budget: Budget::ANALYSIS }
    }

    /// Sets the total variation that counts as mixed, from 1e-10 to below 1.
    pub const fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets the limit on work, in units of a few nanoseconds. The default is 2 billion.
    pub const fn max_work(mut self, units: u64) -> Self {
        self.budget.work = units;
        self
    }

    /// Sets the limit on memory, in bytes. The default is 2 GiB.
    pub const fn max_memory(mut self, bytes: u64) -> Self {
        self.budget.bytes = bytes;
        self
    }

    /// Analyses `chain` on `space`. A biased or slow chain is a result, not an error.
    ///
    /// Fails with [`Error::Limit`] beyond the limits, with [`Error::OutsideSpace`] if a step can
    /// leave the space, and with [`Error::Sampler`] if a step panics, keeps choosing without end, or
    /// depends on anything but the graph and its choices. A step that loops for ever without
    /// choosing cannot be stopped.
    pub fn run(&self, chain: &dyn Chain, space: &Space) -> Result<ChainAnalysis, Error> {
        let epsilon = checked_epsilon(self.epsilon)?;
        if let Some(what) = declining(chain.promise(space.kind()), chain.accepts(space), space) {
            return Err(SamplerError::Unsupported(format!("it does not work on {what}")).into());
        }
        let meter = &mut Meter::new(self.budget, ANALYSING);
        let listing = list(space, meter)?;
        let Transitions { matrix, cut_off } = match chain.round() {
            // A step is never taken on a graph without edges.
            _ if space.edges() == 0 && !space.edges_vary() => {
                Transitions::of_step(&|_, _| (), &listing, meter)
            }
            Some(round) => Transitions::of_round(round, &listing, meter),
            None => Transitions::of_step(&|graph, choices| chain.step(graph, choices), &listing, meter),
        }?;

        let structure = Structure::new(&matrix);
        let orbits = Orbits::new(&matrix, &listing, meter)?;
        let target = listing.law();
        let within = stationary::within_classes(&matrix, &structure, &orbits, &target, meter)?;
        let start = listing.index(space.start()).expect("the start graph is listed");
        let long_run = stationary::from_start(&matrix, &structure, &within, start, meter)?;
        let period = structure.closed.iter().map(|class| class.period).max().unwrap_or(1);
        let converges = structure.closed.len() == 1 && period == 1;
        let spectral_gap = if converges { spectral_gap::absolute_gap(&matrix, meter) } else { Some(0.0) };
        let law = Law::new(&listing, &long_run);
        let worst_limit = if converges { law.total_variation } else { floor(&structure, &within, &target) };
        let starts = orbits.starts();
        let curve = Curve::new((&matrix, &target), &starts, (worst_limit, spectral_gap), epsilon, meter)?;
        let sweep = chain.steps_per_sweep(space).max(1) as f64;
        Ok(ChainAnalysis {
            sampler: chain.name(),
            space: space.to_string(),
            law,
            classes: structure.classes,
            closed_classes: structure.closed.len(),
            unreachable: unreachable(&matrix, &structure, start).map(|pair| pair.map(|at| listing.graph(at))),
            period,
            imbalance: imbalance(&matrix, &listing),
            reversible: is_reversible(&matrix, &within),
            spectral_gap,
            worst_limit,
            epsilon,
            mixing_steps: curve.mixing_steps,
            swaps_per_edge: curve.mixing_steps.map(|steps| steps as f64 / sweep),
            curve: curve.points,
            worst_start: listing.graph(curve.worst_start),
            symmetric: orbits.complete,
            starts: starts.len(),
            transitions: matrix.entries(),
            cut_off,
        })
    }
}

pub(crate) fn checked_epsilon(epsilon: f64) -> Result<f64, Error> {
    if (LEAST_EPSILON..1.0).contains(&epsilon) {
        return Ok(epsilon);
    }
    Err(Error::Setting(format!("epsilon must be from {LEAST_EPSILON:e} to below 1, not {epsilon:?}")))
}

/// A graph and one that cannot follow it; the first is the start graph if that will do.
fn unreachable(matrix: &Matrix, structure: &Structure, start: usize) -> Option<[usize; 2]> {
    [start, structure.closed[0].members[0]].into_iter().find_map(|from| {
        let mut missed = vec![true; matrix.states()];
        reachable(matrix, from).into_iter().for_each(|state| missed[state] = false);
        Some([from, missed.iter().position(|&missed| missed)?])
    })
}

fn imbalance(matrix: &Matrix, listing: &Listing) -> Option<Imbalance> {
    // Both directions, as shares of the probability of the first graph.
    let flows = |from: usize, to: usize, forward: f64| {
        (forward, matrix.get(to, from) * (listing.probability(to) / listing.probability(from)))
    };
    let pairs = matrix.moves().map(|(from, to, forward)| (from, to, flows(from, to, forward)));
    let unequal = pairs.filter(|&(_, _, (there, back))| there > back && !nearly_equal(there, back));
    let excess = unequal.map(|(from, to, (there, back))| (from, to, there - back));
    let (from, to, _) =
        excess.reduce(|best, pair| if pair.2 > best.2 * (1.0 + ROUNDING) { pair } else { best })?;
    let (forward, backward) = (matrix.get(from, to), matrix.get(to, from));
    Some(Imbalance { from: listing.graph(from), to: listing.graph(to), forward, backward })
}

fn is_reversible(matrix: &Matrix, law: &[f64]) -> bool {
    matrix.moves().all(|(from, to, forward)| {
        let (there, back) = (law[from] * forward, law[to] * matrix.get(to, from));
        there - back <= BALANCE * there
    })
}
