//! The sieve with AVX2 or AVX-512, whichever the processor turns out to have.
//!
//! This is murex's one module with `unsafe`, and it touches no pointer. The invariant: a [`Sifter`]
//! is made by [`Sifter::new`] alone, which has seen every feature that its kernel enables. The
//! crates that do this for their callers take half as long to build as all of murex does.

use core::arch::x86_64::*;
use core::mem::transmute;
use std::is_x86_feature_detected as has;

use super::sift::{Block, Sifted};
use crate::format::{AsciiSet, Sieve, Vectors};

#[derive(Clone, Copy)]
enum Kernel {
    Avx2,
    Avx512,
}

/// A sieve, and the proof that this processor can run it.
#[derive(Clone, Copy)]
pub struct Sifter<'a> {
    sieve: &'a Sieve<'a>,
    kernel: Kernel,
}

impl<'a> Sifter<'a> {
    #[inline]
    pub fn new(sieve: &'a Sieve<'a>) -> Option<Self> {
        let vectors = sieve.vectors;
        if vectors == Vectors::None
            || !(has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt"))
        {
            return None;
        }
        let is_wide = vectors == Vectors::Bits512
            && has!("avx512f")
            && has!("avx512bw")
            && has!("avx512vbmi2");
        Some(Self { sieve, kernel: if is_wide { Kernel::Avx512 } else { Kernel::Avx2 } })
    }

    /// The bytes of `blocks` that the table must see.
    #[inline]
    pub fn sift<'s>(self, blocks: &[Block], sifted: &'s mut Sifted) -> &'s [u8] {
        // SAFETY: `new` has detected the kernel's features.
        unsafe {
            match self.kernel {
                Kernel::Avx2 => with_avx2(self.sieve, blocks, sifted),
                Kernel::Avx512 => with_avx512(self.sieve, blocks, sifted),
            }
        }
    }

    /// Whether sifting `length` bytes down to `kept` saves more steps than it costs.
    #[inline]
    pub fn pays(self, kept: usize, length: usize) -> bool {
        let sixteenths = match self.kernel {
            Kernel::Avx2 => 9,
            Kernel::Avx512 => 4,
        };
        16 * (length - kept) >= sixteenths * length
    }
}

/// Each high nibble's bit in an [`AsciiSet`]. Above ASCII any will do, as a shuffle finds none there.
const BITS: AsciiSet = [1, 2, 4, 8, 16, 32, 64, 128, 1, 1, 1, 1, 1, 1, 1, 1];

#[inline(always)]
fn vector(bytes: &AsciiSet) -> __m128i {
    // SAFETY: both types are 16 bytes of plain data.
    unsafe { transmute(*bytes) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vbmi2")]
fn with_avx512<'s>(sieve: &Sieve, blocks: &[Block], sifted: &'s mut Sifted) -> &'s [u8] {
    // SAFETY: both types are 64 bytes of plain data.
    let load = |block: &Block| unsafe { transmute::<Block, __m512i>(*block) };
    let look_up = |set, nibbles| _mm512_shuffle_epi8(_mm512_broadcast_i32x4(set), nibbles);
    let members = |block: &Block, set: &AsciiSet| {
        let high = _mm512_and_si512(_mm512_srli_epi16(load(block), 4), _mm512_set1_epi8(15));
        _mm512_test_epi8_mask(look_up(vector(set), load(block)), look_up(vector(&BITS), high))
    };
    let between = |block: &Block, [lowest, highest]: [u8; 2]| {
        let above = _mm512_sub_epi8(load(block), _mm512_set1_epi8(lowest as i8));
        _mm512_cmple_epu8_mask(above, _mm512_set1_epi8((highest - lowest) as i8))
    };
    let compress = |block: &Block, mask, room: &mut Block| {
        // SAFETY: as above.
        *room =
            unsafe { transmute::<__m512i, Block>(_mm512_maskz_compress_epi8(mask, load(block))) };
    };
    sifted.fill(sieve, blocks, members, between, compress)
}

/// For each mask of eight bytes, the shuffle that moves them to the front.
static SHUFFLES: [u64; 256] = {
    let mut shuffles = [0; 256];
    let mut mask = 1;
    while mask < 256 {
        shuffles[mask] = shuffles[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    shuffles
};

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<'s>(sieve: &Sieve, blocks: &[Block], sifted: &'s mut Sifted) -> &'s [u8] {
    let look_up = |set, nibbles| _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(set), nibbles);
    // SAFETY: both types are 64 bytes of plain data.
    let halves = |block: &Block| unsafe { transmute::<Block, [__m256i; 2]>(*block) };
    let mask = |half| u64::from(_mm256_movemask_epi8(half) as u32);
    let members = |block: &Block, set: &AsciiSet| {
        let of_half = |half| {
            let high = _mm256_and_si256(_mm256_srli_epi16(half, 4), _mm256_set1_epi8(15));
            let bit = look_up(vector(&BITS), high);
            mask(_mm256_cmpeq_epi8(_mm256_and_si256(look_up(vector(set), half), bit), bit))
        };
        let [front, back] = halves(block);
        of_half(front) | of_half(back) << 32
    };
    let between = |block: &Block, [lowest, highest]: [u8; 2]| {
        let of_half = |half| {
            let above = _mm256_sub_epi8(half, _mm256_set1_epi8(lowest as i8));
            let capped = _mm256_min_epu8(above, _mm256_set1_epi8((highest - lowest) as i8));
            mask(_mm256_cmpeq_epi8(above, capped))
        };
        let [front, back] = halves(block);
        of_half(front) | of_half(back) << 32
    };
    let compress = |block: &Block, mask: u64, room: &mut Block| {
        let mut length = 0;
        for (&bytes, mask) in block.as_chunks().0.iter().zip(mask.to_le_bytes()) {
            let shuffle = _mm_cvtsi64_si128(SHUFFLES[usize::from(mask)] as i64);
            let kept = _mm_shuffle_epi8(_mm_cvtsi64_si128(i64::from_le_bytes(bytes)), shuffle);
            room[length..length + 8].copy_from_slice(&_mm_cvtsi128_si64(kept).to_le_bytes());
            length += mask.count_ones() as usize;
        }
    };
    sifted.fill(sieve, blocks, members, between, compress)
}
