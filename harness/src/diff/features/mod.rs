//! The numbers by which generated graphs are told apart. Each belongs to a topic, and has a key within it.

mod degree_distribution;
mod node_numbers;
mod shape;
mod totals;

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::OwnStatistic;
use crate::error::panic_message;
use crate::graph::{fingerprint, marked, offsets, out_and_in_degrees, pack, sort_edges};
use crate::network_statistics::for_audits::edge_name;
use crate::random::mix;
use crate::{Edge, Error, Generated, Kind, Rng};

/// Of a larger graph, only the first edges are followed one by one.
pub(super) const MOST_PAIRS: usize = 1 << 15;
/// A graph with more edges is not written out in a report.
const MOST_EDGES_SHOWN: usize = 24;

/// Values by their keys, which rise. One that is left out is 0.
pub(super) type Values = Vec<(u64, f64)>;

/// In the order in which a difference is easiest to understand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    Own,
    Totals,
    DegreeDistribution,
    Shapes,
    NodeDegrees,
    Pairs,
    NodeNumbers,
    Graphs,
}

impl Topic {
    pub(super) const ALL: [Self; 8] = {
        use Topic::*;
        [Own, Totals, DegreeDistribution, Shapes, NodeDegrees, Pairs, NodeNumbers, Graphs]
    };

    /// Whether its values change when the nodes are renumbered. That is not known of a user's own.
    pub(super) fn is_labelled(self) -> Option<bool> {
        (self != Self::Own).then_some(!matches!(self, Self::Totals | Self::DegreeDistribution | Self::Shapes))
    }

    /// Whether it has so few values that the whole distribution of each is compared.
    pub(super) fn has_spread(self) -> bool {
        matches!(self, Self::Own | Self::Totals | Self::NodeNumbers)
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Own => "your statistics",
            Self::Totals => "totals",
            Self::DegreeDistribution => "the degree distribution",
            Self::Shapes => "shapes",
            Self::NodeDegrees => "the degree of each node",
            Self::Pairs => "the chance of each edge",
            Self::NodeNumbers => "node numbers",
            Self::Graphs => "whole graphs",
        }
    }

    /// What a value is. `example` is a graph that has it, if one is small enough to show.
    pub(super) fn name(self, key: u64, own: &[OwnStatistic<'_>], example: Option<&Vec<Edge>>) -> String {
        let shown = example.map(|edges| {
            format!("{:?}", edges.iter().map(|&(u, v)| [u, v]).collect::<Vec<_>>()).replace(' ', "")
        });
        match (self, shown) {
            (Self::Own, _) => own[key as usize].0.clone(),
            (Self::Totals, _) => totals::NAMES[key as usize].into(),
            (Self::DegreeDistribution, _) => degree_distribution::name(key),
            (Self::Shapes, Some(edges)) => format!("the chance of the shape of {edges}"),
            (Self::Shapes, None) => "the chance of one particular shape".into(),
            (Self::NodeDegrees, _) => format!("the {} of node {}", DEGREES[(key >> 32) as usize], key as u32),
            (Self::Pairs, _) => {
                let kind = if key >> 63 == 1 { Kind::Directed } else { Kind::Undirected };
                format!("the chance of the {}", edge_name(kind, ((key << 1 >> 33) as u32, key as u32)))
            }
            (Self::NodeNumbers, _) => node_numbers::name(key),
            (Self::Graphs, Some(edges)) => format!("the chance of the graph {edges}"),
            (Self::Graphs, None) => "the chance of one particular graph".into(),
        }
    }
}

const DEGREES: [&str; 3] = ["degree", "out-degree", "in-degree"];

/// A graph that is being measured.
struct Measured<'a> {
    nodes: usize,
    is_directed: bool,
    /// Sorted.
    edges: &'a [Edge],
    /// As [`DEGREES`] names them; the last two only if directed. A loop counts at both its ends.
    degrees: [Vec<u32>; 3],
}

impl<'a> Measured<'a> {
    fn new(graph: &'a Generated) -> Self {
        let (nodes, is_directed, edges) =
            (graph.nodes.unwrap_or(0), graph.directed == Some(true), &graph.edges[..]);
        let [out, into] = out_and_in_degrees(nodes, edges);
        let total = out.iter().zip(&into).map(|(out, into)| out + into).collect();
        Self {
            nodes,
            is_directed,
            edges,
            degrees: if is_directed { [total, out, into] } else { [total, Vec::new(), Vec::new()] },
        }
    }
}

