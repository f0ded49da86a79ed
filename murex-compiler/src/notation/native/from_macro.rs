//! The macro's token trees to flat tokens.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::literal::{self, Fault};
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
    /// A literal is malformed. rustc has said so, and has failed the build.
    pub is_refused: bool,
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
                let written = token.to_string();
                let kind = read_literal(&written, &flat.next_place(), report);
                flat.is_refused |= kind.is_none();
                flat.push(kind.unwrap_or(Kind::Invalid), token.span(), written.len());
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

/// `None` if rustc has refused the literal.
fn read_literal(written: &str, place: &Place, report: &mut Report) -> Option<Kind> {
    let Some(open) = written.find(['"', '\'']) else { return Some(Kind::number(written)) };
    let (prefix, quote) = (written[..open].trim_end_matches('#'), &written[open..=open]);
    let (content, after) = written[open + 1..].rsplit_once(quote)?;
    let (kind, problem) = match literal::value(prefix, quote == "'", content) {
        Ok(kind) => literal::suffixed(kind, after.trim_start_matches('#')),
        Err(Fault::Foreign) => (Kind::Invalid, Some(Native::ForeignLiteral)),
        Err(Fault::Malformed(..)) => return None,
    };
    if let Some(problem) = problem {
        report.add(problem, place.clone());
    }
    Some(kind)
}
