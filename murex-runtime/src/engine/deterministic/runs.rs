//! Skips long runs of bytes that leave the state as it is, such as the inside of a long string.
//!
//! Most runs are short, and a look for one costs a mispredicted branch. So the engine looks seldom
//! while it finds none, and often while it does.

use crate::format::Loop;

/// The bytes that are tested together.
const BLOCK: usize = 32;
/// The fewest and the most bytes between two looks.
pub const SOON: usize = 64;
const LATE: usize = 4096;

/// The number of bytes, in whole blocks, with which `input` stays in the loop.
// Written without a branch inside a block, so that the optimiser makes vector code on any target.
#[inline]
pub fn skip(stays: &Loop, input: &[u8]) -> usize {
    let inside = |byte: u8| {
        stays.iter().fold(false, |any, &[first, count]| any | (byte.wrapping_sub(first) < count))
    };
    let (blocks, _) = input.as_chunks::<BLOCK>();
    let whole = |block: &&[u8; BLOCK]| block.iter().fold(true, |all, &byte| all & inside(byte));
    BLOCK * blocks.iter().take_while(whole).count()
}

/// The bytes until the next look, after one that came `interval` bytes after the last.
#[inline]
pub fn next_interval(interval: usize, skipped: usize) -> usize {
    if skipped > BLOCK { (interval / 8).max(SOON) } else { (2 * interval).min(LATE) }
}
