//! Graphs with given degrees that may have loops or repeated edges, or must lack certain edges: the
//! spaces of Fosdick, Larremore, Nishimura and Ugander (2018), and count tables with fixed margins.

mod alternating_cycles;
mod batteries;
pub(crate) mod cell_counts;
mod counting_by_cells;
mod start_graph;
mod stub_pairs;

use std::ops::ControlFlow;
use std::sync::Arc;

use num_bigint::BigUint;

use super::known_events::{Event, hypergeometric};
use super::statistics::{
    ASSOCIATION, FULLEST_CELL, LOOPS as LOOP_COUNT, PAIRINGS, REPEATS, SUCCESSIVE, Statistic, measure,
};
use super::{
    BuiltInChain, Ensemble, ExactSampler, Family, MAX_LISTED, Options, Pairs, Parameters, SharedEnsemble,
    SimpleGraphs,
};
use crate::counting::{Diagram, Table};
use crate::degrees::Stubs;
use crate::random::discrete::shuffle;
use crate::work_budget::Meter;
use crate::{Choices, Degrees, Edge, Error, Kind, Rng};
use counting_by_cells::Cells;

pub(crate) use alternating_cycles::{Components, may_move};
pub(super) use batteries::{FORBID, LOOPS, MULTI, STUBS};
pub(crate) use stub_pairs::{Links, cell_of};

/// Pairing the stubs until the graph is allowed serves for draws if this many attempts, or as many
/// as pair `PILOT_EDGES` edges, succeed `PILOT_SUCCESSES` times.
const PILOT_ATTEMPTS: u64 = 500;
const PILOT_EDGES: u64 = 5_000_000;
const PILOT_SUCCESSES: usize = 3;
/// About what it costs to look at one graph of a list.
const WORK_TO_SIFT: usize = 50;

pub(super) const STATISTICS: &[Statistic] =
    &[LOOP_COUNT, REPEATS, PAIRINGS, FULLEST_CELL, ASSOCIATION, SUCCESSIVE];

#[derive(Clone)]
struct FixedDegrees {
    degrees: Arc<Degrees>,
    pairs: Pairs,
}

/// The graphs with these degrees under these options. There may be none.
pub(crate) fn with_degrees(degrees: Degrees, options: Options) -> Result<SharedEnsemble, Error> {
    degrees.check_shape()?;
    let pairs = Pairs::new(degrees.kind(), degrees.nodes(), degrees.rows(), options)?;
    Ok(match pairs.options.is_empty() {
        true => Arc::new(SimpleGraphs::new(degrees)),
        false => Arc::new(FixedDegrees { degrees: degrees.into(), pairs }),
    })
}

/// The first node that has another degree in a graph on these nodes.
pub(super) fn explain_degrees(degrees: &Degrees, edges: &[Edge]) -> Result<(), String> {
    let (kind, nodes) = (degrees.kind(), degrees.nodes());
    let found = Degrees::of_graph(kind, nodes, degrees.rows(), edges);
    let names = match kind {
        Kind::Mutual => ["two-way degree", "one-way out-degree", "one-way in-degree"],
        Kind::Directed => ["", "out-degree", "in-degree"],
        Kind::Undirected | Kind::Bipartite => ["degree"; 3],
    };
    for v in 0..nodes {
        let [has, needs] =
            [&found, degrees].map(|degrees| degrees.stubs_of(v)).map(|s| [s.both, s.out, s.into]);
        if let Some(i) = (0..3).find(|&i| has[i] != needs[i]) {
            return Err(format!("node {v} has {} {} instead of {}", names[i], has[i], needs[i]));
        }
    }
    Ok(())
}

impl FixedDegrees {
    /// A digraph with at most one loop a node is a square 0/1 matrix, whose columns are nodes of their own.
    fn as_matrix(&self) -> Option<Degrees> {
        match (&*self.degrees, &self.pairs.options) {
            (Degrees::Directed { out, into }, Options { loops: true, multi: false, .. }) => {
                Some(Degrees::Bipartite { rows: out.clone(), columns: into.clone() })
            }
            _ => None,
        }
    }

    /// The stubs that lead out, node by node, and then those that lead in; or all, if undirected.
    fn stubs(&self) -> Vec<u32> {
        Stubs::owners(&self.degrees.stubs()).concat()
    }

