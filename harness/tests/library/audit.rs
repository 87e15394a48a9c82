//! Verdicts of the audit on the built-in samplers, and on samplers that misbehave.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fairdraw::report::Report;
use fairdraw::samplers::{Curveball, Exact, Matching, MatchingStrict, Switching, Winners};
use fairdraw::{
    Audit, AuditReport, Battery, Draw, Edge, Kind, Listing, Method, Rng, Sampler, Scope, Space, SpaceReport,
    Verdict,
};

use crate::{seed, space};

const FINCHES: &str = "bipartite:14,13,14,10,12,2,10,1,10,11,6,2,17/4,4,11,10,10,8,9,10,8,9,3,10,4,7,9,3,3";

fn audit(spec: &str, samples: u64, sampler: &dyn Sampler) -> SpaceReport {
    Audit::new().space(space(spec)).samples(samples).seed(seed()).run(sampler).unwrap().spaces.remove(0)
}

#[test]
fn the_built_in_samplers_keep_their_promises_on_the_standard_battery() {
    let check = |audit: Audit, sampler: &dyn Sampler, skipped: usize| {
        let report = audit.samples(5_000).seed(seed()).run(sampler).unwrap();
        assert_eq!(report.verdict, Verdict::Pass, "{report}");
        let small: Vec<_> = report.spaces.into_iter().filter(|space| !space.large).collect();
        assert_eq!(small.iter().filter(|space| space.verdict == Verdict::Skipped).count(), skipped);
        small
    };
    let standard = || Audit::new().battery(Battery::Standard).max_nodes(400);
    check(standard(), &Curveball::new(), 1);
    let small = check(standard(), &Switching::with_triangles(), 1);
    // On the large spaces with hubs these three would only wait for the clock, so they take those of `quick`.
    let quick = Audit::new().battery(Battery::Quick);
    let audit = small.iter().fold(quick, |audit, small| audit.space(space(&small.space)));
    check(audit.clone(), &Winners::new(), 0);
    check(audit.clone(), &MatchingStrict::new(), 0);
    check(audit.max_nodes(259), &Exact::new(), 0);
}

#[test]
fn chains_miss_what_they_do_not_promise() {
    let stuck = audit("directed:1x3/1x3", 1000, &Switching::new());
    assert_eq!((stuck.verdict, stuck.example), (Verdict::Unreachable, Some(vec![(0, 2), (1, 0), (2, 1)])));
    for sampler in [&Switching::with_triangles() as &dyn Sampler, &Curveball::new()] {
        assert_eq!(audit("mutual:1x5/1x5/0x5", 1000, sampler).verdict, Verdict::Unreachable);
    }
}

#[test]
fn matching_is_biased_on_the_hub_toy_at_2000_samples() {
    // Type (a) is due 22 times and comes 1.2 times; 5 or fewer fail, so a miss has chance 0.0015.
    let run = |i: u64| {
        Audit::new()
            .space(space("hub-toy"))
            .samples(2000)
            .seed(20 * seed() + i)
            .run(&Matching::new())
            .unwrap()
    };
    let reports: Vec<AuditReport> = (0..20).map(run).collect();
    let caught = reports.iter().filter(|report| {
        report.verdict == Verdict::Biased && report.spaces[0].message.starts_with("type (a)")
    });
    assert!(caught.count() >= 18);
}

#[test]
fn the_finches_are_counted_and_a_short_chain_fails_there() {
    for sampler in [&Curveball::new() as &dyn Sampler, &Exact::new()] {
        let report = audit(FINCHES, 3000, sampler);
        assert_eq!(
            (report.verdict, report.method, report.detectable_in),
            (Verdict::Pass, Some(Method::Counted), Some(Scope::RankBins))
        );
        assert!(report.message.contains("not every graph"));
    }
    assert_eq!(audit(FINCHES, 3000, &Switching::new().swaps_per_edge(1.0).unwrap()).verdict, Verdict::Biased);
}

#[test]
fn a_space_that_cannot_be_counted_is_judged_against_a_reference() {
    let spec = "mutual:12,0,1x40/0,12,1x40/0,0,1x4,0x36";
    let sound = audit(spec, 2000, &Switching::with_triangles());
    assert_eq!((sound.verdict, sound.method), (Verdict::Pass, Some(Method::Reference)));
    assert!(sound.reference.unwrap().effective_samples > 1000.0);
    assert_eq!(audit(spec, 2000, &Switching::new().swaps_per_edge(0.3).unwrap()).verdict, Verdict::Biased);
    // No colony survives here, so the draws are compared only with their own copies.
    let dense =
        audit("mutual:60x200/60x200/0x200", 4, &Switching::with_triangles().swaps_per_edge(300.0).unwrap());
    assert_eq!((dense.verdict, dense.method, dense.reference), (Verdict::Pass, Some(Method::Exchange), None));
}

