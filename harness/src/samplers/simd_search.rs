//! Eight small numbers that are searched at once.

pub(super) const LANES: usize = 8;

/// A 16- or 32-bit word.
pub(super) trait Tag: Copy + Eq + Into<u32> {
    const MAX: Self;

    /// `value` must fit.
    fn new(value: u32) -> Self;

    /// The set of lanes that hold `self`, as two bits for each.
    #[inline(always)]
    fn find_in(self, tags: &[Self; LANES]) -> u32 {
        find_portably(self, tags)
    }
}

/// The first of a set of lanes; 16 if it is empty.
#[inline(always)]
pub(super) fn first_lane(lanes: u32) -> usize {
    lanes.trailing_zeros() as usize / 2
}

/// The set of the first `count` lanes, of up to 16.
#[inline(always)]
pub(super) const fn lanes_below(count: usize) -> u32 {
    ((1u64 << (2 * count)) - 1) as u32
}

/// [`Tag::find_in`] among twice as many.
#[inline(always)]
pub(super) fn find_in_double<T: Tag>(tag: T, tags: &[T; 2 * LANES]) -> u32 {
    let halves = tags.as_chunks().0;
    tag.find_in(&halves[0]) | tag.find_in(&halves[1]) << (2 * LANES)
}

#[inline(always)]
fn find_portably<T: Eq>(tag: T, tags: &[T; LANES]) -> u32 {
    (0..LANES).fold(0, |found, lane| found | (3 * u32::from(tags[lane] == tag)) << (2 * lane))
}

impl Tag for u16 {
    const MAX: Self = u16::MAX;

    #[inline(always)]
    fn new(value: u32) -> Self {
        value as Self
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn find_in(self, tags: &[Self; LANES]) -> u32 {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 processor has SSE2, and the tags are 16 bytes.
        unsafe {
            let tags = _mm_loadu_si128(tags.as_ptr().cast());
            _mm_movemask_epi8(_mm_cmpeq_epi16(tags, _mm_set1_epi16(self as i16))) as u32
        }
    }
}

impl Tag for u32 {
    const MAX: Self = u32::MAX;

    #[inline(always)]
    fn new(value: u32) -> Self {
        value
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn find_in(self, tags: &[Self; LANES]) -> u32 {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 processor has SSE2, and the tags are twice 16 bytes.
        unsafe {
            let (halves, tag) = (tags.as_ptr().cast::<__m128i>(), _mm_set1_epi32(self as i32));
            let (low, high) = (_mm_loadu_si128(halves), _mm_loadu_si128(halves.add(1)));
            _mm_movemask_epi8(_mm_packs_epi32(_mm_cmpeq_epi32(low, tag), _mm_cmpeq_epi32(high, tag))) as u32
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_find_what_a_loop_does() {
        for lanes in 0..1 << LANES {
            let narrow = std::array::from_fn(|lane| if lanes >> lane & 1 == 1 { 0xF00F_u16 } else { 0x0F });
            let wide = narrow.map(|tag| u32::from(tag) << 16 | 7);
            let expected = find_portably(0xF00F, &narrow);
            assert_eq!((0xF00F.find_in(&narrow), 0xF00F_0007.find_in(&wide)), (expected, expected));
        }
    }
}
