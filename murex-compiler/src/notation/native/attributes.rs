//! The `#![…]` options of a body, and the `#[…]` before an item.

use std::sync::Arc;

use super::cursor::Cursor;
use super::expr::Parser;
use super::token::{Bracket, Kind, Token};
use crate::diagnostic::{Lexing, Native, Notation, Place, Reading, Tokens};
use crate::notation::ast::{Alphabet, Associativity, Commands, Expr, ModeChange, Name};
use crate::notation::body::Body;

const OPTIONS: [&str; 9] = [
    "deterministic",
    "unambiguous",
    "compact",
    "lexer",
    "keep",
    "keep_skipped",
    "skip",
    "word",
    "tokens",
];

/// The options and attributes that take something in parentheses.
const WITH_ARGUMENTS: [&str; 11] = [
    "keep",
    "keep_skipped",
    "skip",
    "word",
    "tokens",
    "mode",
    "push",
    "switch",
    "as",
    "notation",
    "describe",
];

/// The `#[…]` before an item.
#[derive(Default)]
pub struct Attributes {
    pub alphabet: Option<(Alphabet, Place)>,
    pub replace: Option<Place>,
    pub token: Option<Place>,
    pub ignore_case: Option<Place>,
    pub tightest_first: Option<Place>,
    pub ignore_code: Option<Place>,
    pub empty_elements: Option<Place>,
    pub notation: Option<(Notation, Place)>,
    pub spaced: Option<Place>,
    pub description: Option<(Arc<str>, Place)>,
    pub commands: Commands,
}

/// The names in `(a, b)`, if that is all of `tokens`.
fn names(tokens: &[Token]) -> Option<Vec<Name>> {
    let mut outer = Cursor::new(tokens);
    let list = (outer.peek(0) == Some(&Kind::Open(Bracket::Round))).then(|| outer.group())?;
    let (mut cursor, mut names) = (Cursor::new(&list), Vec::new());
    while let Some(name) = cursor.name() {
        names.push(name);
        if !cursor.eat(',') {
            break;
        }
    }
    (cursor.peek(0).is_none() && outer.peek(0).is_none()).then_some(names)
}

/// The words in `("an operator")`, if that is all of `tokens` and they fit in a line of a message.
fn description(tokens: &[Token]) -> Option<&str> {
    let [open, Token { kind: Kind::Str(words), .. }, _] = tokens else { return None };
    let is_plain =
        |character: char| "\"'\\".contains(character) || character.escape_debug().len() == 1;
    let is_line = !words.trim().is_empty() && words.chars().all(is_plain);
    (open.kind == Kind::Open(Bracket::Round) && is_line).then_some(words)
}

