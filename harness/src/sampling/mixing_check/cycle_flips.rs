//! Cycles of the start that alternate between edges and gaps, and how often the draws have flipped them.
//!
//! Flipping such a cycle keeps the degrees, so of the graphs that have it one way or the other, exactly half have it
//! as the start does. Cycles with no pair of nodes in common are independent. That holds for any start and a single
//! draw, and it tells an edge that a sampler cannot move from one that nearly every graph has.

use rustc_hash::FxHashSet;

use crate::ensemble::cell_of;
use crate::graph::Drawn;
use crate::sampling::cell_index::CellIndex;
use crate::{Edge, Kind, Rng, Space};

/// The cycles are sought among so many edges.
const MOST_EDGES: usize = 4_096;
/// The chance that mixed draws are seen to keep the cycles as a whole, and the same for any one of them.
const FALSE_ALARM: f64 = 1e-4;

/// An arc of a cycle, and its copies before and after the flip.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    arc: Edge,
    copies: [u32; 2],
}

pub(super) struct CycleFlips {
    index: CellIndex,
    /// With the number of its cycle.
    changes: Vec<(Change, usize)>,
    /// For each cycle, the draws that had it as the start does, and those that had it flipped.
    tallies: Vec<[u64; 2]>,
}

impl CycleFlips {
    /// Finds cycles whose edges are among these edges of the start, by looking at no more than `work` pairs.
    pub(super) fn new(space: &Space, edges: &[Edge], work: usize, rng: &mut Rng) -> Self {
        let mut search = Search { space, used: FxHashSet::default(), work };
        let mut edges = match edges.len() > MOST_EDGES {
            true => (0..MOST_EDGES).map(|_| edges[rng.below(edges.len())]).collect(),
            false => edges.to_vec(),
        };
        edges.retain(|&edge| search.copies(edge) == 1 && search.weighs_as_others(edge));
        let (mut two_way, one_way): (Vec<Edge>, _) =
            edges.into_iter().partition(|&edge| search.is_two_way(edge));
        two_way.extend(two_way.clone().into_iter().map(|(u, v)| (v, u)));
        let (mut changes, mut cycles) = (Vec::new(), 0);
        for (mut arcs, is_two_way) in [(two_way, true), (one_way, false)] {
            // Each sort of link has its own allowance.
            search.work = work;
            rng.shuffle(&mut arcs);
            while let Some(first) = arcs.pop() {
                if let Some(cycle) = search.cycle_through(first, &mut arcs, is_two_way) {
                    search.used.extend(cycle.iter().map(|change| cell_of(space.kind(), change.arc)));
                    changes.extend(cycle.into_iter().map(|change| (change, cycles)));
                    cycles += 1;
                }
            }
        }
        changes.sort_unstable();
        let index = CellIndex::new(space, changes.iter().map(|change| change.0.arc));
        Self { index, changes, tallies: vec![[0; 2]; cycles] }
    }

    pub(super) fn add(&mut self, graph: Drawn<'_>) {
        let mut states = vec![[true; 2]; self.tallies.len()];
        for (count, &(change, cycle)) in self.index.counts(graph).into_iter().zip(&self.changes) {
            states[cycle] = [0, 1].map(|state| states[cycle][state] && count == change.copies[state]);
        }
        for (tally, state) in self.tallies.as_flattened_mut().iter_mut().zip(states.as_flattened()) {
            *tally += u64::from(*state);
        }
    }

    /// The tally of all cycles, or else of one, if it favours the start by more than chance.
    pub(super) fn lopsided(&self) -> Option<[u64; 2]> {
        let total = [0, 1].map(|state| self.tallies.iter().map(|tally| tally[state]).sum());
        let each = self.tallies.iter().map(|&tally| (tally, self.tallies.len()));
        let is_lopsided =
            |&(tally, tries): &([u64; 2], usize)| ln_chance(tally) < (FALSE_ALARM / tries as f64).ln();
        [(total, 1)].into_iter().chain(each).find(is_lopsided).map(|found| found.0)
    }
}

/// Chernoff's bound on the chance that a fair coin gives so many of the first side.
fn ln_chance([first, second]: [u64; 2]) -> f64 {
    let half = (first + second) as f64 / 2.0;
    let term = |count: u64| if count == 0 { 0.0 } else { count as f64 * (half / count as f64).ln() };
    if first > second { term(first) + term(second) } else { 0.0 }
}

struct Search<'a> {
    space: &'a Space,
    /// The cells of the cycles found so far.
    used: FxHashSet<Edge>,
    work: usize,
}

