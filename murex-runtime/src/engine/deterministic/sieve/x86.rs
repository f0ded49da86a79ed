//! The sieve with AVX2 or AVX-512, whichever the processor turns out to have.
//!
//! This is murex's one module with `unsafe`, and it touches no pointer. The invariant: a [`Sifter`]
//! is made by [`Sifter::new`] alone, which has seen every feature that its kernel enables. The
//! crates that do this for their callers take half as long to build as all of murex does.

use core::arch::x86_64::*;
use core::array::from_fn;
use core::mem::transmute;
use std::is_x86_feature_detected as has;

use super::sift::{BLOCK, Block, Found, Sifted, TILE};
use super::survey::{Choice, LEAST, MESH_COST, SPAN, survey};
use crate::format::{AsciiSet, Mesh, Sieve, Vectors};

#[derive(Clone, Copy)]
enum Kernel {
    Avx2(Choice),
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
            && has!("avx512vbmi")
            && has!("avx512vbmi2")
            && has!("gfni");
        Some(Self { sieve, kernel: if is_wide { Kernel::Avx512 } else { Kernel::Avx2([true; _]) } })
    }

    /// Adapts to the start of `input`, and says for how many bytes that should do.
    #[inline]
    pub fn adapt(&mut self, input: &[u8]) -> usize {
        if let Kernel::Avx2(choice) = &mut self.kernel
            && input.len() >= LEAST
        {
            // SAFETY: `new` has detected the kernel's features.
            *choice = unsafe { survey_with_avx2(self.sieve, input.as_chunks().0) };
        }
        SPAN
    }

    /// The bytes of `blocks` that the table must see.
    #[inline]
    pub fn sift<'s>(self, blocks: &[Block], sifted: &'s mut Sifted) -> &'s [u8] {
        // SAFETY: `new` has detected the kernel's features.
        unsafe {
            match self.kernel {
                Kernel::Avx2(choice) => with_avx2(self.sieve, choice, blocks, sifted),
                Kernel::Avx512 => with_avx512(self.sieve, blocks, sifted),
            }
        }
    }

    /// Whether sifting `length` bytes down to `kept` saves more steps than it costs.
    #[inline]
    pub fn pays(self, kept: usize, length: usize) -> bool {
        // In the bytes that the table takes in the time for a block.
        let cost = match self.kernel {
            Kernel::Avx2(choice) => {
                let meshes = choice.iter().filter(|&&is_chosen| is_chosen).count();
                18 + MESH_COST * (meshes + usize::from(choice[Mesh::WITH_CHARACTER]))
            }
            Kernel::Avx512 => 12,
        };
        BLOCK * (length - kept) >= cost * length
    }
}

/// Each high nibble's bit in an [`AsciiSet`]. Above ASCII any will do, as a shuffle finds none there.
const BITS: AsciiSet = [1, 2, 4, 8, 16, 32, 64, 128, 1, 1, 1, 1, 1, 1, 1, 1];

#[inline(always)]
fn vector(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: both types are 16 bytes of plain data.
    unsafe { transmute(*bytes) }
}

/// A block of the bytes `first`, `first + step` and so on.
const fn counting(first: u8, step: u8) -> __m512i {
    let (mut bytes, mut index) = ([0; _], 0);
    while index < bytes.len() {
        bytes[index] = first + step * index as u8;
        index += 1;
    }
    load(&bytes)
}

#[inline(always)]
const fn load(block: &Block) -> __m512i {
    // SAFETY: both types are 64 bytes of plain data.
    unsafe { transmute(*block) }
}

/// The ranges outside ASCII, each with its flag. Even flags spare half of the earliest unzipping.
const RANGES: [(usize, [u8; 2]); 3] = [(0, Mesh::TAIL), (2, Mesh::LEADS[0]), (4, Mesh::LEADS[1])];

