use std::panic::catch_unwind;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::choice_tree::{Abort, Replay};
use super::sparse_matrix::{Matrix, ROUNDING};
use super::spectral_gap::{SETTLED, absolute_gap};
use super::transitions::Transitions;
use super::*;
use crate::error::panic_message;
use crate::graph::sorted_edges;
use crate::samplers::registry::{Settings, built_in};
use crate::samplers::{Curveball, Switching};
use crate::sampling::driver::Driver;
use crate::{Budget, Chain, Choices, Edge, Graph, Kind};

fn space(spec: &str) -> Space {
    spec.parse().unwrap()
}

fn analyse(chain: impl Chain, spec: &str) -> ChainAnalysis {
    ChainAnalyser::new().run(&chain, &space(spec)).unwrap()
}

fn refusal(chain: impl Chain, space: &Space) -> String {
    ChainAnalyser::new().run(&chain, space).unwrap_err().to_string()
}

fn exact(sampler: &str, space: &Space) -> Result<ExactAnalysis, Error> {
    ExactAnalysis::new(built_in(sampler)?, space, 0.01, Budget::ANALYSIS)
}

fn reference(file: &str) -> Vec<csv::StringRecord> {
    let file = format!("{}/../fixtures/reference/{file}", env!("CARGO_MANIFEST_DIR"));
    let rows: Vec<_> = csv::Reader::from_path(file).unwrap().into_records().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    rows
}

/// Draws one swap, and returns its old and new edges if it is legal.
fn legal_swap(graph: &Graph, choices: &mut dyn Choices) -> Option<[[Edge; 2]; 2]> {
    let [(a, b), (mut c, mut d)] = [(); 2].map(|()| graph.edges()[choices.below(graph.edges().len())]);
    if graph.kind() == Kind::Undirected && choices.chance(0.5) {
        (c, d) = (d, c);
    }
    let legal = a != d && c != b && !graph.has_edge(a, d) && !graph.has_edge(c, b);
    legal.then_some([[(a, b), (c, d)], [(a, d), (c, b)]])
}

fn successes_only(graph: &mut Graph, choices: &mut dyn Choices) {
    let [old, new] = choices.retry(|choices| legal_swap(graph, choices));
    graph.replace(&old, &new);
}

/// The chain that goes from each listed graph to a random entry of its row.
fn with_matrix(listing: &Listing, rows: Vec<Vec<usize>>) -> impl Chain {
    move |graph: &mut Graph, choices: &mut dyn Choices| {
        let row = &rows[listing.index(graph.edges()).unwrap()];
        graph.set_edges(&listing.graph(row[choices.below(row.len())]));
    }
}

#[test]
fn reference_switching_chains_are_reproduced() {
    for row in reference("switching-chains.csv") {
        for (column, epsilon) in [(4, 0.25), (5, 0.01), (6, 1e-6)] {
            let found =
                ChainAnalyser::new().epsilon(epsilon).run(&Switching::new(), &space(&row[0])).unwrap();
            let steps = found.mixing_steps.map_or("never".into(), |steps| steps.to_string());
            let gap = format!("{:.9}", found.spectral_gap.unwrap());
            let figures = [found.law.graphs.to_string(), found.classes.to_string(), gap, steps];
            assert_eq!(figures, [&row[1], &row[2], &row[3], &row[column]], "{}", &row[0]);
            assert_eq!(found.is_uniform(), found.classes == 1);
            assert!(found.symmetric && found.reversible && found.imbalance.is_none());
        }
    }
}

#[test]
fn reference_matching_laws_are_reproduced() {
    for row in reference("matching-laws.csv") {
        let found = exact("matching", &space(&row[0])).unwrap();
        let law = found.law();
        let figures = [law.least_probability, law.greatest_probability, law.total_variation];
        assert_eq!(law.graphs.to_string(), row[1]);
        assert_eq!(figures.map(|figure| format!("{figure:.12}")), [&row[2], &row[3], &row[4]], "{}", &row[0]);
    }
}

