//! The terms after which a condition is still open in many ways, and which take what follows inside.
//!
//! `(!stop _)*` can begin and end in any of the *n* states of `stop`, so it has *n*² copies. With
//! the `stop` after it taken inside, it ends in one state, and has *n*. That costs a copy for each
//! place of use, so it is done just for the terms that a pass of the product has found to need it.

use rustc_hash::FxHashMap;

use crate::term::components::rules_in_order;
use crate::term::{Grammar, Id, Role, Term, TermId, Written};

/// The most ends that a term may have without being said to linger.
pub const FEW: usize = 8;

/// How much of what follows a term is read as a part of it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    #[default]
    Nothing,
    /// It just knows which bytes can come next.
    Follow,
    All,
}

/// A term, and whether it begins where no condition is open.
pub type Use = (TermId, bool);

pub struct Lingering {
    /// What holds for this pass, and what will for the next.
    known: FxHashMap<Use, Reach>,
    found: FxHashMap<Use, Reach>,
    /// For each term, the most that any use of it will get.
    most: Vec<Reach>,
    /// For each rule, whether its copies may hold what follows it.
    is_elastic: Vec<bool>,
}

impl Lingering {
    /// A rule that recurses would take ever more inside, and is left as it is. With `keeps_rules`,
    /// so is every rule that has copies.
    pub fn new(grammar: &Grammar, written: &Written, keeps_rules: bool) -> Self {
        let mut is_elastic = vec![false; grammar.rules.len()];
        for component in rules_in_order(grammar) {
            for rule in component.rules {
                let role = written.roles.get(rule.index());
                let is_inline = matches!(role, Some(Role::Guard(_) | Role::Level(_) | Role::Group));
                is_elastic[rule.index()] = is_inline || !(component.cyclic || keeps_rules);
            }
        }
        let most = vec![Reach::Nothing; grammar.terms.all().len()];
        Self { known: FxHashMap::default(), found: FxHashMap::default(), most, is_elastic }
    }

    pub fn reach(&self, term: Use) -> Reach {
        self.known.get(&term).copied().unwrap_or_default()
    }

    pub fn raise(&mut self, term: Use, reach: Reach) {
        for known in [self.found.entry(term).or_default(), &mut self.most[term.0.index()]] {
            *known = reach.max(*known);
        }
    }

    /// Notes that a term has many ends. That is of use if they come from a loop in it.
    pub fn note(&mut self, grammar: &Grammar, term: Use) {
        let lingers = |part: &TermId| self.most[part.index()] == Reach::All;
        let helps = match &grammar.terms[term.0] {
            Term::Repeat { max, .. } if *max != Some(1) => true,
            &Term::Rule(rule) => self.is_elastic[rule.index()] && lingers(&grammar.rule(rule).body),
            whole => whole.parts().iter().any(lingers),
        };
        if helps {
            self.raise(term, Reach::All);
        }
    }

    /// Takes on what this pass has found, and says whether any of it is new.
    pub fn advance(&mut self) -> bool {
        let is_new = self.found != self.known;
        self.known.clone_from(&self.found);
        is_new
    }
}
