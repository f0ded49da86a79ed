//! A global allocator that counts, while asked to, what the calling thread holds.
//!
//! The rest of the time it costs one thread-local load, so the timings can share its process.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// Negative if more is freed than allocated since the count began.
    held: isize,
    pub peak_bytes: usize,
    pub allocations: usize,
}

thread_local! {
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

/// Runs `work`, and reports what it allocated on this thread.
pub fn watch<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Some(Usage::default()));
    let result = work();
    (result, USAGE.take().expect("watches do not nest"))
}

fn record(freed: usize, allocated: usize) {
    if let Some(mut usage) = USAGE.get() {
        usage.held += allocated.cast_signed() - freed.cast_signed();
        usage.peak_bytes = usage.peak_bytes.max(usage.held.try_into().unwrap_or(0));
        usage.allocations += usize::from(allocated > 0);
        USAGE.set(Some(usage));
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each method hands its arguments to `System` unchanged and returns its result, so the
// caller's promises and `System`'s carry over. `record` does not allocate: its cell has a constant
// initial value and no destructor.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        record(layout.size(), new_size);
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}
