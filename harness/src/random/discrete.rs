//! Random subsets, orders and large numbers. They go through [`Choices`], so that the exact
//! analysis can follow a draw on a small space through all its outcomes.

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use crate::Choices;

/// Up to this many things are offered one by one.
const FEW: u64 = 24;

/// Visits each of `0..n` on its own with chance `p`, in order, in time proportional to those visited.
pub(crate) fn each_with_chance(n: u64, p: f64, choices: &mut dyn Choices, mut visit: impl FnMut(u64)) {
    if n <= FEW || p >= 0.25 {
        return (0..n).filter(|_| choices.chance(p)).for_each(visit);
    }
    // The gaps are geometric (Batagelj and Brandes, 2005).
    let (ln_missed, mut next) = ((-p).ln_1p(), 0);
    while p > 0.0 && next < n {
        let [high, low] = [(); 2].map(|()| choices.below(1 << 26) as f64);
        let unit = (high + (low + 0.5) / f64::from(1 << 26)) / f64::from(1 << 26);
        next = next.saturating_add((unit.ln() / ln_missed) as u64);
        if next < n {
            visit(next);
            next += 1;
        }
    }
}

/// A uniform set of `size` numbers below `n`, in no order (Floyd's method).
pub(crate) fn subset(n: u64, size: u64, choices: &mut dyn Choices) -> Vec<u64> {
    let lasts = n - size..n;
    let mut picks: Vec<u64> = lasts.clone().map(|last| choices.below(last as usize + 1) as u64).collect();
    // A pick gives way to its `last` if it is taken. Two bits for each remainder show the few picks that may be.
    let mask = (8 * picks.len()).next_power_of_two().max(64) - 1;
    let (mut seen, place) =
        (vec![[0u64; 2]; mask / 64 + 1], |pick: u64| ((pick as usize & mask) / 64, 1 << (pick % 64)));
    for (word, bit) in picks.iter().map(|&pick| place(pick)) {
        seen[word] = [seen[word][0] | bit, seen[word][1] | seen[word][0] & bit];
    }
    let mut taken = FxHashSet::default();
    for (pick, last) in picks.iter_mut().zip(lasts.clone()) {
        let (word, bit) = place(*pick);
        if (seen[word][1] & bit != 0 || lasts.contains(pick)) && !taken.insert(*pick) {
            taken.insert(last);
            *pick = last;
        }
    }
    picks
}

/// A place in `ln_weights`, as likely as its weight. At least one weight is above 0.
pub(crate) fn weighted(ln_weights: &[f64], choices: &mut dyn Choices) -> usize {
    if ln_weights.len() == 1 {
        return 0;
    }
    let (first, second) = ln_weights.split_at(ln_weights.len() / 2);
    let odds = (ln_sum(first.iter().copied()) - ln_sum(second.iter().copied())).exp();
    // The smaller chance is the one that is asked for, since 1 minus it would lose its digits.
    let in_first =
        if odds < 1.0 { choices.chance(odds / (1.0 + odds)) } else { !choices.chance(1.0 / (1.0 + odds)) };
    if in_first { weighted(first, choices) } else { first.len() + weighted(second, choices) }
}

/// The logarithm of the sum of some numbers, from their logarithms.
pub(crate) fn ln_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    // Smaller terms are lost in rounding.
    let sum: f64 = terms.filter(|&term| term > largest - 45.0).map(|term| (term - largest).exp()).sum();
    largest + sum.ln()
}

/// Puts `items` in a uniformly random order.
pub(crate) fn shuffle<T>(items: &mut [T], choices: &mut (impl Choices + ?Sized)) {
    for last in (1..items.len()).rev() {
        items.swap(last, choices.below(last + 1));
    }
}

/// One of `0..bound`, each exactly as likely. `bound` is above 0.
pub(crate) fn uniform_below(bound: &BigUint, choices: &mut dyn Choices) -> BigUint {
    let bits = bound.bits();
    loop {
        let digits = (0..bits.div_ceil(32)).map(|_| choices.bits()).collect();
        let number = BigUint::new(digits) >> (bits.next_multiple_of(32) - bits);
        if number < *bound {
            return number;
        }
    }
}
