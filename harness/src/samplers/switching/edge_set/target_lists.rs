//! The edge set of a directed graph with no large out-degree: the targets, in the order of the links.
//!
//! Sources never move, so each has a fixed row, which is searched where it lies. A switch changes two
//! entries, and nothing is hashed.

use crate::graph::{occurrences, offsets};
use crate::samplers::prefetch::{prefetch, scattered};
use crate::samplers::simd_search::{LANES, Tag, find_in_double, first_lane};
use crate::samplers::switching::step::{EdgeSet, Switch};
use crate::{Edge, Kind, Space};

/// This many targets are compared at once.
const WINDOW: usize = 2 * LANES;
/// A place is where the edge's row starts, and in this many low bits its length.
const LENGTH_BITS: u32 = 8;

pub(crate) struct TargetLists<T> {
    /// Where each node's row starts.
    first: Vec<u32>,
    /// A window may reach past the last row. The largest number marks a gap.
    targets: Vec<T>,
}

impl<T: Tag> TargetLists<T> {
    /// Longer rows than a window cost a wrong guess of the processor, so few edges may lie in them.
    pub(crate) fn if_short(space: &Space) -> Option<Self> {
        Self::within(space, space.edges() / 8)
    }

    pub(crate) fn within(space: &Space, edges_in_long_rows: usize) -> Option<Self> {
        let (nodes, edges) = (space.nodes(), space.start());
        let lengths = || edges.chunk_by(|a, b| a.0 == b.0).map(<[Edge]>::len);
        let suits = matches!(space.kind(), Kind::Directed | Kind::Bipartite)
            && nodes <= T::MAX.into() as usize
            && edges.len() < 1 << (32 - LENGTH_BITS)
            && lengths().all(|length| length < 1 << LENGTH_BITS)
            && lengths().filter(|&length| length > WINDOW).sum::<usize>() <= edges_in_long_rows;
        suits.then(|| Self {
            first: offsets(occurrences(nodes, edges.iter().map(|edge| edge.0))),
            targets: scattered(T::MAX, edges.len() + WINDOW),
        })
    }

    fn row(&self, u: u32) -> std::ops::Range<usize> {
        self.first[u as usize] as usize..self.first[u as usize + 1] as usize
    }

    /// Replaces the first `old` in the row of `u`.
    fn replace(&mut self, u: u32, old: T, new: T) {
        let row = self.row(u);
        *self.targets[row].iter_mut().find(|target| **target == old).expect("the row has it") = new;
    }

    #[inline(always)]
    fn holds(&self, place: u32, target: u32) -> bool {
        let (mut start, mut length) = ((place >> LENGTH_BITS) as usize, place as usize % (1 << LENGTH_BITS));
        loop {
            let window = self.targets[start..].first_chunk().expect("there is room after the last row");
            let lane = first_lane(find_in_double(T::new(target), window));
            if length <= WINDOW || lane < WINDOW {
                return lane < length;
            }
            (start, length) = (start + WINDOW, length - WINDOW);
        }
    }
}

impl<T: Tag> EdgeSet for TargetLists<T> {
    type End = T;
    type Place = u32;

    fn bytes(&self) -> usize {
        size_of_val(&self.targets[..])
    }

    fn contains(&self, (u, v): Edge) -> bool {
        self.targets[self.row(u)].contains(&T::new(v))
    }

    /// The gap is that of the edge's link: rows fill in order, and a step takes one edge from a row at most.
    fn insert(&mut self, (u, v): Edge) -> u32 {
        self.replace(u, T::MAX, T::new(v));
        (self.row(u).start << LENGTH_BITS | self.row(u).len()) as u32
    }

    fn remove(&mut self, (u, v): Edge, _: u32) {
        self.replace(u, T::new(v), T::MAX);
    }

    #[inline(always)]
    fn switch(
        &mut self,
        links: [usize; 2],
        _: [Edge; 2],
        [(a, d), (c, b)]: [Edge; 2],
        places: [u32; 2],
    ) -> Switch<u32> {
        if a == d || c == b || self.holds(places[0], d) || self.holds(places[1], b) {
            return Switch::Refused;
        }
        self.targets[links[0]] = T::new(d);
        self.targets[links[1]] = T::new(b);
        Switch::Made(true, places)
    }

    #[inline(always)]
    fn prefetch(&self, _: Edge, place: u32, _: Edge) {
        let row = self.targets.as_ptr().wrapping_add((place >> LENGTH_BITS) as usize);
        prefetch(row);
        prefetch(row.wrapping_add(WINDOW - 1));
    }
}
