//! From the values of the null graphs to a report.

use super::adjusted_p::adjust;
use super::distribution::Distribution;
use super::{NullDraw, NullReport, NullResult, NullTest};
use crate::network_statistics::for_null_tests::Quantity;
use crate::stats::weights::Weights;
use crate::{Error, Memory, Promise, Sampler};

/// With fewer effective draws, the standard errors cannot be trusted.
const FEW_DRAWS: f64 = 100.0;

pub(super) fn summarise(
    test: &NullTest<'_>,
    sampler: &dyn Sampler,
    memory: Option<Memory>,
    quantities: &[Quantity],
    observed: Option<&[f64]>,
    draws: &[NullDraw],
) -> Result<NullReport, Error> {
    check(test.samples, quantities, observed, draws)?;
    let (totals, weights) = weigh(draws)?;
    let graphs = || draws.iter().filter(|draw| !draw.values.is_empty());
    let mut has_no_unit = false;
    let distributions: Vec<_> = (0..quantities.len())
        .map(|index| {
            let mean = |index: usize| {
                graphs().zip(&weights).map(|(draw, weight)| weight * draw.values[index]).sum::<f64>()
            };
            let unit = quantities[index].is_relative.then(|| mean(index - 2) / mean(index - 1));
            has_no_unit |= unit.is_some_and(|unit| !unit.is_normal());
            let unit = unit.filter(|unit| unit.is_normal()).unwrap_or(1.0);
            let values = graphs().map(|draw| draw.values[index] / unit).collect();
            Distribution::new(values, observed.map(|values| values[index] / unit), &weights, &totals)
        })
        .collect();
    let correlated = distributions.iter().any(|each| each.is_correlated(quantities.len()));
    let autocorrelation_time =
        correlated.then(|| distributions.iter().map(Distribution::autocorrelation_time).fold(1.0, f64::max));
    let mut results: Vec<_> =
        distributions.into_iter().zip(quantities).map(|(each, name)| each.result(name, correlated)).collect();
    // The check takes the draws to be independent, and a running chain gets a warning of its own.
    let memory = memory.filter(|_| !correlated);
    if memory.is_some() {
        results.iter_mut().for_each(|result| add_midpoint_error(result, totals.effective()));
    }
    // As in p, the network counts for the heaviest draw, and for as many draws as are worth one.
    adjust(&mut results, &weights, totals.largest() * autocorrelation_time.unwrap_or(1.0));
    let mut rest = &mut results[..];
    for family in quantities.chunk_by(|a, b| a.family == b.family) {
        let (own, later) = rest.split_at_mut(family.len());
        if family[0].profiled {
            add_profile(own);
        }
        rest = later;
    }
    let mut conventions: Vec<String> = quantities.iter().filter_map(|each| each.convention.clone()).collect();
    conventions.dedup();
    let mut report = NullReport {
        space: test.space.to_string(),
        kind: test.space.kind(),
        family: test.space.family(),
        law: test.space.law_in_words(),
        sampler: sampler.name(),
        seed: test.driver.seed(),
        samples: test.samples,
        effective_samples: totals.effective() / autocorrelation_time.unwrap_or(1.0),
        autocorrelation_time,
        choice: test.choice.clone(),
        memory,
        results,
        warnings: Vec::new(),
        conventions,
        weights: weights.iter().filter(|_| totals.weighted).map(|each| each / totals.total.weight).collect(),
    };
    report.warnings =
        warnings(&report, sampler.promise(report.kind), !test.space.options().forbid.is_empty());
    report.warnings.extend(has_no_unit.then(|| {
        "no null graph has a triangle, so the small-world ratio has no bound; what is shown is clustering over path length".into()
    }));
    Ok(report)
}

fn check(
    samples: u64,
    quantities: &[Quantity],
    observed: Option<&[f64]>,
    draws: &[NullDraw],
) -> Result<(), Error> {
    if draws.len() as u64 != samples {
        return Err(Error::Setting(format!(
            "the test has {samples} null graphs, but {} were given",
            draws.len()
        )));
    }
    observed.into_iter().try_for_each(|values| Quantity::check(quantities, values, None))?;
    (0..).zip(draws).filter(|(_, draw)| !draw.values.is_empty()).try_for_each(|(index, draw)| {
        if !draw.log_weight.is_finite() {
            return Err(Error::Setting(format!("null graph {index} has the log weight {}", draw.log_weight)));
        }
        Quantity::check(quantities, &draw.values, Some(index))
    })
}

/// The sums of the weights, and the weight of each draw that holds a graph.
fn weigh(draws: &[NullDraw]) -> Result<(Weights, Vec<f64>), Error> {
    let (mut totals, mut weights) = (Weights::default(), Vec::<f64>::new());
    for draw in draws {
        let graph = (!draw.values.is_empty()).then_some(((), draw.log_weight));
        let admitted = totals.admit(graph, |factor| weights.iter_mut().for_each(|weight| *weight *= factor));
        weights.extend(admitted.map(|((), weight)| weight));
    }
    if weights.is_empty() {
        let limit = format!("all {} draws have weight 0", draws.len());
        return Err(Error::limit(limit, "raise --colony, or try `switching-triangle`"));
    }
    Ok((totals, weights))
}

/// Another seed gives another midpoint, and draws that remember theirs all move with it.
///
/// Let a function have the weight a² on each eigenvalue λ of a reversible sampler. Its mean over the draws then varies from midpoint
/// to midpoint by Σa²λ²(1 − λ²), and the function from draw to draw by Σa²(1 − λ²), which is no less. So the midpoint adds at most the
/// error of an estimate from one draw.
fn add_midpoint_error(result: &mut NullResult, draws: f64) {
    let errors =
        [&mut result.mean_se, &mut result.sd_se].into_iter().chain(&mut result.z_se).chain(&mut result.p_se);
    errors.for_each(|error| *error *= (draws + 1.0).sqrt());
}

/// Scales the z-scores of one statistic to length 1.
fn add_profile(family: &mut [NullResult]) {
    let length = family.iter().filter_map(|result| result.z).map(|z| z * z).sum::<f64>().sqrt();
    if family.len() > 1 && length > 0.0 {
        family.iter_mut().for_each(|result| result.profile = result.z.map(|z| z / length));
    }
}

fn warnings(report: &NullReport, promise: Promise, forbids: bool) -> Vec<String> {
    let mut warnings = Vec::from_iter(report.memory_warning());
    if promise == Promise::Biased {
        warnings.push("this sampler is not uniform; `audit` shows what that does to each z-score".into());
    }
    if let Some(time) = report.autocorrelation_time {
        warnings.push(format!(
            "successive draws are correlated, as those of one running chain are: about {time:.1} are worth one. \
             The standard errors allow for that, and p does so approximately; neither allows for a chain \
             that has not yet forgotten its start. Take more steps between draws"
        ));
    }
    if report.effective_samples < FEW_DRAWS {
        warnings.push(
            "the draws are worth fewer than 100, so the standard errors are themselves uncertain".into(),
        );
    }
    if report.results.iter().all(|result| result.sd == 0.0) {
        let rules = match (report.family.fixes_degrees(), forbids) {
            (true, true) => "the degrees and the forbidden or unknown pairs",
            (true, false) => "the degrees",
            (false, _) => "the model",
        };
        warnings.push(format!(
            "no count varies: {rules} may fix them, or the sampler may be stuck, which `mixing` shows"
        ));
    }
    warnings
}
