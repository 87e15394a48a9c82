//! Which graphs of a listed space are one swap apart.

use crate::graph::{UNSEEN, breadth_first};
use crate::space::Listing;
use crate::{Edge, Kind};

/// The most graphs × edges³ for which the swaps are worked out, which is under a second.
const MOST_WORK: usize = 100_000_000;

pub(crate) struct Swaps {
    /// For each graph, where each of its legal swaps leads.
    pub next: Vec<Vec<u32>>,
    pub start: usize,
}

impl Swaps {
    pub(crate) fn new(listing: &Listing) -> Option<Self> {
        let space = listing.space();
        if listing.len().saturating_mul(space.edges().saturating_pow(3)) > MOST_WORK {
            return None;
        }
        let mut next = vec![Vec::new(); listing.len()];
        listing.for_each(|index, edges| {
            let results = results(space.kind(), edges);
            let legal =
                results.iter().filter_map(|edges| listing.index(edges)).filter(|&other| other != index);
            next[index] = legal.map(|other| other as u32).collect();
        });
        Some(Self { next, start: listing.index(space.start())? })
    }

    /// The fewest swaps from the start to each graph, passing only through those that are `allowed`.
    pub(crate) fn distances(&self, allowed: impl Fn(usize) -> bool) -> Vec<Option<u32>> {
        let mut distances = vec![UNSEEN; self.next.len()];
        let next = |from: usize| self.next[from].iter().map(|&to| to as usize).filter(|&to| allowed(to));
        breadth_first(self.start, &mut distances, next);
        distances.into_iter().map(|far| (far != UNSEEN).then_some(far as u32)).collect()
    }

    /// A law after one more step, in which each legal swap is made with this chance.
    pub(crate) fn step(&self, law: &[f64], chance: f64) -> Vec<f64> {
        let after = |(next, share): (&Vec<u32>, &f64)| {
            share + chance * next.iter().map(|&other| law[other as usize] - share).sum::<f64>()
        };
        self.next.iter().zip(law).map(after).collect()
    }
}

/// The edges after each swap, legal or not.
fn results(kind: Kind, edges: &[Edge]) -> Vec<Vec<Edge>> {
    let partner =
        |(u, v): Edge| edges.iter().position(|&edge| edge == (v, u)).filter(|_| kind == Kind::Mutual);
    let links = (0..edges.len()).map(|place| (place, partner(edges[place])));
    let links: Vec<_> =
        links.filter(|(place, partner)| partner.is_none_or(|partner| *place < partner)).collect();
    let mut results = Vec::new();
    for (at, &(i, i_back)) in links.iter().enumerate() {
        for &(j, j_back) in links[..at].iter().filter(|link| link.1.is_some() == i_back.is_some()) {
            let ((a, b), (c, d)) = (edges[i], edges[j]);
            let pairings = if kind == Kind::Undirected || i_back.is_some() { 2 } else { 1 };
            for (c, d) in [(c, d), (d, c)].into_iter().take(pairings) {
                let mut result = edges.to_vec();
                (result[i], result[j]) = ((a, d), (c, b));
                if let Some((i, j)) = i_back.zip(j_back) {
                    (result[i], result[j]) = ((d, a), (b, c));
                }
                results.push(result);
            }
        }
    }
    results
}