#[test]
#[ignore = "slow; run by `make check-reference`"]
fn reference_cubic_graphs_on_eight_nodes_fit_the_default_budget() {
    let found = analyse(Switching::new(), "undirected:3x8");
    // Five connected cubic graphs have eight nodes (OEIS A002851), and so do two copies of K4.
    assert_eq!((found.law.graphs, found.starts), (19_355, 6));
    // From the matrix built apart in Python, with SciPy's `eigsh` and repeated products.
    assert_eq!((found.is_uniform(), found.mixing_steps), (true, Some(54)));
    assert_abs_diff_eq!(found.spectral_gap.unwrap(), 0.092_949_551_991, epsilon = 1e-11);
}

#[test]
fn a_large_chain_without_symmetry_gets_its_stationary_law_by_iteration() {
    // Holding each graph for a mean of w steps multiplies its share by w.
    let listing = Listing::new(&space("bipartite:2x5/2x5")).unwrap();
    let (graphs, hold) = (listing.len(), |at: usize| 1 + at % 3);
    let row =
        |at: usize| [(7 * at + 1) % graphs, (at + 1) % graphs].into_iter().chain(vec![at; 2 * hold(at) - 2]);
    let chain = with_matrix(&listing, (0..graphs).map(|at| row(at).collect()).collect());
    let found = ChainAnalyser::new().run(&chain, listing.space()).unwrap();
    // Both moves permute the 2,040 graphs, whose shares are then 1/2, 1 and 3/2 of the mean.
    assert_eq!((found.starts, found.mixing_steps), (2_040, None));
    assert_relative_eq!(found.law.total_variation, 1.0 / 6.0, max_relative = 1e-9);
}

#[test]
fn counting_only_successes_weights_graphs_by_their_legal_swaps() {
    // Each of the 60 hexagons has 12 legal swaps and each of the 10 pairs of triangles 18, so the
    // triangles get 180/900 = 1/5 instead of 1/7.
    let found = analyse(successes_only, "undirected:2x6");
    assert_relative_eq!(found.law.total_variation, 2.0 / 35.0, max_relative = ROUNDING);
    assert_eq!((found.classes, found.period, found.mixing_steps, found.reversible), (1, 1, None, true));
    let imbalance = found.imbalance.unwrap();
    assert_relative_eq!(imbalance.forward, 1.0 / 12.0, max_relative = ROUNDING);
    assert_relative_eq!(imbalance.backward, 1.0 / 18.0, max_relative = ROUNDING);
    let triangles = found.law.shapes.iter().find(|shape| shape.graphs == 10).unwrap();
    assert_relative_eq!(triangles.probability, 0.2, max_relative = ROUNDING);

    let tolerant = ChainAnalyser::new().epsilon(0.06).run(&successes_only, &space("undirected:2x6")).unwrap();
    assert!(tolerant.mixing_steps.is_some() && !tolerant.is_uniform());
}

#[test]
fn never_idling_keeps_the_parity_of_a_permutation() {
    let found = analyse(successes_only, "bipartite:1x3/1x3");
    assert_eq!(
        (found.classes, found.period, found.spectral_gap, found.mixing_steps),
        (1, 2, Some(0.0), None)
    );
    assert_eq!(found.law.total_variation, 0.0);
    assert_relative_eq!(found.worst_limit, 0.5, max_relative = ROUNDING);
    assert!(!found.is_uniform());
}

#[test]
fn a_transient_start_ends_in_each_closed_class_by_its_chance() {
    // Gambler's ruin on 0..=5 from 2 ends at 5 with probability 2/5.
    let listing = Listing::new(&space("bipartite:1x3/1x3")).unwrap();
    let start = Space::with_start(listing.space().degrees().clone(), listing.graph(2)).unwrap();
    let rows = (0..6).map(|at| if at % 5 == 0 { vec![at] } else { vec![at - 1, at + 1] }).collect();
    let found = ChainAnalyser::new().run(&with_matrix(&listing, rows), &start).unwrap();
    assert_eq!((found.classes, found.closed_classes, found.law.missed_graphs), (3, 2, 4));
    assert_eq!(found.law.most_likely, listing.graph(0));
    assert_relative_eq!(found.law.greatest_probability, 0.6, max_relative = ROUNDING);
    assert_relative_eq!(found.worst_limit, 5.0 / 6.0, max_relative = ROUNDING);
    assert_eq!(found.unreachable.unwrap()[0], listing.graph(0));
}

