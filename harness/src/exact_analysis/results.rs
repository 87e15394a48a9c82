//! What the exact analysis of a chain finds.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Law;
use super::transitions::sample_line;
use crate::Edge;

/// The exact behaviour of a chain on one space. It prints as a diagnosis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChainAnalysis {
    /// The name of the chain.
    pub sampler: String,
    /// The space, as it prints.
    pub space: String,
    /// The long-run share of each graph, from the space's start graph. With one class, it is the
    /// stationary law.
    #[serde(flatten)]
    pub law: Law,
    /// The number of communicating classes. It is 1 if every graph can reach every other.
    pub classes: usize,
    /// How many of them cannot be left.
    pub closed_classes: usize,
    /// With several classes: a graph, and one that can never follow it.
    pub unreachable: Option<[Vec<Edge>; 2]>,
    /// The greatest period of a closed class; 1 if none is periodic.
    pub period: usize,
    /// The pair of graphs that most breaks detailed balance with the uniform law, if any does.
    pub imbalance: Option<Imbalance>,
    /// Whether detailed balance holds with the chain's own stationary law, in each closed class.
    pub reversible: bool,
    /// 1 minus the second largest modulus of an eigenvalue; `None` if its computation did not settle.
    pub spectral_gap: Option<f64>,
    /// The total variation from uniform that the worst start tends to. It is 0 only if there is one
    /// class, no period and no bias.
    pub worst_limit: f64,
    /// The total variation that counts as mixed.
    pub epsilon: f64,
    /// The fewest steps that bring every start within `epsilon` of uniform; `None` if none do.
    pub mixing_steps: Option<u64>,
    /// The same number of steps, in swaps per edge: the paper's Q.
    pub swaps_per_edge: Option<f64>,
    /// Steps, and the total variation from the worst start after that many. It has every step up to
    /// 1,000 and then one in about each 0.1%, and it ends at `mixing_steps`. If there is none, it
    /// ends near `worst_limit`, or sooner if that would take long.
    pub curve: Vec<(u64, f64)>,
    /// The start that is farthest from uniform at the end of the curve.
    pub worst_start: Vec<Edge>,
    /// Whether the chain was found to treat nodes of equal degrees alike.
    pub symmetric: bool,
    /// The number of starts followed: one for each set that the chain was found to treat alike.
    pub starts: usize,
    /// The number of positive entries in the transition matrix.
    pub transitions: usize,
    /// The greatest probability of a step's choices that were too unlikely to follow; below 1e-18.
    pub cut_off: f64,
}

/// Two graphs between which a step is likelier one way than the other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Imbalance {
    /// The first graph.
    pub from: Vec<Edge>,
    /// The second graph.
    pub to: Vec<Edge>,
    /// The probability of a step from the first to the second.
    pub forward: f64,
    /// The probability of a step back, which is too small for balance.
    pub backward: f64,
}

impl ChainAnalysis {
    /// Whether the law tends to the uniform one, or to the one that the space has instead, from every start.
    pub fn is_uniform(&self) -> bool {
        self.classes == 1 && self.period == 1 && self.law.total_variation == 0.0
    }
}

impl fmt::Display for ChainAnalysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sampler, space, law, classes, period, epsilon, .. } = self;
        let ((target, fair), not) = (law.words(), if self.is_uniform() { "" } else { "not " });
        writeln!(f, "`{sampler}` is {not}{fair} in the limit on {space} (graphs: {})", law.graphs)?;
        if let Some([from, to]) = &self.unreachable {
            writeln!(f, "  reducible: the graphs fall into {classes} communicating classes")?;
            writeln!(
                f,
                "    from             {}\n    it never reaches {}",
                sample_line(from),
                sample_line(to)
            )?;
        }
        if *period > 1 {
            writeln!(
                f,
                "  periodic: it returns only after multiples of {period} steps; let a step sometimes idle"
            )?;
        }
        if law.total_variation > 0.0 {
            writeln!(
                f,
                "  biased: its long-run law is at total variation {:.6e} from {target}",
                law.total_variation
            )?;
            for (times, edges) in law.most_skewed() {
                writeln!(f, "    {times:.6} times its share: {}", sample_line(edges))?;
            }
        }
        if let Some(Imbalance { from, to, forward, backward }) =
            self.imbalance.as_ref().filter(|_| !self.is_uniform())
        {
            writeln!(
                f,
                "  detailed balance fails: a step has probability {forward:.6e}, and the step back {backward:.6e}"
            )?;
            writeln!(f, "    from {}\n    to   {}", sample_line(from), sample_line(to))?;
        }
        if let Some(gap) = self.spectral_gap {
            writeln!(f, "  spectral gap: {gap:.6e}")?;
        }
        match self.mixing_steps.zip(self.swaps_per_edge) {
            Some((steps, swaps)) => write!(
                f,
                "  steps to come within {epsilon} of {target}: {steps} ({swaps:.2} swaps per edge)\n    worst start {}",
                sample_line(&self.worst_start)
            ),
            None => write!(
                f,
                "  never within {epsilon} of {target}: the worst start tends to {:.6}",
                self.worst_limit
            ),
        }
    }
}
