//! What must hold of every expression, reached or not: sound counts, and known native names.

use std::sync::Arc;

use super::ast::{Count, Expr, Form, Name};
use super::load::Loaded;
use super::names::Names;
use super::native;
use crate::diagnostic::{Limit, Problem, Report};

pub fn check(loaded: &Loaded, names: &Names, report: &mut Report) {
    let mut checker = Checker {
        names,
        report,
        variables: Vec::new(),
        is_native: false,
        incomplete: loaded.incomplete,
    };
    let definitions = loaded.definitions.iter().map(|(_, rule)| (&rule.body, rule.form));
    for (expr, form) in definitions.chain(loaded.expressions.iter().map(|e| (e, Form::Native))) {
        checker.is_native = form == Form::Native;
        checker.visit(expr);
    }
}

struct Checker<'a> {
    names: &'a Names<'a>,
    report: &'a mut Report,
    variables: Vec<Arc<str>>,
    is_native: bool,
    /// A mistake that has been reported may have hidden a definition.
    incomplete: bool,
}

impl Checker<'_> {
    /// Gives the largest product of counts along a path into `expr`, or 0 once that is reported.
    fn visit(&mut self, expr: &Expr) -> u64 {
        match expr {
            Expr::Name(name) => {
                self.name(name);
                1
            }
            Expr::Mu(variable, body) => {
                self.variables.push(variable.text.clone());
                let product = self.visit(body);
                self.variables.pop();
                product
            }
            Expr::Repeat(body, count) | Expr::List(body, count) => {
                let inner = self.visit(body);
                self.count(count, inner)
            }
            _ => expr.parts().iter().map(|part| self.visit(part)).max().unwrap_or(1),
        }
    }

    fn name(&mut self, name: &Name) {
        if !self.is_native || self.incomplete || self.variables.contains(&name.text) {
            return;
        }
        match self.names.native(name) {
            Some(Ok(_)) => {}
            Some(Err(error)) => self.report.push(error),
            None => {
                self.report.push(self.names.unknown(name, &self.variables));
                self.incomplete = native::binds_names(&name.text);
            }
        }
    }

    fn count(&mut self, &Count { min, max, ref place }: &Count, inner: u64) -> u64 {
        let largest = u64::from(max.unwrap_or(0).max(min).max(1));
        let problem = match max {
            _ if largest > Limit::Count.value() as u64 => Limit::Count.into(),
            Some(max) if max < min => Problem::ReversedCount { min, max },
            _ if largest * inner > Limit::CountProduct.value() as u64 => Limit::CountProduct.into(),
            _ => return largest * inner,
        };
        self.report.add(problem, place.clone());
        0
    }
}
