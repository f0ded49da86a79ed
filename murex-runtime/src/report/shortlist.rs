//! What is wanted at a fault, as a list that is short enough to read.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::descriptions::Descriptions;
use super::listing::{Item, Listing, list};
use crate::format::byte_set::ByteSet;

/// The most choices in a list. One that would have more shows [`SHOWN`].
const MOST: usize = 8;
const SHOWN: usize = 5;

/// So many operators are one choice in a list that is too long.
const OPERATORS: usize = 4;

/// One thing that could come.
#[derive(Clone, Debug)]
pub struct Choice {
    pub(crate) words: String,
    /// The rule that it is, if it is one.
    rule: Option<String>,
    role: Role,
}

/// In the order in which a long list keeps its choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Closer,
    Separator,
    End,
    /// It stands for many texts.
    Kind,
    Text,
    Operator,
    /// It says that the list is cut short.
    More,
}

impl Choice {
    /// A literal or a character, which begins with one of `first` if that is known.
    pub fn text(words: String, first: ByteSet) -> Self {
        let is_among =
            |bytes: &[u8]| !first.is_empty() && first.iter().all(|byte| bytes.contains(&byte));
        let role = match () {
            () if is_among(b")]}") => Role::Closer,
            () if is_among(b",;") => Role::Separator,
            () if is_among(b"+-*/%<>=!&|^~?") => Role::Operator,
            () => Role::Text,
        };
        Self { words, rule: None, role }
    }

    pub fn rule(name: &str, first: ByteSet) -> Self {
        let own = Self::text(format!("`{name}`"), first);
        Self {
            rule: Some(name.into()),
            role: if own.role == Role::Text { Role::Kind } else { own.role },
            ..own
        }
    }

    /// The same text, which is all of a rule.
    pub fn of_rule(self, name: &str) -> Self {
        Self { rule: Some(name.into()), ..self }
    }

    pub fn characters(listing: &Listing) -> impl Iterator<Item = Self> {
        listing.items().map(|item| {
            let (first, role) = match item {
                Item::Characters(first, last) if last.is_ascii() => {
                    (ByteSet::range(first as u8, last as u8), (first != last).then_some(Role::Kind))
                }
                Item::End => (ByteSet::EMPTY, Some(Role::End)),
                Item::More => (ByteSet::EMPTY, Some(Role::More)),
                Item::Any(..) => (ByteSet::EMPTY, Some(Role::Kind)),
                _ => (ByteSet::EMPTY, None),
            };
            let own = Self::text(item.to_string(), first);
            Self { role: role.unwrap_or(own.role), ..own }
        })
    }
}

/// The choices, and their words. A recognizer without a lexer links no code that makes those.
#[derive(Clone, Debug)]
pub struct Shortlist {
    pub(crate) choices: Vec<Choice>,
    words: String,
}

impl Shortlist {
    pub(crate) fn new(all: Vec<Choice>) -> Self {
        let mut choices: Vec<_> = all.iter().map(|choice| (choice.role, &*choice.words)).collect();
        let count =
            |choices: &[(Role, _)], role| choices.iter().filter(|choice| choice.0 == role).count();
        if choices.len() > MOST {
            if count(&choices, Role::Operator) >= OPERATORS {
                choices.retain(|choice| choice.0 != Role::Operator);
                choices.push((Role::Kind, "an operator"));
            }
            choices.sort_by_key(|choice| choice.0);
        }
        let rest = match count(&choices, Role::More) {
            0 => format!("{} others", choices.len().saturating_sub(SHOWN)),
            _ => "many others".into(),
        };
        if choices.len() > MOST {
            choices.splice(SHOWN.., [(Role::Text, &*rest)]);
        }
        let mut words = String::new();
        let is_more = |choice: &(Role, &str)| choice.0 == Role::More;
        let _ = list(
            &mut words,
            choices.into_iter(),
            |words, choice| words.write_str(choice.1),
            is_more,
        );
        Self { choices: all, words }
    }

    /// Whether some of its choices are left out or summed up.
    pub(crate) fn is_shortened(&self) -> bool {
        self.choices.len() > MOST
    }

    pub(crate) fn described(mut self, descriptions: Descriptions) -> Self {
        let mut said = Vec::new();
        self.choices.retain_mut(|choice| {
            let Some(words) = choice.rule.as_ref().and_then(|rule| descriptions.get(rule)) else {
                return true;
            };
            (choice.words, choice.role) = (words.into(), choice.role.min(Role::Kind));
            let is_new = !said.contains(&words);
            said.push(words);
            is_new
        });
        Self::new(self.choices)
    }
}

impl fmt::Display for Shortlist {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words)
    }
}
