//! The tokens of SQL.

use super::{Keywords, looking_up, plain};
use crate::Contestant;

macro_rules! tokens {
    ($name:ident $($keywords:tt)*) => {
        #[derive(logos::Logos, PartialEq)]
        #[logos(utf8 = false)]
        #[logos(skip br"[ \t\r\n]+")]
        #[logos(skip(br"--[^\n]*", allow_greedy = true))]
        #[logos(skip br"/\*([^*]|\*+[^*/])*\*+/")]
        enum $name {
            $($keywords)*
            #[regex(b"[A-Za-z_][A-Za-z0-9_]*")] Name,
            #[regex(br"[0-9]+(\.[0-9]+)?")] Number,
            #[regex(b"'(''|[^'])*'")] String,
            #[token(b"(")] Open,
            #[token(b")")] Close,
            #[token(b",")] Comma,
            #[token(b";")] Semicolon,
            #[token(b".")] Dot,
            #[token(b"+")] Plus,
            #[token(b"-")] Minus,
            #[token(b"*")] Star,
            #[token(b"/")] Slash,
            #[token(b"=")] Equal,
            #[token(b"<>")] Unequal,
            #[token(b"<")] Less,
            #[token(b"<=")] AtMost,
            #[token(b">")] Greater,
            #[token(b">=")] AtLeast,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/sql_keywords.rs"));
tokens!(WithNames);

pub fn all() -> Vec<Contestant> {
    vec![plain::<WithKeywords>(), looking_up(WithNames::Name, Keywords::<true>::new(KEYWORDS))]
}

/// Where each token ends, in each form.
pub fn ends(text: &str) -> [Vec<usize>; 2] {
    [super::ends::<WithKeywords>(text), super::ends::<WithNames>(text)]
}
