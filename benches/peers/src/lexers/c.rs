//! The tokens of C.

use super::{Keywords, looking_up, plain};
use crate::Contestant;

macro_rules! tokens {
    ($name:ident $($keywords:tt)*) => {
        #[derive(logos::Logos, PartialEq)]
        #[logos(utf8 = false)]
        #[logos(skip br"[ \t\r\n]+")]
        #[logos(skip(br"//[^\n]*", allow_greedy = true))]
        #[logos(skip br"/\*([^*]|\*+[^*/])*\*+/")]
        enum $name {
            $($keywords)*
            #[regex(b"[a-z_][A-Za-z0-9_]*")] Name,
            #[regex(b"[A-Z][A-Za-z0-9_]*")] TypeName,
            #[regex(b"([0-9]+|0[xX][0-9A-Fa-f]+)[uUlL]*")] Integer,
            #[regex(br"[0-9]+\.[0-9]*([eE][-+]?[0-9]+)?[fFlL]?")] Real,
            #[regex(br"'(\\.|[^'\\\n])+'")] Character,
            #[regex(br#""(\\.|[^"\\\n])*""#)] String,
            #[token(b"(")] OpenRound,
            #[token(b")")] CloseRound,
            #[token(b"[")] OpenSquare,
            #[token(b"]")] CloseSquare,
            #[token(b"{")] OpenCurly,
            #[token(b"}")] CloseCurly,
            #[token(b",")] Comma,
            #[token(b";")] Semicolon,
            #[token(b":")] Colon,
            #[token(b"?")] Question,
            #[token(b".")] Dot,
            #[token(b"...")] Ellipsis,
            #[token(b"->")] Arrow,
            #[token(b"++")] Increment,
            #[token(b"--")] Decrement,
            #[token(b"+")] Plus,
            #[token(b"-")] Minus,
            #[token(b"*")] Star,
            #[token(b"/")] Slash,
            #[token(b"%")] Percent,
            #[token(b"&")] And,
            #[token(b"|")] Or,
            #[token(b"^")] Xor,
            #[token(b"~")] Tilde,
            #[token(b"!")] Not,
            #[token(b"&&")] AndAnd,
            #[token(b"||")] OrOr,
            #[token(b"<<")] Left,
            #[token(b">>")] Right,
            #[token(b"<")] Less,
            #[token(b"<=")] AtMost,
            #[token(b">")] Greater,
            #[token(b">=")] AtLeast,
            #[token(b"==")] Equal,
            #[token(b"!=")] Unequal,
            #[token(b"=")] Assign,
            #[token(b"+=")] PlusAssign,
            #[token(b"-=")] MinusAssign,
            #[token(b"*=")] StarAssign,
            #[token(b"/=")] SlashAssign,
            #[token(b"%=")] PercentAssign,
            #[token(b"&=")] AndAssign,
            #[token(b"|=")] OrAssign,
            #[token(b"^=")] XorAssign,
            #[token(b"<<=")] LeftAssign,
            #[token(b">>=")] RightAssign,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/c_keywords.rs"));
tokens!(WithNames);

pub fn all() -> Vec<Contestant> {
    vec![plain::<WithKeywords>(), looking_up(WithNames::Name, Keywords::<false>::new(KEYWORDS))]
}

/// Where each token ends, in each form.
pub fn ends(text: &str) -> [Vec<usize>; 2] {
    [super::ends::<WithKeywords>(text), super::ends::<WithNames>(text)]
}
