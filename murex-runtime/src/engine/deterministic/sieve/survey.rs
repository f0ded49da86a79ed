//! Chooses the meshes that are worth their time on some input, for a kernel that pays for each.
//!
//! Any choice is right, since each mesh is right alone. Indented JSON wants the one for spaces, and
//! a list of coordinates the one for digits.

use super::sift::{BLOCK, Block, Drops, Found, TILE, union};
use crate::format::{Mesh, Sieve};

/// The most bytes that one survey speaks for.
pub const SPAN: usize = 192 << 10;
/// The fewest that are worth one.
pub const LEAST: usize = 5 << 10;
/// The table takes this many bytes in the time that one mesh costs a block.
pub const MESH_COST: usize = 4;
/// One tile is sampled in so many.
const SPACING: usize = 97;

/// For each mesh, whether it is used.
pub type Choice = [bool; Mesh::COUNT];

/// Leaves out one mesh after another, where the rest drop nearly as much of `blocks`.
#[inline(always)]
pub fn survey(sieve: &Sieve, blocks: &[Block], find: impl Fn(&[Block], &mut Found)) -> Choice {
    let mut samples = [[0; Mesh::COUNT]; TILE * (SPAN / BLOCK / TILE).div_ceil(SPACING)];
    let (mut found, mut count) = (Found::default(), 0);
    // The very start of an input is often unlike the rest.
    let tiles = blocks.chunks_exact(TILE).skip(1).step_by(SPACING);
    for (tile, samples) in tiles.zip(samples.as_chunks_mut::<TILE>().0) {
        find(tile, &mut found);
        *samples = core::array::from_fn(|lane| found.dropped(sieve, lane));
        count += TILE;
    }
    let samples = &mut samples[..count];
    let mut choice = [true; Mesh::COUNT];
    for place in (0..Mesh::COUNT).rev() {
        let gain = |&(mut drops): &Drops| {
            let own = core::mem::take(&mut drops[place]);
            (own & !union(drops)).count_ones() as usize
        };
        if samples.iter().map(gain).sum::<usize>() < MESH_COST * count {
            samples.iter_mut().for_each(|drops| drops[place] = 0);
            choice[place] = false;
        }
    }
    choice
}
