//! The EBNF of section 6 of XML 1.0, in which W3C's standards are written, and plain BNF.

mod lex;
mod parse;
mod survey;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use self::lex::{Kind, Lexer, Token};
use self::parse::Parser;
pub use self::survey::{Brackets, Survey, survey};
use super::ast::{Definition, Expr, Form, Name};
use super::backslash;
use super::body::{Body, Input, Item};
use super::passage::on_one_line;
use super::productions::layout;
use super::unit::{Naming, Unit};
use crate::diagnostic::{Doubt, Ebnf, Notation, Problem, Warning};

/// The rule within which `[^…]` is a complement.
const CHAR: &str = "Char";

/// Whether the rules of `text` have `::=`.
pub fn claims(_: &Path, text: &str) -> bool {
    opens(text) || layout::heads(text).first().is_some_and(|head| head.sign == "::=")
}

/// Where the rules begin, below any title.
fn first_rule(text: &str) -> usize {
    let is_start = |&at: &usize| {
        text[at..].starts_with("@terminals")
            || text[at..].starts_with("@pass")
            || layout::head(text, at).is_some_and(|head| head.sign == "::=")
    };
    if opens(text) { 0 } else { layout::lines(text).find(is_start).unwrap_or(0) }
}

/// Whether `text` begins with a rule that has `::=`.
pub fn opens(text: &str) -> bool {
    let mut tokens = Lexer::new(text, 0).map(|token| token.kind);
    let name = match tokens.next() {
        Some(Kind::Terminals | Kind::Pass) => return true,
        Some(Kind::Class) => tokens.next(),
        first => first,
    };
    matches!((name, tokens.next()), (Some(Kind::Name(_)), Some(Kind::Defines)))
}

pub fn read(Input { passage, guessed, is_stated, report, .. }: Input) -> Body {
    let errors = report.errors();
    let text = passage.text();
    let start = first_rule(text);
    layout::note_title(passage, start, report);
    let tokens = without_numbers(text, Lexer::new(text, start).collect());
    if !is_stated {
        let terminals =
            tokens.iter().filter(|token| matches!(token.kind, Kind::String | Kind::Class));
        for token in terminals {
            backslash::note(token.range.clone(), Notation::W3cEbnf, passage, report);
        }
        let survey = survey::of_tokens(text, &tokens);
        if let Some(at) = survey.infix {
            report.add(Warning::Doubt(Doubt::Infix), passage.place(at));
        }
        if let Brackets::LikelyClasses(at) | Brackets::LikelyOptions(at) | Brackets::Options(at) =
            survey.brackets
        {
            let doubt = Doubt::OptionOrClass { is_option: false };
            report.add(Warning::Doubt(doubt), passage.place(at));
        }
    }
    let statements = split(&tokens);
    let mut bodies = FxHashMap::default();
    for statement in &statements {
        if let [Token { kind: Kind::Name(name), .. }, _, body @ ..] = statement {
            bodies.insert(&text[name.clone()], body);
        }
    }
    let alphabet = alphabet(text, &bodies);

    let (mut rules, mut is_token) = (Body::of_rules(Unit::new(Naming::Ebnf), Vec::new()), false);
    for statement in statements {
        let place = passage.place(statement[0].range.clone());
        let mut body = |tokens, has_char| {
            let mut parser = Parser { passage, rules: &bodies, guessed, has_char, tokens, at: 1 };
            parser.body().map_err(|error| report.push(error)).unwrap_or(Expr::INVALID)
        };
        let has_sign = matches!(statement.get(1), Some(Token { kind: Kind::Defines, .. }));
        match &statement[0].kind {
            Kind::Name(name) if has_sign => {
                let name = &text[name.clone()];
                let body = body(&statement[1..], !alphabet.is_empty() && !alphabet.contains(name));
                let written = on_one_line(text, statement.iter().map(|token| token.range.clone()));
                let rule =
                    Definition::new(Name { text: name.into(), place }, Form::Ebnf, body, written);
                rules.items.push(Item::Rule(Definition { is_token, ..rule }));
            }
            Kind::Pass => {
                let body = body(&statement[usize::from(has_sign)..], !alphabet.is_empty());
                rules.skip.push((body, place));
            }
            Kind::Terminals => is_token = true,
            Kind::Bad(problem) => report.add(Problem::clone(problem), place),
            _ => report.add(Ebnf::ExpectedRule, place),
        }
    }
    Body { incomplete: report.errors() > errors, ..rules }
}

fn begins_rule(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Kind::Name(_), .. }, Token { kind: Kind::Defines, .. }, ..])
}

/// Drops each `[12a]` before a rule. The layout tells it from a class at the end of the rule above.
fn without_numbers(text: &str, tokens: Vec<Token>) -> Vec<Token> {
    let mut is_numbered = false;
    let mut is_number = |at: usize| {
        let (token, rest) = (&tokens[at], &tokens[at + 1..]);
        if !matches!(token.kind, Kind::Class) || !begins_rule(rest) {
            return false;
        }
        let label = text[token.range.start + 1..token.range.end - 1].trim();
        let is_label = label.contains(|next: char| next.is_ascii_digit())
            && label.chars().all(|next| next.is_ascii_alphanumeric() || next == '.');
        let is_needed =
            at > 0 && matches!(tokens[at - 1].kind, Kind::Defines | Kind::Punct('|' | '-'));
        let signs = usize::from(token.is_first) + usize::from(!rest[0].is_first);
        let is_number = at == 0 || is_label && !is_needed && signs + usize::from(is_numbered) >= 2;
        is_numbered |= is_number;
        is_number
    };
    let numbers: Vec<_> = (0..tokens.len()).map(&mut is_number).collect();
    tokens
        .into_iter()
        .zip(numbers)
        .filter_map(|(token, number)| (!number).then_some(token))
        .collect()
}

/// Cuts the tokens into rules and directives.
fn split(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut statements, mut start) = (Vec::new(), 0);
    for at in 1..=tokens.len() {
        if matches!(tokens[start].kind, Kind::Terminals)
            || tokens.get(at).is_none_or(|next| matches!(next.kind, Kind::Terminals | Kind::Pass))
            || begins_rule(&tokens[at..])
        {
            statements.push(&tokens[start..at]);
            start = at;
        }
    }
    statements
}

/// [`CHAR`] and the rules that it uses, if there is such a rule.
fn alphabet<'a>(text: &'a str, bodies: &FxHashMap<&str, &[Token]>) -> FxHashSet<&'a str> {
    let (mut reached, mut pending) = (FxHashSet::default(), vec![CHAR]);
    while let Some(name) = pending.pop() {
        for token in bodies.get(name).filter(|_| reached.insert(name)).copied().unwrap_or_default()
        {
            if let Kind::Name(name) = &token.kind {
                pending.push(&text[name.clone()]);
            }
        }
    }
    reached
}
