//! Spares a new thread the cost of growing its heap.

/// glibc grows a thread's heap one page at a time, each with a system call, which is a sixth of a
/// small package's check. It maps the first large block apart, takes the second from the heap, and
/// keeps that room. No page is touched.
pub(crate) fn reserve() {
    for size in [8 << 20, 6 << 20] {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(size)));
    }
}
