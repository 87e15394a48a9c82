//! What the graphs of a null model share, said of the ends of their edges.
//!
//! Each end has a *class*: the types of its edge, the strata of its two nodes, and perhaps its node's degree.
//! A null model keeps the number of edges between each two classes, and each node's number of ends of each
//! class, unless such ends are free. So two ends of one class can always exchange their nodes, and one chain
//! serves all the models and their combinations.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::graph::Drawn;
use crate::random::mix;
use crate::{Degrees, Edge, Kind};

/// In the place of an edge or a node that is not there.
pub(crate) const ABSENT: u32 = u32::MAX;

/// How the ends of the edges may move.
#[derive(Clone, Debug, Default)]
pub struct Mobility {
    /// Whether sources, and targets, may go to any node of their stratum, so that those degrees are not kept.
    pub(crate) is_free: [bool; 2],
    /// Whether each pair is an edge on its own, so that not even their number is kept.
    pub(crate) is_independent: bool,
    /// The stratum of each node, from 0; empty if there is only one.
    pub(crate) strata: Arc<[u32]>,
    /// The degrees, if the number of edges between each two of them is kept.
    pub(crate) joint_degrees: Option<Arc<Degrees>>,
}

/// An edge, or a two-way pair of a `mutual` space.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub nodes: [u32; 2],
    /// The place of the edge that leaves each node. An undirected edge leaves both.
    pub places: [u32; 2],
}

impl Link {
    pub(crate) fn turned(self) -> Self {
        let Self { nodes: [u, v], places: [there, back] } = self;
        Self { nodes: [v, u], places: [back, there] }
    }
}

/// The links of a sorted graph.
pub(crate) fn links(kind: Kind, edges: &[Edge]) -> impl Iterator<Item = Link> {
    edges.iter().zip(0..).filter_map(move |(&(u, v), place)| {
        let back = match kind {
            Kind::Undirected => place,
            Kind::Mutual => edges.binary_search(&(v, u)).map_or(ABSENT, |back| back as u32),
            Kind::Directed | Kind::Bipartite => ABSENT,
        };
        (back >= place).then_some(Link { nodes: [u, v], places: [place, back] })
    })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EndClass {
    /// The type of the edge that leaves, and of the one that arrives.
    types: [Option<i32>; 2],
    /// Of its own node, and of the other.
    strata: [u32; 2],
    /// Its node's out-degree if an edge leaves, and its in-degree if one arrives.
    degrees: [u32; 2],
}

impl EndClass {
    /// Edges whose ends agree in this may exchange their weights.
    pub(crate) fn without_degrees(self) -> Self {
        Self { degrees: [0; 2], ..self }
    }
}

/// A node, or `ABSENT`, and the class of an end there; for an edge between two classes, also the other class.
type Kept = (u32, EndClass, Option<EndClass>);

impl Mobility {
    pub(crate) fn free() -> Self {
        Self { is_free: [true; 2], ..Self::default() }
    }

    pub(crate) fn independent() -> Self {
        Self { is_independent: true, ..Self::free() }
    }

    pub(crate) fn keeps_degrees(&self) -> bool {
        self.is_free == [false; 2]
    }

    pub(crate) fn stratum(&self, node: u32) -> u32 {
        self.strata.get(node as usize).copied().unwrap_or(0)
    }

    /// That of the first end of a link. Without `types` all edges are alike.
    pub(crate) fn class(&self, link: Link, types: &[i32]) -> EndClass {
        let types =
            link.places.map(|place| (place != ABSENT).then(|| types.get(place as usize).map_or(0, |&it| it)));
        let stubs =
            self.joint_degrees.as_ref().map(|it| it.stubs_of(link.nodes[0] as usize)).unwrap_or_default();
        let degrees =
            [types[0].map_or(0, |_| stubs.out + stubs.both), types[1].map_or(0, |_| stubs.into + stubs.both)];
        EndClass { types, strata: link.nodes.map(|node| self.stratum(node)), degrees }
    }

    fn for_each_kept(&self, kind: Kind, graph: Drawn<'_>, mut visit: impl FnMut(Kept)) {
        for link in links(kind, &graph.edges()) {
            let classes = [link, link.turned()].map(|end| self.class(end, &graph.values().types));
            (0..2)
                .filter(|&end| !self.is_free[end])
                .for_each(|end| visit((link.nodes[end], classes[end], None)));
            visit((ABSENT, classes[0].min(classes[1]), Some(classes[0].max(classes[1]))));
        }
    }

    /// A hash of all that is kept of a sorted graph.
    pub(crate) fn fingerprint(&self, kind: Kind, graph: Drawn<'_>) -> u64 {
        let mut sum = 0u64;
        self.for_each_kept(kind, graph, |kept| sum = sum.wrapping_add(mix(FxBuildHasher.hash_one(kept))));
        sum
    }

    /// The first thing that a sorted graph does not keep of the network.
    pub(crate) fn difference(&self, kind: Kind, graph: Drawn<'_>, network: Drawn<'_>) -> String {
        let mut counts: BTreeMap<Kept, [u64; 2]> = BTreeMap::new();
        for (side, graph) in [graph, network].into_iter().enumerate() {
            self.for_each_kept(kind, graph, |kept| counts.entry(kept).or_default()[side] += 1);
        }
        let Some(((node, class, other), [has, due])) = counts.into_iter().find(|(_, [has, due])| has != due)
        else {
            return "it does not keep what the null model keeps".into();
        };
        let what = match class.types {
            [Some(_), Some(_)] if kind == Kind::Mutual => "two-way pair(s)",
            _ if other.is_some() || matches!(kind, Kind::Undirected | Kind::Bipartite) => "edge(s)",
            [Some(_), _] => "edge(s) out",
            [None, _] => "edge(s) in",
        };
        let mut what = what.to_string();
        if let Some(code) = class.types[0].or(class.types[1]).filter(|_| !network.values().types.is_empty()) {
            what += &format!(" of type {code}");
        }
        if !self.strata.is_empty() {
            what += &format!(" between the strata {} and {}", class.strata[0], class.strata[1]);
        }
        let degree = |class: EndClass| class.degrees[0].max(class.degrees[1]);
        if let Some(other) = other.filter(|_| self.joint_degrees.is_some()) {
            what += &format!(" between the degrees {} and {}", degree(class), degree(other));
        }
        let owner = if node == ABSENT { "it".into() } else { format!("node {node}") };
        format!("{owner} has {has} {what} instead of {due}")
    }
}
