//! How the engines hold a grammar's tables: for ever, or with a count of owners.

#[cfg(feature = "owned")]
use alloc::sync::{Arc, Weak};

use crate::format::Tables;

#[cfg(feature = "owned")]
self_cell::self_cell!(
    /// A byte string, with the tables that were found in it.
    pub struct Decoded {
        owner: alloc::vec::Vec<u8>,
        #[covariant]
        dependent: Tables,
    }
);

/// Without the `owned` feature this is a plain reference.
#[derive(Clone)]
pub enum Handle {
    Static(&'static Tables<'static>),
    #[cfg(feature = "owned")]
    Shared(Arc<Decoded>),
}

impl Handle {
    #[inline(always)]
    pub fn get(&self) -> &Tables<'_> {
        match self {
            Self::Static(tables) => tables,
            #[cfg(feature = "owned")]
            Self::Shared(decoded) => decoded.borrow_dependent(),
        }
    }

    /// The tables of the lexer's tokens that nest. It must have some.
    pub fn nested(&self) -> Self {
        match self {
            Self::Static(tables) => {
                Self::Static(tables.nested.1.expect("static tables come with their nested ones"))
            }
            #[cfg(feature = "owned")]
            Self::Shared(_) => Self::shared(self.get().nested.0.into()),
        }
    }

    #[cfg(feature = "owned")]
    pub fn shared(blob: alloc::vec::Vec<u8>) -> Self {
        Self::Shared(Arc::new(Decoded::new(blob, |blob| Tables::decode(blob))))
    }

    #[cfg(feature = "std")]
    pub fn key(&self) -> Key {
        match self {
            Self::Static(tables) => Key::of_static(*tables),
            #[cfg(feature = "owned")]
            Self::Shared(decoded) => Key::of_shared(decoded),
        }
    }
}

/// Names tables in what a thread has learned of them, and does not keep them alive.
#[derive(Clone)]
pub struct Key {
    address: usize,
    /// While this lasts, no other tables get the address.
    #[cfg(feature = "owned")]
    owner: Option<Weak<dyn Send + Sync + core::panic::RefUnwindSafe>>,
}

impl Key {
    #[inline(always)]
    pub fn of_static<T>(tables: &'static T) -> Self {
        Self {
            address: core::ptr::from_ref(tables).addr(),
            #[cfg(feature = "owned")]
            owner: None,
        }
    }

    #[cfg(feature = "owned")]
    pub fn of_shared<T>(tables: &Arc<T>) -> Self
    where
        T: Send + Sync + core::panic::RefUnwindSafe + 'static,
    {
        Self { address: Arc::as_ptr(tables).addr(), owner: Some(Arc::<T>::downgrade(tables)) }
    }

    /// Whether the tables have been freed.
    #[inline]
    pub fn is_stale(&self) -> bool {
        #[cfg(feature = "owned")]
        if let Some(owner) = &self.owner {
            return owner.strong_count() == 0;
        }
        false
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.address == other.address
    }
}
