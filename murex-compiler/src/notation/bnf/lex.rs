//! Cuts a text into rules, and those into pieces whose meaning may still be open.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Doubt, Notation, Reading, Report, Warning};
use crate::notation::passage::{Passage, is_blank, is_name_part, run};
use crate::notation::productions::layout::{self, Head, is_line_end, is_space};
use crate::notation::productions::{Kind, terminals};

pub struct Rule {
    pub name: String,
    pub is_angled: bool,
    pub head: [Range<usize>; 2],
    pub pieces: Vec<Piece>,
}

pub struct Piece {
    pub shape: Shape,
    pub range: Range<usize>,
}

pub enum Shape {
    /// In angle brackets.
    Name,
    Word,
    /// A string, or the mistake in it.
    Quoted(Kind),
    Class(Kind),
    Sign(char),
    /// Signs that are the whole body of their rule, and so stand for themselves.
    Symbol,
    Ellipsis,
    /// `!!` and the text after it.
    Note,
    /// `? … ?`, or a comment that is the whole body of its rule.
    Prose,
    /// `{3}` or `{3,5}`, which touches the item before it.
    Count(u32, Option<u32>),
}

impl Rule {
    /// The `|` with which its body begins, if that is on a new line and after no comment.
    pub fn leading_bar(&self, text: &str) -> Option<&Piece> {
        self.pieces.first().filter(|first| {
            let gap = &text[self.head[1].end..first.range.start];
            first.sign() == Some('|') && gap.contains(is_line_end) && gap.chars().all(is_blank)
        })
    }
}

impl Piece {
    pub fn sign(&self) -> Option<char> {
        if let Shape::Sign(sign) = self.shape { Some(sign) } else { None }
    }

    /// Whether it is a quote that opens no string.
    pub fn is_lone_quote(&self) -> bool {
        matches!(self.sign(), Some('"' | '\''))
    }
}

pub fn rules(passage: &Passage, report: &mut Report) -> Vec<Rule> {
    let text = passage.text();
    let heads = layout::heads(text);
    let Some(sign) = heads.first().map(|head| head.sign) else {
        if let Some(start) = layout::lines(text).next() {
            let line = start..start + layout::line(&text[start..]).len();
            report.add(Reading::ExpectedRule(Notation::Bnf), passage.place(line));
        }
        return Vec::new();
    };
    let names = &heads.iter().map(|head| layout::name(&text[head.name.clone()])).collect();
    let start = layout::skip_title(passage, sign, report);
    let scan = |style| {
        let (rules, skipped, closes, unclosed) = (Vec::new(), None, [true; 2], [0; 2]);
        let mut lexer =
            Lexer { passage, text, sign, names, style, closes, unclosed, rules, skipped };
        lexer.scan(start);
        lexer
    };
    let mut lexer = scan(Style::default());
    if text.contains('\\') {
        // `"\\"` is meant as one backslash.
        let is_doubled = |piece: &Piece| matches!(&piece.shape, Shape::Quoted(Kind::Text(text)) if text.starts_with(r"\\"));
        let flaws = lexer.flaws() + usize::from(lexer.pieces().any(is_doubled));
        let other = scan(Style { has_escapes: true, ..lexer.style });
        lexer = Some(other).filter(|other| other.flaws() < flaws).unwrap_or(lexer);
    }
    if lexer.pieces().any(|piece| matches!(piece.shape, Shape::Class(_))) {
        lexer = scan(Style { has_classes: true, ..lexer.style });
    }
    if text.contains("; ") && lexer.pieces().any(|piece| matches!(piece.shape, Shape::Quoted(_))) {
        let other = scan(Style { has_remarks: true, ..lexer.style });
        let is_keyword = |piece: &Piece| matches!(piece.shape, Shape::Word) && heads[0].is_angled;
        lexer = Some(other).filter(|other| !other.pieces().any(is_keyword)).unwrap_or(lexer);
    }
    if let Some(line) = lexer.skipped {
        report.add(Warning::Doubt(Doubt::Title), passage.place(line));
    }
    lexer.rules
}

/// What a first pass shows about the whole text.
#[derive(Clone, Copy, Default)]
struct Style {
    has_escapes: bool,
    /// Some brackets are plainly a class, so `[eE]` is one too.
    has_classes: bool,
    /// All keywords have quotes, so words after a `;` are a comment.
    has_remarks: bool,
}

