//! The tests of a run's differences, and what they could have found.

use std::f64::consts::LN_10;

use serde::{Deserialize, Serialize};

use super::difference_sums::{LEAST_THINNED, StatisticSums, Totals};
use super::edge_sums::COUNT;
use super::learnt_scores::SCORES;
use super::{DifferenceSums, Exchangeability, Topic};
use crate::stats::Score;
use crate::stats::symmetric_sums::{Terms, widening};

/// From this many draws on, the standard deviation of a statistic is measured.
const DRAWS_FOR_SPREAD: u64 = 16;

/// One statistic in the draws, beside copies of them that a trusted move has shuffled further.
///
/// If the draws are uniform the copies are too, and the two differ only by chance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Probe {
    /// The statistic.
    pub name: String,
    /// Its mean in the draws, and in the copies.
    pub mean: [f64; 2],
    /// Its standard deviation in the copies, if they are enough to measure one.
    pub sd: Option<f64>,
    /// The difference of the means, in such standard deviations. The copies are only partly shuffled, so a real bias is at least this large.
    pub shift: Option<f64>,
    /// The difference in units of its own standard error.
    pub z: f64,
    /// The decimal logarithm of a bound on its p-value, allowing for the other statistics of its test.
    pub log10_p: f64,
    /// The shift of its mean, in standard deviations, that 9 runs in 10 would have found: the error
    /// that could hide in a z-score. `None` if it varied in too few draws or trades to be judged.
    pub detectable_shift: Option<f64>,
}

/// An edge of the start that survives too often or too seldom.
#[derive(Clone, Copy)]
pub(crate) struct Survivor {
    /// Its place in the start graph.
    pub place: usize,
    pub score: Score,
}

/// The results of all the tests.
pub(crate) struct Outcome<'a> {
    exchange: &'a Exchangeability,
    totals: Totals,
    /// For each edge of the start, how often only the draw had it, and only the copy.
    pub survival: &'a [[u32; 2]],
    /// How many draws had it.
    pub kept: &'a [u32],
    pub survivor: Option<Survivor>,
    pub recurring: Option<Score>,
    /// The base whose pairs of edges are the furthest from their due, as a place for `key_name`.
    pub collision: Option<(usize, Score)>,
    /// How many edges of the start may be able to move, but were in every draw and every copy.
    pub unmoved: usize,
    /// What those edges add to each feature of the start.
    in_doubt: [f64; 2],
}

impl DifferenceSums {
    /// `None` if no draw counts, or the weights are so uneven that too few do.
    pub(crate) fn outcome<'a>(&'a self, exchange: &'a Exchangeability) -> Option<Outcome<'a>> {
        let (totals, details) = (self.totals(), self.details.as_ref());
        let survival = details.map_or(&[][..], |details| &details.survival);
        let survivor =
            Terms::most_extreme(survival.iter().map(|&[kept, gained]| Terms::of_signs(kept, gained)));
        let kept = details.map_or(&[][..], |details| &details.kept);
        let is_constant =
            |place| kept.get(place) == Some(&(totals.draws as u32)) && survival[place] == [0; 2];
        let unmoved =
            if totals.draws >= DRAWS_FOR_SPREAD { exchange.unmoved(is_constant) } else { Vec::new() };
        let term = |place: usize, feature: usize| {
            exchange.features.of(exchange.space.start()[place], Some(place))[feature]
        };
        (totals.draws >= if details.is_some() { 1 } else { LEAST_THINNED as u64 }).then(|| Outcome {
            exchange,
            totals,
            survival,
            kept,
            unmoved: unmoved.len(),
            in_doubt: [0, 1].map(|feature| unmoved.iter().map(|&place| term(place, feature) as f64).sum()),
            survivor: survivor.map(|(place, score)| Survivor { place, score }),
            recurring: details
                .map(|details| details.recurring.signs)
                .filter(|signs| signs.count > 0)
                .map(Terms::score),
            collision: details.and_then(|details| Terms::most_extreme(details.collisions.iter().copied())),
        })
    }
}

