//! The graphs of another ensemble that keep what a [`Mobility`] keeps of a network: a condition with a chain
//! of its own.

use std::sync::Arc;

use num_bigint::BigUint;

use super::statistics::{GENERAL, measure};
use super::{
    BuiltInChain, Ensemble, ExactSampler, Family, Mobility, Pairs, Parameters, Replacements, SharedEnsemble,
};
use crate::degrees::Stubs;
use crate::graph::{Drawn, sorted_edges};
use crate::work_budget::Meter;
use crate::{Degrees, Edge, Error, Rng};

pub(crate) struct LikeNetwork {
    base: SharedEnsemble,
    /// Whether every graph of the base meets the condition, so that all its methods serve.
    is_whole_base: bool,
    family: Family,
    mobility: Mobility,
    network: Arc<Vec<Edge>>,
    degrees: Arc<Degrees>,
    fingerprint: u64,
}

impl LikeNetwork {
    pub(crate) fn new(
        base: SharedEnsemble,
        is_whole_base: bool,
        family: Family,
        mobility: Mobility,
        network: Arc<Vec<Edge>>,
    ) -> Self {
        let Pairs { kind, nodes, rows, .. } = *base.pairs();
        let degrees = Degrees::of_graph(kind, nodes as usize, rows as usize, &network).into();
        let fingerprint = mobility.fingerprint(kind, Drawn::Edges(&network));
        Self { base, is_whole_base, family, mobility, network, degrees, fingerprint }
    }

    fn whole_base(&self) -> Option<&dyn Ensemble> {
        self.is_whole_base.then_some(&*self.base)
    }

    fn holds(&self, sorted: &[Edge]) -> bool {
        self.mobility.fingerprint(self.pairs().kind, Drawn::Edges(sorted)) == self.fingerprint
    }
}

impl Ensemble for LikeNetwork {
    fn describe(&self) -> String {
        format!("graphs like {}", self.degrees)
    }

    fn family(&self) -> Family {
        self.family
    }

    fn pairs(&self) -> &Pairs {
        self.base.pairs()
    }

    fn parameters(&self) -> Parameters<'_> {
        let has_free_ends = !self.mobility.keeps_degrees();
        Parameters {
            degrees: (!has_free_ends).then_some(&self.degrees),
            edges: (has_free_ends && !self.mobility.is_independent).then_some(self.network.len() as u64),
            identity: self.fingerprint,
            ..Parameters::default()
        }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        Ok(self.network.to_vec())
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        match self.mobility.is_independent {
            true => self.base.check(edges),
            false if self.holds(edges) => Ok(()),
            false => Err(self.mobility.difference(
                self.pairs().kind,
                Drawn::Edges(edges),
                Drawn::Edges(&self.network),
            )),
        }
    }

    fn log_weight(&self, edges: &[Edge]) -> f64 {
        self.base.log_weight(edges)
    }

    fn is_uniform(&self) -> bool {
        self.base.is_uniform()
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        let mut values =
            if self.mobility.keeps_degrees() { Vec::new() } else { measure(GENERAL, self.pairs(), edges) };
        if self.pairs().pairings_vary() {
            values.extend(measure(super::fixed_degrees::STATISTICS, self.pairs(), edges));
        }
        values.sort_by_key(|value| value.0);
        values.dedup_by_key(|value| value.0);
        values
    }

    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.pairs().exchanges(|v| {
            let (Stubs { out, into, both }, is_free) = (self.degrees.stubs_of(v), self.mobility.is_free);
            let kept =
                [(out, 0), (into, 1), (both, 0)].map(|(degree, end)| degree * u32::from(!is_free[end]));
            Some((self.mobility.stratum(v as u32), kept))
        })
    }

    fn usual_edges(&self) -> u64 {
        self.network.len() as u64
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        let mut count = 0u64;
        match self.whole_base() {
            Some(base) => base.count(meter),
            None => self.list(meter, &mut |_| count += 1).map(|()| count.into()),
        }
    }

    fn list(&self, meter: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        if let Some(base) = self.whole_base() {
            return base.list(meter, visit);
        }
        self.base.list_within(meter, 20 * self.network.len(), false)?.for_each(|_, edges| {
            let sorted = sorted_edges(self.pairs().kind, edges);
            if self.holds(&sorted) {
                visit(&sorted);
            }
        });
        Ok(())
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        self.whole_base()?.exact_sampler()
    }

    fn sampler_by_counting(&self, meter: &mut Meter) -> Option<Result<ExactSampler, Error>> {
        self.whole_base()?.sampler_by_counting(meter)
    }

    fn edge_probability(&self, edge: Edge) -> Option<f64> {
        self.whole_base()?.edge_probability(edge)
    }

    fn replacements(&self, edges: &[Edge], rng: &mut Rng) -> Replacements {
        self.whole_base().map(|base| base.replacements(edges, rng)).unwrap_or_default()
    }

    fn ln_least_size(&self) -> f64 {
        self.whole_base().map_or(0.0, Ensemble::ln_least_size)
    }

    fn built_in_chain(&self) -> Option<BuiltInChain> {
        Some(BuiltInChain::Rewiring)
    }

    fn mobility(&self) -> Option<Mobility> {
        Some(self.mobility.clone())
    }
}
