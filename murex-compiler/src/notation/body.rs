//! What the reader of a notation is given, and what it gives back.

use std::path::Path;

use super::ast::{Alphabet, Definition, Expr, Name, Options};
use super::passage::Passage;
use super::unit::Unit;
use crate::diagnostic::{Notation, Place, Problem, Report};

/// Reports the mistakes in a source, and gives the rest of it.
pub type Read = fn(Input) -> Body;

/// Opens the file of this name, which is named at this place, in the folder of the source. Also says
/// whether its encoding was a guess.
pub type Beside<'a> = dyn FnMut(&str, &Place) -> Result<(Passage, bool), Problem> + 'a;

/// A source, and how it is to be read.
pub struct Input<'a> {
    pub passage: &'a Passage,
    /// The text's encoding was a guess.
    pub guessed: bool,
    /// What the user says that numeric values stand for.
    pub alphabet: Option<Alphabet>,
    /// The user says that code in braces does not matter.
    pub ignores_code: bool,
    /// The user wants empty elements in ABNF's lists.
    pub has_empty_elements: bool,
    /// The user has named the notation, and so needs no warning that another is possible.
    pub is_stated: bool,
    pub beside: &'a mut Beside<'a>,
    /// How many large Unicode classes the whole grammar has so far.
    pub large_classes: &'a mut usize,
    pub report: &'a mut Report,
}

/// All that one source says.
#[derive(Default)]
pub struct Body {
    pub unit: Unit,
    pub options: Options,
    pub keep: Option<Vec<Name>>,
    pub keep_skipped: Vec<Name>,
    pub skip: Vec<(Expr, Place)>,
    pub word: Vec<(Expr, Place)>,
    pub tokens: Vec<Name>,
    pub items: Vec<Item>,
    pub start: Option<Expr>,
    /// What its numeric values were taken for, in a notation that leaves that open.
    pub alphabet: Option<Alphabet>,
    pub continued: Vec<Continued>,
    pub bare_words: Option<BareWords>,
    /// An item was too broken to tell what it defines.
    pub incomplete: bool,
}

impl Body {
    pub fn of_rules(unit: Unit, rules: Vec<Definition>) -> Self {
        Self { unit, items: rules.into_iter().map(Item::Rule).collect(), ..Self::default() }
    }
}

#[allow(clippy::large_enum_variant, reason = "nearly all are rules")]
pub enum Item {
    Rule(Definition),
    Import(Import),
}

/// An `include`, an `abnf` or an `ebnf` item.
#[derive(Clone)]
pub struct Import {
    pub what: Imported,
    pub alphabet: Option<Alphabet>,
    pub ignores_case: bool,
    pub ignores_code: bool,
    pub has_empty_elements: bool,
    pub notation: Option<Notation>,
    /// The name after `as`.
    pub alias: Option<Name>,
}

impl Import {
    /// With no attribute and no name.
    pub fn of(what: Imported) -> Self {
        Self {
            what,
            alphabet: None,
            ignores_case: false,
            ignores_code: false,
            has_empty_elements: false,
            notation: None,
            alias: None,
        }
    }
}

#[derive(Clone)]
pub enum Imported {
    File(String, Place),
    Abnf(Passage),
    Ebnf(Passage),
}

/// The other reading of a rule that a title follows. It holds if each word is a rule's name.
pub struct Continued {
    /// The rule's index among the definitions.
    pub rule: usize,
    /// Folded.
    pub words: Vec<String>,
    pub body: Expr,
}

/// The keywords of a source are rules where another source defines them.
pub struct BareWords {
    /// The one to warn of if no other source does.
    pub doubt: Option<Place>,
}

/// How many errors `read` finds in `text`.
pub fn mistakes(read: Read, text: &str) -> usize {
    let report = &mut Report::default();
    read(Input {
        passage: &Passage::inline("<trial>", text),
        guessed: false,
        alphabet: None,
        ignores_code: false,
        has_empty_elements: false,
        is_stated: true,
        beside: &mut |_, _| Err(Problem::FilesForbidden),
        large_classes: &mut 0,
        report,
    });
    report.errors()
}

/// Whether the name of a file ends in this extension, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
