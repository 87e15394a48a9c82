//! Spaces whose law the user states.

use std::sync::Arc;

use super::Space;
use crate::ensemble::{self, Factor, Tilted};
use crate::graph::is_connected;
use crate::{Chances, Edge, Error, Kind, Options};

impl Space {
    /// Each pair of nodes is an edge on its own, with its own chance.
    ///
    /// Without a `kind`, symmetric chances are undirected, others directed, and a matrix that is not square bipartite.
    /// Of the `options`, it takes loops and forbidden pairs; without loops the diagonal is not used.
    ///
    /// ```
    /// use fairdraw::{Chances, Options, Space};
    ///
    /// let chances = Chances::Matrix(vec![vec![0.0, 0.2], vec![1.0, 0.0]]);
    /// let space = Space::independent(chances, None, Options::default())?;
    /// assert_eq!((space.edge_chance((0, 1)), fairdraw::count(&space)?), (Some(0.2), 2u8.into()));
    /// # Ok::<(), fairdraw::Error>(())
    /// ```
    pub fn independent(chances: Chances, kind: Option<Kind>, options: Options) -> Result<Self, Error> {
        Self::of(ensemble::independent(chances, kind, options)?, None)
    }

    /// The spanning trees of an undirected graph, all equally likely. Its loops and repeats are left out.
    ///
    /// Fails with [`Error::NotGraphical`] if it is not connected.
    pub fn spanning_trees(nodes: usize, edges: &[Edge]) -> Result<Self, Error> {
        Self::of(ensemble::spanning_trees(nodes, Some(edges), Options::default())?, None)
    }

    /// This law times exp(`log_weight`), which is given sorted edges. Reports call the function `name`.
    ///
    /// A graph of log weight −∞ does not belong. If the function panics, or gives NaN or +∞, the analysis fails with
    /// [`Error::Law`]. A small space is listed; a large one is drawn by [`Metropolis`](crate::samplers::Metropolis).
    ///
    /// ```
    /// use fairdraw::{Audit, Space, samplers::Metropolis};
    ///
    /// // Each edge at node 0 makes a tree twice as likely.
    /// let trees: Space = "tree:4".parse()?;
    /// let space = trees.tilted("hub", |edges| edges.iter().filter(|edge| edge.0 == 0).count() as f64 * 2f64.ln())?;
    /// Audit::new().space(space).samples(2_000).assert_uniform(Metropolis::new());
    /// # Ok::<(), fairdraw::Error>(())
    /// ```
    pub fn tilted(
        &self,
        name: &str,
        log_weight: impl Fn(&[Edge]) -> f64 + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        self.with_factor(Factor { name: name.into(), is_condition: false, log_weight: Arc::new(log_weight) })
    }

    /// This law on the graphs for which `holds` does, which is given sorted edges. Reports call the function `name`.
    ///
    /// It keeps its start if that belongs, and else looks for one. Fails if a network that was given does not belong.
    pub fn conditioned(
        &self,
        name: &str,
        holds: impl Fn(&[Edge]) -> bool + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let log_weight = move |edges: &[Edge]| if holds(edges) { 0.0 } else { f64::NEG_INFINITY };
        self.with_factor(Factor { name: name.into(), is_condition: true, log_weight: Arc::new(log_weight) })
    }

    fn with_factor(&self, factor: Factor) -> Result<Self, Error> {
        if self.value_law().is_some() {
            return Err(Error::Setting(format!(
                "`{}` sees only edges, so its base can have no weights or types",
                factor.name
            )));
        } else if self.connected {
            let nodes = self.nodes();
            return self
                .connected_or_not()
                .conditioned("connected", move |edges| is_connected(nodes, edges))?
                .with_factor(factor);
        }
        let law = Arc::new(Tilted::new(&self.ensemble, factor));
        let space = match law.ln_tilt(&self.start) {
            Err(_) if !self.observed => Self::of(law.clone(), None),
            _ => Self::of(law.clone(), Some(self.start.to_vec()))
                .map(|space| Self { observed: self.observed, ..space }),
        };
        law.fault().and(space)
    }

    /// The space without its [tilts](Space::tilted) and [conditions](Space::conditioned), from the same start.
    #[must_use]
    pub fn base(&self) -> Self {
        match self.ensemble.tilted() {
            Some(law) => Self::unchecked(law.base.clone(), self.start.to_vec(), self.observed),
            None => self.clone(),
        }
    }

    /// The same law with a network as its start, which a [null test](crate::null) compares with the other graphs.
    ///
    /// Fails with [`Error::OutsideSpace`] if the law cannot give the network.
    pub fn with_network(&self, edges: Vec<Edge>) -> Result<Self, Error> {
        if self.model.is_some() {
            return Err(Error::Setting(format!("{self} is the null model of a network already")));
        }
        let checked = self.check(&edges);
        self.law_fault().and(checked)?;
        Ok(Self {
            connected: self.connected,
            label: self.label.clone(),
            ..Self::unchecked(self.ensemble.clone(), edges, true)
        })
    }

    /// The chances that it was given, if its edges are [independent](Space::independent).
    pub fn chances(&self) -> Option<&Chances> {
        self.ensemble.parameters().chances.filter(|_| self.ensemble.tilted().is_none())
    }

    /// The graph whose [spanning trees](Space::spanning_trees) it holds, sorted.
    pub fn spanned_graph(&self) -> Option<&[Edge]> {
        self.ensemble.parameters().graph
    }

    /// The chance that a graph has this edge, where a formula gives it: in G(n,p), G(n,m), trees, DAGs and
    /// independent edges.
    pub fn edge_chance(&self, edge: Edge) -> Option<f64> {
        match self.pairs().check(&[edge], &mut Vec::new()) {
            _ if self.connected => None,
            Ok(()) => self.ensemble.edge_probability(self.kind().normalise(edge)),
            Err(_) => Some(0.0),
        }
    }

    /// Fails once a function of its law has. Whatever was found since then means nothing.
    pub(crate) fn law_fault(&self) -> Result<(), Error> {
        self.ensemble.tilted().map_or(Ok(()), Tilted::fault)
    }
}
