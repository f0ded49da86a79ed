//! Which rules a merged grammar has, and in which ways each is used.

use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::id::Id;
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Definition, Expr};
use crate::resolve::loaded::Loaded;
use crate::resolve::names::{EntryId, Names, Scope};

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Use {
    /// In a token or in skipped text, where `#[ignore_case]` does not hold.
    pub is_inside: bool,
    /// It has no nodes there.
    pub is_hidden: bool,
}

impl Use {
    pub const START: Self = Self { is_inside: false, is_hidden: false };
    pub const OPTION: Self = Self { is_inside: true, is_hidden: true };
}

/// What a rule's own text depends on.
#[derive(Default)]
struct Needs {
    /// The rules that it names, each with its use where the rule itself is used as the start is.
    rules: Vec<(EntryId, Use)>,
    /// It has a mistake, or a name or prose that means nothing.
    is_open: bool,
    /// `#[ignore_case]` changes one of its literals.
    has_case: bool,
}

pub struct Reach<'a> {
    loaded: &'a Loaded,
    names: &'a Names<'a>,
    tokens: &'a FxHashSet<EntryId>,
    uses: FxHashSet<(EntryId, Use)>,
    /// The rules that mean one thing inside tokens and another between them.
    has_case: Vec<bool>,
}

/// The rule that a name or a piece of prose means, if `expr` is one of those.
pub fn meaning(expr: &Expr, scope: Scope, names: &Names) -> Option<Option<EntryId>> {
    match expr {
        Expr::Name(name) => Some(names.find(name, scope).ok()),
        Expr::Prose(prose) => Some(scope.unit().and_then(|unit| names.link(prose, unit)?.ok())),
        _ => None,
    }
}

impl<'a> Reach<'a> {
    /// With `all`, it has every rule that is complete.
    pub fn new(
        loaded: &'a Loaded,
        names: &'a Names,
        tokens: &'a FxHashSet<EntryId>,
        start: (&Expr, Scope),
        all: bool,
    ) -> Self {
        let mut reach =
            Self { loaded, names, tokens, uses: FxHashSet::default(), has_case: Vec::new() };
        let needs: Vec<_> = reach.entries().map(|entry| reach.needs(entry)).collect();
        reach.has_case =
            spread(&needs, |entry| needs[entry.index()].has_case, |entry| !reach.is_token(entry));

        let mut roots = Needs::default();
        reach.note(start.0, start.1, Use::START, &mut Vec::new(), &mut roots);
        for line in loaded.skip.iter().chain(&loaded.word) {
            reach.note(
                &line.expr,
                Scope::Unit(line.unit),
                Use::OPTION,
                &mut Vec::new(),
                &mut roots,
            );
        }
        reach.follow(roots.rules, &needs);

        let is_open = spread(&needs, |entry| needs[entry.index()].is_open, |_| true);
        let mut others: Vec<_> = reach.in_order();
        others.retain(|&entry| {
            let is_wanted = all || loaded.options.lexer.is_some() && reach.is_token(entry);
            is_wanted
                && names[entry].base.is_some()
                && names.stands(entry)
                && !is_open[entry.index()]
        });
        // Those that no other rule uses come first, and decide how the rest are used.
        let used: FxHashSet<_> =
            needs.iter().flat_map(|each| &each.rules).map(|each| each.0).collect();
        let is_root = |entry: &EntryId| !used.contains(entry) || reach.is_token(*entry);
        let (roots, rest): (Vec<_>, Vec<_>) = others.into_iter().partition(is_root);
        for entry in roots.into_iter().chain(rest) {
            if !reach.has(entry) {
                reach.follow(vec![(entry, Use::START)], &needs);
            }
        }
        reach
    }

    fn entries(&self) -> impl Iterator<Item = EntryId> + use<> {
        (0..self.names.entries.len()).map(EntryId::new)
    }

    /// All entries, each where it or the rule that it replaces is defined. Core rules come last.
    pub fn in_order(&self) -> Vec<EntryId> {
        let address = |rule: &Definition| std::ptr::from_ref(rule);
        let all = self.loaded.definitions.iter().enumerate();
        let indices: FxHashMap<_, _> =
            all.map(|(index, (_, rule))| (address(rule), index)).collect();
        let place = |entry: EntryId| {
            let first = self.names[self.names.original(entry).unwrap_or(entry)].parts().next();
            (first.map_or(usize::MAX, |(_, rule)| indices[&address(rule)]), entry)
        };
        // A heap, because each use of `sort` adds much to a user's build.
        let order: BinaryHeap<_> = self.entries().map(place).collect();
        order.into_sorted_vec().into_iter().map(|(_, entry)| entry).collect()
    }

