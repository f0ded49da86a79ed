//! μ-regular expressions over bytes, hash-consed.
//!
//! A named rule and a `μx. r` are both a [`Rule`], and a variable is a reference to its rule, so
//! nothing is ever substituted. Terms form a DAG in which a term's parts have smaller ids than the
//! term itself; every cycle passes through a rule.

pub(crate) mod components;
mod facts;
mod guard;
mod openings;
mod reach;
pub mod shortest;
pub(crate) mod witness;
mod written;

use std::ops::Index;
use std::sync::Arc;

pub use murex_runtime::private::ByteSet;
use rustc_hash::FxHashSet;

pub use self::facts::Facts;
pub use self::guard::{Filter, Guard, Test};
pub use self::written::{Associativity, Literal, Role, Written};
pub(crate) use self::written::{Places, Spelling};
pub use crate::id::Id;
use crate::id::{Interner, id};

id!(
    /// A term in [`Terms`]. Equal ids mean equal terms.
    pub TermId
);
id!(
    /// A rule in a [`Grammar`]. A `μ` has a smaller id than the `μ`s inside it.
    pub RuleId
);

impl TermId {
    /// **0**, the empty language.
    pub const ZERO: Self = Self(0);
    /// **1**, the empty word.
    pub const ONE: Self = Self(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Zero,
    One,
    /// One byte of a set that is not empty.
    Bytes(ByteSet),
    /// Two or more factors, none of them **0**, **1** or a sequence.
    Seq(Arc<[TermId]>),
    /// Two or more distinct alternatives in the order written, none of them **0** or a union.
    Union(Arc<[TermId]>),
    /// `body{min,max}`. The Kleene star has `min` 0 and no `max`.
    Repeat {
        body: TermId,
        min: u32,
        max: Option<u32>,
    },
    Rule(RuleId),
}

impl Term {
    /// The immediate subterms. A rule has none: its body is behind the reference.
    pub fn parts(&self) -> &[TermId] {
        match self {
            Self::Seq(parts) | Self::Union(parts) => parts,
            Self::Repeat { body, .. } => std::slice::from_ref(body),
            Self::Zero | Self::One | Self::Bytes(_) | Self::Rule(_) => &[],
        }
    }
}

/// The arena of terms. Its constructors apply the unit, zero and associativity laws and no others.
#[derive(Clone, Debug)]
pub struct Terms(Interner<TermId, Term>);

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Interner::default();
        terms.intern(Term::Zero);
        terms.intern(Term::One);
        Self(terms)
    }
}

impl Terms {
    /// Every term, parts before wholes.
    pub fn all(&self) -> &[Term] {
        self.0.values()
    }

    pub fn bytes(&mut self, set: ByteSet) -> TermId {
        if set.is_empty() {
            return TermId::ZERO;
        }
        self.0.intern(Term::Bytes(set))
    }

    pub fn literal(&mut self, text: &[u8]) -> TermId {
        let bytes: Vec<_> = text.iter().map(|&byte| self.bytes(ByteSet::single(byte))).collect();
        self.seq(&bytes)
    }

    pub fn seq(&mut self, factors: &[TermId]) -> TermId {
        let mut flat = Vec::with_capacity(factors.len());
        for &factor in factors {
            match &self[factor] {
                Term::Zero => return TermId::ZERO,
                Term::One => {}
                Term::Seq(parts) => flat.extend_from_slice(parts),
                _ => flat.push(factor),
            }
        }
        match flat[..] {
            [] => TermId::ONE,
            [factor] => factor,
            _ => self.0.intern(Term::Seq(flat.into())),
        }
    }

    pub fn union(&mut self, alternatives: &[TermId]) -> TermId {
        let mut seen = FxHashSet::default();
        let mut flat = Vec::with_capacity(alternatives.len());
        for alternative in alternatives {
            flat.extend(self.alternatives(alternative).iter().filter(|&&part| seen.insert(part)));
        }
        match flat[..] {
            [] => TermId::ZERO,
            [alternative] => alternative,
            _ => self.0.intern(Term::Union(flat.into())),
        }
    }

