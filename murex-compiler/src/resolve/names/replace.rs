//! `#[replace] name = r;`

use rustc_hash::FxHashSet;

use super::{Entry, EntryId, Miss, Names, Part, Scope};
use crate::diagnostic::{Diagnostic, Problem, Report};
use crate::id::Id;
use crate::notation::ast::{Definition, Expr, Form, Name, fold};
use crate::notation::unit::UnitId;
use crate::resolve::loaded::Loaded;

/// The names that each source uses, by [`Names::key`].
type Uses = FxHashSet<(UnitId, String)>;

impl<'a> Names<'a> {
    pub(super) fn replace(&mut self, parts: &[Part<'a>], loaded: &Loaded, report: &mut Report) {
        let mut uses = None;
        for &part @ (unit, Definition { name, .. }) in parts {
            let (source, text) = name.split();
            let id = self.push(text.into(), Some(part));
            let outcome = match source {
                Some(source) => {
                    let uses = uses.get_or_insert_with(|| self.all_uses(loaded));
                    self.replace_in(source, name, id, uses)
                }
                None => self.replace_everywhere(*unit, name, id),
            };
            // What could not be read may have held the rule.
            outcome.err().filter(|_| !loaded.incomplete).into_iter().for_each(|e| report.push(e));
        }
    }

    /// Replaces the rule that `unit` would mean by `name`, in all the sources that state it.
    fn replace_everywhere(
        &mut self,
        unit: UnitId,
        name: &Name,
        id: EntryId,
    ) -> Result<(), Diagnostic> {
        let text = &*name.text;
        if let Some(first) = self.own(unit, text) {
            return Err(self.twice(name, first));
        }
        let found = self.lacking(text, Some(unit));
        self.own.insert((unit, None, text.into()), id);
        let target = found.map_err(|miss| self.nothing_to_replace(name, unit, &miss))?;
        if self[target].base.is_some_and(|(_, base)| base.is_replacement()) {
            return Err(self.twice(name, target));
        }
        self.entries[id.index()].original = Some(target);
        // Those that lack a core rule mean the built-in one, whoever else restates it.
        let core = self.core(text).filter(|&core| self[core].name == self[target].name);
        let is_restated = |entry: &Entry| core.is_some() && entry.name == self[target].name;
        let mut twins = self.folded[&fold(text)].all.clone();
        twins.retain(|&other| {
            other != id && (self[other].twin == target || is_restated(&self[other]))
        });
        twins.extend(self.with_local_versions(target));
        for twin in twins {
            self.entries[twin.index()].replacement.get_or_insert(id);
        }
        // Like any rule of the body, it also fills in for prose.
        self.homonyms(text).versions.push(id);
        Ok(())
    }

    /// Replaces what one source means by a name, whether it defines that or only uses it.
    fn replace_in(
        &mut self,
        source: &str,
        name: &Name,
        id: EntryId,
        uses: &Uses,
    ) -> Result<(), Diagnostic> {
        let (text, user) = (name.split().1, self[id].unit().unwrap_or(UnitId::ROOT));
        let units = self.sources.named(source).to_vec();
        let mut miss = Some(if units.is_empty() { Miss::NoSource } else { Miss::Unknown });
        for unit in units {
            match self.own(unit, text) {
                Some(target) => {
                    let first = self[target].replacement.unwrap_or(target);
                    if self[first].base.is_some_and(|(_, base)| base.is_replacement()) {
                        return Err(self.twice(name, first));
                    }
                    let imported = self.settle(target).ok().filter(|&m| m != self[target].twin);
                    self.entries[id.index()].original = imported.or(Some(target));
                    let locals = self.with_local_versions(first).skip(1);
                    let own = locals.filter(|&local| self[local].unit() == Some(unit));
                    for version in own.chain([target]).collect::<Vec<_>>() {
                        self.entries[version.index()].replacement = Some(id);
                    }
                }
                None if uses.contains(&(unit, self.key(unit, text))) => {
                    self.own.insert((unit, None, self.key(unit, text)), id);
                    let is_abnf = self.unit(unit).naming.is_abnf();
                    self.homonyms(text).abnf |= is_abnf;
                }
                None => continue,
            }
            miss = None;
        }
        miss.map_or(Ok(()), |miss| Err(self.nothing_to_replace(name, user, &miss)))
    }

    fn all_uses(&self, loaded: &Loaded) -> Uses {
        let mut uses = self.extended.clone();
        for (unit, rule) in &loaded.definitions {
            let names = rule.body.leaves().into_iter().filter_map(Expr::name);
            uses.extend(names.map(|name| (*unit, self.key(*unit, &name.text))));
        }
        uses
    }

    fn twice(&self, name: &Name, first: EntryId) -> Diagnostic {
        let first = self[first].base.map_or(&name.place, |(_, base)| &base.name.place).clone();
        let problem = Problem::DefinedTwice { name: name.text.to_string(), first };
        Diagnostic::new(problem, name.place.clone())
    }

    fn nothing_to_replace(&self, name: &Name, unit: UnitId, miss: &Miss) -> Diagnostic {
        let Miss::Unknown = miss else { return self.error(name, Scope::Unit(unit), miss, &[]) };
        let problem = Problem::UnknownReplaced {
            name: name.text.to_string(),
            nearest: self.nearest(name, &[], Form::Native),
        };
        Diagnostic::new(problem, name.place.clone())
    }
}
