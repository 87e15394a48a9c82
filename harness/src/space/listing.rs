//! All graphs of a space, with a constant-time map from graph to index.

use hashbrown::HashTable;

use super::COUNTING;
use crate::ensemble::{ExplicitListing, GraphList, MAX_LISTED};
use crate::graph::{Drawn, ValuedGraph, sort_edges};
use crate::work_budget::Meter;
use crate::{Budget, Edge, EdgeValues, Error, Space};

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
    graphs: GraphList,
    /// What the edges of each graph carry, if anything.
    values: Vec<EdgeValues>,
    salt: u64,
    hashes: Vec<u64>,
    /// The index of each graph, found by its hash.
    indices: HashTable<u32>,
}

impl Listing {
    /// Lists a space of at most 20 million graphs.
    pub fn new(space: &Space) -> Result<Self, Error> {
        Self::at_most(space, MAX_LISTED)
    }

    /// Lists a space, or fails early if it has more than `most` graphs, connected or not.
    pub fn at_most(space: &Space, most: usize) -> Result<Self, Error> {
        let (graphs, values) = match space.value_law() {
            None => (space.ensemble.graph_list(most.min(MAX_LISTED), space.connected)?, Vec::new()),
            Some(law) => {
                let (graphs, probabilities) = law.graphs(space, &mut Meter::new(Budget::QUICK, COUNTING))?;
                if graphs.len() > most {
                    return Err(Error::limit(
                        format!("this space has more than {most} graphs"),
                        COUNTING.instead,
                    ));
                }
                let edges = ExplicitListing::of(graphs.iter().map(|graph| &graph.edges[..]), probabilities);
                (GraphList::Explicit(edges), graphs.into_iter().map(|graph| graph.values).collect())
            }
        };
        let mut listing =
            Self { space: space.clone(), graphs, values, salt: 0, hashes: vec![], indices: HashTable::new() };
        while !listing.build_index() {
            listing.salt = crate::random::mix(listing.salt);
        }
        Ok(listing)
    }

    /// False if two graphs share a hash.
    fn build_index(&mut self) -> bool {
        let mut hashes = Vec::with_capacity(self.len());
        self.for_each(|index, edges| {
            hashes.push(self.with_values(index, edges).fingerprint(self.space.kind(), self.salt))
        });
        (self.hashes, self.indices) = (hashes, HashTable::with_capacity(self.len()));
        let hash_of = |&index: &u32| self.hashes[index as usize];
        (0..).zip(&self.hashes).all(|(index, &hash)| {
            *self.indices.entry(hash, |other| hash_of(other) == hash, hash_of).or_insert(index).get() == index
        })
    }

    /// The space that was listed.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The number of graphs, which is at least 1.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.graphs.len()
    }

    /// The probability that the law of the space gives to the graph at `index`.
    pub fn probability(&self, index: usize) -> f64 {
        self.graphs.probability(index)
    }

    /// The probability of each graph in turn.
    pub fn law(&self) -> Vec<f64> {
        (0..self.len()).map(|index| self.probability(index)).collect()
    }

    /// The index of a graph, in O(E) whatever the size of the space. Validate a graph of unknown
    /// origin first: one outside the space gives `None` unless its 64-bit hash collides.
    pub fn index(&self, edges: &[Edge]) -> Option<usize> {
        self.index_of(Drawn::Edges(edges))
    }

    pub(crate) fn index_of(&self, graph: Drawn<'_>) -> Option<usize> {
        let hash = graph.fingerprint(self.space.kind(), self.salt);
        self.indices.find(hash, |&index| self.hashes[index as usize] == hash).map(|&index| index as usize)
    }

    /// The sorted edges of the graph at `index`.
    pub fn graph(&self, index: usize) -> Vec<Edge> {
        let mut edges = self.graphs.graph(index);
        sort_edges(self.space.kind(), &mut edges);
        edges
    }

    /// What the edges of that graph carry, if the space is [under](Space::under) a null model with weights or
    /// types. Graphs that differ only in those are listed apart, and [`Listing::index`] finds none of them.
    pub fn values(&self, index: usize) -> Option<&EdgeValues> {
        self.values.get(index)
    }

    pub(crate) fn valued_graph(&self, index: usize) -> ValuedGraph {
        self.with_values(index, &self.graph(index)).into()
    }

    fn with_values<'a>(&'a self, index: usize, edges: &'a [Edge]) -> Drawn<'a> {
        self.values(index).map_or(Drawn::Edges(edges), |values| Drawn::Valued(edges, values))
    }

    /// Visits each index with its graph, whose edges come in no set order.
    pub fn for_each(&self, visit: impl FnMut(usize, &[Edge])) {
        self.graphs.for_each(visit);
    }

    /// For each symmetry that the ensemble declares and that does keep its law, the image of every graph.
    pub(crate) fn symmetries(&self) -> impl Iterator<Item = Vec<u32>> {
        self.space.ensemble.symmetries().into_iter().filter_map(|relabel| {
            let (mut images, mut edges) = (Vec::with_capacity(self.len()), Vec::new());
            let renamed = |v: u32| relabel.get(v as usize).copied().unwrap_or(u32::MAX);
            self.for_each(|index, graph| {
                edges.clear();
                edges.extend(graph.iter().map(|&(u, v)| (renamed(u), renamed(v))));
                let is_as_likely =
                    |&image: &usize| (self.probability(image) / self.probability(index) - 1.0).abs() < 1e-9;
                images.extend(
                    self.index_of(self.with_values(index, &edges))
                        .filter(is_as_likely)
                        .map(|image| image as u32),
                );
            });
            (images.len() == self.len()).then_some(images)
        })
    }
}
