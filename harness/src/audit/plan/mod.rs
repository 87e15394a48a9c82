//! The first stage: what is known about a space before any draw, which settles how it is audited.

pub(crate) mod marginals;

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Method;
use crate::counting::{Ranks, Table};
use crate::ensemble::{MAX_LISTED, PairGroups};
use crate::exchangeability::{Exchangeability, ln_least_size};
use crate::graph::Drawn;
use crate::network_statistics::for_audits::Statistics;
use crate::random::discrete::uniform_below;
use crate::space::Classes;
use crate::{Budget, Edge, ExactSampler, Kind, Listing, Rng, Space, count_within};
use marginals::Marginals;

/// Up to this size every graph has its own tally.
const MAX_TALLIED: usize = 100_000;
/// Larger spaces are tallied in this many bins of ranks.
const RANK_BINS: u64 = 1024;
/// With more edges a space is not counted: its ranks would be too long to work with.
const MAX_EDGES_COUNTED: usize = 20_000;
/// A longer count is left out of a report.
const MAX_BITS_SHOWN: u64 = 1 << 14;
/// By default the draws of a space that is not listed hold about this many edges together.
const EDGES_DRAWN: u64 = 8_000_000;
/// With fewer draws, the tests that take one term from each cannot reach the usual levels.
pub(super) const FEWEST_DRAWS: u64 = 64;

/// A space, prepared for any number of audits.
pub struct Plan {
    pub(crate) space: Space,
    pub(crate) ranks: Option<RankBins>,
    /// The number of graphs, if it is known.
    pub(crate) count: Option<BigUint>,
    pub(crate) marginals: Marginals,
    /// Exact draws from a space that is neither listed nor ranked, if they can be had.
    pub(crate) exact: Option<Arc<ExactSampler>>,
    /// Where graphs are not tallied one by one, their structure is compared with a reference,
    pub(crate) statistics: Option<Statistics>,
    /// and with copies of them that are shuffled further.
    pub(crate) exchange: Option<Exchangeability>,
    /// The logarithm of a number of graphs that the space is sure to have.
    pub(crate) ln_least_size: f64,
    /// Whether an independent sampler may be run beside the one that is audited.
    pub(crate) wants_reference: bool,
}

pub(crate) enum Numbering {
    Listing(Box<Listing>),
    Table(Box<Table>),
}

/// The cells in which the graphs of a numbered space are tallied.
pub(crate) struct RankBins {
    pub numbering: Numbering,
    pub count: BigUint,
    /// The count, or infinity if it is beyond a double.
    pub size: f64,
    /// The probability of each cell of the tally: a graph, or a bin of ranks.
    pub shares: Vec<f64>,
    classes: Option<Classes>,
}

impl Plan {
    /// Lists the space if it is small, or else counts it if that is quick.
    pub fn new(space: &Space) -> Self {
        let ln_least_size = ln_least_size(space);
        let list = |most: usize| {
            let listing = (ln_least_size <= (most as f64).ln()).then(|| Listing::at_most(space, most));
            Some(Numbering::Listing(listing?.ok()?.into()))
        };
        if space.value_law().is_some() {
            return Self::with(space, list(MAX_TALLIED), ln_least_size, Budget::NOTHING);
        }
        // Ranks give the count, and exact draws too.
        if let Some(ranker) = space.ensemble().ranker() {
            let numbering =
                list(MAX_TALLIED).or_else(|| match space.kind() == Kind::Mutual || space.connected_only() {
                    true => list(MAX_LISTED),
                    false => match (space.edges() <= MAX_EDGES_COUNTED).then(|| ranker(Budget::QUICK))? {
                        Ok(Ranks::Table(table)) => Some(Numbering::Table(table)),
                        _ => None,
                    },
                });
            return Self::with(space, numbering, ln_least_size, Budget::NOTHING);
        }
        let count = count_within(space, Budget::QUICK).ok();
        let listing =
            count.as_ref().filter(|count| **count <= MAX_TALLIED.into()).and_then(|_| list(MAX_LISTED));
        // What could not be counted cannot be drawn by counting either.
        let budget = if count.is_some() { Budget::QUICK } else { Budget::NOTHING };
        let bits = count.as_ref().filter(|_| space.is_uniform()).map_or(0, |count| count.bits().max(1) - 1);
        let ln_least_size = ln_least_size.max(bits as f64 * std::f64::consts::LN_2);
        let count = count.filter(|count| count.bits() <= MAX_BITS_SHOWN);
        Self { count, ..Self::with(space, listing, ln_least_size, budget) }
    }

    /// For a few draws from a large space: no time goes into counting it, or into a reference.
    pub fn for_few_draws(space: &Space) -> Self {
        Self { wants_reference: false, ..Self::with(space, None, ln_least_size(space), Budget::NOTHING) }
    }