#[test]
fn a_chain_without_the_symmetry_is_followed_from_every_start() {
    // All six graphs are isomorphic. Graph 5 holds the chain for three steps in four, and gives
    // the rest of its mass evenly; so its excess, 5/6 at first, shrinks by 7/10 a step.
    let listing = Listing::new(&space("bipartite:1x3/1x3")).unwrap();
    let others: Vec<usize> = (0..95).map(|i| i % 5).chain([5; 5]).collect();
    let rows = [vec![others; 5], vec![(0..5).chain([5; 15]).collect()]].concat();
    let found = ChainAnalyser::new().run(&with_matrix(&listing, rows), listing.space()).unwrap();
    assert!(found.is_uniform() && !found.symmetric);
    assert_eq!(found.worst_start, listing.graph(5));
    assert_relative_eq!(found.spectral_gap.unwrap(), 0.3, max_relative = 1e-10);
    for (steps, distance) in found.curve {
        assert_abs_diff_eq!(distance, 5.0 / 6.0 * 0.7f64.powi(steps as i32), epsilon = ROUNDING);
    }
}

#[test]
fn a_uniform_chain_need_not_be_reversible() {
    let listing = Listing::new(&space("bipartite:1x3/1x3")).unwrap();
    let rows = (0..6).map(|at| vec![at, (at + 1) % 6]).collect();
    let found = ChainAnalyser::new().run(&with_matrix(&listing, rows), listing.space()).unwrap();
    assert!(found.is_uniform() && !found.reversible && found.imbalance.is_some());
}

#[test]
fn a_bias_of_one_in_a_billion_is_found_in_a_chain_that_rarely_moves() {
    let pair = space("directed:1x3/1x3");
    let first = pair.start().to_vec();
    let step = move |graph: &mut Graph, choices: &mut dyn Choices| {
        if choices.chance(if graph.edges() == first { 1e-4 } else { 1.000_000_001e-4 }) {
            graph.set_edges(&graph.edges().iter().map(|&(u, v)| (v, u)).collect::<Vec<_>>());
        }
    };
    let found = ChainAnalyser::new().run(&step, &pair).unwrap();
    // The probabilities, near 1/2, are each good to an ulp or two.
    assert_abs_diff_eq!(found.law.total_variation, 0.25e-9, epsilon = 1e-15);
    assert!(!found.is_uniform());
    // The distance is (1 − 2p)^t / 2, which passes 0.01 at t = 19,558.2.
    assert_eq!((found.mixing_steps, found.curve.last().unwrap().0), (Some(19_559), 19_559));
    assert!(found.curve.len() < 5_000);
}

#[test]
fn merging_the_orders_of_a_round_changes_no_probability() {
    let specs = [
        "undirected:3,2,2,2,1",
        "directed:2,1,1,1/1,1,1,2",
        "bipartite:1,2,1/1,2,1",
        "mutual:1x3,0,0/1x3,0,0/0,0,0,1,1",
    ];
    for spec in specs {
        let (listing, chain) = (Listing::new(&space(spec)).unwrap(), Curveball::new());
        let meter = &mut Meter::new(Budget::ANALYSIS, ANALYSING);
        let merged = Transitions::of_round(chain.round().unwrap(), &listing, meter).unwrap().matrix;
        let whole =
            Transitions::of_step(&|graph, choices| chain.step(graph, choices), &listing, meter).unwrap();
        assert_eq!(merged.entries(), whole.matrix.entries(), "{spec}");
        for (from, to, probability) in whole.matrix.moves() {
            assert_relative_eq!(merged.get(from, to), probability, max_relative = ROUNDING);
        }
    }
}

