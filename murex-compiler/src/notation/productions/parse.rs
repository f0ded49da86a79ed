//! The tokens of one rule to an expression.

use std::iter::Peekable;
use std::ops::Range;
use std::vec;

use crate::diagnostic::{
    Diagnostic, Doubt, Limit, Native, Place, Problem, Reading, Report, Warning,
};
use crate::notation::ast::{Expr, Name, Operator, Prose};
use crate::notation::passage::Passage;

pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

pub enum Kind {
    Name(String),
    /// A string, a keyword or a sign that stands for itself.
    Text(String),
    /// One character out of several.
    Class(Expr),
    Prose,
    /// `(`, `[` for an option, or `{` for a repetition.
    Open(char),
    /// `)`, `]` or `}`.
    Close(char),
    /// A `{` that only groups.
    OpenGroup,
    Bar,
    /// It stands between two items, and says nothing.
    Comma,
    Minus,
    /// The least and the most turns of the item before it.
    Postfix(u32, Option<u32>),
    /// So many turns of the item after it.
    Times(u32),
    /// After an item it repeats that. In place of one, it is prose.
    Ellipsis,
    Bad(Box<Problem>),
}

impl Kind {
    pub fn bad(problem: impl Into<Problem>) -> Self {
        Self::Bad(Box::new(problem.into()))
    }

    /// What `*`, `+` or `?` means after an item.
    pub fn postfix(sign: char) -> Self {
        Self::Postfix(u32::from(sign == '+'), (sign == '?').then_some(1))
    }

    fn character(&self) -> Option<char> {
        if let Self::Text(text) = self { text.parse().ok() } else { None }
    }

    fn ends_sequence(&self) -> bool {
        matches!(self, Self::Bar | Self::Close(_))
    }

    fn begins_sequence(&self) -> bool {
        matches!(self, Self::Bar | Self::Open(_) | Self::OpenGroup)
    }
}

/// Makes a class of each `"a" … "z"` whose ends pass `test`, and of each `"a" | … | "z"`.
pub fn join_ranges(tokens: Vec<Token>, test: fn(char, char) -> bool) -> Vec<Token> {
    let (mut joined, mut tokens) = (Vec::<Token>::new(), tokens.into_iter().peekable());
    while let Some(mut token) = tokens.next() {
        let kind = |back: usize| joined.len().checked_sub(back).map(|at| &joined[at].kind);
        let is_alternative = tokens.peek().is_none_or(|next| next.kind.ends_sequence())
            && kind(5).is_none_or(Kind::begins_sequence);
        let length = match (kind(3), kind(2), kind(1)) {
            (Some(Kind::Bar), Some(Kind::Ellipsis), Some(Kind::Bar)) if is_alternative => Some(4),
            (_, _, Some(Kind::Ellipsis)) => Some(2),
            _ => None,
        };
        if let Some((length, last)) = length.zip(token.kind.character())
            && let Some(first) = kind(length).and_then(Kind::character)
            && (length == 4 || test(first, last))
        {
            let at = joined.len() - length;
            token.range.start = joined[at].range.start;
            token.kind = match first <= last {
                true => Kind::Class(Expr::char_range(first, last)),
                false => Kind::bad(Problem::ReversedRange),
            };
            joined.truncate(at);
        }
        joined.push(token);
    }
    joined
}

/// Reports the first mistake, if there is one.
pub fn expression(tokens: Vec<Token>, passage: &Passage, report: &mut Report) -> Expr {
    let mut parser = Parser { passage, report, tokens: tokens.into_iter().peekable(), last: 0..0 };
    let whole = parser.union(0).and_then(|whole| match parser.next() {
        Some(Kind::Close(bracket)) => Err(parser.error(Problem::Unopened(bracket))),
        _ => Ok(whole),
    });
    whole.map_err(|error| report.push(error)).unwrap_or(Expr::INVALID)
}

struct Parser<'a> {
    passage: &'a Passage,
    report: &'a mut Report,
    tokens: Peekable<vec::IntoIter<Token>>,
    /// Where the latest token is.
    last: Range<usize>,
}

