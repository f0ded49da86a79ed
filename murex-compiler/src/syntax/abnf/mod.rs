//! ABNF: RFC 5234 and RFC 7405, in the layouts that people keep it in.

pub mod core_rules;
mod lex;
mod parse;

use self::lex::{Kind, Token};
use super::ast::{Alphabet, Definition, Form, Name};
use super::passage::Passage;
use crate::diagnostic::{Abnf, Problem, Report};

/// The rules of one source, and what its values were taken for.
pub fn parse(
    passage: &Passage,
    alphabet: Option<Alphabet>,
    report: &mut Report,
) -> (Vec<Definition>, Alphabet) {
    let tokens = lex::tokens(passage.text());
    let wide = tokens.iter().any(|token| match &token.kind {
        Kind::Values(ranges) => ranges.iter().any(|&(_, last)| last > 0xFF),
        _ => false,
    });
    let alphabet = alphabet.unwrap_or(if wide { Alphabet::Unicode } else { Alphabet::Bytes });

    let mut definitions: Vec<Definition> = Vec::new();
    for rule in split(&tokens) {
        let named = |token: &Token| Name {
            text: passage.text()[token.range.clone()].into(),
            place: passage.place(token.range.clone()),
        };
        let (name, form, rest) = match (rule, definitions.last()) {
            ([name, sign, ..], _) if matches!(name.kind, Kind::Name) && sign.kind.defines() => {
                let form =
                    if matches!(sign.kind, Kind::Equals) { Form::Abnf } else { Form::Incremental };
                (named(name), form, &rule[1..])
            }
            ([sign, ..], Some(last)) if matches!(sign.kind, Kind::EqualsSlash) => {
                (last.name.clone(), Form::Incremental, rule)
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
        let (body, unclosed) = parse::body(passage, rest, alphabet, report);
        definitions.push(Definition { name, form, body, unclosed });
    }
    (definitions, alphabet)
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
