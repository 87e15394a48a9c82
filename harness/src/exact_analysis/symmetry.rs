//! The relabellings of nodes that a chain is checked to respect.
//!
//! If P(σx, σy) = P(x, y) for all x and y, then the starts x and σx are equally far from uniform
//! at every step. A step that looks at node numbers may respect only some relabellings, or none.

use super::sparse_matrix::{Matrix, nearly_equal};
use crate::graph::Partition;
use crate::work_budget::Meter;
use crate::{Error, Listing};

/// Sets of graphs that the chain treats alike.
pub(super) struct Orbits {
    /// The least graph in the orbit of each graph.
    pub leaders: Vec<usize>,
    /// Whether the chain respects every symmetry of the space.
    pub complete: bool,
}

impl Orbits {
    pub(super) fn new(matrix: &Matrix, listing: &Listing, meter: &mut Meter) -> Result<Self, Error> {
        let (mut orbits, mut complete) = (Partition::new(listing.len()), true);
        for images in listing.symmetries() {
            meter.charge(2 * matrix.entries() + listing.len() * listing.space().edges(), 0)?;
            let image = |graph: usize| images[graph] as usize;
            if matrix.moves().all(|(from, to, p)| nearly_equal(p, matrix.get(image(from), image(to)))) {
                (0..).zip(images).for_each(|(graph, image)| _ = orbits.join(graph, image));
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
