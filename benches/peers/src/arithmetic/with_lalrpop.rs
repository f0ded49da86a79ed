//! Arithmetic in lalrpop, with logos as its lexer and actions that build nothing.

use logos::Logos;

lalrpop_util::lalrpop_mod!(grammar, "/arithmetic/grammar.rs");

#[derive(Logos, Clone, Copy, Debug)]
pub enum Token {
    #[regex("[0-9]+")]
    Number,
    #[regex("[+*/]")]
    Operator,
    #[token("-")]
    Minus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

pub fn accepts(text: &str) -> bool {
    let tokens = Token::lexer(text).map(|token| token.map(|token| ((), token, ())));
    grammar::ExpressionParser::new().parse(tokens).is_ok()
}
