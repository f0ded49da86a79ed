//! Reads the user's structs and enums, and gives them back as written but for `#[rule(…)]`.
//!
//! rustc has checked their syntax, so this just finds their parts. `syn` could, but would take
//! longer to build than all of murex.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use super::fault::{Fault, Problem};
use super::shape::{is, visible};

/// A rule, as the user names it.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn of(ident: &Ident) -> Self {
        Self { text: ident.to_string().trim_start_matches("r#").into(), span: ident.span() }
    }
}

pub struct Field {
    /// A tuple's field has none.
    pub ident: Option<Ident>,
    /// What `#[rule(…)]` names, if it is there.
    pub rules: Vec<Name>,
    pub ty: Vec<TokenTree>,
    pub spans: (Span, Span),
}

pub struct Variant {
    pub ident: Ident,
    pub rules: Vec<Name>,
    pub fields: Vec<Field>,
}

pub enum Body {
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
}

pub struct Type {
    pub ident: Ident,
    pub visibility: TokenStream,
    /// That of the input, as the fields spell it.
    pub lifetime: Option<TokenStream>,
    pub rules: Vec<Name>,
    pub body: Body,
}

/// What the attribute is on.
pub struct Items {
    pub types: Vec<Type>,
    /// All tokens, or those of a module before its braces.
    front: TokenStream,
    /// A module's braces, and what is in them.
    module: Option<(Span, TokenStream)>,
}

impl Items {
    pub fn read(item: TokenStream, faults: &mut Vec<Fault>) -> Self {
        let tokens = visible(&item.into_iter().collect::<Vec<_>>());
        let (mut rest, mut types) = (&tokens[..], Vec::new());
        let header = Header::read(&mut rest, &mut Vec::new());
        if let [TokenTree::Ident(keyword), _, TokenTree::Group(braces)] = rest
            && keyword == "mod"
        {
            faults.extend(header.rules.first().map(|name| Problem::BadRuleAttribute.at(name.span)));
            let inside = items(&contents(braces), &mut types, faults);
            let front = stripped(&tokens[..tokens.len() - 1]);
            return Self { types, front, module: Some((braces.span(), inside)) };
        }
        let (before, front) = (faults.len(), items(&tokens, &mut types, faults));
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
        let mut tokens = self.front.clone();
        match &self.module {
            None => tokens.extend(more),
            Some((span, inside)) => {
                let mut braces =
                    Group::new(Delimiter::Brace, [inside.clone(), more].into_iter().collect());
                braces.set_span(*span);
                tokens.extend([TokenTree::Group(braces)]);
            }
        }
        tokens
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
            each.fields().for_each(|field| add(field.ident.as_ref(), &field.rules));
        }
        names
    }
}

impl Type {
    /// Those of a struct, or of all variants.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        let (fields, variants) = match &self.body {
            Body::Struct(fields) => (&fields[..], &[][..]),
            Body::Enum(variants) => (&[][..], &variants[..]),
        };
        fields.iter().chain(variants.iter().flat_map(|variant| &variant.fields))
    }
}

