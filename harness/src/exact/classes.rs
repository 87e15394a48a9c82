//! Isomorphism classes of a listed space.
//!
//! An isomorphism between two graphs of one space can only exchange nodes of equal degrees. So the
//! classes are the orbits of the group of such exchanges, and for each set of alike nodes one
//! transposition and one rotation generate it. No canonical labelling is needed. Rows and columns
//! of a bipartite space are never exchanged.

use std::collections::BTreeMap;

use super::Listing;
use crate::graph::Partition;
use crate::{Edge, Space};

/// The classes, numbered in order of their first graph.
pub struct Classes {
    /// The class of each graph.
    pub of_graph: Vec<u32>,
    /// The number of graphs in each class.
    pub sizes: Vec<u64>,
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
        let mut classes = Self { of_graph: Vec::new(), sizes: Vec::new(), representatives: Vec::new() };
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
        classes
    }

    /// Relabellings of the nodes that generate all symmetries of the space.
    pub fn generators(space: &Space) -> Vec<Vec<u32>> {
        let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (v, stubs) in space.degrees().stubs().into_iter().enumerate().filter(|(_, s)| s.total() > 0) {
            alike.entry(stubs).or_default().push(v);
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
