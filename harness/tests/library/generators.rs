//! Generators of the other families, right and wrong. They share no code with the built-in ones.

use fairdraw::samplers::{Exact, RePairing};
use fairdraw::{
    Audit, AuditReport, Battery, Cause, Edge, Family, Kind, Rng, Sampler, Shrink, Space, Verdict,
};

use crate::planted::{configuration, gnp, pairs};
use crate::{seed, space};

fn gnp_without_the_last_pair(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let last = pairs(space).pop();
    gnp(space, rng).into_iter().filter(|&edge| Some(edge) != last).collect()
}

/// Offers all n² cells, and gives a loop's edge to the next node.
fn gnp_moving_loops_on(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let (nodes, p) = (space.nodes() as u32, space.edge_probability().unwrap());
    let cells = (0..nodes * nodes).filter(|_| rng.unit() < p).map(|cell| (cell / nodes, cell % nodes));
    let mut edges: Vec<Edge> =
        cells.map(|(u, v)| (u, v + u32::from(u == v))).filter(|edge| edge.1 < nodes).collect();
    edges.dedup();
    edges
}

fn gnm(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let mut pairs = pairs(space);
    rng.shuffle(&mut pairs);
    pairs[..space.edges()].to_vec()
}

/// Picks a node, and then one of those that it is not yet joined to.
fn gnm_node_first(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let (mut free, mut edges) = (pairs(space), Vec::new());
    while edges.len() < space.edges() {
        let node = rng.below(space.nodes()) as u32;
        let own: Vec<usize> =
            (0..free.len()).filter(|&at| free[at].0 == node || free[at].1 == node).collect();
        edges.extend((!own.is_empty()).then(|| free.swap_remove(own[rng.below(own.len())])));
    }
    edges
}

fn gnm_independent_ends(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    (0..space.edges()).map(|_| [(); 2].map(|()| rng.below(space.nodes()) as u32).into()).collect()
}

/// The first edge into each node on a random walk (Aldous, 1990; Broder, 1989).
fn tree_by_walk(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let (mut seen, mut here, mut edges) = (vec![false; space.nodes()], 0, Vec::new());
    while edges.len() < space.edges() {
        seen[here] = true;
        let next = rng.below(space.nodes());
        edges.extend((!seen[next]).then_some((here as u32, next as u32)));
        here = next;
    }
    edges
}

fn shuffled_nodes(space: &Space, rng: &mut Rng) -> Vec<u32> {
    let mut order: Vec<u32> = (0..space.nodes() as u32).collect();
    rng.shuffle(&mut order);
    order
}

/// The nodes come in a random order, so that their numbers give nothing away.
fn tree_by_growth(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let order = shuffled_nodes(space, rng);
    (1..order.len()).map(|at| (order[rng.below(at)], order[at])).collect()
}

/// Kruskal's method on random weights.
fn tree_of_least_weight(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let (mut pairs, mut part) = (pairs(space), (0..space.nodes()).collect::<Vec<_>>());
    rng.shuffle(&mut pairs);
    pairs.retain(|&(u, v)| {
        let (kept, gone) = (part[u as usize], part[v as usize]);
        part.iter_mut().filter(|_| kept != gone).filter(|part| **part == gone).for_each(|part| *part = kept);
        kept != gone
    });
    pairs
}

fn dag_from_an_order(space: &Space, rng: &mut Rng) -> Vec<Edge> {
    let order = shuffled_nodes(space, rng);
    let mut forward: Vec<Edge> = pairs(space).into_iter().filter(|(u, v)| u < v).collect();
    rng.shuffle(&mut forward);
    let edges = if space.spec().contains(',') {
        space.edges()
    } else {
        forward.iter().filter(|_| rng.below(2) == 0).count()
    };
    forward[..edges].iter().map(|&(u, v)| (order[u as usize], order[v as usize])).collect()
}

