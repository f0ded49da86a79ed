//! The rules and expressions of a merged grammar.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::reach::{Reach, Use, meaning};
use super::spelling::{Namer, identifier, pattern};
use crate::diagnostic::Place;
use crate::notation::abnf::core_rules;
use crate::notation::ast::{CharSet, Commands, Count, Definition, Expr, Form, Label, Name};
use crate::notation::case::{any_case, caseless_text};
use crate::resolve::loaded::Loaded;
use crate::resolve::names::{EntryId, Miss, Names, Scope};

/// A rule, and whether its literals match in any case.
type Version = (EntryId, bool);

pub struct Rewriter<'a> {
    loaded: &'a Loaded,
    names: &'a Names<'a>,
    reach: &'a Reach<'a>,
    versions: Vec<Version>,
    namer: Namer,
    called: FxHashMap<Version, Arc<str>>,
    /// The tokens that their literal can stand for.
    literals: FxHashMap<EntryId, Expr>,
    /// What the rules with nodes call those, in order, if they are kept as a rule.
    usual: Vec<Arc<str>>,
    is_usual: FxHashSet<Arc<str>>,
    /// Each label that has been written, and whether it is kept as a rule.
    labels: FxHashMap<Arc<str>, bool>,
    /// Rules for what the macro's syntax cannot say in place.
    helpers: Vec<Definition>,
    /// The helper for the separator of ABNF's lists.
    comma: Option<Expr>,
    /// The variable of each enclosing `mu`, and what it is called now.
    variables: Vec<(Arc<str>, Arc<str>)>,
}

fn named(text: Arc<str>) -> Name {
    Name { text, place: Place::Whole }
}

