//! The sets of nodes that form a motif.

use std::ops::ControlFlow;

use super::adjacency::{Adjacency, BACKWARD, BOTH, FORWARD, Ranks, split};
use super::four_node_graphs::orders;
use super::named_motif::{NamedMotif, ROLES, shapes};
use crate::number_format::Joined;
use crate::{Edge, Error, Kind, Space};

/// A motif of three or four nodes, to be looked for in a network.
///
/// ```
/// use fairdraw::null::Motif;
/// use fairdraw::{Degrees, Space};
///
/// let degrees = Degrees::Directed { out: vec![0, 1, 2], into: vec![2, 1, 0] };
/// let network = Space::with_start(degrees, vec![(2, 1), (2, 0), (1, 0)])?;
/// let motif = Motif::new(&network, "feed-forward-loop")?;
/// assert_eq!((motif.name(), motif.edges()), ("030T", &[(0, 1), (0, 2), (2, 1)][..]));
/// assert_eq!(motif.occurrences(), [[2, 0, 1]]);
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Motif {
    network: Space,
    shape: NamedMotif,
}

impl Motif {
    /// The motif that `triads` or `four-node` reports under this name, in the start graph of `network`.
    /// A four-node motif also answers to its id, and a triad to its description with hyphens for spaces.
    pub fn new(network: &Space, name: &str) -> Result<Self, Error> {
        if !network.start_is_observed() {
            return Err(Error::Setting(
                "only degrees were given; motifs can be listed only in a network".into(),
            ));
        }
        let (mut shapes, wanted) = (shapes(network.kind()), name.trim().replace(' ', "-"));
        let is_wanted = |name: &str| name.eq_ignore_ascii_case(&wanted);
        let by_name = shapes.iter().position(|shape| is_wanted(&shape.name));
        let Some(found) =
            by_name.or(shapes.iter().position(|shape| shape.alias.as_deref().is_some_and(is_wanted)))
        else {
            let names = shapes.iter().map(|shape| &shape.name[..]).filter(|name| !name.starts_with("id"));
            return Err(Error::Setting(format!(
                "{} networks have no motif `{name}`; choose from {}, or another name that `four-node` reports",
                network.kind(),
                names.joined(", ")
            )));
        };
        Ok(Self { network: network.simplified(network.start()), shape: shapes.swap_remove(found) })
    }

    /// Its name in reports.
    pub fn name(&self) -> &str {
        &self.shape.name
    }

    /// The letter of each of its nodes in reports.
    pub fn roles(&self) -> &'static [&'static str] {
        &ROLES[..self.shape.nodes()]
    }

    /// Its edges, between places in [`Motif::roles`].
    pub fn edges(&self) -> &[Edge] {
        &self.shape.edges
    }

    /// Each set of nodes that has just these edges among them, once, in the order of the roles.
    pub fn occurrences(&self) -> Vec<Vec<u32>> {
        let mut all = Vec::new();
        let _ = self.for_each_occurrence(|nodes| {
            all.push(nodes.to_vec());
            ControlFlow::<()>::Continue(())
        });
        all
    }

    /// The same one by one, for a motif with too many to hold, until `visit` breaks off.
    pub fn for_each_occurrence<B>(&self, mut visit: impl FnMut(&[u32]) -> ControlFlow<B>) -> ControlFlow<B> {
        let ranks = Ranks::new(&self.network);
        let mut node_at = vec![0; ranks.place.len()];
        (0..).zip(&ranks.place).for_each(|(node, &place)| node_at[place as usize] = node);
        let mut graph = Adjacency::new(ranks.clone());
        graph.load(self.network.start());
        let search = Search::new(&self.shape, self.network.kind(), &graph, &node_at);
        ranks.place.iter().try_for_each(|&first| search.extend([first as usize; 4], 1, &mut visit))
    }
}

/// Fills the roles one at a time, each from the neighbours of one that is filled.
struct Search<'a> {
    graph: &'a Adjacency,
    node_at: &'a [u32],
    joins: [[u32; 4]; 4],
    /// The roles, the best joined first.
    order: Vec<usize>,
    /// Pairs of roles whose nodes must ascend, which leaves one of the motif's symmetries.
    ascending: Vec<(usize, usize)>,
}

impl<'a> Search<'a> {
    fn new(shape: &NamedMotif, kind: Kind, graph: &'a Adjacency, node_at: &'a [u32]) -> Self {
        let (roles, mut joins) = (shape.nodes(), [[0; 4]; 4]);
        let undirected = if kind == Kind::Undirected { BOTH } else { 0 };
        for &(u, v) in &shape.edges {
            joins[u as usize][v as usize] |= FORWARD | undirected;
            joins[v as usize][u as usize] |= BACKWARD | undirected;
        }
        let mut order = Vec::new();
        while let Some(next) = (0..roles).filter(|role| !order.contains(role)).max_by_key(|&role| {
            let joined = |&other: &usize| joins[role][other] != 0;
            (order.iter().copied().filter(joined).count(), (0..roles).filter(joined).count(), roles - role)
        }) {
            order.push(next);
        }
        let symmetries = orders(roles as u32).into_iter().filter(|to| {
            (0..roles).all(|u| (0..roles).all(|v| joins[u][v] == joins[to[u] as usize][to[v] as usize]))
        });
        let first_moved =
            |to: Vec<u32>| (0..roles).map(|role| (role, to[role] as usize)).find(|(a, b)| a != b);
        Self { graph, node_at, joins, order, ascending: symmetries.filter_map(first_moved).collect() }
    }

    fn extend<B>(
        &self,
        mut places: [usize; 4],
        filled: usize,
        visit: &mut impl FnMut(&[u32]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (earlier, Some(&role)) = (&self.order[..filled], self.order.get(filled)) else {
            return visit(&places.map(|place| self.node_at[place])[..filled]);
        };
        let joined = earlier.iter().copied().filter(|&other| self.joins[other][role] != 0);
        let from = joined.min_by_key(|&other| places[other]).expect("a motif is connected");
        let is_filled = |other: usize| other == role || earlier.contains(&other);
        for (place, join) in self.graph.all(places[from]).iter().copied().map(split) {
            places[role] = place;
            let fits = |&other: &usize| {
                places[other] != place && self.graph.join(places[other], place) == self.joins[other][role]
            };
            let ascends = |&(a, b): &(usize, usize)| {
                !is_filled(a) || !is_filled(b) || self.node_at[places[a]] < self.node_at[places[b]]
            };
            if join == self.joins[from][role]
                && self.ascending.iter().all(ascends)
                && earlier.iter().all(fits)
            {
                self.extend(places, filled + 1, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}
