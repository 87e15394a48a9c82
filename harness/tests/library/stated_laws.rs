//! Independent edges, spanning trees, and laws with a log weight or a condition of the user's own.

use approx::assert_relative_eq;
use fairdraw::null::{NullTest, Statistic};
use fairdraw::samplers::{Exact, Metropolis};
use fairdraw::{
    Audit, AuditReport, ChainAnalyser, Chances, Edge, Error, Family, Kind, Listing, Rng, Sampler, Sampling,
    Space, Verdict, count,
};

use crate::{seed, space};

fn audit(space: &Space, samples: u64, sampler: impl Sampler) -> AuditReport {
    Audit::new().space(space.clone()).samples(samples).alpha(1e-5).seed(seed()).run(&sampler).unwrap()
}

/// Each pair that a space allows, with its chance as the definitions give it.
fn chances(space: &Space) -> Vec<(Edge, f64)> {
    let (nodes, rows) = (space.nodes(), space.rows());
    let chance = |u: usize, v: usize| match space.chances().unwrap() {
        Chances::Matrix(matrix) => matrix[u][v],
        Chances::Blocks { sizes, chances } => {
            let block = |node: usize| {
                (1..=sizes.len()).position(|end| node < sizes[..end].iter().sum::<u32>() as usize).unwrap()
            };
            chances[block(u)][block(v)]
        }
        Chances::ChungLu { out, into } => {
            (out[u] * into.as_ref().unwrap_or(out)[v] / out.iter().sum::<f64>()).min(1.0)
        }
        _ => unreachable!(),
    };
    let is_pair = |&(u, v): &(usize, usize)| match space.kind() {
        Kind::Bipartite => u < rows && rows <= v,
        kind => (u != v || space.options().loops) && (u <= v || kind == Kind::Directed),
    };
    let pairs = (0..nodes).flat_map(|u| (0..nodes).map(move |v| (u, v))).filter(is_pair);
    pairs.map(|(u, v)| ((u as u32, v as u32), chance(u, v - rows))).collect()
}

/// A coin for each pair, after `change` has been at the chances.
fn coins(space: &Space, change: impl Fn(Edge, f64) -> f64) -> impl Sampler {
    let chances: Vec<_> =
        chances(space).into_iter().map(|(edge, chance)| (edge, change(edge, chance))).collect();
    move |_: &Space, rng: &mut Rng| -> Vec<Edge> {
        chances.iter().filter(|pair| rng.unit() < pair.1).map(|pair| pair.0).collect()
    }
}

#[test]
fn independent_edges_have_the_product_of_their_chances() {
    for (spec, kind, graphs) in [
        ("sbm:3,2/0.5,0.1/0.1,0.7", Kind::Undirected, 1024u32),
        ("sbm:1,2/0.5,0.7/0.2,0.4", Kind::Directed, 64),
        ("sbm:1,1/0.5,0.2/0.2,0.4+directed+loops", Kind::Directed, 16),
        ("chung-lu:4,1,3,0", Kind::Undirected, 4),
        ("chung-lu:2,1/0.5,1.5,1", Kind::Bipartite, 32),
        ("independent:0,0.3/0.3,0+bipartite", Kind::Bipartite, 4),
    ] {
        let (law, listing) = (space(spec), Listing::new(&space(spec)).unwrap());
        assert_eq!(
            (law.kind(), count(&law).unwrap(), listing.len()),
            (kind, graphs.into(), graphs as usize),
            "{spec}"
        );
        assert_eq!(space(&law.spec()), law);
        listing.for_each(|index, edges| {
            let factors = chances(&law)
                .into_iter()
                .map(|(edge, chance)| if edges.contains(&edge) { chance } else { 1.0 - chance });
            assert_relative_eq!(listing.probability(index), factors.product::<f64>(), max_relative = 1e-12);
        });
    }
}

#[test]
fn plain_coins_and_the_exact_sampler_pass_the_battery_of_independent_edges() {
    let battery = Audit::new().family(Family::Independent).alpha(1e-5).seed(seed());
    battery.assert_uniform(Exact::new());
    battery.max_nodes(6).assert_uniform(|space: &Space, rng: &mut Rng| -> Vec<Edge> {
        chances(space).into_iter().filter(|pair| rng.unit() < pair.1).map(|pair| pair.0).collect()
    });
}

