//! The sums of the differences of a run.
//!
//! The terms of weighted draws are not symmetric. Each such draw is therefore kept with chance w /
//! the largest w, which leaves plain uniform draws, and only those are summed.

use super::edge_sums::COUNT;
use super::learnt_scores::SCORES;
use super::recurring_edges::RecurringEdges;
use super::{ByEdge, Difference, Exchangeability};
use crate::stats::moments::Moments;
use crate::stats::symmetric_sums::Terms;

/// At most this many weighted draws are held for thinning.
const MOST_HELD: usize = 20_000;
/// With fewer thinned draws, the largest weight seen says too little of the largest that there is.
pub(crate) const LEAST_THINNED: usize = 100;

/// What is known of one statistic.
#[derive(Clone, Copy, Default)]
pub(super) struct StatisticSums {
    /// Its value in the draws, and in their copies.
    pub moments: [Moments; 2],
    /// One term for each draw.
    pub whole: Terms,
    /// One term for each trade, if it is a feature.
    pub trades: Terms,
}

/// The sums that take a few numbers from each draw.
#[derive(Clone, Default)]
pub(super) struct Totals {
    pub draws: u64,
    pub statistics: Vec<StatisticSums>,
    /// The sum over the draws of the share of their edges that was traded.
    pub traded: f64,
    /// The trades of one feature in one draw that are the furthest from 0.
    pub oddest: Terms,
    pub scores: [Terms; SCORES.len()],
}

impl Totals {
    fn add(&mut self, difference: &Difference) {
        let [drawn, moved] = &difference.values;
        self.statistics.resize(drawn.len(), StatisticSums::default());
        for (sums, (&drawn, &moved)) in self.statistics.iter_mut().zip(drawn.iter().zip(moved)) {
            sums.moments[0].add(drawn, 1.0);
            sums.moments[1].add(moved, 1.0);
            sums.whole.add(drawn - moved);
        }
        for (sums, trades) in self.statistics[..COUNT].iter_mut().zip(difference.small.features) {
            sums.trades.merge(trades);
            if trades.z().abs() > self.oddest.z().abs() {
                self.oddest = trades;
            }
        }
        self.scores.iter_mut().zip(difference.small.scores).for_each(|(all, terms)| all.merge(terms));
        self.draws += 1;
        self.traded += difference.small.moved;
    }
}

/// The sums for each edge or base, which weighted draws go without.
pub(super) struct Details {
    /// For each edge of the start, how often only the draw had it, and only the copy.
    pub survival: Vec<[u32; 2]>,
    /// How many draws had it.
    pub kept: Vec<u32>,
    pub recurring: RecurringEdges,
    pub collisions: Vec<Terms>,
}

impl Details {
    fn add(&mut self, by_edge: &ByEdge) {
        for (side, places) in by_edge.start.iter().enumerate() {
            places.iter().for_each(|&place| self.survival[place as usize][side] += 1);
        }
        self.kept.iter_mut().zip(&by_edge.kept).for_each(|(draws, &kept)| *draws += u32::from(kept));
        self.recurring.add(&by_edge.recurring);
        self.collisions.resize(by_edge.collisions.len(), Terms::default());
        self.collisions
            .iter_mut()
            .zip(&by_edge.collisions)
            .for_each(|(terms, &pairs)| terms.add(pairs.into()));
    }
}

pub(crate) struct DifferenceSums {
    totals: Totals,
    /// Gone from the first weighted draw on.
    pub(super) details: Option<Details>,
    /// Weighted draws, each with the largest log weight under which it is kept.
    held: Vec<(f64, Difference)>,
    ln_largest: f64,
}

impl DifferenceSums {
    pub(crate) fn new(Exchangeability { space, .. }: &Exchangeability) -> Self {
        let (survival, kept) = (vec![[0; 2]; space.edges()], vec![0; space.edges()]);
        let details =
            Details { survival, kept, recurring: RecurringEdges::new(space), collisions: Vec::new() };
        Self {
            totals: Totals::default(),
            details: Some(details),
            held: Vec::new(),
            ln_largest: f64::NEG_INFINITY,
        }
    }

    /// Adds a draw; `unit` is a fresh uniform number from 0 to 1.
    pub(crate) fn add(&mut self, mut difference: Difference, log_weight: f64, unit: f64) {
        if log_weight > self.ln_largest {
            self.ln_largest = log_weight;
            self.held.retain(|(bar, _)| *bar >= log_weight);
        }
        let by_edge = std::mem::take(&mut difference.by_edge);
        match &mut self.details {
            Some(details) if log_weight == 0.0 => {
                details.add(&by_edge);
                self.totals.add(&difference);
            }
            _ => self.details = None,
        }
        let bar = log_weight - unit.ln();
        if bar >= self.ln_largest && self.held.len() < MOST_HELD {
            self.held.push((bar, difference));
        }
    }

    /// How many weighted draws are left after thinning; `None` if no draw has a weight.
    pub(crate) fn thinned(&self) -> Option<usize> {
        self.details.is_none().then_some(self.held.len())
    }

    /// The sums over the draws that count.
    pub(super) fn totals(&self) -> Totals {
        if self.details.is_some() {
            return self.totals.clone();
        }
        let mut totals = Totals::default();
        self.held.iter().for_each(|(_, difference)| totals.add(difference));
        totals
    }
}