/// The flags of the ASCII bytes, one for each set, and those of the others.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn flag_tables(sieve: &Sieve) -> [[__m512i; 2]; 2] {
    let flag =
        |flags, mask, bit| _mm512_mask_add_epi8(flags, mask, flags, _mm512_set1_epi8(1_i8 << bit));
    let look_up = |set, nibbles| _mm512_shuffle_epi8(_mm512_broadcast_i32x4(set), nibbles);
    let of_ascii = |values| {
        let high = _mm512_and_si512(_mm512_srli_epi16(values, 4), _mm512_set1_epi8(15));
        let (bits, mut flags) = (look_up(vector(&BITS), high), _mm512_setzero_si512());
        for (bit, set) in sieve.sets.as_flattened().iter().enumerate() {
            flags = flag(flags, _mm512_test_epi8_mask(look_up(vector(set), values), bits), bit);
        }
        flags
    };
    let of_others = |values| {
        let mut flags = _mm512_setzero_si512();
        for (bit, [lowest, highest]) in RANGES {
            let above = _mm512_sub_epi8(values, _mm512_set1_epi8(lowest as i8));
            let span = _mm512_set1_epi8((highest - lowest) as i8);
            flags = flag(flags, _mm512_cmple_epu8_mask(above, span), bit);
        }
        flags
    };
    let [a, b, c, d] =
        const { [counting(0, 1), counting(64, 1), counting(128, 1), counting(192, 1)] };
    [[of_ascii(a), of_ascii(b)], [of_others(c), of_others(d)]]
}

/// Looks up each byte's flags, and transposes them into a mask for each flag and block. That is
/// twice as fast as a comparison for each set, whose results leave the mask registers one by one.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vbmi,avx512vbmi2,gfni")]
fn with_avx512<'s>(sieve: &Sieve, blocks: &[Block], sifted: &'s mut Sifted) -> &'s [u8] {
    // SAFETY: in both, the two types are 64 bytes of plain data.
    let bytes = |vector| unsafe { transmute::<__m512i, Block>(vector) };
    let lanes = |vector| unsafe { transmute::<__m512i, [u64; TILE]>(vector) };

    // Makes eight bytes' flags into a byte for each flag. It takes them last first.
    let transposed = |flags| {
        let identity = _mm512_set1_epi64(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        _mm512_gf2p8affine_epi64_epi8::<0>(identity, flags)
    };
    let backward = _mm512_xor_si512(const { counting(0, 1) }, _mm512_set1_epi8(7));
    // The even bytes of a tile, and then the odd. Three times over, it sorts them by flag.
    let unzip = |rows: [__m512i; TILE]| {
        let (halves, mut unzipped) = (const { [counting(0, 2), counting(1, 2)] }, rows);
        for (index, row) in unzipped.iter_mut().enumerate() {
            let pair = 2 * index % TILE;
            *row = _mm512_permutex2var_epi8(rows[pair], halves[2 * index / TILE], rows[pair + 1]);
        }
        unzipped
    };
    let [ascii, others] = flag_tables(sieve);
    let find = |blocks: &[Block], found: &mut Found| {
        let [mut sets, mut ranges] = [[_mm512_setzero_si512(); TILE]; 2];
        for lane in 0..TILE {
            let values = _mm512_shuffle_epi8(load(&blocks[lane.min(blocks.len() - 1)]), backward);
            let flags = |mask, [low, high]: [__m512i; 2]| {
                transposed(_mm512_maskz_permutex2var_epi8(mask, low, values, high))
            };
            let is_other = _mm512_movepi8_mask(values);
            (sets[lane], ranges[lane]) = (flags(!is_other, ascii), flags(is_other, others));
        }
        let (sets, ranges) = (unzip(unzip(unzip(sets))), unzip(unzip(unzip(ranges))));
        found.sets = from_fn(|mesh| [lanes(sets[2 * mesh]), lanes(sets[2 * mesh + 1])]);
        let range = |index: usize| lanes(ranges[RANGES[index].0]);
        (found.tails, found.leads) = (range(0), [range(1), range(2)]);
    };
    let compress = |block: &Block, mask, room: &mut Block| {
        *room = bytes(_mm512_maskz_compress_epi8(mask, load(block)));
    };
    sifted.fill(sieve, blocks, find, compress)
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

/// For each length of a front half, the shuffle that puts the back half after it.
static JOINS: [[u8; 16]; 9] = {
    let (mut joins, mut index) = ([[0; 16]; 9], 0);
    while index < 9 * 16 {
        let (length, place) = (index / 16, index % 16);
        joins[length][place] = if place < length { place } else { place + 8 - length } as u8;
        index += 1;
    }
    joins
};

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<'s>(
    sieve: &Sieve,
    choice: Choice,
    blocks: &[Block],
    sifted: &'s mut Sifted,
) -> &'s [u8] {
    // Sixteen bytes at a time: each half is closed up, and then the gap between the two.
    let compress = |block: &Block, mask: u64, room: &mut Block| {
        for (index, bytes) in block.as_chunks().0.iter().enumerate() {
            let [front, back] = ((mask >> (16 * index)) as u16).to_le_bytes();
            let shuffle = |mask: u8| SHUFFLES[usize::from(mask)] as i64;
            let shuffles = _mm_set_epi64x(shuffle(back), shuffle(front));
            let shuffles = _mm_or_si128(shuffles, _mm_set_epi64x(0x0808_0808_0808_0808, 0));
            let halves = _mm_shuffle_epi8(vector(bytes), shuffles);
            let kept = _mm_shuffle_epi8(halves, vector(&JOINS[front.count_ones() as usize]));
            let before = (mask & ((1 << (16 * index)) - 1)).count_ones() as usize;
            // SAFETY: both types are 16 bytes of plain data.
            let kept = unsafe { transmute::<__m128i, [u8; 16]>(kept) };
            room[before..before + 16].copy_from_slice(&kept);
        }
    };
    let find = |blocks: &[Block], found: &mut Found| find_with_avx2(sieve, choice, blocks, found);
    sifted.fill(sieve, blocks, find, compress)
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn survey_with_avx2(sieve: &Sieve, blocks: &[Block]) -> Choice {
    survey(sieve, blocks, |blocks, found| find_with_avx2(sieve, [true; _], blocks, found))
}

