//! All that is kept of the pairs, topic by topic, and the differences that it shows at a given level.

use std::f64::consts::LN_10;

use rustc_hash::{FxHashMap, FxHashSet};

use super::features::{Features, MOST_PAIRS, Topic, Values};
use super::sign_tests::{Cell, MOST_KEYS, Sums};
use super::{Difference, OwnStatistic, histogram};
use crate::Edge;
use crate::stats::symmetric_sums::widening;

/// The first pairs are kept for pictures, until a topic holds so many pairs or values.
const KEPT: (usize, usize) = (4_096, 1 << 20);
/// So many tiny graphs are kept as examples, and so many hashes to count the distinct graphs.
const REMEMBERED: usize = 1 << 16;
/// A report has so many differences of each topic.
const SHOWN: usize = 4;
/// The low bits of a key of a spread say which threshold it is; 0 is the distance from the median.
const THRESHOLD_BITS: u32 = 3;

pub(super) struct Comparison<'a> {
    own: &'a [OwnStatistic<'a>],
    topics: Vec<TopicSums>,
    pub pairs: u64,
    /// The nodes and the edges of all the graphs.
    pub size: [f64; 2],
    most_edges: usize,
    pub distinct: [FxHashSet<u64>; 2],
    examples: FxHashMap<u64, Vec<Edge>>,
}

struct TopicSums {
    topic: Topic,
    means: Sums,
    /// Distances from the median, and whether each threshold is passed: two laws can differ with equal means.
    spreads: Sums,
    /// For each key, its median and then the thresholds. They come from the first pairs, with the sides pooled.
    thresholds: Option<Vec<(u64, Vec<f64>)>>,
    kept: Vec<[Values; 2]>,
    kept_values: usize,
}

fn value_of(values: &Values, key: u64) -> f64 {
    values.binary_search_by_key(&key, |value| value.0).map_or(0.0, |at| values[at].1)
}

impl TopicSums {
    fn add_spreads(spreads: &mut Sums, thresholds: &[(u64, Vec<f64>)], pair: &[Values; 2]) {
        let sides = pair.each_ref().map(|values| {
            let mut derived = Values::new();
            for (key, thresholds) in thresholds {
                let (value, key) = (value_of(values, *key), key << THRESHOLD_BITS);
                derived.push((key, (value - thresholds[0]).abs()));
                derived.extend(
                    (key..)
                        .zip(thresholds)
                        .skip(1)
                        .filter(|(_, above)| value > **above)
                        .map(|(key, _)| (key, 1.0)),
                );
            }
            derived
        });
        spreads.add(sides.each_ref());
    }

    fn choose_thresholds(&mut self) {
        let mut keys: Vec<u64> = self.means.cells.keys().copied().collect();
        keys.sort_unstable();
        let of_key = |key: u64| {
            let mut values: Vec<f64> =
                self.kept.iter().flatten().map(|values| value_of(values, key)).collect();
            values.sort_by(f64::total_cmp);
            let [least, low, median, high, greatest] =
                [0.0, 0.1, 0.5, 0.9, 1.0].map(|q| values[(q * (values.len() - 1) as f64) as usize]);
            // The outer two catch a draw that is seldom but far wrong.
            let reach = (greatest - least) / 2.0;
            let mut thresholds = vec![(least - reach).next_down(), low, median, high, greatest + reach];
            thresholds.dedup();
            (key, [vec![median], thresholds].concat())
        };
        let thresholds: Vec<_> = keys.into_iter().map(of_key).collect();
        self.kept.iter().for_each(|pair| Self::add_spreads(&mut self.spreads, &thresholds, pair));
        self.thresholds = Some(thresholds);
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn new(topics: &[Topic], own: &'a [OwnStatistic<'a>]) -> Self {
        let of = |&topic: &Topic| {
            let (means, spreads) = Default::default();
            TopicSums { topic, means, spreads, thresholds: None, kept: Vec::new(), kept_values: 0 }
        };
        let (distinct, examples) = Default::default();
        Self {
            own,
            topics: topics.iter().map(of).collect(),
            pairs: 0,
            size: [0.0; 2],
            most_edges: 0,
            distinct,
            examples,
        }
    }

    pub(super) fn add(&mut self, pair: [Features; 2]) {
        for (side, features) in pair.iter().enumerate() {
            self.size = [self.size[0] + features.nodes as f64, self.size[1] + features.edges as f64];
            self.most_edges = self.most_edges.max(features.edges);
            self.distinct[side].extend((self.pairs < REMEMBERED as u64).then_some(features.hash));
            let whole = self
                .topics
                .iter()
                .zip(&features.values)
                .filter(|(sums, _)| matches!(sums.topic, Topic::Shapes | Topic::Graphs));
            if let Some(edges) = features.example.as_ref().filter(|_| self.examples.len() < REMEMBERED) {
                whole
                    .flat_map(|(_, values)| values)
                    .for_each(|value| _ = self.examples.entry(value.0).or_insert_with(|| edges.clone()));
            }
        }
        let [a, b] = pair;
        for (sums, values) in
            self.topics.iter_mut().zip(a.values.into_iter().zip(b.values).map(<[Values; 2]>::from))
        {
            sums.means.add(values.each_ref());
            sums.thresholds
                .iter()
                .for_each(|thresholds| TopicSums::add_spreads(&mut sums.spreads, thresholds, &values));
            if sums.kept.len() < KEPT.0 && sums.kept_values < KEPT.1 {
                sums.kept_values += values[0].len() + values[1].len();
                sums.kept.push(values);
            }
        }
        self.pairs += 1;
    }

