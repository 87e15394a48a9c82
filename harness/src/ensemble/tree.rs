//! Labelled trees, which correspond one to one to Prüfer's sequences of n − 2 nodes.

use std::sync::Arc;

use num_bigint::BigUint;

use super::battery::Scale::*;
use super::battery::{MEDIUM, large};
use super::family::CUSTOM;
use super::known_events::{Event, Law, binomial};
use super::statistics::*;
use super::{
    Ensemble, ExactSampler, Family, FamilyInfo, Pairs, Parameters, ParsedSpec, Replacements, ReversibleMove,
    SharedEnsemble, spanning_trees, spec,
};
use crate::Battery::{Deep, Quick, Standard};
use crate::graph::Partition;
use crate::work_budget::Meter;
use crate::{Choices, Edge, Error, Kind, Rng};

#[rustfmt::skip]
pub(super) const INFO: FamilyInfo = FamilyInfo {
    name: "tree",
    read: Some(read),
    null_model: "labelled trees",
    patterns: &["tree:NODES"],
    battery: &[
        (Quick, "tree:3", Small, "any node can be in the middle, the last one too"),
        (Quick, "tree:4", Small, "four stars and twelve paths: growth, and random weights, both favour the stars"),
        (Standard, "tree:5", Small, "125 trees in three classes"),
        (Standard, "tree:6", Small, "1,296 trees, with two classes that have the same degrees"),
        (Deep, "tree:7", Small, "16,807 trees in eleven classes"),
        (Quick, "tree:50", MEDIUM, "50 nodes, where a wrong law shows in the leaves and the distances"),
        (Standard, "tree:2000", Large([96, 96, 128]), "thousands of nodes, which a fixed number of steps leaves unmixed"),
        (Standard, "tree:70001", large(2), "more nodes than 16 bits can number, and a depth of about 660"),
        (Deep, "tree:100000", large(128), "more nodes than 16 bits can number, and paths too long for recursion"),
    ],
    ..CUSTOM
};

#[rustfmt::skip]
pub(super) const STATISTICS: &[Statistic] =
    &[LEAVES, DISTANCES, SQUARED_DEGREES, LARGEST_DEGREE, FIRST_DEGREE, LAST_DEGREE, SUCCESSIVE];

/// The Wiener index. Each edge lies on the paths between the nodes on its one side and on its other.
const DISTANCES: Statistic = Statistic {
    name: "sum of the distances between nodes",
    of: |pairs, edges| {
        let (nodes, mut degrees) = (u64::from(pairs.nodes), totals(pairs, edges));
        // Once a node is a leaf, the exclusive or of its neighbours is the one that is left.
        let (mut neighbours, mut behind) = (vec![0; degrees.len()], vec![1; degrees.len()]);
        edges
            .iter()
            .flat_map(|&(u, v)| [(u, v), (v, u)])
            .for_each(|(u, v)| neighbours[u as usize] ^= v as usize);
        let mut sum = 0u128;
        for mut leaf in 0..degrees.len() {
            while degrees[leaf] == 1 {
                let parent = neighbours[leaf];
                sum += u128::from(behind[leaf] * (nodes - behind[leaf]));
                (degrees[leaf], degrees[parent]) = (0, degrees[parent] - 1);
                (neighbours[parent], behind[parent]) =
                    (neighbours[parent] ^ leaf, behind[parent] + behind[leaf]);
                leaf = parent;
            }
        }
        sum as f64
    },
};

struct Trees(Pairs);

fn read(written: ParsedSpec<'_>) -> Result<SharedEnsemble, Error> {
    if written.kind.is_some() {
        return Err(spec::wrong("a tree space takes no option but `+forbid`"));
    }
    if written.body.trim().split_once('-').is_some_and(|(first, _)| !first.is_empty()) {
        let edges = spec::pairs(written.body, "tree:0-1,1-2,0-2")?;
        let nodes = edges.iter().map(|&(u, v)| u.max(v) as usize + 1).max().unwrap_or(0);
        return spanning_trees(nodes, Some(&edges), written.options);
    }
    match written.options.is_empty() {
        true => Ok(Arc::new(Trees(written.plain(Family::Tree, Kind::Undirected, written.body)?))),
        false => spanning_trees(spec::nodes(written.body)?, None, written.options),
    }
}

impl Ensemble for Trees {
    fn family(&self) -> Family {
        Family::Tree
    }

    fn describe(&self) -> String {
        format!("tree:{}", self.0.nodes)
    }

    fn pairs(&self) -> &Pairs {
        &self.0
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { edges: Some(self.0.nodes.saturating_sub(1).into()), ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        match self.0.nodes {
            0 => Err(Error::NotGraphical("a tree has at least one node".into())),
            nodes => Ok((1..nodes).map(|v| (v - 1, v)).collect()),
        }
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        check_acyclic(&self.0, edges)
    }

    fn log_weight(&self, _: &[Edge]) -> f64 {
        0.0
    }

    fn is_uniform(&self) -> bool {
        true
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        measure(STATISTICS, self.pairs(), edges)
    }

    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.pairs().exchanges(|_| Some(()))
    }

