//! A node on its way to being a value.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use core::str::FromStr;

use super::error::{Fault, ValueError};
use super::public::{Parse, Spanned};
use super::reason::Reason;
use crate::engine::limits::Limits;
use crate::tree::{Record, Tree};

/// The native stack that a value may take for each level of its limit, and at least for 512.
const STACK_PER_LEVEL: usize = 3 << 10;

/// Keeps what it can of the error of a function.
type Explain<E, F> = fn(E, F) -> Reason;
type Parsing<T> = fn(&str) -> Result<T, <T as FromStr>::Err>;

/// A type that the nodes of some rule fill.
pub trait Fill<'input>: Sized {
    fn fill(part: Part<'_, 'input>) -> Result<Self, ValueError>;
}

#[derive(Clone, Copy, Debug)]
pub enum Input<'input> {
    Text(&'input str),
    Bytes(&'input [u8]),
}

/// When the nodes of a kept rule hide what is inside them from a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cover {
    Never,
    /// It is a label, and hides that from the field that takes it.
    WhenTaken,
    /// It has a type of its own.
    Always,
}

/// What all parts of one input share.
struct Whole<'tree, 'input> {
    tree: &'tree Tree<'input>,
    /// The input, if it is known to be UTF-8.
    text: Option<&'input str>,
    /// One for each kept rule.
    covers: &'static [Cover],
    limit: u32,
    /// Where on the native stack the filling began.
    stack: usize,
}

/// A node, or the whole sentence.
#[derive(Clone, Copy)]
pub struct Part<'tree, 'input> {
    whole: &'tree Whole<'tree, 'input>,
    /// That of its record. For the sentence, it is the largest number.
    index: u32,
    /// The values that it is inside.
    depth: u32,
}

/// Parses `input`, and gives the value of the one node of `rules`, or with none, of the sentence.
#[inline]
pub fn fill<'input, T: Fill<'input> + Parse<'input>>(
    (covers, rules): (&'static [Cover], &'static [u32]),
    input: Input<'input>,
    limits: Limits,
) -> Result<T, ValueError> {
    let (bytes, text) = match input {
        Input::Text(text) => (text.as_bytes(), Some(text)),
        Input::Bytes(bytes) => (bytes, None),
    };
    let filled = T::PARSER
        .with_limits(limits)
        .job()
        .lend(bytes, |tree| value((covers, rules), tree, text, limits));
    filled.unwrap_or_else(|error| Err(ValueError::of_parser(error)))
}

/// The same for a `tree` that is there already.
pub fn fill_from<'input, T: Fill<'input>>(
    plan: (&'static [Cover], &'static [u32]),
    tree: &Tree<'input>,
) -> Result<T, ValueError> {
    value(plan, tree, None, Limits::DEFAULT)
}

#[inline(always)]
fn value<'input, T: Fill<'input>>(
    (covers, rules): (&'static [Cover], &'static [u32]),
    tree: &Tree<'input>,
    text: Option<&'input str>,
    limits: Limits,
) -> Result<T, ValueError> {
    let whole = Whole { tree, text, covers, limit: limits.value_depth(), stack: stack_address() };
    let sentence = Part { whole: &whole, index: u32::MAX, depth: 0 };
    sentence.value(rules)
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0_u8;
    core::ptr::from_ref(&marker).addr()
}

/// A box, for a crate that may not have named `alloc`.
#[inline]
pub fn boxed<T>(value: Result<T, ValueError>) -> Result<Box<T>, ValueError> {
    value.map(Box::new)
}

impl<'tree, 'input> Part<'tree, 'input> {
    #[inline(always)]
    fn record(self) -> Record {
        let tree = self.whole.tree;
        let (end, size) = (tree.sentence.len() as u32, tree.records.len() as u32);
        let sentence = Record { rule: u32::MAX, start: 0, end, size };
        tree.records.get(self.index as usize).copied().unwrap_or(sentence)
    }

    /// The number of its rule, among the kept ones.
    #[inline]
    pub fn rule(self) -> u32 {
        self.record().rule
    }

    #[inline]
    fn range(self) -> Range<usize> {
        self.record().start as usize..self.record().end as usize
    }

