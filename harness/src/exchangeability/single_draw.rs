//! The terms of the many small moves of one draw.

use serde::{Deserialize, Serialize};

use super::Exchangeability;
use super::curveball_trades::{CurveballRound, NodePairing};
use super::edge_sums::{COUNT, Values};
use super::learnt_scores::{Context, SCATTER, SCORES};
use crate::graph::sorted_edges;
use crate::stats::symmetric_sums::Terms;
use crate::{Edge, Rng};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct SmallMoves {
    pub features: [Terms; COUNT],
    pub scores: [Terms; SCORES.len()],
    /// The share of the edges that moved.
    pub moved: f64,
}

impl Exchangeability {
    pub(super) fn small_moves(
        &self,
        round: &mut CurveballRound<'_>,
        pairing: &NodePairing,
        edges: &[Edge],
        rng: &mut Rng,
    ) -> SmallMoves {
        let (space, mut made) = (&self.space, SmallMoves::default());
        let value = |edge| self.features.of(edge, self.features.place_in_start(edge));
        let mut add = |moved: &[[Edge; 2]], copies: i64| {
            let mut sums = Values::default();
            for &[old, new] in moved {
                let (old, new) = (value(old), value(new));
                (0..COUNT).for_each(|feature| sums[feature] += old[feature] - new[feature]);
            }
            made.features.iter_mut().zip(sums).for_each(|(terms, sum)| terms.add((copies * sum) as f64));
            made.moved += moved.len() as f64 * copies.abs() as f64;
        };
        match space.fixes_degrees() {
            // Whether one move keeps a graph connected depends on the others.
            _ if space.connected_only() => {}
            false => {
                let replacements = space.ensemble().replacements(&sorted_edges(space.kind(), edges), rng);
                let context = Context::new(space, replacements.rest);
                for pair in replacements.pairs {
                    add(&[pair], 1);
                    let [old, new] = pair.map(|edge| context.scores(edge));
                    (0..SCATTER).for_each(|score| made.scores[score].add(old[score] - new[score]));
                }
            }
            _ if space.options().multi => {
                round.redraw_tables(edges, pairing, rng, |table| {
                    add(&table.moved, table.copies);
                    made.scores[SCATTER].add(table.pearson);
                });
            }
            _ => _ = round.trade(edges, pairing, rng, |moved| add(moved, 1)),
        }
        made.moved /= edges.len().max(1) as f64;
        made
    }
}
