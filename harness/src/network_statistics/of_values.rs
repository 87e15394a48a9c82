//! Statistics of the weights and types on the edges.

use super::for_null_tests::{PreparedStatistic, Quantity};
use crate::graph::{AdjacencyLists, Drawn, edge_finder, occurrences, total_degrees};
use crate::space::ValueLaw;
use crate::{Edge, Error, Space};

/// Visits the nodes of each triangle and the places of its edges, in O(edges^1.5). Directions are ignored,
/// and each edge of a pair makes triangles of its own.
pub(super) fn for_each_triangle(nodes: usize, edges: &[Edge], mut visit: impl FnMut([u32; 3], [u32; 3])) {
    let degree = total_degrees(nodes, edges);
    let upward =
        |&(u, v): &Edge| if (degree[u as usize], u) < (degree[v as usize], v) { (u, v) } else { (v, u) };
    let edges: Vec<Edge> = edges.iter().map(upward).collect();
    let proper = || edges.iter().zip(0..).filter(|((u, v), _)| u != v).map(|(edge, place)| (edge.0, place));
    let mut lists = AdjacencyLists::with_room(occurrences(nodes, proper().map(|entry| entry.0)));
    lists.fill(proper());
    let targets: Vec<u32> = lists.entries.iter().map(|&place| edges[place as usize].1).collect();
    // For each node the last entry that leads to it from the node at hand, and for each entry the one before
    // it.
    let (mut last, mut before) = (vec![None; nodes], vec![None; targets.len()]);
    for u in 0..nodes as u32 {
        lists.places(u).for_each(|entry| before[entry] = last[targets[entry] as usize].replace(entry as u32));
        for first in lists.places(u) {
            for second in lists.places(targets[first]) {
                for third in
                    std::iter::successors(last[targets[second] as usize], |&entry| before[entry as usize])
                {
                    visit(
                        [u, targets[first], targets[second]],
                        [first, second, third as usize].map(|at| lists.entries[at]),
                    );
                }
            }
        }
        lists.places(u).for_each(|entry| last[targets[entry] as usize] = None);
    }
}

/// Structural balance (Cartwright and Harary, 1956).
pub(crate) fn balance(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let (types, nodes) = (&space.values().types, space.nodes());
    if types.is_empty() || types.iter().any(|code| code.abs() != 1) {
        return Err(Error::Setting("`balance` needs a sign on each edge: give --types sign".into()));
    }
    let convention =
        Some("In the balance, directions are ignored, and a graph with no triangle counts as 0".into());
    let quantity = Quantity {
        convention,
        ..Quantity::new("balance", "share of triangles whose signs have a positive product")
    };
    Ok(PreparedStatistic::with_values([quantity], move || {
        move |graph: Drawn<'_>| {
            let (types, mut counts) = (&graph.values().types, [0u64; 2]);
            for_each_triangle(nodes, &graph.edges(), |_, places| {
                counts[usize::from(places.iter().map(|&at| types[at as usize]).product::<i32>() > 0)] += 1;
            });
            vec![counts[1] as f64 / (counts[0] + counts[1]).max(1) as f64]
        }
    }))
}

/// Triangles are followed in graphs of up to so many edges.
const MOST_EDGES_FOR_TRIANGLES: usize = 20_000;

/// The numbers by which an audit tells where the values of a valid graph lie. Each value stands by its rank,
/// from −1 to 1.
pub(super) fn for_audits(space: &Space, law: &ValueLaw, graph: Drawn<'_>) -> Vec<(&'static str, f64)> {
    let (edges, origins, nodes) = (graph.edges(), &graph.values().origins, space.nodes());
    let top = f64::from(law.levels.iter().copied().max().unwrap_or(0).max(1));
    let rank = |origin: u32| 2.0 * f64::from(law.levels[origin as usize]) / top - 1.0;
    let (network, degree) = (&law.network.edges, total_degrees(nodes, &edges));
    let (in_network, ln_degree) = (edge_finder(nodes, network), |v: u32| f64::from(degree[v as usize]).ln());
    let sums_at_nodes = |edges: &[Edge], origins: &[u32]| {
        let mut sums = vec![[0.0; 2]; nodes];
        for (&(u, v), &origin) in edges.iter().zip(origins) {
            sums[u as usize][0] += rank(origin);
            sums[v as usize][usize::from(space.kind() != crate::Kind::Undirected)] += rank(origin);
        }
        sums.into_flattened()
    };
    let (sums, of_network) =
        (sums_at_nodes(&edges, origins), sums_at_nodes(network, &law.network.values.origins));
    let weighted = |term: &dyn Fn(usize, Edge) -> f64| {
        (0..edges.len()).map(|at| rank(origins[at]) * term(at, edges[at])).sum()
    };
    let as_before = |at: usize| {
        let place = in_network(edges[at]).then(|| network.partition_point(|&other| other < edges[at]));
        place.is_some_and(|place| law.levels[place] == law.levels[origins[at] as usize])
    };
    let mut in_triangles = 0.0;
    if edges.len() <= MOST_EDGES_FOR_TRIANGLES {
        let ranks: Vec<f64> = origins.iter().map(|&origin| rank(origin)).collect();
        for_each_triangle(nodes, &edges, |_, places| {
            in_triangles += places.iter().map(|&at| ranks[at as usize]).product::<f64>()
        });
    }
    let back = |(u, v): Edge| {
        edges.binary_search(&(v, u)).map_or(0.0, |at| if u == v { 0.0 } else { rank(origins[at]) })
    };
    let mut values = vec![
        (
            "edges with the value that they have in the network",
            (0..edges.len()).filter(|&at| as_before(at)).count() as f64,
        ),
        (
            "likeness of the values to the network's, in the order of the edges",
            weighted(&|at, _| rank(at as u32)),
        ),
        (
            "likeness of each node's values to those in the network",
            sums.iter().zip(&of_network).map(|(a, b)| a * b).sum(),
        ),
        ("unevenness of the values among the nodes", sums.iter().map(|sum| sum * sum).sum()),
        (
            "likeness of the values of successive edges",
            weighted(&|at, _| rank(origins[at.saturating_sub(1)])),
        ),
        ("likeness of the two values of two-way pairs", weighted(&|_, edge| back(edge))),
        ("high values between high degrees", weighted(&|_, (u, v)| ln_degree(u) * ln_degree(v))),
        ("high values between high node numbers", weighted(&|_, (u, v)| f64::from(u) * f64::from(v))),
        ("high values between distant node numbers", weighted(&|_, (u, v)| u.abs_diff(v).into())),
        ("product of the values round triangles", in_triangles),
    ];
    values.extend(
        law.targets
            .as_ref()
            .map(|targets| ("nearness of the strengths to their targets", targets.log_weight(graph))),
    );
    // What is fixed but for the order of a sum must not seem to vary.
    values.iter_mut().for_each(|value| value.1 = (value.1 * 1e6).round() / 1e6);
    values
}
