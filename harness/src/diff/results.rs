//! What a comparison of generators found.

use serde::{Deserialize, Serialize};

use super::Diff;
use super::paired_draws::{Pairs, Second};
use crate::Verdict;
use crate::degrees::shorten;

/// The result of a [`Diff`]. Of several settings, it is about the smallest that differs, or else the least sure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DiffReport {
    /// [`Verdict::Pass`] or [`Verdict::Differs`]; [`Verdict::Inconclusive`] if the draws were too few to show anything.
    pub verdict: Verdict,
    /// The name of the first generator.
    pub a: String,
    /// The name of the second, unless a symmetry was tested.
    pub b: Option<String>,
    /// The symmetry that was tested.
    pub symmetry: Option<String>,
    /// The seed of the run.
    pub seed: u64,
    /// The most that the chance was that equal laws would be said to differ.
    pub alpha: f64,
    /// Whether the numbers of the nodes mattered.
    pub labelled: bool,
    /// Whether the edges were taken to be directed, if no graph and no setting said.
    pub assumed_directed: Option<bool>,
    /// The name of the setting, if there were any.
    pub setting: String,
    /// The draws of each generator after which the verdict was reached.
    pub samples: u64,
    /// The draws of each in all, from which the figures come.
    pub drawn: u64,
    /// How many different graphs each side had among its first 65,536.
    pub distinct: [u64; 2],
    /// The mean number of nodes of a graph.
    pub nodes: f64,
    /// The mean number of edges.
    pub edges: f64,
    /// What differs, the plainest first.
    pub differences: Vec<Difference>,
    /// Where the laws differ: whether all that was found depends on the numbers of the nodes. `None` if a statistic of
    /// the user's own leaves that open.
    pub only_numbering: Option<bool>,
    /// The shift in the mean of any one statistic, in its standard deviations, that 9 runs in 10 would have caught.
    /// Where only the numbering differs, it is about the other statistics.
    pub detectable_shift: Option<f64>,
    /// The same for a change in the chance of one edge, if every pair was followed.
    pub detectable_chance: Option<f64>,
    /// The result of each setting, if there were any.
    pub settings: Vec<SettingResult>,
    /// The code or the command that gives this result again.
    pub reproduce: String,
}

/// One statistic on the two sides: A and B, or as drawn and renumbered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The statistic, such as "the largest degree".
    pub name: String,
    /// The set of statistics that it belongs to.
    pub topic: String,
    /// Whether it depends on the numbers of the nodes; `None` for a statistic of the user's own.
    pub labelled: Option<bool>,
    /// Its mean on each side.
    pub mean: [f64; 2],
    /// Its standard deviation on each side.
    pub sd: [f64; 2],
    /// The first mean less the second, in standard deviations, unless it is constant on both sides.
    pub shift: Option<f64>,
    /// The decimal logarithm of a bound on its p-value, allowing for the other statistics of its topic.
    pub log10_p: f64,
    /// Whether it is not the mean that was found to differ, but the spread or a tail.
    pub in_spread: bool,
    /// For a tail: the threshold, and the share of each side's draws that are above it.
    pub above: Option<[f64; 3]>,
    /// Whether only a score learnt from the whole topic differs surely. This is then the statistic that adds most to it.
    pub is_learnt: bool,
    /// Its distribution in the first draws.
    pub histogram: Option<Histogram>,
}

/// Two distributions in bins of one width.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Histogram {
    /// Where the first bin begins.
    pub start: f64,
    /// The width of a bin.
    pub width: f64,
    /// The share of each side's draws in each bin.
    pub shares: [Vec<f64>; 2],
}

/// The result of one setting of the parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SettingResult {
    /// The name that it was given.
    pub name: String,
    /// Its verdict.
    pub verdict: Verdict,
    /// The mean number of nodes of its graphs.
    pub nodes: f64,
    /// The mean number of edges.
    pub edges: f64,
    /// The draws of each generator after which its verdict was reached.
    pub samples: u64,
    /// The name of the statistic that differs most plainly.
    pub difference: Option<String>,
}

impl SettingResult {
    pub(super) fn of(report: &DiffReport) -> Self {
        let DiffReport { verdict, nodes, edges, samples, .. } = *report;
        let difference = report.differences.first().map(|difference| difference.name.clone());
        Self { name: report.setting.clone(), verdict, nodes, edges, samples, difference }
    }
}

impl DiffReport {
    /// Before the first look.
    pub(super) fn new(diff: &Diff<'_>, pairs: &Pairs<'_>, assumed_directed: Option<bool>) -> Self {
        Self {
            verdict: Verdict::Inconclusive,
            a: pairs.first.label(),
            b: if let Second::Generator(second) = pairs.second { Some(second.label()) } else { None },
            symmetry: if let Second::Renumbered(symmetry) = pairs.second {
                Some(symmetry.describe())
            } else {
                None
            },
            seed: diff.driver.seed(),
            alpha: diff.alpha,
            labelled: diff.labelled,
            assumed_directed,
            setting: String::new(),
            samples: 0,
            drawn: 0,
            distinct: [0; 2],
            nodes: 0.0,
            edges: 0.0,
            differences: Vec::new(),
            only_numbering: None,
            detectable_shift: None,
            detectable_chance: None,
            settings: Vec::new(),
            reproduce: String::new(),
        }
    }

    pub(crate) fn title(&self) -> String {
        match &self.b {
            Some(b) => format!("{} against {}", shorten(&self.a), shorten(b)),
            None => format!("Symmetry of {}", shorten(&self.a)),
        }
    }
}
