//! Which definitions make up each rule, and which rule a name means.
//!
//! Each source has an [`Entry`] for each name that it defines. `lookup` says what a use means,
//! `twins` makes one rule of entries that say the same, and `replace` applies `#[replace]`.
//!
//! Names in the macro's syntax are exact among themselves, as Rust's are. As soon as ABNF is on
//! either side, as the reference or as the definition, they are compared folded.

mod entry;
mod lookup;
mod miss;
mod replace;
mod sources;
mod twins;

use std::cell::Cell;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::entry::Strength;
pub use self::entry::{Entry, EntryId, Part};
pub use self::lookup::Scope;
pub use self::miss::Miss;
use self::sources::Sources;
use super::loaded::Loaded;
use crate::diagnostic::Report;
use crate::id::Id;
use crate::notation::abnf::core_rules;
use crate::notation::ast::{BlockId, Expr, Form, JOINERS, Standing, fold};
use crate::notation::unit::{Naming, Unit, UnitId};

/// How many versions of one name are compared, which bounds each search among them.
const MOST_VERSIONS: usize = 64;

pub struct Names<'a> {
    pub entries: Vec<Entry<'a>>,
    units: &'a [Unit],
    sources: Sources,
    /// Each source's own entries, by [`Names::key`]. A block is given for a [`Standing::Local`].
    own: FxHashMap<(UnitId, Option<BlockId>, String), EntryId>,
    /// The folded names for which a source has `=/` and no `=`.
    extended: FxHashSet<(UnitId, String)>,
    folded: FxHashMap<String, Homonyms>,
    /// The first entry of each name in the macro's syntax.
    native: FxHashMap<Arc<str>, EntryId>,
    /// How often a nearest name has been asked for.
    searches: Cell<usize>,
}

/// The entries with one folded name.
#[derive(Default)]
struct Homonyms {
    all: Vec<EntryId>,
    /// Those that can be used, without their twins.
    versions: Vec<EntryId>,
    /// Those that cannot.
    open: Vec<EntryId>,
    examples: Vec<EntryId>,
    /// Those that serve one block of a document, up to [`MOST_VERSIONS`].
    locals: Vec<EntryId>,
    /// The core rule, or what stands for a rule that has `=/` alone.
    baseless: Option<EntryId>,
    /// ABNF defines the name, so native references to it are folded.
    abnf: bool,
}

impl<'a> Index<EntryId> for Names<'a> {
    type Output = Entry<'a>;

    fn index(&self, id: EntryId) -> &Entry<'a> {
        &self.entries[id.index()]
    }
}

impl<'a> Names<'a> {
    pub fn new(loaded: &'a Loaded, report: &mut Report) -> Self {
        let mut names = Self {
            entries: Vec::new(),
            units: &loaded.units,
            sources: Sources::new(&loaded.units),
            own: FxHashMap::default(),
            extended: FxHashSet::default(),
            folded: FxHashMap::default(),
            native: FxHashMap::default(),
            searches: Cell::new(0),
        };
        let (replacements, rules): (Vec<_>, Vec<_>) =
            loaded.definitions.iter().partition(|(_, rule)| rule.is_replacement());
        let (increments, bases): (Vec<_>, Vec<_>) =
            rules.into_iter().partition(|(_, rule)| rule.form == Form::Incremental);
        bases.into_iter().for_each(|part| names.define(part));
        let defined = names.entries.len();
        if !loaded.alphabets.is_empty() {
            core_rules::NAMES.into_iter().for_each(|name| names.add_baseless(name));
        }
        let mut foreign: Vec<_> = increments.into_iter().filter(|p| !names.extend_own(p)).collect();

        for id in (0..defined).map(EntryId::new) {
            names.enrol(id, report);
        }
        names.link_prose();
        names.replace(&replacements, loaded, report);
        names.part_false_twins();
        foreign.extend(names.hand_over_increments());
        foreign.into_iter().for_each(|part| names.extend_other(part));
        names
    }

