//! JSON's tokens in logos, under a recursive descent.

use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\n\r]+")]
enum Token {
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
    #[regex(r"true|false|null|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Scalar,
}

type Tokens<'a> = Lexer<'a, Token>;

pub fn accepts(text: &str) -> bool {
    let tokens = &mut Token::lexer(text);
    next(tokens).and_then(|first| value(first, tokens)).is_some() && tokens.next().is_none()
}

fn next(tokens: &mut Tokens) -> Option<Token> {
    tokens.next()?.ok()
}

fn value(first: Token, tokens: &mut Tokens) -> Option<()> {
    match first {
        Token::String | Token::Scalar => Some(()),
        Token::OpenArray => list(tokens, value, Token::CloseArray),
        Token::OpenObject => list(tokens, member, Token::CloseObject),
        _ => None,
    }
}

fn member(first: Token, tokens: &mut Tokens) -> Option<()> {
    (first == Token::String && next(tokens)? == Token::Colon).then_some(())?;
    value(next(tokens)?, tokens)
}

fn list(tokens: &mut Tokens, item: fn(Token, &mut Tokens) -> Option<()>, end: Token) -> Option<()> {
    let mut first = next(tokens)?;
    if first == end {
        return Some(());
    }
    loop {
        item(first, tokens)?;
        match next(tokens)? {
            Token::Comma => first = next(tokens)?,
            last => return (last == end).then_some(()),
        }
    }
}
