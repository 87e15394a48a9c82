//! Finds how far apart the states of a running chain must be, before any are judged.

use super::Verdict;
use super::frame::Frame;
use super::stop::Stop;
use super::tally::summarise;
use crate::number::grouped;
use crate::samplers::driver::{Driver, Order};
use crate::stats::memory::{Memory, memory};
use crate::stats::serial::Sketch;
use crate::{Edge, Sampler};

const CHAINS: u64 = 4;
/// The length of the first chains, and of the last; each try is four times the one before.
const LENGTHS: (u64, u64) = (512, 1 << 21);
/// A chain that has not moved in this many states is taken to be stuck, and is judged as it is.
const STUCK_AFTER: u64 = 1 << 15;
/// At most about this many states of a chain are looked at, evenly spaced.
const MOST_SEEN: u64 = 8_192;

/// The autocorrelation time of a chain, and the gap that leaves its states independent.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub time: f64,
    pub gap: u64,
}

impl Pace {
    pub(super) const STUCK: Self = Self { time: 1.0, gap: 1 };

    /// From every `stride`-th state of some chains.
    pub(super) fn new(memory: &Memory, stride: u64) -> Self {
        Self { time: memory.time * stride as f64, gap: memory.gap * stride }
    }
}

/// The memory of some chains, each without its first quarter, in which it may be leaving its start.
pub(super) fn settled_memory<'a>(chains: impl Iterator<Item = &'a [Sketch]>) -> Option<Memory> {
    memory(&chains.map(|chain| &chain[chain.len() / 4..]).collect::<Vec<_>>())
}

/// Runs ever longer chains, until they are long beside their own memory.
pub(super) fn pace(sampler: &dyn Sampler, frame: &Frame, driver: &mut Driver) -> Result<Pace, Stop> {
    let has_one_graph = frame.listed().is_some_and(|(listing, _)| listing.len() == 1);
    let mut length = LENGTHS.0;
    loop {
        let stride = length.div_ceil(MOST_SEEN);
        let measurer = |_| {
            let mut places = 0..;
            move |edges: &[Edge]| {
                places
                    .next()
                    .filter(|place: &u64| place.is_multiple_of(stride))
                    .map(|_| Box::new(summarise(frame, edges).1))
            }
        };
        let (mut chains, mut states) = (vec![Vec::new(); CHAINS as usize], 0);
        let order = Order { samples: CHAINS * length, size: length, part: 0..CHAINS * length };
        driver.draw_order(sampler, &frame.space, order, measurer, |draw| {
            chains[(states / length) as usize].extend(draw.and_then(|draw| draw.0).map(|sketch| *sketch));
            states += 1;
            Ok(())
        })?;
        match settled_memory(chains.iter().map(Vec::as_slice)) {
            Some(memory) if memory.is_sure => return Ok(Pace::new(&memory, stride)),
            None if has_one_graph || length >= STUCK_AFTER => return Ok(Pace::STUCK),
            _ if length >= LENGTHS.1 => return Err(too_slow(length)),
            _ => length *= 4,
        }
    }
}

pub(super) fn too_slow(length: u64) -> Stop {
    let message = format!(
        "a chain of {} states is too short to see it forget where it was; make more steps between states, or more states",
        grouped(length)
    );
    Stop::with(Verdict::Inconclusive, message)
}
