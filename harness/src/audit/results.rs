//! What an audit returns: plain values, whose fields are those of its JSON.

use serde::{Deserialize, Serialize};

use super::decide::Decision;
use super::score::Scores;
use super::{Cause, Verdict};
use crate::ensemble::battery::Battery;
use crate::{Edge, Estimate, Family, Kind, Probe, Space};

/// A larger graph is left out of a report.
const MAX_SHOWN_EDGES: usize = 1_000;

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
    /// The families whose batteries were asked for; none stands for simple graphs with given degrees.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub families: Vec<Family>,
    /// The space with the most edges among those that passed. Nothing is known of larger ones.
    pub largest_tested: Option<Size>,
    /// The largest degree in any space with given degrees that passed: out, in or two-way, if directed.
    pub largest_degree_tested: Option<u32>,
    /// The mistake that best explains the failures, if a known one does.
    pub cause: Option<Cause>,
    /// The largest `thinning` of any space.
    pub thinning: Option<u64>,
    /// If the sampler passes some kinds of space and cannot even draw from the others: those it passes.
    pub supported_kinds: Option<Vec<Kind>>,
    /// In a run that draws on and on: how many times a space was judged.
    pub looks: Option<u64>,
    /// The result on each space.
    pub spaces: Vec<SpaceReport>,
    /// The command, or the Rust expression, that gives this result again.
    pub reproduce: String,
}

/// The size of the graphs of a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Size {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of edges.
    pub edges: usize,
}

/// The result on one space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SpaceReport {
    /// The spec or the name of the space.
    pub space: String,
    /// Its kind.
    pub kind: Kind,
    /// Its family; left out of JSON if it is that of simple graphs with given degrees.
    #[serde(default, skip_serializing_if = "Family::is_default")]
    pub family: Family,
    /// Whether its law is not uniform. Every distance is then from that law. Left out of JSON if false.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub non_uniform: bool,
    /// Whether it holds only connected graphs.
    pub connected: bool,
    /// The [null model](Space::under) that it is under, if any, in a few words such as `rows, strata`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub null_model: Option<String>,
    /// Its number of nodes; 0 in a stored report that does not say.
    #[serde(default)]
    pub nodes: usize,
    /// Its number of edges, or a usual one where it varies; 0 in a stored report that does not say.
    #[serde(default)]
    pub edges: usize,
    /// Why its battery holds it.
    pub purpose: Option<String>,
    /// Whether it is one of a battery's large spaces, which a sampler may leave untested.
    #[serde(default)]
    pub large: bool,
    /// Its number of graphs in decimal, where that is known.
    pub graphs: Option<String>,
    /// How it was audited, unless it was skipped.
    pub method: Option<Method>,
    /// The conclusion.
    pub verdict: Verdict,
    /// The reason, in words.
    pub message: String,
    /// What was planned for this space and not done, and why: draws that the clock cut off, or a reference that
    /// failed. Left out of JSON if empty.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub omitted: Vec<String>,
    /// The known mistake whose law explains a failure, if just one does.
    pub cause: Option<Cause>,
    /// What points to that cause, in words.
    pub cause_evidence: Option<String>,
    /// The number of draws, those of weight 0 too; of a running chain, those that were kept.
    pub samples: u64,
    /// What the draws are worth, given their weights: (Σw)²/Σw².
    pub effective_samples: f64,
    /// For dependent draws or a running chain: how many draws are worth one independent draw.
    pub autocorrelation_time: Option<f64>,
    /// For those too: keeping one draw in this many leaves them as good as independent.
    pub thinning: Option<u64>,
    /// For a running chain: how many of its first states were left out.
    pub burn_in: Option<u64>,
    /// The total variation that the run would have detected with 90% power, in the view that
    /// `detectable_in` names. Unless that is [`Scope::Graphs`], it is not a total variation over graphs:
    /// the law of the graphs may be much further from uniform.
    pub detectable_bias: Option<f64>,
    /// What `detectable_bias` is a total variation of.
    pub detectable_in: Option<Scope>,
    /// Where the space is not listed: the largest `detectable_shift` of the `probes`. A z-score of one
    /// of those statistics could be wrong by that much.
    pub detectable_shift: Option<f64>,
    /// If inconclusive for want of samples, about how many would do.
    pub samples_needed: Option<u64>,
    /// The total variation between the observed shares and uniform, noise included. It is over graphs
    /// only if `method` is [`Method::Listed`]. Otherwise it is over bins of ranks, which can hide any bias
    /// within a bin.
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
    /// Statistics in the draws and in shuffled copies of them, where the space is not listed.
    #[serde(default)]
    pub probes: Vec<Probe>,
    /// The number and the name of each node that the report shows, if a file named them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub node_names: Vec<(u32, String)>,
    /// For dependent draws: how far apart two are, and their correlation.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) correlations: Vec<[f64; 2]>,
    /// The findings and probes that the message of a failure speaks of. Older reports do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) subjects: Option<Vec<String>>,
    /// The data of the plots.
    pub(crate) curves: Option<Curves>,
}

impl SpaceReport {
    /// With no draws, and no cause.
    pub(super) fn new(space: &Space, scores: Scores, decision: Decision) -> Self {
        let ((detectable_bias, detectable_in), (total_variation, noise_floor)) =
            (scores.detectable_bias.unzip(), scores.total_variation.unzip());
        Self {
            space: space.to_string(),
            kind: space.kind(),
            family: space.family(),
            non_uniform: !space.is_uniform(),
            connected: space.connected_only(),
            null_model: space.null_model().map(crate::NullModel::flags),
            nodes: space.nodes(),
            edges: space.edges(),
            purpose: None,
            large: false,
            omitted: decision.omitted,
            cause: None,
            cause_evidence: None,
            autocorrelation_time: None,
            thinning: None,
            burn_in: None,
            detectable_shift: scores.detectable_shift,
            probes: scores.probes,
            node_names: Vec::new(),
            correlations: Vec::new(),
            graphs: None,
            method: None,
            verdict: decision.verdict,
            message: decision.message,
            subjects: decision.verdict.is_failure().then_some(decision.subjects),
            samples: 0,
            effective_samples: 0.0,
            detectable_bias,
            detectable_in,
            samples_needed: decision.samples_needed,
            total_variation,
            noise_floor,
            test_level: (scores.level > 0.0).then_some(scores.level),
            tests: scores.tests,
            findings: scores.findings,
            example: decision.example.filter(|edges| edges.len() <= MAX_SHOWN_EDGES),
            reference: scores.reference,
            statistics: scores.statistics,
            curves: scores.curves,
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
    /// The graphs cannot be ranked, and an independent sampler is the reference.
    Reference,
    /// There is no reference. The draws are compared only with shuffled copies of themselves, as they
    /// also are by the two methods before.
    Exchange,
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
    /// What those edges carry, under a null model with weights or types.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub values: Option<crate::EdgeValues>,
    /// Older reports do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) is_class: Option<bool>,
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
    /// Whether the groups are equal slices of a law that is not uniform.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub slices: bool,
    /// The share of each group.
    pub shares: Vec<f64>,
    /// The range in which a uniform sampler keeps all the shares, 19 times in 20.
    pub band: [f64; 2],
    /// The observed distribution function less the uniform one, after each group.
    pub ecdf_difference: Vec<f64>,
    /// The distance within which a uniform sampler keeps that, 19 times in 20.
    pub ecdf_band: f64,
}