impl Parser<'_> {
    /// Records the `#![…]` options here, and gives the `#[…]` attributes.
    pub(super) fn attributes(&mut self, body: &mut Body) -> Attributes {
        let mut attributes = Attributes::default();
        loop {
            let inner = self.cursor.is(1, '!');
            let open = 1 + usize::from(inner);
            if !self.cursor.is(0, '#')
                || self.cursor.peek(open) != Some(&Kind::Open(Bracket::Square))
            {
                return attributes;
            }
            let (before, start) = (self.cursor, self.cursor.place(0));
            self.cursor.advance(open);
            let mut bracket = self.cursor;
            let contents = self.cursor.group();
            let place = start.to(&self.cursor.previous());
            let takes_more = |word: &&str| WITH_ARGUMENTS.contains(word);
            let word = Cursor::new(&contents).ident(0);
            match (inner, word.filter(|word| contents.len() == 1 || takes_more(word))) {
                (true, Some(word)) if OPTIONS.contains(&word) && !body.items.is_empty() => {
                    self.report.add(Native::LateOption, place);
                }
                (true, Some("keep")) => match names(&contents[1..]) {
                    Some(names) => body.keep.get_or_insert_default().extend(names),
                    None => self.report.add(Native::NeedsNames("keep"), place),
                },
                (true, Some("keep_skipped")) => match names(&contents[1..]) {
                    Some(names) => body.keep_skipped.extend(names),
                    None => self.report.add(Native::NeedsNames("keep_skipped"), place),
                },
                (true, Some("tokens")) => match names(&contents[1..]) {
                    Some(names) => body.tokens.extend(names),
                    None => self.report.add(Native::NeedsNames("tokens"), place),
                },
                (true, Some("skip")) => {
                    body.skip.extend(self.setting("skip", bracket.tree(), place))
                }
                (true, Some("word")) => {
                    body.word.extend(self.setting("word", bracket.tree(), place))
                }
                (true, Some("deterministic")) => body.options.deterministic = Some(place),
                (true, Some("unambiguous")) => body.options.unambiguous = Some(place),
                (true, Some("compact")) => body.options.compact = true,
                (true, Some("lexer")) => body.options.lexer = Some(place),
                (true, _) => self.report.add(Native::UnknownOption, place),
                (false, Some("replace")) => attributes.replace = Some(place),
                (false, Some("token")) => attributes.token = Some(place),
                (false, Some("ignore_case")) => attributes.ignore_case = Some(place),
                (false, Some("tightest_first")) => attributes.tightest_first = Some(place),
                (false, Some("ignore_code")) => attributes.ignore_code = Some(place),
                (false, Some("empty_elements")) => attributes.empty_elements = Some(place),
                (false, Some("notation")) => match names(&contents[1..]).as_deref() {
                    Some([word]) if let Some(notation) = Notation::named(&word.text) => {
                        attributes.notation = Some((notation, place));
                    }
                    _ => self.report.add(Reading::UnknownNotation, place),
                },
                (false, Some("describe")) => match description(&contents[1..]) {
                    Some(words) => attributes.description = Some((words.into(), place)),
                    None => self.report.add(Native::NeedsDescription, place),
                },
                (false, Some("spaced")) => attributes.spaced = Some(place),
                (false, Some(word @ ("mode" | "push" | "pop" | "switch" | "as" | "more"))) => {
                    self.command(word, &contents[1..], place, &mut attributes.commands);
                }
                (false, Some("adjacent" | "lazy")) => {
                    self.cursor = before;
                    return attributes;
                }
                (false, Some(word))
                    if let Some(how) = Associativity::ALL.iter().find(|how| how.word() == word) =>
                {
                    self.report.add(Native::MisplacedLevel(how.word()), place);
                }
                (false, Some(word @ ("bytes" | "unicode"))) => {
                    let alphabet =
                        if word == "bytes" { Alphabet::Bytes } else { Alphabet::Unicode };
                    if attributes.alphabet.is_some_and(|(earlier, _)| earlier != alphabet) {
                        self.report.add(Native::TwoAlphabets, place.clone());
                    }
                    attributes.alphabet = Some((alphabet, place));
                }
                (false, _) => self.report.add(Native::UnknownAttribute, place),
            }
        }
    }

    /// Adds the attribute `word`, after which come `rest`, to the `commands` of a token rule.
    fn command(&mut self, word: &str, rest: &[Token], place: Place, commands: &mut Commands) {
        commands.place.get_or_insert(place.clone());
        match (word, names(rest).as_deref()) {
            ("pop", _) => commands.changes.push(ModeChange::Pop),
            ("more", _) => commands.more = true,
            ("mode", Some(modes @ [_, ..])) => commands.modes.extend_from_slice(modes),
            ("push", Some([mode])) => commands.changes.push(ModeChange::Push(mode.clone())),
            ("switch", Some([mode])) => commands.changes.push(ModeChange::Switch(mode.clone())),
            ("as", Some([rule])) => commands.alias = Some(rule.clone()),
            _ => self.report.add(Lexing::NeedsName(word.into()), place),
        }
    }

    /// The expression in `[option(…)]`, which is all of `tokens`.
    fn setting(
        &mut self,
        option: &'static str,
        tokens: &[Token],
        place: Place,
    ) -> Option<(Expr, Place)> {
        let mut cursor = Cursor::new(tokens);
        while cursor.ident(0).is_none() {
            cursor.advance(1);
        }
        cursor.advance(1);
        let argument = cursor.tree();
        if argument[0].kind != Kind::Open(Bracket::Round)
            || !matches!(cursor.peek(0), Some(Kind::Close(_)))
        {
            self.report.add(Tokens::NeedsExpression(option), place);
            return None;
        }
        let (report, large_classes) = (&mut *self.report, &mut *self.large_classes);
        let expr = Parser { cursor: Cursor::new(argument), report, large_classes }.union(0);
        expr.map(|expr| (expr, place)).map_err(|error| self.report.push(error)).ok()
    }
}
