//! How long a chain must run on a network: statistics and single edges against swaps per edge.
//!
//! This is evidence, not proof. A statistic that has settled says nothing of one not looked at.

mod edge_decay;
mod results;
mod runs;
mod swap_rates;
#[cfg(test)]
mod tests;

pub use edge_decay::SlowEdge;
pub use results::{Decay, MixingReport, MixingStatus};

use edge_decay::Fading;
use runs::{Runs, measurer};

use crate::audit::{LEAST_EFFECTIVE, Plan, ReferenceSampler};
use crate::ensemble::{BuiltInChain, may_move};
use crate::graph::Drawn;
use crate::network_statistics::for_audits::{Aspect, Statistics};
use crate::samplers::{Adjustable, DEFAULT_SWAPS_PER_EDGE, RePairing, Rewiring, Switching};
use crate::sampling::driver::Driver;
use crate::setter_macros::{seed_and_progress, setters};
use crate::stats::tail_probabilities::normal_above;
use crate::work_budget::Budget;
use crate::{ChainAnalyser, Edge, Error, Kind, Reference, Sampler, Space};

/// The name of the share of the start's edges that a graph has.
pub(crate) const OVERLAP: &str = "edge overlap";
/// The total variation that counts as mixed.
const EPSILON: f64 = 0.01;
/// The chance that a mixed chain is seen to differ from the reference at any point.
const FALSE_ALARM: f64 = 0.001;
/// The advice is at least this many times the length at which every statistic has settled. A difference
/// decays about geometrically, so one that was just too small to see is then far smaller.
const SAFETY: f64 = 4.0;
/// It is also this many times the length that the edges need. They do not fade independently, and an
/// edge that has left often comes straight back.
const SAFETY_OF_EDGES: f64 = 2.0;
/// The reference makes this many draws for each run at one length.
const REFERENCE_DRAWS_PER_RUN: u64 = 10;
/// The legal swaps of each edge are counted in the start, and in this many shuffled graphs.
const GRAPHS_FOR_RATES: u64 = 8;
/// The sweep goes this far, and if need be up to that far.
const LENGTHS: (f64, f64) = (100.0, 100_000.0);
/// The fewest runs at each length, and the usual number.
const RUNS: (u64, u64) = (30, 100);
/// The runs at one length hold no more edges than this, unless they are the fewest. The statistics of a large network vary
/// little, so its sweep also begins at 0.1 swaps per edge, and ends at 50 if all has long settled by then.
const MOST_EDGES: u64 = 3_000_000;
const LENGTHS_IF_LARGE: (f64, f64) = (0.1, 50.0);
/// It goes no further once one length takes so many steps: of a built-in chain, or of another.
const MOST_STEPS: [f64; 2] = [2e9, 5e7];

/// Measures how many swaps per edge a chain needs to forget a network.
///
/// ```
/// use fairdraw::{Mixing, MixingStatus, samplers::Adjustable};
///
/// let report = Mixing::new(Adjustable::built_in("curveball")?).run(&"undirected:3x20".parse()?)?;
/// assert_eq!(report.status, MixingStatus::Settled);
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[must_use]
pub struct Mixing<'a> {
    sampler: Adjustable<'a>,
    runs: Option<u64>,
    longest: Option<f64>,
    driver: Driver,
}

/// What the runs are compared with.
struct Level {
    runs: Runs,
    name: String,
    /// The swaps per edge behind it; infinity if it does not depend on a chain's length.
    length: f64,
}

impl<'a> Mixing<'a> {
    /// 100 runs of this chain at each length, at seed 1. A network of over 30,000 edges gets fewer, but at least 30.
    pub fn new(sampler: Adjustable<'a>) -> Self {
        Self { sampler, runs: None, longest: None, driver: Driver::default() }
    }

    setters! {
        /// Sets the number of fresh runs at each length, at least 30.
        pub fn runs(runs: u64) => runs = Some(runs);
        /// Sets the longest run. Without it the sweep goes to 100 swaps per edge (50 from 100,000 edges), and on while need be.
        pub fn max_swaps_per_edge(longest: f64) => longest = Some(longest);
    }

    seed_and_progress!();

    /// Runs the chain afresh from the start of a space, at each length.
    pub fn run(&self, space: &Space) -> Result<MixingReport, Error> {
        self.run_with(space, &mut self.driver.clone())
    }

