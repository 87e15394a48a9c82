//! Counting, ranking and drawing the graphs of a space without listing them.
//!
//! Nodes with the same stubs left are interchangeable, so the number of ways to finish a graph
//! depends only on how many nodes each such class has. Miller and Harrison (2013), "Exact sampling
//! and counting for fixed-margin matrices", do this for bipartite graphs.

mod backward_pass;
mod class_members;
mod degree_classes;
mod edge_probabilities;
mod forward_pass;
mod pruning;
mod subset_ranks;
#[cfg(test)]
mod tests;
mod unranking;

use std::cmp::Reverse;

use num_bigint::BigUint;

use crate::degrees::graphical;
use crate::work_budget::{Budget, Meter, Task};
use crate::{Degrees, Error, Kind};
use backward_pass::Completions;
use degree_classes::Layout;
use forward_pass::{Lattice, explore};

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
    completions: Completions,
    count: BigUint,
    /// The units of the budget's work that counting took.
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
        let completions = Completions::new(&lattice, meter)?;
        let count = if possible { BigUint::from_slice(completions.completions(0)) } else { BigUint::ZERO };
        let mut senders: Vec<u32> = (0..layout.classes.len() as u32).collect();
        senders.retain(|&class| layout.class(class).left.out > 0);
        senders.sort_unstable_by_key(|&class| Reverse(layout.priority(class)));
        Ok(Self {
            layout,
            senders,
            lattice,
            completions,
            count,
            #[cfg(test)]
            work: meter.work,
        })
    }

    /// The number of graphs.
    pub fn count(&self) -> &BigUint {
        &self.count
    }
}
