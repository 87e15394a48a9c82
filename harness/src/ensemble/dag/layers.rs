//! Draws an acyclic digraph layer by layer: its sources, then the sources of the rest, and so on
//! (Kuipers and Moffa, 2015).
//!
//! A graph here has the weight x^edges, so those with equally many edges are equally likely, and at
//! x = 1 all are. For a given number of edges, x is chosen to make that number usual, and draws
//! with another are thrown away. The choice of x changes the speed and nothing else.

use statrs::function::factorial::ln_factorial;

use crate::ensemble::node_pairs::triangle;
use crate::random::discrete::{each_with_chance, ln_sum, shuffle, weighted};
use crate::{Choices, Edge};

/// The step in ln x from which derivatives are taken.
const STEP: f64 = 1e-3;

pub(super) struct Layers {
    /// The logarithm of 1/(1 + x), the chance that a free pair has no edge.
    ln_absent: f64,
    /// At `[n][k]`, the logarithm of the weight of the graphs with n nodes and k sources, over
    /// n!·(1 + x)^C(n,2).
    table: Vec<Vec<f64>>,
}

impl Layers {
    pub(super) fn new(nodes: usize, ln_x: f64) -> Self {
        let mut layers = Self { ln_absent: -ln_x.exp().ln_1p(), table: vec![vec![0.0]] };
        for n in 1..=nodes {
            let entry = |k: usize| {
                let unjoined = triangle(k as u64) as f64 * layers.ln_absent - ln_factorial(k as u64);
                if k == 0 { f64::NEG_INFINITY } else { unjoined + ln_sum(layers.next_sizes(n - k, k)) }
            };
            layers.table.push((0..=n).map(entry).collect());
        }
        layers
    }

    /// The layers whose mean number of edges is within a standard deviation of `edges`, by Newton's
    /// method on ln x. The derivatives of the total weight's logarithm are that mean and its variance.
    pub(super) fn around(nodes: usize, edges: u64) -> Self {
        let pairs = triangle(nodes as u64) as f64;
        let (wanted, spare) = (edges as f64 + 0.25, pairs - edges as f64 + 0.25);
        // A pair of a sparse graph can have either direction, and one of a dense graph only one.
        let mut ln_x = (wanted / spare).ln() - (nodes as f64 / (nodes as f64 + wanted)).ln_1p();
        for _ in 0..20 {
            let [below, layers, above] = [-STEP, 0.0, STEP].map(|step| Self::new(nodes, ln_x + step));
            let mean = (above.ln_total() - below.ln_total()) / (2.0 * STEP);
            let variance = (above.ln_total() + below.ln_total() - 2.0 * layers.ln_total()) / (STEP * STEP);
            let miss = edges as f64 - mean;
            if miss * miss <= variance.max(0.25) {
                return layers;
            }
            ln_x += (miss / variance.max(0.25)).clamp(-1.0, 1.0);
        }
        Self::new(nodes, ln_x)
    }

    /// The mean number of edges of a uniform graph, to about seven digits.
    pub(super) fn mean_edges(nodes: usize) -> f64 {
        (Self::new(nodes, STEP).ln_total() - Self::new(nodes, -STEP).ln_total()) / (2.0 * STEP)
    }

    /// The logarithm of the weight of all graphs, up to a constant that is the same for every x.
    fn ln_total(&self) -> f64 {
        let nodes = self.table.len() - 1;
        ln_sum(self.table[nodes].iter().copied()) - triangle(nodes as u64) as f64 * self.ln_absent
    }

    /// The weight of each size of the layer after one of `size`, with `left` nodes to go. Each of
    /// its nodes needs a parent in that one.
    fn next_sizes(&self, left: usize, size: usize) -> impl Iterator<Item = f64> + Clone {
        let ln_adopted = self.adopted(size).ln();
        self.table[left].iter().zip(0..).map(move |(weight, next)| weight + f64::from(next) * ln_adopted)
    }

    /// The chance that a node has an edge from at least one of so many others.
    fn adopted(&self, others: usize) -> f64 {
        -(others.max(1) as f64 * self.ln_absent).exp_m1()
    }

    pub(super) fn draw(&self, edges: Option<u64>, choices: &mut dyn Choices) -> Vec<Edge> {
        let graph = match edges {
            Some(due) => choices.retry(|c| Some(self.in_order(c)).filter(|graph| graph.len() as u64 == due)),
            None => self.in_order(choices),
        };
        let mut names: Vec<u32> = (0..self.table.len() as u32 - 1).collect();
        shuffle(&mut names, choices);
        graph.into_iter().map(|(u, v)| (names[u as usize], names[v as usize])).collect()
    }

    /// A graph whose nodes are numbered layer after layer.
    fn in_order(&self, choices: &mut dyn Choices) -> Vec<Edge> {
        let (nodes, p) = (self.table.len() - 1, self.adopted(1));
        let (mut layer, mut edges) = (0..weighted(&self.table[nodes], choices), Vec::new());
        while layer.end < nodes {
            let sizes: Vec<f64> = self.next_sizes(nodes - layer.end, layer.len()).collect();
            let next = layer.end..layer.end + weighted(&sizes, choices);
            // Going down the layer, the chance that a node is the first parent, if none has been.
            let firsts: Vec<f64> = (1..=layer.len()).map(|left| p / self.adopted(left)).collect();
            for v in next.clone() {
                let first =
                    layer.start + (1..layer.len()).rfind(|&at| choices.chance(firsts[at])).unwrap_or(0);
                edges.push((first as u32, v as u32));
                each_with_chance(first as u64, p, choices, |u| edges.push((u as u32, v as u32)));
            }
            layer = next;
        }
        edges
    }
}