    pub(crate) fn run_with(&self, space: &Space, driver: &mut Driver) -> Result<MixingReport, Error> {
        if self.runs.is_some_and(|runs| runs < RUNS.0)
            || self.longest.is_some_and(|longest| !(1.0..=1e6).contains(&longest))
        {
            return Err(Error::Setting(
                "a measurement needs at least 30 runs, and a longest run of 1 to 1,000,000 swaps per edge"
                    .into(),
            ));
        }
        let plan = Plan::new(space);
        let analyser = ChainAnalyser::new().epsilon(EPSILON).max_work(Budget::QUICK.work);
        let exact = plan.listed().and(self.sampler.chain).and_then(|chain| analyser.run(chain, space).ok());
        let mut report = self.measure(&plan, driver)?;
        if let Some(exact) = exact.filter(|_| report.status == MixingStatus::Settled) {
            // The exact figure is for the worst start, so it holds for this one too.
            let advice = report.recommended_swaps_per_edge.zip(exact.swaps_per_edge);
            report.recommended_swaps_per_edge = advice.map(|(measured, exact)| measured.max(exact.ceil()));
            report.exact_swaps_per_edge = exact.swaps_per_edge;
            report.status = if advice.is_some() { MixingStatus::Settled } else { MixingStatus::NotSettled };
        }
        Ok(report)
    }

    fn runs_on(&self, space: &Space) -> u64 {
        self.runs.unwrap_or((MOST_EDGES / space.edges().max(1) as u64).clamp(RUNS.0, RUNS.1))
    }

    /// What the runs alone show.
    fn measure(&self, plan: &Plan, driver: &mut Driver) -> Result<MixingReport, Error> {
        let (space, statistics) = (&plan.space, &Statistics::new(&plan.space));
        // The rates of the edges are calculated for a chain that reverses triangles, if there can be any.
        let is_switching = self.sampler.chain.is_some()
            && (self.sampler.name() == "switching-triangle"
                || self.sampler.name() == "switching"
                    && matches!(space.kind(), Kind::Undirected | Kind::Bipartite));
        let affordable = |steps: f64| {
            (steps / (self.runs_on(space) as f64 * space.edges() as f64)).clamp(LENGTHS.0, LENGTHS.1)
        };
        let mut sweep = Vec::new();
        let extend = |sweep: &mut Vec<(f64, Runs)>, longest: f64, driver: &mut Driver| {
            let done = sweep.last().map(|last| self.sampler.steps(space, last.0));
            let is_new = |&length: &f64| Some(self.sampler.steps(space, length)) > done;
            for length in self.lengths(space, longest).into_iter().filter(is_new) {
                sweep.push((
                    length,
                    Runs::draw(&*self.sampler.at(length)?, statistics, self.runs_on(space), driver)?,
                ));
            }
            Ok::<_, Error>(())
        };
        let mut longest = self.longest.unwrap_or(usual_longest(space));
        extend(&mut sweep, longest, driver)?;
        let mut level = self.independent(plan, statistics, driver)?;
        // Legal swaps are counted only in simple graphs. Elsewhere the fading of an edge is only measured.
        let chain = space.built_in_chain();
        let takes_swaps = chain == Some(BuiltInChain::Switching);
        let rates = match takes_swaps {
            true => edge_decay::mean_rates(space, &shuffled(space, driver)?, &mut driver.rng()),
            false => vec![0.0; space.edges()],
        };
        // Swaps and reversals connect the other spaces, where an edge that has none is only nearly fixed.
        let may_be_stuck = !takes_swaps || space.kind() == Kind::Mutual;
        let may_move = if may_be_stuck && space.fixes_degrees() && !space.connected_only() {
            may_move(space.pairs(), space.start())
        } else {
            Vec::new()
        };
        let in_doubt =
            |sweep: &[(f64, Runs)], place: usize| rates[place] == 0.0 && edge_decay::never_left(sweep, place);
        let has_doubt = (0..may_move.len()).any(|place| may_move[place] && in_doubt(&sweep, place));
        let trusted: Option<(Box<dyn Sampler>, f64)> = match level {
            None if has_doubt || chain == Some(BuiltInChain::RePairingWithCycles) => {
                Some((Box::new(RePairing::with_cycles()), DEFAULT_SWAPS_PER_EDGE))
            }
            None if chain == Some(BuiltInChain::Rewiring) => {
                Some((Box::new(Rewiring::new()), DEFAULT_SWAPS_PER_EDGE))
            }
            None if !is_switching && takes_swaps => {
                let length =
                    edge_decay::length_to_know(&rates).ceil().clamp(LENGTHS.0, affordable(MOST_STEPS[0]));
                Some((Box::new(Switching::with_triangles().swaps_per_edge(length)?), length))
            }
            _ => None,
        };
        // The longest runs of a chain are a better reference for it than its short ones.
        if let Some((trusted, length)) = trusted.filter(|(trusted, _)| trusted.name() != self.sampler.name())
        {
            let runs = Runs::draw(&*trusted, statistics, self.runs_on(space), driver)?;
            level = Some(Level { runs, name: trusted.name(), length });
        }
        // Where that is certain and no independent draws say how seldom, an edge that can move must be seen to.
        let is_certain = matches!(space.kind(), Kind::Directed | Kind::Bipartite) && !space.options().multi;
        let must_move = if is_certain && level.as_ref().is_none_or(|it| it.length.is_finite()) {
            &may_move[..]
        } else {
            &[]
        };
        let limit = self.longest.unwrap_or(affordable(MOST_STEPS[usize::from(self.sampler.chain.is_none())]));
        loop {
            let (runs, shuffled) =
                level.as_ref().map_or((&sweep[sweep.len() - 1].1, longest), |it| (&it.runs, it.length));
            let fading = Fading::new(&sweep, runs, shuffled, &rates, must_move, is_switching);
            let report = self.report(statistics, &sweep, level.as_ref(), &fading, driver.seed());
            let can_move = report.status == MixingStatus::NotSettled || rates.iter().any(|&rate| rate > 0.0);
            longest = round_lengths().find(|&length| length > longest).unwrap_or(f64::INFINITY);
            // A chain that is stuck, or settles on a wrong law, is given up a hundred times past its need.
            let hopeless = 100.0 * edge_decay::length_to_know(&rates).max(10.0);
            if report.status == MixingStatus::Settled || !can_move || longest > limit.min(hopeless) {
                return Ok(report);
            }
            extend(&mut sweep, longest, driver)?;
        }
    }

