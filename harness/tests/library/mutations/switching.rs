//! Edge swaps and reversals of triangles, on simple graphs.

use fairdraw::Kind::{Bipartite, Directed, Mutual, Undirected};
use fairdraw::{Edge, Family, Space};
use rustc_hash::FxHashMap;

use super::Class::*;
use super::Source::*;
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    /// The number of steps, from those of the nodes and edges.
    Steps(Length),
    CountsSuccesses,
    OnePairing,
    NoTriangles,
    DistinctEdges,
    RefusalsInARow(usize),
    RefusalsInAll(usize),
    KeyBase(u64),
    Nodes16,
    ChecksOneEdge,
    KeepsOldKeys,
    AllowsReverse,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Fixed(usize),
    AtMost(usize),
    PerNode(usize),
    PerEdge(usize),
    In16Bits,
}

impl Length {
    pub fn of(self, space: &Space) -> usize {
        match self {
            Self::Fixed(steps) => steps,
            Self::AtMost(steps) => steps.min(100 * space.edges()),
            Self::PerNode(steps) => steps * space.nodes(),
            Self::PerEdge(steps) => steps * space.edges(),
            Self::In16Bits => 100 * space.edges() % (1 << 16),
        }
    }
}

#[rustfmt::skip]
pub(super) const SWITCHING: Generator<Slip> = Generator {
    name: "switching", family: Family::Simple, takes: |_| true, draw,
    slips: &[
        (Method, Undirected, Sound, CountsSuccesses, "counts only the swaps that succeed"),
        (Method, Undirected, Sound, OnePairing, "rejoins two edges in one way only"),
        (Method, Directed, Sound, NoTriangles, "never reverses a triangle"),
        (Method, Bipartite, Sound, DistinctEdges, "picks two different edges, and so never idles"),
        (Method, Directed, Sound, ChecksOneEdge, "checks only the first new edge for a repeat"),
        (Method, Bipartite, Sound, KeepsOldKeys, "leaves the old edges in its set"),
        (Method, Mutual, Sound, AllowsReverse, "lets a swap make a two-way pair"),
        (OffByOne, Undirected, OneShort, Nothing, "never picks the last edge"),
        (WordSize, Undirected, Rand15, Nothing, "picks an edge with a 15-bit rand()"),
        (WordSize, Bipartite, Rand15Scaled, Nothing, "scales a 15-bit rand() to pick an edge"),
        (WordSize, Directed, IndexBits(16), Nothing, "keeps the index of an edge in 16 bits"),
        (WordSize, Mutual, IndexBits(8), Nothing, "keeps the index of an edge in 8 bits"),
        (WordSize, Mutual, Sound, Nodes16, "keeps a node in 16 bits"),
        (WordSize, Undirected, Seed16, Nothing, "seeds each draw with 16 bits"),
        (WordSize, Bipartite, Sound, Steps(Length::In16Bits), "counts its steps in 16 bits"),
        (WordSize, Directed, Sound, KeyBase(1_000), "stores an edge as 1,000·u + v"),
        (WordSize, Directed, Sound, KeyBase(1 << 16), "stores an edge as u << 16 | v"),
        (Cap, Undirected, Sound, Steps(Length::Fixed(10_000)), "always makes 10,000 steps"),
        (Cap, Directed, Sound, Steps(Length::AtMost(100_000)), "makes at most 100,000 steps"),
        (Cap, Bipartite, Sound, Steps(Length::AtMost(1_000_000)), "makes at most a million steps"),
        (Cap, Undirected, Sound, Steps(Length::PerEdge(3)), "makes 3 steps for each edge"),
        (Cap, Undirected, Sound, Steps(Length::PerNode(100)), "makes 100 steps for each node"),
        (Cap, Bipartite, Sound, Steps(Length::PerNode(200)), "makes 200 steps for each row and column"),
        (Cap, Bipartite, Sound, RefusalsInARow(100), "stops after 100 refusals in a row"),
        (Cap, Undirected, Sound, RefusalsInARow(200), "stops after 200 refusals in a row"),
        (Cap, Directed, Sound, RefusalsInAll(10_000), "stops after 10,000 refusals"),
    ],
};

fn draw(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (kind, start) = (space.kind(), space.start());
    let is_two_way =
        |&(u, v): &Edge| kind == Undirected || kind == Mutual && start.binary_search(&(v, u)).is_ok();
    // The links with a direction come first.
    let (both, mut links): (Vec<Edge>, Vec<Edge>) = start.iter().copied().partition(is_two_way);
    let arcs = links.len();
    links.extend(both.into_iter().filter(|(u, v)| u < v));
    if slip == Nodes16 {
        links.iter_mut().for_each(|link| *link = (link.0 % (1 << 16), link.1 % (1 << 16)));
    }
    let base = if let KeyBase(base) = slip { base } else { 1 << 32 };
    let is_folded = kind == Undirected || kind == Mutual && slip != AllowsReverse;
    let key = |(u, v): Edge| {
        let (u, v) = if is_folded && v < u { (v, u) } else { (u, v) };
        u64::from(u) * base + u64::from(v)
    };
    let mut places: FxHashMap<u64, usize> = links.iter().copied().map(key).zip(0..).collect();
    let mut left = if let Steps(length) = slip { length } else { Length::PerEdge(100) }.of(space);
    let (mut in_a_row, mut in_all) = (0, 0);
    while left > 0 && slip != RefusalsInARow(in_a_row) && slip != RefusalsInAll(in_all) {
        let i = random.below(links.len());
        let j = match slip {
            DistinctEdges => (i + 1 + random.below(links.len() - 1)) % links.len(),
            _ => random.below(links.len()),
        };
        let ((a, b), (c, d)) = (links[i], links[j]);
        let (c, d) = if j >= arcs && slip != OnePairing && random.flip() { (d, c) } else { (c, d) };
        let is_free = |(u, v): Edge| u != v && !places.contains_key(&key((u, v)));
        let is_swap = (i < arcs) == (j < arcs)
            && is_free((a, d))
            && (is_free((c, b)) || slip == ChecksOneEdge && c != b);
        let third =
            (b == c && i.max(j) < arcs && slip != NoTriangles).then(|| places.get(&key((d, a)))).flatten();
        let third = third.copied().filter(|&k| {
            k < arcs && links[k] == (d, a) && (is_folded || [(b, a), (d, b), (a, d)].into_iter().all(is_free))
        });
        let changes = match third {
            Some(k) => &[(i, (b, a)), (j, (d, b)), (k, (a, d))][..],
            None if is_swap => &[(i, (a, d)), (j, (c, b))],
            None => &[],
        };
        for &(place, _) in changes.iter().filter(|_| slip != KeepsOldKeys) {
            places.remove(&key(links[place]));
        }
        for &(place, link) in changes {
            links[place] = link;
            places.insert(key(link), place);
        }
        let is_refused = changes.is_empty();
        (in_a_row, in_all) = if is_refused { (in_a_row + 1, in_all + 1) } else { (0, in_all) };
        left -= usize::from(!is_refused || slip != CountsSuccesses);
    }
    let back: Vec<Edge> = links[arcs..].iter().filter(|_| kind == Mutual).map(|&(u, v)| (v, u)).collect();
    [links, back].concat()
}
