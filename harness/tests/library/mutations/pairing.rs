//! Pairing shuffled stubs, again and again until the graph is allowed.

use fairdraw::Kind::{Bipartite, Directed, Mutual, Undirected};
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
    /// After so many attempts, only the stubs that clash are shuffled again.
    RedrawsAfter(usize),
    AvoidsLoops,
    ShufflesInBlocks(usize),
    SkipsIfNoHub,
    Nodes16,
}

#[rustfmt::skip]
pub(super) const GENERATORS: &[Generator<Slip>] = &[
    Generator {
        name: "stub matching", family: Family::Simple, takes: |space| space.kind() != Mutual, draw,
        slips: &[
            (Method, Undirected, Sound, RedrawsAfter(0), "pairs again only the stubs that clash"),
            (Method, Bipartite, Sound, RedrawsAfter(0), "pairs again only the stubs of cells that clash"),
            (Method, Directed, NaiveShuffle, Nothing, "exchanges each stub with any stub"),
            (OffByOne, Bipartite, CyclicShuffle, Nothing, "never leaves a stub where it is"),
            (WordSize, Undirected, Rand15, Nothing, "shuffles with a 15-bit rand()"),
            (WordSize, Directed, Seed16, Nothing, "seeds each draw with 16 bits"),
            (Cap, Undirected, Sound, RedrawsAfter(100), "after 100 restarts, pairs again only the stubs that clash"),
        ],
    },
    Generator {
        name: "configuration model", family: Family::Stubs, takes: |_| true, draw,
        slips: &[
            (Method, Undirected, NaiveShuffle, Nothing, "exchanges each stub with any stub"),
            (Method, Undirected, Sound, AvoidsLoops, "draws a second partner after a loop"),
            (OffByOne, Directed, CyclicShuffle, Nothing, "never leaves a stub where it is"),
            (OffByOne, Directed, Rounded, Nothing, "rounds to pick a stub"),
            (WordSize, Undirected, Rand15, Nothing, "shuffles with a 15-bit rand()"),
            (WordSize, Directed, IndexBits(16), Nothing, "keeps the index of a stub in 16 bits"),
            (WordSize, Undirected, SortedShuffle, Nothing, "shuffles by sorting keys of 15 bits"),
            (WordSize, Undirected, Seed16, Nothing, "seeds each draw with 16 bits"),
            (WordSize, Directed, Sound, Nodes16, "keeps a node in 16 bits"),
            (Shape, Undirected, Sound, SkipsIfNoHub, "does not shuffle if all degrees are 1"),
            (Cap, Directed, Sound, ShufflesInBlocks(1 << 16), "shuffles in blocks of 65,536 stubs"),
        ],
    },
];

fn draw(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (mut sources, mut targets): (Vec<u32>, Vec<u32>) = space.start().iter().copied().unzip();
    if space.kind() == Undirected {
        targets.append(&mut sources);
    }
    targets.sort_unstable();
    if slip == Nodes16 {
        targets.iter_mut().for_each(|v| *v %= 1 << 16);
    }
    let attempts = 0..;
    let attempt = |number| pair(space, sources.clone(), targets.clone(), random, slip, number);
    attempts.into_iter().find_map(attempt).unwrap()
}

/// An undirected graph has all its stubs in `targets`.
fn pair(
    space: &Space,
    mut sources: Vec<u32>,
    mut targets: Vec<u32>,
    random: &mut Random,
    slip: Slip,
    attempt: usize,
) -> Option<Vec<Edge>> {
    let (options, is_undirected) = (space.options(), space.kind() == Undirected);
    let (mut edges, mut present) = (Vec::new(), FxHashSet::default());
    for _ in 0..if matches!(slip, RedrawsAfter(limit) if attempt >= limit) { 20 } else { 1 } {
        match slip {
            SkipsIfNoHub if targets.len() == space.nodes() => {}
            ShufflesInBlocks(size) => targets.chunks_mut(size).for_each(|block| random.shuffle(block)),
            _ => random.shuffle(&mut targets),
        }
        for at in (1..targets.len()).step_by(2).filter(|_| slip == AvoidsLoops) {
            if targets[at - 1] == targets[at] {
                let other = at + random.below(targets.len() - at);
                targets.swap(at, other);
            }
        }
        let pairs: Vec<Edge> = match is_undirected {
            true => targets.chunks(2).map(|two| (two[0].min(two[1]), two[0].max(two[1]))).collect(),
            false => sources.iter().copied().zip(targets.iter().copied()).collect(),
        };
        (sources, targets) = (Vec::new(), Vec::new());
        for (u, v) in pairs {
            if (u != v || options.loops) && (options.multi || present.insert((u, v))) {
                edges.push((u, v));
            } else {
                if is_undirected { &mut targets } else { &mut sources }.push(u);
                targets.push(v);
            }
        }
        if targets.is_empty() {
            return Some(edges);
        }
    }
    None
}
