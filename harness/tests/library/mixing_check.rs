//! The check that every run makes of its own draws.

use fairdraw::null::{NullTest, Statistic};
use fairdraw::samplers::{Curveball, Exact, HeatBath, Metropolis, Switching};
use fairdraw::{Edge, Kind, Memory, MixingCheck, Rng, Sampler, Sampling, Space};

use crate::auto::{bi_fans, two_hubs};
use crate::{seed, space};

fn memory(sampler: &dyn Sampler, space: &Space, samples: u64, seed: u64) -> Option<Memory> {
    let check = MixingCheck::new();
    Sampling::new(space, samples).sampler(sampler).seed(seed).checked(&check).map(|_| ()).unwrap();
    check.memory()
}

#[test]
fn curveball_on_two_hubs_is_said_not_to_have_mixed() {
    let (network, chain) = (two_hubs(), Curveball::new());
    let report = NullTest::new(&network).sampler(&chain).samples(32).seed(seed()).run(&bi_fans()).unwrap();
    assert!(report.memory.is_some() && report.warnings[0].contains("`auto`"), "{:?}", report.warnings);
    assert!(memory(&chain, &network, 200, seed()).is_some());
}

#[test]
fn one_draw_of_a_short_chain_is_enough() {
    let short = Switching::new().swaps_per_edge(0.5).unwrap();
    for spec in ["undirected:3x2000", "directed:2x1500/2x1500", "mutual:1x1500/1x1500/1x1500"] {
        assert!(matches!(memory(&short, &space(spec), 1, seed()), Some(Memory::Cycles { .. })), "{spec}");
    }
}

#[test]
fn two_edges_among_thousands_that_never_move_are_found() {
    let all_but_two = |space: &Space, rng: &mut Rng| {
        let (rows, mut columns): (Vec<u32>, Vec<u32>) = space.start().iter().copied().unzip();
        rng.shuffle(&mut columns[2..]);
        rows.into_iter().zip(columns).collect::<Vec<Edge>>()
    };
    assert!(memory(&all_but_two, &space("bipartite:1x5000/1x5000"), 100, seed()).is_some());
}

#[test]
fn a_triangle_that_swaps_cannot_turn_is_found() {
    for spec in ["directed:1x3/1x3", "mutual:1x3/1x3/0x3"] {
        assert!(memory(&Switching::new(), &space(spec), 32, seed()).is_some(), "{spec}");
    }
    // The same among a thousand edges that no graph lacks: its nodes are joined both ways to a clique, which has leaves.
    let clique = (0..33).flat_map(|u| (0..33).map(move |v| (u, v))).filter(|&(u, v)| u != v && u.min(v) < 30);
    let leaves = (0..400).map(|edge| (edge % 30, 33 + edge / 2));
    let edges = clique.chain(leaves).chain([(30, 31), (31, 32), (32, 30)]).collect();
    let network = Space::from_edges(Kind::Directed, 233, 0, edges, Default::default()).unwrap();
    assert!(memory(&Switching::new(), &network, 100, seed()).is_some());
}

/// These have no cycles to go by.
#[test]
fn a_second_start_shows_a_short_chain_in_any_family() {
    let (metropolis, heat_bath) =
        (Metropolis::new().swaps_per_edge(0.5).unwrap(), HeatBath::new().sweeps(0.1).unwrap());
    for (sampler, spec) in
        [(&metropolis as &dyn Sampler, "gnm:40,100"), (&heat_bath, "bipartite:900x9/900x9+multi")]
    {
        assert!(
            matches!(memory(sampler, &space(spec), 400, seed()), Some(Memory::SecondStart { .. })),
            "{spec}"
        );
    }
}

/// The starts are extreme graphs that share more with a draw than another draw does, and some edges are in nearly every graph.
#[test]
fn exact_draws_raise_few_false_alarms() {
    const RUNS: u64 = 400;
    let specs = [
        "hub-toy",
        "undirected:9,8,7,4x3,2x4,1x2",
        "bipartite:7,6,5,3,2/5,4,4,3,2,2,2,1",
        "undirected:6,4,2x4+loops+multi+stubs",
        "tree:9",
    ];
    let mut alarms = 0;
    for (place, space) in (0..).zip(specs.map(space)) {
        // A function is checked, since nothing says that it ignores the start.
        let pool = Sampling::new(&space, 20_000).sampler(&Exact::new()).seed(seed()).run().unwrap();
        let exact = |_: &Space, rng: &mut Rng| pool[rng.below(pool.len())].edges.clone();
        alarms +=
            (0..RUNS).filter_map(|run| memory(&exact, &space, 64, (5 * seed() + place) * RUNS + run)).count();
    }
    // At most 2 are due in the 2,000 runs, and 13 come less than once in a million.
    assert!(alarms < 13, "{alarms}");
}

#[test]
fn standard_errors_cover_what_another_seed_changes() {
    const RUNS: u64 = 60;
    let degrees = space("undirected:17,16,12,10,9,6x2,5x3,4x6,3x6,2x11,1");
    let network = Space::with_start(degrees.degrees().clone(), degrees.start().to_vec()).unwrap();
    let statistic = Statistic::new("scrambled", crate::null::scrambled);
    for length in [0.25, 1.0, 2.0, 3.0, 5.0, 10.0] {
        let chain = Switching::new().swaps_per_edge(length).unwrap();
        let run = |run| {
            NullTest::new(&network)
                .sampler(&chain)
                .samples(400)
                .seed(seed() * RUNS + run)
                .run(&statistic)
                .unwrap()
        };
        let results: Vec<_> = (0..RUNS).map(|seed| run(seed).results.remove(0)).collect();
        let centre = results.iter().map(|result| result.mean).sum::<f64>() / RUNS as f64;
        let mean_square =
            results.iter().map(|r| ((r.mean - centre) / r.mean_se).powi(2)).sum::<f64>() / RUNS as f64;
        // With right errors this is χ² on 59 degrees of freedom over 60, which passes 2.2 once in a million.
        assert!(mean_square < 2.2, "at {length}: {mean_square}");
        // Once the chain has mixed, they are those of independent draws.
        let widened = results.iter().filter(|result| result.mean_se > result.sd / 2.0).count();
        assert!(length < 10.0 || widened < 4, "{widened}");
    }
}

#[test]
fn the_check_changes_no_graph_and_follows_a_run_in_parts() {
    let (space, short, check) =
        (space("gnm:40,100"), Metropolis::new().swaps_per_edge(0.5).unwrap(), MixingCheck::new());
    let (run, mut parts) = (Sampling::new(&space, 400).sampler(&short).seed(seed()), Vec::new());
    for part in [0..7, 7..399, 399..400] {
        assert!(check.memory().is_none());
        let keep = |draw| {
            parts.push(draw);
            Ok(())
        };
        run.clone().checked(&check).for_each(part, keep).unwrap();
    }
    assert!(
        parts == run.run().unwrap()
            && check.memory().is_some()
            && check.memory() == memory(&short, &space, 400, seed())
    );
}
