//! Drawings of motifs, and of their significance profile, as SVG.

use maud::{Markup, html};

use super::graph_drawing::edge;
use super::graph_layout::Point;
use super::plot::image;
use crate::Kind;
use crate::network_statistics::four_node_graphs::orders;
use crate::network_statistics::named_motif::{NamedMotif, ROLES};

const PER_ROW: usize = 4;
const CELL: Point = (108.0, 124.0);
const RADIUS: f64 = 8.0;

/// Places round a centre, in turn, with y downwards.
const LAYOUTS: [&[Point]; 4] = [
    &[(0.0, -28.0), (32.0, 28.0), (-32.0, 28.0)],
    &[(-32.0, -28.0), (32.0, -28.0), (0.0, 28.0)],
    &[(-30.0, -30.0), (30.0, -30.0), (30.0, 30.0), (-30.0, 30.0)],
    &[(0.0, -37.0), (37.0, 0.0), (0.0, 37.0), (-37.0, 0.0)],
];

/// The motifs in rows, each above its name, with the letters of its roles.
pub(super) fn gallery(kind: Kind, shapes: &[NamedMotif]) -> String {
    let content = html! {
        @for (i, shape) in shapes.iter().enumerate() {
            @let (x, y) = (CELL.0 * ((i % PER_ROW) as f64 + 0.5), CELL.1 * (i / PER_ROW) as f64 + 52.0);
            g transform={ "translate(" (x) " " (y) ")" } {
                (motif(kind, shape, false))
                text y="61" text-anchor="middle" { (shape.name) }
            }
            "\n"
        }
    };
    let (columns, rows) = (shapes.len().min(PER_ROW), shapes.len().div_ceil(PER_ROW));
    image(CELL.0 * columns as f64, CELL.1 * rows as f64, "motifs", content)
}

/// One motif, to stand beside its name.
pub(super) fn icon(kind: Kind, shape: &NamedMotif) -> String {
    image(92.0, 92.0, &shape.name, html! { g transform="translate(46 46)" { (motif(kind, shape, true)) } })
}

/// A motif round the origin. A small one has bold lines, and no letters.
fn motif(kind: Kind, shape: &NamedMotif, is_small: bool) -> Markup {
    let arrows = kind != Kind::Undirected;
    let (places, zoom) = (layout(shape, arrows), if is_small { 2.0 } else { 1.0 });
    let at = |node: u32| (places[node as usize].0 / zoom, places[node as usize].1 / zoom);
    let radius = if is_small { 3.0 } else { RADIUS };
    html! {
        g transform=[is_small.then_some("scale(2)")] {
            @for &(u, v) in &shape.edges {
                @let bend = if shape.edges.contains(&(v, u)) { 10.0 / zoom.sqrt() } else { 0.0 };
                (edge(at(u), at(v), bend, radius + 1.0, arrows, "#5b6675", 1.2))
            }
            @for (role, (x, y)) in ROLES.iter().zip((0..places.len() as u32).map(at)) {
                circle cx=(x) cy=(y) r=(radius) fill="#dcebf7" stroke="#0072b2" {}
                @if !is_small { text x=(x) y=(y + 3.5) text-anchor="middle" font-size="11" { (role) } }
            }
        }
    }
}

/// The places at which one-way edges best point down, and then edges least cross.
fn layout(shape: &NamedMotif, arrows: bool) -> Vec<Point> {
    let (nodes, edges) = (shape.nodes(), &shape.edges);
    let layouts = LAYOUTS.into_iter().filter(|layout| layout.len() == nodes);
    let choices =
        layouts.flat_map(|layout| orders(nodes as u32).into_iter().rev().map(move |order| (layout, order)));
    let best = choices.min_by_key(|(layout, order)| {
        let turn = |node: u32| order[node as usize] as usize;
        let one_way = edges.iter().filter(|&&(u, v)| arrows && !edges.contains(&(v, u)));
        let not_down =
            one_way.map(|&(u, v)| (layout[turn(u)].1.total_cmp(&layout[turn(v)].1) as i32 + 1).min(1));
        let has_diagonal =
            |low| edges.iter().any(|&(u, v)| (turn(u).min(turn(v)), turn(u).max(turn(v))) == (low, low + 2));
        (not_down.sum::<i32>(), has_diagonal(0) && has_diagonal(1))
    });
    let (layout, order) = best.expect("a motif has three or four nodes");
    order.into_iter().map(|turn| layout[turn as usize]).collect()
}

/// A bar from 0 to each value, which lies between −1 and 1, beside its name.
pub(super) fn profile(values: &[(&str, f64)]) -> String {
    const ROW: f64 = 17.0;
    let x = |value: f64| (2950.0 + 1650.0 * value).round() / 10.0;
    let bottom = ROW * values.len() as f64 + 12.0;
    let content = html! {
        @for tick in [-1.0, -0.5, 0.0, 0.5, 1.0] {
            path d={ "M" (x(tick)) " 6V" (bottom) } stroke=(if tick == 0.0 { "#4a5563" } else { "#e9ecf0" }) {}
            text x=(x(tick)) y=(bottom + 15.0) text-anchor="middle" { (tick) }
        }
        text x=(x(0.0)) y=(bottom + 34.0) text-anchor="middle" { "normalised Z" }
        @for (row, &(name, value)) in values.iter().enumerate() {
            @let y = ROW * row as f64 + 18.0;
            "\n" text x=(x(-1.0) - 8.0) y=(y + 4.0) text-anchor="end" { (name.chars().take(17).collect::<String>()) }
            path d={ "M" (x(0.0)) " " (y) "H" (x(value)) } stroke-width="11" stroke=(if value < 0.0 { "#d55e00" } else { "#0072b2" }) {}
        }
    };
    image(480.0, bottom + 42.0, "significance profile", content)
}
