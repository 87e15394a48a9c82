//! Any ensemble, with its law multiplied by functions of the user's own. A condition is such a factor that is 1 or 0.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::statistics::{GENERAL, measure};
use super::{
    BuiltInChain, Ensemble, ExactSampler, GraphList, MAX_LISTED, Pairs, Parameters, SharedEnsemble, rejection,
};
use crate::degrees::shorten;
use crate::error::panic_message;
use crate::graph::sorted_edges;
use crate::work_budget::Meter;
use crate::{Edge, Error};

/// About what one call of a user's function costs, in units of work.
const WORK_OF_A_CALL: usize = 400;

type LogWeight = Arc<dyn Fn(&[Edge]) -> f64 + Send + Sync>;

/// One function of sorted edges.
#[derive(Clone)]
pub(crate) struct Factor {
    pub name: String,
    pub is_condition: bool,
    pub log_weight: LogWeight,
}

#[derive(Clone)]
pub struct Tilted {
    pub(crate) base: SharedEnsemble,
    /// The conditions come first, so that a weight is asked only of graphs that meet them.
    factors: Vec<Factor>,
    /// Functions cannot be compared, so no two such laws are taken to be the same.
    identity: u64,
    /// The first time that a function panicked or gave no number. No result holds after that.
    fault: Arc<OnceLock<String>>,
    /// The graphs of the base, and the places of those that belong.
    listed: OnceLock<Arc<(GraphList, Vec<u32>)>>,
    draws_soon: OnceLock<bool>,
}

// A panic in a function is kept as the fault of the law.
impl std::panic::RefUnwindSafe for Tilted {}

impl Tilted {
    pub(crate) fn new(ensemble: &SharedEnsemble, factor: Factor) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(1);
        let (base, mut factors) = ensemble
            .tilted()
            .map_or((ensemble.clone(), Vec::new()), |inner| (inner.base.clone(), inner.factors.clone()));
        factors.push(factor);
        factors.sort_by_key(|factor| !factor.is_condition);
        let (fault, listed, draws_soon) = Default::default();
        Self { base, factors, identity: MADE.fetch_add(1, Relaxed), fault, listed, draws_soon }
    }

    /// The sum of the factors' logarithms for a sorted graph of the base, or the factor that excludes it.
    pub(crate) fn ln_tilt(&self, edges: &[Edge]) -> Result<f64, &Factor> {
        self.factors.iter().try_fold(0.0, |sum, factor| {
            if self.fault.get().is_some() {
                return Err(factor);
            }
            let problem = match catch_unwind(AssertUnwindSafe(|| (factor.log_weight)(edges))) {
                Ok(f64::NEG_INFINITY) => return Err(factor),
                Ok(value) if value.is_finite() => return Ok(sum + value),
                Ok(value) => format!(
                    "it gave {value}; a log weight is a finite number, or minus infinity for no chance"
                ),
                Err(panic) => panic_message(&*panic).into(),
            };
            let graph = shorten(&format!("{edges:?}"));
            _ = self.fault.set(format!("`{}` failed on the graph {graph}: {problem}", factor.name));
            Err(factor)
        })
    }

    pub(crate) fn fault(&self) -> Result<(), Error> {
        self.fault.get().map_or(Ok(()), |fault| Err(Error::Law(fault.clone())))
    }

    fn holds(&self, edges: &[Edge]) -> bool {
        self.ln_tilt(&sorted_edges(self.pairs().kind, edges)).is_ok()
    }

    fn listed(&self, meter: &mut Meter) -> Result<&(GraphList, Vec<u32>), Error> {
        // The limit holds whether or not the list is at hand, so that no result depends on what came before.
        let graphs = usize::try_from(self.base.count(meter)?).unwrap_or(usize::MAX);
        meter.charge(graphs.saturating_mul(WORK_OF_A_CALL), 0)?;
        if let Some(listed) = self.listed.get() {
            return Ok(listed);
        }
        let (list, mut kept) = (self.base.graph_list(graphs.min(MAX_LISTED), false)?, Vec::new());
        list.for_each(|index, edges| kept.extend(self.holds(edges).then_some(index as u32)));
        self.fault()?;
        Ok(self.listed.get_or_init(|| (list, kept).into()))
    }
}

