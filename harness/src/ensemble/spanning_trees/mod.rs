//! The spanning trees of a given graph, or of the complete graph without some forbidden pairs.

mod laplacian;

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::statistics::measure;
use super::{
    Ensemble, ExactSampler, Family, Options, Pairs, Parameters, Replacements, ReversibleMove, SharedEnsemble,
    tree,
};
use crate::graph::{Partition, sorted_edges};
use crate::work_budget::Meter;
use crate::{Choices, Edge, Error, Kind, Rng};
use laplacian::Inverse;

/// With more nodes, the share of the trees that have an edge is not worked out.
const MOST_NODES_INVERTED: u32 = 1_000;

struct SpanningTrees {
    host: Arc<Host>,
    inverse: OnceLock<Option<Inverse>>,
}

/// The graph that is spanned.
struct Host {
    pairs: Pairs,
    /// Its sorted edges and each node's neighbours, unless it has every allowed pair.
    listed: Option<(Vec<Edge>, Vec<Vec<u32>>)>,
}

/// The spanning trees of `edges`, or else of all pairs, without the pairs that `options` forbid.
pub(crate) fn spanning_trees(
    nodes: usize,
    edges: Option<&[Edge]>,
    options: Options,
) -> Result<SharedEnsemble, Error> {
    if options.loops || options.multi || options.stubs {
        return Err(Error::Setting("a tree space takes no option but `+forbid`".into()));
    }
    let pairs = Pairs::new(Kind::Undirected, nodes, 0, options)?;
    let list = |edges: &[Edge]| {
        let (mut edges, mut neighbours) = (sorted_edges(Kind::Undirected, edges), vec![Vec::new(); nodes]);
        if let Some((u, v)) = edges.iter().find(|edge| edge.1 as usize >= nodes) {
            return Err(Error::Setting(format!("the graph has the edge [{u},{v}], but only {nodes} nodes")));
        }
        edges.dedup();
        edges.retain(|&edge| pairs.allows(edge));
        edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).for_each(|(u, v)| neighbours[u as usize].push(v));
        Ok((edges, neighbours))
    };
    let listed = edges.map(list).transpose()?;
    Ok(Arc::new(SpanningTrees { host: Host { pairs, listed }.into(), inverse: OnceLock::new() }))
}

impl Host {
    fn has(&self, edge: Edge) -> bool {
        self.listed
            .as_ref()
            .map_or_else(|| self.pairs.allows(edge), |(edges, _)| edges.binary_search(&edge).is_ok())
    }

    fn edges(&self) -> Vec<Edge> {
        let all = || (0..self.pairs.len()).map(|place| self.pairs.nth(place)).collect();
        self.listed.as_ref().map_or_else(all, |(edges, _)| edges.clone())
    }

    fn neighbour(&self, v: u32, choices: &mut dyn Choices) -> u32 {
        match &self.listed {
            Some((_, neighbours)) => neighbours[v as usize][choices.below(neighbours[v as usize].len())],
            None => choices.retry(|choices| {
                Some(choices.below(self.pairs.nodes as usize) as u32).filter(|&w| self.pairs.allows((v, w)))
            }),
        }
    }

    /// Wilson's algorithm (1996): each node walks at random until it meets the tree, and joins it by that path
    /// without its loops.
    fn draw(&self, choices: &mut dyn Choices) -> Vec<Edge> {
        let (mut next, mut is_joined) =
            (vec![0; self.pairs.nodes as usize], vec![false; self.pairs.nodes as usize]);
        is_joined[0] = true;
        for first in 1..next.len() {
            let mut v = first;
            while !is_joined[v] {
                next[v] = self.neighbour(v as u32, choices);
                v = next[v] as usize;
            }
            v = first;
            while !std::mem::replace(&mut is_joined[v], true) {
                v = next[v] as usize;
            }
        }
        (0..).zip(next).skip(1).collect()
    }
}

/// Visits the trees that add some of `open` to `forest`. An edge is left out only if the others still connect the
/// nodes, so there are no dead ends.
fn extend(nodes: usize, forest: &mut Vec<Edge>, open: &[Edge], visit: &mut dyn FnMut(&[Edge])) {
    if forest.len() + 1 == nodes {
        return visit(forest);
    }
    let joined = |edges: &[Edge], more: &[Edge]| {
        let mut parts = Partition::new(nodes);
        edges.iter().chain(more).for_each(|&(u, v)| _ = parts.join(u, v));
        parts
    };
    let before = forest.len();
    for (at, &(u, v)) in open.iter().enumerate() {
        if !joined(forest, &[]).join(u, v) {
            continue;
        }
        let is_bridge = joined(forest, &open[at + 1..]).join(u, v);
        forest.push((u, v));
        // A bridge is in all the trees that are left, so it takes no level of recursion.
        if !is_bridge || forest.len() + 1 == nodes {
            extend(nodes, forest, &open[at + 1..], visit);
        }
        forest.truncate(forest.len() - usize::from(!is_bridge));
    }
    forest.truncate(before);
}

