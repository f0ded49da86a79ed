//! What must hold of every expression, reached or not: sound counts, known native names, and no
//! predicates.

use std::sync::Arc;

use super::loaded::{Loaded, Setting};
use super::names::{Miss, Names, Part, Scope};
use crate::diagnostic::{Antlr, Report, Tokens};
use crate::id::Id;
use crate::notation::ast::{Expr, Form, Name, Operator};
use crate::notation::unit::Naming;
use crate::notation::{counts, native};

pub fn check(loaded: &Loaded, names: &Names, report: &mut Report) {
    let mut checker =
        Checker { names, report, variables: Vec::new(), incomplete: loaded.incomplete };
    let rules = loaded.definitions.iter().map(|part| (&part.1.body, part.1.form, Scope::of(part)));
    let starts = loaded.expressions.iter().map(|(unit, e)| (e, Form::Native, Scope::Unit(*unit)));
    let settings = loaded.skip.iter().chain(&loaded.word).map(|Setting { unit, expr, .. }| {
        let is_native = loaded.units[unit.index()].naming == Naming::Native;
        (expr, if is_native { Form::Native } else { Form::Ebnf }, Scope::Unit(*unit))
    });
    for (expr, form, scope) in rules.chain(starts).chain(settings) {
        if form == Form::Native {
            checker.visit(expr, scope);
        }
        counts::product(expr, &mut |error| checker.report.push(error));
    }
    super::comments::check(loaded, names, report);
    loaded.definitions.iter().for_each(|part| refuse_predicates(part, names, report));
}

/// Code cannot run, so a rule with a predicate must be replaced.
fn refuse_predicates((unit, rule): Part, names: &Names, report: &mut Report) {
    let is_replaced = || {
        let meant = names.find(&rule.name, Scope::Unit(*unit)).ok().and_then(|id| names[id].base);
        meant.is_some_and(|(_, meant)| meant.is_replacement())
    };
    for place in rule.predicates.iter().filter(|_| !is_replaced()) {
        let (code, rule) = (place.text().unwrap_or_default().into(), rule.name.text.to_string());
        report.add(Antlr::Predicate { code, rule }, place.clone());
    }
}

struct Checker<'a> {
    names: &'a Names<'a>,
    report: &'a mut Report,
    variables: Vec<Arc<str>>,
    /// A mistake that has been reported may have hidden a definition.
    incomplete: bool,
}

impl Checker<'_> {
    fn visit(&mut self, expr: &Expr, scope: Scope) {
        match expr {
            Expr::Name(name) => self.name(name, scope),
            Expr::Mu(variable, body) => {
                self.variables.push(variable.text.clone());
                self.visit(body, scope);
                self.variables.pop();
            }
            Expr::Filter(Operator::Difference, operands, _)
                if let Some(name) = self.hyphenated(operands, scope) =>
            {
                self.report.add(Tokens::HyphenatedName(name.text.to_string()), name.place);
            }
            _ => expr.parts().iter().for_each(|part| self.visit(part, scope)),
        }
    }

    /// The longest name of a rule that neighbours among the `operands` of a difference spell.
    fn hyphenated(&self, operands: &[Expr], scope: Scope) -> Option<Name> {
        const MOST_HYPHENS: usize = 8;
        let mut found = None;
        for (index, first) in operands.iter().enumerate() {
            let Some(mut joined) = first.name().filter(|_| found.is_none()).cloned() else {
                continue;
            };
            for next in operands[index + 1..].iter().take(MOST_HYPHENS) {
                let repeated = if let Expr::Repeat(body, _) = next { body } else { next };
                let Some(name) = repeated.name() else { break };
                let text = format!("{}-{}", joined.text, name.text).into();
                joined = Name { text, place: joined.place.to(&name.place) };
                if self.names.find(&joined, scope).is_ok() {
                    found = Some(joined.clone());
                }
            }
        }
        found
    }

    fn name(&mut self, name: &Name, scope: Scope) {
        if self.incomplete || self.variables.contains(&name.text) {
            return;
        }
        // A choice among several rules matters where the start reaches it.
        if let Err(miss @ (Miss::Unknown | Miss::NoSource)) = self.names.find(name, scope) {
            self.report.push(self.names.error(name, scope, &miss, &self.variables));
            self.incomplete = native::binds_names(&name.text);
        }
    }
}
