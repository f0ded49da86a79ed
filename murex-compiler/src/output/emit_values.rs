//! The code that fills a user's types, as Rust tokens.
//!
//! Every path starts at `::core` or at the `murex` crate, and every local name is hygienic.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::term::{Id, RuleId};
use crate::typed::fault::ends;
use crate::typed::items::{self, Items};
use crate::typed::plan::{Field, Form, Plan, Type, Variant, groups, variant_rules};
use crate::typed::shape::{Arity, Value};

/// `Fill` for each type, and `parse` for each start, which has a constant expression in `parsers`.
pub fn values(
    krate: &TokenStream,
    items: &Items,
    plan: &Plan,
    parsers: &[TokenStream],
) -> TokenStream {
    let emitter = Emitter { krate, private: quote!(#krate::__private::values), plan };
    let fills = items.types.iter().zip(&plan.types).map(|(item, each)| emitter.fill(item, each));
    let (private, input, limits) = (&emitter.private, local("input"), local("limits"));
    let covers = plan.kept.iter().map(|rule| match rule {
        _ if plan.typed.contains(rule) => quote!(#private::Cover::Always),
        _ if plan.labels.contains(rule) => quote!(#private::Cover::WhenTaken),
        _ => quote!(#private::Cover::Never),
    });
    let starts = plan.starts.iter().zip(parsers).map(|(start, parser)| {
        let rules = emitter.numbers(&plan.types[start.ty.index()].rules);
        let from_tree = quote!(#private::fill_from((MUREX_COVERS, #rules), #input));
        calls(krate, &items.types[start.ty.index()], (&quote!(MurexGrammar), parser, &from_tree), |kind| {
            quote!(#private::fill((MUREX_COVERS, #rules), #private::Input::#kind(#input), #limits))
        })
    });
    quote! {
        const _: () = {
            const MUREX_COVERS: &[#private::Cover] = &[#(#covers),*];
            pub struct MurexGrammar;
            #(#fills)*
            #(#starts)*
        };
    }
}

/// `parse` that is never run, so that a mistake in the grammar gives no errors where it is called.
pub fn stub(krate: &TokenStream, item: &items::Type) -> TokenStream {
    let (input, limits) = (local("input"), local("limits"));
    let parser = quote!(#krate::__private::tree::NOTHING);
    let from_tree = quote!({ let _ = #input; ::core::unreachable!() });
    calls(
        krate,
        item,
        (&quote!(()), &parser, &from_tree),
        |_| quote!({ let _ = (#input, #limits); ::core::unreachable!() }),
    )
}

/// Hygiene does not hide a unit struct or a constant of the same name, so the name is an odd one.
fn local(name: &str) -> Ident {
    Ident::new(&format!("murex_{name}"), Span::mixed_site())
}

/// The type, with the lifetime of the input if it has one.
fn named(item: &items::Type) -> TokenStream {
    let ident = &item.ident;
    item.lifetime.as_ref().map_or_else(|| quote!(#ident), |lifetime| quote!(#ident<#lifetime>))
}

/// The lifetime of the input in an `impl` for the type.
fn input_lifetime(item: &items::Type) -> TokenStream {
    item.lifetime.as_ref().map_or_else(|| quote!('input), |lifetime| quote!(#lifetime))
}

/// A name for a method, so that rustc points at `tokens` if its bounds do not hold.
fn method(name: &str, tokens: &TokenStream) -> Ident {
    Ident::new(name, ends(tokens).1)
}

/// `body` makes the value of a kind of `input`, within `limits`, and `from_tree` that of an `input`
/// which is a tree.
fn calls(
    krate: &TokenStream,
    item: &items::Type,
    (grammar, parser, from_tree): (&TokenStream, &TokenStream, &TokenStream),
    body: impl FnOnce(TokenStream) -> TokenStream + Clone,
) -> TokenStream {
    let (name, visibility, input, limits) =
        (named(item), &item.visibility, local("input"), local("limits"));
    let lifetime = &item.lifetime;
    let generics = lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
    let (text, bytes) = (body.clone()(quote!(Text)), body(quote!(Bytes)));
    let result = quote!(::core::result::Result<Self, #krate::ValueError>);
    let default = quote!(<#krate::Limits as ::core::default::Default>::default());
    let errors = quote! {
        ///
        /// # Errors
        ///
        /// If the input is no sentence, holds a text that does not convert, or passes a limit.
    };
    let of_input = input_lifetime(item);
    quote! {
        #[automatically_derived]
        impl<#of_input> #krate::Parse<#of_input> for #name {
            const PARSER: #krate::Parser = #parser;
            type __Grammar = #grammar;

            #[inline]
            fn __from_tree(#input: &#krate::Tree<#of_input>) -> #result {
                #from_tree
            }
        }

        #[allow(dead_code)]
        impl #generics #name {
            /// The value of a text that is a sentence of the grammar.
            #errors
            #visibility fn parse(#input: &#lifetime ::core::primitive::str) -> #result {
                let #limits = #default;
                #text
            }

            /// The value of bytes that are a sentence of the grammar.
            #errors
            #visibility fn parse_bytes(#input: &#lifetime [::core::primitive::u8]) -> #result {
                Self::parse_with(#input, #default)
            }

            /// The value of a text or of bytes, within other limits.
            #errors
            #visibility fn parse_with(
                #input: &#lifetime (impl ::core::convert::AsRef<[::core::primitive::u8]> + ?::core::marker::Sized),
                #limits: #krate::Limits,
            ) -> #result {
                let #input = ::core::convert::AsRef::as_ref(#input);
                #bytes
            }
        }
    }
}

struct Emitter<'a> {
    krate: &'a TokenStream,
    private: TokenStream,
    plan: &'a Plan,
}

impl Emitter<'_> {
    fn literals(&self, rules: &[RuleId]) -> Vec<Literal> {
        let numbers = rules.iter().filter_map(|rule| self.plan.kept.binary_search(rule).ok());
        numbers.map(Literal::usize_unsuffixed).collect()
    }

    fn numbers(&self, rules: &[RuleId]) -> TokenStream {
        let numbers = self.literals(rules);
        quote!(&[#(#numbers),*])
    }

    fn fill(&self, item: &items::Type, each: &Type) -> TokenStream {
        let (Self { krate, private, .. }, name, part) = (self, named(item), local("part"));
        let body = match &each.form {
            Form::Struct(fields) => self.record(&quote!(Self), fields),
            Form::Enum { variants, direct } => self.choice(variants, direct),
        };
        let (input, ident, rules) = (input_lifetime(item), &item.ident, self.numbers(&each.rules));
        let other = item.lifetime.as_ref().map(|_| quote!(<'murex_other>));
        let generics = item.lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
        quote! {
            #[automatically_derived]
            impl #generics #private::Inner for #name {
                type Grammar = MurexGrammar;
                type In<'murex_other> = #ident #other;
                const PLAN: (&'static [#private::Cover], &'static [::core::primitive::u32]) = (MUREX_COVERS, #rules);
            }

            #[automatically_derived]
            impl<#input> #private::Fill<#input> for #name {
                fn fill(#part: #private::Part<'_, #input>) -> ::core::result::Result<Self, #krate::ValueError> {
                    #body
                }
            }
        }
    }

    /// Statements that give the result for an enum, from `part`.
    fn choice(&self, variants: &[Variant], direct: &[RuleId]) -> TokenStream {
        let (part, rules) = (local("part"), variant_rules(variants));
        let texts = variants.iter().filter_map(|Variant { ident, text, .. }| {
            let text = Literal::byte_string(text.as_ref()?.as_bytes());
            Some(quote! {
                if let #text = #part.bytes() {
                    return ::core::result::Result::Ok(Self::#ident {});
                }
            })
        });
        let mismatch = quote!(::core::result::Result::Err(#part.mismatch()));
        if rules.is_empty() {
            return quote!(#(#texts)* #mismatch);
        }
        // A closure each, or a debug build's frame would have room for all variants at once.
        let of_nodes = variants.iter().enumerate().filter(|(_, variant)| variant.text.is_none());
        let arms = of_nodes.map(|(index, Variant { ident, rules, fields, .. })| {
            let is_new = |rule: &RuleId| variants[..index].iter().all(|v| !v.rules.contains(rule));
            let rules = self.literals(&rules.iter().copied().filter(is_new).collect::<Vec<_>>());
            let record = self.record(&quote!(Self::#ident), fields);
            quote!(#(#rules)|* => #part.apply(|#part| { #record }),)
        });
        let (all, direct) = (self.numbers(&rules), self.numbers(direct));
        quote! {
            #(#texts)*
            let #part = #part.variant(#direct, #all)?;
            match #part.rule() {
                #(#arms)*
                _ => #mismatch,
            }
        }
    }

    /// Statements that give the result for a struct or a variant, from `part`.
    fn record(&self, path: &TokenStream, fields: &[Field]) -> TokenStream {
        let is_skipped = |field: &Field| field.rules.iter().any(|r| self.plan.skipped.contains(r));
        let (part, mut groups) = (local("part"), groups(fields));
        groups.retain(|group| !is_skipped(&fields[group[0]]));
        let nodes = |group: usize| local(&format!("nodes{group}"));
        let searches = groups.iter().enumerate().map(|(index, group)| {
            let (nodes, rules) = (nodes(index), self.numbers(&fields[group[0]].rules));
            quote!(let mut #nodes = #part.find(#rules);)
        });
        let values = fields.iter().enumerate().map(|(index, field)| {
            let (value, rules) = (self.value(&field.shape.value), self.numbers(&field.rules));
            let value = match groups.iter().position(|group| group.contains(&index)) {
                None if field.rules.is_empty() => quote!(#value?),
                None if is_skipped(field) => match field.shape.arity {
                    Arity::Presence => quote!(#part.has_skipped(#rules)),
                    _ => quote!(#part.skipped(#rules, |#part| #value)?),
                },
                None => quote!(#part.find(#rules).any()),
                Some(group) => {
                    let is_needed =
                        |&&later: &&usize| later > index && fields[later].shape.arity == Arity::One;
                    let (nodes, needed) =
                        (nodes(group), groups[group].iter().filter(is_needed).count());
                    match field.shape.arity {
                        Arity::Optional => quote!(#nodes.optional(#needed, |#part| #value)?),
                        Arity::Many => quote!(#nodes.many(#needed, |#part| #value)?),
                        Arity::One | Arity::Presence => quote!(#nodes.single(|#part| #value)?),
                    }
                }
            };
            let index = Literal::usize_unsuffixed(index);
            field
                .ident
                .as_ref()
                .map_or_else(|| quote!(#index: #value), |ident| quote!(#ident: #value))
        });
        quote! {
            let _ = #part;
            #(#searches)*
            ::core::result::Result::Ok(#path { #(#values),* })
        }
    }

    /// An expression for the result of one value, from `part`.
    fn value(&self, value: &Value) -> TokenStream {
        let (private, part) = (&self.private, local("part"));
        let (error, function) = (local("error"), local("function"));
        let reason = quote!(|#error, #function| {
            use #private::reason::{BoxedSource as _, Displayed as _, Source as _, Undisplayed as _};
            (&&&&#private::reason::Failed::new(#error, #function)).reason()
        });
        match value {
            Value::Text => quote!(#part.text_value()),
            Value::OwnedText => quote!(#part.owned_text()),
            Value::Bytes => quote!(#part.bytes_value()),
            Value::Range(ty) => {
                let range = method("range_value", ty);
                quote!(#part.#range::<#ty>())
            }
            Value::Default(ty) => {
                let default = method("default_value", ty);
                quote!(#part.#default::<#ty>())
            }
            Value::Own(id) => {
                let rules = self.numbers(&self.plan.types[id.index()].rules);
                quote!(#part.value(#rules))
            }
            Value::Boxed(inner) => {
                let inner = self.value(inner);
                quote!(#private::boxed(#inner))
            }
            Value::Spanned(inner) => {
                let inner = self.value(inner);
                quote!(#part.spanned(#inner))
            }
            Value::Converted(ty, _) => {
                let convert = method("convert", ty);
                quote!(#part.#convert::<#ty>(#reason))
            }
            Value::With(path, ty) => {
                // rustc blames the whole call for a function of the wrong type.
                let (mut part, span) = (part, Span::mixed_site().located_at(ends(path).1));
                part.set_span(span);
                quote_spanned!(span=> #part.convert_with::<#ty, _, _>(#path, #reason))
            }
        }
    }
}
