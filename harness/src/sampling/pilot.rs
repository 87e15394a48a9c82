//! The pilot run of `auto`: how long each chain needs to forget its start. It looks at edges, and at no statistic.
//!
//! A chain is run from the start and from a shuffled graph, at growing lengths. A pair of nodes on which the two differ is
//! *remembered* while the runs from each side with their own. That needs no knowledge of how likely an edge is, and one
//! slow edge among a million keeps the pilot going. Fresh runs at each length weed out the pairs that were remembered by chance.

use super::driver::{Driver, Measured};
use super::mixing_check::Contrast;
use super::{MixingCheck, Sampling};
use crate::graph::Drawn;
use crate::samplers::{BuiltIn, DEFAULT_SWAPS_PER_EDGE, Settings};
use crate::{Error, Sampler, Space};

/// The runs from each start at one length. A pair is remembered if the runs that side with the first start differ by so many
/// standard deviations. For an unlikely edge that is 5 runs against none.
const RUNS: u64 = 16;
const REMEMBERED_AT: f64 = 2.35;
/// The length is this many times that at which nothing is remembered any more.
///
/// If N pairs fade as e^(−t/τ), the last is dropped when N·C(16, 5)·e^(−5t/τ) is about 1, at t = τ(ln N + 8.4)/5. Fewer than 0.01 of
/// them are left after τ(ln N + 4.6), which is about 4t for any N from 1 to a million.
const MARGIN: f64 = 4.0;
/// That length must then pass the check of a run, on so many draws and further ones.
const TRIAL: [u64; 2] = [32, 16];
/// A draw may always take this much work, which is some tens of microseconds. Few pairs measure a length poorly.
const LEAST_WORK: f64 = 5e3;
/// The longest draw takes as much work as 1,000 swaps per edge by the usual chain, or else this much.
const MOST_WORK: (f64, f64) = (1e3, 1e7);

pub(super) struct Candidate {
    pub entry: &'static BuiltIn,
    /// The work of one swap per edge.
    pub cost: f64,
    /// The first length that is tried.
    pub shortest: f64,
}

impl Candidate {
    fn at(&self, swaps_per_edge: f64) -> Result<Box<dyn Sampler + Send>, Error> {
        self.entry.sampler(&Settings { swaps_per_edge, ..Settings::default() })
    }
}

/// How far the pilot has got with one chain.
struct Entrant<'a> {
    chain: &'a Candidate,
    /// The length that it would get, if the next runs went well.
    length: f64,
    /// What is still remembered, once it has run.
    remembered: Option<Contrast>,
    has_failed_trial: bool,
}

/// The chain that needs the least work, its length, and whether that is enough. The first is the usual one.
pub(super) fn race(
    space: &Space,
    chains: &[Candidate],
    driver: &Driver,
) -> Result<(&'static BuiltIn, f64, bool), Error> {
    let mut pilot = Pilot { space, driver, runs: 0 };
    let usual = &chains[0];
    // Where a step takes as long as a sweep of swaps, the usual length is already much.
    let longest = (MOST_WORK.0 * usual.cost.min(50.0 * space.edges() as f64))
        .max(MOST_WORK.1)
        .max(DEFAULT_SWAPS_PER_EDGE * usual.cost);
    let (mut shuffler, mut shuffled, mut second) = (usual, DEFAULT_SWAPS_PER_EDGE, space.clone());
    loop {
        second = pilot.shuffle(&second, &*shuffler.at(shuffled)?)?;
        let Some((chain, length)) = pilot.fastest(chains, &second, longest)? else {
            return Ok((usual.entry, (longest / usual.cost).min(1e6).floor(), false));
        };
        // The second start must lie well beyond the length, or the slowest pairs would be the same in both.
        if 2.0 * length <= shuffled || shuffled * shuffler.cost >= longest {
            return Ok((
                chain.entry,
                length.max((LEAST_WORK / chain.cost).min(DEFAULT_SWAPS_PER_EDGE)).ceil(),
                true,
            ));
        }
        (shuffler, shuffled) = (chain, (16.0 * length).min(1e6));
    }
}

struct Pilot<'a> {
    space: &'a Space,
    driver: &'a Driver,
    runs: u64,
}

