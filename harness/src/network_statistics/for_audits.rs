//! The numbers by which graphs of one space are told apart.

use std::cmp::Reverse;

use super::adjacency::Ranks;
use super::c_score::{self, Checkerboard};
use super::for_null_tests::Measurer;
use super::of_values;
use super::triad_census::{Census, OPEN_TRIPLE, TRIADS, TRIANGLE};
use crate::graph::{Drawn, sorted_edges};
use crate::{Edge, Kind, Space};

/// The edges among this many largest sources and targets are counted.
const HUBS: usize = 10;
/// Those among this many are also followed one by one.
const NAMED_HUBS: usize = 4;

/// A motif: its name, what it is, and its edges on nodes 0, 1 and 2.
pub(crate) type Motif = (&'static str, &'static str, &'static [Edge]);

/// The motifs of a kind of space.
pub(crate) fn motifs_of(kind: Kind) -> &'static [Motif] {
    match kind {
        Kind::Undirected => &[
            ("triangle", "three nodes, all joined", &[(0, 1), (0, 2), (1, 2)]),
            ("open-triple", "three nodes and two edges", &[(0, 1), (0, 2)]),
        ],
        Kind::Bipartite => &[("c-score", c_score::DESCRIPTION, &[])],
        Kind::Directed | Kind::Mutual => &TRIADS,
    }
}

/// Gives the value of each motif of the space in a graph, without its loops and repeats.
pub(crate) fn motif_counter(space: &Space) -> Measurer<'static> {
    if !space.fixes_neighbour_counts() {
        let space = space.clone();
        return Box::new(move |edges| {
            let simple = space.simplified(edges);
            motif_counter(&simple)(simple.start())
        });
    }
    if space.kind() == Kind::Bipartite {
        let mut checkerboard = Checkerboard::new(space);
        return Box::new(move |edges| vec![checkerboard.score(edges)]);
    }
    let (mut census, kind) = (Census::new(Ranks::new(space)), space.kind());
    Box::new(move |edges| triad_values(kind, census.count(edges)))
}

/// The counts of a census, in the order of [`motifs_of`].
pub(super) fn triad_values(kind: Kind, triads: [u64; 13]) -> Vec<f64> {
    let triads = triads.map(|count| count as f64);
    if kind == Kind::Undirected { vec![triads[TRIANGLE], triads[OPEN_TRIPLE]] } else { triads.to_vec() }
}

/// What a statistic looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aspect {
    Motif,
    DegreeCorrelation,
    HubCount,
    HubEdge,
    /// One of the ensemble's own.
    Ensemble,
}

/// Motifs, degree correlation, the edges between hubs, and the statistics of the ensemble.
pub(crate) struct Statistics {
    pub space: Space,
    /// The name and aspect of each value that a measurer gives.
    pub names: Vec<(String, Aspect)>,
    /// How many of them are not the ensemble's own.
    general: usize,
    /// For each node as a source and as a target: its degree, and its place among the hubs.
    degree: [Vec<u32>; 2],
    hub: [Vec<u8>; 2],
    /// For each pair of places among the named hubs, which value follows that edge.
    named: [[Option<usize>; NAMED_HUBS]; NAMED_HUBS],
    /// The product of the mean degrees at the two ends of an edge, and of their deviations.
    centre: f64,
    spread: f64,
}

