//! Classes of alike nodes, and how a census of them is packed into a key.
//!
//! All three kinds are treated as directed: a row only sends, a column only receives, and an
//! undirected node may do either with each of its stubs.

use std::collections::BTreeMap;

use crate::graph::offsets;
use crate::{Degrees, Kind};

/// The class of the nodes that have no stubs left. Its size is not recorded.
pub(super) const FINISHED: u32 = 0;

/// The stubs that a node has left. The order is that of Kleitman and Wang (1973): if a graph
/// exists at all, one exists in which a sender's edges go to the greatest nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Left {
    pub into: u32,
    pub out: u32,
}

/// A run of bits within one word of a key.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Field {
    word: u32,
    shift: u32,
    mask: u32,
}

impl Field {
    #[inline]
    pub(super) fn get(self, key: &[u64]) -> u32 {
        (key[self.word as usize] >> self.shift) as u32 & self.mask
    }

    #[inline]
    pub(super) fn add(self, key: &mut [u64], amount: u32) {
        key[self.word as usize] += u64::from(amount & self.mask) << self.shift;
    }

    #[inline]
    pub(super) fn subtract(self, key: &mut [u64], amount: u32) {
        key[self.word as usize] -= u64::from(amount & self.mask) << self.shift;
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Class {
    pub left: Left,
    /// The class that a member joins when it has received an edge.
    pub after_receiving: u32,
    /// The class that a member joins when it has sent all its edges.
    pub after_sending: u32,
    /// Where a key holds the number of members.
    pub size: Field,
}

/// Every class that can occur, in ascending order.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub kind: Kind,
    /// Whether the table describes the graphs with every edge reversed.
    pub reversed: bool,
    pub edges: u32,
    pub classes: Vec<Class>,
    /// The class in which each node starts.
    pub start: Vec<u32>,
    /// Where a key holds the class that the present sender will join.
    pub landing: Field,
    /// The class whose size each bit of a key belongs to.
    owners: Vec<u32>,
    /// For each word of a key, the top bit of each size.
    tops: Vec<u64>,
    /// The edges that the k largest senders have, for each k.
    sent: Vec<u32>,
}

impl Layout {
    /// The layout for a graphical sequence. It has O(n + E) classes.
    pub(super) fn new(degrees: &Degrees) -> Self {
        let (kind, lists) = (degrees.kind(), degrees.lists());
        let undirected = kind == Kind::Undirected;
        let reversed = !undirected && log_remainders(lists[0]) < log_remainders(lists[1]);
        let nodes = (0..degrees.nodes()).map(|v| {
            let stubs = degrees.stubs_of(v);
            let (out, into) = if reversed { (stubs.into, stubs.out) } else { (stubs.out, stubs.into) };
            Left { into: into + stubs.both, out: out + stubs.both }
        });
        let receive = |left: Left| {
            let into = left.into.saturating_sub(1);
            Left { into, out: if undirected { into } else { left.out } }
        };
        let send = |left: Left| Left { into: if undirected { 0 } else { left.into }, out: 0 };

        // How many nodes can ever be in each class: those that start in it or above it.
        let mut arrivals = BTreeMap::from([(Left { into: 0, out: 0 }, 0u32)]);
        for left in nodes.clone() {
            *arrivals.entry(left).or_default() += 1;
            if left.out > 0 {
                *arrivals.entry(send(left)).or_default() += 1;
            }
        }
        let mut capacities = Vec::new();
        while let Some((left, capacity)) = arrivals.pop_last() {
            capacities.push((left, if left.into + left.out == 0 { 0 } else { capacity }));
            if left.into > 0 {
                *arrivals.entry(receive(left)).or_default() += capacity;
            }
        }
        capacities.reverse();

        let class_of = |left: Left| capacities.partition_point(|&(other, _)| other < left) as u32;
        let mut owners = Vec::new();
        let classes: Vec<Class> = (0..)
            .zip(&capacities)
            .map(|(class, &(left, capacity))| Class {
                left,
                after_receiving: class_of(receive(left)),
                after_sending: class_of(send(left)),
                size: reserve(&mut owners, class, capacity),
            })
            .collect();
        let landings = classes.iter().filter(|class| class.left.out > 0).map(|class| class.after_sending);
        let landing = reserve(&mut owners, FINISHED, landings.max().unwrap_or(0));
        let mut tops = vec![0; owners.len().div_ceil(64)];
        for Field { word, shift, mask } in classes.iter().map(|class| class.size).filter(|size| size.mask > 0)
        {
            tops[word as usize] |= 1 << (shift + mask.ilog2());
        }
        let mut outs: Vec<u32> = nodes.clone().map(|left| left.out).collect();
        outs.sort_unstable_by(|a, b| b.cmp(a));
        let (start, sent) = (nodes.map(class_of).collect(), offsets(outs));
        Self { kind, reversed, edges: degrees.edges() as u32, classes, start, landing, owners, tops, sent }
    }