impl Pilot<'_> {
    fn fresh<'s>(&mut self, start: &Space, sampler: &'s dyn Sampler, samples: u64) -> Sampling<'s> {
        self.runs += 1;
        Sampling::driven_by(&self.driver.aside(self.runs), sampler, start, samples)
    }

    fn shuffle(&mut self, start: &Space, sampler: &dyn Sampler) -> Result<Space, Error> {
        let draws = self.fresh(start, sampler, 1).map_as_drawn(|graph| start.restarted_at(graph))?;
        Ok(draws.into_iter().next().map_or(start.clone(), |draw| draw.0))
    }

    /// Always goes on with the chain that could still win with the least work, so a costly one may never run.
    fn fastest<'c>(
        &mut self,
        chains: &'c [Candidate],
        second: &Space,
        longest: f64,
    ) -> Result<Option<(&'c Candidate, f64)>, Error> {
        let all = Contrast::new([self.space, second]);
        let enter = |chain: &'c Candidate| Entrant {
            chain,
            length: MARGIN * chain.shortest,
            remembered: None,
            has_failed_trial: false,
        };
        let mut entrants: Vec<Entrant<'c>> = chains.iter().map(enter).collect();
        let work = |entrant: &Entrant<'_>| entrant.length * entrant.chain.cost;
        loop {
            entrants.retain(|entrant| work(entrant) <= longest && entrant.length <= 5e5);
            let Some(entrant) = entrants.iter_mut().min_by(|a, b| work(a).total_cmp(&work(b))) else {
                return Ok(None);
            };
            let (chain, contrast) = (entrant.chain, entrant.remembered.as_ref().unwrap_or(&all));
            if contrast.len() > 0 {
                let left = self.still_remembered(contrast, second, &*chain.at(entrant.length / MARGIN)?)?;
                // The lengths go 4, 6, 8, 12, 16 and so on.
                let step = if entrant.length.log2().fract() == 0.0 {
                    entrant.length / 2.0
                } else {
                    entrant.length / 3.0
                };
                entrant.length += if left.len() > 0 { step } else { 0.0 };
                entrant.remembered = Some(left);
            } else if self.passes_trial(&*chain.at(entrant.length)?)? {
                // Memory that a trial showed is only just too small to see, at the first length that passes.
                return Ok(Some((chain, entrant.length * if entrant.has_failed_trial { 2.0 } else { 1.0 })));
            } else {
                (entrant.length, entrant.has_failed_trial) = (2.0 * entrant.length, true);
            }
        }
    }

    fn still_remembered(
        &mut self,
        contrast: &Contrast,
        second: &Space,
        sampler: &dyn Sampler,
    ) -> Result<Contrast, Error> {
        // For each cell, the sum over the runs from each start, and the sum of all their squares.
        let mut sums = vec![[0.0; 3]; contrast.len()];
        for (which, start) in [self.space, second].into_iter().enumerate() {
            let add = |run: Measured<Vec<i32>>| {
                for (sums, leaning) in
                    sums.iter_mut().zip(run.into_iter().flat_map(|run| run.0).map(f64::from))
                {
                    (sums[which], sums[2]) = (sums[which] + leaning, sums[2] + leaning * leaning);
                }
                Ok(())
            };
            self.fresh(start, sampler, RUNS).draw(
                0..RUNS,
                || |graph: Drawn<'_>| contrast.leanings(graph),
                add,
            )?;
        }
        let is_remembered = |[first, second, squares]: [f64; 3]| {
            // The variance of the difference, if the runs were dealt to the starts at random.
            let all = 2.0 * RUNS as f64;
            let variance = (all * squares - (first + second).powi(2)).max(0.0) / (all - 1.0);
            first - second > REMEMBERED_AT * variance.sqrt()
        };
        Ok(contrast.part(self.space, sums.into_iter().map(is_remembered)))
    }

    /// This sees what single pairs do not: a slow drift of many together, and a part that the chain cannot move.
    fn passes_trial(&mut self, sampler: &dyn Sampler) -> Result<bool, Error> {
        let check = MixingCheck::with_further_draws(TRIAL[1]);
        self.fresh(self.space, sampler, TRIAL[0]).checked(&check).map_as_drawn(|_| ())?;
        Ok(check.memory().is_none())
    }
}
