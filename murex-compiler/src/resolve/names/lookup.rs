//! Which rule a name means: its source's own, or else the best of the others'.

use super::entry::Strength;
use super::{EntryId, MOST_VERSIONS, Miss, Names, Part};
use crate::diagnostic::Citation;
use crate::id::Id;
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Definition, Form, JOINERS, Name, Prose, fold};
use crate::notation::unit::{Naming, UnitId};

/// Where a name is used.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// In a definition of this source.
    Rule(UnitId, &'a Definition),
    /// In its start expression or its options.
    Unit(UnitId),
    /// On the command line, or in a call of the compiler.
    Outside,
}

impl<'a> Scope<'a> {
    pub fn of((unit, definition): Part<'a>) -> Self {
        Self::Rule(*unit, definition)
    }

    pub fn unit(self) -> Option<UnitId> {
        match self {
            Self::Rule(unit, _) | Self::Unit(unit) => Some(unit),
            Self::Outside => None,
        }
    }
}

pub type Found = Result<EntryId, Miss>;

/// Whether two spellings of one folded name agree in letter case.
fn same_case(a: &str, b: &str) -> bool {
    a.replace(JOINERS, "-") == b.replace(JOINERS, "-")
}

impl Names<'_> {
    pub fn find(&self, name: &Name, scope: Scope) -> Found {
        let (source, text) = name.split();
        if let Some(source) = source {
            return self.qualified(source, text, scope);
        }
        let Some(unit) = scope.unit() else { return self.picked(text) };
        if let Scope::Rule(_, Definition { block: Some(block), .. }) = scope
            && let Some(&id) = self.own.get(&(unit, Some(*block), fold(text)))
        {
            return Ok(self.current(id));
        }
        self.own(unit, text).map_or_else(|| self.lacking(text, Some(unit)), |id| self.settle(id))
    }

    /// Whether `id` is what `unit` itself defines for its name.
    pub fn defines(&self, unit: UnitId, id: EntryId) -> bool {
        self.own(unit, &self[id].name).is_some_and(|own| self.current(own) == id)
    }

    /// `id`, and what other grammars of its document have under the same name.
    pub fn with_local_versions(&self, id: EntryId) -> impl Iterator<Item = EntryId> {
        let locals = self.folded.get(&fold(&self[id].name)).map_or(&[][..], |names| &names.locals);
        let is_beside =
            move |&local: &EntryId| self[local].unit().is_some_and(|unit| self.defines(unit, id));
        [id].into_iter().chain(locals.iter().copied().filter(is_beside))
    }

    /// What the sources that define `id` are called before `::`.
    pub fn sources_of(&self, id: EntryId) -> Vec<String> {
        let units = self.units.iter().enumerate().take(MOST_VERSIONS);
        let states = |unit| self[id].unit() == Some(unit) && self[id].is_local();
        let own = units.filter(|&(index, unit)| {
            let index = UnitId::new(index);
            unit.name().is_some() && (self.defines(index, id) || states(index))
        });
        own.flat_map(|(_, unit)| unit.aliases.iter().chain(&unit.stem).cloned()).collect()
    }

    /// Whether the uses of an entry mean that entry, and nothing that it gives way to.
    pub fn stands(&self, id: EntryId) -> bool {
        self.settle(id).is_ok_and(|meant| meant == id)
    }

    /// The rule of another source that `<name, …>` in `unit` means, if there is one.
    pub fn link(&self, prose: &Prose, unit: UnitId) -> Option<Found> {
        let name = prose.alias.as_deref()?;
        if let Some(id) = self.cited(&prose.citations, name, |id| self[id].unit() != Some(unit)) {
            let is_prose =
                |&id: &EntryId| self[id].strength == Strength::Open && !self[id].is_flawed;
            return Some(self.settle(id)).filter(|found| !found.as_ref().is_ok_and(is_prose));
        }
        let own = self.own(unit, name).map(|own| self[own].twin);
        let is_other = |id| Some(id) != own && !self.is_namesake(id, name, &prose.citations);
        match self.version(name, Some(unit), is_other) {
            Err(Miss::Unknown) if prose.citations.is_empty() => None,
            Err(Miss::Unknown) => self.core(name).map(Ok),
            found => Some(found),
        }
    }

    /// For a replacement, the rule whose place it has taken.
    pub fn original(&self, id: EntryId) -> Option<EntryId> {
        self[id].original
    }

    /// The rule that an entry has become.
    pub(super) fn current(&self, id: EntryId) -> EntryId {
        self[id].replacement.unwrap_or(self[id].twin)
    }

    pub(super) fn core(&self, name: &str) -> Option<EntryId> {
        let core = self.folded.get(&fold(core_rules::spelling(name)?))?.baseless;
        core.map(|core| self.current(core))
    }

    fn qualified(&self, source: &str, name: &str, scope: Scope) -> Found {
        let units = self.sources.named(source);
        let mut found = Vec::new();
        for &unit in units {
            let is_abnf = self.unit(unit).naming.is_abnf();
            found.push(match self.own(unit, name) {
                Some(id) => self.settle(id)?,
                None if is_abnf && self.core(name).is_some()
                    || self.extended.contains(&(unit, fold(name))) =>
                {
                    self.lacking(name, Some(unit))?
                }
                None => continue,
            });
        }
        let id = if units.is_empty() { Err(Miss::NoSource) } else { self.best(name, found) }?;
        // A replacement can build on what it replaces.
        let is_inside = matches!((self[id].base, scope),
            (Some((_, rule)), Scope::Rule(_, user)) if std::ptr::eq(rule, user));
        Ok(self[id].original.filter(|_| is_inside).unwrap_or(id))
    }

    /// The rule that the caller names. The first source decides what spelling does not.
    fn picked(&self, name: &str) -> Found {
        let own = self.units.first().and_then(|_| self.own(UnitId::ROOT, name));
        match (own, self.lacking(name, None)) {
            (Some(id), _) if same_case(&self[id].name, name) => self.settle(id),
            (Some(id), Err(_)) => self.settle(id),
            (_, found) => found,
        }
    }

    /// The rule for a name that `user` does not define.
    pub(super) fn lacking(&self, name: &str, user: Option<UnitId>) -> Found {
        let homonyms = self.folded.get(&fold(name)).ok_or(Miss::Unknown)?;
        let notation = user.map(|unit| self.unit(unit).naming);
        let is_exact = notation.is_some_and(|notation| !notation.is_abnf()) && !homonyms.abnf;
        let is_abnf = notation.is_some_and(|notation| notation.is_abnf());
        if !is_abnf
            && homonyms.versions.len() > MOST_VERSIONS
            && let Some(&id) = self.native.get(name)
        {
            return Ok(self.current(id));
        }
        let is_spelled = |id: EntryId| match self[id].base {
            Some((_, base)) if base.form == Form::Ebnf => same_case(&self[id].name, name),
            _ if notation == Some(Naming::Ebnf) => same_case(&self[id].name, name),
            _ => *self[id].name == *name,
        };
        match self.version(name, user, |id| !is_exact || is_spelled(id)) {
            Err(Miss::Unknown) => {}
            found => return found,
        }
        if let Some(core) = self.core(name).filter(|_| is_abnf || core_rules::NAMES.contains(&name))
        {
            return Ok(core);
        }
        // Whichever is taken, the error shows why it cannot be used.
        let open = homonyms.open.iter().take(MOST_VERSIONS);
        if let Some(&id) = open.min_by_key(|&&id| !same_case(&self[id].name, name)) {
            return self.settle(id);
        }
        let mut examples = homonyms.examples.iter().take(MOST_VERSIONS).copied();
        let example = examples.find(|&id| !is_abnf || self[id].unit() == user);
        homonyms.baseless.or(example).map(|id| self.current(id)).ok_or(Miss::Unknown)
    }

    /// What the uses of an entry mean, once it has given way.
    pub(super) fn settle(&self, mut id: EntryId) -> Found {
        // The cited document may in turn leave the rule to a third.
        const MOST_HOPS: usize = 8;
        let mut passed = Vec::new();
        while self[id].replacement.is_none() {
            passed.push(id);
            let entry = &self[id];
            let next = (entry.strength == Strength::Open && passed.len() <= MOST_HOPS)
                .then(|| self.cited(entry.citations, &entry.name, |id| !passed.contains(&id)));
            match next.flatten() {
                Some(next) => id = next,
                None => return self.stronger(id),
            }
        }
        Ok(self.current(id))
    }

    /// The entry for `name` in the first of the cited sources that has one.
    fn cited(
        &self,
        cited: &[Citation],
        name: &str,
        test: impl Fn(EntryId) -> bool,
    ) -> Option<EntryId> {
        let units = cited.iter().flat_map(|citation| self.sources.cited(citation));
        units.filter_map(|&unit| self.own(unit, name)).find(|&id| test(id))
    }

    /// The rule to which an entry gives way, or else the entry.
    fn stronger(&self, id: EntryId) -> Found {
        let entry = &self[id];
        if entry.strength == Strength::Complete {
            return Ok(entry.twin);
        }
        let (prose, is_open) = (entry.sole_prose(), entry.strength == Strength::Open);
        let alias = prose.and_then(|prose| prose.alias.as_deref());
        let name = alias.filter(|alias| fold(alias) == fold(&entry.name)).unwrap_or(&entry.name);
        // Where a document says anything of a rule, another's rule of that name is a coincidence.
        let is_import = is_open && (prose.is_some() || !self.is_document(entry.unit()));
        let citations = entry.citations;
        let serves = |other: EntryId| {
            self[other].strength > entry.strength
                && (is_import || !self.is_document(self[other].unit()))
                && !self.is_namesake(other, name, citations)
        };
        match self.version(name, entry.unit(), serves) {
            Err(Miss::Unknown) if is_open && prose.is_some() => Ok(self.core(name).unwrap_or(id)),
            Err(Miss::Unknown) => Ok(entry.twin),
            Err(_) if !is_open => Ok(entry.twin),
            found => found,
        }
    }

    /// Whether `id` is from a document that is not the cited one, and is spelled differently too.
    fn is_namesake(&self, id: EntryId, name: &str, cited: &[Citation]) -> bool {
        let identity = self[id].unit().and_then(|unit| self.unit(unit).identity.as_ref());
        identity.is_some_and(|identity| !cited.contains(identity))
            && cited.iter().any(Citation::is_document)
            && !same_case(&self[id].name, name)
    }

    /// The best of the usable versions of `name` that pass `test`.
    fn version(&self, name: &str, user: Option<UnitId>, test: impl Fn(EntryId) -> bool) -> Found {
        let versions = self.folded.get(&fold(name)).map_or(&[][..], |names| &names.versions);
        let is_abnf = user.is_some_and(|unit| self.unit(unit).naming.is_abnf());
        let (core, means_core) = (self.core(name), core_rules::NAMES.contains(&name));
        // One document's `char` or `CRLF` is no reason to read another differently.
        let captures = |id: EntryId| {
            let (is_alike, is_published) =
                (*self[id].name == *name, self.is_document(self[id].unit()));
            match is_published && is_abnf {
                true => is_alike && !means_core,
                false => is_alike || !means_core || !(is_published || self.is_document(user)),
            }
        };
        let candidates = versions.iter().take(MOST_VERSIONS + 1).copied();
        let candidates: Vec<_> =
            candidates.filter(|&id| test(id) && (core.is_none() || captures(id))).collect();
        let found = match candidates.len() > 1 && versions.len() > MOST_VERSIONS {
            true => Err(Miss::Several(candidates)),
            false => self.best(name, candidates),
        };
        match (found, core) {
            (Err(Miss::Several(all)), Some(core))
                if is_abnf
                    || means_core && all.iter().all(|&id| self.is_document(self[id].unit())) =>
            {
                Ok(core)
            }
            (found, _) => found,
        }
    }

    /// The one candidate, or the one that is spelled as `name` is.
    fn best(&self, name: &str, mut candidates: Vec<EntryId>) -> Found {
        let supplied = candidates.iter().filter(|&&id| !self.is_document(self[id].unit()));
        if let Some(most) = supplied.map(|&id| self[id].strength).max() {
            candidates.retain(|&id| self[id].strength >= most);
        }
        let rules = |test: &dyn Fn(EntryId) -> bool| {
            let mut rules = Vec::new();
            for &id in &candidates {
                if test(id) && !rules.contains(&self.current(id)) {
                    rules.push(self.current(id));
                }
            }
            rules
        };
        match (&rules(&|_| true)[..], &rules(&|id| same_case(&self[id].name, name))[..]) {
            ([], _) => Err(Miss::Unknown),
            ([only], _) | (_, [only]) => Ok(*only),
            (all, []) | (_, all) => Err(Miss::Several(all.to_vec())),
        }
    }
}
