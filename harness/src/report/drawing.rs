//! Drawings of small graphs as SVG.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use maud::{Markup, html};

use super::plot::image;
use crate::{Edge, Kind};

/// Larger graphs are not worth drawing.
const MAX_NODES: usize = 40;
const MAX_EDGES: usize = 150;
const RADIUS: f64 = 10.0;

type Point = (f64, f64);

/// A graph to draw. Its layout depends only on its degrees, so graphs of one space can be compared.
pub struct Drawing<'a> {
    kind: Kind,
    edges: &'a [Edge],
    /// Places in `edges`.
    highlighted: Vec<usize>,
}

impl<'a> Drawing<'a> {
    /// Nodes with no edge are left out.
    pub fn new(kind: Kind, edges: &'a [Edge]) -> Self {
        Self { kind, edges, highlighted: Vec::new() }
    }

    /// Highlights the edges that `other` lacks, or has fewer of.
    #[must_use]
    pub fn against(self, other: &[Edge]) -> Self {
        let is_extra =
            |&at: &usize| copies(&self.edges[..at], self.edges[at]) >= copies(other, self.edges[at]);
        Self { highlighted: (0..self.edges.len().min(MAX_EDGES)).filter(is_extra).collect(), ..self }
    }

    /// The image, unless the graph is empty or too large to draw.
    pub fn svg(&self) -> Option<String> {
        let mut columns: BTreeMap<u32, (bool, bool)> = BTreeMap::new();
        for &(u, v) in self.edges {
            columns.entry(u).or_default().0 = true;
            columns.entry(v).or_default().1 = true;
        }
        if !(1..=MAX_NODES).contains(&columns.len()) || self.edges.len() > MAX_EDGES {
            return None;
        }
        let with =
            |sides| columns.iter().filter(|(_, has)| **has == sides).map(|(&v, _)| v).collect::<Vec<_>>();
        let layers = [with((true, false)), with((true, true)), with((false, true))];
        let loops = columns.keys().map(|&v| copies(self.edges, (v, v))).max().unwrap_or(0);
        let layered =
            self.kind != Kind::Undirected && !layers[0].is_empty() && !layers[2].is_empty() && loops == 0;
        let margin = if loops == 0 { 0.0 } else { loop_size(loops - 1) + 4.0 };
        let (places, width, height) = if layered {
            let height = 28.0 * layers.iter().map(Vec::len).max().unwrap_or(0).max(6) as f64 + 12.0;
            let places = layers.iter().zip([24.0, 150.0, 276.0]).flat_map(|(nodes, x)| {
                (0..)
                    .zip(nodes)
                    .map(move |(i, &v)| (v, (x, (f64::from(i) + 0.5) * height / nodes.len() as f64)))
            });
            (places.collect(), 300.0, height)
        } else {
            let radius = (5.0 * columns.len() as f64).max(80.0);
            (
                circle(
                    columns.keys().copied(),
                    (radius + 70.0f64.max(20.0 + margin), radius + 20.0 + margin),
                    radius,
                ),
                2.0 * (radius + 70.0f64.max(20.0 + margin)),
                2.0 * (radius + 20.0 + margin),
            )
        };
        let title = format!("a graph with {} edges", self.edges.len());
        Some(image(width, height, &title, self.shapes(&places, RADIUS, layered)))
    }

