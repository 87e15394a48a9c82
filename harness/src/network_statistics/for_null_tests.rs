//! A statistic made ready for one space, and the names of its values.

use crate::graph::Drawn;
use crate::{Edge, Error, Space};

/// Every value of every draw is kept, and this many take 4 GB.
const MAX_VALUES: f64 = 5e8;

/// Foresees the seconds that measuring a graph will take.
type Cost = Box<dyn Fn(&[Edge]) -> f64 + Sync>;

/// Measures graph after graph of one space, whatever the order of their edges.
pub(crate) type Measurer<'a> = Box<dyn FnMut(&[Edge]) -> Vec<f64> + 'a>;

/// The same with the values on the edges.
type GraphMeasurer<'a> = Box<dyn FnMut(Drawn<'_>) -> Vec<f64> + 'a>;

/// One number of a statistic.
#[derive(Clone, Debug, Default)]
pub(crate) struct Quantity {
    pub name: String,
    pub description: String,
    /// The built-in statistic that it is part of, or nothing.
    pub statistic: &'static str,
    /// How it is to be read, as a sentence with no full stop.
    pub convention: Option<String>,
    /// Quantities of one family come from one statistic.
    pub family: usize,
    /// Whether its family has a significance profile.
    pub profiled: bool,
    /// Its place on a curve.
    pub at: Option<f64>,
    /// Whether it is the ratio of the two quantities before it, and is to be given in units of the ratio of
    /// their null means.
    pub is_relative: bool,
}

impl Quantity {
    pub(crate) fn new(name: impl Into<String>, description: impl Into<String>) -> Self {
        Self { name: name.into(), description: description.into(), ..Self::default() }
    }

    /// A value of a user's statistic.
    pub(crate) fn own(name: &str) -> Self {
        Self { profiled: true, ..Self::new(name, "") }
    }

    /// Checks the values of a null graph, or with `None` of the network.
    pub(crate) fn check(quantities: &[Self], values: &[f64], graph: Option<u64>) -> Result<(), Error> {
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
pub(crate) struct PreparedStatistic<'a> {
    pub quantities: Vec<Quantity>,
    pub(crate) makers: Vec<Box<dyn Fn() -> GraphMeasurer<'a> + Sync + 'a>>,
    pub(crate) costs: Vec<Cost>,
}

impl<'a> PreparedStatistic<'a> {
    /// `make` is called once for each batch of graphs, so a measurer may keep its memory.
    pub(crate) fn new<M: FnMut(&[Edge]) -> Vec<f64> + 'a>(
        quantities: impl IntoIterator<Item = Quantity>,
        make: impl Fn() -> M + Sync + 'a,
    ) -> Self {
        Self::with_values(quantities, move || {
            let mut measure = make();
            move |graph: Drawn<'_>| measure(&graph.edges())
        })
    }

    /// The same with a measurer that sees what the edges carry.
    pub(crate) fn with_values<M: FnMut(Drawn<'_>) -> Vec<f64> + 'a>(
        quantities: impl IntoIterator<Item = Quantity>,
        make: impl Fn() -> M + Sync + 'a,
    ) -> Self {
        Self {
            quantities: quantities.into_iter().collect(),
            makers: vec![Box::new(move || Box::new(make()))],
            costs: Vec::new(),
        }
    }

    /// The same with a copy of one measurer for each batch.
    pub(crate) fn cloning(
        quantities: impl IntoIterator<Item = Quantity>,
        measurer: impl FnMut(&[Edge]) -> Vec<f64> + Clone + Sync + 'a,
    ) -> Self {
        Self::new(quantities, move || measurer.clone())
    }

    /// For a statistic that can take hours: about how many seconds it needs for a graph.
    pub(crate) fn costing(mut self, seconds: impl Fn(&[Edge]) -> f64 + Sync + 'static) -> Self {
        self.costs.push(Box::new(seconds));
        self
    }

    /// Whether it is enough to be shown one copy of each edge, as it is for the built-in statistics.
    pub(crate) fn ignores_repeats(&self) -> bool {
        self.quantities.iter().all(|quantity| !quantity.statistic.is_empty())
    }

    /// About how long it takes to measure a graph; 0 if that is never long.
    pub(crate) fn seconds(&self, edges: &[Edge]) -> f64 {
        self.costs.iter().map(|cost| cost(edges)).sum()
    }

    /// Refuses to measure this many `graphs` like the one with these `edges`, if it would take too long.
    pub(crate) fn check_time(&self, edges: &[Edge], graphs: u64, max_hours: f64) -> Result<(), Error> {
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

    pub(crate) fn measurer(&self) -> impl FnMut(Drawn<'_>) -> Vec<f64> + use<'a> {
        let mut parts: Vec<_> = self.makers.iter().map(|make| make()).collect();
        move |graph| parts.iter_mut().flat_map(|measure| measure(graph)).collect()
    }

    /// The values of the network, if the space starts from one.
    pub(crate) fn observe(&self, space: &Space) -> Result<Option<Vec<f64>>, Error> {
        space.start_is_observed().then(|| self.measure_start(space)).transpose()
    }

    pub(crate) fn measure_start(&self, space: &Space) -> Result<Vec<f64>, Error> {
        let values = self.measurer()(space.start_graph());
        Quantity::check(&self.quantities, &values, None).map(|()| values)
    }

    pub(crate) fn check_memory(&self, samples: u64) -> Result<(), Error> {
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
