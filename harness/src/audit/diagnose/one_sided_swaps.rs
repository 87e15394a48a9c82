//! The laws of undirected chains that try only one of the two ways to rejoin two edges.
//!
//! Such a chain depends on which way round its edges are stored, so that is part of its state.

use rustc_hash::FxHashMap;

use super::goodness_of_fit::normalised;
use crate::Edge;
use crate::space::Listing;

/// The most states × edges³ that are followed.
const MOST_WORK: usize = 20_000_000;
const MOST_STEPS: usize = 2_000;

/// One law for each way to write the slip.
pub(crate) fn laws(listing: &Listing) -> impl Iterator<Item = Vec<f64>> {
    let forms = [(false, false), (true, false), (false, true), (true, true)];
    forms.into_iter().filter_map(|(sorts_ends, joins_firsts)| limit(listing, sorts_ends, joins_firsts))
}

/// The long-run law when a–b and c–d become a–c and b–d if `joins_firsts`, and else a–d and c–b.
fn limit(listing: &Listing, sorts_ends: bool, joins_firsts: bool) -> Option<Vec<f64>> {
    let start = listing.space().start().to_vec();
    let size = start.len();
    let stored = |(u, v): Edge| if sorts_ends && v < u { (v, u) } else { (u, v) };
    let mut places = FxHashMap::from_iter([(start.clone(), 0)]);
    let (mut states, mut moves) = (vec![start], Vec::new());
    let mut from = 0;
    while from < states.len() {
        if states.len().saturating_mul(size.saturating_pow(3)) > MOST_WORK {
            return None;
        }
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))).filter(|(i, j)| i != j) {
            let mut edges = states[from].clone();
            let ((a, b), (c, d)) = (edges[i], edges[j]);
            let new = if joins_firsts { [(a, c), (b, d)] } else { [(a, d), (c, b)] };
            let is_taken = |&(u, v): &Edge| edges.contains(&(u, v)) || edges.contains(&(v, u));
            if new.iter().any(is_taken) {
                continue;
            }
            [edges[i], edges[j]] = new.map(stored);
            if listing.index(&edges).is_some() {
                edges.sort_unstable();
                let to = *places.entry(edges).or_insert_with_key(|edges| {
                    states.push(edges.clone());
                    states.len() - 1
                });
                moves.push((from, to));
            }
        }
        from += 1;
    }
    // With the ends left as they are, each move is as likely as its reverse.
    let mut law = vec![1.0; states.len()];
    if sorts_ends {
        law[1..].fill(0.0);
        for _ in 0..MOST_STEPS.min(10 * MOST_WORK / moves.len().max(1)) {
            let before = law.clone();
            for &(from, to) in &moves {
                let flow = before[from] / (size * size) as f64;
                (law[from], law[to]) = (law[from] - flow, law[to] + flow);
            }
        }
    }
    let mut by_graph = vec![0.0; listing.len()];
    for (edges, share) in states.iter().zip(law) {
        by_graph[listing.index(edges)?] += share;
    }
    normalised(by_graph)
}
