//! Ranks samplers by the time for one effectively independent sample within a chosen bias.

use serde::{Deserialize, Serialize};

use super::timing::seconds_per_draw;
use super::{Compared, ComparedSampler};
use crate::audit::{SingleAudit, Source};
use crate::exact_analysis::ExactAnalysis;
use crate::sampling::driver::Driver;
use crate::{Chain, ChainAnalyser, Error, Scope, SpaceReport, Verdict};

/// A sweep doubles the length of a chain from 2^this to 2^that swaps per edge.
const SWEEP: std::ops::RangeInclusive<i32> = -2..=9;
/// The points kept of an exact curve.
const CURVE_POINTS: usize = 60;

/// Samplers in order of speed at equal bias.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The total variation from uniform that is allowed.
    pub epsilon: f64,
    /// The fastest first; those that never get there, last.
    pub samplers: Vec<Ranked>,
}

/// One sampler's place in a ranking.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranked {
    /// The name of the sampler.
    pub name: String,
    /// The time on one thread for one effectively independent sample within epsilon, with the check
    /// that it is valid; `None` if the sampler never gets there, or could not be judged.
    pub seconds: Option<f64>,
    /// For a chain, the steps that this takes.
    pub steps: Option<u64>,
    /// The effective sample size for each draw: 1 unless the draws are weighted.
    pub efficiency: f64,
    /// How its bias is known.
    pub basis: Basis,
    /// Its total variation over graphs at that time: exact, a measured lower bound, or if none was found
    /// the smallest that the run would have caught. `None` after a pass on a space that is not listed.
    pub bias: Option<f64>,
    /// Whether that is only the smallest that would have been caught. Older reports do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) bias_is_bound: Option<bool>,
    /// What the figures rest on, in words.
    pub note: String,
    /// Seconds for a sample, and the bias then.
    pub curve: Vec<[f64; 2]>,
}

/// How the bias of a ranked sampler is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// From the exact analysis; for a chain, from its worst start.
    Exact,
    /// From samples; for a chain, at lengths that double.
    Measured,
    /// The sampler declined the space, or its samples were too few to judge.
    Unknown,
}

pub(super) struct RankingRun<'a> {
    pub trial: SingleAudit<'a>,
    pub epsilon: f64,
    pub driver: &'a mut Driver,
}

