//! Definitions from several sources that are one rule.
//!
//! Entries with the same text start as twins. Two sources may mean different rules by the names in
//! that text, so twins are then parted until all those left use the same rules.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{EntryId, MOST_VERSIONS, Names, Scope};
use crate::id::Id;
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Expr, Form, fold};

/// How often one family of twins is looked at before it is parted for good.
const MOST_VISITS: usize = 32;

impl<'a> Names<'a> {
    /// Lists an entry among the versions of its name, unless one of them has the same text.
    pub(super) fn add_version(&mut self, id: EntryId) {
        let name = self[id].name.clone();
        let versions = self.folded[&fold(&name)].versions.iter().take(MOST_VERSIONS);
        match versions.copied().find(|&first| self.say_the_same(first, id)) {
            Some(first) => self.entries[id.index()].twin = first,
            None => self.homonyms(&name).versions.push(id),
        }
    }

    fn say_the_same(&self, a: EntryId, b: EntryId) -> bool {
        let (a, b) = (&self[a], &self[b]);
        let (Some((_, first)), Some((_, second))) = (a.base, b.base) else { return false };
        // Twins share their `=/`, which a document does not expect.
        let shares = self.is_document(a.unit()) || self.is_document(b.unit());
        (first.form, second.form) == (Form::Abnf, Form::Abnf)
            && (!shares || a.increments.is_empty() && b.increments.is_empty())
            && first.body.same_as(&second.body)
    }

    pub(super) fn part_false_twins(&mut self) {
        let mut families = vec![Vec::new(); self.entries.len()];
        for (index, entry) in self.entries.iter().enumerate() {
            families[entry.twin.index()].push(EntryId::new(index));
        }
        families.retain(|family| family.len() > 1);
        let mut users: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (number, family) in families.iter().enumerate() {
            let leaves = family.iter().flat_map(|&id| self.leaves(id));
            let names = leaves.filter_map(|leaf| match leaf {
                Expr::Prose(prose) => prose.alias.as_deref(),
                _ => leaf.name().map(|name| &*name.text),
            });
            for name in names.map(fold).collect::<FxHashSet<_>>() {
                users.entry(name).or_default().push(number);
            }
        }

        let mut queue: VecDeque<_> = (0..families.len()).collect();
        let (mut is_queued, mut visits) = (vec![true; families.len()], vec![0; families.len()]);
        while let Some(number) = queue.pop_front() {
            is_queued[number] = false;
            visits[number] += 1;
            let family = &families[number];
            if visits[number] <= MOST_VISITS && self.part(family, visits[number] == MOST_VISITS) {
                for &user in users.get(&fold(&self[family[0]].name)).into_iter().flatten() {
                    queue.extend((!std::mem::replace(&mut is_queued[user], true)).then_some(user));
                }
            }
        }
    }

    fn leaves(&self, id: EntryId) -> Vec<&'a Expr> {
        self[id].base.map(|(_, base)| base.body.leaves()).unwrap_or_default()
    }

    /// Parts the twins in `family` that differ, or all of them. Says whether any were parted.
    fn part(&mut self, family: &[EntryId], all: bool) -> bool {
        let has_document = family.iter().any(|&id| self.is_document(self[id].unit()));
        let marks: Vec<_> = (family.iter().map(|&id| (id, &self[id])))
            .map(|(id, e)| (e.twin, e.replacement, self.uses(id, has_document), all.then_some(id)))
            .collect();
        let (mut firsts, mut parted) = (FxHashMap::default(), false);
        for (&id, mark) in family.iter().zip(marks) {
            let first = *firsts.entry(mark).or_insert(id);
            if std::mem::replace(&mut self.entries[id.index()].twin, first) != first && first == id
            {
                let name = self[id].name.clone();
                self.homonyms(&name).versions.push(id);
                parted = true;
            }
        }
        parted
    }

    /// The rules that an entry uses. Among plain files, versions of core rules part no twins.
    fn uses(&self, id: EntryId, core_counts: bool) -> Vec<Option<EntryId>> {
        let Some(part) = self[id].base else { return Vec::new() };
        let counts = |&rule: &EntryId| {
            core_counts
                || core_rules::spelling(&self[rule].name).is_none()
                || self[rule].base.is_some_and(|(_, base)| base.is_replacement())
        };
        let meaning = |leaf: &Expr| match leaf {
            Expr::Name(name) => Some(self.find(name, Scope::of(part)).ok().filter(counts)),
            Expr::Prose(prose) => Some(self.link(prose, part.0).and_then(Result::ok)),
            _ => None,
        };
        self.leaves(id).into_iter().filter_map(meaning).collect()
    }
}
