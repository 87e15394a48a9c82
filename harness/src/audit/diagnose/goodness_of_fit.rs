//! Whether a law explains the counts of the graphs of a listed space.

/// A law says something only if the draws would show it this many squared deviations from uniform.
const TELLING: f64 = 36.0;

pub(crate) struct Counts<'a> {
    counts: &'a [f64],
    pub draws: f64,
    /// The isomorphism class of each graph.
    classes: &'a [u32],
}

impl<'a> Counts<'a> {
    pub(crate) fn new(counts: &'a [f64], classes: &'a [u32]) -> Self {
        Self { counts, draws: counts.iter().sum(), classes }
    }

    /// The log likelihood of a law, which is finite even if it leaves out a graph that came.
    pub(crate) fn likelihood(&self, law: &[f64]) -> f64 {
        let floor = 0.01 / self.draws / law.len() as f64;
        self.counts.iter().zip(law).map(|(count, share)| count * share.max(floor).ln()).sum()
    }

    /// Whether the draws are enough to tell a law from the uniform one with some precision.
    pub(crate) fn can_tell(&self, law: &[f64]) -> bool {
        let even = 1.0 / law.len() as f64;
        self.draws * law.iter().map(|share| (share - even).powi(2) / even).sum::<f64>() >= TELLING
    }

    /// Whether the draws depart from uniform as far as the law does, and in no other way.
    ///
    /// Real samplers differ in details, so they may go further or less far by a share of `slack`, and
    /// a share of `slack` of their chi-square may be left over.
    pub(crate) fn fit(&self, law: &[f64], slack: f64) -> bool {
        let even = 1.0 / law.len() as f64;
        let mean = |shares: &mut dyn Iterator<Item = f64>, power| {
            shares.zip(law).map(|(share, lawful)| share * (lawful - even).powi(power)).sum::<f64>()
        };
        let [expected, square] = [1, 2].map(|power| mean(&mut law.iter().copied(), power));
        let seen = mean(&mut self.counts.iter().map(|count| count / self.draws), 1);
        let error = ((square - expected * expected).max(0.0) / self.draws).sqrt();
        let leaves_little = |counts: &[f64], law: &[f64], uniform: &[f64]| {
            let (left, noise) = self.excess(counts, law);
            left <= 4.0 * noise + 4.0 + slack * self.excess(counts, uniform).0.max(0.0)
        };
        let uniform = vec![even; law.len()];
        let [counts, by_class, even_by_class] =
            [self.counts, law, &uniform].map(|values| self.by_class(values));
        expected > 1e-9 * even
            && (seen - expected).abs() <= 3.0 * error + slack * expected
            && leaves_little(self.counts, law, &uniform)
            && leaves_little(&counts, &by_class, &even_by_class)
    }

    /// Whether the draws are within noise of a law, graph by graph and class by class.
    pub(crate) fn agree(&self, law: &[f64]) -> bool {
        let by_class = self.excess(&self.by_class(self.counts), &self.by_class(law));
        [self.excess(self.counts, law), by_class].iter().all(|(left, noise)| *left <= 4.0 * noise + 4.0)
    }

    fn by_class(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.classes.iter().max().map_or(0, |&last| last as usize + 1)];
        self.classes.iter().zip(values).for_each(|(&class, value)| sums[class as usize] += value);
        sums
    }

    /// Chi-square less its mean, and its standard deviation. Cells that are hardly due are pooled.
    fn excess(&self, counts: &[f64], law: &[f64]) -> (f64, f64) {
        let cells = counts.iter().zip(law).map(|(&count, share)| (count, share * self.draws));
        let rare = cells
            .clone()
            .filter(|cell| cell.1 < 0.5)
            .fold((0.0, 0.0), |sum, cell| (sum.0 + cell.0, sum.1 + cell.1));
        let cells = cells
            .filter(|cell| cell.1 >= 0.5)
            .chain((rare.0 + rare.1 > 0.0).then_some((rare.0, rare.1.max(0.5))));
        let (excess, variance) = cells.fold((1.0, -2.0), |(excess, variance), (count, due): (f64, f64)| {
            (excess + (count - due).powi(2) / due - 1.0, variance + 2.0 + 1.0 / due)
        });
        (excess, f64::sqrt(variance))
    }
}

/// The law in proportion to some weights; `None` if they are all 0.
pub(crate) fn normalised(weights: impl IntoIterator<Item = f64>) -> Option<Vec<f64>> {
    let weights: Vec<f64> = weights.into_iter().collect();
    let total: f64 = weights.iter().sum();
    (total > 0.0).then(|| weights.iter().map(|weight| weight / total).collect())
}
