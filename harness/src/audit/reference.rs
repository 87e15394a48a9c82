//! Independent draws to compare a sampler's graphs with, where they cannot be tallied one by one.
//!
//! Each statistic is cut at a few thresholds, taken from a pilot run that is then thrown away, and
//! the shares above each threshold are compared. That needs no assumption about the law of the
//! statistic, which matters for a motif that is almost always absent.

use super::frame::Frame;
use crate::estimate::SizeEstimator;
use crate::motifs::statistics::Statistics;
use crate::samplers::driver::Driver;
use crate::samplers::pairing::expected_clashes;
use crate::samplers::{MatchingStrict, Switching, Winners};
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
pub(super) struct Cut {
    pub statistic: usize,
    pub threshold: f64,
    pub above: Sums,
}

/// The statistics of a run of draws.
#[derive(Clone, Debug, Default)]
pub(super) struct Structure {
    pub cuts: Vec<Cut>,
    pub moments: Vec<Moments>,
}

impl Structure {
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
    pub(super) fn emptied(&self) -> Self {
        let cuts = self.cuts.iter().map(|cut| Cut { above: Sums::default(), ..*cut }).collect();
        Self { cuts, moments: vec![Moments::default(); self.moments.len()] }
    }

    pub(super) fn add(&mut self, values: &[f64], weight: f64) {
        self.cuts
            .iter_mut()
            .filter(|cut| values[cut.statistic] > cut.threshold)
            .for_each(|cut| cut.above.add(weight));
        self.moments.iter_mut().zip(values).for_each(|(moments, &value)| moments.add(value, weight));
    }

    pub(super) fn rescale(&mut self, factor: f64) {
        self.cuts.iter_mut().for_each(|cut| cut.above.rescale(factor));
        self.moments.iter_mut().for_each(|moments| moments.rescale(factor));
    }
}

/// A sampler that is uniform by construction, without depending on a chain's length.
pub(crate) struct Independent<'a> {
    pub name: String,
    pub sampler: Box<dyn Sampler + 'a>,
    /// The estimated logarithm of the size of the space, if it was not counted.
    pub ln_size: Option<f64>,
    /// About how many joins of stubs a draw is worth.
    cost: f64,
}

impl<'a> Independent<'a> {
    /// Exact draws if there are any; else `matching-strict` where it is fast; else `winners`. A
    /// sampler is not its own reference, so `audited` takes the next in line. `None` if all are slow.
    pub(crate) fn choose(
        frame: &'a Frame,
        audited: &str,
        driver: &mut Driver,
    ) -> Result<Option<Self>, Error> {
        let edges = frame.space.edges().max(1) as f64;
        if frame.space.rules().is_some() {
            let Some(draw) = &frame.exact else { return Ok(None) };
            let sampler = Box::new(|_: &Space, rng: &mut Rng| draw(rng));
            let cost = 50.0 * edges.max(frame.space.nodes() as f64);
            return Ok(Some(Self { name: "exact".into(), sampler, ln_size: None, cost }));
        }
        if let Some(ranks) = &frame.ranks {
            let sampler = Box::new(|_: &Space, rng: &mut Rng| ranks.counted.draw(rng));
            return Ok(Some(Self { name: "exact".into(), sampler, ln_size: None, cost: 50.0 * edges }));
        }
        let clashes = expected_clashes(&frame.space);
        let cost = (16.0 + 8.0 * clashes) * (1.0 + clashes / 16.0) * edges;
        if cost * DRAWS.0 as f64 > BUDGET {
            return Ok(None);
        }
        let size = SizeEstimator::new().samples(32).run_with(&frame.space, driver)?;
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
pub(super) struct Control<'a> {
    pub source: Independent<'a>,
    pub weights: Weights,
    pub structure: Structure,
    /// One of its graphs.
    pub specimen: Vec<Edge>,
}

impl<'a> Control<'a> {
    /// Chooses the reference, if there is one, and runs the pilot.
    pub(super) fn new(
        frame: &'a Frame,
        statistics: &Statistics,
        audited: &str,
        driver: &mut Driver,
    ) -> Result<Option<Self>, Error> {
        let Some(source) = Independent::choose(frame, audited, driver)? else { return Ok(None) };
        let (mut pilot, mut specimen) = (Vec::new(), Vec::new());
        let measurer = || {
            let mut measure = statistics.measurer();
            move |edges: &[Edge]| (measure(edges), edges.to_vec())
        };
        driver.draw(&*source.sampler, &frame.space, PILOT_DRAWS, measurer, |draw| {
            if let Some(((values, edges), _)) = draw {
                pilot.push(values);
                specimen = edges;
            }
            Ok(())
        })?;
        Ok(Some(Self {
            source,
            weights: Weights::default(),
            structure: Structure::from_pilot(&pilot),
            specimen,
        }))
    }

    /// Draws on, to match `audited` draws of the sampler.
    pub(super) fn keep_up(
        &mut self,
        space: &Space,
        statistics: &Statistics,
        audited: u64,
        verdict_is_plain: bool,
        driver: &mut Driver,
    ) -> Result<(), Error> {
        let affordable = (BUDGET / self.source.cost / if verdict_is_plain { 10.0 } else { 1.0 }) as u64;
        let samples = audited.clamp(DRAWS.0, DRAWS.1).min(affordable).saturating_sub(self.weights.draws);
        let take = |draw: Option<(Vec<f64>, f64)>| {
            if let Some((values, weight)) = self.weights.admit(draw, |factor| self.structure.rescale(factor))
            {
                self.structure.add(&values, weight);
            }
            Ok(())
        };
        Ok(driver.draw(&*self.source.sampler, space, samples, || statistics.measurer(), take)?)
    }

    /// Why its draws are of no use, if so.
    pub(super) fn weakness(&self) -> Option<Error> {
        let (name, worth) = (&self.source.name, self.weights.effective());
        let limit = format!("the draws of `{name}` are worth only {worth:.0} plain ones");
        (!self.is_sound()).then(|| Error::limit(limit, "the other tests need no reference"))
    }

    pub(super) fn is_sound(&self) -> bool {
        self.weights.effective() >= LEAST_EFFECTIVE && !self.structure.cuts.is_empty()
    }
}
