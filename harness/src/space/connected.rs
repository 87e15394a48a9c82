//! The connected graphs of a space.

use super::{COUNTING, Space};
use crate::ensemble::{ExactSampler, Links, MAX_LISTED, rejection};
use crate::graph::{Partition, is_connected};
use crate::work_budget::Meter;
use crate::{Budget, Edge, Error, Kind, Rng};

/// About what it costs to see whether one graph of a list is connected.
pub(super) const WORK_TO_SIFT: usize = 50;
/// The search for a connected start looks at each edge, or tries a partner for each node, at most so many
/// times.
const PASSES: usize = 200;

impl Space {
    /// The connected graphs of this space (weakly connected, if directed), of any size. They keep their
    /// relative probabilities.
    ///
    /// It keeps its start if that is connected, and else builds one. Fails with [`Error::NotGraphical`] if
    /// none is connected.
    pub fn connected(&self) -> Result<Self, Error> {
        if is_connected(self.nodes(), &self.start) {
            return Ok(Self { connected: true, ..self.clone() });
        } else if self.model.is_some() {
            return Err(Error::Setting(format!("{self} is not connected; ask for that in its null model")));
        }
        let which = if self.fixes_degrees() { "with these degrees" } else { "of them" };
        let none = || Error::NotGraphical(format!("none {which} is connected"));
        let has_isolated =
            self.fixes_degrees() && self.degrees.stubs().iter().any(|stubs| stubs.total() == 0);
        let two_way = if self.kind() == Kind::Mutual {
            self.degrees.stubs().iter().map(|it| it.both as usize).sum()
        } else {
            0
        };
        if has_isolated || (!self.edges_vary() && self.edges() - two_way / 2 + 1 < self.nodes()) {
            return Err(none());
        }
        let holds = |edges: &[Edge]| is_connected(self.nodes(), edges);
        let built = if self.fixes_degrees() { self.joined_by_swaps() } else { self.joined_by_new_edges() };
        let drawn = || rejection::pilot(&self.ensemble.exact_sampler()?, self.edges() as u64, holds).next();
        let start = match Some(built).filter(|edges| holds(edges) && self.check(edges).is_ok()).or_else(drawn)
        {
            Some(start) => start,
            None => {
                let unknown = |_| {
                    Error::limit(format!("no connected graph of {self} was found"), "give one as the network")
                };
                let graphs = self.ensemble.graph_list(MAX_LISTED, true).map_err(unknown)?;
                (graphs.len() > 0).then(|| graphs.graph(0)).ok_or_else(none)?
            }
        };
        Ok(Self {
            connected: true,
            label: self.label.clone(),
            ..Self::unchecked(self.ensemble.clone(), start, false)
        })
    }

    /// The same law on all its graphs, connected or not.
    pub(crate) fn connected_or_not(&self) -> Self {
        Self { connected: false, ..self.clone() }
    }

    /// An edge on a cycle joins its part to another by a swap with any edge there.
    fn joined_by_swaps(&self) -> Vec<Edge> {
        let (mut graph, mut parts) = (Links::new(self.pairs(), &self.start), Partition::new(self.nodes()));
        let links = graph.links.len();
        let spare: Vec<usize> =
            (0..links).filter(|&at| !parts.join(graph.links[at].0, graph.links[at].1)).collect();
        let (mut apart, mut others) =
            (self.nodes() + spare.len() - links - 1, (0..links).cycle().take(PASSES * links));
        for i in spare {
            let ((a, b), is_two_way) = (graph.links[i], i >= graph.arcs);
            let fits = |&j: &usize| {
                let (c, d) = graph.links[j];
                (j >= graph.arcs) == is_two_way
                    && parts.least(a) != parts.least(c)
                    && [(a, d), (c, b)].iter().all(|&link| graph.pairs.allows_link(link, is_two_way))
            };
            if let Some(j) = others.by_ref().take(if apart > 0 { links } else { 0 }).find(fits) {
                let (c, d) = graph.links[j];
                (graph.links[i], graph.links[j], apart) = ((a, d), (c, b), apart - 1);
                parts.join(a, c);
            }
        }
        graph.edges()
    }

    /// Random edges join the parts, in the place of edges on cycles if their number is fixed.
    fn joined_by_new_edges(&self) -> Vec<Edge> {
        let (mut parts, mut rng) = (Partition::new(self.nodes()), Rng::new(0));
        let (mut edges, spare): (Vec<Edge>, Vec<Edge>) =
            self.start.iter().partition(|&&(u, v)| parts.join(u, v));
        for _ in (0..PASSES * self.nodes()).filter(|_| self.pairs().len() > 0) {
            if edges.len() + 1 == self.nodes() {
                break;
            }
            let edge = self.pairs().pick(&mut rng);
            if self.ensemble.edge_probability(edge) != Some(0.0) && parts.join(edge.0, edge.1) {
                edges.push(edge);
            }
        }
        let room = if self.edges_vary() { usize::MAX } else { self.edges().saturating_sub(edges.len()) };
        edges.extend(spare.into_iter().take(room));
        edges
    }

    /// From a list, or else by drawing until a graph is connected, if one soon is.
    pub(super) fn exact_connected_sampler(&self, budget: Budget) -> Result<ExactSampler, Error> {
        let listed = self.ensemble.list_within(&mut Meter::new(budget, COUNTING), WORK_TO_SIFT, true);
        let nodes = self.nodes();
        let holds = move |edges: &[Edge]| is_connected(nodes, edges);
        listed.map(|graphs| graphs.into_sampler()).or_else(|_| {
            let draw = self.connected_or_not().exact_sampler(budget)?;
            match rejection::succeeds_soon(&draw, self.edges() as u64, holds) {
                true => Ok(rejection::until(draw, holds)),
                false => Err(Error::limit(
                    "too few graphs of this space are connected to wait for one",
                    "use a chain",
                )),
            }
        })
    }
}
