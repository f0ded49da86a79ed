//! Turns what the start reaches into terms.

mod candidates;
mod entries;
mod keep;
mod labels;
mod levels;
mod lexicon;
mod remarks;
mod skipped;
mod spacing;
mod tokens;
mod utf8;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::candidates::{Gathering, is_literal, is_one_text};
pub use self::entries::{Entries, Entry};
use self::labels::Shaping;
use self::remarks::Note;
use self::spacing::Skipping;
use self::tokens::{Lexis, Mode, Spacing};
use crate::diagnostic::{Gap, GapKind, Place, Report, Warning};
use crate::lexer::lexicon::{Lexicon, Terminal};
use crate::notation::abnf::core_rules;
use crate::notation::ast::{CharSet, Count, Expr, Form, Name, Prose, fold};
use crate::notation::case::any_case;
use crate::notation::unit::UnitId;
use crate::resolve::loaded::{Loaded, Start};
use crate::resolve::names::{EntryId, Miss, Names, Scope};
use crate::term::{Binder, ByteSet, Grammar, Id, Literal, Role, RuleId, TermId, Written};

#[derive(Default)]
pub struct Lowered {
    pub written: Written,
    pub kept: Vec<RuleId>,
    /// The rules that the start reaches, the nearest first, and last those that only serve
    /// skipped text and right sides.
    pub reached: Vec<EntryId>,
    /// The rule for each entry that can have nodes.
    pub rules: Vec<Option<RuleId>>,
    pub tokens: FxHashSet<EntryId>,
    /// Where each guard was written.
    pub guards: Vec<(RuleId, Place)>,
    /// With a lexer, `written` has rules that stand for its terminals.
    pub lexicon: Option<Lexicon>,
}

/// `start` is a rule that the caller names in place of the grammar's own start.
pub fn lower(
    loaded: &Loaded,
    names: &Names,
    (start, entries): (Option<&str>, Entries),
    report: &mut Report,
) -> Lowered {
    let mut lowering = Lowering {
        names,
        report,
        grammar: Grammar::default(),
        roles: Vec::new(),
        literals: Vec::new(),
        rules: vec![None; names.entries.len()],
        copies: FxHashMap::default(),
        queue: Vec::new(),
        mode: Mode::START,
        lexis: Lexis::default(),
        lexer: loaded.options.lexer.is_some().then(Gathering::default),
        skipping: Skipping::default(),
        entry: None,
        spelled: Place::Whole,
        tokens: FxHashMap::default(),
        shaping: Shaping::default(),
        guards: Vec::new(),
        scope: Scope::Outside,
        variables: Vec::new(),
        classes: FxHashMap::default(),
        native: Vec::new(),
        gaps: Vec::new(),
        noted: FxHashSet::default(),
    };
    lowering.read_options(loaded);
    lowering.mode = lowering.spaced(Spacing::Between);
    let (skip, own) = (lowering.skip(), lowering.start(loaded, start));
    let whole = [skip, lowering.entry_term(own, entries)];
    lowering.grammar.start = lowering.grammar.terms.seq(&whole);
    let defined = lowering.define_queued(0);
    if lowering.lexer.is_some() {
        lowering.add_other_candidates(loaded);
        lowering.define_queued(defined);
    }
    lowering.settle_words();
    if let (None, Some(Start::FirstRule(index))) = (start, loaded.start) {
        lowering.note_chance_start(loaded, &loaded.definitions[index]);
    }
    lowering.finish(start.is_none(), loaded.keep.as_deref())
}

struct Lowering<'a> {
    names: &'a Names<'a>,
    report: &'a mut Report,
    grammar: Grammar,
    roles: Vec<Role>,
    literals: Vec<Literal>,
    /// The rule for each entry that has been reached where it can have nodes.
    rules: Vec<Option<RuleId>>,
    copies: FxHashMap<(EntryId, Mode), RuleId>,
    queue: Vec<(EntryId, Mode, RuleId)>,
    mode: Mode,
    lexis: Lexis,
    lexer: Option<Gathering>,
    skipping: Skipping,
    /// The rule that is being defined, and the literal, class or pattern that was met last.
    entry: Option<EntryId>,
    spelled: Place,
    /// Each token with what follows it, in the sentence or in a right side.
    tokens: FxHashMap<(TermId, bool), TermId>,
    guards: Vec<(RuleId, Place)>,
    shaping: Shaping,
    /// Where the expression being lowered stands.
    scope: Scope<'a>,
    variables: Vec<(Arc<str>, RuleId)>,
    classes: FxHashMap<CharSet, TermId>,
    /// The rules and `μ`s that were written neither in ABNF nor for ANTLR.
    native: Vec<(RuleId, Place)>,
    gaps: Vec<Gap>,
    noted: FxHashSet<Note>,
}

