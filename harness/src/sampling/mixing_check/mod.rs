//! Whether the draws of a run remember the graph that they started from.

mod cycle_flips;
mod two_starts;

use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::Sampling;
use super::cell_index::CellIndex;
use crate::ensemble::may_move;
use crate::graph::Drawn;
use crate::graph::cells_of;
use crate::number_format::grouped;
use crate::{Edge, Error, Rng, Space};
use cycle_flips::CycleFlips;
pub(super) use two_starts::Contrast;

/// One draw in this many is looked at, within these bounds.
const LOOKED_AT: (u64, [u64; 2]) = (16, [32, 1_024]);
/// The same for the further draws from a second start. Fewer than 4 could never stand out.
const FURTHER: (u64, [u64; 2]) = (32, [4, 512]);
/// With fewer draws of the run itself, 4 further ones could not either.
const FEWEST_FOR_SECOND_START: u64 = 20;
/// More cycles are sought among the edges that all but two of the first eight draws have kept. Those are the slow ones.
const FIRST_DRAWS: u64 = 8;
const KEPT_BY: u32 = 6;
/// What tells this work's random numbers from those of the run.
const PURPOSE: u64 = 1;

/// The evidence that draws remember their start, so that their law is not yet that of the space.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "evidence", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Memory {
    /// Draws from another start were different.
    #[non_exhaustive]
    SecondStart {
        /// Of the pairs of nodes in which the starts differ, the share in which a draw of the run agrees with the first. With
        /// counts, a pair weighs as the square of its difference.
        own: f64,
        /// The same for a draw from the second start.
        other: f64,
    },
    /// Cycles of edges and gaps were too often as in the start, though they are as likely to be flipped.
    #[non_exhaustive]
    Cycles {
        /// How often they were as in the start.
        kept: u64,
        /// How often they were flipped.
        flipped: u64,
    },
    /// No chain forgot its start in the pilot run of `auto`.
    Pilot,
}

impl fmt::Display for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the draws remember the graph that they started from: ")?;
        match *self {
            Self::SecondStart { own, other } => {
                let digits = (-(100.0 * (own - other)).log10()).ceil().clamp(0.0, 6.0) as usize;
                write!(
                    f,
                    "where a second start differs from it, they side with it {:.digits$}% of the time, and draws from the second {:.digits$}%",
                    100.0 * own,
                    100.0 * other
                )
            }
            Self::Cycles { kept, flipped } => write!(
                f,
                "some of its edges could be rewired in a way that is just as likely, yet were found as they had been {} times, and rewired {}",
                grouped(kept),
                grouped(flipped)
            ),
            Self::Pilot => f.write_str("in a pilot run, no chain forgot all of it in the time allowed"),
        }
    }
}

impl Memory {
    /// What to do about it, as a sentence with no full stop. `is_auto` if the sampler was [chosen](super::SamplerChoice).
    pub fn advice(is_auto: bool) -> &'static str {
        match is_auto {
            true => {
                "Name the sampler, and give it several times as many swaps per edge; `mixing` measures how many"
            }
            false => "Use the sampler `auto`, which picks a chain and measures the length that it needs",
        }
    }
}

/// Follows the first draws of a [`Sampling`], and says if they remember their start.
///
/// Mixed draws raise a false alarm in under 1 run of 1,000. With 20 draws or more, the check makes a few further ones from
/// a second start: 1 for every 32, and at least 4. They leave the graphs of the run as they are.
///
/// ```
/// use fairdraw::{MixingCheck, Sampling, samplers::Switching};
///
/// let (space, short) = ("undirected:3x200".parse()?, Switching::new().swaps_per_edge(0.5)?);
/// let check = MixingCheck::new();
/// Sampling::new(&space, 10).sampler(&short).checked(&check).run()?;
/// assert!(check.memory().is_some());
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Default)]
pub struct MixingCheck {
    state: Mutex<State>,
    /// Whether it has seen enough of the run's own draws.
    is_full: AtomicBool,
    /// The number of draws from the second start, if not the usual one.
    further: Option<u64>,
}

#[derive(Default)]
struct State {
    seen: u64,
    flips: Vec<CycleFlips>,
    /// The start's cells, and how many draws have kept each.
    kept: Option<(CellIndex, Vec<u32>)>,
    /// The first draw as a start, and the agreement of each later one with the run's own start.
    second: Option<(Space, Contrast, Vec<i128>)>,
    memory: Option<Memory>,
}

fn share_of(samples: u64, (one_in, [least, most]): (u64, [u64; 2])) -> u64 {
    samples.div_ceil(one_in).clamp(least, most).min(samples)
}

