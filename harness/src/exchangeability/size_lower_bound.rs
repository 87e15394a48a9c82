//! A lower bound on the size of a space that is not counted, which tells how seldom a graph may come twice.

use statrs::function::factorial::ln_factorial;

use super::curveball_trades::CurveballRound;
use crate::graph::marked;
use crate::{Kind, Rng, Space};

/// Graphs are told apart by 64-bit hashes, so a higher bound than this is of no use.
const LN_HASHES: f64 = 64.0 * std::f64::consts::LN_2;

/// The logarithm of a number such that no graph is likelier than one in that many.
///
/// With given degrees, the graphs that can be made from the start weigh no more than the whole space, and no graph
/// more than 1.
pub(crate) fn ln_least_size(space: &Space) -> f64 {
    let known = if space.connected_only() { 0.0 } else { space.ensemble().ln_least_size() };
    if known > 0.0 || !space.fixes_degrees() {
        return known;
    }
    let by_trades = if space.connected_only() { 0.0 } else { ln_trades(space) };
    let by_renumbering = if by_trades < LN_HASHES { ln_renumberings(space) } else { 0.0 };
    (by_trades.max(by_renumbering) + space.log_weight(space.start())).max(0.0)
}

/// Counts the graphs that one round of trades can lead to from the start.
fn ln_trades(space: &Space) -> f64 {
    let (mut round, mut rng) = (CurveballRound::new(space), Rng::new(0));
    let pairing = round.pair_nodes(&mut rng);
    match space.options().multi {
        true => round.redraw_tables(space.start(), &pairing, &mut rng, |_| ()),
        false => round.trade(space.start(), &pairing, &mut rng, |_| ()),
    }
}

/// Counts the graphs that come from the start when nodes of equal degrees exchange their neighbours.
///
/// Only the nodes of an independent set take part, and none with a forbidden pair. So each exchange gives a graph of
/// the space with the same shape, and a new one unless the two had the same neighbours.
fn ln_renumberings(space: &Space) -> f64 {
    let mut neighbours = vec![Vec::new(); space.nodes()];
    for &(u, v) in space.start() {
        neighbours[u as usize].push((v, false));
        neighbours[v as usize].push((u, space.kind() != Kind::Undirected));
    }
    let mut is_fixed = marked(space.nodes(), space.options().forbid.iter().flat_map(|&(u, v)| [u, v]));
    let mut order: Vec<usize> = (0..space.nodes()).collect();
    order.sort_by_key(|&v| neighbours[v].len());
    let (stubs, mut chosen) = (space.degrees().stubs(), Vec::new());
    for v in order {
        if !is_fixed[v] && neighbours[v].iter().all(|&(w, _)| w as usize != v) {
            let mut own = std::mem::take(&mut neighbours[v]);
            own.iter().for_each(|&(w, _)| is_fixed[w as usize] = true);
            own.sort_unstable();
            chosen.push(([stubs[v].out, stubs[v].into, stubs[v].both], own));
        }
    }
    chosen.sort_unstable();
    let ln_orders = |alike: &[_]| ln_factorial(alike.len() as u64);
    chosen.chunk_by(|a, b| a.0 == b.0).map(ln_orders).sum::<f64>()
        - chosen.chunk_by(|a, b| a == b).map(ln_orders).sum::<f64>()
}
