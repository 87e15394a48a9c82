//! The numbers from which a family chooses those that tell its graphs apart at size.

use super::Pairs;
use crate::graph::{Neighbours, Partition, out_and_in_degrees, total_degrees};
use crate::{Edge, Kind};

/// A number of a sorted graph.
pub(super) struct Statistic {
    pub name: &'static str,
    pub of: fn(&Pairs, &[Edge]) -> f64,
}

pub(super) fn measure(statistics: &[Statistic], pairs: &Pairs, edges: &[Edge]) -> Vec<(&'static str, f64)> {
    statistics.iter().map(|statistic| (statistic.name, (statistic.of)(pairs, edges))).collect()
}

/// Those that suit any graph.
#[rustfmt::skip]
pub(super) const GENERAL: &[Statistic] = &[
    EDGES, LOOPS, SUCCESSIVE, FORWARD, SQUARED_DEGREES, SQUARED_OUT_DEGREES, LARGEST_DEGREE, FIRST_DEGREE,
    LAST_DEGREE, ISOLATED, LARGEST_PART,
];

pub(super) const EDGES: Statistic = Statistic { name: "edges", of: |_, edges| edges.len() as f64 };
pub(super) const LOOPS: Statistic =
    Statistic { name: "loops", of: |_, edges| count(edges, |&(u, v)| u == v) };
pub(super) const REPEATS: Statistic =
    Statistic { name: "repeats of edges", of: |_, edges| (edges.len() - cells(edges).count()) as f64 };
/// It is all that sets the law of the pairings apart from the uniform one.
pub(super) const PAIRINGS: Statistic =
    Statistic { name: "log of the stub pairings", of: |pairs, edges| pairs.ln_pairings(edges) };
pub(super) const FULLEST_CELL: Statistic =
    Statistic { name: "most copies of an edge", of: |_, edges| cells(edges).max().unwrap_or(0) as f64 };
/// The Pearson statistic of a table, but for a constant and a factor.
pub(super) const ASSOCIATION: Statistic = Statistic {
    name: "squared counts over their margins",
    of: |pairs, edges| {
        let [out, into] = degrees(pairs, edges);
        let term = |copies: &[Edge]| {
            let (u, v) = copies[0];
            (copies.len() as f64).powi(2) / (f64::from(out[u as usize]) * f64::from(into[v as usize]))
        };
        if pairs.options.multi { edges.chunk_by(|a, b| a == b).map(term).sum() } else { 0.0 }
    },
};
/// Where an edge lands that has been moved on by one node.
pub(super) const SUCCESSIVE: Statistic = Statistic {
    name: "edges between successive nodes",
    of: |_, edges| count(edges, |&(u, v)| u.abs_diff(v) == 1),
};
pub(super) const FORWARD: Statistic = Statistic {
    name: "edges up to a higher number, less those down",
    of: |pairs, edges| match pairs.kind {
        Kind::Directed => count(edges, |(u, v)| u < v) - count(edges, |(u, v)| u > v),
        _ => 0.0,
    },
};
pub(super) const SQUARED_DEGREES: Statistic = Statistic {
    name: "sum of squared degrees",
    of: |pairs, edges| totals(pairs, edges).iter().map(|&degree| f64::from(degree).powi(2)).sum(),
};
pub(super) const SQUARED_OUT_DEGREES: Statistic = Statistic {
    name: "sum of squared out-degrees",
    of: |pairs, edges| match pairs.kind {
        Kind::Undirected => 0.0,
        _ => edges.chunk_by(|a, b| a.0 == b.0).map(|row| (row.len() as f64).powi(2)).sum(),
    },
};
pub(super) const LARGEST_DEGREE: Statistic = Statistic {
    name: "largest degree",
    of: |pairs, edges| totals(pairs, edges).into_iter().max().unwrap_or(0).into(),
};
pub(super) const FIRST_DEGREE: Statistic =
    Statistic { name: "degree of the first node", of: |_, edges| count(edges, |&(u, v)| u.min(v) == 0) };
pub(super) const LAST_DEGREE: Statistic = Statistic {
    name: "degree of the last node",
    of: |pairs, edges| count(edges, |&(u, v)| u.max(v) + 1 == pairs.nodes),
};
pub(super) const ISOLATED: Statistic = Statistic {
    name: "isolated nodes",
    of: |pairs, edges| count(&totals(pairs, edges), |&degree| degree == 0),
};
pub(super) const LEAVES: Statistic =
    Statistic { name: "leaves", of: |pairs, edges| count(&totals(pairs, edges), |&degree| degree == 1) };
pub(super) const SOURCES: Statistic =
    Statistic { name: "sources", of: |pairs, edges| count(&degrees(pairs, edges)[1], |&degree| degree == 0) };
pub(super) const SINKS: Statistic =
    Statistic { name: "sinks", of: |pairs, edges| count(&degrees(pairs, edges)[0], |&degree| degree == 0) };
pub(super) const LARGEST_PART: Statistic = Statistic {
    name: "nodes of the largest connected part",
    of: |pairs, edges| {
        let (mut parts, mut sizes) = (Partition::new(pairs.nodes as usize), vec![0u32; pairs.nodes as usize]);
        edges.iter().for_each(|&(u, v)| _ = parts.join(u, v));
        (0..pairs.nodes).for_each(|v| sizes[parts.least(v) as usize] += 1);
        sizes.into_iter().max().unwrap_or(0).into()
    },
};
pub(super) const TWO_WAY_PAIRS: Statistic = Statistic {
    name: "two-way pairs",
    of: |_, edges| count(edges, |&(u, v)| u < v && edges.binary_search(&(v, u)).is_ok()),
};
/// Of a large graph, those at every so-manieth node are counted.
pub(super) const FOUR_CYCLES: Statistic = Statistic {
    name: "four-cycles",
    of: |pairs, edges| {
        let graph = Neighbours::new(pairs.nodes as usize, edges);
        let (stride, mut paths) = (graph.stride_for_short_cycles(), vec![0; pairs.nodes as usize]);
        let at_nodes: u64 =
            (0..pairs.nodes).step_by(stride).map(|v| graph.short_cycles(v, &mut paths)[1]).sum();
        (at_nodes * stride as u64) as f64 / 4.0
    },
};

fn count<T>(items: &[T], counts: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| counts(item)).count() as f64
}

/// The number of copies of each edge.
fn cells(edges: &[Edge]) -> impl Iterator<Item = usize> {
    edges.chunk_by(|a, b| a == b).map(<[Edge]>::len)
}

/// The edges at each node, whichever way they run.
pub(super) fn totals(pairs: &Pairs, edges: &[Edge]) -> Vec<u32> {
    total_degrees(pairs.nodes as usize, edges)
}

/// Each node's edges out and in; both are its degree, if the graph is undirected.
fn degrees(pairs: &Pairs, edges: &[Edge]) -> [Vec<u32>; 2] {
    if pairs.kind == Kind::Undirected {
        return [totals(pairs, edges), totals(pairs, edges)];
    }
    out_and_in_degrees(pairs.nodes as usize, edges)
}
