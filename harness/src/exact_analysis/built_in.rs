//! The exact analysis of a built-in sampler, chain or not.

use serde::{Deserialize, Serialize};

use super::chain_analyser::checked_epsilon;
use super::{ANALYSING, ChainAnalyser, ChainAnalysis, Law, list, matching_law};
use crate::number_format::Joined;
use crate::samplers::registry::{BUILT_IN, BuiltIn};
use crate::stats::KahanSum;
use crate::work_budget::Meter;
use crate::{Budget, Error, Listing, SamplerError, Space};

/// What is known exactly about a sampler on one space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "lowercase")]
#[non_exhaustive]
pub enum ExactAnalysis {
    /// It is a chain.
    Chain(Box<ChainAnalysis>),
    /// It builds each graph from nothing.
    Direct(Box<DirectAnalysis>),
}

/// The exact law of a sampler that is not a chain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DirectAnalysis {
    /// The name of the sampler.
    pub sampler: String,
    /// The space, as it prints.
    pub space: String,
    /// The law of one draw.
    #[serde(flatten)]
    pub law: Law,
    /// The probability that an attempt finishes, for a sampler that may have to start again.
    pub success_probability: Option<f64>,
}

impl ExactAnalysis {
    /// Analyses a built-in sampler; `epsilon` matters only to a chain.
    ///
    /// Fails with [`Error::Setting`] for a sampler whose law cannot be computed from its code.
    pub fn new(sampler: &BuiltIn, space: &Space, epsilon: f64, budget: Budget) -> Result<Self, Error> {
        if let Some(chain) = sampler.chain() {
            let analyser =
                ChainAnalyser::new().epsilon(epsilon).max_work(budget.work).max_memory(budget.bytes);
            return Ok(Self::Chain(Box::new(analyser.run(chain, space)?)));
        }
        checked_epsilon(epsilon)?;
        let meter = &mut Meter::new(budget, ANALYSING);
        let (law, success_probability) = match sampler.name {
            "exact" => (exact_law(&list(space, meter)?, meter)?, None),
            name if space.simple_degrees().is_none() => {
                let reason = format!("`{name}` takes only simple graphs with given degrees");
                return Err(SamplerError::Unsupported(reason).into());
            }
            "matching" => {
                matching_law(&list(space, meter)?, meter).map(|(law, success)| (law, Some(success)))?
            }
            _ => return Err(not_computed(sampler)),
        };
        let (sampler, space) = (sampler.name.into(), space.to_string());
        Ok(Self::Direct(Box::new(DirectAnalysis { sampler, space, law, success_probability })))
    }

    /// The law of a draw; for a chain, in the long run.
    pub fn law(&self) -> &Law {
        match self {
            Self::Chain(analysis) => &analysis.law,
            Self::Direct(analysis) => &analysis.law,
        }
    }
}

fn exact_law(listing: &Listing, meter: &mut Meter) -> Result<Law, Error> {
    match (listing.space().ensemble().ranker(), listing.space()) {
        // Such a draw is a uniform place in the list itself.
        (Some(_), space) if space.connected_only() => Ok(Law::new(listing, &listing.law())),
        (Some(ranks), _) => Law::of_ranks(listing, &ranks(meter.budget)?, meter),
        (None, space) => Law::of_draws(listing, &space.exact_sampler(meter.budget)?, meter),
    }
}

fn matching_law(listing: &Listing, meter: &mut Meter) -> Result<(Law, f64), Error> {
    let space = listing.space();
    if space.connected_only() && space.ensemble().count(&mut meter.clone())? != listing.len().into() {
        return Err(Error::OutsideSpace("`matching` also builds graphs that are not connected".into()));
    }
    let mut probabilities = matching_law::endings(listing, meter)?;
    let success = KahanSum::of(probabilities.iter().copied());
    probabilities.iter_mut().for_each(|probability| *probability /= success);
    Ok((Law::new(listing, &probabilities), success.min(1.0)))
}

fn not_computed(sampler: &BuiltIn) -> Error {
    let name = sampler.name;
    let reason = match sampler.is_weighted() {
        true => "its state is a whole colony of partial graphs, and its draws are weighted",
        false => "it runs through whole pairings of the stubs, which outnumber the graphs factorially",
    };
    let chains = BUILT_IN.iter().filter(|entry| entry.chain().is_some()).map(|entry| entry.name).joined(", ");
    Error::Setting(format!(
        "the exact law of `{name}` is not computed: {reason}; test it with `fairdraw audit --sampler {name}`, \
         or choose {chains}, matching or exact"
    ))
}
