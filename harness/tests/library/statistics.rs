//! Each built-in statistic against its definition. `make check-statistics` has other programs as well.

use std::collections::{BTreeMap, BTreeSet};

use fairdraw::null::{Motif, NullTest, Statistic};
use fairdraw::samplers::Switching;
use fairdraw::{Degrees, Edge, Kind, Space};
use proptest::prelude::*;

use crate::spaces::{any_graph, degrees_of};
use crate::{cases, space};

fn values(name: &str, network: &Space) -> Option<Vec<(String, f64)>> {
    Statistic::built_in(name).unwrap().of(network).ok()
}

/// An undirected edge is listed both ways.
fn arcs(kind: Kind, edges: &[Edge]) -> BTreeSet<Edge> {
    let back = edges.iter().filter(|_| kind == Kind::Undirected).map(|&(u, v)| (v, u));
    edges.iter().copied().chain(back).collect()
}

/// Every list of `length` different nodes.
fn tuples(nodes: u32, length: usize) -> Vec<Vec<u32>> {
    (0..length).fold(vec![Vec::new()], |shorter, _| {
        let longer = shorter.iter().flat_map(|list| (0..nodes).map(move |v| (list, v)));
        longer.filter(|(list, v)| !list.contains(v)).map(|(list, v)| [&list[..], &[v]].concat()).collect()
    })
}

/// The adjacency matrix of these nodes as a number.
fn matrix(arcs: &BTreeSet<Edge>, nodes: &[u32]) -> u32 {
    let size = nodes.len();
    (0..size * size).map(|bit| u32::from(arcs.contains(&(nodes[bit / size], nodes[bit % size]))) << bit).sum()
}

fn sorted(mut nodes: Vec<u32>) -> Vec<u32> {
    nodes.sort_unstable();
    nodes
}

fn close(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-12 * expected.abs().max(1.0)
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn motifs_are_counted_and_listed_as_by_brute_force((degrees, edges) in any_graph(9)) {
        let network = Space::with_start(degrees, edges.clone()).unwrap();
        let (kind, nodes) = (network.kind(), network.nodes() as u32);
        let graph = arcs(kind, &edges);
        for (statistic, size) in [("triads", 3), ("four-node", 4)] {
            let mut sets = BTreeMap::<u32, BTreeSet<Vec<u32>>>::new();
            for tuple in tuples(nodes, size) {
                sets.entry(matrix(&graph, &tuple)).or_default().insert(sorted(tuple));
            }
            for (name, count) in values(statistic, &network).unwrap_or_default() {
                let motif = Motif::new(&network, &name).unwrap();
                let shape = matrix(&arcs(kind, motif.edges()), &[0, 1, 2, 3][..size]);
                let (expected, listed) = (sets.remove(&shape).unwrap_or_default(), motif.occurrences());
                prop_assert_eq!((count, listed.len()), (expected.len() as f64, expected.len()), "{}", name);
                prop_assert!(listed.iter().all(|nodes| matrix(&graph, nodes) == shape), "{}", name);
                prop_assert_eq!(listed.into_iter().map(sorted).collect::<BTreeSet<_>>(), expected);
            }
        }
    }

    #[test]
    fn the_other_statistics_follow_their_definitions((degrees, edges) in any_graph(12)) {
        let network = Space::with_start(degrees, edges.clone()).unwrap();
        let (kind, nodes) = (network.kind(), network.nodes() as u32);
        let graph = arcs(kind, &edges);
        let joined = |u, v| graph.contains(&(u, v)) || graph.contains(&(v, u));
        let degree = |v| edges.iter().filter(|edge| edge.0 == v || edge.1 == v).count();

        let out = |v| graph.iter().filter(|edge| edge.0 == v).count() as f64;
        let into = |v| graph.iter().filter(|edge| edge.1 == v).count() as f64;
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            graph.iter().map(|&(u, v)| of(out(u), into(v))).sum::<f64>() / graph.len() as f64
        };
        let (x, y) = (mean(&|a, _| a), mean(&|_, b| b));
        let r = mean(&|a, b| (a - x) * (b - y)) / (mean(&|a, _| (a - x).powi(2)) * mean(&|_, b| (b - y).powi(2))).sqrt();
        prop_assert!(values("assortativity", &network).map_or(r.is_nan(), |found| close(found[0].1, r)));

        if kind == Kind::Bipartite {
            let [rows, columns] = [0..nodes / 2, nodes / 2..nodes].map(|side| {
                let pairs = side.clone().flat_map(|u| (side.start..u).map(move |v| (u, v)));
                let overlap = |(u, v)| match (0..nodes).filter(|&w| joined(u, w) && joined(v, w)).count() {
                    shared if shared == 0 || degree(u) == degree(v) => 0.0,
                    shared => 100.0 * shared as f64 / degree(u).min(degree(v)) as f64,
                };
                pairs.map(overlap).collect::<Vec<_>>()
            });
            let expected = [[&rows[..], &columns].concat(), rows, columns];
            for (found, pairs) in values("nodf", &network).unwrap().iter().zip(expected) {
                prop_assert!(close(found.1, pairs.iter().sum::<f64>() / pairs.len().max(1) as f64), "{:?}", found);
            }
            return Ok(());
        }

        let paths: Vec<_> = tuples(nodes, 3).into_iter().filter(|t| joined(t[0], t[1]) && joined(t[1], t[2])).collect();
        let closed = paths.iter().filter(|t| joined(t[0], t[2])).count();
        prop_assert!(close(values("transitivity", &network).unwrap()[0].1, closed as f64 / paths.len().max(1) as f64));

        let curve = (0..2 * nodes as usize).filter(|&k| k == 0 || (0..nodes).any(|v| degree(v) == k)).filter_map(|k| {
            let members = (0..nodes).filter(|&v| degree(v) > k).count();
            let inside = graph.iter().filter(|&&(u, v)| degree(u).min(degree(v)) > k).count();
            (members > 1).then(|| (format!("rich-club-{k}"), inside as f64 / (members * (members - 1)) as f64))
        });
        prop_assert_eq!(values("rich-club", &network).unwrap_or_default(), curve.collect::<Vec<_>>());
    }

    /// A measurer keeps its memory from graph to graph, and gets their edges in no order.
    #[test]
    fn a_null_graph_is_measured_as_a_network_would_be((degrees, edges) in any_graph(9)) {
        let network = Space::with_start(degrees.clone(), edges).unwrap();
        let defined = Statistic::built_in_names().filter(|name| values(name.0, &network).is_some());
        let all = defined.map(|name| Statistic::built_in(name.0).unwrap()).reduce(Statistic::and).unwrap();
        let chain = Switching::new().swaps_per_edge(2.0).unwrap();
        let plan = NullTest::new(&network).sampler(&chain).samples(48).plan().unwrap();
        let mut draws = plan.measure(0..3, &all).unwrap().into_iter();
        plan.for_each_graph(0..3, |edges, _| {
            let alone = all.of(&Space::with_start(degrees.clone(), edges)?)?;
            assert_eq!(draws.next().unwrap().values, alone.iter().map(|value| value.1).collect::<Vec<_>>());
            Ok(())
        }).unwrap();
    }
}

