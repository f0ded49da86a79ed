//! A grammar as its author wrote it, with all that a tree depends on and a language does not.

use std::sync::Arc;

use super::{ByteSet, Grammar, Id, RuleId, Term, TermId};

/// What a rule of a [`Written`] grammar is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule that can have nodes.
    Named {
        /// Its name is compared as ABNF's are.
        folded: bool,
        /// It is one of ABNF's core rules, or restates one.
        core: bool,
    },
    /// A `μ`, or a rule that the compiler made.
    Anonymous,
    /// The alternative after `#[right]`. It is used once, and its body is older than that use.
    Right,
}

/// A literal of several characters, which a message can name whole.
#[derive(Clone, Debug)]
pub struct Literal {
    /// A byte, or a letter in both cases, for each byte of `text`.
    pub sets: Vec<ByteSet>,
    pub text: Arc<str>,
}

impl Literal {
    /// The longest that is worth naming, in bytes.
    const LONGEST: usize = 64;

    /// `None` unless the sets spell a short text. A letter in both cases is spelled in the lower.
    pub fn new(sets: Vec<ByteSet>) -> Option<Self> {
        let byte = |set: &ByteSet| {
            let last = set.iter().last()?;
            set.iter().all(|byte| byte.eq_ignore_ascii_case(&last)).then_some(last)
        };
        let bytes = sets.iter().take(Self::LONGEST + 1).map(byte).collect::<Option<Vec<_>>>()?;
        let text = String::from_utf8(bytes).ok().filter(|text| text.len() <= Self::LONGEST)?;
        (text.chars().count() > 1).then(|| Self { sets, text: text.into() })
    }
}

/// A grammar in which the order of alternatives counts, and `r?` is still a repetition.
#[derive(Clone, Debug, Default)]
pub struct Written {
    pub grammar: Grammar,
    /// One for each rule.
    pub roles: Vec<Role>,
    pub literals: Vec<Literal>,
    /// For each named rule, in order, what its sources are called before `::`.
    pub sources: Vec<Vec<String>>,
}

impl Written {
    pub fn role(&self, rule: RuleId) -> Role {
        self.roles[rule.index()]
    }

    pub fn named(&self) -> impl Iterator<Item = RuleId> {
        let rules = (0..self.roles.len()).map(RuleId::new);
        rules.filter(|&rule| matches!(self.role(rule), Role::Named { .. }))
    }

    /// The rules that are kept unless the grammar says which.
    pub fn usual(&self) -> Vec<RuleId> {
        let is_core = |rule| matches!(self.role(rule), Role::Named { core: true, .. });
        self.named()
            .filter(|&rule| !is_core(rule) && !self.grammar.rule(rule).name.starts_with('_'))
            .collect()
    }

    /// The same language, in the form that the recognizer's stages expect.
    pub fn plain(&self) -> Grammar {
        let mut plain = Grammar::default();
        let rules: Vec<_> = (self.grammar.rules.iter().zip(&self.roles))
            .map(|(rule, role)| {
                (*role != Role::Right).then(|| plain.declare(rule.name.clone(), rule.binder))
            })
            .collect();
        let mut copies: Vec<TermId> = Vec::with_capacity(self.grammar.terms.all().len());
        for term in self.grammar.terms.all() {
            let parts: Vec<_> = term.parts().iter().map(|part| copies[part.index()]).collect();
            copies.push(match *term {
                Term::Repeat { min, max, .. } => plain.terms.repeat(parts[0], min, max),
                Term::Rule(rule) => match rules[rule.index()] {
                    Some(rule) => plain.terms.rule(rule),
                    None => copies[self.grammar.rule(rule).body.index()],
                },
                _ => plain.terms.rebuild(term, &parts),
            });
        }
        for (rule, copy) in self.grammar.rules.iter().zip(rules) {
            if let Some(copy) = copy {
                plain.define(copy, copies[rule.body.index()]);
            }
        }
        plain.start = copies[self.grammar.start.index()];
        plain
    }
}
