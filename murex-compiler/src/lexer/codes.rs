//! Gives each kind of token a code, and writes the rules with those in place of terminals.
//!
//! The engines read bytes. A grammar that tells at most 256 kinds apart has a byte for each, and in a
//! larger one the rarer kinds have two.

use std::collections::BTreeMap;

use murex_runtime::private::lexer::Code;
use rustc_hash::FxHashSet;

use super::kinds::Kinds;
use super::lexicon::{Lexicon, Terminal};
use crate::condition::follows;
use crate::id::{Interner, id};
use crate::term::{
    ByteSet, Facts, Filter, Grammar, Guard, Id, Role, RuleId, Term, TermId, Terms, Test, Written,
};

/// Twice the number of a kind, plus one if text was skipped just before the token.
type Symbol = usize;

/// Symbols in ascending order.
type Set = Vec<Symbol>;

/// The symbols that each terminal stands for.
struct Symbols<'a> {
    lexicon: &'a Lexicon,
    kinds: &'a Kinds,
    /// Those that count as each candidate.
    of_candidate: Vec<Set>,
    all: Set,
    /// Something asks whether text was skipped. If not, symbols are even.
    has_spacing: bool,
}

impl<'a> Symbols<'a> {
    fn new(lexicon: &'a Lexicon, kinds: &'a Kinds) -> Self {
        let has_spacing = lexicon.terminals.values().any(|each| matches!(each, Terminal::Spaced));
        let (mut of_candidate, mut all) = (vec![Set::new(); lexicon.candidates.len()], Set::new());
        for (kind, meaning) in kinds.meanings.iter().enumerate() {
            let own = &lexicon[meaning.candidates[0]];
            if !own.is_skipped && !own.is_more {
                let symbols = 2 * kind..=2 * kind + usize::from(has_spacing);
                all.extend(symbols.clone());
                for &id in &meaning.candidates {
                    of_candidate[lexicon[id].meaning.index()].extend(symbols.clone());
                }
            }
        }
        Self { lexicon, kinds, of_candidate, all, has_spacing }
    }

    fn of(&self, terminal: &Terminal) -> Set {
        match terminal {
            Terminal::OneOf(ids) => union(ids.iter().map(|id| &self.of_candidate[id.index()])),
            Terminal::Any => self.all.clone(),
            Terminal::Spaced => self.all.iter().copied().filter(|symbol| symbol % 2 == 1).collect(),
        }
    }

    /// The token rule that a symbol is a token of.
    fn rule(&self, symbol: Symbol) -> Option<RuleId> {
        let first = self.kinds.meanings[symbol / 2].candidates[0];
        self.lexicon[self.lexicon[first].meaning].rule
    }

    /// For each symbol, the code of its class. `classes` has the members of each, the most used first.
    fn codes(&self, classes: &[Set]) -> Vec<[Code; 2]> {
        let short = short_codes(classes.len());
        let mut codes = vec![[Code::default(); 2]; self.kinds.meanings.len()];
        for (number, class) in classes.iter().enumerate() {
            let code = match number.checked_sub(short) {
                None => Code { bytes: [number as u8, 0], length: 1 },
                Some(long) => Code { bytes: [(short + long / 256) as u8, long as u8], length: 2 },
            };
            for symbol in class {
                let own = &mut codes[symbol / 2];
                if self.has_spacing { own[symbol % 2] = code } else { *own = [code; 2] }
            }
        }
        codes
    }
}

/// How many of `count` codes have one byte.
fn short_codes(count: usize) -> usize {
    256 - count.saturating_sub(256).div_ceil(255)
}

