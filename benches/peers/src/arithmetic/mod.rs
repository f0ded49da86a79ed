//! Recognizers of arithmetic: integers, `+ - * /`, negation and brackets.
//!
//! None needs precedence to recognise, so each gets the flat grammar that suits it best: operands
//! with operators between them.

mod by_hand;
mod with_lalrpop;

use pest::Parser;

use crate::Contestant;

pub fn all() -> Vec<Contestant> {
    vec![
        Contestant::recognizer("hand-written loop", by_hand::plain),
        Contestant::recognizer("hand-written, branch-free", by_hand::branch_free),
        Contestant::recognizer("peg", |text| with_peg::expression(text.as_bytes()).is_ok()),
        Contestant::recognizer("lalrpop with logos", with_lalrpop::accepts),
        Contestant::recognizer("pest", |text| WithPest::parse(Rule::whole, text).is_ok()),
    ]
}

peg::parser! {
    grammar with_peg() for [u8] {
        pub rule expression() = operand() ([b'+' | b'-' | b'*' | b'/'] operand())*
        rule operand() = [b'0'..=b'9']+ / "(" expression() ")" / "-" operand()
    }
}

/// Every rule is silent, so that no token is recorded.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
whole      = _{ SOI ~ expression ~ !ANY }
expression = _{ operand ~ (("+" | "-" | "*" | "/") ~ operand)* }
operand    = _{ ASCII_DIGIT+ | "(" ~ expression ~ ")" | "-" ~ operand }
"#]
struct WithPest;
