//! All that a grammar's sources say, before any name is looked up.

use crate::diagnostic::{self, Antlr, Place, Problem};
use crate::notation::ast::{Alphabet, Definition, Expr, Name, Options};
use crate::notation::unit::{Naming, Unit, UnitId};

/// All that the sources say, with includes in the place of their items.
#[derive(Default)]
pub struct Loaded {
    pub options: Options,
    /// The rules to keep, each with the body that names it. The caller's have none.
    pub keep: Option<Vec<(Option<UnitId>, Name)>>,
    /// The skipped rules to keep, likewise.
    pub keep_skipped: Vec<(Option<UnitId>, Name)>,
    pub skip: Vec<Setting>,
    pub word: Vec<Setting>,
    /// The rules of `#![tokens(…)]`.
    pub tokens: Vec<(UnitId, Name)>,
    pub units: Vec<Unit>,
    pub definitions: Vec<(UnitId, Definition)>,
    /// The start expressions of all bodies.
    pub expressions: Vec<(UnitId, Expr)>,
    pub start: Option<Start>,
    /// Each ABNF source, and how it was read.
    pub alphabets: Vec<(String, Alphabet)>,
    /// Each source whose notation could have been another, and how it was read.
    pub notations: Vec<(String, diagnostic::Notation)>,
    /// Some source could not be read, so a name may look unknown and not be.
    pub incomplete: bool,
}

/// What one `#![skip(…)]`, `@pass` or `#![word(…)]` says.
pub struct Setting {
    pub unit: UnitId,
    pub expr: Expr,
    pub place: Place,
}

impl Setting {
    pub(super) fn all(unit: UnitId, lines: Vec<(Expr, Place)>) -> impl Iterator<Item = Self> {
        lines.into_iter().map(move |(expr, place)| Self { unit, expr, place })
    }
}

impl Loaded {
    /// What to say if there is no start.
    pub fn lack_of_rules(&self) -> Problem {
        let has = |naming| self.units.iter().any(|unit| unit.naming == naming);
        match () {
            () if has(Naming::Document) => Problem::NoRulesInDocument,
            () if has(Naming::Antlr) => Antlr::NoParserRules.into(),
            () => Problem::NoRules,
        }
    }
}

/// An index into [`Loaded::definitions`] or [`Loaded::expressions`].
#[derive(Clone, Copy)]
pub enum Start {
    FirstRule(usize),
    Expression(usize),
}
