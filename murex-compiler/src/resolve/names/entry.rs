//! What one source says of one name.

use std::sync::Arc;

use crate::diagnostic::{Citation, Diagnostic, Problem};
use crate::id::id;
use crate::notation::ast::{Definition, Expr, Form, Prose, Standing};
use crate::notation::unit::UnitId;

id!(
    /// A rule in [`Names`](super::Names).
    pub EntryId
);

pub type Part<'a> = &'a (UnitId, Definition);

/// A rule: the union of its parts, and of a core rule if it has no `=` of its own.
pub struct Entry<'a> {
    pub name: Arc<str>,
    /// The `=`.
    pub base: Option<Part<'a>>,
    /// Each `=/`.
    pub increments: Vec<Part<'a>>,
    /// An error for the case that the start reaches the rule.
    pub fault: Option<Diagnostic>,
    pub(super) strength: Strength,
    /// Some part cannot be read.
    pub(super) is_flawed: bool,
    /// What the first prose of its `=` cites.
    pub(super) citations: &'a [Citation],
    /// The first of the entries that are one rule with this one.
    pub(super) twin: EntryId,
    pub(super) replacement: Option<EntryId>,
    /// For a replacement, the rule whose place it has taken.
    pub(super) original: Option<EntryId>,
}

/// How far a definition can be used. One that says less gives way to one that says more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// It holds prose, or cannot be read.
    Open,
    /// Its prose names rules of other sources.
    Linked,
    /// It holds prose that is repeated zero times.
    Vacuous,
    Complete,
}

impl Strength {
    pub fn of(definition: &Definition) -> Self {
        if definition.flaw.is_some() || definition.body.holds_prose(Expr::live_parts) {
            Self::Open
        } else if definition.body.holds_prose(Expr::parts) {
            Self::Vacuous
        } else {
            Self::Complete
        }
    }
}

impl<'a> Entry<'a> {
    pub(super) fn new(id: EntryId, name: Arc<str>, base: Option<Part<'a>>) -> Self {
        let prose = base.and_then(|(_, base)| base.body.leaves().into_iter().find_map(Expr::prose));
        Self {
            name,
            base,
            increments: Vec::new(),
            fault: None,
            strength: base.map_or(Strength::Complete, |(_, base)| Strength::of(base)),
            is_flawed: base.is_some_and(|(_, base)| base.flaw.is_some()),
            citations: prose.map_or(&[], |prose| &prose.citations),
            twin: id,
            replacement: None,
            original: None,
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'a>> {
        self.base.iter().chain(&self.increments).copied()
    }

    pub fn unit(&self) -> Option<UnitId> {
        self.base.map(|(unit, _)| *unit)
    }

    /// It is for the uses in its own block of a document.
    pub(super) fn is_local(&self) -> bool {
        self.base.is_some_and(|(_, base)| matches!(base.standing, Standing::Local))
    }

    /// Takes account of one more definition.
    pub(super) fn weigh(&mut self, definition: &Definition) {
        self.strength = self.strength.min(Strength::of(definition));
        self.is_flawed |= definition.flaw.is_some();
    }

    /// The prose that is all of its `=`.
    pub fn sole_prose(&self) -> Option<&'a Prose> {
        self.base?.1.body.prose()
    }
}

/// What is wrong with one source having both definitions, if anything.
pub fn clash(first: &Definition, second: &Definition) -> Option<Diagnostic> {
    let (name, place) = (second.name.text.to_string(), first.name.place.clone());
    let problem = match second.form {
        Form::Native | Form::Ebnf | Form::Antlr => Problem::DefinedTwice { name, first: place },
        _ if first.body.same_as(&second.body) => return None,
        _ => Problem::DefinedDifferently { name, first: place },
    };
    Some(Diagnostic::new(problem, second.name.place.clone()))
}
