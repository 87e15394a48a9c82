//! Independent graphs on blocks of pairs that do not overlap, such as the rows of a matrix or the pairs
//! between two strata.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;

use super::statistics::{GENERAL, measure};
use super::{Ensemble, ExactSampler, MAX_LISTED, Options, Pairs, Replacements, SharedEnsemble};
use crate::graph::sort_edges;
use crate::work_budget::Meter;
use crate::{Choices, Edge, Error, Kind, Rng};

/// Nodes in groups.
struct Groups {
    /// The group of each node, and its place there.
    of_node: Vec<(u32, u32)>,
    members: BTreeMap<u32, Arc<[u32]>>,
}

impl Groups {
    fn new(all: u32, nodes: std::ops::Range<u32>, group: impl Fn(u32) -> u32) -> Self {
        let (mut of_node, mut members) = (vec![(0, 0); all as usize], BTreeMap::<u32, Vec<u32>>::new());
        for node in nodes {
            let others = members.entry(group(node)).or_default();
            of_node[node as usize] = (group(node), others.len() as u32);
            others.push(node);
        }
        Self { of_node, members: members.into_iter().map(|(group, nodes)| (group, nodes.into())).collect() }
    }
}

/// The pairs from one group to another, as a bipartite graph, or those within one group. Its nodes are
/// numbered on their own.
#[derive(Clone)]
struct Block {
    nodes: [Arc<[u32]>; 2],
    law: SharedEnsemble,
}

impl Block {
    fn whole_edge(&self, (u, v): Edge) -> Edge {
        (self.nodes[0][u as usize], self.nodes[1][(v - self.law.pairs().rows) as usize])
    }

    fn own_edge(&self, (u, v): Edge) -> Edge {
        (u, v + self.law.pairs().rows)
    }
}

pub(crate) struct Product {
    pairs: Pairs,
    /// Of the sources, and of the targets.
    groups: [Groups; 2],
    /// By their two groups. One in which the network has no edge is left out, and stays empty.
    blocks: BTreeMap<[u32; 2], Block>,
}

impl Product {
    /// `group` gives that of a node as a source (0) or a target (1), and `law` that of a block from the
    /// network's edges in it.
    pub(crate) fn new(
        pairs: Pairs,
        network: &[Edge],
        group: impl Fn(usize, u32) -> u32,
        law: impl Fn(Pairs, &[Edge]) -> Result<SharedEnsemble, Error>,
    ) -> Result<Self, Error> {
        let Pairs { kind, nodes, rows, .. } = pairs;
        let sources = 0..if kind == Kind::Bipartite { rows } else { nodes };
        let groups =
            [Groups::new(nodes, sources, |v| group(0, v)), Groups::new(nodes, rows..nodes, |v| group(1, v))];
        let is_one_mode = kind != Kind::Bipartite && groups[0].of_node == groups[1].of_node;
        let mut product = Self { pairs, groups, blocks: BTreeMap::new() };
        let diagonal =
            (0..nodes).filter(|_| kind == Kind::Directed && !product.pairs.options.loops).map(|v| (v, v));
        let mut forbidden = product.divide(product.pairs.options.forbid.iter().copied().chain(diagonal));
        for (key, edges) in product.divide(network.iter().copied()) {
            let nodes = [0, 1].map(|side| product.groups[side].members[&key[side]].clone());
            let is_within = is_one_mode && key[0] == key[1];
            let (kind, rows) = if is_within { (kind, 0) } else { (Kind::Bipartite, nodes[0].len()) };
            let own =
                |edges: Vec<Edge>| edges.into_iter().map(|(u, v)| (u, v + rows as u32)).collect::<Vec<_>>();
            let Options { loops, multi, stubs, .. } = product.pairs.options;
            let forbid = own(forbidden.remove(&key).unwrap_or_default());
            let options =
                Options { loops: loops && is_within, multi, stubs: stubs && (multi || is_within), forbid };
            let law = law(Pairs::new(kind, rows + nodes[1].len(), rows, options)?, &own(edges))?;
            product.blocks.insert(key, Block { nodes, law });
        }
        Ok(product)
    }

    /// The groups of an edge's nodes, and their places there.
    fn locate(&self, (u, v): Edge) -> ([u32; 2], Edge) {
        let mut ends = [self.groups[0].of_node[u as usize], self.groups[1].of_node[v as usize]];
        if self.pairs.kind == Kind::Undirected {
            ends.sort_unstable();
        }
        (ends.map(|end| end.0), (ends[0].1, ends[1].1))
    }

