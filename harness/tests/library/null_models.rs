//! The samplers of the null models: right by exact analysis and by audit, and caught when a fault is planted.

use fairdraw::samplers::{Exact, Rewiring, Switching};
use fairdraw::{
    Audit, Batch, ChainAnalyser, Constraint, Draw, EdgeValues, Family, Kind, NullModel, Options, Rng,
    Sampler, SamplerError, Sampling, Space, Verdict, WeightRule,
};

use crate::{seed, space};

/// From words such as `rows strata shuffle`, with made-up strata and values.
fn model(words: &str) -> NullModel {
    let mut model = NullModel::default();
    for word in words.split_whitespace() {
        match word {
            "connected" => model.connected = true,
            "strata" => model.strata.push(0),
            "signs" => model.values.types.push(1),
            _ => match word.parse::<Constraint>() {
                Ok(keeps) => model.keeps = keeps,
                Err(_) => model.weights = word.parse().unwrap(),
            },
        }
    }
    model
}

fn under(spec: &str, words: &str) -> Space {
    let (model, plain) = (model(words), space(spec));
    let network = if model.connected { plain.connected().unwrap() } else { plain };
    // Some swaps make the start less orderly than the one that was built.
    let start = Sampling::new(&network, 1).sampler(&Rewiring::new()).run().unwrap().remove(0).edges;
    let network =
        Space::with_options(network.degrees().clone(), network.options().clone(), Some(start)).unwrap();
    network.under(&model.made_up_for(&network)).unwrap()
}

fn audit() -> Audit {
    Audit::new().alpha(1e-5).seed(seed())
}

#[test]
fn rewiring_has_exactly_the_right_law() {
    let cases = [
        ("undirected:2x6", "connected"),
        ("undirected:3,2,2,1x3", "connected"),
        ("undirected:3,3,2,2+loops+multi", "connected"),
        ("undirected:3,3,2+loops+multi+stubs", ""),
        ("directed:1x4/1x4", "connected"),
        ("mutual:1,1,1,0/1,1,1,0/1,0,0,1", ""),
        ("undirected:2,2,2,1,1", "joint-degrees"),
        ("undirected:2x4,1,1", "strata"),
        ("undirected:2,2,1,1", "edges connected"),
        ("undirected:2,2,1,1", "expected-degrees"),
        ("undirected:2x4", "expected-degrees connected"),
        ("directed:2,1,0/1x3", "rows"),
        ("bipartite:2,1/1x3+multi", "columns"),
        ("bipartite:2,2/1x4", "rows strata"),
    ];
    for (spec, words) in cases {
        let analysis = ChainAnalyser::new().run(&Rewiring::new(), &under(spec, words)).unwrap();
        assert!(analysis.is_uniform() && analysis.reversible, "{words}: {analysis}");
    }
}

#[test]
fn connected_graphs_pass_the_battery_at_any_size() {
    let connected = || audit().connected(true).kinds(&[Kind::Undirected]);
    let report = connected().family(Family::default()).family(Family::Gnm).run(&Rewiring::new()).unwrap();
    assert!(report.verdict == Verdict::Pass, "{report}");
    assert!(report.spaces.iter().any(|it| it.edges > 100 && it.verdict == Verdict::Pass), "{report}");
}

/// A model, a small space that is listed, and one of a real size.
const MODELS: [(&str, &str, &str); 12] = [
    ("connected", "undirected:3,3,2,2,1,1", "undirected:9,4x9,3x15,2x20,1x20"),
    ("rows", "bipartite:3,1/2,1,1", "bipartite:20,10x4,3x10/6x10,2x15"),
    ("columns strata", "bipartite:2,2,1,1/2x3", "bipartite:20,10x4,3x10/6x10,2x15"),
    ("edges", "undirected:3,1x3", "undirected:9,4x9,3x15,2x20,1x20"),
    ("expected-degrees", "undirected:2,2,1,1", "undirected:9,4x9,3x15,2x20,1x20"),
    ("joint-degrees", "undirected:3,3,2,2,1,1", "undirected:9,4x9,3x15,2x20,1x20"),
    ("strata", "undirected:3x8", "undirected:9,4x9,3x15,2x20,1x20"),
    ("signs", "undirected:5x6", "undirected:15x16"),
    ("signs shuffle", "undirected:2x5", "directed:6x5,3x20/3x20,6x5"),
    ("shuffle", "mutual:1,1,0,0/0,0,1,1/1x4", "mutual:1x20/1x20/2x20"),
    ("source", "directed:2,2,1,1/1,1,2,2", "directed:6x5,3x20/3x20,6x5"),
    ("strengths", "undirected:2x5", "undirected:6x5,3x20"),
];

/// Strengths settle slowly, and the looser they are the sooner.
fn spaces(words: &str, specs: [&str; 2]) -> [(Space, u64); 2] {
    let made = |spec| {
        let space = under(spec, words);
        let Some(mut model) = space.null_model().cloned().filter(|it| it.weights == WeightRule::Strengths)
        else {
            return space;
        };
        model.tolerance = 0.7;
        let start = Some(space.start().to_vec());
        Space::with_options(space.degrees().clone(), Options::default(), start)
            .unwrap()
            .under(&model)
            .unwrap()
    };
    [(made(specs[0]), 3_000), (made(specs[1]), 400)]
}

#[test]
fn each_sampler_passes_the_audit() {
    for (words, small, large) in MODELS {
        for (space, samples) in spaces(words, [small, large]) {
            let audit = || audit().space(space.clone()).samples(samples);
            audit().assert_uniform(Rewiring::new());
            if samples > 1_000 && !["signs", "strengths"].iter().any(|word| words.contains(word)) {
                audit().assert_uniform(Exact::new());
            }
        }
    }
}

