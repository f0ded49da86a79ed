//! With `#![lexer]`: gathers the candidates for a token, and puts a terminal where rules have one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::tokens::Mode;
use crate::diagnostic::{LexerWarning, Lexing, Place, Warning};
use crate::lexer::lexicon::{Lexicon, Terminal};
use crate::notation::ast::{Commands, Expr, Form, Name};
use crate::notation::case::are_one_letter;
use crate::notation::unit::UnitId;
use crate::resolve::loaded::Loaded;
use crate::resolve::names::{EntryId, Part, Scope};
use crate::term::{ByteSet, Id, Role, RuleId, TermId};

/// Where a candidate is defined, which settles ties.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Literal,
    /// In a `#![skip(…)]`.
    Option,
    Rule(EntryId),
    /// In the start expression.
    Start,
}

/// A candidate, before its commands are read.
pub struct Found {
    pub rank: Rank,
    pub term: TermId,
    pub entry: Option<EntryId>,
    pub place: Place,
    pub is_skipped: bool,
    /// For a literal, a class or a pattern of the rules, the rule that stands for it there.
    pub stand_in: Option<RuleId>,
}

#[derive(Default)]
pub struct Gathering {
    pub found: Vec<Found>,
    /// Indices into `found`.
    of_term: FxHashMap<(TermId, bool), usize>,
    of_entry: FxHashMap<EntryId, usize>,
    /// The token rules that rules use.
    pub used: FxHashSet<EntryId>,
    /// The terms of the literals in rules. A class is none.
    pub texts: FxHashSet<TermId>,
    pub lexicon: Lexicon,
}

/// Whether `expr` is a literal, in one case or in any, or a class.
pub fn is_literal(expr: &Expr) -> bool {
    !matches!(expr, Expr::Token(_)) || is_one_text(expr)
}

/// Whether `expr` is a literal, in one case or in any.
pub fn is_one_text(expr: &Expr) -> bool {
    match expr {
        Expr::Token(inner) => !matches!(**inner, Expr::Token(_)) && is_one_text(inner),
        Expr::Seq(parts) => parts.iter().all(is_one_text),
        Expr::Bytes(set) => set.iter().all(|a| set.iter().all(|b| a.eq_ignore_ascii_case(&b))),
        Expr::Chars(ranges) => {
            let mut letters = ranges.iter().flat_map(|&(first, last)| first..=last);
            letters.next().is_some_and(|first| letters.all(|other| are_one_letter(first, other)))
        }
        _ => matches!(expr, Expr::Literal(_)),
    }
}

fn has_commands(Commands { modes, changes, alias, more, .. }: &Commands) -> bool {
    !modes.is_empty() || !changes.is_empty() || alias.is_some() || *more
}

impl<'a> Lowering<'a> {
    fn gathering(&mut self) -> &mut Gathering {
        self.lexer.as_mut().expect("the grammar has a lexer")
    }

    /// Reports the attributes and options that do not go with a lexer, or with the lack of one.
    pub(super) fn check_commands(&mut self, loaded: &'a Loaded) {
        for part @ (_, rule) in &loaded.definitions {
            let is_token =
                || self.names.find(&rule.name, Scope::of(part)).is_ok_and(|id| self.is_token(id));
            let place = || rule.commands.place.clone().unwrap_or_else(|| rule.name.place.clone());
            match (&rule.spaced, &self.lexer) {
                (Some(place), Some(_)) => self.report.add(Lexing::SpacedWithLexer, place.clone()),
                (Some(place), None) if rule.is_token => {
                    self.report.add(Lexing::MisplacedSpaced, place.clone())
                }
                _ if !has_commands(&rule.commands) => {}
                (_, None) => self.report.add(Lexing::NeedsLexer, place()),
                _ if !rule.is_token && !is_token() => {
                    self.report.add(Lexing::MisplacedCommand, place())
                }
                _ => {}
            }
        }
        if let (Some(word), Some(_)) = (loaded.word.first(), &self.lexer) {
            self.report.add(Warning::Lexer(LexerWarning::IdleWord), word.place.clone());
        }
    }