fn contents(group: &Group) -> Vec<TokenTree> {
    visible(&group.stream().into_iter().collect::<Vec<_>>())
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

/// Adds the types among some items to `types`, and gives all the items.
fn items(mut tokens: &[TokenTree], types: &mut Vec<Type>, faults: &mut Vec<Fault>) -> TokenStream {
    let mut output = TokenStream::new();
    while !tokens.is_empty() {
        let is_inner_attribute =
            matches!(tokens, [hash, bang, _, ..] if is(hash, '#') && is(bang, '!'));
        let ends = |token: &TokenTree| is(token, ';') || is_group(token, Delimiter::Brace);
        let last = if is_inner_attribute {
            2
        } else {
            tokens.iter().position(ends).unwrap_or(tokens.len() - 1)
        };
        let item;
        (item, tokens) = tokens.split_at(last + 1);
        let (mut rest, mut own_faults) = (item, Vec::new());
        let header = Header::read(&mut rest, &mut own_faults);
        match rest {
            [TokenTree::Ident(keyword), TokenTree::Ident(ident), rest @ ..]
                if keyword == "struct" || keyword == "enum" =>
            {
                faults.append(&mut own_faults);
                types.extend(definition(header, keyword == "enum", ident, rest, faults));
                output.extend(stripped(item));
            }
            _ => output.extend(item.iter().cloned()),
        }
    }
    output
}

fn definition(
    header: Header,
    is_enum: bool,
    ident: &Ident,
    rest: &[TokenTree],
    faults: &mut Vec<Fault>,
) -> Option<Type> {
    let rest = rest.split_last().filter(|(last, _)| is(last, ';')).map_or(rest, |(_, rest)| rest);
    let (generics, inside) = match rest {
        [generics @ .., TokenTree::Group(group)] => (generics, contents(group)),
        generics => (generics, Vec::new()),
    };
    let lifetime = match generics {
        [] => None,
        [_, quote, name, close] | [_, quote, name, _, close]
            if is(quote, '\'') && is(close, '>') =>
        {
            Some([quote, name].into_iter().cloned().collect())
        }
        [first, .., last] | [first @ last] => {
            faults.push(Fault { problem: Problem::Generic, spans: (first.span(), last.span()) });
            return None;
        }
    };
    let variant = |mut tokens: &[TokenTree]| {
        let rules = Header::read(&mut tokens, faults).rules;
        let [TokenTree::Ident(ident), rest @ ..] = tokens else { return None };
        let inside =
            if let [TokenTree::Group(group), ..] = rest { contents(group) } else { Vec::new() };
        Some(Variant { ident: ident.clone(), rules, fields: fields(&inside, faults) })
    };
    let body = match is_enum {
        true => Body::Enum(inside.split(|token| is(token, ',')).filter_map(variant).collect()),
        false => Body::Struct(fields(&inside, faults)),
    };
    Some(Type {
        ident: ident.clone(),
        visibility: header.visibility,
        lifetime,
        rules: header.rules,
        body,
    })
}

fn fields(tokens: &[TokenTree], faults: &mut Vec<Fault>) -> Vec<Field> {
    let mut depth = 0_usize;
    let ends = |token: &TokenTree| {
        depth = (depth + usize::from(is(token, '<'))).saturating_sub(usize::from(is(token, '>')));
        depth == 0 && is(token, ',')
    };
    let field = |mut tokens: &[TokenTree]| {
        let rules = Header::read(&mut tokens, faults).rules;
        let spans = (tokens.first()?.span(), tokens.last()?.span());
        let (ident, ty) = match tokens {
            [TokenTree::Ident(ident), colon, ty @ ..] if is(colon, ':') && colons(ty) != 1 => {
                (Some(ident.clone()), ty)
            }
            ty => (None, ty),
        };
        Some(Field { ident, rules, ty: ty.to_vec(), spans })
    };
    tokens.split(ends).filter_map(field).collect()
}

fn colons(tokens: &[TokenTree]) -> usize {
    tokens.iter().take_while(|token| is(token, ':')).count()
}

/// The attributes and the visibility of an item, a variant or a field.
struct Header {
    rules: Vec<Name>,
    visibility: TokenStream,
}

impl Header {
    fn read(tokens: &mut &[TokenTree], faults: &mut Vec<Fault>) -> Self {
        let mut rules = Vec::new();
        while let [hash, TokenTree::Group(attribute), rest @ ..] = *tokens
            && is(hash, '#')
        {
            match &contents(attribute)[..] {
                [TokenTree::Ident(word), ..] if word == "cfg" => {
                    faults.push(Problem::Conditional.at(attribute.span()))
                }
                [TokenTree::Ident(word), rest @ ..] if word == "rule" => match rule_names(rest) {
                    Some(names) if rules.is_empty() => rules = names,
                    _ => faults.push(Problem::BadRuleAttribute.at(attribute.span())),
                },
                _ => {}
            }
            *tokens = rest;
        }
        let is_scope = |group: &Group| {
            let first = contents(group).first().map(ToString::to_string).unwrap_or_default();
            group.delimiter() == Delimiter::Parenthesis
                && matches!(&*first, "crate" | "super" | "self" | "in")
        };
        let length = match *tokens {
            [TokenTree::Ident(word), TokenTree::Group(scope), _, ..]
                if word == "pub" && is_scope(scope) =>
            {
                2
            }
            [TokenTree::Ident(word), ..] if word == "pub" => 1,
            _ => 0,
        };
        let visibility;
        (visibility, *tokens) = tokens.split_at(length);
        Self { rules, visibility: visibility.iter().cloned().collect() }
    }
}

/// The names in `(a | source::b)`.
fn rule_names(tokens: &[TokenTree]) -> Option<Vec<Name>> {
    let [TokenTree::Group(list)] = tokens else { return None };
    let name = |tokens: &[TokenTree]| match tokens {
        [TokenTree::Ident(ident)] => Some(Name::of(ident)),
        [TokenTree::Ident(source), rest @ .., TokenTree::Ident(ident)]
            if rest.len() == 2 && colons(rest) == 2 =>
        {
            Some(Name {
                text: format!("{}::{}", Name::of(source).text, Name::of(ident).text),
                span: ident.span(),
            })
        }
        _ => None,
    };
    contents(list).split(|token| is(token, '|')).map(name).collect()
}

/// The tokens without `#[rule(…)]`, which rustc does not know.
fn stripped(mut tokens: &[TokenTree]) -> TokenStream {
    let mut output = TokenStream::new();
    while let Some(token) = tokens.split_off_first() {
        match (token, tokens) {
            (_, [TokenTree::Group(attribute), rest @ ..])
                if is(token, '#')
                    && matches!(contents(attribute).first(), Some(TokenTree::Ident(word)) if word == "rule") =>
            {
                tokens = rest;
            }
            (TokenTree::Group(group), _) => {
                let inside: Vec<_> = group.stream().into_iter().collect();
                let mut copy = Group::new(group.delimiter(), stripped(&inside));
                copy.set_span(group.span());
                output.extend([TokenTree::Group(copy)]);
            }
            _ => output.extend([token.clone()]),
        }
    }
    output
}
