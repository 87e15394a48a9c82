//! The spaces of the other families, against reference values and published counts.

use approx::assert_relative_eq;
use fairdraw::samplers::{BuiltIn, FromChain, RePairing, Settings, Switching};
use fairdraw::{
    Batch, BigUint, ChainAnalyser, Choices, Edge, Error, Graph, Listing, Rng, Sampler, SamplerError, Space,
    count,
};

use crate::{seed, space};

fn draws(sampler: &dyn Sampler, space: &Space, samples: u64) -> Result<Vec<Vec<Edge>>, Error> {
    let draws = fairdraw::Sampling::new(space, samples).sampler(sampler).seed(seed()).run()?;
    Ok(draws.into_iter().map(|draw| draw.edges).collect())
}

#[test]
fn the_reference_sizes_and_probabilities_are_reproduced() {
    let mut table = csv::Reader::from_reader(&include_bytes!("../../../fixtures/reference/families.csv")[..]);
    let rows: Vec<(String, usize, String, String)> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 28);
    let fraction =
        |text: &str| text.split('/').map(|part| part.parse::<f64>().unwrap()).reduce(|a, b| a / b).unwrap();
    for (spec, graphs, least, greatest) in rows {
        let law = Listing::new(&space(&spec)).unwrap().law();
        assert_eq!((count(&space(&spec)).unwrap(), law.len()), (graphs.into(), graphs), "{spec}");
        assert_relative_eq!(law.iter().copied().fold(1.0, f64::min), fraction(&least), max_relative = 1e-12);
        assert_relative_eq!(
            law.iter().copied().fold(0.0, f64::max),
            fraction(&greatest),
            max_relative = 1e-12
        );
    }
}

#[test]
fn large_spaces_have_their_known_counts() {
    let counted = |spec: &str| count(&space(spec)).unwrap();
    let big = BigUint::from;
    let diagonal = (0..12).map(|row| format!("{row}-{}", row + 12)).collect::<Vec<_>>().join(",");
    for (spec, expected) in [
        ("tree:30", big(30u128).pow(28)),
        ("gnp:50,0.1", big(2).pow(1225)),
        // OEIS A003024.
        ("dag:8", big(783_702_329_343)),
        ("dag:10", big(4_175_098_976_430_598_143)),
        // Any two arcs but an opposite pair; and the orders of the nodes.
        ("dag:40,2", big(1560 * 1558 / 2)),
        ("dag:12,66", big(479_001_600)),
        // Poker hands.
        ("gnm:4/13,5", big(2_598_960)),
        // Derangements of 12.
        (&format!("bipartite:1x12/1x12+forbid={diagonal}"), big(176_214_841)),
        // MacMahon's formula for 3 × 3 tables with all margins r: C(r+2,2) + 3·C(r+3,4).
        ("bipartite:40x3/40x3+multi", big(861 + 3 * 123_410)),
        // Diaconis and Gangolli (1995).
        ("bipartite:10,62,13,11,39/65,25,45+multi", big(239_382_173)),
        // OEIS A002135 and A001499.
        ("undirected:2x10+loops+multi", big(1_436_714)),
        ("directed:2x7/2x7+loops", big(3_110_940)),
    ] {
        assert_eq!(counted(spec), expected, "{spec}");
    }
    assert_eq!((0..=45).map(|edges| counted(&format!("dag:10,{edges}"))).sum::<BigUint>(), counted("dag:10"));
}

#[test]
fn re_pairing_connects_the_spaces_that_swaps_do_not() {
    /// Each swap of two edges that stays in the space.
    fn swap(graph: &mut Graph, choices: &mut dyn Choices) {
        let [i, j] = [(); 2].map(|()| choices.below(graph.edges().len()));
        let old @ [(a, b), (c, d)] = [graph.edges()[i], graph.edges()[j]];
        let mut swapped = graph.clone();
        swapped.replace(&old, &[[(a, d), (c, b)], [(a, c), (b, d)]][choices.below(2)]);
        if i != j && graph.space().check(swapped.edges()).is_ok() {
            *graph = swapped;
        }
    }
    for spec in [
        "mutual:1x5/1x5/0x5",
        "undirected:2x3+loops",
        "undirected:2x5+loops",
        "bipartite:1x3/1x3+forbid=0-3,1-4,2-5",
        "directed:2x3/2x3+multi",
        "directed:2x3/2x3+multi+stubs",
    ] {
        let [swaps, re_pairing] = [
            ChainAnalyser::new().run(&swap, &space(spec)),
            ChainAnalyser::new().run(&RePairing::new(), &space(spec)),
        ]
        .map(Result::unwrap);
        assert!(swaps.classes > 1, "{swaps}");
        assert!(re_pairing.is_uniform() && re_pairing.reversible, "{re_pairing}");
    }
    assert!(
        ChainAnalyser::new()
            .run(&RePairing::new(), &space("undirected:2x5+loops+multi").connected().unwrap())
            .unwrap()
            .is_uniform()
    );
}

#[test]
fn the_exact_analysis_measures_from_the_law_of_the_space() {
    let resample = |p: f64| {
        move |graph: &mut Graph, choices: &mut dyn Choices| {
            let edge = [(0, 1), (0, 2), (1, 2)][choices.below(3)];
            graph.replace(&[edge], &[edge][..usize::from(choices.chance(p))]);
        }
    };
    let analyse = |p| ChainAnalyser::new().run(&resample(p), &space("gnp:3,0.1")).unwrap();
    assert!(analyse(0.1).is_uniform());
    // Only the empty graph has less than its due: 1/8 instead of 0.9³.
    assert_relative_eq!(analyse(0.5).law.total_variation, 0.729 - 0.125, max_relative = 1e-12);
}

