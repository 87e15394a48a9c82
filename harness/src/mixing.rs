//! How long a chain must run on a network: statistics against swaps per edge.
//!
//! This is evidence, not proof. A statistic that has settled says nothing of one not looked at.

use serde::{Deserialize, Serialize};

use crate::audit::{Frame, Independent, LEAST_EFFECTIVE};
use crate::motifs::statistics::{Aspect, Statistics};
use crate::samplers::driver::Driver;
use crate::samplers::registry::{BuiltIn, Settings};
use crate::samplers::steps;
use crate::stats::gamma::normal_above;
use crate::stats::moments::Moments;
use crate::stats::weights::Weights;
use crate::{Edge, Error, Kind, Reference, Sampler, Space};

/// The name of the share of the start's edges that a graph has.
pub(crate) const OVERLAP: &str = "edge overlap";
/// The chance that a mixed chain is seen to differ from the reference at any point.
const FALSE_ALARM: f64 = 0.001;
/// The advice is this many times the length at which everything has settled. A difference decays
/// about geometrically, so one that was just too small to see is then far smaller.
const SAFETY: f64 = 4.0;
/// The reference makes this many draws for each run at one length.
const REFERENCE_DRAWS_PER_RUN: u64 = 10;

/// The settings of a measurement.
#[derive(Clone, Copy)]
pub struct Mixing {
    /// The chain.
    pub sampler: &'static BuiltIn,
    /// The number of fresh runs at each length.
    pub runs: u64,
    /// The longest run, in swaps per edge.
    pub longest: f64,
}

/// Whether a chain forgot its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MixingStatus {
    /// Every statistic reached its reference level and stayed there.
    Settled,
    /// One had not, by the longest run.
    NotSettled,
    /// No run ever left the start graph.
    Stuck,
}

/// Statistics against the length of a chain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    /// The length from which every statistic agrees with its reference level.
    pub settled_at: Option<f64>,
    /// The independent sampler that gives those levels; without one, the longest runs give them.
    pub reference: Option<Reference>,
    /// The lengths, in swaps per edge.
    pub swaps_per_edge: Vec<f64>,
    /// The statistics that vary, the main motif first and the edge overlap last.
    pub statistics: Vec<Decay>,
}

/// One statistic at each length.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

/// The moments of every statistic in some draws.
struct Batch {
    moments: Vec<Moments>,
    weights: Weights,
}

impl Mixing {
    /// Runs the chain afresh from the start, `runs` times for each length.
    pub fn run(&self, space: &Space, driver: &mut Driver) -> Result<MixingReport, Error> {
        let lengths = self.lengths(space)?;
        let statistics = Statistics::new(space);
        let mut batches = Vec::new();
        for &swaps_per_edge in &lengths {
            let sampler = (self.sampler.sampler)(&Settings { swaps_per_edge, ..Settings::default() })?;
            batches.push(draw(&*sampler, space, &statistics, self.runs, driver)?);
        }
        let frame = Frame::new(space);
        let independent = Independent::choose(&frame, self.sampler.name, driver).and_then(|source| {
            let samples = self.runs.saturating_mul(REFERENCE_DRAWS_PER_RUN).max(3 * LEAST_EFFECTIVE as u64);
            Ok((draw(&*source.sampler, space, &statistics, samples, driver)?, source.name))
        });
        let independent = independent.ok().filter(|(batch, _)| batch.weights.effective() >= LEAST_EFFECTIVE);
        let level = independent.as_ref().map_or(&batches[batches.len() - 1], |(batch, _)| batch);
        let start = measurer(space, &statistics)(space.start());
        let names = statistics
            .names
            .iter()
            .map(|(name, aspect)| (&name[..], *aspect != Aspect::HubEdge))
            .chain([(OVERLAP, true)]);
        let varies = |index: usize| {
            batches
                .iter()
                .chain([level])
                .map(|batch| batch.moments[index])
                .any(|m| m.sd().value > 0.0 || m.mean().value != start[index])
        };
        let followed: Vec<(usize, &str)> = names
            .enumerate()
            .filter(|&(index, (name, used))| name == OVERLAP || used && varies(index))
            .map(|(index, (name, _))| (index, name))
            .collect();
        let limit = normal_above(FALSE_ALARM / (2 * followed.len() * lengths.len()) as f64);
        let decay = |&(index, name): &(usize, &str)| {
            let pair = |batch: &Batch| [batch.moments[index].mean().value, batch.moments[index].mean().error];
            let agreeing =
                batches.iter().rev().take_while(|batch| batch.agrees_with(level, index, limit)).count();
            let settled_at = lengths.get(lengths.len() - agreeing).copied();
            Decay {
                name: name.into(),
                start: start[index],
                level: pair(level),
                means: batches.iter().map(pair).collect(),
                settled_at,
            }
        };
        let mut decays: Vec<Decay> = followed.iter().map(decay).collect();
        decays.sort_by_key(|decay| !(decay.name == "030T" && space.kind() != Kind::Undirected));
        let moved = batches.iter().any(|batch| batch.moments[start.len() - 1].mean().value < 1.0);
        // The longest runs agree with themselves, so as their own reference they need a long plateau.
        let latest = if independent.is_some() { self.longest } else { self.longest / 5.0 };
        let settled_at = decays
            .iter()
            .try_fold(0.0, |at, decay| Some(decay.settled_at?.max(at)))
            .filter(|&at| moved && at <= latest);
        Ok(MixingReport {
            space: space.to_string(),
            start_is_observed: space.start_is_observed(),
            sampler: self.sampler.name.into(),
            seed: driver.seed(),
            runs: self.runs,
            status: match (moved, settled_at) {
                (false, _) => MixingStatus::Stuck,
                (true, None) => MixingStatus::NotSettled,
                (true, Some(_)) => MixingStatus::Settled,
            },
            recommended_swaps_per_edge: settled_at.map(|at| (SAFETY * at).ceil()),
            settled_at,
            reference: independent.map(|(Batch { weights, .. }, name)| Reference {
                name,
                samples: weights.draws,
                effective_samples: weights.effective(),
            }),
            swaps_per_edge: lengths,
            statistics: decays,
        })
    }

