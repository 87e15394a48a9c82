//! G(n,m) without options, from the numbers of pairs or from their two ends.

use fairdraw::Kind::{Bipartite, Directed, Undirected};
use fairdraw::{Edge, Family, Space};
use rustc_hash::FxHashSet;

use super::Class::*;
use super::Source::*;
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    Product32,
    Float32Root,
    NextFreePair,
    NextFreeAfter(usize),
    OrderedPairs,
    SecondEndAbove,
    KeepsFirstEnd,
    LoopMovesOn,
}

#[rustfmt::skip]
pub(super) const GENERATORS: &[Generator<Slip>] = &[
    Generator {
        name: "G(n,m) by pair numbers", family: Family::Gnm, takes: |space| space.options().is_empty(), draw: by_numbers,
        slips: &[
            (Method, Undirected, Sound, NextFreePair, "takes the next free pair after a repeat"),
            (OffByOne, Directed, OneShort, Nothing, "never picks the last pair"),
            (OffByOne, Bipartite, Rounded, Nothing, "rounds to pick a pair"),
            (WordSize, Undirected, Rand15, Nothing, "picks a pair with a 15-bit rand()"),
            (WordSize, Undirected, Word32, Nothing, "takes a 32-bit word modulo the number of pairs"),
            (WordSize, Directed, Float32, Nothing, "picks a pair in float32"),
            (WordSize, Undirected, Sound, Product32, "works out n(n − 1) in 32 bits"),
            (WordSize, Undirected, Sound, Float32Root, "finds the row of a pair by a float32 root"),
            (WordSize, Bipartite, Sound, Product32, "multiplies rows and columns in 32 bits"),
            (Cap, Undirected, Sound, NextFreeAfter(10), "takes the next free pair after 10 repeats"),
        ],
    },
    Generator {
        name: "G(n,m) by ends", family: Family::Gnm, takes: |space| space.options().is_empty(), draw: by_ends,
        slips: &[
            (Method, Undirected, Sound, OrderedPairs, "draws distinct ordered pairs"),
            (Method, Undirected, Sound, SecondEndAbove, "picks the second end above the first"),
            (Method, Directed, Sound, KeepsFirstEnd, "after a repeat, picks only the second end again"),
            (Method, Directed, Sound, LoopMovesOn, "moves a loop on to the next node"),
            (WordSize, Undirected, Rand15, Nothing, "picks a node with a 15-bit rand()"),
            (WordSize, Directed, Rand15Scaled, Nothing, "scales a 15-bit rand() to pick a node"),
            (WordSize, Directed, IndexBits(16), Nothing, "keeps a node in 16 bits"),
            (WordSize, Bipartite, Seed16, Nothing, "seeds each draw with 16 bits"),
        ],
    },
];

/// The number of pairs, with the product cut to so many bits.
pub fn pairs(space: &Space, bits: u32) -> usize {
    let (nodes, rows) = (space.nodes(), space.rows());
    let product = if space.kind() == Bipartite { rows * (nodes - rows) } else { nodes * (nodes - 1) };
    product % (1 << bits) / if space.kind() == Undirected { 2 } else { 1 }
}

/// The pair with this number. `root` is the square root.
pub fn pair(space: &Space, number: usize, root: fn(f64) -> f64) -> Edge {
    let (nodes, rows) = (space.nodes(), space.rows());
    let (u, v) = match space.kind() {
        Undirected => {
            let v = ((1.0 + root(1.0 + 8.0 * number as f64)) / 2.0) as usize;
            (number.wrapping_sub(v * (v - 1) / 2), v)
        }
        Bipartite => (number / (nodes - rows), rows + number % (nodes - rows)),
        _ => {
            let (u, v) = (number / (nodes - 1), number % (nodes - 1));
            (u, v + usize::from(v >= u))
        }
    };
    (u as u32, v as u32)
}

fn by_numbers(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (pairs, mut chosen) = (pairs(space, if slip == Product32 { 32 } else { 63 }), FxHashSet::default());
    let (mut repeats, mut number) = (0, 0);
    while chosen.len() < space.edges() {
        let moves_on =
            slip == NextFreePair && repeats > 0 || matches!(slip, NextFreeAfter(most) if repeats >= most);
        number = if moves_on { (number + 1) % pairs } else { random.below(pairs) };
        repeats = if chosen.insert(number) { 0 } else { repeats + 1 };
    }
    let root = if slip == Float32Root { |x| f64::from((x as f32).sqrt()) } else { f64::sqrt };
    chosen.into_iter().map(|number| pair(space, number, root)).collect()
}

fn by_ends(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (nodes, rows) = (space.nodes(), space.rows());
    let (mut edges, mut u, mut repeats) = (FxHashSet::default(), 0, 0);
    while edges.len() < space.edges() {
        // A node that is joined to all others is left in the end.
        if slip != KeepsFirstEnd || repeats % 100 == 0 {
            u = random.below(if rows > 0 { rows } else { nodes });
        }
        let first = if slip == SecondEndAbove { u } else { rows };
        let v = first + random.below(nodes - first);
        let v = if u == v && slip == LoopMovesOn { (v + 1) % nodes } else { v };
        let is_turned = space.kind() == Undirected && v < u && slip != OrderedPairs;
        let edge = if is_turned { (v as u32, u as u32) } else { (u as u32, v as u32) };
        repeats = if u != v && edges.insert(edge) { 0 } else { repeats + 1 };
    }
    edges.into_iter().collect()
}
