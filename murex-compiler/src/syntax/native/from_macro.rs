//! The macro's token trees to flat tokens.

use proc_macro2::{Delimiter, Literal, Span, TokenStream, TokenTree};
use syn::Lit;

use super::token::{Bracket, Kind, Token};
use crate::diagnostic::{Native, Place, Report};

/// The tokens, with what the parser does not need of them.
#[derive(Default)]
pub struct Flattened {
    pub tokens: Vec<Token>,
    /// The span for each index of a [`Place::Tokens`].
    pub spans: Vec<Span>,
    /// About as many bytes as the tokens take in the source.
    pub size: usize,
}

pub fn flatten(input: TokenStream, report: &mut Report) -> Flattened {
    let mut flat = Flattened::default();
    let mut trees = input.into_iter();
    let mut outer = Vec::new();
    loop {
        match trees.next() {
            Some(TokenTree::Group(group)) => {
                let bracket = match group.delimiter() {
                    Delimiter::Parenthesis => Bracket::Round,
                    Delimiter::Bracket => Bracket::Square,
                    Delimiter::Brace => Bracket::Curly,
                    Delimiter::None => Bracket::Invisible,
                };
                let rest = std::mem::replace(&mut trees, group.stream().into_iter());
                outer.push((rest, bracket, flat.tokens.len(), group.span_close()));
                flat.push(Kind::Open(bracket), group.span_open(), 1);
            }
            Some(TokenTree::Ident(ident)) => {
                let name = ident.to_string();
                flat.push(Kind::Ident(name.as_str().into()), ident.span(), name.len());
            }
            Some(TokenTree::Punct(punct)) => {
                flat.push(Kind::Punct(punct.as_char()), punct.span(), 1);
            }
            Some(TokenTree::Literal(token)) => {
                let (span, size) = (token.span(), token.to_string().len());
                let kind = literal(token, &flat.next_place(), report);
                flat.push(kind, span, size);
            }
            None => {
                let Some((rest, bracket, open, span)) = outer.pop() else { return flat };
                trees = rest;
                // A fragment of one token needs no grouping, and may be a path or a count.
                if bracket == Bracket::Invisible && flat.tokens.len() - open <= 2 {
                    flat.tokens.remove(open);
                } else {
                    flat.push(Kind::Close(bracket), span, 1);
                }
            }
        }
    }
}

impl Flattened {
    fn next_place(&self) -> Place {
        Place::Tokens(self.spans.len()..self.spans.len() + 1)
    }

    fn push(&mut self, kind: Kind, span: Span, size: usize) {
        self.tokens.push(Token { kind, place: self.next_place() });
        self.spans.push(span);
        self.size += size;
    }
}

fn literal(token: Literal, place: &Place, report: &mut Report) -> Kind {
    let literal = Lit::new(token);
    let kind = match &literal {
        Lit::Str(text) => Kind::Str(text.value()),
        Lit::ByteStr(bytes) => Kind::ByteStr(bytes.value()),
        Lit::Char(character) => Kind::Char(character.value()),
        Lit::Byte(byte) => Kind::Byte(byte.value()),
        Lit::Int(number) => return Kind::number(&number.token().to_string()),
        Lit::Float(_) => return Kind::Number(None),
        _ => {
            report.add(Native::ForeignLiteral, place.clone());
            return Kind::Invalid;
        }
    };
    if !literal.suffix().is_empty() {
        report.add(Native::Suffix(literal.suffix().into()), place.clone());
    }
    kind
}
