//! What is kept of a conversion's own error: as much as its type allows.
//!
//! The expansion calls `(&&&&Failed::new(…)).reason()`. Method lookup takes references off one by
//! one, and so finds the first of the four traits here whose bounds hold.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::cell::Cell;
use core::error::Error;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};

type AnyError = dyn Error + Send + Sync + 'static;

/// Why a text does not convert. Two are equal if their words are.
#[derive(Clone, Debug, Default)]
pub struct Reason {
    pub(super) words: String,
    /// A [`ValueError`](super::ValueError) is `Clone`, which takes an `Arc`.
    #[cfg(target_has_atomic = "ptr")]
    source: Option<alloc::sync::Arc<AnyError>>,
}

impl Reason {
    pub(super) fn said(words: impl fmt::Display) -> Self {
        Self { words: words.to_string(), ..Self::default() }
    }

    fn of(error: Box<AnyError>) -> Self {
        Self {
            words: error.to_string(),
            #[cfg(target_has_atomic = "ptr")]
            source: Some(error.into()),
        }
    }

    pub(super) fn source(&self) -> Option<&(dyn Error + 'static)> {
        #[cfg(target_has_atomic = "ptr")]
        if let Some(source) = &self.source {
            return Some(&**source);
        }
        None
    }
}

impl PartialEq for Reason {
    fn eq(&self, other: &Self) -> bool {
        self.words == other.words
    }
}

impl Eq for Reason {}

// Nothing here changes the source, so a panic cannot leave it half changed.
impl UnwindSafe for Reason {}
impl RefUnwindSafe for Reason {}

/// The error `E` of the function `F`.
pub struct Failed<E, F>(Cell<Option<E>>, PhantomData<F>);

impl<E, F> Failed<E, F> {
    pub fn new(error: E, _: F) -> Self {
        Self(Cell::new(Some(error)), PhantomData)
    }

    fn with(&self, reason: impl FnOnce(E) -> Reason) -> Reason {
        self.0.take().map(reason).unwrap_or_default()
    }
}

/// A conversion of a text with this lifetime. If its error is one type for all lifetimes, then that
/// borrows nothing from the text. Lookup can tell so, and cannot tell whether a type is `'static`.
pub trait Conversion<'text> {
    type Error;
}

impl<'text, T, E, F: FnOnce(&'text str) -> Result<T, E>> Conversion<'text> for F {
    type Error = E;
}

/// An error that can be a source.
pub trait Source {
    fn reason(&self) -> Reason;
}

impl<E, F> Source for &&&Failed<E, F>
where
    E: Error + Send + Sync + 'static,
    F: for<'text> Conversion<'text, Error = E>,
{
    fn reason(&self) -> Reason {
        self.with(|error| Reason::of(Box::new(error)))
    }
}

/// A box around one, or the like.
pub trait BoxedSource {
    fn reason(&self) -> Reason;
}

impl<E: Deref<Target = AnyError> + Into<Box<AnyError>>, F> BoxedSource for &&Failed<E, F> {
    fn reason(&self) -> Reason {
        self.with(|error| Reason::of(error.into()))
    }
}

/// An error that has words.
pub trait Displayed {
    fn reason(&self) -> Reason;
}

impl<E: fmt::Display, F> Displayed for &Failed<E, F> {
    fn reason(&self) -> Reason {
        self.with(Reason::said)
    }
}

/// An error that has none.
pub trait Undisplayed {
    fn reason(&self) -> Reason {
        Reason::default()
    }
}

impl<E, F> Undisplayed for Failed<E, F> {}