/// The numbers of connected graphs are OEIS A003085 and A001349; the ids are those of Milo et al. (2002).
#[test]
fn the_four_node_motifs_are_all_there_under_their_usual_names() {
    for (spec, motifs) in [("directed:1x4/1x4", 199), ("undirected:1x4", 6), ("bipartite:1,1/1,1", 4)] {
        assert_eq!(values("four-node", &space(spec)).unwrap().len(), motifs);
    }
    for (kind, name, edges) in [
        (Kind::Directed, "bi-fan", &[(0, 1), (0, 2), (3, 1), (3, 2)][..]),
        (Kind::Directed, "bi-parallel", &[(0, 1), (0, 2), (1, 3), (2, 3)]),
        (Kind::Directed, "four-loop", &[(0, 1), (1, 2), (2, 3), (3, 0)]),
        (Kind::Directed, "id14", &[(3, 0), (3, 1), (3, 2)]),
        (Kind::Undirected, "star", &[(0, 3), (1, 3), (2, 3)]),
        (Kind::Undirected, "path", &[(0, 1), (1, 2), (2, 3)]),
        (Kind::Undirected, "tailed-triangle", &[(0, 1), (1, 2), (0, 2), (2, 3)]),
        (Kind::Undirected, "square", &[(0, 1), (1, 2), (2, 3), (0, 3)]),
        (Kind::Undirected, "diamond", &[(0, 1), (1, 2), (2, 3), (0, 3), (0, 2)]),
        (Kind::Undirected, "clique", &[(0, 1), (1, 2), (2, 3), (0, 3), (0, 2), (1, 3)]),
    ] {
        let network = Space::with_start(degrees_of(kind, 4, edges), edges.to_vec()).unwrap();
        let mut found = values("four-node", &network).unwrap();
        found.retain(|motif| motif.1 != 0.0);
        assert_eq!(found, [(name.into(), 1.0)]);
    }
}

#[test]
fn a_census_of_hours_is_refused_with_an_estimate() {
    let edges = (0..300).flat_map(|u| (0..u).map(move |v| (v, u))).collect();
    let complete = Space::with_start(Degrees::Undirected { degree: vec![299; 300] }, edges).unwrap();
    let chain = Switching::new().swaps_per_edge(0.0).unwrap();
    let (test, census) =
        (NullTest::new(&complete).sampler(&chain), Statistic::built_in("four-node").unwrap());
    // Each graph has 330 million cliques.
    let error = test.clone().samples(100_000).run(&census).unwrap_err().to_string();
    assert!(
        ["100000 null graphs", "hours", "draw at most", "--max-hours"]
            .iter()
            .all(|part| error.contains(part))
    );
    assert!(test.max_hours(1e-6).run(&census).unwrap_err().to_string().contains("the network alone"));
}
