//! What a parser's error says of the likely cause: a string or a bracket that is not closed, a keyword
//! in the place of a name, or a word that has to come after a space.

use alloc::format;
use alloc::vec::Vec;

use super::lexed::tokens;
use crate::engine::handle::Handle;
use crate::engine::limits::Limits;
use crate::engine::machine::Machine;
use crate::format::byte_set::ByteSet;
use crate::format::lexer::Lexer;
use crate::format::recovery::Recovery;
use crate::report::{
    Choice, Context, Descriptions, Error, ErrorKind, Expected, Inside, Keyword, OpenRule, Phrase,
    Position, Shortlist, Wanted, is_word, openings,
};

/// The most bytes before a fault in which a string's opening quote is looked for.
const LONGEST_STRING: usize = 1 << 16;

/// The most brackets that the recognizer is asked about. With more, a message names none.
const MOST_MARKS: usize = 1 << 16;

/// An error, and the input that it is about.
struct Fault<'a> {
    tables: &'a Handle,
    limits: &'a Limits,
    /// The input before the offending character or token, and from it on.
    before: &'a [u8],
    rest: &'a [u8],
    expected: Expected,
}

/// Adds to the `error` of a grammar without a lexer. `explain` gives the context of a fault after some
/// other prefix.
pub fn of_characters(
    (tables, limits): (&Handle, &Limits),
    input: &[u8],
    mut error: Error,
    explain: &dyn Fn(&[u8], &Expected) -> Option<Context>,
) -> Error {
    let (before, rest) = input.split_at(error.range().start);
    let fault = Fault { tables, limits, before, rest, expected: error.expected() };
    if let Some(context) = error.context_mut()
        && !matches!(context.words.inside, Some(Inside::Skipped(_)))
        && fault.keyword(context).or_else(|| fault.string(context)).is_none()
    {
        fault.after_space(context, explain);
        fault.bracket(context, || fault.marks(0, b"()[]{}", |_, _| true));
    }
    error.described(Descriptions::of(tables.get()))
}

/// The same for a grammar with a lexer, which tells of strings itself.
pub fn of_tokens((tables, limits): (&Handle, &Limits), input: &[u8], mut error: Error) -> Error {
    let (before, rest) = input.split_at(error.offset());
    let fault = Fault { tables, limits, before, rest, expected: error.expected() };
    let is_in_token = error.kind() == ErrorKind::Incomplete && !rest.is_empty();
    if let Some(context) =
        error.context_mut().filter(|own| own.words.remark.is_none() && !is_in_token)
    {
        fault.bracket(context, || {
            let (lexer, mut start, mut found) = (Lexer::decode(tables.get().lexer), 0, Vec::new());
            tokens(tables, before, limits, |batch| {
                for token in batch {
                    let is_mark = token.end == start + 1 && !lexer.is_skipped(token.kind);
                    found.extend((is_mark && b"()[]{}".contains(&before[start])).then_some(start));
                    start = token.end;
                }
            });
            found
        });
    }
    error.described(Descriptions::of(tables.get()))
}

