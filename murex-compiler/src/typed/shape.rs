//! What a field's type says: how many nodes it takes, and what it makes of each.
//!
//! A macro sees names and not types, so `Option`, `Vec`, `Box` and the like are known by the last
//! segment of their path, unless the module has a type of that name.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, Type};

use super::items::Field;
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
    /// Anything that is `From<&str>`.
    Text,
    /// Anything that is `From<String>`.
    OwnedText,
    /// Anything that is `From<&[u8]>`.
    Bytes,
    /// This type, which is `From<Range<usize>>`.
    Range(TokenStream),
    /// This type's default.
    Default(TokenStream),
    Own(TypeId),
    Boxed(Box<Value>),
    Spanned(Box<Value>),
    /// By `FromStr`. It has the type, and the last segment of its path.
    Converted(TokenStream, Option<String>),
    /// By the function with this path, to this type.
    With(TokenStream, TokenStream),
}

impl Value {
    /// The value inside any `Box` and `Spanned`.
    pub fn inner(&self) -> &Self {
        match self {
            Self::Boxed(inner) | Self::Spanned(inner) => inner.inner(),
            _ => self,
        }
    }

    /// The user's type that it is or holds.
    pub fn own(&self) -> Option<TypeId> {
        if let Self::Own(id) = self.inner() { Some(*id) } else { None }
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
pub fn of(field: &Field, own: &dyn Fn(&str) -> Option<TypeId>) -> Shape {
    let Field { ty, options, .. } = field;
    let is_whole = !field.has_content() || options.has("text");
    let (arity, inner) = match path(ty).filter(|path| path.own(own).is_none() && !is_whole) {
        Some(Path { name, argument: Some(inner), .. }) if name == "Option" => {
            (Arity::Optional, inner)
        }
        Some(Path { name, argument: Some(inner), .. }) if name == "Vec" => (Arity::Many, inner),
        Some(Path { name, .. }) if name == "bool" && options.with.is_none() => {
            (Arity::Presence, ty)
        }
        _ => (Arity::One, ty),
    };
    let value = match () {
        () if options.has("span") => Value::Range(ty.to_token_stream()),
        () if options.has("default") => Value::Default(ty.to_token_stream()),
        () if is_whole && options.with.is_none() && is_byte_vector(ty) => Value::Bytes,
        () => value(inner, options.with.as_ref(), own),
    };
    Shape { arity, value, spelling: spelled(element(inner).to_token_stream()) }
}

/// No collection has `FromStr`, so one that stands for a value was meant to hold several.
fn element(mut ty: &Type) -> &Type {
    const COLLECTIONS: [&str; 5] = ["Option", "Vec", "VecDeque", "HashSet", "BTreeSet"];
    while let Some(Path { name, argument: Some(inner), .. }) = path(ty)
        && COLLECTIONS.contains(&&*name)
    {
        ty = inner;
    }
    ty
}

fn value(ty: &Type, with: Option<&TokenStream>, own: &dyn Fn(&str) -> Option<TypeId>) -> Value {
    const POINTERS: [&str; 4] = ["Box", "Cow", "Rc", "Arc"];
    let path = path(ty);
    let (id, name) =
        (path.as_ref().and_then(|path| path.own(own)), path.as_ref().map(|p| &*p.name));
    let argument = path.as_ref().and_then(|path| path.argument).filter(|_| id.is_none());
    let pointee = match plain(ty) {
        Type::Reference(reference) => Some(&*reference.elem),
        _ => argument.filter(|_| name.is_some_and(|name| POINTERS.contains(&name))),
    };
    match (name, argument) {
        (Some("Spanned"), Some(inner)) => Value::Spanned(value(inner, with, own).into()),
        _ if let Some(with) = with => Value::With(with.clone(), ty.to_token_stream()),
        _ if let Some(id) = id => Value::Own(id),
        _ if pointee.is_some_and(|pointee| is_named(pointee, "str")) => {
            if path.is_some_and(|path| path.is_static) { Value::OwnedText } else { Value::Text }
        }
        _ if let Some(Type::Slice(slice)) = pointee.map(plain)
            && is_named(&slice.elem, "u8") =>
        {
            Value::Bytes
        }
        (Some("Box"), Some(inner)) => Value::Boxed(value(inner, None, own).into()),
        (Some("Range"), Some(inner)) if is_named(inner, "usize") => {
            Value::Range(ty.to_token_stream())
        }
        _ => Value::Converted(ty.to_token_stream(), name.map(String::from)),
    }
}

struct Path<'a> {
    name: String,
    /// It has no module but `self`.
    is_local: bool,
    /// The first type in its angle brackets.
    argument: Option<&'a Type>,
    /// Those hold `'static`.
    is_static: bool,
}

impl Path<'_> {
    fn own(&self, own: &dyn Fn(&str) -> Option<TypeId>) -> Option<TypeId> {
        own(&self.name).filter(|_| self.is_local)
    }
}

/// The type without parentheses, also the invisible ones of a `macro_rules!` macro.
fn plain(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => plain(&group.elem),
        Type::Paren(paren) => plain(&paren.elem),
        _ => ty,
    }
}

fn path(ty: &Type) -> Option<Path<'_>> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = plain(ty) else { return None };
    let last = path.segments.last()?;
    let is_local = path.leading_colon.is_none()
        && path.segments.iter().rev().skip(1).all(|segment| segment.ident == "self");
    let mut path =
        Path { name: last.ident.to_string(), is_local, argument: None, is_static: false };
    if let PathArguments::AngleBracketed(arguments) = &last.arguments {
        for argument in arguments.args.iter().rev() {
            match argument {
                GenericArgument::Type(ty) => path.argument = Some(ty),
                GenericArgument::Lifetime(lifetime) => path.is_static = lifetime.ident == "static",
                _ => {}
            }
        }
    }
    Some(path)
}

fn is_named(ty: &Type, name: &str) -> bool {
    path(ty).is_some_and(|path| path.name == name)
}

fn is_byte_vector(ty: &Type) -> bool {
    is_named(ty, "Vec")
        && path(ty).and_then(|path| path.argument).is_some_and(|ty| is_named(ty, "u8"))
}

/// As rustfmt would write a type.
fn spelled(tokens: TokenStream) -> String {
    let (mut text, mut follows_word) = (String::new(), false);
    for token in tokens {
        text += &match &token {
            TokenTree::Punct(punct) if punct.as_char() == ',' => ", ".into(),
            TokenTree::Ident(_) | TokenTree::Group(_) if follows_word => format!(" {token}"),
            _ => token.to_string(),
        };
        follows_word = matches!(token, TokenTree::Ident(_));
    }
    text
}