/// Each set costs a comparison, so those of a mesh that is not chosen are left empty.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn find_with_avx2(sieve: &Sieve, choice: Choice, blocks: &[Block], found: &mut Found) {
    let look_up = |set, nibbles| _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(set), nibbles);
    // SAFETY: both types are 64 bytes of plain data.
    let halves = |block: &Block| unsafe { transmute::<Block, [__m256i; 2]>(*block) };
    let mask = |[front, back]: [__m256i; 2]| {
        u64::from(_mm256_movemask_epi8(front) as u32) | (_mm256_movemask_epi8(back) as u64) << 32
    };
    let members = |[front, back]: [__m256i; 2], set: &AsciiSet| {
        let of_half = |half| {
            let high = _mm256_and_si256(_mm256_srli_epi16(half, 4), _mm256_set1_epi8(15));
            let bit = look_up(vector(&BITS), high);
            _mm256_cmpeq_epi8(_mm256_and_si256(look_up(vector(set), half), bit), bit)
        };
        mask([of_half(front), of_half(back)])
    };
    let between = |[front, back]: [__m256i; 2], [lowest, highest]: [u8; 2]| {
        // This moves the range to the top of the signed bytes.
        let (offset, below) = (0x7F_u8.wrapping_sub(highest), 0x7E - (highest - lowest));
        let of_half = |half| {
            let moved = _mm256_add_epi8(half, _mm256_set1_epi8(offset as i8));
            _mm256_cmpgt_epi8(moved, _mm256_set1_epi8(below as i8))
        };
        mask([of_half(front), of_half(back)])
    };
    let meshes = sieve.sets.iter().zip(&mut found.sets).zip(choice);
    for ((&[anchors, idle], found), _) in meshes.filter(|&(_, is_chosen)| is_chosen) {
        for (lane, block) in (0..TILE).zip(blocks.iter().map(halves)) {
            (found[0][lane], found[1][lane]) = (members(block, &anchors), members(block, &idle));
        }
    }
    if choice[Mesh::WITH_CHARACTER] {
        for (lane, block) in (0..TILE).zip(blocks.iter().map(halves)) {
            found.tails[lane] = between(block, Mesh::TAIL);
            found.leads[0][lane] = between(block, Mesh::LEADS[0]);
            found.leads[1][lane] = between(block, Mesh::LEADS[1]);
        }
    }
}
