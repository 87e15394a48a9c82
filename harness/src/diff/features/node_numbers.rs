//! Sums over ranges of node numbers, which show a slight preference that no single node or pair does.

use super::{Measured, Values};

/// The numbers are cut into so many ranges.
const RANGES: usize = 8;

const SINGLE: [&str; 3] = [
    "the mean number of the nodes at the ends of an edge",
    "the mean gap between the numbers at the ends of an edge",
    "the number of edges that lead up to a higher number, less those that lead down",
];

/// The sorts of value, which are the high half of a key.
const FIRST_NODES: u64 = 1;
const LAST_NODES: u64 = 2;
const FIRST_LESS_LAST: u64 = 3;
const GAPS: u64 = 4;
const REGIONS: u64 = 5;
const LOW_BITS: u64 = 6;
const CUTS: u64 = 7;

pub(super) fn of(graph: &Measured<'_>) -> Values {
    let (mut ends, mut gap_sum, mut upward) = (0u64, 0u64, 0i64);
    let (mut gaps, mut regions) = ([0u32; 32], [0u32; RANGES * RANGES]);
    let mut low_bits = [0u32; 33];
    let scale = ((RANGES as u64) << 32) / graph.nodes.max(1) as u64;
    for &(u, v) in graph.edges {
        (ends, gap_sum) = (ends + u64::from(u + v), gap_sum + u64::from(u.abs_diff(v)));
        upward += i64::from(u < v) - i64::from(v < u);
        u.abs_diff(v).checked_ilog2().into_iter().for_each(|bin| gaps[bin as usize] += 1);
        low_bits[(u ^ v).trailing_zeros() as usize] += 1;
        let [row, column] = [u, v].map(|node| ((u64::from(node) * scale) >> 32) as usize);
        regions[row * RANGES + column] += 1;
    }
    let (edges, degree) = (graph.edges.len().max(1) as f64, &graph.degrees[0]);
    let single = [
        ends as f64 / edges / 2.0,
        gap_sum as f64 / edges,
        if graph.is_directed { upward as f64 } else { 0.0 },
    ];
    let mut values: Values = (0..).zip(single).collect();
    let sum = |degrees: &[u32]| degrees.iter().map(|&degree| f64::from(degree)).sum::<f64>();
    for size in (0..).map(|power| 1 << power).take_while(|size| 2 * size <= graph.nodes) {
        let (first, last) = (sum(&degree[..size]), sum(&degree[graph.nodes - size..]));
        let sorts = [(FIRST_NODES, first), (LAST_NODES, last), (FIRST_LESS_LAST, first - last)];
        values.extend(sorts.map(|(sort, value)| (sort << 32 | size as u64, value)));
    }
    // On a small graph the pairs themselves say it better.
    let regions = if graph.nodes >= 2 * RANGES { &regions[..] } else { &[] };
    let across = |cut: usize| {
        (0..)
            .zip(regions)
            .filter(|(at, _)| (at / RANGES < cut) != (at % RANGES < cut))
            .map(|(_, count)| count)
            .sum()
    };
    let cuts: [u32; RANGES] = std::array::from_fn(across);
    for (sort, counts) in
        [(CUTS, &cuts[..]), (GAPS, &gaps[..]), (REGIONS, regions), (LOW_BITS, &low_bits[..32])]
    {
        values.extend(
            (sort << 32..)
                .zip(counts)
                .filter(|(_, count)| **count > 0)
                .map(|(key, &count)| (key, f64::from(count))),
        );
    }
    values.sort_unstable_by_key(|value| value.0);
    values
}

pub(super) fn name(key: u64) -> String {
    let at = key as u32 as usize;
    let nodes = |end: &str| if at == 1 { format!("the {end} node") } else { format!("the {end} {at} nodes") };
    match key >> 32 {
        0 => SINGLE[at].into(),
        FIRST_NODES => format!("the degree of {}", nodes("first")),
        LAST_NODES => format!("the degree of {}", nodes("last")),
        FIRST_LESS_LAST => format!("the degree of {} less that of {}", nodes("first"), nodes("last")),
        LOW_BITS if at == 0 => "the number of edges between an odd and an even node".into(),
        LOW_BITS => format!("the number of edges whose ends agree in just their last {at} bits"),
        CUTS => format!("the number of edges between the first {at}/{RANGES} of the nodes and the others"),
        GAPS if at == 0 => "the number of edges between successive nodes".into(),
        GAPS => {
            format!("the number of edges whose ends are {} to {} numbers apart", 1u64 << at, (2u64 << at) - 1)
        }
        _ => format!(
            "the number of edges from eighth {} of the nodes to eighth {}",
            at / RANGES + 1,
            at % RANGES + 1
        ),
    }
}