impl Search<'_> {
    fn copies(&self, arc: Edge) -> u32 {
        let (start, arc) = (self.space.start(), self.space.kind().normalise(arc));
        // Two stand for any more.
        start[start.partition_point(|&other| other < arc)..]
            .iter()
            .take(2)
            .filter(|&&other| other == arc)
            .count() as u32
    }

    /// Under `stubs`, an undirected loop halves the chance of a graph.
    fn weighs_as_others(&self, (u, v): Edge) -> bool {
        u != v || self.space.is_uniform()
    }

    fn is_two_way(&self, (u, v): Edge) -> bool {
        match self.space.kind() {
            Kind::Mutual => self.copies((v, u)) > 0,
            kind => kind == Kind::Undirected,
        }
    }

    fn is_used(&self, arc: Edge) -> bool {
        self.used.contains(&cell_of(self.space.kind(), arc))
    }

    fn is_gap(&self, arc: Edge, is_two_way: bool) -> bool {
        self.space.pairs().allows_link(arc, is_two_way)
            && self.weighs_as_others(arc)
            && self.copies(arc) == 0
            && !self.is_used(arc)
    }

    /// Breadth first: from the target of an arc, back along a gap to the source of another.
    fn cycle_through(&mut self, first: Edge, arcs: &mut Vec<Edge>, is_two_way: bool) -> Option<Vec<Change>> {
        // Each with the place of the one before it. All but the first are also moved to the front of `arcs`.
        let mut reached = Vec::from_iter((!self.is_used(first)).then_some((first, 0)));
        for before in 0.. {
            let (target, mut place) = (reached.get(before)?.0.1, reached.len() - 1);
            while let Some(&arc) = arcs.get(place) {
                self.work = self.work.checked_sub(1)?;
                if self.is_used(arc) {
                    arcs.swap_remove(place);
                    continue;
                }
                if self.is_gap((arc.0, target), is_two_way) {
                    arcs.swap(reached.len() - 1, place);
                    reached.push((arc, before));
                    if self.is_gap((first.0, arc.1), is_two_way) {
                        let back = std::iter::successors(Some(reached.len() - 1), |&at| {
                            (at > 0).then(|| reached[at].1)
                        });
                        let path: Vec<Edge> = back.map(|at| reached[at].0).collect();
                        if let Some(changes) = self.flip(&path, is_two_way) {
                            return Some(changes);
                        }
                    }
                }
                place += 1;
            }
        }
        None
    }

    /// What changes if each arc takes the target of the next. `None` if that would take a pair twice, or in a `mutual` space
    /// make or break a two-way pair.
    fn flip(&self, path: &[Edge], is_two_way: bool) -> Option<Vec<Change>> {
        let (kind, next) = (self.space.kind(), path.iter().cycle().skip(1));
        let both = path.iter().zip(next).flat_map(|(&arc, next)| [(arc, [1, 0]), ((arc.0, next.1), [0, 1])]);
        let mut changes: Vec<Change> =
            both.map(|(arc, copies)| Change { arc: kind.normalise(arc), copies }).collect();
        for at in (0..changes.len()).filter(|_| kind == Kind::Mutual) {
            let Change { arc: (u, v), copies } = changes[at];
            let of_reverse = if is_two_way { copies } else { [0; 2] };
            let is_turned =
                !is_two_way && changes.contains(&Change { arc: (v, u), copies: [copies[1], copies[0]] });
            changes.extend((!is_turned).then_some(Change { arc: (v, u), copies: of_reverse }));
        }
        changes.sort_unstable();
        let is_as_stated = |change: &Change| self.copies(change.arc) == change.copies[0];
        (changes.windows(2).all(|two| two[0].arc != two[1].arc) && changes.iter().all(is_as_stated))
            .then_some(changes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Listing;

    /// Summed over a whole space by its law, each cycle must be as often flipped as not.
    #[test]
    fn every_cycle_is_as_likely_flipped_as_not() {
        for spec in [
            "undirected:3,2x4,1",
            "undirected:2x3+loops",
            "undirected:3,3,2,2+loops+multi",
            "undirected:3,2,1x5+loops+multi+stubs",
            "undirected:2x6+forbid=0-1,2-3,0-4",
            "directed:1x3/1x3",
            "directed:2,1,1,1/1,1,1,2+loops",
            "mutual:1x3/1x3/0x3",
            "mutual:1,1,1,0,0,0/0,0,1,1,1,0/1x6",
            "bipartite:2,2,1,1/1,2,1,2+multi+stubs",
        ] {
            let listing = Listing::new(&spec.parse().unwrap()).unwrap();
            let (law, mut cycles) = (listing.law(), 0);
            for start in (0..listing.len()).step_by(listing.len().div_ceil(20)) {
                let space = listing.space().restarted(listing.graph(start));
                let mut flips = CycleFlips::new(&space, space.start(), 10_000, &mut Rng::new(start as u64));
                let mut chances = vec![[0.0; 2]; flips.tallies.len()];
                for (graph, chance) in law.iter().enumerate() {
                    flips.tallies.fill([0; 2]);
                    flips.add(Drawn::Edges(&listing.graph(graph)));
                    for (sum, &count) in
                        chances.as_flattened_mut().iter_mut().zip(flips.tallies.as_flattened())
                    {
                        *sum += chance * count as f64;
                    }
                }
                assert!(
                    chances.iter().all(|[kept, flipped]| *kept > 0.0 && (kept - flipped).abs() < 1e-12),
                    "{spec}: {chances:?}"
                );
                cycles += chances.len();
            }
            assert!(cycles > 0, "{spec}");
        }
    }
}
