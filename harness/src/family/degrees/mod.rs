//! Graphs with given degrees that may have loops or repeated edges, or must lack certain edges: the
//! spaces of Fosdick, Larremore, Nishimura and Ugander (2018), and count tables with fixed margins.

mod cells;
mod components;
mod entries;
mod links;
mod start;

use std::f64::consts::LN_2;
use std::ops::ControlFlow;

use num_bigint::BigUint;
use statrs::function::factorial::ln_factorial;

use super::chance::shuffle;
use super::event::{Event, hypergeometric};
use super::{Drawer, Family, Model, Options, Pairs, Parameters};
use crate::exact::{Diagram, MAX_LISTED, Meter, Table};
use crate::space::Stubs;
use crate::{Choices, Degrees, Edge, Error, Kind, Rng, Space};
use cells::Cells;
pub(crate) use components::{Components, may_move};
pub(super) use entries::{FORBID, LOOPS, MULTI, SIMPLE, STUBS};
pub(crate) use links::Links;

/// Pairing the stubs until the graph is allowed serves for draws if this many attempts, or as many
/// as pair `PILOT_EDGES` edges, succeed `PILOT_SUCCESSES` times.
const PILOT_ATTEMPTS: u64 = 500;
const PILOT_EDGES: u64 = 5_000_000;
const PILOT_SUCCESSES: usize = 3;
/// About what it costs to look at one graph of a list.
const WORK_TO_SIFT: usize = 50;

#[derive(Clone)]
pub(crate) struct FixedDegrees {
    degrees: Degrees,
    pairs: Pairs,
}

impl FixedDegrees {
    pub(crate) fn new(degrees: Degrees, options: Options) -> Result<Self, Error> {
        degrees.check_shape()?;
        Ok(Self { pairs: Pairs::new(degrees.kind(), degrees.nodes(), degrees.rows(), options)?, degrees })
    }

    /// A digraph with at most one loop a node is a square 0/1 matrix, whose columns are nodes of their own.
    fn as_matrix(&self) -> Option<Degrees> {
        match (&self.degrees, &self.pairs.options) {
            (Degrees::Directed { out, into }, Options { loops: true, multi: false, .. }) => {
                Some(Degrees::Bipartite { rows: out.clone(), columns: into.clone() })
            }
            _ => None,
        }
    }

    /// The stubs that lead out, node by node, and then those that lead in; or all, if undirected.
    fn stubs(&self) -> Vec<u32> {
        let ends = |first: u32, list: &[u32]| -> Vec<u32> {
            (first..).zip(list).flat_map(|(v, &degree)| std::iter::repeat_n(v, degree as usize)).collect()
        };
        [0, self.pairs.rows]
            .into_iter()
            .zip(self.degrees.lists())
            .flat_map(|(first, list)| ends(first, list))
            .collect()
    }

    /// Whether the allowed graphs among uniform pairings have the law of the space.
    fn follows_pairings(&self) -> bool {
        self.pairs.kind != Kind::Mutual && (self.pairs.options.stubs || !self.pairs.pairings_vary())
    }

    /// Pairs the stubs uniformly, and gives the graph if it is allowed.
    fn pair(&self, stubs: &[u32], choices: &mut dyn Choices) -> Option<Vec<Edge>> {
        let (mut stubs, edges) = (stubs.to_vec(), stubs.len() / 2);
        let graph: Vec<Edge> = if self.pairs.kind == Kind::Undirected {
            let join = |at: usize| {
                stubs.swap(2 * at + 1, 2 * at + 1 + choices.below(2 * (edges - at) - 1));
                (stubs[2 * at], stubs[2 * at + 1])
            };
            (0..edges).map(join).collect()
        } else {
            shuffle(&mut stubs[edges..], choices);
            (0..edges).map(|at| (stubs[at], stubs[edges + at])).collect()
        };
        (self.draws_directly() || self.pairs.check(&graph, &mut Vec::new()).is_ok()).then_some(graph)
    }

    fn pairs_soon(&self, stubs: &[u32]) -> bool {
        let (attempts, mut rng) =
            (PILOT_ATTEMPTS.min(PILOT_EDGES / self.degrees.edges().max(1)), Rng::new(0));
        (0..attempts).filter_map(|_| self.pair(stubs, &mut rng)).nth(PILOT_SUCCESSES - 1).is_some()
    }

