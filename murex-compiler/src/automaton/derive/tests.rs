//! The paper's worked examples, with the results that it gives.

use std::collections::BTreeSet;

use super::{Automaton, Symbol, as_written};
use crate::term::{Binder, Grammar, Id, Term, TermId, Terms};

/// `μx. body(x, a, b)`
fn mu(body: impl Fn(&mut Terms, [TermId; 3]) -> TermId) -> Grammar {
    let mut grammar = Grammar::default();
    let rule = grammar.declare("t", Binder::Mu);
    let terms = &mut grammar.terms;
    let atoms = [terms.rule(rule), terms.literal(b"a"), terms.literal(b"b")];
    let body = body(terms, atoms);
    grammar.define(rule, body);
    grammar.start = atoms[0];
    grammar
}

/// `μx. 1 + ` the product of the atoms at `indices`.
fn one_or(indices: &[usize]) -> Grammar {
    mu(|terms, atoms| {
        let product = terms.seq(&indices.iter().map(|&index| atoms[index]).collect::<Vec<_>>());
        terms.union(&[TermId::ONE, product])
    })
}

fn spell(grammar: &Grammar, term: TermId) -> String {
    match &grammar.terms[term] {
        Term::Bytes(bytes) => bytes.iter().map(char::from).collect(),
        Term::Rule(rule) => grammar.rule(*rule).name.to_string(),
        Term::Repeat { body, min: 0, max: None } => format!("{}*", spell(grammar, *body)),
        other => panic!("the examples have no {other:?} in a symbol"),
    }
}

fn name(automaton: &Automaton, symbol: Symbol) -> String {
    let factors = automaton.factors(symbol).map(|term| spell(&automaton.grammar, term));
    Some(factors.collect::<Vec<_>>().join("·"))
        .filter(|name| !name.is_empty())
        .unwrap_or("1".into())
}

#[track_caller]
fn assert_table(grammar: &Grammar, delta: &[&str], transitions: &[&str]) {
    let automaton = as_written(grammar).unwrap();
    let (mut symbols, mut found) = (BTreeSet::new(), BTreeSet::new());
    for (index, symbol) in automaton.symbols.iter().enumerate() {
        let from = name(&automaton, Symbol::new(index));
        for step in &symbol.moves {
            let on =
                step.on.map_or("ε".into(), |on| on.iter().map(char::from).collect::<String>());
            let stack: Vec<_> = step.stack.iter().map(|&s| name(&automaton, s)).collect();
            found.insert(format!("{from} –{on}→ [{}]", stack.join(", ")));
        }
        if symbol.nullable {
            found.insert(format!("{from} pops"));
        }
        symbols.insert(from);
    }
    assert_eq!(symbols, delta.iter().map(ToString::to_string).collect());
    assert_eq!(found, transitions.iter().map(ToString::to_string).collect());
}

/// Examples 1 and 2 derive `t` itself; the other rows follow from figure 3.
#[test]
fn left_recursion_unfolds_by_epsilon() {
    assert_table(
        &one_or(&[0, 1]),
        &["t", "1", "t·a", "a"],
        &[
            "t –a→ [1, 1]",
            "t –ε→ [t·a, 1]",
            "t·a –a→ [1]",
            "t·a –a→ [1, a]",
            "t·a –ε→ [t·a, a]",
            "a –a→ [1]",
            "t pops",
            "1 pops",
        ],
    );
}

/// The end of example 1: `∂ₐ(μx. 1 + a·x) = { [t, 1] }`.
#[test]
fn right_recursion_needs_no_epsilon() {
    assert_table(&one_or(&[1, 0]), &["t", "1"], &["t –a→ [t, 1]", "t pops", "1 pops"]);
}

#[test]
fn guarded_recursion_pushes_its_context() {
    assert_table(
        &one_or(&[1, 0, 2]),
        &["t", "t·b", "b", "1"],
        &["t –a→ [t·b, 1]", "t·b –a→ [t·b, b]", "t·b –b→ [1]", "b –b→ [1]", "t pops", "1 pops"],
    );
}

/// Without μ every stack has one symbol, and UA(t) is Antimirov's automaton of figure 1.
#[test]
fn a_regular_expression_gives_antimirovs_automaton() {
    let mut grammar = Grammar::default();
    let terms = &mut grammar.terms;
    let (a, b) = (terms.literal(b"a"), terms.literal(b"b"));
    let star = terms.star(a);
    grammar.start = terms.seq(&[star, a, b]);
    assert_table(
        &grammar,
        &["a*·a·b", "b", "1"],
        &["a*·a·b –a→ [a*·a·b]", "a*·a·b –a→ [b]", "b –b→ [1]", "1 pops"],
    );
}

/// Figure 2 takes the least fixed point, so `μx. x` is not nullable.
#[test]
fn a_bare_cycle_never_pops() {
    assert_table(&mu(|_, [x, ..]| x), &["t", "1"], &["t –ε→ [t, 1]", "1 pops"]);
}

/// `t = μx. μy. x·a + y·b + 1`, with `u` for the inner μ: each μ that is unfolded pushes a **1**.
#[test]
fn nested_binders_unfold_from_the_outside_in() {
    let mut grammar = Grammar::default();
    let (outer, inner) = (grammar.declare("t", Binder::Mu), grammar.declare("u", Binder::Mu));
    let terms = &mut grammar.terms;
    let (x, y) = (terms.rule(outer), terms.rule(inner));
    let (a, b) = (terms.literal(b"a"), terms.literal(b"b"));
    let alternatives = [terms.seq(&[x, a]), terms.seq(&[y, b]), TermId::ONE];
    let body = terms.union(&alternatives);
    grammar.define(inner, body);
    grammar.define(outer, y);
    grammar.start = x;

    let automaton = as_written(&grammar).unwrap();
    let stacks: BTreeSet<_> = (automaton.symbols[0].moves.iter())
        .map(|step| step.stack.iter().map(|&s| name(&automaton, s)).collect::<Vec<_>>().join(", "))
        .collect();
    assert_eq!(stacks, ["1, 1, 1", "t·a, 1, 1", "u·b, 1, 1"].map(String::from).into());
}
