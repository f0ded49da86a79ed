//! JSON in pest. Every rule is silent, so that no token is recorded, and white space is explicit.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
document = _{ SOI ~ space ~ value ~ !ANY }
value    = _{ (string | number | object | array | "true" | "false" | "null") ~ space }
object   = _{ "{" ~ space ~ (member ~ ("," ~ space ~ member)*)? ~ "}" }
member   = _{ string ~ space ~ ":" ~ space ~ value }
array    = _{ "[" ~ space ~ (value ~ ("," ~ space ~ value)*)? ~ "]" }
string   = _{ "\"" ~ (']'..'\u{10FFFF}' | '#'..'[' | ' '..'!' | "\\" ~ escape)* ~ "\"" }
escape   = _{ "\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4} }
number   = _{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ exponent? }
exponent = _{ ("e" | "E") ~ ("+" | "-")? ~ ASCII_DIGIT+ }
space    = _{ (" " | "\n" | "\t" | "\r")* }
"#]
struct Json;

pub fn accepts(text: &str) -> bool {
    Json::parse(Rule::document, text).is_ok()
}
