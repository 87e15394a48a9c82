//! A graph as a sampler gives it: plain edges, the cells of a table, or edges with a value each.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Cell, Edge, Kind, edges_of_cells, pack};
use crate::random::mix;

/// What the edges of a graph carry under a [`NullModel`](crate::NullModel). Each list is empty, or has an
/// entry for each edge.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EdgeValues {
    /// The weight of each edge.
    pub weights: Vec<f64>,
    /// The type of each edge; 1 and −1 stand for signs.
    pub types: Vec<i32>,
    /// For each edge of a random graph, the place in the network of an edge with the same weight and type. No
    /// place comes twice, so anything else that the network's edges carry can follow. A sampler may leave it
    /// empty.
    pub origins: Vec<u32>,
}

static NO_VALUES: EdgeValues = EdgeValues { weights: Vec::new(), types: Vec::new(), origins: Vec::new() };

impl EdgeValues {
    /// Either list may be empty.
    pub fn new(weights: Vec<f64>, types: Vec<i32>) -> Self {
        Self { weights, types, origins: Vec::new() }
    }

    /// Whether the edges carry nothing.
    pub fn is_empty(&self) -> bool {
        self.weights.is_empty() && self.types.is_empty() && self.origins.is_empty()
    }

    /// The entries at these places.
    pub(crate) fn at(&self, places: &[u32]) -> Self {
        fn pick<T: Copy>(list: &[T], places: &[u32]) -> Vec<T> {
            places.iter().filter_map(|&place| list.get(place as usize).copied()).collect()
        }
        let Self { weights, types, origins } = self;
        Self { weights: pick(weights, places), types: pick(types, places), origins: pick(origins, places) }
    }

    /// A word that tells the type and the weight of one edge from others; 0 if there are none.
    pub(crate) fn key(&self, place: usize) -> u64 {
        let of_type = self.types.get(place).map_or(0, |&code| mix(code as u64));
        self.weights.get(place).map_or(of_type, |weight| mix(of_type ^ weight.to_bits()))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Drawn<'a> {
    Edges(&'a [Edge]),
    /// The cells of a count table that are not empty, sorted. They can be far fewer than its edges.
    Cells(&'a [Cell]),
    /// Once it has been validated, the edges are sorted and their values complete.
    Valued(&'a [Edge], &'a EdgeValues),
}

impl<'a> Drawn<'a> {
    pub(crate) fn new(edges: &'a [Edge], values: &'a EdgeValues) -> Self {
        if values.is_empty() { Self::Edges(edges) } else { Self::Valued(edges, values) }
    }

    pub(crate) fn edges(self) -> Cow<'a, [Edge]> {
        match self {
            Self::Edges(edges) | Self::Valued(edges, _) => edges.into(),
            Self::Cells(cells) => edges_of_cells(cells).into(),
        }
    }

    pub(crate) fn values(self) -> &'a EdgeValues {
        if let Self::Valued(_, values) = self { values } else { &NO_VALUES }
    }

    /// Visits each edge with a number of its copies. One edge may be visited again with more.
    #[inline]
    pub(crate) fn for_each(self, mut visit: impl FnMut(Edge, u32)) {
        match self {
            Self::Edges(edges) | Self::Valued(edges, _) => edges.iter().for_each(|&edge| visit(edge, 1)),
            Self::Cells(cells) => cells.iter().for_each(|&(edge, copies)| visit(edge, copies)),
        }
    }

    /// Visits a hash of each edge with its value. Their sum tells graphs apart, whatever the order of the
    /// edges.
    #[inline]
    pub(crate) fn for_each_hash(self, kind: Kind, salt: u64, mut visit: impl FnMut(u64)) {
        let hash = |edge, key: u64| mix(pack(kind.normalise(edge)) ^ salt ^ key);
        match self {
            Self::Valued(edges, values) => {
                (0..edges.len()).for_each(|at| visit(hash(edges[at], values.key(at))))
            }
            _ => self.edges().iter().for_each(|&edge| visit(hash(edge, 0))),
        }
    }

    pub(crate) fn fingerprint(self, kind: Kind, salt: u64) -> u64 {
        let mut sum = 0u64;
        self.for_each_hash(kind, salt, |hash| sum = sum.wrapping_add(hash));
        sum
    }
}

/// A graph that holds its edges, and their values if they have any.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ValuedGraph {
    pub edges: Vec<Edge>,
    pub values: EdgeValues,
}

impl ValuedGraph {
    pub(crate) fn drawn(&self) -> Drawn<'_> {
        Drawn::new(&self.edges, &self.values)
    }

    /// Edges that are equal keep their order.
    pub(crate) fn sorted(kind: Kind, graph: Drawn<'_>) -> Self {
        let (edges, values) = (graph.edges(), graph.values());
        if values.is_empty() {
            return super::sorted_edges(kind, &edges).into();
        }
        let mut keyed: Vec<(u64, u32)> =
            edges.iter().map(|&edge| pack(kind.normalise(edge))).zip(0..).collect();
        keyed.sort_unstable();
        let order: Vec<u32> = keyed.into_iter().map(|entry| entry.1).collect();
        Self {
            edges: order.iter().map(|&at| kind.normalise(edges[at as usize])).collect(),
            values: values.at(&order),
        }
    }
}

impl From<Vec<Edge>> for ValuedGraph {
    fn from(edges: Vec<Edge>) -> Self {
        Self { edges, values: EdgeValues::default() }
    }
}

impl From<Drawn<'_>> for ValuedGraph {
    fn from(graph: Drawn<'_>) -> Self {
        Self { edges: graph.edges().into(), values: graph.values().clone() }
    }
}
