//! The words of NumPy's `default_rng([seed, number])`. The Python package has always dealt out weights by
//! them, and a seed must keep its graphs.

use rand::Rng as _;
use rand_pcg::Pcg64;

pub(crate) struct NumpyStream(Pcg64);

/// One of the two hashes of NumPy's `SeedSequence`, whose multiplier changes with each word.
fn hasher(mut multiplier: u32, factor: u32) -> impl FnMut(u32) -> u32 {
    move |word| {
        let masked = word ^ multiplier;
        multiplier = multiplier.wrapping_mul(factor);
        let product = masked.wrapping_mul(multiplier);
        product ^ product >> 16
    }
}

impl NumpyStream {
    pub(crate) fn new(seed: u64, number: u64) -> Self {
        let digits = |value: u64| {
            [value as u32, (value >> 32) as u32].into_iter().take(1 + usize::from(value >> 32 > 0))
        };
        let (mut entropy, mut hash) = (digits(seed).chain(digits(number)), hasher(0x43b0_d7e5, 0x931e_8875));
        let mut pool = [(); 4].map(|()| hash(entropy.next().unwrap_or(0)));
        for from in 0..4 {
            for to in (0..4).filter(|&to| to != from) {
                let mixed = pool[to]
                    .wrapping_mul(0xca01_f9dd)
                    .wrapping_sub(hash(pool[from]).wrapping_mul(0x4973_f715));
                pool[to] = mixed ^ mixed >> 16;
            }
        }
        let mut hash = hasher(0x8b51_f9dd, 0x58f3_8ded);
        let [state, stream] = [(); 2].map(|()| {
            let [a, b, c, d] = pool.map(|word| u128::from(hash(word)));
            b << 96 | a << 64 | d << 32 | c
        });
        Self(Pcg64::new(state, stream))
    }

    /// `random()` is the top 53 bits of such a word.
    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From NumPy 2.4: `default_rng([seed, number]).bit_generator.random_raw(2)`.
    #[test]
    fn gives_the_words_of_numpy() {
        for (seed, number, words) in [
            (0, 0, [11749869230777074271, 4976686463289251617]),
            (7, 3, [17986194428743177670, 16317385439118320161]),
            (1099511627781, 1, [7552704411181587377, 10799629373633969162]),
            (18446744073709551615, 8589934592, [2568404670188593300, 6777281497018679276]),
        ] {
            let mut stream = NumpyStream::new(seed, number);
            assert_eq!([stream.word(), stream.word()], words);
        }
    }
}
