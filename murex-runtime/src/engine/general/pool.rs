//! Lends out general engines, so that what their caches learnt serves the next input.
//!
//! Each thread keeps its own, so threads share nothing and never wait. Without `std` there is
//! nowhere to keep one, and a cache lasts for one call or stream.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

use super::General;
use crate::engine::handle::Handle;

/// A general engine that goes back to the thread's pool when dropped.
pub struct Lease(Option<Box<General>>);

impl Lease {
    pub fn new(tables: &Handle) -> Self {
        Self(Some(idle::take(tables).unwrap_or_else(|| Box::new(General::new(tables)))))
    }
}

impl Clone for Lease {
    fn clone(&self) -> Self {
        let mut lease = Self::new(&self.cache.tables);
        lease.copy_from(self);
        lease
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if let Some(general) = self.0.take() {
            idle::keep(general);
        }
    }
}

impl Deref for Lease {
    type Target = General;

    #[inline]
    fn deref(&self) -> &General {
        self.0.as_ref().expect("a lease holds its engine until it is dropped")
    }
}

impl DerefMut for Lease {
    #[inline]
    fn deref_mut(&mut self) -> &mut General {
        self.0.as_mut().expect("a lease holds its engine until it is dropped")
    }
}

/// Frees what this thread has learned of tables that are gone.
#[cfg(feature = "owned")]
pub fn forget_stale() {
    idle::forget_stale();
}

#[cfg(feature = "std")]
mod idle {
    use alloc::boxed::Box;
    use alloc::collections::VecDeque;
    use core::cell::RefCell;

    use super::super::Graph;
    use super::{General, Handle};
    use crate::engine::handle::Key;
    use crate::format::{NOTHING, Tables};

    /// The engines that a thread keeps, for all grammars together.
    const KEPT: usize = 8;

    /// The room for edges that an idle engine keeps.
    const KEPT_EDGES: usize = 1 << 16;

    std::thread_local! {
        /// From the most recently used to the least.
        static IDLE: RefCell<VecDeque<(Key, Box<General>)>> = const { RefCell::new(VecDeque::new()) };
    }

    pub fn take(tables: &Handle) -> Option<Box<General>> {
        let key = tables.key();
        let found = IDLE.try_with(|idle| {
            let mut idle = idle.borrow_mut();
            let index = idle.iter().position(|(other, _)| *other == key);
            idle.remove(index?)
        });
        let (_, mut general) = found.ok()??;
        general.cache.tables = tables.clone();
        Some(general)
    }

    pub fn keep(mut general: Box<General>) {
        // What one large input needed is not kept for the next.
        let Tables { cache_bytes: bound, max_threads, .. } = *general.cache.tables.get();
        if general.cache.bytes() > bound || general.cache.max_threads < max_threads {
            return;
        }
        if general.graph.capacity() > KEPT_EDGES {
            (general.graph, general.heads) = (Graph::new(), Default::default());
            general.scratch = Default::default();
        }
        general.flush_at = bound;
        general.reset();
        // An idle engine keeps no tables alive.
        let key = core::mem::replace(&mut general.cache.tables, Handle::Static(&NOTHING)).key();
        // A thread that is ending has no pool, and the engine is dropped.
        let _ = IDLE.try_with(|idle| {
            let mut idle = idle.borrow_mut();
            idle.push_front((key, general));
            idle.retain(|(key, _)| !key.is_stale());
            idle.truncate(KEPT);
        });
    }

    #[cfg(feature = "owned")]
    pub fn forget_stale() {
        let _ = IDLE.try_with(|idle| idle.borrow_mut().retain(|(key, _)| !key.is_stale()));
    }
}

#[cfg(not(feature = "std"))]
mod idle {
    use super::{Box, General, Handle};

    pub fn take(_: &Handle) -> Option<Box<General>> {
        None
    }

    pub fn keep(general: Box<General>) {
        drop(general);
    }

    #[cfg(feature = "owned")]
    pub fn forget_stale() {}
}
