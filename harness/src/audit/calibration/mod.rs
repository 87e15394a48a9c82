//! The audit's own error rates, over many seeds. `make calibration` runs the full form.

mod cases;
mod generators;
mod mutation_score;
mod null_tests;
mod report;

use rayon::prelude::*;
use statrs::distribution::{Binomial, DiscreteCDF};

use super::{DEFAULT_ALPHA, Plan, SingleAudit, Source};
use crate::report::{Report, Saved};
use crate::samplers::Exact;
use crate::sampling::driver::Driver;
use crate::{Audit, Sampler, Space, SpaceReport, Verdict};
use cases::{EXCHANGES, FAMILIES, NULLS, PERMUTATIONS, PLANTS, courses, fixed_points};
use report::{Calibration, Rate};

fn space(spec: &str) -> Space {
    spec.parse().unwrap()
}

fn seed() -> u64 {
    std::env::var("FAIRDRAW_TEST_SEED").map_or(0, |seed| seed.parse().unwrap())
}

const ALPHAS: [f64; 2] = [0.05, 0.01];
/// A rate is wrong if a count so far on the wrong side has less than this chance. With about 100
/// rates, a sound audit fails this test about once in 1,000 at most.
const SURPRISE: f64 = 1e-5;

fn trial(plan: &Plan, sampler: &dyn Sampler, samples: u64, alpha: f64, run: u64) -> SpaceReport {
    let trial = SingleAudit { plan, samples: Some(samples), alpha, gaussian: false };
    trial.verdict_only(Source::Sampler(sampler), &mut Driver::new(seed() << 32 | run)).unwrap()
}

/// Whether the run would have failed at a smaller alpha: the same draws, with the level scaled.
fn fails_at(report: &SpaceReport, alpha: f64) -> bool {
    let Some(level) = report.test_level else { return report.verdict.is_failure() };
    report.tests.iter().any(|test| test.log10_p < (level * alpha / ALPHAS[0]).log10())
}

/// Whether so many failures agree with a rate of at most alpha or, if a bias is planted, of at least 9 in 10.
fn holds(planted: Option<f64>, alpha: f64, failures: u64, runs: u64) -> bool {
    let law = Binomial::new(if planted.is_some() { 0.9 } else { alpha }, runs).unwrap();
    let chance = if planted.is_some() {
        law.cdf(failures)
    } else {
        failures.checked_sub(1).map_or(1.0, |fewer| law.sf(fewer))
    };
    chance >= SURPRISE
}

fn rate(sampler: &str, planted: Option<f64>, alpha: f64, runs: &[Vec<SpaceReport>]) -> Rate {
    let count = |holds: &dyn Fn(&SpaceReport) -> bool| {
        runs.iter().filter(|spaces| spaces.iter().any(holds)).count() as u64
    };
    let failures = if planted.is_some() {
        count(&|report| report.verdict.is_failure())
    } else {
        count(&|report| fails_at(report, alpha))
    };
    let first = &runs[0][0];
    Rate {
        sampler: sampler.into(),
        space: if runs[0].len() > 1 {
            "the small spaces of the quick battery".into()
        } else {
            first.space.clone()
        },
        method: format!("{:?}", first.method.unwrap()).to_lowercase(),
        samples: first.samples,
        planted,
        alpha,
        failures,
        inconclusive: count(&|report| report.verdict == Verdict::Inconclusive),
        holds: holds(planted, alpha, failures, runs.len() as u64),
    }
}