#[test]
fn built_in_chains_keep_their_promises() {
    let specs = [
        "directed:1x3/1x3",
        "directed:2,2,2,0/1,1,1,3",
        "directed:1x4/1x4",
        "undirected:2x6",
        "bipartite:2x4/2x4",
    ];
    for name in ["switching-triangle", "curveball"] {
        let run =
            |spec| ChainAnalyser::new().run(built_in(name).unwrap().chain().unwrap(), &space(spec)).unwrap();
        assert!(specs.iter().all(|spec| run(spec).is_uniform()), "{name}");
        let frozen = run("mutual:1x5/1x5/0x5");
        assert_eq!((frozen.classes, frozen.law.missed_graphs, frozen.mixing_steps), (24, 23, None));
        assert!(run("mutual:1x4/1x4/1x4").imbalance.is_none());
    }
}

#[test]
fn samplers_draw_from_the_laws_that_are_computed() {
    let (space, samples) = (space("undirected:3,2,2,2,1"), 20_000);
    let (listing, meter) = (Listing::new(&space).unwrap(), &mut Meter::new(Budget::ANALYSIS, ANALYSING));
    let round = Transitions::of_round(Curveball::new().round().unwrap(), &listing, meter).unwrap().matrix;
    let start = listing.index(space.start()).unwrap();
    let laws = [
        ("curveball", (0..listing.len()).map(|to| round.get(start, to)).collect()),
        ("matching", matching_law::endings(&listing, meter).unwrap()),
    ];
    for (name, weights) in laws {
        let sampler =
            (built_in(name).unwrap().sampler)(&Settings { swaps_per_edge: 1.0, ..Settings::default() });
        let counts: Vec<_> = weights.iter().map(|_| AtomicUsize::new(0)).collect();
        let count =
            |graph: crate::graph::Drawn<'_>| counts[listing.index_of(graph).unwrap()].fetch_add(1, Relaxed);
        Driver::new(1).draw(&*sampler.unwrap(), &space, samples, || count, |_| Ok(())).unwrap();
        for (count, weight) in counts.iter().zip(&weights) {
            let expected = samples as f64 * weight / weights.iter().sum::<f64>();
            // Five standard deviations: under 1e-5 for all twelve counts together.
            assert_abs_diff_eq!(count.load(Relaxed) as f64, expected, epsilon = 5.0 * expected.sqrt());
        }
    }
}

#[test]
fn a_space_of_one_graph_is_mixed_from_the_start() {
    for spec in ["undirected:0,0,0", "undirected:2,2,2", "directed:1,0/0,1", "mutual:0,0/0,0/1,1"] {
        for name in ["switching", "switching-triangle", "curveball", "matching", "exact"] {
            let found = exact(name, &space(spec)).unwrap();
            assert_eq!((found.law().graphs, found.law().total_variation), (1, 0.0));
            if let ExactAnalysis::Chain(found) = found {
                assert_eq!((found.mixing_steps, found.spectral_gap, found.period), (Some(0), Some(1.0), 1));
            }
        }
    }
}

#[test]
fn a_connected_space_takes_only_chains_that_stay_in_it() {
    let hexagons = space("undirected:2x6").connected().unwrap();
    assert!(refusal(Switching::new(), &hexagons).contains("not connected"));
    assert!(exact("matching", &hexagons).unwrap_err().to_string().contains("not connected"));
    assert_eq!(exact("exact", &hexagons).unwrap().law().least_probability, 1.0 / 60.0);
    let careful = |graph: &mut Graph, choices: &mut dyn Choices| {
        let Some([old, new]) = legal_swap(graph, choices) else { return };
        graph.replace(&old, &new);
        if hexagons.check(graph.edges()).is_err() {
            graph.replace(&new, &old);
        }
    };
    assert_mixes(careful, &hexagons, 1_000, 0.01);
}

