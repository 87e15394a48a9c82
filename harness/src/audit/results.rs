//! What an audit returns: plain values, whose fields are those of its JSON.

use serde::{Deserialize, Serialize};

use super::{Battery, Verdict};
use crate::{Edge, Estimate, Kind, Space};

/// The result of an audit. It prints as the text report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AuditReport {
    /// The name of the sampler.
    pub sampler: String,
    /// The gravest verdict on any space; inconclusive if all were skipped.
    pub verdict: Verdict,
    /// The seed of the run.
    pub seed: u64,
    /// The bound on the chance that a correct sampler fails the run.
    pub alpha: f64,
    /// The battery, if one was run.
    pub battery: Option<Battery>,
    /// The result on each space.
    pub spaces: Vec<SpaceReport>,
    /// The command, or the Rust expression, that gives this result again.
    pub reproduce: String,
}

/// The result on one space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SpaceReport {
    /// The spec or the name of the space.
    pub space: String,
    /// Its kind.
    pub kind: Kind,
    /// Whether it holds only connected graphs.
    pub connected: bool,
    /// Why its battery holds it.
    pub purpose: Option<String>,
    /// Its number of graphs in decimal, where that is known.
    pub graphs: Option<String>,
    /// How it was audited, unless it was skipped.
    pub method: Option<Method>,
    /// The conclusion.
    pub verdict: Verdict,
    /// The reason, in words.
    pub message: String,
    /// The number of draws, those of weight 0 too.
    pub samples: u64,
    /// What the draws are worth, given their weights: (Σw)²/Σw².
    pub effective_samples: f64,
    /// The total variation that the run would have detected with 90% power.
    pub detectable_bias: Option<f64>,
    /// What `detectable_bias` is a total variation of.
    pub detectable_in: Option<Scope>,
    /// If inconclusive for want of samples, about how many would do.
    pub samples_needed: Option<u64>,
    /// The total variation between the observed shares and uniform, noise included; over bins of
    /// ranks if the space is not listed.
    pub total_variation: Option<f64>,
    /// What a perfect sampler would give for `total_variation`, on average.
    pub noise_floor: Option<f64>,
    /// A test fails if its p-value is below this share of alpha.
    pub test_level: Option<f64>,
    /// The tests that applied.
    pub tests: Vec<TestResult>,
    /// The classes, graphs, edges and statistics that are furthest from what was expected.
    pub findings: Vec<Finding>,
    /// The invalid sample, or a graph that never came; left out if it has over 1,000 edges.
    pub example: Option<Vec<Edge>>,
    /// The independent draws that the structure of the graphs was compared with.
    pub reference: Option<Reference>,
    /// Statistics under the sampler and under the reference.
    pub statistics: Vec<Shift>,
    /// The data of the plots.
    pub(crate) curves: Option<Curves>,
}

impl SpaceReport {
    pub(super) fn skipped(space: &Space, message: String) -> Self {
        Self {
            space: space.to_string(),
            kind: space.kind(),
            connected: space.connected_only(),
            purpose: None,
            graphs: None,
            method: None,
            verdict: Verdict::Skipped,
            message,
            samples: 0,
            effective_samples: 0.0,
            detectable_bias: None,
            detectable_in: None,
            samples_needed: None,
            total_variation: None,
            noise_floor: None,
            test_level: None,
            tests: Vec::new(),
            findings: Vec::new(),
            example: None,
            reference: None,
            statistics: Vec::new(),
            curves: None,
        }
    }
}

/// How a space is audited, which depends on its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Every graph has its own tally.
    Listed,
    /// The graphs can be counted and ranked, and exact draws are the reference.
    Counted,
    /// The graphs cannot be counted, and an independent sampler is the reference.
    Reference,
}

/// The view in which a bias is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Scope {
    /// The law on all graphs: no bias of that size can hide.
    Graphs,
    /// The law on bins of ranks.
    RankBins,
    /// The share of graphs in which a statistic passes one of its thresholds.
    Statistics,
}

/// One test on one space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TestResult {
    /// Its name, such as `chi_square`.
    pub name: String,
    /// Its statistic.
    pub statistic: f64,
    /// The decimal logarithm of its p-value, or of an upper bound on that.
    pub log10_p: f64,
    /// Whether it takes part in the verdict; the paper's Gaussian checks do not.
    pub decides: bool,
    /// Whether it found a fault.
    pub failed: bool,
}

/// A set of graphs, and how often it came.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The class, graph, edge or range of a statistic.
    pub subject: String,
    /// Its share of the draws, by weight.
    pub observed: f64,
    /// Its share of the space, or of the reference.
    pub expected: f64,
    /// The 95% interval of `observed`, taken alone.
    pub interval: [f64; 2],
    /// The decimal logarithm of its p-value, allowing for all the others of its sort.
    pub log10_p: f64,
    /// For a graph or a class, the number of graphs in it.
    pub graphs: Option<u64>,
    /// For a graph or a class, one of its graphs.
    pub edges: Option<Vec<Edge>>,
}

/// The draws that a sampler was compared with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reference {
    /// The sampler that made them.
    pub name: String,
    /// Their number.
    pub samples: u64,
    /// What they are worth, given their weights.
    pub effective_samples: f64,
}

/// What the sampler does to one statistic. Each pair is under the sampler, then the reference.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shift {
    /// The motif or other statistic.
    pub name: String,
    /// Its value in the network that was given, if one was.
    pub observed: Option<f64>,
    /// Its mean.
    pub mean: [Estimate; 2],
    /// Its standard deviation.
    pub sd: [Estimate; 2],
    /// The z-score of the network, where there is one and the draws vary.
    pub z: [Option<Estimate>; 2],
}

/// The frequencies of the graphs in order of rank, in at most 200 equal groups.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curves {
    /// Whether each group is one graph.
    pub single_graphs: bool,
    /// The share of each group.
    pub shares: Vec<f64>,
    /// The range in which a uniform sampler keeps all the shares, 19 times in 20.
    pub band: [f64; 2],
    /// The observed distribution function less the uniform one, after each group.
    pub ecdf_difference: Vec<f64>,
    /// The distance within which a uniform sampler keeps that, 19 times in 20.
    pub ecdf_band: f64,
}
