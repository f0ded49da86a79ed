//! Tokens: what is skipped after them, and what keeps two words apart.
//!
//! Skipped text stands after each token, and once before the start. So a rule that begins or ends
//! with itself still does, and `!` looks at the next token and not at what is skipped before it.

use rustc_hash::FxHashSet;

use super::Lowering;
use crate::diagnostic::{Limit, Place, Problem, Tokens};
use crate::notation::ast::{Expr, Name, Operator};
use crate::resolve::loaded::{Loaded, Setting};
use crate::resolve::names::{EntryId, Miss, Scope};
use crate::term::shortest::parts;
use crate::term::{ByteSet, Facts, Filter, Grammar, Guard, Id, Role, RuleId, Term, TermId, Test};

/// Where an expression stands with respect to tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spacing {
    /// Outside all tokens.
    Between,
    /// In what acts as one token and is not marked as one, such as `name - "let"`.
    Joined,
    Inside,
    /// The rule that has the nodes of a lexer's token, or of skipped text. Its body is hidden.
    Leaf,
}

/// A rule is lowered once for each of these that it is used in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mode {
    pub spacing: Spacing,
    /// It is skipped text or a right side, and has no nodes.
    pub is_hidden: bool,
    /// It is skipped text, in which some rules have nodes all the same.
    pub has_leaves: bool,
}

impl Mode {
    pub const START: Self = Self { spacing: Spacing::Between, is_hidden: false, has_leaves: false };
    pub const HIDDEN: Self = Self { spacing: Spacing::Inside, is_hidden: true, has_leaves: false };
    pub const LEAF: Self = Self { spacing: Spacing::Leaf, ..Self::START };
}

/// What the options say of tokens.
#[derive(Default)]
pub struct Lexis {
    /// Text between two tokens, where there is any.
    skipped: Option<TermId>,
    word: Option<(TermId, Place)>,
    boundary: Option<TermId>,
    /// The rules of `#![tokens(…)]`.
    listed: FxHashSet<EntryId>,
    has_gaps: bool,
    has_case: bool,
    /// The rule around each token that may end in a character of words.
    words: Vec<RuleId>,
    /// The work of telling single tokens from longer operands.
    steps: usize,
}

impl<'a> Lowering<'a> {
    pub(super) fn read_options(&mut self, loaded: &'a Loaded) {
        self.lexis.has_gaps =
            self.lexer.is_some() || !(loaded.skip.is_empty() && loaded.word.is_empty());
        self.lexis.has_case = loaded.units.iter().any(|unit| unit.ignores_case);
        for (unit, name) in &loaded.tokens {
            match self.names.find(name, Scope::Unit(*unit)) {
                Ok(entry) => self.lexis.listed.extend(self.names.with_local_versions(entry)),
                Err(Miss::Unknown) => {
                    let nearest = self.names.nearest(name, &[], super::Form::Native);
                    let problem = Tokens::UnknownToken { name: name.text.to_string(), nearest };
                    self.report.add(Problem::Tokens(problem), name.place.clone());
                }
                Err(miss) => {
                    self.report.push(self.names.error(name, Scope::Unit(*unit), &miss, &[]));
                }
            }
        }
        self.read_skipping(loaded);
        self.check_commands(loaded);
        if self.lexer.is_some() {
            return;
        }
        let has_leaves = !self.skipping.kept.is_empty();
        if let Some(skip) = self.setting(&loaded.skip, Mode { has_leaves, ..Mode::HIDDEN }) {
            let rule = self.anonymous("skip".into(), Role::Skipped);
            let body = self.grammar.terms.counted(skip, 1, None);
            self.grammar.define(rule, body);
            let skipped = [self.grammar.terms.rule(rule), self.skip_end()];
            self.lexis.skipped = Some(self.grammar.terms.seq(&skipped));
        }
        if let Some(class) = self.setting(&loaded.word, Mode::HIDDEN) {
            self.lexis.word = Some((class, loaded.word[0].place.clone()));
        }
    }

    /// The union of what several lines of one option say.
    fn setting(&mut self, settings: &'a [Setting], mode: Mode) -> Option<TermId> {
        let mut terms = Vec::new();
        for Setting { unit, expr, .. } in settings {
            self.scope = Scope::Unit(*unit);
            terms.push(self.term_in(mode, expr));
        }
        self.scope = Scope::Outside;
        (!terms.is_empty()).then(|| self.grammar.terms.union(&terms))
    }

    /// The current mode with this spacing. Modes that the options do not tell apart are one.
    pub(super) fn spaced(&self, spacing: Spacing) -> Mode {
        let spacing = match spacing {
            Spacing::Between if self.lexis.has_gaps => Spacing::Between,
            Spacing::Between | Spacing::Joined if self.lexis.has_case => Spacing::Joined,
            _ => Spacing::Inside,
        };
        Mode { spacing, ..self.mode }
    }