    /// Whether the allowed graphs among uniform pairings have the law of the space.
    fn follows_pairings(&self) -> bool {
        self.pairs.kind != Kind::Mutual && (self.pairs.options.stubs || !self.pairs.pairings_vary())
    }

    /// In the configuration model proper, every pairing is allowed.
    fn draws_directly(&self) -> bool {
        self.pairs.options.stubs && self.pairs.options.multi && self.pairs.allows_all()
    }

    /// Pairs the stubs uniformly, and gives the graph if it is allowed.
    fn pair(&self, stubs: &[u32], choices: &mut dyn Choices) -> Option<Vec<Edge>> {
        let (mut stubs, edges) = (stubs.to_vec(), stubs.len() / 2);
        let graph: Vec<Edge> = if self.pairs.kind == Kind::Undirected {
            // With the choices made first, the processor can wait for many stubs at once.
            let picks: Vec<u32> = (0..edges).map(|at| choices.below(2 * (edges - at) - 1) as u32).collect();
            let join = |at: usize| {
                stubs.swap(2 * at + 1, 2 * at + 1 + picks[at] as usize);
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
        let diagram = Diagram::new(&self.degrees, MAX_LISTED.min(meter.left() / WORK_TO_SIFT) as u128)?;
        let sift = |edges: &[Edge]| match edges.iter().all(|&edge| self.pairs.allows(edge)) {
            true => visit(edges),
            false => ControlFlow::Continue(()),
        };
        Ok(diagram.for_each(sift).break_value())
    }
}

/// The methods of an [`Ensemble`] that follow from its fields `degrees` and `pairs`.
macro_rules! given_degrees {
    () => {
        super::options::law_of_options!();

        fn describe(&self) -> String {
            self.degrees.to_string()
        }

        fn parameters(&self) -> Parameters<'_> {
            Parameters { degrees: Some(&self.degrees), ..Parameters::default() }
        }

        fn degrees(&self) -> Option<&Arc<Degrees>> {
            Some(&self.degrees)
        }

        fn check(&self, edges: &[Edge]) -> Result<(), String> {
            explain_degrees(&self.degrees, edges)
        }

        /// An isomorphism between two graphs with the same degrees can only exchange nodes of equal degree.
        fn symmetries(&self) -> Vec<Vec<u32>> {
            self.pairs.exchanges(|v| Some(self.degrees.stubs_of(v)).filter(|stubs| stubs.total() > 0))
        }
    };
}
pub(super) use given_degrees;

impl Ensemble for FixedDegrees {
    given_degrees!();

    fn family(&self) -> Family {
        match &self.pairs.options {
            Options { forbid, .. } if !forbid.is_empty() => Family::Forbid,
            Options { stubs: true, .. } => Family::Stubs,
            Options { multi: true, .. } => Family::Multi,
            _ => Family::Loops,
        }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        start_graph::graph(self)
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        measure(STATISTICS, self.pairs(), edges)
    }

    fn built_in_chain(&self) -> Option<BuiltInChain> {
        Some(if self.pairs.options.forbid.is_empty() {
            BuiltInChain::RePairing
        } else {
            BuiltInChain::RePairingWithCycles
        })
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

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let stubs = self.follows_pairings().then(|| self.stubs())?;
        let ensemble = (self.draws_directly() || self.pairs_soon(&stubs)).then(|| self.clone())?;
        Some(Box::new(move |choices| choices.retry(|choices| ensemble.pair(&stubs, choices))))
    }

    /// `mutual` degrees have no recurrence, and are drawn from a list.
    fn sampler_by_counting(&self, meter: &mut Meter) -> Option<Result<ExactSampler, Error>> {
        let cells = (self.pairs.kind != Kind::Mutual)
            .then(|| meter.foresee(1, 0).and_then(|()| Cells::new(self, meter)))?;
        Some(cells.map(|cells| Box::new(move |choices: &mut dyn Choices| cells.draw(choices)) as _))
    }

    /// No graph has more pairings than a simple one, which has one for each order of the stubs at each node.
    fn ln_least_size(&self) -> f64 {
        if self.draws_directly() { self.degrees.ln_pairings_over_simple().max(0.0) } else { 0.0 }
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
