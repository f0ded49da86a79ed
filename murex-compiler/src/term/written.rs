//! A grammar as its author wrote it, with all that a tree depends on and a language does not.

use super::{Grammar, Id, RuleId, Term, TermId};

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

/// A grammar in which the order of alternatives counts, and `r?` is still a repetition.
#[derive(Clone, Debug, Default)]
pub struct Written {
    pub grammar: Grammar,
    /// One for each rule.
    pub roles: Vec<Role>,
}

impl Written {
    pub fn role(&self, rule: RuleId) -> Role {
        self.roles[rule.index()]
    }

    pub fn named(&self) -> impl Iterator<Item = RuleId> {
        let rules = (0..self.roles.len()).map(RuleId::new);
        rules.filter(|&rule| matches!(self.role(rule), Role::Named { .. }))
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
