//! The language of `examples/language.murex` in pest.
//!
//! Its expressions are flat, which is pest's fastest form. Precedence would take a pass of
//! `PrattParser` over the pairs, which is not timed.

use std::hint::black_box;

use pest::Parser;

use crate::Contestant;

pub const PEST: &str = "pest";

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
WHITESPACE  = _{ " " | "\n" | "\t" | "\r" | "//" ~ (!"\n" ~ ANY)* | "/*" ~ (!"*/" ~ ANY)* ~ "*/" }
program     = _{ SOI ~ statement* ~ EOI }
statement   = _{ declaration | branch | repetition | result | function | assignment | expr ~ ";" }
function    = { &fn_ ~ "fn" ~ name ~ "(" ~ (name ~ ("," ~ name)*)? ~ ")" ~ block }
declaration = { &let_ ~ "let" ~ name ~ "=" ~ expr ~ ";" }
assignment  = { name ~ "=" ~ expr ~ ";" }
branch      = { &if_ ~ "if" ~ expr ~ block ~ (&else_ ~ "else" ~ (block | branch))? }
repetition  = { &while_ ~ "while" ~ expr ~ block }
result      = { &return_ ~ "return" ~ expr? ~ ";" }
block       = { "{" ~ statement* ~ "}" }
expr        = _{ unit ~ (infix ~ unit)* }
unit        = _{ prefix* ~ (name | number | string | truth | group) ~ (call | index)* }
infix       = { "+" | "-" | "**" | "*" | "/" | "%" | "==" | "!=" | "<<" | ">>" | "<=" | ">=" | "<"
              | ">" | "&&" | "||" | "|" | "&" | "^" }
prefix      = { "-" | "!" }
group       = { "(" ~ expr ~ ")" }
call        = { "(" ~ (expr ~ ("," ~ expr)*)? ~ ")" }
index       = { "[" ~ expr ~ "]" }
name        = @{ !keyword ~ ('a'..'z' | 'A'..'Z' | "_") ~ letter* }
number      = @{ ASCII_DIGIT+ ~ ("." ~ ASCII_DIGIT+)? }
string      = @{ "\"" ~ ((!("\"" | "\\") ~ ANY)* ~ "\\" ~ ANY)* ~ (!"\"" ~ ANY)* ~ "\"" }
truth       = @{ ("true" | "false") ~ !letter }
keyword     = _{ ("fn" | "let" | "if" | "else" | "while" | "return" | "true" | "false") ~ !letter }
letter      = _{ 'a'..'z' | "_" | '0'..'9' | 'A'..'Z' }
fn_         = @{ "fn" ~ !letter }
let_        = @{ "let" ~ !letter }
if_         = @{ "if" ~ !letter }
else_       = @{ "else" ~ !letter }
while_      = @{ "while" ~ !letter }
return_     = @{ "return" ~ !letter }
"#]
struct Language;

pub fn all() -> Vec<Contestant> {
    let parse = |text: &str| black_box(Language::parse(Rule::program, text)).is_ok();
    vec![Contestant::recognizer(PEST, parse)]
}

/// Where each name is, in order, and the number of operators and of other operands.
pub fn outline(text: &str) -> Option<(Vec<std::ops::Range<usize>>, usize)> {
    let (mut names, mut expressions) = (Vec::new(), 0);
    for pair in Language::parse(Rule::program, text).ok()?.flatten() {
        let span = pair.as_span();
        match pair.as_rule() {
            Rule::name => names.push(span.start()..span.end()),
            Rule::infix | Rule::prefix | Rule::group | Rule::call | Rule::index => expressions += 1,
            Rule::number | Rule::string | Rule::truth => expressions += 1,
            _ => {}
        }
    }
    Some((names, expressions))
}
