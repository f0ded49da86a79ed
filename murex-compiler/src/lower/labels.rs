//! Labels, lists and levels of operators: what shapes a tree, and is no rule of the user's.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::diagnostic::Place;
use crate::notation::ast::{Count, Definition, Expr, Label};
use crate::term::{Associativity, Places, Role, RuleId, Spelling, TermId};

/// What the lowering remembers of them.
#[derive(Default)]
pub struct Shaping {
    /// The first place of each label, by its name and by whether it is usually kept.
    nodes: FxHashMap<(Arc<str>, bool), RuleId>,
    pub places: Places,
    /// Each `!` between tokens.
    pub look_aheads: Vec<TermId>,
}

impl Lowering<'_> {
    /// The body of `definition`, which is that of `rule`.
    pub(super) fn alternatives(&mut self, rule: RuleId, definition: &Definition) -> TermId {
        let parts = match (&definition.body, definition.alternatives.len()) {
            (body, 0) => return self.term(body),
            (body, 1) => std::slice::from_ref(body),
            (body, _) => body.parts(),
        };
        let terms: Vec<_> = parts.iter().map(|part| self.term(part)).collect();
        if !self.mode.is_hidden {
            let each = terms.iter().map(|term| self.grammar.terms.alternatives(term).to_vec());
            let alternatives = each.zip(definition.alternatives.clone()).collect();
            self.shaping.places.spellings.push(Spelling { rule, alternatives });
        }
        self.grammar.terms.union(&terms)
    }

    /// `name:item`
    pub(super) fn label(&mut self, label: &Label, item: &Expr) -> TermId {
        let body = self.term(item);
        if self.mode.is_hidden || body == TermId::ZERO {
            return body;
        }
        let Label { name, is_usual } = label;
        let rule = self.anonymous(name.text.clone(), Role::Group);
        let node = *self.shaping.nodes.entry((name.text.clone(), *is_usual)).or_insert(rule);
        self.roles.pop();
        self.roles.push(Role::Label { node, is_usual: *is_usual });
        self.around(rule, body, &name.place)
    }

    /// `#[left] alternative`, and the like.
    pub(super) fn level(&mut self, how: Associativity, alternative: &Expr, at: &Place) -> TermId {
        let body = self.term(alternative);
        let rule = self.anonymous(how.word().into(), Role::Level(how));
        self.around(rule, body, at)
    }

    fn around(&mut self, rule: RuleId, body: TermId, place: &Place) -> TermId {
        self.shaping.places.inline.push((rule, place.clone()));
        self.grammar.define(rule, body);
        self.grammar.terms.rule(rule)
    }

    /// `item ** separator` or `item ++ separator`
    pub(super) fn separated(&mut self, [item, separator]: &[Expr; 2], count: &Count) -> TermId {
        let (item, separator) = (self.term(item), self.term(separator));
        self.interspersed(item, separator, count)
    }

    /// As many of `item` as `count` says, which is not none, with `separator` between them.
    pub(super) fn interspersed(
        &mut self,
        item: TermId,
        separator: TermId,
        count: &Count,
    ) -> TermId {
        let terms = &mut self.grammar.terms;
        let further = terms.seq(&[separator, item]);
        let rest =
            terms.counted(further, count.min.saturating_sub(1), count.max.map(|max| max - 1));
        let list = terms.seq(&[item, rest]);
        terms.counted(list, count.min.min(1), Some(1))
    }
}