impl Statistics {
    pub(crate) fn new(space: &Space) -> Self {
        let (kind, mut stubs) = (space.kind(), space.degrees().stubs());
        if !space.keeps_degrees() {
            stubs.fill(Default::default());
        }
        let degree: [Vec<u32>; 2] =
            [stubs.iter().map(|s| s.out + s.both).collect(), stubs.iter().map(|s| s.into + s.both).collect()];
        let hubs = degree.each_ref().map(|degree| {
            let mut nodes: Vec<usize> = (0..degree.len()).filter(|&v| degree[v] > 0).collect();
            nodes.sort_by_key(|&v| Reverse(degree[v]));
            // On a small graph, at most half the nodes are hubs, or the count could not vary.
            nodes.truncate(HUBS.min(nodes.len().div_ceil(2)));
            nodes
        });
        let hub = hubs.each_ref().map(|nodes| {
            let mut place = vec![u8::MAX; space.nodes()];
            (0..).zip(nodes).for_each(|(at, &v)| place[v] = at);
            place
        });
        let mut names: Vec<_> =
            motifs_of(kind).iter().map(|motif| (motif.0.to_string(), Aspect::Motif)).collect();
        names.push(("degree correlation".into(), Aspect::DegreeCorrelation));
        names.push(("edges between hubs".into(), Aspect::HubCount));
        let mut named = [[None; NAMED_HUBS]; NAMED_HUBS];
        for (i, &u) in hubs[0].iter().take(NAMED_HUBS).enumerate() {
            for (j, &v) in hubs[1].iter().take(NAMED_HUBS).enumerate() {
                if u != v && (kind != Kind::Undirected || u < v) {
                    named[i][j] = Some(names.len());
                    names.push((edge_name(kind, (u as u32, v as u32)), Aspect::HubEdge));
                }
            }
        }
        let (general, own) = (names.len(), own_values(space, space.start_graph()));
        names.extend(own.iter().map(|own| (own.0.into(), Aspect::Ensemble)));
        // A node is at the end of as many edges as its degree, in every graph of the space.
        let [source, target] = degree.each_ref().map(|degree| {
            let [ends, first, second] =
                [1, 2, 3].map(|power| degree.iter().map(|&d| f64::from(d).powi(power)).sum::<f64>());
            (first / ends, (second / ends - (first / ends).powi(2)).max(0.0).sqrt())
        });
        Self {
            space: space.clone(),
            names,
            general,
            degree,
            hub,
            named,
            centre: source.0 * target.0,
            spread: source.1 * target.1,
        }
    }

    /// Whether the ensemble has statistics of its own, which need sorted edges.
    pub(crate) fn has_own(&self) -> bool {
        self.names.len() > self.general
    }

    /// Gives all values of a graph; they do not depend on the order of its edges.
    pub(crate) fn measurer(&self) -> impl FnMut(Drawn<'_>) -> Vec<f64> {
        let mut motifs = motif_counter(&self.space);
        move |graph| {
            let edges = &graph.edges()[..];
            let mut values = motifs(edges);
            let first = values.len();
            values.resize(self.general, 0.0);
            let mut products = 0u128;
            for (u, v) in edges.iter().map(|&edge| self.space.kind().normalise(edge)) {
                let (u, v) = (u as usize, v as usize);
                products += u128::from(u64::from(self.degree[0][u]) * u64::from(self.degree[1][v]));
                let (i, j) = (usize::from(self.hub[0][u]), usize::from(self.hub[1][v]));
                if i < HUBS && j < HUBS {
                    values[first + 1] += 1.0;
                    if let Some(&Some(value)) = self.named.get(i).and_then(|row| row.get(j)) {
                        values[value] = 1.0;
                    }
                }
            }
            // Newman's assortativity, from out-degree to in-degree; 0 where a side is regular.
            if self.spread > 1e-6 * self.centre {
                values[first] = (products as f64 / edges.len() as f64 - self.centre) / self.spread;
            }
            if self.has_own() {
                values.extend(own_values(&self.space, graph).into_iter().map(|own| own.1));
            }
            values
        }
    }
}

/// The statistics of the ensemble, and those of the values on the edges.
fn own_values(space: &Space, graph: Drawn<'_>) -> Vec<(&'static str, f64)> {
    let mut own = space.ensemble().statistics(&sorted_edges(space.kind(), &graph.edges()));
    own.extend(space.value_law().into_iter().flat_map(|law| of_values::for_audits(space, law, graph)));
    own
}

pub(crate) fn edge_name(kind: Kind, (u, v): Edge) -> String {
    format!("edge {u}{}{v}", if matches!(kind, Kind::Directed | Kind::Mutual) { "→" } else { "–" })
}
