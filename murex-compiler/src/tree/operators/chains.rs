//! Which rules are chains of operators.

use rustc_hash::FxHashSet;

use super::ends::Ends;
use super::forms::{Form, Kind, forms};
use crate::diagnostic::Limit;
use crate::term::{Associativity, Id, Role, RuleId, Written};

/// A rule that begins with itself.
pub struct Chain {
    pub rule: RuleId,
    /// From the loosest to the tightest.
    pub forms: Vec<Form>,
}

impl Chain {
    /// The forms of each level, from the loosest. A form without an attribute is a level alone.
    pub fn levels(&self) -> impl Iterator<Item = &[Form]> {
        self.forms.chunk_by(|a, b| a.level.is_some() && a.level == b.level)
    }

    /// The levels with `#[nonassoc]` whose operators could share an operand.
    pub fn exclusive_levels(&self, written: &Written) -> Vec<RuleId> {
        let shares = |forms: &&[Form]| {
            forms.iter().any(|form| form.kind.leads())
                && forms.iter().any(|form| form.kind.trails())
        };
        let levels = self.levels().filter(shares).filter_map(|forms| forms[0].level);
        levels.filter(|&level| written.role(level) == Role::Level(Associativity::None)).collect()
    }
}

pub struct Chains {
    pub all: Vec<Chain>,
    /// False past [`Limit::Operators`]. Left recursion is then left as it is, and gets some true
    /// reading.
    pub is_complete: bool,
    /// Those of [`Form::stray`], also in rules that are no chains because of them.
    pub strays: Vec<RuleId>,
    /// For each rule, the number of its cycle of rules that can begin with one another.
    pub cycles: Vec<Option<usize>>,
}

impl Chains {
    pub fn of(written: &Written) -> Self {
        let (ends, mut strays, mut is_complete) = (Ends::new(written), Vec::new(), true);
        let (mut fuel, none) = (Limit::Operators.value(), FxHashSet::default());
        let mut rules = candidates(&ends);
        rules.retain(|&rule| {
            let Some(forms) = forms(&ends, rule, &none, &mut fuel) else {
                is_complete = false;
                return false;
            };
            strays.extend(forms.iter().filter_map(|form| form.stray));
            // Levels with attributes see through an alias, so they leave it to the rule behind.
            let is_plain = |form: &Form| form.kind != Kind::Operand && form.level.is_none();
            forms.iter().any(|form| form.kind.leads())
                && (!ends.is_alias(rule) || forms.iter().any(is_plain))
        });
        let (mut fuel, known) = (Limit::Operators.value(), rules.iter().copied().collect());
        let chain = |&rule| {
            let mut forms = forms(&ends, rule, &known, &mut fuel)?;
            if written.is_tightest_first(rule) {
                forms.reverse();
            }
            Some(Chain { rule, forms })
        };
        let all: Vec<_> = rules.iter().map_while(chain).collect();
        is_complete &= all.len() == rules.len();
        strays.sort_unstable();
        strays.dedup();
        Self { all, is_complete, strays, cycles: ends.cycles }
    }
}

/// The rules in a cycle of rules that begin with one another, if they begin a sequence or may do
/// so behind a label or in a level.
fn candidates(ends: &Ends) -> Vec<RuleId> {
    let terms = &ends.written.grammar.terms;
    let cycle = |rule: RuleId| ends.cycles[rule.index()];
    let mut rules: Vec<_> = (0..ends.cycles.len()).map(RuleId::new).collect();
    rules.retain(|&rule| cycle(rule).is_some());
    let (mut leading, mut veiled) = (FxHashSet::default(), FxHashSet::default());
    for &rule in &rules {
        veiled.extend(ends.is_inline(rule).then(|| cycle(rule)));
        for alternative in terms.alternatives(&ends.body(rule)) {
            if let [first, _, ..] = terms.factors(alternative) {
                leading.extend(ends.as_rule(*first));
            }
        }
    }
    rules.retain(|&rule| {
        !ends.is_inline(rule) && (leading.contains(&rule) || veiled.contains(&cycle(rule)))
    });
    rules
}
