//! The alternatives of a rule, as operands and operators.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ends::{Ends, Piece, Side};
use crate::term::{Role, RuleId, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Operand,
    Prefix,
    Postfix,
    Infix,
}

impl Kind {
    /// Whether it has an operand before it.
    pub fn leads(self) -> bool {
        matches!(self, Self::Infix | Self::Postfix)
    }

    /// Whether it has an operand after it.
    pub fn trails(self) -> bool {
        matches!(self, Self::Infix | Self::Prefix)
    }
}

/// A variant of an alternative.
pub struct Form {
    pub kind: Kind,
    /// With the operands.
    pub pieces: Vec<Piece>,
    /// The alternative as it stands in the grammar.
    pub source: TermId,
    /// The rules, labels and levels that it stands in, from the innermost out.
    pub path: Vec<RuleId>,
    /// The outermost of those levels.
    pub level: Option<RuleId>,
    /// An empty node that stands outside what would be an operand. No tree can have it there.
    pub stray: Option<RuleId>,
}

impl Form {
    /// Its terms, less the operands.
    pub fn middle(&self) -> Vec<TermId> {
        let terms: Vec<_> = self.pieces.iter().filter_map(|piece| piece.term()).collect();
        terms[usize::from(self.kind.leads())..terms.len() - usize::from(self.kind.trails())].into()
    }
}

/// A rule whose alternatives are being listed.
struct Open<'a> {
    rule: RuleId,
    /// The alternative that is just this rule.
    term: TermId,
    rest: &'a [TermId],
    /// How many forms there were before its own.
    before: usize,
    /// One of its alternatives was left out, as its operators are listed elsewhere.
    cut: bool,
}

/// The alternatives of `rule` in order. One that is just another rule counts as that rule's body.
/// `chains` are the rules that are known to begin with themselves.
pub fn forms(
    ends: &Ends,
    rule: RuleId,
    chains: &FxHashSet<RuleId>,
    fuel: &mut usize,
) -> Option<Vec<Form>> {
    let grammar = &ends.written.grammar;
    let alternatives = |rule| grammar.terms.alternatives(&grammar.rule(rule).body);
    let operand = |path: &[Open], source| {
        let path: Vec<_> = path.iter().rev().map(|open| open.rule).collect();
        let is_level = |&rule: &RuleId| matches!(ends.written.role(rule), Role::Level(_));
        let (level, pieces) = (path.iter().copied().rfind(is_level), vec![Piece::Term(source)]);
        Form { kind: Kind::Operand, pieces, source, path, level, stray: None }
    };
    let open =
        |rule, term, before| Open { rule, term, rest: alternatives(rule), before, cut: false };
    // With `#[tightest_first]`, another rule is an operand whatever it holds.
    let is_open = |&other: &RuleId| {
        other == rule || ends.is_inline(other) || !ends.written.is_tightest_first(rule)
    };
    // A rule that comes a second time has no reading that it did not have earlier. This says
    // whether it stayed whole then.
    let mut seen = FxHashMap::from_iter([(rule, false)]);
    let mut path = vec![open(rule, TermId::ZERO, 0)];
    let mut forms: Vec<Form> = Vec::new();
    loop {
        *fuel = fuel.checked_sub(1 + path.len() / 8)?;
        let Some(&term) = path.last_mut()?.rest.split_off_first() else {
            let done = path.pop()?;
            let Some(outer) = path.last_mut() else { return Some(forms) };
            outer.cut |= done.cut;
            *fuel = fuel.checked_sub((forms.len() - done.before) / 8)?;
            if !done.cut && stays_whole(chains.contains(&done.rule), &forms[done.before..]) {
                seen.insert(done.rule, true);
                let stray = forms.drain(done.before..).find_map(|form| form.stray);
                forms.push(Form { stray, ..operand(&path, done.term) });
            }
            continue;
        };
        match ends.as_rule(term).filter(is_open).map(|other| (other, seen.get(&other).copied())) {
            Some((other, None)) => {
                seen.insert(other, false);
                path.push(open(other, term, forms.len()));
            }
            Some((_, Some(whole))) => path.last_mut()?.cut |= !whole,
            None => {
                let is_deep = operand(&path, term).level.is_some();
                for pieces in ends.variants(rule, term, is_deep, fuel)? {
                    *fuel = fuel.checked_sub(path.len() / 8)?;
                    match classify(ends, rule, &pieces) {
                        Some((kind, stray)) => {
                            forms.push(Form { kind, pieces, stray, ..operand(&path, term) });
                        }
                        None => path.last_mut()?.cut = true,
                    }
                }
            }
        }
    }
}

/// The kind of a variant of `rule`, and any stray node. `None` if it is just the rule itself.
fn classify(ends: &Ends, rule: RuleId, pieces: &[Piece]) -> Option<(Kind, Option<RuleId>)> {
    let is_own = |at: usize| pieces[at].term().and_then(|term| ends.as_rule(term)) == Some(rule);
    let outermost = |side: Side| side.inwards(pieces.len()).find(|&at| pieces[at].term().is_some());
    let (Some(first), Some(last)) = (outermost(Side::Left), outermost(Side::Right)) else {
        return Some((Kind::Operand, None));
    };
    if first == last && is_own(first) {
        return None;
    }
    let empty = |marks: &[Piece]| {
        marks.windows(2).find_map(|pair| match *pair {
            [Piece::Open(rule), Piece::Close] => Some(rule),
            _ => None,
        })
    };
    let before = empty(&pieces[..first]).filter(|_| is_own(first));
    let after = empty(&pieces[last..]).filter(|_| is_own(last));
    let kind = match (is_own(first) && before.is_none(), is_own(last) && after.is_none()) {
        (true, true) => Kind::Infix,
        (true, false) => Kind::Postfix,
        (false, true) => Kind::Prefix,
        (false, false) => Kind::Operand,
    };
    Some((kind, before.or(after)))
}

/// Whether a rule whose alternatives gave these `forms` is called as one operand. A chain has a
/// precedence of its own, and in any other rule operands alone read the same either way.
fn stays_whole(is_chain: bool, forms: &[Form]) -> bool {
    if is_chain {
        !forms.iter().any(|form| form.kind.leads())
    } else {
        forms.iter().all(|form| form.kind == Kind::Operand)
    }
}
