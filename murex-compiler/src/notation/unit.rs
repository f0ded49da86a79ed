//! One source of rules, and what it can be called.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::ast::fold;
use crate::diagnostic::{Citation, Notation};
use crate::id::id;

id!(
    /// A body, a file or an `abnf(…)` item, numbered as they are opened.
    pub UnitId
);

impl UnitId {
    /// The grammar that the user named, as against what it includes.
    pub const ROOT: Self = Self(0);
}

/// How a source treats names. Notations that do so alike share a variant.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Naming {
    #[default]
    Native,
    Antlr,
    Ebnf,
    Abnf,
    /// A whole RFC or Internet-Draft. Its author did not know what it would be included with.
    Document,
}

impl Naming {
    pub fn is_abnf(self) -> bool {
        matches!(self, Self::Abnf | Self::Document)
    }
}

#[derive(Default)]
pub struct Unit {
    pub naming: Naming,
    /// `None` for the macro's own tokens.
    pub notation: Option<Notation>,
    /// It is included after `#[ignore_case]`.
    pub ignores_case: bool,
    /// What its file is called without the extension, as a Rust name would spell it.
    pub stem: Option<String>,
    /// The names that `as` gives it.
    pub aliases: Vec<String>,
    /// What a document's front matter says that it is.
    pub identity: Option<Citation>,
    /// For each folded word of a document's comments, the document that the comment cites.
    pub mentions: FxHashMap<String, Citation>,
}

impl Unit {
    pub fn new(naming: Naming) -> Self {
        Self { naming, ..Self::default() }
    }

    /// The same, as the contents of the file at `path`.
    pub fn in_file(self, path: Option<&Path>) -> Self {
        let stem = path.and_then(Path::file_stem).map(|stem| spelled(&stem.to_string_lossy()));
        Self { stem, ..self }
    }

    /// What to write before `::`.
    pub fn name(&self) -> Option<&str> {
        self.aliases.first().or(self.stem.as_ref()).map(String::as_str)
    }
}

fn spelled(name: &str) -> String {
    name.replace(|character: char| !character.is_alphanumeric(), "_")
}

/// The form in which the names of sources are compared.
pub fn key(name: &str) -> String {
    fold(&spelled(name))
}