    pub(super) fn term_in(&mut self, mode: Mode, expr: &Expr) -> TermId {
        let outer = std::mem::replace(&mut self.mode, mode);
        let term = self.term(expr);
        self.mode = outer;
        term
    }

    /// A replacement is a token if what it replaces is, and so is every core rule.
    pub(super) fn is_token(&self, id: EntryId) -> bool {
        self.is_marked_token(id) || self.versions(id).any(|id| self.is_core(id))
    }

    /// Whether the grammar itself says that the rule is a token.
    pub(super) fn is_marked_token(&self, id: EntryId) -> bool {
        let is_marked = |id: EntryId| self.names[id].base.is_some_and(|(_, base)| base.is_token);
        self.is_listed(id) || self.versions(id).any(is_marked)
    }

    /// Whether `#![tokens(…)]` has the rule.
    pub(super) fn is_listed(&self, id: EntryId) -> bool {
        self.versions(id).any(|id| self.lexis.listed.contains(&id))
    }

    /// A rule, and what it replaces.
    pub(super) fn versions(&self, id: EntryId) -> impl Iterator<Item = EntryId> + use<> {
        [id].into_iter().chain(self.names.original(id))
    }

    /// The mode for all of `expr` if it is a choice of single tokens, and else the current one.
    fn mode_of(&mut self, expr: &Expr, place: &Place) -> Mode {
        let limit = Limit::Product.value();
        if self.mode.spacing != Spacing::Between || self.lexer.is_some() || self.lexis.steps > limit
        {
            return self.mode;
        }
        let is_single = self.is_single(expr);
        if self.lexis.steps > limit {
            self.report.add(Limit::Product, place.clone());
        }
        if is_single { self.spaced(Spacing::Joined) } else { self.mode }
    }

    fn is_single(&mut self, expr: &Expr) -> bool {
        let (mut pending, mut seen) = (vec![(expr, self.scope, true)], FxHashSet::default());
        let is_variable = |name: &Name| self.variables.iter().any(|(bound, _)| *bound == name.text);
        while let Some((expr, scope, is_own)) = pending.pop() {
            let expr = expr.unspelled();
            self.lexis.steps += 1 + expr.parts().len();
            let parts = match expr {
                Expr::Literal(_) | Expr::Bytes(_) | Expr::Chars(_) | Expr::Token(_) | Expr::Any => {
                    &[][..]
                }
                Expr::Union(parts) => parts,
                Expr::Label(..) => expr.parts(),
                Expr::Seq(parts) if parts.len() == 1 => parts,
                Expr::Filter(_, operands, _) => &operands[..1],
                Expr::Name(name) if !(is_own && is_variable(name)) => {
                    if let Ok(id) = self.names.find(name, scope)
                        && !self.is_token(id)
                        && seen.insert(id)
                    {
                        let parts = self.names[id].parts();
                        pending.extend(parts.map(|part| (&part.1.body, Scope::of(part), false)));
                    }
                    &[]
                }
                _ => return false,
            };
            pending.extend(parts.iter().map(|part| (part, scope, is_own)));
        }
        true
    }

    /// What may be skipped at one place.
    pub(super) fn skip(&mut self) -> TermId {
        self.grammar.terms.counted(self.lexis.skipped.unwrap_or(TermId::ONE), 0, Some(1))
    }

    /// `term` as a token, with what follows one in the current mode.
    pub(super) fn token(&mut self, term: TermId) -> TermId {
        if self.mode.spacing != Spacing::Between || term <= TermId::ONE {
            return term;
        }
        if self.lexer.is_some() {
            return self.terminal(term, false);
        }
        if let Some(&known) = self.tokens.get(&(term, self.mode.is_hidden)) {
            return known;
        }
        let gap = self.skip();
        let token = match self.lexis.word.clone() {
            None => self.grammar.terms.seq(&[term, gap]),
            Some((class, place)) if self.mode.is_hidden => self.side_token(term, class, &place),
            Some((class, place)) => {
                let boundary = match self.lexis.boundary {
                    Some(boundary) => boundary,
                    None => self.test(Test::Boundary(class), &place),
                };
                self.lexis.boundary = Some(boundary);
                let word = self.filter(Filter::Word(class), term, &place);
                self.lexis.words.push(RuleId::new(self.roles.len() - 1));
                self.grammar.terms.seq(&[word, gap, boundary])
            }
        };
        *self.tokens.entry((term, self.mode.is_hidden)).or_insert(token)
    }