    /// The same in the whole input.
    #[inline]
    fn span(self) -> Range<usize> {
        let (origin, Range { start, end }) = (self.whole.tree.start, self.range());
        origin + start..origin + end
    }

    #[inline]
    pub fn bytes(self) -> &'input [u8] {
        &self.whole.tree.sentence[self.range()]
    }

    #[inline]
    pub fn range_value<T: From<Range<usize>>>(self) -> Result<T, ValueError> {
        Ok(self.span().into())
    }

    #[inline]
    pub fn default_value<T: Default>(self) -> Result<T, ValueError> {
        Ok(T::default())
    }

    #[inline]
    pub fn spanned<T>(self, value: Result<T, ValueError>) -> Result<Spanned<T>, ValueError> {
        Ok(Spanned { value: value?, span: self.span() })
    }

    #[inline]
    pub fn bytes_value<T: From<&'input [u8]>>(self) -> Result<T, ValueError> {
        Ok(self.bytes().into())
    }

    #[inline(always)]
    pub fn text_value<T: From<&'input str>>(self) -> Result<T, ValueError> {
        Ok(self.text()?.into())
    }

    #[inline]
    pub fn owned_text<T: From<String>>(self) -> Result<T, ValueError> {
        Ok(String::from(self.text()?).into())
    }

    #[inline(always)]
    fn text(self) -> Result<&'input str, ValueError> {
        match self.whole.text.and_then(|text| text.get(self.range())) {
            Some(text) => Ok(text),
            None => self.checked_text(),
        }
    }

    #[inline(never)]
    fn checked_text(self) -> Result<&'input str, ValueError> {
        str::from_utf8(self.bytes()).map_err(|_| self.invalid(Reason::said("it is not UTF-8")))
    }

    #[inline]
    pub fn convert<T: FromStr>(self, reason: Explain<T::Err, Parsing<T>>) -> Result<T, ValueError> {
        self.text()?.parse().map_err(|error| self.invalid(reason(error, T::from_str)))
    }

    #[inline]
    pub fn convert_with<T, E, F>(self, function: F, reason: Explain<E, F>) -> Result<T, ValueError>
    where
        F: Fn(&'input str) -> Result<T, E>,
    {
        function(self.text()?).map_err(|error| self.invalid(reason(error, function)))
    }

    /// The value of a type that stands for `rules`, from this part or the one such node inside.
    #[inline]
    pub fn value<T: Fill<'input>>(self, rules: &'static [u32]) -> Result<T, ValueError> {
        T::fill(self.enter(rules)?)
    }

    #[inline]
    pub fn apply<T>(self, fill: impl FnOnce(Self) -> T) -> T {
        fill(self)
    }

    /// A count of levels is safe for ordinary types. The stack is watched for the sake of huge ones.
    #[inline]
    fn enter(self, rules: &'static [u32]) -> Result<Self, ValueError> {
        let part = if rules.is_empty() { self } else { self.variant(rules, rules)? };
        let Whole { tree, limit, stack, .. } = *self.whole;
        let room =
            STACK_PER_LEVEL.saturating_mul(limit.max(Limits::DEFAULT.value_depth()) as usize);
        if self.depth < limit && stack.abs_diff(stack_address()) <= room {
            return Ok(Self { depth: self.depth + 1, ..part });
        }
        Err(ValueError::of_node(tree.sentence, part.range(), Fault::Depth(limit)))
    }

    /// The nodes of `rules` inside, but not inside one that has a type of its own.
    #[inline]
    pub fn find(self, rules: &'static [u32]) -> Found<'tree, 'input> {
        // The sentence stands before the first record.
        let next = self.index.wrapping_add(1);
        Found { owner: self, next, end: next + self.record().size, rules }
    }

    /// The same for `rules` of skipped text. What is skipped before and after the outermost value is
    /// in no node, and belongs to that value.
    fn find_skipped(self, rules: &'static [u32]) -> impl Iterator<Item = Self> {
        let (inside, count) = (self.find(rules), self.whole.tree.records.len() as u32);
        let before = Found { next: 0, end: inside.next.saturating_sub(1), ..inside };
        let after = Found { next: inside.end, end: count, ..inside };
        let outside = |found| (self.depth == 1).then_some(found);
        let all = [outside(before), Some(inside), outside(after)].into_iter().flatten();
        all.flat_map(|mut found| core::iter::from_fn(move || found.take()))
    }

    #[inline]
    pub fn has_skipped(self, rules: &'static [u32]) -> bool {
        self.find_skipped(rules).next().is_some()
    }

    #[inline]
    pub fn skipped<T>(
        self,
        rules: &'static [u32],
        value: impl Fn(Self) -> Result<T, ValueError>,
    ) -> Result<Vec<T>, ValueError> {
        self.find_skipped(rules).map(value).collect()
    }

    /// This part if it is of a `direct` rule, and otherwise the first node of `rules` inside it.
    #[inline]
    pub fn variant(self, direct: &[u32], rules: &'static [u32]) -> Result<Self, ValueError> {
        if direct.contains(&self.rule()) { Ok(self) } else { self.find(rules).one() }
    }

    /// The error for a tree that the build has proved impossible.
    #[cold]
    pub fn mismatch(self) -> ValueError {
        self.invalid(Reason::said("its parts do not fit its type"))
    }

    #[cold]
    fn invalid(self, reason: Reason) -> ValueError {
        let tree = self.whole.tree;
        let rule =
            tree.records.get(self.index as usize).map_or("", |record| tree.names.name(record.rule));
        ValueError::of_node(
            tree.sentence,
            self.range(),
            Fault::conversion(rule, self.bytes(), reason),
        )
    }
}