impl<'a> Lowering<'a> {
    fn start(&mut self, loaded: &'a Loaded, start: Option<&str>) -> TermId {
        match (start, loaded.start) {
            (Some(name), _) => self.reference(&Name { text: name.into(), place: Place::Whole }),
            (None, Some(Start::Expression(index))) => {
                let (unit, expr) = &loaded.expressions[index];
                self.scope = Scope::Unit(*unit);
                self.term(expr)
            }
            (None, Some(Start::FirstRule(index))) => {
                let (unit, first) = &loaded.definitions[index];
                self.scope = Scope::Unit(*unit);
                self.reference(&first.name)
            }
            (None, None) => {
                self.report.add(loaded.lack_of_rules(), Place::Whole);
                TermId::ZERO
            }
        }
    }

    fn is_core(&self, entry: EntryId) -> bool {
        core_rules::NAMES.contains(&&*self.names[entry].name) && self.names.is_folded(entry)
    }

    /// Defines the rules of the queue from `next` on, and gives its length. It is a queue because a
    /// chain of rules may be far longer than the native stack is deep.
    fn define_queued(&mut self, mut next: usize) -> usize {
        while let Some(&(entry, mode, rule)) = self.queue.get(next) {
            (self.mode, self.entry) = (mode, Some(entry));
            if mode == Mode::LEAF {
                let body = self.rule_for(entry, Mode::HIDDEN);
                let body = self.grammar.terms.rule(body);
                self.grammar.define(rule, body);
            } else {
                self.define(entry, rule);
            }
            next += 1;
        }
        next
    }

    fn reach(&mut self, entry: EntryId) -> TermId {
        let is_token = self.mode.spacing != Spacing::Inside && self.is_token(entry);
        if is_token && self.lexer.is_some() {
            return self.token_use(entry);
        } else if self.mode.has_leaves && self.is_kept_skipped(entry) {
            return self.leaf(entry);
        } else if let Some(place) =
            self.names[entry].base.and_then(|(_, base)| base.spaced.as_ref())
            && self.mode.spacing != self.spaced(Spacing::Between).spacing
            && self.lexer.is_none()
        {
            return self.spaced_use(entry, place);
        }
        let mode = if is_token { self.spaced(Spacing::Inside) } else { self.mode };
        let rule = self.rule_for(entry, mode);
        let term = self.grammar.terms.rule(rule);
        if is_token { self.token(term) } else { term }
    }

    fn rule_for(&mut self, entry: EntryId, mode: Mode) -> RuleId {
        self.copies.get(&(entry, mode)).copied().unwrap_or_else(|| self.declare(entry, mode))
    }

    fn declare(&mut self, entry: EntryId, mode: Mode) -> RuleId {
        let rule = self.grammar.declare(self.names[entry].name.clone(), Binder::Named);
        let role = match self.rules[entry.index()] {
            _ if mode.is_hidden => Role::Anonymous,
            Some(original) => Role::Copy(original),
            None => {
                self.rules[entry.index()] = Some(rule);
                let (folded, core) = (self.names.is_folded(entry), self.is_core(entry));
                let tightest_first =
                    self.names[entry].base.is_some_and(|(_, base)| base.is_tightest_first);
                Role::Named { folded, core, tightest_first }
            }
        };
        self.roles.push(role);
        self.copies.insert((entry, mode), rule);
        self.queue.push((entry, mode, rule));
        rule
    }

    fn define(&mut self, id: EntryId, rule: RuleId) {
        let entry = &self.names[id];
        let is_first = self.noted.insert(Note::Entry(id));
        if let Some(fault) = &entry.fault {
            if is_first {
                self.report.push(fault.clone());
            }
            return;
        }
        let mut alternatives = Vec::new();
        match (entry.base, core_rules::body(&entry.name), entry.increments.first()) {
            (Some((_, base)), ..) if matches!(base.form, Form::Native | Form::Ebnf) && is_first => {
                self.native.push((rule, base.name.place.clone()));
            }
            (None, Some(core), _) => alternatives.push(self.term(&core)),
            (None, None, Some((_, first))) => {
                self.gap(&first.name, GapKind::OnlyExtended, &first.name.place);
            }
            _ => {}
        }
        for part in entry.parts() {
            self.scope = Scope::of(part);
            if is_first {
                self.note_condition(part);
            }
            alternatives.push(self.alternatives(rule, &part.1));
        }
        let body = self.grammar.terms.union(&alternatives);
        self.grammar.define(rule, body);
    }

