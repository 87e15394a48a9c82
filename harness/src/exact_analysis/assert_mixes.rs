//! One assertion that a chain is exactly uniform and mixes in time.

use super::ChainAnalyser;
use crate::{Chain, Space};

/// Asserts that `chain` tends to exactly the uniform law on `space`, and that after `steps` steps
/// every start is within total variation `epsilon` of it. Nothing is sampled, so there are no
/// false alarms. [`ChainAnalyser`] gives the figures, and larger limits.
///
/// ```
/// use fairdraw::{Choices, Graph};
///
/// fn swap(graph: &mut Graph, choices: &mut dyn Choices) {
///     let [(a, b), (c, d)] = [(); 2].map(|()| graph.edges()[choices.below(graph.edges().len())]);
///     if a != d && c != b && !graph.has_edge(a, d) && !graph.has_edge(c, b) {
///         graph.replace(&[(a, b), (c, d)], &[(a, d), (c, b)]);
///     }
/// }
///
/// fairdraw::assert_mixes(swap, &"hub-toy".parse()?, 103, 0.01);
/// # Ok::<(), fairdraw::Error>(())
/// ```
///
/// # Panics
/// With the whole diagnosis, if the chain is reducible, periodic, biased or too slow, or if it
/// cannot be analysed.
#[track_caller]
pub fn assert_mixes(chain: impl Chain, space: &Space, steps: u64, epsilon: f64) {
    let analysis = match ChainAnalyser::new().epsilon(epsilon).run(&chain, space) {
        Ok(analysis) => analysis,
        Err(error) => panic!("`{}` cannot be analysed on {space}: {error}", chain.name()),
    };
    assert!(analysis.is_uniform(), "{analysis}");
    if analysis.mixing_steps.is_none_or(|needed| needed > steps) {
        let (shown, distance) = analysis.curve[analysis.curve.partition_point(|&(at, _)| at <= steps) - 1];
        panic!(
            "{analysis}\n  too slow: {steps} steps are allowed, and after {shown} the worst start is \
             still at total variation {distance:.6e}"
        );
    }
}