#[test]
fn too_few_samples_are_inconclusive_and_the_number_asked_for_is_enough() {
    let cases: [(&str, u64, &dyn Sampler); 5] = [
        ("hub-toy", 50, &Exact::new()),
        ("hub-toy", 300, &Winners::new()),
        ("directed:1x3/1x3", 1, &Exact::new()),
        ("undirected:3x8", 500, &Exact::new()),
        ("undirected:3x18", 30, &Exact::new()),
    ];
    for (spec, samples, sampler) in cases {
        let short = audit(spec, samples, sampler);
        assert_eq!(short.verdict, Verdict::Inconclusive, "{spec}");
        assert_eq!(audit(spec, short.samples_needed.unwrap(), sampler).verdict, Verdict::Pass, "{spec}");
    }
    assert_eq!(audit("hub-toy", 0, &Exact::new()).verdict, Verdict::Inconclusive);
}

/// A sampler that turns a uniform rank of the hub toy, or of another space, into a draw.
fn by_index(spec: &str, draw: impl Fn(&Listing, &mut Rng) -> Draw + Sync) -> impl Sampler {
    let listing = Listing::new(&space(spec)).unwrap();
    move |_: &Space, rng: &mut Rng| draw(&listing, rng)
}

#[test]
fn weights_are_checked_and_a_few_heavy_ones_cannot_pass() {
    let weighted = |log_weight: fn(&mut Rng) -> f64| {
        audit(
            "hub-toy",
            20_000,
            &by_index("hub-toy", move |all, rng| {
                Draw::log_weighted(all.graph(rng.below(91)), log_weight(rng))
            }),
        )
    };
    assert_eq!(weighted(|rng| -3000.0 + rng.unit()).verdict, Verdict::Pass);
    assert_eq!(weighted(|rng| 1e5 * rng.unit()).verdict, Verdict::Inconclusive);
    assert_eq!(weighted(|_| f64::NEG_INFINITY).verdict, Verdict::Inconclusive);
    assert_eq!(weighted(|_| f64::NAN).verdict, Verdict::Invalid);
    // Uniform graphs with wrong weights.
    let wrong = by_index("hub-toy", |all, rng| {
        let index = rng.below(91);
        Draw::weighted(all.graph(index), if index % 2 == 0 { 1.0 } else { 1.5 })
    });
    assert_eq!(audit("hub-toy", 20_000, &wrong).verdict, Verdict::Biased);
}

#[test]
fn one_missing_graph_is_unreachable_and_a_gross_bias_is_not_dependence() {
    let missing = by_index("hub-toy", |all, rng| all.graph(1 + rng.below(90)).into());
    let report = audit("hub-toy", 10_000, &missing);
    assert_eq!(
        (report.verdict, report.example),
        (Verdict::Unreachable, Some(Listing::new(&space("hub-toy")).unwrap().graph(0)))
    );
    let lopsided =
        by_index("hub-toy", |all, rng| all.graph(if rng.unit() < 0.9 { 5 } else { rng.below(91) }).into());
    assert_eq!(audit("hub-toy", 20_000, &lopsided).verdict, Verdict::Biased);
}

#[test]
fn a_law_that_drifts_is_dependent_although_it_is_uniform_overall() {
    let drawn = AtomicU64::new(0);
    let sampler = by_index("undirected:1,2,2,1", |all, rng| {
        let share = if drawn.fetch_add(1, Relaxed) < 10_000 { 0.4 } else { 0.6 };
        all.graph(usize::from(rng.unit() < share)).into()
    });
    let report = Audit::new()
        .space(space("undirected:1,2,2,1"))
        .samples(20_000)
        .seed(seed())
        .threads(1)
        .run(&sampler)
        .unwrap();
    assert!(report.verdict == Verdict::Dependent && report.to_string().contains("drift"), "{report}");
}

#[test]
fn a_panic_is_reported_with_its_space_and_seed_and_spares_the_other_spaces() {
    let sampler = by_index("undirected:2x6", |all, rng| all.graph(rng.below(70)).into());
    struct Picky<S>(S);
    impl<S: Sampler> Sampler for Picky<S> {
        fn sample(
            &self,
            space: &Space,
            rng: &mut Rng,
            batch: &mut fairdraw::Batch<'_>,
        ) -> Result<(), fairdraw::SamplerError> {
            assert!(space.kind() == Kind::Undirected, "no arrows");
            self.0.sample(space, rng, batch)
        }
    }
    let report = Audit::new()
        .space(space("hub-toy"))
        .space(space("undirected:2x6"))
        .seed(seed())
        .run(&Picky(sampler))
        .unwrap();
    assert_eq!([report.verdict, report.spaces[1].verdict], [Verdict::Crashed, Verdict::Pass]);
    assert_eq!(
        report.spaces[0].message,
        format!("the sampler panicked on hub-toy with seed {}: no arrows", seed())
    );
}

