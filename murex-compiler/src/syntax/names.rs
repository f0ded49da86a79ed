//! The one name space: which definitions make up each rule, and which rule a name means.
//!
//! Names in the macro's syntax are exact among themselves, as Rust's are. As soon as ABNF is on
//! either side, as the reference or as the definition, they are compared folded.

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::abnf::core_rules;
use super::ast::{Definition, Expr, Form, Name, fold};
use super::load::{Loaded, UnitId};
use crate::diagnostic::{Diagnostic, Place, Problem, Report};
use crate::id::{Id, id};

id!(
    /// A rule in [`Names`].
    pub EntryId
);

/// How many different versions of a core rule may coexist, which bounds the search among them.
const MOST_VERSIONS: usize = 64;

pub type Part<'a> = &'a (UnitId, Definition);

/// A rule: the union of its parts, and of a core rule if it has no `=` of its own.
pub struct Entry<'a> {
    pub name: Arc<str>,
    /// The `=`.
    pub base: Option<Part<'a>>,
    /// Each `=/`.
    pub increments: Vec<Part<'a>>,
    /// The units that have this `=`, in ascending order.
    units: Vec<UnitId>,
}

#[derive(Default)]
pub struct Names<'a> {
    pub entries: Vec<Entry<'a>>,
    native: FxHashMap<Arc<str>, EntryId>,
    folded: FxHashMap<String, Homonyms>,
    /// How often a nearest name has been asked for.
    searches: Cell<usize>,
}

/// The rules with one folded name.
#[derive(Default)]
struct Homonyms {
    /// Several if they are native and differ in case, or are the files' own core rules.
    entries: Vec<EntryId>,
    /// ABNF defines the name, so native references to it are folded.
    abnf: bool,
}

impl<'a> Names<'a> {
    pub fn new(loaded: &'a Loaded, report: &mut Report) -> Self {
        // In order of appearance, so that errors and numbering repeat.
        let mut groups: Vec<(String, Vec<Part>)> = Vec::new();
        let mut index = FxHashMap::default();
        let mut group = |name: &str| {
            *index.entry(fold(name)).or_insert_with_key(|key: &String| {
                groups.push((key.clone(), Vec::new()));
                groups.len() - 1
            })
        };
        let numbers: Vec<_> = loaded.definitions.iter().map(|(_, d)| group(&d.name.text)).collect();
        let has_abnf = !loaded.alphabets.is_empty();
        if has_abnf {
            core_rules::NAMES.into_iter().for_each(|name| _ = group(name));
        }
        for (number, part) in numbers.into_iter().zip(&loaded.definitions) {
            groups[number].1.push(part);
        }

        let mut names = Self::default();
        for (key, parts) in groups {
            let core = core_rules::spelling(&key).filter(|_| has_abnf);
            let homonyms = names.add(&parts, core, report);
            names.folded.insert(key, homonyms);
        }
        names
    }

