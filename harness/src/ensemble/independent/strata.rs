//! The pairs of nodes, sorted into strata whose chances are equal or within a factor of two.
//!
//! A draw offers each pair of a stratum at the stratum's highest chance, by geometric skips, and then thins what came.
//! So it takes time in proportion to its edges, whatever the chances are.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Chances;
use crate::degrees::{MAX_EDGES, too_many};
use crate::ensemble::Pairs;
use crate::ensemble::pair_groups::PairGroup;
use crate::number_format::significant;
use crate::{Edge, Error, Kind};

/// A matrix with more distinct chances has them sorted into bins.
const MOST_LEVELS: usize = 1_000;

pub(super) struct Strata {
    pub pairs: Pairs,
    pub chances: Chances,
    pub strata: Vec<Stratum>,
    /// Each node as a source and as a target. An undirected node has all its pairs in the first.
    pub nodes: [Vec<PairGroup>; 2],
    /// The block, or the bin of weights, of each source and each target; and the nodes of each.
    class: [Vec<u32>; 2],
    members: [Vec<Vec<u32>>; 2],
    total_weight: f64,
    /// The place of each stratum, by its key.
    places: FxHashMap<[u64; 2], u32>,
    is_binned: bool,
}

pub(super) struct Stratum {
    pub group: PairGroup,
    pub highest: f64,
    members: Members,
}

enum Members {
    /// From one class to another.
    Between([usize; 2]),
    Listed(Vec<Edge>),
}

/// Values in one bin are within a factor of √2.
fn bin(value: f64) -> u64 {
    if value > 0.0 { (2.0 * value.log2() + 4096.0) as u64 } else { 0 }
}

impl Strata {
    pub(super) fn new(pairs: Pairs, chances: Chances) -> Result<Self, Error> {
        let (class, total_weight) = match &chances {
            Chances::Matrix(_) => (Default::default(), 0.0),
            Chances::Blocks { sizes, .. } => {
                let blocks =
                    (0..).zip(sizes).flat_map(|(block, &size)| std::iter::repeat_n(block, size as usize));
                ([blocks.clone().collect(), blocks.collect()], 0.0)
            }
            Chances::ChungLu { out, into } | Chances::Odds { out, into } => {
                let bins =
                    |weights: &Vec<f64>| weights.iter().map(|&weight| bin(weight) as u32).collect::<Vec<_>>();
                ([out, into.as_ref().unwrap_or(out)].map(bins), out.iter().sum())
            }
        };
        let members = [0, 1].map(|side| {
            let mut members = vec![Vec::new(); class[side].iter().max().map_or(0, |&last| last as usize + 1)];
            let first = if side == 1 { pairs.rows } else { 0 };
            class[side].iter().zip(first..).for_each(|(&class, node)| members[class as usize].push(node));
            members
        });
        let nodes = [(); 2].map(|()| vec![PairGroup::default(); pairs.nodes as usize]);
        let (strata, places) = Default::default();
        let mut law =
            Self { pairs, chances, strata, nodes, class, members, total_weight, places, is_binned: false };
        if matches!(law.chances, Chances::Matrix(_)) {
            law.sort_cells()
        } else {
            law.sort_classes()?
        }
        Ok(law)
    }

    /// The chance of an edge, if it were allowed.
    fn written(&self, edge: Edge) -> f64 {
        let (u, v) = self.pairs.kind.normalise(edge);
        let (u, v) = (u as usize, (v - self.pairs.rows) as usize);
        match &self.chances {
            Chances::Matrix(rows) => rows[u][v],
            Chances::Blocks { chances, .. } => chances[self.class[0][u] as usize][self.class[1][v] as usize],
            Chances::ChungLu { .. } if self.total_weight == 0.0 => 0.0,
            Chances::ChungLu { out, into } => {
                (out[u] * into.as_ref().unwrap_or(out)[v] / self.total_weight).min(1.0)
            }
            Chances::Odds { out, into } => 1.0 / (1.0 + (out[u] * into.as_ref().unwrap_or(out)[v]).recip()),
        }
    }

    pub(super) fn chance(&self, edge: Edge) -> f64 {
        if self.pairs.allows(edge) { self.written(edge) } else { 0.0 }
    }

    /// A node's weight as a source or a target. Chances rise with it.
    fn weight(&self, side: usize, node: u32) -> f64 {
        match &self.chances {
            Chances::ChungLu { out, into } | Chances::Odds { out, into } if side == 1 => {
                into.as_ref().unwrap_or(out)[(node - self.pairs.rows) as usize]
            }
            Chances::ChungLu { out, .. } | Chances::Odds { out, .. } => out[node as usize],
            _ => 1.0,
        }
    }

