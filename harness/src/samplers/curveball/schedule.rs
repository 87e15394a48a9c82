//! Who trades with whom in a round of `curveball`.
//!
//! The agenda never looks at the graph. The exact analysis can therefore merge all the orders that
//! leave the same nodes unpaired, and needs 2^n states where the whole round has n! orders.

use crate::samplers::prefetch::prefetch;
use crate::{Choices, Graph};

/// A round tries one triangle reversal for this many trading nodes.
const NODES_PER_REVERSAL: usize = 16;

/// One item of a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operation {
    /// Two nodes deal out again the neighbours in one of their lists.
    Trade { nodes: [u32; 2], list: usize },
    /// A directed triangle is looked for from this node.
    Reverse(u32),
}

/// An item that has been drawn, as places among the traders, whose nodes have not yet been looked up.
#[derive(Clone, Copy)]
pub(super) enum DrawnOperation {
    Trade { list: usize, last: usize, picks: [usize; 2] },
    Reverse(usize),
}

/// What remains of a round.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RoundSchedule {
    /// For each of a node's lists, the nodes at which it is not empty.
    traders: Vec<Vec<u32>>,
    directed: bool,
    /// The list being traded, whose first `unpaired` traders have not yet had their turn.
    list: usize,
    unpaired: usize,
    reversals: usize,
}

impl RoundSchedule {
    /// A whole round. If `directed`, the first list holds the edges out.
    pub(super) fn new(traders: Vec<Vec<u32>>, directed: bool) -> Self {
        let mut schedule = Self { traders, directed, list: 0, unpaired: 0, reversals: 0 };
        schedule.restart();
        schedule
    }

    pub(super) fn restart(&mut self) {
        (self.list, self.unpaired) = (0, self.traders[0].len());
        self.reversals = if self.directed { self.unpaired.div_ceil(NODES_PER_REVERSAL) } else { 0 };
    }

    /// Draws the next item.
    #[inline(always)]
    pub(crate) fn next(&mut self, choices: &mut (impl Choices + ?Sized)) -> Option<Operation> {
        self.draw(choices).map(|pending| self.open(pending))
    }

    /// The random half of [`RoundSchedule::next`]. Pairs come from a Fisher–Yates shuffle, two places at a time.
    #[inline(always)]
    pub(super) fn draw(&mut self, choices: &mut (impl Choices + ?Sized)) -> Option<DrawnOperation> {
        while self.unpaired < 2 && self.list + 1 < self.traders.len() {
            self.list += 1;
            self.unpaired = self.traders[self.list].len();
        }
        if self.unpaired < 2 {
            self.reversals = self.reversals.checked_sub(1)?;
            return Some(DrawnOperation::Reverse(choices.below(self.traders[0].len())));
        }
        self.unpaired -= 2;
        let picks = [choices.below(self.unpaired + 2), choices.below(self.unpaired + 1)];
        picks.into_iter().for_each(|pick| prefetch(self.traders[self.list].as_ptr().wrapping_add(pick)));
        Some(DrawnOperation::Trade { list: self.list, last: self.unpaired + 1, picks })
    }

    /// The other half. Lots must be opened in the order that they were drawn.
    #[inline(always)]
    pub(super) fn open(&mut self, pending: DrawnOperation) -> Operation {
        match pending {
            DrawnOperation::Reverse(place) => Operation::Reverse(self.traders[0][place]),
            DrawnOperation::Trade { list, last, picks } => {
                let order = &mut self.traders[list];
                order.swap(last, picks[0]);
                order.swap(last - 1, picks[1]);
                Operation::Trade { nodes: [order[last], order[last - 1]], list }
            }
        }
    }

    /// A lower bound on the number of different items, summed over all sets of unpaired nodes: each
    /// ordered pair of n nodes lies in 2^(n−3) of them.
    pub(crate) fn least_ways(&self) -> usize {
        let ways = |n: f64| n * (n - 1.0) * (n - 3.0).exp2();
        self.traders.iter().map(|nodes| ways(nodes.len() as f64)).sum::<f64>() as usize
    }

    /// Makes equal all the agendas that leave the same nodes unpaired.
    pub(crate) fn forget_order(&mut self) {
        if self.unpaired < 2 {
            self.unpaired = 0;
        }
        for (list, order) in self.traders.iter_mut().enumerate() {
            let (unpaired, paired) = order.split_at_mut(if list == self.list { self.unpaired } else { 0 });
            unpaired.sort_unstable();
            paired.sort_unstable();
        }
    }
}

/// A step that consists of performing, in turn, the items of an agenda.
#[derive(Clone, Copy)]
pub struct Round {
    /// The agenda, which must be the same for every graph of a space.
    pub(crate) schedule: fn(&Graph) -> RoundSchedule,
    pub(crate) perform: fn(&mut Graph, Operation, &mut dyn Choices),
}
