//! What must hold of every expression, reached or not: sound counts, and known native names.

use std::sync::Arc;

use super::ast::{Count, Expr, Form, Name};
use super::load::Loaded;
use super::names::{Miss, Names, Scope};
use super::native;
use crate::diagnostic::{Diagnostic, Limit, Problem, Report};

pub fn check(loaded: &Loaded, names: &Names, report: &mut Report) {
    let mut checker =
        Checker { names, report, variables: Vec::new(), incomplete: loaded.incomplete };
    let rules = loaded.definitions.iter().map(|part| (&part.1.body, part.1.form, Scope::of(part)));
    let starts = loaded.expressions.iter().map(|(unit, e)| (e, Form::Native, Scope::Unit(*unit)));
    for (expr, form, scope) in rules.chain(starts) {
        if form == Form::Native {
            checker.visit(expr, scope);
        }
        product(expr, &mut |error| checker.report.push(error));
    }
}

/// The first mistake among the counts of an expression.
pub fn counts(expr: &Expr) -> Option<Diagnostic> {
    let mut first = None;
    product(expr, &mut |error| _ = first.get_or_insert(error));
    first
}

/// Gives the largest product of counts along a path into `expr`, or 0 once that is reported.
fn product(expr: &Expr, report: &mut dyn FnMut(Diagnostic)) -> u64 {
    let inner = expr.parts().iter().map(|part| product(part, report)).max().unwrap_or(1);
    let (Expr::Repeat(_, count) | Expr::List(_, count)) = expr else { return inner };
    let Count { min, max, ref place } = *count;
    let largest = u64::from(max.unwrap_or(0).max(min).max(1));
    let problem = match max {
        _ if largest > Limit::Count.value() as u64 => Limit::Count.into(),
        Some(max) if max < min => Problem::ReversedCount { min, max },
        _ if largest * inner > Limit::CountProduct.value() as u64 => Limit::CountProduct.into(),
        _ => return largest * inner,
    };
    report(Diagnostic::new(problem, place.clone()));
    0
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
            _ => expr.parts().iter().for_each(|part| self.visit(part, scope)),
        }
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
