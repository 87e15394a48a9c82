//! `auto`: the fastest built-in sampler that is right for a space.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::driver::Driver;
use super::pilot::{self, Candidate};
use super::{Memory, Sampling};
use crate::ensemble::BuiltInChain;
use crate::number_format::counted;
use crate::samplers::registry::known;
use crate::samplers::{BuiltIn, DoubleEdgeSwap, HeatBath, Margins, Patefield, Settings};
use crate::{Budget, Chain, Error, Kind, Sampler, Space};

/// Exact draws are tried first in a space of up to so many edges, for some milliseconds. Small, tight spaces are those on which
/// a chain is slowest.
const SMALL: (usize, Budget) = (500, Budget { work: 500_000, bytes: 256 << 20 });
/// No budget binds the count of a `mutual` space, which can take seconds. Listing so few graphs stops as soon as there are more.
const FEW_MUTUAL_GRAPHS: usize = 10_000;
/// What tells the pilot's random numbers from those of the run.
const PURPOSE: u64 = 2;

/// The sampler that `auto` picks for a space, with its length. Naming both gives the same graphs.
///
/// ```
/// use fairdraw::Sampling;
///
/// let space = "undirected:3x500".parse()?;
/// let choice = Sampling::new(&space, 10).choose_sampler()?;
/// assert!(choice.sampler == "switching-triangle" && choice.swaps_per_edge < Some(30.0));
/// let graphs = Sampling::new(&space, 10).sampler(&*choice.build()?).run()?;
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SamplerChoice {
    /// The name of a [built-in sampler](BuiltIn).
    pub sampler: String,
    /// Its length, if it is a chain.
    pub swaps_per_edge: Option<f64>,
    /// Why it was chosen.
    pub reason: ChoiceReason,
}

/// Why `auto` picked a sampler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ChoiceReason {
    /// Its draws are exact, and soon ready.
    Exact,
    /// In a pilot run, it was the chain that forgot its start with the least work.
    Measured,
    /// No chain forgot its start, and this is the longest that is tried.
    Longest,
}

impl SamplerChoice {
    /// Makes the sampler.
    pub fn build(&self) -> Result<Box<dyn Sampler + Send>, Error> {
        let usual = Settings::default();
        let swaps_per_edge = self.swaps_per_edge.unwrap_or(usual.swaps_per_edge);
        BuiltIn::named(&self.sampler)?.sampler(&Settings { swaps_per_edge, ..usual })
    }

    /// Whether the pilot run already showed that the draws will remember their start.
    pub fn memory(&self) -> Option<Memory> {
        (self.reason == ChoiceReason::Longest).then_some(Memory::Pilot)
    }
}

impl fmt::Display for SamplerChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length =
            self.swaps_per_edge.map(|length| format!(" at {} per edge", counted(length as u64, "swap")));
        let why = match self.reason {
            ChoiceReason::Exact => "its draws are exact, and need no mixing",
            ChoiceReason::Measured => {
                "it was the fastest chain in a pilot run, and had forgotten its start by then"
            }
            ChoiceReason::Longest => "that is the longest chain that it takes",
        };
        write!(f, "`auto` chose {}{}: {why}", self.sampler, length.unwrap_or_default())
    }
}

impl Sampling<'_> {
    /// What `auto` picks. It depends on the space and the seed, and takes as long as about 150 draws by what it picks.
    ///
    /// A later release may choose better, so to keep a seed's graphs, name the sampler and the length.
    pub fn choose_sampler(&self) -> Result<SamplerChoice, Error> {
        choose(&self.space, &self.driver)
    }
}

pub(crate) fn choose(space: &Space, driver: &Driver) -> Result<SamplerChoice, Error> {
    let exact = |name: &str| SamplerChoice {
        sampler: name.into(),
        swaps_per_edge: None,
        reason: ChoiceReason::Exact,
    };
    if Patefield.accepts(space) && Margins::of(space).is_some_and(|margins| margins.cells() <= space.edges())
    {
        return Ok(exact("patefield"));
    }
    let is_exact = match space.built_in_chain() {
        None | Some(BuiltInChain::Metropolis) => BuiltIn::default_for(space).chain().is_none(),
        Some(BuiltInChain::Rewiring) => {
            space.exact_draws(if space.edges() <= SMALL.0 { SMALL.1 } else { Budget::NOTHING }).is_ok()
        }
        // Pairing stubs needs no count, and serves at any size if it serves at all.
        _ if space.options().stubs && space.ensemble().exact_sampler().is_some() => true,
        Some(BuiltInChain::Switching) if space.kind() == Kind::Mutual => {
            space.edges() <= SMALL.0 && space.ensemble().graph_list(FEW_MUTUAL_GRAPHS, false).is_ok()
        }
        _ => space.edges() <= SMALL.0 && space.exact_sampler(SMALL.1).is_ok(),
    };
    if is_exact {
        return Ok(exact("exact"));
    }
    let (chain, length, has_settled) = pilot::race(space, &candidates(space), &driver.aside(PURPOSE))?;
    if !has_settled && space.exact_draws(BuiltIn::SOON).is_ok() {
        return Ok(exact("exact"));
    }
    let reason = if has_settled { ChoiceReason::Measured } else { ChoiceReason::Longest };
    Ok(SamplerChoice { sampler: chain.name.into(), swaps_per_edge: Some(length), reason })
}

/// The chains that are right for a space, the usual one first.
///
/// Their costs are rough counts of the time of a switching step, and never read from a clock, so that a seed gives one result.
fn candidates(space: &Space) -> Vec<Candidate> {
    const RE_PAIRING: f64 = 15.0;
    const CYCLES: f64 = 30.0;
    const REWIRING: f64 = 10.0;
    let (edges, nodes) = (space.edges() as f64, space.nodes() as f64);
    let chain = |name, cost: f64| Candidate { entry: known(name), cost: cost.max(1.0), shortest: 1.0 };
    let mut chains = match space.built_in_chain() {
        Some(BuiltInChain::Switching) => {
            // A round leaves each edge where it was with chance 1/2 at least, so few rounds cannot be enough.
            let curveball = Candidate { shortest: 3.0, ..chain("curveball", edges / 2.0 + 2.0 * nodes) };
            vec![chain("switching-triangle", edges), curveball]
        }
        Some(BuiltInChain::Rewiring) => return vec![chain("rewiring", REWIRING * edges)],
        Some(BuiltInChain::Metropolis) | None => {
            vec![chain("metropolis", edges.max(nodes) * (edges + nodes))]
        }
        _ => vec![chain("double-edge-swap", edges * (1.5 + CYCLES * DoubleEdgeSwap::re_paired_share(space)))],
    };
    // Elsewhere swaps can be stuck or slow, and these moves are the ones that are not.
    let is_connected_by_swaps = space.simple_degrees().is_some() && space.kind() != Kind::Mutual;
    if space.fixes_degrees() && !is_connected_by_swaps {
        chains.push(chain("re-pairing-cycles", CYCLES * edges));
        chains.extend(space.options().multi.then(|| chain("re-pairing", RE_PAIRING * edges)));
    }
    if Chain::accepts(&HeatBath::new(), space) {
        let heat_bath = chain("heat-bath", 1.5 * HeatBath::new().steps_per_sweep(space) as f64);
        chains.insert(usize::from(heat_bath.cost > chains[0].cost), heat_bath);
    }
    chains
}
