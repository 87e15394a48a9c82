//! Induced four-node subgraphs, without visiting each.
//!
//! A *pattern* is some of the joined pairs among four nodes, with their directions. Stars and paths
//! follow from the degrees, tailed triangles from the triangles, and squares and diamonds from pairs
//! of two-step paths; only cliques are listed. The induced counts are those of the patterns, less
//! the patterns that lie in larger ones. Pinar, Seshadhri and Vishal (2017) count undirected graphs
//! in this way. The time is O(E^1.5), and that of the cliques.

use std::cmp::Reverse;
use std::sync::Arc;

use super::adjacency::{Adjacency, Ranks, reversed, split};
use super::for_null_tests::PreparedStatistic;
use super::four_node_graphs::{CODES, TETRADS};
use super::named_motif::NamedMotif;
use crate::{Edge, Error, Kind, Space};

/// The time of one look at a neighbour, roughly, on a processor of 3 GHz.
const SECONDS_A_STEP: f64 = 3e-9;
/// How many edges are followed to foresee the search for cliques.
const PROBES: usize = 500;

pub(crate) fn shapes(kind: Kind) -> Vec<NamedMotif> {
    let named = TETRADS.all.iter().filter_map(|tetrad| Some((tetrad, tetrad.name(kind)?)));
    named.map(|(tetrad, name)| NamedMotif::numbered(kind, name, tetrad.id, tetrad.edges(kind))).collect()
}

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let (ranks, kind) = (Ranks::new(space), space.kind());
    let wanted: Vec<usize> =
        (0..TETRADS.all.len()).filter(|&at| TETRADS.all[at].name(kind).is_some()).collect();
    let shared = ranks.clone();
    let prepare = PreparedStatistic::new(shapes(kind).iter().map(NamedMotif::quantity), move || {
        let (mut census, wanted) = (FourNodeCensus::new(shared.clone()), wanted.clone());
        move |edges: &[Edge]| {
            let counts = census.count(edges);
            wanted.iter().map(|&at| counts[at] as f64).collect()
        }
    });
    Ok(prepare.costing(move |edges| SECONDS_A_STEP * steps(ranks.clone(), edges)))
}

/// About how many looks at a neighbour a census takes.
fn steps(ranks: Arc<Ranks>, edges: &[Edge]) -> f64 {
    let mut graph = Adjacency::new(ranks.clone());
    graph.load(edges);
    let paths: f64 =
        (0..graph.nodes()).map(|v| (graph.later(v).len() * (graph.all(v).len() + 10)) as f64).sum();
    let probes = edges.iter().step_by(edges.len() / PROBES + 1).map(|&edge| {
        let (u, entry) = ranks.entry(edge);
        let thirds = graph.later(split(entry).0).iter().map(|&entry| split(entry).0);
        thirds.filter(|&w| graph.join(u, w) != 0).map(|w| graph.later(w).len() + 10).sum::<usize>() as f64
    });
    let pairs: usize = (0..graph.nodes()).map(|v| graph.later(v).len()).sum();
    paths + pairs as f64 / probes.len().max(1) as f64 * probes.sum::<f64>()
}

/// The code of the joins of the pairs 01, 02, 12, 03, 13 and 23.
#[inline(always)]
fn code(joins: [u32; 6]) -> usize {
    joins.iter().rev().fold(0, |code, &join| code << 2 | join as usize) % CODES
}

/// A number for each sort of two-step path between two nodes: see [`sort`].
type Paths = [u32; 9];

/// The sort of a path whose ends are joined to its middle like this.
#[inline(always)]
fn sort(first: u32, second: u32) -> usize {
    (3 * first + second - 4) as usize
}

fn joins_of(sort: usize) -> (u32, u32) {
    (sort as u32 / 3 + 1, sort as u32 % 3 + 1)
}

/// Counts the four-node subgraphs of graph after graph of one space.
struct FourNodeCensus {
    graph: Adjacency,
    /// For each node, its neighbours by join, from join 1.
    degrees: Vec<[u32; 3]>,
    /// How the nodes being looked at are joined to each node.
    joins: Vec<u8>,
    /// The paths from the node being looked at to each node: 0 if none, 1 + its sort if one, or else
    /// 10 + their place in `several`.
    paths: Vec<u32>,
    several: Vec<Paths>,
    /// Scratch: the nodes that complete a triangle.
    thirds: Vec<u32>,
    /// How often each labelled pattern was found. Stars can exceed 64 bits.
    found: Box<[i128; CODES]>,
}

