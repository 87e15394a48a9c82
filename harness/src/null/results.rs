//! What a null test finds.

use serde::{Deserialize, Serialize};

use crate::{Family, Kind, Memory, SamplerChoice};

/// A network against its null model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NullReport {
    /// The space.
    pub space: String,
    /// Its kind.
    pub kind: Kind,
    /// Its family, which with the kind is the null model; left out of JSON for simple graphs with given degrees.
    #[serde(default, skip_serializing_if = "Family::is_default")]
    pub family: Family,
    /// Its [law in one sentence](crate::Space::law_in_words), unless the family says it all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub law: Option<String>,
    /// The name of the sampler.
    pub sampler: String,
    /// The seed of the run.
    pub seed: u64,
    /// The number of draws.
    pub samples: u64,
    /// How many plain, independent draws they are worth, given their weights and correlation.
    pub effective_samples: f64,
    /// If successive draws are correlated: how many are worth one, for the slowest value.
    #[serde(default)]
    pub autocorrelation_time: Option<f64>,
    /// What `auto` chose, and why, unless a sampler was given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choice: Option<SamplerChoice>,
    /// The evidence, if the draws were found to remember the midpoint. The first of `warnings` then says so. Each mean, s.d.
    /// and z may be wrong, and its standard error is a bound that allows for the midpoint; p is still valid.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub memory: Option<Memory>,
    /// Each value of the statistic. In JSON they are called `motifs`.
    #[serde(rename = "motifs")]
    pub results: Vec<NullResult>,
    /// Reasons for care.
    pub warnings: Vec<String>,
    /// How the values are to be read, where the statistic leaves a doubt.
    #[serde(default)]
    pub conventions: Vec<String>,
    /// The share of the whole weight that each of [`NullResult::values`] has. It is empty if they
    /// all count alike, and is not saved.
    #[serde(skip)]
    pub weights: Vec<f64>,
}

impl NullReport {
    /// The result with this name.
    pub fn get(&self, name: &str) -> Option<&NullResult> {
        self.results.iter().find(|result| result.name == name)
    }

    pub(super) fn memory_warning(&self) -> Option<String> {
        let advice = Memory::advice(self.choice.is_some());
        self.memory.map(|memory| {
            format!("{memory}. So the mean, s.d. and Z may be far out, and p, though valid, may miss an effect. {advice}")
        })
    }
}

/// One value of a statistic, in the network and under the null model.
///
/// If only degrees were given, nothing is observed, and there is no z or p.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NullResult {
    /// What is measured.
    pub name: String,
    /// The same in words; it may be empty.
    pub description: String,
    /// The built-in statistic that it is part of; empty for your own.
    #[serde(default)]
    pub statistic: String,
    /// Its place on a curve: for `rich-club`, the degree that the club's members exceed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<f64>,
    /// Its value in the network.
    pub observed: Option<f64>,
    /// Its mean in the null graphs.
    pub mean: f64,
    /// The standard error of `mean`.
    pub mean_se: f64,
    /// Its standard deviation in the null graphs.
    pub sd: f64,
    /// The standard error of `sd`.
    pub sd_se: f64,
    /// (`observed` − `mean`)/`sd`, unless `sd` is 0.
    pub z: Option<f64>,
    /// The standard error of `z`.
    pub z_se: Option<f64>,
    /// The one-sided p-value for a high value: the share of draws with at least the observed one.
    /// The network counts as one more draw, so it is never 0.
    pub p_above: Option<f64>,
    /// The same for a low value.
    pub p_below: Option<f64>,
    /// The two-sided p-value: twice the smaller of those, and at most 1.
    pub p: Option<f64>,
    /// The standard error of `p`.
    pub p_se: Option<f64>,
    /// `p` allowing for all the values of the run, by the method of Westfall and Young. It is never below `p`.
    #[serde(default)]
    pub p_adjusted: Option<f64>,
    /// The significance profile: `z` over the length of the vector of all z-scores of its statistic.
    /// Motifs have one, and so do the several values of your own statistic.
    #[serde(default)]
    pub profile: Option<f64>,
    /// The range of the middle 95% of the null distribution.
    #[serde(default)]
    pub band: Option<[f64; 2]>,
    /// The null distribution as bars: from, to, and the share of the draws.
    pub histogram: Vec<[f64; 3]>,
    /// The null distribution itself: the value in each null graph, in order. It is not saved.
    #[serde(skip)]
    pub values: Vec<f64>,
}

impl NullResult {
    /// Whether any two of the network and the null graphs differ in it.
    pub(crate) fn varies(&self) -> bool {
        self.sd > 0.0 || self.observed.is_some_and(|observed| observed != self.mean)
    }
}

/// What was measured on one null graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NullDraw {
    /// Each value of the statistic; none if the draw was a failed attempt, of weight 0.
    pub values: Vec<f64>,
    /// The natural logarithm of the graph's weight: 0 unless the sampler gives weights.
    pub log_weight: f64,
}

impl NullDraw {
    /// The values of a graph, with the log weight that [`for_each_graph`](super::NullPlan::for_each_graph) gave it.
    pub fn new(values: Vec<f64>, log_weight: f64) -> Self {
        // JSON has no −∞, so a failed attempt is known by its lack of values.
        if log_weight == f64::NEG_INFINITY { Self::failed() } else { Self { values, log_weight } }
    }

    pub(super) fn failed() -> Self {
        Self { values: Vec::new(), log_weight: 0.0 }
    }
}
