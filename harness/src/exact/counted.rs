//! The size of any space, and uniform draws from it, by whichever exact means suits it.

use num_bigint::BigUint;

use super::{Budget, Diagram, Listing, MAX_LISTED, Meter, Roll, Table, Task};
use crate::family::{Drawer, Rules};
use crate::{Edge, Error, Kind, Rng, Space};

/// The number of graphs in a space.
///
/// The graphs are not listed, so the number may be huge. Fails with [`Error::Limit`] if counting
/// would take more than some seconds or 2 GiB.
///
/// ```
/// let cubic = fairdraw::count(&"undirected:3x18".parse()?)?;
/// assert_eq!(cubic.to_string(), "187747837889699887800");
/// # Ok::<(), fairdraw::Error>(())
/// ```
pub fn count(space: &Space) -> Result<BigUint, Error> {
    count_within(space, Budget::DEFAULT)
}

const COUNTING: Task =
    Task { name: "counting this space", instead: "use `sample` or `audit`, which need no count" };

/// The same within a budget.
pub fn count_within(space: &Space, budget: Budget) -> Result<BigUint, Error> {
    match space.rules().filter(|_| !space.connected_only()) {
        Some(rules) => rules.count(&mut Meter::new(budget, COUNTING)),
        None => Counted::new(space, budget).map(|counted| counted.count()),
    }
}

/// Exact draws from a space that has these rules.
pub(crate) fn drawer(space: &Space, rules: &Rules, budget: Budget) -> Result<Drawer, Error> {
    match space.connected_only() {
        true => Roll::new(&**rules, MAX_LISTED, true).map(Roll::drawer),
        false => rules.drawer(&mut Meter::new(budget, COUNTING)),
    }
}

/// A space whose graphs have been numbered.
pub enum Counted {
    /// Any space but the two below.
    Table(Table),
    /// A `mutual` space, in which a node's past neighbours matter, so that classes do not help.
    Diagram(Diagram),
    /// A space of connected graphs, or of another family.
    Listing(Listing),
}

impl Counted {
    /// The budget binds a [`Table`]; the other two have fixed limits of their own.
    pub fn new(space: &Space, budget: Budget) -> Result<Self, Error> {
        if space.connected_only() || space.rules().is_some() {
            Listing::new(space).map(Self::Listing)
        } else if space.kind() == Kind::Mutual {
            Diagram::new(space, u128::MAX >> 1).map(Self::Diagram).map_err(|error| match error {
                Error::Limit { .. } => Error::limit(
                    "this mutual space is too large to count exactly",
                    "estimate its size with `fairdraw count --estimate`",
                ),
                other => other,
            })
        } else {
            Table::new(space.degrees(), budget).map(Self::Table)
        }
    }

    /// The number of graphs.
    pub fn count(&self) -> BigUint {
        match self {
            Self::Table(table) => table.count().clone(),
            Self::Diagram(diagram) => diagram.graphs().into(),
            Self::Listing(listing) => listing.len().into(),
        }
    }

    /// A graph from the uniform distribution, whatever the law of the space.
    pub fn draw(&self, rng: &mut Rng) -> Vec<Edge> {
        self.unrank(&uniform_below(&self.count(), rng))
    }

    /// The graph with this number, which must be below the count.
    pub fn unrank(&self, rank: &BigUint) -> Vec<Edge> {
        let small = || u128::try_from(rank).expect("the rank is below the count");
        match self {
            Self::Table(table) => table.unrank(rank),
            Self::Diagram(diagram) => diagram.graph(small()),
            Self::Listing(listing) => listing.graph(small() as usize),
        }
    }
}

/// One of `0..bound`, each exactly as likely.
pub(super) fn uniform_below(bound: &BigUint, rng: &mut Rng) -> BigUint {
    let bits = bound.bits();
    assert!(bits > 0, "cannot draw from an empty space");
    loop {
        let digits = (0..bits.div_ceil(32)).map(|_| (rng.word() >> 32) as u32).collect();
        let number = BigUint::new(digits) >> (bits.next_multiple_of(32) - bits);
        if number < *bound {
            return number;
        }
    }
}
