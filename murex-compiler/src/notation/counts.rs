//! The bounds of repetitions, which must be in order and within the limits.

use super::ast::{Count, Expr};
use crate::diagnostic::{Diagnostic, Limit, Problem};

/// The first mistake among the counts of an expression.
pub fn first_mistake(expr: &Expr) -> Option<Diagnostic> {
    let mut first = None;
    product(expr, &mut |error| _ = first.get_or_insert(error));
    first
}

/// Gives the largest product of counts along a path into `expr`, or 0 once that is reported.
pub fn product(expr: &Expr, report: &mut dyn FnMut(Diagnostic)) -> u64 {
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