fn union<'s>(sets: impl Iterator<Item = &'s Set>) -> Set {
    let mut all: Set = sets.flatten().copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// The term that reads the code of one of `symbols`.
fn term(terms: &mut Terms, codes: &[[Code; 2]], symbols: impl Iterator<Item = Symbol>) -> TermId {
    let mut lasts = BTreeMap::<Option<u8>, ByteSet>::new();
    for symbol in symbols {
        if let [ref lead @ .., last] = *codes[symbol / 2][symbol % 2].as_bytes() {
            *lasts.entry(lead.first().copied()).or_default() |= ByteSet::single(last);
        }
    }
    let alternatives = lasts.into_iter().map(|(lead, lasts)| {
        let factors = [terms.literal(lead.as_slice()), terms.bytes(lasts)];
        terms.seq(&factors)
    });
    let alternatives: Vec<_> = alternatives.collect();
    terms.union(&alternatives)
}

/// The grammar as written, over codes that tell all kinds apart. Token rules are still rules there.
pub fn written(mixed: &Written, lexicon: &Lexicon, kinds: &Kinds) -> (Written, Vec<[Code; 2]>) {
    let symbols = Symbols::new(lexicon, kinds);
    let codes = symbols.codes(&symbols.all.iter().map(|&symbol| vec![symbol]).collect::<Vec<_>>());
    let is_terminal = |rule| lexicon.terminals.contains_key(&rule);
    let mut written = mixed.rewritten(is_terminal, |terms, old, _| {
        let &Term::Rule(rule) = old else { return None };
        let set =
            symbols.of(lexicon.terminals.get(&rule).filter(|_| mixed.node(rule).is_none())?);
        let plain = set.iter().copied().filter(|&symbol| symbols.rule(symbol).is_none());
        let mut parts = vec![term(terms, &codes, plain)];
        parts.extend(
            set.iter().filter_map(|&symbol| symbols.rule(symbol)).map(|rule| terms.rule(rule)),
        );
        let is_spaced = matches!(lexicon.terminals[&rule], Terminal::Spaced);
        Some(if is_spaced { term(terms, &codes, set.into_iter()) } else { terms.union(&parts) })
    });
    for rule in lexicon.candidates.iter().filter_map(|candidate| candidate.rule) {
        let set = symbols.of(&lexicon.terminals[&rule]);
        let body = term(&mut written.grammar.terms, &codes, set.into_iter());
        written.grammar.define(rule, body);
    }
    (written, codes)
}

/// The grammar that the engines run, and its codes. Kinds that are in the same sets share one.
pub fn flat(
    (mixed, written): (&Written, &Written),
    lexicon: &Lexicon,
    kinds: &Kinds,
    texts: &[Option<String>],
) -> (Written, Vec<[Code; 2]>) {
    let symbols = Symbols::new(lexicon, kinds);
    let mut folder =
        Folder { mixed, symbols: &symbols, sets: Interner::default(), idle: idle_tests(written) };
    let is_terminal = |rule| lexicon.terminals.contains_key(&rule);
    let folded = mixed.rewritten(is_terminal, |terms, old, copies| folder.fold(terms, old, copies));
    let is_set = |rule: RuleId| rule.index() >= mixed.roles.len();
    let folded = folded.rewritten(is_set, |_, _, _| None);

    let mut memberships = vec![Vec::new(); 2 * kinds.meanings.len()];
    for (index, each) in folded.grammar.terms.all().iter().enumerate() {
        folder.set(each).into_iter().flatten().for_each(|&symbol| memberships[symbol].push(index));
    }
    let mut classes = BTreeMap::<_, Set>::new();
    symbols
        .all
        .iter()
        .for_each(|&symbol| classes.entry(&memberships[symbol]).or_default().push(symbol));
    // In a text, keywords are rarer than names and punctuation, and more so if few rules have them.
    let is_keyword = |symbol: &Symbol| {
        let text = &texts[kinds.meanings[symbol / 2].candidates[0].index()];
        text.as_ref().is_some_and(|text| text.contains(char::is_alphabetic))
    };
    let uses = uses(&folded.grammar);
    let rank = |(sets, class): (&Vec<usize>, Set)| {
        let uses: usize = sets.iter().map(|&set| uses[set]).sum();
        ((class.iter().all(is_keyword), std::cmp::Reverse(uses), class[0]), class)
    };
    let classes: BTreeMap<_, _> = classes.into_iter().map(rank).collect();
    let codes = symbols.codes(&classes.into_values().collect::<Vec<_>>());
    let flat = folded.rewritten(is_set, |terms, old, _| {
        Some(term(terms, &codes, folder.set(old)?.iter().copied()))
    });
    (flat, codes)
}

/// How many terms each term is a part of.
fn uses(grammar: &Grammar) -> Vec<usize> {
    let mut uses = vec![0; grammar.terms.all().len()];
    grammar.terms.all().iter().flat_map(Term::parts).for_each(|part| uses[part.index()] += 1);
    uses
}

/// The uses of `!` that always pass, as just the end of the input can come after them.
fn idle_tests(written: &Written) -> FxHashSet<RuleId> {
    if !written.has_guards() {
        return FxHashSet::default();
    }
    let (follows, facts) = (follows(&written.grammar), Facts::of(&written.grammar));
    let idle = written.grammar.terms.all().iter().zip(follows).filter_map(|(term, follow)| {
        let &Term::Rule(rule) = term else { return None };
        let Guard::Test(Test::NotAhead(side)) = written.guard(rule)? else { return None };
        (follow.end && follow.bytes.is_empty() && !facts.nullable(side)).then_some(rule)
    });
    idle.collect()
}

id!(SetId);

/// Makes one set of a choice among single tokens, of a difference of such, and of one after
/// `#[adjacent]`. Until there are codes, a set is a reference to a rule past the grammar's last.
struct Folder<'a> {
    mixed: &'a Written,
    symbols: &'a Symbols<'a>,
    sets: Interner<SetId, Set>,
    idle: FxHashSet<RuleId>,
}

