//! Isomorphism classes of a listed space.
//!
//! An isomorphism between two graphs of one space can only exchange nodes of equal degrees. So the
//! classes are the orbits of the group of such exchanges, and for each set of alike nodes one
//! transposition and one rotation generate it. No canonical labelling is needed. Rows and columns
//! of a bipartite space are never exchanged, and nor is a node of a forbidden pair. Where the degrees
//! are free, all other nodes are alike.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Listing;
use crate::graph::Partition;
use crate::{Edge, Space};

/// The classes, numbered in order of their first graph.
pub struct Classes {
    /// The class of each graph.
    pub of_graph: Vec<u32>,
    /// The number of graphs in each class.
    pub sizes: Vec<u64>,
    /// The probability of each class under the law of the space.
    pub shares: Vec<f64>,
    /// The index of the first graph of each class.
    pub representatives: Vec<usize>,
}

impl Classes {
    /// Takes O(graphs × edges × distinct degrees).
    pub fn new(listing: &Listing) -> Self {
        let generators = Self::generators(listing.space());
        let mut orbits = Partition::new(listing.len());
        let mut image: Vec<Edge> = Vec::new();
        listing.for_each(|index, edges| {
            for relabel in &generators {
                image.clear();
                image.extend(edges.iter().map(|&(u, v)| (relabel[u as usize], relabel[v as usize])));
                let other = listing.index(&image).expect("exchanging alike nodes keeps a graph in its space");
                orbits.join(index as u32, other as u32);
            }
        });
        let mut classes =
            Self { of_graph: Vec::new(), sizes: Vec::new(), shares: Vec::new(), representatives: Vec::new() };
        for index in 0..listing.len() {
            let first = orbits.least(index as u32) as usize;
            if first == index {
                classes.representatives.push(index);
                classes.sizes.push(0);
            }
            let class = classes.of_graph.get(first).copied().unwrap_or(classes.sizes.len() as u32 - 1);
            classes.of_graph.push(class);
            classes.sizes[class as usize] += 1;
        }
        // Alike nodes are alike to the law too.
        let share = |(&size, &first): (&u64, &usize)| match listing.space().is_uniform() {
            true => size as f64 / listing.len() as f64,
            false => size as f64 * listing.probability(first),
        };
        classes.shares = classes.sizes.iter().zip(&classes.representatives).map(share).collect();
        classes
    }

    /// Relabellings of the nodes that generate all symmetries of the space.
    pub fn generators(space: &Space) -> Vec<Vec<u32>> {
        let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        let apart: FxHashSet<u32> = space.options().forbid.iter().flat_map(|&(u, v)| [u, v]).collect();
        for v in (0..space.nodes()).filter(|&v| !apart.contains(&(v as u32))) {
            let stubs = space.family().fixes_degrees().then(|| space.degrees().stubs_of(v));
            if stubs.is_none_or(|stubs| stubs.total() > 0) {
                alike.entry((stubs, v < space.rows())).or_default().push(v);
            }
        }
        let rotation = |nodes: &[usize]| {
            let mut relabel: Vec<u32> = (0..space.nodes() as u32).collect();
            for (i, &v) in nodes.iter().enumerate() {
                relabel[v] = nodes[(i + 1) % nodes.len()] as u32;
            }
            relabel
        };
        let pairs = alike.values().filter(|nodes| nodes.len() > 2).map(|nodes| rotation(&nodes[..2]));
        pairs.chain(alike.values().filter(|nodes| nodes.len() > 1).map(|nodes| rotation(nodes))).collect()
    }
}
