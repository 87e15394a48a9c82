//! All graphs of a space, with a constant-time map from graph to index.

use std::ops::ControlFlow;

use super::{Diagram, Roll};
use crate::graph::{fingerprint, is_connected, sort_edges};
use crate::{Edge, Error, Space};

/// The most graphs that can be listed. The index takes about 20 bytes for each.
pub const MAX_LISTED: usize = 20_000_000;

const EMPTY: u32 = u32::MAX;

/// The graphs of a space, numbered from 0.
///
/// ```
/// let listing = fairdraw::Listing::new(&"directed:1x3/1x3".parse()?)?;
/// let graphs: Vec<_> = (0..listing.len()).map(|index| listing.graph(index)).collect();
/// assert!(graphs.len() == 2 && graphs.contains(&vec![(0, 2), (1, 0), (2, 1)]));
/// # Ok::<(), fairdraw::Error>(())
/// ```
///
/// The index stores one hash for each graph, and the hashes are checked to be distinct. Since the
/// list is complete, the map is exact for every graph of the space.
pub struct Listing {
    space: Space,
    graphs: Graphs,
    salt: u64,
    hashes: Vec<u64>,
    /// Open addressing from hash to index.
    slots: Vec<u32>,
}

enum Graphs {
    /// With the ranks of the connected graphs, if the space has only those.
    Paths(Diagram, Option<Vec<u32>>),
    Written(Roll),
}

impl Graphs {
    fn new(space: &Space, most: usize) -> Result<Self, Error> {
        if let Some(rules) = space.rules() {
            return Roll::new(&**rules, most, space.connected_only()).map(Self::Written);
        }
        let diagram = Diagram::new(space, most as u128)?;
        let kept = space.connected_only().then(|| {
            let (mut kept, mut rank) = (Vec::new(), 0);
            let _ = diagram.for_each(|edges| {
                kept.extend(is_connected(space.nodes(), edges).then_some(rank));
                rank += 1;
                ControlFlow::<()>::Continue(())
            });
            kept
        });
        Ok(Self::Paths(diagram, kept))
    }

    fn probabilities(&self) -> Option<&[f64]> {
        if let Self::Written(roll) = self { roll.probabilities.as_deref() } else { None }
    }
}

impl Listing {
    /// Lists a space of at most 20 million graphs.
    pub fn new(space: &Space) -> Result<Self, Error> {
        Self::at_most(space, MAX_LISTED)
    }

    /// Lists a space, or fails early if it has more than `most` graphs, connected or not.
    pub fn at_most(space: &Space, most: usize) -> Result<Self, Error> {
        let graphs = Graphs::new(space, most.min(MAX_LISTED))?;
        let mut listing = Self { space: space.clone(), graphs, salt: 0, hashes: vec![], slots: vec![] };
        while !listing.build_index() {
            listing.salt = crate::random::mix(listing.salt);
        }
        Ok(listing)
    }

    /// False if two graphs share a hash.
    fn build_index(&mut self) -> bool {
        let mut hashes = Vec::with_capacity(self.len());
        self.for_each(|_, edges| hashes.push(fingerprint(self.space.kind(), edges, self.salt)));
        self.hashes = hashes;
        self.slots = vec![EMPTY; (self.len() * 3 / 2 + 1).next_power_of_two()];
        (0..self.len()).all(|index| {
            let slot = self.slot(self.hashes[index]);
            std::mem::replace(&mut self.slots[slot], index as u32) == EMPTY
        })
    }

    /// Where `hash` is, or would go.
    fn slot(&self, hash: u64) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot] != EMPTY && self.hashes[self.slots[slot] as usize] != hash {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The space that was listed.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The number of graphs, which is at least 1.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        match &self.graphs {
            Graphs::Paths(diagram, kept) => kept.as_ref().map_or(diagram.graphs() as usize, Vec::len),
            Graphs::Written(roll) => roll.len(),
        }
    }

    /// The probability that the law of the space gives to the graph at `index`.
    pub fn probability(&self, index: usize) -> f64 {
        self.graphs.probabilities().map_or(1.0 / self.len() as f64, |probabilities| probabilities[index])
    }

    /// The probability of each graph in turn.
    pub fn law(&self) -> Vec<f64> {
        (0..self.len()).map(|index| self.probability(index)).collect()
    }

    /// The index of a graph, in O(E) whatever the size of the space. Validate a graph of unknown
    /// origin first: one outside the space gives `None` unless its 64-bit hash collides.
    pub fn index(&self, edges: &[Edge]) -> Option<usize> {
        let index = self.slots[self.slot(fingerprint(self.space.kind(), edges, self.salt))];
        (index != EMPTY).then_some(index as usize)
    }

    /// The sorted edges of the graph at `index`.
    pub fn graph(&self, index: usize) -> Vec<Edge> {
        let mut edges = match &self.graphs {
            Graphs::Paths(diagram, kept) => {
                diagram.graph(kept.as_ref().map_or(index, |kept| kept[index] as usize) as u128)
            }
            Graphs::Written(roll) => return roll.graph(index).to_vec(),
        };
        sort_edges(self.space.kind(), &mut edges);
        edges
    }

    /// Visits each index with its graph, whose edges come in no set order.
    pub fn for_each(&self, mut visit: impl FnMut(usize, &[Edge])) {
        let (diagram, kept) = match &self.graphs {
            Graphs::Paths(diagram, kept) => (diagram, kept),
            Graphs::Written(roll) => {
                return roll.graphs().enumerate().for_each(|(index, edges)| visit(index, edges));
            }
        };
        let (mut rank, mut index) = (0, 0);
        let _ = diagram.for_each(|edges| {
            if kept.as_ref().is_none_or(|kept| kept.get(index) == Some(&rank)) {
                visit(index, edges);
                index += 1;
            }
            rank += 1;
            ControlFlow::<()>::Continue(())
        });
    }
}

impl Space {
    /// The connected graphs of this space (weakly connected, if directed), for samplers that
    /// promise only those. They keep their relative probabilities. The space must be small enough to list.
    ///
    /// Fails with [`Error::NotGraphical`] if none is connected.
    pub fn connected(&self) -> Result<Self, Error> {
        let graphs = Graphs::new(self, MAX_LISTED).map_err(|error| match error {
            Error::Limit { limit, .. } => {
                Error::limit(limit, "only a space that can be listed can be kept connected")
            }
            other => other,
        })?;
        let keep = |edges: &[Edge]| match is_connected(self.nodes(), edges) {
            true => ControlFlow::Break(edges.to_vec()),
            false => ControlFlow::Continue(()),
        };
        let start = keep(self.start()).break_value().or_else(|| match &graphs {
            Graphs::Paths(diagram, _) => diagram.for_each(keep).break_value(),
            Graphs::Written(roll) => roll.graphs().try_for_each(keep).break_value(),
        });
        let which = if self.family().fixes_degrees() { "with these degrees" } else { "of them" };
        let mut start = start.ok_or_else(|| Error::NotGraphical(format!("none {which} is connected")))?;
        sort_edges(self.kind(), &mut start);
        Ok(self.connected_from(start))
    }
}
