//! Which rules and elements can match nothing at all.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Alternative, Atom, Element, Rule};

/// The names of the rules that can.
pub struct Nullable(FxHashSet<Arc<str>>);

impl Nullable {
    pub fn of(rules: &[Rule]) -> Self {
        let mut users = FxHashMap::<_, Vec<_>>::default();
        for (index, rule) in rules.iter().enumerate() {
            rule.references().for_each(|name| users.entry(&name.text).or_default().push(index));
        }
        let mut nullable = Self(FxHashSet::default());
        let mut pending: VecDeque<_> = (0..rules.len()).collect();
        let mut is_pending = vec![true; rules.len()];
        while let Some(index) = pending.pop_front() {
            let Rule { name, alternatives, .. } = &rules[index];
            is_pending[index] = false;
            if nullable.block(alternatives) && nullable.0.insert(name.text.clone()) {
                let users = users.get(&name.text).into_iter().flatten();
                pending
                    .extend(users.filter(|&&user| !std::mem::replace(&mut is_pending[user], true)));
            }
        }
        nullable
    }

    pub fn block(&self, alternatives: &[Alternative]) -> bool {
        let element = |Element { atom, suffix, .. }: &Element| {
            suffix.as_ref().is_some_and(|suffix| suffix.min == 0) || self.atom(atom)
        };
        alternatives.iter().any(|alternative| alternative.elements.iter().all(element))
    }

    pub fn atom(&self, atom: &Atom) -> bool {
        match atom {
            Atom::Reference(name) => self.0.contains(&name.text),
            Atom::Block(inner) => self.block(inner),
            _ => false,
        }
    }
}