#[test]
fn a_faulty_step_is_named_with_its_graph_and_choices() {
    let space = space("directed:1x3/1x3");
    let careless = |graph: &mut Graph, choices: &mut dyn Choices| {
        let [(a, b), (c, d)] = [(); 2].map(|()| graph.edges()[choices.below(3)]);
        graph.replace(&[(a, b), (c, d)], &[(a, d), (c, b)]);
    };
    assert!(refusal(careless, &space).contains("whose choices are [0, 0], the edge [0,"));
    let panics = |_: &mut Graph, choices: &mut dyn Choices| assert!(choices.below(3) < 2, "too big");
    assert!(refusal(panics, &space).contains("panicked after the choices [2]: too big"));
    assert!(refusal(successes_only, &space).contains("no attempt of its `retry` can succeed"));
    let loops = |graph: &mut Graph, choices: &mut dyn Choices| while legal_swap(graph, choices).is_none() {};
    assert!(refusal(loops, &space).contains("write the loop with `choices.retry`"));
    let calls = AtomicUsize::new(0);
    let remembers = |graph: &mut Graph, _: &mut dyn Choices| {
        if calls.fetch_add(1, Relaxed).is_multiple_of(3) {
            graph.set_edges(&graph.edges().iter().map(|&(u, v)| (v, u)).collect::<Vec<_>>());
        }
    };
    assert!(refusal(remembers, &space).contains("acted differently"));
}

#[test]
fn what_is_not_computed_is_refused() {
    assert!(refusal(Switching::new(), &space("undirected:3x18")).contains("needs a list"));
    assert!(refusal(Curveball::new(), &space("undirected:3x8")).contains("--max-work"));
    assert!(refusal(Curveball::new(), &space("undirected:99,1x99")).contains("--max-work"));
    for name in ["winners", "matching-strict"] {
        assert!(exact(name, &space("hub-toy")).unwrap_err().to_string().contains("is not computed"));
    }
    for epsilon in [0.0, 1.0, f64::NAN] {
        let result = ChainAnalyser::new().epsilon(epsilon).run(&Switching::new(), &space("hub-toy"));
        assert!(matches!(result, Err(Error::Setting(_))));
    }
}

#[test]
fn the_assertion_fails_with_the_whole_diagnosis() {
    let failure = |assertion: fn()| panic_message(&*catch_unwind(assertion).unwrap_err()).to_string();
    let failures = [
        failure(|| assert_mixes(successes_only, &space("undirected:2x6"), 1_000, 0.1)),
        failure(|| assert_mixes(successes_only, &space("bipartite:1x3/1x3"), 1_000, 0.01)),
        failure(|| assert_mixes(Switching::new(), &space("directed:1x3/1x3"), 1_000, 0.01)),
        failure(|| assert_mixes(Switching::new(), &space("undirected:2x6"), 22, 0.01)),
    ];
    insta::assert_snapshot!(failures.join("\n\n"));
    assert_mixes(Switching::new(), &space("undirected:2x6"), 23, 0.01);
}

/// The law of a number below 8, and the probability cut off.
fn law_of(code: impl Fn(&mut dyn Choices) -> usize) -> Result<([f64; 8], f64), Abort> {
    let mut law = [0.0; 8];
    let replay = Replay::explore(1, 1 << 24, |replay| {
        let number = code(replay);
        law[number] += replay.probability;
        Ok(())
    })?;
    Ok((law, replay.cut_off))
}

#[test]
fn a_retry_is_conditioned_on_what_was_chosen_before_it() {
    let (law, _) = law_of(|choices| {
        let least = choices.below(2);
        let odd = |choices: &mut dyn Choices| choices.retry(|c| Some(c.below(6)).filter(|n| n % 2 == 1));
        choices.retry(|choices| Some(odd(choices)).filter(|&n| n > 2 * least))
    })
    .unwrap();
    // Half the time one of 1, 3 and 5; half the time one of 3 and 5.
    let expected = [0.0, 1.0 / 6.0, 0.0, 5.0 / 12.0, 0.0, 5.0 / 12.0, 0.0, 0.0];
    assert_abs_diff_eq!(law[..], expected[..], epsilon = 4.0 * f64::EPSILON);
}