impl RankingRun<'_> {
    pub(super) fn run(mut self, all: &[ComparedSampler<'_>], audits: &[Compared]) -> Result<Ranking, Error> {
        let ranked = all.iter().zip(audits).map(|(candidate, audit)| self.rank(candidate, audit));
        let mut samplers = ranked.collect::<Result<Vec<_>, _>>()?;
        let seconds = |ranked: &Ranked| ranked.seconds.unwrap_or(f64::INFINITY);
        samplers.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
        Ok(Ranking { epsilon: self.epsilon, samplers })
    }

    fn rank(
        &mut self,
        candidate: &ComparedSampler<'_>,
        Compared { name, audit }: &Compared,
    ) -> Result<Ranked, Error> {
        let efficiency = if audit.samples > 0 { audit.effective_samples / audit.samples as f64 } else { 0.0 };
        let (name, note) = (name.clone(), audit.verdict.to_string());
        let mut ranked = Ranked {
            name,
            seconds: None,
            steps: None,
            efficiency,
            basis: Basis::Measured,
            bias: None,
            bias_is_bound: Some(false),
            note,
            curve: Vec::new(),
        };
        let space = &self.trial.plan.space;
        match (candidate.chain(), candidate) {
            _ if audit.tests.is_empty() && !audit.verdict.is_failure() => ranked.basis = Basis::Unknown,
            _ if audit.tests.is_empty() => {}
            (Some(chain), _) => match ChainAnalyser::new().epsilon(self.epsilon).run(chain, space) {
                Ok(analysis) => self.by_analysis(candidate, chain, &analysis, &mut ranked)?,
                Err(_) => self.by_sweep(candidate, &mut ranked)?,
            },
            (None, ComparedSampler::Adjustable(..)) => self.by_sweep(candidate, &mut ranked)?,
            (None, _) => {
                let seconds = self.time(candidate, None)? / efficiency;
                let exact = match candidate {
                    ComparedSampler::BuiltIn(entry, _) => {
                        ExactAnalysis::new(entry, space, self.epsilon, crate::Budget::ANALYSIS).ok()
                    }
                    _ => None,
                };
                match exact.map(|analysis| analysis.law().total_variation) {
                    Some(bias) => {
                        (ranked.basis, ranked.bias, ranked.note) =
                            (Basis::Exact, Some(bias), "its exact law".into());
                        (ranked.seconds, ranked.curve) =
                            ((bias <= self.epsilon).then_some(seconds), vec![[seconds, bias]]);
                    }
                    None => self.by_audit(audit, seconds, &mut ranked),
                }
            }
        }
        Ok(ranked)
    }

    fn by_analysis(
        &mut self,
        candidate: &ComparedSampler<'_>,
        chain: &dyn Chain,
        analysis: &crate::ChainAnalysis,
        ranked: &mut Ranked,
    ) -> Result<(), Error> {
        let sweep = chain.steps_per_sweep(&self.trial.plan.space).max(1) as f64;
        let (last, bias) = analysis.curve.last().copied().unwrap_or_default();
        // A draw costs a fixed time and a time for each step.
        let (fixed, whole) =
            (self.time(candidate, Some(0.0))?, self.time(candidate, Some(last as f64 / sweep))?);
        let seconds =
            |steps: u64| fixed.min(whole) + (whole - fixed).max(0.0) * steps as f64 / last.max(1) as f64;
        let shown =
            analysis.curve.iter().rev().step_by(analysis.curve.len().div_ceil(CURVE_POINTS).max(1)).rev();
        ranked.curve = shown.map(|&(steps, bias)| [seconds(steps), bias]).collect();
        (ranked.basis, ranked.steps, ranked.seconds) =
            (Basis::Exact, analysis.mixing_steps, analysis.mixing_steps.map(seconds));
        (ranked.bias, ranked.note) = match analysis.mixing_steps {
            Some(_) => (Some(bias), "from its worst start".into()),
            None => (Some(analysis.worst_limit), "its limit, from its worst start".into()),
        };
        Ok(())
    }

    fn by_sweep(&mut self, candidate: &ComparedSampler<'_>, ranked: &mut Ranked) -> Result<(), Error> {
        let mut lengths: Vec<(f64, u64)> = SWEEP
            .map(|power| 2f64.powi(power))
            .filter_map(|q| Some((q, candidate.steps(&self.trial.plan.space, q)?)))
            .collect();
        lengths.dedup_by_key(|length| length.1);
        for (swaps_per_edge, steps) in lengths {
            let audit = candidate.with_sampler(Some(swaps_per_edge), |sampler| {
                self.trial.verdict_only(Source::Sampler(sampler), self.driver)
            })?;
            let seconds = self.time(candidate, Some(swaps_per_edge))?;
            self.by_audit(&audit, seconds, ranked);
            ranked.steps = ranked.seconds.and(Some(steps));
            if ranked.seconds.is_some() || ranked.basis == Basis::Unknown {
                return Ok(());
            }
        }
        ranked.note += &format!(", still at {} swaps per edge", 1 << SWEEP.end());
        Ok(())
    }

    fn by_audit(&self, audit: &SpaceReport, seconds: f64, ranked: &mut Ranked) {
        let (bias, within, note) = match audit.verdict {
            Verdict::Pass if audit.detectable_in == Some(Scope::Graphs) => {
                (audit.detectable_bias, true, "no bias found; a smaller one could hide")
            }
            Verdict::Pass => {
                (None, true, "no bias found in the statistics tested, which bounds no total variation")
            }
            Verdict::Biased | Verdict::Unreachable => {
                // The share of any set of graphs bounds the total variation from below; the raw
                // total variation, noise included, bounds it from above on average.
                let sure = audit
                    .findings
                    .iter()
                    .filter(|finding| Some(finding.log10_p) < audit.test_level.map(f64::log10));
                let excess = audit.total_variation.zip(audit.noise_floor).map(|(raw, noise)| raw - noise);
                let least = sure
                    .map(|finding| (finding.observed - finding.expected).abs())
                    .chain(excess)
                    .reduce(f64::max);
                let is_small = audit.detectable_in == Some(Scope::Graphs)
                    && audit.total_variation.is_some_and(|raw| raw <= self.epsilon);
                (least.filter(|&least| least > 0.0), is_small, "a bias of at least about this")
            }
            Verdict::Dependent => (None, false, "dependent"),
            _ => {
                ranked.basis = Basis::Unknown;
                (None, false, "inconclusive")
            }
        };
        (ranked.bias, ranked.seconds, ranked.note) = (bias, within.then_some(seconds), note.into());
        ranked.bias_is_bound = Some(audit.verdict == Verdict::Pass);
        ranked.curve.extend(bias.map(|bias| [seconds, bias]));
    }

    fn time(&mut self, candidate: &ComparedSampler<'_>, swaps_per_edge: Option<f64>) -> Result<f64, Error> {
        candidate.with_sampler(swaps_per_edge, |sampler| {
            seconds_per_draw(sampler, &self.trial.plan.space, self.driver)
        })
    }
}
