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
    /// How many of them have been put among the nodes.
    placed: u32,
    batch: Vec<Token>,
    /// Whether the last token was skipped.
    is_spaced: bool,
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
        (self.length, self.leaf_count, self.is_spaced) = (0, 0, false);
        self.scan(&mut Scanner::new(setting.lexer.start(Default::default())), setting, rules, 0)
    }

    /// The same for the tokens that are new in a window. Offsets count from `origin`.
    pub fn scan(
        &mut self,
        scanner: &mut Scanner,
        setting: &Setting,
        rules: &[Word],
        origin: usize,
    ) -> bool {
        let (lexer, mut start) = (setting.lexer, (scanner.end - origin) as u32);
        let (mut length, mut count, mut is_spaced) = (self.length, self.leaf_count, self.is_spaced);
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
                    (word(rules[usize::from(kind.0)]), (end - origin) as u32, count as u32);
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
                (self.length, self.leaf_count, self.is_spaced) = (length, count, is_spaced);
                return matches!(pause, Pause::Done);
            }
        }
    }

    /// Drops so many bytes of code, and lets offsets count from what was given up by then. Gives that.
    pub fn forget(&mut self, codes: u32) -> u32 {
        let (codes, placed) = (codes as usize, core::mem::take(&mut self.placed));
        if codes == 0 && placed == 0 {
            return 0;
        }
        let origin = if codes == 0 { 0 } else { self.spans[codes].start };
        self.codes.copy_within(codes..self.length, 0);
        self.spans.copy_within(codes..=self.length, 0);
        self.leaves.copy_within(placed as usize..self.leaf_count, 0);
        (self.length, self.leaf_count) = (self.length - codes, self.leaf_count - placed as usize);
        for span in &mut self.spans[..=self.length] {
            let [start, end] = [span.start, span.end].map(|offset| offset.saturating_sub(origin));
            let [before, through] = [span.before, span.through].map(|n| n.saturating_sub(placed));
            *span = Span { start, end, before, through, inside: 0 };
        }
        for leaf in &mut self.leaves[..self.leaf_count] {
            (leaf.start, leaf.end) = (leaf.start - origin, leaf.end - origin);
        }
        origin
    }

    /// Turns the offsets of `records` from codes into bytes, and adds the tokens that are kept.
    pub fn place(&mut self, records: &mut Vec<Record>) {
        self.place_before(self.length as u32, records);
    }

    /// The same, with just the tokens before this byte of code.
    pub fn place_before(&mut self, code: u32, records: &mut Vec<Record>) {
        self.placed = self.spans[code as usize].before;
        let spans = &mut self.spans[..];
        merge(
            records,
            &self.leaves[..self.placed as usize],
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
