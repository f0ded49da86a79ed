//! An error in terms of tokens: what stands at the fault, and which kinds could have.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use hashbrown::HashSet;
use rustc_hash::FxBuildHasher;

use super::checker::{Checker, Fault, Reason};
use super::longest::Place;
use super::nested::Nested;
use super::scanner::{Flaw, Setting};
use super::window::{Edge, Window};
use crate::engine::limits::Limits;
use crate::engine::machine::Machine;
use crate::format::byte_set::ByteSet;
use crate::format::lexer::{Exit, Kind, Lexer, Mode, State};
use crate::report::{
    Choice, Context, Descriptions, Error, Expected, Phrase, Position, Shortlist, Wanted, Words,
};

/// The most characters of a token that a message shows.
const SHOWN: usize = 32;

/// The kinds of token that can come next.
pub struct Next {
    /// In ascending order.
    pub kinds: Vec<Kind>,
    /// Text was skipped just before.
    pub is_spaced: bool,
    pub end: bool,
    /// The bytes that they begin with.
    bytes: ByteSet,
}

impl Next {
    pub fn of(lexer: &Lexer, machine: &Machine, mode: Mode, is_spaced: bool) -> Self {
        let firsts = machine.next_bytes();
        let leads = firsts.iter().filter(|&byte| usize::from(byte) >= lexer.short_codes);
        let seconds = leads.filter_map(|lead| {
            let mut machine = machine.clone();
            machine.feed(&[lead], 0, &Limits::NONE).ok().map(|()| (lead, machine.next_bytes()))
        });
        let seconds: Vec<_> = seconds.collect();
        let can_come = |&kind: &Kind| match *lexer.code(kind, is_spaced).as_bytes() {
            [code] => firsts.contains(code),
            [lead, code] => seconds.iter().any(|&(own, set)| own == lead && set.contains(code)),
            _ => false,
        };
        // After a `#[more]`, a token may end in another mode than it begins in.
        let is_here = |&kind: &Kind| lexer.mode(kind) == mode;
        let mores = lexer.kinds().filter(|kind| is_here(kind) && lexer.is_more(*kind));
        let mores = mores.fold(ByteSet::EMPTY, |all, kind| all | lexer.first(kind));
        let kinds = lexer.kinds().filter(|kind| is_here(kind) || !mores.is_empty());
        let kinds: Vec<_> = kinds.filter(can_come).collect();
        let first = |kind: &Kind| if is_here(kind) { lexer.first(*kind) } else { mores };
        let bytes = kinds.iter().map(first).fold(ByteSet::EMPTY, |all, first| all | first);
        Self { kinds, is_spaced, end: machine.is_accepting(), bytes }
    }

    pub fn expected(&self) -> Expected {
        Expected::starts(self.bytes, self.end)
    }

    fn fits(&self, lexer: &Lexer, kind: Kind) -> bool {
        lexer.code(kind, false).length == 0 || self.kinds.binary_search(&kind).is_ok()
    }

    /// Whether a match in `state` may become one of these tokens, or skipped text.
    pub fn admits(&self, lexer: &Lexer, state: State) -> bool {
        reachable(lexer, state).any(|(kind, _)| self.fits(lexer, kind))
    }
}

/// The kinds that all the text from `start` on is a beginning of, if the DFA has stopped at `stop`.
fn unfinished(setting: &Setting, start: usize, (state, stop): Place) -> Vec<Kind> {
    let Setting { tables, lexer, window, limits } = *setting;
    let (mut kinds, mut asked) = (Vec::new(), ByteSet::EMPTY);
    for (kind, selector) in reachable(lexer, state) {
        // For a token that nests, the DFA takes too much, or has stopped early.
        let is_open = selector.map_or(stop == window.end(), |selector| {
            let is_new = !asked.contains(selector);
            asked |= ByteSet::single(selector);
            let window = Window { edge: Edge::More, ..window };
            is_new && Nested::default().longest(tables, selector, start, window, limits).is_err()
        });
        kinds.extend(is_open.then_some(kind));
    }
    kinds
}

