//! The finished tally, arranged in the views that the tests look at.

use crate::audit::collect::Collector;
use crate::audit::collect::reference::{Cut, ReferenceDraws};
use crate::audit::collect::tally::Tally;
use crate::audit::plan::Plan;
use crate::exchangeability::Outcome;
use crate::network_statistics::for_audits::Aspect;
use crate::stats::Score;
use crate::stats::binomial::Count;
use crate::stats::chi_square::least_expected;
use crate::stats::weights::{Sums, Weights};

/// The most bins for chi-square on a space that is not listed: fewer bins find a smaller bias.
const COUNTED_BINS: usize = 128;

/// The draws in a set of graphs, and the share of the space that it is.
pub(crate) type Cell = (Sums, f64);

pub(crate) struct Evidence<'a> {
    pub plan: &'a Plan,
    pub tally: &'a Tally,
    /// The independent draws, where the space is not listed and they are cheap.
    pub reference: Option<&'a ReferenceDraws<'a>>,
    /// The draws against shuffled copies of them, where the space is not listed.
    pub exchange: Option<Outcome<'a>>,
    /// Each graph, or each fine bin of ranks.
    pub cells: Vec<Cell>,
    /// The same, pooled until chi-square applies.
    pub pooled: Vec<Cell>,
    /// Where weighted draws are pooled, a bias within the bins shows only in these thinned counts.
    pub thinned: Option<Vec<f64>>,
    pub classes: Vec<Cell>,
    pub edges: Vec<Cell>,
    /// The other sets of graphs whose probability is known.
    pub events: Vec<Cell>,
}

impl<'a> Evidence<'a> {
    pub(crate) fn new(draws: &'a Collector<'a>) -> Self {
        let (plan, tally, reference) = (draws.plan, &draws.tally, draws.reference.as_ref());
        let (mut cells, mut classes) = (Vec::new(), Vec::new());
        let mut edges: Vec<Cell> = tally.edges.iter().copied().zip(plan.marginals.shares()).collect();
        if let Some(ranks) = &plan.ranks {
            if let Some((listing, orbits)) = plan.listed() {
                classes = orbits.shares.iter().map(|&share| (Sums::default(), share)).collect();
                listing.for_each(|index, graph| {
                    let sums = tally.cells[index];
                    classes[orbits.of_graph[index] as usize].0.merge(sums);
                    plan.marginals
                        .cells(graph)
                        .into_iter()
                        .for_each(|edge| edges[edge as usize].0.merge(sums));
                });
            }
            cells = tally.cells.iter().copied().zip(ranks.shares.iter().copied()).collect();
        }
        let events = edges.split_off(plan.marginals.edges.len());
        let exchange = draws.exchangeability();
        let mut evidence = Self {
            plan,
            tally,
            reference,
            exchange,
            cells,
            pooled: Vec::new(),
            thinned: None,
            classes,
            edges,
            events,
        };
        if plan.uneven_law().is_some() {
            evidence.pooled = pool_rare(&evidence.cells, evidence.least_share(evidence.trials()));
            return evidence;
        }
        evidence.pooled = pool(&evidence.cells, evidence.bins(evidence.trials()));
        if plan.listed().is_some() && evidence.weights().weighted && !evidence.is_unpooled() {
            evidence.thinned = Some(evidence.tally.thinned());
        }
        evidence
    }

    pub(crate) fn weights(&self) -> &Weights {
        &self.tally.weights
    }

    /// What the whole run is worth in plain draws.
    pub(crate) fn trials(&self) -> f64 {
        self.weights().least_effective([])
    }

    /// The least probability that a cell among unequal ones may have for chi-square, with this many draws.
    pub(crate) fn least_share(&self, trials: f64) -> f64 {
        least_expected(0, self.weights().weighted) / trials
    }

    /// The number of bins that chi-square can have with this many draws.
    pub(crate) fn bins(&self, trials: f64) -> usize {
        let (cells, weighted) = (self.cells.len(), self.weights().weighted);
        let most = if self.plan.listed().is_some() { cells } else { cells.min(COUNTED_BINS) };
        if trials >= least_expected(most, weighted) * most as f64 {
            return most;
        }
        let cells_a_bin = (least_expected(0, weighted) * cells as f64 / trials).ceil();
        ((cells as f64 / cells_a_bin) as usize).min(most)
    }

    /// Whether chi-square sees each graph by itself.
    pub(crate) fn is_unpooled(&self) -> bool {
        self.plan.listed().is_some() && self.pooled.len() == self.cells.len()
    }

    pub(crate) fn count(&self, &(sums, share): &Cell) -> Count {
        self.weights().count(sums, share)
    }

    /// The exact test of one cell against the rest.
    pub(crate) fn score(&self, cell: &Cell) -> Score {
        self.count(cell).test(cell.1)
    }

    /// The observed and expected share of each cell.
    pub(crate) fn shares<'b>(&self, cells: &'b [Cell]) -> impl Iterator<Item = (f64, f64)> + use<'b> {
        let total = self.weights().total.weight;
        cells.iter().map(move |&(sums, share)| (sums.weight / total, share))
    }

    /// The reference, if it is good enough to judge by.
    pub(crate) fn sound_reference(&self) -> Option<&ReferenceDraws<'a>> {
        self.reference.filter(|reference| reference.is_sound())
    }

    /// Each threshold, with the share above it under the sampler and under the reference.
    pub(crate) fn cuts(&self) -> impl Iterator<Item = (&Cut, Aspect, [Count; 2])> {
        let both = self.sound_reference().zip(self.plan.statistics.as_ref());
        both.into_iter().flat_map(move |(reference, statistics)| {
            self.tally.structure.cuts.iter().zip(&reference.structure.cuts).map(move |(ours, theirs)| {
                let sides = [(self.weights(), ours.above), (&reference.weights, theirs.above)];
                let share =
                    sides.iter().map(|(weights, above)| above.weight / weights.total.weight).sum::<f64>()
                        / 2.0;
                (
                    ours,
                    statistics.names[ours.statistic].1,
                    sides.map(|(weights, above)| weights.count(above, share)),
                )
            })
        })
    }

    /// The number of graphs that came at least once, and exactly once, among the draws remembered.
    pub(crate) fn distinct(&self) -> (f64, f64) {
        (
            self.tally.visits.len() as f64,
            self.tally.visits.values().filter(|&&visits| visits == 1).count() as f64,
        )
    }
}

/// Joins neighbouring cells, from the last and rarest on, until each bin has at least `least_share`.
pub(crate) fn pool_rare(cells: &[Cell], least_share: f64) -> Vec<Cell> {
    let mut pooled: Vec<Cell> = Vec::new();
    for &cell in cells.iter().rev() {
        match pooled.last_mut() {
            Some(last) if last.1 < least_share => *last = join(*last, cell),
            _ => pooled.push(cell),
        }
    }
    if let [.., before, last] = &mut pooled[..]
        && last.1 < least_share
    {
        *before = join(*before, *last);
        pooled.pop();
    }
    pooled
}

fn join(mut a: Cell, b: Cell) -> Cell {
    a.0.merge(b.0);
    (a.0, a.1 + b.1)
}

/// Joins neighbouring cells into `bins` bins whose numbers of cells differ by at most one.
pub(crate) fn pool(cells: &[Cell], bins: usize) -> Vec<Cell> {
    let mut pooled = vec![Cell::default(); bins];
    for (index, &(sums, share)) in cells.iter().enumerate().filter(|_| bins > 0) {
        let bin = &mut pooled[index * bins / cells.len()];
        bin.0.merge(sums);
        bin.1 += share;
    }
    pooled
}
