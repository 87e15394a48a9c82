//! Independent draws to compare a sampler's graphs with, where they cannot be tallied one by one.
//!
//! Each statistic is cut at a few thresholds, taken from a pilot run that is then thrown away, and
//! the shares above each threshold are compared. That needs no assumption about the law of the
//! statistic, which matters for a motif that is almost always absent.

use crate::audit::plan::Plan;
use crate::graph::Drawn;
use crate::network_statistics::for_audits::Statistics;
use crate::samplers::stub_pairing::expected_clashes;
use crate::samplers::{MatchingStrict, Switching, Winners};
use crate::sampling::driver::Driver;
use crate::size_estimate::SizeEstimator;
use crate::stats::moments::Moments;
use crate::stats::weights::{Sums, Weights};
use crate::{Edge, Error, Rng, Sampler, Space};

const PILOT_DRAWS: u64 = 128;
/// Thresholds lie at these quantiles of the pilot, and just below its least value.
const QUANTILES: [f64; 4] = [0.1, 0.5, 0.9, 1.0];
/// A reference worth fewer draws is too poor to judge anything by.
pub(crate) const LEAST_EFFECTIVE: f64 = 100.0;

/// The reference makes as many draws as the sampler, within these bounds and its budget.
const DRAWS: (u64, u64) = (1_000, 100_000);
/// The joins of stubs that a reference may take, which is some seconds; and a tenth of that, once
/// the verdict is plain without it.
const BUDGET: f64 = 5e8;

/// The weight of the draws above one threshold of one statistic.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    pub statistic: usize,
    pub threshold: f64,
    pub above: Sums,
}

/// The statistics of a run of draws.
#[derive(Clone, Debug, Default)]
pub(crate) struct ThresholdCounts {
    pub cuts: Vec<Cut>,
    pub moments: Vec<Moments>,
}

impl ThresholdCounts {
    fn from_pilot(pilot: &[Vec<f64>]) -> Self {
        let statistics = pilot.first().map_or(0, Vec::len);
        let mut cuts = Vec::new();
        for statistic in 0..statistics {
            let mut values: Vec<f64> = pilot.iter().map(|values| values[statistic]).collect();
            values.sort_by(f64::total_cmp);
            let quantiles = QUANTILES.map(|q| values[(q * (values.len() - 1) as f64) as usize]);
            let mut thresholds = [&[values[0].next_down()], &quantiles[..]].concat();
            thresholds.dedup();
            cuts.extend(thresholds.into_iter().map(|threshold| Cut {
                statistic,
                threshold,
                above: Sums::default(),
            }));
        }
        Self { cuts, moments: vec![Moments::default(); statistics] }
    }

    /// The same thresholds, with no draws.
    pub(crate) fn emptied(&self) -> Self {
        let cuts = self.cuts.iter().map(|cut| Cut { above: Sums::default(), ..*cut }).collect();
        Self { cuts, moments: vec![Moments::default(); self.moments.len()] }
    }

    pub(crate) fn add(&mut self, values: &[f64], weight: f64) {
        self.cuts
            .iter_mut()
            .filter(|cut| values[cut.statistic] > cut.threshold)
            .for_each(|cut| cut.above.add(weight));
        self.moments.iter_mut().zip(values).for_each(|(moments, &value)| moments.add(value, weight));
    }

    pub(crate) fn rescale(&mut self, factor: f64) {
        self.cuts.iter_mut().for_each(|cut| cut.above.rescale(factor));
        self.moments.iter_mut().for_each(|moments| moments.rescale(factor));
    }
}

/// A sampler that is uniform by construction, without depending on a chain's length.
pub(crate) struct ReferenceSampler<'a> {
    pub name: String,
    pub sampler: Box<dyn Sampler + 'a>,
    /// The estimated logarithm of the size of the space, if it was not counted.
    pub ln_size: Option<f64>,
    /// About how many joins of stubs a draw is worth.
    cost: f64,
}