    /// A token of a right side. There no order counts, so it can be spelled out by cases.
    fn side_token(&mut self, term: TermId, class: TermId, place: &Place) -> TermId {
        let (gap, terms) = (self.skip(), &mut self.grammar.terms);
        let byte = terms.bytes(ByteSet::ALL);
        let anything = terms.star(byte);
        let ending = terms.seq(&[anything, class]);
        let word = self.filter(Filter::Within(ending), term, place);
        let other = self.filter(Filter::Without(ending), term, place);
        let some = self.filter(Filter::Without(TermId::ONE), gap, place);
        let none = self.test(Test::Apart(class), place);
        let terms = &mut self.grammar.terms;
        let apart = terms.union(&[some, none]);
        let cases = [terms.seq(&[word, apart]), terms.seq(&[other, gap])];
        terms.union(&cases)
    }

    /// `r - s - t` or `r & s & t`
    pub(super) fn filtered(&mut self, operator: Operator, all: &[Expr], place: &Place) -> TermId {
        let mode = self.mode_of(&all[0], place);
        let body = self.term_in(mode, &all[0]);
        let hidden = Mode { is_hidden: true, has_leaves: false, ..mode };
        let sides: Vec<_> = all[1..].iter().map(|side| self.term_in(hidden, side)).collect();
        let filter = match operator {
            Operator::Difference => Filter::Without(self.grammar.terms.union(&sides)),
            Operator::Intersection => {
                let both = |left, &right| self.filter(Filter::Within(right), left, place);
                Filter::Within(sides[1..].iter().fold(sides[0], both))
            }
        };
        let term = self.filter(filter, body, place);
        if mode == self.mode { term } else { self.token(term) }
    }

    /// `!side`
    pub(super) fn not_ahead(&mut self, side: &Expr, place: &Place) -> TermId {
        let mode = Mode { is_hidden: true, has_leaves: false, ..self.mode_of(side, place) };
        let side = self.term_in(mode, side);
        let test = self.test(Test::NotAhead(side), place);
        self.note_look_ahead(test)
    }

    pub(super) fn filter(&mut self, filter: Filter, body: TermId, place: &Place) -> TermId {
        self.guard(Guard::Filter(filter), body, place)
    }

    pub(super) fn test(&mut self, test: Test, place: &Place) -> TermId {
        self.guard(Guard::Test(test), TermId::ONE, place)
    }

    fn guard(&mut self, guard: Guard, body: TermId, place: &Place) -> TermId {
        let rule = self.anonymous("".into(), Role::Guard(guard));
        self.grammar.define(rule, body);
        self.guards.push((rule, place.clone()));
        self.grammar.terms.rule(rule)
    }

    /// Most tokens always end in a character of words, or never do. Those need not be watched.
    pub(super) fn settle_words(&mut self) {
        let Some((class, place)) = self.lexis.word.clone() else { return };
        let end = self.test(Test::WordEnd, &place);
        let facts = Facts::of(&self.grammar);
        let (whole, mut steps) = (self.whole_bytes(class), 0);
        let endings = last_bytes(&self.grammar, &facts, class, &mut steps);
        for &rule in &self.lexis.words {
            if facts.nullable(class) || steps > Limit::Product.value() {
                return;
            }
            let body = self.grammar.rule(rule).body;
            let last = last_bytes(&self.grammar, &facts, body, &mut steps);
            if (last & endings).is_empty() {
                self.roles[rule.index()] = Role::Group;
            } else if (last - whole).is_empty() && !facts.nullable(body) {
                let body = self.grammar.terms.seq(&[body, end]);
                self.grammar.define(rule, body);
                self.roles[rule.index()] = Role::Group;
            }
        }
    }

    /// Some of the bytes that are texts of `term` on their own.
    fn whole_bytes(&self, term: TermId) -> ByteSet {
        bytes_through(&self.grammar, term, &mut 0, &|term| match term {
            Term::Rule(rule) if matches!(self.roles[rule.index()], Role::Guard(_)) => 0,
            Term::Rule(_) | Term::Union(_) => usize::MAX,
            _ => 0,
        })
    }
}

/// No text of `term` ends in another byte.
fn last_bytes(grammar: &Grammar, facts: &Facts, term: TermId, steps: &mut usize) -> ByteSet {
    bytes_through(grammar, term, steps, &|term| match term {
        Term::Seq(factors) => 1 + factors.iter().rev().take_while(|&&f| facts.nullable(f)).count(),
        _ => usize::MAX,
    })
}

/// The bytes that `term` leads to, through as many of each term's last parts as `count` says.
fn bytes_through(
    grammar: &Grammar,
    term: TermId,
    steps: &mut usize,
    count: &dyn Fn(&Term) -> usize,
) -> ByteSet {
    let (mut bytes, mut pending, mut seen) = (ByteSet::EMPTY, vec![term], FxHashSet::default());
    while let Some(id) = pending.pop() {
        *steps += 1;
        match &grammar.terms[id] {
            Term::Bytes(set) => bytes |= *set,
            term if seen.insert(id) => {
                pending.extend(parts(grammar, id).iter().rev().take(count(term)));
            }
            _ => {}
        }
    }
    bytes
}