struct Lexer<'a> {
    passage: &'a Passage,
    text: &'a str,
    /// The one after each rule's name.
    sign: &'static str,
    /// Those of the rules that begin a line.
    names: &'a FxHashSet<String>,
    style: Style,
    /// Up to where a `"` and a `'` are known not to be closed.
    unclosed: [usize; 2],
    /// Whether a `/*` and a `(*` may yet be closed.
    closes: [bool; 2],
    rules: Vec<Rule>,
    /// The first line that was skipped as text between rules, and may be more.
    skipped: Option<Range<usize>>,
}

impl Lexer<'_> {
    fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.rules.iter().flat_map(|rule| &rule.pieces)
    }

    fn flaws(&self) -> usize {
        let is_bad = |piece: &Piece| matches!(piece.shape, Shape::Quoted(Kind::Bad(_)));
        self.pieces().filter(|piece| piece.is_lone_quote() || is_bad(piece)).count()
    }

    fn head(&self, at: usize) -> Option<Head> {
        layout::head(self.text, at).filter(|head| head.sign == self.sign)
    }

    fn scan(&mut self, mut at: usize) {
        let text = self.text;
        // Line ends since the last piece, the column if none is on this line, and that of the head.
        let (mut breaks, mut column, mut margin) = (0, Some(0), 0);
        let (mut is_in_text, mut comment) = (false, None);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            if is_blank(first) {
                breaks += usize::from(is_line_end(first) && !rest.starts_with("\r\n"));
                column = if is_line_end(first) { Some(0) } else { column.map(|c| c + 1) };
                at += first.len_utf8();
            } else if let Some(length) = self.symbol(at, breaks) {
                self.push(Shape::Symbol, at..at + length);
                (at, breaks, column) = (at + length, 0, None);
            } else if let Some(length) = self.comment(at, column) {
                let is_only = self.rules.last().is_some_and(|rule| rule.pieces.is_empty());
                if is_only && breaks < 2 && rest[1..].starts_with('*') {
                    comment.get_or_insert(at..at + length);
                }
                at += length;
            } else if let Some(head) = column.and_then(|_| self.head(at)) {
                self.describe(comment.take());
                self.begin(head.name, head.end);
                margin = column.unwrap_or_default();
                (at, breaks, column, is_in_text) = (head.end, 0, None, false);
            } else if is_in_text || breaks > 1 && column <= Some(margin) && self.is_text(rest) {
                let line = layout::line(rest);
                let is_like_rule = line.contains(['|', '"'])
                    || line.starts_with(char::is_alphabetic) && !line.trim_end().ends_with('.');
                if is_like_rule && line.contains('<') || line.contains(self.sign) {
                    self.skipped.get_or_insert(at..at + line.len());
                }
                (at, is_in_text) = (at + line.len(), true);
            } else if let Some(name) = self.name_before_sign(rest) {
                at += self.sign.len();
                self.begin(name, at);
                (breaks, column) = (0, None);
            } else {
                let (shape, length) = self.piece(at, first);
                self.push(shape, at..at + length);
                (at, breaks, column) = (at + length, 0, None);
            }
        }
        self.describe(comment);
    }

    fn begin(&mut self, name: Range<usize>, end: usize) {
        let written = &self.text[name.clone()];
        self.rules.push(Rule {
            name: layout::name(written),
            is_angled: written.starts_with('<'),
            head: [name, end - self.sign.len()..end],
            pieces: Vec::new(),
        });
    }

    fn push(&mut self, shape: Shape, range: Range<usize>) {
        if let Some(rule) = self.rules.last_mut() {
            rule.pieces.push(Piece { shape, range });
        }
    }

    /// Makes `comment` the body of the last rule, if that has nothing else but its end.
    fn describe(&mut self, comment: Option<Range<usize>>) {
        if let Some((range, Rule { pieces, head, .. })) = comment.zip(self.rules.last_mut())
            && matches!(&pieces[..], [] | [Piece { shape: Shape::Sign(';' | '.'), .. }])
            && head[1].end <= range.start
            && !layout::says_empty(&self.text[range.clone()])
        {
            pieces.insert(0, Piece { shape: Shape::Prose, range });
        }
    }

    /// Takes back the last piece, if it is the name of a rule that begins within a line.
    fn name_before_sign(&mut self, rest: &str) -> Option<Range<usize>> {
        let pieces = &mut self.rules.last_mut().filter(|_| self.sign == "::=")?.pieces;
        let is_name = |last: &mut Piece| matches!(last.shape, Shape::Name | Shape::Word);
        pieces.pop_if(|last| rest.starts_with("::=") && is_name(last)).map(|name| name.range)
    }

    /// Whether a line that is set off from the rule above is a heading or a paragraph.
    fn is_text(&self, line: &str) -> bool {
        let last = self.rules.last().and_then(|rule| rule.pieces.last());
        let goes_on = |last: &Piece| matches!(last.sign(), Some('|' | '[' | '{'));
        !last.is_some_and(goes_on)
            && !line.starts_with(['|', '<', '[', ']', '{', '}', '(', ')', '"', '\'', '!', ';', '.'])
    }

    /// The length of the signs at `at`, if they are all of their rule's body: `||`, `]->`, `/*`.
    fn symbol(&self, at: usize, breaks: usize) -> Option<usize> {
        self.rules.last().filter(|rule| rule.pieces.is_empty() && breaks < 2)?;
        const LONGEST: usize = 8;
        let signs = self.text[at..].bytes().take(LONGEST).take_while(u8::is_ascii_punctuation);
        let (symbol, rest) = self.text[at..].split_at(signs.count());
        let is_quoted = ['"', '\''].iter().any(|&quote| symbol.matches(quote).count() > 1);
        let is_choice = symbol.trim_matches('|').contains('|');
        if symbol.is_empty() || is_quoted || is_choice || symbol.ends_with(';') || symbol == "!!" {
            return None;
        }
        let next = rest.trim_start_matches(is_blank);
        let breaks =
            rest[..rest.len() - next.len()].replace("\r\n", "\n").matches(is_line_end).count();
        let is_set_off = breaks > 1 && !next.starts_with(['<', '|']);
        let is_over = breaks > 0
            && (is_set_off
                || layout::is_comment_line(next)
                || self.head(self.text.len() - next.len()).is_some());
        (next.is_empty() || next.starts_with("!!") || is_over).then_some(symbol.len())
    }

    /// The length of the comment at `at`. `column` is given at the start of a line.
    fn comment(&mut self, at: usize, column: Option<usize>) -> Option<usize> {
        let rest = &self.text[at..];
        let is_apart = self.text[..at].ends_with(|last| is_blank(last) || ";.".contains(last));
        if let Some(length) = column.and_then(|_| layout::paragraph(rest)) {
            return Some(length);
        }
        let kind = usize::from(rest.starts_with('('));
        let is_listed = || rest[2..].trim_start_matches(is_space).starts_with(['|', ')']);
        if (rest.starts_with("/*") || rest.starts_with("(*")) && self.closes[kind] && !is_listed() {
            let length = layout::block_comment(rest)?.ok();
            self.closes[kind] = length.is_some();
            return length;
        }
        let mark = ["//", "#", ";", "--"].into_iter().find(|mark| rest.starts_with(mark))?;
        let after = rest[mark.len()..].trim_start_matches(is_space);
        let is_comment = match mark {
            _ if terminals::value(rest).is_some() => false,
            "--" => column == Some(0),
            ";" if column.is_none() => {
                let words =
                    || &after[..run(after, |next| !is_line_end(next) && !";|=→".contains(next))];
                self.style.has_remarks
                    && is_apart
                    && after.starts_with(char::is_alphabetic)
                    && after[words().len()..].chars().next().is_none_or(is_line_end)
            }
            ";" => !after.is_empty() && !after.starts_with(is_line_end),
            _ if column.is_some() => true,
            "#" => is_apart && rest[1..].starts_with(is_space) && after.starts_with(is_name_part),
            _ => is_apart && !after.is_empty() && !after.starts_with(['<', '|', '\n', '\r']),
        };
        is_comment.then(|| layout::line(rest).len())
    }

    /// The piece at `at`, which begins with `first`, and its length.
    fn piece(&mut self, at: usize, first: char) -> (Shape, usize) {
        let rest = &self.text[at..];
        if let Some(string) = self.string(at, first) {
            return string;
        }
        let class = |inside, length| {
            let place = self.passage.place(at..at + length);
            (Shape::Class(terminals::borrowed_class(inside, place)), length)
        };
        match first {
            '<' if let Some(length) = layout::angled(rest)
                && (!rest[1..].starts_with(is_space) || self.is_rule(&rest[..length])) =>
            {
                (Shape::Name, length)
            }
            '[' if let Some(inside) = terminals::bracketed(rest).filter(|i| self.is_class(i)) => {
                class(inside, inside.len() + 2)
            }
            '#' if let Some(length) = terminals::value(rest) => class(&rest[..length], length),
            '?' if let Some(length) = self.special(at) => (Shape::Prose, length),
            '{' if self.text[..at].ends_with(['>', ')', ']', '"', '\''])
                && let (Kind::Postfix(min, max @ (None | Some(2..))), length) =
                    terminals::count(rest) =>
            {
                (Shape::Count(min, max), length)
            }
            '!' if rest.starts_with("!!") => (Shape::Note, self.note(at)),
            '.' if rest.starts_with("..") => (Shape::Ellipsis, run(rest, |next| next == '.')),
            '…' => (Shape::Ellipsis, first.len_utf8()),
            _ if is_name_part(first) => (Shape::Word, layout::word(rest)),
            _ => (Shape::Sign(first), first.len_utf8()),
        }
    }

    /// The string at `at`, if `first` is a quote that opens one.
    fn string(&mut self, at: usize, first: char) -> Option<(Shape, usize)> {
        let quote = "\"'".find(first).filter(|&quote| self.unclosed[quote] <= at)?;
        let rest = &self.text[at..];
        let string = terminals::string(rest, self.style.has_escapes);
        let (string, length) = string.map_err(|length| self.unclosed[quote] = at + length).ok()?;
        (!self.holds_rule(&rest[..length])).then_some((Shape::Quoted(string), length))
    }

    /// The length of the `? … ?` at `at`, which is borrowed from ISO's EBNF. It stands where no item
    /// ends, and begins with a word or a string.
    fn special(&self, at: usize) -> Option<usize> {
        let before = self.text[..at].trim_end_matches(is_blank);
        let rest =
            before.ends_with(['=', '|', '(', '[', '{', ',', '→']).then(|| &self.text[at + 1..])?;
        let (inside, after) =
            rest.split_at(run(rest, |next| !is_line_end(next) && !"?|".contains(next)));
        let opens = |first| is_name_part(first) || "\"'".contains(first);
        (inside.trim_start().starts_with(opens) && after.starts_with('?'))
            .then_some(inside.len() + 2)
    }

    fn is_rule(&self, written: &str) -> bool {
        self.names.contains(&layout::name(written))
    }

    /// Whether quotes are around a rule's name, as in `" <text> "`, and so are terminals.
    fn holds_rule(&self, string: &str) -> bool {
        let is_rule =
            |rest: &str| layout::angled(rest).is_some_and(|end| self.is_rule(&rest[..end]));
        string[1..].starts_with([' ', '{', '['])
            && string.match_indices('<').any(|(at, _)| is_rule(&string[at..]))
    }

    fn is_class(&self, inside: &str) -> bool {
        let is_distinct =
            || inside.chars().collect::<FxHashSet<_>>().len() == inside.chars().count();
        let is_word = inside.len() > 2 && inside.chars().all(|next| next.is_uppercase());
        let may_be_class = self.style.has_classes
            && !inside.is_empty()
            && !inside.contains(['<', '|', '[', ' '])
            && !is_word
            && is_distinct();
        !self.is_rule(inside) && (terminals::is_class(inside) || may_be_class)
    }

    /// The length of the note at `at`. It goes on over each line that begins with a small letter.
    fn note(&self, at: usize) -> usize {
        let mut end = at + layout::line(&self.text[at..]).len();
        loop {
            let rest = self.text[end..].strip_prefix('\r').unwrap_or(&self.text[end..]);
            let next = rest.strip_prefix('\n').unwrap_or(rest).trim_start_matches(is_space);
            let start = self.text.len() - next.len();
            if !next.starts_with(char::is_lowercase) || self.head(start).is_some() {
                return self.text[at..end].trim_end().len();
            }
            end = start + layout::line(next).len();
        }
    }
}