    /// Whether no edge was left out of the test of single pairs.
    pub(super) fn follows_all_pairs(&self) -> bool {
        self.most_edges <= MOST_PAIRS
            && self.topics.iter().all(|sums| sums.topic != Topic::Pairs || sums.means.cells.len() < MOST_KEYS)
    }

    /// Two tests of the means of each topic, and two of any spreads.
    pub(super) fn tests(&self) -> usize {
        self.topics.iter().map(|sums| if sums.topic.has_spread() { 4 } else { 2 }).sum()
    }

    /// What fails at the `level` of one test, topic by topic. Within a topic the surest comes first; a learnt score
    /// is the hardest to understand, and comes last.
    pub(super) fn differences(&mut self, level: f64) -> Vec<Difference> {
        let due = self
            .topics
            .iter_mut()
            .filter(|sums| sums.topic.has_spread() && sums.thresholds.is_none() && !sums.kept.is_empty());
        due.for_each(TopicSums::choose_thresholds);
        let mut found = Vec::new();
        for sums in &self.topics {
            let mut keys = Vec::new();
            for (table, bits) in [(&sums.means, 0), (&sums.spreads, THRESHOLD_BITS)] {
                let (oddest, ln_p) = (table.oddest(SHOWN), table.ln_p_of_score());
                let mut failed: Vec<_> = oddest
                    .iter()
                    .map(|(key, score)| (*key, score.ln_p))
                    .filter(|it| it.1 < level.ln())
                    .collect();
                let is_learnt = failed.is_empty() && ln_p < level.ln();
                if is_learnt && keys.is_empty() {
                    let strength = |cell: &Cell| cell.terms.z().abs();
                    let best = table
                        .cells
                        .iter()
                        .max_by(|a, b| strength(a.1).total_cmp(&strength(b.1)).then(b.0.cmp(a.0)));
                    failed.extend(best.map(|(&key, _)| (key, ln_p)));
                }
                for (key, ln_p) in failed {
                    if !keys.contains(&(key >> bits)) && keys.len() < SHOWN {
                        keys.push(key >> bits);
                        let mut difference = Difference {
                            is_learnt,
                            log10_p: ln_p / LN_10,
                            ..self.describe(sums, key >> bits)
                        };
                        if bits > 0 {
                            difference.in_spread = true;
                            difference.above = self.share_above(sums, key);
                        }
                        found.push(difference);
                    }
                }
            }
        }
        found.sort_by_key(|difference| difference.is_learnt);
        found
    }

    /// The threshold of a key of a spread, if it has one, and the share of each side that is above it.
    fn share_above(&self, sums: &TopicSums, key: u64) -> Option<[f64; 3]> {
        let at = Some(key as usize % (1 << THRESHOLD_BITS)).filter(|&at| at > 0)?;
        let thresholds = &sums.thresholds.as_ref()?.iter().find(|it| it.0 == key >> THRESHOLD_BITS)?.1;
        let [a, b] = [0, 1].map(|side| sums.spreads.cells[&key].moments(side, self.pairs)[0]);
        Some([thresholds[at], a, b])
    }

    fn describe(&self, sums: &TopicSums, key: u64) -> Difference {
        let cell = &sums.means.cells[&key];
        let ([a, b], sd) = ([0, 1].map(|side| cell.moments(side, self.pairs)), cell.pooled_sd(self.pairs));
        let values = [0, 1].map(|side| sums.kept.iter().map(|pair| value_of(&pair[side], key)).collect());
        Difference {
            name: sums.topic.name(key, self.own, self.examples.get(&key)),
            topic: sums.topic.title().into(),
            labelled: sums.topic.is_labelled(),
            mean: [a[0], b[0]],
            sd: [a[1], b[1]],
            shift: (sd > 0.0).then(|| (a[0] - b[0]) / sd),
            log10_p: 0.0,
            in_spread: false,
            above: None,
            is_learnt: false,
            histogram: histogram::of(values),
        }
    }

    /// The change in the mean of any one value of these topics that a test at `level` finds 9 times in 10: in its
    /// standard deviations, or else as it stands. Values that differed in too few pairs to be judged are left out.
    pub(super) fn detectable(&self, topics: &[Topic], level: f64, in_deviations: bool) -> Option<f64> {
        let of_topic = |sums: &TopicSums| {
            let (level, mut by_count) = (level / sums.means.tested().count() as f64, FxHashMap::default());
            let of_cell = |(_, cell): (u64, &Cell)| {
                let terms = cell.terms;
                let moved = (*by_count.entry(terms.count).or_insert_with(|| terms.detectable(level)))?;
                let change = moved * widening(moved / (terms.count as f64).sqrt()) * terms.squares.sqrt()
                    / self.pairs as f64;
                Some(if in_deviations { change / cell.pooled_sd(self.pairs) } else { change })
                    .filter(|change| change.is_finite())
            };
            sums.means.tested().filter_map(of_cell).reduce(f64::max)
        };
        self.topics.iter().filter(|sums| topics.contains(&sums.topic)).filter_map(of_topic).reduce(f64::max)
    }
}