    fn divide(&self, edges: impl Iterator<Item = Edge>) -> BTreeMap<[u32; 2], Vec<Edge>> {
        let mut parts: BTreeMap<_, Vec<Edge>> = BTreeMap::new();
        edges
            .map(|edge| self.locate(edge))
            .for_each(|(key, places)| parts.entry(key).or_default().push(places));
        parts
    }

    /// Each block with its own edges of a graph, sorted.
    fn parts(&self, edges: &[Edge]) -> impl Iterator<Item = (&Block, Vec<Edge>)> {
        let mut parts = self.divide(edges.iter().copied());
        self.blocks.iter().map(move |(key, block)| {
            let mut own = parts.remove(key).unwrap_or_default();
            own.iter_mut().for_each(|edge| *edge = block.own_edge(*edge));
            sort_edges(block.law.pairs().kind, &mut own);
            (block, own)
        })
    }

    fn joined(&self, samplers: Vec<ExactSampler>) -> ExactSampler {
        let blocks: Vec<_> = self.blocks.values().cloned().zip(samplers).collect();
        Box::new(move |choices: &mut dyn Choices| {
            let mut edges = Vec::new();
            for (block, draw) in &blocks {
                edges.extend(draw(choices).into_iter().map(|edge| block.whole_edge(edge)));
            }
            edges
        })
    }

    fn laws(&self) -> impl Iterator<Item = &dyn Ensemble> {
        self.blocks.values().map(|block| &*block.law)
    }
}

impl Ensemble for Product {
    fn describe(&self) -> String {
        format!("a product of {} blocks", self.blocks.len())
    }

    fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        let mut edges = Vec::new();
        for block in self.blocks.values() {
            edges.extend(block.law.start()?.into_iter().map(|edge| block.whole_edge(edge)));
        }
        Ok(edges)
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        if let Some((u, v)) = edges.iter().find(|&&edge| !self.blocks.contains_key(&self.locate(edge).0)) {
            return Err(format!("it has the edge [{u},{v}], between strata that the network does not join"));
        }
        self.parts(edges).try_for_each(|(block, own)| {
            let in_block = |why| format!("between two strata, with their nodes numbered from 0, {why}");
            block.law.explain(&own, &mut Vec::new()).map_err(in_block)
        })
    }

    fn log_weight(&self, edges: &[Edge]) -> f64 {
        self.parts(edges).map(|(block, own)| block.law.log_weight(&own)).sum()
    }

    fn is_uniform(&self) -> bool {
        self.laws().all(Ensemble::is_uniform)
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        measure(GENERAL, self.pairs(), edges)
    }

    fn usual_edges(&self) -> u64 {
        self.laws().map(Ensemble::usual_edges).sum()
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        Some(self.joined(self.laws().map(Ensemble::exact_sampler).collect::<Option<_>>()?))
    }

    fn sampler_by_counting(&self, meter: &mut Meter) -> Option<Result<ExactSampler, Error>> {
        let each =
            |law: &dyn Ensemble| law.exact_sampler().map(Ok).or_else(|| law.sampler_by_counting(meter));
        let samplers: Option<Result<Vec<_>, _>> = self.laws().map(each).collect();
        Some(samplers?.map(|samplers| self.joined(samplers)))
    }

    fn edge_probability(&self, edge: Edge) -> Option<f64> {
        let (key, places) = self.locate(edge);
        self.blocks.get(&key).map_or(Some(0.0), |block| block.law.edge_probability(block.own_edge(places)))
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        self.laws().try_fold(BigUint::from(1u8), |product, law| {
            meter.charge(product.bits() as usize / 8, 0)?;
            Ok(product * law.count(meter)?)
        })
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let lists =
            self.laws().map(|law| law.graph_list(MAX_LISTED, false)).collect::<Result<Vec<_>, _>>()?;
        for mut rank in 0..lists.iter().map(|list| list.len()).product() {
            let mut edges = Vec::new();
            for (block, list) in self.blocks.values().zip(&lists) {
                edges.extend(list.graph(rank % list.len()).into_iter().map(|edge| block.whole_edge(edge)));
                rank /= list.len();
            }
            visit(&edges);
        }
        Ok(())
    }

    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        let mut all = Replacements::default();
        for (block, own) in self.parts(edges) {
            let whole = |edge| self.pairs.kind.normalise(block.whole_edge(edge));
            let Replacements { pairs, rest } = block.law.replacements(&own, rng);
            all.pairs.extend(pairs.into_iter().map(|pair| pair.map(whole)));
            all.rest.extend(rest.into_iter().map(whole));
        }
        all
    }

    fn ln_least_size(&self) -> f64 {
        self.laws().map(Ensemble::ln_least_size).sum()
    }
}
