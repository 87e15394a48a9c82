//! A uniformly random pairing of stubs, built one edge at a time, for `winners` and
//! `matching-strict`.
//!
//! One end of each edge is taken in a fixed order and the other at random. Any order gives a
//! uniform pairing. Hubs go first, so that clashes come early, when they cost least.

use std::cmp::Reverse;

use crate::degrees::Stubs;
use crate::graph::offsets;
use crate::{Edge, Kind, Rng, Space};

const FREE: u32 = u32::MAX;

/// The order in which stubs are joined. Nodes are known here by their place in that order.
///
/// A partial pairing is a slice of `width` words: a cursor; the partner node of each two-sided
/// stub; and the nodes of all in-stubs, of which the first are the targets of the out-stubs so far.
pub(super) struct Plan {
    kind: Kind,
    /// Whether out and in have changed roles, because the larger hubs are on the in side.
    transposed: bool,
    nodes: Vec<u32>,
    both_starts: Vec<u32>,
    both_owners: Vec<u32>,
    out_starts: Vec<u32>,
    out_owners: Vec<u32>,
    empty: Vec<u32>,
}

impl Plan {
    pub(super) fn new(space: &Space) -> Self {
        let mut stubs = space.degrees().stubs();
        let squares = |side: fn(&Stubs) -> u32| stubs.iter().map(|s| f64::from(side(s)).powi(2)).sum::<f64>();
        let transposed = squares(|s| s.into) > squares(|s| s.out);
        if transposed {
            stubs.iter_mut().for_each(|s| std::mem::swap(&mut s.out, &mut s.into));
        }
        let mut nodes: Vec<u32> = (0..stubs.len() as u32).collect();
        nodes.sort_by_key(|&v| Reverse((stubs[v as usize].out, stubs[v as usize].both)));
        let ordered: Vec<Stubs> = nodes.iter().map(|&v| stubs[v as usize]).collect();
        let [both_owners, out_owners, in_owners] = Stubs::owners(&ordered);
        Self {
            kind: space.kind(),
            transposed,
            both_starts: offsets(ordered.iter().map(|s| s.both)),
            out_starts: offsets(ordered.iter().map(|s| s.out)),
            out_owners,
            empty: [vec![0], vec![FREE; both_owners.len()], in_owners].concat(),
            both_owners,
            nodes,
        }
    }

    /// The pairing with nothing joined.
    pub(super) fn empty(&self) -> &[u32] {
        &self.empty
    }

    /// Makes a partial pairing as good as empty; the order of the in-stubs does not matter.
    pub(super) fn reset(&self, pairing: &mut [u32]) {
        let two_sided = 1 + self.both_owners.len();
        pairing[..two_sided].copy_from_slice(&self.empty[..two_sided]);
    }

    /// The number of joins in a whole pairing.
    pub(super) fn joins(&self) -> usize {
        self.both_owners.len() / 2 + self.out_owners.len()
    }

    /// Makes join number `join`; false on a clash.
    #[inline]
    pub(super) fn join(&self, pairing: &mut [u32], join: usize, rng: &mut Rng) -> bool {
        let (head, targets) = pairing.split_at_mut(1 + self.both_owners.len());
        let (cursor, partners) = head.split_at_mut(1);
        let of = |starts: &[u32], v: u32| starts[v as usize] as usize..starts[v as usize + 1] as usize;
        let Some(stub) = join.checked_sub(partners.len() / 2) else {
            let mut stub = cursor[0] as usize;
            while partners[stub] != FREE {
                stub += 1;
            }
            cursor[0] = stub as u32 + 1;
            // The share of later stubs that are free shrinks slowly: two tries a join, on average.
            let other = loop {
                let other = stub + 1 + rng.below(partners.len() - stub - 1);
                if partners[other] == FREE {
                    break other;
                }
            };
            let (u, v) = (self.both_owners[stub], self.both_owners[other]);
            let clash = u == v || partners[of(&self.both_starts, v)].contains(&u);
            (partners[stub], partners[other]) = (v, u);
            return !clash;
        };
        targets.swap(stub, stub + rng.below(targets.len() - stub));
        let (u, v) = (self.out_owners[stub], targets[stub]);
        let clash = u == v
            || targets[self.out_starts[u as usize] as usize..stub].contains(&v)
            || self.kind == Kind::Mutual
                && (partners[of(&self.both_starts, u)].contains(&v)
                    || v < u && targets[of(&self.out_starts, v)].contains(&u));
        !clash
    }

    /// The graph of a whole pairing.
    pub(super) fn write_edges(&self, pairing: &[u32], edges: &mut Vec<Edge>) {
        let (partners, targets) = pairing[1..].split_at(self.both_owners.len());
        let two_sided =
            self.both_owners.iter().zip(partners).filter(|(u, v)| self.kind == Kind::Mutual || u < v);
        edges.clear();
        edges.extend(two_sided.chain(self.out_owners.iter().zip(targets)).map(|(&u, &v)| {
            let (u, v) = (self.nodes[u as usize], self.nodes[v as usize]);
            if self.transposed { (v, u) } else { (u, v) }
        }));
    }
}

/// About how many loops and repeats a random pairing has, by the usual sparse approximation.
pub(crate) fn expected_clashes(space: &Space) -> f64 {
    let stubs = space.degrees().stubs();
    let sum = |term: &dyn Fn(f64, f64, f64) -> f64| -> f64 {
        stubs.iter().map(|s| term(s.out.into(), s.into.into(), s.both.into())).sum()
    };
    let (arcs, ends) = (sum(&|out, _, _| out).max(1.0), sum(&|_, _, both| both).max(1.0));
    let two_sided = sum(&|_, _, both| both * (both - 1.0)) / ends / 2.0;
    let loops = sum(&|out, into, _| out * into) / arcs;
    let repeats =
        sum(&|out, _, _| out * (out - 1.0)) * sum(&|_, into, _| into * (into - 1.0)) / (2.0 * arcs * arcs);
    let overlaps = sum(&|out, _, both| out * both) * sum(&|_, into, both| into * both) / (arcs * ends);
    let reversals = if space.kind() == Kind::Mutual { loops * loops / 2.0 } else { 0.0 };
    two_sided * (1.0 + two_sided) + loops + repeats + overlaps + reversals
}
