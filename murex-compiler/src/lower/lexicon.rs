//! Puts the candidates for a token in order, and reads their commands.

use std::collections::BTreeMap;

use murex_runtime::private::lexer::{Change, Mode as LexerMode};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::candidates::{Found, Gathering, Rank};
use super::tokens::Mode;
use crate::diagnostic::{LexerWarning, Lexing, Warning};
use crate::lexer::lexicon::{Candidate, CandidateId, Lexicon, Terminal};
use crate::notation::ast::{Commands, Form, ModeChange, Name};
use crate::term::{Id, Term, TermId};

const MOST_MODES: usize = 1000;

impl Lowering<'_> {
    /// The candidates in the order that settles ties, once every rule has its body.
    pub(super) fn lexicon(&mut self) -> Option<Lexicon> {
        let Gathering { found, used, texts, mut lexicon, .. } = self.lexer.take()?;
        let mut bodies = FxHashMap::<_, Vec<_>>::default();
        for (index, each) in found.iter().enumerate() {
            if each.entry.is_some_and(|entry| self.is_token(entry)) {
                bodies.entry(self.own_body(each.term)).or_default().push(index);
            }
        }
        // A literal that is the whole body of token rules means those, and is no candidate.
        let meant = |each: &Found| {
            bodies
                .get(&each.term)
                .filter(|_| each.rank == Rank::Literal && texts.contains(&each.term))
        };
        let order = found.iter().enumerate().filter(|(_, each)| meant(each).is_none());
        let order: BTreeMap<_, _> = order.map(|(index, each)| ((each.rank, index), each)).collect();
        let ids: FxHashMap<_, _> =
            order.keys().zip(0..).map(|(key, id)| (key.1, CandidateId::new(id))).collect();
        let of_entry: FxHashMap<_, _> = order
            .values()
            .zip(0..)
            .filter_map(|(each, id)| Some((each.entry?, CandidateId::new(id))))
            .collect();
        for (index, each) in found.iter().enumerate() {
            let indices = meant(each).map_or(&[index][..], Vec::as_slice).to_vec();
            let terminal = Terminal::OneOf(indices.iter().map(|index| ids[index]).collect());
            lexicon.terminals.extend(each.stand_in.map(|rule| (rule, terminal)));
        }

        let mut modes = Modes::default();
        for (id, each) in (0..).map(CandidateId::new).zip(order.into_values()) {
            let mut candidate = Candidate {
                term: each.term,
                is_literal: each.rank == Rank::Literal,
                name: each.entry.map(|entry| self.names[entry].name.clone()),
                place: each.place.clone(),
                rule: each.entry.and_then(|entry| self.copies.get(&(entry, Mode::LEAF)).copied()),
                modes: vec![LexerMode::default()],
                changes: Vec::new(),
                meaning: id,
                is_more: false,
                is_skipped: each.is_skipped,
                is_quiet: (each.entry.and_then(|entry| self.names[entry].base))
                    .is_some_and(|(_, base)| base.form == Form::Antlr),
            };
            if let Some((scope, commands)) = each.entry.and_then(|entry| self.commands(entry)) {
                modes.read(commands, &mut candidate);
                if let Some(name) = &commands.alias {
                    match self.names.find(name, scope).ok().and_then(|entry| of_entry.get(&entry)) {
                        Some(&meaning) => candidate.meaning = meaning,
                        None => self
                            .report
                            .add(Lexing::NoToken(name.text.to_string()), name.place.clone()),
                    }
                }
            }
            lexicon.candidates.push(candidate);
        }
        // A literal that means a rule with `#[as(…)]` counts as what that counts as.
        for terminal in lexicon.terminals.values_mut() {
            if let Terminal::OneOf(ids) = terminal {
                ids.iter_mut().for_each(|id| *id = lexicon.candidates[id.index()].meaning);
            }
        }
        for id in lexicon.ids() {
            lexicon
                .terminals
                .extend(lexicon[id].rule.map(|rule| (rule, Terminal::OneOf(vec![id]))));
        }
        for entry in used.into_iter().collect::<std::collections::BTreeSet<_>>() {
            let id = of_entry[&entry];
            if lexicon[id].is_skipped
                && lexicon.candidates.iter().all(|each| each.meaning != id || each.is_skipped)
                && !lexicon[id].is_quiet
            {
                let warning = LexerWarning::Skipped(self.names[entry].name.to_string());
                self.report.add(Warning::Lexer(warning), lexicon[id].place.clone());
            }
        }
        for (mode, name) in (1..).map(LexerMode).zip(&modes.names).take(MOST_MODES) {
            if !lexicon.candidates.iter().any(|each| each.modes.contains(&mode)) {
                self.report.add(Lexing::EmptyMode(name.text.to_string()), name.place.clone());
            }
        }
        if let Some(name) = modes.names.get(MOST_MODES) {
            self.report.add(Lexing::TooManyModes, name.place.clone());
        }
        lexicon.modes = ["default".into()]
            .into_iter()
            .chain(modes.names.into_iter().map(|name| name.text))
            .collect();
        Some(lexicon)
    }

    /// The body of the token rule that `term` refers to.
    fn own_body(&self, term: TermId) -> TermId {
        if let Term::Rule(rule) = self.grammar.terms[term] {
            self.grammar.rule(rule).body
        } else {
            term
        }
    }
}

/// The modes other than `default`, each by its first mention.
#[derive(Default)]
struct Modes {
    names: Vec<Name>,
}

impl Modes {
    fn number(&mut self, name: &Name) -> LexerMode {
        if &*name.text == "default" {
            return LexerMode::default();
        }
        let known = self.names.iter().position(|known| known.text == name.text);
        if known.is_none() && self.names.len() <= MOST_MODES {
            self.names.push(name.clone());
        }
        LexerMode(known.map_or(self.names.len(), |index| index + 1) as u16)
    }

    fn read(&mut self, commands: &Commands, candidate: &mut Candidate) {
        if !commands.modes.is_empty() {
            candidate.modes = commands.modes.iter().map(|name| self.number(name)).collect();
        }
        let change = |change: &ModeChange| match change {
            ModeChange::Push(name) => Change::Push(self.number(name)),
            ModeChange::Pop => Change::Pop,
            ModeChange::Switch(name) => Change::Switch(self.number(name)),
        };
        candidate.changes = commands.changes.iter().map(change).collect();
        candidate.is_more = commands.more;
    }
}