fn audit(spec: &str, sampler: &dyn Sampler) -> AuditReport {
    Audit::new().space(space(spec)).seed(seed()).run(sampler).unwrap()
}

#[track_caller]
fn assert_verdict(spec: &str, sampler: &dyn Sampler, verdict: Verdict, words: &str) -> Option<Cause> {
    let report = audit(spec, sampler);
    let text = report.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(report.verdict == verdict && text.contains(words), "{spec}: {report}");
    report.cause
}

#[test]
fn correct_generators_pass() {
    let correct: [(&[&str], &dyn Sampler); 4] = [
        (&["gnm:5,5", "gnm:2/3,3", "gnm:50,100"], &gnm),
        (
            &[
                "gnp:4,0.2",
                "gnp:5,0.3",
                "gnp:3,0.001+loops",
                "gnp:3,1e-200",
                "gnp:50,0.1",
                "gnp:30,0.0001+directed",
            ],
            &gnp,
        ),
        (&["tree:5", "tree:50"], &tree_by_walk),
        (
            &[
                "undirected:3,3,2,2+multi+stubs",
                "bipartite:20,18/17,21+multi+stubs",
                "bipartite:30,20,15/25,25,10,5+multi+stubs",
            ],
            &configuration,
        ),
    ];
    for (specs, sampler) in correct {
        specs.iter().for_each(|spec| _ = assert_verdict(spec, sampler, Verdict::Pass, "9 runs of 10"));
    }
    assert_verdict("gnm:20,60+loops+multi+stubs", &gnm_independent_ends, Verdict::Pass, "");
}

/// The spaces of the deeper batteries are at least valid.
#[test]
fn the_built_in_samplers_pass_the_batteries_of_their_families() {
    let (chain, exact) = (RePairing::new(), Exact::new());
    for &family in &Family::ALL[1..] {
        let (sampler, nodes): (&dyn Sampler, _) =
            if family.fixes_degrees() { (&chain, 8) } else { (&exact, 50) };
        let audit = Audit::new().family(family).max_nodes(nodes).samples(1_000).seed(seed());
        let report = audit.run(sampler).unwrap();
        assert!(
            report.verdict == Verdict::Pass && report.spaces.iter().all(|space| space.family == family),
            "{report}"
        );
        let declined = audit
            .battery(Battery::Deep)
            .max_nodes(usize::MAX)
            .run(&fairdraw::samplers::Curveball::new())
            .unwrap();
        assert!(declined.spaces.iter().all(|space| space.verdict == Verdict::Skipped), "{declined}");
    }
}

#[test]
fn re_pairing_redraws_the_cells_of_large_counts_evenly() {
    for spec in
        ["bipartite:60,40/50,50+multi", "undirected:18,16,4+loops+multi", "directed:17,16,3/5,16,15+multi"]
    {
        let report = Audit::new().space(space(spec)).samples(600).seed(seed()).run(&RePairing::new());
        assert!(report.as_ref().is_ok_and(|report| report.verdict == Verdict::Pass), "{}", report.unwrap());
    }
}

#[test]
fn gnm_that_picks_a_node_first() {
    assert_verdict("gnm:4,2", &gnm_node_first, Verdict::Biased, "type (a)");
    let search = Shrink::new().family(Family::Gnm).kind(Kind::Undirected).seed(seed());
    let simple_only = Simple(gnm_node_first);
    assert_eq!(search.run(&simple_only).unwrap().space.as_deref(), Some("gnm:4,2"));
}

/// A generator of G(n,m) without options.
pub struct Simple(pub fn(&Space, &mut Rng) -> Vec<Edge>);

impl Sampler for Simple {
    fn accepts(&self, space: &Space) -> bool {
        space.family() == Family::Gnm && space.options().is_empty()
    }

    fn sample(
        &self,
        space: &Space,
        rng: &mut Rng,
        batch: &mut fairdraw::Batch<'_>,
    ) -> Result<(), fairdraw::SamplerError> {
        self.0.sample(space, rng, batch)
    }
}