#[test]
fn a_sampler_gets_no_space_that_it_did_not_ask_for() {
    struct Old;
    impl Sampler for Old {
        fn sample(&self, _: &Space, _: &mut Rng, _: &mut Batch<'_>) -> Result<(), SamplerError> {
            panic!("it was handed a space");
        }
    }
    let built_ins = BuiltIn::ALL.iter().filter(|entry| {
        !["double-edge-swap", "exact", "metropolis", "re-pairing", "re-pairing-cycles", "rewiring"]
            .contains(&entry.name)
    });
    let mut samplers: Vec<_> =
        built_ins.map(|entry| entry.sampler(&Settings::default()).unwrap() as Box<dyn Sampler>).collect();
    samplers.extend([Box::new(Old) as Box<dyn Sampler>, Box::new(FromChain::new(Switching::new()))]);
    for spec in ["undirected:2x4+loops", "undirected:2x6+forbid=0-1", "gnm:4,2", "tree:4"] {
        for sampler in &samplers {
            let refusal = draws(&**sampler, &space(spec), 1);
            assert!(matches!(refusal, Err(Error::Sampler(SamplerError::Unsupported(_)))), "{refusal:?}");
        }
    }
}

#[test]
fn wrong_specs_and_graphs_say_why() {
    for (spec, cause) in [
        ("gnm:4", "expected gnm:NODES,EDGES"),
        ("gnm:4,7", "7 edges do not fit on 6 pairs"),
        ("gnm:1,1+multi", "do not fit"),
        ("gnm:4,-1", "a whole number of edges"),
        ("gnm:2/3,1+loops", "no loops"),
        ("gnp:4,1.5", "from 0 to 1"),
        ("gnp:4,NaN", "from 0 to 1"),
        ("gnp:4,0.5+multi", "offers each pair once"),
        ("gnp:1000000,0.5", "at most 100000000 edges"),
        ("tree:0", "at least one node"),
        ("tree:4+loops", "takes no option"),
        ("dag:3,4", "at most 3 edges"),
        ("undirected:2x4+loop", "found `loop`"),
        ("undirected:2x4+directed", "is for gnm and gnp"),
        ("undirected:2x4+forbid=0-4", "names node 4"),
        ("undirected:2x4+forbid=0", "pairs of node numbers"),
        ("undirected:4,1,1+multi", "node 0 needs 4"),
        ("undirected:3,2+loops+multi", "odd"),
        ("bipartite:1,1/1,1+forbid=0-1", "from a row to a column"),
        ("bipartite:1x3/1x3+forbid=0-3,0-4,1-3,1-4", "a complete search"),
        ("mutual:1x3/1x3/0x3+loops", "use the directed kind"),
    ] {
        let error = spec.parse::<Space>().unwrap_err().to_string();
        assert!(error.contains(cause), "{spec}: {error}");
    }
    for (spec, edges, cause) in [
        ("tree:4", &[(0, 1), (1, 2), (2, 0)][..], "closes a cycle"),
        ("tree:3", &[(1, 2), (2, 3)], "numbered from 1"),
        ("dag:3", &[(0, 1), (1, 2), (2, 0)], "directed cycle"),
        ("gnm:3,2", &[(0, 1), (1, 0)], "is repeated"),
        ("gnm:3,2+multi", &[(0, 1)], "1 edges instead of 2"),
        ("gnp:3,0.5", &[(1, 1)], "is a loop"),
        ("gnp:3,0", &[(0, 1)], "P = 0 gives 0"),
        ("undirected:2,2+loops", &[(0, 1), (0, 1)], "is repeated"),
        ("undirected:2,2+loops+multi", &[(0, 0), (0, 1)], "node 0 has degree 3"),
        ("undirected:1x4+forbid=1-0", &[(0, 1), (2, 3)], "is forbidden"),
    ] {
        let error = space(spec).check(edges).unwrap_err().to_string();
        assert!(error.contains(cause), "{spec}: {error}");
    }
}

/// A change here changes what users' seeds give, so it must be deliberate.
#[test]
fn seeded_draws_are_stable() {
    let mut lines = String::new();
    for spec in [
        "undirected:2x5+loops",
        "bipartite:17,16/30,3+multi",
        "bipartite:3,2,1/2,2,2+multi+stubs",
        "directed:1x4/1x4+forbid=0-1",
        "gnm:6,4+loops+multi",
        "gnp:9,0.1",
        "tree:6",
        "dag:5",
        "dag:5,4",
    ] {
        let space = space(spec);
        let name = if spec.contains("17,16") || spec.contains("2x5") {
            "re-pairing"
        } else {
            BuiltIn::default_for(&space).name
        };
        let sampler = BuiltIn::named(name).unwrap().sampler(&Settings::default()).unwrap();
        for draw in fairdraw::Sampling::new(&space, 2).sampler(&*sampler).seed(7).run().unwrap() {
            lines += &format!("{spec} {name} {:?}\n", draw.edges).replace(", ", ",");
        }
    }
    insta::assert_snapshot!(lines);
}
