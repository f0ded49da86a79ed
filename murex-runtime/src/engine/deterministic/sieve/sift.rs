//! The sieve's loop, on masks with a bit for each byte of a block. An instruction set supplies the
//! two operations on bytes.

use crate::format::{Mesh, Sieve};

pub const BLOCK: usize = 64;
/// The most bytes that are sifted at a time.
pub const MOST: usize = 2048;

const BLOCKS: usize = MOST / BLOCK;
/// The blocks whose masks are worked out together.
pub const TILE: usize = 8;

pub type Block = [u8; BLOCK];
/// For each mesh, the bytes of a block that it drops.
pub type Drops = [u64; Mesh::COUNT];

/// What is left of some blocks.
pub struct Sifted {
    bytes: [u8; MOST + BLOCK],
    /// For each block, the bytes that were kept.
    masks: [u64; BLOCKS],
}

impl Sifted {
    #[inline(always)]
    pub fn new() -> Self {
        Self { bytes: [0; _], masks: [0; _] }
    }

    /// The offset in the blocks of the byte that is now at `offset`.
    #[cold]
    pub fn origin(&self, offset: usize) -> usize {
        let mut before = offset;
        for (block, &mask) in self.masks.iter().enumerate() {
            match before.checked_sub(mask.count_ones() as usize) {
                Some(rest) => before = rest,
                None => {
                    let mask = (0..before).fold(mask, |mask, _| mask & (mask - 1));
                    return BLOCK * block + mask.trailing_zeros() as usize;
                }
            }
        }
        unreachable!("the offset is that of a kept byte")
    }

    /// Sifts `blocks`. `find` classifies the bytes of a tile, or of the fewer blocks at the end, and
    /// `compress` moves the bytes of a mask to the front.
    #[inline(always)]
    pub fn fill(
        &mut self,
        sieve: &Sieve,
        blocks: &[Block],
        find: impl Fn(&[Block], &mut Found),
        compress: impl Fn(&Block, u64, &mut Block),
    ) -> &[u8] {
        let mut found = Found::default();
        for (blocks, masks) in blocks.chunks(TILE).zip(self.masks.as_chunks_mut::<TILE>().0) {
            find(blocks, &mut found);
            for (lane, mask) in masks.iter_mut().enumerate() {
                *mask = !union(found.dropped(sieve, lane));
            }
        }
        let mut length = 0;
        for (block, &mask) in blocks.iter().zip(&self.masks) {
            let Some(room) = self.bytes[length..].first_chunk_mut() else { unreachable!() };
            compress(block, mask, room);
            length += mask.count_ones() as usize;
        }
        &self.bytes[..length]
    }
}

#[inline(always)]
pub fn union([a, b, c, d]: Drops) -> u64 {
    a | b | c | d
}

/// Where the bytes of each set are. A mask has a lane for each block of a tile, so that the
/// optimiser can work on all of them at once.
#[derive(Default)]
pub struct Found {
    pub sets: [[[u64; TILE]; 2]; Mesh::COUNT],
    pub leads: [[u64; TILE]; 2],
    pub tails: [u64; TILE],
}

impl Found {
    /// The bytes of one block that each mesh drops. No pattern reaches into it from the block before.
    #[inline(always)]
    pub fn dropped(&self, sieve: &Sieve, lane: usize) -> Drops {
        let tailed = self.tails[lane] >> 1;
        let two = self.leads[0][lane] & tailed;
        let three = self.leads[1][lane] & tailed & tailed >> 1;
        let ends = two << 1 | three << 2;
        let characters = ends | ends >> 1 | three;
        let all_if = |is: bool| u64::from(is).wrapping_neg();

        let mut dropped = [0; Mesh::COUNT];
        for (place, [anchors, idle]) in self.sets.iter().enumerate() {
            let (mut anchors, mut idle) = (anchors[lane], idle[lane]);
            if place == Mesh::WITH_CHARACTER {
                anchors |= ends & all_if(sieve.character_anchors);
                idle |= characters & all_if(sieve.character_is_idle);
            }
            if place == Mesh::WITH_DOUBLINGS {
                for doubling in 0..Mesh::MOST_DOUBLINGS {
                    anchors &= anchors << (1 << doubling) | all_if(doubling >= sieve.doublings);
                }
            }
            // An addition carries each start through its run of idle bytes.
            let starts = anchors << 1 & idle;
            dropped[place] = starts | idle & !idle.wrapping_add(starts);
        }
        dropped
    }
}
