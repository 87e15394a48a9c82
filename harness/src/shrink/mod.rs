//! The smallest space on which a sampler fails.
//!
//! Each space is screened at a loose level. A failure counts only if an audit on a fresh seed, with
//! more samples, fails too. The k-th such audit runs at alpha / (k·(k + 1)), and these add up to
//! alpha, so the search as a whole keeps to it however many spaces it tries.

mod degree_sequences;
mod settings;
mod spec_patterns;

pub use settings::Shrink;

use serde::{Deserialize, Serialize};

use crate::audit::{Plan, SingleAudit, Source, check_alpha};
use crate::samplers::forward_claims;
use crate::sampling::driver::Driver;
use crate::{
    Audit, AuditReport, Batch, Edge, Error, Kind, Promise, Rng, Sampler, SamplerError, Space, Verdict,
};

const SCREENING_ALPHA: f64 = 0.02;
const CONFIRMATION_FACTOR: u64 = 4;
/// A sampler that crashes on this many spaces of a kind before it draws from one is taken to be broken.
const MOST_REFUSALS: usize = 24;

/// The result of a search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShrinkReport {
    /// The name of the sampler.
    pub sampler: String,
    /// The verdict on `space`, or on the whole search if nothing failed.
    pub verdict: Verdict,
    /// The first space that failed, by nodes and then edges.
    pub space: Option<String>,
    /// Its number of nodes, or else the most that were searched.
    pub nodes: usize,
    /// Its start graph.
    pub start: Option<Vec<Edge>>,
    /// The seed of the search.
    pub seed: u64,
    /// Its alpha.
    pub alpha: f64,
    /// The number of spaces that passed before it.
    pub passed: u64,
    /// The number that the sampler declined, or crashed on while it had drawn from none as small.
    pub skipped: u64,
    /// The number that could not be judged.
    pub inconclusive: u64,
    /// The largest total variation that could have hidden in a space that passed.
    pub detectable_bias: Option<f64>,
    /// The audit that confirmed the failure, with the command that reproduces it.
    pub confirmation: Option<AuditReport>,
}

/// A sampler that is not told when a space is finished.
struct KeptRunning<'a>(&'a dyn Sampler);

impl Sampler for KeptRunning<'_> {
    forward_claims!(0);

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.0.sample(space, rng, batch)
    }
}

/// What the search remembers from space to space.
struct Search<'a> {
    settings: &'a Shrink,
    sampler: &'a dyn Sampler,
    report: ShrinkReport,
    confirmations: f64,
    /// The spaces that the sampler drew from.
    drawn: Vec<(Kind, usize, usize)>,
    /// Those that it crashed on, as libraries do on a graph that they hold too small.
    refused: Vec<Space>,
}

impl Search<'_> {
    fn has_drawn_within(&self, space: &Space) -> bool {
        self.drawn.iter().any(|&(kind, nodes, edges)| {
            kind == space.kind() && nodes <= space.nodes() && edges <= space.edges()
        })
    }

    /// The first crash on a kind that the sampler never drew from, if there are at least so many.
    fn broken(&self, least: usize) -> Option<Space> {
        let is_broken = |space: &&Space| {
            let crashes = self.refused.iter().filter(|other| other.kind() == space.kind()).count();
            crashes >= least && self.drawn.iter().all(|drawn| drawn.0 != space.kind())
        };
        self.refused.iter().find(is_broken).cloned()
    }

    fn fails(&mut self, space: &Space, driver: &mut Driver) -> Result<bool, Error> {
        let plan = Plan::new(space);
        if plan.listed().is_some_and(|(listing, _)| listing.len() == 1) {
            return Ok(false);
        }
        let samples = Some(self.settings.samples);
        let screening = SingleAudit { plan: &plan, samples, alpha: SCREENING_ALPHA, gaussian: false };
        // Once a program has been seen to end its answers properly, it is kept from space to space.
        let sampler = if self.report.passed > 0 { &KeptRunning(self.sampler) } else { self.sampler };
        let mut result = screening.verdict_only(Source::Sampler(sampler), driver)?;
        if result.verdict == Verdict::Crashed && result.samples == 0 && !self.has_drawn_within(space) {
            self.refused.push(space.clone());
            self.report.skipped += 1;
            let Some(first) = self.broken(MOST_REFUSALS) else { return Ok(false) };
            return Ok(self.confirms(&first, driver)?.verdict.is_failure());
        }
        self.drawn.extend((result.samples > 0).then_some((space.kind(), space.nodes(), space.edges())));
        if result.verdict.is_failure() {
            let audit = self.confirms(space, driver)?;
            if audit.verdict.is_failure() {
                return Ok(true);
            }
            result = audit.spaces.into_iter().next().unwrap_or(result);
        }
        match result.verdict {
            Verdict::Pass => {
                self.report.passed += 1;
                // A bias among bins says nothing of one among graphs.
                let is_over_graphs =
                    !result.non_uniform || result.detectable_in == Some(crate::Scope::Graphs);
                let bias = if is_over_graphs { result.detectable_bias } else { Some(1.0) };
                self.report.detectable_bias =
                    self.report.detectable_bias.into_iter().chain(bias).reduce(f64::max);
            }
            Verdict::Skipped => self.report.skipped += 1,
            _ => self.report.inconclusive += 1,
        }
        Ok(false)
    }

    /// Audits a space that failed once more. If it fails again, that is the result of the search.
    fn confirms(&mut self, space: &Space, driver: &mut Driver) -> Result<AuditReport, Error> {
        // Whatever ending the old processes shows, the confirmation will show too.
        let _ = self.sampler.finish();
        self.confirmations += 1.0;
        let alpha = (self.settings.alpha / (self.confirmations * (self.confirmations + 1.0))).max(1e-12);
        let audit =
            Audit::new().space(space.clone()).samples(self.settings.confirming_samples()).alpha(alpha);
        let seed = driver.rng().word() >> 33;
        let audit = audit.driven_by(driver.with_seed(seed)).run(self.sampler)?;
        if audit.verdict.is_failure() {
            (self.report.verdict, self.report.nodes) = (audit.verdict, space.nodes());
            (self.report.space, self.report.start) = (Some(space.to_string()), Some(space.start().to_vec()));
            self.report.confirmation = Some(audit.clone());
        }
        Ok(audit)
    }
}

