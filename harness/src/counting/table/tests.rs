use std::collections::{BTreeMap, BTreeSet};

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::*;
use crate::{Edge, Rng, Space};

fn table(spec: &str, budget: Budget) -> Result<Table, Error> {
    Table::new(&spec.parse().unwrap(), budget)
}

/// The pairs that a graph may join.
fn pairs(kind: Kind, nodes: u32, rows: u32) -> Vec<Edge> {
    let all = (0..nodes).flat_map(|u| (0..nodes).map(move |v| (u, v)));
    all.filter(|&(u, v)| match kind {
        Kind::Undirected => u < v,
        Kind::Bipartite => u < rows && rows <= v,
        _ => u != v,
    })
    .collect()
}

/// Every graph with these degrees, by trying each pair in and out.
fn brute_force(degrees: &Degrees) -> BTreeSet<Vec<Edge>> {
    let inward = usize::from(degrees.kind() != Kind::Undirected);
    let stubs: Vec<[u32; 2]> = degrees.stubs().iter().map(|s| [s.out + s.both, s.into]).collect();
    let mut partial = vec![(stubs, Vec::new())];
    let pairs = pairs(degrees.kind(), degrees.nodes() as u32, degrees.rows() as u32);
    for (at, &(u, v)) in pairs.iter().enumerate() {
        for i in 0..partial.len() {
            if partial[i].0[u as usize][0] > 0 && partial[i].0[v as usize][inward] > 0 {
                let (mut stubs, mut edges) = partial[i].clone();
                stubs[u as usize][0] -= 1;
                stubs[v as usize][inward] -= 1;
                edges.push((u, v));
                partial.push((stubs, edges));
            }
        }
        let later = pairs[at + 1..].iter().filter(|pair| pair.0 == u).count();
        partial.retain(|(stubs, _)| stubs[u as usize][0] as usize <= later);
    }
    let finished = partial.into_iter().filter(|(stubs, _)| stubs.iter().all(|&left| left == [0, 0]));
    finished.map(|(_, edges)| edges).collect()
}

/// The degrees of a random graph with up to `most` nodes (half as many again if bipartite).
fn degrees(most: u32) -> impl Strategy<Value = Degrees> {
    let kinds = prop::sample::select(vec![Kind::Undirected, Kind::Directed, Kind::Bipartite]);
    (kinds, 0..=most, 0.1..0.9, any::<u64>()).prop_map(|(kind, nodes, density, seed)| {
        let mut rng = Rng::new(seed);
        let nodes = match kind {
            Kind::Directed => nodes,
            Kind::Undirected => nodes + 2,
            _ => nodes * 3 / 2 + 2,
        };
        let rows = 1 + rng.below(nodes.max(2) as usize - 1);
        let mut edges = pairs(kind, nodes, rows as u32);
        edges.retain(|_| rng.unit() < density);
        Degrees::of_graph(kind, nodes as usize, rows, &edges)
    })
}

proptest! {
    #[test]
    fn ranks_number_exactly_the_graphs_found_by_brute_force(degrees in degrees(6)) {
        let (table, mut graphs) = (Table::new(&degrees, Budget::QUICK)?, brute_force(&degrees));
        prop_assert_eq!(table.count(), &graphs.len().into());
        for rank in (0..graphs.len()).map(BigUint::from) {
            let graph = table.unrank(&rank);
            prop_assert!(graphs.remove(&graph));
            prop_assert_eq!(table.rank(&graph), rank);
        }
    }

    #[test]
    fn edge_probabilities_are_the_shares_found_by_brute_force(degrees in degrees(6)) {
        let graphs = brute_force(&degrees);
        let mut counts = BTreeMap::new();
        graphs.iter().flatten().for_each(|&edge| *counts.entry(edge).or_insert(0) += 1);
        // Both sides are the correctly rounded quotient of small integers.
        let shares = counts.into_iter().map(|(edge, count)| (edge, f64::from(count) / graphs.len() as f64));
        prop_assert_eq!(Table::new(&degrees, Budget::QUICK)?.edge_probabilities(), shares.collect::<Vec<_>>());
    }

    #[test]
    fn a_rank_ignores_the_order_of_edges(degrees in degrees(9), seed: u64) {
        let (table, rng) = (Table::new(&degrees, Budget::QUICK)?, &mut Rng::new(seed));
        let graph = table.unrank(&crate::random::discrete::uniform_below(table.count(), rng));
        Space::with_start(degrees.clone(), graph.clone())?;
        let mut shuffled = graph.clone();
        rng.shuffle(&mut shuffled);
        if degrees.kind() == Kind::Undirected {
            shuffled.iter_mut().step_by(2).for_each(|edge| *edge = (edge.1, edge.0));
        }
        prop_assert_eq!(table.unrank(&table.rank(&shuffled)), graph);
    }

    #[test]
    fn arbitrary_lists_count_as_brute_force_does(lists in prop::collection::vec((0..4u32, 0..4u32), 0..5)) {
        let (a, b): (Vec<u32>, Vec<u32>) = lists.into_iter().unzip();
        for degrees in [
            Degrees::Undirected { degree: a.clone() },
            Degrees::Directed { out: a.clone(), into: b.clone() },
            Degrees::Bipartite { rows: a, columns: b },
        ] {
            let table = Table::new(&degrees, Budget::QUICK)?;
            prop_assert_eq!(table.count(), &brute_force(&degrees).len().into());
        }
    }
}

