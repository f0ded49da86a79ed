//! Reads the user's structs and enums, and gives them back as written but for murex's attributes.
//!
//! Any other item of a module is passed on unread, so it may be in syntax that `syn` does not know.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Data, DeriveInput, Fields, GenericParam, LitStr, Token, Visibility};

use super::fault::{Fault, Problem, ends};
use super::options::{Name, Options, Target};

pub struct Field {
    /// A tuple's field has none.
    pub ident: Option<Ident>,
    pub options: Options,
    pub ty: syn::Type,
    pub spans: (Span, Span),
}

impl Field {
    /// Whether the grammar gives it a value, and not just a place or nothing.
    pub fn has_content(&self) -> bool {
        !self.options.has("span") && !self.options.has("default")
    }
}

pub struct Variant {
    pub ident: Ident,
    pub rules: Vec<Name>,
    /// The one text that it stands for, in place of a rule.
    pub text: Option<LitStr>,
    pub fields: Vec<Field>,
}

pub enum Body {
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
}

pub struct Type {
    pub ident: Ident,
    pub visibility: Visibility,
    /// That of the input, as the fields spell it.
    pub lifetime: Option<syn::Lifetime>,
    pub rules: Vec<Name>,
    /// It has `#[murex(start)]`.
    pub is_entry: bool,
    pub body: Body,
}

/// What the attribute is on.
pub struct Items {
    /// Those without `#[murex(ignore)]`.
    pub types: Vec<Type>,
    /// All tokens, or those of a module before its braces.
    front: TokenStream,
    /// A module's braces, and what is in them.
    module: Option<(Span, TokenStream)>,
}

impl Items {
    pub fn read(item: TokenStream, faults: &mut Vec<Fault>) -> Self {
        let (item, before) = (visible(item), faults.len());
        let mut reader = Reader { types: Vec::new(), faults };
        if let Ok((front, braces)) =
            (|input: ParseStream| reader.module(input)).parse2(item.clone())
        {
            let inside = reader.items(visible(braces.stream()));
            return Self { types: reader.types, front, module: Some((braces.span(), inside)) };
        }
        let (front, types) = (reader.items(item), reader.types);
        if types.is_empty() && faults.len() == before {
            faults.push(Problem::NotAType.at(Span::call_site()));
        }
        Self { types, front, module: None }
    }

    pub fn is_module(&self) -> bool {
        self.module.is_some()
    }

    /// The user's items, with `more` beside the types.
    pub fn with(&self, more: TokenStream) -> TokenStream {
        let front = &self.front;
        let Some((span, inside)) = &self.module else { return quote!(#front #more) };
        let mut braces = Group::new(Delimiter::Brace, quote!(#inside #more));
        braces.set_span(*span);
        quote!(#front #braces)
    }

    /// Every name that may mean a rule.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        let mut add = |ident: Option<&Ident>, rules: &[Name]| {
            names.extend(ident.map(Name::of).iter().chain(rules).map(|name| name.text.clone()));
        };
        for each in &self.types {
            add(Some(&each.ident), &each.rules);
            if let Body::Enum(variants) = &each.body {
                variants.iter().for_each(|variant| add(Some(&variant.ident), &variant.rules));
            }
            each.fields().for_each(|field| add(field.ident.as_ref(), &field.options.rules));
        }
        names
    }

    /// For each type with `#[murex(start)]`, the names of its rules.
    pub fn entries(&self) -> Vec<Vec<String>> {
        let names = |each: &Type| each.names().into_iter().map(|name| name.text).collect();
        self.types.iter().filter(|each| each.is_entry).map(names).collect()
    }
}

impl Type {
    /// Those in `#[rule(…)]`, or else its own.
    pub fn names(&self) -> Vec<Name> {
        if self.rules.is_empty() { vec![Name::of(&self.ident)] } else { self.rules.clone() }
    }

    /// Those of a struct, or of all variants.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        let (fields, variants) = match &self.body {
            Body::Struct(fields) => (&fields[..], &[][..]),
            Body::Enum(variants) => (&[][..], &variants[..]),
        };
        fields.iter().chain(variants.iter().flat_map(|variant| &variant.fields))
    }
}

/// The tokens, without the groups that a `macro_rules!` macro puts around whole items.
fn visible(tokens: TokenStream) -> TokenStream {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let inside = visible(group.stream());
            let is_item = inside.clone().into_iter().last().as_ref().is_some_and(ends_item);
            if is_item { inside } else { group.into_token_stream() }
        }
        other => other.into_token_stream(),
    };
    tokens.into_iter().map(open).collect()
}

