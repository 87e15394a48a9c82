//! Whether draws that are close in time are more alike than draws far apart, or less.
//!
//! Take neighbours a, b and far-off neighbours c, d, as vectors. If the draws are independent and
//! alike in law, *whatever that law is*, (a − c)·(b − d) is as likely as its negative, because b and
//! d can be exchanged. So a biased sampler is not mistaken for a dependent one.

use super::Score;
use super::symmetric_sums::Terms;

/// A draw, projected at random onto a few dimensions.
pub(crate) type Sketch = [f32; 32];

/// Draws are paired with others half a block away.
const BLOCK: usize = 128;
/// The run is kept as at most this many sums of consecutive draws.
const SEGMENTS: usize = 512;

/// `terms`, and those of a sequence.
fn with_terms(mut terms: Terms, sequence: &[[f64; 32]]) -> Terms {
    let (early, late) = sequence.split_at(sequence.len() / 4 * 2);
    for (near, far) in early.chunks_exact(2).zip(late.chunks_exact(2)) {
        terms.add((0..32).map(|i| (near[0][i] - far[0][i]) * (near[1][i] - far[1][i])).sum());
    }
    terms
}

/// Both tests, in constant memory.
#[derive(Default)]
pub(crate) struct Serial {
    block: Vec<[f64; 32]>,
    terms: Terms,
    segments: Vec<[f64; 32]>,
    /// Each segment sums 2^this many draws.
    doublings: u32,
    unfinished: ([f64; 32], u64),
}

impl Serial {
    pub(crate) fn push(&mut self, sketch: &Sketch) {
        let sketch = sketch.map(f64::from);
        self.block.push(sketch);
        if self.block.len() == BLOCK {
            self.terms = with_terms(self.terms, &self.block);
            self.block.clear();
        }
        self.unfinished = (add(&self.unfinished.0, &sketch), self.unfinished.1 + 1);
        if self.unfinished.1 == 1 << self.doublings {
            self.segments.push(std::mem::take(&mut self.unfinished).0);
        }
        if self.segments.len() == SEGMENTS {
            self.segments = self.segments.chunks_exact(2).map(|pair| add(&pair[0], &pair[1])).collect();
            self.doublings += 1;
        }
    }

    /// Correlation between one draw and the next.
    pub(crate) fn correlation(&self) -> Score {
        with_terms(self.terms, &self.block).score()
    }

    /// The same between long segments, with partners half the run away: a slow change of law.
    pub(crate) fn drift(&self) -> Score {
        with_terms(Terms::default(), &self.segments).score()
    }
}

fn add(a: &[f64; 32], b: &[f64; 32]) -> [f64; 32] {
    std::array::from_fn(|i| a[i] + b[i])
}
