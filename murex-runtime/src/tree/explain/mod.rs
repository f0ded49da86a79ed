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
use crate::report::{Context, Expected, OpenRule, Position, Wanted};

/// The context of a fault at the end of `prefix`, unless finding it would pass the limits.
pub fn context(
    tables: &Tables,
    prefix: &[u8],
    expected: &Expected,
    limits: &Limits,
) -> Option<Context> {
    let own = Tables::decode(Some(tables.explanation).filter(|bytes| !bytes.is_empty())?);
    let (names, rules) = (&own.names, tables.names.count());
    let mut budget = Budget::new(limits);
    let (readings, next) = Readings::of(&own.program, prefix, rules, &mut budget)?;

    let mut position = Position::default();
    let place = |(rule, start): (u32, u32)| {
        position = position.after(&prefix[position.offset..start as usize]);
        OpenRule::new(names.name(rule), position)
    };
    let open: Vec<_> =
        open::open(&readings, &next.frames, rules, &mut budget)?.into_iter().map(place).collect();

    let (wanted, words) = words::wanted(&next, names, rules, expected);
    // "Expected `expr`, in the `expr`" would say little.
    let is_wanted = |open: &OpenRule| {
        wanted.iter().any(|each| matches!(each, Wanted::Rule(name) if name == open.name()))
    };
    let named = open.iter().rposition(|open| !is_wanted(open)).or(open.len().checked_sub(1));
    Some(Context { wanted: wanted.into(), open: open.into(), words, named })
}