impl FourNodeCensus {
    fn new(ranks: Arc<Ranks>) -> Self {
        let nodes = ranks.place.len();
        Self {
            graph: Adjacency::new(ranks),
            degrees: vec![[0; 3]; nodes],
            joins: vec![0; nodes],
            paths: vec![0; nodes],
            several: Vec::new(),
            thirds: Vec::new(),
            found: vec![0; CODES].try_into().expect("it has that length"),
        }
    }

    /// The number of each of [`TETRADS`].
    fn count(&mut self, edges: &[Edge]) -> Vec<i128> {
        self.graph.load(edges);
        self.found.fill(0);
        for (v, degrees) in self.degrees.iter_mut().enumerate() {
            *degrees = [0; 3];
            self.graph.all(v).iter().for_each(|entry| degrees[*entry as usize % 4 - 1] += 1);
        }
        for u in 0..self.graph.nodes() {
            self.stars(u);
            self.paths(u);
            self.graph.all(u).iter().for_each(|&entry| self.joins[split(entry).0] = (entry % 4) as u8);
            self.squares(u);
            self.diamonds(u);
            self.triangles(u);
            self.graph.all(u).iter().for_each(|&entry| self.joins[split(entry).0] = 0);
        }
        induced(&self.found)
    }

    fn stars(&mut self, u: usize) {
        if self.graph.all(u).len() < 3 {
            return;
        }
        let degree = |join: u32| i128::from(self.degrees[u][join as usize - 1]);
        for a in (1..4).filter(|&a| degree(a) > 0) {
            let pairs = degree(a) * (degree(a) - 1) / 2;
            for b in 1..4 {
                let stars = if a == b { pairs * (degree(a) - 2) / 3 } else { pairs * degree(b) };
                self.found[code([a, a, 0, b, 0, 0])] += stars;
            }
        }
        self.found[code([1, 2, 0, 3, 0, 0])] += degree(1) * degree(2) * degree(3);
    }

    /// Paths by their middle pair. Those whose ends coincide are taken off with the triangles.
    fn paths(&mut self, u: usize) {
        let mut beyond = [[0u64; 3]; 4];
        for (v, uv) in self.graph.later(u).iter().copied().map(split) {
            let others = without(self.degrees[v], [reversed(uv)]);
            beyond[uv as usize].iter_mut().zip(others).for_each(|(sum, more)| *sum += u64::from(more));
        }
        for uv in (1..4).filter(|&uv| beyond[uv as usize] != [0; 3]) {
            for (a, here) in (1..).zip(without(self.degrees[u], [uv])) {
                for (b, there) in (1..).zip(beyond[uv as usize]) {
                    self.found[code([uv, a, 0, 0, b, 0])] += i128::from(u64::from(here) * there);
                }
            }
        }
    }

    /// Squares whose last node is `u`, as pairs of paths to the opposite corner.
    fn squares(&mut self, u: usize) {
        let graph = &self.graph;
        let onward = |v: usize| graph.all(v).iter().copied().map(split).take_while(|&(w, _)| w < u);
        if graph.earlier(u).len() < 2 {
            return;
        }
        for (v, uv) in graph.earlier(u).iter().copied().map(split) {
            for (w, vw) in onward(v) {
                let (paths, sort) = (&mut self.paths[w], sort(uv, reversed(vw)));
                if *paths == 0 {
                    *paths = 1 + sort as u32;
                    continue;
                }
                if *paths < 10 {
                    self.several.push(std::array::from_fn(|first| u32::from(first as u32 + 1 == *paths)));
                    *paths = 9 + self.several.len() as u32;
                }
                self.several[*paths as usize - 10][sort] += 1;
            }
        }
        for &entry in graph.earlier(u) {
            onward(split(entry).0).for_each(|(w, _)| self.paths[w] = 0);
        }
        self.several.drain(..).for_each(|paths| add_pairs(&mut self.found, 0, &paths));
    }

