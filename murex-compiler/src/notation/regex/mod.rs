//! `regex(…)`: a pattern read by `regex-syntax`, less what is not a plain language.

mod anchors;
mod classes;

use regex_syntax::ast::{self, AssertionKind, Ast, ClassSetItem, Flag, FlagsItemKind};
use regex_syntax::hir::{self, Class, Hir, HirKind};

use self::classes::Classes;
use super::ast::Expr;
use super::passage::Passage;
use crate::diagnostic::{Limit, Place, Problem, Regex, Report, Warning};
use crate::term::ByteSet;

/// Parses a pattern that sits inside `depth` groups. `large_classes` counts over the grammar.
pub fn parse(
    passage: &Passage,
    depth: usize,
    large_classes: &mut usize,
    report: &mut Report,
) -> Expr {
    let pattern = passage.text();
    let place = |span: &ast::Span| passage.place(span.start.offset..span.end.offset);
    let whole = passage.place(0..pattern.len());

    let room = Limit::Nesting.value().saturating_sub(depth) as u32;
    let mut ast = match ast::parse::ParserBuilder::new().nest_limit(room).build().parse(pattern) {
        Ok(ast) => ast,
        Err(error) => {
            let at = error.span().start.offset;
            match pattern[..at].strip_suffix("(?R)") {
                // `(?R)*` reads as a flag, and a star with nothing to repeat.
                Some(before) if *error.kind() == ast::ErrorKind::RepetitionMissing => {
                    report.add(Regex::Recursion, passage.place(before.len()..at));
                }
                _ => report.add(explain(&error, pattern), place(error.span())),
            }
            return Expr::INVALID;
        }
    };

    anchors::remove(&mut ast);
    let Ok(audit) = ast::visit(&ast, Audit::default());
    *large_classes += audit.large_classes;
    for (problem, span) in &audit.refused {
        report.add(problem.clone(), place(span));
    }
    let over = |count| count > Limit::LargeClasses.value();
    if over(*large_classes) && !over(*large_classes - audit.large_classes) {
        report.add(Limit::LargeClasses, whole.clone());
    }
    if over(*large_classes) || !audit.refused.is_empty() {
        return Expr::INVALID;
    }

    for span in &audit.lazy {
        report.add(Warning::Lazy, place(span));
    }

    let converted = Classes::cut_out(pattern, &mut ast).and_then(|classes| {
        let mut translator = hir::translate::TranslatorBuilder::new().utf8(false).build();
        Ok(convert(&translator.translate(pattern, &ast)?, &classes, &whole))
    });
    match converted {
        Ok(expr) => expr,
        Err(error) => {
            report.add(Regex::Invalid(error.kind().to_string()), place(error.span()));
            Expr::INVALID
        }
    }
}

/// Recognises the syntax of backtracking engines in what `regex-syntax` merely rejects.
fn explain(error: &ast::Error, pattern: &str) -> Problem {
    let (before, rest) = pattern.split_at(error.span().start.offset);
    // The error is at most one character into the group: `(?1)`, `(?-1)`, `(?P>name)`.
    let group = before.rfind("(?").filter(|open| before.len() - open <= "(?-".len());
    let group = group.map_or(&[][..], |open| &pattern.as_bytes()[open + "(?".len()..]);
    match (error.kind(), group, rest.as_bytes()) {
        (ast::ErrorKind::NestLimitExceeded(_), ..) => Limit::Nesting.into(),
        (ast::ErrorKind::UnsupportedLookAround, ..) => Regex::LookAround.into(),
        (ast::ErrorKind::UnsupportedBackreference, ..) => Regex::Backreference.into(),
        (ast::ErrorKind::FlagUnrecognized, [b'>', ..], _) => Regex::Possessive.into(),
        (ast::ErrorKind::FlagUnrecognized, [b'P', b'=', ..], _) => Regex::Backreference.into(),
        (
            ast::ErrorKind::FlagUnrecognized,
            [b'0'..=b'9' | b'&', ..] | [b'+' | b'-', b'0'..=b'9', ..] | [b'P', b'>', ..],
            _,
        )
        | (_, _, [b'\\', b'g', b'<' | b'\'', ..]) => Regex::Recursion.into(),
        (_, _, [b'\\', b'k' | b'g', ..]) => Regex::Backreference.into(),
        (_, _, [b'\\', b'Z' | b'G', ..]) => Regex::Anchor.into(),
        (kind, ..) => Regex::Invalid(kind.to_string()).into(),
    }
}

