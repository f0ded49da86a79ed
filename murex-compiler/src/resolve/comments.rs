//! Finds a comment in `@pass` that is meant to run to the end of its line.
//!
//! `'#' [^#xA]*` does so for a lexer, which takes the longest match. As a part of a context-free
//! grammar, it can stop anywhere.

use rustc_hash::FxHashSet;

use super::loaded::{Loaded, Setting};
use super::names::{Names, Scope};
use crate::diagnostic::{Doubt, Report, Warning};
use crate::notation::ast::Expr;
use crate::notation::unit::Naming;

pub fn check(loaded: &Loaded, names: &Names, report: &mut Report) {
    let is_pass = |line: &&Setting| names.unit(line.unit).naming == Naming::Ebnf;
    let mut seen = FxHashSet::default();
    for line in loaded.skip.iter().filter(is_pass).filter(|_| loaded.options.lexer.is_none()) {
        // Each with which the skipped text can end, and whether a repetition is around it.
        let mut pending = vec![(&line.expr, Scope::Unit(line.unit), false)];
        while let Some((expr, scope, repeats)) = pending.pop() {
            match expr.unspelled() {
                Expr::Name(name) => {
                    let entry =
                        names.find(name, scope).ok().filter(|&id| seen.insert((id, repeats)));
                    let parts = entry.into_iter().flat_map(|id| names[id].parts());
                    pending.extend(parts.map(|part| (&part.1.body, Scope::of(part), repeats)));
                }
                Expr::Seq(parts) => {
                    let is_optional =
                        |part: &Expr| matches!(part, Expr::Repeat(_, n) if n.min == 0);
                    let last = parts.iter().rposition(|part| !is_optional(part)).unwrap_or(0);
                    pending.extend(parts[last..].iter().map(|part| (part, scope, false)));
                }
                Expr::Repeat(body, count) => pending.push((body, scope, count.max.is_none())),
                Expr::Union(parts) => pending.extend(parts.iter().map(|p| (p, scope, repeats))),
                Expr::Token(inner) => pending.push((inner, scope, repeats)),
                Expr::Filter(_, operands, _) => pending.push((&operands[0], scope, repeats)),
                class if repeats && has_letters(class) => {
                    let place =
                        if let Expr::Spelled(_, place) = expr { place } else { &line.place };
                    report.add(Warning::Doubt(Doubt::EarlyEnd), place.clone());
                    break;
                }
                _ => {}
            }
        }
    }
}

fn has_letters(class: &Expr) -> bool {
    match class {
        Expr::Bytes(set) => set.contains(b'a'),
        Expr::Chars(ranges) => ranges.iter().any(|&(first, last)| (first..=last).contains(&'a')),
        _ => false,
    }
}
