//! What a field's type says: how many nodes it takes, and what it makes of each.
//!
//! A macro sees names and not types, so `Option`, `Vec`, `Box` and `Range` are known by the last
//! segment of their path, unless the module has a type of that name.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use crate::id::id;

id!(
    /// One of the user's types, in their order.
    pub TypeId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    One,
    Optional,
    Many,
    /// A `bool`.
    Presence,
}

#[derive(Clone)]
pub enum Value {
    Text,
    Bytes,
    Range,
    Own(TypeId),
    Boxed(Box<Value>),
    /// By `FromStr`. It has the type, and the last segment of its path.
    Converted(TokenStream, Option<String>),
}

impl Value {
    /// The value inside any boxes.
    pub fn unboxed(&self) -> &Self {
        match self {
            Self::Boxed(inner) => inner.unboxed(),
            _ => self,
        }
    }
}

#[derive(Clone)]
pub struct Shape {
    pub arity: Arity,
    pub value: Value,
    /// The value's type as a message spells it, without any collection around it.
    pub spelling: String,
}

/// `own` finds one of the user's types by its name.
pub fn of(tokens: &[TokenTree], own: &dyn Fn(&str) -> Option<TypeId>) -> Shape {
    let tokens = visible(tokens);
    let (arity, inner) = match path(&tokens).filter(|path| path.own(own).is_none()) {
        Some(Path { name, arguments: inner @ [_, ..], .. }) if name == "Option" => {
            (Arity::Optional, inner)
        }
        Some(Path { name, arguments: inner @ [_, ..], .. }) if name == "Vec" => {
            (Arity::Many, inner)
        }
        Some(Path { name, .. }) if name == "bool" => (Arity::Presence, &tokens[..]),
        _ => (Arity::One, &tokens[..]),
    };
    Shape { arity, value: value(inner, own), spelling: spelled(element(inner)) }
}

/// No collection has `FromStr`, so one that stands for a value was meant to hold several.
fn element(tokens: &[TokenTree]) -> &[TokenTree] {
    const COLLECTIONS: [&str; 5] = ["Option", "Vec", "VecDeque", "HashSet", "BTreeSet"];
    let mut tokens = tokens;
    while let Some(Path { name, arguments: inner @ [_, ..], .. }) = path(tokens)
        && COLLECTIONS.contains(&&*name)
    {
        tokens = inner;
    }
    tokens
}

fn value(tokens: &[TokenTree], own: &dyn Fn(&str) -> Option<TypeId>) -> Value {
    let tokens = &visible(tokens)[..];
    let converted = |name| Value::Converted(tokens.iter().cloned().collect(), name);
    match (tokens, path(tokens)) {
        ([first, .., TokenTree::Ident(last)], _) if is(first, '&') && last == "str" => Value::Text,
        ([first, .., last], _) if is(first, '&') && last.to_string() == "[u8]" => Value::Bytes,
        (_, Some(path)) => match (path.own(own), &*path.name) {
            (Some(id), _) => Value::Own(id),
            (_, "Box") if !path.arguments.is_empty() => {
                Value::Boxed(Box::new(value(path.arguments, own)))
            }
            (_, "Range") if spelled(path.arguments).ends_with("usize") => Value::Range,
            _ => converted(Some(path.name)),
        },
        (_, None) => converted(None),
    }
}

struct Path<'a> {
    name: String,
    /// It has no module but `self`.
    is_local: bool,
    arguments: &'a [TokenTree],
}

impl Path<'_> {
    fn own(&self, own: &dyn Fn(&str) -> Option<TypeId>) -> Option<TypeId> {
        own(&self.name).filter(|_| self.is_local)
    }
}

fn path(tokens: &[TokenTree]) -> Option<Path<'_>> {
    let (segments, arguments) = match tokens.iter().position(|token| is(token, '<')) {
        Some(open) => (&tokens[..open], tokens.get(open + 1..tokens.len() - 1)?),
        None => (tokens, &[][..]),
    };
    let [front @ .., TokenTree::Ident(name)] = segments else { return None };
    front.iter().all(|token| matches!(token, TokenTree::Ident(_)) || is(token, ':')).then(|| Path {
        name: name.to_string(),
        is_local: matches!(&*spelled(front), "" | "self::"),
        arguments: arguments
            .split_last()
            .filter(|(last, _)| is(last, ','))
            .map_or(arguments, |(_, rest)| rest),
    })
}

pub fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// The tokens, without the groups that a `macro_rules!` macro puts around its fragments.
pub fn visible(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let open = |token: &TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            visible(&group.stream().into_iter().collect::<Vec<_>>())
        }
        _ => vec![token.clone()],
    };
    tokens.iter().flat_map(open).collect()
}

/// As rustfmt would write a type.
fn spelled(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let follows_word = index > 0 && matches!(tokens[index - 1], TokenTree::Ident(_));
        match token {
            TokenTree::Punct(punct)
                if punct.as_char() == ',' && punct.spacing() == Spacing::Alone =>
            {
                text += ", "
            }
            TokenTree::Ident(_) | TokenTree::Group(_) if follows_word => {
                text += &format!(" {token}")
            }
            _ => text += &token.to_string(),
        }
    }
    text
}
