//! Finds how far apart the states of a running chain must be, before any are judged.

use super::stop::Stop;
use super::tally::summarise;
use crate::Sampler;
use crate::audit::plan::Plan;
use crate::graph::Drawn;
use crate::sampling::driver::{Driver, Order};
use crate::stats::autocorrelation::{Autocorrelation, autocorrelation};
use crate::stats::serial_correlation::Sketch;

const CHAINS: u64 = 4;
/// The length of the first chains, and of the last; each try is four times the one before.
const LENGTHS: (u64, u64) = (512, 1 << 21);
/// A chain that has not moved in this many states is taken to be stuck, and is judged as it is.
const STUCK_AFTER: u64 = 1 << 15;
/// At most about this many states of a chain are looked at, evenly spaced.
const MOST_SEEN: u64 = 8_192;

/// The autocorrelation time of a chain, and the gap that leaves its states independent.
#[derive(Clone, Copy)]
pub(crate) struct MeasuredThinning {
    pub time: f64,
    pub gap: u64,
}

impl MeasuredThinning {
    pub(crate) const STUCK: Self = Self { time: 1.0, gap: 1 };

    /// From every `stride`-th state of some chains.
    pub(crate) fn new(autocorrelation: &Autocorrelation, stride: u64) -> Self {
        Self { time: autocorrelation.time * stride as f64, gap: autocorrelation.gap * stride }
    }
}

/// The memory of some chains, each without its first quarter, in which it may be leaving its start.
pub(crate) fn settled_autocorrelation<'a>(
    chains: impl Iterator<Item = &'a [Sketch]>,
) -> Option<Autocorrelation> {
    autocorrelation(&chains.map(|chain| &chain[chain.len() / 4..]).collect::<Vec<_>>())
}

/// Runs ever longer chains, until they are long beside their own memory.
pub(crate) fn measured(
    sampler: &dyn Sampler,
    plan: &Plan,
    driver: &mut Driver,
) -> Result<MeasuredThinning, Stop> {
    let has_one_graph = plan.listed().is_some_and(|(listing, _)| listing.len() == 1);
    let mut length = LENGTHS.0;
    loop {
        let stride = length.div_ceil(MOST_SEEN);
        let measurer = |_| {
            let mut places = 0..;
            move |graph: Drawn<'_>| {
                places
                    .next()
                    .filter(|place: &u64| place.is_multiple_of(stride))
                    .map(|_| Box::new(summarise(plan, graph).1))
            }
        };
        let (mut chains, mut states) = (vec![Vec::new(); CHAINS as usize], 0);
        let order = Order { samples: CHAINS * length, size: length, part: 0..CHAINS * length };
        driver.draw_order(sampler, &plan.space, order, measurer, |draw| {
            chains[(states / length) as usize].extend(draw.and_then(|draw| draw.0).map(|sketch| *sketch));
            states += 1;
            Ok(())
        })?;
        match settled_autocorrelation(chains.iter().map(Vec::as_slice)) {
            Some(autocorrelation) if autocorrelation.is_sure => {
                return Ok(MeasuredThinning::new(&autocorrelation, stride));
            }
            None if has_one_graph || length >= STUCK_AFTER => return Ok(MeasuredThinning::STUCK),
            _ if length >= LENGTHS.1 => return Err(Stop::ShortChain(length)),
            _ => length *= 4,
        }
    }
}