    fn term(&mut self, expr: &Expr) -> TermId {
        let ignores_case = self.mode.spacing != Spacing::Inside
            && self.scope.unit().is_some_and(|unit| self.names.unit(unit).ignores_case);
        let inside = self.spaced(Spacing::Inside);
        let is_terminal = self.lexer.is_some() && self.mode.spacing == Spacing::Between;
        let token = match expr {
            Expr::Spelled(inner, place) => {
                self.spelled = place.clone();
                return self.term(inner);
            }
            Expr::Adjacent(item, place) => return self.adjacent(item, place),
            Expr::Lazy(repetition) => return self.lazy(repetition),
            Expr::Any if is_terminal => return self.stand_in(Terminal::Any),
            Expr::Any => return self.term(&Expr::char_range('\0', char::MAX)),
            Expr::Filter(operator, all, place) => return self.filtered(*operator, all, place),
            Expr::Label(label, item) => return self.label(label, item),
            Expr::Level(how, alternative, place) => return self.level(*how, alternative, place),
            Expr::Separated(parts, count) => return self.separated(parts, count),
            Expr::NotAhead(side, place) => return self.not_ahead(side, place),
            Expr::Token(inner) => {
                self.note_literal(expr);
                self.term_in(inside, inner)
            }
            Expr::Literal(text) if ignores_case => self.term_in(inside, &any_case(text).token()),
            Expr::Literal(_) | Expr::Bytes(_) | Expr::Chars(_) => self.of_parts(expr),
            _ => return self.of_parts(expr),
        };
        if is_terminal && token > TermId::ONE {
            if let Some(lexer) = self.lexer.as_mut().filter(|_| is_one_text(expr)) {
                lexer.texts.insert(token);
            }
            self.terminal(token, is_literal(expr))
        } else {
            self.token(token)
        }
    }

    /// `#[lazy] r*` is `mu x. "" | r x`, in which the order of readings is as it should be.
    fn lazy(&mut self, repetition: &Expr) -> TermId {
        let Expr::Repeat(body, count) = repetition else { return self.term(repetition) };
        let (body, rule) = (self.term(body), self.anonymous("lazy".into(), Role::Anonymous));
        self.lexer.iter_mut().for_each(|lexer| _ = lexer.lexicon.lazy.insert(rule));
        let terms = &mut self.grammar.terms;
        let own = terms.rule(rule);
        let turn = terms.seq(&[body, if count.max.is_none() { own } else { TermId::ONE }]);
        let whole = terms.seq(&[if count.min > 0 { body } else { TermId::ONE }, own]);
        let turns = terms.union(&[TermId::ONE, turn]);
        self.grammar.define(rule, turns);
        whole
    }

    /// The term for an expression whose parts stand in the current mode.
    fn of_parts(&mut self, expr: &Expr) -> TermId {
        let mut parts = Vec::with_capacity(expr.parts().len());
        if !matches!(expr, Expr::Mu(..)) {
            for part in expr.live_parts() {
                parts.push(self.term(part));
            }
        }
        self.note_literal(expr);
        let terms = &mut self.grammar.terms;
        match expr {
            Expr::Filter(..)
            | Expr::NotAhead(..)
            | Expr::Token(_)
            | Expr::Spelled(..)
            | Expr::Adjacent(..)
            | Expr::Lazy(_)
            | Expr::Label(..)
            | Expr::Level(..)
            | Expr::Separated(..)
            | Expr::Any => {
                unreachable!("`term` lowers the parts of these")
            }
            Expr::Literal(bytes) => terms.literal(bytes),
            Expr::Bytes(set) => terms.bytes(*set),
            Expr::Chars(set) => {
                *self.classes.entry(set.clone()).or_insert_with(|| utf8::class(terms, set))
            }
            Expr::Seq(_) => terms.seq(&parts),
            Expr::Union(_) => terms.union(&parts),
            Expr::Repeat(..) | Expr::List(..) if parts.is_empty() => TermId::ONE,
            Expr::Repeat(_, count) => terms.counted(parts[0], count.min, count.max),
            Expr::List(_, count) => self.list(parts[0], count),
            Expr::Mu(variable, body) => self.mu(variable, body),
            Expr::Name(name) => self.reference(name),
            Expr::Prose(prose) => self.prose(prose),
            Expr::Unmatchable(warning, place) => {
                if self.noted.insert(Note::Unmatchable(self.scope.unit())) {
                    self.report.add(Warning::clone(warning), place.clone());
                }
                TermId::ZERO
            }
        }
    }

    /// A string that ignores case is a sequence of sets. Skipped text is never named.
    fn note_literal(&mut self, expr: &Expr) {
        let set = |part: &Expr| if let Expr::Bytes(set) = part { Some(*set) } else { None };
        let sets = match expr {
            _ if self.mode.is_hidden => None,
            Expr::Literal(bytes) => Some(bytes.iter().copied().map(ByteSet::single).collect()),
            Expr::Token(inner) if let Expr::Seq(parts) = &**inner => {
                parts.iter().map(set).collect()
            }
            _ => None,
        };
        self.literals.extend(sets.and_then(Literal::new));
    }

