//! What a null test measures on each graph.

use std::sync::Arc;

use super::DEFAULT_MAX_HOURS;
use super::built_in::{BUILT_IN, BuiltIn};
use crate::graph::sort_edges;
use crate::{Edge, Error, Kind, Space};

/// Every value of every draw is kept, and this many take 4 GB.
const MAX_VALUES: f64 = 5e8;

type Function<'a> = Arc<dyn Fn(&[Edge]) -> Vec<f64> + Send + Sync + 'a>;

/// Foresees the seconds that measuring a graph will take.
type Cost = Box<dyn Fn(&[Edge]) -> f64 + Sync>;

/// Measures graph after graph of one space, whatever the order of their edges.
pub(crate) type Measurer<'a> = Box<dyn FnMut(&[Edge]) -> Vec<f64> + 'a>;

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
    /// allows for their number.
    pub fn several(
        names: &[impl AsRef<str>],
        measure: impl Fn(&[Edge]) -> Vec<f64> + Send + Sync + 'a,
    ) -> Self {
        Self(vec![Part::Own(names.iter().map(|name| name.as_ref().into()).collect(), Arc::new(measure))])
    }

    /// One of the [`Statistic::built_in_names`].
    pub fn built_in(name: &str) -> Result<Self, Error> {
        let found = BUILT_IN.iter().find(|entry| entry.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = BUILT_IN.iter().map(|entry| entry.name).collect();
            Error::Setting(format!("there is no statistic `{name}`; choose from {}", names.join(", ")))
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
        let gauge = self.gauge(space)?;
        gauge.check_time(space.start(), 1, DEFAULT_MAX_HOURS)?;
        let values = gauge.measure_start(space)?;
        Ok(gauge.quantities.into_iter().map(|quantity| quantity.name).zip(values).collect())
    }

    pub(super) fn gauge(&self, space: &Space) -> Result<Gauge<'a>, Error> {
        let mut whole = Gauge { quantities: Vec::new(), makers: Vec::new(), costs: Vec::new() };
        for (family, part) in self.0.iter().enumerate() {
            let gauge = part.gauge(space)?;
            whole.quantities.extend(gauge.quantities.into_iter().map(|each| Quantity { family, ..each }));
            whole.makers.extend(gauge.makers);
            whole.costs.extend(gauge.costs);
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
    fn gauge(&self, space: &Space) -> Result<Gauge<'a>, Error> {
        let (names, function) = match self {
            Self::BuiltIn(entry) => {
                // A gauge's lifetime cannot shrink, so one that is `'static` goes inside another.
                let mut gauge = entry.gauge(space)?;
                let costs = std::mem::take(&mut gauge.costs);
                return Ok(Gauge { costs, ..Gauge::new(gauge.quantities.clone(), move || gauge.measurer()) });
            }
            Self::Own(names, function) => (names, function.clone()),
        };
        let kind = space.kind();
        Ok(Gauge::new(names.iter().map(|name| Quantity::own(name)), move || {
            let (function, mut sorted) = (function.clone(), Vec::new());
            move |edges: &[Edge]| {
                edges.clone_into(&mut sorted);
                sort_edges(kind, &mut sorted);
                function(&sorted)
            }
        }))
    }
}

/// One number of a statistic.
#[derive(Clone, Debug)]
pub(crate) struct Quantity {
    pub name: String,
    pub description: String,
    /// The built-in statistic that it is part of, or nothing.
    pub statistic: &'static str,
    /// How it is to be read, as a sentence with no full stop.
    pub convention: Option<String>,
    /// Quantities of one family are adjusted together.
    pub family: usize,
    /// Whether its family has a significance profile.
    pub profiled: bool,
    /// Its place on a curve.
    pub at: Option<f64>,
}

