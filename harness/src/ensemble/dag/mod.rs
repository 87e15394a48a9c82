//! Labelled acyclic digraphs, all of them or those with a given number of edges.

mod count;
mod layers;

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::battery::Scale::*;
use super::battery::{MEDIUM, large};
use super::family::CUSTOM;
use super::node_pairs::triangle;
use super::options::law_of_options;
use super::statistics::*;
use super::{
    Ensemble, ExactSampler, Family, FamilyInfo, Options, Pairs, Parameters, ParsedSpec, Replacements,
    SharedEnsemble, spec,
};
use crate::Battery::{Deep, Quick, Standard};
use crate::graph::{offsets, out_and_in_degrees};
use crate::work_budget::Meter;
use crate::{Edge, Error, Kind, Rng};
use layers::Layers;

#[rustfmt::skip]
pub(super) const INFO: FamilyInfo = FamilyInfo {
    name: "dag",
    read: Some(read),
    null_model: "labelled acyclic digraphs",
    patterns: &["dag:NODES", "dag:NODES,EDGES"],
    battery: &[
        (Quick, "dag:2", Small, "three graphs, of which a random order and a coin give the empty one half of the time"),
        (Quick, "dag:3", Small, "25 graphs, which agree with from one to six orders of the nodes"),
        (Quick, "dag:3,2", Small, "paths agree with one order of the nodes, and forks with two"),
        (Standard, "dag:4", Small, "543 graphs in 31 classes"),
        (Standard, "dag:4,3", Small, "152 graphs, in which a third edge may close a cycle"),
        (Standard, "dag:4,6", Small, "the 24 orders of the nodes"),
        (Deep, "dag:5", Small, "29,281 graphs"),
        (Quick, "dag:20", MEDIUM, "too many to list; a wrong law shows in the sources and the longest path"),
        (Standard, "dag:50,100", MEDIUM, "50 nodes, and sparse"),
        (Standard, "dag:100", large(128), "about 2,500 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "dag:300", large(2), "more nodes than a byte can number, and counts far beyond a double"),
        (Deep, "dag:300,1200", MEDIUM, "more nodes than a byte can number"),
    ],
    ..CUSTOM
};

#[rustfmt::skip]
const STATISTICS: &[Statistic] =
    &[EDGES, SOURCES, SINKS, LONGEST_PATH, FORWARD, SQUARED_DEGREES, SQUARED_OUT_DEGREES, FIRST_DEGREE, LAST_DEGREE];

const LONGEST_PATH: Statistic = Statistic {
    name: "longest path",
    of: |pairs, edges| depths(pairs.nodes, edges).into_iter().flatten().max().unwrap_or(0).into(),
};

/// The table behind a draw takes time in the cube of the nodes.
const MAX_NODES: u32 = 1_000;

struct Dags {
    pairs: Pairs,
    edges: Option<u64>,
    /// The same pairs without their direction.
    undirected: Pairs,
    /// Made when first needed, since they take long.
    layers: OnceLock<Arc<Layers>>,
    mean_edges: OnceLock<f64>,
}

fn read(written: ParsedSpec<'_>) -> Result<SharedEnsemble, Error> {
    let (nodes, edges) = written.body.split_once(',').map_or((written.body, None), |(n, m)| (n, Some(m)));
    let pairs = written.plain(Family::Dag, Kind::Directed, nodes)?;
    if pairs.nodes > MAX_NODES {
        return Err(Error::limit(
            format!("a dag space may have at most {MAX_NODES} nodes"),
            "use a smaller one",
        ));
    }
    let undirected = Pairs::new(Kind::Undirected, pairs.nodes as usize, 0, Options::default())?;
    Ok(Arc::new(Dags {
        pairs,
        edges: edges.map(spec::edges).transpose()?,
        undirected,
        layers: OnceLock::new(),
        mean_edges: OnceLock::new(),
    }))
}

impl Dags {
    /// Visits `edges` and the graphs that add pairs from `first` on. Of the two directions of a pair,
    /// one at least closes no cycle, so there are no dead ends.
    fn extend(&self, edges: &mut Vec<Edge>, first: u64, visit: &mut dyn FnMut(&[Edge])) {
        let missing = self.edges.map(|due| due - edges.len() as u64);
        if missing.is_none_or(|missing| missing == 0) {
            visit(edges);
        }
        if missing == Some(0) {
            return;
        }
        for place in first..self.undirected.len() + 1 - missing.unwrap_or(1) {
            let (u, v) = self.undirected.nth(place);
            for (from, to) in [(u, v), (v, u)] {
                if !leads(edges, to, from) {
                    edges.push((from, to));
                    self.extend(edges, place + 1, visit);
                    edges.pop();
                }
            }
        }
    }
}

/// Whether a small acyclic graph has a path from one node to another.
fn leads(edges: &[Edge], from: u32, to: u32) -> bool {
    from == to || edges.iter().any(|&(u, v)| u == from && leads(edges, v, to))
}

/// The most edges on a path to each node of a sorted graph; `None` if it has a cycle.
fn depths(nodes: u32, edges: &[Edge]) -> Option<Vec<u32>> {
    let [out, mut waiting] = out_and_in_degrees(nodes as usize, edges);
    let starts = offsets(out);
    let mut order: Vec<(usize, u32)> =
        (0..waiting.len()).filter(|&v| waiting[v] == 0).map(|v| (v, 0)).collect();
    let mut done = 0;
    while let Some(&(u, depth)) = order.get(done) {
        for &(_, v) in &edges[starts[u] as usize..starts[u + 1] as usize] {
            waiting[v as usize] -= 1;
            order.extend((waiting[v as usize] == 0).then_some((v as usize, depth + 1)));
        }
        done += 1;
    }
    order.sort_unstable();
    (done == nodes as usize).then(|| order.into_iter().map(|(_, depth)| depth).collect())
}

impl Ensemble for Dags {
    law_of_options!();

    fn family(&self) -> Family {
        Family::Dag
    }

    fn describe(&self) -> String {
        format!("dag:{}{}", self.pairs.nodes, self.edges.map_or(String::new(), |edges| format!(",{edges}")))
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { edges: self.edges, ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        let (nodes, most) = (self.pairs.nodes, triangle(self.pairs.nodes.into()));
        match self.usual_edges() {
            edges if edges > most => Err(Error::NotGraphical(format!(
                "an acyclic graph on {nodes} nodes has at most {most} edges, not {edges}"
            ))),
            edges => Ok((0..edges).map(|place| self.undirected.nth(place)).collect()),
        }
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        depths(self.pairs.nodes, edges).map(drop).ok_or_else(|| "it has a directed cycle".into())
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        measure(STATISTICS, self.pairs(), edges)
    }

    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.pairs().exchanges(|_| Some(()))
    }

    fn usual_edges(&self) -> u64 {
        self.edges.unwrap_or(self.undirected.len().div_ceil(2))
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        count::dags(self.pairs.nodes as usize, self.edges.map(|edges| edges as usize), meter)
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        self.extend(&mut Vec::new(), 0, visit);
        Ok(())
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let (nodes, edges) = (self.pairs.nodes as usize, self.edges);
        let make = || edges.map_or_else(|| Layers::new(nodes, 0.0), |edges| Layers::around(nodes, edges));
        let layers = self.layers.get_or_init(|| make().into()).clone();
        Some(Box::new(move |choices| layers.draw(edges, choices)))
    }

    /// All ordered pairs are alike.
    fn edge_probability(&self, _: Edge) -> Option<f64> {
        let mean = || *self.mean_edges.get_or_init(|| Layers::mean_edges(self.pairs.nodes as usize));
        Some(self.edges.map_or_else(mean, |edges| edges as f64) / self.pairs.len() as f64)
    }

    /// An edge that passes over a layer changes no node's depth, so those edges are a uniform set of such pairs.
    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        let Some(depths) = depths(self.pairs.nodes, edges) else { return Replacements::default() };
        let is_free = |&(u, v): &Edge| depths[u as usize] + 1 < depths[v as usize];
        let pairs =
            (0..self.pairs.nodes).flat_map(|u| (0..self.pairs.nodes).map(move |v| (u, v))).filter(is_free);
        let (free, mut needed): (Vec<Edge>, Vec<Edge>) = edges.iter().copied().partition(is_free);
        let pick = |rng: &mut Rng| Some(self.pairs.pick(rng)).filter(is_free);
        let mut made = Replacements::of_set(free, pairs.count() as u64, rng, pick);
        made.rest.append(&mut needed);
        made
    }

    /// Those whose edges all lead up to higher numbers.
    fn ln_least_size(&self) -> f64 {
        let pairs = self.undirected.len();
        let ln_ways = |edges| statrs::function::factorial::ln_binomial(pairs, edges);
        self.edges.map_or(pairs as f64 * std::f64::consts::LN_2, ln_ways)
    }
}
