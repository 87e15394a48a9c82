//! One round of curveball trades between disjoint pairs of nodes.
//!
//! Each pair pools the neighbours that only one of the two has, and deals them out again. No pair
//! touches what another's pool depends on. So in a uniform graph, given the pools, the pairs hold
//! their shares independently and uniformly, and each trade is a test of its own.

use crate::ensemble::Pairs;
use crate::graph::{AdjacencyLists, marked, out_and_in_degrees};
use crate::{Choices, Edge, Kind, Space};

/// How a neighbour is joined to the node that trades it.
const OUT: u32 = 1;
const IN: u32 = 2;
const BOTH: u32 = 3;

/// Who trades with whom. It never depends on the graph.
pub(super) struct NodePairing {
    /// Each two in turn are a pair.
    pub order: Vec<u32>,
    /// Where edges have no one owner, the nodes are cut in two, and only edges across the cut move.
    is_trader: Option<Vec<bool>>,
}

pub(super) struct CurveballRound<'a> {
    kind: Kind,
    pub pairs: &'a Pairs,
    /// Whether the targets trade their sources, because there are more of them.
    transposed: bool,
    traders: Vec<u32>,
    /// The neighbours of each node, as 4·node + join.
    held: AdjacencyLists,
    /// How each node is joined to the first of a pair (two bits) and to the second (two more).
    joins: Vec<u8>,
}

impl<'a> CurveballRound<'a> {
    pub(super) fn new(space: &'a Space) -> Self {
        let (kind, nodes) = (space.kind(), space.nodes());
        let [out, into] = out_and_in_degrees(nodes, space.start());
        let filled = |degrees: &[u32]| degrees.iter().filter(|&&degree| degree > 0).count();
        let transposed = !needs_cut(kind) && filled(&into) > filled(&out);
        let degrees: Vec<u32> = match (needs_cut(kind), transposed) {
            (true, _) => out.iter().zip(&into).map(|(out, into)| out + into).collect(),
            (false, true) => into,
            (false, false) => out,
        };
        let traders = (0..).zip(&degrees).filter(|(_, degree)| **degree > 0).map(|(v, _)| v).collect();
        let held = AdjacencyLists::with_room(degrees);
        Self { kind, pairs: space.pairs(), transposed, traders, held, joins: vec![0; nodes] }
    }

    pub(super) fn pair_nodes(&self, choices: &mut (impl Choices + ?Sized)) -> NodePairing {
        let mut order = self.traders.clone();
        let seated = if needs_cut(self.kind) { (order.len() + 2) / 4 * 2 } else { order.len() };
        choose_first(&mut order, seated, choices);
        order.truncate(seated);
        let is_trader = needs_cut(self.kind).then(|| marked(self.joins.len(), order.iter().copied()));
        NodePairing { order, is_trader }
    }

    /// Makes every trade. `visit` hears of each pair: the edges that changed hands, before and after.
    /// Returns the logarithm of the number of graphs that the round could have led to.
    pub(super) fn trade(
        &mut self,
        edges: &[Edge],
        pairing: &NodePairing,
        choices: &mut (impl Choices + ?Sized),
        mut visit: impl FnMut(&[[Edge; 2]]),
    ) -> f64 {
        self.load(edges, pairing);
        let (mut pools, mut moved) = ([const { Vec::new() }; 4], Vec::new());
        let (mut ln_outcomes, mut places) = (0.0, [const { Vec::new() }; 2]);
        for &[u, v] in pairing.order.as_chunks().0 {
            self.pool([u, v], &mut pools);
            moved.clear();
            for (join, pool) in (0..).zip(&mut pools) {
                let share = pool.iter().filter(|(_, owner)| *owner == u).count();
                let (few, receivers) =
                    if 2 * share <= pool.len() { (share, [u, v]) } else { (pool.len() - share, [v, u]) };
                choose_first(pool, few, choices);
                ln_outcomes += statrs::function::factorial::ln_binomial(pool.len() as u64, few as u64);
                for (place, (w, owner)) in pool.drain(..).enumerate() {
                    let receiver = receivers[usize::from(place >= few)];
                    self.joins[w as usize] = u8::from(receiver != owner);
                    if receiver != owner && join & OUT != 0 {
                        moved.push([(owner, w), (receiver, w)]);
                    }
                    if receiver != owner && join & IN != 0 {
                        moved.push([(w, owner), (w, receiver)]);
                    }
                }
            }
            self.hand_over([u, v], &mut places);
            visit(&moved);
        }
        ln_outcomes
    }

