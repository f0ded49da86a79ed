//! Gives each kind of token a code, and writes the rules with those in place of terminals.
//!
//! The engines read bytes. A grammar that tells at most 256 kinds apart has a byte for each, and in a
//! larger one the rarer kinds have two.

use std::collections::BTreeMap;

use murex_runtime::private::lexer::Code;

use super::fold::Folder;
use super::kinds::Kinds;
use super::lexicon::{Lexicon, Terminal};
use super::symbols::{Set, Symbol, Symbols, term};
use crate::term::{Grammar, Id, RuleId, Term, Written};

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
    let mut folder = Folder::new(mixed, written, &symbols);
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