#[test]
fn a_geometric_loop_is_cut_off_where_it_no_longer_matters() {
    let (law, cut_off) = law_of(|choices| (0..).find(|_| choices.chance(0.5)).unwrap() % 2).unwrap();
    assert_abs_diff_eq!(law[..2], [2.0 / 3.0, 1.0 / 3.0][..], epsilon = 4.0 * f64::EPSILON);
    assert_eq!(cut_off, 0.5f64.powi(80));
}

#[test]
fn code_that_cannot_be_searched_is_stopped() {
    let branching = |choices: &mut dyn Choices| (0..).find(|_| choices.below(9) == 8).unwrap() % 8;
    assert!(matches!(law_of(branching), Err(Abort::Endless)));
    assert!(matches!(law_of(|choices| (0..).find(|_| choices.chance(0.0)).unwrap()), Err(Abort::Endless)));
    assert!(matches!(law_of(|choices| choices.retry(|c| c.below(3).checked_sub(3))), Err(Abort::Stuck)));
    assert!(matches!(
        law_of(|choices| (1..16).map(|n| choices.below(n)).sum::<usize>() % 8),
        Err(Abort::OutOfWork)
    ));
    assert!(matches!(law_of(|choices| choices.below(usize::MAX) % 8), Err(Abort::OutOfWork)));
}

#[test]
fn merging_isomorphic_partial_graphs_changes_no_probability() {
    let specs = [
        "undirected:2x6",
        "undirected:4,3,2,2,2,1,0",
        "directed:2,2,1,1,1/1,1,1,2,2",
        "bipartite:2x4/2x4",
        "mutual:1x4/1x4/1x4",
        "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1",
    ];
    for spec in specs {
        let listing = Listing::new(&space(spec)).unwrap();
        let meter = &mut Meter::new(Budget::DEFAULT, ANALYSING);
        let labelled = |edges: &[Edge]| sorted_edges(listing.space().kind(), edges);
        let (merged, plain) = (
            matching_law::endings(&listing, meter).unwrap(),
            matching_law::attempt(&listing, labelled, meter).unwrap(),
        );
        assert_relative_eq!(merged[..], plain[..], max_relative = ROUNDING);
    }
}

fn gap_of_cycle(states: usize, moves: [(usize, f64); 2]) -> f64 {
    let mut matrix = Matrix::new();
    (0..states).for_each(|from| matrix.push(moves.map(|(by, p)| ((from + by) % states, p))));
    absolute_gap(&matrix, &mut Meter::new(Budget::QUICK, ANALYSING)).unwrap()
}

#[test]
fn complex_and_negative_eigenvalues_count_by_modulus() {
    // Staying or going on has the eigenvalues (1 + ω)/2, and going either way round an odd cycle
    // has −cos(π/n). Both have the greatest modulus cos(π/n).
    let expected = 1.0 - (std::f64::consts::PI / 31.0).cos();
    assert_relative_eq!(gap_of_cycle(31, [(0, 0.5), (1, 0.5)]), expected, max_relative = SETTLED);
    assert_relative_eq!(gap_of_cycle(31, [(30, 0.5), (1, 0.5)]), expected, max_relative = SETTLED);
}

#[test]
fn both_solvers_weight_a_random_walk_by_degree() {
    // The walk on the complete bipartite graph K(2,3), which has period 2, idling at one node.
    let mut walk = Matrix::new();
    walk.push([(0, 0.25), (2, 0.25), (3, 0.25), (4, 0.25)]);
    walk.push((2..5).map(|to| (to, 1.0 / 3.0)));
    (2..5).for_each(|_| walk.push([(0, 0.5), (1, 0.5)]));
    let iterated = stationary::iterate(&walk, &mut Meter::new(Budget::QUICK, ANALYSING)).unwrap();
    for weights in [stationary::eliminate(&walk), iterated] {
        let degrees: Vec<f64> = weights.iter().map(|weight| 4.0 * weight / weights[0]).collect();
        // The residual over the gap of 1/2, relative to the least share.
        assert_relative_eq!(degrees[..], [4.0, 3.0, 2.0, 2.0, 2.0][..], max_relative = 1e-13);
    }
}
