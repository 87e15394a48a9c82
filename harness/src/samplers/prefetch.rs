//! Hints to the memory system. They change the speed of a chain on a large graph, and nothing else.

/// More than this does not stay in the cache, so fetching ahead pays.
pub(super) const CACHED_BYTES: usize = 1 << 20;

/// Starts to bring `value` into the cache, where the processor can be told to.
#[inline(always)]
pub(super) fn prefetch<T>(value: *const T) {
    prefetch_into::<3, T>(value);
}

/// The same into the second level of the cache, which can wait for more lines at once.
#[inline(always)]
pub(super) fn prefetch_far<T>(value: *const T) {
    prefetch_into::<2, T>(value);
}

#[inline(always)]
fn prefetch_into<const HINT: i32, T>(value: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch changes no memory and cannot fault at any address, and every x86-64 processor has SSE.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<HINT>(value.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
}

/// `length` copies of `value`, for random access.
pub(super) fn scattered<T: Clone>(value: T, length: usize) -> Vec<T> {
    let mut vector = room_for(length);
    vector.resize(length, value);
    vector
}

/// An empty vector, for random access. On Linux a large one asks for huge pages, since translating
/// addresses otherwise costs as much as fetching from them.
pub(super) fn room_for<T>(length: usize) -> Vec<T> {
    let mut vector: Vec<T> = Vec::with_capacity(length);
    #[cfg(all(target_os = "linux", feature = "huge-pages"))]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = vector.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let bytes = (length * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if bytes > 0 {
            // SAFETY: the range lies within the vector's allocation, and this advice leaves its content alone.
            let _ = unsafe {
                rustix::mm::madvise(start.add(skipped).cast(), bytes, rustix::mm::Advice::LinuxHugepage)
            };
        }
    }
    vector
}
