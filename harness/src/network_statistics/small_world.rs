//! Mean clustering and path length (Watts and Strogatz, 1998), and their small-world ratio (Humphries and
//! Gurney, 2008).

use super::for_null_tests::{PreparedStatistic, Quantity};
use super::of_values::for_each_triangle;
use crate::graph::{AdjacencyLists, Neighbours, out_and_in_degrees, total_degrees};
use crate::{Edge, Error, Kind, Space};

/// So many searches share each pass over the edges, one to a bit.
const WORDS: usize = 4;
type Sources = [u64; WORDS];
/// About the seconds of one edge in one such pass, and the passes that a search takes.
const SECONDS_PER_ARC: f64 = 3e-9 * 8.0;

pub(crate) fn clustering(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let nodes = space.nodes();
    Ok(PreparedStatistic::cloning([of_clustering(space)], move |edges: &[Edge]| {
        vec![mean_clustering(nodes, edges)]
    }))
}

pub(crate) fn path_length(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let (kind, nodes) = (space.kind(), space.nodes());
    let measure = move |edges: &[Edge]| vec![mean_path_length(kind, nodes, edges)];
    Ok(PreparedStatistic::cloning([of_paths(space)], measure).costing(seconds(nodes)))
}

pub(crate) fn ratio(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let (kind, nodes) = (space.kind(), space.nodes());
    let ratio = Quantity::new("small-world", "clustering over path length, each relative to its null mean");
    let quantities = [of_clustering(space), of_paths(space), Quantity { is_relative: true, ..ratio }];
    let measure = move |edges: &[Edge]| {
        let (clustering, length) = (mean_clustering(nodes, edges), mean_path_length(kind, nodes, edges));
        vec![clustering, length, clustering / length.max(1.0)]
    };
    Ok(PreparedStatistic::cloning(quantities, measure).costing(seconds(nodes)))
}

fn seconds(nodes: usize) -> impl Fn(&[Edge]) -> f64 {
    move |edges| SECONDS_PER_ARC * (2 * edges.len() * nodes.div_ceil(64 * WORDS)) as f64
}

fn of_clustering(space: &Space) -> Quantity {
    let directions = if space.kind() == Kind::Undirected { "" } else { ", and directions are ignored" };
    let convention =
        Some(format!("In the clustering, a node with fewer than two neighbours counts as 0{directions}"));
    Quantity {
        convention,
        ..Quantity::new("clustering", "mean share of a node's pairs of neighbours that are joined")
    }
}

fn of_paths(space: &Space) -> Quantity {
    let convention = match (space.kind(), space.connected_only()) {
        (Kind::Undirected, true) => None,
        (Kind::Undirected, false) => {
            Some("Pairs with no path are left out of the path length; --connected rules them out")
        }
        _ => Some("Paths follow the directions of the edges, and pairs with no path are left out"),
    };
    Quantity {
        convention: convention.map(String::from),
        ..Quantity::new("path-length", "mean number of edges on a shortest path")
    }
}

fn mean_clustering(nodes: usize, edges: &[Edge]) -> f64 {
    let (neighbours, mut triangles) = (Neighbours::new(nodes, edges), vec![0u64; nodes]);
    let once = (0..nodes as u32)
        .flat_map(|u| neighbours.of(u).iter().filter(move |&&v| u < v).map(move |&v| (u, v)));
    for_each_triangle(nodes, &once.collect::<Vec<_>>(), |corners, _| {
        corners.into_iter().for_each(|v| triangles[v as usize] += 1)
    });
    // Whole numbers add up alike in any order, so graphs of one shape get just the same value.
    let share = |v: u32| {
        let degree = neighbours.of(v).len() as u128;
        (u128::from(triangles[v as usize]) << 61) / (degree * degree.saturating_sub(1)).max(1)
    };
    (0..nodes as u32).map(share).sum::<u128>() as f64 / 2f64.powi(60) / nodes.max(1) as f64
}

/// Over the ordered pairs that have a path; 0 if none has. It searches breadth first from many nodes at once.
fn mean_path_length(kind: Kind, nodes: usize, edges: &[Edge]) -> f64 {
    let backs = edges.iter().filter(|_| kind == Kind::Undirected).map(|&(u, v)| (v, u));
    let [out, _] = out_and_in_degrees(nodes, edges);
    let mut targets =
        AdjacencyLists::with_room(if kind == Kind::Undirected { total_degrees(nodes, edges) } else { out });
    targets.fill(edges.iter().copied().chain(backs));
    let (mut lengths, mut pairs) = (0u128, 0u64);
    let (mut seen, mut arriving) = (vec![Sources::default(); nodes], vec![Sources::default(); nodes]);
    let (mut front, mut reached) = (Vec::<(u32, Sources)>::new(), Vec::new());
    for first in (0..nodes).step_by(64 * WORDS) {
        seen.fill(Sources::default());
        for (bit, source) in (first..nodes).take(64 * WORDS).enumerate() {
            seen[source][bit / 64] = 1 << (bit % 64);
            front.push((source as u32, seen[source]));
        }
        for length in 1u128.. {
            for (node, sources) in front.drain(..) {
                for &next in targets.of(node) {
                    let entry = &mut arriving[next as usize];
                    if *entry == Sources::default() {
                        reached.push(next);
                    }
                    (0..WORDS).for_each(|word| entry[word] |= sources[word]);
                }
            }
            for node in reached.drain(..) {
                let (seen, arrived) =
                    (&mut seen[node as usize], std::mem::take(&mut arriving[node as usize]));
                let new: Sources = std::array::from_fn(|word| arrived[word] & !seen[word]);
                (0..WORDS).for_each(|word| seen[word] |= new[word]);
                let count: u32 = new.iter().map(|word| word.count_ones()).sum();
                (lengths, pairs) = (lengths + length * u128::from(count), pairs + u64::from(count));
                front.extend((count > 0).then_some((node, new)));
            }
            if front.is_empty() {
                break;
            }
        }
    }
    lengths as f64 / pairs.max(1) as f64
}