    /// Diamonds by their chord, from `u` to an earlier node, which has the shorter list.
    fn diamonds(&mut self, u: usize) {
        for (v, uv) in self.graph.earlier(u).iter().copied().map(split) {
            let mut by_joins = [0u32; 16];
            for (w, vw) in self.graph.all(v).iter().copied().map(split) {
                let uw = u32::from(self.joins[w]);
                if uw != 0 {
                    by_joins[(4 * uw + vw) as usize % 16] += 1;
                }
            }
            if by_joins.iter().sum::<u32>() > 1 {
                let paths = std::array::from_fn(|sort| by_joins[4 * (sort / 3 + 1) + sort % 3 + 1]);
                add_pairs(&mut self.found, uv, &paths);
            }
        }
    }

    /// Triangles whose first node is `u`: their tails, and the cliques that they begin.
    fn triangles(&mut self, u: usize) {
        let Self { graph, joins, thirds, found, degrees, .. } = self;
        for (v, uv) in graph.later(u).iter().copied().map(split) {
            thirds.clear();
            thirds.extend(graph.later(v).iter().filter(|&&entry| joins[split(entry).0] != 0));
            thirds.iter().for_each(|&entry| joins[split(entry).0] |= (entry % 4 * 4) as u8);
            for (w, vw) in thirds.iter().copied().map(split) {
                let uw = u32::from(joins[w] % 4);
                let [vu, wu, wv] = [uv, uw, vw].map(reversed);
                for (corner, [a, b, opposite]) in [(u, [uv, uw, vw]), (v, [vu, vw, uw]), (w, [wu, wv, uv])] {
                    for (tail, tails) in (1..).zip(without(degrees[corner], [a, b])) {
                        found[code([a, b, opposite, tail, 0, 0])] += i128::from(tails);
                    }
                    found[code([opposite, reversed(a), 0, 0, reversed(b), 0])] -= 1;
                }
                for (x, wx) in graph.later(w).iter().copied().map(split) {
                    let both = u32::from(joins[x]);
                    if both >= 4 {
                        found[code([uv, uw, vw, both % 4, both / 4, wx])] += 1;
                    }
                }
            }
            thirds.iter().for_each(|&entry| joins[split(entry).0] %= 4);
        }
    }
}

/// A node's neighbours by join, leaving out one for each of `joins`.
#[inline(always)]
fn without<const N: usize>(degrees: [u32; 3], joins: [u32; N]) -> [u32; 3] {
    std::array::from_fn(|at| degrees[at] - joins.iter().filter(|&&join| join == at as u32 + 1).count() as u32)
}

/// Adds the patterns that two of `paths` make between nodes 0 and 1, which are joined by `chord`.
#[inline(always)]
fn add_pairs(found: &mut [i128; CODES], chord: u32, paths: &Paths) {
    let sorts = || (0..9).filter(|&sort| paths[sort] > 0);
    for first in sorts() {
        for second in sorts().take_while(|&second| second <= first) {
            let (many, others) = (u64::from(paths[first]), u64::from(paths[second]));
            let ((a, b), (c, d)) = (joins_of(first), joins_of(second));
            let pairs = if first == second { many * (many - 1) / 2 } else { many * others };
            found[code([chord, a, b, c, d, 0])] += i128::from(pairs);
        }
    }
}

/// From the fullest patterns down, takes off those that lie in an induced subgraph with more pairs.
fn induced(found: &[i128; CODES]) -> Vec<i128> {
    let mut counts = vec![0; TETRADS.all.len()];
    for (tetrad, found) in TETRADS.of_code.iter().zip(found) {
        tetrad.iter().for_each(|&tetrad| counts[tetrad as usize] += found);
    }
    let joined = |code: usize| (code | code >> 1) & 0x555;
    let mut order: Vec<usize> = (0..counts.len()).filter(|&tetrad| counts[tetrad] != 0).collect();
    order.sort_by_key(|&tetrad| Reverse(joined(TETRADS.all[tetrad].code).count_ones()));
    for tetrad in order {
        let (code, count) = (TETRADS.all[tetrad].code, counts[tetrad]);
        let mut kept = joined(code);
        while kept > 0 {
            kept = (kept - 1) & joined(code);
            TETRADS.of_code[code & (3 * kept)].iter().for_each(|&part| counts[part as usize] -= count);
        }
    }
    counts
}
