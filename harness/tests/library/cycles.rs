//! Spaces whose graphs differ only by long cycles: the chain that moves along them, and what is said of one that cannot.

use fairdraw::samplers::{Adjustable, BuiltIn, RePairing, Switching};
use fairdraw::{
    Audit, ChainAnalyser, Edge, Kind, Mixing, MixingStatus, Options, Rng, Sampler, Sampling, Space, Verdict,
};

use crate::{seed, space};

const FREE: u32 = 12;

/// A half-full block in which all pairs are allowed, and `rings` rings of `length` edges and as many gaps. Each ring
/// has two states, so each of its edges is in half of the graphs. Also gives those edges.
fn block_and_rings(kind: Kind, rings: u32, length: u32, multi: bool) -> (Space, Vec<Edge>) {
    let (side, mut rng) = (FREE + rings * length, Rng::new(seed()));
    let ring = |v: u32| v.checked_sub(FREE).map(|v| (v / length, v % length));
    let (mut edges, mut options) = (Vec::new(), Options::default());
    for (u, v) in (0..side).flat_map(|u| (0..side).map(move |v| (u, v))) {
        match (ring(u), ring(v)) {
            (None, None) => edges.extend((rng.below(2) == 0).then_some((u, side + v))),
            (Some(_), Some(_)) if u == v => edges.push((u, side + v)),
            (Some((a, i)), Some((b, j))) if a == b && (i + 1) % length == j => {}
            _ => options.forbid.push((u, side + v)),
        }
    }
    let within = (0..2 * side)
        .flat_map(|u| (0..2 * side).map(move |v| (u, v)))
        .filter(|&(u, v)| (u < side) == (v < side));
    options.forbid.extend(within.filter(|_| kind == Kind::Undirected));
    options.multi = multi;
    let of_rings = edges.iter().copied().filter(|edge| edge.0 >= FREE).collect();
    (Space::from_edges(kind, 2 * side as usize, side as usize, edges, options).unwrap(), of_rings)
}

fn cases() -> impl Iterator<Item = (Space, Vec<Edge>)> {
    [
        (Kind::Bipartite, 10, 3, false),
        (Kind::Bipartite, 2, 15, true),
        (Kind::Directed, 2, 15, false),
        (Kind::Undirected, 6, 5, false),
        (Kind::Mutual, 6, 5, false),
    ]
    .into_iter()
    .map(|(kind, rings, length, multi)| block_and_rings(kind, rings, length, multi))
}

#[test]
fn the_chain_with_cycles_is_exactly_reversible_for_the_law_of_its_space() {
    for spec in [
        "bipartite:1x4/1x4+forbid=0-6,0-7,1-4,1-7,2-4,2-5,3-5,3-6",
        "bipartite:3,2,2,1/2,2,2,2+forbid=0-4,3-7",
        "bipartite:3,2,1/2,1,3+multi+forbid=0-3",
        "bipartite:3,2,1/2,1,3+multi+stubs+forbid=0-3",
        "directed:2,1,1,1/1,1,1,2+forbid=0-1",
        "directed:2,2,1,1/1,1,2,2+loops+forbid=0-1",
        "directed:2,2,1/1,2,2+multi",
        "undirected:3,2,2,2,1+forbid=1-2",
        "undirected:2x3+loops",
        "undirected:3,3,2,2+loops+forbid=2-3",
        "undirected:3,3,2,2+loops+stubs+forbid=3-3",
        "undirected:4,2,1,1+loops+multi+forbid=2-3",
        "undirected:3,3,2+loops+multi+stubs+forbid=2-2",
        "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1+forbid=1-0",
        "mutual:1x4/1x4/0x4",
    ] {
        let analysis = ChainAnalyser::new().run(&RePairing::with_cycles(), &space(spec)).unwrap();
        assert!(
            analysis.is_uniform() && analysis.imbalance.is_none() && analysis.law.graphs > 1,
            "{analysis}"
        );
    }
}