    /// 0.01, 0.02, 0.05, 0.1 and so on up to the longest, less those that take equally many steps.
    fn lengths(&self, space: &Space) -> Result<Vec<f64>, Error> {
        let Some(chain) = self.sampler.chain else {
            return Err(Error::Setting(format!(
                "`{}` is not a chain, so it has no length to choose; `audit` tests it",
                self.sampler.name
            )));
        };
        if self.runs < 30 || !(1.0..=1e6).contains(&self.longest) {
            return Err(Error::Setting(
                "a measurement needs at least 30 runs, and a longest run of 1 to 1,000,000 swaps per edge"
                    .into(),
            ));
        }
        let round =
            (0..8).flat_map(|power| [1, 2, 5].map(|digit| f64::from(digit * 10i32.pow(power)) / 100.0));
        let mut lengths: Vec<f64> =
            round.filter(|&length| length < self.longest).chain([self.longest]).rev().collect();
        lengths.dedup_by_key(|length| steps(chain, space, *length));
        lengths.reverse();
        Ok(lengths)
    }
}

/// The statistics of a graph, and then its overlap with the start.
fn measurer<'a>(space: &'a Space, statistics: &'a Statistics) -> impl FnMut(&[Edge]) -> Vec<f64> + 'a {
    let mut measure = statistics.measurer();
    move |edges| {
        let kept = edges
            .iter()
            .filter(|&&edge| space.start().binary_search(&space.kind().normalise(edge)).is_ok())
            .count();
        let mut values = measure(edges);
        values.push(if edges.is_empty() { 1.0 } else { kept as f64 / edges.len() as f64 });
        values
    }
}

fn draw(
    sampler: &dyn Sampler,
    space: &Space,
    statistics: &Statistics,
    samples: u64,
    driver: &mut Driver,
) -> Result<Batch, Error> {
    let (mut moments, mut weights) =
        (vec![Moments::default(); statistics.names.len() + 1], Weights::default());
    driver.draw(
        sampler,
        space,
        samples,
        || measurer(space, statistics),
        |draw| {
            if let Some((values, weight)) =
                weights.admit(draw, |factor| moments.iter_mut().for_each(|m| m.rescale(factor)))
            {
                moments.iter_mut().zip(values).for_each(|(m, value)| m.add(value, weight));
            }
            Ok(())
        },
    )?;
    Ok(Batch { moments, weights })
}

impl Batch {
    /// The larger deviation stands for both, so that a rare motif is not judged by a run without one.
    fn agrees_with(&self, other: &Self, index: usize, limit: f64) -> bool {
        let (ours, theirs) = (self.moments[index], other.moments[index]);
        let error = ours.sd().value.max(theirs.sd().value)
            * (1.0 / self.weights.effective() + 1.0 / other.weights.effective()).sqrt();
        (ours.mean().value - theirs.mean().value).abs()
            <= limit * error.max(ours.mean().error.hypot(theirs.mean().error))
    }
}
