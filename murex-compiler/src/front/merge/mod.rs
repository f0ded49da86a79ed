//! A grammar from any sources as one body in the macro's syntax, with the same language and trees.
//!
//! `reach` finds the rules that are wanted, and `rewrite` leaves in their expressions only what that
//! syntax can say: a name means the rule that has it, and no source has a case or a core rule.

mod reach;
mod rewrite;
mod spelling;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::reach::{Reach, Use};
use self::rewrite::Rewriter;
use crate::diagnostic::{Diagnostic, Place};
use crate::notation::ast::{Definition, Expr, Name, Options};
use crate::notation::unit::UnitId;
use crate::resolve::loaded::{Loaded, Setting, Start};
use crate::resolve::names::{EntryId, Names, Scope};

/// One body. Where an expression is [`Expr::Spelled`], the text at its place is a `regex(…)` for it.
pub struct Merged {
    pub options: Options,
    /// Unless the usual rules are kept.
    pub keep: Option<Vec<Arc<str>>>,
    pub keep_skipped: Vec<Arc<str>>,
    pub skip: Vec<Expr>,
    pub word: Vec<Expr>,
    /// In the order of their sources. The name of each has the place of its first definition.
    pub rules: Vec<Definition>,
    pub start: Expr,
    pub warnings: Vec<Diagnostic>,
}

/// Has what `start` reaches or, without one, every rule that is complete. The grammar must have no
/// errors.
pub fn merge(
    loaded: &Loaded,
    names: &Names,
    tokens: &FxHashSet<EntryId>,
    start: Option<&str>,
    warnings: Vec<Diagnostic>,
) -> Merged {
    let (first, scope) = match (start, loaded.start) {
        (None, Some(Start::Expression(index))) => {
            let (unit, expr) = &loaded.expressions[index];
            (expr.clone(), Scope::Unit(*unit))
        }
        (None, Some(Start::FirstRule(index))) => {
            let (unit, rule) = &loaded.definitions[index];
            (Expr::Name(rule.name.clone()), Scope::Unit(*unit))
        }
        _ => {
            let name = Name { text: start.unwrap_or_default().into(), place: Place::Whole };
            (Expr::Name(name), Scope::Outside)
        }
    };
    let reach = Reach::new(loaded, names, tokens, (&first, scope), start.is_none());
    let mut rewriter = Rewriter::new(loaded, names, &reach);
    let start = rewriter.whole(&first, scope, Use::START);
    let mut settings = |settings: &[Setting]| {
        let line = |line: &Setting| rewriter.whole(&line.expr, Scope::Unit(line.unit), Use::OPTION);
        settings.iter().map(line).collect()
    };
    let (skip, word) = (settings(&loaded.skip), settings(&loaded.word));
    let rules = rewriter.rules();

    let nodes = |wanted: &[(Option<UnitId>, Name)]| {
        let each = |(unit, name): &(Option<UnitId>, Name)| {
            rewriter.nodes(name, unit.map_or(Scope::Outside, Scope::Unit))
        };
        distinct(wanted.iter().flat_map(each))
    };
    let keep = loaded.keep.as_deref().map(nodes).or_else(|| rewriter.usual().map(distinct));
    let (options, keep_skipped) = (loaded.options.clone(), nodes(&loaded.keep_skipped));
    Merged { options, keep, keep_skipped, skip, word, rules, start, warnings }
}

fn distinct(names: impl IntoIterator<Item = Arc<str>>) -> Vec<Arc<str>> {
    let mut seen = FxHashSet::default();
    names.into_iter().filter(|name| seen.insert(name.clone())).collect()
}
