//! What a measurement of mixing returns.

use serde::{Deserialize, Serialize};

use super::SlowEdge;
use crate::Reference;

/// Whether a chain forgot its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MixingStatus {
    /// Every statistic reached its reference level and stayed there.
    Settled,
    /// A statistic or an edge had not, by the longest run.
    NotSettled,
    /// No run ever left the start graph.
    Stuck,
}

/// Statistics against the length of a chain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MixingReport {
    /// The space.
    pub space: String,
    /// Whether the chain starts from a given network, not one built from the degrees.
    pub start_is_observed: bool,
    /// The name of the chain.
    pub sampler: String,
    /// The seed of the run.
    pub seed: u64,
    /// The number of runs at each length.
    pub runs: u64,
    /// Whether the chain forgot its start.
    pub status: MixingStatus,
    /// The advice, if it did.
    pub recommended_swaps_per_edge: Option<f64>,
    /// The edges of the start that take longer to forget than the statistics do; at most five.
    #[serde(default)]
    pub slow_edges: Vec<SlowEdge>,
    /// The length that the exact analysis finds for a total variation of 0.01, if the space is tiny.
    pub exact_swaps_per_edge: Option<f64>,
    /// The length from which every statistic agrees with its reference level.
    pub settled_at: Option<f64>,
    /// The sampler that gives those levels; without one, the longest runs give them.
    pub reference: Option<Reference>,
    /// The lengths, in swaps per edge.
    pub swaps_per_edge: Vec<f64>,
    /// The statistics that vary, the main motif first and the edge overlap last.
    pub statistics: Vec<Decay>,
}

impl MixingReport {
    /// Gives the slow edges these names for their nodes, instead of numbers.
    pub fn name_nodes(&mut self, name: impl Fn(u32) -> String) {
        for slow in &mut self.slow_edges {
            slow.names = Some([slow.edge.0, slow.edge.1].map(&name));
        }
    }
}

/// One statistic at each length.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Decay {
    /// The motif or other statistic.
    pub name: String,
    /// Its value in the start graph.
    pub start: f64,
    /// Its mean under the reference, and the standard error of that.
    pub level: [f64; 2],
    /// The same over the runs at each length.
    pub means: Vec<[f64; 2]>,
    /// The length from which it agrees with its level.
    pub settled_at: Option<f64>,
}
