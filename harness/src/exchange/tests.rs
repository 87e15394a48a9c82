//! The trusted moves, checked exactly: through every graph and every random choice.

use rustc_hash::FxHashMap;

use super::*;
use crate::exact::Listing;
use crate::graph::pack;
use crate::random::mix;
use crate::{Chain, ChainAnalyser, Choices, Graph};

const SPACES: [&str; 9] = [
    "undirected:3,2,2,2,1",
    "undirected:2x6",
    "directed:2,2,1,1,1/1,1,1,2,2",
    "directed:2,2,2,0/1,1,1,3",
    "directed:2,2,1,0,0/1x5",
    "bipartite:2x4/2x4",
    "bipartite:3,2,2,1/2,1,3,1,1",
    "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1",
    "mutual:2,1,1,0,0,0/0,0,1,1,1,1/1,1,0,0,1,1",
];

fn round_of_trades(space: &Space) -> impl Chain {
    move |graph: &mut Graph, choices: &mut dyn Choices| {
        let (mut trader, mut moves) = (Trader::new(space), Vec::new());
        let seating = trader.seat(choices);
        trader.trade(graph.edges(), &seating, choices, |moved| moves.extend_from_slice(moved));
        let (old, new): (Vec<Edge>, Vec<Edge>) = moves.into_iter().map(|[old, new]| (old, new)).unzip();
        let traded = crate::graph::sorted_edges(space.kind(), &trader.traded(graph.edges(), &seating));
        graph.replace(&old, &new);
        assert_eq!(traded, graph.edges());
    }
}

#[test]
fn both_moves_are_exactly_as_likely_as_their_reverses() {
    for spec in SPACES {
        let space: Space = spec.parse().unwrap();
        for chain in [&round_of_trades(&space) as &dyn Chain, &Switching::with_triangles()] {
            let analysis = ChainAnalyser::new().run(chain, &space).unwrap();
            assert!(analysis.imbalance.is_none(), "{spec}: {analysis}");
            assert!(
                analysis.classes < analysis.law.graphs || spec == "directed:2,2,2,0/1,1,1,3",
                "{spec} never moves"
            );
        }
    }
}

/// Gives every sequence of answers in turn.
#[derive(Default)]
struct Odometer {
    answers: Vec<(usize, usize)>,
    asked: usize,
}

impl Choices for Odometer {
    fn below(&mut self, n: usize) -> usize {
        if self.asked == self.answers.len() {
            self.answers.push((0, n));
        }
        self.asked += 1;
        self.answers[self.asked - 1].0
    }

    fn chance(&mut self, _: f64) -> bool {
        unreachable!("a trade makes only uniform choices")
    }
}

impl Odometer {
    fn probability(&self) -> f64 {
        self.answers.iter().map(|&(_, n)| 1.0 / n as f64).product()
    }

    fn advance(&mut self) -> bool {
        while self.answers.pop_if(|(answer, n)| *answer + 1 == *n).is_some() {}
        self.asked = 0;
        self.answers.last_mut().map(|(answer, _)| *answer += 1).is_some()
    }
}

/// That is what lets the terms of one draw be summed as if they were independent.
#[test]
fn the_sign_of_each_trade_can_be_turned_alone() {
    let larger = ["undirected:3,3,2,2,1x4", "mutual:1x6,0,0/0,0,1x6/1,1,0,0,0,0,1,1"];
    let mut rounds_with_two_trades = 0;
    for spec in SPACES.into_iter().chain(larger) {
        let space: Space = spec.parse().unwrap();
        let (listing, mut trader) = (Listing::new(&space).unwrap(), Trader::new(&space));
        let value = |edge| (mix(pack(space.kind().normalise(edge))) >> 16) as i64;
        for seed in 0..6 {
            let seating = trader.seat(&mut Rng::new(seed));
            let mut law: FxHashMap<Vec<i64>, f64> = FxHashMap::default();
            listing.for_each(|_, edges| {
                let mut choices = Odometer::default();
                loop {
                    let mut terms = Vec::new();
                    trader.trade(edges, &seating, &mut choices, |moved| {
                        terms.push(moved.iter().map(|&[old, new]| value(old) - value(new)).sum());
                    });
                    *law.entry(terms).or_default() += choices.probability();
                    if !choices.advance() {
                        break;
                    }
                }
            });
            for (terms, &mass) in &law {
                rounds_with_two_trades += usize::from(terms.iter().filter(|&&term| term != 0).count() > 1);
                for turned in 0..terms.len() {
                    let mut image = terms.clone();
                    image[turned] *= -1;
                    approx::assert_relative_eq!(law[&image], mass, max_relative = 1e-9);
                }
            }
        }
    }
    assert!(rounds_with_two_trades > 100);
}

#[test]
fn a_round_never_counts_more_graphs_than_there_are() {
    for spec in SPACES.into_iter().chain(["bipartite:1x8/1x8", "undirected:3x8"]) {
        let space: Space = spec.parse().unwrap();
        assert!(ln_least_size(&space).exp() <= Listing::new(&space).unwrap().len() as f64 + 1e-9, "{spec}");
    }
    // Four pairs of rows, each of which can exchange its columns or not.
    approx::assert_relative_eq!(
        ln_least_size(&"bipartite:1x8/1x8".parse().unwrap()).exp(),
        16.0,
        max_relative = 1e-9
    );
}

#[test]
fn pairs_that_share_a_key_are_counted_at_their_base() {
    let mut pairs = vec![0; 80];
    // 0·32 + 34 = 1·32 + 2, and with the ends exchanged 7·5 + 9 = 8·5 + 4.
    collisions::count(crate::Kind::Directed, &[(0, 34), (1, 2), (9, 7), (4, 8)], 1, &mut pairs);
    let found: Vec<String> = (0..80).filter(|&place| pairs[place] > 0).map(key_name).collect();
    assert_eq!(found, ["v·5 + u", "u·32 + v"]);
}
