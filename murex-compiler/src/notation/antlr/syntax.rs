//! One `.g4` file, as it is written.

use regex_syntax::hir::ClassUnicode;

use crate::diagnostic::Place;
use crate::notation::ast::Name;

/// The token that stands for the end of the input.
pub const EOF: &str = "EOF";

/// The mode in which a lexer begins.
pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Lexer,
    Parser,
    Combined,
}

pub struct Grammar {
    pub kind: Kind,
    pub name: Name,
    /// The option `tokenVocab`.
    pub vocabulary: Option<Name>,
    /// The option `caseInsensitive`.
    pub ignores_case: bool,
    pub imports: Vec<Name>,
    /// What `tokens { … }` declares.
    pub tokens: Vec<Name>,
    pub channels: Vec<Name>,
    /// All but the default one.
    pub modes: Vec<Name>,
    pub rules: Vec<Rule>,
    /// The first action of each file that has any.
    pub actions: Vec<Place>,
}

impl Grammar {
    pub fn lexer_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| is_token(&rule.name))
    }

    pub fn parser_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| !is_token(&rule.name))
    }
}

/// Whether this is the name of a token or a lexer rule, and not of a parser rule.
pub fn is_token(name: &Name) -> bool {
    name.text.starts_with(char::is_uppercase)
}

pub struct Rule {
    pub name: Name,
    pub is_fragment: bool,
    /// Unless it is the default one.
    pub mode: Option<Name>,
    /// Its own option `caseInsensitive`.
    pub ignores_case: Option<bool>,
    pub alternatives: Vec<Alternative>,
    pub commands: Vec<Command>,
    /// Its predicates, which are left out of its alternatives, as actions are.
    pub predicates: Vec<Place>,
    /// On one line and without comments.
    pub text: String,
}

impl Rule {
    /// Whether an alternative begins with the rule itself.
    pub fn is_left_recursive(&self) -> bool {
        let mut firsts = self.alternatives.iter().filter_map(|each| each.elements.first());
        firsts.any(|first| first.is(&self.name.text))
    }

    /// The rules and tokens that it names.
    pub fn references(&self) -> impl Iterator<Item = &Name> {
        self.elements().into_iter().filter_map(|element| match &element.atom {
            Atom::Reference(name) => Some(name),
            _ => None,
        })
    }

    /// Its elements at any depth, from left to right.
    pub fn elements(&self) -> Vec<&Element> {
        let (mut all, mut pending) = (Vec::new(), Vec::new());
        pending.extend(self.alternatives.iter().flat_map(|each| &each.elements).rev());
        while let Some(element) = pending.pop() {
            all.push(element);
            match &element.atom {
                Atom::Not(members) => pending.extend(members.iter().rev()),
                Atom::Block(inner) => {
                    pending.extend(inner.iter().flat_map(|each| &each.elements).rev());
                }
                _ => {}
            }
        }
        all
    }
}

/// What follows `->`.
pub struct Command {
    pub name: Name,
    /// A name or a number.
    pub argument: Option<Name>,
}

pub struct Alternative {
    pub elements: Vec<Element>,
    /// `# Label`
    pub label: Option<Name>,
    /// `<assoc=right>`
    pub is_right: bool,
}

pub struct Element {
    pub atom: Atom,
    /// Where the atom is.
    pub place: Place,
    /// `label=` or `label+=`
    pub label: Option<Name>,
    pub suffix: Option<Suffix>,
}

impl Element {
    /// Whether it is one use of the rule or token `name`.
    pub fn is(&self, name: &str) -> bool {
        self.suffix.is_none() && matches!(&self.atom, Atom::Reference(own) if &*own.text == name)
    }
}

/// `?`, `*` or `+`.
pub struct Suffix {
    pub min: u32,
    pub max: Option<u32>,
    pub is_greedy: bool,
    pub place: Place,
}

pub enum Atom {
    Reference(Name),
    Literal(CodePoints),
    /// `[…]` or `'a'..'z'`
    Set(Set),
    /// `~`
    Not(Vec<Element>),
    /// `.`
    Wildcard,
    Block(Vec<Alternative>),
}

/// Not a string, because escapes can spell surrogates.
pub type CodePoints = Vec<u32>;

pub struct Set {
    /// As written, since their ends decide what `caseInsensitive` adds.
    pub ranges: Vec<(u32, u32)>,
    /// What its `\p{…}` and `\P{…}` stand for.
    pub properties: ClassUnicode,
}

impl Set {
    pub fn range(first: u32, last: u32) -> Self {
        Self { ranges: vec![(first, last)], properties: ClassUnicode::empty() }
    }
}