    /// The list that RFC 9110 lets a sender write: no empty elements, and blanks around commas.
    fn list(&mut self, element: TermId, count: &Count) -> TermId {
        let terms = &mut self.grammar.terms;
        let blank = terms.bytes(core_rules::white_space());
        let (blanks, comma) = (terms.star(blank), terms.literal(b","));
        let separator = terms.seq(&[blanks, comma, blanks]);
        let separator = self.token(separator);
        self.interspersed(element, separator, count)
    }

    fn anonymous(&mut self, name: Arc<str>, role: Role) -> RuleId {
        self.roles.push(role);
        self.grammar.declare(name, Binder::Mu)
    }

    fn mu(&mut self, variable: &Name, body: &Expr) -> TermId {
        let rule = self.anonymous(variable.text.clone(), Role::Anonymous);
        self.native.push((rule, variable.place.clone()));
        self.variables.push((variable.text.clone(), rule));
        let body = self.term(body);
        self.variables.pop();
        self.grammar.define(rule, body);
        self.grammar.terms.rule(rule)
    }

    fn reference(&mut self, name: &Name) -> TermId {
        if let Some(&(_, rule)) = self.variables.iter().rfind(|(bound, _)| *bound == name.text) {
            return self.grammar.terms.rule(rule);
        }
        let names = self.names;
        let abnf = self.scope.unit().filter(|&unit| names.unit(unit).naming.is_abnf());
        match (names.find(name, self.scope), abnf) {
            (Ok(entry), _) => {
                abnf.into_iter().for_each(|unit| self.note_capture(name, unit, entry));
                return self.reach(entry);
            }
            (Err(Miss::Unknown), Some(_)) if self.noted.contains(&Note::Gap(fold(&name.text))) => {}
            (Err(Miss::Unknown), Some(unit)) => {
                let cited = names.unit(unit).mentions.get(&fold(&name.text)).cloned();
                let nearest =
                    cited.is_none().then(|| names.nearest(name, &[], Form::Abnf)).flatten();
                self.gap(name, GapKind::Undefined { nearest, cited }, &name.place);
            }
            (Err(miss), _) => self.miss(name, &miss),
        }
        TermId::ZERO
    }

    fn prose(&mut self, prose: &Prose) -> TermId {
        let Scope::Rule(unit, definition) = self.scope else { return TermId::ZERO };
        match self.names.link(prose, unit).zip(prose.alias.clone()) {
            Some((Ok(entry), _)) => return self.reach(entry),
            Some((Err(miss), text)) => self.miss(&Name { text, place: prose.place.clone() }, &miss),
            None => {
                self.gap(&definition.name, GapKind::Prose(prose.citations.clone()), &prose.place)
            }
        }
        TermId::ZERO
    }

    fn finish(mut self, own_start: bool, keep: Option<&[(Option<UnitId>, Name)]>) -> Lowered {
        let mut is_reached = vec![false; self.rules.len()];
        let mut reached = self.queue.clone();
        reached.sort_by_key(|(_, mode, _)| mode.is_hidden);
        let mut reached: Vec<_> = reached.into_iter().map(|(entry, ..)| entry).collect();
        reached.retain(|entry| !std::mem::replace(&mut is_reached[entry.index()], true));
        self.report_gaps_and_dead_ends();
        self.report_unreached(&is_reached, own_start);

        self.report_kept_inside_tokens(keep.unwrap_or_default());
        let tokens = self.token_rules();
        let (kept_skipped, lexicon) = (self.kept_skipped(), self.lexicon());
        self.report_uses_of_skipped(keep.unwrap_or_default(), lexicon.as_ref());
        let Self { names, report, grammar, roles, literals, rules, queue, guards, .. } = self;
        let named = queue.iter().filter(|&&(entry, _, rule)| rules[entry.index()] == Some(rule));
        let description = |entry| names[entry].base?.1.description.clone();
        let described =
            named.clone().filter_map(|&(entry, _, rule)| Some((rule, description(entry)?)));
        let descriptions = described.collect();
        let sources = named.map(|&(entry, ..)| names.sources_of(entry)).collect();
        let written = Written {
            grammar,
            roles,
            literals,
            kept_skipped,
            sources,
            descriptions,
            places: self.shaping.places,
        };
        levels::check(&written, report);
        let mut kept = keep::kept(keep, &written, names, &rules, report);
        kept.extend(&written.kept_skipped);
        kept.sort_unstable();
        kept.dedup();
        Lowered { written, kept, reached, rules, tokens, guards, lexicon }
    }
}
