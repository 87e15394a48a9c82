//! A statistic that is learnt as the draws come: how much a graph has of the edges that earlier
//! draws had more often than their moved copies.
//!
//! It finds a pull towards any fixed graph, such as a start that the sampler builds for itself. Its
//! weights depend on earlier draws alone, so the sign of each new term is still a fair coin.

use crate::graph::pack;
use crate::random::mix;
use crate::stats::symmetric_sums::Terms;
use crate::{Edge, Space};

/// About this many edges of a graph are followed, chosen by their hashes.
const FOLLOWED: usize = 20_000;
const SLOTS_PER_EDGE: usize = 256;
const MOST_SLOTS: usize = 1 << 21;

fn slots(space: &Space) -> usize {
    (SLOTS_PER_EDGE * space.edges()).next_power_of_two().min(MOST_SLOTS)
}

/// The slots of the edges that are followed.
pub(super) fn followed(space: &Space, edges: impl Iterator<Item = Edge>) -> Vec<u32> {
    let (kind, mask) = (space.kind(), slots(space) as u32 - 1);
    let last_hash = u64::MAX / space.edges().div_ceil(FOLLOWED).max(1) as u64;
    let hashes = edges.map(|edge| mix(pack(kind.normalise(edge))));
    hashes.filter(|&hash| hash <= last_hash).map(|hash| hash as u32 & mask).collect()
}

pub(super) struct RecurringEdges {
    excess: Vec<i32>,
    pub signs: Terms,
}

impl RecurringEdges {
    pub(super) fn new(space: &Space) -> Self {
        Self { excess: vec![0; slots(space)], signs: Terms::default() }
    }

    /// Scores a draw against its moved copy, and then learns from them.
    pub(super) fn add(&mut self, [drawn, moved]: &[Vec<u32>; 2]) {
        let score =
            |slots: &[u32]| slots.iter().map(|&slot| i64::from(self.excess[slot as usize])).sum::<i64>();
        self.signs.add((score(drawn) - score(moved)).signum() as f64);
        drawn.iter().for_each(|&slot| self.excess[slot as usize] += 1);
        moved.iter().for_each(|&slot| self.excess[slot as usize] -= 1);
    }
}