    /// A `mutual` space has no recurrence, so it is sifted from the one that forbids nothing.
    fn sift<B>(
        &self,
        meter: &Meter,
        mut visit: impl FnMut(&[Edge]) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let diagram = Diagram::new(
            &Space::new(self.degrees.clone())?,
            MAX_LISTED.min(meter.left() / WORK_TO_SIFT) as u128,
        )?;
        let sift = |edges: &[Edge]| match edges.iter().all(|&edge| self.pairs.allows(edge)) {
            true => visit(edges),
            false => ControlFlow::Continue(()),
        };
        Ok(diagram.for_each(sift).break_value())
    }
}

impl Model for FixedDegrees {
    fn family(&self) -> Family {
        match &self.pairs.options {
            Options { forbid, .. } if !forbid.is_empty() => Family::Forbid,
            Options { stubs: true, .. } => Family::Stubs,
            Options { multi: true, .. } => Family::Multi,
            Options { loops: true, .. } => Family::Loops,
            _ => Family::Simple,
        }
    }

    fn head(&self) -> String {
        self.degrees.to_string()
    }

    fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { degrees: Some(&self.degrees), ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        start::graph(self)
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        if self.pairs.kind == Kind::Mutual {
            let mut count = 0u64;
            return self.list(meter, &mut |_| count += 1).map(|()| count.into());
        }
        match self.as_matrix().filter(|_| self.pairs.options.forbid.is_empty()) {
            Some(matrix) => Ok(Table::new(&matrix, meter.budget)?.count().clone()),
            None => Ok(Cells::new(self, meter)?.count),
        }
    }

    fn list(&self, meter: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let visit = |edges: &[Edge]| {
            visit(edges);
            ControlFlow::<()>::Continue(())
        };
        match self.pairs.kind {
            Kind::Mutual => self.sift(meter, visit)?,
            _ => Cells::new(self, meter)?.for_each(visit),
        };
        Ok(())
    }

    fn drawer(&self, meter: &mut Meter) -> Result<Drawer, Error> {
        if self.follows_pairings() {
            let (model, stubs) = (self.clone(), self.stubs());
            if self.draws_directly() || self.pairs_soon(&stubs) {
                return Ok(Box::new(move |choices| choices.retry(|choices| model.pair(&stubs, choices))));
            }
        }
        meter.foresee(1, 0)?;
        if self.pairs.kind == Kind::Mutual {
            self.count(meter)?;
            return crate::exact::Roll::new(self, MAX_LISTED, false).map(|roll| roll.drawer());
        }
        let cells = Cells::new(self, meter)?;
        Ok(Box::new(move |choices| cells.draw(choices)))
    }

    /// In the configuration model proper, every pairing is allowed.
    fn draws_directly(&self) -> bool {
        let Options { loops, multi, stubs, forbid } = &self.pairs.options;
        *stubs && *multi && forbid.is_empty() && (*loops || self.pairs.kind == Kind::Bipartite)
    }

    /// No graph has more pairings than a simple one, which has one for each order of the stubs at each node.
    fn ln_least_size(&self) -> f64 {
        if !self.draws_directly() {
            return 0.0;
        }
        let edges = self.degrees.edges();
        let ln_pairings = match self.pairs.kind {
            Kind::Undirected => ln_factorial(2 * edges) - ln_factorial(edges) - LN_2 * edges as f64,
            _ => ln_factorial(edges),
        };
        let orders = self.degrees.stubs().into_iter().flat_map(|stubs| [stubs.out, stubs.into, stubs.both]);
        (ln_pairings - orders.map(|stubs| ln_factorial(stubs.into())).sum::<f64>()).max(0.0)
    }

    /// In the configuration model of a table, the count of each cell is hypergeometric. Those of the
    /// first and last row and column are followed.
    fn events(&self) -> Vec<Event> {
        if !self.draws_directly() || self.pairs.kind == Kind::Undirected {
            return Vec::new();
        }
        let stubs = self.degrees.stubs();
        let ends = |side: fn(&Stubs) -> u32| {
            let mut filled = (0..stubs.len()).filter(|&v| side(&stubs[v]) > 0);
            [filled.next(), filled.next_back()].into_iter().flatten().collect::<Vec<_>>()
        };
        let of = |(u, v): (usize, usize)| {
            let (law, edge) = (
                hypergeometric(self.degrees.edges(), stubs[u].out.into(), stubs[v].into.into()),
                (u as u32, v as u32),
            );
            law.events(&format!("edges from {u} to {v}"), move |edges| {
                edges.iter().filter(|&&other| other == edge).count()
            })
        };
        let targets = ends(|stubs| stubs.into);
        ends(|stubs| stubs.out)
            .into_iter()
            .flat_map(|u| targets.iter().map(move |&v| (u, v)))
            .flat_map(of)
            .collect()
    }
}
