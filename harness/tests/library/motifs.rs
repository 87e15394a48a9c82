//! Motif counts against brute force, and their null distributions against enumeration.

use fairdraw::null::{NullTest, Statistic};
use fairdraw::samplers::{Exact, Switching, Winners};
use fairdraw::{Edge, Kind, Listing, Mixing, MixingStatus, Sampler, Space};
use proptest::prelude::*;

use crate::spaces::any_graph;
use crate::{cases, seed, space};

/// The name of the triad on three nodes, from its dyads and degrees, as Davis and Leinhardt define it.
fn triad(edges: &[Edge], nodes: [u32; 3]) -> String {
    let has = |u: u32, v: u32| edges.contains(&(u, v));
    let one_way = |forward: bool, u: u32| {
        nodes.iter().filter(|&&v| has(u, v) == forward && has(v, u) != forward).count()
    };
    let two_way = |u: u32| nodes.iter().filter(|&&v| has(u, v) && has(v, u)).count();
    let (mutual, single) =
        (nodes.map(two_way).iter().sum::<usize>() / 2, nodes.map(|u| one_way(true, u)).iter().sum::<usize>());
    let [splits, merges] = [true, false].map(|forward| nodes.iter().any(|&u| one_way(forward, u) == 2));
    let letter = match (mutual, single) {
        (0 | 1, 2) if splits => "D",
        (0 | 1, 2) if merges => "U",
        (0, 3) if splits => "T",
        (0 | 1, 2) | (0, 3) => "C",
        (1, 1) if nodes.iter().any(|&u| two_way(u) == 0 && one_way(true, u) == 1) => "D",
        (1, 1) => "U",
        _ => "",
    };
    format!("{mutual}{single}{}{letter}", 3 - mutual - single)
}

fn brute_force(space: &Space, edges: &[Edge], motif: &str) -> f64 {
    let n = space.nodes() as u32;
    if let fairdraw::Degrees::Bipartite { rows, .. } = space.degrees() {
        let only = |i: u32, j: u32| {
            edges.iter().filter(|&&(row, column)| row == i && !edges.contains(&(j, column))).count()
        };
        let pairs: Vec<usize> =
            (0..rows.len() as u32).flat_map(|i| (0..i).map(move |j| only(i, j) * only(j, i))).collect();
        return pairs.iter().sum::<usize>() as f64 / pairs.len().max(1) as f64;
    }
    let reversed = edges.iter().filter(|_| space.kind() == Kind::Undirected).map(|&(u, v)| (v, u));
    let edges: Vec<Edge> = edges.iter().copied().chain(reversed).collect();
    let name = motif.replace("triangle", "300").replace("open-triple", "201");
    let triples = (0..n).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
    triples.filter(|&nodes| triad(&edges, nodes) == name).count() as f64
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn observed_counts_equal_brute_force((degrees, edges) in any_graph(9)) {
        let space = Space::with_start(degrees, edges.clone()).unwrap();
        let unmoved = Switching::new().swaps_per_edge(0.0).unwrap();
        let test = NullTest::new(&space).sampler(&unmoved).samples(20);
        for motif in test.run(&Statistic::motifs(&space)).unwrap().results {
            prop_assert_eq!(motif.observed, Some(brute_force(&space, &edges, &motif.name)), "{}", motif.name);
            prop_assert_eq!((Some(motif.mean), motif.sd, motif.z, motif.p), (motif.observed, 0.0, None, Some(1.0)));
        }
    }
}

#[test]
fn null_means_and_tails_agree_with_enumeration_for_plain_and_weighted_draws() {
    let degrees = space("directed:2,2,1,1,1/1,1,1,2,2");
    let (listing, network) = (
        Listing::new(&degrees).unwrap(),
        Space::with_start(degrees.degrees().clone(), degrees.start().to_vec()).unwrap(),
    );
    for sampler in [&Exact::new() as &dyn Sampler, &Winners::new().colony(2).unwrap()] {
        let test = NullTest::new(&network).sampler(sampler).samples(40_000).seed(seed());
        for motif in test.run(&Statistic::motifs(&network)).unwrap().results {
            let all: Vec<f64> =
                (0..64).map(|index| brute_force(&degrees, &listing.graph(index), &motif.name)).collect();
            let mean = all.iter().sum::<f64>() / 64.0;
            let sd = (all.iter().map(|count| (count - mean).powi(2)).sum::<f64>() / 64.0).sqrt();
            let above = all.iter().filter(|&&count| Some(count) >= motif.observed).count() as f64 / 64.0;
            // Five standard errors; the deviation also has a bias of order 1/n, and the draws are worth over 2,500.
            assert!((motif.mean - mean).abs() <= 5.0 * motif.mean_se, "{motif:?}");
            assert!((motif.sd - sd).abs() <= 5.0 * motif.sd_se + 10.0 / 2500.0, "{motif:?}");
            assert!((motif.p_above.unwrap() - above).abs() <= 5.0 * 0.5 / 50.0, "{motif:?}");
        }
    }
}

fn mixing(spec: &str, sampler: &str, longest: f64) -> fairdraw::MixingReport {
    Mixing::new(fairdraw::samplers::Adjustable::built_in(sampler).unwrap())
        .max_swaps_per_edge(longest)
        .seed(seed())
        .run(&space(spec))
        .unwrap()
}

#[test]
fn a_chain_that_cannot_move_is_never_called_mixed() {
    for spec in ["directed:1x3/1x3", "mutual:1x5/1x5/0x5", "undirected:2,2,2", "undirected:0,0"] {
        let report = mixing(spec, "switching", 100.0);
        assert_eq!((report.status, report.recommended_swaps_per_edge), (MixingStatus::Stuck, None), "{spec}");
    }
}

#[test]
fn the_advice_follows_the_decay_of_the_overlap() {
    // In a sparse graph an edge survives Q swaps per edge with chance e^(-2Q). With 300 edges and
    // 100 runs that is lost in the noise between Q = 2 (0.018) and Q = 5 (0.00005).
    let report = mixing("undirected:3x200", "switching", 100.0);
    assert_eq!((report.settled_at, report.recommended_swaps_per_edge), (Some(5.0), Some(20.0)));
    assert_eq!(mixing("undirected:3x200", "switching", 1.0).status, MixingStatus::NotSettled);
}
