//! The small spaces of the other families, from the patterns of their specs.

use super::degree_sequences::sequences;
use crate::degrees::Stubs;
use crate::number_format::Joined;
use crate::{Kind, Space, count};

/// Spaces with more edges, or more graphs, are left out.
const MOST_EDGES: u32 = 6;
const MOST_GRAPHS: u32 = 2_000;

/// The spaces of some patterns and a kind on `nodes` nodes.
pub(super) fn spaces(patterns: &[&str], kind: Kind, nodes: u32) -> Vec<Space> {
    let degrees = || {
        let mut specs = Vec::new();
        let most = if kind == Kind::Undirected { 4 } else { 3 };
        let sorts = |s: &Stubs| s.total() <= most;
        sequences(kind, nodes, most + 1, sorts, |degrees| {
            specs.extend((degrees.edges() <= MOST_EDGES.into()).then(|| degrees.to_string()));
        });
        specs
    };
    let fill = |specs: Vec<String>, blank: &str, values: &dyn Fn() -> Vec<String>| -> Vec<String> {
        let each = |spec: String| match spec.contains(blank) {
            true => values().iter().map(|value| spec.replace(blank, value)).collect(),
            false => vec![spec],
        };
        specs.into_iter().flat_map(each).collect()
    };
    let mut specs: Vec<String> = patterns.iter().map(ToString::to_string).collect();
    specs = fill(specs, "DEGREES", &degrees);
    specs = fill(specs, "NODES", &|| vec![nodes.to_string()]);
    specs = fill(specs, "SIDES", &|| (1..nodes).map(|rows| format!("{rows}/{}", nodes - rows)).collect());
    specs = fill(specs, "BLOCKS", &|| (1..nodes).map(|first| format!("{first},{}", nodes - first)).collect());
    // In no order, and small enough for no chance to be cut to 1.
    let weights = || (0..nodes).map(|v| ["1", "1.5", "0.5"][v as usize % 3]).collect::<Vec<_>>().join(",");
    specs = fill(specs, "WEIGHTS", &|| vec![weights()]);
    specs = fill(specs, "EDGES", &|| (1..=MOST_EDGES).map(|edges| edges.to_string()).collect());
    // Rows come first, so in a square table these pairs are the diagonal.
    let across = |pairs: u32| (0..pairs).map(|u| format!("{u}-{}", u + nodes.div_ceil(2))).joined(",");
    specs = fill(specs, "PAIRS", &|| (1..=nodes / 2).map(across).collect());
    let is_small =
        |space: &Space| space.kind() == kind && count(space).is_ok_and(|graphs| graphs <= MOST_GRAPHS.into());
    specs.iter().filter_map(|spec| spec.parse().ok()).filter(is_small).collect()
}
