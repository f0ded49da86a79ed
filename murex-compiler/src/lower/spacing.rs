//! Where text may be skipped, and what is kept of it: `#[adjacent]`, `#[spaced]` and
//! `#![keep_skipped(…)]`.

use rustc_hash::FxHashSet;

use super::Lowering;
use super::tokens::{Mode, Spacing};
use crate::diagnostic::{Lexing, Place};
use crate::lexer::lexicon::Terminal;
use crate::notation::ast::{Expr, Name};
use crate::resolve::loaded::Loaded;
use crate::resolve::names::{EntryId, Scope};
use crate::term::{Filter, Id, Role, RuleId, TermId, Test};

#[derive(Default)]
pub struct Skipping {
    /// The place of some `#[adjacent]` or `#[spaced]`, if there is any.
    asked: Option<Place>,
    /// What `#![keep_skipped(…)]` names.
    pub kept: Vec<(EntryId, Name)>,
    /// The rules that may match the empty word, once that has been needed.
    nullable: Option<FxHashSet<EntryId>>,
}

fn adjacency(expr: &Expr) -> Option<&Place> {
    match expr {
        Expr::Adjacent(_, place) => Some(place),
        _ => expr.parts().iter().find_map(adjacency),
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn read_skipping(&mut self, loaded: &'a Loaded) {
        let rules = loaded.definitions.iter().map(|(_, rule)| rule);
        let starts = loaded.expressions.iter().map(|(_, expr)| expr);
        let adjacent = rules.clone().map(|rule| &rule.body).chain(starts).find_map(adjacency);
        self.skipping.asked =
            adjacent.or(rules.clone().find_map(|rule| rule.spaced.as_ref())).cloned();
        for (unit, name) in &loaded.keep_skipped {
            match self.names.find(name, unit.map_or(Scope::Outside, Scope::Unit)) {
                Ok(entry) => self.skipping.kept.push((entry, name.clone())),
                Err(_) => {
                    self.report.add(Lexing::NotSkipped(name.text.to_string()), name.place.clone())
                }
            }
        }
    }

    /// What follows skipped text, so that a later test can tell.
    pub(super) fn skip_end(&mut self) -> TermId {
        self.skipping.asked.clone().map_or(TermId::ONE, |place| self.test(Test::SkipEnd, &place))
    }

    pub(super) fn is_kept_skipped(&self, entry: EntryId) -> bool {
        self.skipping.kept.iter().any(|(kept, _)| *kept == entry)
    }

    /// A use of `entry` in skipped text, where it has a node.
    pub(super) fn leaf(&mut self, entry: EntryId) -> TermId {
        let own = self.rule_for(entry, Mode::LEAF);
        let rule = self.anonymous("".into(), Role::Leaf(self.rules[entry.index()].unwrap_or(own)));
        let body = self.rule_for(entry, Mode::HIDDEN);
        let body = self.grammar.terms.rule(body);
        self.grammar.define(rule, body);
        self.grammar.terms.rule(rule)
    }

    /// The named rules of `#![keep_skipped(…)]`, each of which must have been met in skipped text.
    pub(super) fn kept_skipped(&mut self) -> Vec<RuleId> {
        let mut rules = Vec::new();
        for (entry, name) in &self.skipping.kept {
            let text = name.text.to_string();
            match self.copies.contains_key(&(*entry, Mode::LEAF)) {
                true => rules.extend(self.rules[entry.index()]),
                false if self.is_inside_skipped(*entry) => {
                    self.report.add(Lexing::PartOfSkipped(text), name.place.clone());
                }
                false => self.report.add(Lexing::NotSkipped(text), name.place.clone()),
            }
        }
        rules
    }

    /// `#[adjacent] item`
    pub(super) fn adjacent(&mut self, item: &Expr, place: &Place) -> TermId {
        if self.mode.spacing != Spacing::Between {
            return self.term(item);
        }
        let test = match self.lexer {
            Some(_) => {
                let spaced = self.stand_in(Terminal::Spaced);
                self.test(Test::NotAhead(spaced), place)
            }
            None if self.mode.is_hidden => {
                self.report.add(Lexing::Hidden("adjacent"), place.clone());
                TermId::ONE
            }
            None => self.test(Test::Adjacent, place),
        };
        if let Expr::Repeat(body, count) = item
            && (count.min, count.max) == (0, Some(1))
            && !self.may_be_empty(body)
        {
            let both = [test, self.term(body)];
            let both = self.grammar.terms.seq(&both);
            return self.grammar.terms.counted(both, 0, Some(1));
        }
        let (term, is_nullable) = (self.term(item), self.may_be_empty(item));
        self.tested([test, term], is_nullable.then_some(term), place)
    }

    /// A use inside a token of the rule `entry`, which has `#[spaced]` at `place`.
    pub(super) fn spaced_use(&mut self, entry: EntryId, place: &Place) -> TermId {
        if self.mode.is_hidden {
            self.report.add(Lexing::Hidden("spaced"), place.clone());
            return TermId::ZERO;
        }
        let rule = self.rule_for(entry, self.spaced(Spacing::Between));
        let (term, test) = (self.grammar.terms.rule(rule), self.test(Test::Adjacent, place));
        let is_nullable = self.nullable_rules().contains(&entry);
        // What comes after its last token is the outer token's again.
        self.tested([term, test], is_nullable.then_some(term), place)
    }

    /// An item with its test, or else the empty word of one that is `nullable`, which needs none.
    fn tested(&mut self, both: [TermId; 2], nullable: Option<TermId>, place: &Place) -> TermId {
        let both = self.grammar.terms.seq(&both);
        let empty = nullable.map(|item| self.filter(Filter::Within(TermId::ONE), item, place));
        self.grammar.terms.union(&[both, empty.unwrap_or(TermId::ZERO)])
    }

    fn may_be_empty(&mut self, expr: &Expr) -> bool {
        self.nullable_rules();
        let rules = self.skipping.nullable.as_ref();
        rules.is_some_and(|rules| self.is_nullable(expr, self.scope, rules))
    }

    fn nullable_rules(&mut self) -> &FxHashSet<EntryId> {
        if self.skipping.nullable.is_none() {
            let (mut rules, mut known) = (FxHashSet::default(), None);
            while known.replace(rules.len()) != Some(rules.len()) {
                // Later rules tend to be those that the earlier ones use, so each order has its turn.
                let all = 0..self.names.entries.len();
                for id in all.clone().rev().chain(all).map(EntryId::new) {
                    let mut parts = self.names[id].parts();
                    if parts.any(|part| self.is_nullable(&part.1.body, Scope::of(part), &rules)) {
                        rules.insert(id);
                    }
                }
            }
            self.skipping.nullable = Some(rules);
        }
        self.skipping.nullable.get_or_insert_default()
    }

    /// False only where `expr` cannot match the empty word, given the `rules` that can.
    fn is_nullable(&self, expr: &Expr, scope: Scope, rules: &FxHashSet<EntryId>) -> bool {
        let inner = |part| self.is_nullable(part, scope, rules);
        match expr {
            Expr::Literal(text) => text.is_empty(),
            Expr::Bytes(_) | Expr::Chars(_) | Expr::Any | Expr::Unmatchable(..) => false,
            Expr::Name(name) if self.variables.iter().any(|(bound, _)| *bound == name.text) => true,
            Expr::Name(name) => self.names.find(name, scope).map_or(true, |id| rules.contains(&id)),
            Expr::Prose(_) | Expr::NotAhead(..) => true,
            Expr::Union(parts) => parts.iter().any(inner),
            Expr::Repeat(_, count) | Expr::List(_, count) | Expr::Separated(_, count)
                if count.min == 0 =>
            {
                true
            }
            Expr::Filter(..) | Expr::Separated(..) => inner(&expr.parts()[0]),
            _ => expr.parts().iter().all(inner),
        }
    }
}
