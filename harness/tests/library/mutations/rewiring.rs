//! A chain that pairs the stubs of two to four edges anew, with Metropolis's rule for loops and repeats.

use fairdraw::Kind::{Bipartite, Directed, Mutual, Undirected};
use fairdraw::{Edge, Family, Space};
use rustc_hash::FxHashMap;

use super::Class::*;
use super::Source::*;
use super::switching::Length;
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    Steps(Length),
    AtMostEdges(usize),
    NoCorrection,
    ForgetsLoops,
    InvertedRatio,
    RepeatsCountTwice,
    NeverMakesLoops,
    CountsSuccesses,
    ForbidsAsWritten,
    ForbidsBothWays,
}

#[rustfmt::skip]
pub(super) const GENERATORS: &[Generator<Slip>] = &[
    Generator {
        name: "rewiring with loops", family: Family::Loops, takes: |_| true, draw,
        slips: &[
            (Method, Undirected, Sound, AtMostEdges(2), "only swaps two edges"),
            (Method, Undirected, Sound, NoCorrection, "accepts every allowed move"),
            (Method, Directed, Sound, NeverMakesLoops, "refuses to make a loop"),
            (WordSize, Undirected, Rand15, Nothing, "picks an edge with a 15-bit rand()"),
            (WordSize, Directed, IndexBits(16), Nothing, "keeps the index of an edge in 16 bits"),
            (Cap, Directed, Sound, Steps(Length::AtMost(100_000)), "makes at most 100,000 steps"),
        ],
    },
    Generator {
        name: "rewiring with repeats", family: Family::Multi, takes: |_| true, draw,
        slips: &[
            (Method, Bipartite, Sound, NoCorrection, "accepts every allowed move"),
            (Method, Undirected, Sound, ForgetsLoops, "corrects for repeats but not for loops"),
            (Method, Directed, Sound, InvertedRatio, "turns Metropolis's ratio upside down"),
            (Method, Bipartite, Sound, CountsSuccesses, "counts only the moves that are accepted"),
            (Approximation, Bipartite, Sound, RepeatsCountTwice, "treats any repeated edge as a double one"),
            (WordSize, Undirected, Rand15, Nothing, "picks an edge with a 15-bit rand()"),
            (WordSize, Undirected, Seed16, Nothing, "seeds each draw with 16 bits"),
            (Cap, Bipartite, Sound, Steps(Length::PerNode(100)), "makes 100 steps for each row and column"),
        ],
    },
    Generator {
        name: "rewiring with forbidden pairs", family: Family::Forbid, takes: |space| space.kind() != Mutual, draw,
        slips: &[
            (Method, Bipartite, Sound, AtMostEdges(2), "only swaps two edges"),
            (Method, Bipartite, Sound, AtMostEdges(3), "moves at most three edges"),
            (Method, Undirected, Sound, ForbidsAsWritten, "forbids a pair in one order only"),
            (Method, Directed, Sound, ForbidsBothWays, "forbids the reverse of a forbidden edge"),
            (WordSize, Directed, Rand15, Nothing, "picks an edge with a 15-bit rand()"),
            (Cap, Directed, Sound, Steps(Length::Fixed(10_000)), "always makes 10,000 steps"),
        ],
    },
];

fn draw(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (options, is_undirected) = (space.options(), space.kind() == Undirected);
    let cell = |(u, v): Edge| if is_undirected && v < u { (v, u) } else { (u, v) };
    let is_allowed = |(u, v): Edge| {
        let is_listed = |edge| options.forbid.binary_search(&edge).is_ok();
        let is_forbidden = is_listed((u, v))
            || (is_undirected && slip != ForbidsAsWritten || slip == ForbidsBothWays) && is_listed((v, u));
        !is_forbidden && (u != v || options.loops && slip != NeverMakesLoops)
    };
    // By this factor the last of so many copies lowers the number of a graph's stub pairings.
    let orders = |(u, v): Edge, copies: u32| {
        let copies = if slip == RepeatsCountTwice { copies.min(2) } else { copies };
        f64::from(copies) * if u == v && is_undirected && slip != ForgetsLoops { 2.0 } else { 1.0 }
    };
    let (mut edges, mut counts) = (space.start().to_vec(), FxHashMap::<Edge, u32>::default());
    let mut count = |edge: Edge, is_added: bool| {
        let copies = counts.remove(&cell(edge)).unwrap_or(0) + u32::from(is_added);
        counts.extend(Some((cell(edge), copies - u32::from(!is_added))).filter(|entry| entry.1 > 0));
        copies
    };
    edges.iter().for_each(|&edge| _ = count(edge, true));
    // One shuffle in 24 may be the only move of a tiny graph, and a count wanders across its range a unit at a time.
    let mean_count = if options.multi { edges.len().div_ceil(space.nodes()) } else { 1 };
    let usual = Length::PerEdge((if edges.len() < 8 { 150 } else { 100 }).max(50 * mean_count));
    let mut left = if let Steps(length) = slip { length } else { usual }.of(space);
    while left > 0 {
        left -= 1;
        let most = edges.len().min(if let AtMostEdges(most) = slip { most } else { 4 });
        let size = (2..4).find(|_| random.flip()).unwrap_or(4).min(most);
        let mut places = [usize::MAX; 4];
        for at in 0..size {
            let mut picks = std::iter::repeat_with(|| random.below(edges.len()));
            places[at] = picks.find(|place| !places.contains(place)).unwrap();
        }
        let places = &places[..size];
        let mut stubs = [0; 8];
        (0..size).for_each(|at| (stubs[at], stubs[size + at]) = edges[places[at]]);
        random.shuffle(&mut stubs[if is_undirected { 0 } else { size }..2 * size]);
        let new = || (0..size).map(|at| (stubs[at], stubs[size + at]));
        let (mut ratio, mut fits) = (1.0, true);
        places.iter().for_each(|&place| ratio /= orders(edges[place], count(edges[place], false)));
        for edge in new() {
            let copies = count(edge, true);
            (ratio, fits) =
                (ratio * orders(edge, copies), fits && is_allowed(edge) && (copies == 1 || options.multi));
        }
        let ratio = if slip == InvertedRatio { 1.0 / ratio } else { ratio };
        if fits && (slip == NoCorrection || ratio >= 1.0 || random.unit() < ratio) {
            places.iter().zip(new()).for_each(|(&place, edge)| edges[place] = edge);
        } else {
            new().for_each(|edge| _ = count(edge, false));
            places.iter().for_each(|&place| _ = count(edges[place], true));
            left += usize::from(slip == CountsSuccesses);
        }
    }
    edges
}
