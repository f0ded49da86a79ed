//! tree-sitter's own grammars of Java and C. One parser serves all inputs, and a tree that has an
//! error in it is a rejection.

use tree_sitter::{Language, Parser};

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