impl Parser<'_> {
    fn take(&mut self, test: impl Fn(&Kind) -> bool) -> Option<Kind> {
        let token = self.tokens.next_if(|token| test(&token.kind))?;
        self.last = token.range;
        Some(token.kind)
    }

    fn next(&mut self) -> Option<Kind> {
        self.take(|_| true)
    }

    fn place(&self) -> Place {
        self.passage.place(self.last.clone())
    }

    fn error(&self, problem: impl Into<Problem>) -> Diagnostic {
        Diagnostic::new(problem, self.place())
    }

    /// Whether no item comes next.
    fn is_at_gap(&mut self) -> bool {
        self.tokens.peek().is_none_or(|next| next.kind.ends_sequence())
            || matches!(self.tokens.peek(), Some(Token { kind: Kind::Comma, .. }))
    }

    fn union(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.take(|kind| matches!(kind, Kind::Bar)).is_some() {
            alternatives.push(self.sequence(depth)?);
        }
        Ok(Expr::union(alternatives))
    }

    fn sequence(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let mut items = Vec::new();
        loop {
            while self.take(|kind| matches!(kind, Kind::Comma)).is_some() {}
            if self.is_at_gap() {
                return Ok(Expr::seq(items));
            }
            items.push(self.difference(depth)?);
        }
    }

    fn difference(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let (mut operands, mut first) = (vec![self.repeated(depth)?], None);
        while self.take(|kind| matches!(kind, Kind::Minus)).is_some() {
            let place = self.place();
            if !self.is_at_gap() {
                first = first.or(self.tokens.peek().map(|next| next.range.start));
                operands.push(self.repeated(depth)?);
                continue;
            }
            // ISO's `{ x }-` takes the empty word away.
            match &mut operands[..] {
                [Expr::Repeat(item, count)] if count.max.is_none() && is_solid(item) => {
                    count.min = count.min.max(1);
                }
                _ => {
                    first = first.or(Some(self.last.start));
                    operands.push(Expr::Seq(Vec::new()).spelled(place));
                }
            }
        }
        let Some(first) = first else { return Ok(Expr::seq(operands)) };
        let place = self.passage.place(first..self.last.end);
        let is_character =
            |operand: &Expr| matches!(operand.unspelled(), Expr::Literal(text) if text.len() == 1);
        if operands.iter().all(is_character) {
            self.report.add(Warning::Doubt(Doubt::RangeLike), place.clone());
        }
        Ok(Expr::Filter(Operator::Difference, operands, place))
    }

    fn repeated(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        // With the limit on nesting, this bounds the depth of an expression.
        const MOST_STACKED: usize = 2;
        let times = self.take(|kind| matches!(kind, Kind::Times(_))).map(|k| (k, self.place()));
        let (mut item, mut stacked) = (self.item(depth)?, 0);
        while let Some(kind) = self.take(|kind| matches!(kind, Kind::Postfix(..) | Kind::Ellipsis))
        {
            stacked += 1;
            item = match kind {
                _ if stacked > MOST_STACKED => return Err(self.error(Native::StackedPostfix)),
                Kind::Postfix(min, max) => item.repeat(min, max, self.place()),
                _ => item.repeat(1, None, self.place()),
            };
        }
        Ok(match times {
            Some((Kind::Times(count), place)) => item.repeat(count, Some(count), place),
            _ => item,
        })
    }

    fn item(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let kind = self.next();
        let place = self.place();
        match kind {
            Some(Kind::Name(text)) => Ok(Expr::Name(Name { text: text.into(), place })),
            Some(Kind::Text(text)) => Ok(Expr::Literal(text.into_bytes()).spelled(place)),
            Some(Kind::Class(class)) => Ok(class.spelled(place)),
            Some(Kind::Prose | Kind::Ellipsis) => {
                Ok(Expr::Prose(Box::new(Prose { place, alias: None, citations: Vec::new() })))
            }
            Some(Kind::Open(_) | Kind::OpenGroup) if depth >= Limit::Nesting.value() => {
                Err(self.error(Limit::Nesting))
            }
            Some(Kind::OpenGroup) => self.group(['{', '}'], depth),
            Some(Kind::Open('[')) => Ok(self.group(['[', ']'], depth)?.repeat(0, Some(1), place)),
            Some(Kind::Open('{')) => Ok(self.group(['{', '}'], depth)?.repeat(0, None, place)),
            Some(Kind::Open(_)) => self.group(['(', ')'], depth),
            Some(Kind::Bad(problem)) => Err(self.error(*problem)),
            _ => Err(self.error(Reading::ExpectedItem)),
        }
    }

    fn group(&mut self, [open, close]: [char; 2], depth: usize) -> Result<Expr, Diagnostic> {
        let place = self.place();
        let inner = self.union(depth + 1)?;
        let closed = self.take(|kind| matches!(kind, Kind::Close(own) if *own == close));
        closed.map(|_| inner).ok_or_else(|| Diagnostic::new(Problem::Unclosed(open), place))
    }
}

/// Whether `expr` plainly cannot be empty.
fn is_solid(expr: &Expr) -> bool {
    match expr.unspelled() {
        Expr::Literal(text) => !text.is_empty(),
        Expr::Seq(parts) => parts.iter().any(is_solid),
        Expr::Union(parts) => parts.iter().all(is_solid),
        other => matches!(other, Expr::Bytes(_) | Expr::Chars(_)),
    }
}