impl Fault<'_> {
    fn position(&self, offset: usize) -> Position {
        Position::default().after(&self.before[..offset])
    }

    /// The offsets from `start` on of those of `bytes` that are in no string or comment. `is_wanted`
    /// gets each with the machine that has read it.
    fn marks(
        &self,
        start: usize,
        bytes: &[u8],
        is_wanted: impl Fn(usize, &Machine) -> bool,
    ) -> Vec<usize> {
        let (mut machine, mut done) = (Machine::new(self.tables.clone()), 0);
        let is_mark = |&at: &usize| {
            let is_outside = machine.feed(&self.before[done..at], done, self.limits).is_ok()
                && !machine.next_bytes().is_free_text();
            done = at + 1;
            machine.feed(&self.before[at..done], at, self.limits).is_ok()
                && is_outside
                && is_wanted(at, &machine)
        };
        // An escape leaves the free text for a moment.
        let is_plain =
            |&at: &usize| bytes.contains(&self.before[at]) && !self.before[..at].ends_with(b"\\");
        let candidates = (start..self.before.len()).filter(is_plain);
        if candidates.clone().nth(MOST_MARKS).is_some() {
            return Vec::new();
        }
        candidates.filter(is_mark).collect()
    }

    /// Tells of a word that has ended, and that the grammar takes only as the beginning of a longer one.
    fn keyword(&self, context: &mut Context) -> Option<()> {
        let length =
            self.before.iter().rev().take_while(|&&byte| is_word(byte) && byte.is_ascii()).count();
        let (start, bytes) = (self.before.len() - length, self.expected.bytes());
        let (word, letters) =
            (&self.before[start..], bytes.iter().filter(u8::is_ascii_alphabetic).count());
        let is_cut =
            self.rest.first().is_some_and(|&byte| is_word(byte)) || self.expected.allows_end();
        if is_cut || letters < 26 || !bytes.contains(*word.last()?) || bytes.contains(b' ') {
            return None;
        }
        let rule = context.open.last().filter(|open| open.offset() == start).map(OpenRule::name);
        let has_word = |own: Recovery| own.literals().any(|text| text.eq_ignore_ascii_case(word));
        let is_literal = Recovery::of(self.tables.get()).is_some_and(has_word);
        let rule = rule.filter(|_| is_literal || bytes.iter().all(is_word));
        let (text, descriptions) = (word.escape_ascii(), Descriptions::of(self.tables.get()));
        let remark = match rule.map(|rule| (rule, descriptions.noun(rule))) {
            Some((_, Some(noun))) => format!("\"{text}\" is no {noun}"),
            Some((rule, None)) => format!("\"{text}\" is no `{rule}`"),
            None if is_literal && bytes.iter().all(is_word) => {
                format!("\"{text}\" is a keyword")
            }
            None => return None,
        };
        let wanted = rule
            .map(|rule| Shortlist::new([Choice::rule(rule, bytes)].into()).described(descriptions));
        context.words.keyword =
            Some(Keyword { start: OpenRule::new("", self.position(start)), wanted });
        context.words.remark = Some(remark.into());
        Some(())
    }

    /// Tells of a string that the input or the line ends in.
    fn string(&self, context: &mut Context) -> Option<()> {
        if !self.expected.bytes().is_free_text() || !matches!(self.rest, [] | [b'\r' | b'\n', ..]) {
            return None;
        }
        let start = self.before.len().saturating_sub(LONGEST_STRING);
        let start =
            *self.marks(start, b"\"'`", |_, machine| machine.next_bytes().is_free_text()).last()?;
        // It may have been closed, and the free text be something else.
        let (quote, mut inside) = (self.before[start], self.before[start..].iter());
        let quotes = inside.clone().take_while(|&&byte| byte == quote).count();
        let closer = &self.before[start..start + if quotes >= 3 { 3 } else { 1 }];
        inside.nth(closer.len() - 1);
        while let Some(&byte) = inside.next() {
            if byte == b'\\' {
                inside.next();
            } else if byte == quote && inside.as_slice().starts_with(&closer[1..]) {
                return None;
            }
        }
        let own = context.open.iter().rfind(|open| open.offset() == start).map(OpenRule::name);
        let noun = own.and_then(|rule| Descriptions::of(self.tables.get()).noun(rule));
        let name =
            noun.map(Into::into).or(own.map(|rule| format!("`{rule}`"))).unwrap_or("string".into());
        let end =
            if self.rest.is_empty() { " is not closed" } else { " is not closed on its line" };
        let remark = Phrase::at(&format!("the {name} that begins at "), self.position(start), end);
        let words = match closer {
            [_] => format!("{:?}", char::from(quote)),
            _ => format!("{:?}", str::from_utf8(closer).ok()?),
        };
        let list = Shortlist::new([Choice::text(words, ByteSet::single(quote))].into());
        (context.words.list, context.words.inside, context.words.remark) =
            (Some(list), None, Some(remark));
        Some(())
    }

    /// After a word, adds what could come if a space came first.
    fn after_space(
        &self,
        context: &mut Context,
        explain: &dyn Fn(&[u8], &Expected) -> Option<Context>,
    ) -> Option<()> {
        let skipped: ByteSet = openings(self.tables.get()).map(|opening| opening.byte).collect();
        let (bytes, offered) = (self.expected.bytes(), self.expected.offered());
        if !is_word(*self.before.last()?)
            || !(skipped & bytes).contains(b' ')
            || bytes.is_free_text()
        {
            return None;
        }
        let (spaced, mut machine) =
            ([self.before, b" "].concat(), Machine::new(self.tables.clone()));
        machine.feed(&spaced, 0, self.limits).ok()?;
        let expected = Expected::of(&machine, &Position::default());
        // If the input could go on after a space, that is what it lacks.
        let adds_words = expected.offered().iter().any(is_word);
        if !adds_words || self.rest.first().is_some_and(|&byte| expected.contains(byte)) {
            return None;
        }
        let other = explain(&spaced, &expected)?;
        let choices = |list: Option<Shortlist>, expected: &Expected| {
            list.map_or_else(
                || Choice::characters(&expected.listing()).collect(),
                |list| list.choices,
            )
        };
        let (mut own, mut more) = (
            choices(context.words.list.take(), &self.expected),
            choices(other.words.list, &expected),
        );
        let mut wanted = Vec::from(core::mem::take(&mut context.wanted));
        if (offered - skipped).is_empty() && !self.expected.allows_end() {
            (own, wanted) = (Vec::new(), Vec::new());
        }
        more.retain(|choice| own.iter().all(|known| known.words != choice.words));
        wanted.extend(
            other
                .wanted
                .into_iter()
                .filter(|each| !matches!(each, Wanted::Byte(byte) if !bytes.contains(*byte))),
        );
        wanted.sort();
        wanted.dedup();
        more.append(&mut own);
        (context.wanted, context.words.list) = (wanted.into(), Some(Shortlist::new(more)));
        Some(())
    }

    /// Tells where the bracket is whose closer could come, if it may well be what is missing.
    /// `brackets` gives the offsets of all before the fault.
    fn bracket(&self, context: &mut Context, brackets: impl FnOnce() -> Vec<usize>) -> Option<()> {
        let bytes = self.expected.bytes();
        let is_long = context.words.list.as_ref().is_some_and(Shortlist::is_shortened);
        let is_past = matches!(self.rest, [] | [b')' | b']' | b'}' | b';', ..])
            || is_long && self.rest[0] == b'{';
        if !is_past || bytes.is_free_text() || !b")]}".iter().any(|&closer| bytes.contains(closer))
        {
            return None;
        }
        let closer = |at: usize| self.before[at] + if self.before[at] == b'(' { 1 } else { 2 };
        let mut open = Vec::new();
        for at in brackets() {
            match self.before[at] {
                b'(' | b'[' | b'{' => open.push(at),
                // In a grammar with `[0, 1)`, counting tells nothing.
                byte => _ = open.pop().filter(|&opener| closer(opener) == byte)?,
            }
        }
        let at = open.pop().filter(|&opener| bytes.contains(closer(opener)))?;
        let opener = char::from(self.before[at]);
        context.words.remark = Some(match &context.words.inside {
            Some(inside) if inside.start().offset() == at => {
                format!("its {opener:?} is not closed").into()
            }
            _ => Phrase::at(&format!("the {opener:?} at "), self.position(at), " is not closed"),
        });
        Some(())
    }
}
