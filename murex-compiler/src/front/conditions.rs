//! From a grammar with `-`, `&`, `!` or `#![word]` to one without, or to an error at the operator.

use super::parsed::Parsed;
use crate::condition::{Derivable, Fault, product};
use crate::diagnostic::{Error, Place, Report, Tokens};
use crate::lexer::lexicon::Lexicon;
use crate::lexer::{self, Failure, Lexer};
use crate::term::{Grammar, RuleId, Written};
use crate::tree::operators;

/// The language of `written` as a plain grammar. `places` has where each guard was written.
pub fn plain(written: &Written, places: &[(RuleId, Place)]) -> Result<Grammar, Error> {
    if !written.has_guards() {
        return Ok(operators::restricted(written).as_ref().unwrap_or(written).plain());
    }
    // Copies of a rule no longer begin with themselves, so chains of operators become loops first.
    let product = product(&operators::mark(written).grammar, written);
    product.map(|product| product.grammar).map_err(|fault| error(fault, written, places))
}

impl Parsed {
    /// The language of `written` as a plain grammar, in which a lexer's kinds are all told apart.
    pub fn language_as_written(&self) -> Result<Grammar, Error> {
        plain(&self.written, &self.guards)
    }

    /// The grammar of a lexer's tokens that nest, if there are any.
    pub(crate) fn nested_tokens(&self) -> Result<Option<Grammar>, Error> {
        let nested = self.lexer.as_ref().and_then(|lexer| lexer.nested.as_ref());
        nested.map(|written| plain(written, &self.guards)).transpose()
    }

    pub(crate) fn derivable(&self) -> Result<Derivable<'_>, Error> {
        Derivable::of(&self.written).map_err(|fault| error(fault, &self.written, &self.guards))
    }
}

/// The lexer of a grammar with `#![lexer]` at `option`, and the grammar over its codes.
pub fn lexer(
    mixed: &Written,
    lexicon: Lexicon,
    (option, places): (&Place, &[(RuleId, Place)]),
    report: &mut Report,
) -> Result<(Lexer, Written), Error> {
    lexer::build(mixed, lexicon, report).map_err(|failure| match failure {
        Failure::Guard(fault) => error(fault, mixed, places),
        Failure::Problem(problem) => Error::single(problem, option.clone()),
    })
}

fn error(fault: Fault, written: &Written, places: &[(RuleId, Place)]) -> Error {
    let (guard, problem) = match fault {
        Fault::Nests { guard, rule } => {
            (guard, Tokens::Nests(written.grammar.rule(rule).name.to_string()).into())
        }
        Fault::TooLarge { guard, limit } => (guard, limit.into()),
    };
    let place = places.iter().find(|(rule, _)| *rule == guard);
    let error = Error::single(problem, place.map_or(Place::Whole, |(_, place)| place.clone()));
    error.suggesting_lexer(matches!(fault, Fault::TooLarge { .. }) && written.skipped().is_some())
}
