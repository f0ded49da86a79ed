//! What a recognizer's and a parser's tables share: one byte string, with a header of parameters
//! and section lengths, and then the sections.
//!
//! Numbers are little-endian on every target. The layout is private to one version of murex.
//! Every read is bounds-checked, so a damaged table can cause a panic or a wrong answer but no
//! access out of bounds.

use alloc::vec::Vec;

/// Room for a word for each parameter and section. The sections start on a cache line.
pub const HEADER_BYTES: usize = 192;

/// A number of 32 bits in a section.
pub type Word = [u8; 4];

#[inline(always)]
pub const fn word(bytes: Word) -> u32 {
    u32::from_le_bytes(bytes)
}

/// Puts an emitted byte string on a cache line.
#[repr(align(64))]
#[derive(Debug)]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// Declares the reader `Parts` and the `Writer` for the enums `Param` and `Section`, given the last
/// variant of each. It is a macro because a `const fn` cannot call a trait's method.
macro_rules! layout {
    ($last_param:expr, $last_section:expr) => {
        const PARAMS: usize = $last_param as usize + 1;
        const SECTIONS: usize = $last_section as usize + 1;
        const _: () = assert!(4 * (PARAMS + SECTIONS) <= $crate::format::layout::HEADER_BYTES);

        /// A byte string, cut into its header and sections.
        struct Parts<'a> {
            header: &'a [$crate::format::layout::Word],
            sections: [&'a [u8]; SECTIONS],
        }

        impl<'a> Parts<'a> {
            const fn split(bytes: &'a [u8]) -> Self {
                let (header, mut rest) = bytes.split_at($crate::format::layout::HEADER_BYTES);
                let mut parts = Self { header: header.as_chunks().0, sections: [&[]; SECTIONS] };
                let mut index = 0;
                while index < SECTIONS {
                    let length =
                        $crate::format::layout::word(parts.header[PARAMS + index]) as usize;
                    parts.sections[index] = rest.split_at(length).0;
                    rest = rest.split_at(length.next_multiple_of(4)).1;
                    index += 1;
                }
                parts
            }

            const fn param(&self, param: Param) -> usize {
                $crate::format::layout::word(self.header[param as usize]) as usize
            }

            const fn bytes(&self, section: Section) -> &'a [u8] {
                self.sections[section as usize]
            }

            const fn array<const N: usize>(&self, section: Section) -> &'a [[u8; N]] {
                self.bytes(section).as_chunks().0
            }

            #[allow(dead_code, reason = "not every layout has records")]
            const fn records<const N: usize>(
                &self,
                section: Section,
            ) -> &'a [[$crate::format::layout::Word; N]] {
                self.array(section).as_chunks().0
            }
        }

        /// Collects parameters and sections in any order.
        #[derive(Clone, Debug, Default)]
        pub struct Writer {
            params: [u32; PARAMS],
            sections: [alloc::vec::Vec<u8>; SECTIONS],
        }

        impl Writer {
            pub fn param(&mut self, param: Param, value: usize) {
                self.params[param as usize] = u32::try_from(value).unwrap_or(u32::MAX);
            }

            pub fn bytes(&mut self, section: Section, bytes: &[u8]) {
                self.sections[section as usize].extend_from_slice(bytes);
            }

            pub fn halfwords(&mut self, section: Section, values: &[u16]) {
                for value in values {
                    self.bytes(section, &value.to_le_bytes());
                }
            }

            pub fn words(&mut self, section: Section, values: &[u32]) {
                for value in values {
                    self.bytes(section, &value.to_le_bytes());
                }
            }

            pub fn finish(self) -> alloc::vec::Vec<u8> {
                $crate::format::layout::join(&self.params, &self.sections)
            }
        }
    };
}
pub(crate) use layout;

/// A header of `params` and the lengths of `sections`, and then those.
pub fn join(params: &[u32], sections: &[Vec<u8>]) -> Vec<u8> {
    let lengths = sections.iter().map(|section| section.len() as u32);
    let mut bytes: Vec<_> =
        params.iter().copied().chain(lengths).flat_map(u32::to_le_bytes).collect();
    bytes.resize(HEADER_BYTES, 0);
    for section in sections {
        bytes.extend_from_slice(section);
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}