/// The kinds that a match in `state` can come to have, the nearest first. One that nests comes with
/// its selector.
fn reachable(lexer: &Lexer, state: State) -> impl Iterator<Item = (Kind, Option<u8>)> {
    let (mut queue, mut done) = (alloc::vec![state], 0);
    let mut seen = HashSet::<_, FxBuildHasher>::from_iter([state]);
    let states = core::iter::from_fn(move || {
        let state = *queue.get(done)?;
        let nexts = (0..=u8::MAX).filter_map(|byte| lexer.next(state, byte));
        queue.extend(nexts.filter(|&next| seen.insert(next)));
        done += 1;
        Some(state)
    });
    states.flat_map(|state| {
        let exits = lexer.exits(state).map(|exit| match exit {
            Exit::Ahead(_, kind) => (kind, None),
            Exit::Nested(selector, kind) => (kind, Some(selector)),
        });
        exits.chain(lexer.record(state).kind.map(|kind| (kind, None)))
    })
}

/// The error for a `fault` of `checker`, and the kinds that could have come there. `base` is the
/// position of the window.
#[cold]
pub fn error(setting: &Setting, checker: &Checker, fault: Fault, base: Position) -> (Error, Next) {
    let Setting { tables, lexer, window, limits } = *setting;
    let descriptions = Descriptions::of(tables.get());
    let describer = Describer { lexer, descriptions, window, base };
    let (position, rest) = (describer.position(fault.start), window.from(fault.start));
    let mode = match fault.reason {
        Reason::Token(token) | Reason::Lexer(Flaw::Pop(token)) => lexer.mode(token.kind),
        _ => checker.scanner.mode,
    };
    let next = Next::of(lexer, &checker.machine, mode, fault.is_spaced);
    let (wanted, list) = wanted(lexer, Vec::new(), &next.kinds, next.end);
    let mut words = Words { list: Some(list), is_lexed: true, ..Words::NONE };
    let mut error = Error::at_token(position, rest, next.expected());
    match fault.reason {
        Reason::Lexer(Flaw::Limit(cause)) => {
            return (Error::new(&checker.machine, position, rest, cause, limits), next);
        }
        Reason::End => {}
        Reason::Token(token) | Reason::Lexer(Flaw::Pop(token)) => {
            let text = &rest[..token.end - fault.start];
            words.title = Some(format!("unexpected {}", quoted(text)).into());
            error = error.spanning(text.len());
            if let Reason::Lexer(_) = fault.reason {
                words.remark = Some("it ends a mode, and there is none to go back to".into());
            }
        }
        Reason::Lexer(Flaw::NoToken { start, stop: (state, stop) }) => {
            let open = unfinished(setting, start, (state, stop));
            if open.iter().any(|&kind| next.fits(lexer, kind)) {
                error = error.unfinished();
            }
            match open.first() {
                _ if stop == fault.start => words.remark = Some("no token begins with it".into()),
                Some(_) => words.title = Some(describer.cut_short(state, &open).into()),
                None if lexer.record(state).may_nest => {
                    words.remark = Some("no token matches here".into())
                }
                None => words.title = Some(describer.broken(state, stop)),
            }
        }
    }
    // An unclosed comment may have been read as the tokens `/` and `*`.
    if let Some((start, stop)) = checker.scanner.unfinished
        && (window.base..=fault.start).contains(&start)
        && describer.is_delimited(stop.0)
        && let open @ [_, ..] = &unfinished(setting, start, stop)[..]
    {
        let (name, at) = (describer.name(open.iter().copied()), describer.position(start));
        words.remark =
            Some(Phrase::at(&format!("the {name} that begins at "), at, " is not closed"));
    }
    let context = Context { wanted: wanted.into(), open: [].into(), words };
    (error.with_context(Some(context)).described(descriptions), next)
}

struct Describer<'a> {
    lexer: &'a Lexer<'a>,
    descriptions: Descriptions<'a>,
    window: Window<'a>,
    base: Position,
}

