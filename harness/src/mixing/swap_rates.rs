//! How fast the switching chain moves each edge, calculated from its legal swaps.

use rustc_hash::FxHashSet;

use crate::{Edge, Kind, Rng, Space};

/// Partners are tried at random until this many are legal, which gives a rate to within a fifth.
const ENOUGH_LEGAL: f64 = 30.0;
/// If so many tries are not enough, every partner is tried, while the work lasts.
const MOST_TRIES: usize = 2_000;
const MOST_WORK: usize = 100_000_000;

/// For each edge of the start that `graph` has: how often it is moved in one swap per edge.
///
/// An edge is in two of that many attempts on average, so this is twice the share of its legal partners.
pub(super) fn rates(space: &Space, graph: &[Edge], rng: &mut Rng) -> Vec<Option<f64>> {
    let kind = space.kind();
    let both_ways = graph.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).step_by(if kind == Kind::Undirected {
        1
    } else {
        2
    });
    let arcs: FxHashSet<Edge> = both_ways.clone().collect();
    let is_two_way = |&(u, v): &Edge| kind == Kind::Mutual && arcs.contains(&(v, u));
    let (two_way, others): (Vec<Edge>, Vec<Edge>) = both_ways.partition(is_two_way);
    let is_free = |u, v| u != v && !arcs.contains(&(u, v)) && !is_two_way(&(u, v));
    let moves = |(a, b): Edge, (c, d): Edge| {
        let turns = b == c
            && arcs.contains(&(d, a))
            && [(b, a), (d, b), (a, d)].iter().all(|arc| !arcs.contains(arc));
        is_free(a, d) && is_free(c, b) || turns
    };
    let mut work = 0;
    let mut rate = |edge: Edge| {
        let partners = if is_two_way(&edge) { &two_way } else { &others };
        let (mut legal, mut tries) = (0.0, 0);
        while legal < ENOUGH_LEGAL && tries < MOST_TRIES && partners.len() > MOST_TRIES {
            legal += f64::from(moves(edge, partners[rng.below(partners.len())]));
            tries += 1;
        }
        if legal < ENOUGH_LEGAL && (tries == 0 || work < MOST_WORK) {
            (legal, tries) =
                (partners.iter().filter(|&&partner| moves(edge, partner)).count() as f64, partners.len());
            work += tries;
        }
        2.0 * legal / tries as f64
    };
    space.start().iter().map(|&edge| arcs.contains(&edge).then(|| rate(edge))).collect()
}
