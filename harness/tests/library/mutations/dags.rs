//! All acyclic digraphs, layer after layer of sources (Kuipers and Moffa, 2015).

use std::sync::LazyLock;

use fairdraw::Kind::Directed;
use fairdraw::{Edge, Family, Space};

use super::Class::*;
use super::Source::*;
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    RandomOrder,
    /// From so many nodes on, the counts no longer fit and a random order stands in.
    RandomOrderFrom(usize),
    KeepsNumbers,
    ForcesAParent,
    LayersOf(usize),
    ParentsAmong(usize),
}

#[rustfmt::skip]
pub(super) const LAYERS: Generator<Slip> = Generator {
    name: "DAG by layers", family: Family::Dag, takes: |space| !space.spec().contains(','), draw,
    slips: &[
        (Method, Directed, Sound, RandomOrder, "takes a random order and a coin for each pair"),
        (Method, Directed, Sound, KeepsNumbers, "does not shuffle the nodes"),
        (Method, Directed, NaiveShuffle, Nothing, "exchanges each node with any node"),
        (Method, Directed, Sound, ForcesAParent, "picks one parent, and has a coin for the others"),
        (OffByOne, Directed, CyclicShuffle, Nothing, "never leaves a node where it is"),
        (WordSize, Directed, Sound, RandomOrderFrom(42), "takes a random order once the counts overflow a double"),
        (WordSize, Directed, Sound, ParentsAmong(64), "keeps the parents of a node in one 64-bit word"),
        (WordSize, Directed, Sound, ParentsAmong(256), "keeps the parents of a node in a set of 256 bits"),
        (WordSize, Directed, Seed16, Nothing, "seeds each draw with 16 bits"),
        (Cap, Directed, Sound, LayersOf(3), "has at most 3 nodes in a layer"),
    ],
};

/// A layer of more nodes has a chance below 2^-120.
const WIDEST: usize = 16;

/// At `[n][k]`, the number of graphs with n nodes and k sources, over n!·2^C(n,2).
static COUNTS: LazyLock<Vec<[f64; WIDEST + 1]>> = LazyLock::new(|| {
    let mut counts = vec![std::array::from_fn(|k| f64::from(k == 0))];
    for n in 1..=1_000 {
        let own = |k: usize| (1..=k).map(|i| 0.5f64.powi(i as i32 - 1) / i as f64).product::<f64>();
        let count =
            |k| if k == 0 || k > n { 0.0 } else { own(k) * following(&counts[n - k], k).iter().sum::<f64>() };
        counts.push(std::array::from_fn(count));
    }
    counts
});

/// The weight of each size of the layer after one of `size`, each of whose nodes needs a parent there.
fn following(counts: &[f64; WIDEST + 1], size: usize) -> [f64; WIDEST + 1] {
    std::array::from_fn(|next| counts[next] * (1.0 - 0.5f64.powi(size as i32)).powi(next as i32))
}

fn draw(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let (nodes, mut edges) = (space.nodes(), Vec::new());
    let is_ordered = slip == RandomOrder || matches!(slip, RandomOrderFrom(least) if nodes >= least);
    let mut layer = 0..0;
    while layer.end < nodes {
        let counts = &COUNTS[nodes - layer.end];
        let weights = if layer.is_empty() { *counts } else { following(counts, layer.len()) };
        let weights = &weights[..=if let LayersOf(most) = slip { most } else { WIDEST }];
        let mut rest = random.unit() * weights.iter().sum::<f64>();
        let size = weights.iter().position(|weight| {
            rest -= weight;
            rest < 0.0
        });
        let next = layer.end..layer.end + size.filter(|_| !is_ordered).unwrap_or(1);
        for v in next.clone().filter(|_| !layer.is_empty()) {
            let before = edges.len();
            while edges.len() == before {
                let forced = (slip == ForcesAParent).then(|| layer.start + random.below(layer.len()));
                edges.extend(layer.clone().filter(|&u| Some(u) == forced || random.flip()).map(|u| (u, v)));
                if is_ordered {
                    break;
                }
            }
            let earlier = 0..if let ParentsAmong(most) = slip { most.min(layer.start) } else { layer.start };
            edges.extend(earlier.filter(|_| random.flip()).map(|u| (u, v)));
        }
        layer = next;
    }
    let mut names: Vec<u32> = (0..nodes as u32).collect();
    if slip != KeepsNumbers {
        random.shuffle(&mut names);
    }
    edges.into_iter().map(|(u, v)| (names[u], names[v])).collect()
}
