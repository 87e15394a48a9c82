//! The trusted moves, checked exactly: through every graph and every random choice.

use rustc_hash::FxHashMap;

use super::*;
use crate::exact_analysis::choice_tree::outcomes;
use crate::graph::pack;
use crate::random::mix;
use crate::space::Listing;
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
        let (mut round, mut moves) = (CurveballRound::new(space), Vec::new());
        let pairing = round.pair_nodes(choices);
        round.trade(graph.edges(), &pairing, choices, |moved| moves.extend_from_slice(moved));
        let (old, new): (Vec<Edge>, Vec<Edge>) = moves.into_iter().map(|[old, new]| (old, new)).unzip();
        let traded = crate::graph::sorted_edges(space.kind(), &round.traded(graph.edges(), &pairing));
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

/// That is what lets the terms of one draw be summed as if they were independent.
#[test]
fn the_sign_of_each_trade_can_be_turned_alone() {
    let larger = ["undirected:3,3,2,2,1x4", "mutual:1x6,0,0/0,0,1x6/1,1,0,0,0,0,1,1"];
    let mut rounds_with_two_trades = 0;
    for spec in SPACES.into_iter().chain(larger) {
        let space: Space = spec.parse().unwrap();
        let (listing, mut round) = (Listing::new(&space).unwrap(), CurveballRound::new(&space));
        let value = |edge| (mix(pack(space.kind().normalise(edge))) >> 16) as i64;
        for seed in 0..6 {
            let pairing = round.pair_nodes(&mut Rng::new(seed));
            let mut law: FxHashMap<Vec<i64>, f64> = FxHashMap::default();
            listing.for_each(|_, edges| {
                let terms_of_trades = |choices: &mut dyn Choices| {
                    let mut terms = Vec::new();
                    round.trade(edges, &pairing, choices, |moved| {
                        terms.push(moved.iter().map(|&[old, new]| value(old) - value(new)).sum());
                    });
                    terms
                };
                outcomes(terms_of_trades)
                    .into_iter()
                    .for_each(|(terms, p)| *law.entry(terms).or_default() += p);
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

/// If each small move is as likely as its reverse whatever the others are, a sum of their terms over the root of the
/// sum of their squares has mean 0 and variance 1.
#[test]
fn the_small_moves_of_every_family_give_terms_with_fair_signs() {
    const DRAWS: usize = 4_000;
    for spec in [
        "undirected:4,4,3,3,2x4+loops",
        "directed:3,2,2,1,1,1/1,1,1,2,2,3+loops",
        "undirected:6,5,4,3,2,2,1,1+loops+multi",
        "undirected:6,5,4,3,2,2,1,1+multi+stubs",
        "directed:4,3,2,1/1,2,3,4+multi",
        "bipartite:9,7,4,2/8,6,4,3,1+multi+stubs",
        "bipartite:5,4,3,2/5,4,3,2+multi+forbid=0-4,1-6",
        "undirected:3,3,2x6+forbid=0-1,0-2,3-4",
        "directed:2,2,2,1,1,1/1,1,1,2,2,2+forbid=0-3,1-4,5-0",
        "mutual:1x4,0x3/0x3,1x4/1,1,0,0,0,1,1+forbid=0-3,5-1",
        "gnm:7,15",
        "gnm:9,12+directed+loops+forbid=0-1",
        "gnm:3/4,14+multi",
        "gnm:5,14+loops+multi+stubs",
        "gnp:12,0.3",
        "tree:30",
        "dag:9",
        "dag:12,20",
    ] {
        let space: Space = spec.parse().unwrap();
        let exact = space.exact_sampler(crate::Budget::DEFAULT).ok().map(Arc::new);
        let exchange = Exchangeability::new(&space, &Statistics::new(&space), exact).unwrap();
        let draws =
            crate::Sampling::new(&space, DRAWS as u64).sampler(&crate::samplers::Exact::new()).run().unwrap();
        let (mut round, mut rng) = (CurveballRound::new(&space), Rng::new(2));
        let mut scores = vec![Vec::new(); COUNT + learnt_scores::SCORES.len()];
        for draw in draws {
            let pairing = round.pair_nodes(&mut rng);
            let small = exchange.small_moves(&mut round, &pairing, &draw.edges, &mut rng);
            for (scores, terms) in scores.iter_mut().zip(small.features.iter().chain(&small.scores)) {
                scores.extend((terms.count > 0).then(|| terms.z()));
            }
        }
        assert!(scores.iter().any(|scores| scores.len() > DRAWS / 10), "{spec} hardly moves");
        for (place, scores) in scores.iter().enumerate().filter(|(_, scores)| !scores.is_empty()) {
            // Such a score has a fourth moment of at most 3, so its square a variance of at most 2. Five and a half
            // standard errors leave these 400 comparisons a chance of about 1 in 50,000 to fail.
            let (count, mean) = (scores.len() as f64, |power| {
                scores.iter().map(|z| z.powi(power)).sum::<f64>() / scores.len() as f64
            });
            assert!(mean(1).abs() < 5.5 / count.sqrt(), "{spec}, {place}: mean {}", mean(1));
            assert!(
                (mean(2) - 1.0).abs() < 5.5 * (2.0 / count).sqrt(),
                "{spec}, {place}: variance {}",
                mean(2)
            );
        }
    }
}

#[test]
fn no_graph_is_likelier_than_the_least_size_says() {
    for spec in [
        "undirected:3,3,2,2,1,1+loops+multi+stubs",
        "undirected:3,3,2,2,1,1+multi+stubs",
        "undirected:2x4,1x4+loops+stubs",
        "bipartite:6,5,4,2/5,4,4,4+multi",
        "bipartite:4,3,2,1/1,2,3,4+multi+stubs+forbid=0-4",
        "directed:2,2,1,1/1,1,2,2+loops+multi+stubs",
        "bipartite:1x6/1x6+forbid=0-6,1-7",
        "undirected:4,4,1x8+loops",
        "undirected:2x6+loops+multi",
        "undirected:1x8+forbid=0-1,2-3",
        "directed:1x6/1x6+loops",
        "mutual:1x4,0x3/0x3,1x4/1,1,0,0,0,1,1",
    ] {
        let space: Space = spec.parse().unwrap();
        let likeliest = Listing::new(&space).unwrap().law().into_iter().fold(0.0, f64::max);
        assert!(ln_least_size(&space) <= -likeliest.ln() + 1e-9, "{spec}");
    }
}

#[test]
fn a_round_never_counts_more_graphs_than_there_are() {
    for spec in SPACES.into_iter().chain(["bipartite:1x8/1x8", "undirected:3x8"]) {
        let space: Space = spec.parse().unwrap();
        assert!(ln_least_size(&space).exp() <= Listing::new(&space).unwrap().len() as f64 + 1e-9, "{spec}");
    }
    // The rows can take the columns in any of the 8! orders.
    approx::assert_relative_eq!(
        ln_least_size(&"bipartite:1x8/1x8".parse().unwrap()).exp(),
        40_320.0,
        max_relative = 1e-9
    );
}

#[test]
fn pairs_that_share_a_key_are_counted_at_their_base() {
    let mut pairs = vec![0; 80];
    // 0·32 + 34 = 1·32 + 2, and with the ends exchanged 7·5 + 9 = 8·5 + 4.
    key_collisions::count(crate::Kind::Directed, &[(0, 34), (1, 2), (9, 7), (4, 8)], 1, &mut pairs);
    let found: Vec<String> = (0..80).filter(|&place| pairs[place] > 0).map(key_name).collect();
    assert_eq!(found, ["v·5 + u", "u·32 + v"]);
}