    /// `body{min,max}`, where `min <= max`. `r?` becomes `1 + r`.
    pub fn repeat(&mut self, body: TermId, min: u32, max: Option<u32>) -> TermId {
        match (min, max) {
            (0, Some(1)) => self.union(&[TermId::ONE, body]),
            _ => self.counted(body, min, max),
        }
    }

    /// A [`repeat`](Self::repeat) that keeps the order of readings: `r?` stays a repetition.
    pub fn counted(&mut self, body: TermId, min: u32, max: Option<u32>) -> TermId {
        match (body, min, max) {
            (TermId::ONE, ..) | (TermId::ZERO, 0, _) | (_, _, Some(0)) => TermId::ONE,
            (TermId::ZERO, ..) => TermId::ZERO,
            (_, 1, Some(1)) => body,
            _ => self.0.intern(Term::Repeat { body, min, max }),
        }
    }

    pub fn star(&mut self, body: TermId) -> TermId {
        self.repeat(body, 0, None)
    }

    pub fn rule(&mut self, rule: RuleId) -> TermId {
        self.0.intern(Term::Rule(rule))
    }

    /// A term like `term`, which may be of another arena, with these parts in place of its own.
    pub fn rebuild(&mut self, term: &Term, parts: &[TermId]) -> TermId {
        match *term {
            Term::Zero => TermId::ZERO,
            Term::One => TermId::ONE,
            Term::Bytes(set) => self.bytes(set),
            Term::Seq(_) => self.seq(parts),
            Term::Union(_) => self.union(parts),
            Term::Repeat { min, max, .. } => self.counted(parts[0], min, max),
            Term::Rule(rule) => self.rule(rule),
        }
    }

    /// `term` read as a sequence: **1** has no factors.
    pub fn factors<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        match &self[*term] {
            Term::One => &[],
            Term::Seq(parts) => parts,
            _ => std::slice::from_ref(term),
        }
    }

    /// `term` read as a union: **0** has no alternatives.
    pub fn alternatives<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        match &self[*term] {
            Term::Zero => &[],
            Term::Union(parts) => parts,
            _ => std::slice::from_ref(term),
        }
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    #[inline(always)]
    fn index(&self, id: TermId) -> &Term {
        &self.0[id]
    }
}

/// How a rule was written, which decides how it is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binder {
    /// `name = body;`
    Named,
    /// `μname. body`
    Mu,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Arc<str>,
    pub binder: Binder,
    pub body: TermId,
}

/// A closed expression: a start term and the rules that it may refer to.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub terms: Terms,
    pub rules: Vec<Rule>,
    pub start: TermId,
}

impl Default for Grammar {
    fn default() -> Self {
        Self { terms: Terms::default(), rules: Vec::new(), start: TermId::ZERO }
    }
}

impl Grammar {
    /// Adds a rule whose body is **0** until [`define`](Self::define) gives it one.
    pub fn declare(&mut self, name: impl Into<Arc<str>>, binder: Binder) -> RuleId {
        self.rules.push(Rule { name: name.into(), binder, body: TermId::ZERO });
        RuleId::new(self.rules.len() - 1)
    }

    pub fn define(&mut self, rule: RuleId, body: TermId) {
        self.rules[rule.index()].body = body;
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }
}

impl Terms {
    /// The rules that `term` refers to, looking into those of each subterm's parts that `parts` picks.
    pub fn rules_through(
        &self,
        term: TermId,
        parts: impl for<'t> Fn(&'t Term) -> &'t [TermId],
    ) -> Vec<RuleId> {
        let mut seen = FxHashSet::default();
        let (mut pending, mut rules) = (vec![term], Vec::new());
        while let Some(term) = pending.pop() {
            match &self[term] {
                Term::Zero | Term::One | Term::Bytes(_) => {}
                _ if !seen.insert(term) => {}
                Term::Rule(rule) => rules.push(*rule),
                whole => pending.extend_from_slice(parts(whole)),
            }
        }
        rules
    }

    /// Each rule that `term` refers to, once.
    pub fn rules_in(&self, term: TermId) -> Vec<RuleId> {
        self.rules_through(term, Term::parts)
    }
}
