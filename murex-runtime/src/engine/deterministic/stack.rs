//! The deterministic engine's stack, which allocates once it is deep.

use alloc::vec::Vec;

use crate::format::Frame;

/// The frames that fit without an allocation.
const INLINE: usize = 64;

/// The top frames stand in an array, and half an array at a time moves to or from the heap.
#[derive(Clone, Debug)]
pub struct Stack {
    top: [Frame; INLINE],
    /// The frames in `top`.
    length: usize,
    spilled: Vec<Frame>,
}

impl Stack {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { top: [Frame(0); INLINE], length: 0, spilled: Vec::new() }
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.length + self.spilled.len()
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.length = 0;
        self.spilled.clear();
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) {
        if self.length >= INLINE {
            self.spill();
        }
        self.top[self.length % INLINE] = frame;
        self.length += 1;
    }

    /// The frame with `above` frames on top of it.
    #[inline(always)]
    pub fn peek(&self, above: usize) -> Option<Frame> {
        if above < self.length {
            Some(self.top[(self.length - 1 - above) % INLINE])
        } else {
            self.spilled.iter().rev().nth(above - self.length).copied()
        }
    }

    /// Removes the top frame, which [`peek`](Self::peek) has shown to be there.
    #[inline(always)]
    pub fn pop(&mut self) {
        if self.length == 0 {
            self.refill();
        }
        self.length -= 1;
    }

    /// The top frame if it is in the array, and otherwise any frame.
    #[inline(always)]
    pub fn top_or_any(&self) -> Frame {
        self.top[self.length.wrapping_sub(1) % INLINE]
    }

    /// Pops `pops` frames and pushes `pushes` of `frames`, if that stays within the array and below
    /// `ceiling`. No branch depends on which of the two it is.
    #[inline(always)]
    pub fn replace_top(
        &mut self,
        pops: usize,
        frames: [Frame; 2],
        pushes: usize,
        ceiling: usize,
    ) -> Option<()> {
        let kept = self.length.wrapping_sub(pops);
        (kept < INLINE - 1 && self.depth() + 2 <= ceiling).then(|| {
            [self.top[kept], self.top[kept + 1]] = frames;
            self.length = kept + pushes;
        })
    }

    /// The top `count` frames, or all if there are fewer, from the lowest up.
    pub fn top_frames(&self, count: usize) -> impl Iterator<Item = Frame> {
        (0..count.min(self.depth())).rev().filter_map(|above| self.peek(above))
    }

    #[cold]
    fn spill(&mut self) {
        self.spilled.extend_from_slice(&self.top[..INLINE / 2]);
        self.top.copy_within(INLINE / 2.., 0);
        self.length = INLINE / 2;
    }

    #[cold]
    fn refill(&mut self) {
        let kept = self.spilled.len() - INLINE / 2;
        self.top[..INLINE / 2].copy_from_slice(&self.spilled[kept..]);
        self.spilled.truncate(kept);
        self.length = INLINE / 2;
    }
}
