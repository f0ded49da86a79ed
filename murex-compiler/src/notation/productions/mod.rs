//! What the notations of the BNF family share.
//!
//! They differ in their signs, and little in what those say. So each reader finds its rules and
//! says what each sign means, as a [`Token`]. One parser makes expressions of those.

pub mod layout;
mod parse;
pub mod terminals;

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

pub use self::parse::{Kind, Token, join_ranges};
use super::ast::{Definition, Expr, Form, JOINERS, Name};
use super::body::Body;
use super::passage::{Passage, on_one_line};
use super::unit::{Naming, Unit};
use crate::diagnostic::{Doubt, Notation, Report, Warning};

/// A rule as a reader has found it.
pub struct Production {
    pub name: String,
    /// Where the name and the sign of definition are.
    pub head: [Range<usize>; 2],
    pub tokens: Vec<Token>,
}

/// Reports the mistakes in `productions`, and gives their rules.
pub fn body(
    productions: Vec<Production>,
    notation: Notation,
    passage: &Passage,
    report: &mut Report,
) -> Body {
    let (mut rules, mut indices) = (Vec::<Definition>::new(), FxHashMap::default());
    for Production { name, head, tokens } in productions {
        let place = passage.place(head[0].clone());
        let ranges = head.into_iter().chain(tokens.iter().map(|token| token.range.clone()));
        let text = on_one_line(passage.text(), ranges);
        let body = parse::expression(tokens, passage, report);
        let index = match indices.entry(name.replace(JOINERS, "-")) {
            Entry::Occupied(first) => *first.get(),
            Entry::Vacant(free) => *free.insert(rules.len()),
        };
        let rule = Definition::new(Name { text: name.into(), place }, Form::Ebnf, body, text);
        match rules.get_mut(index) {
            None => rules.push(rule),
            Some(first) if notation == Notation::Gbnf => {
                let (name, earlier) = (rule.name.text.to_string(), first.name.place.clone());
                let warning = Warning::Doubt(Doubt::Redefined { name, earlier });
                report.add(warning, rule.name.place.clone());
                *first = rule;
            }
            // Each further rule of a name adds alternatives.
            Some(first) => {
                let mut all = alternatives(std::mem::replace(&mut first.body, Expr::INVALID));
                all.extend(alternatives(rule.body));
                first.body = Expr::Union(all);
                first.text.extend(["  ", &rule.text]);
            }
        }
    }
    Body::of_rules(Unit::new(Naming::Ebnf), rules)
}

fn alternatives(expr: Expr) -> Vec<Expr> {
    if let Expr::Union(all) = expr { all } else { vec![expr] }
}