impl<'a> ReferenceSampler<'a> {
    /// Exact draws if there are any; else `matching-strict` where it is fast; else `winners`. A
    /// sampler is not its own reference, so `audited` takes the next in line. `None` if all are slow.
    pub(crate) fn choose(plan: &'a Plan, audited: &str, driver: &mut Driver) -> Result<Option<Self>, Error> {
        let edges = plan.space.edges().max(1) as f64;
        if let Some(draw) = &plan.exact {
            let sampler = Box::new(|_: &Space, rng: &mut Rng| draw(rng));
            let cost = 50.0 * edges.max(plan.space.nodes() as f64);
            return Ok(Some(Self { name: "exact".into(), sampler, ln_size: None, cost }));
        }
        // The others draw uniformly from simple graphs.
        if plan.space.simple_degrees().is_none() || (plan.space.connected_only() && plan.ranks.is_none()) {
            return Ok(None);
        }
        if let Some(ranks) = &plan.ranks {
            let sampler = Box::new(|_: &Space, rng: &mut Rng| ranks.draw(rng));
            return Ok(Some(Self { name: "exact".into(), sampler, ln_size: None, cost: 50.0 * edges }));
        }
        let clashes = expected_clashes(&plan.space);
        let cost = (16.0 + 8.0 * clashes) * (1.0 + clashes / 16.0) * edges;
        if cost * DRAWS.0 as f64 > BUDGET {
            return Ok(None);
        }
        let size = SizeEstimator::new().samples(32).run_with(&plan.space, driver)?;
        let attempts = 10f64.powf(-size.log10_simple);
        let finishes = attempts * edges <= (4.0 * cost).max(1e4);
        let sampler: Box<dyn Sampler> = match audited {
            _ if finishes && audited != "matching-strict" => Box::new(MatchingStrict::new()),
            "winners" => Box::new(Switching::with_triangles()),
            _ => Box::new(Winners::new()),
        };
        let ln_size = Some(size.log10_count * std::f64::consts::LN_10);
        Ok(Some(Self { name: sampler.name(), sampler, ln_size, cost }))
    }
}

/// The reference of one audit, and its draws.
pub(crate) struct ReferenceDraws<'a> {
    pub source: ReferenceSampler<'a>,
    statistics: &'a Statistics,
    pub weights: Weights,
    pub structure: ThresholdCounts,
    /// One of its graphs.
    pub example: Vec<Edge>,
}

impl<'a> ReferenceDraws<'a> {
    /// Chooses the reference, if there is one, and runs the pilot.
    pub(crate) fn new(plan: &'a Plan, audited: &str, driver: &mut Driver) -> Result<Option<Self>, Error> {
        let Some(statistics) = &plan.statistics else { return Ok(None) };
        let Some(source) = ReferenceSampler::choose(plan, audited, driver)? else { return Ok(None) };
        let (mut pilot, mut example) = (Vec::new(), Vec::new());
        let measurer = || {
            let mut measure = statistics.measurer();
            move |graph: Drawn<'_>| (measure(graph), graph.edges().to_vec())
        };
        driver.draw(&*source.sampler, &plan.space, PILOT_DRAWS, measurer, |draw| {
            if let Some(((values, edges), _)) = draw {
                pilot.push(values);
                example = edges;
            }
            Ok(())
        })?;
        let structure = ThresholdCounts::from_pilot(&pilot);
        Ok(Some(Self { source, statistics, weights: Weights::default(), structure, example }))
    }

    /// Draws on, to match `audited` draws of the sampler, whose verdict may be plain without it.
    pub fn extend_to(&mut self, audited: u64, is_plain: bool, driver: &mut Driver) -> Result<(), Error> {
        let Self { statistics, .. } = *self;
        let affordable = (BUDGET / self.source.cost / if is_plain { 10.0 } else { 1.0 }) as u64;
        let samples = audited.clamp(DRAWS.0, DRAWS.1).min(affordable).saturating_sub(self.weights.draws);
        let take = |draw: Option<(Vec<f64>, f64)>| {
            if let Some((values, weight)) = self.weights.admit(draw, |factor| self.structure.rescale(factor))
            {
                self.structure.add(&values, weight);
            }
            Ok(())
        };
        Ok(driver.draw(&*self.source.sampler, &statistics.space, samples, || statistics.measurer(), take)?)
    }

    /// Why its draws are of no use, if so.
    pub(crate) fn weakness(&self) -> Option<Error> {
        let (name, worth) = (&self.source.name, self.weights.effective());
        let limit = format!("the draws of `{name}` are worth only {worth:.0} plain ones");
        (!self.is_sound()).then(|| Error::limit(limit, "the other tests need no reference"))
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.weights.effective() >= LEAST_EFFECTIVE && !self.structure.cuts.is_empty()
    }
}
