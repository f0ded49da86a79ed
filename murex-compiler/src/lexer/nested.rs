//! The grammar of the tokens that nest.

use super::lexicon::{CandidateId, Lexicon};
use crate::condition::{Fault, Regular, Sides};
use crate::term::{Binder, Facts, Guard, Id, Role, RuleId, Term, TermId, Test, Written};

/// Each of the `nested` candidates, after a byte that is its index. `inside` has their rules.
pub fn grammar(
    mut inside: Written,
    lexicon: &Lexicon,
    nested: &[CandidateId],
) -> Result<Option<Written>, Fault> {
    if nested.is_empty() {
        return Ok(None);
    }
    let terms = &mut inside.grammar.terms;
    let selected = (0..=u8::MAX).zip(nested).map(|(selector, &id)| {
        let selector = terms.literal(&[selector]);
        terms.seq(&[selector, lexicon[id].term])
    });
    let selected: Vec<_> = selected.collect();
    let start = terms.union(&selected);
    inside.grammar.start = start;
    inside.keep_reached([start]);
    for (rule, closer) in closers(&inside, lexicon)? {
        stop_before(&mut inside, rule, &closer);
    }
    Ok(Some(with_tail_calls(&inside)))
}

/// The same grammar with `mu x. "" | r x` for each `r*` that uses a rule.
///
/// Conditions split a repetition by the state that it ends in, which gives one call in it several
/// frames. The stacks of an ambiguous comment then do not repeat, and the lexer cannot count them.
fn with_tail_calls(written: &Written) -> Written {
    let (first, mut bodies) = (written.roles.len(), Vec::new());
    let mut copy = written.rewritten(
        |_| false,
        |terms, old, copies| {
            let &Term::Repeat { body, min, max: None } = old else { return None };
            let body =
                Some(copies[body.index()]).filter(|&body| !terms.rules_in(body).is_empty())?;
            let own = terms.rule(RuleId::new(first + bodies.len()));
            let (turn, least) = (terms.seq(&[body, own]), terms.counted(body, min, Some(min)));
            bodies.push(terms.union(&[TermId::ONE, turn]));
            Some(terms.seq(&[least, own]))
        },
    );
    for body in bodies {
        let rule = copy.grammar.declare("", Binder::Mu);
        copy.grammar.define(rule, body);
        copy.roles.push(Role::Anonymous);
    }
    copy
}

/// Each lazy repetition, with what closes the alternative that it is in.
///
/// A recognizer knows no order among readings. But what a lazy repetition does in a comment or a string
/// is to stop at that closer, which a condition can say.
fn closers(written: &Written, lexicon: &Lexicon) -> Result<Vec<(RuleId, Vec<TermId>)>, Fault> {
    let (mut regular, mut found) = (Regular::new(), Vec::new());
    let all: Vec<_> = (0..written.roles.len()).map(RuleId::new).collect();
    let mut sides = Sides::new(written, &mut regular, &all)?;
    let facts = Facts::of(&written.grammar);
    let lazy_in = |term| {
        let rules = written.grammar.terms.rules_in(term);
        rules.into_iter().filter(|rule| lexicon.lazy.contains(rule))
    };
    for rule in all.iter().filter(|rule| !lexicon.lazy.contains(rule)) {
        for alternative in written.grammar.terms.alternatives(&written.grammar.rule(*rule).body) {
            let factors = written.grammar.terms.factors(alternative);
            let is_plain = |factor: &&TermId| {
                sides.term(**factor).is_ok() && lazy_in(**factor).next().is_none()
            };
            let (inner, closer) =
                factors.split_at(factors.len() - factors.iter().rev().take_while(is_plain).count());
            if closer.iter().any(|&factor| !facts.nullable(factor)) {
                found.extend(
                    inner
                        .iter()
                        .flat_map(|&factor| lazy_in(factor))
                        .map(|lazy| (lazy, closer.to_vec())),
                );
            }
        }
    }
    Ok(found)
}

/// Lets no turn of the repetition `rule` begin where `closer` does.
fn stop_before(written: &mut Written, rule: RuleId, closer: &[TermId]) {
    let closer = written.grammar.terms.seq(closer);
    let guard = written.grammar.declare("", Binder::Mu);
    written.grammar.define(guard, TermId::ONE);
    written.roles.push(Role::Guard(Guard::Test(Test::NotAhead(closer))));
    let body = written.grammar.rule(rule).body;
    let terms = &mut written.grammar.terms;
    let guard = terms.rule(guard);
    let turns = terms.alternatives(&body).to_vec();
    let guarded = |turn: TermId| if turn == TermId::ONE { turn } else { terms.seq(&[guard, turn]) };
    let turns = turns.into_iter().map(guarded).collect::<Vec<_>>();
    let body = terms.union(&turns);
    written.grammar.define(rule, body);
}
