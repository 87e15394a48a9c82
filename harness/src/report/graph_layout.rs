//! Where the nodes of a small graph go, so that its shape shows.
//!
//! Each connected part is laid out so that distances on the page match those in the graph as well as they
//! can (stress majorisation), and the parts stand side by side. A bipartite graph has two rows.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use crate::graph::{UNSEEN, breadth_first, distinct};
use crate::{Edge, Kind, Rng};

pub(super) type Point = (f64, f64);

/// The layout can end in a tangle, so the best of several starts is taken.
const STARTS: usize = 8;
const ROUNDS: usize = 150;
/// The room between two parts, in edges.
const APART: f64 = 0.7;
/// Nodes nearer than this on the page hide each other.
const CROWDED: f64 = 18.0;

/// The place of each node that has an edge, within a box from the origin to `size`.
pub(super) fn places(kind: Kind, edges: &[Edge], size: Point) -> BTreeMap<u32, Point> {
    let nodes = distinct(edges.iter().flat_map(|&(u, v)| [u, v]));
    let distances = distances(&nodes, edges);
    let mut parts: Vec<Vec<usize>> = Vec::new();
    for (node, from_node) in distances.iter().enumerate() {
        match parts.iter_mut().find(|part| from_node[part[0]].is_finite()) {
            Some(part) => part.push(node),
            None => parts.push(vec![node]),
        }
    }
    let shapes: Vec<Vec<Point>> = parts.iter().map(|part| shape(part, &distances)).collect();
    // Rows of parts, of the length that lets the drawing be largest.
    let arrangements = (1..=parts.len()).rev().map(|columns| arranged(&shapes, columns));
    let scale = |points: &Vec<Point>| {
        let (width, height) = extent(points);
        (size.0 / width.max(1.0)).min(size.1 / height.max(0.5))
    };
    let points =
        arrangements.reduce(|best, other| if scale(&other) > 1.1 * scale(&best) { other } else { best });
    let points = points.unwrap_or_default();
    let named = parts.iter().flatten().map(|&node| nodes[node]);
    let is_row = |v: u32| edges.iter().any(|edge| edge.0 == v);
    if kind == Kind::Bipartite && edges.iter().all(|edge| !is_row(edge.1)) {
        // The order from left to right keeps the parts apart and the crossings few.
        let mut order: Vec<(u32, Point)> = named.zip(arranged(&shapes, parts.len())).collect();
        order.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let side = |rows: bool, y: f64| {
            let side: Vec<u32> = order.iter().map(|node| node.0).filter(|&v| is_row(v) == rows).collect();
            let step = (size.0 / (side.len().max(2) - 1) as f64).min(70.0);
            let left = (size.0 - step * (side.len() - 1) as f64) / 2.0;
            (0..).zip(side).map(move |(place, v)| (v, (left + step * f64::from(place), y)))
        };
        return side(true, 0.0).chain(side(false, size.1)).collect();
    }
    let nearest = CROWDED / scale(&points).min(90.0);
    let is_near =
        |(at, a): (usize, &Point)| points[..at].iter().any(|b| (a.0 - b.0).hypot(a.1 - b.1) < nearest);
    if points.iter().enumerate().any(is_near) {
        return spread_out(kind, &nodes, edges, size);
    }
    let (scale, (width, height)) = (scale(&points).min(90.0), extent(&points));
    let centred =
        |(x, y): Point| (size.0 / 2.0 + scale * (x - width / 2.0), size.1 / 2.0 + scale * (y - height / 2.0));
    named.zip(points.into_iter().map(centred)).collect()
}

/// For a graph in which two nodes would hide each other, as hubs with the same neighbours do. Arrows run
/// from a row of sources through the other nodes to a row of sinks; failing that, the nodes form a ring.
fn spread_out(kind: Kind, nodes: &[u32], edges: &[Edge], size: Point) -> BTreeMap<u32, Point> {
    let layer = |v: u32| {
        usize::from(edges.iter().any(|edge| edge.1 == v)) + usize::from(edges.iter().all(|edge| edge.0 != v))
    };
    let layers =
        [0, 1, 2].map(|wanted| nodes.iter().copied().filter(|&v| layer(v) == wanted).collect::<Vec<_>>());
    if kind == Kind::Undirected || layers.iter().any(Vec::is_empty) {
        let turn = |place: u32| (TAU * f64::from(place) / nodes.len() as f64).sin_cos();
        let ring = (0..).map(turn).map(|(sin, cos)| (size.0 * (1.0 + sin) / 2.0, size.1 * (1.0 - cos) / 2.0));
        return nodes.iter().copied().zip(ring).collect();
    }
    let row = |(y, nodes): (f64, Vec<u32>)| {
        let step = size.0 / nodes.len() as f64;
        (0..).zip(nodes).map(move |(place, v)| (v, (step * (f64::from(place) + 0.5), y)))
    };
    [0.0, size.1 / 2.0, size.1].into_iter().zip(layers).flat_map(row).collect()
}

