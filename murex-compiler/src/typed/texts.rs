//! The texts that a node can have, if there are few, for variants that each stand for one.

use std::collections::BTreeSet;

use murex_runtime::private::lexer::Exit;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lexer::Lexer;
use crate::lexer::dfa::DEAD;
use crate::term::shortest::parts;
use crate::term::{Grammar, RuleId, Term, TermId};

/// A text, with `None` for any skipped text.
pub type Text = Vec<Option<u8>>;

/// Lists texts, up to some number. With more than there are variants, one is surely left over.
#[derive(Clone, Copy)]
pub struct Lister {
    most: usize,
    /// A longer text is cut to this length, and is then still longer than that of any variant.
    longest: usize,
    extent: Extent,
}

/// What a text is that of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// It neither begins nor ends with skipped text.
    Node,
    Sentence,
}

/// Some texts of a term.
pub struct Texts {
    /// The shortest first.
    pub some: Vec<Text>,
    pub is_all: bool,
}

type Set = BTreeSet<Text>;

impl Lister {
    pub fn for_variants(texts: &[String], extent: Extent) -> Self {
        let longest = texts.iter().map(String::len).max().unwrap_or(0);
        // Each text can come with and without skipped text after it, and a code can have two bytes.
        Self { most: 2 * texts.len() + 16, longest: 2 * longest + 32, extent }
    }

    /// The texts of `term`.
    pub fn texts(
        self,
        (grammar, term): (&Grammar, TermId),
        is_skipped: impl Fn(RuleId) -> bool,
        lexer: Option<&Lexer>,
    ) -> Texts {
        let mut set = self.sentences(grammar, term, is_skipped);
        let mut is_all = set.len() < self.most;
        if let Some(lexer) = lexer {
            let spelled = set.iter().flat_map(|codes| self.spelled(lexer, codes));
            set = spelled.take(self.most).collect();
            is_all &= set.len() < self.most;
        }
        let mut some: Vec<_> = set.into_iter().collect();
        if self.extent == Extent::Node {
            some.iter_mut().for_each(|text| _ = text.pop_if(|last| last.is_none()));
        }
        some.sort_by_key(|text| {
            (text.len(), !text.iter().flatten().all(u8::is_ascii_alphanumeric))
        });
        Texts { some, is_all }
    }

    /// A least fixed point, in which a set stops growing when it is full.
    fn sentences(
        self,
        grammar: &Grammar,
        root: TermId,
        is_skipped: impl Fn(RuleId) -> bool,
    ) -> Set {
        let is_gap = |term| matches!(grammar.terms[term], Term::Rule(rule) if is_skipped(rule));
        let mut users = FxHashMap::from_iter([(root, Vec::new())]);
        let (mut pending, mut next) = (vec![root], 0);
        while let Some(&term) = pending.get(next) {
            for &part in parts(grammar, term).iter().filter(|_| !is_gap(term)) {
                pending.extend((!users.contains_key(&part)).then_some(part));
                users.entry(part).or_default().push(term);
            }
            next += 1;
        }
        let mut sets: FxHashMap<_, _> = pending.iter().map(|&term| (term, Set::new())).collect();
        let mut is_pending: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(term) = pending.pop() {
            is_pending.remove(&term);
            let known = sets[&term].len();
            let each = parts(grammar, term).iter().map(|part| &sets[part]);
            let found = match grammar.terms[term] {
                _ if known == self.most => continue,
                _ if is_gap(term) => Set::from([vec![None]]),
                Term::Bytes(set) => {
                    let mut bytes: Vec<_> = set.iter().collect();
                    bytes.sort_by_key(|byte| !byte.is_ascii_graphic());
                    bytes.into_iter().take(self.most).map(|byte| vec![Some(byte)]).collect()
                }
                Term::One | Term::Seq(_) => each.fold(Set::from([vec![]]), |a, b| self.then(&a, b)),
                Term::Repeat { body, min, max } => self.repeated(&sets[&body], min, max),
                Term::Zero | Term::Union(_) | Term::Rule(_) => each.flatten().cloned().collect(),
            };
            let set = sets.entry(term).or_default();
            self.add(set, found);
            if set.len() > known {
                pending.extend(users[&term].iter().filter(|&&user| is_pending.insert(user)));
            }
        }
        sets.remove(&root).unwrap_or_default()
    }

