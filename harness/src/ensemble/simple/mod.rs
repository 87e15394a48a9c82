//! Simple graphs with given degrees, all equally likely.

mod battery;
mod fast_validation;

use std::sync::Arc;

use num_bigint::BigUint;

use super::fixed_degrees::{explain_degrees, given_degrees};
use super::{
    BuiltInChain, Ensemble, ExactSampler, Family, FamilyInfo, GraphList, Pairs, Parameters, QuickCheck,
    Ranker,
};
use crate::counting::{Diagram, Ranks};
use crate::work_budget::Meter;
use crate::{Degrees, Edge, Error, Kind};

pub(super) const INFO: FamilyInfo = FamilyInfo {
    name: "simple",
    short_forms: &[],
    fixes_degrees: true,
    read: None,
    null_model: "KIND degrees",
    patterns: &[],
    searched_nodes: |kind| match kind {
        Kind::Undirected | Kind::Bipartite => (7, 10),
        Kind::Directed => (4, 6),
        Kind::Mutual => (4, 5),
    },
    battery: battery::SPACES,
};

pub(crate) struct SimpleGraphs {
    pub degrees: Arc<Degrees>,
    pairs: Pairs,
}

impl SimpleGraphs {
    /// The degrees need not be graphical.
    pub(crate) fn new(degrees: Degrees) -> Self {
        Self { pairs: Pairs::all(degrees.kind(), degrees.nodes(), degrees.rows()), degrees: degrees.into() }
    }
}

impl Ensemble for SimpleGraphs {
    given_degrees!();

    fn start(&self) -> Result<Vec<Edge>, Error> {
        self.degrees.simple_graph()
    }

    /// The motifs and the edges between hubs, which every audit follows, are enough.
    fn statistics(&self, _: &[Edge]) -> Vec<(&'static str, f64)> {
        Vec::new()
    }

    fn family(&self) -> Family {
        Family::Simple
    }

    fn quick_check(&self) -> Option<QuickCheck<'_>> {
        let mut checker = fast_validation::Checker::new(&self.degrees);
        Some(Box::new(move |edges| checker.has_degrees(edges) && checker.is_simple(edges)))
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        Ok(Ranks::new(&self.degrees, meter.budget)?.count())
    }

    fn compact_list(&self, most: usize) -> Option<Result<GraphList, Error>> {
        Some(Diagram::new(&self.degrees, most as u128).map(|diagram| GraphList::Diagram(diagram, None)))
    }

    fn ranker(&self) -> Option<Ranker<'_>> {
        Some(Box::new(|budget| Ranks::new(&self.degrees, budget)))
    }

    fn sampler_by_counting(&self, meter: &mut Meter) -> Option<Result<ExactSampler, Error>> {
        Some(
            Ranks::new(&self.degrees, meter.budget)
                .map(|ranks| Box::new(move |choices: &mut dyn crate::Choices| ranks.draw(choices)) as _),
        )
    }

    fn built_in_chain(&self) -> Option<BuiltInChain> {
        Some(BuiltInChain::Switching)
    }
}
