//! The tokens that a lexer offers to parser rules.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Atom, CodePoints, Element, Grammar, Kind, Rule};
use crate::notation::ast::Name;

#[derive(Default)]
pub struct Vocabulary {
    /// The lexer rules that are no fragments, and what `tokens { … }` declares.
    pub tokens: FxHashSet<Arc<str>>,
    pub fragments: FxHashSet<Arc<str>>,
    /// The token that each literal of a parser rule means.
    pub literals: FxHashMap<CodePoints, Arc<str>>,
    /// The literals in a combined grammar's parser rules that no lexer rule spells. They come before
    /// all other tokens. Their names begin with `_`, as none of ANTLR's do.
    pub implicit: Vec<(Name, CodePoints)>,
}

/// The literal that is all of a lexer rule.
fn sole_literal(rule: &Rule) -> Option<&CodePoints> {
    let [alternative] = &rule.alternatives[..] else { return None };
    match &alternative.elements[..] {
        [Element { atom: Atom::Literal(literal), suffix: None, .. }] => Some(literal),
        _ => None,
    }
}

impl Vocabulary {
    pub fn of(grammar: &Grammar) -> Self {
        let mut vocabulary = Self::default();
        vocabulary.tokens.extend(grammar.tokens.iter().map(|name| name.text.clone()));
        for rule in grammar.lexer_rules() {
            let name = rule.name.text.clone();
            if rule.is_fragment {
                vocabulary.fragments.insert(name);
                continue;
            }
            if let Some(literal) = sole_literal(rule) {
                vocabulary.literals.entry(literal.clone()).or_insert(name.clone());
            }
            vocabulary.tokens.insert(name);
        }
        if grammar.kind == Kind::Combined {
            grammar.parser_rules().flat_map(Rule::elements).for_each(|each| vocabulary.imply(each));
        }
        vocabulary
    }

    fn imply(&mut self, Element { atom, place, .. }: &Element) {
        let Atom::Literal(literal) = atom else { return };
        if self.literals.contains_key(literal) {
            return;
        }
        let letter = |&point: &u32| char::from_u32(point).filter(char::is_ascii_alphabetic);
        let text: Arc<str> = match literal.iter().map(letter).collect::<Option<String>>() {
            Some(word) => format!("__{word}").into(),
            None => format!("__{}", self.implicit.len()).into(),
        };
        self.literals.insert(literal.clone(), text.clone());
        self.implicit.push((Name { text, place: place.clone() }, literal.clone()));
    }

    /// What a fragment is called among the definitions. It gives way to a declared token of its name.
    pub fn fragment(&self, name: &Name) -> Name {
        match self.fragments.contains(&name.text) && self.tokens.contains(&name.text) {
            true => Name { text: format!("_{}", name.text).into(), place: name.place.clone() },
            false => name.clone(),
        }
    }
}