    /// Cayley's formula.
    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        let nodes = self.0.nodes;
        meter.charge_number(f64::from(nodes) * f64::from(nodes).log2())?;
        Ok(BigUint::from(nodes).pow(nodes.saturating_sub(2)))
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let nodes = self.0.nodes;
        let mut sequence = vec![0; nodes.saturating_sub(2) as usize];
        loop {
            visit(&decode(nodes, &sequence));
            let Some(at) = sequence.iter().rposition(|&v| v + 1 < nodes) else { return Ok(()) };
            sequence[at] += 1;
            sequence[at + 1..].fill(0);
        }
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let nodes = self.0.nodes;
        Some(Box::new(move |choices| {
            let sequence: Vec<u32> = (2..nodes).map(|_| choices.below(nodes as usize) as u32).collect();
            decode(nodes, &sequence)
        }))
    }

    fn reversible_move(&self) -> Option<ReversibleMove> {
        let nodes = self.0.nodes;
        Some(exchange_move(nodes, move |v, choices| {
            (v + 1 + choices.below(nodes as usize - 1) as u32) % nodes
        }))
    }

    fn edge_probability(&self, _: Edge) -> Option<f64> {
        Some(2.0 / f64::from(self.0.nodes))
    }

    /// A node has one edge more than it has places in the sequence.
    fn events(&self) -> Vec<Event> {
        let Law { range, mean, variance, ratio } =
            binomial(self.0.nodes.saturating_sub(2).into(), 1.0 / f64::from(self.0.nodes));
        let degree =
            Law { range: 1..=range.end() + 1, mean: mean + 1.0, variance, ratio: |k: f64| ratio(k - 1.0) };
        let of = |node: u32| {
            let count = move |edges: &[Edge]| edges.iter().filter(|&&(u, v)| u == node || v == node).count();
            degree.events(&format!("edges at node {node}"), count)
        };
        [0, self.0.nodes - 1].into_iter().flat_map(of).collect()
    }

    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        rehang_leaves(&self.0, edges, rng, |_, parents, _, rng| parents[rng.below(parents.len())])
    }

    fn ln_least_size(&self) -> f64 {
        f64::from(self.0.nodes.saturating_sub(2)) * f64::from(self.0.nodes).ln()
    }
}

pub(super) fn check_acyclic(pairs: &Pairs, edges: &[Edge]) -> Result<(), String> {
    let mut parts = Partition::new(pairs.nodes as usize);
    let closing = edges.iter().find(|&&(u, v)| !parts.join(u, v));
    closing.map_or(Ok(()), |(u, v)| Err(format!("the edge [{u},{v}] closes a cycle")))
}

/// The nodes are cut in two at random. A leaf of one half that hangs from the other could hang from any node there
/// that it may join. `pick` gives a uniform one, from the leaf and that half, as a list and as marks.
pub(super) fn rehang_leaves(
    pairs: &Pairs,
    edges: &[Edge],
    rng: &mut Rng,
    pick: impl Fn(u32, &[u32], &[bool], &mut Rng) -> u32,
) -> Replacements {
    let is_parent: Vec<bool> = (0..pairs.nodes).map(|_| rng.below(2) == 0).collect();
    let parents: Vec<u32> = (0..pairs.nodes).filter(|&v| is_parent[v as usize]).collect();
    let (degrees, mut made) = (totals(pairs, edges), Replacements::default());
    let hangs = |&(leaf, parent): &Edge| {
        degrees[leaf as usize] == 1 && !is_parent[leaf as usize] && is_parent[parent as usize]
    };
    for &(u, v) in edges {
        match [(u, v), (v, u)].into_iter().find(hangs) {
            Some((leaf, _)) => {
                made.pairs.push([
                    (u, v),
                    Kind::Undirected.normalise((leaf, pick(leaf, &parents, &is_parent, rng))),
                ]);
            }
            None => made.rest.push((u, v)),
        }
    }
    made
}

/// Joins a random node to a random `neighbour`, and removes the node's other edge on the cycle that this closes. The
/// way back takes the same node, so it is as likely.
pub(super) fn exchange_move(
    nodes: u32,
    neighbour: impl Fn(u32, &mut dyn Choices) -> u32 + Send + Sync + 'static,
) -> ReversibleMove {
    Box::new(move |edges, choices| {
        if nodes < 3 {
            return;
        }
        let (u, mut parts) = (choices.below(nodes as usize) as u32, Partition::new(nodes as usize));
        let v = neighbour(u, choices);
        edges.iter().filter(|edge| edge.0 != u && edge.1 != u).for_each(|&(a, b)| _ = parts.join(a, b));
        let leads_to_v = |edge: &&mut Edge| {
            (edge.0 == u || edge.1 == u) && parts.least(edge.0 ^ edge.1 ^ u) == parts.least(v)
        };
        edges.iter_mut().find(leads_to_v).into_iter().for_each(|edge| *edge = (u, v));
    })
}

/// The tree in which the least leaf, again and again, hangs from the next node of the sequence. O(n).
fn decode(nodes: u32, sequence: &[u32]) -> Vec<Edge> {
    let mut children = vec![0u32; nodes as usize];
    sequence.iter().for_each(|&v| children[v as usize] += 1);
    // Leaves below `scanned` are gone, but for one that has just lost its last child.
    let (mut scanned, mut freed) = (0, None);
    let parents = sequence.iter().copied().chain((nodes > 1).then(|| nodes - 1));
    let hang = |parent: u32| {
        let leaf = freed.take().unwrap_or_else(|| {
            let leaf = (scanned..nodes).find(|&v| children[v as usize] == 0).expect("a tree has a leaf");
            scanned = leaf + 1;
            leaf
        });
        children[parent as usize] = children[parent as usize].saturating_sub(1);
        freed = (children[parent as usize] == 0 && parent < scanned).then_some(parent);
        (leaf, parent)
    };
    parents.map(hang).collect()
}
