//! Labelled trees, from Prüfer's sequences, by the walk of Aldous and Broder, and by Wilson's.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fairdraw::Kind::Undirected;
use fairdraw::{Edge, Family, Space};

use super::Class::*;
use super::Source::*;
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    NoRepeatInARow,
    Permutation,
    /// The walk ends after so many steps for each node, or in all, and the rest hang from any node reached.
    StepsPerNode(usize),
    Steps(usize),
    LastEntry,
    /// A branch this long, or a node this deep, is tied to the root instead.
    BranchOf(usize),
    DepthOf(usize),
}

#[rustfmt::skip]
pub(super) const GENERATORS: &[Generator<Slip>] = &[
    Generator {
        name: "Prüfer sequence", family: Family::Tree, takes: |_| true, draw: from_sequence,
        slips: &[
            (Method, Undirected, Sound, Permutation, "draws the sequence without replacement"),
            (Method, Undirected, Sound, NoRepeatInARow, "never draws a node twice in a row"),
            (OffByOne, Undirected, OneShort, Nothing, "never draws the last node"),
            (OffByOne, Undirected, Rounded, Nothing, "rounds to pick a node"),
            (WordSize, Undirected, Rand15, Nothing, "picks a node with a 15-bit rand()"),
            (WordSize, Undirected, Rand15Scaled, Nothing, "scales a 15-bit rand() to pick a node"),
            (WordSize, Undirected, IndexBits(16), Nothing, "keeps a node in 16 bits"),
            (WordSize, Undirected, Seed16, Nothing, "seeds each draw with 16 bits"),
        ],
    },
    Generator {
        name: "Aldous–Broder walk", family: Family::Tree, takes: |_| true, draw: by_first_entries,
        slips: &[
            (Method, Undirected, Sound, LastEntry, "hangs a new node from the last new one"),
            (Cap, Undirected, Sound, StepsPerNode(2), "stops after 2 steps for each node"),
            (Cap, Undirected, Sound, StepsPerNode(10), "stops after 10 steps for each node"),
            (Cap, Undirected, Sound, Steps(10_000), "stops after 10,000 steps"),
        ],
    },
    Generator {
        name: "Wilson's walk", family: Family::Tree, takes: |_| true, draw: by_erasing_loops,
        slips: &[
            (Cap, Undirected, Sound, BranchOf(64), "ends a walk at the root after 64 steps"),
            (Shape, Undirected, Sound, DepthOf(100), "has room for a depth of 100"),
            (Shape, Undirected, Sound, DepthOf(255), "keeps a depth in 8 bits, and hangs deeper nodes from the root"),
        ],
    },
];

fn from_sequence(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (nodes, mut sequence) = (space.nodes(), Vec::new());
    while sequence.len() < nodes - 2 {
        let v = random.below(nodes);
        sequence.extend((slip != NoRepeatInARow || sequence.last() != Some(&v)).then_some(v));
    }
    if slip == Permutation {
        sequence = (0..nodes).collect();
        random.shuffle(&mut sequence);
        sequence.truncate(nodes - 2);
    }
    let mut children = vec![0; nodes];
    sequence.iter().for_each(|&v| children[v] += 1);
    let mut leaves: BinaryHeap<_> = (0..nodes).filter(|&v| children[v] == 0).map(Reverse).collect();
    let hang = |parent: usize| {
        let Reverse(leaf) = leaves.pop().unwrap();
        children[parent] -= 1;
        leaves.extend((children[parent] == 0).then_some(Reverse(parent)));
        (leaf as u32, parent as u32)
    };
    sequence.into_iter().chain([nodes - 1]).map(hang).collect()
}

fn by_first_entries(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let nodes = space.nodes();
    let steps = match slip {
        StepsPerNode(steps) => steps * nodes,
        Steps(steps) => steps,
        _ => usize::MAX,
    };
    let (mut seen, mut reached, mut here, mut edges) = (vec![false; nodes], vec![0], 0, Vec::new());
    seen[0] = true;
    for _ in (0..steps).take_while(|_| nodes > 1) {
        let next = random.below(nodes);
        if !std::mem::replace(&mut seen[next], true) {
            edges.push((
                if slip == LastEntry { reached[reached.len() - 1] } else { here as u32 },
                next as u32,
            ));
            reached.push(next as u32);
        }
        here = next;
        if reached.len() == nodes {
            break;
        }
    }
    edges.extend((0..nodes).filter(|&v| !seen[v]).map(|v| (reached[random.below(reached.len())], v as u32)));
    edges
}

fn by_erasing_loops(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let nodes = space.nodes();
    let (mut parents, mut depths, mut branch) = (vec![0; nodes], vec![None; nodes], Vec::new());
    depths[0] = Some(0);
    for first in 1..nodes {
        let (mut here, mut steps) = (first, 0);
        while depths[here].is_none() {
            parents[here] = if slip == BranchOf(steps) { 0 } else { random.below(nodes) };
            (here, steps) = (parents[here], steps + 1);
        }
        branch.extend(
            std::iter::successors(Some(first), |&v| Some(parents[v])).take_while(|&v| depths[v].is_none()),
        );
        for v in branch.drain(..).rev() {
            if depths[parents[v]].map(DepthOf) == Some(slip) {
                parents[v] = 0;
            }
            depths[v] = depths[parents[v]].map(|depth| depth + 1);
        }
    }
    (1..nodes).map(|v| (parents[v] as u32, v as u32)).collect()
}
