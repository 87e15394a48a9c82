//! The steps for independent edges: add one or remove one, by the rule of Metropolis and Hastings.

use rustc_hash::FxHashSet;

use super::spanning_tree::SpanningTree;
use crate::graph::occurrences;
use crate::{Choices, Edge, Kind, Rng, Space};

#[derive(Clone)]
pub(super) struct Toggles<'a> {
    space: &'a Space,
    /// The source and the target of a new edge are drawn from these lists. They hold each node once, and once
    /// more for each of its edges in a typical graph, so that likely pairs are often proposed.
    proposed: [Vec<u32>; 2],
    weights: [Vec<u32>; 2],
    /// The node of each end. Link l has the ends 2l and 2l + 1.
    nodes: Vec<u32>,
    /// The links that are edges, and those that were.
    used: Vec<u32>,
    unused: Vec<u32>,
    edges: FxHashSet<Edge>,
    tree: Option<SpanningTree>,
}

impl<'a> Toggles<'a> {
    pub(super) fn new(space: &'a Space, edges: &[Edge]) -> Self {
        let typical = space.ensemble().exact_sampler().map_or(Vec::new(), |draw| draw(&mut Rng::new(0)));
        let (all, rows) = (space.nodes() as u32, space.rows() as u32);
        let (mut sources, mut targets): (Vec<u32>, Vec<u32>) = typical.into_iter().unzip();
        if space.kind() == Kind::Undirected {
            sources.append(&mut targets);
            targets.clone_from(&sources);
        }
        sources.extend(0..if space.kind() == Kind::Bipartite { rows } else { all });
        targets.extend(rows..all);
        let (proposed, nodes) = ([sources, targets], Vec::from_iter(edges.iter().flat_map(|&(u, v)| [u, v])));
        Self {
            space,
            weights: proposed.each_ref().map(|list| occurrences(space.nodes(), list.iter().copied())),
            proposed,
            used: (0..edges.len() as u32).collect(),
            unused: Vec::new(),
            edges: edges.iter().copied().collect(),
            tree: space.connected_only().then(|| SpanningTree::new(space.nodes(), &nodes)),
            nodes,
        }
    }

    fn edge(&self, link: u32) -> Edge {
        (self.nodes[2 * link as usize], self.nodes[2 * link as usize + 1])
    }

    pub(super) fn edges(&self) -> Vec<Edge> {
        self.used.iter().map(|&link| self.edge(link)).collect()
    }

    /// The odds of keeping a new edge that would make so many.
    fn odds(&self, edge @ (u, v): Edge, edges: usize) -> f64 {
        let chance = self.space.ensemble().edge_probability(edge).unwrap_or(0.0);
        let share = |side: usize, node: u32| {
            f64::from(self.weights[side][node as usize]) / self.proposed[side].len() as f64
        };
        let ways = if self.space.kind() == Kind::Undirected && u != v { 2.0 } else { 1.0 };
        chance / (1.0 - chance) / (edges as f64 * ways * share(0, u) * share(1, v))
    }

    pub(super) fn step(&mut self, choices: &mut (impl Choices + ?Sized)) {
        if self.space.pairs().len() == 0 {
        } else if choices.chance(0.5) {
            let [u, v] = [0, 1].map(|side| self.proposed[side][choices.below(self.proposed[side].len())]);
            let edge = self.space.kind().normalise((u, v));
            let is_new = self.space.pairs().allows(edge) && !self.edges.contains(&edge);
            if is_new && choices.chance(self.odds(edge, self.used.len() + 1).min(1.0)) {
                let link = self.unused.pop().unwrap_or(self.used.len() as u32);
                self.nodes.resize(self.nodes.len().max(2 * link as usize + 2), 0);
                (self.nodes[2 * link as usize], self.nodes[2 * link as usize + 1]) = edge;
                self.used.push(link);
                self.edges.insert(edge);
                self.attach(link);
            }
        } else if !self.used.is_empty() {
            let place = choices.below(self.used.len());
            let (link, edge) = (self.used[place], self.edge(self.used[place]));
            if choices.chance(self.odds(edge, self.used.len()).recip().min(1.0)) && self.can_spare(link) {
                self.unused.push(self.used.swap_remove(place));
                self.edges.remove(&edge);
            }
        }
    }

    fn attach(&mut self, link: u32) {
        if let Some(tree) = &mut self.tree {
            [2 * link, 2 * link + 1].into_iter().for_each(|end| tree.attach(end, self.nodes[end as usize]));
        }
    }

    /// Takes a link out of the tree, unless the graph would fall apart.
    fn can_spare(&mut self, link: u32) -> bool {
        let (u, v) = self.edge(link);
        let Some(tree) = &mut self.tree else { return true };
        tree.cut(link, [u, v]);
        tree.detach(2 * link, u);
        tree.detach(2 * link + 1, v);
        let is_connected = tree.reconnect(&self.nodes);
        if !is_connected {
            self.attach(link);
        }
        is_connected
    }
}
