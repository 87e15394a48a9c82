//! Each mistake with a signature gets its cause, and a bias without one gets none.

use fairdraw::samplers::Matching;
use fairdraw::{Audit, Batch, Battery, Cause, Edge, Kind, Listing, Rng, Sampler, Space, Verdict};

use crate::planted::{Stateful, chain, correct, running, until_success};
use crate::{seed, space};

fn small(kind: Kind) -> Audit {
    Audit::new().battery(Battery::Standard).kinds(&[kind]).max_nodes(16).samples(5_000)
}

fn one(spec: &str) -> Audit {
    Audit::new().space(space(spec)).samples(10_000)
}

/// The cause is right on 9 seeds of 10, and no space is ever given another.
#[track_caller]
fn assert_named(audit: Audit, sampler: impl Sampler, cause: Cause) {
    let reports: Vec<_> =
        (0..10).map(|run| audit.clone().seed(10 * seed() + run).run(&sampler).unwrap()).collect();
    let missed: Vec<_> = reports.iter().filter(|report| report.cause != Some(cause)).collect();
    assert!(missed.len() <= 1, "{}", missed[0]);
    for report in &reports {
        assert!(report.spaces.iter().all(|space| space.cause.is_none_or(|named| named == cause)), "{report}");
        assert!(report.cause.is_none() || report.to_string().contains(&format!("({cause})")));
    }
}

#[test]
fn counting_successes() {
    assert_named(small(Kind::Undirected), chain(5, until_success), Cause::CountsSuccesses);
    assert_named(one("undirected:2x6"), chain(5, until_success), Cause::CountsSuccesses);
    assert_named(one("bipartite:1,2,1/1,2,1"), chain(5, until_success), Cause::CountsSuccesses);
}

#[test]
fn no_triangle_reversal() {
    assert_named(
        one("directed:1x3/1x3").space(space("directed:2,2,2,0/1,1,1,3")),
        correct(10),
        Cause::NoTriangleReversal,
    );
}

#[test]
fn one_pairing() {
    let sampler =
        || chain(15, |swapper, edges, rng| _ = swapper.swap(rng.below(edges), rng.below(edges), false));
    assert_named(small(Kind::Undirected).samples(2_000), sampler(), Cause::OnePairing);
    assert_named(one("undirected:2x6"), sampler(), Cause::OnePairing);
}

#[test]
fn parity() {
    let sampler = chain(10, |swapper, edges, rng| {
        let i = rng.below(edges);
        swapper.swap(i, (i + 1 + rng.below(edges - 1)) % edges, false);
    });
    assert_named(one("bipartite:1x4/1x4"), sampler, Cause::Parity);
}

#[test]
fn too_few_steps() {
    assert_named(small(Kind::Undirected), correct(1), Cause::TooFewSteps);
    assert_named(one("bipartite:2x4/2x4"), correct(1), Cause::TooFewSteps);
    let quick = Audit::new().kinds(&[Kind::Bipartite]).seed(seed());
    let start = |space: &Space, _: &mut Rng| space.start().to_vec();
    assert_eq!(quick.run(&start).unwrap().cause, Some(Cause::TooFewSteps));
    // On one small space that could as well be a move that cannot leave the start.
    assert_eq!(one("hub-toy").run(&start).unwrap().cause, None);
}

#[test]
fn never_picking_the_last_edge() {
    let sampler = chain(20, |swapper, edges, rng| _ = swapper.step(edges - 1, rng));
    assert_named(one("undirected:2x6").samples(3_000), sampler, Cause::StuckEdges);
}

#[test]
fn redrawing_clashes() {
    assert_named(small(Kind::Undirected).samples(20_000), Matching::new(), Cause::RedrawsClashes);
}

#[test]
fn pairing_the_clashing_stubs_again() {
    let sampler = |space: &Space, rng: &mut Rng| loop {
        let (mut stubs, mut edges) =
            (space.start().iter().flat_map(|&(u, v)| [u, v]).collect::<Vec<_>>(), Vec::new());
        for _ in 0..30 {
            rng.shuffle(&mut stubs);
            for pair in std::mem::take(&mut stubs).chunks(2) {
                let edge = (pair[0].min(pair[1]), pair[0].max(pair[1]));
                if edge.0 == edge.1 || edges.contains(&edge) { stubs.extend(pair) } else { edges.push(edge) }
            }
        }
        if stubs.is_empty() {
            return edges;
        }
    };
    assert_named(one("undirected:2x6").samples(2_000), sampler, Cause::RedrawsClashes);
}

