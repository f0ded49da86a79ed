//! What each piece of a rule means, given the habits of its file.

use std::mem::discriminant;
use std::ops::Range;

use super::habits::{Braces, Habits, Pair, pairs};
use super::lex::{Piece, Rule, Shape};
use crate::diagnostic::{Doubt, Native, Notation, Problem, Reading};
use crate::notation::backslash;
use crate::notation::passage::{Passage, is_typographic_quote};
use crate::notation::productions::terminals::is_empty_word;
use crate::notation::productions::{Kind, Production, Token, join_ranges, layout};

pub struct Reader<'a> {
    pub passage: &'a Passage,
    pub habits: &'a Habits,
    /// The text's encoding was a guess.
    pub guessed: bool,
    /// The first of each kind.
    pub doubts: Vec<(Doubt, Range<usize>)>,
}

impl<'a> Reader<'a> {
    fn doubt(&mut self, doubt: Doubt, range: &Range<usize>) {
        if self.doubts.iter().all(|(known, _)| discriminant(known) != discriminant(&doubt)) {
            self.doubts.push((doubt, range.clone()));
        }
    }

    fn written(&self, piece: &Piece) -> &'a str {
        &self.passage.text()[piece.range.clone()]
    }

    /// Whether each terminal must be in quotes.
    fn is_strict(&self) -> bool {
        self.habits.quotes && !self.habits.is_angled
    }

    pub fn production(&mut self, rule: Rule) -> Production {
        let text = self.passage.text();
        let is_idle = self.habits.has_idle_bars && rule.leading_bar(text).is_some();
        let Rule { name, head, mut pieces, .. } = rule;
        pieces.drain(..usize::from(is_idle));
        // Alone on its line, a `;` that ends no rule is an empty comment.
        let is_comment = |piece: &Piece| {
            let before = text[..piece.range.start].trim_end_matches(layout::is_space);
            piece.sign() == Some(';') && before.ends_with(layout::is_line_end)
        };
        let is_only = pieces.len() == 1;
        pieces.pop_if(|last| last.sign().is_some() && last.sign() == self.habits.end);
        pieces.retain(|piece| is_only || !is_comment(piece));
        if let Some(last) = pieces.last().filter(|last| last.sign() == Some(';'))
            && self.habits.has_loose_ends
        {
            self.doubt(Doubt::Semicolon, &last.range);
        }
        let pieces = self.with_prose(pieces);

        let mut meanings: Vec<_> = pieces.iter().map(|_| None).collect();
        for pair in pairs(&pieces) {
            if let Some(open) = self.bracket(&pieces, pair) {
                meanings[pair.open] = Some(open);
                meanings[pair.close] = pieces[pair.close].sign().map(Kind::Close);
            }
        }
        for at in 0..pieces.len() {
            if meanings[at].is_none() {
                let follows_item = pieces[..at].last().is_some_and(|last| match last.shape {
                    Shape::Sign(_) => matches!(meanings[at - 1], Some(Kind::Close(_))),
                    _ => true,
                });
                meanings[at] = self.meaning(&pieces, at, follows_item);
            }
        }
        let mut tokens = Vec::new();
        for (piece, meaning) in pieces.into_iter().zip(meanings) {
            self.add(piece, meaning, &mut tokens);
        }
        let is_range = |first: char, last: char| first.is_alphanumeric() && last.is_alphanumeric();
        let mut tokens = join_ranges(tokens, is_range);
        for token in &mut tokens {
            if matches!(token.kind, Kind::Ellipsis) && token.range.len() == 2 {
                token.kind = self.terminal("..", &token.range);
            }
        }
        Production { name, head, tokens }
    }

    /// Leaves a note in place of each alternative that is described in words. A note after an
    /// alternative is a remark on it, and is dropped.
    fn with_prose(&self, pieces: Vec<Piece>) -> Vec<Piece> {
        let (mut kept, mut start) = (Vec::<Piece>::new(), 0);
        for piece in pieces.into_iter().map(Some).chain([None]) {
            let ends = piece.as_ref().is_none_or(|piece| piece.sign() == Some('|'));
            if ends && self.is_prose(&kept[start..]) {
                let range = kept[start].range.start..kept[kept.len() - 1].range.end;
                kept.truncate(start);
                kept.push(Piece { shape: Shape::Note, range });
            }
            kept.extend(piece.filter(|p| !matches!(p.shape, Shape::Note) || kept.len() == start));
            start = if ends { kept.len() } else { start };
        }
        kept
    }

    fn is_prose(&self, alternative: &[Piece]) -> bool {
        let [first @ Piece { shape: Shape::Word, .. }, rest @ ..] = alternative else {
            return false;
        };
        let is_grammar = |piece: &Piece| {
            matches!(piece.shape, Shape::Name)
                || matches!(piece.sign(), Some('[' | ']' | '{' | '}'))
        };
        let (word, habits) = (self.written(first), self.habits);
        let words = rest.iter().filter(|piece| matches!(piece.shape, Shape::Word)).count();
        let is_small = word.len() > 2 && word.chars().skip(1).all(char::is_lowercase);
        let is_article = ["any", "an", "the"].contains(&&*word.to_lowercase());
        habits.is_angled
            && (habits.has_capitals || is_article)
            && is_small
            && words > 0
            && !rest.iter().any(is_grammar)
    }

    /// What the first of a pair of brackets means, unless the two are terminals.
    fn bracket(&mut self, pieces: &[Piece], pair: Pair) -> Option<Kind> {
        let (open, habits) = (&pieces[pair.open], self.habits);
        let is_repeated = self.is_attached_postfix(pieces, pair.close + 1)
            || matches!(pieces.get(pair.close + 1), Some(Piece { shape: Shape::Ellipsis, .. }));
        match open.sign()? {
            '{' if is_repeated || matches!(habits.braces, Braces::Group) => Some(Kind::OpenGroup),
            '(' if habits.has_bare_terminals && !habits.quoted.contains(&'(') => {
                (is_repeated || pair.is_choice).then(|| {
                    self.doubt(Doubt::Operator, &open.range);
                    Kind::Open('(')
                })
            }
            sign => Some(Kind::Open(sign)),
        }
    }

    /// Whether the piece at `at` is a `*`, `+` or `?` that touches what is before it, and no item
    /// after it.
    fn is_attached_postfix(&self, pieces: &[Piece], at: usize) -> bool {
        let Some(piece) = pieces.get(at) else { return false };
        let is_apart = |next: &Piece| {
            next.range.start > piece.range.end || matches!(next.sign(), Some('|' | ')' | ']' | '}'))
        };
        matches!(piece.sign(), Some('*' | '+' | '?'))
            && pieces[at - 1].range.end == piece.range.start
            && pieces.get(at + 1).is_none_or(is_apart)
    }

    /// What the piece at `at` means, unless it is a terminal or says so itself.
    fn meaning(&mut self, pieces: &[Piece], at: usize, follows_item: bool) -> Option<Kind> {
        let (piece, habits) = (&pieces[at], self.habits);
        let written = self.written(piece);
        let is_edge = |other: Option<&Piece>, signs: &str| {
            other.is_none_or(|other| other.sign().is_some_and(|sign| signs.contains(sign)))
        };
        let is_last = is_edge(pieces.get(at + 1), "|)]}");
        let is_quoted = |sign| self.is_strict() || habits.quoted.contains(&sign);
        Some(match piece.shape {
            Shape::Name => match layout::name(written) {
                name if !habits.names.contains(&name)
                    && (name == "empty" || is_empty_word(&name)) =>
                {
                    Kind::Text(String::new())
                }
                name => Kind::Name(name),
            },
            Shape::Word
                if habits.names.contains(written) && (habits.quotes || !habits.is_angled) =>
            {
                Kind::Name(written.into())
            }
            Shape::Word
                if is_empty_word(written) && is_last && is_edge(pieces[..at].last(), "|([{") =>
            {
                Kind::Text(String::new())
            }
            Shape::Word if self.is_strict() && !written.starts_with(char::is_numeric) => {
                Kind::Name(written.into())
            }
            Shape::Ellipsis => Kind::Ellipsis,
            Shape::Note | Shape::Prose => Kind::Prose,
            Shape::Count(min, max) => Kind::Postfix(min, max),
            Shape::Sign('|') => Kind::Bar,
            Shape::Sign(sign @ ('*' | '+' | '?')) if follows_item => {
                let is_sure = is_quoted(sign) || is_last && !habits.has_bare_terminals;
                // `C++` and `char*` are keywords.
                let is_attached = self.is_attached_postfix(pieces, at)
                    && !(habits.is_angled && matches!(pieces[at - 1].shape, Shape::Word));
                if !is_sure && is_attached && habits.has_bare_terminals && !habits.has_classes {
                    self.doubt(Doubt::Operator, &piece.range);
                }
                (is_sure || is_attached).then(|| Kind::postfix(sign))?
            }
            Shape::Sign('-') if follows_item && !is_last && is_quoted('-') => Kind::Minus,
            Shape::Sign(',')
                if follows_item
                    && (self.is_strict() || habits.end.is_some() && !habits.has_bare_terminals) =>
            {
                Kind::Comma
            }
            _ => return None,
        })
    }

    fn add(&mut self, piece: Piece, meaning: Option<Kind>, tokens: &mut Vec<Token>) {
        let (written, Piece { shape, range }) = (self.written(&piece), piece);
        let kind = match (meaning, shape) {
            (Some(kind), _) => kind,
            _ if self.guessed && !written.is_ascii() => Kind::bad(Native::LegacyEncoding),
            (None, Shape::Class(class)) => class,
            (None, Shape::Quoted(string)) => {
                if matches!(&string, Kind::Text(value) if value.len() + 2 == written.len())
                    && let Some(letter) = backslash::escape(written)
                {
                    self.doubt(Doubt::Backslash(letter, Notation::Bnf), &range);
                }
                string
            }
            (None, Shape::Sign(sign)) if is_typographic_quote(sign) => {
                Kind::bad(Problem::TypographicQuote(sign))
            }
            (None, Shape::Sign('"' | '\'')) if self.habits.quotes => {
                Kind::bad(Reading::UnclosedString)
            }
            (None, Shape::Sign(sign @ ('(' | '[' | '{'))) if !self.habits.has_bare_terminals => {
                Kind::bad(Problem::Unclosed(sign))
            }
            (None, Shape::Sign(sign @ (')' | ']' | '}'))) if !self.habits.has_bare_terminals => {
                Kind::bad(Problem::Unopened(sign))
            }
            (None, Shape::Sign(sign)) if is_operator(sign) => {
                // Signs that touch are one terminal, as `:=` is.
                let text = self.passage.text();
                let last = tokens.last_mut().filter(|last| last.range.end == range.start);
                if let Some(Token { kind: Kind::Text(value), range: own }) = last
                    && text[..range.start].ends_with(is_operator)
                    && value.len() == own.len()
                {
                    value.push(sign);
                    own.end = range.end;
                    return;
                }
                self.terminal(written, &range)
            }
            (None, shape) => {
                if matches!(shape, Shape::Sign('[' | ']' | '{' | '}')) && !tokens.is_empty() {
                    self.note_lone_bracket(tokens, &range);
                }
                self.terminal(written, &range)
            }
        };
        tokens.push(Token { kind, range });
    }

    /// A bracket without a partner may be a slip, unless it is an alternative by itself.
    fn note_lone_bracket(&mut self, before: &[Token], range: &Range<usize>) {
        if !matches!(before.last(), Some(Token { kind: Kind::Bar | Kind::Text(_), .. })) {
            self.doubt(Doubt::LoneBracket, range);
        }
    }

    /// A terminal that is not in quotes.
    fn terminal(&mut self, written: &str, range: &Range<usize>) -> Kind {
        let first = written.chars().next().unwrap_or_default();
        if self.is_strict() && !first.is_numeric() {
            return Kind::bad(Reading::Stray(first, Notation::Bnf));
        }
        // A file may quote just the signs of the notation, and what cannot be seen.
        let is_letter = first.is_alphanumeric() && written.len() == first.len_utf8();
        let is_unusual = self.habits.quotes || !self.habits.is_angled && first.is_alphabetic();
        if is_unusual && !is_letter {
            self.doubt(Doubt::Unquoted, range);
        }
        Kind::Text(written.into())
    }
}

fn is_operator(sign: char) -> bool {
    "!#$%&*+-./:<=>?@\\^~".contains(sign)
}
