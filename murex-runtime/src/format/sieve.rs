//! Patterns of bytes that change nothing, in whatever state they are met.

use super::{Param, Parts, Section};
use crate::format::byte_set::ByteSet;

/// A set of ASCII bytes: for each low nibble, a bit for each high nibble. One shuffle looks up a
/// whole vector in it.
pub type AsciiSet = [u8; 16];

/// After `1 << doublings` of the `anchors` in a row, the table has stopped or is in a state that
/// all the `idle` bytes leave as it is. So a run of those can be dropped there.
///
/// The sets are of ASCII bytes, and of [`Mesh::CHARACTER`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mesh {
    pub anchors: ByteSet,
    pub idle: ByteSet,
    pub doublings: u8,
}

impl Mesh {
    /// The meshes in a sieve. Each feature costs time in every block, so it has one place there.
    pub const COUNT: usize = 4;
    /// The place of the mesh that may have [`Self::CHARACTER`].
    pub const WITH_CHARACTER: usize = 0;
    /// The place of the mesh that may have doublings, and the most that it may have.
    pub const WITH_DOUBLINGS: usize = 1;
    pub const MOST_DOUBLINGS: u8 = 2;

    /// Drops nothing.
    pub const NONE: Self = Self { anchors: ByteSet::EMPTY, idle: ByteSet::EMPTY, doublings: 0 };

    /// Stands for every character that is one of [`LEADS`](Self::LEADS) and then its
    /// [`TAIL`](Self::TAIL) bytes. Those are nearly all characters of two or three bytes.
    pub const CHARACTER: u8 = 0x80;
    /// The lowest and the highest lead byte, for a tail of one byte and of two.
    pub const LEADS: [[u8; 2]; 2] = [[0xC2, 0xDF], [0xE1, 0xEC]];
    pub const TAIL: [u8; 2] = [0x80, 0xBF];

    /// The bytes of [`Section::Meshes`].
    pub fn encode(meshes: &[Self; Self::COUNT]) -> impl Iterator<Item = u8> {
        let nibbles = |set: ByteSet| {
            let mut nibbles = [0; 16];
            for byte in set.iter().filter(u8::is_ascii) {
                nibbles[usize::from(byte & 15)] |= 1 << (byte >> 4);
            }
            nibbles
        };
        let Self { anchors, idle, .. } = meshes[Self::WITH_CHARACTER];
        let characters = [anchors, idle].map(|set| u8::from(set.contains(Self::CHARACTER)));
        let sets = meshes.iter().flat_map(|mesh| [mesh.anchors, mesh.idle]).flat_map(nibbles);
        sets.chain(characters).chain([meshes[Self::WITH_DOUBLINGS].doublings])
    }
}

/// The width of vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Vectors {
    None,
    Bits256,
    Bits512,
}

/// A table's meshes.
#[derive(Debug)]
#[allow(dead_code, reason = "a target without a kernel has no use for it")]
pub struct Sieve<'a> {
    /// The anchors and the idle bytes of each mesh.
    pub sets: &'a [[AsciiSet; 2]; Mesh::COUNT],
    pub character_anchors: bool,
    pub character_is_idle: bool,
    pub doublings: u8,
    /// The widest that may be used, where the processor has them.
    pub vectors: Vectors,
    /// The bytes that a run takes before it begins to sift.
    pub unsifted: usize,
}

impl<'a> Sieve<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Option<Self> {
        let (sets, rest) = parts.bytes(Section::Meshes).as_chunks();
        match (sets.as_chunks().0.first_chunk(), rest) {
            (Some(sets), &[anchors, idle, doublings]) => Some(Self {
                sets,
                character_anchors: anchors != 0,
                character_is_idle: idle != 0,
                doublings,
                unsifted: parts.param(Param::Unsifted),
                vectors: [Vectors::None, Vectors::Bits256, Vectors::Bits512]
                    [parts.param(Param::Vectors)],
            }),
            _ => None,
        }
    }
}