    /// Warns of the rules to `keep` that would have nodes without a lexer, and have none with one.
    pub(super) fn report_kept_inside_tokens(&mut self, keep: &[(Option<UnitId>, Name)]) {
        for (unit, name) in keep.iter().filter(|_| self.lexer.is_some()) {
            if let Ok(entry) = self.names.find(name, unit.map_or(Scope::Outside, Scope::Unit))
                && self.rules[entry.index()].is_none()
                && self.copies.contains_key(&(entry, Mode::HIDDEN))
                && !self.is_inside_skipped(entry)
            {
                let warning = LexerWarning::InsideToken(name.text.to_string());
                self.report.add(Warning::Lexer(warning), name.place.clone());
            }
        }
    }

    /// A replacement has the place of what it replaces.
    fn rank(&self, entry: EntryId) -> Rank {
        Rank::Rule(self.names.original(entry).unwrap_or(entry))
    }

    /// A rule that stands for `terminal`.
    pub(super) fn stand_in(&mut self, terminal: Terminal) -> TermId {
        let (rule, byte) =
            (self.anonymous("".into(), Role::Anonymous), self.grammar.terms.bytes(ByteSet::ALL));
        self.grammar.define(rule, byte);
        self.gathering().lexicon.terminals.insert(rule, terminal);
        self.grammar.terms.rule(rule)
    }

    /// The terminal for a literal, a class or a pattern that stands between tokens.
    pub(super) fn terminal(&mut self, term: TermId, is_literal: bool) -> TermId {
        let rank = match self.entry {
            _ if is_literal => Rank::Literal,
            Some(entry) => self.rank(entry),
            None => Rank::Start,
        };
        if let Some(&index) = self.gathering().of_term.get(&(term, is_literal)) {
            let found = &mut self.gathering().found[index];
            found.rank = found.rank.min(rank);
            let rule = found.stand_in.expect("it is of the rules");
            return self.grammar.terms.rule(rule);
        }
        let rule = self.anonymous("".into(), Role::Anonymous);
        self.grammar.define(rule, term);
        let place = self.spelled.clone();
        let Gathering { found, of_term, .. } = self.gathering();
        of_term.insert((term, is_literal), found.len());
        found.push(Found {
            rank,
            term,
            entry: None,
            place,
            is_skipped: false,
            stand_in: Some(rule),
        });
        self.grammar.terms.rule(rule)
    }

    /// The terminal for a token rule.
    pub(super) fn token_use(&mut self, entry: EntryId) -> TermId {
        self.candidate(entry, self.rank(entry));
        self.gathering().used.insert(entry);
        let rule = self.rule_for(entry, Mode::LEAF);
        self.grammar.terms.rule(rule)
    }

    /// Makes a rule a candidate, unless it is one.
    fn candidate(&mut self, entry: EntryId, rank: Rank) -> &mut Found {
        let rule = self.rule_for(entry, Mode::HIDDEN);
        let term = self.grammar.terms.rule(rule);
        let place =
            self.names[entry].base.map_or(Place::Whole, |(_, base)| base.name.place.clone());
        let Gathering { found, of_entry, .. } = self.gathering();
        let index = *of_entry.entry(entry).or_insert_with(|| {
            found.push(Found {
                rank,
                term,
                entry: Some(entry),
                place,
                is_skipped: false,
                stand_in: None,
            });
            found.len() - 1
        });
        &mut found[index]
    }

    /// Adds each alternative of `#![skip(…)]`, and the token rules that the start does not reach.
    pub(super) fn add_other_candidates(&mut self, loaded: &'a Loaded) {
        let settings = loaded.skip.iter().rev();
        let mut pending: Vec<_> =
            settings.map(|line| (&line.expr, Scope::Unit(line.unit), None, &line.place)).collect();
        let mut seen = FxHashSet::default();
        while let Some((expr, scope, rank, place)) = pending.pop() {
            self.scope = scope;
            let entry = expr.name().and_then(|name| self.names.find(name, scope).ok());
            match (expr, entry) {
                (Expr::Union(parts), _) => {
                    pending.extend(parts.iter().rev().map(|part| (part, scope, rank, place)))
                }
                (_, Some(entry)) if !seen.insert(entry) => {}
                (_, Some(entry)) => {
                    let rank = rank.filter(|_| !self.is_token(entry)).unwrap_or(self.rank(entry));
                    // A choice among rules is as many candidates, so that each can have nodes.
                    if let Some(part @ (_, rule)) = self.choice_of_rules(entry) {
                        self.rule_for(entry, Mode::HIDDEN);
                        pending.push((&rule.body, Scope::of(part), Some(rank), &rule.name.place));
                        continue;
                    }
                    self.candidate(entry, rank).is_skipped = true;
                    if self.is_kept_skipped(entry) {
                        self.rule_for(entry, Mode::LEAF);
                    }
                }
                _ => {
                    let (term, rank) =
                        (self.term_in(Mode::HIDDEN, expr), rank.unwrap_or(Rank::Option));
                    let place = if let Expr::Spelled(_, own) = expr { own } else { place }.clone();
                    let found =
                        Found { rank, term, entry: None, place, is_skipped: true, stand_in: None };
                    self.gathering().found.push(found);
                }
            }
        }
        let fragments = self.fragments(loaded);
        for part @ (_, rule) in &loaded.definitions {
            if let Ok(entry) = self.names.find(&rule.name, Scope::of(part))
                && self.is_marked_token(entry)
                && !fragments.contains(&entry)
                && !self.candidate(entry, self.rank(entry)).is_skipped
                && !self.commands(entry).is_some_and(|(_, own)| own.more || own.alias.is_some())
            {
                self.rule_for(entry, Mode::LEAF);
            }
        }
    }