/// The characters that each place of a literal can have, if `expr` is one.
fn letters(expr: &Expr) -> Option<Vec<CharSet>> {
    let single = |letter: char| vec![(letter, letter)];
    match expr {
        Expr::Literal(text) => Some(str::from_utf8(text).ok()?.chars().map(single).collect()),
        Expr::Bytes(set) => Some(vec![set.iter().map(char::from).flat_map(single).collect()]),
        Expr::Chars(set) => Some(vec![set.clone()]),
        Expr::Spelled(..) | Expr::Token(_) | Expr::Seq(_) => {
            Some(expr.parts().iter().map(letters).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

impl<'a> Rewriter<'a> {
    pub fn new(loaded: &'a Loaded, names: &'a Names<'a>, reach: &'a Reach<'a>) -> Self {
        let order = reach.in_order().into_iter();
        let versions: Vec<_> =
            order.flat_map(|id| reach.versions(id).map(move |any| (id, any))).collect();
        let node = |entry: EntryId| identifier(&names[entry].name);
        let (mut namer, mut called) = (Namer::default(), FxHashMap::default());
        // Of several rules with one name, a replaced one is the last to get it.
        for stands in [true, false] {
            for &version in versions.iter().filter(|(entry, _)| names.stands(*entry) == stands) {
                called.extend(namer.take(&node(version.0)).then(|| (version, node(version.0))));
            }
        }
        for &version in &versions {
            called.entry(version).or_insert_with(|| namer.fresh(&format!("_{}", node(version.0))));
        }
        let shown = versions.iter().filter(|(id, _)| reach.has_nodes(*id) && !reach.is_core(*id));
        let usual: Vec<_> =
            shown.map(|(id, _)| node(*id)).filter(|name| !name.starts_with('_')).collect();
        let mut rewriter = Self {
            loaded,
            names,
            reach,
            versions,
            namer,
            called,
            literals: FxHashMap::default(),
            is_usual: usual.iter().cloned().collect(),
            usual,
            labels: FxHashMap::default(),
            helpers: Vec::new(),
            comma: None,
            variables: Vec::new(),
        };
        rewriter.literals = rewriter.literals();
        rewriter
    }

    /// The plain tokens whose body is a literal that no other token has.
    fn literals(&self) -> FxHashMap<EntryId, Expr> {
        let mut by_text = FxHashMap::default();
        for &(entry, _) in self.versions.iter().filter(|(entry, _)| self.reach.is_token(*entry)) {
            let Some((_, rule)) = self.names[entry].base else { continue };
            let body = rule.body.unspelled();
            let is_literal = matches!(body, Expr::Literal(_)) || caseless_text(body).is_some();
            let is_plain = is_literal && rule.form == Form::Antlr && rule.commands.place.is_none();
            if let Some(text) = letters(body) {
                let own = is_plain.then(|| (entry, body.clone()));
                by_text.entry(text).and_modify(|first| *first = None).or_insert(own);
            }
        }
        by_text.into_values().flatten().collect()
    }

    pub fn rules(&mut self) -> Vec<Definition> {
        let rules: Vec<_> = self.versions.clone().into_iter().map(|each| self.rule(each)).collect();
        let helpers = std::mem::take(&mut self.helpers);
        // To a lexer, the tokens among them stand for literals, which come before token rules.
        let [first, last] =
            if self.loaded.options.lexer.is_some() { [helpers, rules] } else { [rules, helpers] };
        first.into_iter().chain(last).collect()
    }

    /// What the nodes that `name` means are called now.
    pub fn nodes(&self, name: &Name, scope: Scope) -> Vec<Arc<str>> {
        let mut entries = match self.names.find(name, scope) {
            Ok(entry) => self.names.with_local_versions(entry).collect(),
            Err(Miss::Several(entries)) => entries,
            Err(_) => Vec::new(),
        };
        entries.retain(|&entry| self.reach.has(entry));
        let label = self.labels.contains_key(&name.text).then(|| name.text.clone());
        entries.iter().map(|&entry| identifier(&self.names[entry].name)).chain(label).collect()
    }

    /// What is kept as a rule, if the macro's syntax would keep more.
    pub fn usual(&self) -> Option<Vec<Arc<str>>> {
        let is_core =
            |(entry, _): &Version| self.reach.is_core(*entry) && self.reach.has_nodes(*entry);
        let has_more =
            self.versions.iter().any(is_core) || self.labels.values().any(|usual| !usual);
        has_more.then(|| self.usual.clone())
    }

    fn rule(&mut self, version @ (id, ignores_case): Version) -> Definition {
        let entry = &self.names[id];
        let used = Use { is_inside: !ignores_case, is_hidden: false };
        let core = core_rules::body(&entry.name).filter(|_| entry.base.is_none());
        let mut alternatives: Vec<_> = core.into_iter().collect();
        let is_token = self.reach.is_token(id);
        for part in entry.parts() {
            match self.expr(&part.1.body, Scope::of(part), used, is_token) {
                Expr::Union(more) => alternatives.extend(more),
                one => alternatives.push(one),
            }
        }
        let (text, node) = (self.called[&version].clone(), identifier(&entry.name));
        let mut body = Expr::union(alternatives);
        if text != node && self.reach.has_nodes(id) {
            body = Expr::Label(Label { name: named(node), is_usual: true }, body.into());
        }
        let place =
            entry.parts().next().map_or(Place::Whole, |(_, first)| first.name.place.clone());
        let plain = Definition::new(Name { text, place }, Form::Native, body, String::new());
        let Some((_, base)) = entry.base else {
            return Definition { is_token: self.reach.has_tokens() && is_token, ..plain };
        };
        let is_token = is_token && self.reach.has_tokens();
        let commands = if is_token { self.commands(id) } else { Commands::default() };
        let (spaced, is_tightest_first) = (base.spaced.clone(), base.is_tightest_first);
        let description = base.description.clone();
        Definition { is_token, commands, spaced, description, is_tightest_first, ..plain }
    }

    /// A replacement with no commands of its own has those of the rule that it replaces.
    fn commands(&self, id: EntryId) -> Commands {
        let mut parts =
            [Some(id), self.names.original(id)].into_iter().flat_map(|id| self.names[id?].base);
        let Some(part @ (_, rule)) = parts.find(|(_, rule)| rule.commands.place.is_some()) else {
            return Commands::default();
        };
        let target = rule
            .commands
            .alias
            .as_ref()
            .and_then(|name| self.names.find(name, Scope::of(part)).ok());
        let alias = target.and_then(|target| self.called.get(&(target, false))).cloned().map(named);
        Commands { alias, ..rule.commands.clone() }
    }

    /// An expression that is in no rule.
    pub fn whole(&mut self, expr: &Expr, scope: Scope, used: Use) -> Expr {
        self.expr(expr, scope, used, false)
    }

    /// `in_token` says that the expression is part of one token wherever its rule is used.
    fn expr(&mut self, expr: &Expr, scope: Scope, used: Use, in_token: bool) -> Expr {
        if let Some(name) = expr.name()
            && let Some((_, now)) = self.variables.iter().rfind(|(bound, _)| *bound == name.text)
        {
            return Expr::Name(named(now.clone()));
        }
        if let Some(meant) = meaning(expr, scope, self.names) {
            let called =
                meant.and_then(|id| self.called.get(&(id, self.reach.ignores_case(id, used))));
            return called.cloned().map_or(Expr::INVALID, |text| Expr::Name(named(text)));
        }
        let ignores_case = scope.unit().is_some_and(|unit| self.names.unit(unit).ignores_case);
        match expr {
            Expr::Literal(text) if ignores_case && !used.is_inside => {
                self.token(any_case(text), in_token)
            }
            Expr::Spelled(inner, place) => {
                let token = meaning(inner, scope, self.names).flatten();
                match (token.and_then(|token| self.literals.get(&token)), pattern(inner, place)) {
                    (Some(literal), _) => literal.clone(),
                    (_, Some(place)) => Expr::clone(inner).spelled(place),
                    _ => self.expr(inner, scope, used, in_token),
                }
            }
            Expr::Token(inner) => {
                let inner = self.expr(inner, scope, Use { is_inside: true, ..used }, true);
                self.token(inner, in_token)
            }
            Expr::Unmatchable(..) => Expr::INVALID,
            Expr::Repeat(..) | Expr::List(..) if expr.live_parts().is_empty() => {
                Expr::Seq(Vec::new())
            }
            Expr::List(item, count) => {
                let item = self.expr(item, scope, used, in_token);
                self.list(item, count)
            }
            Expr::Mu(variable, body) => {
                let now = self.namer.fresh(&identifier(&variable.text));
                self.variables.push((variable.text.clone(), now.clone()));
                let body = self.expr(body, scope, used, in_token);
                self.variables.pop();
                Expr::Mu(named(now), body.into())
            }
            Expr::Label(label, item) => {
                Expr::Label(self.label(label), self.expr(item, scope, used, in_token).into())
            }
            _ => expr.map(|part| self.expr(part, scope, used, in_token)),
        }
    }

    /// To keep a name is to keep its rule and its label, so the two must be kept alike.
    fn label(&mut self, Label { name, is_usual }: &Label) -> Label {
        let mut text = name.text.clone();
        if *is_usual && !text.starts_with('_') && self.is_usual.insert(text.clone()) {
            self.usual.push(text.clone());
        }
        if !is_usual && self.loaded.keep.is_none() && self.is_usual.contains(&text) {
            text = format!("_{text}").into();
        }
        self.labels.insert(text.clone(), *is_usual || text.starts_with('_'));
        Label { name: named(text), is_usual: true }
    }

    /// What stands for `expr` as one token.
    fn token(&mut self, expr: Expr, in_token: bool) -> Expr {
        let byte = |part: &Expr| match part {
            Expr::Bytes(set) if set.iter().count() == 1 => Some(set.iter().collect::<Vec<_>>()),
            Expr::Chars(set) if let [(first, last)] = set[..] => {
                (first == last).then(|| first.to_string().into_bytes())
            }
            _ => None,
        };
        let parts = if let Expr::Seq(parts) = &expr { parts } else { std::slice::from_ref(&expr) };
        if let Some(bytes) = parts.iter().map(byte).collect::<Option<Vec<_>>>() {
            return Expr::Literal(bytes.concat());
        }
        let token = expr.clone().token();
        match () {
            () if caseless_text(&token).is_some() => token,
            () if in_token || !self.reach.has_tokens() || expr.parts().is_empty() => expr,
            () => self.helper("_token", expr, true),
        }
    }

    fn helper(&mut self, name: &str, body: Expr, is_token: bool) -> Expr {
        let name = named(self.namer.fresh(name));
        let rule = Definition::new(name.clone(), Form::Native, body, String::new());
        self.helpers.push(Definition { is_token, ..rule });
        Expr::Name(name)
    }

    /// The list of RFC 9110.
    fn list(&mut self, item: Expr, count @ Count { min, max, .. }: &Count) -> Expr {
        let comma = self.comma.take().unwrap_or_else(|| {
            let blanks = Expr::Bytes(core_rules::white_space()).repeat(0, None, Place::Whole);
            let body = Expr::Seq(vec![blanks.clone(), Expr::character(','), blanks]);
            self.helper("_comma", body, self.reach.has_tokens())
        });
        self.comma = Some(comma.clone());
        if let (0 | 1, None) = (min, max) {
            return Expr::Separated([item, comma].into(), count.clone());
        }
        let item = if item.parts().is_empty() { item } else { self.helper("_item", item, false) };
        let further = Expr::Seq(vec![comma, item.clone()]);
        let rest = further.repeat(min.saturating_sub(1), max.map(|max| max - 1), Place::Whole);
        let list = Expr::Seq(vec![item, rest]);
        if *min == 0 { list.repeat(0, Some(1), Place::Whole) } else { list }
    }
}
