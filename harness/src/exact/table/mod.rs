//! Counting, ranking and drawing the graphs of a space without listing them.
//!
//! Nodes with the same stubs left are interchangeable, so the number of ways to finish a graph
//! depends only on how many nodes each such class has. Miller and Harrison (2013), "Exact sampling
//! and counting for fixed-margin matrices", do this for bipartite graphs.

mod explore;
mod layout;
mod marginals;
mod prune;
mod ranks;
mod roster;
mod subsets;
mod tally;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use num_bigint::BigUint;

use super::{Budget, Meter, Task};
use crate::space::graphical;
use crate::{Degrees, Error, Kind};
use explore::{Lattice, explore};
use layout::Layout;
use tally::Tally;

const COUNTING: Task = Task {
    name: "counting this space exactly",
    instead: "estimate its size with `fairdraw count --estimate`",
};

/// The exact count of an `undirected`, `directed` or `bipartite` space, and a numbering of its graphs.
///
/// For bounded degrees its size is polynomial in the number of nodes.
#[derive(Debug)]
pub struct Table {
    layout: Layout,
    /// The classes that have edges to send, by descending priority.
    senders: Vec<u32>,
    lattice: Lattice,
    tally: Tally,
    count: BigUint,
    #[cfg(test)]
    work: u64,
}

impl Table {
    /// Counts the graphs with these degrees, connected or not; there may be none.
    ///
    /// Fails with [`Error::Limit`] for `mutual` degrees, and when the budget runs out.
    pub fn new(degrees: &Degrees, budget: Budget) -> Result<Self, Error> {
        degrees.check_shape()?;
        let possible = graphical::check(degrees).is_ok();
        if possible && degrees.kind() == Kind::Mutual {
            return Err(Error::limit(
                "a mutual space can be counted exactly only by listing its graphs",
                COUNTING.instead,
            ));
        }
        let meter = &mut Meter::new(budget, COUNTING);
        let nothing = Degrees::Undirected { degree: Vec::new() };
        let layout = Layout::new(if possible { degrees } else { &nothing });
        let lattice = explore(&layout, None, meter)?;
        let tally = Tally::new(&lattice, meter)?;
        let count = if possible { BigUint::from_slice(tally.completions(0)) } else { BigUint::ZERO };
        let mut senders: Vec<u32> = (0..layout.classes.len() as u32).collect();
        senders.retain(|&class| layout.class(class).left.out > 0);
        senders.sort_unstable_by_key(|&class| Reverse(layout.priority(class)));
        Ok(Self {
            layout,
            senders,
            lattice,
            tally,
            count,
            #[cfg(test)]
            work: meter.work,
        })
    }

    /// The number of graphs.
    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// The units of the budget's work that counting took.
    #[cfg(test)]
    pub fn work(&self) -> u64 {
        self.work
    }
}