    /// The definition of a rule that is no token, and is a choice that leads to a kept skipped rule.
    fn choice_of_rules(&self, entry: EntryId) -> Option<Part<'a>> {
        let part @ (_, rule) = self.names[entry].base?;
        let is_plain = !self.is_token(entry)
            && !self.is_kept_skipped(entry)
            && self.names[entry].increments.is_empty();
        let is_choice = matches!(rule.body, Expr::Union(_) | Expr::Name(_));
        (is_plain && is_choice && !self.skipping.kept.is_empty()).then_some(part)
    }

    /// The rules that are tokens. With a lexer, those are its candidates alone.
    pub(super) fn token_rules(&self) -> FxHashSet<EntryId> {
        let is_candidate =
            |id| self.lexer.as_ref().is_none_or(|own| own.of_entry.contains_key(&id));
        let all = (0..self.names.entries.len()).map(EntryId::new);
        all.filter(|&id| self.is_token(id) && is_candidate(id)).collect()
    }

    /// Whether a skipped candidate uses `entry`.
    pub(super) fn is_inside_skipped(&self, entry: EntryId) -> bool {
        let (Some(lexer), Some(own)) = (&self.lexer, self.copies.get(&(entry, Mode::HIDDEN)))
        else {
            return false;
        };
        let skipped = lexer.found.iter().filter(|found| found.is_skipped);
        let mut pending: Vec<_> =
            skipped.flat_map(|found| self.grammar.terms.rules_in(found.term)).collect();
        let mut seen = FxHashSet::default();
        while let Some(rule) = pending.pop() {
            if seen.insert(rule) {
                pending.extend(self.grammar.terms.rules_in(self.grammar.rule(rule).body));
            }
        }
        seen.contains(own)
    }

    /// EBNF's `@terminals` has the parts of tokens too. Those are the ones that tokens alone use.
    fn fragments(&self, loaded: &'a Loaded) -> FxHashSet<EntryId> {
        let is_ebnf = |id: EntryId| {
            let own = self.names.original(id).unwrap_or(id);
            !self.is_listed(id)
                && self.names[own].base.is_some_and(|(_, base)| base.form == Form::Ebnf)
        };
        if !loaded.definitions.iter().any(|(_, rule)| rule.form == Form::Ebnf) {
            return FxHashSet::default();
        }
        let [mut inside, mut outside] = [FxHashSet::default(), FxHashSet::default()];
        for part @ (_, rule) in &loaded.definitions {
            let find = |name| self.names.find(name, Scope::of(part)).ok();
            let is_token = find(&rule.name).is_some_and(|id| self.is_token(id));
            let uses = rule.body.leaves().into_iter().filter_map(Expr::name).filter_map(find);
            if is_token { &mut inside } else { &mut outside }.extend(uses);
        }
        inside.retain(|&id| is_ebnf(id) && !outside.contains(&id));
        inside
    }

    /// A replacement without commands has those of what it replaces.
    pub(super) fn commands(&self, entry: EntryId) -> Option<(Scope<'a>, &'a Commands)> {
        let mut parts = self.versions(entry).filter_map(|id| self.names[id].base);
        let part = parts.find(|(_, rule)| has_commands(&rule.commands))?;
        Some((Scope::of(part), &part.1.commands))
    }
}