impl SpanningTrees {
    fn inverse(&self) -> Option<&Inverse> {
        let nodes = self.host.pairs.nodes;
        self.inverse
            .get_or_init(|| {
                (nodes <= MOST_NODES_INVERTED).then(|| Inverse::new(nodes as usize, &self.host.edges()))
            })
            .as_ref()
    }
}

impl Ensemble for SpanningTrees {
    fn family(&self) -> Family {
        Family::Tree
    }

    fn describe(&self) -> String {
        match &self.host.listed {
            Some((edges, _)) if !edges.is_empty() => {
                format!(
                    "tree:{}",
                    edges.iter().map(|(u, v)| format!("{u}-{v}")).collect::<Vec<_>>().join(",")
                )
            }
            _ => format!("tree:{}", self.host.pairs.nodes),
        }
    }

    fn pairs(&self) -> &Pairs {
        &self.host.pairs
    }

    fn parameters(&self) -> Parameters<'_> {
        let graph = self.host.listed.as_ref().map(|(edges, _)| &edges[..]);
        Parameters {
            edges: Some(self.pairs().nodes.saturating_sub(1).into()),
            graph,
            ..Parameters::default()
        }
    }

    /// Takes O(nodes + forbidden pairs) if the graph is not listed.
    fn start(&self) -> Result<Vec<Edge>, Error> {
        let nodes = self.pairs().nodes;
        let (mut parts, mut tree) = (Partition::new(nodes as usize), Vec::new());
        if let Some((edges, _)) = &self.host.listed {
            tree.extend(edges.iter().filter(|&&(u, v)| parts.join(u, v)));
        } else {
            let (mut apart, mut reached): (Vec<u32>, _) = ((1..nodes).collect(), vec![0]);
            while let Some(u) = reached.pop() {
                for v in apart.extract_if(.., |v| self.host.has((u, *v))) {
                    parts.join(u, v);
                    tree.push((u, v));
                    reached.push(v);
                }
            }
        }
        match (0..nodes).find(|&v| parts.least(v) != 0) {
            _ if nodes == 0 => Err(Error::NotGraphical("a tree has at least one node".into())),
            Some(v) => Err(Error::NotGraphical(format!(
                "no path of allowed edges joins the nodes 0 and {v}, so no tree spans them"
            ))),
            None => Ok(tree),
        }
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        match edges.iter().find(|&&edge| !self.host.has(edge)) {
            Some((u, v)) => Err(format!("the edge [{u},{v}] is not in the graph that it should span")),
            None => tree::check_acyclic(self.pairs(), edges),
        }
    }

    fn log_weight(&self, _: &[Edge]) -> f64 {
        0.0
    }

    fn is_uniform(&self) -> bool {
        true
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        measure(tree::STATISTICS, self.pairs(), edges)
    }

    /// Nodes with the same neighbours.
    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.pairs().exchanges(|v| Some(self.host.listed.as_ref().map(|(_, neighbours)| &neighbours[v])))
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        laplacian::spanning_trees(self.pairs().nodes as usize, || self.host.edges(), meter)
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        extend(self.pairs().nodes as usize, &mut Vec::new(), &self.host.edges(), visit);
        Ok(())
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let host = self.host.clone();
        Some(Box::new(move |choices| host.draw(choices)))
    }

    fn reversible_move(&self) -> Option<ReversibleMove> {
        let host = self.host.clone();
        Some(tree::exchange_move(self.pairs().nodes, move |v, choices| host.neighbour(v, choices)))
    }

    fn edge_probability(&self, edge: Edge) -> Option<f64> {
        self.inverse().map(|inverse| if self.host.has(edge) { inverse.resistance(edge) } else { 0.0 })
    }

    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        tree::rehang_leaves(self.pairs(), edges, rng, |leaf, _, is_parent, rng| {
            loop {
                let parent = self.host.neighbour(leaf, rng);
                if is_parent[parent as usize] {
                    break parent;
                }
            }
        })
    }

    fn ln_least_size(&self) -> f64 {
        self.inverse().map_or(0.0, |inverse| (inverse.ln_determinant - 1e-6).max(0.0))
    }
}
