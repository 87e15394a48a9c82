//! What a null test measures on each graph.

use std::sync::Arc;

use super::DEFAULT_MAX_HOURS;
use super::built_in::{BUILT_IN, BuiltIn};
use crate::graph::{Drawn, ValuedGraph};
use crate::network_statistics::for_null_tests::{PreparedStatistic, Quantity};
use crate::number_format::Joined;
use crate::{Edge, EdgeValues, Error, Kind, Space};

type Function<'a> = Arc<dyn Fn(&[Edge], &EdgeValues) -> Vec<f64> + Send + Sync + 'a>;

/// One or more numbers that describe a graph: your own function, or a built-in one.
#[derive(Clone)]
pub struct Statistic<'a>(Vec<Part<'a>>);

#[derive(Clone)]
enum Part<'a> {
    Own(Vec<String>, Function<'a>),
    BuiltIn(&'static BuiltIn),
}

impl<'a> Statistic<'a> {
    /// Your own statistic. It gets the edges sorted, an undirected one with its smaller node first,
    /// and must give a finite number.
    pub fn new(name: &str, measure: impl Fn(&[Edge]) -> f64 + Send + Sync + 'a) -> Self {
        Self::several(&[name], move |edges| vec![measure(edges)])
    }

    /// The same with a value for each of `names`. [`p_adjusted`](super::NullResult::p_adjusted)
    /// allows for all of them.
    pub fn several(
        names: &[impl AsRef<str>],
        measure: impl Fn(&[Edge]) -> Vec<f64> + Send + Sync + 'a,
    ) -> Self {
        Self::with_values(names, move |edges, _| measure(edges))
    }

    /// The same for a [null model](crate::NullModel) with weights or types. It gets those too, in the order
    /// of the edges.
    pub fn with_values(
        names: &[impl AsRef<str>],
        measure: impl Fn(&[Edge], &EdgeValues) -> Vec<f64> + Send + Sync + 'a,
    ) -> Self {
        Self(vec![Part::Own(names.iter().map(|name| name.as_ref().into()).collect(), Arc::new(measure))])
    }

    /// One of the [`Statistic::built_in_names`].
    pub fn built_in(name: &str) -> Result<Self, Error> {
        let found = BUILT_IN.iter().find(|entry| entry.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names = BUILT_IN.iter().map(|entry| entry.name).joined(", ");
            Error::Setting(format!("there is no statistic `{name}`; choose from {names}"))
        })?;
        Ok(Self(vec![Part::BuiltIn(found)]))
    }

    /// What `fairdraw motifs` measures unless told otherwise: `c-score` if the space is bipartite,
    /// and `triads` if not.
    pub fn motifs(space: &Space) -> Self {
        let name = if space.kind() == Kind::Bipartite { "c-score" } else { "triads" };
        Self::built_in(name).expect("both are built in")
    }

    /// The name of each built-in statistic, and a line about it.
    pub fn built_in_names() -> impl Iterator<Item = (&'static str, &'static str)> {
        BUILT_IN.iter().map(|entry| (entry.name, entry.summary))
    }

    /// Both statistics, measured on the same graphs.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The name and value of each of its numbers in the start graph of `space`.
    pub fn of(&self, space: &Space) -> Result<Vec<(String, f64)>, Error> {
        let prepared = self.prepare(space)?;
        prepared.check_time(space.start(), 1, DEFAULT_MAX_HOURS)?;
        let values = prepared.measure_start(space)?;
        Ok(prepared.quantities.into_iter().map(|quantity| quantity.name).zip(values).collect())
    }

    pub(super) fn prepare(&self, space: &Space) -> Result<PreparedStatistic<'a>, Error> {
        let mut whole = PreparedStatistic { quantities: Vec::new(), makers: Vec::new(), costs: Vec::new() };
        for (family, part) in self.0.iter().enumerate() {
            let prepared = part.prepare(space)?;
            whole.quantities.extend(prepared.quantities.into_iter().map(|each| Quantity { family, ..each }));
            whole.makers.extend(prepared.makers);
            whole.costs.extend(prepared.costs);
        }
        Ok(whole)
    }
}

impl std::fmt::Debug for Statistic<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let names = self.0.iter().map(|part| match part {
            Part::Own(names, _) => names.join(", "),
            Part::BuiltIn(entry) => entry.name.into(),
        });
        f.debug_tuple("Statistic").field(&names.collect::<Vec<_>>()).finish()
    }
}

impl<'a> Part<'a> {
    fn prepare(&self, space: &Space) -> Result<PreparedStatistic<'a>, Error> {
        let (names, function) = match self {
            Self::BuiltIn(entry) => {
                // A gauge's lifetime cannot shrink, so one that is `'static` goes inside another.
                let mut prepared = entry.prepare(space)?;
                let costs = std::mem::take(&mut prepared.costs);
                return Ok(PreparedStatistic {
                    costs,
                    ..PreparedStatistic::with_values(prepared.quantities.clone(), move || prepared.measurer())
                });
            }
            Self::Own(names, function) => (names, function.clone()),
        };
        let kind = space.kind();
        Ok(PreparedStatistic::with_values(names.iter().map(|name| Quantity::own(name)), move || {
            let function = function.clone();
            move |graph: Drawn<'_>| {
                let ValuedGraph { edges, values } = ValuedGraph::sorted(kind, graph);
                function(&edges, &values)
            }
        }))
    }
}