impl Quantity {
    pub(crate) fn new(name: impl Into<String>, description: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            description: description.into(),
            statistic: "",
            convention: None,
            family: 0,
            profiled: false,
            at: None,
        }
    }

    /// A value of a user's statistic.
    pub(super) fn own(name: &str) -> Self {
        Self { profiled: true, ..Self::new(name, "") }
    }

    /// Checks the values of a null graph, or with `None` of the network.
    pub(super) fn check(quantities: &[Self], values: &[f64], graph: Option<u64>) -> Result<(), Error> {
        let fault = match quantities.iter().zip(values).find(|(_, value)| !value.is_finite()) {
            _ if quantities.is_empty() => "a statistic needs at least one name, but has none".into(),
            _ if values.len() != quantities.len() => {
                format!("the statistic should give {} values, but gave {}", quantities.len(), values.len())
            }
            Some((quantity, value)) => {
                format!("`{}` should be a finite number, but is {value}", quantity.name)
            }
            None => return Ok(()),
        };
        let graph = graph.map_or("the network".into(), |index| format!("null graph {index}"));
        Err(Error::Setting(format!("{fault} on {graph}")))
    }
}

/// A statistic made ready for one space.
pub(crate) struct Gauge<'a> {
    pub quantities: Vec<Quantity>,
    makers: Vec<Box<dyn Fn() -> Measurer<'a> + Sync + 'a>>,
    costs: Vec<Cost>,
}

impl<'a> Gauge<'a> {
    /// `make` is called once for each batch of graphs, so a measurer may keep its memory.
    pub(crate) fn new<M: FnMut(&[Edge]) -> Vec<f64> + 'a>(
        quantities: impl IntoIterator<Item = Quantity>,
        make: impl Fn() -> M + Sync + 'a,
    ) -> Self {
        Self {
            quantities: quantities.into_iter().collect(),
            makers: vec![Box::new(move || Box::new(make()))],
            costs: Vec::new(),
        }
    }

    /// For a statistic that can take hours: about how many seconds it needs for a graph.
    pub(crate) fn costing(mut self, seconds: impl Fn(&[Edge]) -> f64 + Sync + 'static) -> Self {
        self.costs.push(Box::new(seconds));
        self
    }

    /// About how long it takes to measure a graph; 0 if that is never long.
    pub(super) fn seconds(&self, edges: &[Edge]) -> f64 {
        self.costs.iter().map(|cost| cost(edges)).sum()
    }

    /// Refuses to measure this many `graphs` like the one with these `edges`, if it would take too long.
    pub(super) fn check_time(&self, edges: &[Edge], graphs: u64, max_hours: f64) -> Result<(), Error> {
        let each = self.seconds(edges) / 3600.0;
        let hours = each * graphs as f64;
        if hours <= max_hours {
            return Ok(());
        }
        let digits = |value: f64| (1.0 - value.log10().floor()).max(0.0) as usize;
        let what = if graphs == 1 { "the network alone".into() } else { format!("{graphs} null graphs") };
        let fewer = match (max_hours / each).floor() {
            most @ 2.0.. => format!("draw at most {most}, or "),
            _ => String::new(),
        };
        Err(Error::limit(
            format!(
                "the census of {what} would take about {hours:.*} hours of processor time",
                digits(hours)
            ),
            format!("{fewer}raise the limit of {max_hours} hours (--max-hours)"),
        ))
    }

    pub(super) fn measurer(&self) -> impl FnMut(&[Edge]) -> Vec<f64> + use<'a> {
        let mut parts: Vec<_> = self.makers.iter().map(|make| make()).collect();
        move |edges| parts.iter_mut().flat_map(|measure| measure(edges)).collect()
    }

    /// The values of the network, if the space starts from one.
    pub(super) fn observe(&self, space: &Space) -> Result<Option<Vec<f64>>, Error> {
        space.start_is_observed().then(|| self.measure_start(space)).transpose()
    }

    fn measure_start(&self, space: &Space) -> Result<Vec<f64>, Error> {
        let values = self.measurer()(space.start());
        Quantity::check(&self.quantities, &values, None).map(|()| values)
    }

    pub(super) fn check_memory(&self, samples: u64) -> Result<(), Error> {
        // A draw's own record takes as much as six values.
        let each = 2.0 * self.quantities.len() as f64 + 6.0;
        if samples as f64 * each > MAX_VALUES {
            return Err(Error::limit(
                format!("the values of {samples} null graphs would take more than 4 GB"),
                format!("draw at most {:.0}", (MAX_VALUES / each).floor()),
            ));
        }
        Ok(())
    }
}