/// A right sampler, but for what it then makes of two of its draws.
struct Planted<F>(F);

impl<F: Fn(&Space, [Draw; 2], &mut Rng) -> Draw + Send + Sync> Sampler for Planted<F> {
    fn accepts(&self, _: &Space) -> bool {
        true
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let chain = Rewiring::new().swaps_per_edge(50.0).unwrap();
        let sampling = Sampling::new(space, 2 * batch.remaining() as u64).sampler(&chain);
        for two in sampling.seed(batch.seed().into()).run().unwrap().chunks(2) {
            batch.push_draw(&self.0(space, [two[0].clone(), two[1].clone()], rng));
        }
        Ok(())
    }
}

fn assert_caught(space: &Space, samples: u64, sampler: &dyn Sampler, what: &str) {
    let report = audit().space(space.clone()).samples(samples).run(sampler).unwrap();
    assert!(report.verdict.is_failure(), "{what}: {report}");
}

/// Of two draws it takes the one more like the network, as a chain that is too short would.
#[test]
fn a_leaning_towards_the_network_fails_under_each_model() {
    let leaning = Planted(|space: &Space, draws: [Draw; 2], _: &mut Rng| {
        let value =
            |values: &EdgeValues, at: usize| (values.weights.get(at).copied(), values.types.get(at).copied());
        let shared = |draw: &Draw| {
            let place = |(at, edge)| Some((at, space.start().binary_search(edge).ok()?));
            let places = draw.edges.iter().enumerate().filter_map(place);
            let is_alike = |at, was| value(&draw.values, at) == value(space.values(), was);
            places.map(|(at, was)| 1 + usize::from(is_alike(at, was))).sum::<usize>()
        };
        draws.into_iter().max_by_key(shared).unwrap()
    });
    for (words, small, large) in MODELS {
        for (space, samples) in spaces(words, [small, large]) {
            assert_caught(&space, samples, &leaning, words);
        }
    }
}

#[test]
fn a_sampler_that_keeps_too_much_or_too_little_fails() {
    let (table, graph) = ("bipartite:20,10x4,3x10/6x10,2x15", "undirected:9,4x9,3x15,2x20,1x20");
    for (spec, words) in
        [(table, "rows"), (graph, "edges"), (graph, "strata"), (graph, "joint-degrees"), (graph, "connected")]
    {
        let keeps_degrees = Planted(|space: &Space, _: [Draw; 2], rng: &mut Rng| {
            let (nodes, start) = (space.nodes(), space.start().to_vec());
            let plain =
                Space::from_edges(space.kind(), nodes, space.rows(), start, Options::default()).unwrap();
            let (chain, seed) = (Switching::new(), fairdraw::Choices::below(rng, 1 << 30) as u64);
            Sampling::new(&plain, 1).sampler(&chain).seed(seed).run().unwrap().remove(0)
        });
        assert_caught(&under(spec, words), 100, &keeps_degrees, words);
    }
}

#[test]
fn faults_in_the_weights_fail() {
    let with_weights = |change: fn(&mut Vec<f64>)| {
        Planted(move |_: &Space, [mut draw, _]: [Draw; 2], _: &mut Rng| {
            change(&mut draw.values.weights);
            draw
        })
    };
    let (spec, sorted) = ("undirected:6x5,3x20", with_weights(|weights| weights.sort_by(f64::total_cmp)));
    assert_caught(&under(spec, "shuffle"), 200, &sorted, "sorted");
    let positive = with_weights(|weights| weights.iter_mut().for_each(|weight| *weight = weight.abs()));
    assert_caught(&under(spec, "signs shuffle"), 200, &positive, "the signs are lost");
    assert_caught(&under(spec, "strengths"), 200, &with_weights(|weights| weights.reverse()), "no strengths");
}

#[test]
fn the_two_arcs_of_a_pair_keep_sharing_their_weight() {
    let network = space("mutual:1x12/1x12/2x12");
    let weight = |&(u, v): &(u32, u32)| f64::from(100 * u.min(v) + u.max(v));
    for words in ["shuffle", "strengths"] {
        let mut model = model(words);
        model.values.weights.extend(network.start().iter().map(weight));
        for draw in Sampling::new(&network.under(&model).unwrap(), 5).seed(seed()).run().unwrap() {
            let of = |edge| draw.edges.binary_search(&edge).ok().map(|at| draw.values.weights[at]);
            let shared = draw.edges.iter().filter(|&&(u, v)| of((u, v)) == of((v, u)));
            assert_eq!(shared.count(), 24, "{words}");
        }
    }
}

#[test]
fn a_model_with_no_meaning_is_refused_with_the_reason() {
    let refusals = [
        ("undirected:2x4", "rows", "no source and no target"),
        ("undirected:2x4", "source", "has no source"),
        ("directed:1x4/1x4", "columns source", "cannot keep their weights"),
        ("directed:1x4/1x4", "rows strengths", "together with the degrees"),
        ("undirected:2x4", "expected-degrees shuffle", "number of edges varies"),
        ("undirected:2x4+multi", "signs", "at most one edge"),
        ("gnm:5,4", "strata", "is a law already"),
    ];
    for (spec, words, reason) in refusals {
        let error = space(spec).under(&model(words).made_up_for(&space(spec))).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
}

/// These spaces are large enough for windows of swaps, of which some fail. The reference draws exact graphs
/// until one is connected.
#[test]
fn windows_of_swaps_agree_with_exact_draws() {
    for spec in ["undirected:8,4x6,3x10,2x8,1x14", "undirected:3x30,1x16"] {
        let connected = space(spec).connected().unwrap();
        audit().space(connected).samples(2_000).assert_uniform(Rewiring::new());
    }
}
