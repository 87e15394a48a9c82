//! How a step picks two links. A proposal does not depend on the graph, so many are drawn ahead.

use crate::Rng;
use crate::random::PairedChoices;
#[cfg(target_arch = "x86_64")]
use crate::random::avx512;
use crate::random::avx512::{Streams, WIDTH, in_bulk};

/// The shapes of step, as constants so that each gets a loop of its own.
pub(super) const ONE_WAY: u8 = 0;
pub(super) const UNDIRECTED: u8 = 1;
pub(super) const MUTUAL: u8 = 2;

/// The second end of link `i` is to be exchanged with end `end` of link `j`.
#[derive(Clone, Copy, Default)]
pub(super) struct Proposal {
    pub i: u32,
    pub j: u32,
    pub end: u32,
}

/// All the randomness of a step.
#[inline(always)]
pub(super) fn propose<const SHAPE: u8>(
    links: u32,
    one_way: u32,
    choices: &mut (impl PairedChoices + ?Sized),
) -> Proposal {
    match SHAPE {
        ONE_WAY => {
            let (i, j) = choices.two_below(links, |_| links);
            Proposal { i, j, end: 1 }
        }
        // Either end of the second edge: the two pairings.
        UNDIRECTED => {
            let (i, end) = choices.two_below(links, |_| 2 * links);
            Proposal { i, j: end / 2, end: end % 2 }
        }
        // Which sort comes up cannot be predicted, so nothing branches on it.
        _ => {
            let two_way = 2 * (links - one_way);
            let pick = |i: u32, single: u32, paired: u32| {
                std::hint::select_unpredictable(i < one_way, single, paired)
            };
            let (i, j) = choices.two_below(one_way + two_way, |i| pick(i, one_way, two_way));
            Proposal {
                i: pick(i, i, (one_way + i) / 2),
                j: pick(i, j, one_way + j / 2),
                end: pick(i, 1, j % 2),
            }
        }
    }
}

/// The next proposals of `rng`. It is a function of its own, so that it keeps what it needs in registers.
#[inline(never)]
pub(super) fn draw<const SHAPE: u8>(links: u32, one_way: u32, rng: &mut Rng, block: &mut [Proposal]) {
    #[cfg(target_arch = "x86_64")]
    if BULK_LINKS.contains(&links) && block.len() >= 8 * WIDTH && avx512::is_available() {
        // SAFETY: the processor has just been found able to.
        return unsafe { draw_in_bulk::<SHAPE>(links, one_way, rng, block) };
    }
    draw_in_turn::<SHAPE>(links, one_way, rng, block);
}

#[inline(always)]
fn draw_in_turn<const SHAPE: u8>(links: u32, one_way: u32, rng: &mut Rng, block: &mut [Proposal]) {
    let mut local = rng.clone();
    block.iter_mut().for_each(|proposal| *proposal = propose::<SHAPE>(links, one_way, &mut local));
    *rng = local;
}

/// With more links, too many choices would be doubtful.
#[cfg(target_arch = "x86_64")]
const BULK_LINKS: std::ops::Range<u32> = 1..1 << 22;

#[cfg(target_arch = "x86_64")]
in_bulk! {
    fn draw_in_bulk<const SHAPE: u8>(links: u32, one_way: u32, rng: &mut Rng, mut block: &mut [Proposal]) {
        while !block.is_empty() {
            let (mut streams, mut sure) = (Streams::in_turn(rng), 0);
            for part in block.as_chunks_mut::<WIDTH>().0 {
                if !streams.choose(|lane, word| part[lane] = propose::<SHAPE>(links, one_way, word)) {
                    break;
                }
                sure += WIDTH;
            }
            rng.split_off(sure as u64);
            let (done, rest) = block.split_at_mut(block.len().min(sure + WIDTH));
            draw_in_turn::<SHAPE>(links, one_way, rng, &mut done[sure..]);
            block = rest;
        }
    }
}