#[test]
fn degenerate_spaces_pass_and_skipping_everything_does_not() {
    for spec in [
        "undirected:0,0,0",
        "directed:1,0,1/0,2,0",
        "bipartite:0/0",
        "mutual:0,0/0,0/1,1",
        "undirected:1200,1x1200",
    ] {
        for sampler in [&Switching::with_triangles() as &dyn Sampler, &Curveball::new(), &Exact::new()] {
            assert_eq!(audit(spec, 5, sampler).verdict, Verdict::Pass, "{spec}");
        }
    }
    let start = |space: &Space, _: &mut Rng| -> Vec<Edge> { space.start().to_vec() };
    assert_eq!(Audit::new().kinds(&[]).run(&start).unwrap().verdict, Verdict::Inconclusive);
    assert!(Audit::new().alpha(0.0).run(&start).is_err());
}

#[test]
fn a_report_is_the_same_on_any_number_of_threads_and_reads_back() {
    let audit = Audit::new().space(space("hub-toy")).space(space("undirected:3x12")).samples(3000);
    let [one, three] = [1, 3].map(|threads| audit.clone().threads(threads).run(&Winners::new()).unwrap());
    assert_eq!(one.json(), three.json());
    assert_eq!(serde_json::from_str::<AuditReport>(&one.json()).unwrap(), one);
}

#[test]
fn the_gate_panics_with_the_whole_diagnosis() {
    let panic = std::panic::catch_unwind(|| fairdraw::assert_uniform(Switching::new())).unwrap_err();
    insta::assert_snapshot!(panic.downcast_ref::<String>().unwrap());
}

#[test]
fn a_failed_gate_fits_one_screen() {
    let start = |space: &Space, _: &mut Rng| space.start().to_vec();
    let talkative =
        |_: &Space, _: &mut Rng| -> Vec<Edge> { panic!("{}", "a line of a long story\n".repeat(40)) };
    let audits = [Audit::new().max_nodes(30), Audit::new().space(space("hub-toy"))];
    for (audit, sampler) in
        audits.iter().flat_map(|audit| [&start as &dyn Sampler, &talkative].map(|it| (audit, it)))
    {
        let gate = || audit.assert_uniform(fairdraw::samplers::Running::new(sampler));
        let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(gate)).unwrap_err();
        let message = panic.downcast_ref::<String>().unwrap();
        let fits = |line: &str| line.chars().count() <= 80 || line.contains("fairdraw::");
        assert!(message.lines().count() <= 22 && message.lines().all(fits), "{message}");
    }
}

#[test]
fn estimates_of_size_cover_the_exact_counts() {
    for (spec, exact) in [
        ("undirected:3x18", 1.877_478_378_896_999e20),
        (FINCHES, 6.714_910_613_756_763e16),
        ("mutual:1x6/1x6/1x6", 720f64),
    ] {
        let size = fairdraw::SizeEstimator::new().samples(1000).seed(seed()).run(&space(spec)).unwrap();
        // The interval is 1.96 standard errors each way; allow five.
        let error = (size.log10_interval[1] - size.log10_count) / 1.96;
        assert!(size.reliable && (size.log10_count - exact.log10()).abs() < 5.0 * error, "{spec}: {size:?}");
    }
}

#[test]
fn weights_cannot_hide_a_bias_between_neighbouring_ranks() {
    let weight = |rng: &mut Rng| if rng.below(4) == 0 { 5.0 } else { 1.0 };
    let odd_only = by_index("undirected:3x8", |all, rng| {
        Draw::weighted(all.graph(1 + 2 * rng.below(all.len() / 2)), weight(rng))
    });
    assert!(audit("undirected:3x8", 20_000, &odd_only).verdict.is_failure());
    let sound =
        by_index("undirected:3x8", |all, rng| Draw::weighted(all.graph(rng.below(all.len())), weight(rng)));
    let report = audit("undirected:3x8", 40_000, &sound);
    assert_eq!((report.verdict, report.detectable_in), (Verdict::Pass, Some(Scope::Graphs)));
}

#[test]
fn a_graph_missing_from_weighted_draws_is_never_a_pass() {
    let sampler =
        by_index("hub-toy", |all, rng| Draw::weighted(all.graph(1 + rng.below(90)), 1.0 + rng.unit() / 4.0));
    // Due 33 times, it could be ten times as heavy as the others and have been missed by chance.
    assert_eq!(audit("hub-toy", 3_000, &sampler).verdict, Verdict::Inconclusive);
    assert_eq!(audit("hub-toy", 30_000, &sampler).verdict, Verdict::Unreachable);
}
