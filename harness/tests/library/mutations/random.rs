//! Random numbers, and the ways in which they go wrong.

use fairdraw::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Sound,
    /// `rand() % n` and `rand() / 32768.0`, where `RAND_MAX` is 32,767.
    Rand15,
    /// `rand() / 32768.0 * n`.
    Rand15Scaled,
    /// `mt19937() % n`.
    Word32,
    /// An index is kept in so many bits.
    IndexBits(u32),
    Float32,
    /// Each draw seeds a generator with 16 bits.
    Seed16,
    /// `rand() % (n - 1)`.
    OneShort,
    /// `round(u * (n - 1))`, which halves the chance of both ends.
    Rounded,
    /// `rand() % sides < p * sides`.
    Coin(usize),
    /// A shuffle exchanges each place with any place.
    NaiveShuffle,
    /// A shuffle never leaves an item where it is (Sattolo's method).
    CyclicShuffle,
    /// A shuffle is a stable sort by keys of 15 bits.
    SortedShuffle,
}

pub struct Random {
    source: Source,
    rng: Rng,
}

impl Random {
    pub fn new(source: Source, rng: &mut Rng) -> Self {
        Self { source, rng: Rng::new(rng.word() >> if source == Source::Seed16 { 48 } else { 0 }) }
    }

    #[inline]
    pub fn below(&mut self, n: usize) -> usize {
        match self.source {
            Source::Rand15 => self.rng.below(1 << 15) % n,
            Source::Rand15Scaled => (self.unit() * n as f64) as usize,
            Source::Word32 => (self.rng.word() >> 32) as usize % n,
            Source::IndexBits(bits) => self.rng.below(n) % (1 << bits),
            Source::Float32 => ((self.unit() as f32 * n as f32) as usize).min(n - 1),
            Source::OneShort => self.rng.below((n - 1).max(1)),
            Source::Rounded => (self.unit() * (n - 1) as f64).round() as usize,
            _ => self.rng.below(n),
        }
    }

    #[inline]
    pub fn unit(&mut self) -> f64 {
        match self.source {
            Source::Rand15 | Source::Rand15Scaled => self.rng.below(1 << 15) as f64 / f64::from(1 << 15),
            Source::Float32 => self.rng.below(1 << 24) as f64 / f64::from(1 << 24),
            _ => self.rng.unit(),
        }
    }

    #[inline]
    pub fn chance(&mut self, p: f64) -> bool {
        match self.source {
            Source::Coin(sides) => (self.rng.below(sides) as f64) < (p * sides as f64).round(),
            _ => self.unit() < p,
        }
    }

    /// A fair coin, whatever the source.
    #[inline]
    pub fn flip(&mut self) -> bool {
        self.rng.word() >> 63 == 1
    }

    pub fn shuffle<T: Copy>(&mut self, items: &mut [T]) {
        match self.source {
            Source::NaiveShuffle => (0..items.len()).for_each(|at| items.swap(at, self.below(items.len()))),
            Source::CyclicShuffle => (1..items.len()).rev().for_each(|at| items.swap(at, self.below(at))),
            Source::SortedShuffle => items.sort_by_cached_key(|_| self.below(1 << 15)),
            _ => (1..items.len()).rev().for_each(|at| items.swap(at, self.below(at + 1))),
        }
    }
}