impl MixingCheck {
    /// A check for one run, which may be drawn in parts.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn with_further_draws(further: u64) -> Self {
        Self { further: Some(further), ..Self::default() }
    }

    /// What was found, once the last graph of the run is drawn. Weighted draws are not checked.
    pub fn memory(&self) -> Option<Memory> {
        self.state().memory
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn is_full(&self) -> bool {
        self.is_full.load(Relaxed)
    }

    /// The draws that it has still to see.
    pub(super) fn missing(&self, samples: u64) -> Range<u64> {
        if self.is_full() { 0..0 } else { self.state().seen..share_of(samples, LOOKED_AT) }
    }

    /// Looks at a draw if it is the next that is missing. `None` is a draw with a weight.
    pub(super) fn add(&self, run: &Sampling<'_>, number: u64, graph: Option<Drawn<'_>>) {
        let (space, wanted, state) = (&run.space, share_of(run.samples, LOOKED_AT), &mut *self.state());
        if self.is_full() || number != state.seen {
            return;
        }
        state.seen += 1;
        self.is_full.store(state.seen == wanted || graph.is_none(), Relaxed);
        let Some(graph) = graph else { return *state = State::default() };
        if space.fixes_degrees() && !space.connected_only() {
            state.follow_cycles(run, number, graph);
        }
        if let Some((_, contrast, agreements)) = &mut state.second {
            agreements.push(contrast.agreement(graph));
        } else if wanted >= FEWEST_FOR_SECOND_START {
            let second = space.restarted_at(graph);
            state.second = Some((second.clone(), Contrast::new([space, &second]), Vec::new()));
        }
    }

    /// Judges the draws, if it has them all and has not done so yet.
    pub(super) fn conclude(&self, run: &Sampling<'_>) -> Result<(), Error> {
        if !self.is_full() {
            return Ok(());
        }
        let State { flips, second, memory, .. } = std::mem::take(&mut *self.state());
        let lopsided = flips.iter().find_map(CycleFlips::lopsided);
        let mut memory = memory.or(lopsided.map(|[kept, flipped]| Memory::Cycles { kept, flipped }));
        if let Some((second, contrast, own)) = second.filter(|second| memory.is_none() && second.1.len() > 0)
        {
            let further = self.further.unwrap_or(share_of(run.samples, FURTHER));
            let other = run.driver.aside(PURPOSE).quietly(|driver| {
                Sampling::driven_by(driver, run.drawn_by(), &second, further)
                    .map_as_drawn(|graph| contrast.agreement(graph))
            });
            let other: Vec<i128> = match other {
                Ok(other) => other.into_iter().map(|draw| draw.0).collect(),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                // The run itself went well, and a sampler need not have more draws to give.
                Err(_) => Vec::new(),
            };
            if two_starts::agree_less(&other, &own, &mut Rng::new(run.driver.aside(PURPOSE).seed())) {
                let [own, other] = [own, other]
                    .map(|all| all.iter().sum::<i128>() as f64 / all.len() as f64 / contrast.span() as f64);
                memory = Some(Memory::SecondStart { own, other });
            }
        }
        self.state().memory = memory;
        Ok(())
    }
}

impl State {
    /// A set of cycles is tallied only on the draws after those that it was chosen by.
    fn follow_cycles(&mut self, run: &Sampling<'_>, number: u64, graph: Drawn<'_>) {
        let space = &run.space;
        let find = |edges: &[Edge]| {
            // Forbidden pairs make cycles hard to find, and chains slow, so the search gets more there.
            let effort = if space.options().forbid.is_empty() { 1 } else { 64 };
            let work = space.edges().saturating_mul(effort * (1 + run.samples.min(1_000) as usize / 16));
            CycleFlips::new(
                space,
                edges,
                work,
                &mut Rng::stream(run.driver.aside(PURPOSE).seed(), u64::MAX - number),
            )
        };
        let cells = || cells_of(space.start()).map(|cell| cell.0);
        if number == 0 {
            self.flips.push(find(space.start()));
            self.kept = (run.samples >= 2 * FIRST_DRAWS).then(|| {
                let cells: Vec<Edge> = cells().collect();
                (CellIndex::new(space, cells.iter().copied()), vec![0; cells.len()])
            });
        }
        if let Some((_, kept)) = self.kept.take_if(|_| number == FIRST_DRAWS) {
            let slow: Vec<Edge> =
                cells().zip(kept).filter(|cell| cell.1 >= KEPT_BY).map(|cell| cell.0).collect();
            // Those that no graph can do without would use up the search.
            let is_free = may_move(space.pairs(), &slow);
            self.flips.push(find(&Vec::from_iter(
                slow.into_iter().zip(is_free).filter(|edge| edge.1).map(|edge| edge.0),
            )));
        }
        if let Some((index, kept)) = &mut self.kept {
            kept.iter_mut()
                .zip(index.counts(graph))
                .for_each(|(kept, copies)| *kept += u32::from(copies > 0));
        }
        self.flips.iter_mut().for_each(|flips| flips.add(graph));
    }
}

impl fmt::Debug for MixingCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MixingCheck").field("memory", &self.memory()).finish_non_exhaustive()
    }
}