    fn key(&self, (u, v): Edge) -> [u64; 2] {
        match self.chances {
            Chances::Matrix(_) if self.is_binned => [bin(self.written((u, v))), 0],
            Chances::Matrix(_) => [self.written((u, v)).to_bits(), 0],
            _ => {
                let classes = (self.class[0][u as usize], self.class[1][(v - self.pairs.rows) as usize]);
                <[u32; 2]>::from(self.pairs.kind.normalise(classes)).map(u64::from)
            }
        }
    }

    /// The stratum of an edge that can come.
    pub(super) fn place(&self, edge: Edge) -> usize {
        self.places[&self.key(edge)] as usize
    }

    /// The side and the number of each node that an edge counts for.
    pub(super) fn ends(&self, (u, v): Edge) -> impl Iterator<Item = (usize, usize)> + use<> {
        let is_undirected = self.pairs.kind == Kind::Undirected;
        let target = (!is_undirected || u != v).then_some((usize::from(!is_undirected), v as usize));
        [(0, u as usize)].into_iter().chain(target)
    }

    fn add_to_nodes(&mut self, edge: Edge, sign: f64) {
        let chance = self.written(edge);
        self.ends(edge).for_each(|(side, node)| self.nodes[side][node].add(sign, sign * chance, chance));
    }

    fn sort_cells(&mut self) {
        let edges: Vec<Edge> = (0..self.pairs.len())
            .map(|place| self.pairs.nth(place))
            .filter(|&edge| self.written(edge) > 0.0)
            .collect();
        let mut levels = rustc_hash::FxHashSet::default();
        self.is_binned =
            edges.iter().any(|&edge| levels.insert(self.key(edge)) && levels.len() > MOST_LEVELS);
        let mut lists: BTreeMap<[u64; 2], Vec<Edge>> = BTreeMap::new();
        for edge in edges {
            self.add_to_nodes(edge, 1.0);
            lists.entry(self.key(edge)).or_default().push(edge);
        }
        for (key, list) in lists {
            let chances = || list.iter().map(|&edge| self.written(edge));
            let mut group = PairGroup::default();
            chances().for_each(|chance| group.add(1.0, chance, chance));
            let highest = chances().fold(0.0, f64::max);
            self.places.insert(key, self.strata.len() as u32);
            self.strata.push(Stratum { group, highest, members: Members::Listed(list) });
        }
    }

    /// One node for each weight in a class, and how many have that weight.
    fn distinct_weights(&self, side: usize, nodes: &[u32]) -> Vec<(u32, f64)> {
        let mut nodes = nodes.to_vec();
        nodes.sort_by(|&u, &v| self.weight(side, u).total_cmp(&self.weight(side, v)));
        let alike = nodes.chunk_by(|&u, &v| self.weight(side, u) == self.weight(side, v));
        alike.map(|nodes| (nodes[0], nodes.len() as f64)).collect()
    }

