//! The EBNF of ISO 14977, and Wirth's form of it, in which Go and Oberon are defined.
//!
//! The two differ in little: ISO has commas between items, and so can have spaces in names. Wirth's
//! form ends a rule with `.`, and as Go writes it, its strings have escapes.

mod lex;
mod names;

use std::path::Path;

use self::lex::{Lexeme, Sort};
use self::names::Names;
use super::body::{Body, Input, has_extension, mistakes};
use super::passage::Passage;
use super::productions::{self, Kind, Production, Token, join_ranges, layout};
use super::{abnf, backslash};
use crate::diagnostic::{Native, Notation, Reading, Report};

/// How well a text whose rules have `=` reads as this notation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    No,
    /// It is ABNF too, and may be meant as either.
    Possible,
    Yes,
}

pub fn claims(path: &Path, text: &str) -> bool {
    fit(path, text) == Fit::Yes
}

pub fn fit(path: &Path, text: &str) -> Fit {
    let heads = layout::heads(text);
    let Some(first) = heads.first().filter(|head| head.sign == "=") else { return Fit::No };
    let passage = Passage::inline("<ebnf>", text);
    let lexemes = lex::lexemes(&passage, first.start);
    let count = |test: fn(&Sort) -> bool| lexemes.iter().filter(|each| test(&each.sort)).count();
    let (rules, ends) = (count(|s| matches!(s, Sort::Defines)), count(|s| matches!(s, Sort::End)));
    let has_own_signs = text.contains("(*")
        || count(|sort| matches!(sort, Sort::Token(Kind::Comma | Kind::Open('{')))) > 0;
    let is_named = ["ebnf", "wsn"].iter().any(|extension| has_extension(path, extension));
    let (is_abnf, is_ended) = (has_extension(path, "abnf"), 2 * ends > rules);
    if !(is_ended || is_named || has_own_signs && !is_abnf) {
        return Fit::No;
    }
    match (mistakes(read, text), mistakes(abnf::read, text)) {
        (0, 0) if is_named && is_ended => Fit::Yes,
        (0, 0) if !is_abnf && (is_named || ends >= rules) => Fit::Possible,
        (own, other) if own < other && (own == 0 || !is_abnf) => Fit::Yes,
        (own, other) if own == other && own > 0 && !is_abnf && (is_named || has_own_signs) => {
            Fit::Yes
        }
        _ => Fit::No,
    }
}

pub fn read(Input { passage, guessed, is_stated, report, .. }: Input) -> Body {
    let (errors, text) = (report.errors(), passage.text());
    let mut lexemes = lex::lexemes(passage, layout::skip_title(passage, "=", report));
    for Lexeme { sort, range, .. } in &mut lexemes {
        let (Sort::Token(Kind::Text(value)), written) = (&sort, &text[range.clone()]) else {
            continue;
        };
        if guessed && !written.is_ascii() {
            *sort = Sort::Token(Kind::bad(Native::LegacyEncoding));
        } else if !is_stated && value.len() + 2 == written.len() && !written.starts_with('`') {
            backslash::note(range.clone(), Notation::IsoEbnf, passage, report);
        }
    }
    let has_commas = lexemes.iter().any(|each| matches!(each.sort, Sort::Token(Kind::Comma)));
    let rules = split(lexemes, passage, report);
    let names = Names::new(rules.iter().map(|(rule, _)| &*rule.name), has_commas);
    let with_tokens = |(rule, body)| Production { tokens: tokens(body, &names, text), ..rule };
    let rules = rules.into_iter().map(with_tokens).collect();
    let body = productions::body(rules, Notation::IsoEbnf, passage, report);
    Body { incomplete: report.errors() > errors, ..body }
}

/// Cuts the lexemes into rules, each with its body. One that lacks its end stops at the next name.
fn split(
    lexemes: Vec<Lexeme>,
    passage: &Passage,
    report: &mut Report,
) -> Vec<(Production, Vec<Lexeme>)> {
    let mut rules: Vec<(Production, Vec<Lexeme>)> = Vec::new();
    let (mut pending, mut is_open) = (Vec::<Lexeme>::new(), false);
    let mut finish = |rule: Option<&mut (Production, Vec<Lexeme>)>, lexemes: Vec<Lexeme>| {
        let stray = lexemes.iter().find(|each| !matches!(each.sort, Sort::Comment));
        match (rule, stray) {
            (Some((_, body)), _) => *body = lexemes,
            (None, Some(Lexeme { sort: Sort::Token(Kind::Bad(problem)), range, .. })) => {
                report.add((**problem).clone(), passage.place(range.clone()));
            }
            (None, Some(Lexeme { range, .. })) => {
                report.add(Reading::ExpectedRule(Notation::IsoEbnf), passage.place(range.clone()));
            }
            (None, None) => {}
        }
    };
    for lexeme in lexemes {
        match lexeme.sort {
            Sort::End => {
                finish(rules.last_mut().filter(|_| is_open), std::mem::take(&mut pending));
                is_open = false;
            }
            Sort::Defines => {
                let Some(name) = take_name(&mut pending, is_open) else {
                    let kind = Kind::bad(Reading::ExpectedRule(Notation::IsoEbnf));
                    pending.push(Lexeme { sort: Sort::Token(kind), ..lexeme });
                    continue;
                };
                finish(rules.last_mut().filter(|_| is_open), std::mem::take(&mut pending));
                let text = layout::name(&passage.text()[name.clone()]);
                let rule = Production { name: text, head: [name, lexeme.range], tokens: vec![] };
                rules.push((rule, Vec::new()));
                is_open = true;
            }
            _ => pending.push(lexeme),
        }
    }
    finish(rules.last_mut().filter(|_| is_open), pending);
    rules
}

/// Takes the words of one line off the end of `pending`, and gives where they are. Inside a rule,
/// they must begin their line.
fn take_name(pending: &mut Vec<Lexeme>, is_open: bool) -> Option<std::ops::Range<usize>> {
    let last = pending.iter().rposition(|each| !matches!(each.sort, Sort::Comment))?;
    let is_word = |at: usize| matches!(pending[at].sort, Sort::Word);
    let mut first = Some(last).filter(|&last| is_word(last))?;
    while first > 0 && !pending[first].is_first && is_word(first - 1) {
        first -= 1;
    }
    let name = pending[first].range.start..pending[last].range.end;
    (!is_open || pending[first].is_first).then(|| pending.truncate(first)).map(|()| name)
}

fn tokens(body: Vec<Lexeme>, names: &Names, text: &str) -> Vec<Token> {
    if let [Lexeme { sort: Sort::Comment, range, .. }] = &body[..]
        && !layout::says_empty(&text[range.clone()])
    {
        return vec![Token { kind: Kind::Prose, range: range.clone() }];
    }
    let (mut tokens, mut words) = (Vec::new(), Vec::new());
    for Lexeme { sort, range, .. } in body {
        match sort {
            Sort::Word => words.push(range),
            Sort::Token(kind) => {
                names.read(&std::mem::take(&mut words), text, &mut tokens);
                tokens.push(Token { kind, range });
            }
            Sort::Comment | Sort::Defines | Sort::End => {}
        }
    }
    names.read(&words, text, &mut tokens);
    let mut tokens = join_ranges(tokens, |_, _| true);
    for at in 1..tokens.len() {
        if matches!(tokens[at].kind, Kind::Ellipsis) && !matches!(tokens[at - 1].kind, Kind::Bar) {
            tokens[at].kind = Kind::bad(Reading::BadRange);
        }
    }
    tokens
}
