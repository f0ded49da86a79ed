//! An expression tree from the ambiguous grammar, and an evaluator for it.
//!
//! `cargo run --example expression -- '-(1+2)*max(4,7,5)'`

use std::process::ExitCode;

#[murex::grammar(
    expr     = binary | negation | max | '(' expr ')' | number;
    binary   = expr (plus | minus) expr | expr (times | over) expr;
    negation = '-' expr;
    max      = "max(" expr (',' expr)* ')';
    number   = ('0'..='9')+;
    plus = '+'; minus = '-'; times = '*'; over = '/';
)]
mod syntax {
    pub enum Expr {
        Binary(Box<Expr>, Operator, Box<Expr>),
        Negation(Box<Expr>),
        Max(Vec<Expr>),
        #[rule(expr)]
        Group(Box<Expr>),
        Number(i64),
    }

    #[rule(plus | minus | times | over)]
    pub enum Operator {
        Plus,
        Minus,
        Times,
        Over,
    }
}

use syntax::{Expr, Operator};

/// The depth limit on values is what makes this recursion safe.
fn value(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Binary(left, operator, right) => {
            let operation = match operator {
                Operator::Plus => i64::checked_add,
                Operator::Minus => i64::checked_sub,
                Operator::Times => i64::checked_mul,
                Operator::Over => i64::checked_div,
            };
            operation(value(left)?, value(right)?)
        }
        Expr::Negation(inner) => value(inner)?.checked_neg(),
        Expr::Max(all) => all.iter().try_fold(i64::MIN, |most, each| Some(most.max(value(each)?))),
        Expr::Group(inner) => value(inner),
        Expr::Number(number) => Some(*number),
    }
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for text in std::env::args_os().skip(1) {
        match Expr::parse_bytes(text.as_encoded_bytes()).map(|expr| value(&expr)) {
            Ok(Some(value)) => println!("{} = {value}", text.display()),
            Ok(None) => println!("{} has no value", text.display()),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