    /// Makes the rules out of all the definitions of one folded name.
    fn add(&mut self, parts: &[Part<'a>], core: Option<&str>, report: &mut Report) -> Homonyms {
        let (bases, increments) = standing(parts);
        let mut entries: Vec<EntryId> = Vec::new();
        for part @ (unit, definition) in bases {
            let name = &definition.name;
            let base = |id: EntryId| self.entries[id.index()].base.map(|(_, base)| base);
            let first_is_abnf = entries.first().and_then(|&id| base(id)).map(|first| first.form)
                == Some(Form::Abnf);
            let rival = match definition.form {
                Form::Native if !first_is_abnf => self.native.get(&name.text).copied(),
                // Each file may have its own version of a core rule.
                Form::Abnf if first_is_abnf && core.is_some() && entries.len() < MOST_VERSIONS => {
                    entries.iter().copied().find(|&id| {
                        self.defines(*unit, id)
                            || base(id).is_some_and(|first| first.body.same_as(&definition.body))
                    })
                }
                _ => entries.first().copied(),
            };
            match rival.and_then(|id| Some((id, base(id)?))) {
                Some((id, first)) => match clash(first, definition) {
                    Some(problem) => report.add(problem, name.place.clone()),
                    None => self.entries[id.index()].units.push(*unit),
                },
                None => entries.push(self.push(name.text.clone(), Some(part))),
            }
            if definition.form == Form::Native {
                let own = rival.or(entries.last().copied());
                self.native.extend(own.map(|id| (name.text.clone(), id)));
            }
        }

        if entries.is_empty() {
            let name = core.map_or_else(|| parts[0].1.name.text.clone(), Arc::from);
            entries.push(self.push(name, None));
        }
        for part @ (unit, definition) in increments {
            match self.choose(&entries, &definition.name, Some(*unit)) {
                Ok(id) => self.entries[id.index()].increments.push(part),
                Err(error) => report.push(error),
            }
        }
        let abnf = core.is_some() || parts.iter().any(|(_, part)| part.form != Form::Native);
        Homonyms { entries, abnf }
    }

    fn push(&mut self, name: Arc<str>, base: Option<Part<'a>>) -> EntryId {
        let units = base.iter().map(|(unit, _)| *unit).collect();
        self.entries.push(Entry { name, base, increments: Vec::new(), units });
        EntryId::new(self.entries.len() - 1)
    }

    /// The rule that a name in the macro's syntax means.
    pub fn native(&self, name: &Name) -> Option<Result<EntryId, Diagnostic>> {
        if let Some(&id) = self.native.get(&name.text) {
            return Some(Ok(id));
        }
        let homonyms = self.folded.get(&fold(&name.text)).filter(|homonyms| homonyms.abnf)?;
        Some(self.choose(&homonyms.entries, name, None))
    }

    /// The rule that a name in the ABNF of `unit`, or from outside the grammar, means.
    pub fn folded(&self, name: &Name, unit: Option<UnitId>) -> Option<Result<EntryId, Diagnostic>> {
        Some(self.choose(&self.folded.get(&fold(&name.text))?.entries, name, unit))
    }

    fn choose(
        &self,
        entries: &[EntryId],
        name: &Name,
        unit: Option<UnitId>,
    ) -> Result<EntryId, Diagnostic> {
        if let [only] = entries {
            return Ok(*only);
        }
        let is_own = |id: &&EntryId| unit.is_some_and(|unit| self.defines(unit, **id));
        entries.iter().take(MOST_VERSIONS).find(is_own).copied().ok_or_else(|| {
            let bases = entries.iter().take(2).filter_map(|id| self.entries[id.index()].base);
            let candidates =
                bases.map(|(_, base)| (base.name.text.to_string(), base.name.place.clone()));
            let problem = Problem::AmbiguousName {
                name: name.text.to_string(),
                candidates: candidates.collect(),
            };
            Diagnostic::new(problem, name.place.clone())
        })
    }

    /// Whether names are compared folded to find this rule.
    pub fn is_folded(&self, id: EntryId) -> bool {
        self.folded.get(&fold(&self.entries[id.index()].name)).is_some_and(|names| names.abnf)
    }

    pub fn defines(&self, unit: UnitId, id: EntryId) -> bool {
        self.entries[id.index()].units.binary_search(&unit).is_ok()
    }

    /// The error for a native name that is neither a rule nor among `variables`.
    pub fn unknown(&self, name: &Name, variables: &[Arc<str>]) -> Diagnostic {
        let nearest = self.nearest(&name.text, variables).map(|known| known.replace('-', "_"));
        let text = name.text.to_string();
        let problem = match (nearest, &name.place) {
            (None, Place::Whole) => Problem::UnknownStart(text),
            (None, _) if core_rules::NAMES.contains(&&*text) => Problem::CoreWithoutAbnf(text),
            (nearest, _) => Problem::UnknownName { name: text, nearest },
        };
        Diagnostic::new(problem, name.place.clone())
    }

    /// The rule or variable of which `name` may be a misspelling.
    pub fn nearest(&self, name: &str, variables: &[Arc<str>]) -> Option<String> {
        // A search compares with every name, in time quadratic in their length.
        const MOST_SEARCHES: usize = 10;
        const LONGEST: usize = 64;
        if self.searches.replace(self.searches.get() + 1) >= MOST_SEARCHES || name.len() > LONGEST {
            return None;
        }
        let (wanted, tolerance) = (fold(name), name.len() / 3);
        let rules = self.entries.iter().map(|entry| &entry.name);
        (variables.iter().rev().chain(rules))
            .filter(|known| known.len().abs_diff(name.len()) <= tolerance)
            .map(|known| (strsim::osa_distance(&wanted, &fold(known)), known))
            .filter(|(distance, _)| *distance <= tolerance)
            .min_by_key(|(distance, _)| *distance)
            .map(|(_, known)| known.to_string())
    }
}

/// How far a definition can be used. One that says less gives way to one that says more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    /// It holds prose, or an unclosed bracket.
    Open,
    /// It holds prose that is repeated zero times.
    Vacuous,
    Complete,
}

fn strength(definition: &Definition) -> Strength {
    if definition.unclosed.is_some() || definition.body.holds_prose(Expr::live_parts) {
        Strength::Open
    } else if definition.body.holds_prose(Expr::parts) {
        Strength::Vacuous
    } else {
        Strength::Complete
    }
}

/// The `=` and the `=/` definitions of one name that remain when prose has given way. What a unit
/// says of the name, its `=/` included, stands or falls together.
fn standing<'a>(parts: &[Part<'a>]) -> (Vec<Part<'a>>, Vec<Part<'a>>) {
    let is_base = |part: &Part| part.1.form != Form::Incremental;
    if parts.len() == 1 {
        return parts.iter().copied().partition(is_base);
    }
    let mut units: FxHashMap<_, _> =
        parts.iter().copied().filter(is_base).map(|part| (part.0, Strength::Complete)).collect();
    for (unit, definition) in parts {
        units.entry(*unit).and_modify(|least| *least = strength(definition).min(*least));
    }
    let best = units.values().copied().max();
    // Open definitions cannot be compared, and any one of them gives the same error.
    let first = parts.iter().find(|part| is_base(part)).map(|part| part.0);
    let stands = |part: &Part| match units.get(&part.0) {
        None => true,
        Some(_) if best == Some(Strength::Open) => Some(part.0) == first,
        Some(&strength) => Some(strength) == best,
    };
    parts.iter().copied().filter(stands).partition(is_base)
}

/// What is wrong with having both definitions, if anything.
fn clash(first: &Definition, second: &Definition) -> Option<Problem> {
    let (name, place) = (second.name.text.to_string(), first.name.place.clone());
    match (first.form, second.form) {
        (Form::Abnf, Form::Abnf) if first.body.same_as(&second.body) => None,
        (Form::Abnf, Form::Abnf) => Some(Problem::DefinedDifferently { name, first: place }),
        _ => {
            let first_name = first.name.text.to_string();
            Some(Problem::DefinedTwice { name, first_name, first: place })
        }
    }
}