    fn independent(
        &self,
        plan: &Plan,
        statistics: &Statistics,
        driver: &mut Driver,
    ) -> Result<Option<Level>, Error> {
        let samples =
            self.runs_on(&plan.space).saturating_mul(REFERENCE_DRAWS_PER_RUN).max(3 * LEAST_EFFECTIVE as u64);
        let level = ReferenceSampler::choose(plan, self.sampler.name(), driver).and_then(|source| {
            let Some(source) = source else { return Ok(None) };
            let runs = Runs::draw(&*source.sampler, statistics, samples, driver)?;
            Ok(Some(Level { runs, name: source.name, length: f64::INFINITY }))
        });
        match level {
            Err(error @ (Error::Cancelled | Error::Measuring(_))) => Err(error),
            level => {
                Ok(level.ok().flatten().filter(|level| level.runs.weights.effective() >= LEAST_EFFECTIVE))
            }
        }
    }

    fn report(
        &self,
        statistics: &Statistics,
        sweep: &[(f64, Runs)],
        level: Option<&Level>,
        fading: &Fading,
        seed: u64,
    ) -> MixingReport {
        let (space, (longest, last)) = (&statistics.space, &sweep[sweep.len() - 1]);
        let decays = decays(space, statistics, sweep, level.map_or(last, |level| &level.runs));
        let moved = sweep.iter().any(|(_, runs)| runs.moments[statistics.names.len()].mean().value < 1.0)
            || space.edges() == 0 && last.moments.iter().any(|moments| moments.sd().value > 0.0);
        // The longest runs agree with themselves, so as their own reference they need a long plateau.
        let latest = if level.is_some() { *longest } else { longest / 5.0 };
        let settled_at = decays.iter().try_fold(0.0, |at, decay| Some(decay.settled_at?.max(at)));
        let settled_at = settled_at.filter(|&at| moved && at <= latest);
        let advice = settled_at
            .filter(|_| fading.is_seen())
            .map(|at| (SAFETY * at).max(SAFETY_OF_EDGES * fading.length()));
        MixingReport {
            space: space.to_string(),
            start_is_observed: space.start_is_observed(),
            sampler: self.sampler.name().into(),
            seed,
            runs: self.runs_on(space),
            status: match (moved, advice) {
                (false, _) => MixingStatus::Stuck,
                (true, None) => MixingStatus::NotSettled,
                (true, Some(_)) => MixingStatus::Settled,
            },
            recommended_swaps_per_edge: advice.map(f64::ceil),
            slow_edges: fading.slowest(space, SAFETY * settled_at.unwrap_or(*longest)),
            exact_swaps_per_edge: None,
            settled_at,
            reference: level.map(|Level { runs, name, .. }| Reference {
                name: name.clone(),
                samples: runs.weights.draws,
                effective_samples: runs.weights.effective(),
            }),
            swaps_per_edge: sweep.iter().map(|(length, _)| *length).collect(),
            statistics: decays,
        }
    }