    fn shapes(&self, places: &BTreeMap<u32, Point>, radius: f64, layered: bool) -> Markup {
        let arrows = matches!(self.kind, Kind::Directed | Kind::Mutual);
        let style =
            |at: usize| if self.highlighted.contains(&at) { ("#d55e00", 2.2) } else { ("#5b6675", 1.2) };
        let middle = |axis: fn(&Point) -> f64| places.values().map(axis).sum::<f64>() / places.len() as f64;
        let centre = (middle(|place| place.0), middle(|place| place.1));
        html! {
            @for (at, &(u, _)) in self.edges.iter().enumerate().filter(|(_, (u, v))| u == v) {
                (ring(places[&u], centre, loop_size(copies(&self.edges[..at], (u, u))), arrows, style(at)))
            }
            @for (at, &(u, v)) in self.edges.iter().enumerate().filter(|(_, (u, v))| u != v) {
                @let (from, to) = (places[&u], places[&v]);
                @let length = (to.0 - from.0).hypot(to.1 - from.1);
                // An edge bends to pass the nodes in its column, the middle column, or its twin.
                @let bend = match () {
                    () if layered && from.0 == to.0 => 30.0 + 0.25 * length,
                    () if layered && (to.0 - from.0).abs() > 200.0 && places.values().any(|p| p.0 == 150.0 && (p.1 - (from.1 + to.1) / 2.0).abs() < radius) => 28.0,
                    () if self.edges.contains(&(v, u)) => 0.18 * length,
                    () => 0.0,
                };
                // Its copies fan out: to both sides, or onwards if it bends already.
                @let (earlier, others) = (copies(&self.edges[..at], (u, v)) as f64, copies(self.edges, (u, v)) as f64 - 1.0);
                @let bend = bend + (earlier - if bend == 0.0 { others / 2.0 } else { 0.0 }) * (80.0 / others).min(20.0);
                @let (colour, width) = style(at);
                (edge(from, to, bend, radius + 1.0, arrows, colour, width))
            }
            @for (v, &(x, y)) in places {
                circle cx=(tenth(x)) cy=(tenth(y)) r=(radius) fill="#dcebf7" stroke="#0072b2" {}
                @if radius >= RADIUS { text x=(tenth(x)) y=(tenth(y + 4.0)) text-anchor="middle" font-size="11" { (v) } }
            }
        }
    }
}

fn copies(edges: &[Edge], edge: Edge) -> usize {
    edges.iter().filter(|&&other| other == edge).count()
}

/// The diameter of a loop that has so many others inside it.
fn loop_size(inner: usize) -> f64 {
    24.0 + 9.0 * (inner as f64).powf(0.8)
}

/// A loop, on the side of its node that faces away from the centre.
fn ring(node: Point, centre: Point, diameter: f64, arrow: bool, (colour, width): (&str, f64)) -> Markup {
    let angle = if node == centre { 0.0 } else { (node.0 - centre.0).atan2(centre.1 - node.1) };
    let at = |out: f64, across: f64| {
        let (sin, cos) = angle.sin_cos();
        (tenth(node.0 + out * sin + across * cos), tenth(node.1 - out * cos + across * sin))
    };
    let ((x, y), far) = (at(diameter / 2.0, 0.0), diameter);
    let head = [at(far, 4.0), at(far + 3.2, -4.0), at(far - 3.2, -4.0)].map(|(x, y)| format!("{x} {y}"));
    html! {
        circle cx=(x) cy=(y) r=(tenth(diameter / 2.0)) fill="none" stroke=(colour) stroke-width=(width) {}
        @if arrow { path d={ "M" (head.join(" ")) "Z" } fill=(colour) {} }
    }
}

fn circle(nodes: impl ExactSizeIterator<Item = u32>, centre: Point, radius: f64) -> BTreeMap<u32, Point> {
    let turn = TAU / nodes.len() as f64;
    let place = |i: u32| {
        (centre.0 + radius * (turn * f64::from(i)).sin(), centre.1 - radius * (turn * f64::from(i)).cos())
    };
    (0..).zip(nodes).map(|(i, v)| (v, place(i))).collect()
}

pub(super) fn edge(
    from: Point,
    to: Point,
    bend: f64,
    gap: f64,
    arrow: bool,
    colour: &str,
    width: f64,
) -> Markup {
    let direction = |a: Point, b: Point| {
        let length = (b.0 - a.0).hypot(b.1 - a.1);
        ((b.0 - a.0) / length, (b.1 - a.1) / length)
    };
    let moved = |p: Point, along: Point, by: f64| (p.0 + along.0 * by, p.1 + along.1 * by);
    let left_of = |along: Point| (along.1, -along.0);
    let text = |p: Point| format!("{} {}", tenth(p.0), tenth(p.1));
    let control = moved(((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0), left_of(direction(from, to)), bend);
    let back = direction(to, control);
    let (start, tip) = (moved(from, direction(from, control), gap), moved(to, back, gap));
    let base = moved(tip, back, if arrow { 8.0 } else { 0.0 });
    html! {
        path d={ "M" (text(start)) "Q" (text(control)) " " (text(base)) } fill="none" stroke=(colour) stroke-width=(width) {}
        @if arrow {
            path d={ "M" (text(tip)) "L" (text(moved(base, left_of(back), 3.2))) " " (text(moved(base, left_of(back), -3.2))) "Z" } fill=(colour) {}
        }
    }
}

fn tenth(value: f64) -> f64 {
    (10.0 * value).round() / 10.0
}
