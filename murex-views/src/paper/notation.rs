//! Spells terms and stack symbols as the paper does: `μx. 1 + x·a`, `1·t`, `t·a`.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::{self, Write};

use murex_compiler::derive::{Automaton, Symbol};
use murex_compiler::term::{Binder, ByteSet, Id, Rule, RuleId, Term, TermId};

use crate::escape;
use crate::terminals::Codes;

/// The most characters of a definition, and of a symbol. Terms share their parts, so in full they
/// can be exponentially long, and the symbols of one literal are quadratic together.
const DEFINITION_ROOM: usize = 10_000;
const SYMBOL_ROOM: usize = 400;

/// How tightly a place binds what stands in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Alone,
    Alternative,
    Factor,
    Repeated,
}

pub struct Notation<'a> {
    automaton: &'a Automaton,
    /// The name of the whole expression: `t`, unless a rule has that.
    pub whole: String,
    /// What each rule is called from outside. A μ is called `t₁`, `t₂` and so on, and the copies
    /// that conditions and tokens make of a rule are numbered in the same way.
    names: Vec<String>,
    /// Each byte: a letter as itself unless that is also a name, and any other in quotes.
    bytes: Vec<String>,
    /// With a lexer, these stand in place of `bytes`.
    codes: Option<&'a Codes>,
    /// The symbols that a variable gives rise to, which the paper writes without `1·`.
    spontaneous: HashSet<Symbol>,
}

/// With a lexer, the rules of tokens are left empty.
fn is_shown(rule: &Rule, codes: Option<&Codes>) -> bool {
    codes.is_none() || rule.body != TermId::ZERO
}

impl<'a> Notation<'a> {
    pub fn new(automaton: &'a Automaton, codes: Option<&'a Codes>) -> Self {
        let grammar = &automaton.grammar;
        let written: HashSet<_> = grammar.rules.iter().map(|rule| &*rule.name).collect();
        let whole = if written.contains("t") { "t′" } else { "t" }.to_owned();
        // For each name: how many rules have it, and how many of them have been given a number.
        let mut copies = HashMap::<&str, (usize, usize)>::new();
        for rule in grammar
            .rules
            .iter()
            .filter(|rule| rule.binder == Binder::Named && is_shown(rule, codes))
        {
            copies.entry(&rule.name).or_default().0 += 1;
        }
        let mut inner = 0;
        let names = grammar.rules.iter().enumerate().map(|(index, rule)| match rule.binder {
            Binder::Named => match copies.get_mut(&*rule.name) {
                Some((2.., numbered)) => {
                    *numbered += 1;
                    format!("{}{}", rule.name, subscript(*numbered))
                }
                _ => rule.name.to_string(),
            },
            Binder::Mu if grammar.terms[grammar.start] == Term::Rule(RuleId::new(index)) => {
                whole.clone()
            }
            Binder::Mu => {
                inner += 1;
                format!("{whole}{}", subscript(inner))
            }
        });
        let names = names.collect();
        let bytes = (0..=u8::MAX).map(|byte| {
            let letter = char::from(byte).to_string();
            let is_free = byte.is_ascii_alphabetic() && byte != b't' && !written.contains(&*letter);
            if is_free { letter } else { escape::literal(&[byte]) }
        });

        let mut seen = HashSet::from([Automaton::START]);
        let mut spontaneous = HashSet::new();
        for step in automaton.symbols.iter().flat_map(|symbol| &symbol.moves) {
            for (depth, &symbol) in step.stack.iter().enumerate() {
                if seen.insert(symbol) && depth == 0 && step.on.is_none() {
                    spontaneous.insert(symbol);
                }
            }
        }
        Self { automaton, whole, names, bytes: bytes.collect(), codes, spontaneous }
    }

