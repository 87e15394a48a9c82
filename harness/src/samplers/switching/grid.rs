//! The edge set of a tiny graph: one byte for each ordered pair of nodes.
//!
//! In a bit matrix this small, every step would change the same few words and wait for the last.

use super::step::{EdgeSet, Switch};
use crate::Edge;

const SIDE: usize = 128;

/// The diagonal is set, so that a loop is refused like a repeat.
pub(super) struct Grid(Box<[[bool; SIDE]; SIDE]>);

impl Grid {
    pub(super) fn suits(nodes: usize) -> bool {
        nodes <= SIDE
    }

    pub(super) fn new() -> Self {
        Self(Box::new(std::array::from_fn(|u| std::array::from_fn(|v| u == v))))
    }

    /// The remainders change nothing, and spare the bounds checks.
    #[inline(always)]
    fn cell(&mut self, (u, v): Edge) -> &mut bool {
        &mut self.0[u as usize % SIDE][v as usize % SIDE]
    }
}

impl EdgeSet for Grid {
    type End = u32;
    type Place = ();

    fn bytes(&self) -> usize {
        SIDE * SIDE
    }

    #[inline(always)]
    fn contains(&self, (u, v): Edge) -> bool {
        self.0[u as usize % SIDE][v as usize % SIDE]
    }

    #[inline(always)]
    fn insert(&mut self, edge: Edge) {
        *self.cell(edge) = true;
    }

    #[inline(always)]
    fn remove(&mut self, edge: Edge, (): ()) {
        *self.cell(edge) = false;
    }

    #[inline(always)]
    fn switch(&mut self, _: [usize; 2], old: [Edge; 2], new: [Edge; 2], _: [(); 2]) -> Switch<()> {
        let taken = [self.contains(new[0]), self.contains(new[1])];
        let free = !(taken[0] | taken[1]);
        *self.cell(old[0]) = !free;
        *self.cell(old[1]) = !free;
        *self.cell(new[0]) = taken[0] | free;
        *self.cell(new[1]) = taken[1] | free;
        Switch::Made(free, [(); 2])
    }
}
