//! The experiments of Milo, Kashtan, Itzkovitz, Newman and Alon (2003), beside their results.

use serde::{Deserialize, Serialize};

use crate::mixing::{Mixing, MixingReport};
use crate::null::motifs_against;
use crate::samplers::registry::{PAPER_SAMPLERS, Settings, built_in};
use crate::sampling::driver::Driver;
use crate::setter_macros::seed_and_progress;
use crate::{Comparison, ComparisonReport, Error, Estimate, Space};

const FEED_FORWARD_LOOP: &str = "030T";

/// What Table 1 says of a network. The repository has the four in `fixtures/table1.json`.
#[derive(Clone, Debug, Deserialize)]
#[non_exhaustive]
pub struct Published {
    /// Its feed-forward loops.
    pub observed: f64,
    /// Why our network is not the paper's, if it is not.
    pub differs: Option<String>,
    /// For each of `winners`, `switching` and `matching`: the published mean, deviation and z-score.
    pub rows: [[Estimate; 3]; 3],
}

/// Both figures and Table 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PaperReport {
    /// The seed of the run.
    pub seed: u64,
    /// The three samplers on the hub toy.
    pub uniformity: ComparisonReport,
    /// The switching chain on E. coli.
    pub mixing: MixingReport,
    /// Feed-forward loops under each sampler, on each network.
    pub table: Vec<TableRow>,
}

/// One sampler on one network.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TableRow {
    /// The name of the network.
    pub network: String,
    /// The name of the sampler.
    pub sampler: String,
    /// The feed-forward loops of the network.
    pub observed: f64,
    /// The number of draws.
    pub samples: u64,
    /// What they are worth, given their weights.
    pub effective_samples: f64,
    /// Our mean, deviation and z-score.
    pub ours: [Estimate; 3],
    /// The paper's.
    pub published: [Estimate; 3],
    /// The difference of the means in combined standard errors, if the network is the paper's.
    pub discrepancy: Option<f64>,
    /// Why it is not, otherwise.
    pub differs: Option<String>,
}

/// The settings of the experiments.
#[derive(Clone, Debug)]
#[must_use]
pub struct Paper {
    networks: Vec<(Space, Published)>,
    samples: u64,
    driver: Driver,
}

impl Paper {
    /// Table 1 on these networks, with 1,000 draws for each row, at seed 1.
    pub fn new(networks: Vec<(Space, Published)>) -> Self {
        Self { networks, samples: 1000, driver: Driver::default() }
    }

    /// Sets the number of draws for each sampler on each network.
    pub fn samples(self, samples: u64) -> Self {
        Self { samples, ..self }
    }

    seed_and_progress!();

    /// Runs the experiments. The mixing figure starts from `ecoli`.
    pub fn run(&self, ecoli: &Space) -> Result<PaperReport, Error> {
        let (samples, driver) = (self.samples, &mut self.driver.clone());
        let toy =
            PAPER_SAMPLERS.into_iter().try_fold(Comparison::new("hub-toy".parse()?), Comparison::built_in)?;
        let uniformity = toy.run_with(driver)?;
        let mut table = Vec::new();
        for (space, network) in &self.networks {
            for (name, published) in PAPER_SAMPLERS.into_iter().zip(network.rows) {
                let sampler = (built_in(name)?.sampler)(&Settings::default())?;
                let profile = motifs_against(driver, &*sampler, space, samples, network.observed)?;
                let found = profile.get(FEED_FORWARD_LOOP);
                let loops =
                    found.ok_or_else(|| Error::Setting(format!("{} is not a directed network", space)))?;
                let z = (loops.z.unwrap_or(0.0), loops.z_se.unwrap_or(0.0));
                let ours = [(loops.mean, loops.mean_se), (loops.sd, loops.sd_se), z]
                    .map(|(value, error)| Estimate { value, error });
                let discrepancy =
                    (ours[0].value - published[0].value) / ours[0].error.hypot(published[0].error);
                table.push(TableRow {
                    network: space.to_string(),
                    sampler: name.into(),
                    observed: network.observed,
                    samples,
                    effective_samples: profile.effective_samples,
                    ours,
                    published,
                    discrepancy: network.differs.is_none().then_some(discrepancy),
                    differs: network.differs.clone(),
                });
            }
        }
        // Last, so that the choice of start graph does not change the seeds of the table.
        let sampler = crate::samplers::Adjustable::built_in("switching")?;
        let mixing = Mixing::new(sampler).max_swaps_per_edge(100.0).run_with(ecoli, driver)?;
        Ok(PaperReport { seed: driver.seed(), uniformity, mixing, table })
    }
}
