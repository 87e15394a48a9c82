//! What a file says about a network beyond its simple graph: loops, repeats, counts and unknown cells.

use super::caveat::UNKNOWN_IS_NO_EDGE;
use super::names::Names;
use super::read_error::{counted, shown};
use crate::number_format::Joined;
use crate::{Edge, Kind};

/// A pair that is listed with another count or weight than 1, or with a type.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    pub pair: Edge,
    pub directed: bool,
    /// `None` where the file says that it is not known.
    pub count: Option<f64>,
    /// It differs from the count where the file declares an edge of weight 0.
    pub weight: f64,
    pub label: Option<Box<str>>,
}

impl Mark {
    /// An edge that the file declares, whatever its weight.
    pub(super) fn of_edge(pair: Edge, directed: bool, weight: Option<f64>, label: Option<&str>) -> Self {
        let (weight, label) = (weight.unwrap_or(1.0), label.map(str::trim).filter(|label| !label.is_empty()));
        Self {
            pair,
            directed,
            count: Some(if weight == 0.0 { 1.0 } else { weight }),
            weight,
            label: label.map(Into::into),
        }
    }
}

/// One listing of an edge, with its weight and type.
#[derive(Clone, Debug)]
pub(super) struct Listing {
    pub pair: Edge,
    pub weight: f64,
    pub label: Option<Box<str>>,
}

/// Pairs are written as the edges of the space are; an undirected one in a directed space stands both ways.
#[derive(Clone, Debug, Default)]
pub(super) struct MultiEdges {
    pub loops: Vec<u32>,
    pub repeats: Vec<Edge>,
    pub counts: Vec<(Edge, f64)>,
    pub missing: Vec<Edge>,
    /// Those that have a mark, if values are read.
    pub listings: Vec<Listing>,
}

impl MultiEdges {
    pub(super) fn of(marks: Vec<Mark>, kind: Kind, reads_values: bool) -> Self {
        let mut multi_edges = Self::default();
        for Mark { pair: (u, v), directed, count, weight, label } in marks {
            let pair = if kind == Kind::Undirected { (u.min(v), u.max(v)) } else { (u, v) };
            let back = (!directed && kind != Kind::Undirected && u != v).then_some((v, u));
            for pair in [pair].into_iter().chain(back) {
                if reads_values && count.is_some_and(|count| count != 0.0) {
                    multi_edges.listings.push(Listing { pair, weight, label: label.clone() });
                }
                match count {
                    Some(0.0 | 1.0) => {}
                    Some(count) => multi_edges.counts.push((pair, count)),
                    None => multi_edges.missing.push(pair),
                }
            }
        }
        multi_edges.missing.sort_unstable();
        multi_edges.missing.dedup();
        multi_edges
    }

    pub(super) fn take_loops(&mut self, edges: &mut Vec<Edge>) {
        self.loops.extend(edges.extract_if(.., |(u, v)| u == v).map(|(node, _)| node));
    }

    /// Leaves each of the sorted `edges` once.
    pub(super) fn take_repeats(&mut self, edges: &mut Vec<Edge>, both_ways: bool) {
        edges.dedup_by(|&mut (u, v), &mut before| {
            if (u, v) == before {
                self.repeats.extend(&[(u, v), (v, u)][..1 + usize::from(both_ways)]);
            }
            (u, v) == before
        });
    }

    /// Names the first pairs whose value is not known. On the diagonal they would be dropped in any case.
    pub(super) fn note_missing(&self, names: &Names, is_zero: bool, notes: &mut Vec<String>) {
        const NAMED: usize = 5;
        let pairs = || self.missing.iter().filter(|(u, v)| u != v);
        let name = |node: u32| shown(names.get(node as usize));
        let named = pairs().take(NAMED).map(|&(u, v)| format!("{} with {}", name(u), name(v))).joined(", ");
        if let count @ 1.. = pairs().count() {
            let more = if count > NAMED { " and others" } else { "" };
            let cells = counted(count, "NA cell");
            let fate = if is_zero { "may fill" } else { "leave empty too, unless --missing zero is given" };
            notes.push(format!(
                "{cells} with {UNKNOWN_IS_NO_EDGE}, which random graphs {fate}: {named}{more}"
            ));
        }
    }
}
