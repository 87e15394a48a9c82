//! Failures whose words could send people the wrong way.

use fairdraw::samplers::{Exact, Matching};
use fairdraw::{Audit, AuditReport, Batch, Cause, Edge, Family, Kind, Rng, Sampler, Space, Verdict};

use crate::generators::Simple;
use crate::planted::{Stateful, coins, pairs};
use crate::{seed, space};

fn audit(spec: &str, samples: u64, sampler: &dyn Sampler) -> AuditReport {
    Audit::new().space(space(spec)).samples(samples).seed(seed()).run(sampler).unwrap()
}

#[track_caller]
fn assert_says(report: &AuditReport, verdict: Verdict, words: &str) {
    assert!(report.verdict == verdict && report.spaces[0].message.contains(words), "{report}");
}

#[test]
fn a_wrong_chance_is_told_as_that_and_not_as_dependence() {
    for (spec, p, words) in [
        ("gnp:4,0.9", 0.6, "too few edges"),
        ("gnp:5,0.02", 0.3, "too many edges"),
        ("gnp:5,0.5", 0.02, "too few edges"),
        ("gnp:100,0.01", 0.0, "no edges, where 49.5 are due"),
        ("gnp:100,0.01", 0.0001, "too few edges"),
        ("gnp:4,0.2", 0.0, "no edges, where 1.20 are due"),
        ("gnp:30,0.3+directed", 1.0, "too many edges"),
    ] {
        let report = audit(spec, 2_000, &|space: &Space, rng: &mut Rng| coins(space, p, rng));
        assert_says(&report, Verdict::Biased, words);
        assert_eq!(report.cause, None, "{report}");
    }
}

#[test]
fn one_graph_again_and_again_is_a_reused_seed_only_if_chance_could_give_it() {
    let reused = |space: &Space, _: &mut Rng| coins(space, 0.01, &mut Rng::new(seed()));
    assert_eq!(audit("gnp:100,0.01", 500, &reused).cause, Some(Cause::SeedReused));
    let star = |space: &Space, _: &mut Rng| (1..space.nodes() as u32).map(|v| (0, v)).collect::<Vec<Edge>>();
    let report = audit("tree:2000", 64, &star);
    assert!(report.verdict == Verdict::Unreachable && report.cause.is_none(), "{report}");
}

#[test]
fn no_advice_hides_a_repeated_edge() {
    let ordered_pairs = |space: &Space, rng: &mut Rng| {
        let mut pairs = pairs(space);
        let reversed: Vec<Edge> = pairs.iter().map(|&(u, v)| (v, u)).collect();
        pairs.extend(reversed.into_iter().filter(|_| space.kind() == Kind::Undirected));
        rng.shuffle(&mut pairs);
        pairs[..space.edges()].to_vec()
    };
    let sampler = Simple(ordered_pairs);
    let report = Audit::new().family(Family::Gnm).seed(seed()).run(&sampler).unwrap();
    assert_eq!((report.verdict, &report.supported_kinds), (Verdict::Invalid, &None));
    assert!(report.brief().contains("is repeated") && !report.to_string().contains("--kind"), "{report}");
}

#[test]
fn far_too_many_edges_fail_at_once() {
    let dense = space("gnp:300,0.5");
    let sampler = |_: &Space, rng: &mut Rng| coins(&dense, 0.5, rng);
    assert_says(&audit("gnp:300,0.01", 64, &sampler), Verdict::Biased, "too many edges");
}

#[test]
fn edges_that_are_never_picked_are_not_blamed_on_the_length() {
    let sampler = |space: &Space, rng: &mut Rng| {
        let (rows, mut columns): (Vec<u32>, Vec<u32>) = space.start().iter().copied().unzip();
        rng.shuffle(&mut columns[..32_768]);
        rows.into_iter().zip(columns).collect::<Vec<Edge>>()
    };
    for (samples, cause) in [(1, None), (2, Some(Cause::StuckEdges)), (10, Some(Cause::StuckEdges))] {
        let report = audit("bipartite:1x40000/1x40000", samples, &sampler);
        assert_eq!((report.verdict, report.cause), (Verdict::Biased, cause), "{report}");
    }
}

