//! What is known about a space before any draw, which settles how it is audited.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Method;
use super::known::Known;
use crate::exact::{Budget, Classes, Counted, Listing, MAX_LISTED, count_within, drawer};
use crate::exchange::{Exchange, ln_least_size};
use crate::family::Drawer;
use crate::motifs::statistics::Statistics;
use crate::{Edge, Kind, Space};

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
const FEWEST_DRAWS: u64 = 64;

/// A space, prepared for any number of audits.
pub struct Frame {
    pub(crate) space: Space,
    pub(super) ranks: Option<Ranks>,
    /// The number of graphs, if it is known.
    pub(super) count: Option<BigUint>,
    pub(super) known: Known,
    /// Exact draws from a space of another family that is not listed, if they can be had.
    pub(super) exact: Option<Arc<Drawer>>,
    /// Where graphs are not tallied one by one, their structure is compared with a reference,
    pub(super) statistics: Option<Statistics>,
    /// and with copies of them that are shuffled further.
    pub(super) exchange: Option<Exchange>,
    /// The logarithm of a number of graphs that the space is sure to have.
    pub(super) ln_least_size: f64,
    /// Whether an independent sampler may be run beside the one that is audited.
    pub(super) wants_reference: bool,
}

/// The numbering of a space that can be counted.
pub(super) struct Ranks {
    pub counted: Counted,
    pub count: BigUint,
    /// The count, or infinity if it is beyond a double.
    pub size: f64,
    /// The probability of each cell of the tally: a graph, or a bin of ranks.
    pub shares: Vec<f64>,
    classes: Option<Classes>,
}

impl Frame {
    /// Lists the space if it is small, or else counts it if that is quick.
    pub fn new(space: &Space) -> Self {
        let ln_least_size = ln_least_size(space);
        let listed = |most: usize| {
            let listing = (ln_least_size <= (most as f64).ln()).then(|| Listing::at_most(space, most));
            listing?.ok().map(Counted::Listing)
        };
        if space.rules().is_some() {
            let count = count_within(space, Budget::QUICK).ok();
            let is_small = count.as_ref().is_some_and(|count| *count <= MAX_TALLIED.into());
            let listing = is_small.then(|| Listing::new(space).ok()).flatten();
            // What could not be counted cannot be drawn by counting either.
            let budget = if count.is_some() { Budget::QUICK } else { Budget::NOTHING };
            let ranks = listing.map(Counted::Listing).and_then(Ranks::new);
            let bits =
                count.as_ref().filter(|_| space.is_uniform()).map_or(0, |count| count.bits().max(1) - 1);
            let ln_least_size = ln_least_size.max(bits as f64 * std::f64::consts::LN_2);
            let count = count.filter(|count| count.bits() <= MAX_BITS_SHOWN);
            return Self { count, ..Self::with(space, ranks, ln_least_size, budget) };
        }
        let counted = listed(MAX_TALLIED).or_else(|| match space.kind() {
            Kind::Mutual => listed(MAX_LISTED),
            _ if space.edges() > MAX_EDGES_COUNTED => None,
            _ => Counted::new(space, Budget::QUICK).ok(),
        });
        Self::with(space, counted.and_then(Ranks::new), ln_least_size, Budget::NOTHING)
    }

    /// For a few draws from a large space: no time goes into counting it, or into a reference.
    pub fn for_few_draws(space: &Space) -> Self {
        Self { wants_reference: false, ..Self::with(space, None, ln_least_size(space), Budget::NOTHING) }
    }

    /// `budget` is for the exact draws of another family.
    fn with(space: &Space, ranks: Option<Ranks>, ln_least_size: f64, budget: Budget) -> Self {
        let tallied = ranks.as_ref().is_some_and(|ranks| ranks.classes.is_some());
        let statistics = (!tallied).then(|| Statistics::new(space));
        let exact = space
            .rules()
            .filter(|_| !tallied)
            .and_then(|rules| drawer(space, rules, budget).ok())
            .map(Arc::new);
        let exchange = statistics.as_ref().map(|statistics| Exchange::new(space, statistics, exact.clone()));
        let known = Known::new(space, ranks.as_ref().map(|ranks| &ranks.counted));
        let count = ranks.as_ref().map(|ranks| ranks.count.clone());
        Self {
            space: space.clone(),
            ranks,
            count,
            known,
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

    /// Whether it was made by [`Frame::for_few_draws`].
    pub(super) fn is_for_few_draws(&self) -> bool {
        self.statistics.is_some() && !self.wants_reference
    }

    /// The graphs and their classes, if each graph has its own tally.
    pub(crate) fn listed(&self) -> Option<(&Listing, &Classes)> {
        match self.ranks.as_ref()? {
            Ranks { counted: Counted::Listing(listing), classes: Some(classes), .. } => {
                Some((listing, classes))
            }
            _ => None,
        }
    }

    /// The probability of each graph, the likeliest first, if the space is listed and its law not uniform.
    pub(super) fn uneven_law(&self) -> Option<&[f64]> {
        self.ranks.as_ref().filter(|_| !self.space.is_uniform()).map(|ranks| &ranks.shares[..])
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

impl Ranks {
    fn new(counted: Counted) -> Option<Self> {
        let count = counted.count();
        let size = count.to_f64().unwrap_or(f64::INFINITY);
        let classes = match &counted {
            Counted::Listing(listing) if !listing.space().is_uniform() => {
                let (shares, classes) = (listing.law(), Some(Classes::new(listing)));
                return Some(Self { counted, count, size, shares, classes });
            }
            Counted::Listing(listing) => (listing.len() <= MAX_TALLIED).then(|| Classes::new(listing)),
            Counted::Table(_) => None,
            Counted::Diagram(_) => return None,
        };
        let shares = match count.to_u64().filter(|&count| count < 1 << 50) {
            Some(count) => {
                let cells = if classes.is_some() { count } else { count.min(RANK_BINS) };
                let first_rank = |cell: u64| (cell * count).div_ceil(cells);
                (0..cells).map(|cell| (first_rank(cell + 1) - first_rank(cell)) as f64 / size).collect()
            }
            None => vec![1.0 / RANK_BINS as f64; RANK_BINS as usize],
        };
        Some(Self { counted, count, size, shares, classes })
    }

    /// The cell of a graph of the space.
    pub(super) fn cell(&self, edges: &[Edge]) -> usize {
        let cell = match &self.counted {
            Counted::Listing(listing) => {
                listing.index(edges).map(|index| index * self.shares.len() / listing.len())
            }
            Counted::Table(table) => (table.rank(edges) * self.shares.len() / &self.count).to_usize(),
            Counted::Diagram(_) => None,
        };
        cell.expect("a valid graph has a rank")
    }
}