#[test]
fn correlated_and_repeated_draws() {
    assert_named(
        small(Kind::Undirected),
        running(|swapper, edges, rng| _ = swapper.step(edges, rng)),
        Cause::Unthinned,
    );
    let each_request = Stateful(|space: &Space, _: &mut Rng, batch: &mut Batch<'_>| {
        let mut rng = Rng::new(seed());
        while batch.remaining() > 0 {
            batch.push(&correct(10)(space, &mut rng));
        }
    });
    assert_named(one("undirected:2x6").samples(3_000), each_request, Cause::SeedReused);
}

/// Draws each graph of a listed space in proportion to a weight from 0 to 1.
fn by_weight(spec: &str, mut weight: impl FnMut(&[Edge]) -> f64) -> impl Sampler {
    let mut graphs = Vec::new();
    Listing::new(&space(spec)).unwrap().for_each(|_, edges| graphs.push((edges.to_vec(), weight(edges))));
    move |_: &Space, rng: &mut Rng| loop {
        let (edges, weight) = &graphs[rng.below(graphs.len())];
        if rng.unit() < *weight {
            return edges.clone();
        }
    }
}

#[test]
fn a_liking_for_near_node_numbers() {
    let spec = "undirected:1,3,1,2,2,1,2";
    let span = |edges: &[Edge]| edges.iter().map(|&(u, v)| f64::from(u.abs_diff(v))).sum::<f64>();
    assert_named(one(spec), by_weight(spec, |edges| 0.9f64.powf(span(edges) - 6.0)), Cause::NodeNumbers);
}

#[test]
fn arbitrary_biases_get_no_cause() {
    let mut rng = Rng::new(seed());
    let specs = [
        "undirected:2x6",
        "undirected:4,3,2,2,2,1",
        "hub-toy",
        "bipartite:2x4/2x4",
        "directed:2,2,1,1,1/1,1,1,2,2",
    ];
    for spec in specs {
        for shape in 0..6 {
            let weight = |_: &[Edge]| match shape % 3 {
                0 => 0.5 + rng.unit() / 2.0,
                1 => [0.6, 1.0][rng.below(2)],
                _ => f64::from(rng.below(3) > 0),
            };
            let report = one(spec).seed(seed()).run(&by_weight(spec, weight)).unwrap();
            assert!(report.verdict.is_failure() && report.cause.is_none(), "{report}");
        }
    }
    // A bias between the two shapes of this space, but neither as large nor as small as a known one.
    let has_triangle = |edges: &[Edge]| {
        let joined = |u, v| edges.contains(&(u, v)) || edges.contains(&(v, u));
        (1..6).any(|v| (1..v).any(|w| joined(0, v) && joined(0, w) && joined(v, w)))
    };
    for (triangles, hexagons) in [(0.5, 1.0), (1.0, 0.1)] {
        let sampler = by_weight(specs[0], |edges| if has_triangle(edges) { triangles } else { hexagons });
        let report = one(specs[0]).seed(seed()).run(&sampler).unwrap();
        assert!(report.verdict == Verdict::Biased && report.cause.is_none(), "{report}");
    }
}

#[test]
fn a_sampler_for_one_kind_is_shown_the_line_to_add() {
    let undirected = |space: &Space, rng: &mut Rng| {
        let mut edges = space.start().to_vec();
        for _ in 0..20 * edges.len() {
            let [i, j] = [(); 2].map(|()| rng.below(edges.len()));
            let ((a, b), (c, d)) =
                (edges[i], if rng.below(2) == 0 { edges[j] } else { (edges[j].1, edges[j].0) });
            let is_free = |u, v| u != v && !edges.contains(&(u, v)) && !edges.contains(&(v, u));
            if is_free(a, d) && is_free(c, b) {
                (edges[i], edges[j]) = ((a, d), (c, b));
            }
        }
        edges
    };
    let report = Audit::new().max_nodes(30).seed(seed()).run(&undirected).unwrap();
    assert_eq!(
        (report.verdict, report.supported_kinds.as_deref()),
        (Verdict::Invalid, Some(&[Kind::Undirected][..]))
    );
    assert!(report.to_string().contains(".kinds(&[fairdraw::Kind::Undirected])"), "{report}");
}
