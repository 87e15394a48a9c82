//! A sum whose error does not grow with the number of terms (Kahan).

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct KahanSum {
    pub value: f64,
    excess: f64,
}

impl KahanSum {
    #[inline]
    pub(crate) fn add(&mut self, term: f64) {
        let term = term - self.excess;
        let value = self.value + term;
        (self.value, self.excess) = (value, (value - self.value) - term);
    }

    pub(crate) fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum.value
    }
}
