//! Local search for a `mutual` graph: swaps edges until no pair of nodes is joined twice.

use rustc_hash::FxHashMap;

use crate::{Edge, Kind, Rng};

/// Swaps tried, besides 50 for each edge.
const BUDGET: usize = 200_000;

/// Turns one-way `arcs` and two-way `pairs` that overlap into a graph with the same degrees in
/// which they do not. The seed is fixed, so the result depends on the input alone.
pub(super) fn separate(arcs: Vec<Edge>, pairs: Vec<Edge>) -> Option<Vec<Edge>> {
    let one_way = arcs.len();
    let mut links = arcs;
    links.extend(pairs);
    let mut joins = Joins::default();
    links.iter().for_each(|&link| joins.add(link));
    let mut rng = Rng::new(0);
    let mut budget = BUDGET + 50 * links.len();
    while joins.surplus > 0 {
        for i in 0..links.len() {
            // Swaps elsewhere change nothing at once, but make room in a dense graph.
            let tries = if joins.count(links[i]) > 1 { 32 } else { 1 };
            budget = budget.checked_sub(tries)?;
            for _ in 0..tries {
                let peers = if i < one_way { 0..one_way } else { one_way..links.len() };
                let j = peers.start + rng.below(peers.len());
                if i >= one_way && rng.below(2) == 1 {
                    links[j] = (links[j].1, links[j].0);
                }
                if joins.surplus > 0 && i != j && try_swap(&mut links, i, j, &mut joins) {
                    break;
                }
            }
        }
    }
    let reversed: Vec<Edge> = links[one_way..].iter().map(|&(u, v)| (v, u)).collect();
    links.extend(reversed);
    Some(links)
}

/// Swaps the ends of two links unless that makes a loop or more overlaps.
fn try_swap(links: &mut [Edge], i: usize, j: usize, joins: &mut Joins) -> bool {
    let old @ [(a, b), (c, d)] = [links[i], links[j]];
    if a == d || c == b {
        return false;
    }
    let (new, before) = ([(a, d), (c, b)], joins.surplus);
    joins.replace(old, new);
    if joins.surplus > before {
        joins.replace(new, old);
        return false;
    }
    [links[i], links[j]] = new;
    true
}

/// How often each pair of nodes is joined, and how many joins are too many.
#[derive(Default)]
struct Joins {
    counts: FxHashMap<Edge, u32>,
    surplus: usize,
}

impl Joins {
    fn count(&self, link: Edge) -> u32 {
        self.counts.get(&Kind::Undirected.normalise(link)).copied().unwrap_or(0)
    }

    fn add(&mut self, link: Edge) {
        let count = self.counts.entry(Kind::Undirected.normalise(link)).or_default();
        self.surplus += usize::from(*count > 0);
        *count += 1;
    }

    fn replace(&mut self, old: [Edge; 2], new: [Edge; 2]) {
        for link in old.map(|link| Kind::Undirected.normalise(link)) {
            if let Some(count @ 2..) = self.counts.remove(&link) {
                self.counts.insert(link, count - 1);
                self.surplus -= 1;
            }
        }
        new.into_iter().for_each(|link| self.add(link));
    }
}
