//! A grammar as its author wrote it, with all that a tree depends on and a language does not.

use std::sync::Arc;

use super::{Binder, ByteSet, Grammar, Guard, Id, RuleId, Term, TermId};
use crate::diagnostic::Place;

/// What a rule of a [`Written`] grammar is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule that can have nodes.
    Named {
        /// Its name is compared as ABNF's are.
        folded: bool,
        /// It is one of ABNF's core rules, or restates one.
        core: bool,
        /// Its operators are read as ANTLR reads them.
        tightest_first: bool,
    },
    /// This named rule again, where it is used both inside tokens and outside them.
    Copy(RuleId),
    /// A `μ`, or a rule as it is used in skipped text or on a right side.
    Anonymous,
    /// One place where a label stands. Its body is older than its uses.
    Label {
        /// The first place of that label, which stands for all in a tree.
        node: RuleId,
        /// It is kept unless the grammar says what is.
        is_usual: bool,
    },
    /// An alternative that is one level of operators. Its body is older than its uses.
    Level(Associativity),
    /// Stands for its body, which is older than its uses.
    Group,
    /// The text between two tokens, where there is any.
    Skipped,
    /// A piece of skipped text that has the node of this named rule.
    Leaf(RuleId),
    /// Its body, on a condition.
    Guard(Guard),
}

/// Which of two operators of one level gets the operand between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// Neither: they may not have one between them.
    None,
}

impl Associativity {
    pub const ALL: [Self; 3] = [Self::Left, Self::Right, Self::None];

    /// The name of its attribute.
    pub fn word(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::None => "nonassoc",
        }
    }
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
    /// The named rules of `#![keep_skipped(…)]`. Any number of their nodes can be in any other node.
    pub kept_skipped: Vec<RuleId>,
    /// For each rule that is [`Role::Named`], in order, what its sources are called before `::`.
    pub sources: Vec<Vec<String>>,
    /// How messages speak of the named rules that have `#[describe]`.
    pub descriptions: Vec<(RuleId, Arc<str>)>,
    pub(crate) places: Places,
}

/// Where the parts of a [`Written`] grammar stand in the source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    /// Each label and each level.
    pub inline: Vec<(RuleId, Place)>,
    /// The rules that are in the macro's own syntax.
    pub spellings: Vec<Spelling>,
}

/// A rule's alternatives as they were written, where a group is one.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub rule: RuleId,
    /// Each is some of the alternatives of the rule's body.
    pub alternatives: Vec<(Vec<TermId>, Place)>,
}

impl Written {
    pub fn role(&self, rule: RuleId) -> Role {
        self.roles[rule.index()]
    }

    /// The rules and the labels that can have nodes, in ascending order.
    pub fn named(&self) -> impl Iterator<Item = RuleId> {
        (0..self.roles.len()).map(RuleId::new).filter(|&rule| self.node(rule) == Some(rule))
    }

    /// Whether the rule has `#[tightest_first]`.
    pub fn is_tightest_first(&self, rule: RuleId) -> bool {
        let role = self.node(rule).map(|node| self.role(node));
        matches!(role, Some(Role::Named { tightest_first: true, .. }))
    }

    pub fn is_label(&self, rule: RuleId) -> bool {
        matches!(self.role(rule), Role::Label { .. })
    }

    /// The labels of this name that can have nodes.
    pub fn labels(&self, name: &str) -> impl Iterator<Item = RuleId> {
        self.named()
            .filter(move |&rule| self.is_label(rule) && *self.grammar.rule(rule).name == *name)
    }

    /// What [`named`](Self::named) gives, with what the sources of each are called.
    pub fn named_with_sources(&self) -> impl Iterator<Item = (RuleId, &[String])> {
        let mut sources = self.sources.iter();
        self.named().map(move |rule| {
            let own = if self.is_label(rule) { None } else { sources.next() };
            (rule, own.map_or(&[][..], Vec::as_slice))
        })
    }

    /// The rules that are kept unless the grammar says which.
    pub fn usual(&self) -> Vec<RuleId> {
        let is_rare = |rule| {
            matches!(
                self.role(rule),
                Role::Named { core: true, .. } | Role::Label { is_usual: false, .. }
            )
        };
        self.named()
            .filter(|&rule| !is_rare(rule) && !self.grammar.rule(rule).name.starts_with('_'))
            .collect()
    }

    /// The named rule or the label whose node a use of `rule` has.
    pub fn node(&self, rule: RuleId) -> Option<RuleId> {
        match self.role(rule) {
            Role::Named { .. } => Some(rule),
            Role::Copy(original) | Role::Label { node: original, .. } => Some(original),
            _ => None,
        }
    }

    pub fn guard(&self, rule: RuleId) -> Option<Guard> {
        if let Role::Guard(guard) = self.role(rule) { Some(guard) } else { None }
    }

    pub fn guards(&self) -> impl Iterator<Item = (RuleId, Guard)> {
        (0..self.roles.len()).map(RuleId::new).filter_map(|rule| Some((rule, self.guard(rule)?)))
    }

    /// The rule for the text between two tokens, if there can be any.
    pub fn skipped(&self) -> Option<RuleId> {
        self.roles.iter().position(|&role| role == Role::Skipped).map(RuleId::new)
    }

    /// Makes a named rule of one piece of skipped text, such as a comment, if there can be any.
    pub fn name_skipped_piece(&mut self) -> Option<RuleId> {
        let skipped = self.skipped()?;
        let whole = self.grammar.rule(skipped).body;
        let body = match self.grammar.terms[whole] {
            Term::Repeat { body, min: 1, max: None } => body,
            _ => whole,
        };
        let piece = self.grammar.declare("", Binder::Named);
        self.roles.push(Role::Named { folded: false, core: false, tightest_first: false });
        self.sources.push(Vec::new());
        self.grammar.define(piece, body);
        let one = self.grammar.terms.rule(piece);
        let pieces = if body == whole { one } else { self.grammar.terms.counted(one, 1, None) };
        self.grammar.define(skipped, pieces);
        Some(piece)
    }

    pub fn has_guards(&self) -> bool {
        self.guards().next().is_some()
    }

    /// The grammar in the form that the recognizer's stages expect. It has the same language if
    /// there are no guards, which it ignores.
    pub fn plain(&self) -> Grammar {
        let mut plain = Grammar::default();
        let rules: Vec<_> = (self.grammar.rules.iter().zip(&self.roles))
            .map(|(rule, role)| {
                let stays = !matches!(role, Role::Label { .. } | Role::Level(_) | Role::Group);
                stays.then(|| plain.declare(rule.name.clone(), rule.binder))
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
