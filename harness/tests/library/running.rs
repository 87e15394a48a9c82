//! Running chains, and audits that draw until they are sure.

use std::time::Duration;

use fairdraw::samplers::{Exact, Matching, Running, Switching};
use fairdraw::{Audit, Cause, Edge, Kind, Listing, Rng, Sampler, Shrink, Space, Stored, Verdict};

use crate::planted::{Swapper, chain, running, until_success};
use crate::{seed, space};

fn hexagons() -> Audit {
    Audit::new().space(space("undirected:2x6")).seed(seed())
}

fn one_step() -> impl Sampler {
    running(|swapper, edges, rng| _ = swapper.step(edges, rng))
}

#[test]
fn a_running_chain_is_judged_by_the_law_that_it_settles_to() {
    let sound = hexagons().chain(true).run(&one_step()).unwrap();
    assert!(
        sound.verdict == Verdict::Pass && sound.thinning > Some(1) && sound.to_string().contains("burn-in"),
        "{sound}"
    );
    let counting = hexagons().chain(true).run(&running(until_success)).unwrap();
    assert_eq!(
        (counting.verdict, counting.cause),
        (Verdict::Biased, Some(Cause::CountsSuccesses)),
        "{counting}"
    );
    // It goes back and forth between two graphs, and so spends half its time in each.
    let periodic = Audit::new().space(space("undirected:1,2,2,1")).chain(true).seed(seed());
    assert_eq!(periodic.run(&running(until_success)).unwrap().verdict, Verdict::Pass);
    let triangle = Audit::new().space(space("directed:1x3/1x3")).chain(true).run(&one_step()).unwrap();
    assert_eq!((triangle.verdict, triangle.cause), (Verdict::Unreachable, Some(Cause::NoTriangleReversal)));
}

#[test]
fn a_running_chain_passes_a_battery_with_its_large_spaces() {
    let short = Switching::with_triangles().swaps_per_edge(0.5).unwrap();
    let report =
        Audit::new().kinds(&[Kind::Directed]).chain(true).seed(seed()).run(&Running::new(&short)).unwrap();
    assert!(report.spaces.iter().all(|space| space.verdict == Verdict::Pass), "{report}");
}

/// On two graphs a step moves with chance 1/9, so the correlation at lag k is (7/9)^k and the time is 8.
#[test]
fn a_dependent_verdict_says_how_much_to_thin() {
    let audit = Audit::new().space(space("undirected:1,2,2,1")).samples(16_000).seed(seed());
    let report = audit.run(&one_step()).unwrap().spaces.remove(0);
    // The estimate's relative error is about √(2·(2·9 + 1)/16,000) = 5%; five of those are allowed.
    approx::assert_relative_eq!(report.autocorrelation_time.unwrap(), 8.0, max_relative = 0.25);
    let gap = report.thinning.unwrap();
    let thinned = running(move |swapper, edges, rng| (0..gap).for_each(|_| _ = swapper.step(edges, rng)));
    assert_eq!((report.verdict, audit.run(&thinned).unwrap().verdict), (Verdict::Dependent, Verdict::Pass));
}

#[test]
fn each_stored_file_is_one_chain() {
    let folder = tempfile::tempdir().unwrap();
    let verdict = |step: fn(&mut Swapper, usize, &mut Rng), states: usize| {
        let write = |file: u64| {
            let (mut swapper, mut rng) =
                (Swapper::new(&space("undirected:2x6")), Rng::new(2 * seed() + file));
            let line = |_| {
                step(&mut swapper, 6, &mut rng);
                serde_json::to_string(&swapper.edges).unwrap() + "\n"
            };
            let path = folder.path().join(file.to_string());
            std::fs::write(&path, (0..states).map(line).collect::<String>()).unwrap();
            path
        };
        hexagons().chain(true).run_stored(&Stored::new([0, 1].map(write))).unwrap().verdict
    };
    assert_eq!(verdict(|swapper, edges, rng| _ = swapper.step(edges, rng), 60_000), Verdict::Pass);
    assert_eq!(verdict(until_success, 60_000), Verdict::Biased);
    assert_eq!(verdict(|swapper, edges, rng| _ = swapper.step(edges, rng), 50), Verdict::Inconclusive);
}

/// Moves a share `bias` of the draws from the odd graphs of `undirected:2x6` to the even ones.
fn tilted(bias: f64) -> impl Sampler {
    let listing = Listing::new(&space("undirected:2x6")).unwrap();
    let graphs: Vec<Vec<Edge>> = (0..70).map(|index| listing.graph(index)).collect();
    move |_: &Space, rng: &mut Rng| graphs[2 * rng.below(35) + usize::from(rng.unit() < 0.5 - bias)].clone()
}

#[test]
fn detect_draws_until_that_bias_is_ruled_out() {
    let sound = hexagons().detect(0.01).run(&tilted(0.0)).unwrap();
    let reached = sound.spaces[0].detectable_bias.unwrap();
    assert!(sound.verdict == Verdict::Pass && (0.005..=0.01).contains(&reached), "{sound}");
    assert_eq!(hexagons().detect(0.01).run(&tilted(0.015)).unwrap().verdict, Verdict::Biased);
    let cut_short = hexagons().detect(0.01).looks(2).run(&tilted(0.0)).unwrap();
    assert_eq!(cut_short.verdict, Verdict::Inconclusive, "{cut_short}");
    assert!(hexagons().detect(0.0).run(&tilted(0.0)).is_err());
}

#[test]
fn a_timed_run_stops_at_a_failure_and_repeats_without_a_clock() {
    let audit = Audit::new().max_nodes(30).seed(seed());
    let failed = audit.clone().time(Duration::from_secs(3600)).run(&Matching::new()).unwrap();
    assert_eq!(failed.spaces.iter().filter(|space| space.verdict.is_failure()).count(), 1);
    let timed = audit.clone().time(Duration::from_millis(300)).run(&Exact::new()).unwrap();
    assert!(!timed.verdict.is_failure() && timed.reproduce.contains(".looks("));
    assert_eq!(audit.looks(timed.looks.unwrap()).run(&Exact::new()).unwrap(), timed);
}

#[test]
fn shrink_passes_over_spaces_that_a_sampler_holds_too_small() {
    let picky = |space: &Space, rng: &mut Rng| {
        assert!(space.nodes() >= 5, "too few nodes");
        chain(5, until_success)(space, rng)
    };
    let search = Shrink::new().kind(Kind::Undirected).samples(2_000).seed(seed());
    let found = search.run(&picky).unwrap();
    assert!(found.nodes == 5 && found.skipped > 0 && found.verdict != Verdict::Crashed, "{found:?}");
    let later = search.clone().min_nodes(6).run(&picky).unwrap();
    assert!(later.nodes == 6 && later.verdict.is_failure());
    let broken = search.run(&|_: &Space, _: &mut Rng| -> Vec<Edge> { panic!("always") }).unwrap();
    assert_eq!((broken.verdict, broken.nodes), (Verdict::Crashed, 4));
}
