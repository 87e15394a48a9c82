//! Edges of a draw, each set against a pair that could as well have come in its place.

use rustc_hash::FxHashSet;

use crate::{Edge, Rng};

/// If the draw has the law of its space, each edge and its pair can change places, whatever the others do, and the
/// result is as likely. So one draw gives as many independent comparisons as it has replacements.
#[derive(Default)]
pub struct Replacements {
    /// An edge of the draw, and its replacement.
    pub pairs: Vec<[Edge; 2]>,
    /// The other edges of the draw.
    pub rest: Vec<Edge>,
}

impl Replacements {
    /// Replaces half of some edges, or `most` if that is fewer. `next` hears the edges and the replacements so far,
    /// and must go on from them so that every order of the whole sequence is as likely.
    pub(super) fn of_half(
        mut edges: Vec<Edge>,
        most: u64,
        rng: &mut Rng,
        mut next: impl FnMut(&[Edge], &mut Rng) -> Edge,
    ) -> Self {
        rng.shuffle(&mut edges);
        let drawn = edges.len();
        let replaced = (drawn as u64).div_ceil(2).min(most) as usize;
        (0..replaced).for_each(|_| edges.push(next(&edges, rng)));
        let pairs = (0..replaced).map(|place| [edges[place], edges[drawn + place]]).collect();
        Self { pairs, rest: edges[replaced..drawn].to_vec() }
    }

    /// For edges that are a uniform set among so many `pairs`, of which `pick` gives a uniform one or none.
    pub(super) fn of_set(
        edges: Vec<Edge>,
        pairs: u64,
        rng: &mut Rng,
        pick: impl Fn(&mut Rng) -> Option<Edge>,
    ) -> Self {
        let mut taken: FxHashSet<Edge> = edges.iter().copied().collect();
        // With half of the gaps left, a new one is soon found.
        let most = (pairs - edges.len() as u64).div_ceil(2);
        Self::of_half(edges, most, rng, |_, rng| {
            loop {
                if let Some(pair) = pick(rng).filter(|&pair| taken.insert(pair)) {
                    break pair;
                }
            }
        })
    }
}
