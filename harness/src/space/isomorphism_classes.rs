//! Isomorphism classes of a listed space: the orbits of the symmetries that its ensemble declares.

use super::Listing;
use crate::graph::Partition;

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
        let mut orbits = Partition::new(listing.len());
        for images in listing.symmetries() {
            (0..).zip(images).for_each(|(graph, image)| _ = orbits.join(graph, image));
        }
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
}
