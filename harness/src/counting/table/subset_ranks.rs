//! Numbering the subsets of a given size: the combinatorial number system, in which the ascending
//! places p₁ < p₂ < … have the number C(p₁, 1) + C(p₂, 2) + ….

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The number of the subset at the ascending `places` among `size`, of which there are `ways`.
pub(super) fn rank(places: &[u32], size: u32, ways: &BigUint) -> BigUint {
    if ways.bits() <= 64 {
        return (1..).zip(places).map(|(k, &place)| binomial(place, k)).sum::<u64>().into();
    }
    let mut number = BigUint::ZERO;
    descend(size, places.len() as u32, ways, |place, without| {
        let taken = places.binary_search(&place).is_ok();
        if taken {
            number += without;
        }
        taken
    });
    number
}

/// The inverse of [`rank`], for subsets of `taken` places.
pub(super) fn unrank(mut number: BigUint, size: u32, taken: u32, ways: &BigUint, places: &mut Vec<u32>) {
    places.clear();
    if let (..=64, Some(mut number)) = (ways.bits(), number.to_u64()) {
        let mut bound = size;
        for k in (1..=taken).rev() {
            // The greatest place below `bound` with C(place, k) <= number.
            let mut place = k - 1;
            while place + 1 < bound {
                let middle = place.midpoint(bound);
                if binomial(middle, k) <= number { place = middle } else { bound = middle }
            }
            number -= binomial(place, k);
            places.push(place);
            bound = place;
        }
    } else {
        descend(size, taken, ways, |place, without| {
            let taken = number >= *without;
            if taken {
                number -= without;
                places.push(place);
            }
            taken
        });
    }
    places.reverse();
}

/// Asks of each place, from the top, whether it is taken, given the number of subsets without it.
fn descend(size: u32, mut left: u32, ways: &BigUint, mut is_taken: impl FnMut(u32, &BigUint) -> bool) {
    let mut ways = ways.clone();
    for place in (0..size).rev() {
        if left == 0 {
            break;
        }
        let without = &ways * (place + 1 - left) / (place + 1);
        if is_taken(place, &without) {
            ways -= without;
            left -= 1;
        } else {
            ways = without;
        }
    }
}

/// The rows of Pascal's triangle that fit in 64 bits.
static PASCAL: [[u64; 68]; 68] = {
    let mut rows = [[0; 68]; 68];
    let mut cell = 0;
    while cell < 68 * 68 {
        let (n, k) = (cell / 68, cell % 68);
        if k <= n {
            rows[n][k] = if k == 0 { 1 } else { rows[n - 1][k - 1] + rows[n - 1][k] };
        }
        cell += 1;
    }
    rows
};

/// C(n, k), which must fit in 64 bits.
#[inline]
fn binomial(n: u32, k: u32) -> u64 {
    if k > n {
        0
    } else if let Some(row) = PASCAL.get(n as usize) {
        row[k as usize]
    } else {
        (0..k.min(n - k)).fold(1, |ways: u128, i| ways * u128::from(n - i) / u128::from(i + 1)) as u64
    }
}
