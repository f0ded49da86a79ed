//! ABNF: RFC 5234 and RFC 7405, in the layouts that people keep it in.

pub mod core_rules;
pub mod folding;
pub mod furniture;
pub mod lex;
mod lists;
mod parse;
mod title;

use rustc_hash::FxHashSet;

use self::lex::{Kind, Token};
pub use self::parse::Reader;
use super::ast::{Alphabet, Definition, Expr, Flaw, Form, fold};
use super::backslash;
use super::body::{Body, Continued, Input};
use super::citation::References;
use super::unit::{Naming, Unit};
use crate::diagnostic::{Abnf, Notation, Problem};

/// What the values among `tokens` stand for, unless the user says so.
pub fn alphabet<'a>(mut tokens: impl Iterator<Item = &'a Token>) -> Alphabet {
    let wide = tokens.any(|token| match &token.kind {
        Kind::Values(ranges) => ranges.iter().any(|&(_, last)| last > 0xFF),
        _ => false,
    });
    if wide { Alphabet::Unicode } else { Alphabet::Bytes }
}

/// Reads a source that is ABNF and nothing else.
pub fn read(Input { passage, alphabet, has_empty_elements, is_stated, report, .. }: Input) -> Body {
    let unfolded = folding::unfold(passage, [&mut (0..passage.text().len())].into_iter());
    let passage = unfolded.as_ref().unwrap_or(passage);
    let errors = report.errors();
    let text = passage.text();
    let tokens = lex::tokens(text);
    let alphabet = alphabet.unwrap_or_else(|| self::alphabet(tokens.iter()));
    let reader =
        Reader { passage, references: &References::default(), alphabet, has_empty_elements };
    for token in tokens.iter().filter(|t| !is_stated && matches!(t.kind, Kind::String { .. })) {
        backslash::note(token.range.clone(), Notation::Abnf, passage, report);
    }

    let (mut definitions, mut continued): (Vec<Definition>, _) = (Vec::new(), Vec::new());
    let mut rules = split(&tokens).into_iter().peekable();
    while let Some(whole) = rules.next() {
        let title = rules.peek().and_then(|_| title::find(text, whole));
        let (rule @ [_, ..], title) = whole.split_at(title.unwrap_or(whole.len())) else {
            continue;
        };
        let (name, form, sign) = match (rule, definitions.last()) {
            ([name, sign, ..], _) if matches!(name.kind, Kind::Name) && sign.kind.defines() => {
                let form =
                    if matches!(sign.kind, Kind::Equals) { Form::Abnf } else { Form::Incremental };
                (reader.name(name), form, 1)
            }
            ([sign, ..], Some(last)) if matches!(sign.kind, Kind::EqualsSlash) => {
                (last.name.clone(), Form::Incremental, 0)
            }
            _ => {
                // A bad character, such as the `:` of `::=`, says more than a missing `=` does.
                let (problem, token) = (rule.iter().take(2))
                    .find_map(|token| match &token.kind {
                        Kind::Bad(problem) => Some((Problem::clone(problem), token)),
                        _ => None,
                    })
                    .unwrap_or((Abnf::ExpectedRule.into(), &rule[0]));
                report.add(problem, passage.place(token.range.clone()));
                continue;
            }
        };
        // A bracket that stays open does no harm outside its rule, so it matters where that is
        // reached, as prose does.
        let body = match reader.body(&rule[sign..]) {
            Err(Flaw::Unreadable(error)) => {
                report.push(error);
                Ok(Expr::INVALID)
            }
            body => body,
        };
        if !title.is_empty()
            && let Ok(body) = reader.body(&whole[sign..])
        {
            continued.push(Continued {
                rule: definitions.len(),
                words: title::words(text, title),
                body,
            });
        }
        definitions.push(reader.definition(name, form, rule, body));
    }
    drop_pointers(&mut definitions, &mut continued);
    let body = Body::of_rules(Unit::new(Naming::Abnf), definitions);
    Body { alphabet: Some(alphabet), continued, incomplete: report.errors() > errors, ..body }
}

/// Whether a body is nothing but prose that points to another part of its own document.
pub fn is_pointer(body: &Expr) -> bool {
    body.prose().is_some_and(|prose| {
        let text = prose.place.text().unwrap_or_default().to_ascii_lowercase();
        let words = ["section", "appendix", "above", "below"];
        prose.citations.is_empty() && words.iter().any(|word| text.contains(word))
    })
}

/// Drops each [pointer](is_pointer) to a rule that is there.
fn drop_pointers(definitions: &mut Vec<Definition>, continued: &mut Vec<Continued>) {
    let is_real = |rule: &&Definition| rule.form == Form::Abnf && !is_pointer(&rule.body);
    let real: FxHashSet<_> =
        definitions.iter().filter(is_real).map(|r| fold(&r.name.text)).collect();
    let mut indices = Vec::new();
    let mut kept = 0..;
    definitions.retain(|rule| {
        let is_kept = rule.form != Form::Abnf
            || !is_pointer(&rule.body)
            || !real.contains(&fold(&rule.name.text));
        indices.push(if is_kept { kept.next() } else { None });
        is_kept
    });
    continued
        .retain_mut(|reading| indices[reading.rule].map(|index| reading.rule = index).is_some());
}

/// Cuts the tokens into rules. Indentation is too uneven in practice to tell where a rule begins,
/// so a rule begins where a line begins with `name =`, `name =/` or `=/`.
fn split(tokens: &[Token]) -> Vec<&[Token]> {
    let mut rules = Vec::new();
    let (mut start, mut margin) = (0, usize::MAX);
    for (at, token) in tokens.iter().enumerate() {
        let Some(indent) = token.indent else { continue };
        let begins = match (&token.kind, tokens.get(at + 1)) {
            // A name alone on its line above `=/` is an element if it hangs under its rule.
            (Kind::Name, Some(Token { kind: Kind::EqualsSlash, indent: Some(_), .. })) => {
                indent <= margin
            }
            (Kind::Name, Some(next)) => next.kind.defines(),
            (Kind::EqualsSlash, _) => {
                !(at == start + 1 && matches!(tokens[start].kind, Kind::Name))
            }
            _ => false,
        };
        if begins {
            rules.extend((start < at).then(|| &tokens[start..at]));
            start = at;
            if matches!(token.kind, Kind::Name) {
                margin = indent;
            }
        }
    }
    rules.extend((start < tokens.len()).then(|| &tokens[start..]));
    rules
}
