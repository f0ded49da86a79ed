//! A set of characters as a term over bytes.
//!
//! The set's UTF-8 sequences form a trie. Terms are hash-consed, so equal subtries get one id, and
//! the bytes that lead to one subtrie become one set: `\p{L}` has a few dozen alternatives at the
//! top, and no two of them begin with the same byte.

use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use crate::term::{ByteSet, TermId, Terms};

/// `ranges` are sorted and disjoint.
pub fn class(terms: &mut Terms, ranges: &[(char, char)]) -> TermId {
    let sequences = ranges.iter().flat_map(|&(first, last)| Utf8Sequences::new(first, last));
    trie(terms, &sequences.collect::<Vec<_>>(), 0)
}

/// The term for what follows the first `depth` bytes, on which all of `sequences` agree.
fn trie(terms: &mut Terms, sequences: &[Utf8Sequence], depth: usize) -> TermId {
    if sequences.first().is_some_and(|sequence| sequence.len() == depth) {
        return TermId::ONE;
    }
    let mut branches: Vec<(ByteSet, TermId)> = Vec::new();
    // Sequences that share a prefix have equal or disjoint ranges after it, in ascending order.
    for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
        let range = group[0].as_slice()[depth];
        let bytes = ByteSet::range(range.start, range.end);
        let suffix = trie(terms, group, depth + 1);
        match branches.iter_mut().find(|(_, known)| *known == suffix) {
            Some((known, _)) => *known |= bytes,
            None => branches.push((bytes, suffix)),
        }
    }
    let alternatives = branches.into_iter().map(|(bytes, suffix)| {
        let first = terms.bytes(bytes);
        terms.seq(&[first, suffix])
    });
    let alternatives: Vec<_> = alternatives.collect();
    terms.union(&alternatives)
}
