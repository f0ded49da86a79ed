//! A grammar's derivations that pass its guards, for the stages to which their order is nothing.

use super::Fault;
use super::product::product_by_rules;
use super::sums::Product;
use crate::term::{Grammar, Id, RuleId, Written};

pub struct Derivable<'a> {
    written: &'a Written,
    /// With no guards there is no need for one.
    product: Option<Product>,
}

impl<'a> Derivable<'a> {
    pub fn of(written: &'a Written) -> Result<Self, Fault> {
        let product = written.has_guards().then(|| product_by_rules(written));
        Ok(Self { written, product: product.transpose()? })
    }

    /// A grammar without guards that has just those derivations.
    pub fn grammar(&self) -> &Grammar {
        self.product.as_ref().map_or(&self.written.grammar, |product| &product.grammar)
    }

    /// The named rule as written whose node a rule of that grammar has.
    pub fn node(&self, rule: RuleId) -> Option<RuleId> {
        self.written.node(self.origin(rule)?)
    }

    /// The rule as written that a rule of that grammar is a copy of.
    pub fn origin(&self, rule: RuleId) -> Option<RuleId> {
        self.product.as_ref().map_or(Some(rule), |product| product.origins[rule.index()])
    }
}
