//! Tells the rules of a document from its examples, its pseudo-code and its tables.

use super::evidence::{Evidence, Known};
use super::layout::{Setting, Statement};
use crate::diagnostic::{Abnf, Problem};
use crate::notation::abnf::Reader;
use crate::notation::abnf::lex::Kind;
use crate::notation::ast::{Expr, Flaw, fold};
use crate::notation::counts;

/// How surely a statement is a rule. One of a higher rank hides those of a lower.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// `charset="utf-8"`, or `scheme = $2`.
    Example,
    /// It begins like a rule and cannot be read, and no rule stands beside it.
    Garbled,
    /// It can be read, but so can `total = 35 characters`.
    Possible,
    /// It is plainly ABNF, or stands among such, whether it can be read or not.
    Rule,
}

pub struct Ranked<'a> {
    pub statement: &'a Statement,
    /// Its name, folded.
    pub key: String,
    /// `None` if it cannot be read.
    pub body: Option<Expr>,
    pub rank: Rank,
}

/// What a statement looks like by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    /// ABNF, though perhaps cut short or mistyped.
    Grammar,
    /// Readable, with nothing that sets ABNF apart.
    Bare,
    /// Readable, with no space around its sign.
    Setting,
    /// Unreadable, with some ABNF in it.
    Mixed,
    /// Unreadable.
    Foreign,
    /// Unreadable with no space around its sign, or a statement of a program.
    Code,
}

/// The body of a statement, or its mistake.
pub fn body(statement: &Statement, reader: &Reader) -> Result<Expr, Flaw> {
    let body = reader.body(&statement.tokens[1..])?;
    counts::first_mistake(&body).map_or(Ok(body), |error| Err(Flaw::Unreadable(error)))
}

pub fn rank<'a>(statements: &'a [Statement], known: &Known, reader: &Reader) -> Vec<Ranked<'a>> {
    let text = reader.passage.text();
    let mut ranked = Vec::with_capacity(statements.len());
    for block in statements.chunk_by(|a, b| a.block == b.block) {
        let bodies: Vec<_> = block.iter().map(|statement| body(statement, reader)).collect();
        let looks: Vec<_> =
            block.iter().zip(&bodies).map(|(s, b)| look(s, b, text, known)).collect();
        let count = |wanted: &[Look]| looks.iter().filter(|look| wanted.contains(look)).count();
        let is_grammar = count(&[Look::Grammar]) > count(&[Look::Mixed, Look::Foreign, Look::Code]);
        for ((statement, body), look) in block.iter().zip(bodies).zip(&looks) {
            let rank = match (statement.setting, look) {
                (Setting::Declared, _) => Rank::Rule,
                (_, Look::Code) => Rank::Example,
                (_, Look::Setting) if !is_grammar => Rank::Example,
                (_, Look::Setting) => Rank::Possible,
                (Setting::Neutral, _) if is_grammar => Rank::Rule,
                _ if body.is_ok() => Rank::Possible,
                (_, Look::Foreign) => Rank::Example,
                _ => Rank::Garbled,
            };
            let key = fold(&text[statement.tokens[0].range.clone()]);
            ranked.push(Ranked { statement, key, body: body.ok(), rank });
        }
    }
    ranked
}

fn look(statement: &Statement, body: &Result<Expr, Flaw>, text: &str, known: &Known) -> Look {
    let [name, sign, rest @ ..] = &statement.tokens[..] else { return Look::Foreign };
    let evidence = Evidence::of(rest, text, known);
    let is_tight = name.range.end == sign.range.start
        && (rest.is_empty() || !text[sign.range.end..].starts_with(char::is_whitespace));
    let is_terminated = rest.last().is_some_and(|last| text[last.range.end..].starts_with(";\n"));
    let is_one_word = matches!(rest, [only] if !matches!(only.kind, Kind::Values(_)));
    let is_template = rest.iter().any(|token| matches!(token.kind, Kind::Prose));
    match body {
        Ok(_) if is_tight && (is_one_word || is_template || !evidence.is_pure()) => Look::Setting,
        Ok(_) if evidence.is_grammar() && !is_terminated => Look::Grammar,
        Ok(_) => Look::Bare,
        Err(_) if is_tight || is_terminated => Look::Code,
        Err(flaw) if is_slip(flaw, statement) && evidence.is_grammar() => Look::Grammar,
        Err(flaw) if is_slip(flaw, statement) || evidence.names + evidence.marks > 0 => Look::Mixed,
        Err(_) => Look::Foreign,
    }
}

/// Whether someone who writes ABNF makes this mistake, as against someone who writes no ABNF.
fn is_slip(flaw: &Flaw, statement: &Statement) -> bool {
    let Flaw::Unreadable(error) = flaw else { return true };
    match error.problem() {
        Problem::Abnf(Abnf::ExpectedElement) => {
            !statement.tokens.last().is_some_and(|last| matches!(last.kind, Kind::Repeat { .. }))
        }
        Problem::Abnf(Abnf::Stray(_) | Abnf::MisplacedEquals | Abnf::BnfEquals) => false,
        _ => true,
    }
}