/// The fewest edges between each two nodes, whatever their direction.
fn distances(nodes: &[u32], edges: &[Edge]) -> Vec<Vec<f64>> {
    let is_joined = |u: u32, v: u32| edges.contains(&(u, v)) || edges.contains(&(v, u));
    let from = |start: usize| {
        let mut far = vec![UNSEEN; nodes.len()];
        breadth_first(start, &mut far, |a| (0..nodes.len()).filter(move |&b| is_joined(nodes[a], nodes[b])));
        far.into_iter().map(|far| if far == UNSEEN { f64::INFINITY } else { far as f64 }).collect()
    };
    (0..nodes.len()).map(from).collect()
}

/// One connected part, with its longest axis level and its corner at the origin.
fn shape(part: &[usize], distances: &[Vec<f64>]) -> Vec<Point> {
    let mut rng = Rng::new(1);
    let others =
        |a: usize| (0..part.len()).filter(move |&b| b != a).map(move |b| (b, distances[part[a]][part[b]]));
    let apart = |a: Point, b: Point| (a.0 - b.0).hypot(a.1 - b.1).max(1e-9);
    let relaxed = |_| {
        let mut points: Vec<Point> = part.iter().map(|_| (TAU * rng.unit()).sin_cos()).collect();
        for a in (0..ROUNDS * part.len()).map(|step| step % part.len()).filter(|_| part.len() > 1) {
            let (x, y, total) = others(a).fold((0.0, 0.0, 0.0), |(x, y, total), (b, far)| {
                let (weight, stretch) = (far.powi(-2), far / apart(points[a], points[b]));
                let wish = |here: f64, there: f64| weight * (there + stretch * (here - there));
                (x + wish(points[a].0, points[b].0), y + wish(points[a].1, points[b].1), total + weight)
            });
            points[a] = (x / total, y / total);
        }
        let pairs = (0..part.len()).flat_map(|a| others(a).map(move |other| (a, other)));
        let stress: f64 = pairs.map(|(a, (b, far))| (apart(points[a], points[b]) / far - 1.0).powi(2)).sum();
        (stress, points)
    };
    let tries = (0..STARTS).map(relaxed);
    let points =
        tries.reduce(|best, other| if other.0 < best.0 - 1e-3 { other } else { best }).unwrap_or_default().1;
    // Turning it in whole steps from its first edge gives the same picture on every machine.
    let first = points.get(1).map_or(0.0, |second| (second.1 - points[0].1).atan2(second.0 - points[0].0));
    let turned = |step: u32| {
        let (sin, cos) = (TAU * f64::from(step) / 48.0 - first).sin_cos();
        let points: Vec<Point> =
            points.iter().map(|&(x, y)| (x * cos - y * sin, x * sin + y * cos)).collect();
        let corner =
            points.iter().fold((f64::MAX, f64::MAX), |low, point| (low.0.min(point.0), low.1.min(point.1)));
        points.into_iter().map(|(x, y)| (x - corner.0, y - corner.1)).collect::<Vec<Point>>()
    };
    let flattest = |best: Vec<Point>, other: Vec<Point>| {
        if extent(&other).1 < extent(&best).1 - 1e-3 { other } else { best }
    };
    (0..24).map(turned).reduce(flattest).unwrap_or_default()
}

fn extent(points: &[Point]) -> Point {
    points.iter().fold((0.0, 0.0), |most, point| (point.0.max(most.0), point.1.max(most.1)))
}

/// The points of all the parts, with so many parts in each row.
fn arranged(shapes: &[Vec<Point>], columns: usize) -> Vec<Point> {
    let (mut points, mut top) = (Vec::new(), 0.0);
    for row in shapes.chunks(columns) {
        let (mut left, height) = (0.0, row.iter().map(|shape| extent(shape).1).fold(0.0, f64::max));
        for shape in row {
            let size = extent(shape);
            points.extend(shape.iter().map(|&(x, y)| (left + x, top + (height - size.1) / 2.0 + y)));
            left += size.0 + APART;
        }
        top += height + APART;
    }
    points
}