#[test]
fn gnp_that_moves_a_loop_on() {
    assert_verdict("gnp:3,0.3+directed", &gnp_moving_loops_on, Verdict::Biased, "");
    assert_verdict(
        "gnp:50,0.05+directed",
        &gnp_moving_loops_on,
        Verdict::Biased,
        "edges between successive nodes",
    );
    let few = Audit::new().space(space("gnp:400,0.02+directed")).samples(100).seed(seed());
    assert_eq!(few.run(&gnp_moving_loops_on).unwrap().verdict, Verdict::Biased);
}

#[test]
fn gnp_that_never_offers_the_last_pair() {
    assert_verdict("gnp:4,0.2", &gnp_without_the_last_pair, Verdict::Unreachable, "never came");
    assert_verdict("gnp:50,0.1", &gnp_without_the_last_pair, Verdict::Biased, "edge 48–49 comes too seldom");
}

#[test]
fn gnp_with_the_right_share_of_each_edge_but_a_fixed_number() {
    assert_verdict("gnp:50,0.2", &gnm, Verdict::Biased, "edges comes too");
}

#[test]
fn independent_ends_where_graphs_should_be_equally_likely() {
    let faulty: [(&str, &dyn Sampler); 3] = [
        ("gnm:3,4+loops+multi", &gnm_independent_ends),
        ("undirected:2x4+loops+multi", &configuration),
        ("bipartite:3x3/3x3+multi", &configuration),
    ];
    for (spec, sampler) in faulty {
        assert_eq!(assert_verdict(spec, sampler, Verdict::Biased, "+stubs"), Some(Cause::StubLabelled));
    }
    assert_verdict(
        "undirected:8x2,4x8,2x40+loops+multi",
        &configuration,
        Verdict::Biased,
        "log of the stub pairings",
    );
}

#[test]
fn equally_likely_graphs_where_the_pairings_should_count() {
    let uniform = |spec: &str| {
        let listing = fairdraw::Listing::new(&space(&spec.replace("+stubs", ""))).unwrap();
        move |_: &Space, rng: &mut Rng| listing.graph(rng.below(listing.len()))
    };
    for spec in ["undirected:2x4+loops+multi+stubs", "bipartite:3,2,1/2,2,2+multi+stubs"] {
        assert_eq!(assert_verdict(spec, &uniform(spec), Verdict::Biased, ""), Some(Cause::VertexLabelled));
    }
}

#[test]
fn trees_grown_node_by_node_or_of_least_weight() {
    for sampler in [&tree_by_growth as &dyn Sampler, &tree_of_least_weight] {
        assert_verdict("tree:5", sampler, Verdict::Biased, "");
        assert_verdict("tree:50", sampler, Verdict::Biased, "leaves");
    }
}

#[test]
fn dags_from_a_random_order() {
    for spec in ["dag:3", "dag:3,2", "dag:20", "dag:20,40"] {
        assert_verdict(spec, &dag_from_an_order, Verdict::Biased, "");
    }
}

#[test]
fn one_draw_of_a_very_rare_graph_is_enough() {
    // It comes once in 10^18 draws, and here about ten times in 20,000.
    let sometimes_complete =
        |space: &Space, rng: &mut Rng| if rng.below(2_000) == 0 { pairs(space) } else { gnp(space, rng) };
    assert_verdict("gnp:4,0.001", &sometimes_complete, Verdict::Biased, "single_graphs");
}

#[test]
fn a_wrong_chance_is_told_as_a_wrong_number_of_edges() {
    let dense = |space: &Space, rng: &mut Rng| crate::planted::coins(space, 0.055, rng);
    let report = Audit::new().space(space("gnp:60,0.05")).samples(1_000).seed(seed()).run(&dense).unwrap();
    let message = &report.spaces[0].message;
    assert!(message.contains("too many edges") && message.ends_with("instead of 88.50"), "{report}");
}
