//! A key under which partial graphs that differ only in their labels tend to meet.
//!
//! The key is the graph itself, relabelled by an exchange of nodes with equal degrees. So equal keys
//! always mean isomorphic graphs. The relabelling comes from colour refinement without backtracking;
//! where that is fooled, isomorphic graphs get different keys, which costs time but no accuracy.

use crate::graph::{distinct, marked, pack, sort_edges};
use crate::random::mix;
use crate::{Edge, Kind, Space};

pub(super) struct Canonical {
    kind: Kind,
    /// The nodes that have stubs, by ascending colour.
    nodes: Vec<u32>,
    /// For each node, a colour that only nodes of equal degrees share.
    degrees: Vec<u64>,
}

impl Canonical {
    pub(super) fn new(space: &Space) -> Self {
        let stubs = space.degrees().stubs();
        let sorts = distinct(stubs.clone());
        let degrees: Vec<u64> =
            stubs.iter().map(|own| sorts.partition_point(|other| other < own) as u64).collect();
        let nodes = (0..space.nodes() as u32).filter(|&v| stubs[v as usize].total() > 0).collect();
        Self { kind: space.kind(), nodes, degrees }
    }

    pub(super) fn key(&self, edges: &[Edge]) -> Vec<Edge> {
        let (mut colours, mut order) = (self.degrees.clone(), self.nodes.clone());
        let has_edge = marked(colours.len(), edges.iter().flat_map(|&(u, v)| [u, v]));
        let mut distinct = 0;
        // Every pass or two splits a colour, unless hashes collide.
        for _ in 0..2 * order.len() + 1 {
            colours = self.refine(&colours, edges);
            order.sort_unstable_by_key(|&v| (self.degrees[v as usize], colours[v as usize]));
            let cells = || order.chunk_by(|&u, &v| colours[u as usize] == colours[v as usize]);
            if std::mem::replace(&mut distinct, cells().count()) == distinct {
                let Some(cell) = cells().find(|cell| cell.len() > 1 && has_edge[cell[0] as usize]) else {
                    break;
                };
                let chosen = cell[0] as usize;
                colours[chosen] = mix(!colours[chosen]);
            }
        }
        let mut labels = vec![0; colours.len()];
        (0..).zip(&order).for_each(|(label, &v)| labels[v as usize] = label);
        let mut key: Vec<Edge> =
            edges.iter().map(|&(u, v)| (labels[u as usize], labels[v as usize])).collect();
        sort_edges(self.kind, &mut key);
        key
    }

    /// Mixes into each colour those of the node's neighbours.
    fn refine(&self, colours: &[u64], edges: &[Edge]) -> Vec<u64> {
        let inward = pack((1, u32::from(self.kind != Kind::Undirected)));
        let mut next: Vec<u64> = colours.iter().map(|&colour| mix(colour)).collect();
        for &(u, v) in edges {
            let (u, v) = (u as usize, v as usize);
            next[u] = next[u].wrapping_add(mix(mix(colours[v]) ^ pack((1, 0))));
            next[v] = next[v].wrapping_add(mix(mix(colours[u]) ^ inward));
        }
        next
    }
}
