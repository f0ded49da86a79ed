//! The calls that a thread is inside, as lists in which equal stacks have equal ids.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::tree::format::{ItemId, NameId};

/// A stack of calls. At its bottom is a *group*, which stands for some of the top frame's callers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stack(u32);

impl Stack {
    const BOTTOM: u32 = 1 << 31;
    /// The bottom of a stack that has no frame beneath it.
    pub const ROOT: Self = Self(u32::MAX);
    /// The bottom of a stack that may have anything beneath it.
    pub const ANY: Self = Self(u32::MAX - 1);

    pub fn bottom(group: u32) -> Self {
        Self(Self::BOTTOM | group)
    }

    fn group(self) -> Option<u32> {
        self.0.checked_sub(Self::BOTTOM)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call {
    /// Where the caller goes on.
    pub next: ItemId,
    pub nests: Option<NameId>,
    pub below: Stack,
}

/// How far down a stack a call is looked for again.
const SIGHT: usize = 64;

#[derive(Clone, Copy)]
struct Top {
    call: Call,
    group: u32,
    /// The stack up to and with its latest call that nests, or else its bottom.
    nested: Stack,
    /// How often it has its most frequent call that nests, and that call's rule.
    recursion: (u32, Option<NameId>),
}

#[derive(Default)]
pub struct Stacks {
    tops: Vec<Top>,
    ids: HashMap<Call, Stack, FxBuildHasher>,
    scratch: Vec<Call>,
}

impl Stacks {
    pub fn push(&mut self, call: Call) -> Stack {
        let fresh = Stack(self.tops.len() as u32);
        let stack = *self.ids.entry(call).or_insert(fresh);
        if stack == fresh {
            let (mut nested, mut recursion) = (self.nested(call.below), self.recursion(call.below));
            if call.nests.is_some() {
                let calls =
                    core::iter::successors(Some(call), |it| self.top(self.nested(it.below)));
                let count = calls.take(SIGHT).filter(|each| each.next == call.next).count() as u32;
                (nested, recursion) =
                    (fresh, if count > recursion.0 { (count, call.nests) } else { recursion });
            }
            self.tops.push(Top { call, group: self.group(call.below), nested, recursion });
        }
        stack
    }

    pub fn top(&self, stack: Stack) -> Option<Call> {
        self.tops.get(stack.0 as usize).map(|top| top.call)
    }

    pub fn nested(&self, stack: Stack) -> Stack {
        self.tops.get(stack.0 as usize).map_or(stack, |top| top.nested)
    }

    pub fn recursion(&self, stack: Stack) -> (u32, Option<NameId>) {
        self.tops.get(stack.0 as usize).map_or((0, None), |top| top.recursion)
    }

    pub fn group(&self, stack: Stack) -> u32 {
        stack.group().unwrap_or_else(|| self.tops[stack.0 as usize].group)
    }

    /// `stack` with `new` in place of its lower part `old`. Adds the calls moved to `work`.
    pub fn rebase(&mut self, mut stack: Stack, old: Stack, new: Stack, work: &mut usize) -> Stack {
        while let Some(top) = self.top(stack).filter(|_| stack != old) {
            self.scratch.push(top);
            stack = top.below;
        }
        *work += 1 + self.scratch.len();
        stack = new;
        while let Some(call) = self.scratch.pop() {
            stack = self.push(Call { below: stack, ..call });
        }
        stack
    }

    pub fn bytes(&self) -> usize {
        64 * self.tops.len()
    }
}
