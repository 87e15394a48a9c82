//! Sets of pairs that are edges independently of each other, so that the number of edges in each has a known mean.

use crate::Edge;

/// A set of pairs, and the sum of their chances.
#[derive(Clone, Copy, Default)]
pub struct PairGroup {
    pub pairs: f64,
    pub expected: f64,
    /// At most the variance of its edges.
    pub least_variance: f64,
}

impl PairGroup {
    /// Adds pairs whose chances are at most `highest`; or takes away one that has it.
    pub(super) fn add(&mut self, pairs: f64, expected: f64, highest: f64) {
        self.merge(Self { pairs, expected, least_variance: expected * (1.0 - highest) });
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.pairs += other.pairs;
        self.expected += other.expected;
        self.least_variance += other.least_variance;
    }

    /// It is the variance of its edges if all chances are equal.
    pub(crate) fn greatest_variance(self) -> f64 {
        self.expected * (1.0 - self.expected / self.pairs)
    }

    /// Squared deviations are cut here for the test of too much spread, whose bound needs a limit.
    pub(crate) fn cap(self) -> f64 {
        9.0 * self.greatest_variance() + 1.0
    }
}

/// The edges that the draws had in one group.
#[derive(Clone, Copy, Default)]
pub(crate) struct GroupSums {
    pub group: PairGroup,
    pub edges: f64,
    /// The squared deviations from what is due: as they are, and cut at the cap.
    pub squares: [f64; 2],
}

impl GroupSums {
    pub(crate) fn add(&mut self, edges: u32) {
        let square = (f64::from(edges) - self.group.expected).powi(2);
        self.edges += f64::from(edges);
        self.squares = [self.squares[0] + square, self.squares[1] + square.min(self.group.cap())];
    }
}

/// Such sets, which may overlap.
pub trait PairGroups: Send + Sync {
    /// In families of like size, each of which is one test.
    fn families(&self) -> Vec<Vec<PairGroup>>;

    /// The edges of a valid graph in each group, family after family.
    fn count(&self, edges: &[Edge]) -> Vec<u32>;

    /// What a group holds, such as "edges within block 2".
    fn name(&self, family: usize, place: usize) -> String;
}
