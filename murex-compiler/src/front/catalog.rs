//! The rules of a grammar as they were written, with the rule that each name means.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::listing::Listed;
use crate::diagnostic::{Diagnostic, Place};
use crate::id::{Id, id};
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Expr, Name, Standing};
use crate::resolve::loaded::{Loaded, Setting, Start};
use crate::resolve::names::{EntryId, Names, Scope};

id!(
    /// An index into [`Catalog::rules`].
    pub StatedId
);

/// Which rules are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// Those that the start reaches, the nearest first.
    Reached,
    /// All that were read, and the core rules that they use, whatever the start reaches or lacks.
    All,
}

pub struct Catalog {
    /// The start expression, unless a rule starts.
    pub start: Option<Body>,
    pub skip: Vec<Body>,
    pub word: Vec<Body>,
    pub rules: Vec<Stated>,
    pub warnings: Vec<Diagnostic>,
}

/// A rule: the union of its bodies.
pub struct Stated {
    pub name: Arc<str>,
    /// What to call it from outside the grammar, if any name means it there.
    pub handle: Option<String>,
    pub bodies: Vec<Body>,
}

pub struct Body {
    pub expr: Expr,
    /// The definition that has it. A core rule, a start expression and an option have none.
    pub listed: Option<Listed>,
    /// The rule that each name or piece of prose means, by its text, if that is in the catalog.
    pub links: FxHashMap<Arc<str>, StatedId>,
}

impl Catalog {
    /// Has all rules, unless those that are `reached` are given.
    pub(super) fn new(
        loaded: &Loaded,
        names: &Names,
        reached: Option<Vec<EntryId>>,
        own_start: bool,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        let mut cataloguer =
            Cataloguer { names, is_closed: false, order: Vec::new(), ids: FxHashMap::default() };
        let is_rule = |&id: &EntryId| {
            let (entry, stands) = (&names[id], names.stands(id));
            stands && entry.parts().any(|(_, part)| !matches!(part.standing, Standing::Example))
        };
        let all = || (0..names.entries.len()).map(EntryId::new).filter(is_rule).collect();
        let is_closed = reached.is_some();
        reached.unwrap_or_else(all).into_iter().for_each(|entry| _ = cataloguer.id(entry));
        cataloguer.is_closed = is_closed;

        let start = match loaded.start {
            Some(Start::Expression(index)) if own_start => {
                let (unit, expr) = &loaded.expressions[index];
                expr.name().is_none().then(|| cataloguer.body(expr, Scope::Unit(*unit)))
            }
            _ => None,
        };
        let mut settings = |settings: &[Setting]| {
            let body = |line: &Setting| cataloguer.body(&line.expr, Scope::Unit(line.unit));
            settings.iter().map(body).collect()
        };
        let (skip, word) = (settings(&loaded.skip), settings(&loaded.word));
        let mut rules = Vec::new();
        while let Some(&entry) = cataloguer.order.get(rules.len()) {
            rules.push(cataloguer.rule(entry));
        }
        Self { start, skip, word, rules, warnings }
    }
}

struct Cataloguer<'a> {
    names: &'a Names<'a>,
    /// A use adds no rule.
    is_closed: bool,
    order: Vec<EntryId>,
    ids: FxHashMap<EntryId, StatedId>,
}

impl Cataloguer<'_> {
    fn id(&mut self, entry: EntryId) -> Option<StatedId> {
        if !self.is_closed && !self.ids.contains_key(&entry) {
            self.ids.insert(entry, StatedId::new(self.order.len()));
            self.order.push(entry);
        }
        self.ids.get(&entry).copied()
    }

    fn rule(&mut self, id: EntryId) -> Stated {
        let entry = &self.names[id];
        let mut bodies = Vec::new();
        if let (None, Some(core)) = (entry.base, core_rules::body(&entry.name)) {
            bodies.push(self.body(&core, Scope::Outside));
        }
        for part @ (_, definition) in entry.parts() {
            let body = self.body(&definition.body, Scope::of(part));
            bodies.push(Body { listed: Some(Listed::new(definition)), ..body });
        }
        let means_it = |text: &String| {
            let name = Name { text: text.as_str().into(), place: Place::Whole };
            self.names.find(&name, Scope::Outside).is_ok_and(|found| found == id)
        };
        let qualified = || {
            let sources = self.names.sources_of(id).into_iter();
            sources.map(|source| format!("{source}::{}", entry.name)).find(means_it)
        };
        let handle = Some(entry.name.to_string()).filter(means_it).or_else(qualified);
        Stated { name: entry.name.clone(), handle, bodies }
    }

    fn body(&mut self, expr: &Expr, scope: Scope) -> Body {
        let (mut links, mut pending) = (FxHashMap::default(), vec![expr]);
        while let Some(expr) = pending.pop() {
            pending.extend(expr.parts().iter().rev());
            let (text, found) = match (expr, scope.unit()) {
                (Expr::Name(name), _) => (name.text.clone(), Some(self.names.find(name, scope))),
                (Expr::Prose(prose), Some(unit)) => {
                    (prose.place.text().unwrap_or_default().into(), self.names.link(prose, unit))
                }
                _ => continue,
            };
            links.extend(found.and_then(|found| self.id(found.ok()?)).map(|id| (text, id)));
        }
        Body { expr: expr.clone(), listed: None, links }
    }
}
