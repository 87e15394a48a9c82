//! Samplers with the mistakes that people make. The standard battery must catch each, and name it.

use std::collections::HashMap;
use std::sync::Mutex;

use fairdraw::samplers::Winners;
use fairdraw::{
    Audit, AuditReport, Batch, Battery, ChainAnalyser, Choices, Edge, Graph, Kind, Listing, Rng, Sampler,
    Space, Verdict,
};

use crate::planted::{Stateful, Swapper, chain, correct};
use crate::{seed, space};

/// The slowest of these chains on the battery has a gap near 1/E, so 20 sweeps leave e^-20.
const SWEEPS: usize = 20;
const PLAIN_KINDS: [Kind; 3] = [Kind::Undirected, Kind::Directed, Kind::Bipartite];

fn standard(kinds: &[Kind], sampler: impl Sampler) -> AuditReport {
    Audit::new().battery(Battery::Standard).kinds(kinds).max_nodes(16).seed(seed()).run(&sampler).unwrap()
}

#[track_caller]
fn assert_caught(report: &AuditReport, overall: Verdict, spec: &str, verdict: Verdict) {
    let on_space = report.spaces.iter().find(|space| space.space == spec).map(|space| space.verdict);
    assert!(report.verdict == overall && on_space == Some(verdict), "{report}");
}

#[test]
fn the_chain_without_a_fault_passes() {
    let report = standard(&[Kind::Undirected, Kind::Bipartite], correct(SWEEPS));
    assert_eq!(report.verdict, Verdict::Pass, "{report}");
}

#[test]
fn counting_only_successful_swaps() {
    let report =
        standard(&[Kind::Undirected], chain(5, |swapper, edges, rng| while !swapper.step(edges, rng) {}));
    // It never idles either, so on a space of two graphs an even number of swaps returns to the start.
    assert_caught(&report, Verdict::Unreachable, "undirected:2x6", Verdict::Biased);
}

#[test]
fn no_triangle_reversal() {
    assert_caught(
        &standard(&PLAIN_KINDS, correct(SWEEPS)),
        Verdict::Unreachable,
        "directed:1x3/1x3",
        Verdict::Unreachable,
    );
}

#[test]
fn two_distinct_edges_and_no_idle_step() {
    let sampler = chain(SWEEPS, |swapper, edges, rng| {
        let i = rng.below(edges);
        swapper.swap(i, (i + 1 + rng.below(edges - 1)) % edges, rng.below(2) == 1);
    });
    assert_caught(
        &standard(&[Kind::Bipartite], sampler),
        Verdict::Unreachable,
        "bipartite:1x3/1x3",
        Verdict::Unreachable,
    );
}

#[test]
fn only_one_undirected_pairing() {
    let sampler =
        chain(SWEEPS, |swapper, edges, rng| _ = swapper.swap(rng.below(edges), rng.below(edges), false));
    assert_caught(
        &standard(&[Kind::Undirected], sampler),
        Verdict::Unreachable,
        "undirected:1x4",
        Verdict::Unreachable,
    );
}

#[test]
fn too_few_steps() {
    assert_caught(
        &standard(&[Kind::Undirected, Kind::Bipartite], correct(2)),
        Verdict::Biased,
        "bipartite:2x4/2x4",
        Verdict::Biased,
    );
}

#[test]
fn never_picking_the_last_edge() {
    let sampler = chain(SWEEPS, |swapper, edges, rng| _ = swapper.step(edges - 1, rng));
    assert_caught(
        &standard(&[Kind::Undirected], sampler),
        Verdict::Unreachable,
        "undirected:2x6",
        Verdict::Unreachable,
    );
}

/// Each node keeps its degree, so a swap and its reverse are proposed equally often.
#[test]
fn picking_a_node_and_then_its_edge_is_exactly_harmless() {
    let step = |graph: &mut Graph, choices: &mut dyn Choices| {
        let both_ways = graph.edges().iter().flat_map(|&(u, v)| [(u, v), (v, u)]);
        let arcs: Vec<Edge> = both_ways.filter(|&(u, v)| graph.has_edge(u, v)).collect();
        let mut pick = || {
            let node = choices.below(graph.nodes()) as u32;
            let own: Vec<Edge> = arcs.iter().copied().filter(|arc| arc.0 == node).collect();
            (!own.is_empty()).then(|| own[choices.below(own.len())])
        };
        let (Some((a, b)), Some((c, d))) = (pick(), pick()) else { return };
        if a != d && c != b && !graph.has_edge(a, d) && !graph.has_edge(c, b) {
            graph.replace(&[(a, b), (c, d)], &[(a, d), (c, b)]);
        }
    };
    for spec in ["undirected:4,3,2,2,2,1", "undirected:3,2,2,2,3", "bipartite:3,2,2,1/2,1,3,1,1", "hub-toy"] {
        let analysis = ChainAnalyser::new().run(&step, &space(spec)).unwrap();
        assert!(analysis.is_uniform() && analysis.imbalance.is_none(), "{analysis}");
    }
}