fn calibrate(seeds: u64, full: bool) -> Calibration {
    let over_seeds = |run: &(dyn Fn(u64) -> Vec<SpaceReport> + Sync)| {
        (0..seeds).into_par_iter().map(run).collect::<Vec<_>>()
    };
    let mut rates = Vec::new();
    for null in NULLS.iter().chain(FAMILIES).filter(|null| full || null.quick) {
        let (plan, sampler) = (Plan::new(&space(null.spec)), (null.sampler)(null.spec));
        let runs = over_seeds(&|run| vec![trial(&plan, &*sampler, null.samples, ALPHAS[0], run)]);
        rates.extend(ALPHAS.map(|alpha| rate(null.label, None, alpha, &runs)));
    }
    for null in EXCHANGES.iter().filter(|null| full || null.quick) {
        let (plan, sampler) = (Plan::for_few_draws(&space(null.spec)), (null.sampler)(null.spec));
        let runs = over_seeds(&|run| vec![trial(&plan, &*sampler, null.samples, ALPHAS[0], run)]);
        rates.extend(ALPHAS.map(|alpha| rate(null.label, None, alpha, &runs)));
    }
    for (label, audit, sampler, _) in courses().into_iter().filter(|scheduler| full || scheduler.3) {
        // Where such a run stops depends on alpha, so each alpha has runs of its own.
        rates.extend(ALPHAS.map(|alpha| {
            let (audit, source) = (audit.clone().alpha(alpha), Source::Sampler(&*sampler));
            let run =
                |run| audit.clone().seed(seed() << 32 | run).run_with(source, None, false).unwrap().spaces;
            let without_level = |mut report: SpaceReport| {
                report.test_level = None;
                report
            };
            rate(label, None, alpha, &over_seeds(&|seed| run(seed).into_iter().map(without_level).collect()))
        }));
    }
    if full {
        let audit = |run| {
            Audit::new().alpha(ALPHAS[0]).max_nodes(30).seed(seed() << 32 | run).run_with(
                Source::Sampler(&Exact::new()),
                None,
                false,
            )
        };
        let runs = over_seeds(&|run| audit(run).unwrap().spaces);
        rates.extend(ALPHAS.map(|alpha| rate("exact, one alpha for all spaces", None, alpha, &runs)));
    }
    for plant in PLANTS.iter().filter(|plant| full || plant.quick) {
        let (plan, alpha) = (Plan::new(&space(plant.spec)), DEFAULT_ALPHA);
        let stated = trial(&plan, &*(plant.sampler)(plant.spec, 0.0), plant.samples, alpha, seeds)
            .detectable_bias
            .unwrap();
        let sampler = (plant.sampler)(plant.spec, stated);
        rates.push(rate(
            plant.label,
            Some(stated),
            alpha,
            &over_seeds(&|run| vec![trial(&plan, &*sampler, plant.samples, alpha, run)]),
        ));
    }
    let (plan, alpha) = (Plan::for_few_draws(&space(PERMUTATIONS)), DEFAULT_ALPHA);
    for samples in [64, 200, 1_000].into_iter().filter(|&samples| full || samples == 200) {
        let sound = trial(&plan, &fixed_points(1.0), samples, alpha, seeds);
        let probe = sound.probes.iter().find(|probe| probe.name == "edges of the start").unwrap();
        let sampler = fixed_points(1.0 + probe.detectable_shift.unwrap());
        let runs = over_seeds(&|run| vec![trial(&plan, &sampler, samples, alpha, run)]);
        rates.push(rate(
            "more edges of the start, in standard deviations",
            probe.detectable_shift,
            alpha,
            &runs,
        ));
    }
    Calibration { seeds, rates, ..Calibration::default() }
}

#[test]
fn error_rates_hold_on_200_seeds() {
    let calibration = calibrate(200, false);
    assert!(calibration.rates.iter().all(|rate| rate.holds), "{}", calibration.text());
}

#[test]
#[ignore = "takes minutes; run it with `make calibration`"]
fn error_rates_hold_on_2000_seeds() {
    let Calibration { seeds, rates, .. } = calibrate(2000, true);
    assert!(update(|kept| Calibration { seeds, rates, ..kept }).rates.iter().all(|rate| rate.holds));
}

#[test]
fn error_rates_hold_for_generators_on_200_seeds() {
    let calibration =
        Calibration { seeds: 200, rates: generators::calibrate(200, false), ..Calibration::default() };
    assert!(calibration.rates.iter().all(|rate| rate.holds), "{}", calibration.text());
}

#[test]
#[ignore = "takes minutes; run it with `make calibration`"]
fn error_rates_hold_for_generators_on_2000_seeds() {
    let generators = generators::calibrate(2000, true);
    assert!(update(|kept| Calibration { generators, ..kept }).generators.iter().all(|rate| rate.holds));
}

#[test]
fn error_rates_hold_for_null_tests_on_200_seeds() {
    let calibration =
        Calibration { seeds: 200, null_tests: null_tests::calibrate(200, false), ..Calibration::default() };
    assert!(calibration.null_tests.iter().all(|rate| rate.holds), "{}", calibration.text());
}

#[test]
#[ignore = "takes minutes; run it with `make calibration`"]
fn error_rates_hold_for_null_tests_on_2000_seeds() {
    let null_tests = null_tests::calibrate(2000, true);
    assert!(update(|kept| Calibration { null_tests, ..kept }).null_tests.iter().all(|rate| rate.holds));
}

#[test]
#[ignore = "takes minutes; run it with `make calibration`"]
fn error_rates_hold_for_null_models() {
    let null_models = null_tests::calibrate_models();
    assert!(update(|kept| Calibration { null_models, ..kept }).null_models.iter().all(|rate| rate.holds));
}

#[test]
#[ignore = "takes minutes; run it with `make mutations`"]
fn the_mutation_suite_is_caught_and_its_controls_pass() {
    let only = std::env::var("ONLY").unwrap_or_default();
    let mutations = mutation_score::measure(seed() + 1, &only, &stored().mutations);
    assert!(mutation_score::holds(&update(|kept| Calibration { mutations, ..kept }).mutations));
}

fn folder() -> &'static std::path::Path {
    concat!(env!("CARGO_MANIFEST_DIR"), "/../reports/calibration").as_ref()
}

fn stored() -> Calibration {
    Saved::read(&folder().join("calibration.json")).unwrap().open().unwrap()
}

/// Writes reports/calibration again with one part changed.
fn update(change: impl FnOnce(Calibration) -> Calibration) -> Calibration {
    let calibration = change(stored());
    crate::output_folder::write_files(folder(), &calibration.files()).unwrap();
    println!("{}", calibration.text());
    calibration
}
