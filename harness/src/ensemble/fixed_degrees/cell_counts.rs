//! How many links each cell holds, and which arcs are forbidden there, in one look-up.

use std::collections::hash_map::Entry;
use std::ops::DerefMut;

use rustc_hash::FxHashMap;

use super::cell_of;
use crate::Edge;
use crate::ensemble::Pairs;
use crate::graph::total_degrees;

/// A cell's word is this many times its count. Its two low bits forbid the arc from the lower node, and that from the higher.
pub(crate) const ONE_LINK: u32 = 4;
/// A matrix must not outgrow the cache.
const MOST_CELLS: usize = 1 << 22;

#[derive(Clone)]
pub(crate) enum CellCounts {
    Matrix(Matrix),
    Hashed(FxHashMap<Edge, u32>),
}

#[derive(Clone)]
pub(crate) struct Matrix<W = Vec<u16>> {
    columns: usize,
    words: W,
}

/// The words of the cells, however they are held.
pub(crate) trait Words {
    fn word(&self, cell: Edge) -> u32;

    /// Adds a number of links, which may be negative, and gives the new word.
    fn change(&mut self, cell: Edge, links: i32) -> u32;

    /// Whether adding no links is allowed, and costs less than a branch that skips it.
    fn suits_no_change(&self) -> bool {
        false
    }

    /// Where a word lies, if that is known without a search.
    fn address(&self, _cell: Edge) -> Option<*const u16> {
        None
    }
}

impl Matrix {
    /// The same as plain values, which a loop can keep in registers.
    pub(crate) fn words(&mut self) -> Matrix<&mut [u16]> {
        Matrix { columns: self.columns, words: &mut self.words }
    }
}

impl<W> Matrix<W> {
    /// A bipartite graph's columns are numbered from its rows on, which only shifts every cell alike.
    #[inline(always)]
    fn place(&self, (u, v): Edge) -> usize {
        u as usize * self.columns + v as usize
    }
}

impl<W: DerefMut<Target = [u16]>> Words for Matrix<W> {
    #[inline(always)]
    fn word(&self, cell: Edge) -> u32 {
        self.words[self.place(cell)].into()
    }

    #[inline(always)]
    fn change(&mut self, cell: Edge, links: i32) -> u32 {
        let place = self.place(cell);
        self.words[place] = self.words[place].wrapping_add((links * ONE_LINK as i32) as u16);
        self.words[place].into()
    }

    #[inline(always)]
    fn suits_no_change(&self) -> bool {
        true
    }

    #[inline(always)]
    fn address(&self, cell: Edge) -> Option<*const u16> {
        Some(self.words.as_ptr().wrapping_add(self.place(cell)))
    }
}

impl Words for FxHashMap<Edge, u32> {
    #[inline(always)]
    fn word(&self, cell: Edge) -> u32 {
        self.get(&cell).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn change(&mut self, cell: Edge, links: i32) -> u32 {
        let step = links * ONE_LINK as i32;
        match self.entry(cell) {
            Entry::Vacant(entry) => *entry.insert(step as u32),
            Entry::Occupied(entry) if *entry.get() as i32 == -step => {
                entry.remove();
                0
            }
            Entry::Occupied(mut entry) => {
                *entry.get_mut() = entry.get().wrapping_add_signed(step);
                *entry.get()
            }
        }
    }
}

/// The bit of a word that forbids an arc.
#[inline(always)]
pub(crate) fn forbidding((u, v): Edge) -> u32 {
    1 + u32::from(u > v)
}

impl CellCounts {
    /// Empty cells for graphs with the degrees of `links`. It is a matrix if that has no more than so many
    /// cells for each.
    pub(crate) fn new(pairs: &Pairs, links: &[Edge], cells_per_link: usize) -> Self {
        let (nodes, rows) = (pairs.nodes as usize, pairs.rows as usize);
        let size = if rows > 0 { rows * (nodes - rows) + rows } else { nodes * nodes };
        let counts_fit = || total_degrees(nodes, links).iter().all(|&d| d <= u32::from(u16::MAX) / ONE_LINK);
        let forbidden = pairs.options.forbid.iter().map(|&arc| (cell_of(pairs.kind, arc), forbidding(arc)));
        if size <= MOST_CELLS.min(cells_per_link * (links.len() + forbidden.len())) && counts_fit() {
            let mut matrix = Matrix { columns: nodes - rows, words: vec![0; size] };
            for (cell, bit) in forbidden {
                let place = matrix.place(cell);
                matrix.words[place] |= bit as u16;
            }
            return Self::Matrix(matrix);
        }
        // With room to spare, the table seldom has to be cleared of deleted entries.
        let room = 2 * links.len().min(pairs.len() as usize) + forbidden.len();
        let mut words = FxHashMap::with_capacity_and_hasher(room, Default::default());
        forbidden.for_each(|(cell, bit)| *words.entry(cell).or_default() |= bit);
        Self::Hashed(words)
    }

    #[inline]
    pub(crate) fn of(&self, cell: Edge) -> u32 {
        match self {
            Self::Matrix(words) => words.word(cell) / ONE_LINK,
            Self::Hashed(words) => words.word(cell) / ONE_LINK,
        }
    }

    /// Adds a number of links other than 0, and gives the new count.
    #[inline]
    pub(crate) fn change(&mut self, cell: Edge, links: i32) -> u32 {
        match self {
            Self::Matrix(words) => words.change(cell, links) / ONE_LINK,
            Self::Hashed(words) => words.change(cell, links) / ONE_LINK,
        }
    }
}