    fn is_used(&self, entry: EntryId, test: impl Fn(Use) -> bool) -> bool {
        let all = (0..4).map(|bits| Use { is_inside: bits & 1 > 0, is_hidden: bits & 2 > 0 });
        all.filter(|&each| test(each)).any(|each| self.uses.contains(&(entry, each)))
    }

    pub fn has(&self, entry: EntryId) -> bool {
        self.is_used(entry, |_| true)
    }

    pub fn has_nodes(&self, entry: EntryId) -> bool {
        self.is_used(entry, |each| !each.is_hidden)
    }

    /// Whether a use of `entry` means the rule with its literals in any case.
    pub fn ignores_case(&self, entry: EntryId, used: Use) -> bool {
        self.has_case[entry.index()] && !used.is_inside
    }

    /// What [`Self::ignores_case`] says of its uses. With two answers, it must be written twice.
    pub fn versions(&self, entry: EntryId) -> impl Iterator<Item = bool> {
        let is_met =
            move |&any: &bool| self.is_used(entry, |each| self.ignores_case(entry, each) == any);
        [true, false].into_iter().filter(is_met)
    }

    pub fn is_core(&self, entry: EntryId) -> bool {
        core_rules::NAMES.contains(&&*self.names[entry].name) && self.names.is_folded(entry)
    }

    /// Whether tokens mean anything to the grammar, once its literals have their case.
    pub fn has_tokens(&self) -> bool {
        let Loaded { skip, word, options, .. } = self.loaded;
        !skip.is_empty() || !word.is_empty() || options.lexer.is_some()
    }

    pub fn is_token(&self, entry: EntryId) -> bool {
        self.tokens.contains(&entry)
    }

    fn follow(&mut self, mut pending: Vec<(EntryId, Use)>, needs: &[Needs]) {
        while let Some((entry, used)) = pending.pop() {
            if self.uses.insert((entry, used)) {
                // A token of a lexer is a leaf.
                let is_token = self.is_token(entry);
                let is_leaf = is_token && self.loaded.options.lexer.is_some();
                pending.extend(needs[entry.index()].rules.iter().map(|&(other, inner)| {
                    let is_inside = used.is_inside || inner.is_inside || is_token;
                    (
                        other,
                        Use { is_inside, is_hidden: used.is_hidden || inner.is_hidden || is_leaf },
                    )
                }));
            }
        }
    }

    fn needs(&self, id: EntryId) -> Needs {
        let entry = &self.names[id];
        let is_baseless = entry.base.is_none() && core_rules::body(&entry.name).is_none();
        let mut needs = Needs { is_open: is_baseless || entry.fault.is_some(), ..Needs::default() };
        for part @ (_, rule) in entry.parts() {
            needs.is_open |= rule.flaw.is_some() || rule.is_example();
            self.note(&rule.body, Scope::of(part), Use::START, &mut Vec::new(), &mut needs);
        }
        needs
    }

    fn note(
        &self,
        expr: &Expr,
        scope: Scope,
        used: Use,
        bound: &mut Vec<Arc<str>>,
        needs: &mut Needs,
    ) {
        if expr.name().is_some_and(|name| bound.contains(&name.text)) {
            return;
        }
        match meaning(expr, scope, self.names) {
            Some(Some(entry)) => needs.rules.push((entry, used)),
            Some(None) => needs.is_open = true,
            None => {}
        }
        needs.has_case |= matches!(expr, Expr::Literal(_))
            && !used.is_inside
            && scope.unit().is_some_and(|unit| self.names.unit(unit).ignores_case);
        let outer = bound.len();
        if let Expr::Mu(variable, _) = expr {
            bound.push(variable.text.clone());
        }
        for (index, part) in expr.live_parts().iter().enumerate() {
            let is_inside = used.is_inside || matches!(expr, Expr::Token(_));
            let is_side =
                matches!((expr, index), (Expr::NotAhead(..), _) | (Expr::Filter(..), 1..));
            self.note(
                part,
                scope,
                Use { is_inside, is_hidden: used.is_hidden || is_side },
                bound,
                needs,
            );
        }
        bound.truncate(outer);
    }
}

/// Marks the rules that pass `test` and those that use a marked one, as far as they are `eligible`.
fn spread(
    needs: &[Needs],
    test: impl Fn(EntryId) -> bool,
    eligible: impl Fn(EntryId) -> bool,
) -> Vec<bool> {
    let mut users = vec![Vec::new(); needs.len()];
    for (user, each) in needs.iter().enumerate() {
        each.rules.iter().for_each(|(used, _)| users[used.index()].push(EntryId::new(user)));
    }
    let mut marked = vec![false; needs.len()];
    let mut pending: Vec<_> =
        (0..needs.len()).map(EntryId::new).filter(|&each| test(each)).collect();
    while let Some(entry) = pending.pop() {
        if eligible(entry) && !std::mem::replace(&mut marked[entry.index()], true) {
            pending.extend(&users[entry.index()]);
        }
    }
    marked
}
