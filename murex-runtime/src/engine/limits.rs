//! Bounds on what one input may cost.

const DEFAULT_DEPTH: usize = 1 << 24;
const DEFAULT_VALUE_DEPTH: u32 = 512;
const DEFAULT_WORK: u64 = 200_000_000;
const DEFAULT_WORK_PER_BYTE: u32 = 256;

/// Bounds on the memory and time that `validate`, `try_find_iter`, `parse` and a `Stream` spend on
/// one input.
///
/// The defaults are far above any ordinary input: a depth of 2²⁴ (16,777,216), and work of
/// 200 million steps, of which each byte read pays off 256. An input that passes one gets
/// [`ErrorKind::LimitExceeded`](crate::ErrorKind::LimitExceeded), which says nothing of whether it
/// is a sentence.
///
/// ```
/// use murex::{ErrorKind, Limits, murex};
///
/// let shallow = murex!(mu x. ('(' x ')')*).with_limits(Limits::default().max_depth(3));
/// assert!(shallow.validate("((()))").is_ok());
/// assert_eq!(shallow.validate("(((())))").unwrap_err().kind(), ErrorKind::LimitExceeded);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    depth: usize,
    work: u64,
    work_per_byte: u32,
    value_depth: u32,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self {
        depth: DEFAULT_DEPTH,
        work: DEFAULT_WORK,
        work_per_byte: DEFAULT_WORK_PER_BYTE,
        value_depth: DEFAULT_VALUE_DEPTH,
    };
    pub(crate) const NONE: Self =
        Self { depth: usize::MAX, work: u64::MAX, work_per_byte: 0, ..Self::DEFAULT };

    /// Allows `depth` levels of nesting. Recursion that the compiler turns into a loop, such as
    /// plain left or right recursion, is not nesting.
    ///
    /// ```
    /// # use murex::{Limits, murex};
    /// let list = murex!(list = 'a' list?;).with_limits(Limits::default().max_depth(1));
    /// assert!(list.validate("aaaaaaaa").is_ok());
    /// ```
    #[must_use]
    pub const fn max_depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Allows `steps` steps in all, however long the input is. A step is one operation on the
    /// general engine's stacks and takes nanoseconds. The limit also bounds the size of those
    /// stacks, to one edge for each 64 steps. What runs on a table in linear time is not counted,
    /// so a deterministic recognizer never meets this limit.
    ///
    /// ```
    /// # use murex::{ErrorKind, Limits, murex};
    /// let even = murex!(mu x. 'a' x 'a' | 'b' x 'b' | "");
    /// let hasty = even.with_limits(Limits::default().max_work(1_000));
    /// assert_eq!(hasty.validate("a".repeat(500)).unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// ```
    #[must_use]
    pub const fn max_work(self, steps: u64) -> Self {
        Self { work: steps, work_per_byte: 0, ..self }
    }

    /// Allows `levels` values of the types under `#[murex::grammar]` inside one another, in place
    /// of 512. Building such a value recurses on the native stack, and so does dropping it: give
    /// the thread 4 KiB for each level.
    ///
    /// ```
    /// # use murex::{Limits, ValueErrorKind};
    /// #[murex::grammar(group = '(' group* ')';)]
    /// struct Group(Vec<Group>);
    ///
    /// let error = Group::parse_with("((()))", Limits::default().max_value_depth(2)).err().unwrap();
    /// assert_eq!((error.kind(), error.offset()), (ValueErrorKind::LimitExceeded, 2));
    /// ```
    #[must_use]
    pub const fn max_value_depth(self, levels: usize) -> Self {
        Self {
            value_depth: if levels > u32::MAX as usize { u32::MAX } else { levels as u32 },
            ..self
        }
    }

    pub(crate) const fn value_depth(&self) -> u32 {
        self.value_depth
    }

    pub(crate) const fn depth(&self) -> usize {
        self.depth
    }

    pub(crate) const fn work(&self) -> u64 {
        self.work
    }

    /// These limits, once `work` has been done.
    pub(crate) fn less(&self, work: u64) -> Option<Self> {
        Some(Self { work: self.work.checked_sub(work)?, ..*self })
    }

    /// Whether an input of this length is too short to nest too deeply, and the work limit is no
    /// concern: it is at least the default, or the grammar is `deterministic`.
    #[inline]
    pub(crate) const fn are_far_from(&self, length: usize, deterministic: bool) -> bool {
        if deterministic {
            length <= self.depth
        } else {
            length <= self.depth / 2 && self.depth >= DEFAULT_DEPTH && self.work >= DEFAULT_WORK
        }
    }

    /// The work that reading `length` bytes pays off.
    pub(crate) const fn refund(&self, length: usize) -> u64 {
        (self.work_per_byte as u64).saturating_mul(length as u64)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Why a byte was not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// No sentence goes on with it. The engine is as it was before the byte.
    Reject,
    /// It passes [`Limits::max_depth`].
    Depth,
    /// It passes [`Limits::max_work`].
    Work,
}

/// A byte that was not taken, by its offset in the chunk.
#[derive(Clone, Copy, Debug)]
pub struct Halt {
    /// Where.
    pub offset: usize,
    /// Why.
    pub cause: Cause,
}
