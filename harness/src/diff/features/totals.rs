//! Counts and means over a whole graph, none of which depends on the numbers of the nodes.
//!
//! The sums are of whole numbers. Rounding would depend on the order of the nodes, and could give a steady sign to a
//! difference that should be 0. On a large graph, motifs and distances are measured at random nodes, in O(edges).

use super::{Measured, Values};
use crate::graph::{Neighbours, Partition, occurrences, offsets};
use crate::random::discrete::each_with_chance;
use crate::{Edge, Rng};

pub(super) const NAMES: [&str; 24] = [
    "the share of the graphs that are directed",
    "the number of nodes",
    "the number of edges",
    "the number of loops",
    "the number of repeated edges",
    "the number of two-way pairs",
    "the largest degree",
    "the least degree",
    "the standard deviation of the degrees",
    "the largest out-degree",
    "the largest in-degree",
    "the mean of out-degree times in-degree",
    "the number of isolated nodes",
    "the correlation of the degrees at the ends of an edge",
    "the number of triangles",
    "the number of four-cycles",
    "the mean clustering",
    "the number of feed-forward loops",
    "the number of directed triangles",
    "the number of connected parts",
    "the size of the largest part",
    "the size of the second largest part",
    "the mean distance between connected nodes",
    "the greatest distance found",
];

/// The searches for distances may pass so many nodes and edges together; there is always one.
const SEARCHED: usize = 8_000;
/// A node's clustering is kept in units of 1/this.
const UNIT: u64 = 1 << 20;

pub(super) fn of(graph: &Measured<'_>, rng: &mut Rng) -> Values {
    let Measured { nodes, is_directed, edges, degrees: [degree, out, into] } = graph;
    let (neighbours, mut distinct) = (Neighbours::new(*nodes, edges), edges.to_vec());
    distinct.dedup();
    let repeats = edges.len() - distinct.len();
    distinct.retain(|(u, v)| u != v);
    let joined: usize = (0..*nodes as u32).map(|node| neighbours.of(node).len()).sum();
    let loops = edges.iter().filter(|(u, v)| u == v).count();
    let counts =
        [usize::from(*is_directed), *nodes, edges.len(), loops, repeats, distinct.len() - joined / 2];
    let largest = |degrees: &[u32]| degrees.iter().copied().max().map_or(0.0, f64::from);
    let mean = |sum: u128| sum as f64 / (*nodes).max(1) as f64;
    let product = |a: &[u32], b: &[u32]| a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
    let of_degrees = [
        largest(degree),
        degree.iter().copied().min().map_or(0.0, f64::from),
        (mean(product(degree, degree)) - mean(2 * edges.len() as u128).powi(2)).max(0.0).sqrt(),
        largest(out),
        largest(into),
        mean(product(out, into)),
        degree.iter().filter(|&&degree| degree == 0).count() as f64,
        assortativity(edges, degree),
    ];
    let motifs = motifs(*nodes, &neighbours, if *is_directed { &distinct } else { &[] }, rng);
    let values = counts.map(|count| count as f64).into_iter().chain(of_degrees).chain(motifs);
    (0..)
        .zip(values.chain(parts(*nodes, edges)).chain(distances(*nodes, edges.len(), &neighbours, rng)))
        .collect()
}

/// Newman's coefficient, without direction; 0 if all ends have one degree.
fn assortativity(edges: &[Edge], degree: &[u32]) -> f64 {
    let [ends, first, second] =
        [1, 2, 3].map(|power| degree.iter().map(|&d| i128::from(d).pow(power)).sum::<i128>());
    let products: i128 = edges
        .iter()
        .map(|&(u, v)| 2 * i128::from(u64::from(degree[u as usize]) * u64::from(degree[v as usize])))
        .sum();
    let variance = second * ends - first * first;
    if variance == 0 { 0.0 } else { (products * ends - first * first) as f64 / variance as f64 }
}

/// Triangles, four-cycles and clustering without direction; then the two triangles of the sorted `arcs`.
fn motifs(nodes: usize, neighbours: &Neighbours, arcs: &[Edge], rng: &mut Rng) -> [f64; 5] {
    let (stride, mut paths, mut sums) = (neighbours.stride_for_short_cycles(), vec![0; nodes], [0u64; 5]);
    let starts = offsets(occurrences(if arcs.is_empty() { 0 } else { nodes }, arcs.iter().map(|arc| arc.0)));
    let from = |node: u32| {
        starts
            .get(node as usize..node as usize + 2)
            .map_or(&[][..], |at| &arcs[at[0] as usize..at[1] as usize])
    };
    each_with_chance(nodes as u64, 1.0 / stride as f64, rng, |node| {
        let (node, degree) = (node as u32, neighbours.of(node as u32).len() as u64);
        let [triangles, four_cycles] = neighbours.short_cycles(node, &mut paths);
        let clustering = (2 * triangles * UNIT).checked_div(degree * degree.saturating_sub(1)).unwrap_or(0);
        let mut closed = [0; 2];
        for &(_, end) in from(node).iter().flat_map(|arc| from(arc.1)).filter(|arc| arc.1 != node) {
            closed[0] += u64::from(from(node).binary_search(&(node, end)).is_ok());
            closed[1] += u64::from(from(end).binary_search(&(end, node)).is_ok());
        }
        let terms = [triangles, four_cycles, clustering, closed[0], closed[1]];
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    });
    let counted = [3.0, 4.0, (UNIT * nodes.max(1) as u64) as f64, 1.0, 3.0];
    std::array::from_fn(|at| sums[at] as f64 * stride as f64 / counted[at])
}

fn parts(nodes: usize, edges: &[Edge]) -> [f64; 3] {
    let (mut parts, mut sizes) = (Partition::new(nodes), vec![0u32; nodes]);
    edges.iter().for_each(|&(u, v)| _ = parts.join(u, v));
    (0..nodes as u32).for_each(|node| sizes[parts.least(node) as usize] += 1);
    sizes.retain(|&size| size > 0);
    let [first, second] =
        sizes.iter().fold([0, 0], |[first, second], &size| [first.max(size), second.max(size.min(first))]);
    [sizes.len() as f64, first.into(), second.into()]
}

/// By breadth-first search, from every node of a tiny graph.
fn distances(nodes: usize, edges: usize, neighbours: &Neighbours, rng: &mut Rng) -> [f64; 2] {
    let searches = (SEARCHED / (nodes + edges + 1)).max(1).min(nodes);
    let (mut seen_by, mut queue) = (vec![u32::MAX; nodes], Vec::new());
    let (mut sum, mut pairs, mut greatest) = (0u64, 0u64, 0);
    for search in 0..searches as u32 {
        let source = if searches == nodes { search } else { rng.below(nodes) as u32 };
        seen_by[source as usize] = search;
        queue.clear();
        queue.push(source);
        let (mut done, mut distance) = (0, 0);
        while done < queue.len() {
            (sum, greatest) = (sum + distance * (queue.len() - done) as u64, greatest.max(distance));
            for at in std::mem::replace(&mut done, queue.len())..done {
                for &next in neighbours.of(queue[at]) {
                    if std::mem::replace(&mut seen_by[next as usize], search) != search {
                        queue.push(next);
                    }
                }
            }
            distance += 1;
        }
        pairs += queue.len() as u64 - 1;
    }
    [sum as f64 / pairs.max(1) as f64, greatest as f64]
}