#[test]
fn a_wrong_chance_is_told_by_its_pair_its_node_or_its_block() {
    let law = space("sbm:60,40/0.1,0.02/0.02,0.2");
    assert_eq!(audit(&law, 300, coins(&law, |_, chance| chance)).verdict, Verdict::Pass);
    let told =
        |change: &dyn Fn(Edge, f64) -> f64| audit(&law, 300, coins(&law, change)).spaces.remove(0).message;
    assert!(told(&|edge, chance| if edge == (3, 9) { 0.5 } else { chance }).contains("edge 3–9"));
    assert!(
        told(&|edge, chance| if edge.1 == 99 { 0.6 * chance } else { chance })
            .contains("too few edges at node 99")
    );
    assert!(
        told(&|_, chance| if chance == 0.02 { 0.024 } else { chance })
            .contains("too many edges from block 0 to block 1")
    );
}

#[test]
fn edges_with_the_right_chances_fail_if_they_are_not_independent() {
    let law = space("chung-lu:3x20,8x10+directed");
    let pairs = chances(&law);
    // One random number for each node, as its coins, which keeps every chance.
    let one_coin_a_pair = |_: &Space, rng: &mut Rng| -> Vec<Edge> {
        let coins: Vec<f64> = (0..900).map(|_| rng.unit()).collect();
        pairs
            .iter()
            .filter(|((u, v), chance)| coins[(30 * u.min(v) + u.max(v)) as usize] < *chance)
            .map(|pair| pair.0)
            .collect()
    };
    // Systematic sampling gives each pair its chance, and nearly the same number of edges each time.
    let systematic = |_: &Space, rng: &mut Rng| -> Vec<Edge> {
        let (mut order, mut sum) = (pairs.clone(), rng.unit());
        rng.shuffle(&mut order);
        order
            .into_iter()
            .filter(|pair| {
                sum.floor() < {
                    sum += pair.1;
                    sum.floor()
                }
            })
            .map(|pair| pair.0)
            .collect()
    };
    assert_eq!(audit(&law, 300, one_coin_a_pair).verdict, Verdict::Biased);
    assert_eq!(audit(&law, 300, systematic).verdict, Verdict::Biased);
}

#[test]
fn a_block_with_a_fixed_number_of_edges_fails() {
    let law = space("sbm:60,60/0.1,0.005/0.005,0.1");
    let within: Vec<_> = chances(&law).into_iter().filter(|pair| pair.1 > 0.01).collect();
    let with = |between: fn(&mut Rng) -> usize| {
        let sampler = |_: &Space, rng: &mut Rng| -> Vec<Edge> {
            let (wanted, mut cells) = (between(rng), std::collections::BTreeSet::new());
            while cells.len() < wanted {
                cells.insert((rng.below(60) as u32, 60 + rng.below(60) as u32));
            }
            within.iter().filter(|pair| rng.unit() < pair.1).map(|pair| pair.0).chain(cells).collect()
        };
        audit(&law, 400, sampler).spaces.remove(0).message
    };
    assert!(with(|_| 18).contains("edges from block 0 to block 1 varies too little"));
    assert!(with(|rng| 8 + 20 * rng.below(2)).contains("edges from block 0 to block 1 varies too much"));
}

#[test]
fn bad_chances_are_refused_with_their_place() {
    for (spec, cause) in [
        ("independent:0,1.5/0.2,0", "row 0, column 1"),
        ("independent:0,NaN/0.2,0", "is NaN"),
        ("independent:0,0.5/0.2", "row 1 of the chances has 1"),
        ("sbm:3,2/0.5,0.1", "2 blocks need as many rows"),
        ("sbm:3.5/0.5", "number of nodes in a block"),
        ("chung-lu:1,-2", "from 0"),
        ("chung-lu:1,2/2,2", "one sum"),
        ("chung-lu:1,2+multi", "each pair once"),
        ("sbm:9000000/0.5", "edges"),
        ("tree:0-1,2-3", "no tree spans"),
        ("tree:3+forbid=0-1,0-2", "no tree spans"),
    ] {
        let error = spec.parse::<Space>().unwrap_err().to_string();
        assert!(error.contains(cause), "{spec}: {error}");
    }
}

