//! An input as the engines for trees read it, if it has a lexer: a code for each token.

use alloc::vec::Vec;

use super::assemble::Record;
use super::leaves::{Extent, merge};
use crate::format::layout::{Word, word};
use crate::lexer::scanner::{Pause, Scanner, Setting, Token};

/// The token that a byte of code is of.
#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
    /// The leaves before its start, and before its end.
    before: u32,
    through: u32,
    /// Records before this one are inside a node that ends with the token, if they are at its end.
    inside: u32,
}

/// The vectors are longer than what counts of them, so that a token is written without a branch.
#[derive(Default)]
pub struct Tokens {
    codes: Vec<u8>,
    /// One for each byte of code, and one for the end of the input.
    spans: Vec<Span>,
    length: usize,
    leaves: Vec<Record>,
    leaf_count: usize,
    batch: Vec<Token>,
}

/// Makes `vector` at least so long.
#[inline]
fn lengthen<T: Clone + Default>(vector: &mut Vec<T>, length: usize) {
    if vector.len() < length {
        vector.resize(length, T::default());
    }
}

impl Tokens {
    pub fn bytes(&self) -> usize {
        (1 + size_of::<Span>()) * self.spans.capacity()
            + size_of::<Record>() * self.leaves.capacity()
    }

    pub fn codes(&self) -> &[u8] {
        &self.codes[..self.length]
    }

    /// Where the token begins that the byte of code at `index` is of.
    pub fn offset(&self, index: usize) -> usize {
        self.spans[index].start as usize
    }

    /// Forgets the tokens from `offset` on.
    pub fn truncate(&mut self, offset: usize) {
        self.length =
            self.spans[..self.length].partition_point(|span| (span.start as usize) < offset);
    }

    /// Reads tokens for as long as there are any, and says whether they are all of the input.
    /// `rules` has the kept rule of each kind, or a larger number.
    pub fn read(&mut self, setting: &Setting, rules: &[Word]) -> bool {
        let lexer = setting.lexer;
        let mut scanner = Scanner::new(lexer.start(Default::default()));
        let (mut length, mut count, mut start, mut is_spaced) = (0, 0, 0, false);
        loop {
            let pause = scanner.scan(setting, &mut self.batch);
            lengthen(&mut self.codes, length + 2 * self.batch.len() + 1);
            lengthen(&mut self.spans, length + 2 * self.batch.len() + 1);
            lengthen(&mut self.leaves, count + self.batch.len());
            let (codes, spans, leaves) =
                (&mut self.codes[..], &mut self.spans[..], &mut self.leaves[..]);
            for &Token { kind, end } in &self.batch {
                let (near, far) = (lexer.code(kind, false), lexer.code(kind, true));
                let code = core::hint::select_unpredictable(is_spaced, far, near);
                let (rule, end, before) =
                    (word(rules[usize::from(kind.0)]), end as u32, count as u32);
                leaves[count] = Record { rule, start, end, size: 0 };
                count += usize::from(rule != u32::MAX);
                codes[length..length + 2].copy_from_slice(&code.bytes);
                let span = Span { start, end, before, through: count as u32, inside: 0 };
                spans[length..length + 2].fill(span);
                length += usize::from(code.length);
                (start, is_spaced) = (end, near.length == 0);
            }
            if !matches!(pause, Pause::Full) {
                spans[length] = Span { start, before: count as u32, ..Span::default() };
                (self.length, self.leaf_count) = (length, count);
                return matches!(pause, Pause::Done);
            }
        }
    }

    /// Turns the offsets of `records` from codes into bytes, and adds the tokens that are kept.
    pub fn place(&mut self, records: &mut Vec<Record>) {
        let spans = &mut self.spans[..];
        merge(
            records,
            &self.leaves[..self.leaf_count],
            |Record { start, end, size, .. }, index| {
                let first = spans[start as usize];
                if start < end {
                    let last = &mut spans[end as usize - 1];
                    last.inside = last.inside.max(index + 1 + size);
                    let (end, through) = (last.end, last.through);
                    return Extent { start: first.start, end, before: first.before, through };
                }
                // An empty node stands after skipped text, unless its parent ends before that.
                let (at, before) = match start.checked_sub(1).map(|last| spans[last as usize]) {
                    Some(last) if index < last.inside => (last.end, last.through),
                    _ => (first.start, first.before),
                };
                Extent { start: at, end: at, before, through: before }
            },
        );
    }
}