/// Checks the rows of the reference counts that do, or do not, concern the mammals.
fn check_reference(slow: bool, budget: Budget) {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/reference/counts.csv");
    let rows = csv::Reader::from_path(file).unwrap().into_records().map(Result::unwrap);
    let rows: Vec<_> =
        rows.filter(|row| !row[0].starts_with("mutual") && row[2].contains("mammals") == slow).collect();
    assert!(!rows.is_empty());
    for row in rows {
        assert_eq!(table(&row[0], budget).unwrap().count().to_string(), row[1], "{}", &row[0]);
    }
}

#[test]
fn reference_counts_fit_the_quick_budget() {
    check_reference(false, Budget::QUICK);
}

#[test]
#[ignore = "slow; run by `make check-reference`"]
fn reference_count_of_the_mammals_fits_the_default_budget() {
    check_reference(true, Budget::DEFAULT);
}

#[test]
fn large_classes_and_long_keys_keep_ranks_inverse() {
    // Subsets of 100 among 200 outgrow 64 bits; pairs among 300 outgrow Pascal's triangle; a hub
    // that both sends and receives 300 edges outgrows a key of four words.
    let specs =
        ["bipartite:100,60,40/1x200", "undirected:2x300", "undirected:300,1x310", "undirected:150,1x160"];
    for spec in specs {
        let (space, table) = (spec.parse::<Space>().unwrap(), table(spec, Budget::QUICK).unwrap());
        let last = table.count() - 1u32;
        for rank in [BigUint::ZERO, &last / 7u32, &last / 2u32, last] {
            let graph = table.unrank(&rank);
            space.check(&graph).unwrap();
            assert_eq!(table.rank(&graph), rank, "{spec}");
        }
    }
}

#[test]
fn many_nodes_need_no_deep_stack() {
    // The perfect matchings of 2m nodes number 1·3·5···(2m − 1).
    let expected: BigUint = (0..5_000u32).map(|i| 2 * i + 1).product();
    assert_eq!(table("undirected:1x10000", Budget::QUICK).unwrap().count(), &expected);
}

#[test]
fn edge_probabilities_of_a_huge_space_follow_from_symmetry() {
    let probabilities = table("undirected:2x200", Budget::QUICK).unwrap().edge_probabilities();
    assert_eq!(probabilities.len(), 200 * 199 / 2);
    for (_, probability) in probabilities {
        // Two truncations to 64 bits, two conversions and a division.
        assert_relative_eq!(probability, 2.0 / 199.0, max_relative = 4.0 * f64::EPSILON);
    }
}

#[test]
fn foresight_refuses_a_hopeless_space_and_none_that_fits() {
    for spec in
        ["bipartite:7x14/7x14", "undirected:6x30", "directed:3x20/3x20", "bipartite:9x4,3x20/8x6,4x6,2x12"]
    {
        let work = table(spec, Budget::QUICK).unwrap().work;
        table(spec, Budget { work, ..Budget::QUICK }).unwrap();
    }
    let meter = &mut Meter::new(Budget::DEFAULT, COUNTING);
    assert!(explore(&Layout::new(&"undirected:10x200000".parse().unwrap()), None, meter).is_err());
    assert!(meter.work < Budget::DEFAULT.work / 100);
}

#[test]
fn a_refusal_names_the_limit_that_was_reached() {
    let refusal = |spec, budget| match table(spec, budget) {
        Err(error @ Error::Limit { .. }) => error.to_string(),
        other => panic!("{spec} gave {other:?}"),
    };
    assert!(refusal("undirected:3x18", Budget { work: 100, ..Budget::QUICK }).contains("--max-work"));
    assert!(refusal("undirected:3x18", Budget { bytes: 100, ..Budget::QUICK }).contains("--max-memory"));
    assert!(refusal("mutual:1x5/1x5/0x5", Budget::QUICK).contains("mutual"));
}