    fn add(self, set: &mut Set, more: impl IntoIterator<Item = Text>) {
        let mut more = more.into_iter();
        while set.len() < self.most
            && let Some(text) = more.next()
        {
            set.insert(text);
        }
    }

    fn then(self, first: &Set, second: &Set) -> Set {
        let join = |a: &Text, b: &Text| {
            let mut both = [&a[..], b].concat();
            both.dedup_by(|a, b| a.is_none() && b.is_none());
            both.truncate(self.longest);
            both
        };
        let mut set = Set::new();
        self.add(&mut set, second.iter().flat_map(|b| first.iter().map(move |a| join(a, b))));
        set
    }

    fn repeated(self, body: &Set, min: u32, max: Option<u32>) -> Set {
        // Past this many turns, each text is cut or has empty turns.
        let enough = self.longest as u32 + 1;
        let (mut turns, mut set) = (Set::from([vec![]]), Set::new());
        for count in 0..=max.unwrap_or(u32::MAX).min(enough) {
            self.add(&mut set, turns.iter().filter(|_| count >= min.min(enough)).cloned());
            if set.len() == self.most {
                break;
            }
            turns = self.then(&turns, body);
        }
        set
    }

    /// The texts of some codes of tokens.
    fn spelled(self, lexer: &Lexer, codes: &Text) -> Set {
        let codes: Vec<_> = codes.iter().flatten().copied().collect();
        let skips = lexer.lexicon.candidates.iter().any(|candidate| candidate.is_skipped);
        let (mut rest, mut set) = (&codes[..], Set::from([vec![]]));
        let find = |rest: &[u8]| {
            lexer.written_codes.iter().enumerate().find_map(|(kind, [near, far])| {
                let mut both = [(far, skips), (near, false)].into_iter();
                let (code, is_spaced) =
                    both.find(|(code, _)| code.length > 0 && rest.starts_with(code.as_bytes()))?;
                Some((kind, code.as_bytes().len(), is_spaced))
            })
        };
        while let Some((kind, length, is_spaced)) = find(rest) {
            if is_spaced && (rest.len() < codes.len() || self.extent == Extent::Sentence) {
                set = self.then(&set, &Set::from([vec![None]]));
            }
            set = self.then(&set, &self.of_kind(lexer, kind));
            rest = &rest[length..];
        }
        set
    }

    /// The texts that the lexer takes for a token of this kind.
    fn of_kind(self, Lexer { dfa, kinds, .. }: &Lexer, kind: usize) -> Set {
        let ends = |state: usize| {
            let ending = &kinds.endings[state];
            let exits =
                ending.exits.iter().map(|(Exit::Ahead(_, own) | Exit::Nested(_, own))| *own);
            exits.chain(ending.kind).any(|own| usize::from(own.0) == kind)
        };
        let mut is_live: Vec<_> = (0..dfa.states.len()).map(ends).collect();
        let lives = |is_live: &[bool], next: u16| next != DEAD && is_live[usize::from(next)];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (state, own) in dfa.states.iter().enumerate().rev() {
                if !is_live[state] && own.row.iter().any(|&next| lives(&is_live, next)) {
                    (is_live[state], has_grown) = (true, true);
                }
            }
        }
        let start = dfa.starts[usize::from(kinds.meanings[kind].mode.0)];
        let (mut paths, mut set) = (vec![(start, Text::new())], Set::new());
        for length in 0..=self.longest {
            let is_done = |state: u16| length == self.longest || ends(state.into());
            self.add(
                &mut set,
                paths.iter().filter(|path| is_done(path.0)).map(|path| path.1.clone()),
            );
            let steps = paths.iter().flat_map(|(state, text)| {
                let row = dfa.states[usize::from(*state)].row.iter().zip(&dfa.classes);
                let row = row.filter(|&(&next, _)| lives(&is_live, next));
                row.flat_map(move |(&next, class)| {
                    class.iter().map(move |byte| (next, [&text[..], &[Some(byte)]].concat()))
                })
            });
            paths = steps.take(self.most).collect();
        }
        set
    }
}