/// Finds what `regex-syntax` accepts and a grammar cannot, or would take in another sense.
#[derive(Default)]
struct Audit {
    refused: Vec<(Regex, ast::Span)>,
    /// The repetitions that are lazy, and the flags that make them so.
    lazy: Vec<ast::Span>,
    large_classes: usize,
    /// `(?i)` has been seen.
    folds: bool,
}

impl Audit {
    fn flags(&mut self, flags: &ast::Flags) {
        self.folds |= flags.flag_state(Flag::CaseInsensitive) == Some(true);
        self.lazy.extend((flags.flag_state(Flag::SwapGreed) == Some(true)).then_some(flags.span));
    }

    /// What a class that may be huge counts for. Folding its case takes a step for each character.
    fn weight(&self) -> usize {
        if self.folds { 10 } else { 1 }
    }
}

impl ast::Visitor for Audit {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Assertion(assertion) => {
                let problem = match assertion.kind {
                    AssertionKind::StartLine
                    | AssertionKind::EndLine
                    | AssertionKind::StartText
                    | AssertionKind::EndText => Regex::Anchor,
                    _ => Regex::WordBoundary,
                };
                self.refused.push((problem, assertion.span));
            }
            // PCRE's `(?R)`, which reads as the CRLF flag.
            Ast::Flags(set) => {
                self.flags(&set.flags);
                if let [only] = &set.flags.items[..]
                    && only.kind == FlagsItemKind::Flag(Flag::CRLF)
                {
                    self.refused.push((Regex::Recursion, set.span));
                }
            }
            Ast::Repetition(outer) => {
                let is_exact = matches!(
                    outer.op.kind,
                    ast::RepetitionKind::Range(ast::RepetitionRange::Exactly(_))
                );
                self.lazy.extend((!outer.greedy && !is_exact).then_some(outer.op.span));
                // PCRE's `a*+`, which reads as `(a*)+`.
                if let Ast::Repetition(inner) = &*outer.ast
                    && outer.op.kind == ast::RepetitionKind::OneOrMore
                {
                    let span = inner.op.span.with_end(outer.op.span.end);
                    self.refused.push((Regex::Possessive, span));
                }
            }
            Ast::Group(group) => group.flags().into_iter().for_each(|flags| self.flags(flags)),
            Ast::ClassUnicode(_) => self.large_classes += self.weight(),
            Ast::ClassPerl(_) => self.large_classes += 1,
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        self.large_classes += match item {
            ClassSetItem::Perl(class) if !class.negated => 1,
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => self.weight(),
            ClassSetItem::Bracketed(inner) if inner.negated => self.weight(),
            ClassSetItem::Range(range) if range.end.c as u32 - range.start.c as u32 > 0xFFF => {
                self.weight()
            }
            _ => 0,
        };
        Ok(())
    }
}

/// Greed and captures choose among matches, and do not change the language.
fn convert(hir: &Hir, classes: &Classes, place: &Place) -> Expr {
    let inner = |part: &Hir| convert(part, classes, place);
    let all = |parts: &[Hir]| parts.iter().map(inner).collect();
    match hir.kind() {
        HirKind::Empty => Expr::Literal(Vec::new()),
        HirKind::Literal(literal) => Expr::Literal(literal.0.to_vec()),
        HirKind::Class(Class::Unicode(class)) => Expr::class(class),
        HirKind::Class(Class::Bytes(class)) => {
            let sets = class.iter().map(|range| ByteSet::range(range.start(), range.end()));
            Expr::Bytes(sets.fold(ByteSet::EMPTY, |all, set| all | set))
        }
        HirKind::Repetition(repetition) => {
            inner(&repetition.sub).repeat(repetition.min, repetition.max, place.clone())
        }
        HirKind::Capture(capture) => {
            classes.get(capture.index).map_or_else(|| inner(&capture.sub), Expr::class)
        }
        HirKind::Concat(parts) => Expr::Seq(all(parts)),
        HirKind::Alternation(parts) => Expr::Union(all(parts)),
        HirKind::Look(_) => unreachable!("the audit refuses every assertion"),
    }
}
