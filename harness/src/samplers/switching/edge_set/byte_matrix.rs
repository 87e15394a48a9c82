//! The edge set of a tiny graph: one byte for each pair of nodes.
//!
//! In a bit matrix this small, every step would change the same few words and wait for the last.

use std::sync::LazyLock;

use crate::Edge;
use crate::samplers::switching::step::{EdgeSet, Switch};

const BITS: u32 = 7;
pub(crate) const SIDE: usize = 1 << BITS;

/// If `EITHER_WAY`, both orders of a pair share a cell. Node x then has the label (x, x³), in the field of
/// 128 elements. The xor of two such labels tells their pair, so the ends need not be put in order.
///
/// The cells of loops are set, so that a loop is refused like a repeat.
pub(crate) struct ByteMatrix<const EITHER_WAY: bool>(Box<[bool; SIDE * SIDE]>);

pub(crate) fn suits(nodes: usize) -> bool {
    nodes <= SIDE
}

/// The product of two polynomials over the bits, modulo t⁷ + t + 1.
fn product(a: u32, b: u32) -> u32 {
    let times_t = |x: u32| (x << 1) ^ ((x >> (BITS - 1)) * 0b1000_0011);
    (0..BITS).rev().fold(0, |sum, bit| times_t(sum) ^ (a * (b >> bit & 1)))
}

static LABELS: LazyLock<[u32; SIDE]> =
    LazyLock::new(|| std::array::from_fn(|x| x as u32).map(|x| product(product(x, x), x) << BITS | x));

impl<const EITHER_WAY: bool> ByteMatrix<EITHER_WAY> {
    pub(crate) fn new() -> Self {
        let mut grid = Self(Box::new([false; SIDE * SIDE]));
        (0..SIDE as u32).for_each(|v| grid.insert((v, v)));
        grid
    }

    /// The remainder changes nothing, and spares the bounds check.
    #[inline(always)]
    fn place((u, v): Edge) -> usize {
        (if EITHER_WAY { u ^ v } else { u << BITS | v }) as usize % (SIDE * SIDE)
    }

    #[inline(always)]
    fn cell(&mut self, edge: Edge) -> &mut bool {
        &mut self.0[Self::place(edge)]
    }
}

impl<const EITHER_WAY: bool> EdgeSet for ByteMatrix<EITHER_WAY> {
    type End = u32;
    type Place = ();

    const KEEPS_DIRECTION: bool = true;

    fn label(&self, node: u32) -> u32 {
        if EITHER_WAY { LABELS[node as usize] } else { node }
    }

    fn node(&self, label: u32) -> u32 {
        label % SIDE as u32
    }

    fn bytes(&self) -> usize {
        SIDE * SIDE
    }

    #[inline(always)]
    fn contains(&self, edge: Edge) -> bool {
        self.0[Self::place(edge)]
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
