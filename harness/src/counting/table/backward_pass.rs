//! The backward pass: the number of ways to finish the graph from each state.
//!
//! There are tens of millions of these numbers and most are short, so they lie end to end as
//! 32-bit digits instead of each having its own allocation.

use num_bigint::BigUint;

use super::forward_pass::{Lattice, Question};
use crate::Error;
use crate::work_budget::Meter;

#[derive(Debug)]
pub(super) struct Completions {
    /// For each question and answer, the ways to choose that many members.
    ways: Vec<Vec<BigUint>>,
    digits: Vec<u32>,
    /// The digits of state `s` run from `ends[s + 1]` to `ends[s]`.
    ends: Vec<u32>,
}

impl Completions {
    pub(super) fn new(lattice: &Lattice, meter: &mut Meter) -> Result<Self, Error> {
        let states = lattice.states.len();
        let mut held = lattice.bytes() + 4 * states;
        let ways = lattice.questions.iter().map(|question| binomials(question, meter, &mut held));
        let ways = ways.collect::<Result<_, _>>()?;
        let mut completions = Self { ways, digits: vec![1], ends: vec![0; states + 2] };
        completions.ends[states] = 1;
        let mut sum = Vec::new();
        for (at, &state) in lattice.states.iter().enumerate().rev() {
            sum.clear();
            for (ways, &next) in completions.ways(state.question).iter().zip(lattice.successors(state)) {
                let finishes = completions.completions(next);
                let products = ways.iter_u32_digits().len() * finishes.len();
                meter.charge(2 + products / 2, held + 4 * completions.digits.len())?;
                add_product(&mut sum, ways, finishes);
            }
            completions.digits.extend_from_slice(&sum);
            completions.ends[at] = meter.index(completions.digits.len())?;
        }
        Ok(completions)
    }

    /// The ways to give each answer to a question, from the least up.
    #[inline]
    pub(super) fn ways(&self, question: u32) -> &[BigUint] {
        &self.ways[question as usize]
    }

    /// The digits of the number of ways to finish from a state, least significant first.
    #[inline]
    pub(super) fn completions(&self, state: u32) -> &[u32] {
        &self.digits[self.ends[state as usize + 1] as usize..self.ends[state as usize] as usize]
    }
}

/// C(size, least) to C(size, most).
fn binomials(question: &Question, meter: &mut Meter, held: &mut usize) -> Result<Vec<BigUint>, Error> {
    let &Question { size, least, most, .. } = question;
    let mut next = |ways: &BigUint, k: u32, kept: bool| {
        let words = ways.iter_u64_digits().len();
        *held += usize::from(kept) * (8 * words + 48);
        meter.charge(8 + 4 * words, *held).map(|()| ways * (size - k) / (k + 1))
    };
    let first =
        (0..least.min(size - least)).try_fold(BigUint::from(1u32), |ways, k| next(&ways, k, false))?;
    let mut row = vec![first];
    for k in least..most {
        row.push(next(&row[row.len() - 1], k, true)?);
    }
    *held += 8 * row[0].iter_u64_digits().len() + 72;
    Ok(row)
}

/// `sum += a * b`, leaving no leading zero.
#[inline]
pub(super) fn add_product(sum: &mut Vec<u32>, a: &BigUint, b: &[u32]) {
    let a = a.iter_u32_digits();
    sum.resize(sum.len().max(a.len() + b.len()) + 1, 0);
    for (shift, a) in a.enumerate() {
        let (low, high) = sum[shift..].split_at_mut(b.len());
        let mut carry = 0;
        for (digit, &b) in low.iter_mut().zip(b) {
            carry += u64::from(*digit) + u64::from(a) * u64::from(b);
            (*digit, carry) = (carry as u32, carry >> 32);
        }
        for digit in high {
            carry += u64::from(*digit);
            (*digit, carry) = (carry as u32, carry >> 32);
        }
    }
    while sum.last() == Some(&0) {
        sum.pop();
    }
}