fn grid(side: u32) -> Space {
    let edges = (0..side * side).flat_map(|v| [(v, v + 1), (v, v + side)]);
    let edges: Vec<Edge> = edges.filter(|&(u, v)| v < side * side && (v > u + 1 || v % side > 0)).collect();
    Space::spanning_trees((side * side) as usize, &edges).unwrap()
}

#[test]
fn spanning_trees_are_counted_and_listed() {
    let petersen: Vec<Edge> =
        (0..5).flat_map(|v| [(v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)]).collect();
    // OEIS A007341 has the grids. Without one edge, K_n has (n − 2)·n^(n − 3) trees.
    assert_eq!(count(&grid(8)).unwrap().to_string(), "126231322912498539682594816");
    for (law, trees) in [
        (grid(3), 192u32),
        (Space::spanning_trees(10, &petersen).unwrap(), 2_000),
        (space("tree:6+forbid=1-4"), 864),
        (space("tree:0-1,1-2,0-2,2-3"), 3),
    ] {
        let listing = Listing::new(&law).unwrap();
        assert_eq!((count(&law).unwrap(), listing.len()), (trees.into(), trees as usize));
        let having = (0..listing.len()).filter(|&index| {
            law.check(&listing.graph(index)).is_ok() && listing.graph(index).contains(&(0, 1))
        });
        assert_relative_eq!(
            law.edge_chance((1, 0)).unwrap(),
            having.count() as f64 / f64::from(trees),
            max_relative = 1e-9
        );
    }
}

#[test]
fn wilsons_trees_pass_and_trees_of_least_random_weight_fail() {
    let kruskal = |space: &Space, rng: &mut Rng| -> Vec<Edge> {
        let (mut edges, mut part) =
            (space.spanned_graph().unwrap().to_vec(), (0..space.nodes()).collect::<Vec<_>>());
        rng.shuffle(&mut edges);
        edges.retain(|&(u, v)| {
            let (from, to) = (part[u as usize], part[v as usize]);
            part.iter_mut().filter(|part| **part == from).for_each(|part| *part = to);
            from != to
        });
        edges
    };
    for (law, samples) in [(space("tree:0-1,0-2,1-2,1-3,2-3"), 60_000), (grid(10), 300)] {
        assert_eq!(audit(&law, samples, Exact::new()).verdict, Verdict::Pass);
        assert_eq!(audit(&law, samples, kruskal).verdict, Verdict::Biased, "{law}");
    }
    assert_eq!(audit(&space("tree:40+forbid=0-1,0-2,5-39"), 300, Exact::new()).verdict, Verdict::Pass);
}

fn at_node_0(edges: &[Edge]) -> f64 {
    edges.iter().filter(|edge| edge.0 == 0).count() as f64
}

#[test]
fn a_log_weight_and_a_condition_change_the_listed_law() {
    let law = space("gnp:3,0.5").tilted("edges", |edges| edges.len() as f64 * 2f64.ln()).unwrap();
    let law = law.conditioned("no triangle", |edges| edges.len() < 3).unwrap();
    let expected = [4.0, 4.0, 4.0, 2.0, 2.0, 2.0, 1.0].map(|weight| weight / 19.0);
    assert_relative_eq!(Listing::new(&law).unwrap().law()[..], expected[..], max_relative = 1e-12);
    assert_eq!(law.to_string(), "gnp:3,0.5 where no triangle tilted by edges");
    // Two functions of one name are two laws, or a sampler would use what it had prepared for the other.
    let [first, second] =
        [1.0, 2.0].map(|factor| space("tree:4").tilted("f", move |edges| factor * at_node_0(edges)).unwrap());
    assert_ne!(first, second);
}