/// The nodes that some fields of one owner take, in order.
#[derive(Clone)]
pub struct Found<'tree, 'input> {
    owner: Part<'tree, 'input>,
    /// The records to come are those from this up to `end`.
    next: u32,
    end: u32,
    rules: &'static [u32],
}

impl<'tree, 'input> Found<'tree, 'input> {
    #[inline(always)]
    fn take(&mut self) -> Option<Part<'tree, 'input>> {
        let whole = self.owner.whole;
        while self.next < self.end {
            let index = self.next;
            let Record { rule, size, .. } = whole.tree.records[index as usize];
            let cover = whole.covers[rule as usize];
            if self.rules.contains(&rule) {
                self.next += 1 + if cover == Cover::Never { 0 } else { size };
                return Some(Part { index, ..self.owner });
            }
            self.next += 1 + if cover == Cover::Always { size } else { 0 };
        }
        None
    }

    /// How many are left, less those that later fields need.
    #[inline]
    fn spare(&self, needed: usize) -> usize {
        let mut rest = self.clone();
        core::iter::from_fn(|| rest.take()).count().saturating_sub(needed)
    }

    #[inline]
    pub fn any(mut self) -> bool {
        self.take().is_some()
    }

    #[inline]
    fn one(&mut self) -> Result<Part<'tree, 'input>, ValueError> {
        self.take().ok_or_else(|| self.owner.mismatch())
    }

    #[inline]
    pub fn single<T>(
        &mut self,
        value: impl FnOnce(Part<'tree, 'input>) -> Result<T, ValueError>,
    ) -> Result<T, ValueError> {
        value(self.one()?)
    }

    #[inline]
    pub fn optional<T>(
        &mut self,
        needed: usize,
        value: impl FnOnce(Part<'tree, 'input>) -> Result<T, ValueError>,
    ) -> Result<Option<T>, ValueError> {
        if needed > 0 && self.spare(needed) == 0 {
            return Ok(None);
        }
        match self.take() {
            Some(part) => Ok(Some(value(part)?)),
            None => Ok(None),
        }
    }

    #[inline]
    pub fn many<T>(
        &mut self,
        needed: usize,
        value: impl Fn(Part<'tree, 'input>) -> Result<T, ValueError>,
    ) -> Result<Vec<T>, ValueError> {
        let count = self.spare(needed);
        let mut values = Vec::with_capacity(count);
        for _ in 0..count {
            values.push(value(self.one()?)?);
        }
        Ok(values)
    }
}
