//! Null tests: is a statistic of a network unusual among the graphs of its space?
//!
//! ```
//! use fairdraw::null::{NullTest, Statistic};
//! use fairdraw::{Degrees, Edge, Space};
//!
//! // A ring of 20 nodes, whose edges are all short.
//! let ring = (0..20).map(|v| (v, (v + 1) % 20)).collect();
//! let network = Space::with_start(Degrees::Undirected { degree: vec![2; 20] }, ring)?;
//! let length = Statistic::new("length", |edges: &[Edge]| edges.iter().map(|&(u, v)| f64::from(v - u)).sum());
//!
//! let report = NullTest::new(&network).samples(999).seed(7).run(&length)?;
//! let result = &report.results[0];
//! assert_eq!((result.observed, result.p_below), (Some(38.0), Some(0.001)));
//! assert!(result.z.unwrap() < -3.0 && result.values.len() == 999);
//! # Ok::<(), fairdraw::Error>(())
//! ```
//!
//! # Why p is valid however slowly the chain mixes
//!
//! Graphs drawn by a short chain from the network resemble it more than each other, so its rank
//! among them means nothing. Here the chain first runs *back* from the network to a midpoint, and
//! every null graph is drawn forward from there. If the network is a draw from the null model, it
//! is then one more such graph, and its rank among them is uniform (Besag and Clifford, 1989). A
//! slow chain costs power, and gives a wrong mean, s.d. and z, but no false alarms. Every test therefore
//! [checks](crate::MixingCheck) its draws, and says if they [remember](NullReport::memory) the midpoint.
//!
//! This holds for the built-in chains, for any reversible chain, and for any sampler that ignores
//! the start graph and has the right law; see [`Sampler::run_back`]. With weighted or correlated
//! draws p is an estimate, and the report says so.
//!
//! To share the work among processes, see [`NullPlan`].

mod adjusted_p;
mod built_in;
mod correlation;
mod distribution;
mod plan;
mod results;
mod statistic;
mod summary;

pub use crate::network_statistics::occurrences::Motif;
pub use plan::NullPlan;
pub use results::{NullDraw, NullReport, NullResult};
pub use statistic::Statistic;
use summary::summarise;

use crate::sampling::driver::Driver;
use crate::setter_macros::{seed_and_progress, setters};
use crate::{Edge, Error, Sampler, SamplerChoice, Space};

const DEFAULT_MAX_HOURS: f64 = 2.0;

/// The settings of a null test.
#[derive(Clone)]
#[must_use]
pub struct NullTest<'a> {
    space: Space,
    /// Without either, the plan chooses.
    sampler: Option<&'a dyn Sampler>,
    choice: Option<SamplerChoice>,
    samples: u64,
    max_hours: f64,
    driver: Driver,
}

impl<'a> NullTest<'a> {
    /// Tests the start graph of `space` against 1,000 of its graphs, at seed 1.
    ///
    /// If the start graph was only built from the degrees, nothing is observed, and the report
    /// holds the null distribution alone.
    pub fn new(space: &Space) -> Self {
        let (space, driver) = (space.clone(), Driver::default());
        Self { space, sampler: None, choice: None, samples: 1000, max_hours: DEFAULT_MAX_HOURS, driver }
    }

    setters! {
        /// Sets the sampler. The default is `auto`, which [chooses](SamplerChoice) one and measures its length.
        pub fn sampler(sampler: &'a dyn Sampler) => sampler = Some(sampler);
        /// Spares `auto` its pilot run, by the [`NullPlan::choice`] that the same test gave elsewhere. If a
        /// sampler is set too, it must be the one that the choice [builds](SamplerChoice::build).
        pub fn choice(choice: SamplerChoice) => choice = Some(choice);
        /// Sets the number of null graphs, at least 2. A one-sided p is never below 1/(`samples` + 1).
        pub fn samples(samples: u64) => samples = samples;
        /// Sets the processor time, summed over the cores, beyond which a four-node census is refused before it
        /// starts. The default is 2 hours. It is judged by an estimate, and leaves out the drawing.
        pub fn max_hours(max_hours: f64) => max_hours = max_hours;
    }

    seed_and_progress!();

    /// Draws and measures the null graphs on all cores, and compares the network with them.
    pub fn run(&self, statistic: &Statistic<'_>) -> Result<NullReport, Error> {
        // Whatever is wrong with the statistic shows before any null graph is drawn.
        let prepared = statistic.prepare(&self.space)?;
        prepared.check_memory(self.samples)?;
        if self.space.start_is_observed() {
            prepared.check_time(self.space.start(), 1, self.max_hours)?;
        }
        let plan = self.plan()?;
        // The midpoint is like a null graph, which may have far fewer cliques than the network.
        prepared.check_time(plan.midpoint(), self.samples, self.max_hours)?;
        let observed = prepared.observe(&self.space)?;
        let draws = plan.measure_with(0..self.samples, &prepared)?;
        plan.report(&prepared.quantities, observed.as_deref(), &draws)
    }

    /// Chooses the sampler if none was set, and runs back to the midpoint, which costs as much as one null graph.
    pub fn plan(&self) -> Result<NullPlan<'a>, Error> {
        NullPlan::new(self, None)
    }

    /// The plan again, from the [`NullPlan::midpoint`] that the same test gave elsewhere. If the edges carry
    /// values, it runs back to that midpoint again.
    pub fn plan_from(&self, midpoint: Vec<Edge>) -> Result<NullPlan<'a>, Error> {
        NullPlan::new(self, Some(midpoint))
    }

    fn check_samples(&self) -> Result<(), Error> {
        if self.samples < 2 {
            return Err(Error::Setting("a standard deviation needs at least 2 samples".into()));
        }
        Ok(())
    }
}

impl std::fmt::Debug for NullTest<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("NullTest")
            .field("space", &self.space.to_string())
            .field("sampler", &self.sampler.map(|sampler| sampler.name()))
            .field("samples", &self.samples)
            .field("seed", &self.driver.seed())
            .finish()
    }
}

/// Compares each motif with a published count, for which there is no network to run back from.
pub(crate) fn motifs_against(
    driver: &mut Driver,
    sampler: &dyn Sampler,
    space: &Space,
    samples: u64,
    count: f64,
) -> Result<NullReport, Error> {
    let test = NullTest::new(space).sampler(sampler).samples(samples).seed(driver.seed());
    test.check_samples()?;
    let (prepared, mut draws) = (Statistic::motifs(space).prepare(space)?, Vec::new());
    prepared.check_memory(samples)?;
    let take = |draw: Option<_>| {
        draws.push(draw.map_or_else(NullDraw::failed, |(values, weight)| NullDraw::new(values, weight)));
        Ok(())
    };
    driver.draw(sampler, space, samples, || prepared.measurer(), take)?;
    summarise(
        &test,
        sampler,
        None,
        &prepared.quantities,
        Some(&vec![count; prepared.quantities.len()]),
        &draws,
    )
}
