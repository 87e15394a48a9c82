//! The smallest space on which a sampler fails.
//!
//! Each space is screened at a loose level. A failure counts only if an audit on a fresh seed, with
//! more samples, fails too. The k-th such audit runs at alpha / (k·(k + 1)), and these add up to
//! alpha, so the search as a whole keeps to it however many spaces it tries.

mod sequences;

use serde::{Deserialize, Serialize};

use crate::audit::{Frame, Source, Trial, check_alpha};
use crate::samplers::driver::Driver;
use crate::{
    Audit, AuditReport, Batch, Edge, Error, Kind, Promise, Rng, Sampler, SamplerError, Space, Verdict,
};

const SCREENING_ALPHA: f64 = 0.02;
const CONFIRMATION_FACTOR: u64 = 4;
/// A space of one graph can only show invalid samples and crashes.
const SAMPLES_OF_ONE_GRAPH: u64 = 50;

/// The settings of a search.
#[derive(Clone, Debug)]
pub struct Shrink {
    /// The kind to search, if not all that the sampler supports.
    pub kind: Option<Kind>,
    /// The most nodes, if not the default for each kind.
    pub max_nodes: Option<u32>,
    /// Whether to keep only the connected graphs of each space.
    pub connected: bool,
    /// The samples that screen each space.
    pub samples: u64,
    /// The bound on the chance that a correct sampler fails.
    pub alpha: f64,
}

/// The result of a search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    /// The number that the sampler declined.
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
    fn promise(&self, kind: Kind) -> Promise {
        self.0.promise(kind)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.0.sample(space, rng, batch)
    }
}

/// The default and the greatest number of nodes: the number of sequences grows very fast.
fn node_limits(kind: Kind) -> (u32, u32) {
    match kind {
        Kind::Undirected | Kind::Bipartite => (7, 10),
        Kind::Directed => (4, 6),
        Kind::Mutual => (4, 5),
    }
}

impl Shrink {
    /// Searches, from two nodes up.
    pub fn run(&self, sampler: &dyn Sampler, driver: &mut Driver) -> Result<ShrinkReport, Error> {
        check_alpha(self.alpha)?;
        let (name, seed) = (sampler.name(), driver.seed());
        let mut report = ShrinkReport {
            sampler: name,
            verdict: Verdict::Inconclusive,
            space: None,
            nodes: 0,
            start: None,
            seed,
            alpha: self.alpha,
            passed: 0,
            skipped: 0,
            inconclusive: 0,
            detectable_bias: None,
            confirmation: None,
        };
        let mut confirmations = 0.0;
        let reaches = self.reaches(sampler)?;
        for nodes in 2..=reaches.iter().map(|reach| reach.1).max().unwrap_or(0) {
            report.nodes = nodes as usize;
            let kinds = reaches.iter().filter(|reach| nodes <= reach.1);
            let mut spaces: Vec<Space> = kinds.flat_map(|reach| sequences::spaces(reach.0, nodes)).collect();
            spaces.sort_by_key(Space::edges);
            let progress = driver.clone();
            progress.progress().start(&format!("spaces of {nodes} nodes"), spaces.len() as u64);
            let found = driver.quietly(|driver| {
                for space in spaces {
                    progress.progress().advance(1);
                    let Ok(space) = (if self.connected { space.connected() } else { Ok(space) }) else {
                        continue;
                    };
                    if self.fails(sampler, &space, &mut confirmations, &mut report, driver)? {
                        return Ok(true);
                    }
                }
                Ok::<_, Error>(false)
            });
            progress.progress().finish();
            if found? {
                return Ok(report);
            }
        }
        let ended_well = sampler.finish().is_ok();
        if report.passed > 0 && report.inconclusive == 0 && ended_well {
            report.verdict = Verdict::Pass;
        }
        Ok(report)
    }

    /// The samples of an audit that confirms a failure.
    pub fn confirming_samples(&self) -> u64 {
        self.samples.saturating_mul(CONFIRMATION_FACTOR)
    }

    /// Each kind to search, with its most nodes.
    fn reaches(&self, sampler: &dyn Sampler) -> Result<Vec<(Kind, u32)>, Error> {
        let wanted = |kind: &Kind| {
            self.kind.map_or(sampler.promise(*kind) != Promise::Unsupported, |only| only == *kind)
        };
        let reach = |kind: Kind| match (self.max_nodes, node_limits(kind)) {
            (Some(nodes), (_, most)) if nodes > most => Err(Error::limit(
                format!("the search takes {kind} spaces of at most {most} nodes"),
                "lower --max-nodes, choose another --kind, or `audit` larger spaces one by one",
            )),
            (nodes, (usual, _)) => Ok((kind, nodes.unwrap_or(usual))),
        };
        Kind::ALL.iter().copied().filter(wanted).map(reach).collect()
    }

    fn fails(
        &self,
        sampler: &dyn Sampler,
        space: &Space,
        confirmations: &mut f64,
        report: &mut ShrinkReport,
        driver: &mut Driver,
    ) -> Result<bool, Error> {
        let frame = Frame::new(space);
        let samples = match frame.listed().map(|(listing, _)| listing.len() as u64) {
            Some(1) => self.samples.min(SAMPLES_OF_ONE_GRAPH),
            _ => self.samples,
        };
        let screening =
            Trial { frame: &frame, samples: Some(samples), alpha: SCREENING_ALPHA, gaussian: false };
        // Once a program has been seen to end its answers properly, it is kept from space to space.
        let kept = KeptRunning(sampler);
        let mut result =
            screening.run(Source::Sampler(if report.passed > 0 { &kept } else { sampler }), driver)?;
        if result.verdict.is_failure() {
            // Whatever ending the old processes shows, the confirmation will show too.
            let _ = sampler.finish();
            *confirmations += 1.0;
            let alpha = (self.alpha / (*confirmations * (*confirmations + 1.0))).max(1e-12);
            let audit = Audit::new().space(space.clone()).samples(self.confirming_samples()).alpha(alpha);
            let audit = audit.seed(driver.rng().word() >> 33).run(sampler)?;
            if audit.verdict.is_failure() {
                (report.verdict, report.space, report.start) =
                    (audit.verdict, Some(space.to_string()), Some(space.start().to_vec()));
                report.confirmation = Some(audit);
                return Ok(true);
            }
            result = audit.spaces.into_iter().next().unwrap_or(result);
        }
        match result.verdict {
            Verdict::Pass => {
                report.passed += 1;
                report.detectable_bias =
                    report.detectable_bias.into_iter().chain(result.detectable_bias).reduce(f64::max);
            }
            Verdict::Skipped => report.skipped += 1,
            _ => report.inconclusive += 1,
        }
        Ok(false)
    }
}
