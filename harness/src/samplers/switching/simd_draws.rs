//! Many draws of a tiny graph at once, one in each byte of a vector.
//!
//! A step nearly always takes one random word, so the generator can jump to where each later draw of a
//! batch will begin. Where a draw took more, those after it are thrown away. The graphs are therefore
//! exactly those of drawing one by one.
//!
//! An edge is a byte, 16·u + v. A step goes through all the links of all the graphs and never branches.

use std::arch::x86_64::*;
use std::array::from_fn;

use super::proposal::{MUTUAL, ONE_WAY, UNDIRECTED, propose};
use crate::graph::{for_each_link, write_edges};
use crate::random::avx512::{self, Streams, WIDTH, in_bulk};
use crate::{Batch, Kind, Rng, Space};

/// With fewer draws left, one at a time is faster.
const MIN_DRAWS: usize = 12;
const MAX_NODES: usize = 16;
const MAX_EDGES: usize = 40;
/// In longer runs, too many draws would take a word more.
const MAX_STEPS: u64 = 100_000;
/// The proposals of this many steps are drawn together.
const BLOCK: usize = 64;

/// A byte for each graph. As a condition, it is all ones or all zeros.
///
/// One can be made only by a function that has AVX2.
#[derive(Clone, Copy)]
struct Bytes(__m256i);

impl Bytes {
    #[target_feature(enable = "avx2")]
    fn all(byte: u8) -> Self {
        Self(_mm256_set1_epi8(byte as i8))
    }

    #[target_feature(enable = "avx2")]
    fn new(bytes: [u8; WIDTH]) -> Self {
        // SAFETY: both are 32 bytes, and may hold any bits.
        Self(unsafe { std::mem::transmute::<[u8; WIDTH], __m256i>(bytes) })
    }

    fn lanes(self) -> [u8; WIDTH] {
        // SAFETY: as above.
        unsafe { std::mem::transmute(self.0) }
    }

    /// Each edge the other way round.
    #[target_feature(enable = "avx2")]
    fn flipped(self) -> Self {
        Self(_mm256_slli_epi16::<4>(self.0)).towards(Self(_mm256_srli_epi16::<4>(self.0)))
    }

    /// From the source of this edge to the target of that.
    #[target_feature(enable = "avx2")]
    fn towards(self, other: Self) -> Self {
        self & Self::all(0xF0) | other & Self::all(0x0F)
    }
}

macro_rules! operations {
    ($(impl $($of:ty, $output:ident)? => $name:ident $intrinsic:ident;)*) => {$(
        impl $($of for)? Bytes {
            $(type $output = Self;)?

            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                // SAFETY: the operands show that the processor has AVX2.
                Self(unsafe { $intrinsic(other.0, self.0) })
            }
        }
    )*};
}

operations! {
    impl std::ops::BitAnd, Output => bitand _mm256_and_si256;
    impl std::ops::BitOr, Output => bitor _mm256_or_si256;
    impl std::ops::BitXor, Output => bitxor _mm256_xor_si256;
    impl => plus _mm256_add_epi8;
    impl => is _mm256_cmpeq_epi8;
    impl => is_below _mm256_cmpgt_epi8;
    impl => unless _mm256_andnot_si256;
}

/// Draws most of a batch, if the space is small enough, and leaves `rng` where the next draw begins.
pub(super) fn sample(space: &Space, triangles: bool, steps: u64, rng: &mut Rng, batch: &mut Batch<'_>) {
    let is_small = space.nodes() <= MAX_NODES && space.edges() <= MAX_EDGES && steps <= MAX_STEPS;
    if is_small && is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has just been found to have AVX2.
        unsafe { sample_small(space, triangles, steps, rng, batch) }
    }
}

#[target_feature(enable = "avx2")]
fn sample_small(space: &Space, triangles: bool, steps: u64, rng: &mut Rng, batch: &mut Batch<'_>) {
    let (kind, mut start, mut edges) = (space.kind(), Vec::new(), Vec::new());
    let one_way = for_each_link(kind, space.nodes(), space.start(), |(u, v)| {
        start.push(Bytes::all((16 * u + v) as u8))
    });
    let mut links = start.clone();
    while batch.remaining() >= MIN_DRAWS {
        let mut next = rng.clone();
        let begun: [Rng; WIDTH] = from_fn(|_| next.split_off(steps));
        let (mut ended, wanted) = (begun.clone(), batch.remaining().min(WIDTH));
        links.copy_from_slice(&start);
        let rngs = &mut ended[..wanted];
        match (kind, triangles) {
            (Kind::Undirected, _) => run::<UNDIRECTED, false>(&mut links, one_way, steps, rngs),
            (Kind::Mutual, false) => run::<MUTUAL, false>(&mut links, one_way, steps, rngs),
            (Kind::Mutual, true) => run::<MUTUAL, true>(&mut links, one_way, steps, rngs),
            (Kind::Directed, true) => run::<ONE_WAY, true>(&mut links, one_way, steps, rngs),
            _ => run::<ONE_WAY, false>(&mut links, one_way, steps, rngs),
        }
        for lane in 0..wanted {
            if !rng.is_at(&begun[lane]) {
                break;
            }
            let ends =
                links.iter().map(|link| u32::from(link.lanes()[lane])).map(|edge| (edge / 16, edge % 16));
            write_edges(kind, one_way, ends, &mut edges);
            batch.push(&edges);
            *rng = ended[lane].clone();
        }
    }
}