fn ends_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        TokenTree::Ident(_) | TokenTree::Literal(_) => false,
    }
}

fn is_at_type(input: ParseStream) -> bool {
    let ahead = input.fork();
    ahead.call(Attribute::parse_outer).is_ok()
        && ahead.parse::<Visibility>().is_ok()
        && (ahead.peek(Token![struct]) || ahead.peek(Token![enum]))
}

struct Reader<'a> {
    types: Vec<Type>,
    faults: &'a mut Vec<Fault>,
}

impl Reader<'_> {
    /// What stands before the braces of `mod name { … }`, and those.
    fn module(&mut self, input: ParseStream) -> syn::Result<(TokenStream, Group)> {
        let (mut attributes, visibility) =
            (input.call(Attribute::parse_outer)?, input.parse::<Visibility>()?);
        let (keyword, name) = (input.parse::<Token![mod]>()?, input.parse::<Ident>()?);
        let braces = input.parse()?;
        Options::take(&mut attributes, Target::Module, self.faults);
        Ok((quote!(#(#attributes)* #visibility #keyword #name), braces))
    }

    /// Adds the types among some items, and gives all the items.
    fn items(&mut self, tokens: TokenStream) -> TokenStream {
        let read = |input: ParseStream| {
            let mut output = TokenStream::new();
            input.call(Attribute::parse_inner)?.iter().for_each(|each| each.to_tokens(&mut output));
            while !input.is_empty() {
                if is_at_type(input) {
                    let mut item = input.parse()?;
                    self.definition(&mut item);
                    item.to_tokens(&mut output);
                    continue;
                }
                while let Ok(token) = input.parse::<TokenTree>() {
                    token.to_tokens(&mut output);
                    if ends_item(&token) {
                        break;
                    }
                }
            }
            Ok(output)
        };
        read.parse2(tokens.clone()).unwrap_or_else(|error| {
            self.faults.push(Problem::Unreadable(error.to_string()).at(error.span()));
            tokens
        })
    }

    fn definition(&mut self, item: &mut DeriveInput) {
        let before = self.faults.len();
        let options = Options::take(&mut item.attrs, Target::Type, self.faults);
        let body = match &mut item.data {
            Data::Struct(data) => Body::Struct(self.fields(&mut data.fields)),
            Data::Enum(data) => {
                Body::Enum(data.variants.iter_mut().map(|v| self.variant(v)).collect())
            }
            _ => return,
        };
        if options.has("ignore") {
            let own = self.faults.split_off(before).into_iter();
            return self.faults.extend(own.filter(|f| !matches!(f.problem, Problem::Conditional)));
        }
        let generics = &item.generics;
        let lifetime = match (&Vec::from_iter(&generics.params)[..], &generics.where_clause) {
            ([], None) => None,
            ([GenericParam::Lifetime(only)], None) if only.bounds.is_empty() => {
                Some(only.lifetime.clone())
            }
            (_, clause) => {
                let spans = ends(&quote!(#generics #clause));
                return self.faults.push(Fault { problem: Problem::Generic, spans });
            }
        };
        let (ident, visibility, is_entry) =
            (item.ident.clone(), item.vis.clone(), options.has("start"));
        self.types.push(Type { ident, visibility, lifetime, rules: options.rules, is_entry, body });
    }

    fn variant(&mut self, variant: &mut syn::Variant) -> Variant {
        let Options { rules, text, with, .. } =
            Options::take(&mut variant.attrs, Target::Variant, self.faults);
        let (ident, mut fields) = (variant.ident.clone(), self.fields(&mut variant.fields));
        if text.is_some() && !fields.is_empty() {
            self.faults.push(Problem::TextWithFields.at(ident.span()));
        }
        let mut contents = fields.iter_mut().filter(|field| field.has_content());
        match (with, contents.next(), contents.next()) {
            (None, ..) => {}
            (Some(with), Some(only), None) if only.options.is_empty() => {
                only.options = Options::converting(with);
            }
            _ if text.is_some() => {}
            _ => self.faults.push(Problem::WithNeedsField.at(ident.span())),
        }
        Variant { ident, rules, text, fields }
    }

    fn fields(&mut self, fields: &mut Fields) -> Vec<Field> {
        let field = |field: &mut syn::Field| {
            let options = Options::take(&mut field.attrs, Target::Field, self.faults);
            let (ident, ty) = (field.ident.clone(), field.ty.clone());
            Field { spans: ends(&quote!(#ident #ty)), ident, options, ty }
        };
        fields.iter_mut().map(field).collect()
    }
}