    pub fn unit(&self, unit: UnitId) -> &'a Unit {
        &self.units[unit.index()]
    }

    fn is_document(&self, unit: Option<UnitId>) -> bool {
        unit.is_some_and(|unit| self.unit(unit).naming == Naming::Document)
    }

    /// Whether names are compared folded to find this rule.
    pub fn is_folded(&self, id: EntryId) -> bool {
        self.folded.get(&fold(&self[id].name)).is_some_and(|names| names.abnf)
    }

    /// The form in which `unit` compares its own names.
    fn key(&self, unit: UnitId, name: &str) -> String {
        match self.unit(unit).naming {
            Naming::Native | Naming::Antlr => name.into(),
            Naming::Ebnf => name.replace(JOINERS, "-"),
            Naming::Abnf | Naming::Document => fold(name),
        }
    }

    fn own(&self, unit: UnitId, name: &str) -> Option<EntryId> {
        self.own.get(&(unit, None, self.key(unit, name))).copied()
    }

    fn homonyms(&mut self, name: &str) -> &mut Homonyms {
        self.folded.entry(fold(name)).or_default()
    }

    fn push(&mut self, name: Arc<str>, base: Option<Part<'a>>) -> EntryId {
        let id = EntryId::new(self.entries.len());
        self.homonyms(&name).all.push(id);
        self.entries.push(Entry::new(id, name, base));
        id
    }

    fn define(&mut self, part @ (unit, definition): Part<'a>) {
        let name = &definition.name.text;
        let block = definition.block.filter(|_| matches!(definition.standing, Standing::Local));
        let key = (*unit, block, self.key(*unit, name));
        if let Some(&id) = self.own.get(&key).filter(|_| block.is_none()) {
            let entry = &mut self.entries[id.index()];
            entry.weigh(definition);
            let clash = || entry.base.and_then(|(_, first)| entry::clash(first, definition));
            entry.fault = entry.fault.take().or_else(clash);
            return;
        }
        let id = self.push(name.clone(), Some(part));
        self.homonyms(name).abnf |= definition.form.is_abnf() && !definition.is_example();
        if !definition.is_example() {
            self.own.insert(key, id);
        }
        if definition.form == Form::Native {
            self.native.entry(name.clone()).or_insert(id);
        }
    }

    fn add_baseless(&mut self, name: &str) {
        if self.homonyms(name).baseless.is_none() {
            self.homonyms(name).baseless = Some(self.push(name.into(), None));
            self.homonyms(name).abnf = true;
        }
    }

    /// Adds an `=/` to its source's `=`, if there is one. The two stand or fall together.
    fn extend_own(&mut self, part @ (unit, definition): Part<'a>) -> bool {
        let name = &definition.name.text;
        let Some(id) = self.own(*unit, name) else {
            self.extended.insert((*unit, fold(name)));
            self.add_baseless(name);
            return false;
        };
        let entry = &mut self.entries[id.index()];
        entry.increments.push(part);
        entry.weigh(definition);
        true
    }

    /// Offers an entry to the other sources.
    fn enrol(&mut self, id: EntryId, report: &mut Report) {
        let Entry { name, base: Some((_, base)), strength, .. } = &self[id] else { return };
        let name = name.clone();
        match (&base.standing, *strength) {
            (Standing::Local, _) => {
                let locals = &mut self.homonyms(&name).locals;
                locals.extend((locals.len() < MOST_VERSIONS).then_some(id));
            }
            (Standing::Example, _) => self.homonyms(&name).examples.push(id),
            (_, Strength::Open) => self.homonyms(&name).open.push(id),
            (_, Strength::Complete) => {
                self.entries[id.index()].fault.take().into_iter().for_each(|e| report.push(e));
                self.add_version(id);
            }
            _ => self.add_version(id),
        }
    }

    /// Finds the entries whose prose all names rules of other sources.
    fn link_prose(&mut self) {
        // Each round follows a chain of such names by at least one more.
        const ROUNDS: usize = 8;
        for _ in 0..ROUNDS {
            let mut linked = false;
            for id in (0..self.entries.len()).map(EntryId::new) {
                if self.is_linkable(&self[id]) {
                    self.entries[id.index()].strength = Strength::Linked;
                    self.add_version(id);
                    linked = true;
                }
            }
            if !linked {
                break;
            }
        }
    }

    fn is_linkable(&self, entry: &Entry) -> bool {
        // `port = <port, see [URI]>` is no rule beside the one that it names.
        let is_import = |alias: &str| fold(alias) == fold(&entry.name);
        let links = |(unit, part): Part| {
            let mut prose = part.body.leaves().into_iter().filter_map(Expr::prose);
            prose.all(|prose| self.link(prose, *unit).is_some())
        };
        entry.strength == Strength::Open
            && !entry.is_flawed
            && !entry.sole_prose().and_then(|prose| prose.alias.as_deref()).is_some_and(is_import)
            && entry.parts().all(links)
    }

    /// Moves the `=/` of twins to their one rule, and gives those that outlive their `=`.
    fn hand_over_increments(&mut self) -> Vec<Part<'a>> {
        let mut orphans = Vec::new();
        for id in (0..self.entries.len()).map(EntryId::new) {
            let entry = &self[id];
            if entry.increments.is_empty() || entry.replacement.is_some() {
                continue;
            }
            let (twin, Ok(meant)) = (entry.twin, self.settle(id)) else { continue };
            // A document imports a rule with prose in order to extend it.
            let imports = entry.sole_prose().is_some()
                && (self.is_document(entry.unit()) || self[meant].base.is_none());
            if meant == twin && twin != id {
                let increments = std::mem::take(&mut self.entries[id.index()].increments);
                self.entries[twin.index()].increments.extend(increments);
            } else if meant != id && imports {
                orphans.append(&mut self.entries[id.index()].increments);
            }
        }
        orphans
    }

    /// Adds an `=/` to the rule of another source.
    fn extend_other(&mut self, part @ (_, definition): Part<'a>) {
        match self.find(&definition.name, Scope::of(part)) {
            Ok(id) => self.entries[id.index()].increments.push(part),
            Err(Miss::Several(candidates)) => {
                let error = self.ambiguous(&definition.name, Scope::of(part), &candidates);
                for id in candidates {
                    self.entries[id.index()].fault.get_or_insert_with(|| error.clone());
                }
            }
            Err(_) => {}
        }
    }
}