impl Describer<'_> {
    fn position(&self, offset: usize) -> Position {
        self.base.after(&self.window.bytes[..offset - self.window.base])
    }

    /// What a match was to become, which could have had these kinds.
    fn name(&self, mut kinds: impl Iterator<Item = Kind>) -> String {
        let kind = kinds.find(|&kind| !self.lexer.is_more(kind));
        match kind.map(|kind| (self.lexer.literal(kind), self.lexer.rule(kind), kind)) {
            Some((Some(text), ..)) => quoted(text.as_bytes()),
            Some((_, Some(rule), _)) if let Some(noun) = self.descriptions.noun(rule) => {
                noun.into()
            }
            Some((_, Some(rule), _)) => format!("`{rule}`"),
            Some((.., kind)) if self.lexer.is_skipped(kind) => "skipped text".into(),
            _ => "token".into(),
        }
    }

    /// Whether a match in `state` is inside quotes, a comment or the like.
    fn is_delimited(&self, state: State) -> bool {
        let printable = (b' '..=b'~').filter(|&byte| self.lexer.next(state, byte).is_some());
        self.lexer.record(state).may_nest || printable.count() > 70
    }

    /// The words for a match that the input ends in. It is in `state`, and could have these kinds.
    fn cut_short(&self, state: State, kinds: &[Kind]) -> String {
        let name = self.name(kinds.iter().copied());
        match self.is_delimited(state) {
            true => format!("this {name} is not closed"),
            false => format!("the input ends inside this {name}"),
        }
    }

    /// The words for a match that cannot go on from `state` at `stop`.
    fn broken(&self, state: State, stop: usize) -> Phrase {
        let name = self.name(reachable(self.lexer, state).map(|(kind, _)| kind));
        let found = match self.window.get(stop) {
            Some(b'\r' | b'\n') if self.is_delimited(state) => {
                return format!("this {name} is not closed on its line").into();
            }
            Some(byte) if byte.is_ascii() => quoted(&[byte]),
            _ => "what is".into(),
        };
        Phrase::at(&format!("this {name} cannot go on with {found} at "), self.position(stop), "")
    }
}

/// A text as a Rust literal, cut short if it is long.
pub fn quoted(text: &[u8]) -> String {
    let Ok(text) = str::from_utf8(text) else {
        let more = if text.len() > SHOWN { "…" } else { "" };
        return format!("b\"{}\"{more}", text[..text.len().min(SHOWN)].escape_ascii());
    };
    let mut characters = text.chars();
    match (characters.next(), characters.next(), text.char_indices().nth(SHOWN)) {
        (Some(only), None, _) => format!("{only:?}"),
        (.., Some((cut, _))) => format!("{:?}…", &text[..cut]),
        _ => format!("{text:?}"),
    }
}

/// What is wanted, as data and as a list: these `rules`, then the tokens, then the end.
pub fn wanted(
    lexer: &Lexer,
    rules: Vec<&str>,
    kinds: &[Kind],
    end: bool,
) -> (Vec<Wanted>, Shortlist) {
    let named = |rule: &str, first| (Wanted::Rule(rule.into()), Choice::rule(rule, first));
    let mut all: Vec<_> = rules.into_iter().map(|rule| named(rule, ByteSet::EMPTY)).collect();
    let mut classes = ByteSet::EMPTY;
    for &kind in kinds {
        let shown = |text: &str| Choice::text(quoted(text.as_bytes()), lexer.first(kind));
        all.push(match (lexer.rule(kind), lexer.literal(kind)) {
            (Some(rule), None) => named(rule, lexer.first(kind)),
            (Some(rule), Some(text)) if !rule.starts_with('_') => {
                (Wanted::Rule(rule.into()), shown(text).of_rule(rule))
            }
            (_, Some(text)) if text.len() > 1 => (Wanted::Literal(text.into()), shown(text)),
            _ => {
                classes |= lexer.first(kind);
                continue;
            }
        });
    }
    all.sort_by(|a, b| a.0.cmp(&b.0));
    all.dedup_by(|a, b| a.0 == b.0);
    let (mut wanted, mut choices): (Vec<_>, Vec<_>) = all.into_iter().unzip();
    wanted.extend(classes.iter().map(Wanted::Byte).chain(end.then_some(Wanted::End)));
    choices.extend(Choice::characters(&Expected::starts(classes, end).listing()));
    (wanted, Shortlist::new(choices))
}
