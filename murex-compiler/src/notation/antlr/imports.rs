//! A grammar together with those that it imports.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::parse::parse;
use super::scan::Outcome;
use super::syntax::{Grammar, Kind};
use crate::diagnostic::{Antlr, Diagnostic, Problem};
use crate::notation::ast::Name;
use crate::notation::body::Input;

/// The file of the grammar with this name.
pub fn file(name: &Name) -> String {
    format!("{}.g4", name.text)
}

/// The grammar in the input's own text, with what it imports.
pub fn own(input: &mut Input) -> Outcome<Grammar> {
    let grammar = parse(input.passage, input.guessed, input.large_classes)?;
    with_imports(grammar, input)
}

/// The grammar that `tokenVocab` names, with what it imports.
pub fn vocabulary(name: &Name, input: &mut Input) -> Outcome<Grammar> {
    let grammar = beside(name, input, Antlr::NoVocabularyFile)?;
    with_imports(grammar, input)
}

fn beside(
    name: &Name,
    input: &mut Input,
    missing: fn(String, Box<Problem>) -> Antlr,
) -> Outcome<Grammar> {
    let (passage, guessed) = (input.beside)(&file(name), &name.place).map_err(|problem| {
        let problem = match problem {
            Problem::Unreadable { .. } | Problem::NotGiven(_) => {
                missing(name.text.to_string(), problem.into()).into()
            }
            _ => problem,
        };
        Diagnostic::new(problem, name.place.clone())
    })?;
    parse(&passage, guessed, input.large_classes)
}

/// Imported rules come after the grammar's own, depth first, and the first rule of a name counts.
/// The options of an imported grammar do not.
fn with_imports(mut root: Grammar, input: &mut Input) -> Outcome<Grammar> {
    let names = |grammar: &Grammar| -> Vec<Arc<str>> {
        grammar.rules.iter().map(|rule| rule.name.text.clone()).collect()
    };
    let mut defined: FxHashSet<_> = names(&root).into_iter().collect();
    let mut seen = FxHashSet::from_iter([root.name.text.clone()]);
    let mut pending: Vec<_> = root.imports.drain(..).rev().collect();
    while let Some(name) = pending.pop() {
        if !seen.insert(name.text.clone()) {
            continue;
        }
        let mut other = beside(&name, input, Antlr::NoImportedFile)?;
        let fits = match root.kind {
            Kind::Combined => other.modes.is_empty(),
            kind => kind == other.kind,
        };
        if !fits {
            return Err(Diagnostic::new(Antlr::CannotImport(name.text.to_string()), name.place));
        }
        other.rules.retain(|rule| !defined.contains(&rule.name.text));
        defined.extend(names(&other));
        pending.extend(other.imports.into_iter().rev());
        root.rules.extend(other.rules);
        root.tokens.extend(other.tokens);
        root.channels.extend(other.channels);
        root.modes.extend(other.modes);
        root.actions.extend(other.actions);
    }
    Ok(root)
}
