//! Arithmetic as a tree, in lalrpop with logos. The nodes go in one array, which beats boxes.

use std::hint::black_box;
use std::ops::Range;

use logos::Logos;

use crate::Contestant;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::ptr_arg, reason = "generated")]
    grammar,
    "/trees/operators.rs"
);

pub const LALRPOP: &str = "lalrpop with logos";

#[derive(Logos, Clone, Copy, Debug)]
pub enum Token {
    #[regex("[0-9]+")]
    Number,
    #[regex("[*/]")]
    Product,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

/// A node's last child is the node before it.
pub struct Node {
    pub range: Range<u32>,
    pub first_child: Option<u32>,
}

#[inline(always)]
fn add(nodes: &mut Vec<Node>, start: u32, end: u32, first_child: Option<u32>) -> u32 {
    nodes.push(Node { range: start..end, first_child });
    nodes.len() as u32 - 1
}

pub fn all() -> Vec<Contestant> {
    vec![Contestant::recognizer(LALRPOP, |text| black_box(tree(text)).is_some())]
}

/// The nodes, each after its children.
pub fn tree(text: &str) -> Option<Vec<Node>> {
    let located = |(token, span): (Result<Token, ()>, Range<usize>)| {
        token.map(|token| (span.start as u32, token, span.end as u32))
    };
    let mut nodes = Vec::with_capacity(text.len() / 2);
    let tokens = Token::lexer(text).spanned().map(located);
    grammar::ExpressionParser::new().parse(&mut nodes, tokens).ok()?;
    Some(nodes)
}
