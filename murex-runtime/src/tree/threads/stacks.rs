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

#[derive(Default)]
pub struct Stacks {
    /// Each stack's top call, its number of calls that nest, and its group.
    tops: Vec<(Call, u32, u32)>,
    ids: HashMap<Call, Stack, FxBuildHasher>,
    scratch: Vec<Call>,
}

impl Stacks {
    pub fn push(&mut self, call: Call) -> Stack {
        let nesting = self.nesting(call.below) + u32::from(call.nests.is_some());
        let group = self.group(call.below);
        *self.ids.entry(call).or_insert_with(|| {
            self.tops.push((call, nesting, group));
            Stack(self.tops.len() as u32 - 1)
        })
    }

    pub fn top(&self, stack: Stack) -> Option<Call> {
        self.tops.get(stack.0 as usize).map(|top| top.0)
    }

    pub fn nesting(&self, stack: Stack) -> u32 {
        self.tops.get(stack.0 as usize).map_or(0, |top| top.1)
    }

    /// The rule that `stack` nests in most often.
    pub fn commonest(&self, stack: Stack) -> Option<NameId> {
        let calls = core::iter::successors(self.top(stack), |call| self.top(call.below));
        let names: Vec<_> = calls.filter_map(|call| call.nests).take(16).collect();
        names.iter().copied().max_by_key(|name| names.iter().filter(|&each| each == name).count())
    }

    pub fn group(&self, stack: Stack) -> u32 {
        stack.group().unwrap_or_else(|| self.tops[stack.0 as usize].2)
    }

    /// The lower part of `stack`, up to and with its `level`th call that nests.
    pub fn lower(&self, mut stack: Stack, level: u32) -> Stack {
        while let Some(top) = self.top(stack).filter(|top| self.nesting(top.below) >= level) {
            stack = top.below;
        }
        stack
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
        48 * self.tops.len()
    }
}
