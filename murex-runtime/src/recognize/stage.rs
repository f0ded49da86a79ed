//! What a lexer does in place of each call, behind traits so that no other grammar links it.

use alloc::boxed::Box;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::engine::handle::Handle;
use crate::engine::limits::{Halt, Limits};
use crate::report::{Error, Expected};

/// How far a search came.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The next match.
    Match(Range<usize>),
    /// No match begins before this offset. What begins there depends on input that is yet to come.
    Pending(usize),
}

/// The calls on a grammar that has a lexer.
pub trait Stage: Sync + RefUnwindSafe {
    fn accepts(&self, tables: &Handle, input: &[u8]) -> bool;
    fn validate(&self, tables: &Handle, input: &[u8], limits: &Limits) -> Result<(), Error>;
    fn stream(&self, tables: Handle) -> Box<dyn StreamStage>;
    fn search(&self, tables: Handle) -> Box<dyn SearchStage>;
}

/// The calls of a [`Stream`](crate::Stream).
pub trait StreamStage: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn feed(&mut self, chunk: &[u8], limits: &Limits) -> Result<(), Error>;
    fn is_accepting(&self, limits: &Limits) -> bool;
    fn expected(&self, limits: &Limits) -> Expected;
    fn may_go_on(&self, limits: &Limits) -> bool;
    fn finish(&self, limits: &Limits) -> Result<(), Error>;
    /// No later error is before this offset.
    fn checked(&self) -> usize;
    fn copy(&self) -> Box<dyn StreamStage>;
}

/// The calls of a [`Searcher`](super::search::Searcher).
pub trait SearchStage: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn longest_prefix(&mut self, input: &[u8]) -> Option<usize>;
    fn find(
        &mut self,
        input: &[u8],
        from: usize,
        is_whole: bool,
        limits: &Limits,
    ) -> Result<Progress, Halt>;
    fn slide(&mut self, offset: usize, limits: &Limits);
    fn steps(&self) -> u64;
    fn copy(&self) -> Box<dyn SearchStage>;
}

impl Clone for Box<dyn StreamStage> {
    fn clone(&self) -> Self {
        self.copy()
    }
}

impl Clone for Box<dyn SearchStage> {
    fn clone(&self) -> Self {
        self.copy()
    }
}

/// A recognizer's tables, whether static or owned, and the stage in front of them.
#[derive(Clone)]
pub struct Grammar {
    pub tables: Handle,
    pub lexer: Option<&'static dyn Stage>,
}
