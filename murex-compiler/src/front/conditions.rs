//! From a grammar with `-`, `&`, `!` or `#![word]` to one without, or to an error at the operator.

use super::parsed::Parsed;
use crate::condition::{Derivable, Fault, product};
use crate::diagnostic::{Error, Place, Tokens};
use crate::term::{Grammar, RuleId, Written};
use crate::tree::operators;

/// The language of `written` as a plain grammar. `places` has where each guard was written.
pub fn plain(written: &Written, places: &[(RuleId, Place)]) -> Result<Grammar, Error> {
    if !written.has_guards() {
        return Ok(written.plain());
    }
    // Copies of a rule no longer begin with themselves, so chains of operators become loops first.
    let product = product(&operators::mark(written).grammar, written);
    product.map(|product| product.grammar).map_err(|fault| error(fault, written, places))
}

impl Parsed {
    pub(crate) fn derivable(&self) -> Result<Derivable<'_>, Error> {
        Derivable::of(&self.written).map_err(|fault| error(fault, &self.written, &self.guards))
    }
}

fn error(fault: Fault, written: &Written, places: &[(RuleId, Place)]) -> Error {
    let (guard, problem) = match fault {
        Fault::Nests { guard, rule } => {
            (guard, Tokens::Nests(written.grammar.rule(rule).name.to_string()).into())
        }
        Fault::TooLarge { guard, limit } => (guard, limit.into()),
    };
    let place = places.iter().find(|(rule, _)| *rule == guard);
    Error::single(problem, place.map_or(Place::Whole, |(_, place)| place.clone()))
}
