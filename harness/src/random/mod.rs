//! Seeded randomness, and the choices through which a chain's step uses it.

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
pub(crate) mod discrete;
pub(crate) mod hypergeometric;
pub(crate) mod numpy_stream;

use std::convert::Infallible;

use rand::Rng as _;
use rand_pcg::Pcg64Mcg;

/// The source of every random decision in a step of a [`Chain`](crate::Chain).
///
/// When sampling, the answers are random. In the exact analysis the step is run again and again,
/// until every sequence of answers has been given once.
pub trait Choices {
    /// One of `0..n`, each equally likely.
    ///
    /// # Panics
    /// If `n` is 0.
    fn below(&mut self, n: usize) -> usize;

    /// True with probability `p`.
    fn chance(&mut self, p: f64) -> bool;

    /// Lets the exact analysis arrange that the next run of `attempt` succeeds.
    #[doc(hidden)]
    fn foresee(&mut self, _attempt: &dyn Fn(&mut dyn Choices) -> bool) {}

    /// 32 random bits.
    #[doc(hidden)]
    fn bits(&mut self) -> u32 {
        (self.below(1 << 16) << 16 | self.below(1 << 16)) as u32
    }
}

impl dyn Choices + '_ {
    /// Repeats `attempt` until it returns a value.
    ///
    /// Use this in place of a loop. A loop has infinitely many sequences of answers, but here the
    /// exact analysis runs one attempt through all of its own and conditions on success. When
    /// sampling, it never returns if no attempt can succeed; the analysis reports that as an error.
    ///
    /// ```
    /// fn two_different_edges(graph: &fairdraw::Graph, choices: &mut dyn fairdraw::Choices) -> [usize; 2] {
    ///     choices.retry(|choices| {
    ///         let [i, j] = [(); 2].map(|()| choices.below(graph.edges().len()));
    ///         (i != j).then_some([i, j])
    ///     })
    /// }
    /// # let graph = fairdraw::Graph::start(&"undirected:1x4".parse()?);
    /// # assert_eq!(two_different_edges(&graph, &mut fairdraw::Rng::new(1)).iter().sum::<usize>(), 1);
    /// # Ok::<(), fairdraw::Error>(())
    /// ```
    pub fn retry<T>(&mut self, attempt: impl Fn(&mut dyn Choices) -> Option<T>) -> T {
        self.foresee(&|choices| attempt(choices).is_some());
        loop {
            if let Some(value) = attempt(self) {
                return value;
            }
        }
    }
}

/// The random number generator handed to a sampler: PCG with 128 bits of state.
///
/// It implements the generator traits of `rand` 0.10. With another version of `rand`, seed your
/// own generator from [`Rng::word`].
#[derive(Clone, Debug)]
pub struct Rng(Pcg64Mcg);

impl Rng {
    /// A generator whose output depends on `seed` alone.
    pub fn new(seed: u64) -> Self {
        Self::stream(seed, 0)
    }

    /// One of the unrelated generators that a seed gives.
    pub(crate) fn stream(seed: u64, stream: u64) -> Self {
        let high = mix(mix(seed) ^ stream);
        let low = mix(high ^ mix(!seed));
        Self(Pcg64Mcg::new(u128::from(high) << 64 | u128::from(low)))
    }