    /// `budget` is for preparing exact draws.
    fn with(space: &Space, numbering: Option<Numbering>, ln_least_size: f64, budget: Budget) -> Self {
        let ranks = numbering.map(RankBins::new);
        let tallied = ranks.as_ref().is_some_and(|ranks| ranks.classes.is_some());
        let statistics = (!tallied).then(|| Statistics::new(space));
        let wants_exact = !tallied && space.ensemble().ranker().is_none();
        let exact = wants_exact.then(|| space.exact_sampler(budget).ok().map(Arc::new)).flatten();
        let exchange =
            statistics.as_ref().and_then(|statistics| Exchangeability::new(space, statistics, exact.clone()));
        let marginals = Marginals::new(space, ranks.as_ref().map(|ranks| &ranks.numbering));
        let count = ranks.as_ref().map(|ranks| ranks.count.clone());
        Self {
            space: space.clone(),
            ranks,
            count,
            marginals,
            exact,
            statistics,
            exchange,
            ln_least_size,
            wants_reference: !tallied,
        }
    }

    /// The method, unless a reference turns out to be of use.
    pub(crate) fn method(&self) -> Method {
        match (&self.ranks, &self.statistics) {
            (None, _) => Method::Exchange,
            (Some(_), None) => Method::Listed,
            (Some(_), Some(_)) => Method::Counted,
        }
    }

    /// Whether it was made by [`Plan::for_few_draws`].
    pub(crate) fn is_for_few_draws(&self) -> bool {
        self.statistics.is_some() && !self.wants_reference
    }

    /// The graphs and their classes, if each graph has its own tally.
    pub(crate) fn listed(&self) -> Option<(&Listing, &Classes)> {
        match self.ranks.as_ref()? {
            RankBins { numbering: Numbering::Listing(listing), classes: Some(classes), .. } => {
                Some((listing, classes))
            }
            _ => None,
        }
    }

    /// Sets of independent pairs, where the graphs are not tallied one by one.
    pub(crate) fn pair_groups(&self) -> Option<&dyn PairGroups> {
        self.space.ensemble().pair_groups().filter(|_| self.ranks.is_none())
    }

    /// The probability of each graph, the likeliest first, if the space is listed and its law not uniform.
    pub(crate) fn uneven_law(&self) -> Option<&[f64]> {
        self.ranks.as_ref().filter(|_| !self.space.is_uniform()).map(|ranks| &ranks.shares[..])
    }

    /// A null model can make a small space of a battery far larger. Chi-square keeps its power if the draws
    /// grow as the root of the graphs.
    pub(crate) fn samples_under_model(&self) -> u64 {
        self.listed()
            .filter(|_| self.space.null_model().is_some())
            .map_or(0, |listed| 150 * listed.0.len().isqrt() as u64)
    }

    /// The number of samples when none is asked for.
    pub(crate) fn default_samples(&self) -> u64 {
        let by_edges = |most| (EDGES_DRAWN / self.space.edges().max(1) as u64).clamp(FEWEST_DRAWS, most);
        match (self.listed(), self.method()) {
            (Some((listing, _)), _) => (4 * listing.len() as u64).max(20_000),
            (None, Method::Counted) => by_edges(20_000),
            _ => by_edges(2_000),
        }
    }
}

impl RankBins {
    fn new(numbering: Numbering) -> Self {
        let (count, listing): (BigUint, _) = match &numbering {
            Numbering::Listing(listing) => (listing.len().into(), Some(listing)),
            Numbering::Table(table) => (table.count().clone(), None),
        };
        let size = count.to_f64().unwrap_or(f64::INFINITY);
        let tallied = listing.filter(|listing| listing.len() <= MAX_TALLIED);
        let shares = match (tallied, count.to_u64().filter(|&count| count < 1 << 50)) {
            (Some(listing), _) => listing.law(),
            (None, Some(count)) => {
                let cells = count.min(RANK_BINS);
                let first_rank = |cell: u64| (cell * count).div_ceil(cells);
                (0..cells).map(|cell| (first_rank(cell + 1) - first_rank(cell)) as f64 / size).collect()
            }
            (None, None) => vec![1.0 / RANK_BINS as f64; RANK_BINS as usize],
        };
        Self { classes: tallied.map(|listing| Classes::new(listing)), numbering, count, size, shares }
    }

    /// The cell of a graph of the space.
    pub(crate) fn cell(&self, graph: Drawn<'_>) -> usize {
        let cell = match &self.numbering {
            Numbering::Listing(listing) => {
                listing.index_of(graph).map(|index| index * self.shares.len() / listing.len())
            }
            Numbering::Table(table) => {
                (table.rank(&graph.edges()) * self.shares.len() / &self.count).to_usize()
            }
        };
        cell.expect("the list of the ensemble lacks a graph that its check accepts")
    }

    /// A graph from the uniform distribution, whatever the law of the space.
    pub(crate) fn draw(&self, rng: &mut Rng) -> Vec<Edge> {
        let rank = uniform_below(&self.count, rng);
        match &self.numbering {
            Numbering::Listing(listing) => listing.graph(rank.try_into().expect("it is below a length")),
            Numbering::Table(table) => table.unrank(&rank),
        }
    }
}
