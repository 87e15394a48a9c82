//! Sparse transition matrices.

use crate::stats::KahanSum;

/// The laws that are carried through a matrix side by side, so that one pass serves them all.
pub(super) const LANES: usize = 8;
pub(super) type Lanes = [f64; LANES];

/// Two computed probabilities count as equal within this relative error. Each is a compensated sum
/// of short products, so its own error is some hundred times smaller.
pub(super) const ROUNDING: f64 = 1e-12;

pub(super) fn nearly_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.max(b)
}

/// The positive probabilities of moving from each state, by ascending target.
#[derive(Debug)]
pub(super) struct Matrix {
    starts: Vec<usize>,
    targets: Vec<u32>,
    probabilities: Vec<f64>,
}

impl Matrix {
    pub(super) const BYTES_PER_ENTRY: usize = 12;

    pub(super) fn new() -> Self {
        Self { starts: vec![0], targets: Vec::new(), probabilities: Vec::new() }
    }

    /// Appends a row. Its entries may be in any order, and those of one target are added up.
    pub(super) fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        let mut entries: Vec<_> = entries.into_iter().filter(|&(_, probability)| probability > 0.0).collect();
        entries.sort_by_key(|&(target, _)| target);
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            self.targets.push(run[0].0 as u32);
            self.probabilities.push(KahanSum::of(run.iter().map(|&(_, probability)| probability)));
        }
        self.starts.push(self.targets.len());
    }

    pub(super) fn states(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn entries(&self) -> usize {
        self.targets.len()
    }

    pub(super) fn bytes(&self) -> usize {
        Self::BYTES_PER_ENTRY * self.entries() + size_of_val(&*self.starts)
    }

    /// The work of carrying one law, or one set of lanes, through the matrix.
    pub(super) fn pass_work(&self) -> usize {
        (self.entries() + 2 * self.states()) / 4 + 4
    }

    #[inline]
    pub(super) fn targets(&self, from: usize) -> &[u32] {
        &self.targets[self.starts[from]..self.starts[from + 1]]
    }

    #[inline]
    pub(super) fn row(&self, from: usize) -> impl Iterator<Item = (usize, f64)> {
        let probabilities = &self.probabilities[self.starts[from]..self.starts[from + 1]];
        self.targets(from).iter().zip(probabilities).map(|(&to, &probability)| (to as usize, probability))
    }

    /// Every entry as (from, to, probability).
    pub(super) fn moves(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.states())
            .flat_map(|from| self.row(from).map(move |(to, probability)| (from, to, probability)))
    }

    pub(super) fn get(&self, from: usize, to: usize) -> f64 {
        let found = self.targets(from).binary_search(&(to as u32));
        found.map_or(0.0, |at| self.probabilities[self.starts[from] + at])
    }

    /// Adds to `after` the laws `before`, taken one step on and multiplied by `weight`.
    #[inline]
    pub(super) fn carry<const N: usize>(&self, before: &[[f64; N]], weight: f64, after: &mut [[f64; N]]) {
        for (from, masses) in before.iter().enumerate().filter(|(_, masses)| **masses != [0.0; N]) {
            let masses = masses.map(|mass| mass * weight);
            for (to, probability) in self.row(from) {
                let target = &mut after[to];
                for lane in 0..N {
                    target[lane] += probability * masses[lane];
                }
            }
        }
    }

    /// One law, or any signed measure, taken one step on.
    pub(super) fn advance(&self, law: &[f64]) -> Vec<f64> {
        let mut after = vec![[0.0]; self.states()];
        self.carry(law.as_chunks().0, 1.0, &mut after);
        after.into_flattened()
    }
}

/// Laws that are certain of each of up to [`LANES`] starts; spare lanes repeat the last.
pub(super) fn certain(states: usize, starts: &[usize]) -> Vec<Lanes> {
    let mut laws = vec![[0.0; LANES]; states];
    for lane in 0..LANES {
        laws[starts[lane.min(starts.len() - 1)]][lane] = 1.0;
    }
    laws
}
