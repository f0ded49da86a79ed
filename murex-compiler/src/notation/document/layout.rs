//! Finds what has the shape of a rule, and where it ends.
//!
//! A statement begins on a line that begins with `name =`, and takes the lines that hang directly
//! under it. What comes after an empty line or a page break, or is not indented, may be more of the
//! rule or the text that follows it, and is judged a paragraph at a time.

use std::ops::Range;

use super::evidence::{Evidence, Known};
use super::sheet::{PAGE_BREAK, Stretch};
use crate::diagnostic::{Abnf, Problem};
use crate::id::Id;
use crate::notation::abnf::lex::{self, Kind, Token, is_name_part};
use crate::notation::abnf::{core_rules, furniture};
use crate::notation::ast::{BlockId, fold};
use crate::notation::passage::{is_blank, run};

/// What may be a rule.
pub struct Statement {
    /// The name, the sign and the body.
    pub tokens: Vec<Token>,
    pub block: BlockId,
    pub setting: Setting,
}

/// What the surroundings of a block say of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// The markup calls it ABNF.
    Declared,
    Neutral,
    /// The text announces an example, or the markup calls other blocks ABNF and not this one.
    Aside,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Empty,
    PageBreak,
    Comment,
    /// A heading, or a mark around code.
    Divider,
    Head,
    Other,
}

struct Line {
    shape: Shape,
    indent: usize,
    /// Without the indentation.
    range: Range<usize>,
}

/// The name with which `text` begins, if the sign of a definition follows it.
pub fn head(text: &str) -> Option<&str> {
    let (name, rest) = text.split_at(run(text, is_name_part));
    // The sign may stand on the next line.
    let is_space = |next| next != '\n' && is_blank(next);
    let rest = rest.trim_start_matches(is_space);
    let is_sign = match rest.strip_prefix('\n').map(|next| next.trim_start_matches(is_space)) {
        Some(next) => next.strip_prefix('=').is_some_and(|rest| !rest.starts_with(['=', '/'])),
        None => ["=", ":=", "::="].iter().any(|s| rest.starts_with(s)) && !rest.starts_with("=="),
    };
    (is_sign && name.starts_with(|first: char| first.is_ascii_alphabetic())).then_some(name)
}

/// Whether the line at `range` is not indented, and is no rule.
pub fn is_at_margin(text: &str, range: &Range<usize>) -> bool {
    let line = text[range.clone()].trim_start_matches(PAGE_BREAK);
    line.starts_with(char::is_alphanumeric) && head(line).is_none()
}

pub fn statements(text: &str, stretches: &[Stretch]) -> (Vec<Statement>, Known) {
    let pages: Vec<_> = stretches.iter().map(|stretch| lines(text, &stretch.range)).collect();
    let heads = pages.iter().flatten().filter(|line| line.shape == Shape::Head);
    let names = heads.filter_map(|line| head(&text[line.range.start..]));
    let known: Known = names.chain(core_rules::NAMES).map(fold).collect();
    let any_declared = stretches.iter().any(|stretch| stretch.is_declared);

    let mut statements: Vec<Statement> = Vec::new();
    for (stretch, lines) in stretches.iter().zip(&pages) {
        let page = Page { text, lines, known: &known, is_declared: stretch.is_declared };
        let (mut at, mut lead_in, mut block) = (0, "", None);
        while let Some(line) = lines.get(at) {
            at += 1;
            match line.shape {
                Shape::Empty | Shape::PageBreak | Shape::Comment => {}
                Shape::Divider | Shape::Other => {
                    (lead_in, block) = (&text[line.range.clone()], None)
                }
                Shape::Head => {
                    let (block, setting) = *block.get_or_insert_with(|| {
                        let number = statements.last().map_or(0, |last| last.block.index() + 1);
                        let setting = match stretch.is_declared {
                            true => Setting::Declared,
                            _ if any_declared || announces_example(lead_in) => Setting::Aside,
                            _ => Setting::Neutral,
                        };
                        (BlockId::new(number), setting)
                    });
                    let first = at - 1;
                    at = page.end(first);
                    let tokens = page.tokens(first..at);
                    statements.extend(joined(tokens).map(|t| Statement {
                        tokens: t,
                        block,
                        setting,
                    }));
                }
            }
        }
    }
    (statements, known)
}

/// The tokens of a statement, in which a `=/` that begins a line is one more `/`.
fn joined(mut tokens: Vec<Token>) -> Option<Vec<Token>> {
    for token in tokens.get_mut(2..)? {
        if matches!(token.kind, Kind::EqualsSlash) && token.indent.is_some() {
            token.kind = Kind::Or;
        }
    }
    Some(tokens)
}

