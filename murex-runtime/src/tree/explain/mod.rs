//! After a rejection: what could begin at the fault, and which rules are open there.
//!
//! This reads the good prefix again, with a program of its own in which each kept rule and each
//! literal is a call. `readings` follows all readings at once, `open` finds what they agree on, and
//! `words` makes a list of the rest.

mod readings;

mod open;
mod words;

use alloc::vec::Vec;

use self::readings::{Budget, Readings};
use super::format::Tables;
use crate::engine::limits::Limits;
use crate::report::{Context, Expected, Inside, OpenRule, Position, Wanted, Words};

/// The context of a fault at the end of `prefix`, unless finding it would pass the limits.
pub fn context(
    tables: &Tables,
    prefix: &[u8],
    expected: &Expected,
    limits: &Limits,
) -> Option<Context> {
    let own = Tables::decode(Some(tables.explanation).filter(|bytes| !bytes.is_empty())?);
    let (names, kept) = (&own.names, tables.names.count());
    // After the kept rules comes one without a name, for a piece of skipped text, if there is any.
    let skipped = Some(kept).filter(|&next| next < names.count() && names.name(next).is_empty());
    let rules = kept + u32::from(skipped.is_some());
    let mut budget = Budget::new(limits);
    let (readings, mut next) = Readings::of(&own.program, prefix, rules, &mut budget)?;

    let mut position = Position::default();
    let place = |(rule, start): (u32, u32)| {
        position = position.after(&prefix[position.offset..start as usize]);
        OpenRule::new(names.name(rule), position)
    };
    let starts = open::open(&readings, &next.frames, rules, &mut budget)?;
    let is_skipping = starts.last().is_some_and(|&(rule, _)| Some(rule) == skipped);
    let mut open: Vec<_> = starts.into_iter().map(place).collect();
    let piece = open.pop_if(|_| is_skipping);

    next.begins.retain(|&name, _| Some(name) != skipped);
    let (wanted, list) = words::wanted(&next, names, rules, expected);
    // "Expected `expr`, in the `expr`" would say little.
    let is_wanted = |open: &OpenRule| {
        wanted.iter().any(|each| matches!(each, Wanted::Rule(name) if name == open.name()))
    };
    let named = open.iter().rfind(|open| !is_wanted(open)).or(open.last());
    let keyword = (open.last().filter(|_| list.is_none() && piece.is_none()))
        .and_then(|open| words::keyword(open, prefix, names, rules, expected));
    let inside = piece.map(Inside::Skipped).or_else(|| named.cloned().map(Inside::Rule));
    Some(Context {
        wanted: wanted.into(),
        open: open.into(),
        words: Words { list, inside, keyword },
    })
}
