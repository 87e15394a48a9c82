//! The words of [`Rng`], 32 at a time, on a processor with AVX-512's 52-bit multiplication.
//!
//! A choice nearly always takes one word, so many can be made side by side. One that might need more is
//! only noted as doubtful, and the caller then makes it again in the ordinary way.

use std::arch::x86_64::*;
use std::array::from_fn;
use std::mem::transmute;

use super::{PairedChoices, Rng};

pub(crate) const WIDTH: usize = 32;

/// Defines a function that may be called only if [`is_available`].
macro_rules! in_bulk {
    ($function:item) => {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512ifma")]
        $function
    };
}
pub(crate) use in_bulk;

pub(crate) fn is_available() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512ifma")
}

/// Eight numbers of 128 bits, each in three parts of 52. The upper two may have stray higher bits.
type Numbers = [__m512i; 3];

fn numbers(of: [u128; 8]) -> Numbers {
    let parts = from_fn(|part| of.map(|number| (number >> (52 * part)) as u64 % (1 << 52)));
    // SAFETY: both are 192 bytes, and may hold any bits.
    unsafe { transmute::<[[u64; 8]; 3], Numbers>(parts) }
}

/// [`WIDTH`] generators.
pub(crate) struct Streams {
    /// The states that give the next words.
    states: [Numbers; WIDTH / 8],
    factor: Numbers,
}

impl Streams {
    /// Each lane gives the words of one of these; they are repeated if there are too few.
    pub(crate) fn side_by_side(rngs: &[Rng]) -> Self {
        Self::new(from_fn(|lane| rngs[lane % rngs.len()].clone().next_state()), Rng::factor(1))
    }

    /// The lanes give the words of `rng` in turn.
    pub(crate) fn in_turn(rng: &Rng) -> Self {
        let mut rng = rng.clone();
        Self::new(from_fn(|_| rng.next_state()), Rng::factor(WIDTH as u64))
    }

    fn new(states: [u128; WIDTH], factor: u128) -> Self {
        Self { states: from_fn(|at| numbers(states.as_chunks().0[at])), factor: numbers([factor; 8]) }
    }

    in_bulk! {
        /// Gives each lane's next word to `choose`, and says whether all the choices were sure.
        #[inline]
        pub(crate) fn choose(&mut self, mut choose: impl FnMut(usize, &mut OneWord)) -> bool {
            let mut words = [_mm512_setzero_si512(); WIDTH / 8];
            for (state, words) in self.states.iter_mut().zip(&mut words) {
                (*words, *state) = (output(*state), product(*state, self.factor));
            }
            // SAFETY: both are 256 bytes, and may hold any bits.
            let words: [u64; WIDTH] = unsafe { transmute(words) };
            let mut doubtful = false;
            for (lane, &word) in words.iter().enumerate() {
                let mut word = OneWord { word, doubtful: false };
                choose(lane, &mut word);
                doubtful |= word.doubtful;
            }
            !doubtful
        }
    }
}

in_bulk! {
    #[inline]
    fn product([a, b, c]: Numbers, [x, y, z]: Numbers) -> Numbers {
        let (low, high, zero) = (_mm512_madd52lo_epu64, _mm512_madd52hi_epu64, _mm512_setzero_si512());
        let middle = low(low(high(zero, a, x), a, y), b, x);
        let top = low(low(low(high(high(zero, a, y), b, x), a, z), b, y), c, x);
        [low(zero, a, x), middle, _mm512_add_epi64(top, _mm512_srli_epi64::<52>(middle))]
    }
}

in_bulk! {
    /// PCG's word of a state: its halves combined by xor, and rotated by its top six bits.
    #[inline]
    fn output([a, b, c]: Numbers) -> __m512i {
        let low = _mm512_or_si512(a, _mm512_slli_epi64::<52>(b));
        let middle = _mm512_and_si512(_mm512_srli_epi64::<12>(b), _mm512_set1_epi64((1 << 40) - 1));
        let high = _mm512_or_si512(middle, _mm512_slli_epi64::<40>(c));
        _mm512_rorv_epi64(_mm512_xor_si512(low, high), _mm512_srli_epi64::<18>(c))
    }
}

/// Serves one pair of choices as [`Rng`] would from this word, unless it is left doubtful.
pub(crate) struct OneWord {
    word: u64,
    doubtful: bool,
}

impl PairedChoices for OneWord {
    #[inline(always)]
    fn two_below(&mut self, n: u32, m: impl Fn(u32) -> u32) -> (u32, u32) {
        let first = (self.word & 0xFFFF_FFFF) * u64::from(n);
        let m = u64::from(m((first >> 32) as u32));
        let second = (self.word >> 32) * m;
        self.doubtful = (first & 0xFFFF_FFFF < u64::from(n)) | (second & 0xFFFF_FFFF < m);
        ((first >> 32) as u32, (second >> 32) as u32)
    }
}
