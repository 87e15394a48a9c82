//! The edge set of any graph: buckets of one cache line, which hold fifteen 32-bit tags.
//!
//! A large graph waits for memory, so the set is as small as can be. The tag of (u, v) holds u and the
//! high bits of v, and its bucket is the tag's hash plus the low bits of v: the two tell the edge exactly.
//! The few edges that find their bucket full go to an ordinary hash set.

use rustc_hash::FxHashSet;

use crate::Edge;
use crate::samplers::prefetch::{prefetch_far, scattered};
use crate::samplers::simd_search::{LANES, find_in_double, first_lane, lanes_below};
use crate::samplers::switching::step::{EdgeSet, Switch};

/// Places for edges in a bucket; the last word counts those that spilled from it.
const PLACES: usize = 2 * LANES - 1;
const EMPTY: u32 = 0;
/// A tag holds u + 1 in this many bits.
const NODE_BITS: u32 = 25;
const _: () = assert!(crate::degrees::MAX_NODES < 1 << NODE_BITS);

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Bucket([u32; PLACES + 1]);

impl Bucket {
    #[inline(always)]
    fn find(&self, tag: u32) -> u32 {
        find_in_double(tag, &self.0) & lanes_below(PLACES)
    }

    #[inline(always)]
    fn put(&mut self, lanes: u32, tag: u32) {
        self.0[first_lane(lanes) & PLACES] = tag;
    }
}

pub(crate) struct Hash32 {
    buckets: Vec<Bucket>,
    /// How many bits of v a bucket tells.
    low_bits: u32,
    spilled: FxHashSet<Edge>,
}

impl Hash32 {
    /// With 7 edges a bucket, 1 in 175 is full, and the set takes 9 bytes an edge.
    pub(crate) fn new(nodes: usize, edges: usize) -> Self {
        let count = (edges / 7).max(nodes.div_ceil(1 << (32 - NODE_BITS)).next_power_of_two());
        Self {
            buckets: scattered(Bucket::default(), count),
            low_bits: count.ilog2(),
            spilled: FxHashSet::default(),
        }
    }

    /// The bucket of an edge, and its tag there.
    #[inline(always)]
    fn home(&self, (u, v): Edge) -> (usize, u32) {
        let (low, high) = (v & ((1 << self.low_bits) - 1), v >> self.low_bits);
        let (count, tag) = (self.buckets.len(), (u + 1) | high << NODE_BITS);
        let sum = ((u64::from(tag.wrapping_mul(0x9E37_79B1)) * count as u64) >> 32) as usize + low as usize;
        (sum.min(sum.wrapping_sub(count)), tag)
    }
}

impl EdgeSet for Hash32 {
    type End = u32;
    type Place = ();

    fn bytes(&self) -> usize {
        size_of_val(&self.buckets[..])
    }

    fn contains(&self, edge: Edge) -> bool {
        let (home, tag) = self.home(edge);
        self.buckets[home].find(tag) != 0
            || (self.buckets[home].0[PLACES] > 0 && self.spilled.contains(&edge))
    }

    fn insert(&mut self, edge: Edge) {
        let (home, tag) = self.home(edge);
        match self.buckets[home].find(EMPTY) {
            0 => self.buckets[home].0[PLACES] += u32::from(self.spilled.insert(edge)),
            free => self.buckets[home].put(free, tag),
        }
    }

    fn remove(&mut self, edge: Edge, (): ()) {
        let (home, tag) = self.home(edge);
        match self.buckets[home].find(tag) {
            0 => self.buckets[home].0[PLACES] -= u32::from(self.spilled.remove(&edge)),
            found => self.buckets[home].put(found, EMPTY),
        }
    }

    #[inline(always)]
    fn switch(&mut self, _: [usize; 2], old: [Edge; 2], new: [Edge; 2], _: [(); 2]) -> Switch<()> {
        let ((first, first_tag), (second, second_tag)) = (self.home(new[0]), self.home(new[1]));
        let buckets = [&self.buckets[first], &self.buckets[second]];
        let is_loop = new[0].0 == new[0].1 || new[1].0 == new[1].1;
        if is_loop || buckets[0].find(first_tag) | buckets[1].find(second_tag) != 0 {
            return Switch::Refused;
        }
        let (free, spills) =
            ([buckets[0].find(EMPTY), buckets[1].find(EMPTY)], buckets[0].0[PLACES] | buckets[1].0[PLACES]);
        let old = [self.home(old[0]), self.home(old[1])];
        let held = [self.buckets[old[0].0].find(old[0].1), self.buckets[old[1].0].find(old[1].1)];
        if spills > 0 || first == second || free[0] == 0 || free[1] == 0 || held[0] == 0 || held[1] == 0 {
            return Switch::Unusual;
        }
        self.buckets[old[0].0].put(held[0], EMPTY);
        self.buckets[old[1].0].put(held[1], EMPTY);
        self.buckets[first].put(free[0], first_tag);
        self.buckets[second].put(free[1], second_tag);
        Switch::Made(true, [(); 2])
    }

    #[inline(always)]
    fn prefetch(&self, old: Edge, (): (), new: Edge) {
        prefetch_far(self.buckets.as_ptr().wrapping_add(self.home(old).0));
        prefetch_far(self.buckets.as_ptr().wrapping_add(self.home(new).0));
    }
}
