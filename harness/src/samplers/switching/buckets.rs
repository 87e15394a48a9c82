//! The edge set of a large sparse graph: packed edges hashed to buckets of one cache line.
//!
//! A bucket is searched whole, so an operation has no probe loop and touches one line, which can be
//! fetched ahead. The few edges that find their bucket full go to an ordinary hash set.

use rustc_hash::FxHashSet;

use super::step::EdgeSet;
use crate::Edge;
use crate::graph::pack;
use crate::samplers::memory::{CACHED_BYTES, prefetch, scattered};

/// Places for edges in a bucket; the last word counts those that spilled from it.
const PLACES: usize = 7;
/// An empty place. It is the packed loop at node 0, which is never stored.
const EMPTY: u64 = 0;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Bucket([u64; PLACES + 1]);

/// A way to search a bucket.
pub(super) trait Probe: Copy {
    /// A bit for each place that holds `key`.
    fn find(self, bucket: &Bucket, key: u64) -> u32;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Probe for Portable {
    #[inline(always)]
    fn find(self, bucket: &Bucket, key: u64) -> u32 {
        (0..PLACES).fold(0, |found, place| found | u32::from(bucket.0[place] == key) << place)
    }
}

/// Proof that the processor has AVX2.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

#[cfg(target_arch = "x86_64")]
impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }
}

#[cfg(target_arch = "x86_64")]
impl Probe for Avx2 {
    #[inline(always)]
    fn find(self, bucket: &Bucket, key: u64) -> u32 {
        use std::arch::x86_64::*;
        // SAFETY: `self` exists only where AVX2 does, and a bucket is two aligned 32-byte halves.
        let found = unsafe {
            let (halves, key) = (bucket.0.as_ptr().cast::<__m256i>(), _mm256_set1_epi64x(key as i64));
            let low = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(*halves, key)));
            let high = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(*halves.add(1), key)));
            low | high << 4
        };
        found as u32 & ((1 << PLACES) - 1)
    }
}

pub(super) struct Buckets<P> {
    buckets: Vec<Bucket>,
    spilled: Box<Spilled>,
    probe: P,
}

impl<P: Probe> Buckets<P> {
    /// With 7/3 edges a bucket, 3 buckets in 1,000 spill, and the set takes 27 bytes an edge.
    pub(super) fn new(edges: usize, probe: P) -> Self {
        Self::with_buckets(edges * 3 / PLACES + 1, probe)
    }

    pub(super) fn with_buckets(count: usize, probe: P) -> Self {
        let buckets = scattered(Bucket::default(), count);
        Self { buckets, spilled: Box::default(), probe }
    }

    #[inline(always)]
    fn home(&self, key: u64) -> usize {
        let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        ((hash * self.buckets.len() as u64) >> 32) as usize
    }
}

/// Out of line, and behind its own pointer, so that the hot loop keeps the rest in registers.
#[derive(Default)]
struct Spilled(FxHashSet<u64>);

impl Spilled {
    #[cold]
    #[inline(never)]
    fn contains(&self, key: u64) -> bool {
        self.0.contains(&key)
    }

    #[cold]
    #[inline(never)]
    fn toggle(&mut self, key: u64) {
        if !self.0.remove(&key) {
            self.0.insert(key);
        }
    }
}

impl<P: Probe> EdgeSet for Buckets<P> {
    #[inline(always)]
    fn is_large(&self) -> bool {
        size_of_val(&self.buckets[..]) > CACHED_BYTES
    }

    #[inline(always)]
    fn contains(&self, edge: Edge) -> bool {
        let key = pack(edge);
        let bucket = &self.buckets[self.home(key)];
        self.probe.find(bucket, key) != 0 || (bucket.0[PLACES] > 0 && self.spilled.contains(key))
    }

    #[inline(always)]
    fn insert(&mut self, edge: Edge) {
        let key = pack(edge);
        let home = self.home(key);
        match self.probe.find(&self.buckets[home], EMPTY) {
            0 => {
                self.buckets[home].0[PLACES] += 1;
                self.spilled.toggle(key);
            }
            free => self.buckets[home].0[free.trailing_zeros() as usize & PLACES] = key,
        }
    }

    #[inline(always)]
    fn remove(&mut self, edge: Edge) {
        let key = pack(edge);
        let home = self.home(key);
        match self.probe.find(&self.buckets[home], key) {
            0 => {
                self.buckets[home].0[PLACES] -= 1;
                self.spilled.toggle(key);
            }
            found => self.buckets[home].0[found.trailing_zeros() as usize & PLACES] = EMPTY,
        }
    }

    #[inline(always)]
    fn switch(&mut self, old: [Edge; 2], new: [Edge; 2]) -> bool {
        if new[0].0 == new[0].1 || new[1].0 == new[1].1 || self.contains(new[0]) || self.contains(new[1]) {
            return false;
        }
        self.remove(old[0]);
        self.remove(old[1]);
        self.insert(new[0]);
        self.insert(new[1]);
        true
    }

    #[inline(always)]
    fn prefetch(&self, edge: Edge) {
        prefetch(&self.buckets[self.home(pack(edge))]);
    }
}