    /// A generator for the next `words` words, which this one then leaves out.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn split_off(&mut self, words: u64) -> Self {
        let part = self.clone();
        self.0.advance(words.into());
        part
    }

    /// Leaves out a word, and gives the state that it would have been made from.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn next_state(&mut self) -> u128 {
        self.0.next_u64();
        self.0.state()
    }

    /// What the state is multiplied by in the course of this many words.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn factor(words: u64) -> u128 {
        let mut one = Pcg64Mcg::new(1);
        one.advance(words.into());
        one.state()
    }

    /// Whether both will give the same words.
    #[cfg(any(target_arch = "x86_64", test))]
    pub(crate) fn is_at(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    /// A generator that gives 0 after this many words, which most bounded choices reject.
    #[cfg(test)]
    pub(crate) fn with_zero_after(words: u64) -> Self {
        let mut equal_halves = Pcg64Mcg::new(0x9E37_79B9_7F4A_7C15 * (1 << 64 | 1));
        equal_halves.advance(u128::from(words + 1).wrapping_neg());
        Self(equal_halves)
    }

    /// 64 random bits.
    ///
    /// # Panics
    /// During an audit, it [unwinds](crate::Audit::interrupt) a draw that has run past its time. So do the other methods.
    #[inline(always)]
    pub fn word(&mut self) -> u64 {
        let word = self.0.next_u64();
        if word as u16 == 0 {
            crate::deadline::check();
        }
        word
    }

    /// One of `0..n`, each exactly as likely (Lemire's multiplication with rejection).
    ///
    /// # Panics
    /// If `n` is 0.
    #[inline(always)]
    pub fn below(&mut self, n: usize) -> usize {
        assert!(n > 0, "cannot choose among 0 things");
        let n = n as u64;
        loop {
            let product = u128::from(self.word()) * u128::from(n);
            let low = product as u64;
            if low >= n || low >= n.wrapping_neg() % n {
                return (product >> 64) as usize;
            }
        }
    }

    /// A number from the uniform distribution on [0, 1).
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        discrete::shuffle(items, self);
    }

    /// [`Rng::below`] from 32 bits that are already drawn; a rejection falls back on a new word.
    #[inline(always)]
    fn below_from(&mut self, bits: u32, n: u32) -> u32 {
        let product = u64::from(bits) * u64::from(n);
        let low = product as u32;
        if low < n {
            rare();
            if low < n.wrapping_neg() % n {
                return self.below(n as usize) as u32;
            }
        }
        (product >> 32) as u32
    }
}

impl Choices for Rng {
    #[inline(always)]
    fn below(&mut self, n: usize) -> usize {
        Rng::below(self, n)
    }

    #[inline]
    fn chance(&mut self, p: f64) -> bool {
        self.unit() < p
    }

    fn bits(&mut self) -> u32 {
        (self.word() >> 32) as u32
    }
}

impl rand::TryRng for Rng {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.word() as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.word())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

/// Two choices at once, which a generator can serve from one word.
pub(crate) trait PairedChoices {
    /// `i` below `n`, then an independent choice below `m(i)`.
    fn two_below(&mut self, n: u32, m: impl Fn(u32) -> u32) -> (u32, u32);
}

impl PairedChoices for dyn Choices + '_ {
    #[inline(always)]
    fn two_below(&mut self, n: u32, m: impl Fn(u32) -> u32) -> (u32, u32) {
        let first = self.below(n as usize) as u32;
        (first, self.below(m(first) as usize) as u32)
    }
}

impl PairedChoices for Rng {
    #[inline(always)]
    fn two_below(&mut self, n: u32, m: impl Fn(u32) -> u32) -> (u32, u32) {
        let word = self.0.next_u64();
        let first = self.below_from(word as u32, n);
        (first, self.below_from((word >> 32) as u32, m(first)))
    }
}

/// Tells the compiler that the branch that calls it is seldom taken.
#[cold]
#[inline]
pub(crate) fn rare() {}

/// A seed below 2^31. Every step is a bijection of 31-bit words, so streams never share one.
pub(crate) fn small_seed(seed: u64, stream: u64) -> u32 {
    const MASK: u64 = (1 << 31) - 1;
    let key = mix(seed);
    let mut x = stream.wrapping_add(key) & MASK;
    for salt in [key >> 33, 0x2545_F491] {
        x = (x ^ x >> 15 ^ salt).wrapping_mul(0x2C1B_3C6D) & MASK;
    }
    (x ^ x >> 16) as u32
}

/// A bijection of 64-bit words in which every input bit affects every output bit (SplitMix64).
#[inline]
pub(crate) fn mix(word: u64) -> u64 {
    let mut z = word.wrapping_add(0x9E37_79B9_7F4A_7C15);
    z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paired_choices_have_no_rounding_bias() {
        // Without rejection, multiples of 3 would take half of the draws below 3·2^30, not a third.
        let (n, draws) = (3 << 30, 90_000);
        let mut rng = Rng::new(1);
        let mut multiples = [0.0; 2];
        for _ in 0..draws {
            let (i, j) = rng.two_below(n, |_| n);
            multiples[0] += f64::from(i % 3 == 0);
            multiples[1] += f64::from(j % 3 == 0);
        }
        // Six binomial standard deviations.
        let tolerance = 6.0 * (f64::from(draws) * 2.0 / 9.0).sqrt();
        assert!(multiples.iter().all(|count| (count - 30_000.0).abs() < tolerance), "{multiples:?}");
    }
}
