//! The exact law of `matching`, from running its own joins through every pair of stubs.
//!
//! An attempt that meets a dead end starts again, so the law is that of one attempt, given that it
//! finishes. Partial graphs that no graph of the space contains can therefore be dropped at once.
//! The sampler never looks at node numbers, so isomorphic partial graphs are merged.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::canonical_key::Canonical;
use super::choice_tree::Replay;
use super::transitions::explain;
use crate::samplers::matching::Partial;
use crate::space::{Classes, Listing};
use crate::stats::KahanSum;
use crate::work_budget::Meter;
use crate::{Edge, Error, Kind};

/// For each edge, the set of listed graphs that have it.
struct Holders {
    kind: Kind,
    sets: FxHashMap<Edge, Vec<u64>>,
    words: usize,
}

impl Holders {
    fn new(listing: &Listing) -> Self {
        let (kind, words) = (listing.space().kind(), listing.len().div_ceil(64));
        let mut sets: FxHashMap<Edge, Vec<u64>> = FxHashMap::default();
        listing.for_each(|graph, edges| {
            for &edge in edges {
                sets.entry(kind.normalise(edge)).or_insert_with(|| vec![0; words])[graph / 64] |=
                    1 << (graph % 64);
            }
        });
        Self { kind, sets, words }
    }

    /// Whether some graph has all these edges.
    fn any(&self, edges: &[Edge]) -> bool {
        let sets: Option<Vec<_>> =
            edges.iter().rev().map(|&edge| self.sets.get(&self.kind.normalise(edge))).collect();
        let shared = |sets: &[&Vec<u64>], word: usize| {
            sets.iter().try_fold(!0, |graphs, set| Some(graphs & set[word]).filter(|&graphs| graphs != 0))
        };
        sets.is_some_and(|sets| (0..self.words).any(|word| shared(&sets, word).is_some()))
    }
}

/// The probability that one attempt ends in each listed graph, when partial graphs with the same
/// `key` are merged. Merged graphs all count for the first of them that was found.
pub(super) fn attempt(
    listing: &Listing,
    key: impl Fn(&[Edge]) -> Vec<Edge>,
    meter: &mut Meter,
) -> Result<Vec<f64>, Error> {
    let space = listing.space();
    let holders = Holders::new(listing);
    let size = space.edges() + space.nodes();
    let mut ends = vec![0.0; listing.len()];
    let mut layer = vec![(Partial::new(space), 1.0)];
    while !layer.is_empty() {
        let mut next: BTreeMap<Vec<Edge>, (Partial, KahanSum)> = BTreeMap::new();
        for (partial, mass) in &layer {
            if partial.is_complete() {
                ends[listing.index(&partial.edges).expect("a finished graph is listed")] += mass;
                continue;
            }
            if partial.is_dead_end() {
                continue;
            }
            // A clash changes nothing and is followed by a new pair, so joins are conditioned on success.
            let mut joins: BTreeMap<Edge, (Partial, f64)> = BTreeMap::new();
            let mut trial = partial.clone();
            let replay = Replay::explore(8 + size / 2, meter.left(), |replay| {
                if trial.try_join(replay) {
                    let joined = std::mem::replace(&mut trial, partial.clone());
                    joins.entry(joined.edges[partial.edges.len()]).or_insert((joined, 0.0)).1 +=
                        replay.probability;
                }
                Ok(())
            });
            let mut work = replay.map_err(|stop| explain(stop, &partial.edges, meter))?.work;
            let success = KahanSum::of(joins.values().map(|&(_, probability)| probability));
            work += joins.len() * (size + holders.words / 2);
            for (joined, probability) in joins.into_values().filter(|(joined, _)| holders.any(&joined.edges))
            {
                let (_, sum) = next.entry(key(&joined.edges)).or_insert((joined, KahanSum::default()));
                sum.add(mass * probability / success);
                work += 10 * size;
            }
            meter.charge(work, (layer.len() + next.len()) * (400 + 40 * space.edges()))?;
        }
        layer = next.into_values().map(|(partial, mass)| (partial, mass.value)).collect();
    }
    Ok(ends)
}

/// The probability that one attempt ends in each listed graph. The listing must hold every graph
/// with its degrees, connected or not.
pub(crate) fn endings(listing: &Listing, meter: &mut Meter) -> Result<Vec<f64>, Error> {
    let canonical = Canonical::new(listing.space());
    let merged = attempt(listing, |edges| canonical.key(edges), meter)?;
    let classes = Classes::new(listing);
    let mut masses = vec![0.0; classes.sizes.len()];
    classes.of_graph.iter().zip(merged).for_each(|(&class, mass)| masses[class as usize] += mass);
    Ok(classes
        .of_graph
        .iter()
        .map(|&class| masses[class as usize] / classes.sizes[class as usize] as f64)
        .collect())
}