impl Shrink {
    /// Searches from the fewest nodes up, passing over the spaces that hold one graph.
    pub fn run(&self, sampler: &dyn Sampler) -> Result<ShrinkReport, Error> {
        let driver = &mut self.driver.clone();
        check_alpha(self.alpha)?;
        let report = ShrinkReport {
            sampler: sampler.name(),
            verdict: Verdict::Inconclusive,
            space: None,
            nodes: 0,
            start: None,
            seed: driver.seed(),
            alpha: self.alpha,
            passed: 0,
            skipped: 0,
            inconclusive: 0,
            detectable_bias: None,
            confirmation: None,
        };
        let mut search =
            Search { settings: self, sampler, report, confirmations: 0.0, drawn: vec![], refused: vec![] };
        let reaches = self.reaches(sampler)?;
        for nodes in self.min_nodes.max(2)..=reaches.iter().map(|reach| reach.1).max().unwrap_or(0) {
            search.report.nodes = nodes as usize;
            let kinds = reaches.iter().filter(|reach| nodes <= reach.1);
            let mut spaces: Vec<Space> = kinds.flat_map(|reach| self.spaces(reach.0, nodes)).collect();
            spaces.sort_by_key(Space::edges);
            let progress = driver.clone();
            progress.progress().start(&format!("spaces of {nodes} nodes"), spaces.len() as u64);
            let found = driver.quietly(|driver| {
                let spaces = spaces.into_iter().inspect(|_| progress.progress().advance(1));
                let spaces = spaces
                    .filter_map(|space| if self.connected { space.connected().ok() } else { Some(space) });
                spaces.map(|space| search.fails(&space, driver)).find(|fails| !matches!(fails, Ok(false)))
            });
            progress.progress().finish();
            if found.transpose()?.is_some() {
                return Ok(search.report);
            }
        }
        if let Some(space) = search.broken(1)
            && search.confirms(&space, driver)?.verdict.is_failure()
        {
            return Ok(search.report);
        }
        let (mut report, ended_well) = (search.report, sampler.finish().is_ok());
        if report.passed > 0 && report.inconclusive == 0 && ended_well {
            report.verdict = Verdict::Pass;
        }
        Ok(report)
    }

    fn spaces(&self, kind: Kind, nodes: u32) -> Vec<Space> {
        match self.family.info().patterns {
            [] => degree_sequences::spaces(kind, nodes),
            patterns => spec_patterns::spaces(patterns, kind, nodes),
        }
    }

    /// The samples of an audit that confirms a failure.
    pub fn confirming_samples(&self) -> u64 {
        self.samples.saturating_mul(CONFIRMATION_FACTOR)
    }

    /// Each kind to search, with its most nodes.
    fn reaches(&self, sampler: &dyn Sampler) -> Result<Vec<(Kind, u32)>, Error> {
        let node_limits = self.family.info().searched_nodes;
        let wanted = |kind: &Kind| {
            self.kind.map_or(sampler.promise(*kind) != Promise::Unsupported, |only| only == *kind)
        };
        if self.max_nodes.is_some_and(|most| most < self.min_nodes) {
            return Err(Error::Setting("--min-nodes is above --max-nodes".into()));
        }
        // Without a kind, a least size leaves out those whose search cannot reach it.
        let is_within = |kind: &Kind| {
            self.kind.is_some() || self.min_nodes <= node_limits(*kind).1 || *kind == Kind::Undirected
        };
        let reach = |kind: Kind| match (self.max_nodes, node_limits(kind)) {
            (nodes, (_, most)) if nodes.unwrap_or(self.min_nodes) > most => Err(Error::limit(
                format!("the search takes {kind} spaces of at most {most} nodes"),
                "lower --max-nodes, choose another --kind, or `audit` larger spaces one by one",
            )),
            (nodes, (usual, _)) => Ok((kind, nodes.unwrap_or(usual.max(self.min_nodes)))),
        };
        Kind::ALL.iter().copied().filter(wanted).filter(is_within).map(reach).collect()
    }
}
