//! GBNF, in which llama.cpp constrains what a model writes.

mod lex;

use std::path::Path;

use super::ast::{Expr, Name};
use super::body::{Body, Input, has_extension, mistakes};
use super::ebnf;
use super::productions::{self, layout};
use crate::diagnostic::Notation;

/// The rule at which a grammar starts, wherever it stands.
const ROOT: &str = "root";

/// Whether a file is named as GBNF, or has a `root` and escapes or counts that W3C's EBNF refuses.
pub fn claims(path: &Path, text: &str) -> bool {
    let is_root = |head: &layout::Head| head.sign == "::=" && text[head.name.clone()] == *ROOT;
    let has_count = || text.split('{').skip(1).any(|r| r.starts_with(|n: char| n.is_ascii_digit()));
    has_extension(path, "gbnf")
        || text.contains("::=")
            && (text.contains('\\') || has_count())
            && layout::heads(text).iter().any(is_root)
            && mistakes(ebnf::read, text) > 0
            && mistakes(read, text) == 0
}

pub fn read(Input { passage, guessed, report, .. }: Input) -> Body {
    let errors = report.errors();
    let start = layout::skip_title(passage, "::=", report);
    let rules = lex::productions(passage, start, guessed, report);
    let root = rules.iter().find(|rule| rule.name == ROOT).map(|rule| rule.head[0].clone());
    let start = root.map(|at| Expr::Name(Name { text: ROOT.into(), place: passage.place(at) }));
    let body = productions::body(rules, Notation::Gbnf, passage, report);
    Body { start, incomplete: report.errors() > errors, ..body }
}
