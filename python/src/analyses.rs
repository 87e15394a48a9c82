//! The analyses. Each takes its settings as a dictionary, and gives its report as JSON.

use std::time::Duration;

use fairdraw::report::Report;
use fairdraw::{Audit, Budget, Comparison, Error, Kind, Mixing, Shrink};
use pyo3::prelude::*;

use crate::job::Job;
use crate::null_model::ModelSettings;
use crate::sampler::Sampler;
use crate::space::Space;
use crate::workers::ExecutorClient;

/// What the user calls each node, unless it goes by its number.
type Names = Option<Vec<String>>;

fn parsed<T: std::str::FromStr<Err = Error>>(names: &[String]) -> Result<Vec<T>, Error> {
    names.iter().map(|name| name.parse()).collect()
}

fn restricted(space: &Space, connected: bool) -> Result<fairdraw::Space, Error> {
    if connected { space.0.connected() } else { Ok(space.0.clone()) }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct AuditSettings {
    battery: Option<String>,
    families: Vec<String>,
    kinds: Option<Vec<String>>,
    connected: bool,
    samples: Option<u64>,
    alpha: f64,
    seed: u64,
    max_nodes: Option<usize>,
    chain: bool,
    detect: Option<f64>,
    time: Option<f64>,
    looks: Option<u64>,
    null_model: Option<ModelSettings>,
}

impl AuditSettings {
    fn audit(self) -> Result<Audit, Error> {
        let mut audit =
            Audit::new().connected(self.connected).alpha(self.alpha).seed(self.seed).chain(self.chain);
        audit = parsed(self.battery.as_slice())?.into_iter().fold(audit, Audit::battery);
        audit = parsed(&self.families)?.into_iter().fold(audit, Audit::family);
        if let Some(kinds) = &self.kinds {
            audit = audit.kinds(&parsed::<Kind>(kinds)?);
        }
        if let Some(seconds) = self.time {
            let wrong = |_| Error::Setting(format!("time must be a number of seconds, not {seconds}"));
            audit = audit.time(Duration::try_from_secs_f64(seconds).map_err(wrong)?);
        }
        audit =
            self.null_model.map(ModelSettings::model).transpose()?.into_iter().fold(audit, Audit::null_model);
        audit = self.samples.into_iter().fold(audit, Audit::samples);
        audit = self.max_nodes.into_iter().fold(audit, Audit::max_nodes);
        audit = self.detect.into_iter().fold(audit, Audit::detect);
        Ok(self.looks.into_iter().fold(audit, Audit::looks))
    }
}

#[pyfunction]
pub fn audit(
    py: Python<'_>,
    job: &Job,
    sampler: &Sampler,
    spaces: Vec<(Py<Space>, Names)>,
    settings: AuditSettings,
    send: Option<Py<PyAny>>,
) -> PyResult<String> {
    job.run(py, |watch| {
        let audit = settings.audit()?.progress(watch.clone());
        let audit = spaces.iter().map(|(space, _)| space.get().0.clone()).fold(audit, Audit::space);
        let mut report = sampler.with(watch, |sampler| match &send {
            Some(send) => audit.run_on(
                sampler,
                &ExecutorClient { send, watch, named: spaces.iter().map(|named| &named.0.get().0).collect() },
            ),
            None => audit.run(sampler),
        })?;
        // The spaces that were named come after those of the battery.
        for (result, (_, names)) in report.spaces.iter_mut().rev().zip(spaces.iter().rev()) {
            names.iter().for_each(|names| result.name_nodes(|node| names[node as usize].clone()));
        }
        Ok(report.json())
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ShrinkSettings {
    family: String,
    kind: Option<String>,
    min_nodes: u32,
    max_nodes: Option<u32>,
    connected: bool,
    samples: u64,
    alpha: f64,
    seed: u64,
}

#[pyfunction]
pub fn shrink(py: Python<'_>, job: &Job, sampler: &Sampler, settings: ShrinkSettings) -> PyResult<String> {
    job.run(py, |watch| {
        let ShrinkSettings { family, kind, min_nodes, max_nodes, connected, samples, alpha, seed } = settings;
        let search = Shrink::new().family(family.parse()?).min_nodes(min_nodes).connected(connected);
        let search = parsed(kind.as_slice())?.into_iter().fold(search, Shrink::kind);
        let search = max_nodes.into_iter().fold(search, Shrink::max_nodes);
        let search = search.samples(samples).alpha(alpha).seed(seed).progress(watch.clone());
        Ok(sampler.with(watch, |sampler| search.run(sampler))?.json())
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct CompareSettings {
    names: Names,
    connected: bool,
    samples: Option<u64>,
    epsilon: Option<f64>,
    alpha: f64,
    seed: u64,
}

#[pyfunction]
pub fn compare(
    py: Python<'_>,
    job: &Job,
    samplers: Vec<Py<Sampler>>,
    space: &Space,
    settings: CompareSettings,
) -> PyResult<String> {
    job.run(py, |watch| {
        let CompareSettings { names, connected, samples, epsilon, alpha, seed } = settings;
        let comparison =
            Comparison::new(restricted(space, connected)?).alpha(alpha).seed(seed).progress(watch.clone());
        let comparison = samples.into_iter().fold(comparison, Comparison::samples);
        let comparison = epsilon.into_iter().fold(comparison, Comparison::rank_within);
        let mut report =
            samplers.iter().try_fold(comparison, |all, sampler| sampler.get().join(all, watch))?.run()?;
        for sampler in &mut report.samplers {
            names.iter().for_each(|names| sampler.audit.name_nodes(|node| names[node as usize].clone()));
        }
        Ok(report.json())
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct MixingSettings {
    names: Names,
    runs: Option<u64>,
    max_swaps_per_edge: Option<f64>,
    seed: u64,
}

#[pyfunction]
pub fn mixing(
    py: Python<'_>,
    job: &Job,
    sampler: &Sampler,
    space: &Space,
    settings: MixingSettings,
) -> PyResult<String> {
    job.run(py, |watch| {
        let MixingSettings { names, runs, max_swaps_per_edge, seed } = settings;
        let mixing = Mixing::new(sampler.adjustable(watch)?).seed(seed).progress(watch.clone());
        let mixing = runs.into_iter().fold(mixing, Mixing::runs);
        let mut report =
            max_swaps_per_edge.into_iter().fold(mixing, Mixing::max_swaps_per_edge).run(&space.0)?;
        names.iter().for_each(|names| report.name_nodes(|node| names[node as usize].clone()));
        Ok(report.json())
    })
}

/// The count as little-endian bytes. The limits are in millions of units and in mebibytes, as the command's are.
#[pyfunction]
pub fn count(
    py: Python<'_>,
    job: &Job,
    space: &Space,
    connected: bool,
    limits: (Option<u32>, Option<u32>),
) -> PyResult<Vec<u8>> {
    let mut budget = Budget::DEFAULT;
    budget.work = limits.0.map_or(budget.work, |millions| u64::from(millions) * 1_000_000);
    budget.bytes = limits.1.map_or(budget.bytes, |mebibytes| u64::from(mebibytes) << 20);
    job.run(py, |_| Ok(fairdraw::count_within(&restricted(space, connected)?, budget)?.to_bytes_le()))
}
