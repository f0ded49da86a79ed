//! tree-sitter's own grammars of Java and C. One parser serves all inputs, and a tree that has an
//! error in it is a rejection.

use std::ops::Range;

use tree_sitter::{Language, Parser, Tree};

use crate::Contestant;

pub const TREE_SITTER: &str = "tree-sitter";

pub fn java() -> Vec<Contestant> {
    vec![parsing(&tree_sitter_java::LANGUAGE.into())]
}

pub fn c() -> Vec<Contestant> {
    vec![parsing(&tree_sitter_c::LANGUAGE.into())]
}

fn parsing(language: &Language) -> Contestant {
    let mut parser = Parser::new();
    parser.set_language(language).expect("the grammar is for this version of tree-sitter");
    Contestant::recognizer(TREE_SITTER, move |text| {
        parser.parse(text, None).is_some_and(|tree| !tree.root_node().has_error())
    })
}

/// A tree, however its parser has it.
pub struct Outline {
    /// The kind and the range of each node, and whether it is a leaf. Tokens are nodes, and comments are not.
    pub nodes: Vec<(String, Range<usize>, bool)>,
    pub errors: usize,
}

/// A parser whose trees may have errors.
pub struct Recovering(Parser);

impl Recovering {
    pub fn java() -> Self {
        let mut parser = Parser::new();
        let language = tree_sitter_java::LANGUAGE.into();
        parser.set_language(&language).expect("the grammar is for this version of tree-sitter");
        Self(parser)
    }

    pub fn parse(&mut self, text: &str) -> Tree {
        self.0.parse(text, None).expect("nothing cancels the parse")
    }

    /// Each `ERROR` or `MISSING` that is in no other is one error. What is inside still counts as nodes.
    pub fn outline(&mut self, text: &str) -> Outline {
        let tree = self.parse(text);
        let mut outline = Outline { nodes: Vec::new(), errors: 0 };
        let mut pending = vec![(tree.root_node(), false)];
        while let Some((node, is_in_error)) = pending.pop() {
            let is_error = node.is_error() || node.is_missing();
            outline.errors += usize::from(is_error && !is_in_error);
            if !node.is_extra() {
                outline.nodes.push((
                    node.kind().into(),
                    node.byte_range(),
                    node.child_count() == 0,
                ));
            }
            pending.extend(
                node.children(&mut tree.walk()).map(|child| (child, is_error || is_in_error)),
            );
        }
        outline
    }
}