    /// The round lengths up to the longest, less those that take equally many steps.
    fn lengths(&self, space: &Space, longest: f64) -> Vec<f64> {
        let mut lengths: Vec<f64> =
            round_lengths().filter(|&length| length < longest).chain([longest]).collect();
        lengths.reverse();
        lengths.dedup_by_key(|length| self.sampler.steps(space, *length));
        // A program may well take only a whole number, such as a number of rounds.
        lengths.retain(|&length| length >= 1.0 || self.sampler.chain.is_some());
        lengths.retain(|&length| length >= LENGTHS_IF_LARGE.0 || !is_large(space));
        lengths.reverse();
        lengths
    }
}

fn is_large(space: &Space) -> bool {
    space.edges() as u64 * RUNS.0 >= MOST_EDGES
}

fn usual_longest(space: &Space) -> f64 {
    if is_large(space) { LENGTHS_IF_LARGE.1 } else { LENGTHS.0 }
}

/// 0.01, 0.02, 0.05, 0.1 and so on.
fn round_lengths() -> impl Iterator<Item = f64> {
    (0..8).flat_map(|power| [1, 2, 5].map(|digit| f64::from(digit * 10i32.pow(power)) / 100.0))
}

fn shuffled(space: &Space, driver: &mut Driver) -> Result<Vec<Vec<Edge>>, Error> {
    let mut graphs = Vec::new();
    let keep = |draw: Option<(Vec<Edge>, f64)>| {
        graphs.extend(draw.map(|draw| draw.0));
        Ok(())
    };
    let chain = Switching::with_triangles().swaps_per_edge(usual_longest(space))?;
    driver.draw(&chain, space, GRAPHS_FOR_RATES, || |graph: Drawn<'_>| graph.edges().to_vec(), keep)?;
    Ok(graphs)
}

/// The statistics that vary, the main motif first and the edge overlap last.
fn decays(space: &Space, statistics: &Statistics, sweep: &[(f64, Runs)], level: &Runs) -> Vec<Decay> {
    let start = measurer(statistics)(space.start_graph()).0;
    let names = statistics.names.iter().map(|(name, aspect)| (&name[..], *aspect != Aspect::HubEdge));
    let varies = |index: usize| {
        let mut moments = sweep.iter().map(|(_, runs)| runs).chain([level]).map(|runs| runs.moments[index]);
        moments.any(|moments| moments.sd().value > 0.0 || moments.mean().value != start[index])
    };
    let followed: Vec<(usize, &str)> = (names.chain([(OVERLAP, true)]).enumerate())
        .filter(|&(index, (name, used))| name == OVERLAP || used && varies(index))
        .map(|(index, (name, _))| (index, name))
        .collect();
    let limit = normal_above(FALSE_ALARM / (2 * followed.len() * sweep.len()) as f64);
    let decay = |&(index, name): &(usize, &str)| {
        let pair = |runs: &Runs| [runs.moments[index].mean().value, runs.moments[index].mean().error];
        let agreeing = sweep.iter().rev().take_while(|(_, runs)| runs.agrees_with(level, index, limit));
        Decay {
            name: name.into(),
            start: start[index],
            level: pair(level),
            means: sweep.iter().map(|(_, runs)| pair(runs)).collect(),
            settled_at: agreeing.last().map(|(length, _)| *length),
        }
    };
    let mut decays: Vec<Decay> = followed.iter().map(decay).collect();
    decays.sort_by_key(|decay| !(decay.name == "030T" && space.kind() != Kind::Undirected));
    decays
}