/// The graph without its unused numbers, if it has any. The nodes that have edges keep their order.
fn compacted(graph: &Generated) -> Option<Generated> {
    let nodes = graph.nodes.filter(|_| graph.unused > 0)?;
    let new =
        offsets(marked(nodes, graph.edges.iter().flat_map(|&(u, v)| [u, v])).into_iter().map(u32::from));
    let left = nodes.saturating_sub(graph.unused).max(new[nodes] as usize);
    let edges = || graph.edges.iter().map(|&(u, v)| (new[u as usize], new[v as usize])).collect();
    (left < nodes).then(|| Generated { edges: edges(), nodes: Some(left), unused: 0, ..*graph })
}

/// The values of one graph.
pub(super) struct Features {
    /// For each topic that was asked for.
    pub values: Vec<Values>,
    pub hash: u64,
    pub nodes: usize,
    pub edges: usize,
    pub example: Option<Vec<Edge>>,
}

/// `graph` has its edges sorted, and its nodes and direction filled in.
pub(super) fn measure(
    graph: &Generated,
    topics: &[Topic],
    own: &[OwnStatistic<'_>],
    rng: &mut Rng,
) -> Result<Features, Error> {
    let (measured, compact) = (Measured::new(graph), compacted(graph));
    let Measured { nodes, is_directed, edges, .. } = measured;
    let of_compact = compact.as_ref().map(Measured::new);
    let (unlabelled, is_labelled) =
        (of_compact.as_ref().unwrap_or(&measured), topics.contains(&Topic::Graphs));
    let hash = fingerprint(Kind::Directed, edges, mix(2 * nodes as u64 + u64::from(is_directed)))
        .wrapping_add(nodes as u64);
    let of = |topic: &Topic| {
        Ok(match topic {
            Topic::Own => {
                own_values(compact.as_ref().filter(|_| !is_labelled).unwrap_or(graph), own, is_labelled, rng)?
            }
            Topic::Totals => totals::of(unlabelled, rng),
            Topic::DegreeDistribution => degree_distribution::of(unlabelled),
            Topic::Shapes => Vec::from_iter(shape::hash(unlabelled).map(|hash| (hash, 1.0))),
            Topic::NodeDegrees => {
                let sides = (0..3).zip(&measured.degrees).skip(usize::from(is_directed));
                let degrees = sides.flat_map(|(side, degrees)| (side << 32..).zip(degrees));
                degrees
                    .filter(|(_, degree)| **degree > 0)
                    .map(|(key, &degree)| (key, degree.into()))
                    .collect()
            }
            Topic::Pairs => {
                let distinct = edges.chunk_by(|a, b| a == b).take(MOST_PAIRS);
                distinct.map(|copies| (u64::from(is_directed) << 63 | pack(copies[0]), 1.0)).collect()
            }
            Topic::NodeNumbers => node_numbers::of(&measured),
            Topic::Graphs => vec![(hash, 1.0)],
        })
    };
    let values = topics.iter().map(of).collect::<Result<_, Error>>()?;
    Ok(Features {
        values,
        hash,
        nodes,
        edges: edges.len(),
        example: (edges.len() <= MOST_EDGES_SHOWN).then(|| edges.to_vec()),
    })
}

/// Where node numbers are ignored, the statistics see them in a random order, and so cannot depend on them.
fn own_values(
    graph: &Generated,
    own: &[OwnStatistic<'_>],
    is_labelled: bool,
    rng: &mut Rng,
) -> Result<Values, Error> {
    let mut graph = std::borrow::Cow::Borrowed(graph);
    if !is_labelled {
        let mut numbers: Vec<u32> = (0..graph.nodes.unwrap_or(0) as u32).collect();
        rng.shuffle(&mut numbers);
        let Generated { edges, directed, .. } = graph.to_mut();
        edges.iter_mut().for_each(|edge| *edge = (numbers[edge.0 as usize], numbers[edge.1 as usize]));
        sort_edges(if *directed == Some(true) { Kind::Directed } else { Kind::Undirected }, edges);
    }
    let value =
        |(key, (name, of)): (u64, &OwnStatistic<'_>)| match catch_unwind(AssertUnwindSafe(|| of(&graph))) {
            // The squares of the values are summed.
            Ok(value) if value.abs() < 1e100 => Ok((key, value)),
            Ok(value) => Err(Error::Setting(format!(
                "the statistic `{name}` gave {value:e}; it must give a finite number"
            ))),
            Err(panic) => Err(Error::Measuring(format!("`{name}`: {}", panic_message(&*panic)))),
        };
    (0..).zip(own).map(value).collect()
}
