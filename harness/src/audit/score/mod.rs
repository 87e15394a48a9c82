//! The third stage: the tests of the draws, and the figures of a report. It draws nothing and decides nothing.

pub(crate) mod arranged_tally;
pub(crate) mod edge_count;
mod frequency_curves;
pub(crate) mod hypothesis_tests;
mod most_affected;
pub(crate) mod pair_groups;
pub(crate) mod power;

use std::f64::consts::LN_10;

use super::{Curves, Finding, Reference, Scope, Shift, TestResult};
use crate::stats::{Score, normality};
use crate::{Probe, Rng};
use arranged_tally::Evidence;
use hypothesis_tests::{CHECKS, Check};

/// The Gaussian checks need a few frequencies, and their simulation grows with the number.
const GAUSSIAN_SIZES: std::ops::RangeInclusive<usize> = 5..=2_000;

/// [`SpaceReport`](super::SpaceReport) explains the fields. The default is that of no draws.
#[derive(Default)]
pub(crate) struct Scores {
    pub tests: Vec<TestResult>,
    pub failed: Vec<&'static Check>,
    /// Alpha, divided among the tests (Bonferroni).
    pub level: f64,
    pub detectable_bias: Option<(f64, Scope)>,
    pub detectable_shift: Option<f64>,
    /// With its noise floor.
    pub total_variation: Option<(f64, f64)>,
    pub findings: Vec<Finding>,
    pub statistics: Vec<Shift>,
    pub probes: Vec<Probe>,
    pub reference: Option<Reference>,
    pub curves: Option<Curves>,
}

impl Scores {
    pub(crate) fn has_failed(&self, test: &str) -> bool {
        self.failed.iter().any(|check| check.name == test)
    }
}

/// With `rng`, adds the paper's Gaussian checks.
pub(crate) fn score(evidence: &Evidence<'_>, alpha: f64, rng: Option<Rng>) -> Scores {
    let scores: Vec<(&Check, Score)> =
        CHECKS.iter().filter_map(|check| Some((check, (check.run)(evidence)?))).collect();
    let level = alpha / scores.len() as f64;
    let result = |name: &str, score: Score, decides: bool| TestResult {
        name: name.into(),
        statistic: score.statistic,
        log10_p: score.ln_p / LN_10,
        decides,
        failed: decides && score.ln_p < level.ln(),
    };
    let mut tests: Vec<_> = scores.iter().map(|&(check, score)| result(check.name, score, true)).collect();
    let failed =
        scores.iter().zip(&tests).filter(|(_, test)| test.failed).map(|(score, _)| score.0).collect();
    let is_even = evidence.plan.space.is_uniform() && evidence.is_unpooled();
    if let Some(mut rng) = rng.filter(|_| is_even && GAUSSIAN_SIZES.contains(&evidence.cells.len())) {
        let count = |(observed, _): (f64, f64)| (observed * evidence.weights().effective()).round();
        let [ks, lilliefors] =
            normality::test(&evidence.shares(&evidence.cells).map(count).collect::<Vec<_>>(), &mut rng);
        tests.extend([result("gaussian_ks", ks, false), result("gaussian_lilliefors", lilliefors, false)]);
    }
    let probes: Vec<Probe> =
        evidence.exchange.iter().flat_map(|outcome| outcome.probes(level)).map(|(_, probe)| probe).collect();
    Scores {
        tests,
        failed,
        level,
        detectable_bias: power::detectable(evidence, level, 1.0),
        detectable_shift: probes.iter().filter_map(|probe| probe.detectable_shift).reduce(f64::max),
        total_variation: frequency_curves::total_variation(evidence),
        findings: most_affected::findings(evidence),
        statistics: most_affected::shifts(evidence),
        probes,
        reference: evidence.sound_reference().map(|reference| Reference {
            name: reference.source.name.clone(),
            samples: reference.weights.draws,
            effective_samples: reference.weights.effective(),
        }),
        curves: frequency_curves::curves(evidence),
    }
}