    /// Exchanges the entries of the neighbours that are marked in `joins`, and clears the marks.
    fn hand_over(&mut self, pair: [u32; 2], places: &mut [Vec<usize>; 2]) {
        for (places, v) in places.iter_mut().zip(pair) {
            let row = self.held.places(v);
            places.clear();
            places.extend(row.filter(|&place| self.joins[self.held.entries[place] as usize / 4] != 0));
        }
        for (&a, &b) in places[0].iter().zip(&places[1]) {
            self.held.entries.swap(a, b);
            [a, b].into_iter().for_each(|place| self.joins[self.held.entries[place] as usize / 4] = 0);
        }
    }

    /// The graph after the latest round, which started from `edges`.
    pub(super) fn traded(&self, edges: &[Edge], pairing: &NodePairing) -> Vec<Edge> {
        let mut traded = Vec::with_capacity(edges.len());
        if let Some(is_trader) = &pairing.is_trader {
            traded.extend(edges.iter().filter(|&&(u, v)| is_trader[u as usize] == is_trader[v as usize]));
        }
        for &v in &self.traders {
            let edge = |&entry: &u32| if entry % 4 == OUT { (v, entry / 4) } else { (entry / 4, v) };
            traded.extend(self.held.of(v).iter().map(edge));
        }
        traded
    }

    /// The neighbours that a node trades, each as often as it is joined.
    pub(super) fn neighbours(&self, v: u32) -> impl Iterator<Item = u32> {
        self.held.of(v).iter().map(|entry| entry / 4)
    }

    /// The edge between a node and a neighbour that it trades, unless the space is `mutual`.
    pub(super) fn edge(&self, owner: u32, w: u32) -> Edge {
        if self.transposed { (w, owner) } else { (owner, w) }
    }

    pub(super) fn load(&mut self, edges: &[Edge], pairing: &NodePairing) {
        let inward = if self.kind == Kind::Undirected { OUT } else { IN };
        self.held.fill(edges.iter().filter_map(|&(u, v)| {
            let by_target = match &pairing.is_trader {
                Some(is_trader) if is_trader[u as usize] == is_trader[v as usize] => return None,
                Some(is_trader) => is_trader[v as usize],
                None => self.transposed,
            };
            Some(if by_target { (v, 4 * u + inward) } else { (u, 4 * v + OUT) })
        }));
    }

    /// Fills `pools`, by join, with each neighbour that just one of the pair has, and its owner.
    fn pool(&mut self, pair: [u32; 2], pools: &mut [Vec<(u32, u32)>; 4]) {
        let rows = pair.map(|v| self.held.of(v));
        for (shift, row) in [0, 2].into_iter().zip(rows) {
            row.iter().for_each(|&entry| self.joins[entry as usize / 4] |= ((entry % 4) << shift) as u8);
        }
        for (owner, row) in pair.into_iter().zip(rows) {
            for w in row.iter().map(|entry| entry / 4) {
                let joins = u32::from(std::mem::take(&mut self.joins[w as usize]));
                let (to_first, to_second) = (joins & BOTH, joins >> 2);
                let join = to_first | to_second;
                let may_have = |&v: &u32| {
                    (join & OUT == 0 || self.pairs.allows((v, w)))
                        && (join & IN == 0 || self.pairs.allows((w, v)))
                };
                let is_open = || self.pairs.options.forbid.is_empty() || pair.iter().all(may_have);
                if (to_first == 0) != (to_second == 0) && !pair.contains(&w) && is_open() {
                    pools[join as usize].push((w, owner));
                }
            }
        }
    }
}

/// An undirected edge belongs to both its ends, and in a `mutual` space an edge bars its reverse.
fn needs_cut(kind: Kind) -> bool {
    matches!(kind, Kind::Undirected | Kind::Mutual)
}

/// Brings a uniform choice of `count` items to the front, in a uniform order.
fn choose_first<T>(items: &mut [T], count: usize, choices: &mut (impl Choices + ?Sized)) {
    for place in 0..count.min(items.len()) {
        items.swap(place, place + choices.below(items.len() - place));
    }
}