#[test]
fn a_small_bias_is_shown_with_digits_enough_to_see_it() {
    let listing = fairdraw::Listing::new(&space("undirected:3,2,2,2,3")).unwrap();
    // The one graph without an edge between the hubs comes in 0.137 of the draws, for 1/7 = 0.143.
    let rare = (0..7).find(|&index| !listing.graph(index).contains(&(0, 4))).unwrap();
    let sampler = |_: &Space, rng: &mut Rng| {
        listing.graph(if rng.unit() < 0.137 { rare } else { (rare + 1 + rng.below(6)) % 7 })
    };
    let report = audit("undirected:3,2,2,2,3", 400_000, &sampler);
    assert_says(&report, Verdict::Biased, "in 0.13");
    assert_says(&report, Verdict::Biased, "instead of 1/7 = 0.14");
    assert!(!report.spaces[0].message.ends_with("0.14"), "{report}");
}

#[test]
fn no_more_draws_are_said_to_be_worth_one_than_came_in_a_row() {
    let listing = fairdraw::Listing::new(&space("undirected:2x6")).unwrap();
    let sampler = Stateful(|_: &Space, rng: &mut Rng, batch: &mut Batch<'_>| {
        let graph = listing.graph(rng.below(70));
        (0..batch.remaining()).for_each(|_| batch.push(&graph));
    });
    let report = audit("undirected:2x6", 20_000, &sampler);
    assert!(report.verdict == Verdict::Dependent && !report.to_string().contains("worth one"), "{report}");
    assert!(
        report.spaces[0].autocorrelation_time <= Some(1_000.0) && report.thinning <= Some(1_000),
        "{report}"
    );
}

#[test]
fn only_a_bias_is_said_to_be_caught_whatever_its_form() {
    let large = Audit::new().space(space("tree:60")).space(space("tree:70")).samples(200).seed(seed());
    let text = large.run(&Exact::new()).unwrap().to_string().replace('\n', " ");
    assert!(text.contains("A shift is") && !text.contains("whatever its form"), "{text}");
}

#[test]
fn a_null_test_names_its_own_model() {
    let space = space("gnm:34,78");
    let report =
        fairdraw::null::NullTest::new(&space).samples(50).run(&fairdraw::null::Statistic::motifs(&space));
    let text = report.unwrap().to_string().replace('\n', " ");
    assert!(text.contains("graphs with this number of edges") && !text.contains("degrees"), "{text}");
}

#[test]
fn only_spaces_that_swaps_cannot_cross_are_spared_a_chain_of_swaps() {
    let chain = fairdraw::samplers::Switching::with_triangles();
    let deep = Audit::new().battery(fairdraw::Battery::Deep).kinds(&[Kind::Mutual]).max_nodes(6).samples(100);
    for result in deep.run(&chain).unwrap().spaces {
        let classes = fairdraw::ChainAnalyser::new().run(&chain, &space(&result.space)).unwrap().classes;
        assert_eq!(result.verdict == Verdict::Skipped, classes > 1, "{}", result.space);
    }
}

/// The exact laws put the power of each above 0.99, so more than one miss in ten seeds has a chance below 0.005.
#[test]
fn the_quick_battery_catches_matching_in_every_kind() {
    let audit = |run| Audit::new().seed(10 * seed() + run).run(&Matching::new()).unwrap();
    let reports: Vec<AuditReport> = (0..10).map(audit).collect();
    for &kind in Kind::ALL {
        let is_caught =
            |report: &&AuditReport| report.spaces.iter().any(|it| it.kind == kind && it.verdict.is_failure());
        assert!(reports.iter().filter(is_caught).count() >= 9, "{kind}");
    }
}
