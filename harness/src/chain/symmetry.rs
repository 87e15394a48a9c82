//! The relabellings of nodes that a chain is checked to respect.
//!
//! If P(σx, σy) = P(x, y) for all x and y, then the starts x and σx are equally far from uniform
//! at every step. A step that looks at node numbers may respect only some relabellings, or none.

use super::matrix::{Matrix, nearly_equal};
use crate::exact::{Classes, Listing, Meter};
use crate::graph::Partition;
use crate::{Edge, Error};

/// Sets of graphs that the chain treats alike.
pub(super) struct Orbits {
    /// The least graph in the orbit of each graph.
    pub leaders: Vec<usize>,
    /// Whether the chain respects every exchange of nodes with equal degrees.
    pub complete: bool,
}

impl Orbits {
    pub(super) fn new(matrix: &Matrix, listing: &Listing, meter: &mut Meter) -> Result<Self, Error> {
        let (mut orbits, mut complete) = (Partition::new(listing.len()), true);
        let mut edges: Vec<Edge> = Vec::new();
        for relabel in Classes::generators(listing.space()) {
            meter.charge(2 * matrix.entries() + listing.len() * listing.space().edges(), 0)?;
            let mut images = Vec::with_capacity(listing.len());
            listing.for_each(|_, graph| {
                edges.clear();
                edges.extend(graph.iter().map(|&(u, v)| (relabel[u as usize], relabel[v as usize])));
                images.push(listing.index(&edges).expect("a relabelled graph stays in its space"));
            });
            if matrix.moves().all(|(from, to, p)| nearly_equal(p, matrix.get(images[from], images[to]))) {
                for (graph, &image) in images.iter().enumerate() {
                    orbits.join(graph as u32, image as u32);
                }
            } else {
                complete = false;
            }
        }
        let leaders = (0..listing.len() as u32).map(|graph| orbits.least(graph) as usize).collect();
        Ok(Self { leaders, complete })
    }

    /// One graph from each orbit.
    pub(super) fn starts(&self) -> Vec<usize> {
        (0..self.leaders.len()).filter(|&graph| self.leaders[graph] == graph).collect()
    }
}
