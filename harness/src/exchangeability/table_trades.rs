//! A round of trades where edges may repeat.
//!
//! The two nodes of a pair, and their neighbours taken two by two, make 2 × 2 tables with no cell in common. Given its
//! margins, each table is independent of the others, and is drawn anew: uniformly, or from the hypergeometric law of
//! the stub pairings.

use statrs::function::factorial::ln_binomial;

use super::curveball_trades::{CurveballRound, NodePairing};
use crate::ensemble::Pairs;
use crate::{Edge, Rng};

/// One table that was drawn anew.
pub(super) struct Redrawn {
    /// Two edges, before and after.
    pub moved: [[Edge; 2]; 2],
    /// How many copies of them moved. It is negative if they went the other way.
    pub copies: i64,
    /// Pearson's statistic before, less that after.
    pub pearson: f64,
}

impl CurveballRound<'_> {
    /// Returns minus the logarithm of the chance that the round leaves `edges` as they are.
    pub(super) fn redraw_tables(
        &mut self,
        edges: &[Edge],
        pairing: &NodePairing,
        rng: &mut Rng,
        mut visit: impl FnMut(Redrawn),
    ) -> f64 {
        self.load(edges, pairing);
        let mut surprise = 0.0;
        for &[u, v] in pairing.order.as_chunks().0 {
            let mut columns = self.columns([u, v]);
            rng.shuffle(&mut columns);
            for &[(w, [a, c]), (x, [b, d])] in columns.as_chunks().0 {
                let table = Margins { total: a + b + c + d, row: a + b, column: a + c };
                let new = table.draw(self.pairs, rng);
                surprise -= table.ln_chance(self.pairs, a);
                if new != a {
                    let moved =
                        [(w, [u, v]), (x, [v, u])].map(|(w, owners)| owners.map(|owner| self.edge(owner, w)));
                    let pearson = table.pearson(a) - table.pearson(new);
                    visit(Redrawn { moved, copies: a as i64 - new as i64, pearson });
                }
            }
        }
        surprise
    }

    /// Each neighbour that both nodes may have, in order, with its number of edges to each.
    fn columns(&self, pair: [u32; 2]) -> Vec<(u32, [u64; 2])> {
        let mut held: Vec<u32> =
            (0..2).flat_map(|side| self.neighbours(pair[side as usize]).map(move |w| 2 * w + side)).collect();
        held.sort_unstable();
        let column = |held: &[u32]| {
            let second = held.iter().filter(|&&entry| entry % 2 == 1).count();
            (held[0] / 2, [held.len() - second, second].map(|edges| edges as u64))
        };
        let is_open = |&(w, _): &(u32, _)| pair.iter().all(|&owner| self.pairs.allows(self.edge(owner, w)));
        held.chunk_by(|a, b| a / 2 == b / 2).map(column).filter(is_open).collect()
    }
}

/// Those of the first row and the first column. The table is then known by the cell that they share.
struct Margins {
    total: u64,
    row: u64,
    column: u64,
}

impl Margins {
    fn least(&self) -> u64 {
        (self.row + self.column).saturating_sub(self.total)
    }

    fn tables(&self) -> u64 {
        self.row.min(self.column) - self.least() + 1
    }

    fn draw(&self, pairs: &Pairs, rng: &mut Rng) -> u64 {
        let take = |taken, earlier| {
            taken + u64::from((rng.below((self.total - earlier) as usize) as u64) < self.row - taken)
        };
        match pairs.options.stubs {
            true => (0..self.column).fold(0, take),
            false => self.least() + rng.below(self.tables() as usize) as u64,
        }
    }

    fn ln_chance(&self, pairs: &Pairs, cell: u64) -> f64 {
        let Self { total, row, column } = *self;
        match pairs.options.stubs {
            true => {
                ln_binomial(row, cell) + ln_binomial(total - row, column - cell) - ln_binomial(total, column)
            }
            false => -(self.tables() as f64).ln(),
        }
    }

    fn pearson(&self, cell: u64) -> f64 {
        let [total, row, column] = [self.total, self.row, self.column].map(|sum| sum as f64);
        total * (cell as f64 * total - row * column).powi(2)
            / (row * column * (total - row) * (total - column))
    }
}