impl Ensemble for Tilted {
    fn describe(&self) -> String {
        let words = |factor: &Factor| {
            format!(" {} {}", if factor.is_condition { "where" } else { "tilted by" }, factor.name)
        };
        shorten(&self.base.spec()) + &self.factors.iter().map(words).collect::<String>()
    }

    fn spec(&self) -> String {
        self.describe()
    }

    fn pairs(&self) -> &Pairs {
        self.base.pairs()
    }

    fn parameters(&self) -> Parameters<'_> {
        let base = self.base.parameters();
        Parameters {
            edges: base.fixed_edges(),
            description: Some(self.describe()),
            identity: self.identity,
            ..base
        }
    }

    /// That of the base, or else the empty graph, a draw from the base, or one from its list.
    fn start(&self) -> Result<Vec<Edge>, Error> {
        let empty = self.base.explain(&[], &mut Vec::new()).ok().map(|()| Vec::new());
        let plain = [self.base.start()?].into_iter().chain(empty).find(|edges| self.holds(edges));
        let drawn = || {
            rejection::pilot(&self.base.exact_sampler()?, self.base.usual_edges(), |it| self.holds(it)).next()
        };
        if let Some(edges) = plain.or_else(drawn) {
            return Ok(edges);
        }
        self.fault()?;
        let task = crate::work_budget::Task { name: "listing the base", instead: "give a start" };
        match self.listed(&mut Meter::new(crate::Budget::QUICK, task)) {
            Ok((list, kept)) => kept.first().map(|&index| list.graph(index as usize)).ok_or_else(|| {
                Error::NotGraphical(format!("the law {} gives none a chance", self.describe()))
            }),
            Err(Error::Limit { .. }) => Err(Error::limit(
                format!("no graph of {} was found", self.describe()),
                "give one as its start: `start` in Python, and `with_network` on the base in Rust",
            )),
            Err(error) => Err(error),
        }
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        self.base.check(edges)?;
        self.ln_tilt(edges).map(drop).map_err(|Factor { name, is_condition, .. }| match is_condition {
            true => format!("it does not meet the condition `{name}`"),
            false => format!("`{name}` gives it no chance"),
        })
    }

    fn log_weight(&self, edges: &[Edge]) -> f64 {
        self.base.log_weight(edges) + self.ln_tilt(edges).unwrap_or(f64::NEG_INFINITY)
    }

    fn is_uniform(&self) -> bool {
        self.base.is_uniform() && self.factors.iter().all(|factor| factor.is_condition)
    }

    fn exact_sampler(&self) -> Option<ExactSampler> {
        let is_conditioned = self.factors.iter().all(|factor| factor.is_condition);
        let (draw, law) = (is_conditioned.then(|| self.base.exact_sampler())??, self.clone());
        let is_soon = || rejection::succeeds_soon(&draw, self.base.usual_edges(), |edges| self.holds(edges));
        self.draws_soon
            .get_or_init(is_soon)
            .then(|| rejection::until(draw, move |edges| law.holds(edges) || law.fault().is_err()))
    }

    /// A listing ignores those that change a factor.
    fn symmetries(&self) -> Vec<Vec<u32>> {
        self.base.symmetries()
    }

    fn statistics(&self, edges: &[Edge]) -> Vec<(&'static str, f64)> {
        let mut values = self.base.statistics(edges);
        let own = [
            ("log weight", self.base.log_weight(edges)),
            ("your log weight", self.ln_tilt(edges).unwrap_or(0.0)),
        ];
        for (name, value) in measure(GENERAL, self.pairs(), edges).into_iter().chain(own) {
            values.extend(values.iter().all(|known| known.0 != name).then_some((name, value)));
        }
        values
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        Ok(self.listed(meter)?.1.len().into())
    }

    fn list(&self, meter: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let (list, kept) = self.listed(meter)?;
        kept.iter().for_each(|&index| visit(&list.graph(index as usize)));
        Ok(())
    }

    fn built_in_chain(&self) -> Option<BuiltInChain> {
        Some(BuiltInChain::Metropolis)
    }

    fn tilted(&self) -> Option<&Tilted> {
        Some(self)
    }
}