fn announces_example(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    line.trim_end().ends_with(':')
        && ["example", "e.g.", "for instance", "pseudo"].iter().any(|word| line.contains(word))
}

fn lines(text: &str, stretch: &Range<usize>) -> Vec<Line> {
    let mut end = stretch.start;
    let line = |whole: &str| {
        end += whole.len();
        let content = whole.trim_start_matches(is_blank);
        let start = end - content.len();
        let shape = match content.bytes().next() {
            None if whole.starts_with(PAGE_BREAK) => Shape::PageBreak,
            None => Shape::Empty,
            Some(b';') => Shape::Comment,
            _ if furniture::length(content).is_some() => Shape::Divider,
            _ if head(&text[start..stretch.end]).is_some() => Shape::Head,
            _ => Shape::Other,
        };
        let indent = whole[..whole.len() - content.len()].chars().fold(0, lex::next_column);
        Line { shape, indent, range: start..end }
    };
    text[stretch.clone()].split_inclusive('\n').map(line).collect()
}

/// The lines of one stretch.
struct Page<'a> {
    text: &'a str,
    lines: &'a [Line],
    known: &'a Known,
    is_declared: bool,
}

/// What a statement has so far.
#[derive(Default)]
struct Progress {
    open_brackets: usize,
    wants_element: bool,
    in_prose: bool,
    /// Where its body, or its latest line, begins.
    column: usize,
}

impl Progress {
    fn add(&mut self, tokens: &[Token]) {
        for token in tokens {
            match token.kind {
                Kind::Open(_) => self.open_brackets += 1,
                Kind::Close(_) => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
            self.wants_element = token.kind.defines() || matches!(token.kind, Kind::Or);
            self.in_prose = matches!(&token.kind, Kind::Bad(problem)
                if matches!(**problem, Problem::Abnf(Abnf::UnclosedProse)));
        }
    }
}

impl Page<'_> {
    fn tokens(&self, lines: Range<usize>) -> Vec<Token> {
        let range = self.lines[lines.start].range.start..self.lines[lines.end - 1].range.end;
        lex::tokens_in(self.text, range)
    }

    /// The first line from `start` on that fails `test`.
    fn skip(&self, start: usize, test: impl Fn(&Line) -> bool) -> usize {
        start + self.lines[start..].iter().take_while(|line| test(line)).count()
    }

    /// The line after the statement that begins on line `first`.
    fn end(&self, first: usize) -> usize {
        let margin = self.lines[first].indent;
        let paragraph = |start: usize, hangs: bool| {
            self.skip(start + 1, |line| match line.shape {
                Shape::Other => (line.indent > margin) == hangs,
                shape => shape == Shape::Comment,
            })
        };
        let mut end = paragraph(first, true);
        let (mut progress, tokens) = (Progress::default(), self.tokens(first..end));
        progress.add(&tokens);
        progress.column = match self.lines[first + 1..end].last() {
            Some(last) => last.indent,
            None => {
                tokens.get(2).map_or(0, |body| margin + body.range.start - tokens[0].range.start)
            }
        };
        loop {
            let is_gap =
                |l: &Line| matches!(l.shape, Shape::Empty | Shape::PageBreak | Shape::Comment);
            let start = self.skip(end, is_gap);
            let Some(line) = self.lines.get(start).filter(|line| line.shape == Shape::Other) else {
                return end;
            };
            let hangs = line.indent > margin;
            let next = paragraph(start, hangs);
            let tokens = self.tokens(start..next);
            let evidence = Evidence::of(&tokens, self.text, self.known);
            // A table's rows begin with `|` too, and a program's comments with `/`.
            let joins = tokens.first().is_some_and(|token| match token.kind {
                Kind::Or if self.text[token.range.end..].starts_with(['/', '*']) => {
                    !evidence.is_faulty
                }
                Kind::Or if self.text[token.range.clone()] == *"|" => hangs && !evidence.is_text(),
                Kind::Or | Kind::Close(_) | Kind::EqualsSlash => true,
                _ => false,
            });
            let continues = if joins || hangs && (self.is_declared || progress.in_prose) {
                true
            } else if hangs {
                !evidence.is_text() || !evidence.is_faulty && line.indent == progress.column
            } else if progress.wants_element || progress.open_brackets > 0 {
                !evidence.is_text()
            } else if start == end {
                !evidence.is_text() && evidence.names + evidence.marks > 0
            } else {
                let is_new_page =
                    self.lines[end..start].iter().any(|l| l.shape == Shape::PageBreak);
                (is_new_page || self.is_declared) && line.indent == margin && evidence.is_pure()
            };
            if !continues {
                return end;
            }
            progress.add(&tokens);
            (progress.column, end) = (line.indent, next);
        }
    }
}