    /// Each name with what it stands for, the whole expression first.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, String)> {
        let grammar = &self.automaton.grammar;
        let whole = self.spell(DEFINITION_ROOM, Some(0), |s| s.term(grammar.start, Place::Alone));
        let rules = self.names.iter().enumerate().filter(|(_, name)| **name != self.whole);
        let rules = rules.filter(|&(index, _)| is_shown(&grammar.rules[index], self.codes));
        let rules = rules.map(|(index, name)| {
            let rule = &grammar.rules[index];
            let text = match rule.binder {
                Binder::Named => {
                    self.spell(DEFINITION_ROOM, Some(0), |s| s.term(rule.body, Place::Alone))
                }
                Binder::Mu => {
                    self.spell(DEFINITION_ROOM, Some(index), |s| s.mu(RuleId::new(index)))
                }
            };
            (name.as_str(), text)
        });
        [(self.whole.as_str(), whole)].into_iter().chain(rules)
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        if symbol == Automaton::START {
            return format!("1·{}", self.whole);
        }
        let unit = !self.spontaneous.contains(&symbol) || self.automaton.is_one(symbol);
        let factors = unit.then_some(TermId::ONE).into_iter();
        let factors = factors.chain(self.automaton.factors(symbol));
        self.spell(SYMBOL_ROOM, None, |speller| speller.list(factors, "·", Place::Factor))
    }

    /// One byte, or several in braces.
    pub fn terminals(&self, set: ByteSet) -> Cow<'_, str> {
        let spelled = |byte| &self.bytes[usize::from(byte)];
        match set.iter().next() {
            _ if let Some(codes) = self.codes => match &codes.items(set)[..] {
                [only] => only.clone().into(),
                items => format!("{{{}}}", items.join(", ")).into(),
            },
            Some(byte) if set.len() == 1 => spelled(byte).into(),
            _ => format!("{{{}}}", items(set, |byte| spelled(byte).clone()).join(", ")).into(),
        }
    }

    fn spell(
        &self,
        room: usize,
        unfold_from: Option<usize>,
        write: impl FnOnce(&mut Speller) -> fmt::Result,
    ) -> String {
        let mut speller =
            Speller { notation: self, text: String::new(), room, unfold_from, bound: Vec::new() };
        if write(&mut speller).is_err() {
            speller.text.push('…');
        }
        speller.text
    }
}

/// The bytes of a set, with long runs as ranges.
pub fn items(set: ByteSet, spell: impl Fn(u8) -> String) -> Vec<String> {
    let mut items = Vec::new();
    for range in set.ranges() {
        if range.len() > 3 {
            items.push(format!("{}..={}", spell(*range.start()), spell(*range.end())));
        } else {
            items.extend(range.map(&spell));
        }
    }
    items
}

pub fn subscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// Writes one expression, and fails when its room is used up. It never follows a named rule, so
/// the compiler's limit on nesting bounds its recursion.
struct Speller<'a> {
    notation: &'a Notation<'a>,
    text: String,
    room: usize,
    /// The μs from this index on are written out. Those before it enclose them, and go by name.
    unfold_from: Option<usize>,
    /// The μs that are being written out, whose variables are in scope.
    bound: Vec<RuleId>,
}

impl Write for Speller<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.room = self.room.checked_sub(piece.chars().count()).ok_or(fmt::Error)?;
        self.text.write_str(piece)
    }
}

impl Speller<'_> {
    fn term(&mut self, term: TermId, place: Place) -> fmt::Result {
        let notation = self.notation;
        let grammar = &notation.automaton.grammar;
        match grammar.terms[term] {
            Term::Zero => self.write_str("0"),
            Term::One => self.write_str("1"),
            Term::Bytes(set) => self.write_str(&notation.terminals(set)),
            Term::Union(ref parts) => self.group(place > Place::Alternative, |speller| {
                speller.list(parts.iter().copied(), " + ", Place::Alternative)
            }),
            Term::Seq(ref parts) => self.group(place > Place::Factor, |speller| {
                speller.list(parts.iter().copied(), "·", Place::Factor)
            }),
            Term::Repeat { body, min, max } => self.group(place > Place::Factor, |speller| {
                speller.term(body, Place::Repeated)?;
                match (min, max) {
                    (0, None) => speller.write_str("*"),
                    (_, None) => write!(speller, "{{{min},}}"),
                    (_, Some(max)) if max == min => write!(speller, "{{{min}}}"),
                    (_, Some(max)) => write!(speller, "{{{min},{max}}}"),
                }
            }),
            Term::Rule(rule) if self.bound.contains(&rule) => {
                self.write_str(&grammar.rule(rule).name)
            }
            Term::Rule(rule)
                if grammar.rule(rule).binder == Binder::Mu
                    && self.unfold_from.is_some_and(|first| rule.index() >= first) =>
            {
                self.group(place > Place::Alone, |speller| speller.mu(rule))
            }
            Term::Rule(rule) => self.write_str(&notation.names[rule.index()]),
        }
    }

    fn mu(&mut self, id: RuleId) -> fmt::Result {
        let rule = self.notation.automaton.grammar.rule(id);
        write!(self, "μ{}. ", rule.name)?;
        self.bound.push(id);
        self.term(rule.body, Place::Alone)?;
        self.bound.pop();
        Ok(())
    }

    fn list(
        &mut self,
        terms: impl Iterator<Item = TermId>,
        separator: &str,
        place: Place,
    ) -> fmt::Result {
        for (index, term) in terms.enumerate() {
            self.write_str(if index == 0 { "" } else { separator })?;
            self.term(term, place)?;
        }
        Ok(())
    }

    fn group(&mut self, needed: bool, inner: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        self.write_str(if needed { "(" } else { "" })?;
        inner(self)?;
        self.write_str(if needed { ")" } else { "" })
    }
}