#[target_feature(enable = "avx2")]
fn run<const SHAPE: u8, const TRIANGLES: bool>(
    links: &mut [Bytes],
    one_way: u32,
    steps: u64,
    rngs: &mut [Rng],
) {
    // SAFETY: the processor has just been found able to.
    if avx512::is_available() && unsafe { run_in_bulk::<SHAPE, TRIANGLES>(links, one_way, steps, rngs) } {
        return;
    }
    let mut proposals = [[[0; WIDTH]; 3]; BLOCK];
    for done in (0..steps).step_by(BLOCK) {
        let block = &mut proposals[..BLOCK.min((steps - done) as usize)];
        for (lane, rng) in (0..WIDTH).zip(&mut *rngs) {
            let mut local = rng.clone();
            for [i, j, end] in &mut *block {
                let proposal = propose::<SHAPE>(links.len() as u32, one_way, &mut local);
                (i[lane], j[lane]) = (proposal.i as u8, proposal.j as u8);
                if SHAPE != ONE_WAY {
                    end[lane] = proposal.end as u8;
                }
            }
            *rng = local;
        }
        steps_of::<SHAPE, TRIANGLES>(links, one_way, block);
    }
}

in_bulk! {
    /// Does what [`run`] would, or nothing if a choice is doubtful, and says which.
    fn run_in_bulk<const SHAPE: u8, const TRIANGLES: bool>(
        links: &mut [Bytes],
        one_way: u32,
        steps: u64,
        rngs: &mut [Rng],
    ) -> bool {
        let (mut streams, start, count) = (Streams::side_by_side(rngs), links.to_vec(), links.len() as u32);
        let mut proposals = [[[0; WIDTH]; 3]; BLOCK];
        for done in (0..steps).step_by(BLOCK) {
            let block = &mut proposals[..BLOCK.min((steps - done) as usize)];
            for [i, j, end] in &mut *block {
                let is_sure = streams.choose(|lane, word| {
                    let proposal = propose::<SHAPE>(count, one_way, word);
                    (i[lane], j[lane], end[lane]) = (proposal.i as u8, proposal.j as u8, proposal.end as u8);
                });
                if !is_sure {
                    links.copy_from_slice(&start);
                    return false;
                }
            }
            steps_of::<SHAPE, TRIANGLES>(links, one_way, block);
        }
        rngs.iter_mut().for_each(|rng| _ = rng.split_off(steps));
        true
    }
}

#[target_feature(enable = "avx2")]
#[inline]
fn steps_of<const SHAPE: u8, const TRIANGLES: bool>(
    links: &mut [Bytes],
    one_way: u32,
    block: &[[[u8; WIDTH]; 3]],
) {
    for &[i, j, end] in block {
        step::<SHAPE, TRIANGLES>(links, one_way as usize, [Bytes::new(i), Bytes::new(j), Bytes::new(end)]);
    }
}

/// The step of `step.rs`: a–b and c–d become a–d and c–b, or the triangle a→b→d→a is reversed if b is c.
#[target_feature(enable = "avx2")]
#[inline]
fn step<const SHAPE: u8, const TRIANGLES: bool>(
    links: &mut [Bytes],
    one_way: usize,
    [i, j, end]: [Bytes; 3],
) {
    let (none, one) = (Bytes::all(0), Bytes::all(1));
    let (mut ab, mut second, mut at) = (none, none, none);
    for &link in &*links {
        (ab, second) = (ab | link & i.is(at), second | link & j.is(at));
        at = at.plus(one);
    }
    let backwards = if SHAPE == ONE_WAY { none } else { end.is(none) };
    let cd = second ^ (second ^ second.flipped()) & backwards;
    let (ad, cb) = (ab.towards(cd), cd.towards(ab));
    let (ba, dc, da, bc) = (ab.flipped(), cd.flipped(), ad.flipped(), cb.flipped());
    let (mut taken, mut closed, mut two_way) = (ad.is(da) | cb.is(bc), none, none);
    for &link in &*links {
        taken = taken | link.is(ad) | link.is(cb);
        if SHAPE != ONE_WAY {
            taken = taken | link.is(da) | link.is(bc);
        } else if TRIANGLES {
            two_way = two_way | link.is(ad) | link.is(ba) | link.is(dc);
        }
    }
    let mut changes = [(ab ^ ad).unless(taken), (second ^ cb ^ (cb ^ bc) & backwards).unless(taken)];
    let mut reversed = none;
    if TRIANGLES {
        for &link in &links[..one_way] {
            closed = closed | link.is(da);
        }
        let is_one_way = i.is_below(Bytes::all(one_way as u8));
        reversed = (cb.is(bc) & closed & is_one_way).unless(two_way);
        changes = [changes[0] | (ab ^ ad) & reversed, changes[1] | (cd ^ ba) & reversed];
    }
    at = none;
    for link in links {
        let third = if TRIANGLES { (da ^ dc) & reversed & link.is(da) } else { none };
        *link = *link ^ changes[0] & i.is(at) ^ changes[1] & j.is(at) ^ third;
        at = at.plus(one);
    }
}