impl Folder<'_> {
    fn set(&self, term: &Term) -> Option<&Set> {
        let Term::Rule(rule) = term else { return None };
        Some(&self.sets[SetId::new(rule.index().checked_sub(self.mixed.roles.len())?)])
    }

    fn term(&mut self, terms: &mut Terms, set: Set) -> TermId {
        if set.is_empty() {
            return TermId::ZERO;
        }
        terms.rule(RuleId::new(self.mixed.roles.len() + self.sets.intern(set).index()))
    }

    /// Whether `term` is the test that `#[adjacent]` puts before its item.
    fn is_adjacency(&self, term: &Term) -> bool {
        if let Term::Rule(rule) = *term
            && let Some(&Role::Guard(Guard::Test(Test::NotAhead(side)))) =
                self.mixed.roles.get(rule.index())
            && let Term::Rule(side) = self.mixed.grammar.terms[side]
        {
            return matches!(self.symbols.lexicon.terminals.get(&side), Some(Terminal::Spaced));
        }
        false
    }

    fn fold(&mut self, terms: &mut Terms, old: &Term, copies: &[TermId]) -> Option<TermId> {
        let parts: Vec<_> = old.parts().iter().map(|part| copies[part.index()]).collect();
        match *old {
            Term::Rule(rule) if self.idle.contains(&rule) => Some(TermId::ONE),
            Term::Rule(rule) if let Some(terminal) = self.symbols.lexicon.terminals.get(&rule) => {
                Some(self.term(terms, self.symbols.of(terminal)))
            }
            Term::Rule(rule) => {
                let (side, is_within) = match self.mixed.guard(rule)? {
                    Guard::Filter(Filter::Within(side)) => (side, true),
                    Guard::Filter(Filter::Without(side)) => (side, false),
                    _ => return None,
                };
                let set = |term: TermId| self.set(&terms[copies[term.index()]]);
                let (mut body, side) =
                    (set(self.mixed.grammar.rule(rule).body)?.clone(), set(side)?);
                body.retain(|symbol| side.binary_search(symbol).is_ok() == is_within);
                Some(self.term(terms, body))
            }
            Term::Union(_) => {
                let is_set = |part: &TermId| self.set(&terms[*part]).is_some();
                let runs: Vec<_> = parts.chunk_by(|a, b| is_set(a) && is_set(b)).collect();
                let merged = runs.into_iter().map(|run| match run {
                    [only] => *only,
                    _ => {
                        let all = union(run.iter().filter_map(|&part| self.set(&terms[part])));
                        self.term(terms, all)
                    }
                });
                let merged: Vec<_> = merged.collect();
                Some(terms.union(&merged))
            }
            Term::Seq(_) => {
                let mut factors: Vec<TermId> = Vec::new();
                for mut part in parts {
                    if let Some(set) = self.set(&terms[part])
                        && factors.pop_if(|last| self.is_adjacency(&terms[*last])).is_some()
                    {
                        let near = set.iter().copied().filter(|symbol| symbol % 2 == 0).collect();
                        part = self.term(terms, near);
                    }
                    factors.push(part);
                }
                Some(terms.seq(&factors))
            }
            _ => None,
        }
    }
}
