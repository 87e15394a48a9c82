//! Drawings of small graphs as SVG.

use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};

use super::graph_layout::{Point, places};
use super::node_names::{Names, shortened};
use super::plot::image;
use crate::number_format::statistic;
use crate::{Edge, EdgeValues, Kind};

/// Larger graphs are not worth drawing.
const MAX_NODES: usize = 40;
const MAX_EDGES: usize = 150;
const RADIUS: f64 = 10.0;

/// A graph to draw.
pub struct Drawing<'a> {
    kind: Kind,
    edges: &'a [Edge],
    /// Places in `edges`.
    highlighted: Vec<usize>,
    names: Names<'a>,
    values: Option<&'a EdgeValues>,
}

impl<'a> Drawing<'a> {
    /// Nodes with no edge are left out.
    pub fn new(kind: Kind, edges: &'a [Edge]) -> Self {
        Self { kind, edges, highlighted: Vec::new(), names: Names::default(), values: None }
    }

    /// Shows the nodes under their names.
    #[must_use]
    pub(super) fn named(self, names: Names<'a>) -> Self {
        Self { names, ..self }
    }

    /// Writes on each edge its weight, or else its type.
    #[must_use]
    pub(super) fn with_values(self, values: Option<&'a EdgeValues>) -> Self {
        Self { values, ..self }
    }

    fn label(&self, at: usize) -> Option<String> {
        let EdgeValues { weights, types, .. } = self.values?;
        weights.get(at).map(|&weight| statistic(weight)).or(types.get(at).map(ToString::to_string))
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
        let size = if self.edges.len() > 12 { (440.0, 260.0) } else { (320.0, 170.0) };
        Some(image(size.0, size.1, &format!("a graph with {} edges", self.edges.len()), self.inset(size)?))
    }

    /// The drawing alone, in a box of this size.
    pub(super) fn inset(&self, size: Point) -> Option<Markup> {
        let nodes: BTreeSet<u32> = self.edges.iter().flat_map(|&(u, v)| [u, v]).collect();
        if !(1..=MAX_NODES).contains(&nodes.len()) || self.edges.len() > MAX_EDGES {
            return None;
        }
        let loops = nodes.iter().map(|&v| copies(self.edges, (v, v))).max().unwrap_or(0);
        let margin = if loops == 0 { RADIUS + 3.0 } else { loop_size(loops - 1).min(size.1 / 3.0) + 4.0 };
        let has_words = nodes.iter().any(|&v| self.names.of(v).chars().count() > 2);
        let (side, below) = if has_words { (margin.max(30.0), 10.0) } else { (margin, 0.0) };
        let places = places(self.kind, self.edges, (size.0 - 2.0 * side, size.1 - 2.0 * margin - below));
        let places = places.into_iter().map(|(v, (x, y))| (v, (x + side, y + margin))).collect();
        let is_crowded = nodes.len() as f64 > size.0 * size.1 / 2200.0;
        Some(self.shapes(&places, if has_words || is_crowded { 0.7 * RADIUS } else { RADIUS }, has_words))
    }

    fn shapes(&self, places: &BTreeMap<u32, Point>, radius: f64, has_words: bool) -> Markup {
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
                // An edge bends to pass its twin, or a node that is in its way.
                @let is_in_way = |p: &Point| (p.0 - from.0).hypot(p.1 - from.1) + (p.0 - to.0).hypot(p.1 - to.1) < length + 1.5;
                @let is_blocked = places.iter().any(|(&w, place)| w != u && w != v && is_in_way(place));
                @let bend = match () {
                    () if is_blocked => 3.5 * radius,
                    () if arrows && self.edges.contains(&(v, u)) => 0.2 * length,
                    () => 0.0,
                };
                // Its copies fan out: to both sides, or onwards if it bends already.
                @let (earlier, others) = (copies(&self.edges[..at], (u, v)) as f64, copies(self.edges, (u, v)) as f64 - 1.0);
                @let bend = bend + (earlier - if bend == 0.0 { others / 2.0 } else { 0.0 }) * (80.0 / others).min(20.0);
                @let (colour, width) = style(at);
                (edge(from, to, bend, radius + 1.0, arrows, colour, width))
                @if let Some(label) = self.label(at) {
                    // Off the middle, where two edges may cross.
                    @let (dx, dy, aside) = (to.0 - from.0, to.1 - from.1, 0.45 * bend / length.max(1.0));
                    text x=(tenth(from.0 + 0.35 * dx + aside * dy)) y=(tenth(from.1 + 0.35 * dy - aside * dx + 3.0))
                        text-anchor="middle" font-size="9" stroke="#fff" stroke-width="3" paint-order="stroke" { (label) }
                }
            }
            @for (&v, &(x, y)) in places {
                @let is_column = self.kind == Kind::Bipartite && self.edges.iter().all(|edge| edge.0 != v);
                @let (fill, stroke) = if is_column { ("#fbe9c8", "#e69f00") } else { ("#dcebf7", "#0072b2") };
                circle cx=(tenth(x)) cy=(tenth(y)) r=(radius) fill=(fill) stroke=(stroke) {}
                @let name = self.names.of(v);
                @let (shown, size) = (shortened(&name, 10), if radius < RADIUS && !has_words { 9 } else { 11 });
                text x=(tenth(x)) y=(tenth(y + if has_words { 18.0 } else { 3.5 })) text-anchor="middle" font-size=(size)
                    stroke=[has_words.then_some("#fff")] stroke-width=[has_words.then_some(3)] paint-order=[has_words.then_some("stroke")] {
                    @if shown != name { title { (name) } }
                    (shown)
                }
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
        let length = (b.0 - a.0).hypot(b.1 - a.1).max(1e-9);
        ((b.0 - a.0) / length, (b.1 - a.1) / length)
    };
    let moved = |p: Point, along: Point, by: f64| (p.0 + along.0 * by, p.1 + along.1 * by);
    let left_of = |along: Point| (along.1, -along.0);
    let text = |p: Point| format!("{} {}", tenth(p.0), tenth(p.1));
    let control = moved(((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0), left_of(direction(from, to)), bend);
    let back = direction(to, control);
    let (start, tip) = (moved(from, direction(from, control), gap), moved(to, back, gap));
    let base = moved(tip, back, if arrow { 7.0 } else { 0.0 });
    html! {
        path d={ "M" (text(start)) "Q" (text(control)) " " (text(base)) } fill="none" stroke=(colour) stroke-width=(width) {}
        @if arrow {
            path d={ "M" (text(tip)) "L" (text(moved(base, left_of(back), 3.2))) " " (text(moved(base, left_of(back), -3.2))) "Z" } fill=(colour) {}
        }
    }
}

pub(super) fn tenth(value: f64) -> f64 {
    (10.0 * value).round() / 10.0
}