    /// Takes O(nodes × classes) where chances are in proportion to the weights, and elsewhere O(nodes ×
    /// distinct weights).
    fn sort_classes(&mut self) -> Result<(), Error> {
        // The number of each class that has nodes, its heaviest node, and its whole weight.
        let classes = [0, 1].map(|side| {
            let summary = |(class, nodes): (usize, &Vec<u32>)| {
                let heaviest =
                    nodes.iter().max_by(|&&u, &&v| self.weight(side, u).total_cmp(&self.weight(side, v)))?;
                Some((class, *heaviest, nodes.iter().map(|&node| self.weight(side, node)).sum::<f64>()))
            };
            self.members[side].iter().enumerate().filter_map(summary).collect::<Vec<_>>()
        });
        let (is_undirected, mut edges) = (self.pairs.kind == Kind::Undirected, 0.0);
        for (from, to) in classes[0].iter().flat_map(|from| classes[1].iter().map(move |to| (from, to))) {
            let (highest, between) = (self.written((from.1, to.1)), [from.0, to.0]);
            if highest == 0.0 {
                continue;
            }
            let pairs = self.members[0][from.0].len() as f64 * self.members[1][to.0].len() as f64;
            edges += pairs * highest / 4.0;
            if edges > MAX_EDGES as f64 {
                return Err(too_many("edges", MAX_EDGES));
            }
            let mut expected = 0.0;
            for (side, (_, heaviest, weight)) in
                [(0, *to), (1, *from)].into_iter().take(if is_undirected { 1 } else { 2 })
            {
                let [own, others] = [side, 1 - side].map(|side| &self.members[side][between[side]]);
                let distinct = OnceCell::new();
                for &node in own {
                    let chance =
                        |other: u32| self.written(if side == 0 { (node, other) } else { (other, node) });
                    let top = chance(heaviest);
                    let sum = match top == 1.0 || matches!(self.chances, Chances::Odds { .. }) {
                        true => (distinct.get_or_init(|| self.distinct_weights(1 - side, others)).iter())
                            .map(|&(other, count)| count * chance(other))
                            .sum(),
                        false => top * weight / self.weight(1 - side, heaviest),
                    };
                    self.nodes[side][node as usize].add(others.len() as f64, sum, top);
                    expected += if side == 0 { sum } else { 0.0 };
                }
            }
            let place =
                *self.places.entry(self.key((from.1, to.1))).or_insert(self.strata.len() as u32) as usize;
            if place == self.strata.len() {
                self.strata.push(Stratum {
                    group: PairGroup::default(),
                    highest,
                    members: Members::Between(between),
                });
            }
            // An undirected pair is met from both its ends.
            let share = if is_undirected { 0.5 } else { 1.0 };
            self.strata[place].group.add(share * pairs, share * expected, highest);
        }
        let loops =
            (0..if self.pairs.kind == Kind::Bipartite { 0 } else { self.pairs.nodes }).map(|v| (v, v));
        for edge in loops.chain(self.pairs.options.forbid.clone().into_iter().filter(|(u, v)| u != v)) {
            let (chance, is_allowed) = (self.written(edge), self.pairs.allows(edge));
            let Some(&place) = self.places.get(&self.key(edge)) else { continue };
            let counted = if is_undirected && edge.0 == edge.1 { 0.5 } else { 1.0 };
            let missing = f64::from(is_allowed) - counted;
            self.strata[place as usize].group.add(missing, missing * chance, chance);
            if !is_allowed {
                self.add_to_nodes(edge, -1.0);
            }
        }
        Ok(())
    }

    /// The number of places in a stratum. Not each holds a pair.
    pub(super) fn len(&self, stratum: &Stratum) -> u64 {
        match &stratum.members {
            Members::Between([from, to]) => {
                self.members[0][*from].len() as u64 * self.members[1][*to].len() as u64
            }
            Members::Listed(edges) => edges.len() as u64,
        }
    }

    /// The pair at a place, if it is allowed, and is not at another place too.
    pub(super) fn nth(&self, stratum: &Stratum, place: u64) -> Option<Edge> {
        let (from, to) = match &stratum.members {
            Members::Between([from, to]) => (*from, *to),
            Members::Listed(edges) => return Some(edges[place as usize]),
        };
        let (sources, targets) = (&self.members[0][from], &self.members[1][to]);
        let (u, v) = (
            sources[(place / targets.len() as u64) as usize],
            targets[(place % targets.len() as u64) as usize],
        );
        let is_repeat = self.pairs.kind == Kind::Undirected && from == to && u > v;
        (!is_repeat && self.pairs.allows((u, v))).then(|| self.pairs.kind.normalise((u, v)))
    }

    /// Every pair of the strata that `is_wanted`, with its chance.
    pub(super) fn pairs_of(&self, is_wanted: impl Fn(&Stratum) -> bool) -> impl Iterator<Item = (Edge, f64)> {
        let strata = self.strata.iter().filter(move |stratum| is_wanted(stratum));
        let edges =
            strata.flat_map(|stratum| (0..self.len(stratum)).filter_map(|place| self.nth(stratum, place)));
        edges.map(|edge| (edge, self.written(edge)))
    }

    /// Which edges a stratum holds, in words that follow "edges".
    pub(super) fn name(&self, stratum: &Stratum) -> String {
        let about = significant(stratum.group.expected / stratum.group.pairs, 2);
        match (&self.chances, &stratum.members) {
            (Chances::Blocks { .. }, Members::Between([from, to])) if from == to => {
                format!("within block {from}")
            }
            (Chances::Blocks { .. }, Members::Between([from, to])) => {
                format!("from block {from} to block {to}")
            }
            (Chances::Matrix(_), _) if !self.is_binned => format!("among the pairs of chance {about}"),
            _ => format!("among some pairs with a chance near {about}"),
        }
    }
}
