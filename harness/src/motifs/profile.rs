//! The motifs of a network against a null model.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::statistics::{Motif, motif_counter, motifs_of};
use crate::samplers::driver::Driver;
use crate::stats::moments::Moments;
use crate::stats::weights::{Sums, Weights};
use crate::{Edge, Error, Kind, Promise, Sampler, Space};

const MAX_BARS: f64 = 40.0;
/// With fewer effective draws, the standard errors cannot be trusted.
const FEW_DRAWS: f64 = 100.0;

/// The motifs of a space under one sampler.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MotifReport {
    /// The space.
    pub space: String,
    /// Its kind, which is the null model.
    pub kind: Kind,
    /// The name of the sampler.
    pub sampler: String,
    /// The seed of the run.
    pub seed: u64,
    /// The number of draws.
    pub samples: u64,
    /// What they are worth, given their weights.
    pub effective_samples: f64,
    /// Each motif of the kind.
    pub motifs: Vec<MotifResult>,
    /// Reasons for care.
    pub warnings: Vec<String>,
}

/// One motif. Each `_se` is the standard error of the field before it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct MotifResult {
    pub name: String,
    pub description: String,
    /// Its count in the network; `None` if only degrees were given.
    pub observed: Option<f64>,
    pub mean: f64,
    pub mean_se: f64,
    pub sd: f64,
    pub sd_se: f64,
    /// `None` if nothing was observed, or all draws have the same count.
    pub z: Option<f64>,
    pub z_se: Option<f64>,
    /// The share of draws with at least the observed count, and with at most that count. The
    /// network counts as one more draw, so neither is ever 0.
    pub p_above: Option<f64>,
    pub p_below: Option<f64>,
    /// Twice the smaller of those.
    pub p: Option<f64>,
    pub p_se: Option<f64>,
    /// The null distribution: from, to, and the share of the draws.
    pub histogram: Vec<[f64; 3]>,
}

#[derive(Clone, Default)]
struct Null {
    moments: Moments,
    /// The weight at each value, by its bits.
    values: FxHashMap<u64, Sums>,
}

/// Counts the motifs in `samples` draws, and in the start graph if that is a network.
pub fn motif_profile(
    driver: &mut Driver,
    sampler: &dyn Sampler,
    space: &Space,
    samples: u64,
) -> Result<MotifReport, Error> {
    let observed = space.start_is_observed().then(|| motif_counter(space)(space.start()));
    profile_against(driver, sampler, space, samples, |index| Some(observed.as_ref()?[index]))
}

/// The same, with the observed value of each motif given by its index.
pub(crate) fn profile_against(
    driver: &mut Driver,
    sampler: &dyn Sampler,
    space: &Space,
    samples: u64,
    observed: impl Fn(usize) -> Option<f64>,
) -> Result<MotifReport, Error> {
    if samples < 2 {
        return Err(Error::Setting("a standard deviation needs at least 2 samples".into()));
    }
    let motifs = motifs_of(space.kind());
    let (mut weights, mut nulls) = (Weights::default(), vec![Null::default(); motifs.len()]);
    let counter = || {
        let mut count = motif_counter(space);
        move |edges: &[Edge]| count(edges)
    };
    driver.draw(sampler, space, samples, counter, |draw| {
        let admitted = weights.admit(draw, |factor| {
            for null in &mut nulls {
                null.moments.rescale(factor);
                null.values.values_mut().for_each(|sums| sums.rescale(factor));
            }
        });
        let Some((counts, weight)) = admitted else { return Ok(()) };
        for (null, count) in nulls.iter_mut().zip(counts) {
            null.moments.add(count, weight);
            null.values.entry(count.to_bits()).or_default().add(weight);
        }
        Ok(())
    })?;
    if weights.graphs == 0 {
        return Err(Error::limit(
            format!("all {samples} draws have weight 0"),
            "raise --colony, or try `switching-triangle`",
        ));
    }
    let motifs: Vec<_> = (0..)
        .zip(motifs)
        .zip(&nulls)
        .map(|((index, motif), null)| null.result(motif, observed(index), &weights))
        .collect();
    let warnings = [
        (
            sampler.promise(space.kind()) == Promise::Biased,
            "this sampler is not uniform; `audit` shows what that does to each z-score",
        ),
        (
            weights.effective() < FEW_DRAWS,
            "the draws are worth fewer than 100, so the standard errors are themselves uncertain",
        ),
        (
            motifs.iter().all(|motif| motif.sd == 0.0),
            "no count varies: the degrees may fix them, or the sampler may be stuck, which `mixing` shows",
        ),
    ];
    Ok(MotifReport {
        space: space.to_string(),
        kind: space.kind(),
        sampler: sampler.name(),
        seed: driver.seed(),
        samples,
        effective_samples: weights.effective(),
        motifs,
        warnings: warnings.into_iter().filter(|warning| warning.0).map(|warning| warning.1.into()).collect(),
    })
}

impl Null {
    fn result(
        &self,
        &(name, description, _): &Motif,
        observed: Option<f64>,
        weights: &Weights,
    ) -> MotifResult {
        let mut values: Vec<(f64, Sums)> =
            self.values.iter().map(|(&bits, &sums)| (f64::from_bits(bits), sums)).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The share of a tail with the network added to it, and the standard error of that.
        let tail = |within: &dyn Fn(f64) -> bool| {
            let mut sums = Sums::default();
            values.iter().filter(|value| within(value.0)).for_each(|value| sums.merge(value.1));
            weights.share_with_one_more(sums)
        };
        let tails =
            observed.map(|observed| [tail(&|value| value >= observed), tail(&|value| value <= observed)]);
        let smaller = tails.map(|[above, below]| if above.0 < below.0 { above } else { below });
        let (mean, sd, z) =
            (self.moments.mean(), self.moments.sd(), observed.and_then(|observed| self.moments.z(observed)));
        MotifResult {
            name: name.into(),
            description: description.into(),
            observed,
            mean: mean.value,
            mean_se: mean.error,
            sd: sd.value,
            sd_se: sd.error,
            z: z.map(|z| z.value),
            z_se: z.map(|z| z.error),
            p_above: tails.map(|tails| tails[0].0),
            p_below: tails.map(|tails| tails[1].0),
            p: smaller.map(|tail| (2.0 * tail.0).min(1.0)),
            p_se: smaller.map(|tail| 2.0 * tail.1),
            histogram: histogram(&values, weights.total.weight),
        }
    }
}

/// Bars that each span equally many of the possible values, which lie a smallest gap apart.
fn histogram(values: &[(f64, Sums)], total: f64) -> Vec<[f64; 3]> {
    let (least, most) = (values[0].0, values[values.len() - 1].0);
    let gap = values.windows(2).map(|pair| pair[1].0 - pair[0].0).reduce(f64::min).unwrap_or(1.0);
    let (first, width) = (least - gap / 2.0, gap * (((most - least) / gap + 1.0) / MAX_BARS).ceil());
    let bar = |value: f64| ((value - first) / width).floor();
    let bars = values.chunk_by(|a, b| bar(a.0) == bar(b.0)).map(|run| {
        let from = first + width * bar(run[0].0);
        [from, from + width, run.iter().map(|value| value.1.weight).sum::<f64>() / total]
    });
    bars.collect()
}
