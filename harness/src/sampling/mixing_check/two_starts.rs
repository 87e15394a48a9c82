//! Draws from two different starts are alike if the chain has mixed, whatever its law.

use crate::graph::Drawn;
use crate::graph::cells_of;
use crate::sampling::cell_index::{CellIndex, cells_of_start};
use crate::{Edge, Rng, Space};

/// So many orders of the draws are tried, and the real one stands out if fewer than `RIVALS` of them are as extreme. Its
/// rank among them is uniform, so that happens by chance once in 2,000 runs.
const ORDERS: u32 = 9_999;
const RIVALS: usize = 5;

/// The cells in which two graphs differ, each with its count in both.
pub(crate) struct Contrast {
    cells: Vec<(Edge, [u32; 2])>,
    index: CellIndex,
}

impl Contrast {
    /// That of the starts of two spaces with the same law.
    pub(crate) fn new(spaces: [&Space; 2]) -> Self {
        let mut starts = spaces.map(cells_of_start);
        starts.iter_mut().filter(|cells| !cells.is_sorted()).for_each(|cells| cells.to_mut().sort_unstable());
        let (mut both, mut cells) = (starts.each_ref().map(|start| cells_of(start).peekable()), Vec::new());
        while let Some(edge) = both.iter_mut().filter_map(|cells| Some(cells.peek()?.0)).min() {
            let counts =
                both.each_mut().map(|cells| cells.next_if(|cell| cell.0 == edge).map_or(0, |cell| cell.1));
            cells.extend((counts[0] != counts[1]).then_some((edge, counts)));
        }
        Self::of(spaces[0], cells)
    }

    fn of(space: &Space, cells: Vec<(Edge, [u32; 2])>) -> Self {
        Self { index: CellIndex::new(space, cells.iter().map(|cell| cell.0)), cells }
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The same on those of its cells that are `kept`.
    pub(crate) fn part(&self, space: &Space, kept: impl Iterator<Item = bool>) -> Self {
        Self::of(space, self.cells.iter().zip(kept).filter(|cell| cell.1).map(|cell| *cell.0).collect())
    }

    /// For each cell, how far a graph's count has gone from that of the second start towards that of the first.
    pub(crate) fn leanings(&self, graph: Drawn<'_>) -> Vec<i32> {
        let leaning = |(count, &(_, [a, b])): (u32, &(Edge, [u32; 2]))| {
            (count as i32 - b as i32) * if a > b { 1 } else { -1 }
        };
        self.index.counts(graph).into_iter().zip(&self.cells).map(leaning).collect()
    }

    /// Where a graph lies along the line from the second start, at 0, to the first, at [`Contrast::span`].
    pub(super) fn agreement(&self, graph: Drawn<'_>) -> i128 {
        self.leanings(graph)
            .into_iter()
            .zip(self.gaps())
            .map(|(leaning, gap)| i128::from(leaning) * gap)
            .sum()
    }

    pub(super) fn span(&self) -> i128 {
        self.gaps().map(|gap| gap * gap).sum()
    }

    fn gaps(&self) -> impl Iterator<Item = i128> {
        self.cells.iter().map(|(_, [a, b])| a.abs_diff(*b).into())
    }
}

/// A permutation test of whether the draws from the second start agree less with the first than its own draws do.
pub(super) fn agree_less(second: &[i128], first: &[i128], rng: &mut Rng) -> bool {
    let (mut all, observed) = ([second, first].concat(), second.iter().sum::<i128>());
    let is_rival = |_: &u32| {
        let mut sum = 0;
        for place in 0..second.len() {
            let pick = place + rng.below(all.len() - place);
            all.swap(place, pick);
            sum += all[place];
        }
        sum <= observed
    };
    (0..ORDERS).filter(is_rival).nth(RIVALS - 1).is_none()
}
