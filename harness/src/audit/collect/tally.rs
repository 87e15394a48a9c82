//! What is kept of the draws. Its size does not grow with their number.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::reference::ThresholdCounts;
use crate::Rng;
use crate::audit::plan::Plan;
use crate::ensemble::GroupSums;
use crate::exchangeability::{Difference, DifferenceSums};
use crate::graph::Drawn;
use crate::sampling::driver::Measured;
use crate::stats::repeated_runs::Runs;
use crate::stats::serial_correlation::{Serial, Sketch};
use crate::stats::weights::{Sums, Weights};

/// In a space that is not listed, repeats are looked for among this many first draws.
const REMEMBERED: u64 = 1 << 18;
/// In a listed space, this many first draws for each graph are kept for thinning, up to a limit.
const KEPT_FOR_THINNING: (usize, usize) = (200, 1 << 22);
/// A short run suffices in a large space, and only a long one means anything in a tiny space.
const RUN_LENGTHS: [usize; 2] = [8, 100];
/// This many first draws are kept in order, to measure how they depend on each other.
const TRACED: usize = 16_384;

/// What the tests need of one valid graph.
#[derive(Serialize, Deserialize)]
pub(crate) struct Observation {
    cell: usize,
    size: u32,
    print: u64,
    sketch: Sketch,
    edges: Vec<u32>,
    groups: Vec<u32>,
    /// Where the space is not listed: its statistics, and how it differs from a shuffled copy.
    structure: Option<Box<(Vec<f64>, Difference)>>,
}

/// A hash of a graph, and its edges projected at random onto a few dimensions.
pub(crate) fn summarise(plan: &Plan, graph: Drawn<'_>) -> (u64, Sketch) {
    let (mut sketch, mut print) = (Sketch::default(), 0u64);
    let mut add = |hash: u64| sketch[hash as usize % 32] += if hash >> 63 == 1 { 1.0 } else { -1.0 };
    graph.for_each_hash(plan.space.kind(), 0, |hash| {
        add(hash);
        print = print.wrapping_add(hash);
    });
    // Keeps two graphs apart even if their edges happen to cancel.
    add(print);
    (print, sketch)
}

pub(crate) fn observer(plan: &Plan, rng: Rng) -> impl FnMut(Drawn<'_>) -> Observation {
    let both = plan.exchange.as_ref().zip(plan.statistics.as_ref());
    let mut measure = both.map(|(exchange, statistics)| exchange.observer(statistics, rng));
    move |graph| {
        let edges = &graph.edges()[..];
        let graph = Drawn::new(edges, graph.values());
        let (print, sketch) = summarise(plan, graph);
        // The edge tallies of a listed space follow from those of its graphs.
        Observation {
            cell: plan.ranks.as_ref().map_or(0, |ranks| ranks.cell(graph)),
            size: edges.len() as u32,
            print,
            sketch,
            edges: if plan.listed().is_some() { Vec::new() } else { plan.marginals.cells(edges) },
            groups: plan.pair_groups().map_or(Vec::new(), |groups| groups.count(edges)),
            structure: measure.as_mut().map(|measure| Box::new(measure(graph))),
        }
    }
}

pub(crate) struct Tally {
    pub weights: Weights,
    /// The edges of all the draws, regardless of weight.
    pub edges_drawn: u64,
    /// The same in each of the plan's groups of pairs.
    pub groups: Vec<GroupSums>,
    pub cells: Vec<Sums>,
    pub edges: Vec<Sums>,
    /// How often each graph came, by its hash and regardless of weight, in `remembered` draws.
    pub visits: FxHashMap<u64, u64>,
    pub remembered: u64,
    most_remembered: u64,
    /// The cell of each early draw, and the logarithm of its weight over a uniform number.
    early: Vec<(usize, f64)>,
    most_early: usize,
    rng: Rng,
    pub serial: Serial,
    pub runs: [Runs; 2],
    pub structure: ThresholdCounts,
    pub differences: Option<DifferenceSums>,
    /// The hashes and sketches of the first draws.
    pub trace: (Vec<u64>, Vec<Sketch>),
}

impl Tally {
    pub(crate) fn new(plan: &Plan, structure: ThresholdCounts) -> Self {
        let (cells, edges) =
            (plan.ranks.as_ref().map_or(0, |ranks| ranks.shares.len()), plan.marginals.shares().count());
        Self {
            weights: Weights::default(),
            edges_drawn: 0,
            groups: plan
                .pair_groups()
                .iter()
                .flat_map(|groups| groups.families().concat())
                .map(|group| GroupSums { group, ..GroupSums::default() })
                .collect(),
            cells: vec![Sums::default(); cells],
            edges: vec![Sums::default(); edges],
            visits: FxHashMap::default(),
            remembered: 0,
            most_remembered: if plan.listed().is_some() { u64::MAX } else { REMEMBERED },
            early: Vec::new(),
            most_early: plan.listed().map_or(0, |_| (KEPT_FOR_THINNING.0 * cells).min(KEPT_FOR_THINNING.1)),
            rng: Rng::stream(0, u64::MAX),
            serial: Serial::default(),
            runs: RUN_LENGTHS.map(Runs::new),
            structure,
            differences: plan.exchange.as_ref().map(DifferenceSums::new),
            trace: Default::default(),
        }
    }

    /// How often each graph came, when a draw is kept with chance w / the largest w. From a correct
    /// weighted sampler, those are plain uniform draws.
    pub(crate) fn thinned(&self) -> Vec<f64> {
        let (mut counts, bar) = (vec![0.0; self.cells.len()], self.weights.ln_largest());
        self.early.iter().filter(|draw| draw.1 >= bar).for_each(|draw| counts[draw.0] += 1.0);
        counts
    }

    pub(crate) fn add(&mut self, draw: Measured<Observation>) {
        if let Some((seen, log_weight)) = draw.as_ref().filter(|_| self.early.len() < self.most_early) {
            self.early.push((seen.cell, log_weight - self.rng.unit().ln()));
        }
        let log_weight = draw.as_ref().map_or(0.0, |draw| draw.1);
        let admitted = self.weights.admit(draw, |factor| {
            self.cells.iter_mut().chain(&mut self.edges).for_each(|sums| sums.rescale(factor));
            self.structure.rescale(factor);
        });
        let Some((seen, weight)) = admitted else { return };
        self.edges_drawn += u64::from(seen.size);
        self.groups.iter_mut().zip(seen.groups).for_each(|(sums, edges)| sums.add(edges));
        if let Some(cell) = self.cells.get_mut(seen.cell) {
            cell.add(weight);
        }
        seen.edges.iter().for_each(|&edge| self.edges[edge as usize].add(weight));
        if let Some((differences, structure)) = self.differences.as_mut().zip(seen.structure) {
            self.structure.add(&structure.0, weight);
            differences.add(structure.1, log_weight, self.rng.unit());
        }
        if self.trace.0.len() < TRACED {
            self.trace.0.push(seen.print);
            self.trace.1.push(seen.sketch);
        }
        if self.remembered < self.most_remembered {
            self.remembered += 1;
            *self.visits.entry(seen.print).or_default() += 1;
        }
        self.serial.push(&seen.sketch);
        self.runs.iter_mut().for_each(|runs| runs.push(seen.print));
    }
}
