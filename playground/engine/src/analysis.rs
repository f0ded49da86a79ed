//! All that the page says of a grammar before there is any input.

use murex_compiler::{Compiled, Diagnostic};
use murex_views::{Grammar, escape, summary};
use serde::Serialize;
use tsify::Tsify;

use crate::draft::{Draft, Notation};
use crate::positions::Span;
use crate::{rules, rust};

#[derive(Serialize, Tsify)]
pub struct Analysis {
    problems: Vec<Problem>,
    /// The rules that can be the start, unless the sources cannot be read.
    rules: Option<Vec<String>>,
    /// Absent if there is an error.
    built: Option<Built>,
    /// Another notation, in which the text has no error.
    rather: Option<Notation>,
}

#[derive(Serialize, Tsify)]
pub struct Built {
    deterministic: bool,
    facts: Vec<Fact>,
    rust: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Fact {
    heading: &'static str,
    text: String,
}

#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Serialize, Tsify)]
pub struct Problem {
    severity: Severity,
    message: String,
    help: String,
    place: Option<Place>,
}

#[derive(Serialize, Tsify)]
pub struct Place {
    /// Absent for the grammar's own text.
    file: Option<String>,
    line: u32,
    span: Span,
}

pub fn analyse(draft: &Draft) -> (Analysis, Option<Compiled>) {
    let rules = rules::names(draft);
    let problems = |severity, list: &[Diagnostic]| {
        list.iter().map(|diagnostic| problem(draft, severity, diagnostic)).collect()
    };
    match draft.compiler().compile() {
        Ok(compiled) => {
            let rows = summary::rows(&compiled).into_iter();
            let built = Built {
                deterministic: summary::is_deterministic(&compiled),
                facts: rows.map(|row| Fact { heading: row.heading, text: row.text }).collect(),
                rust: rust::item(draft),
            };
            let problems = problems(Severity::Warning, compiled.warnings());
            (Analysis { problems, rules, built: Some(built), rather: None }, Some(compiled))
        }
        Err(error) => {
            let problems = problems(Severity::Error, error.diagnostics());
            let rather = rules.is_none().then(|| other_notation(draft)).flatten();
            (Analysis { problems, rules, built: None, rather }, None)
        }
    }
}

fn other_notation(draft: &Draft) -> Option<Notation> {
    let reads = |&notation: &Notation| {
        Grammar::read(&Draft { notation, start: None, ..draft.clone() }.compiler()).is_ok()
    };
    let all = [Notation::Murex, Notation::Abnf, Notation::Ebnf].into_iter();
    all.filter(|&notation| notation != draft.notation).find(reads)
}

fn problem(draft: &Draft, severity: Severity, diagnostic: &Diagnostic) -> Problem {
    let file = diagnostic.path().and_then(|path| {
        draft.files.iter().find(|file| path.ends_with(&file.name)).map(|file| file.name.clone())
    });
    let place = diagnostic.snippet().map(|(text, range)| {
        let line = text[..range.start].matches('\n').count() as u32 + 1;
        Place { file, line, span: Span::of(text, range) }
    });
    let [message, help] =
        [diagnostic.message(), diagnostic.help()].map(|text| escape::lines(text.as_bytes()));
    Problem { severity, message, help, place }
}
