//! The keywords of the grammars that have a lexer.

use std::collections::BTreeSet;

pub fn c() -> BTreeSet<&'static str> {
    quoted_words(include_str!("../../grammars/c.murex"))
}

/// In lower case.
pub fn sql() -> BTreeSet<&'static str> {
    quoted_words(include_str!("../../grammars/sql.murex"))
}

fn quoted_words(grammar: &str) -> BTreeSet<&str> {
    let is_word = |text: &&str| {
        text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_')
    };
    grammar.split('"').filter(is_word).collect()
}
