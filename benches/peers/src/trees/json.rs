//! JSON as a tree. Each tree is built and then dropped.
//!
//! serde_json, sonic-rs, simdjson and simd-json do more than murex and pest: they convert numbers and
//! undo escapes.

use std::hint::black_box;

use pest::Parser;

use crate::Contestant;

pub const PEST: &str = "pest";
pub const SERDE: &str = "serde_json::Value";

pub fn all() -> Vec<Contestant> {
    vec![
        Contestant::recognizer(PEST, |text| black_box(Json::parse(Rule::document, text)).is_ok()),
        Contestant::recognizer(SERDE, |text| {
            black_box(serde_json::from_str::<serde_json::Value>(text)).is_ok()
        }),
        Contestant::recognizer("sonic-rs, Value", |text| {
            black_box(sonic_rs::from_str::<sonic_rs::Value>(text)).is_ok()
        }),
        crate::json::with_simdjson::contestant(),
        crate::json::simd_json(),
    ]
}

/// The number of pest's pairs, which are the nodes that murex is asked for.
pub fn nodes(text: &str) -> usize {
    Json::parse(Rule::document, text).map_or(0, |pairs| pairs.flatten().count())
}

/// The grammar of the recognizer, with eight rules that are not silent.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
document = _{ SOI ~ space ~ value ~ !ANY }
value    = _{ (string | number | object | array | yes | no | null) ~ space }
object   =  { "{" ~ space ~ (member ~ ("," ~ space ~ member)*)? ~ "}" }
member   =  { string ~ space ~ ":" ~ space ~ value }
array    =  { "[" ~ space ~ (value ~ ("," ~ space ~ value)*)? ~ "]" }
string   = @{ "\"" ~ (']'..'\u{10FFFF}' | '#'..'[' | ' '..'!' | "\\" ~ escape)* ~ "\"" }
escape   = _{ "\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4} }
number   = @{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ exponent? }
exponent = _{ ("e" | "E") ~ ("+" | "-")? ~ ASCII_DIGIT+ }
yes      =  { "true" }
no       =  { "false" }
null     =  { "null" }
space    = _{ (" " | "\n" | "\t" | "\r")* }
"#]
struct Json;
