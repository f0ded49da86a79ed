//! After a rejection: what could begin at the fault, and which rules are open there.
//!
//! The tree machine reads the good prefix again, with a program in which each literal is a node too.
//! `readings` then tries each thing that can come next, and `words` makes a list of what it finds.

mod readings;

mod words;

use alloc::vec::Vec;

use self::readings::{NONE, read};
use super::format::Tables;
use super::tokens::Tokens;
use crate::engine::limits::Limits;
use crate::lexer::fault;
use crate::lexer::scanner::Setting;
use crate::report::{Context, Error, Expected, Inside, OpenRule, Position, Wanted, Words};

/// The context of a fault at the end of `prefix`, unless finding it would pass the limits.
pub fn context(
    tables: &Tables,
    prefix: &[u8],
    expected: &Expected,
    limits: &Limits,
) -> Option<Context> {
    let own = Tables::decode(Some(tables.explanation).filter(|bytes| !bytes.is_empty())?);
    let (names, kept) = (&own.names, own.names.named_rules());
    // After the kept rules comes one without a name, for a piece of skipped text, if there is any.
    let skipped = Some(kept).filter(|&next| next < names.count() && names.name(next).is_empty());
    let rules = kept + u32::from(skipped.is_some());
    let listed = expected.offered();
    let is_offered = |&byte: &u8| expected.contains(byte) || listed.contains(byte);
    let offered: Vec<_> = (0..=u8::MAX).filter(is_offered).map(|byte| [byte]).collect();
    let offered =
        offered.iter().map(|byte| &byte[..]).chain(expected.listing().end.then_some(&[][..]));
    let (mut next, starts) = read(&own, prefix, offered, rules, limits)?;

    let mut position = Position::default();
    let place = |(rule, start): (u32, u32)| {
        position = position.after(&prefix[position.offset..start as usize]);
        OpenRule::new(names.name(rule), position)
    };
    let is_skipping = starts.last().is_some_and(|&(rule, _)| Some(rule) == skipped);
    let mut open: Vec<_> = starts.into_iter().map(place).collect();
    let piece = open.pop_if(|_| is_skipping);

    next.begins.retain(|&name, _| Some(name) != skipped);
    let (wanted, list) = words::wanted(&next, names, rules, expected);
    let named = innermost(&open, &wanted);
    let inside = piece.map(Inside::Skipped).or_else(|| named.cloned().map(Inside::Rule));
    Some(Context {
        wanted: wanted.into(),
        open: open.into(),
        words: Words { list, inside, ..Words::NONE },
    })
}

/// The same for the `error` of a grammar with a lexer. `tokens` are those before the fault, and `kinds`
/// those that could come there.
pub fn token_context(
    tables: &Tables,
    Setting { lexer, window, limits, .. }: &Setting,
    tokens: &Tokens,
    kinds: &fault::Next,
    error: &Error,
) -> Option<Context> {
    let own = Tables::decode(Some(tables.explanation).filter(|bytes| !bytes.is_empty())?);
    let codes: Vec<_> = kinds.kinds.iter().map(|&kind| lexer.code(kind, kinds.is_spaced)).collect();
    let offered = codes.iter().map(|code| &code.bytes[..code.length.into()]);
    let offered = offered.chain(kinds.end.then_some(&[][..]));
    let (next, starts) = read(&own, tokens.codes(), offered, own.names.count(), limits)?;
    let mut position = Position::default();
    let place = |(rule, start): (u32, u32)| {
        position = position.after(&window.bytes[position.offset..tokens.offset(start as usize)]);
        OpenRule::new(own.names.name(rule), position)
    };
    let open: Vec<_> = starts.into_iter().map(place).collect();

    let rules = next.begins.keys().filter(|&&name| name != NONE).map(|&name| own.names.name(name));
    let outside = kinds.kinds.iter().zip(&next.is_outside).filter(|(_, is_outside)| **is_outside);
    let outside: Vec<_> = outside.map(|(&kind, _)| kind).collect();
    let (wanted, list) = fault::wanted(lexer, rules.collect(), &outside, kinds.end);
    let inside = innermost(&open, &wanted).cloned().map(Inside::Rule);
    let words = Words { list: Some(list), inside, ..crate::report::words(error).clone() };
    Some(Context { wanted: wanted.into(), open: open.into(), words })
}

/// The open rule that a message names. "Expected `expr`, in the `expr`" would say little.
fn innermost<'a>(open: &'a [OpenRule], wanted: &[Wanted]) -> Option<&'a OpenRule> {
    let is_wanted = |open: &OpenRule| {
        wanted.iter().any(|each| matches!(each, Wanted::Rule(name) if name == open.name()))
    };
    open.iter().rfind(|open| !is_wanted(open)).or(open.last())
}
