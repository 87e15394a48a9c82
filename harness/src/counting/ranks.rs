//! A numbering of the simple graphs with given degrees, which counts them and draws from them.

use num_bigint::BigUint;

use super::{Diagram, Table};
use crate::random::discrete::uniform_below;
use crate::{Budget, Choices, Degrees, Edge, Error, Kind};

pub enum Ranks {
    Table(Box<Table>),
    /// For `mutual` degrees, where a node's past neighbours matter, so that the classes of a table do not help.
    Diagram(Diagram),
}

impl Ranks {
    /// The budget binds a [`Table`]; a [`Diagram`] has fixed limits of its own.
    pub(crate) fn new(degrees: &Degrees, budget: Budget) -> Result<Self, Error> {
        if degrees.kind() != Kind::Mutual {
            return Ok(Self::Table(Table::new(degrees, budget)?.into()));
        }
        Diagram::new(degrees, u128::MAX >> 1).map(Self::Diagram).map_err(|_| {
            let advice = "estimate its size with `fairdraw count --estimate`";
            Error::limit("this mutual space is too large to count exactly", advice)
        })
    }

    pub(crate) fn count(&self) -> BigUint {
        match self {
            Self::Table(table) => table.count().clone(),
            Self::Diagram(diagram) => diagram.graphs().into(),
        }
    }

    pub(crate) fn draw(&self, choices: &mut dyn Choices) -> Vec<Edge> {
        self.unrank(&uniform_below(&self.count(), choices))
    }

    /// The graph with this number, which must be below the count.
    pub(crate) fn unrank(&self, rank: &BigUint) -> Vec<Edge> {
        match self {
            Self::Table(table) => table.unrank(rank),
            Self::Diagram(diagram) => diagram.graph(rank.try_into().expect("the rank is below the count")),
        }
    }
}