    /// About how many more senders it takes to go from `remaining` edges to half of all.
    pub(super) fn turns_to_halfway(&self, remaining: u32) -> usize {
        let turns = |placed: u32| self.sent.partition_point(|&sent| sent <= placed);
        turns(self.edges / 2).saturating_sub(turns(self.edges - remaining))
    }

    /// The length of a key.
    pub(super) fn words(&self) -> usize {
        self.owners.len().div_ceil(64).max(1)
    }

    #[inline]
    pub(super) fn class(&self, class: u32) -> &Class {
        &self.classes[class as usize]
    }

    /// Senders go in descending order of this: the choices of large ones are the most constrained.
    #[inline]
    pub(super) fn priority(&self, class: u32) -> (u32, u32) {
        let left = self.class(class).left;
        (left.out, left.into)
    }

    /// Lists the classes that have members, in ascending order. The landing field must be clear.
    #[inline]
    pub(super) fn unpack(&self, key: &[u64], census: &mut Vec<Group>) {
        census.clear();
        for ((owners, &tops), &word) in self.owners.chunks(64).zip(&self.tops).zip(key) {
            // Adding ones to the rest of each field carries into its top bit unless it is empty.
            let mut occupied = (word | ((word & !tops).wrapping_add(!tops))) & tops;
            census.extend((0..occupied.count_ones()).map(|_| {
                let class = owners[occupied.trailing_zeros() as usize];
                occupied &= occupied - 1;
                let Class { left, size, .. } = *self.class(class);
                Group { class, left, size: (word >> size.shift) as u32 & size.mask }
            }));
        }
    }
}

/// The present members of a class.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub class: u32,
    pub left: Left,
    pub size: u32,
}

/// Appends a field that holds numbers up to `greatest`.
fn reserve(owners: &mut Vec<u32>, owner: u32, greatest: u32) -> Field {
    let Some(top) = greatest.checked_ilog2() else { return Field::default() };
    if owners.len() % 64 + top as usize >= 64 {
        owners.resize(owners.len().next_multiple_of(64), FINISHED);
    }
    let at = owners.len() as u32;
    owners.extend((0..=top).map(|_| owner));
    Field { word: at / 64, shift: at % 64, mask: u32::MAX >> (31 - top) }
}

/// The logarithm of the number of multisets that these degrees can be worn down to. It bounds the
/// number of censuses, so the side for which it is smaller does the receiving.
fn log_remainders(degrees: &[u32]) -> i64 {
    const SCALE: f64 = 1e100;
    let mut sorted: Vec<usize> = degrees.iter().map(|&degree| degree as usize).collect();
    sorted.sort_unstable();
    // `ways[d]` counts the ascending remainders whose last is `d`, in units of SCALE^scalings.
    let (mut ways, mut scalings) = (vec![1.0], 0);
    for degree in sorted {
        ways.resize(degree + 1, 0.0);
        for d in 1..=degree {
            ways[d] += ways[d - 1];
        }
        if ways[degree] > SCALE {
            ways.iter_mut().for_each(|way| *way /= SCALE);
            scalings += 1;
        }
    }
    // The bits of a float order it as its logarithm does, and are the same on every machine.
    let total: f64 = ways.iter().sum();
    let bits = |x: f64| (x.to_bits() >> 32) as i64 - (1f64.to_bits() >> 32) as i64;
    scalings * bits(SCALE) + bits(total)
}
