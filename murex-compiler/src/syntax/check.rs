//! What must hold of every expression, reached or not: sound counts, and known native names.

use std::rc::Rc;

use super::ast::{Count, Expr, Form};
use super::load::Loaded;
use super::names::Names;
use crate::diagnostic::{Limit, Problem, Report};

pub fn check(loaded: &Loaded, names: &Names, report: &mut Report) {
    let mut checker = Checker { names, report, variables: Vec::new(), check_names: false };
    let definitions = loaded.definitions.iter().map(|(_, rule)| (&rule.body, rule.form));
    for (expr, form) in definitions.chain(loaded.expressions.iter().map(|e| (e, Form::Native))) {
        checker.check_names = form == Form::Native && !loaded.incomplete;
        checker.visit(expr);
    }
}

struct Checker<'a> {
    names: &'a Names<'a>,
    report: &'a mut Report,
    variables: Vec<Rc<str>>,
    check_names: bool,
}

impl Checker<'_> {
    /// Gives the largest product of counts along a path into `expr`, or 0 once that is reported.
    fn visit(&mut self, expr: &Expr) -> u64 {
        match expr {
            Expr::Name(name) if self.check_names && !self.variables.contains(&name.text) => {
                match self.names.native(name) {
                    Some(Ok(_)) => {}
                    Some(Err(error)) => self.report.push(error),
                    None => self.report.push(self.names.unknown(name, &self.variables)),
                }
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