/// The same slip is not harmless in stub matching, where the stubs left do change.
#[test]
fn picking_a_node_and_then_its_stub() {
    let sampler = |space: &Space, rng: &mut Rng| loop {
        let mut free: Vec<(u32, u32)> = (0..).zip(vec![0; space.nodes()]).collect();
        space.start().iter().flat_map(|&(u, v)| [u, v]).for_each(|v| free[v as usize].1 += 1);
        free.retain(|&(_, stubs)| stubs > 0);
        let mut take = || {
            let at = rng.below(free.len());
            free[at].1 -= 1;
            if free[at].1 == 0 { free.swap_remove(at).0 } else { free[at].0 }
        };
        let mut edges = std::collections::HashSet::new();
        while let (u, v) = (take(), take())
            && u != v
            && edges.insert((u.min(v), u.max(v)))
        {
            if edges.len() == space.edges() {
                return Vec::from_iter(edges);
            }
        }
    };
    assert_caught(
        &standard(&[Kind::Undirected], sampler),
        Verdict::Biased,
        "undirected:4,3,2,2,2,1",
        Verdict::Biased,
    );
}

/// The bias shrinks as the colony grows, so the colony is small here.
#[test]
fn ignoring_the_weights_of_winners() {
    let winners = Winners::new().colony(4).unwrap();
    let sampler = Stateful(|space: &Space, rng: &mut Rng, batch: &mut Batch<'_>| {
        while batch.remaining() > 0 {
            let draws =
                fairdraw::Sampling::new(space, 1000).sampler(&winners).seed(rng.word()).run().unwrap();
            draws.iter().filter(|draw| draw.log_weight.is_finite()).for_each(|draw| batch.push(&draw.edges));
        }
    });
    assert_caught(&standard(&[Kind::Directed], sampler), Verdict::Biased, "hub-toy", Verdict::Biased);
}

#[test]
fn one_running_chain_without_thinning() {
    let sampler = Stateful(|space: &Space, rng: &mut Rng, batch: &mut Batch<'_>| {
        let mut swapper = Swapper::new(space);
        (0..SWEEPS * space.edges()).for_each(|_| _ = swapper.step(space.edges(), rng));
        while batch.remaining() > 0 {
            swapper.step(space.edges(), rng);
            batch.push(&swapper.edges);
        }
    });
    assert_caught(
        &standard(&[Kind::Undirected], sampler),
        Verdict::Dependent,
        "undirected:2x6",
        Verdict::Dependent,
    );
}

/// The undirected spaces get 140,000 samples, so this slips through once in e^14 runs.
#[test]
fn one_invalid_graph_in_ten_thousand() {
    let sampler = |space: &Space, rng: &mut Rng| {
        let mut edges = correct(SWEEPS)(space, rng);
        if rng.below(10_000) == 0 {
            edges[0] = edges[1];
        }
        edges
    };
    let report = standard(&[Kind::Undirected], sampler);
    assert!(report.verdict == Verdict::Invalid && report.to_string().contains("is repeated"), "{report}");
}

#[test]
fn dealing_graphs_out_in_turn_or_from_a_shuffled_deck() {
    for shuffled in [false, true] {
        let decks: Mutex<HashMap<String, Vec<Vec<Edge>>>> = Mutex::default();
        let sampler = |space: &Space, rng: &mut Rng| {
            let mut decks = decks.lock().unwrap();
            let deck = decks.entry(space.to_string()).or_default();
            if deck.is_empty() {
                Listing::new(space).unwrap().for_each(|_, edges| deck.push(edges.to_vec()));
                if shuffled {
                    rng.shuffle(deck);
                }
            }
            deck.pop().unwrap()
        };
        assert_caught(
            &standard(&[Kind::Bipartite], sampler),
            Verdict::Dependent,
            "bipartite:2x4/2x4",
            Verdict::Dependent,
        );
    }
}

#[test]
fn reusing_a_seed_for_each_request() {
    let sampler = Stateful(|space: &Space, _: &mut Rng, batch: &mut Batch<'_>| {
        let mut rng = Rng::new(seed());
        while batch.remaining() > 0 {
            batch.push(&correct(SWEEPS)(space, &mut rng));
        }
    });
    let report = standard(&[Kind::Undirected], sampler);
    assert!(report.spaces.iter().all(|space| space.verdict == Verdict::Dependent), "{report}");
}

#[test]
fn reusing_a_seed_for_each_draw() {
    let sampler = |space: &Space, _: &mut Rng| correct(SWEEPS)(space, &mut Rng::new(seed()));
    assert_eq!(standard(&[Kind::Undirected], sampler).verdict, Verdict::Dependent);
}
