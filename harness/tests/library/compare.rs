//! The ranking, and the search for the smallest failing space. Timings are only checked for order.

use fairdraw::samplers::{Curveball, Switching, Winners};
use fairdraw::{Basis, Choices, Comparison, Graph, Kind, Sampler, Shrink, Verdict};

use crate::{seed, space};

#[test]
fn the_ranking_takes_exact_steps_where_it_can_and_says_never() {
    let idle = |_: &mut Graph, _: &mut dyn Choices| ();
    let comparison = Comparison::new(space("undirected:2x6"))
        .chain(idle)
        .built_in("switching")
        .unwrap()
        .sampler(Winners::new().colony(2).unwrap());
    let ranking =
        comparison.samples(40_000).seed(seed()).rank_within(0.01).run().unwrap().ranking.unwrap().samplers;
    let named = |name: &str| ranking.iter().find(|sampler| sampler.name == name).unwrap();
    // 23 steps: fixtures/reference/switching-chains.csv.
    assert_eq!((named("switching").basis, named("switching").steps), (Basis::Exact, Some(23)));
    assert!(named("winners").basis == Basis::Measured && named("winners").efficiency < 0.9);
    assert!(
        ranking[0].seconds <= ranking[1].seconds
            && ranking[2].seconds.is_none()
            && ranking[2].name == "closure"
    );
}

#[test]
fn on_a_large_space_the_steps_come_from_a_sweep() {
    let comparison = Comparison::new(space("undirected:3x18")).built_in("switching").unwrap();
    let ranked = comparison
        .samples(2000)
        .seed(seed())
        .rank_within(0.2)
        .run()
        .unwrap()
        .ranking
        .unwrap()
        .samplers
        .remove(0);
    // After one swap per edge a fifth of the 27 edges have not moved, which no audit misses.
    // So each of Q = 1/4, 1/2 and 1 fails, and gives a point of the curve.
    assert!(
        ranked.basis == Basis::Measured && ranked.steps > Some(27) && ranked.curve.len() >= 3,
        "{ranked:?}"
    );
}

fn shrink(sampler: &dyn Sampler, kind: Kind) -> fairdraw::ShrinkReport {
    Shrink::new().kind(kind).max_nodes(4).samples(1000).seed(seed()).run(sampler).unwrap()
}

#[test]
fn shrink_finds_the_directed_triangle_and_nothing_in_a_sound_chain() {
    let found = shrink(&Switching::new(), Kind::Directed);
    assert_eq!((found.verdict, found.space.as_deref()), (Verdict::Unreachable, Some("directed:1x3/1x3")));
    for sampler in [&Switching::with_triangles() as &dyn Sampler, &Curveball::new()] {
        let sound = shrink(sampler, Kind::Directed);
        assert!(sound.verdict == Verdict::Pass && sound.passed > 50, "{sound:?}");
    }
}