impl Outcome<'_> {
    /// The draws that the tests used.
    pub(crate) fn draws(&self) -> u64 {
        self.totals.draws
    }

    fn statistics(&self) -> impl Iterator<Item = (&(String, Topic), &StatisticSums)> {
        self.exchange.names.iter().zip(&self.totals.statistics)
    }

    fn terms(&self, topic: Topic) -> impl Iterator<Item = Terms> {
        let statistics = self.statistics().filter(move |(name, _)| name.1 == topic);
        statistics.flat_map(|(_, sums)| [sums.whole, sums.trades]).filter(|terms| terms.count > 0)
    }

    /// The test of the statistics of one topic.
    pub(crate) fn test(&self, topic: Topic) -> Option<Score> {
        Terms::most_extreme(self.terms(topic)).map(|(_, score)| score)
    }

    /// The test of the one draw that is least like its copy, for a sampler that is only sometimes wrong.
    pub(crate) fn oddest_draw(&self) -> Option<Score> {
        let Totals { draws, oddest, .. } = self.totals;
        (draws > 1 && oddest.count > 0).then(|| oddest.score().best_of(COUNT * draws as usize))
    }

    /// The test of the scores of small moves, and what the draws have too much of if its statistic is above 0.
    pub(crate) fn oddest_score(&self) -> Option<(&'static str, Score)> {
        Terms::most_extreme(self.totals.scores).map(|(place, score)| (SCORES[place], score))
    }

    /// The z of the trades that is furthest from 0 in one topic. Unlike that of whole draws, it keeps
    /// growing with the bias, so topics can be compared by it.
    pub(crate) fn strength(&self, topic: Topic) -> f64 {
        let statistics = self.statistics().filter(|(name, _)| name.1 == topic);
        statistics.map(|(_, sums)| sums.trades.z()).max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
    }

    /// Each statistic that varies, given the level of each test.
    pub(crate) fn probes(&self, level: f64) -> Vec<(Topic, Probe)> {
        let varies = |sums: &StatisticSums| sums.whole.count + sums.trades.count > 0;
        let probe = |(place, ((name, topic), sums)): (usize, (&(String, Topic), &StatisticSums))| {
            let tries = self.terms(*topic).count();
            let best = if sums.trades.z().abs() > sums.whole.z().abs() { sums.trades } else { sums.whole };
            let mean = sums.moments.map(|moments| moments.mean().value);
            let spread = Some(sums.moments[1].sd().value)
                .filter(|&spread| spread > 0.0 && self.totals.draws >= DRAWS_FOR_SPREAD);
            // The move says nothing of an edge that it never changed, which could be wrong in every draw.
            let hidden = self.in_doubt.get(place).zip(spread).map_or(0.0, |(sum, spread)| sum / spread);
            let probe = Probe {
                name: name.clone(),
                mean,
                sd: spread,
                shift: spread.map(|spread| (mean[0] - mean[1]) / spread),
                z: best.z(),
                log10_p: best.score().best_of(tries).ln_p / LN_10,
                detectable_shift: self
                    .detectable(sums, *topic, spread, level / tries as f64)
                    .map(|shift| shift + hidden),
            };
            (*topic, probe)
        };
        self.statistics().enumerate().filter(|(_, (_, sums))| varies(sums)).map(probe).collect()
    }

    /// A law that is tilted until a statistic's mean has moved by δ standard deviations σ moves the sum
    /// of the terms by δ·S/(2σ), where S is the sum of their squares. That is δ·√S/(2σ) of its own
    /// standard deviations.
    ///
    /// The tilt can also widen the terms, which hides some of it. A variance grows by the share γ·δ, for a
    /// skewness γ. Among the trades, all that is added to the sum may at worst come as new terms.
    fn detectable(&self, sums: &StatisticSums, topic: Topic, spread: Option<f64>, level: f64) -> Option<f64> {
        // With few draws σ is not known, but an edge that is traded is as good as drawn anew, which
        // makes S/σ² about twice the traded share. Edges among hubs are traded far less than that.
        let by_share = (2.0 * self.totals.traded).sqrt();
        // σ is itself measured, so the upper end of its 95% interval is taken.
        let spread = spread.map(|spread| spread + 2.0 * sums.moments[1].sd().error);
        let reach = |terms: Terms| spread.map(|spread| terms.squares.sqrt() / spread);
        let trades = reach(sums.trades).or((topic != Topic::Hubs).then_some(by_share));
        let of_whole = sums.whole.detectable(level).zip(reach(sums.whole)).map(|(moved, reach)| {
            let shift = 2.0 * moved / reach;
            shift * widening(shift * sums.moments[1].skewness().abs() / 2.0)
        });
        let of_trades =
            sums.trades.detectable(level).zip(trades).map(|(moved, reach)| {
                2.0 * moved / reach * widening(moved / (sums.trades.count as f64).sqrt())
            });
        of_whole.into_iter().chain(of_trades).reduce(f64::min)
    }
}