#[test]
fn the_default_chain_for_forbidden_pairs_gives_each_ring_both_its_states() {
    for (space, of_rings) in cases() {
        assert_eq!(BuiltIn::default_chain_for(&space).name, "re-pairing-cycles");
        let draws = Sampling::new(&space, 100).sampler(&RePairing::with_cycles()).seed(seed()).run().unwrap();
        for &(u, v) in &of_rings {
            let kept = draws.iter().filter(|draw| draw.edges.contains(&(u, v))).count();
            // Five and a half binomial standard deviations.
            assert!(kept.abs_diff(50) < 28, "{} {u}-{v}: {kept}", space.kind());
        }
    }
}

#[test]
fn an_audit_finds_the_rings_that_a_chain_never_turns() {
    for (space, _) in cases() {
        let audit = Audit::new().space(space).samples(100).seed(seed());
        let verdict = |sampler: &dyn Sampler| audit.run(sampler).unwrap().verdict;
        assert_eq!(
            [verdict(&RePairing::new()), verdict(&RePairing::with_cycles())],
            [Verdict::Biased, Verdict::Pass]
        );
    }
}

#[test]
fn mixing_is_not_settled_while_an_edge_that_can_move_has_not() {
    let status = |name: &str, space: &Space| {
        let mixing = Mixing::new(Adjustable::built_in(name).unwrap()).runs(30).seed(seed());
        let report = mixing.max_swaps_per_edge(100.0).run(space).unwrap();
        (report.status, report.slow_edges.first().map(|slow| (slow.edge, slow.swaps_per_edge)))
    };
    for (space, of_rings) in cases() {
        let (found, slowest) = status("re-pairing", &space);
        assert_eq!(found, MixingStatus::NotSettled);
        assert!(
            slowest.is_some_and(|(edge, need)| of_rings.contains(&edge) && need.is_none()),
            "{slowest:?}"
        );
    }
    assert_eq!(status("re-pairing-cycles", &cases().next().unwrap().0).0, MixingStatus::Settled);
    assert_eq!(status("switching", &triangle_and_sinks(Kind::Directed, 3)).0, MixingStatus::NotSettled);
    assert_eq!(
        status("switching-triangle", &triangle_and_sinks(Kind::Mutual, 5)).0,
        MixingStatus::NotSettled
    );
}

/// A cycle of arcs that no swap changes, each of whose nodes points to all of a large, loose graph.
fn triangle_and_sinks(kind: Kind, length: u32) -> Space {
    let (mut rng, loose) = (Rng::new(seed()), length..length + 30);
    let mut edges: Vec<Edge> = (0..length).map(|v| (v, (v + 1) % length)).collect();
    edges.extend((0..length).flat_map(|u| loose.clone().map(move |v| (u, v))));
    let pairs = loose.clone().flat_map(|u| (length..u).map(move |v| (u, v)));
    edges.extend(pairs.filter_map(|(u, v)| [(u, v), (v, u)].get(rng.below(12)).copied()));
    Space::from_edges(kind, loose.end as usize, 0, edges, Options::default()).unwrap()
}

/// Swaps cannot turn this ring, in the sampler or in the tests.
#[test]
fn a_pass_states_no_shift_smaller_than_what_the_unmoved_edges_could_hide() {
    let audit = Audit::new().space(triangle_and_sinks(Kind::Mutual, 5)).samples(300).seed(seed());
    let report = audit.run(&Switching::with_triangles()).unwrap();
    let overlap = report.spaces[0].probes.iter().find(|probe| probe.name == "edges of the start").unwrap();
    // Each of the five is in a quarter of the graphs.
    assert!(
        report.verdict.is_failure() || overlap.detectable_shift.unwrap() > 3.75 / overlap.sd.unwrap(),
        "{report}"
    );
    assert!(
        report.verdict.is_failure() || report.untested().is_some_and(|text| text.contains("5 edges")),
        "{report}"
    );
}