#[test]
fn metropolis_has_exactly_the_stated_law_on_every_sort_of_base() {
    let specs = [
        "gnp:3,0.3+loops",
        "chung-lu:4,1,3,1",
        "gnm:4,2",
        "gnm:3,3+multi",
        "gnm:3,2+loops+multi+stubs",
        "tree:5",
        "tree:0-1,0-2,1-2,1-3,2-3,3-4",
        "dag:3",
        "dag:3,2",
        "directed:1x4/1x4",
        "undirected:2,2,1,1+loops+multi",
    ];
    for spec in specs {
        let weight = |edges: &[Edge]| 0.7 * at_node_0(edges) - f64::from(edges.contains(&(1, 2)));
        let law = space(spec).tilted("f", weight).unwrap();
        assert!(ChainAnalyser::new().run(&Metropolis::new(), &law).unwrap().is_uniform(), "{spec}");
    }
}

#[test]
fn a_stated_law_is_tested_at_size() {
    // Four times the odds of 0.2 are those of 0.5.
    let law = space("gnp:20,0.2").tilted("hub", |edges| at_node_0(edges) * 4f64.ln()).unwrap();
    let [right, wrong] = ["0.5", "0.4"].map(|chance| space(&format!("sbm:1,19/0,{chance}/{chance},0.2")));
    assert_eq!(audit(&law, 600, coins(&right, |_, chance| chance)).verdict, Verdict::Pass);
    assert_eq!(audit(&law, 600, coins(&wrong, |_, chance| chance)).verdict, Verdict::Biased);
    // The default sampler is a chain here. Node 0 has 19 coins of chance 1/2; the bound is five standard errors.
    let degrees = Sampling::new(&law, 100).seed(seed()).map(at_node_0).unwrap();
    assert!(
        (degrees.iter().map(|draw| draw.0).sum::<f64>() / 100.0 - 9.5).abs()
            < 5.0 * (19.0f64 / 4.0 / 100.0).sqrt()
    );

    let bounded = space("gnm:30,40")
        .conditioned("degree 4", |edges| {
            (0..30).all(|v| edges.iter().filter(|e| e.0 == v || e.1 == v).count() <= 5)
        })
        .unwrap();
    assert_eq!(audit(&bounded, 200, Exact::new()).verdict, Verdict::Pass);
    let base = space("gnm:30,40");
    let unbounded =
        |_: &Space, rng: &mut Rng| Sampling::new(&base, 1).seed(rng.word()).run().unwrap().remove(0);
    assert!(
        audit(&bounded, 200, unbounded).spaces[0].message.contains("does not meet the condition `degree 4`")
    );
}

#[test]
fn a_function_that_fails_is_an_error_and_no_verdict() {
    for spec in ["gnp:4,0.5", "gnp:12,0.5"] {
        let start = space(spec).start().to_vec();
        let law = space(spec).tilted("f", move |edges| if edges == start { 0.0 } else { f64::NAN }).unwrap();
        let errors = [
            Audit::new().space(law.clone()).run(&Metropolis::new()).err(),
            Sampling::new(&law, 3).run().err(),
        ];
        assert!(
            errors
                .iter()
                .all(|error| matches!(error, Some(Error::Law(text)) if text.contains("it gave NaN"))),
            "{errors:?}"
        );
    }
    let error =
        space("tree:4").conditioned("g", |_| std::panic::resume_unwind(Box::new("no licence"))).unwrap_err();
    assert!(
        error.to_string().contains("`g` failed on the graph [(0, 1), (1, 2), (2, 3)]: no licence"),
        "{error}"
    );
    assert!(matches!(space("tree:4").conditioned("g", |_| false), Err(Error::NotGraphical(_))));
}

#[test]
fn a_network_is_tested_against_a_stated_law() {
    let law =
        space("sbm:10,10/0.3,0.1/0.1,0.3").with_network((0..10).map(|v| (v, v + 10)).collect()).unwrap();
    let report = NullTest::new(&law)
        .samples(2_000)
        .seed(seed())
        .run(&Statistic::new("edges", |edges| edges.len() as f64))
        .unwrap();
    // 90 coins of chance 0.3 and 100 of chance 0.1; the bound is five standard errors.
    let result = &report.results[0];
    assert_eq!(result.observed, Some(10.0));
    assert!((result.mean - 37.0).abs() < 5.0 * (27.9f64 / 2_000.0).sqrt());
    assert!(matches!(space("sbm:2/0").with_network(vec![(0, 1)]), Err(Error::OutsideSpace(_))));
}
